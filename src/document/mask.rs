//! A copy of the text in which whatever is neither prose nor math has become spaces.
//!
//! Offsets stay those of the original, so no position is ever translated.

use std::borrow::Cow;

use super::Span;

/// Enough for most of what is erased, which then needs no allocation.
const SPACES: &str = "                                                                ";

/// The offset after any byte-order mark.
pub(super) fn text_start(text: &str) -> usize {
    text.len() - text.trim_start_matches('\u{feff}').len()
}

#[derive(Default)]
pub(super) struct Mask(String);

/// The bytes at which a scanner has something to do.
pub(super) struct Stops([bool; 256]);

impl Stops {
    pub const fn at(mut bytes: &[u8]) -> Self {
        let mut table = [false; 256];
        while let [first, rest @ ..] = bytes {
            table[*first as usize] = true;
            bytes = rest;
        }
        Self(table)
    }
}

impl Mask {
    /// Every line of the copy ends in a bare line feed.
    pub fn new(text: &str) -> Self {
        let mut mask = Self(text.to_owned());
        for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
            mask.write(at, if mask.at(at + 1) == b'\n' { " " } else { "\n" });
        }
        mask.erase(0..text_start(text));
        mask
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The byte at `offset`; past the end, a line feed.
    pub fn at(&self, offset: usize) -> u8 {
        self.0.as_bytes().get(offset).copied().unwrap_or(b'\n')
    }

    pub fn rest(&self, offset: usize) -> &[u8] {
        self.0.as_bytes().get(offset..).unwrap_or_default()
    }

    pub fn has(&self, offset: usize, expected: &str) -> bool {
        self.rest(offset).starts_with(expected.as_bytes())
    }

    /// Empty if `span` runs backward or past the end.
    pub fn bytes(&self, span: Span) -> &[u8] {
        self.0.as_bytes().get(span).unwrap_or_default()
    }

    /// Empty if `span` splits a character.
    pub fn text(&self, span: Span) -> &str {
        self.0.get(span).unwrap_or_default()
    }

    pub fn find(&self, from: usize, needle: &str) -> Option<usize> {
        self.find_in(from..self.len(), needle)
    }

    /// `needle` must start with a sign that has no case.
    pub fn find_ignoring_case(&self, from: usize, needle: &str) -> Option<usize> {
        let needle = needle.as_bytes();
        let mut starts = memchr::memchr_iter(*needle.first()?, self.rest(from)).map(|at| from + at);
        starts.find(|&at| self.bytes(at..at + needle.len()).eq_ignore_ascii_case(needle))
    }

    pub fn find_in(&self, span: Span, needle: &str) -> Option<usize> {
        let start = span.start;
        memchr::memmem::find(self.bytes(span), needle.as_bytes()).map(|found| start + found)
    }

    pub fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', self.rest(from)).map_or(self.len(), |found| from + found)
    }

    /// The first offset from `from` whose byte fails `test`.
    pub fn skip(&self, from: usize, test: impl Fn(u8) -> bool) -> usize {
        from + self.rest(from).iter().take_while(|&&byte| test(byte)).count()
    }

    /// The offset of the next of `stops`, or the end. Quicker than [`Self::skip`] over prose.
    pub fn next_of(&self, from: usize, Stops(stops): &Stops) -> usize {
        let (rest, is_stop) = (self.rest(from), |byte: &u8| stops[usize::from(*byte)]);
        let is_plain = |chunk: &&[u8; 8]| !chunk.iter().fold(false, |any, it| any | is_stop(it));
        let plain = 8 * rest.as_chunks().0.iter().take_while(is_plain).count();
        from + plain + rest[plain..].iter().take_while(|byte| !is_stop(byte)).count()
    }

    pub fn skip_spaces(&self, from: usize) -> usize {
        self.skip(from, |byte| matches!(byte, b' ' | b'\t'))
    }

    pub fn is_blank_from(&self, from: usize) -> bool {
        self.at(self.skip_spaces(from)) == b'\n'
    }

    pub fn is_blank(&self, span: Span) -> bool {
        self.bytes(span).iter().all(u8::is_ascii_whitespace)
    }

    /// The column after `span`, which is ASCII and starts at `column`.
    pub fn column_after(&self, span: Span, column: usize, tab: usize) -> usize {
        let next = |column: usize, byte: &u8| match byte {
            b'\t' => (column + 1).next_multiple_of(tab),
            _ => column + 1,
        };
        self.bytes(span).iter().fold(column, next)
    }

    /// The backslash at `offset`, with the letters after it.
    pub fn command(&self, offset: usize) -> Span {
        offset..self.command_name(offset).end
    }

    pub fn commands(&self, span: Span) -> impl Iterator<Item = Span> {
        let start = span.start;
        memchr::memchr_iter(b'\\', self.bytes(span)).map(move |at| self.command(start + at))
    }

    /// The offset after the group whose brace is at `open`, if it closes within `limit` bytes.
    pub fn group_end(&self, open: usize, limit: usize) -> Option<usize> {
        let (mut at, mut depth) = (open, 0_usize);
        while self.at(open) == b'{' && at < self.len().min(open + limit) {
            match self.at(at) {
                b'\\' => at += 1,
                b'{' => depth += 1,
                b'}' if depth == 1 => return Some(at + 1),
                b'}' => depth -= 1,
                _ => {}
            }
            at += 1;
        }
        None
    }

    /// The letters of the command whose backslash is at `offset`.
    pub fn command_name(&self, offset: usize) -> Span {
        offset + 1..self.skip(offset + 1, |byte| byte.is_ascii_alphabetic())
    }

    /// What stands between braces that open at `offset`, if it is short and holds no other braces.
    pub fn plain_argument(&self, offset: usize) -> Option<Span> {
        const LONGEST: usize = 1000;
        let start = self.skip_spaces(offset) + 1;
        let inside = self.rest(start).iter().take(LONGEST);
        (self.at(start - 1) == b'{')
            .then(|| start + inside.take_while(|byte| !matches!(byte, b'{' | b'}')).count())
            .filter(|&end| self.at(end) == b'}')
            .map(|end| start..end)
    }

    /// The offset after a short `[...]`, or `offset` if none stands there.
    pub fn skip_options(&self, offset: usize) -> usize {
        const LONGEST: usize = 500;
        if self.at(offset) != b'[' {
            return offset;
        }
        let inside = self.rest(offset + 1).iter().take(LONGEST);
        let end =
            offset + 1 + inside.take_while(|byte| !matches!(byte, b']' | b'\\' | b'$')).count();
        if self.at(end) == b']' { end + 1 } else { offset }
    }

    /// Overwrites `span`, line feeds included. A character that it splits goes whole.
    pub fn erase(&mut self, span: Span) {
        let is_boundary = |at: &usize| self.0.is_char_boundary(*at);
        let start = (0..=span.start.min(self.len())).rfind(is_boundary).unwrap_or(0);
        let end = (span.end..self.len()).find(is_boundary).unwrap_or(self.len());
        if span.start < span.end {
            let spaces = SPACES.get(..end - start).map(Cow::Borrowed);
            self.write(start, &spaces.unwrap_or_else(|| " ".repeat(end - start).into()));
        }
    }

    /// Puts `text` over as many erased bytes.
    pub fn write(&mut self, offset: usize, text: &str) {
        let span = offset..offset + text.len();
        if self.0.get(span.clone()).is_some() {
            self.0.replace_range(span, text);
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.0.push_str(&other.0);
    }

    pub fn finish(self) -> String {
        self.0
    }
}
