//! The heading, the list item and the paragraph that hold a place.

use super::structure::{Passage, PassageKind};
use super::{Document, Span};

/// How many passages of one item are looked through for its ends.
const MAX_ITEM_PASSAGES: usize = 64;

impl Document {
    /// Where the paragraph, item or heading that holds `offset` starts.
    pub fn passage_start(&self, offset: usize) -> usize {
        self.up_to(offset).last().map_or(0, |passage| passage.start)
    }

    /// The heading of the section that holds `offset`.
    pub fn heading_at(&self, offset: usize) -> Option<Span> {
        let start = self.section_start(offset);
        let earlier = self.up_to(start);
        let end = self.passages.get(earlier.len()).map_or(self.visible.len(), |next| next.start);
        matches!(earlier.last()?.kind, PassageKind::Heading(_)).then_some(start..end)
    }

    /// The innermost item that holds `offset`, with whatever is nested in it, unless it has a
    /// bullet or is a row of a table.
    pub fn numbered_item_at(&self, offset: usize) -> Option<Span> {
        let earlier = self.up_to(offset);
        let depth = earlier.last().map(|passage| passage.depth).filter(|&depth| depth > 0)?;
        let starts_item = |it: &&Passage| it.kind == PassageKind::Item && it.depth <= depth;
        let item = earlier.iter().rev().take(MAX_ITEM_PASSAGES).find(starts_item)?;
        let mut later = self.passages[earlier.len()..].iter().take(MAX_ITEM_PASSAGES);
        let next = later.find(|it| starts_item(it) || it.depth < depth);
        let label = self.text.get(item.start..)?.trim_start_matches([' ', '\t', '>']);
        let span = item.start..next.map_or(self.visible.len(), |next| next.start);
        (!label.starts_with(['-', '*', '+', '|'])).then_some(span)
    }

    fn up_to(&self, offset: usize) -> &[Passage] {
        &self.passages[..self.passages.partition_point(|passage| passage.start <= offset)]
    }
}
