//! The macros that reach a document from other files: those it includes, and its root file.
//!
//! A document is untrusted, so only regular files of a few kinds, and of bounded size and number,
//! are ever opened.

mod library;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::history::MacroHistory;
use super::host::Scan;
use super::structure::Declaration;
use super::{Language, Span, Unsaved};
use crate::files::{FileSystem, absolute};
use crate::notation::Macros;
use crate::settings::Settings;
use library::{Declarations, Shelf, Sources, Stamp};
use walk::{Trail, Walk};

/// How many folders above a document may hold its root file.
const MAX_ROOT_DISTANCE: usize = 3;
/// The most files in one folder that are looked at for being the root.
const MAX_ROOT_CANDIDATES: usize = 100;

/// The [`FileSystem::generation`] in which something was learnt.
type Generation = Option<u64>;
/// The root files in one folder.
type Roots = Arc<[PathBuf]>;

/// What was learnt of other files, so that the documents of a book share one reading of it.
#[derive(Default)]
pub struct Library {
    declarations: Shelf<PathBuf, (Stamp, Declarations)>,
    /// The walk from each root or macro file, by the macros with which it started.
    trails: Shelf<(PathBuf, Macros), (Generation, Arc<Trail>)>,
    roots: Shelf<(PathBuf, Language), (Generation, Roots)>,
}

/// Where a document stands among other files.
#[derive(Clone, Copy)]
pub struct Files<'a> {
    pub path: Option<&'a Path>,
    /// The file that includes it, if that is known.
    pub root: Option<&'a Path>,
    pub system: &'a dyn FileSystem,
    pub unsaved: Unsaved<'a>,
    pub library: &'a Library,
}

/// What a document takes from its project.
pub(super) struct Resolution {
    pub macros: MacroHistory,
    pub dependencies: Vec<PathBuf>,
    pub includes: Vec<PathBuf>,
    pub root: Option<PathBuf>,
}

/// Finds the macros with which one document starts.
struct Project<'a> {
    library: &'a Library,
    sources: Sources<'a>,
    /// The document's own identity.
    identity: Option<PathBuf>,
    macros: Macros,
    dependencies: Vec<PathBuf>,
}

pub(super) fn resolve(
    scan: &Scan,
    language: Language,
    settings: &Settings,
    files: Files,
) -> Resolution {
    let Files { system, unsaved, library, .. } = files;
    let sources = Sources { system, unsaved, known: &library.declarations };
    let path = files.path.map(absolute);
    let identity = path.as_deref().map(|path| system.identity(path));
    let macros = settings.macros.clone();
    let mut project = Project { library, sources, identity, macros, dependencies: Vec::new() };
    for file in &settings.macro_files {
        project.macros = project.macros_from(&absolute(file)).0;
    }
    let declarations = &scan.structure.declarations;
    let root = match (&path, language) {
        (Some(path), Language::Latex | Language::Pretext) => {
            project.load_root(path, language, files.root, declarations)
        }
        _ => None,
    };

    let Project { identity, macros, mut dependencies, .. } = project;
    let mut history = MacroHistory::new(macros.clone());
    let mut walk =
        Walk::new(sources, macros, root.as_deref().or(path.as_deref()).and_then(Path::parent));
    let root_identity = root.as_deref().map(|root| system.identity(root));
    identity.into_iter().chain(root_identity).for_each(|file| walk.exclude(file));
    let is_adjacent =
        |(one, _): &(Span, _), (next, _): &(Span, _)| scan.mask.is_blank(one.end..next.start);
    for run in declarations.chunk_by(is_adjacent) {
        run.iter().for_each(|(_, declaration)| walk.apply(declaration, path.as_deref(), 0));
        history.record(run[0].0.start, &walk.trail.macros);
    }

    let Trail { tried, entries, .. } = walk.trail;
    let entered = entries.values().map(|&(_, index)| tried[index].0.clone());
    let mut includes: Vec<_> = entered.filter(|path| Language::may_be_document(path)).collect();
    includes.sort();
    if system.generation().is_none() {
        dependencies.extend(tried.into_iter().map(|(path, _)| path));
        dependencies.sort();
        dependencies.dedup();
    }
    Resolution { macros: history, dependencies, includes, root }
}

