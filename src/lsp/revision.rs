//! One state of an open document, and its analysis.

use std::sync::Arc;

use tokio::sync::OnceCell;

use super::document::EditorDocument;
use super::stamps::Dependencies;
use crate::analysis::Analysis;
use crate::settings::Settings;

/// An edit makes a new revision, and so does a change in anything that the analysis read.
pub struct Revision {
    pub document: EditorDocument,
    /// The quick analysis, made by whoever needs it first.
    pub quick: OnceCell<Arc<Analysed>>,
    /// Made only if the quick one passed over something.
    pub full: OnceCell<Arc<Analysed>>,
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
        Arc::new(Self { document, quick: OnceCell::new(), full: OnceCell::new() })
    }

    /// What the analysis read, once that is known.
    pub fn dependencies(&self) -> Option<&Dependencies> {
        self.quick.get().map(|checked| &checked.dependencies)
    }
}
