//! The pass over the lexemes that makes tokens of them.

use std::mem;
use std::ops::Range;

use super::vocabulary::{self, Meaning, Side};
use super::{Bracket, Kind, Space, Token};
use crate::expr::{Function, Relation};
use crate::notation::LinkKind;
use crate::notation::fault::{BASE_EXPANSION, MAX_DEPTH};
use crate::notation::tex::{Lexeme, Origin};

/// Small spaces that add up to this width part two things as `\quad` does.
const GAP_WIDTH: u8 = 8;
/// Over an equals sign, these say that it is to be shown, or holds only in a limit.
const DOUBTS: [&str; 7] = ["?", "!", r"\to", r"\rightarrow", r"\gg", r"\ll", r"\approx"];
/// The most lexemes in an optional argument, a name or a word.
pub(super) const SHORT: usize = 60;

pub(super) struct Scanner<'a> {
    pub lexemes: &'a [Lexeme<'a>],
    /// For each `{`, the index of its `}`.
    closers: Vec<Option<usize>>,
    pub at: usize,
    /// Where the stretch that is being scanned ends.
    pub end: usize,
    depth: usize,
    pub tokens: Vec<Token>,
    pub space: Space,
    /// Where the decoration of the next token began.
    prefix: Option<usize>,
    pub environments: Vec<Environment>,
    /// How many tokens there were after the latest relation.
    pub after_link: usize,
}

pub(super) struct Environment {
    pub layout: Layout,
    /// The index of its first token.
    pub start: usize,
    /// The bars that it draws around itself, as `vmatrix` does.
    pub bars: Option<Bracket>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Rows,
    System,
    Matrix,
}

