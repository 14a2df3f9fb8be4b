//! The parts into which a document falls.

use super::structure::PassageKind;
use super::{Document, Item, Language, Span};

impl Document {
    pub fn language(&self) -> Language {
        self.language
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// The text at `span`, with its comments and markers.
    pub fn written(&self, span: &Span) -> &str {
        self.text.get(span.clone()).unwrap_or_default()
    }

    pub fn heading_starts(&self) -> impl Iterator<Item = usize> {
        let headings = self.passages.iter().filter(|it| matches!(it.kind, PassageKind::Heading(_)));
        headings.map(|heading| heading.start)
    }

    /// The innermost item that holds `offset`, unless it has a bullet or is a row of a table.
    pub fn numbered_item_at(&self, offset: usize) -> Option<Item> {
        let item = self.item_at(offset)?;
        let label = self.text.get(item.span.start..)?.trim_start_matches([' ', '\t', '>']);
        (!label.starts_with(['-', '*', '+', '|'])).then_some(item)
    }
}
