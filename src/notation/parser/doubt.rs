//! The kinds of notation that ordinary authors mean in two ways.

use crate::expr::{Constant, Family, Function};
use crate::notation::{Form, Syntax};

#[derive(Debug, Clone, Copy)]
pub enum Doubt {
    /// Whether the 2 of `\sin x/2` is in the argument.
    SlashInArgument,
    /// Whether the `y` of `\sin(x)y`, or the bracket of `\sin a(x + y)`, is in the argument.
    WiderArgument,
    /// Whether the `y` of `\sin x y` is in the argument.
    NarrowerArgument,
    /// Whether the `c` of `a/bc` divides.
    Divisor,
    /// `2\frac12`
    MixedNumber,
    /// Whether `\sin(x)^2` squares the sine or the angle.
    PowerOfCall,
    /// Whether `a(x + y)` is a product or a function's value.
    LetterCall,
    /// `x^10`
    LongExponent,
    /// Whether `30^0` is in degrees.
    RaisedZero,
    /// Whether `x1` is `x_1`.
    BareIndex,
    /// Whether `1,000` is a thousand.
    Thousands,
    /// Whether `e` is Euler's number.
    LetterE,
    /// Whether `i` is the imaginary unit.
    LetterI,
    /// Whether `j` is the imaginary unit.
    LetterJ,
    /// Whether `\log` has the base 10.
    CommonLogarithm,
    /// Whether `asin(x)` is `a` times the sine.
    FactorA,
    /// Whether the `g` of `\frac{d}{dx}(f)g` is differentiated.
    OperatorReach,
    /// Which letter a prime or an evaluation bar speaks of.
    SecondVariable,
    ThirdVariable,
    /// Whether `(0,5)` is a point or a half.
    ListComma,
    /// Whether sinc x is sin(πx)/(πx).
    NormalisedSinc,
    /// Whether `dx^2` is the square of dx.
    SquaredDifferential,
    /// Whether `\int u + v`, with no differential, takes in the `v`.
    IntegralReach,
    /// Whether the `D` of `D\sin x` differentiates.
    OperatorD,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Doubts(u32);

impl Doubts {
    pub const NONE: Self = Self(0);

    pub fn insert(&mut self, doubt: Doubt) {
        self.0 |= 1 << doubt as u32;
    }

    pub fn contains(self, doubt: Doubt) -> bool {
        self.0 & (1 << doubt as u32) != 0
    }

    /// Whether any of these is about more than what a letter or `\log` stands for.
    pub fn are_of_grouping(self) -> bool {
        let of_symbols = [Doubt::LetterE, Doubt::LetterI, Doubt::LetterJ, Doubt::CommonLogarithm];
        of_symbols.into_iter().fold(self.0, |rest, doubt| rest & !(1 << doubt as u32)) != 0
    }

    /// Those of these that `syntax` itself shows to go the less likely way: the angle of incidence
    /// in `\sin i`, and the engineer's imaginary unit in `e^{j\theta}` and `j\sin\theta`.
    pub fn presumed(self, syntax: &Syntax) -> Self {
        let mut presumed = Self::NONE;
        if self.contains(Doubt::LetterI) && syntax.descendants().any(has_angle_i) {
            presumed.insert(Doubt::LetterI);
        }
        if self.contains(Doubt::LetterJ) && syntax.descendants().any(has_imaginary_j) {
            presumed.insert(Doubt::LetterJ);
        }
        presumed
    }

    /// What differs from `presumed` in one of these, then in two: nobody is unusual in three ways.
    pub fn combinations(self, presumed: Self) -> impl Iterator<Item = Self> {
        let singles =
            move || (0..u32::BITS).map(|bit| 1 << bit).filter(move |bit| self.0 & bit != 0);
        let pairs = singles().flat_map(move |high| {
            singles().take_while(move |&low| low < high).map(move |low| high | low)
        });
        singles().chain(pairs.take(6)).map(move |bits| Self(bits ^ presumed.0))
    }
}

fn has_angle_i(syntax: &Syntax) -> bool {
    let (Form::Call(Function::Trig(Family::Circular, _)), [angle]) =
        (&syntax.form, &syntax.operands[..])
    else {
        return false;
    };
    let angle = angle.unbracketed();
    let terms = if angle.form == Form::Sum { &angle.operands } else { std::slice::from_ref(angle) };
    terms.iter().any(|term| term.is_constant() && term.any(|it| *it == Form::Constant(Constant::I)))
}

fn has_imaginary_j(syntax: &Syntax) -> bool {
    let is_j = |form: &Form| matches!(form, Form::Letter(name) if name.as_str() == "j");
    match (&syntax.form, &syntax.operands[..]) {
        (Form::Power, [base, exponent]) => {
            base.form == Form::Constant(Constant::E) && exponent.any(is_j)
        }
        (Form::Call(Function::Exp), [exponent]) => exponent.any(is_j),
        (Form::Product | Form::Dot, factors) => factors
            .windows(2)
            .any(|pair| is_j(&pair[0].form) && pair[1].form == Form::Call(Function::SIN)),
        _ => false,
    }
}
