//! Text to commands and characters, and the reading of a command's arguments.

use std::ops::Range;

/// A command with its backslash, one character, or a run of white space and comments.
#[derive(Debug, Clone, Copy)]
pub struct Lexeme<'a> {
    pub text: &'a str,
    /// Where it was typed; for the body of a macro, where that was called.
    pub start: usize,
    pub end: usize,
    pub origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Typed,
    /// From the body of a macro, this many calls deep.
    Macro(u8),
    /// Means what it did before any macro was defined.
    Primitive,
    /// Stands for a call that grew past the limits.
    Overflow,
}

/// Lexemes in order, to which more can be put back.
pub struct Lexer<'a> {
    source: &'a str,
    position: usize,
    /// The next lexeme is the last.
    pending: Vec<Lexeme<'a>>,
    /// The end of the last lexeme that was taken.
    pub end: usize,
}

impl Lexeme<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_space(&self) -> bool {
        self.text.starts_with(is_blank) || self.text.starts_with('%')
    }

    pub fn is_command(&self) -> bool {
        self.text.starts_with('\\')
    }

    pub fn is_letter(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic())
    }
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, position: 0, pending: Vec::new(), end: 0 }
    }

    pub fn put_back(&mut self, lexemes: impl DoubleEndedIterator<Item = Lexeme<'a>>) {
        self.pending.extend(lexemes.rev());
    }

    pub fn discard_pending(&mut self) {
        self.pending.clear();
    }

    /// Goes on from this offset of the source.
    pub fn jump(&mut self, position: usize) {
        self.pending.clear();
        self.position = position;
    }

    pub fn next_visible(&mut self) -> Option<Lexeme<'a>> {
        self.find(|lexeme| !lexeme.is_space())
    }

    /// Takes the next visible lexeme if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        let end = self.end;
        let Some(next) = self.next_visible() else { return false };
        if next.text != text {
            self.pending.push(next);
            self.end = end;
        }
        next.text == text
    }

    /// What is inside a group, or else a single lexeme.
    pub fn argument(&mut self) -> Option<Vec<Lexeme<'a>>> {
        match self.next_visible()? {
            first if first.text == "{" => self.until("}"),
            first if first.text == "}" => None,
            first => Some(vec![first]),
        }
    }

    /// What is inside square brackets, if they come next.
    pub fn optional_argument(&mut self) -> Option<Vec<Lexeme<'a>>> {
        if self.eat("[") { self.until("]") } else { None }
    }

    /// Everything before the next `closer` that is outside any group, which is taken too.
    pub fn until(&mut self, closer: &str) -> Option<Vec<Lexeme<'a>>> {
        let mut inside = Vec::new();
        let mut depth = 0_usize;
        loop {
            let next = self.next()?;
            match next.text {
                text if depth == 0 && text == closer => return Some(inside),
                "{" => depth += 1,
                "}" => depth = depth.checked_sub(1)?,
                _ => {}
            }
            inside.push(next);
        }
    }

    fn scan(&mut self) -> Option<Lexeme<'a>> {
        let rest = self.source.get(self.position..)?;
        let length = match rest.chars().next()? {
            '\\' => 1 + name_length(&rest[1..]),
            '%' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            first if is_blank(first) => rest.find(|next| !is_blank(next)).unwrap_or(rest.len()),
            first => first.len_utf8(),
        };
        let start = self.position;
        self.position += length;
        Some(Lexeme { text: &rest[..length], start, end: self.position, origin: Origin::Typed })
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Lexeme<'a>;

    fn next(&mut self) -> Option<Lexeme<'a>> {
        let next = self.pending.pop().or_else(|| self.scan())?;
        self.end = next.end;
        Some(next)
    }
}

/// The length of the name with which `text` starts: its letters, or else one character.
pub fn name_length(text: &str) -> usize {
    match text.bytes().take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'@').count() {
        0 => text.chars().next().map_or(0, char::len_utf8),
        letters => letters,
    }
}

/// White space, and the invisible characters that come with text pasted from the web.
fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2063}' | '\u{FEFF}')
}
