//! Keeps the editor's diagnostics in step with one open document.
//!
//! There is no debounce. One analysis runs at a time and the next starts from the newest text, so
//! a burst of edits costs two analyses, and a single keystroke waits for nothing.

use std::collections::HashMap;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch::Receiver;
use tokio::time::{Instant, sleep_until, timeout_at};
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
/// How often the findings so far are shown while slow work goes on.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(150);

struct Publisher {
    workspace: Arc<Workspace>,
    /// The analysis of the text that `shown` refers to. Holding it also keeps its formulas in the
    /// analyzer's cache.
    last: Option<Arc<Analysed>>,
    shown: Vec<SourcedFinding>,
    /// Whether an analysis has reached every section, of this text or an earlier one.
    has_covered_text: bool,
    /// The version and the diagnostics that each text document was last sent.
    sent: HashMap<Url, (i32, Vec<Diagnostic>)>,
}

/// Ends when the document is closed.
pub async fn follow(workspace: Arc<Workspace>, mut revisions: Receiver<Arc<Revision>>) {
    let (last, shown, has_covered_text, sent) = Default::default();
    let mut publisher = Publisher { workspace, last, shown, has_covered_text, sent };
    let mut watcher = revisions.clone();
    let closed = async { while watcher.changed().await.is_ok() {} };
    let publishing = async {
        loop {
            let revision = revisions.borrow_and_update().clone();
            // The first pass is never cut short, lest steady typing keep it from filling the cache.
            let first = publisher.workspace.analysis(&revision, Effort::Instant).await;
            let typing_ends = match &first {
                Ok(first) => publisher.show_typing(&revision.document, first).await,
                Err(_) => None,
            };
            let settle = async {
                if publisher.settle(&revision, first, typing_ends).await.is_err() {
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
        now: &Arc<Analysed>,
    ) -> Option<Instant> {
        let before = self.last.replace(now.clone());
        let pause = self.workspace.preferences().typing_pause;
        let shown = std::mem::take(&mut self.shown);
        if pause.is_zero() {
            return None;
        }
        let before = before?;
        let Some(keystroke) = Keystroke::between(&before.source, &now.source) else {
            // Should the next key come before this text is shown, this is what it must keep.
            self.shown = reports(now);
            return None;
        };
        self.show(document, keystroke.keep(shown, &reports(now))).await;
        Some(Instant::now() + pause)
    }

    /// Analyses with ever greater effort, and shows what is found, not before `typing_ends`.
    async fn settle(
        &mut self,
        revision: &Revision,
        first: Result<Arc<Analysed>>,
        typing_ends: Option<Instant>,
    ) -> Result<()> {
        let (workspace, mut best, document) = (self.workspace.clone(), first?, &revision.document);
        let is_done = best.analysis.is_complete() || best.is_excluded;
        let slow_wait = if self.sent.is_empty() { FIRST_SLOW_WAIT } else { SLOW_WAIT };
        let mut due = typing_ends.unwrap_or(Instant::now() + slow_wait);
        for effort in [Effort::Quick, Effort::Patient, Effort::Full] {
            let mut pass = pin!(workspace.analysis(revision, effort));
            while !is_done && best.analysis.effort() < effort {
                if let Ok(finished) = timeout_at(due, &mut pass).await {
                    best = finished?;
                    break;
                }
                self.show_progress(revision).await?;
                due = Instant::now() + PROGRESS_INTERVAL;
            }
        }
        self.has_covered_text = true;
        self.last = Some(best.clone());
        // The editor asks for hints after an edit by itself, but may have got the first pass's.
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

    async fn show_progress(&mut self, revision: &Revision) -> Result<()> {
        let so_far = self.workspace.fresh_analysis(revision, Effort::Instant).await?;
        let covers_text = so_far.analysis.effort() > Effort::Instant;
        // A new macro has every section checked again. Their findings must not vanish meanwhile.
        if covers_text || !self.has_covered_text {
            self.has_covered_text = covers_text;
            self.show(&revision.document, reports(&so_far)).await;
        }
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
