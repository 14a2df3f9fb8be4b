//! Within a line of Markdown: math, code spans, comments and link targets.

use super::{Markdown, Scanner};
use crate::document::delimiters::{self, after_escape};
use crate::document::mask::Stops;
use crate::document::structure::Declaration;
use crate::document::{Layout, Region, Span};
use crate::notation::Definition;

/// Beyond this, backticks count as unclosed.
const MAX_CODE_SPAN_BYTES: usize = 4_000;
const MARKS: Stops = Stops::at(b"\n$\\`<{]%");
const MATH_ROLE: &str = "{math}";

impl Scanner<'_> {
    /// Scans from `from` to the end of the line on which the last construct ends, and returns that.
    pub(super) fn inline(&mut self, mut from: usize) -> usize {
        loop {
            let at = self.mask.next_of(from, &MARKS);
            from = match self.mask.at(at) {
                b'\n' => return at,
                b'$' => self.dollar(at),
                b'\\' => self.backslash(at),
                b'`' => self.code_span(at),
                b'<' => self.html(at),
                b'{' => self.brace(at),
                b'%' if self.mask.at(at + 1) == b'%' => self.comment(at, "%%", "%%"),
                b'%' => at + 1,
                _ => self.link_target(at),
            };
        }
    }

    /// Records a region, and takes the definitions out of it. Returns its end.
    pub(super) fn keep(&mut self, mut region: Region) -> usize {
        region.in_table_cell = self.in_table;
        self.erase_margins(&region.body);
        let end = region.outer.end;
        self.structure.take_definitions(region.body.clone(), &mut self.mask);
        self.structure.regions.push(region);
        end
    }

    /// Erases the marks of quotes, and the backslashes that keep a bar from ending a table's cell.
    pub(super) fn erase_margins(&mut self, body: &Span) {
        if self.quotes == 0 && !self.in_table {
            return;
        }
        for at in body.clone() {
            if self.mask.at(at) == b'\n' {
                self.mask.erase(at + 1..self.after_quote_marks(at + 1));
            } else if self.in_table && self.mask.has(at, r"\|") {
                self.mask.erase(at..at + 1);
            }
        }
    }

    fn first_on_line(&self, line: usize) -> usize {
        self.mask.skip_spaces(self.after_quote_marks(line))
    }

    /// Whether the line at `line` is past the reach of a display that is still open.
    fn interrupts_display(&self, line: usize) -> bool {
        let first = self.first_on_line(line);
        self.heading_level(first).is_some() || self.mask.has(first, "```")
    }

    fn interrupts_inline(&self, line: usize) -> bool {
        self.in_table
            || self.mask.at(self.first_on_line(line)) == b'\n'
            || self.interrupts_display(line)
    }

    fn backslash(&mut self, start: usize) -> usize {
        // Some generators eat one backslash, so that authors write `\\(` and `\\)`.
        if self.mask.has(start, r"\\(") || self.mask.has(start, r"\\[") {
            return self.doubled_brackets(start).map_or(start + 3, |region| self.keep(region));
        }
        let interrupts = |line| match self.mask.at(start + 1) {
            b'(' => self.interrupts_inline(line),
            _ => self.interrupts_display(line),
        };
        match delimiters::at_backslash(&self.mask, start, interrupts) {
            Some(region) => self.keep(region),
            None => self.definition(start).unwrap_or(after_escape(&self.mask, start)),
        }
    }

    /// Pandoc takes a definition that stands in the prose.
    fn definition(&mut self, start: usize) -> Option<usize> {
        Definition::starts(self.mask.text(self.mask.command(start))).then_some(())?;
        let (definition, length) = Definition::read(&self.text[start..])?;
        self.mask.erase(start..start + length);
        self.structure
            .declarations
            .push((start..start + length, Declaration::Definition(definition)));
        Some(start + length)
    }

    fn doubled_brackets(&self, start: usize) -> Option<Region> {
        let (pair, layout) = match self.mask.at(start + 2) {
            b'(' => ([r"\\(", r"\\)"], Layout::Inline),
            _ => ([r"\\[", r"\\]"], Layout::Display),
        };
        delimiters::between(&self.mask, start, pair, layout, |line| self.interrupts_inline(line))
    }

    fn dollar(&mut self, start: usize) -> usize {
        let (width, region) = match self.mask.at(start + 1) {
            b'$' => (2, self.display(start)),
            b'`' => (1, self.quoted_math(start)),
            _ => (
                1,
                delimiters::dollars_in_prose(&self.mask, start, |line| {
                    self.interrupts_inline(line)
                }),
            ),
        };
        region.map_or(start + width, |region| self.keep(region))
    }

    fn display(&self, start: usize) -> Option<Region> {
        let interrupts = |line| self.in_table || self.interrupts_display(line);
        let close = delimiters::closing_dollars(&self.mask, start, interrupts)?;
        let is_left_open = self.runs_into_prose(start + 2, close);
        (!is_left_open).then(|| Region::delimited(start, close, 2, Layout::Display))
    }

    /// A display may hold blank lines. But if prose follows one, or a `$$` with more after it,
    /// the display is half typed, and that `$$` opens the next.
    fn runs_into_prose(&self, from: usize, close: usize) -> bool {
        let lines = self.mask.text(from..close).split('\n').skip(1);
        let lines = lines.map(|line| line.trim_matches([' ', '\t', '>']));
        let opens_more = || {
            !self.mask.is_blank_from(close + 2)
                || !self.mask.is_blank_from(self.mask.line_end(close) + 1)
        };
        lines
            .clone()
            .zip(lines.clone().skip(1))
            .any(|(line, next)| line.is_empty() && starts_as_prose(next))
            || (self.ends_in_blank_line(from, close) && opens_more())
    }

    fn ends_in_blank_line(&self, from: usize, close: usize) -> bool {
        let body = self.mask.text(from..close);
        let content = body.trim_end_matches([' ', '\t', '>', '\n']);
        body[content.len()..].matches('\n').count() > 1
    }

    /// GitHub's form, with backticks just inside the dollars.
    fn quoted_math(&self, start: usize) -> Option<Region> {
        let close = self.closing_backticks(start + 2, 1)?;
        let is_closed = self.mask.at(close + 1) == b'$';
        is_closed.then(|| Region::delimited(start, close, 2, Layout::Inline))
    }

    fn code_span(&mut self, start: usize) -> usize {
        let inside = self.mask.skip(start, |byte| byte == b'`');
        let Some(close) = self.closing_backticks(inside, inside - start) else { return inside };
        let end = close + inside - start;
        if self.dialect == Markdown::Julia && inside - start == 2 {
            return self.keep(Region::delimited(start, close, 2, Layout::Inline));
        }
        self.mask.erase(start..end);
        end
    }

    fn has_list_marker(&self, line: usize) -> bool {
        delimiters::list_marker_end(&self.mask, self.first_on_line(line)).is_some()
    }

    fn closing_backticks(&self, mut from: usize, length: usize) -> Option<usize> {
        let limit = self.mask.len().min(from + MAX_CODE_SPAN_BYTES);
        loop {
            let window = self.mask.rest(from).get(..limit.checked_sub(from)?)?;
            let at = from + memchr::memchr2(b'`', b'\n', window)?;
            from = self.mask.skip(at, |byte| byte == b'`').max(at + 1);
            match self.mask.at(at) {
                b'`' if from - at == length => return Some(at),
                b'\n' if self.interrupts_inline(from) => return None,
                b'\n' if self.has_list_marker(from) => return None,
                _ => {}
            }
        }
    }

    fn html(&mut self, start: usize) -> usize {
        const VERBATIM: [(&str, &str); 5] = [
            ("<textarea", "</textarea>"),
            ("<code", "</code>"),
            ("<pre", "</pre>"),
            ("<script", "</script>"),
            ("<style", "</style>"),
        ];
        if self.mask.has(start, "<!--") {
            return self.comment(start, "<!--", "-->");
        }
        let name_end = self.mask.skip(start + 1, |byte| byte.is_ascii_alphabetic());
        let name = self.mask.text(start..name_end);
        let tag = VERBATIM.iter().find(|(opening, _)| opening.eq_ignore_ascii_case(name));
        let Some(&(_, closing)) = tag else { return start + 1 };
        let Some(close) = self.find_closing(start..name_end, closing) else { return start + 1 };
        self.mask.erase(start..close + closing.len());
        close + closing.len()
    }

    fn brace(&mut self, start: usize) -> usize {
        if self.mask.has(start, "{/*") {
            return self.comment(start, "{/*", "*/}");
        }
        let body = start + MATH_ROLE.len() + 1;
        let is_role = self.mask.has(start, MATH_ROLE) && self.mask.at(body - 1) == b'`';
        let close = is_role.then(|| self.closing_backticks(body, 1)).flatten();
        close.map_or(start + 1, |close| {
            self.keep(Region::new(start..close + 1, body..close, Layout::Inline))
        })
    }

    fn comment(&mut self, start: usize, opening: &str, closing: &'static str) -> usize {
        let after = start + opening.len();
        let Some(close) = self.find_closing(start..after, closing) else { return after };
        // An opening that was left unclosed earlier is not part of what the comment says.
        let last_opening = self.mask.text(start..close).rfind(opening).unwrap_or(0);
        let inside = start + last_opening + opening.len()..close;
        self.structure.note_comment(inside.clone(), self.mask.text(inside));
        self.mask.erase(start..close + closing.len());
        if start == self.line_content {
            self.line_content = self.mask.skip_spaces(close + closing.len());
        }
        close + closing.len()
    }

    /// What opens within a paragraph must close within it. Only a block runs over blank lines.
    fn find_closing(&mut self, opening: Span, closing: &'static str) -> Option<usize> {
        let is_block = self.in_html || opening.start == self.line_content;
        let known = self.closings.get(closing).filter(|at| at.is_none_or(|at| at >= opening.end));
        let close =
            known.copied().unwrap_or_else(|| self.mask.find_ignoring_case(opening.end, closing));
        self.closings.insert(closing, close);
        if !is_block && self.paragraph_end < opening.end {
            self.paragraph_end = self.mask.line_end(opening.end);
            while !self.interrupts_inline(self.paragraph_end + 1)
                && !self.has_list_marker(self.paragraph_end + 1)
            {
                self.paragraph_end = self.mask.line_end(self.paragraph_end + 1);
            }
        }
        close.filter(|&close| is_block || close < self.paragraph_end)
    }

    fn link_target(&mut self, bracket: usize) -> usize {
        if self.mask.at(bracket + 1) != b'(' {
            return bracket + 1;
        }
        let end = self.mask.skip(bracket + 1, |byte| !matches!(byte, b')' | b']' | b' ' | b'\n'));
        if self.mask.at(end) != b')' {
            return bracket + 1;
        }
        self.mask.erase(bracket + 1..end + 1);
        end
    }
}

/// Whether a line opens with two plain words, or with a script that math does not use.
fn starts_as_prose(line: &str) -> bool {
    let is_word = |word: &str| {
        let word = word.trim_matches(|mark: char| ",.:;*_".contains(mark));
        word.len() >= 2 && word.chars().all(char::is_alphabetic)
    };
    line.starts_with(|letter: char| letter.is_alphabetic() && letter >= '\u{400}')
        || (line.split_whitespace().take(2).all(is_word) && !line.is_empty())
}
