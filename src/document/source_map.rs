//! From the text that is analysed to the file as stored.

use super::Span;

/// By default each offset stands for itself.
#[derive(Debug, Default)]
pub(super) struct SourceMap {
    /// Pairs of an offset in the text and in the file. From each on, the two run in step.
    anchors: Vec<(usize, usize)>,
    /// Spellings of one character, such as `&lt;`, at which no span may end halfway.
    entities: Vec<Span>,
    /// Where each cell of a notebook starts in the file, and its number.
    cells: Vec<(usize, usize)>,
}

impl SourceMap {
    pub fn anchor(&mut self, offset: usize, stored: usize) {
        self.anchors.push((offset, stored));
    }

    pub fn add_entity(&mut self, span: Span) {
        self.entities.push(span);
    }

    pub fn begin_cell(&mut self, stored: usize, number: usize) {
        self.cells.push((stored, number));
    }

    /// Where two stretches of the file meet in the text, a span takes in nothing between them.
    pub fn span(&self, span: &Span) -> Span {
        let from = |count: usize, offset: usize| {
            let (anchor, stored) = count.checked_sub(1).map_or((0, 0), |last| self.anchors[last]);
            stored + offset - anchor
        };
        let start = from(self.anchors.partition_point(|&(at, _)| at <= span.start), span.start);
        let before_end = self.anchors.partition_point(|&(at, _)| at < span.end);
        let is_at_anchor = self.anchors.get(before_end).is_some_and(|&(at, _)| at == span.end);
        let end = from(before_end + usize::from(is_at_anchor), span.end).max(start);
        self.entity_around(start).map_or(start, |entity| entity.start)
            ..self.entity_around(end).map_or(end, |entity| entity.end)
    }

    pub fn is_in_entity(&self, offset: usize) -> bool {
        self.entity_around(offset).is_some()
    }

    pub fn cell_at(&self, stored: usize) -> Option<usize> {
        let begun = &self.cells[..self.cells.partition_point(|&(start, _)| start <= stored)];
        begun.last().map(|&(_, number)| number)
    }

    fn entity_around(&self, offset: usize) -> Option<&Span> {
        let begun = &self.entities[..self.entities.partition_point(|one| one.start < offset)];
        begun.last().filter(|entity| offset < entity.end)
    }
}
