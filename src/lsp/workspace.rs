//! The open documents, what they share, and their analyses.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Instant, SystemTime};

use serde_json::Value;
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, Url, WorkspaceFoldersChangeEvent};

use super::document::{DocumentId, EditorDocument};
use super::editor::{EditorAbilities, Preferences, paths};
use super::revision::{Analysed, Revision};
use super::stamps::{Dependencies, identity};
use super::worker::off_thread;
use crate::analysis::{Analyzer, Effort, Language, Request};
use crate::budget::Cancellation;
use crate::files::{self, Disk, FileSystem};
use crate::settings;

pub struct Workspace {
    pub client: Client,
    pub editor: EditorAbilities,
    analyzer: Analyzer,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    documents: HashMap<DocumentId, watch::Sender<Arc<Revision>>>,
    preferences: Arc<Preferences>,
    /// What is wrong with each document's settings. It is not said again on every keystroke.
    complaints: HashMap<DocumentId, Vec<String>>,
    last_edit: Option<Instant>,
}

impl Workspace {
    pub fn new(client: Client, editor: EditorAbilities) -> Self {
        let preferences = Arc::new(editor.preferences(Value::Null, editor.initial_folders.clone()));
        let state = Mutex::new(State { preferences, ..State::default() });
        Self { client, editor, analyzer: Analyzer::default(), state }
    }

    /// The receiver gets each revision of the document until it is closed.
    pub fn open(&self, document: EditorDocument) -> watch::Receiver<Arc<Revision>> {
        let (latest, revisions) = watch::channel(Revision::new(document.clone()));
        self.state().documents.insert(document.id.clone(), latest);
        self.renew_readers_of(&document);
        revisions
    }

    pub fn edit(&self, id: &DocumentId, change: impl FnOnce(&mut EditorDocument)) {
        let Some(latest) = self.state().documents.get(id).cloned() else { return };
        let revision = latest.borrow().clone();
        let mut document = revision.document.clone();
        change(&mut document);
        self.renew_readers_of(&document);
        latest.send_replace(revision.edited(document));
        self.state().last_edit = Some(Instant::now());
    }

    pub fn close(&self, id: &DocumentId) -> Option<EditorDocument> {
        let document = self.state().documents.remove(id)?.borrow().document.clone();
        self.state().complaints.remove(id);
        self.renew_readers_of(&document);
        Some(document)
    }

    pub fn configure(&self, section: Value) {
        self.prefer(self.editor.preferences(section, self.preferences().folders.clone()));
    }

    pub fn change_folders(&self, change: WorkspaceFoldersChangeEvent) {
        let mut preferences = Preferences::clone(&self.preferences());
        let removed = paths(change.removed);
        preferences.folders.retain(|folder| !removed.contains(folder));
        preferences.folders.extend(paths(change.added));
        self.prefer(preferences);
    }

    fn prefer(&self, preferences: Preferences) {
        let preferences = Arc::new(preferences);
        if std::mem::replace(&mut self.state().preferences, preferences.clone()) != preferences {
            self.renew(|_| true);
        }
    }

    /// Has documents checked again though their own text is the same.
    pub fn renew(&self, is_outdated: impl Fn(&Revision) -> bool) {
        for latest in self.state().documents.values() {
            let revision = latest.borrow().clone();
            if is_outdated(&revision) {
                latest.send_replace(Revision::new(revision.document.clone()));
            }
        }
    }

    fn renew_readers_of(&self, changed: &EditorDocument) {
        let Some(file) = &changed.file else { return };
        self.renew(|other| {
            // An analysis that is under way may yet turn out to have read the file.
            other.document.id != changed.id
                && other.dependencies().is_none_or(|files| files.include(file))
        });
    }

    /// The text file or the notebook that has this text document.
    pub fn revision(&self, part: &Url) -> Option<Arc<Revision>> {
        self.revisions().into_iter().find(|revision| revision.document.has_part(part))
    }

    pub fn revisions(&self) -> Vec<Arc<Revision>> {
        self.state().documents.values().map(|latest| latest.borrow().clone()).collect()
    }

    /// The editor's state of a file, saved or not, by its [`identity`].
    pub fn open_file(&self, file: &Path) -> Option<EditorDocument> {
        let is_wanted = |revision: &Arc<Revision>| revision.document.file.as_deref() == Some(file);
        self.revisions().into_iter().find(is_wanted).map(|revision| revision.document.clone())
    }

