//! Keeps the editor's diagnostics in step with one document.
//!
//! There is no debounce. One analysis runs at a time and the next starts from the newest text, so
//! a burst of edits costs two analyses, and a single keystroke waits for nothing.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch::Receiver;
use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;

use super::convert;
use super::revision::{Checked, Revision};
use super::workspace::Workspace;

/// How long the other findings wait for slow formulas, so that most arrive together.
const PATIENCE: Duration = Duration::from_millis(20);
/// The same on opening, when there is nothing on show that could be out of date.
const FIRST_PATIENCE: Duration = Duration::from_millis(200);

struct Publisher {
    workspace: Arc<Workspace>,
    shown_version: Option<i32>,
    /// Holding the last analysis keeps its formulas in the analyzer's cache.
    last: Option<Arc<Checked>>,
}

pub async fn follow(workspace: Arc<Workspace>, mut revisions: Receiver<Arc<Revision>>) {
    let mut publisher = Publisher { workspace, shown_version: None, last: None };
    loop {
        let revision = revisions.borrow_and_update().clone();
        // The quick pass is never cut short, lest steady typing keep it from filling the cache.
        let quick = revision.quick(&publisher.workspace).await;
        publisher.last = quick.clone().ok();
        let publish_and_wait = async {
            if publisher.publish(&revision, quick).await.is_err() {
                publisher.withdraw(&revision).await;
            }
            std::future::pending().await
        };
        tokio::select! {
            biased;
            changed = revisions.changed() => if changed.is_err() { return },
            () = publish_and_wait => {}
        }
    }
}

impl Publisher {
    async fn publish(&mut self, revision: &Revision, quick: Result<Arc<Checked>>) -> Result<()> {
        let mut checked = quick?;
        if !checked.analysis.is_complete() && !checked.is_excluded {
            let workspace = self.workspace.clone();
            let mut full = pin!(revision.full(&workspace));
            let patience = if self.shown_version.is_some() { PATIENCE } else { FIRST_PATIENCE };
            checked = match timeout(patience, &mut full).await {
                Ok(full) => full?,
                Err(_) => {
                    self.show(revision, checked).await;
                    full.await?
                }
            };
        }
        self.show(revision, checked).await;
        Ok(())
    }

    async fn show(&mut self, revision: &Revision, checked: Arc<Checked>) {
        let Workspace { client, editor, .. } = &*self.workspace;
        let document = &revision.document;
        let findings = checked.analysis.findings().filter(|_| !checked.is_excluded);
        let diagnostics = findings.map(|it| convert::diagnostic(it, &document.text)).collect();
        client.publish_diagnostics(document.uri.clone(), diagnostics, Some(document.version)).await;

        self.last = Some(checked.clone());
        let unedited = self.shown_version.replace(document.version) == Some(document.version);
        // After an edit the editor asks for hints by itself; here they changed without one.
        if editor.refreshes_hints && unedited {
            // tower-lsp panics if a request is dropped before its answer comes, so it gets a task.
            let client = client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if let Some(error) = &checked.settings_error {
            self.workspace.complain_once(error).await;
        }
    }

    /// After a panic, old findings would point at the wrong text.
    async fn withdraw(&self, revision: &Revision) {
        let (uri, version) = (revision.document.uri.clone(), revision.document.version);
        self.workspace.client.publish_diagnostics(uri, Vec::new(), Some(version)).await;
    }
}
