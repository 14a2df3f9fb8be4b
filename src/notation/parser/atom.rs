//! The operands that bind tightest: letters, brackets, fractions and roots.

use super::{Doubt, Parsed, Parser};
use crate::expr::{Constant, Expr, Function, Node, Symbol};
use crate::notation::SyntaxError;
use crate::notation::tokens::{Bracket, Kind, Token, span_of};

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> Parsed {
        let Some(kind) = self.peek() else { return Err(self.unexpected("an expression")) };
        match kind {
            Kind::Digit(_) => self.numeral(),
            Kind::Point if self.at_decimal_mark() => self.number(),
            Kind::Function(_) | Kind::Logarithm(_) => self.call(),
            Kind::Letter(letter) => self.letter(letter),
            Kind::Name(name) => {
                self.at += 1;
                self.unknown(name.as_str())
            }
            Kind::Text(words) => {
                self.at += 1;
                self.unknown(&format!(r"\text{{{}}}", words.trim()))
            }
            Kind::Fraction => {
                self.at += 1;
                Ok(self.tex_argument()? / self.tex_argument()?)
            }
            Kind::Root => self.root(),
            &Kind::Radical(index) => {
                self.at += 1;
                Ok(Node::Root(self.nested(Self::atom)?, index.into()).into())
            }
            Kind::Bar | Kind::Open(Bracket::Bar) => {
                self.at += 1;
                Ok(Expr::call(Function::Abs, self.enclosed(Bracket::Bar)?))
            }
            Kind::Open(Bracket::Square) if self.at_modulus() => {
                Err(SyntaxError::unsupported("a congruence is not read", self.here()))
            }
            &Kind::Open(bracket) if bracket != Bracket::Angle => {
                self.at += 1;
                self.enclosed(bracket)
            }
            _ => Err(self.unexpected("an expression")),
        }
    }

    /// Whether all that is left is the French `[2\pi]`, which says "modulo 2π".
    fn at_modulus(&self) -> bool {
        let follows_operand = self.at > 0 && self.tokens[self.at - 1].kind.ends_operand();
        let ([_, pi, _] | [_, Token { kind: Kind::Digit(_), .. }, pi, _]) = &self.tokens[self.at..]
        else {
            return false;
        };
        follows_operand && pi.kind.is_letter(r"\pi")
    }

    /// A group, or a single token: `\frac12` has two of them.
    pub(super) fn tex_argument(&mut self) -> Parsed {
        let start = self.at;
        let argument = match self.peek() {
            Some(&Kind::Digit(digit)) => {
                self.at += 1;
                Expr::integer(digit.into())
            }
            Some(Kind::Letter(letter)) => {
                self.at += 1;
                self.constant_or_variable(letter)
            }
            _ => self.nested(Self::atom)?,
        };
        Ok(self.record(start, argument))
    }

    fn root(&mut self) -> Parsed {
        self.at += 1;
        if !self.eat(&Kind::Open(Bracket::Square)) {
            return Ok(self.tex_argument()?.sqrt());
        }
        let index = self.enclosed(Bracket::Square)?;
        let radicand = self.tex_argument()?;
        let whole = index.as_rational().and_then(|index| u32::try_from(index.to_i64()?).ok());
        Ok(match whole {
            Some(index @ 2..) => Node::Root(radicand, index).into(),
            _ => radicand.pow(Expr::integer(1) / index),
        })
    }

    fn letter(&mut self, letter: &Symbol) -> Parsed {
        let start = self.at;
        self.at += 1;
        let name = match (letter.as_str(), self.peek()) {
            (name, Some(Kind::Index(index))) => {
                self.at += 1;
                Symbol::new(&format!("{name}{index}"))
            }
            (name, Some(Kind::Caret)) if matches!(self.ahead(2), Some(Kind::Index(_))) => {
                return self.power_before_index(name);
            }
            (name, Some(Kind::Digit(digit))) if self.at_bare_index(name) => {
                self.at += 1;
                Symbol::new(&format!("{name}_{digit}"))
            }
            ("d", Some(next)) if self.is_differential(next) => {
                return Err(SyntaxError::unsupported(
                    "a differential is not read",
                    span_of(&self.tokens[start..=self.at]),
                ));
            }
            (r"\Delta", Some(Kind::Letter(next))) => {
                self.at += 1;
                return Ok(Expr::variable(&self.indexed(format!(r"\Delta {}", next.as_str()))));
            }
            _ => letter.clone(),
        };
        if self.peek() == Some(&Kind::Prime) {
            return self.unknown(name.as_str());
        }
        if self.is_applied(&name) {
            return Ok(Expr::named(&name, self.arguments()?));
        }
        Ok(self.constant_or_variable(&name))
    }

    /// Whether the digit that comes next is a subscript without its underscore, as in `x1 + x2`.
    fn at_bare_index(&mut self, letter: &str) -> bool {
        let is_lone = !matches!(
            self.ahead(1),
            Some(Kind::Digit(_) | Kind::Point | Kind::Letter(_) | Kind::Degree)
        );
        is_lone
            && self.tokens[self.at].is_attached()
            && !matches!(letter, r"\pi" | "e" | "i")
            && self.decide(Doubt::BareIndex, true)
    }

    fn is_differential(&self, next: &Kind) -> bool {
        match next {
            Kind::Letter(_) | Kind::Name(_) => true,
            Kind::Open(Bracket::Round) => {
                self.inside(self.at).iter().any(|token| token.kind.is_function())
            }
            _ => false,
        }
    }

    /// `x^2_1`
    fn power_before_index(&mut self, letter: &str) -> Parsed {
        self.at += 1;
        let exponent = self.tex_argument()?;
        Ok(Expr::variable(&self.indexed(letter.to_owned())).pow(exponent))
    }

    /// `name` with the subscript that comes next, if any.
    fn indexed(&mut self, mut name: String) -> Symbol {
        if let Some(Kind::Index(index)) = self.peek() {
            self.at += 1;
            name.push_str(index);
        }
        Symbol::new(&name)
    }

    fn constant_or_variable(&mut self, name: &Symbol) -> Expr {
        let is_raised = self.peek() == Some(&Kind::Caret);
        let constant = match name.as_str() {
            r"\pi" => Constant::Pi,
            "e" if (is_raised && !matches!(self.ahead(1), Some(Kind::Digit(_))))
                || self.decide(Doubt::LetterE, true) =>
            {
                Constant::E
            }
            "i" if self.decide(Doubt::LetterI, true) => Constant::I,
            "j" if self.decide(Doubt::LetterJ, false) => Constant::I,
            _ => return Expr::variable(name),
        };
        Node::Constant(constant).into()
    }

    /// Whether the letter just taken names a function, of the bracket that comes next.
    fn is_applied(&mut self, name: &Symbol) -> bool {
        if self.peek() != Some(&Kind::Open(Bracket::Round))
            || matches!(name.as_str(), r"\pi" | "e" | "i")
        {
            return false;
        }
        let inside = self.inside(self.at);
        let is_list =
            inside.iter().any(|token| matches!(token.kind, Kind::Comma | Kind::Semicolon));
        let is_lone = matches!(inside, [_] | [_, Token { kind: Kind::Index(_), .. }])
            && !(self.in_angle && inside[0].kind.is_digit());
        let is_likely = is_lone || names_a_function(name);
        is_list || ((is_likely || !self.in_angle) && self.decide(Doubt::LetterCall, is_likely))
    }

    /// A symbol of unknown meaning, with its subscript, primes and arguments.
    fn unknown(&mut self, name: &str) -> Parsed {
        let mut name = self.indexed(name.to_owned()).as_str().to_owned();
        while self.eat(&Kind::Prime) {
            name.push('\'');
        }
        let name = self.indexed(name);
        let is_applied = self.peek() == Some(&Kind::Open(Bracket::Round));
        if name.as_str() == r"\operatorname{cis}" {
            let angle = self.argument()?;
            let sine =
                Expr::from(Node::Constant(Constant::I)) * Expr::call(Function::SIN, angle.clone());
            return Ok(Expr::call(Function::COS, angle) + sine);
        }
        if !is_applied && name.as_str().starts_with(r"\operatorname") {
            return Ok(Expr::named(&name, vec![self.argument()?]));
        }
        let arguments = if is_applied { self.arguments()? } else { Vec::new() };
        Ok(Expr::named(&name, arguments))
    }

    fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        let opener = self.at;
        self.at += 1;
        let outer = std::mem::replace(&mut self.in_bars, false);
        let mut arguments = vec![self.fraction()?];
        while self.eat(&Kind::Comma) || self.eat(&Kind::Semicolon) {
            arguments.push(self.fraction()?);
        }
        self.in_bars = outer;
        self.close(Bracket::Round, opener)?;
        Ok(arguments)
    }
}

/// Whether a letter before a bracket is more likely a function than a factor.
pub fn names_a_function(name: &Symbol) -> bool {
    let letter = name.as_str().split('_').next().unwrap_or_default();
    matches!(letter, "f" | "g" | "F" | "G" | "o" | "O" | r"\Gamma")
        || (letter.len() < name.as_str().len() && matches!(letter, "T" | "U" | "P" | "J"))
}
