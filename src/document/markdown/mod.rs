//! Scans Markdown, in the dialects of GitHub, Obsidian, Pandoc, Quarto, MyST and MDX.
//!
//! A CommonMark parser will not do: to authors, an open `$$` outranks block structure, so that a
//! lone `=` or `-` inside it is no underline and no list item.

mod fence;
mod inline;

use super::mask::Mask;
use super::structure::{PassageKind, Structure};

const CODE_INDENT: usize = 4;

/// MDX has no indented code, and writes its comments as JavaScript.
pub(super) fn scan(text: &str, is_mdx: bool) -> (String, Structure) {
    let mut scanner = Scanner {
        mask: Mask::new(text),
        structure: Structure::default(),
        is_mdx,
        containers: Vec::new(),
        open_directives: Vec::new(),
        quotes: 0,
        in_paragraph: false,
        in_table: false,
        in_html: false,
        exhausted: Vec::new(),
    };
    scanner.structure.begin(0, PassageKind::Paragraph, 0);
    let front_matter = 0..scanner.front_matter_end();
    let mut line = front_matter.end;
    while line < scanner.mask.len() {
        line = scanner.line(line) + 1;
    }
    let Scanner { mask, mut structure, .. } = scanner;
    let visible = mask.finish();
    let mut mask = Mask::new(&visible);
    structure.take_definitions(&visible, &mut mask);
    // Only now, since Pandoc's front matter may define macros.
    mask.erase(front_matter);
    (mask.finish(), structure)
}

struct Scanner {
    mask: Mask,
    structure: Structure,
    is_mdx: bool,
    /// The column at which the content of each open list item or admonition starts.
    containers: Vec<usize>,
    /// The open fences whose content is Markdown.
    open_directives: Vec<fence::Fence>,
    /// How many quotes the current line is in.
    quotes: usize,
    in_paragraph: bool,
    in_table: bool,
    /// Since the last line that began with a tag, all have been indented, and none is code.
    in_html: bool,
    /// Closing delimiters that the rest of the text is known to lack.
    exhausted: Vec<&'static str>,
}

impl Scanner {
    fn front_matter_end(&self) -> usize {
        let start = self.mask.skip_spaces(0);
        let first_end = self.mask.line_end(start);
        let is_opened = self.mask.text(start..first_end).trim_end() == "---";
        let second = self.mask.text(first_end + 1..self.mask.line_end(first_end + 1));
        let key = second.split_once(':').map(|(key, _)| key);
        if !is_opened || key.is_none_or(|key| key.contains('$')) {
            return 0;
        }
        let closing = ["\n---", "\n..."].iter().filter_map(|end| self.mask.find(first_end, end));
        closing.min().map_or(0, |at| self.mask.line_end(at + 1))
    }

    /// Scans the line at `start`, with any that a construct on it runs over. Returns their end.
    fn line(&mut self, start: usize) -> usize {
        let (quotes, content) = self.quote_prefix(start, usize::MAX);
        self.mask.erase(start..content);
        self.quotes = quotes;
        let first = self.mask.skip_spaces(content);
        if self.mask.at(first) == b'\n' {
            (self.in_paragraph, self.in_table) = (false, false);
            return first;
        }
        let column = self.width(content, first);
        if self.is_indented_code(column, first) {
            let end = self.mask.line_end(first);
            self.mask.erase(first..end);
            return end;
        }
        self.block(first, column)
    }

    /// How many `>` open the line at `start`, up to `most`, and the offset after the last.
    fn quote_prefix(&self, start: usize, most: usize) -> (usize, usize) {
        let (mut quotes, mut end) = (0, start);
        while quotes < most && self.mask.at(self.mask.skip_spaces(end)) == b'>' {
            end = self.mask.skip_spaces(end) + 1;
            end += usize::from(self.mask.at(end) == b' ');
            quotes += 1;
        }
        (quotes, end)
    }

    fn width(&self, from: usize, to: usize) -> usize {
        let next = |column: usize, at| match self.mask.at(at) {
            b'\t' => (column + 1).next_multiple_of(CODE_INDENT),
            _ => column + 1,
        };
        (from..to).fold(0, next)
    }

    fn is_indented_code(&mut self, column: usize, first: usize) -> bool {
        if !self.in_paragraph {
            self.close_containers(column);
        }
        let margin = self.containers.last().copied().unwrap_or(0);
        let is_indented = column >= margin + CODE_INDENT;
        if !is_indented {
            self.in_html = self.mask.at(first) == b'<' && !self.mask.has(first, "<!--");
        }
        // Authors indent a formula under an item by eye.
        let is_item_math = margin > 0 && matches!(self.mask.at(first), b'$' | b'<');
        is_indented && !(self.in_paragraph || self.in_html || self.is_mdx || is_item_math)
    }

