//! The macros that reach a document from other files: those it includes, and its root file.
//!
//! A document is untrusted, so only regular TeX files of bounded size and number are ever opened.

use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::structure::Declaration;
use super::{MAX_DOCUMENT_BYTES, Unsaved, latex};
use crate::notation::Macros;
use crate::settings::absolute;

const MAX_INCLUDE_DEPTH: usize = 16;
/// The most paths that are tried for one document.
const MAX_FILES: usize = 2_000;
/// How many folders above a document may hold its root file.
const MAX_ROOT_DISTANCE: usize = 3;
/// The most files in one folder that are looked at for being the root.
const MAX_ROOT_CANDIDATES: usize = 100;
const MAX_REMEMBERED_FILES: usize = 4_000;

type Declarations = Arc<[Declaration]>;

/// The declarations of files that were read before, good until the file changes.
#[derive(Default)]
pub struct Library(Mutex<FxHashMap<PathBuf, (Stamp, Declarations)>>);

#[derive(PartialEq)]
enum Stamp {
    Saved(Option<SystemTime>, u64),
    Unsaved(u64),
}

/// Where a document stands among other files.
#[derive(Clone, Copy)]
pub struct Files<'a> {
    pub path: Option<&'a Path>,
    pub library: &'a Library,
    pub unsaved: Unsaved<'a>,
}

/// Follows includes on behalf of one document.
pub(super) struct Project<'a> {
    files: Files<'a>,
    document: Option<PathBuf>,
    /// TeX resolves a name from the root file's folder; authors' tools also try the file's own.
    root_folder: Option<PathBuf>,
    /// A walk from the root ends at the document. Any other passes over it, as over a loop.
    seeks_document: bool,
    visited: FxHashSet<PathBuf>,
    consulted: FxHashSet<PathBuf>,
    pub macros: Macros,
}

impl Library {
    fn declarations(&self, path: &Path, unsaved: Unsaved) -> Option<Declarations> {
        let open = unsaved(path);
        let stamp = match &open {
            Some(text) => Stamp::Unsaved(FxBuildHasher.hash_one(text)),
            None => {
                let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
                Stamp::Saved(metadata.modified().ok(), metadata.len())
            }
        };
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = lock().get(path).filter(|(seen, _)| *seen == stamp) {
            return Some(known.clone());
        }
        let text = open.or_else(|| read_bounded(path)).filter(|t| t.len() <= MAX_DOCUMENT_BYTES);
        let preamble = text.map(|text| latex::scan(&text).1.preamble).unwrap_or_default();
        let found: Declarations = preamble.into_iter().map(|(_, one)| one).collect();
        let mut known = lock();
        if known.len() >= MAX_REMEMBERED_FILES {
            known.clear();
        }
        known.insert(path.to_owned(), (stamp, found.clone()));
        Some(found)
    }
}

impl<'a> Project<'a> {
    pub fn new(files: Files<'a>, macros: Macros) -> Self {
        let document = files.path.map(absolute);
        let (visited, consulted) = Default::default();
        Self {
            files,
            document,
            root_folder: None,
            seeks_document: false,
            visited,
            consulted,
            macros,
        }
    }

    pub fn load_macro_file(&mut self, path: &Path) {
        self.walk(&absolute(path), 0);
    }

    /// Takes in what the root file defines before it includes the document. If no root is found
    /// to include it, as when that line is commented out, the nearest root stands in.
    pub fn load_root(&mut self, own: &[(usize, Declaration)]) {
        let Some(folder) = self.folder() else { return };
        let named = own.iter().find_map(|(_, declaration)| match declaration {
            Declaration::Root(name) => Some(absolute(&folder.join(name))),
            _ => None,
        });
        if named.is_none() && own.iter().any(|(_, one)| matches!(one, Declaration::Class)) {
            return;
        }
        let before = (self.macros.clone(), self.visited.clone());
        let mut nearest = None;
        for folder in folder.ancestors().take(MAX_ROOT_DISTANCE + 1) {
            for root in named.clone().map_or_else(|| self.roots_in(folder), |root| vec![root]) {
                if self.walk_root(&root) || named.is_some() {
                    return;
                }
                nearest.get_or_insert(root);
                (self.macros, self.visited) = before.clone();
            }
        }
        if let Some(root) = nearest {
            self.walk_root(&root);
        }
    }

    /// Applies one of the document's own declarations.
    pub fn declare(&mut self, declaration: &Declaration) {
        let folder = self.folder();
        self.apply(declaration, folder.as_deref(), 0);
    }

    /// The paths that were tried, whether or not they exist.
    pub fn into_dependencies(self) -> Vec<PathBuf> {
        let mut paths = Vec::from_iter(self.consulted);
        paths.sort();
        paths
    }

    fn folder(&self) -> Option<PathBuf> {
        self.document.as_deref().and_then(Path::parent).map(Path::to_owned)
    }

    fn roots_in(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<_> = entries
            .map(|entry| entry.path())
            .filter(|path| super::Language::of_path(path) == Some(super::Language::Latex))
            .filter(|path| Some(path) != self.document.as_ref())
            .collect();
        paths.sort_by_cached_key(|path| (!path.ends_with("main.tex"), path.clone()));
        paths.truncate(MAX_ROOT_CANDIDATES);
        paths.retain(|path| {
            let found = self.files.library.declarations(path, self.files.unsaved);
            found.is_some_and(|all| all.iter().any(|one| matches!(one, Declaration::Class)))
        });
        paths
    }

    fn walk_root(&mut self, root: &Path) -> bool {
        self.root_folder = root.parent().map(Path::to_owned);
        self.seeks_document = true;
        let is_found = self.walk(root, 0) == Some(true);
        self.seeks_document = false;
        is_found
    }

    /// Applies a file's declarations until they include the document, and says whether they did.
    /// `None` if there is no such file.
    fn walk(&mut self, path: &Path, depth: usize) -> Option<bool> {
        if Some(path) == self.document.as_deref() {
            return Some(self.seeks_document);
        }
        if depth > MAX_INCLUDE_DEPTH || self.consulted.len() >= MAX_FILES || !is_tex_file(path) {
            return None;
        }
        self.consulted.insert(path.to_owned());
        let declarations = self.files.library.declarations(path, self.files.unsaved)?;
        Some(
            self.visited.insert(path.to_owned())
                && declarations.iter().any(|one| self.apply(one, path.parent(), depth)),
        )
    }

    fn apply(&mut self, declaration: &Declaration, folder: Option<&Path>, depth: usize) -> bool {
        match declaration {
            Declaration::Definition(definition) => self.macros.define(definition),
            Declaration::Include(name) => {
                let bases = self.root_folder.as_deref().into_iter().chain(folder);
                let mut paths: Vec<_> = bases.map(|base| absolute(&base.join(name))).collect();
                paths.dedup();
                return paths.iter().find_map(|path| self.walk(path, depth + 1)) == Some(true);
            }
            Declaration::Class | Declaration::Root(_) => {}
        }
        false
    }
}

pub(super) fn is_tex_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["tex", "ltx", "sty", "cls", "def"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn read_bounded(path: &Path) -> Option<Arc<str>> {
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(MAX_DOCUMENT_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
    Some(encoding_rs::UTF_8.decode(&bytes).0.into())
}
