//! Scans Markdown, in the dialects of GitHub, Obsidian, Pandoc, Quarto, MyST and MDX.
//!
//! A CommonMark parser will not do: to authors, an open `$$` outranks block structure, so that a
//! lone `=` or `-` inside it is no underline and no list item.

mod fence;
mod inline;

use rustc_hash::FxHashMap;

use super::delimiters;
use super::host::{CommentPlacement, Host, Scan};
use super::mask::Mask;
use super::structure::{PassageKind, Structure};

const CODE_INDENT: usize = 4;
/// What opens an admonition or a tab of MkDocs, whose content is indented.
const ADMONITIONS: [&str; 4] = ["!!! ", "??? ", "???+ ", "=== "];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Markdown {
    #[default]
    Common,
    /// Has no indented code, and writes its comments as JavaScript.
    Mdx,
    /// Has math between double backticks.
    Julia,
}

impl Host for Markdown {
    fn scan(&self, text: &str) -> Scan {
        let mut scanner =
            Scanner { text, mask: Mask::new(text), dialect: *self, ..Scanner::default() };
        scanner.structure.begin(0, PassageKind::Paragraph, 0);
        let mut line = scanner.front_matter_end();
        // Pandoc's front matter may define macros.
        scanner.structure.take_definitions(0..line, &mut scanner.mask);
        scanner.mask.erase(0..line);
        while line < text.len() {
            line = scanner.line(line) + 1;
        }
        scanner.structure.divisions.close(0, text.len());
        Scan::new(scanner.mask, scanner.structure)
    }

    fn comment(&self, words: &str) -> (String, CommentPlacement) {
        let (opening, closing) = if *self == Self::Mdx { ("{/*", "*/}") } else { ("<!--", "-->") };
        (format!("{opening} {words} {closing}"), CommentPlacement::WithinLine)
    }
}

#[derive(Default)]
struct Scanner<'a> {
    text: &'a str,
    mask: Mask,
    structure: Structure,
    dialect: Markdown,
    /// The column at which the content of each open list item, footnote or admonition starts.
    containers: Vec<usize>,
    /// The open fences whose content is Markdown, each with its division.
    open_directives: Vec<(fence::Fence, Option<usize>)>,
    /// The callouts and admonitions that are divisions.
    callouts: Vec<Callout>,
    /// How many quotes the current line is in.
    quotes: usize,
    /// Where the current line starts, after its markers.
    line_content: usize,
    in_paragraph: bool,
    in_table: bool,
    /// Since the last line that began with a tag, all have been indented, and none is code.
    in_html: bool,
    /// The results of searches ahead, which keep unclosed comments and tags linear in cost.
    closings: FxHashMap<&'static str, Option<usize>>,
    paragraph_end: usize,
}

/// It lasts while the lines are in this many quotes and containers.
struct Callout {
    quotes: usize,
    containers: usize,
    division: usize,
}

