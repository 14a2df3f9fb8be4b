//! What an edit must know of the spot where a formula stands.

use super::directive::PREFIX;
use super::{Document, Language, Region, Span};

/// How far back the start of a line is sought, so that one huge line costs linear time.
const MAX_LEAD_BYTES: usize = 2_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub language: Language,
    pub layout: Layout,
    /// The math region with its delimiters.
    pub outer: Span,
    /// The region between its delimiters.
    pub body: Span,
    /// The innermost environment around the spot, such as `align*` or `aligned`.
    pub environment: Option<String>,
    /// In a row of a Markdown table, where neither `|` nor a line break may be written.
    pub in_table_cell: bool,
    /// What a new line must begin with to stay in the same quote or list item.
    pub line_prefix: String,
    pub line_ending: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Inline,
    Display,
}

impl Document {
    /// The place of `offset` within a region.
    pub fn place(&self, region: usize, offset: usize) -> Place {
        let Region { outer, body, layout, in_table_cell } = self.regions[region].clone();
        let lead = &self.text[self.line_start(outer.start)..outer.start];
        Place {
            language: self.language,
            layout,
            environment: innermost_environment(
                self.body(region),
                offset.saturating_sub(body.start),
            ),
            in_table_cell,
            line_prefix: continuation(self.margin(lead)),
            line_ending: self.line_ending,
            outer,
            body,
        }
    }

    /// Where to insert what, for a comment that says `instruction` just before a region.
    pub fn comment_before(&self, region: usize, instruction: &str) -> (usize, String) {
        let start = self.regions[region].outer.start;
        let lead = &self.text[self.line_start(start)..start];
        let margin = self.margin(lead);
        let comment = match self.language {
            Language::Latex => format!("% {PREFIX} {instruction}"),
            Language::Markdown if self.is_mdx => format!("{{/* {PREFIX} {instruction} */}}"),
            _ => format!("<!-- {PREFIX} {instruction} -->"),
        };
        // In Markdown, a comment that opens a line turns the rest of that line into HTML.
        if self.language == Language::Markdown && margin.len() < lead.len() {
            return (start, comment);
        }
        (start, comment + self.line_ending + &continuation(margin))
    }

    fn line_start(&self, offset: usize) -> usize {
        let floor = offset.saturating_sub(MAX_LEAD_BYTES);
        let found = memchr::memrchr2(b'\n', b'\r', &self.text.as_bytes()[floor..offset]);
        let inside = || (floor..offset).find(|&at| self.text.is_char_boundary(at));
        found.map(|at| floor + at + 1).or_else(inside).unwrap_or(offset)
    }

    /// The indentation, quote marks and list markers with which a line begins.
    fn margin<'a>(&self, line: &'a str) -> &'a str {
        let mut rest = line.trim_start_matches([' ', '\t', '\u{feff}']);
        while let Some(after) = after_marker(rest).filter(|_| self.language == Language::Markdown) {
            rest = after.trim_start_matches([' ', '\t']);
        }
        &line[..line.len() - rest.len()]
    }
}

/// The margin of the lines that follow one with this margin.
fn continuation(margin: &str) -> String {
    let kept = |mark| if matches!(mark, '>' | '\t') { mark } else { ' ' };
    margin.chars().filter(char::is_ascii).map(kept).collect()
}

pub(super) fn line_ending(text: &str) -> &'static str {
    match memchr::memchr2(b'\n', b'\r', text.as_bytes()).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

fn after_marker(line: &str) -> Option<&str> {
    let unnumbered = line.trim_start_matches(|digit: char| digit.is_ascii_digit());
    let marks: &[char] = if unnumbered.len() < line.len() { &['.', ')'] } else { &['-', '+', '*'] };
    let after_bullet = unnumbered.strip_prefix(marks).filter(|rest| rest.starts_with([' ', '\t']));
    line.strip_prefix('>').or(after_bullet)
}

fn innermost_environment(body: &str, offset: usize) -> Option<String> {
    let mut open = Vec::new();
    for (at, _) in body.match_indices('\\').take_while(|(at, _)| *at <= offset) {
        if let Some(rest) = body[at..].strip_prefix(r"\begin{") {
            open.push(rest);
        } else if body[at..].starts_with(r"\end{") && at < offset {
            open.pop();
        }
    }
    open.pop()?.split_once('}').map(|(name, _)| name.to_owned())
}
