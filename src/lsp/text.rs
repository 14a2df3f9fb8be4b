//! The text of an open document, and the one conversion between positions and byte offsets.

use std::ops;

use ropey::{Rope, RopeSlice};
use serde::Deserialize;
use tower_lsp::lsp_types::{Position, PositionEncodingKind, Range, TextDocumentContentChangeEvent};

/// What the `character` of a position counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }
}

/// Cheap to clone. Every position and offset is clamped to the text.
#[derive(Debug, Clone)]
pub struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        Self { rope: Rope::from_str(text), encoding }
    }

    pub fn len_bytes(&self) -> usize {
        self.rope.len_bytes()
    }

    pub fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let replaced = change.range.map_or(0..self.rope.len_bytes(), |range| self.span(range));
        let start = self.rope.byte_to_char(replaced.start);
        self.rope.remove(start..self.rope.byte_to_char(replaced.end));
        self.rope.insert(start, &change.text);
    }

    /// A position inside a character stands for the start of that character.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize).map(without_ending) else {
            return self.rope.len_bytes();
        };
        let column = position.character as usize;
        let characters = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            Encoding::Utf32 => column.min(line.len_chars()),
        };
        self.rope.line_to_byte(position.line as usize) + line.char_to_byte(characters)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let before = self.rope.slice(self.rope.line_to_char(line)..self.rope.byte_to_char(offset));
        let column = match self.encoding {
            Encoding::Utf8 => before.len_bytes(),
            Encoding::Utf16 => before.len_utf16_cu(),
            Encoding::Utf32 => before.len_chars(),
        };
        Position::new(line as u32, column as u32)
    }

    pub fn span(&self, range: Range) -> ops::Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn range(&self, span: &ops::Range<usize>) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

fn without_ending(line: RopeSlice<'_>) -> RopeSlice<'_> {
    let backwards = line.chars_at(line.len_chars()).reversed();
    let ending = backwards.take_while(|character| matches!(character, '\r' | '\n')).count();
    line.slice(..line.len_chars() - ending)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_counts_its_own_units() {
        for (encoding, column) in Encoding::ALL.into_iter().zip([6, 3, 2]) {
            let text = Text::new("a\r\nθ𝑥b", encoding);
            assert_eq!(text.position(9), Position::new(1, column));
            assert_eq!(text.offset(Position::new(1, column)), 9);
        }
    }

    #[test]
    fn positions_are_clamped() {
        let text = Text::new("a𝑥\r\nb", Encoding::Utf16);
        for (line, column, offset) in [(0, 2, 1), (0, 99, 5), (1, 99, 8), (u32::MAX, 0, 8)] {
            assert_eq!(text.offset(Position::new(line, column)), offset);
        }
        assert_eq!(text.position(99), Position::new(1, 1));
    }

    /// Any other crate in the build could switch on ropey's Unicode line breaks.
    #[test]
    fn only_the_protocols_line_endings_count() {
        let text = Text::new("a\u{b}\u{c}\u{85}\u{2028}\rb\nc\r\nd", Encoding::Utf8);
        assert_eq!(text.position(usize::MAX).line, 3);
    }
}