    /// The editor's text of a file if it is open, and else that on disk.
    pub fn text_of(&self, file: &Path) -> Option<String> {
        let saved = || Disk.read(file, files::MAX_FILE_BYTES).and_then(files::decode).ok();
        match self.open_file(&identity(file)) {
            Some(open) => Some(open.contents()),
            None => Disk.version(file).and_then(|_| saved()).map(|decoded| decoded.text),
        }
    }

    pub fn preferences(&self) -> Arc<Preferences> {
        self.state().preferences.clone()
    }

    pub fn last_edit(&self) -> Option<Instant> {
        self.state().last_edit
    }

    /// Tells the user of each fault in a document's settings that no open document has already.
    pub async fn complain(&self, id: &DocumentId, faults: &[String]) {
        let mut news = faults.to_vec();
        news.retain(|fault| {
            !self.state().complaints.values().flatten().any(|known| known == fault)
        });
        self.state().complaints.insert(id.clone(), faults.to_vec());
        for fault in news {
            self.client.show_message(MessageType::WARNING, format!("trigls: {fault}")).await;
        }
    }

    /// The instant and the full analysis are each made once, for all who ask.
    pub async fn analysis(
        self: &Arc<Self>,
        revision: &Revision,
        effort: Effort,
    ) -> Result<Arc<Analysed>> {
        let check = || self.fresh_analysis(revision, effort);
        match effort {
            Effort::Instant => revision.first.get_or_try_init(check).await.cloned(),
            Effort::Full => revision.full.get_or_try_init(check).await.cloned(),
            Effort::Quick | Effort::Patient => check().await,
        }
    }

    /// At [`Effort::Instant`], this gathers what a slower analysis has found so far.
    pub async fn fresh_analysis(
        self: &Arc<Self>,
        revision: &Revision,
        effort: Effort,
    ) -> Result<Arc<Analysed>> {
        let (document, workspace) = (revision.document.clone(), self.clone());
        let previous = revision.previous.clone();
        let check = off_thread(move |cancellation| {
            workspace.check(&document, previous.as_deref(), effort, cancellation)
        });
        let checked = Arc::new(check.await?);
        revision.offer(&checked);
        Ok(checked)
    }

    /// The best analysis to be had without waiting for a slow formula.
    pub async fn ready_analysis(self: &Arc<Self>, revision: &Revision) -> Result<Arc<Analysed>> {
        match revision.best() {
            Some(best) => Ok(best),
            None => self.analysis(revision, Effort::Instant).await,
        }
    }

    fn check(
        &self,
        document: &EditorDocument,
        previous: Option<&Analysed>,
        effort: Effort,
        cancellation: &Cancellation,
    ) -> Analysed {
        let began = SystemTime::now();
        let (path, preferences) = (document.path.as_deref(), self.preferences());
        let folder = path.and_then(Path::parent).or(preferences.root(None));
        let (settings, settings_error) = preferences.settings(folder);

        let previous = previous.filter(|it| !it.dependencies.have_changed());
        let source = document.contents();
        let (text, language) = match document.language(&source) {
            Some(language) => (source.as_str(), language),
            None => ("", Language::Markdown),
        };
        let analysis = self.analyzer.analyze(&Request {
            path,
            unsaved: &|file| self.open_file(&identity(file)).map(|open| open.contents().into()),
            previous: previous.map(|it| &it.analysis),
            effort,
            cancellation: cancellation.clone(),
            ..Request::new(text, language, &settings)
        });

        let folders = folder.into_iter().flat_map(Path::ancestors);
        let settings_files = folders.map(|folder| folder.join(settings::FILE_NAME));
        let read = analysis.dependencies().iter().map(PathBuf::as_path).map(identity);
        let unread = settings_error.iter().map(ToString::to_string);
        let same = previous.filter(|it| it.analysis.dependencies() == analysis.dependencies());
        let stamped = || Dependencies::read_since(began, read.chain(settings_files));
        Analysed {
            dependencies: same.map_or_else(stamped, |it| it.dependencies.clone()),
            is_excluded: path.is_some_and(|path| settings.excludes(path)),
            settings_faults: unread.chain(settings.missing_macro_files()).collect(),
            source,
            analysis,
            settings,
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        // Every change is a single assignment, so a panic cannot have left one half made.
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
