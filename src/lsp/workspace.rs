//! The open documents, and what they share.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tokio::sync::watch;
use tokio::task::AbortHandle;
use tower_lsp::Client;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, MessageType, Url};

use super::editor::{Editor, Preferences};
use super::publish;
use super::revision::{Document, Revision};
use super::text::Text;
use crate::analysis::Analyzer;
use crate::settings::SettingsError;

pub struct Workspace {
    pub client: Client,
    pub editor: Editor,
    pub analyzer: Analyzer,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    documents: HashMap<Url, Open>,
    preferences: Arc<Preferences>,
    /// The last complaint shown, which is not shown again on every keystroke.
    complaint: Option<SettingsError>,
}

struct Open {
    latest: watch::Sender<Arc<Revision>>,
    publisher: AbortHandle,
}

impl Drop for Open {
    fn drop(&mut self) {
        self.publisher.abort();
    }
}

impl Workspace {
    pub fn new(client: Client, editor: Editor) -> Self {
        let preferences = Arc::new(editor.preferences(Value::Null));
        let state = Mutex::new(State { preferences, ..State::default() });
        Self { client, editor, analyzer: Analyzer::default(), state }
    }

    pub fn open(self: &Arc<Self>, document: Document) {
        let (latest, revisions) = watch::channel(Revision::new(document.clone()));
        let publisher = tokio::spawn(publish::follow(self.clone(), revisions)).abort_handle();
        self.state().documents.insert(document.uri.clone(), Open { latest, publisher });
        self.renew_readers_of(&document);
    }

    pub fn edit(&self, edit: &DidChangeTextDocumentParams) {
        let uri = &edit.text_document.uri;
        let Some(before) = self.revision(uri) else { return };
        let mut document = before.document.clone();
        document.version = edit.text_document.version;
        edit.content_changes.iter().for_each(|change| document.text.apply(change));
        if let Some(open) = self.state().documents.get(uri) {
            open.latest.send_replace(Revision::new(document));
        }
        self.renew_readers_of(&before.document);
    }

    pub fn close(&self, uri: &Url) {
        let Some(last) = self.revision(uri) else { return };
        self.state().documents.remove(uri);
        self.renew_readers_of(&last.document);
    }

    pub fn configure(&self, section: Value) {
        let preferences = Arc::new(self.editor.preferences(section));
        if std::mem::replace(&mut self.state().preferences, preferences.clone()) != preferences {
            self.renew(|_| true);
        }
    }

    /// Has documents checked again though their own text is the same.
    pub fn renew(&self, is_outdated: impl Fn(&Revision) -> bool) {
        for open in self.state().documents.values() {
            let revision = open.latest.borrow().clone();
            if is_outdated(&revision) {
                open.latest.send_replace(Revision::new(revision.document.clone()));
            }
        }
    }

    fn renew_readers_of(&self, changed: &Document) {
        let Some(file) = &changed.file else { return };
        self.renew(|other| {
            // An analysis that is under way may yet turn out to have read the file.
            other.document.uri != changed.uri
                && other.dependencies().is_none_or(|files| files.include(file))
        });
    }

    pub fn revision(&self, uri: &Url) -> Option<Arc<Revision>> {
        self.state().documents.get(uri).map(|open| open.latest.borrow().clone())
    }

    pub fn revisions(&self) -> Vec<Arc<Revision>> {
        self.state().documents.values().map(|open| open.latest.borrow().clone()).collect()
    }

    /// The editor's text of a file, saved or not.
    pub fn open_text(&self, file: &Path) -> Option<Text> {
        let revisions = self.revisions();
        let open = revisions.iter().find(|it| it.document.file.as_deref() == Some(file))?;
        Some(open.document.text.clone())
    }

    pub fn preferences(&self) -> Arc<Preferences> {
        self.state().preferences.clone()
    }

    pub async fn complain_once(&self, error: &SettingsError) {
        if self.state().complaint.replace(error.clone()).as_ref() != Some(error) {
            self.client.show_message(MessageType::WARNING, format!("trigls: {error}")).await;
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        // Every change is a single assignment, so a panic cannot have left one half made.
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
