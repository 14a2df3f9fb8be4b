//! The pass over the lexemes that makes tokens of them.

use std::mem;
use std::ops::Range;

use super::environment::Environment;
use super::names::{self, Piece};
use super::vocabulary::{self, Meaning, Side, letter};
use super::{Bracket, Kind, Space, Token};
use crate::expr::{Relation, Symbol};
use crate::notation::fault::{MAX_DEPTH, MAX_EXPANSION};
use crate::notation::tex::{Lexeme, Origin};
use crate::notation::{Connective, LinkKind, scripts};

/// Small spaces that add up to this width part two things as `\quad` does.
const GAP_WIDTH: u8 = 6;
/// The most lexemes in an optional argument, a name or a word.
pub(super) const SHORT: usize = 60;

pub(super) struct Scanner<'a> {
    pub lexemes: &'a [Lexeme<'a>],
    /// For each `{`, the index of its `}`.
    closers: Vec<Option<usize>>,
    pub at: usize,
    /// Where the stretch that is being scanned ends.
    end: usize,
    depth: usize,
    pub tokens: Vec<Token>,
    pub space: Space,
    /// Where the decoration of the next token began.
    prefix: Option<usize>,
    pub environments: Vec<Environment>,
    /// How many tokens there were after the latest relation.
    pub after_link: usize,
}

pub fn scan(lexemes: &[Lexeme<'_>]) -> Vec<Token> {
    let mut closers = vec![None; lexemes.len()];
    let mut open = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        match lexeme.text {
            "{" => open.push(index),
            "}" => open.pop().into_iter().for_each(|opener| closers[opener] = Some(index)),
            _ => {}
        }
    }
    let mut scanner = Scanner {
        lexemes,
        closers,
        at: 0,
        end: lexemes.len(),
        depth: 0,
        tokens: Vec::with_capacity(lexemes.len()),
        space: Space::NONE,
        prefix: None,
        environments: Vec::new(),
        after_link: 0,
    };
    scanner.math(0..lexemes.len());
    scanner.tokens
}

impl<'a> Scanner<'a> {
    /// Scans a stretch as math, and comes back to where it was.
    pub fn math(&mut self, stretch: Range<usize>) {
        if self.depth == MAX_DEPTH {
            return self.push(Kind::TooLarge(MAX_DEPTH, "levels of nesting"), self.at - 1);
        }
        let outer =
            (mem::replace(&mut self.at, stretch.start), mem::replace(&mut self.end, stretch.end));
        self.depth += 1;
        while let Some(lexeme) = self.peek() {
            let first = self.at;
            self.at += 1;
            if lexeme.origin == Origin::Overflow {
                self.push(Kind::TooLarge(MAX_EXPANSION, "tokens from macros"), first);
            } else if lexeme.is_command() {
                self.command(first);
            } else if lexeme.is_space() {
                self.space.is_blank = true;
                self.space.breaks_line |= lexeme.text.contains(['\n', '\r']);
            } else if lexeme.is_letter() {
                self.letters(first);
            } else {
                self.character(first);
            }
        }
        self.depth -= 1;
        (self.at, self.end) = outer;
    }

    pub fn peek(&self) -> Option<&'a Lexeme<'a>> {
        self.lexemes[..self.end].get(self.at)
    }

    /// The index of the next lexeme that is not white space.
    pub fn next_visible(&self) -> Option<usize> {
        (self.at..self.end).find(|&index| !self.lexemes[index].is_space())
    }