impl Scanner<'_> {
    /// The end of a leading block of YAML or TOML, or 0.
    fn front_matter_end(&self) -> usize {
        let start = self.mask.skip_spaces(0);
        let first_end = self.mask.line_end(start);
        let (separator, closings) = match self.mask.text(start..first_end).trim_end() {
            "---" => (':', ["\n---", "\n..."]),
            "+++" => ('=', ["\n+++"; 2]),
            _ => return 0,
        };
        let closing = closings.iter().filter_map(|end| self.mask.find(first_end, end)).min();
        let lines = self.mask.text(first_end + 1..closing.unwrap_or(0)).lines();
        let entry = lines.map(str::trim).find(|line| !line.starts_with('#'));
        let key = entry.and_then(|entry| entry.split_once(separator));
        let closing = closing.filter(|_| key.is_some_and(|(key, _)| !key.contains('$')));
        closing.map_or(0, |at| self.mask.line_end(at + 1))
    }

    /// Scans the line at `start`, with any that a construct on it runs over. Returns their end.
    fn line(&mut self, start: usize) -> usize {
        let (quotes, content) = self.quote_prefix(start, usize::MAX);
        self.mask.erase(start..content);
        self.quotes = quotes;
        let first = self.mask.skip_spaces(content);
        if self.mask.at(first) == b'\n' {
            (self.in_paragraph, self.in_table) = (false, false);
            self.close_callouts(start);
            return first;
        }
        let column = self.mask.width(content..first, CODE_INDENT);
        if self.is_indented_code(column, first) {
            let end = self.mask.line_end(first);
            self.mask.erase(first..end);
            return end;
        }
        self.close_callouts(start);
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
        is_indented
            && !(self.in_paragraph || self.in_html || self.dialect == Markdown::Mdx || is_item_math)
    }

    fn close_containers(&mut self, column: usize) {
        self.containers.truncate(self.containers.partition_point(|&margin| margin <= column));
    }

    fn block(&mut self, mut first: usize, mut column: usize) -> usize {
        if let Some(end) = self.rule(first) {
            return end;
        }
        while let Some((content, margin)) = self.item_marker(first, column) {
            self.close_containers(column);
            column = margin;
            self.containers.push(column);
            self.begin(first, PassageKind::Item);
            // A capital may label an option of a quiz, which the prose should show.
            let is_capital = self.mask.bytes(first..content).iter().any(u8::is_ascii_uppercase);
            let (quotes, inside) = self.quote_prefix(content, usize::MAX);
            self.quotes += quotes;
            self.mask.erase(if is_capital { content } else { first }..inside);
            first = inside;
        }
        if let Some(end) = self.fence(first, column).or_else(|| self.link_definition(first)) {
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
        if let Some(marker) = ADMONITIONS.iter().find(|marker| self.mask.has(first, marker)) {
            self.containers.push(column + CODE_INDENT);
            self.open_callout(first + marker.len());
        } else if self.quotes > 0 && self.mask.has(first, "[!") {
            self.open_callout(first + 2);
        }
        self.in_paragraph = heading.is_none();
        self.line_content = first;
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

    /// The start of the content after a marker, and the column of the lines that go on with it.
    fn item_marker(&self, first: usize, column: usize) -> Option<(usize, usize)> {
        if let Some(content) = delimiters::list_marker_end(&self.mask, first) {
            let marker_end = self.mask.skip(first, |byte| !byte.is_ascii_whitespace());
            let gap = self.mask.bytes(marker_end..content);
            let next = |column: usize, byte: &u8| match byte {
                b'\t' => (column + 1).next_multiple_of(CODE_INDENT),
                _ => column + 1,
            };
            return Some((content, gap.iter().fold(column + marker_end - first, next)));
        }
        let is_footnote = self.mask.has(first, "[^");
        let label_end = is_footnote.then(|| self.label_end(first)).flatten();
        // Pandoc opens the definition of a term with a colon.
        let marker_end = label_end.or(self.mask.has(first, ":  ").then_some(first + 1))?;
        Some((self.mask.skip_spaces(marker_end), column + CODE_INDENT))
    }

    /// The offset after `[label]:`.
    fn label_end(&self, first: usize) -> Option<usize> {
        (self.mask.at(first) == b'[').then_some(())?;
        let end = self.mask.skip(first + 1, |byte| !matches!(byte, b'[' | b']' | b'\n'));
        self.mask.has(end, "]:").then_some(end + 2)
    }

    /// Erases `[label]: target "title"`, which authors also use as a comment.
    fn link_definition(&mut self, first: usize) -> Option<usize> {
        let target = self.mask.skip_spaces(self.label_end(first).filter(|_| !self.in_paragraph)?);
        let title =
            self.mask.skip_spaces(self.mask.skip(target, |byte| !byte.is_ascii_whitespace()));
        let end = self.mask.line_end(title);
        match self.mask.text(title..end).trim_end().as_bytes() {
            [] if self.mask.at(target) != b'$' => {}
            [b'(', inside @ .., b')'] | [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] => {
                let inside = title + 1..title + 1 + inside.len();
                self.structure.note_comment(inside.clone(), self.mask.text(inside));
            }
            _ => return None,
        }
        self.mask.erase(first..end);
        Some(end)
    }

    /// Opens the division of `> [!example]` or `!!! example`, whose name follows `from`.
    fn open_callout(&mut self, from: usize) {
        let name = self.mask.text(from..self.mask.skip(from, |byte| byte.is_ascii_alphabetic()));
        let (quotes, containers) = (self.quotes, self.containers.len());
        let division = self.structure.divisions.open(name, from);
        self.callouts.extend(division.map(|division| Callout { quotes, containers, division }));
    }

    fn close_callouts(&mut self, end: usize) {
        let (quotes, containers) = (self.quotes, self.containers.len());
        while let Some(callout) =
            self.callouts.pop_if(|it| quotes < it.quotes || containers < it.containers)
        {
            self.structure.divisions.close(callout.division, end);
        }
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
