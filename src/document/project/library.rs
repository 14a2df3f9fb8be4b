//! The declarations of the files that documents include, each read once until it changes.

use std::hash::{BuildHasher, Hash};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::document::structure::Declaration;
use crate::document::{Language, MAX_DOCUMENT_BYTES, Unsaved};
use crate::files::{self, FileSystem, Version};

const MAX_REMEMBERED: usize = 40_000;

pub(super) type Declarations = Arc<[Declaration]>;

/// A map that threads share, and that forgets everything when it is full.
pub(super) struct Shelf<K, V>(Mutex<FxHashMap<K, V>>);

/// Changes when the text of a file does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stamp {
    Saved(Version),
    Unsaved(u64),
}

/// The files as an editor shows them.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    pub system: &'a dyn FileSystem,
    pub unsaved: Unsaved<'a>,
    pub known: &'a Shelf<PathBuf, (Stamp, Declarations)>,
}

impl<K, V> Default for Shelf<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Shelf<K, V> {
    /// What is kept under `key` if it `is_fresh`, or else what `make` gives, which is kept.
    pub fn get(&self, key: K, is_fresh: impl FnOnce(&V) -> bool, make: impl FnOnce() -> V) -> V {
        let kept = self.lock().get(&key).cloned();
        kept.filter(is_fresh).unwrap_or_else(|| {
            let value = make();
            let mut map = self.lock();
            if map.len() >= MAX_REMEMBERED {
                map.clear();
            }
            map.insert(key, value.clone());
            value
        })
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sources<'_> {
    /// `None` if there is no such file.
    pub fn stamp(&self, path: &Path) -> Option<Stamp> {
        match (self.unsaved)(path) {
            Some(text) => Some(Stamp::Unsaved(FxBuildHasher.hash_one(text))),
            None => self.system.version(path).map(Stamp::Saved),
        }
    }

    /// None for a file that cannot be read, or is of a kind that is never included.
    pub fn declarations(&self, path: &Path, stamp: Stamp) -> Declarations {
        let scan = || {
            let host = Language::of_included(path)?.host(Some(path));
            let text = (self.unsaved)(path).or_else(|| {
                let bytes = self.system.read(path, MAX_DOCUMENT_BYTES).ok()?;
                Some(files::decode(bytes).ok()?.text.into())
            });
            let structure = host.scan(&text.filter(|it| it.len() <= MAX_DOCUMENT_BYTES)?).structure;
            Some(structure.declarations.into_iter().map(|(_, one)| one).collect())
        };
        let make = || (stamp, scan().unwrap_or_default());
        self.known.get(path.to_owned(), |(seen, _)| *seen == stamp, make).1
    }
}
