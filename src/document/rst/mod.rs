//! Scans reStructuredText, with Sphinx's math, and the dollars of sphinx-math-dollar.

mod explicit;
mod inline;

use super::Span;
use super::host::{CommentPlacement, Host, Scan};
use super::mask::{Mask, text_start};
use super::structure::{PassageKind, Structure};

/// An underline that is shorter than its title still counts from this length on.
const LONG_UNDERLINE: usize = 4;
const TAB_WIDTH: usize = 8;

pub(super) struct RestructuredText;

impl Host for RestructuredText {
    fn scan(&self, stored: &str) -> Scan {
        let mut scanner = Scanner { mask: Mask::new(stored), ..Scanner::default() };
        scanner.structure.begin(0, PassageKind::Paragraph, 0);
        let mut line = text_start(stored);
        while line < stored.len() {
            line = scanner.block(line) + 1;
        }
        let Scanner { mut mask, mut structure, .. } = scanner;
        structure.divisions.close(0, stored.len());
        structure.take_definitions_in_math(&mut mask);
        Scan::new(mask, structure)
    }

    fn comment(&self, words: &str) -> (String, CommentPlacement) {
        (format!(".. {words}"), CommentPlacement::OwnBlock)
    }
}

#[derive(Default)]
struct Scanner {
    mask: Mask,
    structure: Structure,
    /// The column of the marker of each open list item.
    items: Vec<usize>,
    /// The column of each open directive that is a division, and what closes that.
    divisions: Vec<(usize, usize)>,
    /// The mark of each level of heading and whether it has an overline, in order of first use.
    heading_styles: Vec<(u8, bool)>,
    /// The last paragraph ended in `::`, and its text stood at this column.
    literal_after: Option<usize>,
    /// Text between single backticks is math.
    is_math_default: bool,
    /// Between the borders of a table that is drawn with `=`.
    in_simple_table: bool,
    /// How many comments have been told the end of the block that they speak of.
    placed_comments: usize,
}

impl Scanner {
    /// Scans the block whose first line starts at `line`. Returns the end of its last line.
    fn block(&mut self, line: usize) -> usize {
        let first = self.mask.skip_spaces(line);
        if self.mask.at(first) == b'\n' {
            return first;
        }
        let column = self.column(line);
        if let Some(margin) = self.literal_after.take().filter(|&margin| column > margin) {
            return self.erase(first..self.indented_end(first, margin));
        }
        self.items.truncate(self.items.partition_point(|&marker| marker < column));
        while let Some((_, division)) = self.divisions.pop_if(|(start, _)| *start >= column) {
            self.structure.divisions.close(division, line);
        }
        let (comments, passages) = (self.structure.comments.len(), self.structure.passages.len());
        let end = self.heading(first).unwrap_or_else(|| self.body_element(first, column));
        if self.structure.passages.len() > passages {
            let waiting = &mut self.structure.comments[self.placed_comments..comments];
            waiting.iter_mut().for_each(|comment| comment.block_end = Some(end));
            self.placed_comments = comments;
        }
        end
    }

    fn body_element(&mut self, mut first: usize, mut column: usize) -> usize {
        let (start, mut kind) = (first, PassageKind::Paragraph);
        while let Some(content) = self.list_marker_end(first) {
            self.items.push(column);
            self.mask.erase(first..content);
            (first, column, kind) = (content, column + content - first, PassageKind::Item);
        }
        if kind == PassageKind::Item {
            self.begin(start, kind);
        }
        if self.mask.has(first, "..") && self.mask.at(first + 2).is_ascii_whitespace() {
            return self.explicit_markup(first, column);
        }
        if self.mask.has(first, ">>> ") {
            return self.erase(first..self.paragraph_end(first, column));
        }
        if self.in_simple_table || self.is_table_border(first) {
            return self.table(first);
        }
        if kind == PassageKind::Paragraph {
            self.begin(start, kind);
        }
        let end = self.paragraph_end(first, column);
        self.literal_after =
            self.mask.text(first..end).trim_end().ends_with("::").then_some(column);
        self.inline(first..end);
        end
    }

