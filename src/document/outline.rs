//! Which list items are likely to be separate exercises.

use super::{Document, Span};

impl Document {
    /// The innermost item that holds `offset`, unless it has a bullet or is a row of a table.
    pub fn numbered_item_at(&self, offset: usize) -> Option<Span> {
        let item = self.item_at(offset)?;
        let label = self.text.get(item.start..)?.trim_start_matches([' ', '\t', '>']);
        (!label.starts_with(['-', '*', '+', '|'])).then_some(item)
    }
}
