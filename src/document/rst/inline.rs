//! Within a paragraph of reStructuredText: roles, literals and dollars.

use super::Scanner;
use crate::document::delimiters::{self, after_escape};
use crate::document::structure::Region;
use crate::document::{Layout, Span};

const MATH_ROLE: &str = ":math:";

impl Scanner {
    pub(super) fn inline(&mut self, span: Span) {
        let mut from = span.start;
        while let Some(found) = memchr::memchr3(b'`', b'$', b'\\', self.mask.bytes(from..span.end))
        {
            let at = from + found;
            from = match self.mask.at(at) {
                b'`' => self.backtick(from, at..span.end),
                b'$' => self.dollar(at, span.end),
                _ => after_escape(&self.mask, at),
            };
        }
    }

    /// Scans what the backtick at the start of `rest` opens. Its role may stand from `floor` on.
    fn backtick(&mut self, floor: usize, rest: Span) -> usize {
        let mark = if self.mask.has(rest.start, "``") { "``" } else { "`" };
        let inside = rest.start + mark.len();
        let Some(close) = self.mask.find_in(inside..rest.end, mark) else {
            return self.mask.skip(rest.start, |byte| byte == b'`');
        };
        let before = self.mask.bytes(floor..rest.start);
        let mut outer = rest.start..close + mark.len();
        if mark == "``" {
            return self.erase(outer);
        } else if before.ends_with(MATH_ROLE.as_bytes()) {
            outer.start -= MATH_ROLE.len();
        } else if self.mask.has(outer.end, MATH_ROLE) {
            outer.end += MATH_ROLE.len();
        } else if before.ends_with(b":") || !self.is_math_default || self.mask.at(outer.end) == b'_'
        {
            return self.erase(outer);
        }
        self.keep(Region::new(outer, inside..close, Layout::Inline))
    }

    fn dollar(&mut self, start: usize, end: usize) -> usize {
        let interrupts = |line| line > end;
        let (width, region) = if self.mask.at(start + 1) == b'$' {
            let close = delimiters::closing_dollars(&self.mask, start, interrupts);
            (2, close.map(|close| Region::delimited(start, close, 2, Layout::Display)))
        } else {
            (1, delimiters::dollars_in_prose(&self.mask, start, interrupts))
        };
        region.filter(|region| region.outer.end <= end).map_or(start + width, |it| self.keep(it))
    }

    fn keep(&mut self, region: Region) -> usize {
        let end = region.outer.end;
        self.structure.regions.push(region);
        end
    }
}
