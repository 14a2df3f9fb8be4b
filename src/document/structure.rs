//! What a scanner finds: math regions, the passages of prose that hold them, and comments.

use rustc_hash::{FxHashMap, FxHashSet};

use super::directive::PREFIX;
use super::division::Divisions;
use super::mask::Mask;
use super::{Layout, Span};
use crate::notation::Definition;

#[derive(Default)]
pub(super) struct Structure {
    pub regions: Vec<Region>,
    pub passages: Vec<Passage>,
    pub divisions: Divisions,
    /// The comments that mention `trigls:`.
    pub comments: Vec<Comment>,
    /// Each with its place, in order. The mask hides the text of a definition.
    pub declarations: Vec<(Span, Declaration)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region {
    /// With its delimiters.
    pub outer: Span,
    /// What is read as math. For an environment, that is all of `outer`.
    pub body: Span,
    pub layout: Layout,
    pub in_table_cell: bool,
    /// False where no edit is safe, as in a table whose columns are drawn.
    pub(super) is_editable: bool,
    /// It shares its delimiters with the region before, so only TeX can stand between them.
    pub(super) continues_block: bool,
    /// The offset whose macros it is read with.
    pub(super) macros_offset: usize,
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

pub(super) struct Comment {
    pub text: Span,
    /// Where a comment cannot stand next to a formula: the end of the block that it speaks of.
    pub block_end: Option<usize>,
}

/// Something that bears on the macros in force.
#[derive(Debug, Clone)]
pub(super) enum Declaration {
    Definition(Definition),
    /// The start of a group that holds declarations.
    BeginGroup,
    EndGroup,
    /// A path as the author wrote it, with its extension supplied.
    Include(String),
    /// `\documentclass` or `<pretext>`: no other file includes this one.
    Class,
    /// The file names its root, in a `!TEX root` comment or as a `subfiles` option.
    Root(String),
}

impl Structure {
    pub fn begin(&mut self, start: usize, kind: PassageKind, depth: usize) {
        self.passages.push(Passage { start, kind, depth });
    }

    pub fn declare(&mut self, offset: usize, declaration: Declaration) {
        self.declarations.push((offset..offset, declaration));
    }

    /// Moves the definitions in `span`, which is TeX, from the mask to the declarations.
    pub fn take_definitions(&mut self, span: Span, mask: &mut Mask) {
        if mask.commands(span.clone()).any(|command| Definition::starts(mask.text(command))) {
            for (definition, inner) in Definition::find_all(mask.text(span.clone())) {
                let place = span.start + inner.start..span.start + inner.end;
                mask.erase(place.clone());
                self.declarations.push((place, Declaration::Definition(definition)));
            }
        }
    }

    /// Takes the definitions from every region.
    pub fn take_definitions_in_math(&mut self, mask: &mut Mask) {
        for region in 0..self.regions.len() {
            self.take_definitions(self.regions[region].body.clone(), mask);
        }
    }

    pub fn note_comment(&mut self, span: Span, text: &str) {
        if text.contains(PREFIX) {
            self.comments.push(Comment { text: span, block_end: None });
        }
    }

    /// Adds the structure of a text that stands at `origin`.
    pub fn append(&mut self, other: Self, origin: usize) {
        let shifted = |span: Span| origin + span.start..origin + span.end;
        self.regions.extend(other.regions.into_iter().map(|region| Region {
            macros_offset: origin + region.macros_offset,
            outer: shifted(region.outer),
            body: shifted(region.body),
            ..region
        }));
        let passages = other.passages.into_iter();
        self.passages.extend(passages.map(|one| Passage { start: origin + one.start, ..one }));
        self.divisions.append(other.divisions, origin);
        self.comments.extend(other.comments.into_iter().map(|comment| Comment {
            text: shifted(comment.text),
            block_end: comment.block_end.map(|end| origin + end),
        }));
        let declarations = other.declarations.into_iter();
        self.declarations.extend(declarations.map(|(span, one)| (shifted(span), one)));
    }

    /// A region is read with one table of macros. Where it redefines a name that it has used, or
    /// uses one that it defines in an inner group, the definitions from there on go back into its
    /// text, to take effect as it is expanded.
    pub fn restore_late_definitions(&mut self, text: &str, mask: &mut Mask) {
        let regions = &mut self.regions;
        let definitions = self.declarations.iter().filter_map(|(span, one)| {
            let Declaration::Definition(definition) = one else { return None };
            let region =
                regions.partition_point(|it| it.body.start <= span.start).checked_sub(1)?;
            (span.end <= regions[region].body.end).then_some((region, span, definition.name()))
        });
        let ends_group = |(_, one): &&(Span, _)| matches!(one, Declaration::EndGroup);
        let group_ends =
            Vec::from_iter(self.declarations.iter().filter(ends_group).map(|it| it.0.end));
        for inside in Vec::from_iter(definitions).chunk_by(|one, next| one.0 == next.0) {
            let region = &mut regions[inside[0].0];
            let ended =
                &group_ends[..group_ends.partition_point(|&end| end <= region.macros_offset)];
            let grouped = region.body.start..ended.last().copied().unwrap_or(0);
            let last_uses: FxHashMap<_, _> =
                mask.commands(grouped).map(|it| (mask.text(it.clone()), it.start)).collect();
            let (mut used, mut from, mut run) = (FxHashSet::default(), region.body.start, 0);
            let is_late = inside.iter().enumerate().any(|(index, (_, span, name))| {
                // Definitions with nothing between them make one change to the table.
                run = if mask.is_blank(from..span.start) { run } else { index };
                used.extend(mask.commands(from..span.start).map(|command| mask.text(command)));
                from = span.end;
                used.contains(name) || last_uses.get(name).is_some_and(|&at| at >= span.end)
            });
            if is_late {
                (region.macros_offset, region.is_editable) = (inside[run].1.start - 1, false);
                for (_, span, _) in &inside[run..] {
                    mask.write(span.start, &text[(*span).clone()]);
                }
            }
        }
    }
}

impl Region {
    /// A region that opens at `start` and whose closing delimiter starts at `close`.
    pub(super) fn delimited(start: usize, close: usize, width: usize, layout: Layout) -> Self {
        Self::new(start..close + width, start + width..close, layout)
    }

    pub(super) fn new(outer: Span, body: Span, layout: Layout) -> Self {
        let macros_offset = outer.end.saturating_sub(1);
        let (in_table_cell, is_editable, continues_block) = (false, true, false);
        Self { outer, body, layout, in_table_cell, is_editable, continues_block, macros_offset }
    }

    /// The regions of Sphinx's `math` directive, in which a blank line starts a new equation.
    pub(super) fn parted_by_blank_lines(outer: Span, body: Span, mask: &Mask) -> Vec<Self> {
        let mut parts: Vec<Span> = Vec::new();
        let (mut line, mut follows_blank) = (body.start, true);
        while line < body.end {
            let end = mask.line_end(line).min(body.end);
            let first = mask.skip_spaces(line);
            match parts.last_mut() {
                _ if first >= end => {}
                Some(part) if !follows_blank => part.end = end,
                _ => parts.push(first..end),
            }
            (line, follows_blank) = (end + 1, first >= end);
        }
        let count = parts.len();
        let region = |(index, part): (usize, Span)| {
            let start = if index == 0 { outer.start } else { part.start };
            let end = if index + 1 == count { outer.end } else { part.end };
            Self { continues_block: index > 0, ..Self::new(start..end, part, Layout::Display) }
        };
        parts.into_iter().enumerate().map(region).collect()
    }
}