pub fn scan(lexemes: &[Lexeme<'_>]) -> Vec<Token> {
    let mut closers = vec![None; lexemes.len()];
    let mut open = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        match lexeme.text {
            "{" => open.push(index),
            "}" => {
                if let Some(opener) = open.pop() {
                    closers[opener] = Some(index);
                }
            }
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
                let what = "tokens from macros, and 20 for each of its bytes";
                self.push(Kind::TooLarge(BASE_EXPANSION, what), first);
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
    pub fn eat_attached(&mut self, text: &str) -> bool {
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
        let kind = self.in_context(kind);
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

    /// What a token means after those before it: `arc tg`, and the brackets of `x \in ]0, 1[`.
    fn in_context(&mut self, kind: Kind) -> Kind {
        let Some(last) = self.tokens.last() else { return kind };
        let is_arc = || match &last.kind {
            Kind::Text(word) => word.trim() == "arc",
            other => ["arc", "arg"].map(vocabulary::operator).contains(other),
        };
        let in_set = || {
            self.after_link
                .checked_sub(1)
                .and_then(|link| self.tokens.get(link))
                .is_some_and(|link| link.kind == Kind::Link(LinkKind::In))
        };
        match kind {
            Kind::Function(Function::Trig(family, ratio))
                if matches!(last.kind, Kind::Text(_) | Kind::Name(_)) && is_arc() =>
            {
                (self.prefix, self.space) = (Some(last.span.start), last.before);
                self.tokens.pop();
                Kind::Function(Function::Inverse(family, ratio))
            }
            Kind::Tab if self.in_matrix() => Kind::NextCell,
            Kind::Row if self.in_matrix() => Kind::NextRow,
            Kind::Close(Bracket::Square) if last.kind == Kind::Link(LinkKind::In) => {
                Kind::Open(Bracket::Round)
            }
            Kind::Open(Bracket::Square)
                if in_set() && (last.kind.ends_operand() || last.kind == Kind::Infinity) =>
            {
                Kind::Close(Bracket::Round)
            }
            other => other,
        }
    }

    pub fn unknown(&mut self, first: usize) {
        self.push(Kind::Unknown(self.lexemes[first].text.into()), first);
    }

    /// Makes the lexeme at `first` part of the next token.
    pub fn decorate(&mut self, first: usize) {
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
            Meaning::Token(kind) => return self.symbol(kind, first),
            Meaning::Space(width) => return self.widen(width),
            Meaning::Ignored(arguments) => self.skip_arguments(arguments),
            Meaning::Decoration(arguments) => {
                self.decorate(first);
                self.skip_overlay();
                self.skip_option(|_| true);
                self.skip_arguments(arguments)
            }
            Meaning::Package => self.package_command(first),
            Meaning::Cancel => self.cancelled(first),
            Meaning::Size(side) => return self.sized(first, side),
            Meaning::Text => self.text(first),
            Meaning::Interlude => self.interlude(first),
            Meaning::Upright => self.upright(first),
            Meaning::UprightSwitch => return self.upright_switch(first),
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

    pub fn widen(&mut self, width: u8) {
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
            // Markdown eats one backslash of `\,`, so its authors double it.
            (Kind::Row, _) if [",", ";", "!"].into_iter().any(|space| self.eat_attached(space)) => {
                return self.widen(1);
            }
            (Kind::Row, _) => {
                self.eat_attached("*");
                self.skip_option(|length| width_of(length).is_some());
            }
            (Kind::Gap, r"\hspace" | r"\mspace" | r"\hskip" | r"\kern" | r"\mkern") => {
                let width = self.length().unwrap_or(GAP_WIDTH);
                if width < GAP_WIDTH {
                    return self.widen(width);
                }
            }
            (_, r"\xlongequal" | r"\xrightarrow" | r"\xRightarrow") => drop(self.skip_arguments(1)),
            (_, r"\bullet") if !self.tokens.last().is_some_and(|last| last.kind.ends_operand()) => {
                return;
            }
            (Kind::Underscore, _) => return self.subscript(first),
            (_, r"\atan" | r"\arctan") if self.at_second_arctangent() => {
                self.at += 1;
                return self.push(vocabulary::operator("atan2"), first);
            }
            // Before a bracket or a complex letter it takes the imaginary part.
            (_, r"\im") if self.is_next(&["(", r"\left", "{", "z", "w", "f"]) => {
                return self.push(vocabulary::operator("Im"), first);
            }
            _ => {}
        }
        self.push(kind, first);
    }

    /// Whether the rest of `\atan2(y, x)` comes next.
    fn at_second_arctangent(&self) -> bool {
        let mut ahead = self.lexemes[self.at..self.end].iter().take(SHORT).map(|next| next.text);
        ahead.next() == Some("2")
            && matches!(ahead.next(), Some("(" | r"\left"))
            && ahead.take_while(|next| *next != "=").any(|next| next == ",")
    }

    fn is_next(&self, texts: &[&str]) -> bool {
        self.next_visible().is_some_and(|next| texts.contains(&self.lexemes[next].text))
    }

    /// Takes a length, in braces or not, and gives its width if that can be told.
    fn length(&mut self) -> Option<u8> {
        self.eat_attached("*");
        if self.lexemes[self.next_visible()?].text == "{" {
            return self.argument().and_then(|length| width_of(&self.plain_name(length)));
        }
        let mut ends = (self.at + 1..=self.end).take(12);
        let (end, width) =
            ends.find_map(|end| Some((end, width_of(&self.spelling(self.at..end))?)))?;
        self.at = end;
        Some(width)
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
            Some(side) if self.eat(r"\|") || self.eat(r"\Vert") => {
                let bar = if side == Side::Left { Kind::Open } else { Kind::Close };
                self.push(bar(Bracket::DoubleBar), first);
            }
            _ => self.decorate(first),
        }
    }

    /// Takes the `<2->` that says on which of beamer's slides something shows.
    fn skip_overlay(&mut self) {
        if self.peek().is_some_and(|next| next.text == "<") {
            let closer = (self.at..self.end).take(SHORT).find(|&at| self.lexemes[at].text == ">");
            self.at = closer.map_or(self.at, |closer| closer + 1);
        }
    }

    /// `\overset{reason}{=}` is `=`, unless the reason is a doubt or says that it defines.
    fn stacked(&mut self, first: usize) -> Option<()> {
        let remark =
            self.argument().map(|remark| remark.start..remark.end.min(remark.start + SHORT))?;
        let (script, remark) = (remark.clone(), self.spelling(remark));
        let base = self.argument()?;
        let is_relation = base.len() < SHORT && self.spelling(base.clone()) == "=";
        if self.spelling(base.clone()).trim_start_matches(r"\mathop").trim_matches(['{', '}'])
            == r"\lim"
        {
            self.math(base);
            self.push(Kind::Underscore, first);
            self.group(first, script);
        } else if is_relation && DOUBTS.iter().any(|cue| remark.contains(cue)) {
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

    /// A script on something struck out is what is left of it, and no exponent.
    fn cancelled(&mut self, first: usize) -> Option<()> {
        let content = self.argument()?;
        if self.eat("^") || self.eat("_") {
            return None;
        }
        self.group(first, content);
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
}

/// The width of `4pt`, `-.5em` or `2\jot`, in the units of [`Space`]; `None` if it is no length.
fn width_of(length: &str) -> Option<u8> {
    let unit =
        length.trim_start_matches(|next: char| next.is_ascii_digit() || "+-.,".contains(next));
    let ems = match unit {
        "em" => 1.0,
        "ex" => 0.43,
        "pt" | "px" => 0.1,
        "mu" => 0.056,
        "mm" => 0.28,
        "cm" => 2.8,
        "in" => 7.2,
        _ => {
            return (unit.ends_with("skip") || unit.ends_with("amount") || unit == r"\jot")
                .then_some(GAP_WIDTH);
        }
    };
    let count: f32 = length[..length.len() - unit.len()].replace(',', ".").parse().ok()?;
    // The cast saturates, so a negative space has no width.
    Some((count * ems * 9.0).round() as u8)
}
