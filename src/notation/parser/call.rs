//! Functions, and how far an argument without brackets reaches.

use super::{Doubt, Parsed, Parser};
use crate::expr::{Constant, Expr, Function, Node, Rational, Symbol};
use crate::notation::SyntaxError;
use crate::notation::tokens::{Bracket, Kind, Token};

impl Parser<'_> {
    pub(super) fn call(&mut self) -> Parsed {
        let name = &self.tokens[self.at];
        self.at += 1;
        let (mut function, mut base) = match name.kind {
            Kind::Function(function) => (function, None),
            Kind::Logarithm(base) => (Function::Log, Some(Expr::integer(base.into()))),
            _ => return Err(self.unexpected("a function")),
        };
        if function == Function::Log && self.eat(&Kind::Underscore) {
            base = Some(self.tex_argument()?);
        }
        let mut exponent = self.eat(&Kind::Caret).then(|| self.exponent_of_name()).transpose()?;
        if exponent.as_ref().and_then(Expr::as_rational) == Some(-Rational::ONE) {
            let Function::Trig(family, ratio) = function else {
                return Err(SyntaxError::unsupported(
                    "the inverse of this function is not read",
                    name.span.clone(),
                ));
            };
            (function, exponent) = (Function::Inverse(family, ratio), None);
        }
        let outer = std::mem::replace(&mut self.in_angle, matches!(function, Function::Trig(..)));
        let argument = self.argument()?;
        self.in_angle = outer;
        if function == Function::Log && base.is_none() && self.decide(Doubt::CommonLogarithm, false)
        {
            base = Some(Expr::integer(10));
        }
        let value = match (base, function) {
            (Some(base), _) => Node::Logarithm { base, argument }.into(),
            (_, Function::Inverse(family, ratio)) if self.may_hide_factor(name) => {
                let direct = Expr::call(Function::Trig(family, ratio), argument);
                let power = exponent.into_iter().fold(direct, Expr::pow);
                return Ok(Expr::variable(&Symbol::new("a")) * power);
            }
            _ => Expr::call(function, argument),
        };
        Ok(exponent.into_iter().fold(value, Expr::pow))
    }

    /// `asin(x)`, in the reading that takes it for `a` times the sine.
    fn may_hide_factor(&mut self, name: &Token) -> bool {
        let is_short = name.span.len() == "asin".len()
            && matches!(name.kind, Kind::Function(Function::Inverse(..)));
        is_short && self.decide(Doubt::FactorA, false)
    }

    /// In `\cos^240^\circ` the exponent is 2, but in `sin^10(x)` it is 10.
    fn exponent_of_name(&mut self) -> Parsed {
        if self.ahead(1) == Some(&Kind::Open(Bracket::Round))
            && self.peek() == Some(&Kind::Open(Bracket::Group))
            && self.inside(self.at).len() == 3
        {
            return Err(SyntaxError::unsupported("a derivative is not read", self.here()));
        }
        let digits = self.tokens[self.at..].iter().enumerate();
        let digits = digits
            .take_while(|(index, token)| {
                token.kind.is_digit() && (*index == 0 || token.is_attached())
            })
            .count();
        let is_long = digits > 1
            && (self.ahead(digits) == Some(&Kind::Open(Bracket::Round))
                || (self.ahead(1) == Some(&Kind::Digit(0))
                    && matches!(self.ahead(digits), Some(Kind::Letter(_)))));
        let is_likely =
            self.ahead(0) == Some(&Kind::Digit(1)) || self.ahead(1) == Some(&Kind::Digit(0));
        if is_long && self.decide(Doubt::LongExponent, is_likely) {
            return self.number();
        }
        self.signed(Self::tex_argument)
    }

    pub(super) fn argument(&mut self) -> Parsed {
        let start = self.at;
        let argument = match self.peek() {
            Some(Kind::Open(bracket)) if *bracket != Bracket::Bar => self.bracketed_argument()?,
            None => return Err(self.unexpected("an argument")),
            _ => self.bare_argument()?,
        };
        Ok(self.record(start, argument))
    }

    fn bracketed_argument(&mut self) -> Parsed {
        let is_invisible = self.peek() == Some(&Kind::Open(Bracket::Group))
            && !matches!(self.ahead(1), Some(Kind::Open(Bracket::Round | Bracket::Square)));
        let inside = self.nested(Self::atom)?;
        if self.peek() == Some(&Kind::Degree) {
            return self.degrees(inside);
        }
        if self.peek() == Some(&Kind::Caret) && self.decide(Doubt::PowerOfCall, false) {
            return Ok(inside.pow(self.nested(Self::exponent)?));
        }
        let is_multiple = if is_invisible {
            inside.as_rational().is_some()
        } else {
            is_multiplier(&inside) && inside.terms().len() > 1
        };
        let may_go_on = match self.peek() {
            Some(Kind::Letter(_)) => !self.at_separate_factor(),
            Some(Kind::Fraction | Kind::Open(Bracket::Round | Bracket::Group)) => {
                !self.holds_function()
            }
            _ => false,
        };
        if may_go_on && self.decide(Doubt::WiderArgument, is_multiple && self.in_angle) {
            return Ok(inside * self.bare_argument()?);
        }
        if is_invisible && self.at_numeric_divisor() && self.decide(Doubt::SlashInArgument, false) {
            self.at += 1;
            return Ok(inside / self.number()?);
        }
        Ok(inside)
    }

    fn bare_argument(&mut self) -> Parsed {
        let start = self.at;
        let mut argument = match self.points() {
            Some(angle) => angle,
            None => self.signed(|parser| parser.factors(Self::argument_goes_on))?,
        };
        argument = self.record(start, argument);
        let is_coefficient = argument.as_rational().is_some_and(|value| value.is_integer());
        let is_simple =
            matches!(self.ahead(1), Some(Kind::Digit(_) | Kind::Letter(_) | Kind::Fraction));
        match self.peek() {
            Some(Kind::Slash)
                if self.at_numeric_divisor() && self.decide(Doubt::SlashInArgument, true) =>
            {
                self.at += 1;
                Ok(argument / self.power()?)
            }
            Some(Kind::Slash)
                if matches!(self.ahead(1), Some(Kind::Letter(_) | Kind::Root))
                    && self.decide(Doubt::SlashInArgument, false) =>
            {
                self.at += 1;
                Ok(argument / self.power()?)
            }
            Some(Kind::Times | Kind::Point)
                if is_simple
                    && (is_coefficient || is_multiplier(&argument))
                    && self.decide(Doubt::WiderArgument, false) =>
            {
                self.at += 1;
                Ok(argument * self.nested(Self::bare_argument)?)
            }
            _ => Ok(argument),
        }
    }

    fn at_numeric_divisor(&self) -> bool {
        self.peek() == Some(&Kind::Slash) && self.ahead(1).is_some_and(Kind::is_digit)
    }

    /// The angle `PQR`, which is no product.
    fn points(&mut self) -> Option<Expr> {
        let capitals =
            self.tokens.get(self.at..self.at + 3)?.iter().map(|token| match &token.kind {
                Kind::Letter(name)
                    if name.as_str().bytes().all(|byte| byte.is_ascii_uppercase()) =>
                {
                    Some(name.as_str())
                }
                _ => None,
            });
        let name = capitals.collect::<Option<String>>()?;
        self.at += 3;
        Some(Expr::named(&Symbol::new(&format!(r"\angle{{{name}}}")), Vec::new()))
    }

    /// Whether the next factor belongs to an argument that has these factors so far.
    fn argument_goes_on(&mut self, factors: &[Expr]) -> bool {
        if !self.starts_factor() || self.peek().is_some_and(Kind::is_function) {
            return false;
        }
        let Some(last) = factors.last().filter(|_| factors.len() < 8) else { return false };
        let is_coefficient = factors.iter().all(|factor| factor.as_rational().is_some());
        let is_multiplier = factors.iter().all(is_multiplier);
        if matches!(last.node(), Node::Degrees(_))
            || self.at_separate_factor()
            || self.holds_function()
        {
            return false;
        }
        match self.peek() {
            _ if is_coefficient => !self.peek().is_some_and(Kind::is_digit),
            Some(Kind::Letter(name)) if name.as_str() == r"\pi" => true,
            Some(next @ Kind::Letter(_)) => {
                let is_apart = next.is_letter("i") || self.tokens[self.at].before.width > 0;
                (is_multiplier && !is_apart)
                    || self.decide(Doubt::NarrowerArgument, is_multiplier || !is_apart)
            }
            Some(
                Kind::Fraction | Kind::Open(Bracket::Round | Bracket::Square | Bracket::Group),
            ) if is_multiplier && self.in_angle => self.decide(Doubt::NarrowerArgument, true),
            Some(Kind::Fraction | Kind::Open(_) | Kind::Root | Kind::Name(_)) => {
                self.decide(Doubt::WiderArgument, false)
            }
            _ => false,
        }
    }

    /// `e^x` or `dx`, which never continue an argument.
    fn at_separate_factor(&self) -> bool {
        match (self.peek(), self.ahead(1)) {
            (Some(letter), Some(Kind::Caret)) => letter.is_letter("e"),
            (Some(letter), Some(Kind::Letter(_))) => letter.is_letter("d"),
            _ => false,
        }
    }

    /// Whether the bracket, root or fraction that comes next has a function in it.
    fn holds_function(&self) -> bool {
        let has_function = |tokens: &[Token]| tokens.iter().any(|token| token.kind.is_function());
        let is_open = |distance| matches!(self.ahead(distance), Some(Kind::Open(_)));
        match self.peek() {
            Some(Kind::Open(_)) => has_function(self.inside(self.at)),
            Some(Kind::Bar) => self.ahead(1).is_some_and(Kind::is_function),
            Some(Kind::Root) => is_open(1) && has_function(self.inside(self.at + 1)),
            Some(Kind::Fraction) => {
                let above = if is_open(1) { self.inside(self.at + 1) } else { &[] };
                let below = if is_open(1) { above.len() + 3 } else { 2 };
                has_function(above)
                    || (is_open(below) && has_function(self.inside(self.at + below)))
            }
            _ => false,
        }
    }
}

/// Whether this looks like what an angle is multiplied by: `2`, `n + 1`, `2k - 1`, `\omega`.
fn is_multiplier(expr: &Expr) -> bool {
    !expr.any(|node| match node {
        Node::Variable(name) => {
            !matches!(name.as_str(), "n" | "m" | "k" | "p" | "q" | "r" | "j" | "N" | r"\omega")
        }
        Node::Constant(constant) => *constant != Constant::I,
        Node::Call(..) | Node::Degrees(_) | Node::Opaque(..) => true,
        _ => false,
    })
}
