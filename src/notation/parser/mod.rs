//! Tokens to one expression, by precedence.

mod atom;
mod call;
mod doubt;
mod number;

use std::ops::Range;

use super::fault::{MAX_DEPTH, MAX_EXPRESSION_TOKENS};
use super::tokens::{Bracket, Kind, Token, span_of};
use super::{Part, SyntaxError};
use crate::expr::{Expr, Node};
pub use atom::names_a_function;
use doubt::{Doubt, Doubts};

type Parsed<T = Expr> = Result<T, SyntaxError>;

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    /// Operators that wrap what came before them, as the second in `a/b/c` does.
    wraps: usize,
    /// Directly inside `|...|`, where a bar closes.
    in_bars: bool,
    /// Inside the argument of a trigonometric function.
    in_angle: bool,
    /// The doubts to settle the less likely way.
    flipped: Doubts,
    met: Doubts,
    parts: Option<Vec<Part>>,
}

/// The reading in which `e` and `i` are always the constants, as on a command line.
pub fn parse(tokens: &[Token]) -> Parsed {
    Parser::new(tokens, Doubts::NONE).whole()
}

/// The likeliest reading in a document, and the other ordinary ones.
pub fn parse_every_way(tokens: &[Token]) -> (Parsed, Vec<Expr>) {
    let mut parser = Parser::new(tokens, Doubts::NONE);
    let plain = match parser.whole() {
        Ok(plain) => plain,
        failure => return (failure, Vec::new()),
    };
    let presumed = parser.met.presumed(&plain);
    let read = |flipped| Parser::new(tokens, flipped).whole().ok();
    let likeliest =
        Some(presumed).filter(|&presumed| presumed != Doubts::NONE).and_then(read).unwrap_or(plain);
    let mut others = Vec::new();
    for other in parser.met.combinations(presumed).filter_map(read) {
        if other != likeliest && !others.contains(&other) {
            others.push(other);
        }
    }
    (Ok(likeliest), others)
}

/// The likeliest reading in a document, and every subexpression of it.
pub fn parse_with_parts(tokens: &[Token]) -> Parsed<(Expr, Vec<Part>)> {
    let mut first = Parser::new(tokens, Doubts::NONE);
    let plain = first.whole()?;
    let mut parser =
        Parser { parts: Some(Vec::new()), ..Parser::new(tokens, first.met.presumed(&plain)) };
    Ok((parser.whole()?, parser.parts.unwrap_or_default()))
}

impl<'a> Parser<'a> {
    fn new(tokens: &'a [Token], flipped: Doubts) -> Self {
        Self {
            tokens,
            at: 0,
            depth: 0,
            wraps: 0,
            in_bars: false,
            in_angle: false,
            flipped,
            met: Doubts::NONE,
            parts: None,
        }
    }

    fn whole(&mut self) -> Parsed {
        if self.tokens.len() > MAX_EXPRESSION_TOKENS {
            return Err(SyntaxError::too_large(
                MAX_EXPRESSION_TOKENS,
                "tokens",
                span_of(self.tokens),
            ));
        }
        let expr = self.fraction()?;
        if self.at < self.tokens.len() {
            return Err(self.unexpected("an operator"));
        }
        if self.tokens.len() > MAX_DEPTH && height(&expr) > MAX_DEPTH {
            return Err(self.too_deep());
        }
        Ok(expr)
    }

    /// `a + b \over c`
    fn fraction(&mut self) -> Parsed {
        let start = self.at;
        let above = self.sum()?;
        if !self.eat(&Kind::Over) {
            return Ok(above);
        }
        let quotient = above / self.sum()?;
        Ok(self.record(start, quotient))
    }

    fn sum(&mut self) -> Parsed {
        let start = self.at;
        let first = self.signed(Self::term)?;
        if !self.peek().is_some_and(Kind::is_sign) {
            return Ok(first);
        }
        let mut terms = vec![first];
        while self.peek().is_some_and(Kind::is_sign) {
            terms.push(self.signed(Self::term)?);
        }
        Ok(self.record(start, Expr::sum(terms)))
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Parsed) -> Parsed {
        let start = self.at;
        let Some(sign) = self.peek().filter(|kind| kind.is_sign()) else { return operand(self) };
        self.at += 1;
        let operand = self.nested(|parser| parser.signed(operand))?;
        let signed = match sign {
            Kind::Minus => -operand,
            Kind::PlusMinus => Node::PlusMinus(operand).into(),
            Kind::MinusPlus => -Expr::from(Node::PlusMinus(operand)),
            _ => return Ok(operand),
        };
        Ok(self.record(start, signed))
    }

