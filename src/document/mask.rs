//! A copy of the text in which whatever is neither prose nor math has become spaces.
//!
//! Offsets stay those of the original, so no position is ever translated.

use super::Span;

const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) struct Mask(Vec<u8>);

impl Mask {
    /// Every line of the copy ends in a bare line feed.
    pub fn new(text: &str) -> Self {
        let mut mask = Self(text.as_bytes().to_vec());
        for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
            mask.0[at] = if mask.at(at + 1) == b'\n' { b' ' } else { b'\n' };
        }
        if text.starts_with(BYTE_ORDER_MARK) {
            mask.erase(0..BYTE_ORDER_MARK.len());
        }
        mask
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The byte at `offset`; past the end, a line feed.
    pub fn at(&self, offset: usize) -> u8 {
        self.0.get(offset).copied().unwrap_or(b'\n')
    }

    pub fn rest(&self, offset: usize) -> &[u8] {
        self.0.get(offset..).unwrap_or_default()
    }

    pub fn has(&self, offset: usize, expected: &str) -> bool {
        self.rest(offset).starts_with(expected.as_bytes())
    }

    /// Empty if `span` splits a character.
    pub fn text(&self, span: Span) -> &str {
        self.0.get(span).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }

    pub fn find(&self, from: usize, needle: &str) -> Option<usize> {
        memchr::memmem::find(self.rest(from), needle.as_bytes()).map(|found| from + found)
    }

    pub fn line_end(&self, from: usize) -> usize {
        memchr::memchr(b'\n', self.rest(from)).map_or(self.len(), |found| from + found)
    }

    /// The first offset from `from` whose byte fails `test`.
    pub fn skip(&self, from: usize, test: impl Fn(u8) -> bool) -> usize {
        from + self.rest(from).iter().take_while(|&&byte| test(byte)).count()
    }

    pub fn skip_spaces(&self, from: usize) -> usize {
        self.skip(from, |byte| matches!(byte, b' ' | b'\t'))
    }

    pub fn is_blank_from(&self, from: usize) -> bool {
        self.at(self.skip_spaces(from)) == b'\n'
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

    /// Overwrites `span`, line feeds included. It must not split a character.
    pub fn erase(&mut self, span: Span) {
        let end = span.end.min(self.len());
        self.0[span.start.min(end)..end].fill(b' ');
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.0).expect("only whole characters are erased")
    }
}