    fn begin(&mut self, start: usize, kind: PassageKind) {
        self.structure.begin(start, kind, self.items.len());
    }

    fn erase(&mut self, span: Span) -> usize {
        self.mask.erase(span.clone());
        span.end
    }

    /// The indentation of the line that starts at `line`.
    fn column(&self, line: usize) -> usize {
        self.mask.column_after(line..self.mask.skip_spaces(line), 0, TAB_WIDTH)
    }

    /// The end of the lines from that of `first` on, up to a blank one or other indentation.
    fn paragraph_end(&self, first: usize, column: usize) -> usize {
        let mut end = self.mask.line_end(first);
        while !self.mask.is_blank_from(end + 1) && self.column(end + 1) == column {
            end = self.mask.line_end(end + 1);
        }
        end
    }

    /// The end of the line of `first` and of the lines after it that are indented past `margin`.
    fn indented_end(&self, first: usize, margin: usize) -> usize {
        let mut end = self.mask.line_end(first);
        let mut line = end + 1;
        while line < self.mask.len() {
            let line_end = self.mask.line_end(line);
            if !self.mask.is_blank_from(line) {
                if self.column(line) <= margin {
                    break;
                }
                end = line_end;
            }
            line = line_end + 1;
        }
        end
    }

    /// The mark and the length of a line that repeats one sign of punctuation.
    fn adornment(&self, first: usize) -> Option<(u8, usize)> {
        let mark = Some(self.mask.at(first)).filter(u8::is_ascii_punctuation)?;
        let end = self.mask.skip(first, |byte| byte == mark);
        self.mask.is_blank_from(end).then_some((mark, end - first))
    }

    fn heading(&mut self, first: usize) -> Option<usize> {
        let has_overline = self.adornment(first).is_some();
        let start = if has_overline { self.mask.line_end(first) + 1 } else { first };
        let title = start..self.mask.line_end(start);
        let (mark, length) = self.adornment(title.end + 1).filter(|_| !self.in_simple_table)?;
        let characters = self.mask.text(title.clone()).trim().chars().count();
        if characters == 0 || length < characters.min(LONG_UNDERLINE) {
            return None;
        }
        let style = (mark, has_overline);
        if !self.heading_styles.contains(&style) {
            self.heading_styles.push(style);
        }
        let level = (1..).zip(&self.heading_styles).find(|(_, known)| **known == style)?.0;
        self.begin(first, PassageKind::Heading(level));
        self.mask.erase(first..start);
        self.inline(title.clone());
        Some(self.erase(title.end + 1..self.mask.line_end(title.end + 1)))
    }

    /// The start of the content after `-`, `1.`, `#.`, `a)` or `(a)`.
    fn list_marker_end(&self, first: usize) -> Option<usize> {
        // A capital and a stop may be an initial, or the label of an option.
        let is_capital = self.mask.at(first).is_ascii_uppercase();
        super::delimiters::list_marker_end(&self.mask, first).filter(|_| !is_capital)
    }

    fn is_table_border(&self, first: usize) -> bool {
        let end = self.mask.skip(first, |byte| matches!(byte, b'=' | b' '));
        self.mask.has(first, "+--")
            || (self.mask.at(end) == b'\n' && self.mask.text(first..end).contains("= ="))
    }

    /// Scans the lines of a table up to a blank one. An edit would shift its columns.
    fn table(&mut self, first: usize) -> usize {
        let (is_grid, known) = (self.mask.at(first) == b'+', self.structure.regions.len());
        let mut line = first;
        loop {
            let (start, end) = (self.mask.skip_spaces(line), self.mask.line_end(line));
            self.in_simple_table = !is_grid && !self.is_table_border(start);
            self.structure.begin(start, PassageKind::Item, self.items.len() + 1);
            self.inline(start..end);
            if self.mask.is_blank_from(end + 1) {
                self.structure.regions[known..].iter_mut().for_each(|it| it.is_editable = false);
                return end;
            }
            line = end + 1;
        }
    }
}