    /// Products and quotients with their operators written out.
    fn term(&mut self) -> Parsed {
        let start = self.at;
        let first = self.run()?;
        if !matches!(self.peek(), Some(Kind::Times | Kind::Point | Kind::Slash | Kind::Colon)) {
            return Ok(first);
        }
        let mut factors = vec![first];
        let mut divisions = 0;
        while let Some(operator @ (Kind::Times | Kind::Point | Kind::Slash | Kind::Colon)) =
            self.peek()
        {
            if *operator == Kind::Colon && divisions > 0 {
                return Err(SyntaxError::unsupported(
                    "a ratio of three terms is not read",
                    self.here(),
                ));
            }
            self.at += 1;
            if matches!(operator, Kind::Times | Kind::Point) {
                factors.push(self.signed(Self::run)?);
                continue;
            }
            self.wrap(divisions)?;
            divisions += 1;
            let quotient = Expr::product(factors) / self.signed(Self::divisor)?;
            factors = vec![self.record(start, quotient)];
            if self.starts_factor() {
                factors.push(self.run()?);
            }
        }
        Ok(self.record(start, Expr::product(factors)))
    }

    /// What follows a slash: all of `2\pi` in `1/2\pi`, but only the 2 in `1/2\sin x`.
    fn divisor(&mut self) -> Parsed {
        let start = self.at;
        let first = self.power()?;
        if !self.starts_factor() {
            return Ok(first);
        }
        let is_coefficient = first.is_constant()
            && !matches!(self.peek(), Some(Kind::Letter(_) | Kind::Root | Kind::Radical(_)));
        let is_bracketed = matches!(self.tokens[start].kind, Kind::Open(_));
        if self.decide(Doubt::Divisor, is_coefficient || is_bracketed) {
            return Ok(first);
        }
        let product = first * self.run()?;
        Ok(self.record(start, product))
    }

    /// Factors side by side.
    fn run(&mut self) -> Parsed {
        self.factors(|parser, _| parser.starts_factor())
    }

    fn factors(&mut self, goes_on: fn(&mut Self, &[Expr]) -> bool) -> Parsed {
        let start = self.at;
        let first = self.power()?;
        if !goes_on(self, std::slice::from_ref(&first)) {
            return Ok(first);
        }
        let mut factors = vec![first, self.power()?];
        while goes_on(self, &factors) {
            factors.push(self.power()?);
        }
        Ok(self.record(start, Expr::product(factors)))
    }

    fn starts_factor(&self) -> bool {
        match self.peek() {
            Some(Kind::Bar) => !self.in_bars,
            Some(kind) => matches!(
                kind,
                Kind::Digit(_)
                    | Kind::Letter(_)
                    | Kind::Name(_)
                    | Kind::Text(_)
                    | Kind::Function(_)
                    | Kind::Logarithm(_)
                    | Kind::Fraction
                    | Kind::Root
                    | Kind::Radical(_)
                    | Kind::Open(_)
            ),
            None => false,
        }
    }

    fn power(&mut self) -> Parsed {
        let start = self.at;
        let base = self.nested(Self::atom)?;
        let mut value = self.record(start, base);
        for count in 0.. {
            value = match self.peek() {
                Some(Kind::Degree) => self.degrees(value)?,
                Some(Kind::Ring) if self.in_angle && value.is_constant() => self.degrees(value)?,
                Some(Kind::Caret)
                    if self.tokens[start].kind.is_digit() && self.eat_raised_zero() =>
                {
                    Node::Degrees(value).into()
                }
                Some(Kind::Caret) => value.pow(self.nested(Self::exponent)?),
                _ => break,
            };
            self.wrap(count)?;
            value = self.record(start, value);
        }
        Ok(value)
    }

    /// A caret and what it raises. TeX takes one digit of `x^10`, but its author meant both.
    fn exponent(&mut self) -> Parsed {
        self.at += 1;
        let start = self.at;
        let exponent = self.signed(|parser| {
            let is_long = parser.peek().is_some_and(Kind::is_digit)
                && parser.tokens.get(parser.at + 1).is_some_and(|next| {
                    next.is_attached()
                        && (next.kind.is_digit()
                            || (next.kind == Kind::Point
                                && parser.ahead(2).is_some_and(Kind::is_digit)))
                });
            if is_long && parser.decide(Doubt::LongExponent, true) {
                parser.number()
            } else {
                parser.tex_argument()
            }
        })?;
        if self.peek() != Some(&Kind::Caret) {
            return Ok(exponent);
        }
        let tower = exponent.pow(self.nested(Self::exponent)?);
        Ok(self.record(start, tower))
    }

