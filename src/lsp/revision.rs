//! One state of an open document, and its analyses.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::OnceCell;

use super::document::EditorDocument;
use super::stamps::Dependencies;
use crate::analysis::Analysis;
use crate::settings::Settings;

/// An edit makes a new revision, and so does a change in anything that the analysis read.
pub struct Revision {
    pub document: EditorDocument,
    /// The instant analysis, made by whoever needs it first.
    pub first: OnceCell<Arc<Analysed>>,
    /// Made only if the others left something undone.
    pub full: OnceCell<Arc<Analysed>>,
    /// The last analysis before the edit that made this revision.
    pub previous: Option<Arc<Analysed>>,
    best: Mutex<Option<Arc<Analysed>>>,
}

pub struct Analysed {
    pub source: String,
    pub analysis: Analysis,
    pub settings: Settings,
    /// Why some of the settings are not in force.
    pub settings_faults: Vec<String>,
    pub is_excluded: bool,
    pub dependencies: Dependencies,
}

impl Revision {
    pub fn new(document: EditorDocument) -> Arc<Self> {
        let (first, full, previous, best) = Default::default();
        Arc::new(Self { document, first, full, previous, best })
    }

    /// The revision that an edit makes of this one.
    pub fn edited(&self, document: EditorDocument) -> Arc<Self> {
        let (first, full, best) = Default::default();
        let previous = self.best().or_else(|| self.previous.clone());
        Arc::new(Self { document, first, full, previous, best })
    }

    /// The analysis that has got furthest.
    pub fn best(&self) -> Option<Arc<Analysed>> {
        self.lock_best().clone()
    }

    /// Of two with the same effort, the later may have found more in the cache.
    pub fn offer(&self, new: &Arc<Analysed>) {
        let mut best = self.lock_best();
        if best.as_ref().is_none_or(|old| old.analysis.effort() <= new.analysis.effort()) {
            *best = Some(new.clone());
        }
    }

    fn lock_best(&self) -> MutexGuard<'_, Option<Arc<Analysed>>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What the analysis read, once that is known.
    pub fn dependencies(&self) -> Option<&Dependencies> {
        self.first.get().map(|checked| &checked.dependencies)
    }
}
