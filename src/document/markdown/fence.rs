//! Fenced blocks: code, math, and directives whose content is Markdown.

use super::containers::Cursor;
use super::{CODE_INDENT, Scanner};
use crate::document::delimiters;
use crate::document::division::DivisionKind;
use crate::document::structure::PassageKind;
use crate::document::{Layout, Region, Span};

/// MyST directives and raw blocks that hold prose. After backticks, any other name in braces is
/// the language of a code cell.
const PROSE_DIRECTIVES: &str = "admonition attention caution danger error important seealso tip \
    warning dropdown toggle margin sidebar aside topic epigraph blockquote card grid grid-item \
    grid-item-card tab-item tab-set tabbed panels div container only figure figure-md subfigure \
    table list-table glossary exercise-start solution-start =latex =tex";
/// The directives that hold code even between colons.
const CODE_DIRECTIVES: &str = "code code-block code-cell sourcecode literalinclude raw mermaid";

#[derive(Debug, Clone, Copy)]
pub(super) struct Fence {
    mark: u8,
    length: usize,
}

impl Scanner<'_> {
    /// Scans a fence that starts at the cursor. Returns the end of the last line that it takes.
    pub(super) fn fence(&mut self, cursor: Cursor) -> Option<usize> {
        let first = cursor.first;
        let (fence, info) = self.fence_at(first)?;
        let line_end = info.end;
        let info = self.mask.text(info).trim();
        if info.is_empty()
            && let Some((_, division)) =
                self.open_directives.pop_if(|(open, _)| fence.closes(*open))
        {
            division.inspect(|&division| self.structure.divisions.close(division, line_end));
            return Some(line_end);
        }
        let name = info.split([' ', '}', ',']).next().unwrap_or_default();
        let bare_name = name.trim_start_matches(['{', '.', '#']);
        let is_math = matches!(bare_name, "math" | "katex");
        let is_prose = match fence.mark {
            b':' => !is_listed(bare_name, CODE_DIRECTIVES),
            _ => holds_prose(name),
        };
        if !is_math && is_prose {
            // Quarto names a kind in a label, as in `#exr-sines`.
            let label_kind = bare_name.split('-').next().filter(|_| name.contains('#'));
            let division = self.structure.divisions.open(label_kind.unwrap_or(bare_name), first);
            self.open_directives.extend((!info.is_empty()).then_some((fence, division)));
            return Some(self.erase_options(line_end));
        }
        // The directive may have its math on its first line.
        let argument = self.mask.find_in(first..line_end, "{math}").map(|at| at + "{math}".len());
        let (body, end) = self.fenced_body(line_end, fence, cursor.indentation());
        if is_math {
            self.math_block(first..end, body, argument);
        } else {
            self.mask.erase(first..end);
        }
        Some(end)
    }

    fn math_block(&mut self, outer: Span, body: Span, argument: Option<usize>) {
        if !self.in_paragraph && !self.opens_item {
            self.begin(outer.start, PassageKind::Paragraph);
        }
        self.erase_margins(&body);
        self.erase_options(body.start);
        let Some(argument) = argument else {
            self.keep(Region::new(outer, body, Layout::Display));
            return;
        };
        self.erase_directive_comments(&body);
        for region in Region::parted_by_blank_lines(outer, argument..body.end, &self.mask) {
            self.keep(region);
        }
    }

    /// Between the equations of a `math` directive, only TeX's comments can speak to trigls.
    fn erase_directive_comments(&mut self, body: &Span) {
        let mut line_end = body.start;
        while line_end < body.end {
            let first = self.mask.skip_spaces(line_end + 1);
            line_end = self.mask.line_end(first);
            if self.mask.at(first) == b'%' {
                let text = first + 1..line_end;
                self.structure.note_comment(text.clone(), self.mask.text(text));
                self.mask.erase(first..line_end + 1);
            }
        }
    }

    pub(super) fn is_fence(&self, first: usize) -> bool {
        self.fence_at(first).is_some()
    }

    fn fence_at(&self, first: usize) -> Option<(Fence, Span)> {
        let mark = Some(self.mask.at(first)).filter(|mark| matches!(mark, b'`' | b'~' | b':'))?;
        let end = self.mask.skip(first, |byte| byte == mark);
        let info = end..self.mask.line_end(end);
        let is_code_span = mark == b'`' && self.mask.text(info.clone()).contains('`');
        (end - first >= 3 && !is_code_span).then_some((Fence { mark, length: end - first }, info))
    }

    /// The lines after `from` up to the closing fence, and the end of that. The end of its quote,
    /// of its item or of the text closes a fence too.
    fn fenced_body(&self, from: usize, open: Fence, indentation: usize) -> (Span, usize) {
        // A fence that is indented by eye is closed by eye.
        let too_deep = CODE_INDENT + if indentation < CODE_INDENT { 0 } else { indentation };
        let mut end = from;
        while end < self.mask.len() {
            let cursor = self.containers.follow(&self.mask, end + 1);
            let closing = self.fence_at(cursor.first).filter(|(fence, info)| {
                fence.closes(open)
                    && self.mask.is_blank_from(info.start)
                    && cursor.indentation() < too_deep
            });
            match closing {
                _ if self.containers.quotes_from(cursor.depth) > 0 => break,
                Some((_, info)) => return (from..end, info.end),
                None if cursor.depth < self.containers.depth() => break,
                None => end = self.mask.line_end(cursor.first),
            }
        }
        (from..end, end)
    }

    /// Returns the end of the last option, or `line_end` if none follows.
    fn erase_options(&mut self, mut line_end: usize) -> usize {
        while let Some(option) = delimiters::option_line(&self.mask, line_end + 1) {
            line_end = option.end;
            self.mask.erase(option);
        }
        line_end
    }
}

impl Fence {
    fn closes(self, open: Self) -> bool {
        self.mark == open.mark && self.length >= open.length
    }
}

fn holds_prose(name: &str) -> bool {
    let is_directive = |name: &str| {
        is_listed(name, PROSE_DIRECTIVES)
            || name.starts_with("prf:")
            || DivisionKind::named(name).is_some()
    };
    name.starts_with("ad-") || name.strip_prefix('{').is_some_and(is_directive)
}

fn is_listed(name: &str, names: &str) -> bool {
    names.contains(name) && names.split(' ').any(|known| known == name)
}
