//! What an edit must know of the spot where a formula stands.

use super::directive::PREFIX;
use super::host::CommentPlacement;
use super::structure::Passage;
use super::{Document, Language, Layout, Region, Span};

/// How far back the start of a line is sought, so that one huge line costs linear time.
const MAX_LEAD_BYTES: usize = 2_000;
/// How far up the top of a table is sought.
const MAX_TABLE_LINES: usize = 1_000;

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

impl Document {
    /// The place of `offset` within a region.
    pub fn place(&self, region: usize, offset: usize) -> Place {
        let Region { outer, body, layout, in_table_cell, .. } = self.regions[region].clone();
        // The math of a directive is indented further than the directive itself.
        let is_directive = self.language == Language::RestructuredText && layout == Layout::Display;
        let start = if is_directive { body.start } else { outer.start };
        let lead = &self.text[self.line_start(start)..start];
        let deeper = if is_directive && lead.contains("::") { "   " } else { "" };
        Place {
            language: self.language,
            layout,
            environment: innermost_environment(
                self.body(region),
                offset.saturating_sub(body.start),
            ),
            in_table_cell,
            line_prefix: continuation(self.margin(lead)) + deeper,
            line_ending: self.line_ending,
            outer,
            body,
        }
    }

    pub fn empty_comment(&self) -> String {
        self.host.comment("").0
    }

    /// Where to insert what, for a comment that says `instruction` just before a region.
    pub fn comment_before(&self, region: usize, instruction: &str) -> (usize, String) {
        let (region, words) = (&self.regions[region], format!("{PREFIX} {instruction}"));
        let (comment, placement) = match self.host.comment(&words) {
            (_, CommentPlacement::WithinLine) if region.continues_block => {
                (format!("% {words}"), CommentPlacement::EndsLine)
            }
            usual => usual,
        };
        let start = match placement {
            CommentPlacement::OwnBlock => self.block_start(region),
            _ => region.outer.start,
        };
        let lead = &self.text[self.line_start(start)..start];
        let (margin, line_ending) = (self.margin(lead), self.line_ending);
        let new_line = line_ending.to_owned() + &continuation(margin);
        let text = match placement {
            CommentPlacement::WithinLine if margin.len() < lead.len() => {
                // After a price, only the space before a dollar shows that it opens a formula.
                let before = self.passage_start(start).max(start.saturating_sub(MAX_LEAD_BYTES));
                let earlier = self.line_start(before)..start;
                let follows_price = self.prose(&earlier).any(|prose| prose.contains('$'));
                if follows_price && lead.ends_with(' ') { comment + " " } else { comment }
            }
            CommentPlacement::OwnBlock => [&comment, line_ending, &new_line].concat(),
            _ => comment + &new_line,
        };
        (start, text)
    }

    /// Where the text of the paragraph or directive around a region starts, after any marker.
    /// For a region in a drawn table, where the table starts.
    fn block_start(&self, region: &Region) -> usize {
        let begun = &self.passages[..=self.passage_at(region.outer.start)];
        let is_inner_row = |pair: &[Passage]| {
            let above = self.visible[pair[0].start..pair[1].start].trim_end_matches([' ', '\t']);
            let is_row = (pair[0].kind, pair[0].depth) == (pair[1].kind, pair[1].depth);
            !region.is_editable && is_row && above.matches('\n').count() == 1
        };
        let rows = begun.windows(2).rev().take(MAX_TABLE_LINES).take_while(|it| is_inner_row(it));
        let start = begun[begun.len() - 1 - rows.count()].start;
        // The opening of a directive or a footnote is not visible, and no comment may follow it.
        let text = if self.text[start..].starts_with("..") { &self.text } else { &self.visible };
        let first = text.len() - text[start..].trim_start().len();
        // Nor is a literal that opens the text.
        let hidden = &self.text[start..first];
        let word = |tick| hidden[..tick].rfind([' ', '\t', '\n']).map_or(0, |blank| blank + 1);
        hidden.find('`').map_or(first, |tick| start + word(tick))
    }

    fn line_start(&self, offset: usize) -> usize {
        let floor = offset.saturating_sub(MAX_LEAD_BYTES);
        let found = memchr::memrchr2(b'\n', b'\r', &self.text.as_bytes()[floor..offset]);
        let inside = || (floor..offset).find(|&at| self.text.is_char_boundary(at));
        found.map(|at| floor + at + 1).or_else(inside).unwrap_or(offset)
    }

    /// The indentation, quote marks and list markers with which a line begins.
    fn margin<'a>(&self, line: &'a str) -> &'a str {
        let has_markers = !matches!(self.language, Language::Latex | Language::Pretext);
        let mut rest = line.trim_start_matches([' ', '\t', '\u{feff}']);
        while let Some(after) = after_marker(rest).filter(|_| has_markers) {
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
