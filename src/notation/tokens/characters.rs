//! What is typed without a backslash: runs of letters, signs, scripts and Unicode symbols.

use super::names::{self, Piece};
use super::scanner::{SHORT, Scanner};
use super::vocabulary::{self, Meaning, Side, letter};
use super::{Binder, Bracket, Kind};
use crate::expr::{Relation, Symbol};
use crate::notation::tex::Lexeme;
use crate::notation::{Connective, LinkKind, scripts};

impl Scanner<'_> {
    pub fn letters(&mut self, first: usize) {
        while self.peek().is_some_and(Lexeme::is_letter) {
            self.at += 1;
        }
        let end = self.at;
        if end - first <= 3
            && self.is_set_apart()
            && names::is_faint_word(&self.spelling(first..end))
        {
            return self.push(Kind::Text(format!(" {} ", self.spelling(first..end)).into()), first);
        }
        if end == first + 1 {
            return self.push(letter(self.lexemes[first].text), first);
        }
        let run = self.spelling(first..end);
        if matches!(&*run, "atan" | "arctan") && self.eat_attached("2(") {
            self.at -= 1;
            return self.push(vocabulary::operator("atan2"), first);
        }
        // `Re^{i\theta}` is a point of a circle, and no real part.
        if &*run == "Re" && self.peek().is_some_and(|next| next.text == "^") {
            self.at = first + 1;
            return self.push(letter("R"), first);
        }
        let pieces = (run.len() < SHORT).then(|| names::split(&run, self.argument_follows()));
        let Some(pieces) = pieces.flatten() else {
            return self.word(&run, first);
        };
        self.at = first;
        for (piece, length) in pieces {
            let start = self.at;
            self.at += length;
            let kind = match piece {
                Piece::Letter => letter(self.lexemes[start].text),
                Piece::Greek(command) => letter(command),
                Piece::Named(kind) => kind,
            };
            self.push(kind, start);
        }
    }

    pub fn argument_follows(&self) -> bool {
        let mut ahead = self.lexemes[self.at..self.end].iter().filter(|next| !next.is_space());
        ahead.find(|next| next.text != "}").is_some_and(|next| {
            let is_command = next.is_command()
                && match vocabulary::command(next.text) {
                    Meaning::Token(kind) => {
                        matches!(kind, Kind::Letter(_) | Kind::Fraction | Kind::Root)
                    }
                    Meaning::Size(side) => side != Some(Side::Right),
                    _ => true,
                };
            is_command
                || next
                    .text
                    .starts_with(|first: char| first.is_alphanumeric() || "(^{[_|".contains(first))
        })
    }

    pub fn character(&mut self, first: usize) {
        let Some(typed) = self.lexemes[first].text.chars().next() else { return };
        let character = vocabulary::upright(typed).unwrap_or(typed);
        let compare = |relation| Kind::Link(LinkKind::Compare(relation));
        let kind = match character {
            '0'..='9' => Kind::Digit(character as u8 - b'0'),
            'a'..='z' | 'A'..='Z' => letter(character.encode_utf8(&mut [0; 4])),
            '~' => return self.widen(2),
            '$' => return,
            // Some Markdown tools eat the backslash of the `\,` before a differential.
            ',' if self.at_differential_of_integral() => return self.widen(1),
            '_' => return self.subscript(first),
            '{' if self.eat_attached(",}") || self.eat_attached(".}") => Kind::Point,
            '*' if self.eat_attached("*") => Kind::Caret,
            '.' if self.eat_attached("..") => {
                while self.eat_attached(".") {}
                Kind::Ellipsis
            }
            '<' if self.eat_attached("=>") => Kind::Arrow(Connective::Equivalent),
            '=' | '-' if self.eat_attached(">") => Kind::Arrow(Connective::Implies),
            '<' if self.eat_attached("=") => compare(Relation::LessOrEqual),
            '>' if self.eat_attached("=") => compare(Relation::GreaterOrEqual),
            '!' if self.space.is_blank && self.eat_attached("=") => compare(Relation::NotEqual),
            '=' if self.eat_attached("=") => compare(Relation::Equal),
            ':' if self.eat_attached("=") => Kind::Link(LinkKind::Defines),
            '=' if self.eat_attached(":") => Kind::Link(LinkKind::Defines),
            '&' if self.eat_attached("lt;") => compare(Relation::Less),
            '&' if self.eat_attached("gt;") => compare(Relation::Greater),
            '&' if self.eat_attached("amp;") => Kind::Tab,
            '"' | '″' => {
                self.push(Kind::Prime, first);
                Kind::Prime
            }
            _ => match vocabulary::character(character) {
                Some(kind) => kind,
                None => return self.rare_character(character, first),
            },
        };
        self.push(kind, first);
    }

    fn at_differential_of_integral(&self) -> bool {
        let mut ahead = self.lexemes[self.at..self.end].iter().filter(|next| !next.is_space());
        let member = &self.tokens[self.after_link.min(self.tokens.len())..];
        let is_open = || {
            member.iter().rev().take(SHORT).find_map(|token| match &token.kind {
                Kind::Binder(Binder::Integral) => Some(true),
                kind => kind.is_letter("d").then_some(false),
            })
        };
        ahead.next().is_some_and(|next| next.text == "d") && is_open() == Some(true)
    }

    fn rare_character(&mut self, character: char, first: usize) {
        if scripts::from_raised(character).is_some() {
            let exponent = self.script(first, scripts::from_raised);
            self.spell(&format!("^{{{exponent}}}"), first);
        } else if scripts::from_lowered(character).is_some() {
            let index = self.script(first, scripts::from_lowered);
            self.push(index_of(&index), first);
        } else if let Some(fraction) = vulgar_fraction(character) {
            self.push(Kind::Fraction, first);
            self.spell(fraction, first);
        } else if character.is_alphabetic() {
            self.foreign_word(first);
        } else {
            self.unknown(first);
        }
    }

    /// Takes a run of raised or lowered characters, and gives it in plain ones.
    fn script(&mut self, first: usize, plain: fn(char) -> Option<char>) -> String {
        let run = self.lexemes[first..self.end].iter();
        let run: String = run.map_while(|lexeme| plain(lexeme.text.chars().next()?)).collect();
        self.at = first + run.len();
        run
    }

    /// Adds the tokens of `text`, as if a macro at `first` had them for its body.
    pub fn spell(&mut self, text: &str, first: usize) {
        for character in text.chars() {
            let kind = match character.to_digit(10) {
                Some(digit) => Kind::Digit(digit as u8),
                None => vocabulary::character(character)
                    .unwrap_or_else(|| Kind::Letter(Symbol::new(&character.to_string()))),
            };
            self.push(kind, first);
            if let Some(token) = self.tokens.last_mut() {
                token.is_typed = false;
            }
        }
    }

    /// Whether a subscript here is a bound. If it is that of a bar, the bar is marked as such.
    fn takes_bounds(&mut self) -> bool {
        let mut depth = 0;
        let mut back = self.tokens.iter().rev().take(SHORT).map(|token| {
            depth += i32::from(token.kind == Kind::Close(Bracket::Group));
            depth -= i32::from(token.kind == Kind::Open(Bracket::Group));
            depth
        });
        let last = back.position(|depth| depth <= 0).map_or(0, |length| length + 1);
        let kind = |back: usize| self.tokens.iter().rev().nth(back).map(|token| &token.kind);
        let upper = if kind(last) == Some(&Kind::Caret) { last + 1 } else { 0 };
        let Some(index) = self.tokens.len().checked_sub(upper + 1) else { return false };
        let opens_square = || {
            let squares = |kind: Kind| {
                self.tokens.iter().rev().take(400).filter(move |it| it.kind == kind).count()
            };
            squares(Kind::Open(Bracket::Square)) >= squares(Kind::Close(Bracket::Square))
        };
        let is_bar = match self.tokens[index].kind {
            Kind::Bar | Kind::Open(Bracket::Bar) | Kind::Close(Bracket::Bar) => true,
            Kind::Close(Bracket::Square) => !opens_square(),
            Kind::Binder(_)
            | Kind::EvaluationBar
            | Kind::Close(Bracket::Round | Bracket::Curly) => false,
            _ => return false,
        };
        if is_bar {
            self.tokens[index].kind = Kind::EvaluationBar;
        }
        true
    }

    /// A subscript is the base of a logarithm, a bound, or else part of a name.
    pub fn subscript(&mut self, first: usize) {
        if self.tokens.last().is_some_and(|token| token.kind.is_function()) {
            return self.push(Kind::Underscore, first);
        }
        if self.takes_bounds() {
            self.push(Kind::Underscore, first);
            // One digit is a bound, and the next begins the body.
            if let Some(bound) = self.argument() {
                self.group(first, bound);
            }
            return;
        }
        let Some(mut content) = self.argument() else { return self.unknown(first) };
        let is_font = content.end == self.at
            && self.lexemes[content.start].is_command()
            && self.plain_name(content.clone()).is_empty();
        if is_font {
            content = self.argument().unwrap_or(content);
        }
        if self.tokens.last().is_some_and(|last| last.kind.is_quantifier()) {
            self.math(content);
            return self.push(Kind::Semicolon, first);
        }
        match self.plain_name(content) {
            name if name.is_empty() => self.unknown(first),
            name => self.push(index_of(&name), first),
        }
    }
}

fn index_of(name: &str) -> Kind {
    Kind::Index(if name.len() == 1 { format!("_{name}") } else { format!("_{{{name}}}") }.into())
}

fn vulgar_fraction(character: char) -> Option<&'static str> {
    Some(match character {
        '½' => "12",
        '⅓' => "13",
        '⅔' => "23",
        '¼' => "14",
        '¾' => "34",
        '⅙' => "16",
        '⅛' => "18",
        _ => return None,
    })
}