    fn close_containers(&mut self, column: usize) {
        self.containers.truncate(self.containers.partition_point(|&margin| margin <= column));
    }

    fn block(&mut self, mut first: usize, mut column: usize) -> usize {
        if let Some(end) = self.rule(first) {
            return end;
        }
        while let Some(content) = self.list_marker_end(first) {
            self.close_containers(column);
            column += content - first;
            self.containers.push(column);
            self.begin(first, PassageKind::Item);
            let (quotes, inside) = self.quote_prefix(content, usize::MAX);
            self.quotes += quotes;
            self.mask.erase(first..inside);
            first = inside;
        }
        if let Some(end) = self.fence(first) {
            self.in_paragraph = false;
            return end;
        }
        self.text(first, column)
    }

    fn text(&mut self, first: usize, column: usize) -> usize {
        let heading = self.heading_level(first);
        self.in_table = heading.is_none() && self.is_table_row(first);
        if let Some(level) = heading {
            self.close_containers(column);
            self.begin(first, PassageKind::Heading(level));
        } else if self.in_table {
            self.structure.begin(first, PassageKind::Item, self.containers.len() + 1);
        } else if !self.in_paragraph {
            self.begin(first, PassageKind::Paragraph);
        }
        if ["!!! ", "??? ", "???+ ", "=== "].iter().any(|marker| self.mask.has(first, marker)) {
            self.containers.push(column + CODE_INDENT);
        }
        self.in_paragraph = heading.is_none();
        self.inline(first)
    }

    fn begin(&mut self, start: usize, kind: PassageKind) {
        self.structure.begin(start, kind, self.containers.len());
        self.in_paragraph = true;
    }

    /// A thematic break, or the underline of a heading. Returns the end of its line.
    fn rule(&mut self, first: usize) -> Option<usize> {
        let mark = self.mask.at(first);
        let end = self.mask.skip(first, |byte| byte == mark || byte == b' ');
        let length = self.mask.text(first..end).trim_end().len();
        if !matches!(mark, b'-' | b'=' | b'*' | b'_') || length < 3 || self.mask.at(end) != b'\n' {
            return None;
        }
        if let Some(above) = self.structure.passages.last_mut()
            && self.in_paragraph
            && above.kind == PassageKind::Paragraph
            && matches!(mark, b'-' | b'=')
        {
            above.kind = PassageKind::Heading(if mark == b'=' { 1 } else { 2 });
        }
        self.in_paragraph = false;
        Some(end)
    }

    fn heading_level(&self, first: usize) -> Option<u8> {
        let end = self.mask.skip(first, |byte| byte == b'#');
        let level = u8::try_from(end - first).ok().filter(|level| (1..=6).contains(level));
        level.filter(|_| self.mask.at(end).is_ascii_whitespace())
    }

    /// The start of the content after `-`, `1.`, or one of Pandoc's `a)`, `(a)` and `#.`.
    fn list_marker_end(&self, first: usize) -> Option<usize> {
        let label = first + usize::from(self.mask.at(first) == b'(');
        let label_end = match self.mask.at(label) {
            b'-' | b'+' | b'*' if label == first => first,
            b'0'..=b'9' => self.mask.skip(label, |byte| byte.is_ascii_digit()),
            b'a'..=b'z' | b'#' | b'@' => label + 1,
            _ => return None,
        };
        let is_marker = (label_end == first || matches!(self.mask.at(label_end), b'.' | b')'))
            && matches!(self.mask.at(label_end + 1), b' ' | b'\t');
        is_marker.then(|| self.mask.skip_spaces(label_end + 1))
    }

    fn is_table_row(&self, first: usize) -> bool {
        if self.mask.at(first) == b'|' {
            return true;
        }
        let end = self.mask.line_end(first);
        let is_rule_byte = |byte| matches!(byte, b'|' | b'-' | b':' | b' ' | b'>');
        let rule = end + 1..self.mask.skip(end + 1, is_rule_byte);
        let is_header = self.mask.at(rule.end) == b'\n'
            && ['-', '|'].iter().all(|&mark| self.mask.text(rule.clone()).contains(mark));
        (self.in_table || is_header) && self.mask.text(first..end).contains('|')
    }
}