    /// What stands between an opening bracket, already taken, and its partner.
    fn enclosed(&mut self, bracket: Bracket) -> Parsed {
        let opener = self.at - 1;
        let outer = std::mem::replace(&mut self.in_bars, bracket == Bracket::Bar);
        let inside = self.fraction()?;
        self.in_bars = outer;
        self.close(bracket, opener)?;
        Ok(inside)
    }

    fn close(&mut self, bracket: Bracket, opener: usize) -> Parsed<()> {
        if self.eat(&Kind::Close(bracket)) || (bracket == Bracket::Bar && self.eat(&Kind::Bar)) {
            Ok(())
        } else if self.peek().is_none() {
            Err(SyntaxError::malformed(
                "this bracket is never closed",
                self.tokens[opener].span.clone(),
            ))
        } else {
            Err(self.unexpected(match bracket {
                Bracket::Round => "`)`",
                Bracket::Square => "`]`",
                Bracket::Curly => r"`\}`",
                Bracket::Angle => r"`\rangle`",
                Bracket::Bar => "`|`",
                Bracket::Group => "`}`",
            }))
        }
    }

    fn peek(&self) -> Option<&'a Kind> {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> Option<&'a Kind> {
        self.tokens.get(self.at + distance).map(|token| &token.kind)
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == Some(kind);
        self.at += usize::from(found);
        found
    }

    /// The tokens inside the bracket that opens at `opener`, up to a bound that keeps this cheap.
    fn inside(&self, opener: usize) -> &'a [Token] {
        let rest = self.tokens.get(opener + 1..).unwrap_or_default();
        let mut depth = 1;
        let is_inside = |token: &&Token| {
            depth += i32::from(matches!(token.kind, Kind::Open(_)));
            depth -= i32::from(matches!(token.kind, Kind::Close(_)));
            depth > 0
        };
        &rest[..rest.iter().take(200).take_while(is_inside).count()]
    }

    /// Settles a doubt: as `likely` says, unless this reading is the one that takes the other way.
    fn decide(&mut self, doubt: Doubt, likely: bool) -> bool {
        self.met.insert(doubt);
        likely != self.flipped.contains(doubt)
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    /// Counts an operator that deepens the tree without recursion, after `earlier` such in a row.
    fn wrap(&mut self, earlier: usize) -> Parsed<()> {
        self.wraps += usize::from(earlier > 0);
        if self.wraps > MAX_DEPTH { Err(self.too_deep()) } else { Ok(()) }
    }

    fn record(&mut self, start: usize, expr: Expr) -> Expr {
        if let Some(parts) = &mut self.parts {
            let part = Part { span: span_of(&self.tokens[start..self.at]), expr: expr.clone() };
            if parts.last() != Some(&part) {
                parts.push(part);
            }
        }
        expr
    }

    /// The place of the next token, or else of the last.
    fn here(&self) -> Range<usize> {
        self.tokens.get(self.at).or(self.tokens.last()).map_or(0..0, |token| token.span.clone())
    }

    fn too_deep(&self) -> SyntaxError {
        SyntaxError::too_large(MAX_DEPTH, "levels of nesting", span_of(self.tokens))
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        let unsupported =
            |what: &str| SyntaxError::unsupported(format!("{what} is not read"), self.here());
        let message = match self.peek() {
            Some(&Kind::TooLarge(limit, what)) => {
                return SyntaxError::too_large(limit, what, self.here());
            }
            Some(Kind::Unknown(spelling)) => return unsupported(&format!("`{spelling}`")),
            Some(Kind::Open(Bracket::Angle)) => return unsupported("a vector"),
            Some(Kind::Prime) => return unsupported("a derivative"),
            Some(Kind::Ellipsis) => return unsupported("an ellipsis"),
            Some(Kind::Infinity) => return unsupported("infinity"),
            Some(Kind::BeginSystem) => return unsupported("a system of cases"),
            Some(Kind::Close(_)) if self.depth == 0 && self.at > 0 => {
                "this bracket was never opened".to_owned()
            }
            Some(_) => format!("expected {expected} here"),
            None if self.tokens.is_empty() => format!("expected {expected}"),
            None => format!("expected {expected} after this"),
        };
        SyntaxError::malformed(message, self.here())
    }
}

fn height(expr: &Expr) -> usize {
    1 + expr.children().map(height).max().unwrap_or(0)
}