    /// Takes the next visible lexeme if it is `text`.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.next_visible().filter(|&index| self.lexemes[index].text == text);
        found.inspect(|index| self.at = index + 1).is_some()
    }

    /// Takes the next lexemes if they spell `text`, with nothing between them.
    fn eat_attached(&mut self, text: &str) -> bool {
        let next = self.lexemes[self.at..self.end].iter().take(text.len());
        let found = next.map(|lexeme| lexeme.text).eq(text.split_inclusive(|_| true));
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Takes a group or a single lexeme, and says where its content lies.
    pub fn argument(&mut self) -> Option<Range<usize>> {
        let first = self.next_visible()?;
        let (content, last) = match self.lexemes[first].text {
            "{" => self.closers[first]
                .filter(|&last| last < self.end)
                .map(|last| (first + 1..last, last))?,
            "}" => return None,
            _ => (first..first + 1, first),
        };
        self.at = last + 1;
        Some(content)
    }

    /// Takes a short argument in square brackets, if it passes `test`.
    pub fn skip_option(&mut self, test: impl FnOnce(&str) -> bool) {
        let start = self.at;
        let is_open = self.eat("[");
        let closer = (self.at..self.end)
            .take(SHORT)
            .find(|&index| !is_open || self.lexemes[index].text == "]");
        self.at = match closer {
            Some(closer) if is_open && test(&self.spelling(self.at..closer)) => closer + 1,
            _ => start,
        };
    }

    /// The visible lexemes of a stretch, joined.
    pub fn spelling(&self, stretch: Range<usize>) -> String {
        let visible = self.lexemes[stretch].iter().filter(|lexeme| !lexeme.is_space());
        visible.map(|lexeme| lexeme.text).collect()
    }

    /// Adds a token for the lexemes from `first` up to the present one.
    pub fn push(&mut self, kind: Kind, first: usize) {
        let (first, last) = (&self.lexemes[first], &self.lexemes[self.at - 1]);
        let start = self.prefix.take().unwrap_or(first.start).min(first.start).min(last.start);
        let span = start..last.end.max(first.end);
        let before = mem::take(&mut self.space);
        if before.width >= GAP_WIDTH {
            self.tokens.push(Token {
                kind: Kind::Gap,
                span: start..start,
                is_typed: false,
                before,
            });
        }
        if matches!(kind, Kind::Link(_)) {
            self.after_link = self.tokens.len() + 1;
        }
        self.tokens.push(Token { kind, span, is_typed: first.origin == Origin::Typed, before });
    }

    pub fn unknown(&mut self, first: usize) {
        self.push(Kind::Unknown(self.lexemes[first].text.into()), first);
    }

    /// Makes the lexeme at `first` part of the next token.
    pub fn dress(&mut self, first: usize) {
        self.prefix = self.prefix.or(Some(self.lexemes[first].start));
    }

    /// Scans `content` as a group that reaches from `first` up to the present lexeme.
    pub fn group(&mut self, first: usize, content: Range<usize>) {
        let after = mem::replace(&mut self.at, content.start.max(first + 1));
        self.push(Kind::Open(Bracket::Group), first);
        self.math(content);
        self.at = after;
        self.push(Kind::Close(Bracket::Group), after - 1);
    }

    fn command(&mut self, first: usize) {
        let text = self.lexemes[first].text;
        if text == r"\not" {
            return self.negated(first);
        }
        let is_complete = match vocabulary::command(text) {
            Meaning::Token(kind) => Some(self.symbol(kind, first)),
            Meaning::Space(width) => Some(self.widen(width)),
            Meaning::Ignored(arguments) => self.skip_arguments(arguments),
            Meaning::Dress(arguments) => {
                self.dress(first);
                self.skip_option(|_| true);
                self.skip_arguments(arguments)
            }
            Meaning::Size(side) => Some(self.sized(first, side)),
            Meaning::Text => self.text(first),
            Meaning::Interlude => self.interlude(first),
            Meaning::Upright => self.upright(first),
            Meaning::UprightSwitch => Some(self.upright_switch(first)),
            Meaning::Operator => self.operator(first),
            Meaning::Accent => self.accent(first),
            Meaning::Stack => self.stacked(first),
            Meaning::Brace => self.braced(first),
            Meaning::Begin => self.begin(first),
            Meaning::End => self.finish(first),
        };
        if is_complete.is_none() {
            self.unknown(first);
        }
    }

    fn widen(&mut self, width: u8) {
        self.space.width = self.space.width.saturating_add(width);
    }

    fn skip_arguments(&mut self, count: usize) -> Option<()> {
        if count > 0 {
            self.eat_attached("*");
            self.skip_option(|_| true);
        }
        (0..count).try_for_each(|_| self.argument().map(drop))
    }

    fn symbol(&mut self, kind: Kind, first: usize) {
        match (&kind, self.lexemes[first].text) {
            (Kind::Row, _) => {
                self.eat_attached("*");
                self.skip_option(is_length);
            }
            (Kind::Gap, r"\hspace" | r"\mspace") => drop(self.skip_arguments(1)),
            (Kind::Gap, r"\hskip" | r"\kern" | r"\mkern") => self.skip_length(),
            (Kind::Underscore, _) => return self.subscript(first),
            _ => {}
        }
        self.push(kind, first);
    }

    fn skip_length(&mut self) {
        let mut ends = (self.at + 1..=self.end).take(12);
        if let Some(end) = ends.find(|&end| is_length(&self.spelling(self.at..end))) {
            self.at = end;
        }
    }

    fn negated(&mut self, first: usize) {
        let kind = if self.eat("=") || self.eat(r"\equiv") {
            LinkKind::Compare(Relation::NotEqual)
        } else {
            self.argument();
            LinkKind::Other
        };
        self.push(Kind::Link(kind), first);
    }

    fn sized(&mut self, first: usize, side: Option<Side>) {
        if self.eat(".") {
            return;
        }
        match side {
            Some(side) if self.eat("|") || self.eat(r"\vert") => {
                let bar = if side == Side::Left { Kind::Open } else { Kind::Close };
                self.push(bar(Bracket::Bar), first);
            }
            _ => self.dress(first),
        }
    }

    /// `\overset{reason}{=}` is `=`, unless the reason is a doubt or says that it defines.
    fn stacked(&mut self, first: usize) -> Option<()> {
        let remark =
            self.argument().map(|remark| remark.start..remark.end.min(remark.start + SHORT))?;
        let remark = self.spelling(remark);
        let base = self.argument()?;
        let is_relation = base.len() < SHORT && self.spelling(base.clone()) == "=";
        if is_relation && remark.contains(['?', '!']) {
            self.push(Kind::Link(LinkKind::Other), first);
        } else if is_relation && ["def", "Delta", "triangle"].iter().any(|cue| remark.contains(cue))
        {
            self.push(Kind::Link(LinkKind::Defines), first);
        } else if is_relation {
            self.push(Kind::Link(LinkKind::EQUAL), first);
        } else {
            self.group(first, base);
        }
        Some(())
    }

    fn braced(&mut self, first: usize) -> Option<()> {
        let content = self.argument()?;
        if self.eat("_") || self.eat("^") {
            let script = self.argument()?;
            // As in `_\text{reason}`.
            let is_bare = script.end == self.at && self.lexemes[script.start].is_command();
            if is_bare
                && !matches!(
                    vocabulary::command(self.lexemes[script.start].text),
                    Meaning::Token(_)
                )
            {
                self.argument()?;
            }
        }
        self.group(first, content);
        Some(())
    }

    fn letters(&mut self, first: usize) {
        while self.peek().is_some_and(Lexeme::is_letter) {
            self.at += 1;
        }
        let end = self.at;
        if end == first + 1 {
            return self.push(letter(self.lexemes[first].text), first);
        }
        let run = self.spelling(first..end);
        let pieces = (run.len() < SHORT).then(|| names::split(&run, self.argument_follows()));
        let Some(pieces) = pieces.flatten() else {
            return self.push(Kind::Text(run.into()), first);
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

    fn character(&mut self, first: usize) {
        let Some(typed) = self.lexemes[first].text.chars().next() else { return };
        let character = vocabulary::upright(typed).unwrap_or(typed);
        let compare = |relation| Kind::Link(LinkKind::Compare(relation));
        let kind = match character {
            '0'..='9' => Kind::Digit(character as u8 - b'0'),
            'a'..='z' | 'A'..='Z' => letter(character.encode_utf8(&mut [0; 4])),
            '~' => return self.widen(2),
            '$' => return,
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
            '!' if self.eat_attached("=") => compare(Relation::NotEqual),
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
    fn spell(&mut self, text: &str, first: usize) {
        for character in text.chars() {
            let kind = match character.to_digit(10) {
                Some(digit) => Kind::Digit(digit as u8),
                None => vocabulary::character(character)
                    .unwrap_or_else(|| Kind::Letter(Symbol::new(&character.to_string()))),
            };
            self.push(kind, first);
            self.tokens.last_mut().into_iter().for_each(|token| token.is_typed = false);
        }
    }

    /// A subscript is the base of a logarithm, or else part of a name.
    fn subscript(&mut self, first: usize) {
        if self.tokens.last().is_some_and(|token| token.kind.is_function()) {
            return self.push(Kind::Underscore, first);
        }
        let Some(mut content) = self.argument() else { return self.unknown(first) };
        let is_font = content.end == self.at
            && self.lexemes[content.start].is_command()
            && self.plain_name(content.clone()).is_empty();
        if is_font {
            content = self.argument().unwrap_or(content);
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

/// `4pt`, `-.5em`, `2\jot`: what follows `\\` in brackets, as against `[a + b]`.
fn is_length(text: &str) -> bool {
    let unit = text.trim_start_matches(|next: char| next.is_ascii_digit() || "+-.,".contains(next));
    let is_register = unit.ends_with("skip") || unit.ends_with("amount") || unit == r"\jot";
    is_register
        || (unit.len() < text.len()
            && ["pt", "em", "ex", "mm", "cm", "in", "mu", "px"].contains(&unit))
}