impl Project<'_> {
    /// Takes in what the root file defines before it includes the document, and returns that root.
    /// If none is found to include it, as when that line is commented out, the nearest stands in.
    fn load_root(
        &mut self,
        path: &Path,
        language: Language,
        known: Option<&Path>,
        own: &[(Span, Declaration)],
    ) -> Option<PathBuf> {
        let folder = path.parent()?;
        let named = own.iter().find_map(|(_, declaration)| match declaration {
            Declaration::Root(name) => Some(folder.join(name)),
            _ => None,
        });
        if named.is_none() && own.iter().any(|(_, one)| matches!(one, Declaration::Class)) {
            return None;
        }
        if let Some(root) = named.as_deref().or(known).map(absolute) {
            self.macros = self.macros_from(&root).0;
            return Some(root);
        }
        let mut best = None;
        'search: for folder in folder.ancestors().take(MAX_ROOT_DISTANCE + 1) {
            for root in self.roots_in(folder, language, path).iter() {
                let (macros, is_included) = self.macros_from(root);
                if is_included || best.is_none() {
                    best = Some((root.clone(), macros));
                }
                if is_included {
                    break 'search;
                }
            }
        }
        let root;
        (root, self.macros) = best?;
        Some(root)
    }

    /// The macros after `file`, or where it includes the document, and whether it does that.
    fn macros_from(&mut self, file: &Path) -> (Macros, bool) {
        let generation = self.sources.system.generation();
        let is_fresh = |(seen, trail): &(Generation, Arc<Trail>)| {
            let is_unchanged = |(path, stamp): &(PathBuf, _)| self.sources.stamp(path) == *stamp;
            match generation {
                Some(_) => *seen == generation,
                None => self.tried_before_document(trail).iter().all(is_unchanged),
            }
        };
        let walk = || {
            let mut walk = Walk::new(self.sources, self.macros.clone(), file.parent());
            walk.file(file, 0);
            (generation, Arc::new(walk.trail))
        };
        let (_, trail) =
            self.library.trails.get((file.to_owned(), self.macros.clone()), is_fresh, walk);
        if generation.is_none() {
            let tried = self.tried_before_document(&trail);
            self.dependencies.extend(tried.iter().map(|(path, _)| path.clone()));
        }
        let entry = self.entry(&trail);
        (entry.map_or(&trail.macros, |(macros, _)| macros).clone(), entry.is_some())
    }

    fn entry<'t>(&self, trail: &'t Trail) -> Option<&'t (Macros, usize)> {
        trail.entries.get(self.identity.as_ref()?)
    }

    fn tried_before_document<'t>(&self, trail: &'t Trail) -> &'t [(PathBuf, Option<Stamp>)] {
        &trail.tried[..self.entry(trail).map_or(trail.tried.len(), |&(_, earlier)| earlier)]
    }

    /// `document` is known to be no root, so that a keystroke in it need not have it read again.
    fn roots_in(&mut self, folder: &Path, language: Language, document: &Path) -> Roots {
        let generation = self.sources.system.generation();
        let is_root = |path: &PathBuf| {
            let declarations =
                self.sources.stamp(path).map(|it| self.sources.declarations(path, it));
            declarations.is_some_and(|all| all.iter().any(|one| matches!(one, Declaration::Class)))
        };
        let search = || {
            let mut paths = self.sources.system.list(folder);
            paths.retain(|path| {
                Language::may_be_document(path) && Language::of_included(path) == Some(language)
            });
            let is_usual =
                |path: &Path| path.file_stem().is_some_and(|it| it == "main" || it == "index");
            paths.sort_by_cached_key(|path| (!is_usual(path), path.clone()));
            paths.truncate(MAX_ROOT_CANDIDATES);
            paths.retain(|path| path != document);
            if generation.is_none() {
                self.dependencies.extend(paths.iter().cloned().chain([folder.to_owned()]));
            }
            (generation, paths.into_iter().filter(is_root).collect())
        };
        let is_fresh = |(seen, _): &(Generation, _)| generation.is_some() && *seen == generation;
        self.library.roots.get((folder.to_owned(), language), is_fresh, search).1
    }
}
