//! The quotes and indented blocks that a line of Markdown stands in.

use crate::document::mask::Mask;

pub(super) const TAB_WIDTH: usize = 4;
/// Deeper markers are read as text, so that a line costs no more than this to match.
const MAX_CONTAINERS: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    Quote,
    /// A list item, a footnote or an admonition, whose content is indented by so many columns.
    Indented(usize),
}

/// The open containers, the outermost first.
#[derive(Default)]
pub(super) struct Containers(Vec<Container>);

/// A place in a line, after some of its markers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cursor {
    /// The first byte that is not a space.
    pub first: usize,
    pub column: usize,
    /// The column at which the content of the last container starts.
    pub margin: usize,
    /// How many containers it is in.
    pub depth: usize,
}

impl Containers {
    /// Passes the markers and the indentation by which the line at `start` stays in containers.
    pub fn follow(&self, mask: &Mask, start: usize) -> Cursor {
        let mut cursor = Cursor { first: start, column: 0, margin: 0, depth: 0 }.past(mask, start);
        for container in &self.0 {
            cursor = match *container {
                Container::Quote if mask.at(cursor.first) == b'>' => cursor.past_quote_mark(mask),
                Container::Indented(width)
                    if cursor.indentation() >= width || cursor.is_at_end(mask) =>
                {
                    Cursor { margin: cursor.margin + width, ..cursor }
                }
                _ => break,
            };
            cursor.depth += 1;
        }
        cursor
    }

    /// Opens a container inside the first `depth`, and says whether there was room for it.
    pub fn open(&mut self, depth: usize, container: Container) -> bool {
        self.0.truncate(depth);
        self.0.extend((depth < MAX_CONTAINERS).then_some(container));
        depth < MAX_CONTAINERS
    }

    pub fn close_from(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// How many of the containers from `depth` on are quotes.
    pub fn quotes_from(&self, depth: usize) -> usize {
        self.0[depth..].iter().filter(|container| **container == Container::Quote).count()
    }

    pub fn list_depth(&self) -> usize {
        self.depth() - self.quotes_from(0)
    }
}

impl Cursor {
    pub fn indentation(self) -> usize {
        self.column.saturating_sub(self.margin)
    }

    pub fn is_at_end(self, mask: &Mask) -> bool {
        mask.at(self.first) == b'\n'
    }

    /// At the first byte from `offset` on that is not a space.
    pub fn past(self, mask: &Mask, offset: usize) -> Self {
        let first = mask.skip_spaces(offset);
        Self { first, column: mask.column_after(self.first..first, self.column, TAB_WIDTH), ..self }
    }

    /// The mark takes one space with it, if one follows.
    pub fn past_quote_mark(self, mask: &Mask) -> Self {
        let inside = self.past(mask, self.first + 1);
        Self { margin: inside.column.min(self.column + 2), ..inside }
    }
}
