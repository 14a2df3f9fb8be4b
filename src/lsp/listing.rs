//! The files of the workspace that are checked while they are not open.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::editor::Preferences;
use super::stamps::{DiskStamp, identity, may_hold_macros};
use crate::analysis::Language;
use crate::files;
use crate::settings::Settings;

/// No more files than this are looked at under one folder.
const MAX_FILES: usize = 10_000;

/// A file, and all that its findings depend on.
#[derive(Clone, PartialEq)]
pub struct ListedFile {
    pub path: PathBuf,
    pub settings: Arc<Settings>,
    stamp: DiskStamp,
    /// A hash of the stamps of the files that it may take macros from.
    sources: u64,
}

/// The documents under the editor's folders and in the projects of the `open` files, wherever
/// `workspace-diagnostics` is on. Each is under its [`identity`].
pub fn list(preferences: &Preferences, open: &[PathBuf]) -> BTreeMap<PathBuf, ListedFile> {
    let mut loaded = BTreeMap::new();
    let mut settings_of = |folder: &Path| {
        let key = (Settings::find_file(folder), preferences.root(Some(folder)).map(Path::to_owned));
        loaded.entry(key).or_insert_with(|| Arc::new(preferences.settings(Some(folder)).0)).clone()
    };
    let settings_files = open.iter().filter_map(|file| Settings::find_file(file.parent()?));
    let projects = settings_files.filter_map(|file| Some(file.parent()?.to_owned()));
    let roots: BTreeSet<_> = preferences.folders.iter().cloned().chain(projects).collect();

    let (mut listed, mut walked) = (BTreeMap::new(), Vec::<&Path>::new());
    for root in &roots {
        let is_walked = walked.iter().any(|outer| root.starts_with(outer));
        if is_walked || !settings_of(root).workspace_diagnostics {
            continue;
        }
        walked.push(root);
        let found =
            files::walk(root, |path| Language::may_be_document(path) || may_hold_macros(path));
        let stamped = |path: PathBuf| (path.clone(), DiskStamp::of(&path));
        let found: BTreeMap<_, _> = found.flatten().take(MAX_FILES).map(stamped).collect();
        let shared =
            FxBuildHasher.hash_one(Vec::from_iter(found.iter().filter(|it| may_hold_macros(it.0))));
        for (path, stamp) in found {
            let settings = settings_of(path.parent().unwrap_or(root));
            if Language::may_be_document(&path)
                && settings.workspace_diagnostics
                && !settings.excludes(&path)
            {
                let macro_files: Vec<_> =
                    settings.macro_files.iter().map(|it| DiskStamp::of(it)).collect();
                let sources =
                    FxBuildHasher.hash_one((macro_files, may_hold_macros(&path).then_some(shared)));
                listed.insert(identity(&path), ListedFile { path, settings, stamp, sources });
            }
        }
    }
    listed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_past_the_limit_are_passed_over() {
        let folder = tempfile::tempdir().unwrap();
        let create = |name: &str| std::fs::write(folder.path().join(name), "").unwrap();
        let listed = || list(&Preferences::default(), &[folder.path().join("0.md")]).len();
        create(crate::settings::FILE_NAME);
        (0..MAX_FILES).for_each(|index| create(&format!("{index}.md")));
        assert_eq!(listed(), MAX_FILES);
        create("more.md");
        assert_eq!(listed(), MAX_FILES);
    }
}
