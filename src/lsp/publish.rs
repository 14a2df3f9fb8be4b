//! Keeps the editor's diagnostics in step with one open document.
//!
//! There is no debounce. One analysis runs at a time and the next starts from the newest text, so
//! a burst of edits costs two analyses, and a single keystroke waits for nothing.

use std::collections::HashMap;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch::Receiver;
use tokio::time::{Instant, sleep_until, timeout};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::convert::{self, Converter, SourcedFinding};
use super::document::EditorDocument;
use super::revision::{Analysed, Revision};
use super::typing::Keystroke;
use super::workspace::Workspace;
use crate::analysis::Effort;

/// How long the other findings wait for slow formulas, so that most arrive together.
const SLOW_WAIT: Duration = Duration::from_millis(20);
/// The same on opening, when there is nothing on show that could be out of date.
const FIRST_SLOW_WAIT: Duration = Duration::from_millis(200);

struct Publisher {
    workspace: Arc<Workspace>,
    /// The analysis of the text that `shown` refers to. Holding it also keeps its formulas in the
    /// analyzer's cache.
    last: Option<Arc<Analysed>>,
    shown: Vec<SourcedFinding>,
    /// The version and the diagnostics that each text document was last sent.
    sent: HashMap<Url, (i32, Vec<Diagnostic>)>,
}

/// Ends when the document is closed.
pub async fn follow(workspace: Arc<Workspace>, mut revisions: Receiver<Arc<Revision>>) {
    let mut publisher =
        Publisher { workspace, last: None, shown: Vec::new(), sent: HashMap::new() };
    let mut watcher = revisions.clone();
    let closed = async { while watcher.changed().await.is_ok() {} };
    let publishing = async {
        loop {
            let revision = revisions.borrow_and_update().clone();
            // The quick pass is never cut short, lest steady typing keep it from filling the cache.
            let quick = publisher.workspace.analysis(&revision, Effort::Quick).await;
            let typing_ends = match &quick {
                Ok(quick) => publisher.show_typing(&revision.document, quick).await,
                Err(_) => None,
            };
            let settle = async {
                if publisher.settle(&revision, quick, typing_ends).await.is_err() {
                    // After a panic, old findings would point at the wrong text.
                    publisher.show(&revision.document, Vec::new()).await;
                }
                std::future::pending().await
            };
            tokio::select! {
                biased;
                _ = revisions.changed() => {}
                () = settle => {}
            }
        }
    };
    tokio::select! {
        biased;
        () = closed => {}
        () = publishing => {}
    }
}

impl Publisher {
    /// If the author is typing, shows what may be shown meanwhile, and says when the rest is due.
    async fn show_typing(
        &mut self,
        document: &EditorDocument,
        quick: &Arc<Analysed>,
    ) -> Option<Instant> {
        let before = self.last.replace(quick.clone());
        let pause = self.workspace.preferences().typing_pause;
        let shown = std::mem::take(&mut self.shown);
        if pause.is_zero() {
            return None;
        }
        let before = before?;
        let Some(keystroke) = Keystroke::between(&before.source, &quick.source) else {
            // Should the next key come before this text is shown, this is what it must keep.
            self.shown = reports(quick);
            return None;
        };
        self.show(document, keystroke.keep(shown, &reports(quick))).await;
        Some(Instant::now() + pause)
    }

    /// Shows all that is found, not before `typing_ends`.
    async fn settle(
        &mut self,
        revision: &Revision,
        quick: Result<Arc<Analysed>>,
        typing_ends: Option<Instant>,
    ) -> Result<()> {
        let (workspace, quick, document) = (self.workspace.clone(), quick?, &revision.document);
        let is_first = self.sent.is_empty();
        let is_done = quick.analysis.is_complete() || quick.is_excluded;
        let effort = if is_done { Effort::Quick } else { Effort::Full };
        let mut best = pin!(workspace.analysis(revision, effort));
        let slow_wait = if is_first { FIRST_SLOW_WAIT } else { SLOW_WAIT };
        let wait = typing_ends.map_or(slow_wait, |end| end - Instant::now());
        let best = match timeout(wait, &mut best).await {
            Ok(best) => best?,
            Err(_) => {
                self.show(document, reports(&quick)).await;
                best.await?
            }
        };
        self.last = Some(best.clone());
        // The editor asks for hints after an edit by itself, but may have got the quick pass's.
        let is_unedited = typing_ends.is_none() && self.has_sent(document);
        if workspace.editor.refreshes_hints && (!is_done || is_unedited) {
            // tower-lsp panics if a request is dropped before its answer comes, so it gets a task.
            let client = workspace.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if let Some(end) = typing_ends {
            sleep_until(end).await;
        }
        self.show(document, reports(&best)).await;
        workspace.complain(&document.id, &best.settings_faults).await;
        Ok(())
    }

    /// Whether diagnostics have gone out for this very text.
    fn has_sent(&self, document: &EditorDocument) -> bool {
        document.parts.iter().any(|part| {
            self.sent.get(&part.uri).is_some_and(|(version, _)| *version == part.version)
        })
    }

    async fn show(&mut self, document: &EditorDocument, reports: Vec<SourcedFinding>) {
        let Workspace { client, editor, .. } = &*self.workspace;
        let converter = Converter { document, editor };
        let mut lists = HashMap::<_, Vec<_>>::new();
        for (uri, diagnostic) in reports.iter().filter_map(|report| converter.diagnostic(report)) {
            lists.entry(uri).or_default().push(diagnostic);
        }
        self.shown = reports;
        for part in &document.parts {
            let news = (part.version, lists.remove(&part.uri).unwrap_or_default());
            if self.sent.get(&part.uri) != Some(&news) {
                // A newer revision may cut this short, and must then send the list itself.
                self.sent.remove(&part.uri);
                client.publish_diagnostics(part.uri.clone(), news.1.clone(), Some(news.0)).await;
                self.sent.insert(part.uri.clone(), news);
            }
        }
        self.sent.retain(|uri, _| document.has_part(uri));
    }
}

fn reports(checked: &Analysed) -> Vec<SourcedFinding> {
    convert::reports(&checked.analysis).filter(|_| !checked.is_excluded).collect()
}
