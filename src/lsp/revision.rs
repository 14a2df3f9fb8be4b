//! One state of an open document, and its analysis.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use tokio::sync::OnceCell;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentItem, Url};

use super::editor::Preferences;
use super::text::{Encoding, Text};
use super::watch::{Dependencies, identity};
use super::workspace::Workspace;
use crate::analysis::{Analysis, Effort, Language, Request};
use crate::budget::Cancellation;
use crate::settings::{self, Settings, SettingsError};

/// A document as the editor holds it.
#[derive(Clone)]
pub struct Document {
    pub uri: Url,
    pub version: i32,
    pub text: Text,
    language: Language,
    /// Its file, or the notebook that it is a cell of.
    pub path: Option<PathBuf>,
    /// The [`identity`] of the file whose whole text this is.
    pub file: Option<PathBuf>,
}

/// An edit makes a new revision, and so does a change in anything that the analysis read.
pub struct Revision {
    pub document: Document,
    /// The quick analysis, made by whoever needs it first.
    quick: OnceCell<Arc<Checked>>,
    /// Made only if the quick one passed over something.
    full: OnceCell<Arc<Checked>>,
}

pub struct Checked {
    pub source: String,
    pub analysis: Analysis,
    pub settings: Settings,
    /// Why some of the settings are not in force.
    pub settings_error: Option<SettingsError>,
    pub is_excluded: bool,
    pub dependencies: Dependencies,
}

impl Document {
    pub fn new(item: TextDocumentItem, encoding: Encoding) -> Self {
        let is_file = item.uri.scheme() == "file";
        let has_path = is_file || item.uri.scheme() == "vscode-notebook-cell";
        let path = has_path.then(|| item.uri.to_file_path().ok()).flatten();
        Self {
            version: item.version,
            text: Text::new(&item.text, encoding),
            language: language_of(&item),
            file: path.as_deref().filter(|_| is_file).map(identity),
            path,
            uri: item.uri,
        }
    }
}

/// Editors disagree on language ids, so a known extension counts first.
fn language_of(item: &TextDocumentItem) -> Language {
    let by_id = || match item.language_id.as_str() {
        "markdown" | "quarto" | "rmd" | "mdx" => Language::Markdown,
        "latex" | "tex" | "plaintex" => Language::Latex,
        _ => Language::of_text(&item.text),
    };
    Language::of_path(Path::new(item.uri.path())).unwrap_or_else(by_id)
}

impl Revision {
    pub fn new(document: Document) -> Arc<Self> {
        Arc::new(Self { document, quick: OnceCell::new(), full: OnceCell::new() })
    }

    /// What the analysis read, once that is known.
    pub fn dependencies(&self) -> Option<&Dependencies> {
        self.quick.get().map(|checked| &checked.dependencies)
    }

    /// An analysis that has passed over slow formulas.
    pub async fn quick(&self, workspace: &Arc<Workspace>) -> Result<Arc<Checked>> {
        self.quick.get_or_try_init(|| self.check(workspace, Effort::Quick)).await.cloned()
    }

    pub async fn full(&self, workspace: &Arc<Workspace>) -> Result<Arc<Checked>> {
        self.full.get_or_try_init(|| self.check(workspace, Effort::Full)).await.cloned()
    }

    /// The best analysis to be had without waiting for a slow formula.
    pub async fn best(&self, workspace: &Arc<Workspace>) -> Result<Arc<Checked>> {
        match self.full.get() {
            Some(full) => Ok(full.clone()),
            None => self.quick(workspace).await,
        }
    }

    async fn check(&self, workspace: &Arc<Workspace>, effort: Effort) -> Result<Arc<Checked>> {
        let (document, workspace) = (self.document.clone(), workspace.clone());
        off_thread(move |cancellation| Arc::new(check(&document, &workspace, effort, cancellation)))
            .await
    }
}

/// Runs `work` on another thread. Dropping the future cancels the work, and a panic is an error.
pub async fn off_thread<T: Send + 'static>(
    work: impl FnOnce(&Cancellation) -> T + Send + 'static,
) -> Result<T> {
    struct CancelOnDrop(Cancellation);
    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }

    let cancellation = Cancellation::default();
    let _guard = CancelOnDrop(cancellation.clone());
    let job = tokio::task::spawn_blocking(move || work(&cancellation));
    job.await.map_err(|_| Error::internal_error())
}

fn check(
    document: &Document,
    workspace: &Workspace,
    effort: Effort,
    cancellation: &Cancellation,
) -> Checked {
    let began = SystemTime::now();
    let path = document.path.as_deref();
    let root = workspace.editor.root(path);
    let folder = path.and_then(Path::parent).or(root);
    let (settings, settings_error) = read_settings(&workspace.preferences(), root, folder);

    let source = document.text.contents();
    let analysis = workspace.analyzer.analyze(&Request {
        path,
        unsaved: &|file| workspace.open_text(&identity(file)).map(|text| text.contents().into()),
        effort,
        cancellation: cancellation.clone(),
        ..Request::new(&source, document.language, &settings)
    });

    let folders = folder.into_iter().flat_map(Path::ancestors);
    let settings_files = folders.map(|folder| folder.join(settings::FILE_NAME));
    let files = analysis.dependencies().iter().map(|file| identity(file)).chain(settings_files);
    Checked {
        dependencies: Dependencies::read_since(began, files),
        is_excluded: path.is_some_and(|path| settings.excludes(path)),
        source,
        analysis,
        settings,
        settings_error,
    }
}

/// A layer that cannot be read is left out, so that checking goes on while it is being typed.
fn read_settings(
    preferences: &Preferences,
    root: Option<&Path>,
    folder: Option<&Path>,
) -> (Settings, Option<SettingsError>) {
    let (editor, error) = match preferences.settings(root) {
        Ok(settings) => (settings, None),
        Err(error) => (Settings::default(), Some(error)),
    };
    match folder.map(|folder| editor.for_folder(folder)) {
        Some(Ok(settings)) => (settings, error),
        Some(Err(error)) => (editor, Some(error)),
        None => (editor, error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_is_an_error() {
        let outcome: Result<()> = off_thread(|_| panic!("in one formula")).await;
        assert_eq!(outcome, Err(Error::internal_error()));
    }

    #[tokio::test]
    async fn work_that_nobody_awaits_is_cancelled() {
        let (report, started) = tokio::sync::oneshot::channel();
        let (_keep_working, stop) = std::sync::mpsc::channel::<()>();
        let work = off_thread(move |cancellation| {
            report.send(cancellation.clone()).unwrap();
            stop.recv()
        });
        let cancellation = tokio::select! {
            _ = work => unreachable!("the work waits for the end of the test"),
            cancellation = started => cancellation.unwrap(),
        };
        assert!(cancellation.is_cancelled());
    }
}
