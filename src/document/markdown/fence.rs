//! Fenced blocks: code, math, and directives whose content is Markdown.

use super::Scanner;
use crate::document::{Layout, Region, Span};

/// MyST directives and raw blocks that hold prose. Any other name in braces is a code cell.
const PROSE_DIRECTIVES: [&str; 22] = [
    "admonition",
    "attention",
    "caution",
    "danger",
    "hint",
    "important",
    "note",
    "seealso",
    "tip",
    "warning",
    "dropdown",
    "margin",
    "sidebar",
    "card",
    "tab-item",
    "tab-set",
    "exercise",
    "solution",
    "proof",
    "theorem",
    "=latex",
    "=tex",
];

#[derive(Debug, Clone, Copy)]
pub(super) struct Fence {
    mark: u8,
    length: usize,
}

impl Scanner {
    /// Scans a fence that starts at `first`. Returns the end of the last line that it takes.
    pub(super) fn fence(&mut self, first: usize) -> Option<usize> {
        let (fence, info) = self.fence_at(first)?;
        let line_end = info.end;
        let info = self.mask.text(info).trim();
        if info.is_empty() && self.open_directives.pop_if(|open| fence.closes(*open)).is_some() {
            return Some(line_end);
        }
        let name = info.split([' ', '}', ',']).next().unwrap_or_default();
        let is_math = matches!(name.trim_start_matches(['{', '.']), "math" | "katex");
        if !is_math && (fence.mark == b':' || holds_prose(name)) {
            self.open_directives.extend((fence.mark != b':').then_some(fence));
            return Some(line_end);
        }
        let (body, end) = self.fenced_body(line_end, fence);
        if is_math {
            self.math_block(first, Region::new(first..end, body, Layout::Display));
        } else {
            self.mask.erase(first..end);
        }
        Some(end)
    }

    fn math_block(&mut self, first: usize, region: Region) {
        if !self.in_paragraph {
            self.begin(first, super::PassageKind::Paragraph);
        }
        self.erase_options(region.body.start);
        self.keep(region);
    }

    fn fence_at(&self, first: usize) -> Option<(Fence, Span)> {
        let mark = Some(self.mask.at(first)).filter(|mark| matches!(mark, b'`' | b'~' | b':'))?;
        let end = self.mask.skip(first, |byte| byte == mark);
        let info = end..self.mask.line_end(end);
        let is_code_span = mark == b'`' && self.mask.text(info.clone()).contains('`');
        (end - first >= 3 && !is_code_span).then_some((Fence { mark, length: end - first }, info))
    }

    /// The lines after `from` up to the closing fence, and the end of that. The end of the quote
    /// or of the text closes a fence too.
    fn fenced_body(&self, from: usize, open: Fence) -> (Span, usize) {
        let mut end = from;
        while end < self.mask.len() {
            let (quotes, content) = self.quote_prefix(end + 1, self.quotes);
            if quotes < self.quotes {
                break;
            }
            match self.fence_at(self.mask.skip_spaces(content)) {
                Some((fence, info))
                    if fence.closes(open) && self.mask.is_blank_from(info.start) =>
                {
                    return (from..end, info.end);
                }
                _ => end = self.mask.line_end(content),
            }
        }
        (from..end, end)
    }

    /// MyST puts lines such as `:label: euler` before the math.
    fn erase_options(&mut self, mut line_end: usize) {
        loop {
            let first = self.mask.skip_spaces(line_end + 1);
            if self.mask.at(first) != b':' || !self.mask.at(first + 1).is_ascii_alphabetic() {
                return;
            }
            line_end = self.mask.line_end(first);
            self.mask.erase(first..line_end);
        }
    }
}

impl Fence {
    fn closes(self, open: Self) -> bool {
        self.mark == open.mark && self.length >= open.length
    }
}

fn holds_prose(name: &str) -> bool {
    let is_directive = |name: &str| PROSE_DIRECTIVES.contains(&name) || name.starts_with("prf:");
    name.starts_with("ad-") || name.strip_prefix('{').is_some_and(is_directive)
}
