//! What each kind of document must provide.

use std::borrow::Cow;

use super::history::MacroHistory;
use super::mask::Mask;
use super::source_map::SourceMap;
use super::structure::Structure;

/// A markup language that holds TeX formulas.
pub(super) trait Host: Sync {
    /// Finds the declarations, and all else that can be found without knowing the macros.
    fn scan(&self, stored: &str) -> Scan;

    /// Finds the rest, for a language whose macros can open a formula or hide text.
    fn scan_with_macros(&self, _scan: &mut Scan, _macros: &MacroHistory) {}

    /// A comment that says `words`, and where it may stand.
    fn comment(&self, words: &str) -> (String, CommentPlacement);

    /// Spells TeX so that it may stand in a math region.
    fn escape_math<'a>(&self, tex: &'a str) -> Cow<'a, str> {
        tex.into()
    }
}

/// Every offset is one in the text: `extracted` if there is one, or else the file as stored.
pub(super) struct Scan {
    pub mask: Mask,
    pub structure: Structure,
    /// The text that the file holds in some encoding of its own.
    pub extracted: Option<String>,
    pub source_map: SourceMap,
    pub error: Option<MarkupError>,
}

/// The first place where a file is not the JSON or XML that it should be.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct MarkupError {
    /// In the file as stored.
    pub offset: usize,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CommentPlacement {
    /// It runs to the end of its line.
    EndsLine,
    /// Anywhere, but one that opens a line takes that line for itself, as in Markdown.
    WithinLine,
    /// Only between paragraphs.
    OwnBlock,
}

impl Scan {
    pub fn new(mask: Mask, structure: Structure) -> Self {
        Self { mask, structure, extracted: None, source_map: SourceMap::default(), error: None }
    }
}
