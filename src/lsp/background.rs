//! Diagnostics for the files that are not open.
//!
//! They are checked one at a time, with a cache of their own, and only while nobody types. So a
//! keystroke never waits for them, nor for a lock that they hold.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::{Diagnostic, TextDocumentItem, Url};

use super::convert::{self, Converter};
use super::document::EditorDocument;
use super::editor::EditorAbilities;
use super::listing::{ListedFile, list};
use super::progress::ProgressBar;
use super::worker::off_thread;
use super::workspace::Workspace;
use crate::analysis::{Analyzer, Language, Request};
use crate::budget::Cancellation;
use crate::files::{self, FileSystem, Snapshot};

/// How often the folders are looked at for changes that the editor does not announce.
const POLL_INTERVAL: Duration = Duration::from_secs(10);
/// How long after a keystroke the next file waits.
const QUIET_TIME: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct Background {
    wake: Notify,
    /// Under the identity of each file.
    checked: Mutex<BTreeMap<PathBuf, CheckedFile>>,
}

struct CheckedFile {
    file: ListedFile,
    uri: Url,
    diagnostics: Vec<Diagnostic>,
}

impl Background {
    /// Has the folders looked at now.
    pub fn wake(&self) {
        self.wake.notify_one();
    }

    /// Checks a file that the editor has closed, and whose diagnostics were cleared.
    pub fn take_over(&self, file: &Path) {
        self.checked().remove(file);
        self.wake();
    }

    pub async fn run(self: Arc<Self>, workspace: Arc<Workspace>) {
        loop {
            self.update(&workspace).await;
            timeout(POLL_INTERVAL, self.wake.notified()).await.ok();
        }
    }

    async fn update(&self, workspace: &Arc<Workspace>) {
        let (preferences, revisions) = (workspace.preferences(), workspace.revisions());
        let open: Vec<_> = revisions.iter().filter_map(|it| it.document.path.clone()).collect();
        drop(revisions);
        let Ok(mut listed) = off_thread(move |_| list(&preferences, &open)).await else { return };
        listed.retain(|identity, _| workspace.open_file(identity).is_none());
        self.withdraw_unless_listed(&listed, workspace).await;
        listed.retain(|identity, file| {
            self.checked().get(identity).is_none_or(|it| it.file != *file)
        });

        let mut progress = None;
        if workspace.editor.shows_progress && !listed.is_empty() {
            progress =
                ProgressBar::begin(&workspace.client, "trigls: checking files", listed.len()).await;
        }
        let shared = Arc::new((Analyzer::default(), Snapshot::default()));
        for (done, (identity, file)) in listed.into_iter().enumerate() {
            while workspace.last_edit().is_some_and(|edit| edit.elapsed() < QUIET_TIME) {
                sleep(QUIET_TIME).await;
            }
            let (shared, owner) = (shared.clone(), workspace.clone());
            let work = off_thread(move |cancellation| {
                let uri = Url::from_file_path(&file.path).ok()?;
                let (analyzer, disk) = &*shared;
                let found = diagnostics(&file, &uri, analyzer, disk, &owner.editor, cancellation);
                Some(CheckedFile { file, uri, diagnostics: found.unwrap_or_default() })
            });
            if let Ok(Some(checked)) = work.await
                && workspace.open_file(&identity).is_none()
            {
                self.publish(identity, checked, workspace).await;
            }
            if let Some(progress) = &mut progress {
                progress.report(done + 1).await;
            }
        }
        if let Some(progress) = progress {
            progress.end().await;
        }
    }

    async fn publish(&self, identity: PathBuf, checked: CheckedFile, workspace: &Workspace) {
        let (uri, diagnostics) = (checked.uri.clone(), checked.diagnostics.clone());
        let before = self.checked().insert(identity, checked).map(|before| before.diagnostics);
        if before.unwrap_or_default() != diagnostics {
            workspace.client.publish_diagnostics(uri, diagnostics, None).await;
        }
    }

    async fn withdraw_unless_listed(
        &self,
        listed: &BTreeMap<PathBuf, ListedFile>,
        workspace: &Workspace,
    ) {
        let mut gone = Vec::new();
        self.checked().retain(|identity, checked| {
            let stays = listed.contains_key(identity);
            if !stays && !checked.diagnostics.is_empty() {
                gone.push((identity.clone(), checked.uri.clone()));
            }
            stays
        });
        for (identity, uri) in gone {
            // An open text file has replaced them, unless it was opened through a link.
            let path = uri.to_file_path().ok();
            let is_replaced = workspace
                .open_file(&identity)
                .is_some_and(|open| open.path == path && open.has_part(open.id.uri()));
            if !is_replaced {
                workspace.client.publish_diagnostics(uri, Vec::new(), None).await;
            }
        }
    }

    fn checked(&self) -> MutexGuard<'_, BTreeMap<PathBuf, CheckedFile>> {
        self.checked.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// `None` if the file cannot be read, or is no document.
fn diagnostics(
    ListedFile { path, settings, .. }: &ListedFile,
    uri: &Url,
    analyzer: &Analyzer,
    disk: &Snapshot,
    editor: &EditorAbilities,
    cancellation: &Cancellation,
) -> Option<Vec<Diagnostic>> {
    let text = disk.read(path, files::MAX_FILE_BYTES).and_then(files::decode).ok()?.text;
    let analysis = analyzer.analyze(&Request {
        path: Some(path),
        files: disk,
        cancellation: cancellation.clone(),
        ..Request::new(&text, Language::of_file(path, &text)?, settings)
    });
    let item = TextDocumentItem::new(uri.clone(), String::new(), 0, text);
    let converter = Converter { document: &EditorDocument::text(item, editor.encoding), editor };
    let reports = convert::reports(&analysis);
    Some(reports.filter_map(|report| Some(converter.diagnostic(&report)?.1)).collect())
}
