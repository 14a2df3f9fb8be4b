//! Functions, and how far an argument without brackets reaches.

use super::{Doubt, Parsed, Parser};
use crate::expr::{Constant, Function, Rational, Symbol};
use crate::notation::tokens::{Bracket, Kind, Token};
use crate::notation::{Form, Syntax, SyntaxError};

const ANGLE_LETTERS: [&str; 4] = [r"\theta", r"\vartheta", r"\phi", r"\varphi"];

impl Parser<'_> {
    pub(super) fn call(&mut self) -> Parsed {
        let (start, name) = (self.at, &self.tokens[self.at]);
        self.at += 1;
        let (mut function, mut base) = match name.kind {
            Kind::Function(function) => (function, None),
            Kind::Logarithm(base) => (Function::Log, Some(self.implied(base.into()))),
            _ => return Err(self.unexpected("a function")),
        };
        if function == Function::Log && self.eat(&Kind::Underscore) {
            base = Some(self.tex_argument()?);
        }
        let order = self.order_of_name()?;
        let mut exponent = self.exponent_of_name()?;
        if exponent.as_ref().and_then(Syntax::as_rational) == Some(-Rational::ONE) {
            let Function::Trig(family, ratio) = function else {
                let message = "the inverse of this function is not read";
                return Err(SyntaxError::unsupported(message, name.span.clone()));
            };
            (function, exponent) = (Function::Inverse(family, ratio), None);
        }
        let outer = std::mem::replace(&mut self.in_angle, matches!(function, Function::Trig(..)));
        let argument = self.argument()?;
        self.in_angle = outer;
        if function == Function::Log && base.is_none() && self.decide(Doubt::CommonLogarithm, false)
        {
            base = Some(self.implied(10));
        }
        let mut factor = None;
        if let Function::Inverse(family, ratio) = function
            && self.may_hide_factor(name)
        {
            function = Function::Trig(family, ratio);
            factor = Some(self.node(self.at, Form::Letter(Symbol::new("a")), []));
        }
        let value = match (base, order) {
            (Some(base), None) => self.node(start, Form::Logarithm, [base, argument]),
            (None, None) => self.node(start, Form::Call(function), [argument]),
            (None, Some(order)) => self.derivative_at(start, function, order, argument),
            _ => return Err(self.unsupported("the derivative of this function")),
        };
        let power = |base, exponent| self.node(start, Form::Power, [base, exponent]);
        let value = exponent.into_iter().fold(value, power);
        Ok(self.joined(start, Form::Product, factor.into_iter().chain([value]).collect()))
    }

    /// The order of the derivative in `\sin'` or `\sin^{(4)}`.
    fn order_of_name(&mut self) -> Parsed<Option<Syntax>> {
        if self.at_order() {
            self.at += 1;
            return self.tex_argument().map(Some);
        }
        let primes = self.primes();
        Ok((primes > 0).then(|| self.implied(primes)))
    }

    fn derivative_at(&self, start: usize, function: Function, order: Syntax, at: Syntax) -> Syntax {
        let derivative = |letter: &Symbol| {
            let argument = self.node(self.at, Form::Letter(letter.clone()), []);
            let call = self.node(self.at, Form::Call(function), [argument]);
            self.node(start, Form::Derivative(letter.clone()), [call, order])
        };
        if let Form::Letter(letter) = &at.unbracketed().form {
            return derivative(letter);
        }
        let letter = Symbol::new("u");
        self.node(start, Form::Bar(letter.clone()), [derivative(&letter), at])
    }

    /// `asin(x)`, in the reading that takes it for `a` times the sine.
    fn may_hide_factor(&mut self, name: &Token) -> bool {
        let is_short = name.span.len() == "asin".len()
            && matches!(name.kind, Kind::Function(Function::Inverse(..)));
        is_short && self.decide(Doubt::FactorA, false)
    }

    /// In `\cos^240^\circ` the exponent is 2, but in `sin^10(x)` it is 10. The physics package
    /// writes it `\sin[2](x)`.
    fn exponent_of_name(&mut self) -> Parsed<Option<Syntax>> {
        if self.peek() == Some(&Kind::Open(Bracket::Square)) {
            let inside = self.inside(self.at);
            let is_power = inside.iter().all(|it| it.kind.is_digit() || it.kind == Kind::Minus)
                && matches!(self.ahead(inside.len() + 2), Some(Kind::Open(_)));
            return is_power.then(|| self.nested(Self::atom)).transpose();
        }
        if !self.eat(&Kind::Caret) {
            return Ok(None);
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
            return self.number().map(Some);
        }
        self.signed(Self::tex_argument).map(Some)
    }

    pub(super) fn argument(&mut self) -> Parsed {
        match self.peek() {
            Some(Kind::Open(bracket)) if *bracket != Bracket::Bar => self.bracketed_argument(),
            None => Err(self.unexpected("an argument")),
            _ => self.bare_argument(),
        }
    }

    fn bracketed_argument(&mut self) -> Parsed {
        let start = self.at;
        let is_invisible = self.peek() == Some(&Kind::Open(Bracket::Group))
            && !matches!(self.ahead(1), Some(Kind::Open(Bracket::Round | Bracket::Square)));
        let is_square = self.peek() == Some(&Kind::Open(Bracket::Square));
        let inside = self.nested(Self::atom)?;
        if matches!(inside.form, Form::List { .. }) {
            return Err(SyntaxError::unsupported("a list is not read here", inside.span));
        }
        if self.peek() == Some(&Kind::Degree) {
            return self.degrees(start, inside);
        }
        // In `\exp[F]_a^b` the bounds belong to the bracket.
        if is_square && self.peek() == Some(&Kind::Underscore) {
            return self.evaluated(start, inside);
        }
        // In `\ln(1 + x)^{1/x}` it is the argument that is raised.
        let is_argument_raised = start > 0
            && self.tokens[start - 1].kind == Kind::Function(Function::Log)
            && self.argument_length(self.at + 1) > 3;
        if self.peek() == Some(&Kind::Caret)
            && !self.at_scripts()
            && self.decide(Doubt::PowerOfCall, is_argument_raised)
        {
            let exponent = self.nested(Self::exponent)?;
            return Ok(self.node(start, Form::Power, [inside, exponent]));
        }
        let is_multiple = if is_invisible {
            inside.as_rational().is_some() || self.is_frequency(&inside)
        } else {
            inside.unbracketed().form == Form::Sum
                && (is_multiplier(&inside) || self.is_frequency(&inside))
        };
        let may_go_on = match self.peek() {
            Some(Kind::Letter(_)) => !self.at_separate_factor(),
            Some(Kind::Fraction | Kind::Open(Bracket::Round | Bracket::Group)) => {
                !self.holds_function()
            }
            _ => false,
        };
        if may_go_on && self.decide(Doubt::WiderArgument, is_multiple && self.in_angle) {
            let rest = self.bare_argument()?;
            return Ok(self.node(start, Form::Product, [inside, rest]));
        }
        if is_invisible && self.at_numeric_divisor() && self.decide(Doubt::SlashInArgument, false) {
            self.at += 1;
            let divisor = self.number()?;
            return Ok(self.node(start, Form::Quotient, [inside, divisor]));
        }
        Ok(inside)
    }

    /// Whether `bracket` holds parameters and a variable comes next, as in `\sin(a + b)x`.
    fn is_frequency(&self, bracket: &Syntax) -> bool {
        let is_variable = |name: &str| matches!(name, "x" | "t" | "u" | "z" | r"\theta");
        let is_parameter = |name: &Symbol| match name.as_str().split('_').next() {
            Some(r"\omega" | r"\Omega" | r"\lambda") => true,
            Some(stem) => stem.len() == 1 && ("a".."s").contains(&stem),
            None => false,
        };
        matches!(self.peek(), Some(Kind::Letter(next)) if is_variable(next.as_str()))
            && self.tokens[self.at].before.width == 0
            && bracket.letters().all(is_parameter)
            && !is_angle(bracket)
    }

    fn bare_argument(&mut self) -> Parsed {
        let start = self.at;
        let argument = match self.points() {
            Some(angle) => angle,
            None => self.signed(|parser| parser.factors(Self::argument_goes_on))?,
        };
        let is_coefficient = argument.as_rational().is_some_and(|value| value.is_integer());
        let is_simple =
            matches!(self.ahead(1), Some(Kind::Digit(_) | Kind::Letter(_) | Kind::Fraction));
        let is_lettered = matches!(self.ahead(1), Some(Kind::Letter(_) | Kind::Root));
        // No author takes the sine of π and then divides it.
        let is_turn = self.in_angle && is_multiple_of_pi(&argument);
        // `\sin 45^\circ/2` halves an angle, but `\sin 90^\circ/1.33` divides a sine.
        let is_measured =
            self.ahead(2) == Some(&Kind::Point) && self.ahead(3).is_some_and(Kind::is_digit);
        let is_divided = !(is_lettered || is_measured) || is_turn;
        let (form, rest): (_, fn(&mut Self) -> Parsed) = match self.peek() {
            Some(Kind::Slash)
                if (self.at_numeric_divisor() || is_lettered)
                    && self.decide(Doubt::SlashInArgument, is_divided) =>
            {
                (Form::Quotient, Self::power)
            }
            Some(Kind::Times | Kind::Cross | Kind::Point)
                if is_simple
                    && (is_coefficient || is_turn || is_multiplier(&argument))
                    && self.decide(Doubt::WiderArgument, self.angle_follows(&argument)) =>
            {
                (Form::Product, Self::bare_argument)
            }
            _ => return Ok(argument),
        };
        self.at += 1;
        let rest = self.nested(rest)?;
        Ok(self.node(start, form, [argument, rest]))
    }

    /// Whether a times sign leads from a count to an angle, as in `\cos 2\cdot 30^\circ`.
    fn angle_follows(&self, count: &Syntax) -> bool {
        let is_number = |kind: &&Kind| {
            kind.is_digit() || matches!(kind, Kind::Fraction | Kind::Open(Bracket::Group))
        };
        let mut rest = (1..12).map_while(|distance| self.ahead(distance));
        let unit = rest.find(|kind| !is_number(kind));
        self.in_angle
            && is_multiplier(count)
            && unit.is_some_and(|unit| *unit == Kind::Degree || unit.is_letter(r"\pi"))
    }

    fn at_numeric_divisor(&self) -> bool {
        self.peek() == Some(&Kind::Slash) && self.ahead(1).is_some_and(Kind::is_digit)
    }

    /// The angle `PQR`, which is no product.
    fn points(&mut self) -> Option<Syntax> {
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
        Some(self.node(self.at - 3, Form::Name(Symbol::new(&format!(r"\angle{{{name}}}"))), []))
    }

    /// Whether the next factor belongs to an argument that has these factors so far.
    fn argument_goes_on(&mut self, factors: &[Syntax]) -> bool {
        if !self.starts_factor() || matches!(self.peek(), Some(Kind::Binder(_) | Kind::Ellipsis)) {
            return false;
        }
        if self.peek().is_some_and(Kind::is_function) {
            // An arc is an angle, so in `\cos 2\tan^{-1}x` it is what the 2 doubles.
            return self.in_angle
                && self.at_arc()
                && factors.iter().all(is_multiplier)
                && self.decide(Doubt::NarrowerArgument, true);
        }
        let Some(last) = factors.last().filter(|_| factors.len() < 8) else { return false };
        let is_coefficient = factors.iter().all(|factor| factor.as_rational().is_some());
        // A constant angle before a bracket scales it, as in `\cos\frac{\pi}{6}(t - 2)`.
        let is_scale =
            factors.iter().all(|factor| is_multiplier(factor) || is_multiple_of_pi(factor))
                && self.inside(self.at).iter().any(|token| matches!(token.kind, Kind::Letter(_)))
                && self.peek() == Some(&Kind::Open(Bracket::Round));
        let is_turn = factors.iter().any(|factor| factor.form == Form::Constant(Constant::Pi));
        let is_multiplier = factors.iter().all(is_multiplier);
        if last.form == Form::Degrees
            || self.at_separate_factor()
            || self.holds_function()
            || (self.peek() == Some(&Kind::Fraction) && self.at_leibniz())
        {
            return false;
        }
        match self.peek() {
            // Nobody multiplies an angle by 1.
            Some(Kind::Open(Bracket::Round))
                if factors.len() == 1 && last.as_rational() == Some(Rational::ONE) =>
            {
                false
            }
            _ if is_coefficient => !self.peek().is_some_and(Kind::is_digit),
            Some(Kind::Letter(name)) if name.as_str() == r"\pi" => true,
            Some(next @ Kind::Letter(_)) => {
                // Only a time or a count multiplies θ, so in `\cos\theta r` the angle has ended.
                let follows_angle =
                    matches!(&last.form, Form::Letter(it) if ANGLE_LETTERS.contains(&it.as_str()));
                let is_apart = next.is_letter("i")
                    || self.tokens[self.at].before.width > 0
                    || (follows_angle && !["t", "n", "k"].iter().any(|it| next.is_letter(it)));
                (is_multiplier && !is_apart)
                    || self.decide(Doubt::NarrowerArgument, is_multiplier || !is_apart)
            }
            Some(
                Kind::Fraction | Kind::Open(Bracket::Round | Bracket::Square | Bracket::Group),
            ) if (is_multiplier || is_scale || is_turn) && self.in_angle => {
                self.decide(Doubt::NarrowerArgument, true)
            }
            Some(Kind::Fraction | Kind::Open(_) | Kind::Root | Kind::Name(_)) => {
                self.decide(Doubt::WiderArgument, false)
            }
            _ => false,
        }
    }

    fn at_arc(&self) -> bool {
        let power = (1..5).map_while(|distance| self.ahead(distance));
        let mut power = power.filter(|kind| **kind != Kind::Open(Bracket::Group));
        matches!(self.peek(), Some(Kind::Function(Function::Inverse(..))))
            || [Kind::Caret, Kind::Minus, Kind::Digit(1)].iter().all(|it| power.next() == Some(it))
    }

    /// `e^x` or `dx`, which never continue an argument.
    fn at_separate_factor(&self) -> bool {
        match (self.peek(), self.ahead(1)) {
            (Some(letter), Some(Kind::Caret)) => letter.is_letter("e"),
            _ => self.at_differential(),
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
fn is_multiplier(syntax: &Syntax) -> bool {
    !syntax.any(|form| match form {
        Form::Letter(name) => {
            !matches!(name.as_str(), "n" | "m" | "k" | "p" | "q" | "r" | "j" | "N" | r"\omega")
        }
        Form::Constant(constant) => *constant != Constant::I,
        Form::Call(_) | Form::Degrees | Form::Name(_) => true,
        _ => false,
    })
}

/// `\pi`, `2k\pi`, `\frac{\pi}{6}`
fn is_multiple_of_pi(syntax: &Syntax) -> bool {
    let is_part = |part: &Syntax| is_multiple_of_pi(part) || is_multiplier(part);
    match syntax.form {
        Form::Constant(Constant::Pi) => true,
        Form::Product | Form::Quotient | Form::Bracketed => {
            is_angle(syntax) && syntax.operands.iter().all(is_part)
        }
        _ => false,
    }
}

fn is_angle(syntax: &Syntax) -> bool {
    syntax.any(|form| matches!(form, Form::Constant(Constant::Pi) | Form::Degrees))
}
