//! From the paths on the command line to the documents to check, each with its settings.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::WalkBuilder;

use crate::analysis::Language;
use crate::cli::arguments::CheckArguments;
use crate::settings::{Scope, Settings};

/// Enough to keep a device or an endless pipe from filling the memory.
const MAX_BYTES: u64 = 256 << 20;

pub struct Document {
    /// As it is reported.
    pub name: String,
    /// Where it is, or for standard input where it is said to be.
    pub path: Option<PathBuf>,
    pub settings: Arc<Settings>,
    is_standard_input: bool,
}

#[derive(Default)]
struct Finder {
    scope: Option<Scope>,
    documents: Vec<Document>,
    troubles: Vec<String>,
    /// For each settings file; `None` if it is broken.
    settings: BTreeMap<Option<PathBuf>, Option<Arc<Settings>>>,
}

/// The documents in order of name, and a message for each path or settings file that failed.
pub fn find(arguments: &CheckArguments) -> (Vec<Document>, Vec<String>) {
    let mut finder = Finder { scope: arguments.scope, ..Finder::default() };
    for path in &arguments.paths {
        if path == Path::new("-") {
            finder.add(arguments.stdin_filename.as_deref(), true);
        } else if path.is_dir() {
            finder.walk(path);
        } else {
            finder.add(Some(path), false);
        }
    }
    finder.documents.sort_by(|first, second| first.path.cmp(&second.path));
    finder.documents.dedup_by(|first, second| first.path == second.path);
    (finder.documents, finder.troubles)
}

impl Document {
    pub fn read(&self) -> io::Result<Vec<u8>> {
        let reader: Box<dyn Read> = match &self.path {
            Some(path) if !self.is_standard_input => Box::new(File::open(path)?),
            _ => Box::new(io::stdin()),
        };
        let mut bytes = Vec::new();
        if reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
            return Err(io::Error::other(format!("it is longer than {} MB", MAX_BYTES >> 20)));
        }
        Ok(bytes)
    }
}

impl Finder {
    fn walk(&mut self, folder: &Path) {
        for entry in WalkBuilder::new(folder).require_git(false).build() {
            match entry {
                // A pipe or a device in a folder is no document, whatever its name.
                Ok(entry)
                    if Language::of_path(entry.path()).is_some() && entry.path().is_file() =>
                {
                    self.add(Some(entry.path()), false);
                }
                Ok(_) => {}
                Err(failure) => self.troubles.push(failure.to_string()),
            }
        }
    }

    fn add(&mut self, path: Option<&Path>, is_standard_input: bool) {
        let path = path.map(|path| path.strip_prefix(".").unwrap_or(path));
        let folder = path.and_then(Path::parent).unwrap_or(Path::new("."));
        let Some(settings) = self.settings(folder) else { return };
        if path.is_some_and(|path| settings.excludes(path)) {
            return;
        }
        let name = path.map_or("-".into(), |path| {
            path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
        });
        self.documents.push(Document {
            name,
            path: path.map(Path::to_owned),
            settings,
            is_standard_input,
        });
    }

    /// Under a broken settings file nothing is checked, since the findings could be wrong.
    fn settings(&mut self, folder: &Path) -> Option<Arc<Settings>> {
        let loaded = self.settings.entry(Settings::find_file(folder)).or_insert_with(|| {
            let settings = Settings::default().for_folder(folder).map(|mut settings| {
                settings.scope = self.scope.unwrap_or(settings.scope);
                settings
            });
            settings.map_err(|failure| self.troubles.push(failure.to_string())).ok().map(Arc::new)
        });
        loaded.clone()
    }
}
