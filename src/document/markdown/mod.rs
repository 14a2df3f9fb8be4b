//! Scans Markdown, in the dialects of GitHub, Obsidian, Pandoc, Quarto, MyST and MDX.
//!
//! A CommonMark parser will not do: to authors, an open `$$` outranks block structure, so that a
//! lone `=` or `-` inside it is no underline and no list item.

mod containers;
mod fence;
mod inline;

use rustc_hash::FxHashMap;

use super::host::{CommentPlacement, Host, Scan};
use super::mask::{Mask, text_start};
use super::structure::{PassageKind, Structure};
use super::{Span, delimiters};
use containers::{Container, Containers, Cursor};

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
        let mut line = scanner.front_matter_end().max(text_start(text));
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
    containers: Containers,
    /// The open fences whose content is Markdown, each with its division.
    open_directives: Vec<(fence::Fence, Option<usize>)>,
    /// The callouts and admonitions that are divisions: the depth of each, and what closes it.
    callouts: Vec<(usize, usize)>,
    /// How many quotes the current line is in.
    quotes: usize,
    /// Where the current line starts, after its markers.
    line_content: usize,
    /// The current line has the marker of an item.
    opens_item: bool,
    in_paragraph: bool,
    in_table: bool,
    /// Since the last line that began with a tag, all have been indented, and none is code.
    in_html: bool,
    /// The results of searches ahead, which keep unclosed comments and tags linear in cost.
    closings: FxHashMap<&'static str, Option<usize>>,
    paragraph_end: usize,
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
        let mut cursor = self.containers.follow(&self.mask, start);
        self.opens_item = false;
        let is_outdented = cursor.depth < self.containers.depth();
        loop {
            if let Some(end) = self.wordless_line(start, cursor, is_outdented) {
                return end;
            }
            match self.open_container(start, cursor) {
                Some(inside) => cursor = inside,
                None => break,
            }
        }
        // A line of text goes on with a paragraph, even without its markers.
        let first = cursor.first;
        let is_lazy =
            self.in_paragraph && self.heading_level(first).is_none() && !self.is_fence(first);
        if !is_lazy || self.mask.has(first, "<!--") {
            self.close_containers(cursor.depth, start);
        }
        self.erase_quote_marks(start..first);
        let end = self.fence(cursor).or_else(|| self.link_definition(first));
        self.in_paragraph &= end.is_none();
        end.unwrap_or_else(|| self.text(cursor))
    }

    /// The end of the line, if the rest of it is blank, indented code, or a rule.
    fn wordless_line(&mut self, start: usize, cursor: Cursor, is_outdented: bool) -> Option<usize> {
        let end = if cursor.is_at_end(&self.mask) {
            cursor.first
        } else if self.is_indented_code(cursor) {
            let end = self.mask.line_end(cursor.first);
            self.mask.erase(cursor.first..end);
            end
        } else {
            self.rule(cursor.first, !is_outdented)?
        };
        (self.in_paragraph, self.in_table) = (false, false);
        self.close_containers(cursor.depth, start);
        self.erase_quote_marks(start..cursor.first);
        Some(end)
    }

    /// Opens the quote or the item whose marker is at the cursor. Returns the cursor inside it.
    fn open_container(&mut self, line: usize, cursor: Cursor) -> Option<Cursor> {
        let is_quote = self.mask.at(cursor.first) == b'>';
        let (inside, container) = if is_quote {
            (cursor.past_quote_mark(&self.mask), Container::Quote)
        } else {
            let inside = self.item_marker(cursor)?;
            (inside, Container::Indented(inside.margin - cursor.margin))
        };
        self.close_containers(cursor.depth, line);
        self.containers.open(cursor.depth, container).then_some(())?;
        self.quotes += usize::from(is_quote);
        (self.in_paragraph, self.opens_item) = (false, self.opens_item || !is_quote);
        if !is_quote {
            self.structure.begin(cursor.first, PassageKind::Item, self.containers.list_depth());
            // A capital may label an option of a quiz, which the prose should show.
            if !self.mask.bytes(cursor.first..inside.first).iter().any(u8::is_ascii_uppercase) {
                self.mask.erase(cursor.first..inside.first);
            }
        }
        Some(Cursor { depth: cursor.depth + 1, ..inside })
    }

    fn close_containers(&mut self, depth: usize, end: usize) {
        self.containers.close_from(depth);
        self.quotes = self.containers.quotes_from(0);
        while let Some((_, division)) = self.callouts.pop_if(|(inside, _)| depth < *inside) {
            self.structure.divisions.close(division, end);
        }
    }

    fn erase_quote_marks(&mut self, margin: Span) {
        for at in margin {
            if self.mask.at(at) == b'>' {
                self.mask.erase(at..at + 1);
            }
        }
    }

    /// The offset after the marks with which the line at `start` stays in the open quotes.
    fn after_quote_marks(&self, start: usize) -> usize {
        (0..self.quotes).fold(start, |end, _| {
            let first = self.mask.skip_spaces(end);
            if self.mask.at(first) == b'>' { first + 1 } else { end }
        })
    }

    fn is_indented_code(&mut self, cursor: Cursor) -> bool {
        let is_indented = cursor.indentation() >= CODE_INDENT;
        if !is_indented {
            self.in_html =
                self.mask.at(cursor.first) == b'<' && !self.mask.has(cursor.first, "<!--");
        }
        // Authors indent a formula under an item by eye.
        let is_item_math = || {
            let is_in_item = cursor.depth > self.containers.quotes_from(0);
            is_in_item && matches!(self.mask.at(cursor.first), b'$' | b'<')
        };
        is_indented
            && !(self.in_paragraph
                || self.in_html
                || self.dialect == Markdown::Mdx
                || is_item_math())
    }

    fn text(&mut self, cursor: Cursor) -> usize {
        let first = cursor.first;
        let heading = self.heading_level(first);
        self.in_table = heading.is_none() && self.is_table_row(first);
        if let Some(level) = heading {
            self.begin(first, PassageKind::Heading(level));
        } else if self.in_table {
            self.structure.begin(first, PassageKind::Item, self.containers.list_depth() + 1);
        } else if !self.in_paragraph && !self.opens_item {
            self.begin(first, PassageKind::Paragraph);
        }
        if let Some(marker) = ADMONITIONS.iter().find(|marker| self.mask.has(first, marker)) {
            self.close_containers(cursor.depth, first);
            self.containers
                .open(cursor.depth, Container::Indented(cursor.indentation() + CODE_INDENT));
            self.open_callout(first + marker.len());
        } else if self.quotes > 0 && self.mask.has(first, "[!") {
            self.open_callout(first + 2);
        }
        // A comment that opens a line is a block of its own.
        self.in_paragraph =
            heading.is_none() && (self.in_paragraph || !self.mask.has(first, "<!--"));
        self.line_content = first;
        self.inline(first)
    }

    fn begin(&mut self, start: usize, kind: PassageKind) {
        self.structure.begin(start, kind, self.containers.list_depth());
    }

    /// A thematic break, or the underline of a heading. Returns the end of its line.
    fn rule(&mut self, first: usize, may_underline: bool) -> Option<usize> {
        let mark =
            Some(self.mask.at(first)).filter(|it| matches!(it, b'-' | b'=' | b'*' | b'_'))?;
        let end = self.mask.skip(first, |byte| byte == mark || byte == b' ');
        let length = self.mask.bytes(first..end).iter().filter(|&&byte| byte == mark).count();
        if length < 3 || self.mask.at(end) != b'\n' {
            return None;
        }
        if let Some(above) = self.structure.passages.last_mut()
            && self.in_paragraph
            && may_underline
            && above.kind == PassageKind::Paragraph
            && matches!(mark, b'-' | b'=')
        {
            above.kind = PassageKind::Heading(if mark == b'=' { 1 } else { 2 });
        }
        Some(end)
    }

    fn heading_level(&self, first: usize) -> Option<u8> {
        let end = self.mask.skip(first, |byte| byte == b'#');
        let level = u8::try_from(end - first).ok().filter(|level| (1..=6).contains(level));
        level.filter(|_| self.mask.at(end).is_ascii_whitespace())
    }

    /// The cursor after the marker of a list item, a footnote or a definition.
    fn item_marker(&self, cursor: Cursor) -> Option<Cursor> {
        let first = cursor.first;
        if let Some(content) = delimiters::list_marker_end(&self.mask, first) {
            let inside = cursor.past(&self.mask, content);
            let marker = self.mask.skip(first, |byte| !byte.is_ascii_whitespace()) - first;
            let least = cursor.column + marker + 1;
            let is_tight = inside.column < least + CODE_INDENT && !inside.is_at_end(&self.mask);
            return Some(Cursor { margin: if is_tight { inside.column } else { least }, ..inside });
        }
        let label_end = self.mask.has(first, "[^").then(|| self.label_end(first)).flatten();
        // Pandoc opens the definition of a term with a colon.
        let marker_end = label_end.or(self.mask.has(first, ":  ").then_some(first + 1))?;
        let margin = cursor.column + CODE_INDENT;
        Some(Cursor { margin, column: margin, first: self.mask.skip_spaces(marker_end), ..cursor })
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
        let division = self.structure.divisions.open(name, from);
        self.callouts.extend(division.map(|division| (self.containers.depth(), division)));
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
