//! From the paths on the command line to the documents to check, each with its settings.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::analysis::Language;
use crate::cli::arguments::CheckArguments;
use crate::cli::terminal;
use crate::files::{self, Disk, FileSystem, MAX_FILE_BYTES, absolute};
use crate::settings::{Scope, Settings};

pub struct Input {
    /// As it is reported.
    pub name: String,
    /// Where it is, or for standard input where it is said to be.
    pub path: Option<PathBuf>,
    pub settings: Arc<Settings>,
    pub origin: Origin,
}

/// How a document came to be checked.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    StandardInput,
    Named,
    InFolder,
    Included { root: PathBuf },
}

pub struct Finder {
    scope: Option<Scope>,
    /// A message for each path or settings file that failed.
    pub troubles: Vec<String>,
    /// For each settings file; `None` if it is broken.
    settings: BTreeMap<Option<PathBuf>, Option<Arc<Settings>>>,
    /// The identity of each file that was found.
    found: FxHashSet<PathBuf>,
}

impl Input {
    pub fn read(&self) -> io::Result<Vec<u8>> {
        match &self.path {
            Some(path) if self.origin != Origin::StandardInput => Disk.read(path, MAX_FILE_BYTES),
            _ => files::read_bounded(io::stdin(), MAX_FILE_BYTES),
        }
    }

    /// `None` for XML that is not PreTeXt.
    pub fn language(&self, text: &str) -> Option<Language> {
        match &self.path {
            Some(path) if Language::may_be_document(path) => Language::of_file(path, text),
            _ => Some(Language::of_text(text)),
        }
    }

    /// Whether it was met in a folder, and only its text can tell if it is a document.
    pub fn is_doubtful(&self) -> bool {
        self.origin == Origin::InFolder
            && self.path.as_deref().and_then(Language::of_path).is_none()
    }
}

impl Finder {
    pub fn new(arguments: &CheckArguments) -> Self {
        let (troubles, settings, found) = Default::default();
        Self { scope: arguments.scope, troubles, settings, found }
    }

    /// The documents that the arguments name, each once.
    pub fn named(&mut self, arguments: &CheckArguments) -> Vec<Input> {
        let mut inputs = Vec::new();
        for path in &arguments.paths {
            if path == Path::new("-") {
                inputs
                    .extend(self.input(arguments.stdin_filename.as_deref(), Origin::StandardInput));
            } else if path.is_dir() {
                for entry in files::walk(path, Language::may_be_document) {
                    match entry {
                        Ok(file) => inputs.extend(self.input(Some(&file), Origin::InFolder)),
                        Err(failure) => self.troubles.push(failure.to_string()),
                    }
                }
            } else {
                inputs.extend(self.input(Some(path), Origin::Named));
            }
        }
        inputs.sort_by(|one, other| (&one.path, &one.origin).cmp(&(&other.path, &other.origin)));
        inputs.dedup_by(|one, other| one.path == other.path);
        let paths = inputs.iter().filter_map(|input| input.path.as_deref());
        self.found.extend(paths.map(|path| Disk.identity(path)));
        inputs
    }

    /// The document at `file`, which `parent` includes, unless it was found before.
    pub fn included(&mut self, file: &Path, parent: &Path, root: &Path) -> Option<Input> {
        let path =
            if parent.is_absolute() { file.to_owned() } else { relative(file, Path::new(".")) };
        let is_new = self.found.insert(Disk.identity(file));
        is_new.then(|| self.input(Some(&path), Origin::Included { root: root.to_owned() }))?
    }

    fn input(&mut self, path: Option<&Path>, origin: Origin) -> Option<Input> {
        let path = path.map(|path| path.strip_prefix(".").unwrap_or(path));
        let settings = self.settings(path.and_then(Path::parent).unwrap_or(Path::new(".")))?;
        let is_excluded = path.is_some_and(|path| settings.excludes(path));
        let name = path.map_or("-".into(), name_of);
        (!is_excluded).then(|| Input { name, path: path.map(Path::to_owned), settings, origin })
    }

    /// Under a broken settings file nothing is checked, since the findings could be wrong.
    fn settings(&mut self, folder: &Path) -> Option<Arc<Settings>> {
        let loaded = self.settings.entry(Settings::find_file(folder)).or_insert_with(|| {
            let read = Settings::default().for_folder(folder);
            let mut settings =
                read.map_err(|failure| self.troubles.push(failure.to_string())).ok()?;
            settings.scope = self.scope.unwrap_or(settings.scope);
            settings.missing_macro_files().for_each(|message| terminal::warn(&message));
            Some(Arc::new(settings))
        });
        loaded.clone()
    }
}

/// With forward slashes on every system.
pub fn name_of(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The way to `path` from `folder`.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let (path, folder) = (absolute(path), absolute(folder));
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let upward = folder.components().skip(shared).map(|_| Component::ParentDir);
    upward.chain(path.components().skip(shared)).collect()
}
