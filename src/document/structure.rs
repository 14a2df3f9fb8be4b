//! What a scanner finds: math regions, the passages of prose that hold them, and comments.

use super::mask::Mask;
use super::{Layout, Span};
use crate::notation::Definition;

#[derive(Default)]
pub(super) struct Structure {
    pub regions: Vec<Region>,
    pub passages: Vec<Passage>,
    /// The text of each comment that mentions `trigls:`.
    pub comments: Vec<Span>,
    /// Each with the offset from which it holds.
    pub preamble: Vec<(usize, Declaration)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region {
    /// With its delimiters.
    pub outer: Span,
    /// What is read as math. For an environment, that is all of `outer`.
    pub body: Span,
    pub layout: Layout,
    pub in_table_cell: bool,
}

/// A heading, a paragraph or an item. It runs to the start of the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Passage {
    pub start: usize,
    pub kind: PassageKind,
    /// How many lists it is in. A table counts as a list of rows.
    pub depth: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum PassageKind {
    /// The outermost level is 1.
    Heading(u8),
    Paragraph,
    Item,
}

/// Something that bears on the macros in force.
#[derive(Debug, Clone)]
pub(super) enum Declaration {
    Definition(Definition),
    /// A path as the author wrote it, with its extension supplied.
    Include(String),
    /// `\documentclass`: no other file includes this one.
    Class,
    /// The file names its root, in a `!TEX root` comment or as a `subfiles` option.
    Root(String),
}

impl Structure {
    pub fn begin(&mut self, start: usize, kind: PassageKind, depth: usize) {
        self.passages.push(Passage { start, kind, depth });
    }

    /// Moves the definitions from the `mask` of `visible` to the preamble. Returns their spans.
    pub fn take_definitions(&mut self, visible: &str, mask: &mut Mask) -> Vec<Span> {
        let Some(stretch) = stretch_with_definitions(visible) else { return Vec::new() };
        let take = |(definition, span): (Definition, Span)| {
            let span = stretch.start + span.start..stretch.start + span.end;
            self.preamble.push((span.start, Declaration::Definition(definition)));
            mask.erase(span.clone());
            span
        };
        Definition::find_all(&visible[stretch.clone()]).into_iter().map(take).collect()
    }

    pub fn note_comment(&mut self, span: Span, text: &str) {
        if text.contains(super::directive::PREFIX) {
            self.comments.push(span);
        }
    }
}

impl Region {
    /// A region that opens at `start` and whose closing delimiter starts at `close`.
    pub(super) fn delimited(start: usize, close: usize, width: usize, layout: Layout) -> Self {
        Self::new(start..close + width, start + width..close, layout)
    }

    pub(super) fn new(outer: Span, body: Span, layout: Layout) -> Self {
        Self { outer, body, layout, in_table_cell: false }
    }
}

/// From the first definition through the last. Hopping between backslashes is many times quicker
/// than reading the prose between them as TeX.
fn stretch_with_definitions(text: &str) -> Option<Span> {
    let starts = memchr::memchr_iter(b'\\', text.as_bytes());
    let spans = starts.filter_map(|start| Some(start..start + Definition::read(&text[start..])?.1));
    spans.reduce(|all, next| all.start..all.end.max(next.end))
}
