//! A document's text, and the way from an offset in it to a line, a column and a stored byte.

use std::cell::OnceCell;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::files::Decoded;

/// The bytes between two remembered positions, so that one huge line costs no more than many.
const STRIDE: usize = 256;

pub struct Source {
    decoded: Decoded,
    milestones: OnceCell<Vec<Position>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Position {
    /// In the decoded text.
    pub offset: usize,
    /// In the file as it is stored.
    pub byte: usize,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

impl Source {
    pub fn new(decoded: Decoded) -> Self {
        Self { decoded, milestones: OnceCell::new() }
    }

    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    pub fn is_utf16(&self) -> bool {
        [UTF_16LE, UTF_16BE].contains(&self.decoded.encoding)
    }

    /// `text` in the encoding of the file, if that has all its characters.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let encoding = self.decoded.encoding;
        if self.is_utf16() {
            let bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(bytes).collect());
        }
        let (bytes, _, is_lossy) = encoding.encode(text);
        (!is_lossy).then(|| bytes.into_owned())
    }

    pub fn position(&self, offset: usize) -> Position {
        let milestones = self.milestones.get_or_init(|| {
            let start = Position { offset: 0, byte: self.decoded.mark_bytes, line: 1, column: 1 };
            let next = |last: &Position| {
                let end = (last.offset + STRIDE..self.text().len())
                    .find(|&end| self.text().is_char_boundary(end))?;
                Some(self.advance(*last, end))
            };
            std::iter::successors(Some(start), next).collect()
        });
        self.advance(
            milestones[milestones.partition_point(|milestone| milestone.offset <= offset) - 1],
            offset,
        )
    }

    fn advance(&self, from: Position, offset: usize) -> Position {
        let passed = &self.text()[from.offset..offset];
        let stored = match self.decoded.encoding {
            encoding if encoding == UTF_8 => passed.len(),
            _ if self.is_utf16() => 2 * passed.encode_utf16().count(),
            encoding if encoding.is_single_byte() => passed.chars().count(),
            encoding => encoding.encode(passed).0.len(),
        };
        let column = match passed.rsplit_once('\n') {
            Some((_, line)) => 1 + line.chars().count(),
            None => from.column + passed.chars().count(),
        };
        Position {
            offset,
            byte: from.byte + stored,
            line: from.line + passed.matches('\n').count(),
            column,
        }
    }
}
