//! Applies declarations in order, and follows the files that they include.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{Sources, Stamp};
use crate::document::Language;
use crate::document::structure::Declaration;
use crate::files::absolute;
use crate::notation::Macros;

pub(super) const MAX_INCLUDE_DEPTH: usize = 16;
/// The most paths that one walk tries.
pub(super) const MAX_PATHS: usize = 20_000;
/// The most declarations that one walk takes from other files.
const MAX_DECLARATIONS: usize = 2_000_000;

pub(super) struct Walk<'a> {
    sources: Sources<'a>,
    /// TeX resolves a name from the root file's folder; authors' tools also try the file's own.
    root_folder: Option<PathBuf>,
    /// The files whose declarations are in force, by identity. None is applied twice.
    loaded: FxHashSet<PathBuf>,
    groups: Vec<Group>,
    declarations: usize,
    pub trail: Trail,
}

/// What the end of a group restores.
struct Group {
    macros: Macros,
    loaded_inside: Vec<PathBuf>,
}

/// What a walk met.
#[derive(Default)]
pub(super) struct Trail {
    /// The paths that were tried, in order, whether or not they exist.
    pub tried: Vec<(PathBuf, Option<Stamp>)>,
    /// For the identity of each file: the macros where it is first included, and how many paths
    /// had been tried before.
    pub entries: FxHashMap<PathBuf, (Macros, usize)>,
    /// The macros at its end.
    pub macros: Macros,
}

impl<'a> Walk<'a> {
    pub fn new(sources: Sources<'a>, macros: Macros, root_folder: Option<&Path>) -> Self {
        let (loaded, groups, declarations) = Default::default();
        let root_folder = root_folder.map(Path::to_owned);
        let trail = Trail { macros, ..Trail::default() };
        Self { sources, root_folder, loaded, groups, declarations, trail }
    }

    /// Makes the walk pass over this file, as over a loop.
    pub fn exclude(&mut self, identity: PathBuf) {
        self.loaded.insert(identity);
    }

    /// Applies a file's declarations, and says whether there is such a file.
    pub fn file(&mut self, path: &Path, depth: usize) -> bool {
        let earlier = self.trail.tried.len();
        let is_spent = earlier >= MAX_PATHS || self.declarations > MAX_DECLARATIONS;
        if is_spent || depth > MAX_INCLUDE_DEPTH || Language::of_included(path).is_none() {
            return false;
        }
        let stamp = self.sources.stamp(path);
        self.trail.tried.push((path.to_owned(), stamp));
        let Some(stamp) = stamp else { return false };
        let identity = self.sources.system.identity(path);
        if self.loaded.insert(identity.clone()) {
            if let Some(group) = self.groups.last_mut() {
                group.loaded_inside.push(identity.clone());
            }
            self.trail.entries.entry(identity).or_insert((self.trail.macros.clone(), earlier));
            let declarations = self.sources.declarations(path, stamp);
            self.declarations += declarations.len();
            declarations.iter().for_each(|one| self.apply(one, Some(path), depth));
        }
        true
    }

    /// Applies a declaration of the file at `path`, which is `depth` includes deep.
    pub fn apply(&mut self, declaration: &Declaration, path: Option<&Path>, depth: usize) {
        match declaration {
            Declaration::Definition(definition) => {
                self.trail.macros.define(definition);
                if definition.is_global {
                    self.groups.iter_mut().for_each(|group| group.macros.define(definition));
                }
            }
            Declaration::BeginGroup => {
                self.groups
                    .push(Group { macros: self.trail.macros.clone(), loaded_inside: vec![] });
            }
            Declaration::EndGroup => {
                if let Some(Group { macros, loaded_inside }) = self.groups.pop() {
                    self.trail.macros = macros;
                    for identity in &loaded_inside {
                        self.loaded.remove(identity);
                    }
                }
            }
            Declaration::Include(name) => {
                let is_tex = path.and_then(Language::of_included) != Some(Language::Pretext);
                let root_folder = self.root_folder.as_deref().filter(|_| is_tex);
                let folders = root_folder.into_iter().chain(path.and_then(Path::parent));
                let mut paths: Vec<_> =
                    folders.map(|folder| absolute(&folder.join(name))).collect();
                paths.dedup();
                paths.iter().any(|path| self.file(path, depth + 1));
            }
            Declaration::Class | Declaration::Root(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::project::library::Shelf;
    use crate::files::Disk;

    #[test]
    fn no_file_is_read_after_too_many_declarations() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.tex");
        std::fs::write(&path, r"\def\w{x}").unwrap();
        let sources = Sources { system: &Disk, unsaved: &|_| None, known: &Shelf::default() };
        let count_after = |declarations| {
            let mut walk = Walk { declarations, ..Walk::new(sources, Macros::default(), None) };
            walk.file(&path, 0);
            (walk.declarations, walk.trail.macros.defines(r"\w"))
        };
        assert_eq!(
            [2_000_000, 2_000_001].map(count_after),
            [(2_000_001, true), (2_000_001, false)]
        );
    }
}
