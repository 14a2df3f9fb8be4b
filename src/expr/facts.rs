//! One row of facts about each function. Every layer asks here.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Family::{Circular, Hyperbolic};
use super::Ratio::{Cos, Cot, Csc, Sec, Sin, Tan};
use super::Relation::{Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use super::{Comparison, Expr, Function, Rational, Relation};

pub struct Facts {
    /// The standard name, without a backslash, and then other spellings. An inverse function is
    /// also spelled with a prefix: see [`Function::named`].
    spellings: &'static [&'static str],
    domain: &'static [Bound],
    range: &'static [Bound],
    pub parity: Option<Parity>,
    /// The least period, as a multiple of π.
    pub period: Option<i64>,
    derivative: Option<fn(Expr) -> Expr>,
    /// Undoes the function, on the principal branch if there are several.
    pub inverse: Option<Function>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
}

/// How a number, or a function `of` it, compares with a limit.
#[derive(Clone, Copy)]
pub struct Bound {
    pub of: Option<Function>,
    pub relation: Relation,
    pub limit: i32,
    /// Whether the limit counts right angles, as only that of a range does.
    is_angle: bool,
}

const fn is(relation: Relation, limit: i32) -> Bound {
    Bound { of: None, relation, limit, is_angle: false }
}

const fn size(relation: Relation, limit: i32) -> Bound {
    Bound { of: Some(Function::Abs), ..is(relation, limit) }
}

const fn angle(relation: Relation, right_angles: i32) -> Bound {
    Bound { is_angle: true, ..is(relation, right_angles) }
}

const fn nonzero(function: Function) -> Bound {
    Bound { of: Some(function), ..is(NotEqual, 0) }
}

const ANY: &[Bound] = &[];
const POSITIVE: &[Bound] = &[is(Greater, 0)];
const NOT_NEGATIVE: &[Bound] = &[is(GreaterOrEqual, 0)];
const NOT_ZERO: &[Bound] = &[is(NotEqual, 0)];
const FROM_ONE: &[Bound] = &[is(GreaterOrEqual, 1)];
const UP_TO_ONE: &[Bound] = &[is(Greater, 0), is(LessOrEqual, 1)];
const WITHIN_ONE: &[Bound] = &[size(LessOrEqual, 1)];
const INSIDE_ONE: &[Bound] = &[size(Less, 1)];
const NOT_INSIDE_ONE: &[Bound] = &[size(GreaterOrEqual, 1)];
const OUTSIDE_ONE: &[Bound] = &[size(Greater, 1)];
const COSINE_NOT_ZERO: &[Bound] = &[nonzero(Function::COS)];
const SINE_NOT_ZERO: &[Bound] = &[nonzero(Function::SIN)];
const RIGHT_HALF: &[Bound] = &[angle(GreaterOrEqual, -1), angle(LessOrEqual, 1)];
const OPEN_RIGHT_HALF: &[Bound] = &[angle(Greater, -1), angle(Less, 1)];
const UPPER_HALF: &[Bound] = &[angle(GreaterOrEqual, 0), angle(LessOrEqual, 2)];
const OPEN_UPPER_HALF: &[Bound] = &[angle(Greater, 0), angle(Less, 2)];

impl Function {
    #[rustfmt::skip]
    pub fn facts(self) -> Facts {
        let (even, odd) = (Some(Parity::Even), Some(Parity::Odd));
        let row = |spellings: &'static [&'static str], domain, range, parity, period, derivative: fn(Expr) -> Expr| Facts {
            spellings, domain, range, parity, period, derivative: Some(derivative), inverse: self.opposite(),
        };
        match self {
            Self::Trig(Circular, Sin) => row(&["sin", "sen"], ANY, WITHIN_ONE, odd, Some(2), |x| circular(Cos, &x)),
            Self::Trig(Circular, Cos) => row(&["cos"], ANY, WITHIN_ONE, even, Some(2), |x| -circular(Sin, &x)),
            Self::Trig(Circular, Tan) => row(&["tan", "tg"], COSINE_NOT_ZERO, ANY, odd, Some(1), |x| square(circular(Sec, &x))),
            Self::Trig(Circular, Cot) => row(&["cot", "ctg", "cotg", "cotan", "ctn"], SINE_NOT_ZERO, ANY, odd, Some(1), |x| -square(circular(Csc, &x))),
            Self::Trig(Circular, Sec) => row(&["sec"], COSINE_NOT_ZERO, NOT_INSIDE_ONE, even, Some(2), |x| circular(Sec, &x) * circular(Tan, &x)),
            Self::Trig(Circular, Csc) => row(&["csc", "cosec", "cossec"], SINE_NOT_ZERO, NOT_INSIDE_ONE, odd, Some(2), |x| -(circular(Csc, &x) * circular(Cot, &x))),

            Self::Trig(Hyperbolic, Sin) => row(&["sinh", "sh", "senh"], ANY, ANY, odd, None, |x| hyperbolic(Cos, &x)),
            Self::Trig(Hyperbolic, Cos) => row(&["cosh", "ch"], ANY, FROM_ONE, even, None, |x| hyperbolic(Sin, &x)),
            Self::Trig(Hyperbolic, Tan) => row(&["tanh", "th", "tgh"], ANY, INSIDE_ONE, odd, None, |x| square(hyperbolic(Sec, &x))),
            Self::Trig(Hyperbolic, Cot) => row(&["coth", "cth", "ctgh", "cotgh", "cotanh", "ctnh"], NOT_ZERO, OUTSIDE_ONE, odd, None, |x| -square(hyperbolic(Csc, &x))),
            Self::Trig(Hyperbolic, Sec) => row(&["sech"], ANY, UP_TO_ONE, even, None, |x| -(hyperbolic(Sec, &x) * hyperbolic(Tan, &x))),
            Self::Trig(Hyperbolic, Csc) => row(&["csch", "cosech", "cossech"], NOT_ZERO, NOT_ZERO, odd, None, |x| -(hyperbolic(Csc, &x) * hyperbolic(Cot, &x))),

            Self::Inverse(Circular, Sin) => row(&["arcsin"], WITHIN_ONE, RIGHT_HALF, odd, None, |x| one() / (one() - square(x)).sqrt()),
            Self::Inverse(Circular, Cos) => row(&["arccos"], WITHIN_ONE, UPPER_HALF, None, None, |x| -(one() / (one() - square(x)).sqrt())),
            Self::Inverse(Circular, Tan) => row(&["arctan"], ANY, OPEN_RIGHT_HALF, odd, None, |x| one() / (one() + square(x))),
            Self::Inverse(Circular, Cot) => row(&["arccot"], ANY, OPEN_UPPER_HALF, None, None, |x| -(one() / (one() + square(x)))),
            Self::Inverse(Circular, Sec) => row(&["arcsec"], NOT_INSIDE_ONE, UPPER_HALF, None, None, |x| one() / (abs(&x) * (square(x) - one()).sqrt())),
            Self::Inverse(Circular, Csc) => row(&["arccsc"], NOT_INSIDE_ONE, RIGHT_HALF, odd, None, |x| -(one() / (abs(&x) * (square(x) - one()).sqrt()))),

            Self::Inverse(Hyperbolic, Sin) => row(&["arsinh"], ANY, ANY, odd, None, |x| one() / (square(x) + one()).sqrt()),
            Self::Inverse(Hyperbolic, Cos) => row(&["arcosh"], FROM_ONE, NOT_NEGATIVE, None, None, |x| one() / (square(x) - one()).sqrt()),
            Self::Inverse(Hyperbolic, Tan) => row(&["artanh"], INSIDE_ONE, ANY, odd, None, |x| one() / (one() - square(x))),
            Self::Inverse(Hyperbolic, Cot) => row(&["arcoth"], OUTSIDE_ONE, NOT_ZERO, odd, None, |x| one() / (one() - square(x))),
            Self::Inverse(Hyperbolic, Sec) => row(&["arsech"], UP_TO_ONE, NOT_NEGATIVE, None, None, |x| -(one() / (x.clone() * (one() - square(x)).sqrt()))),
            Self::Inverse(Hyperbolic, Csc) => row(&["arcsch"], NOT_ZERO, NOT_ZERO, odd, None, |x| -(one() / (abs(&x) * (one() + square(x)).sqrt()))),

            Self::Exp => row(&["exp"], ANY, POSITIVE, None, None, |x| Expr::call(Self::Exp, x)),
            Self::Ln => row(&["ln"], POSITIVE, ANY, None, None, |x| one() / x),
            Self::Log => row(&["log"], POSITIVE, ANY, None, None, |x| one() / x),
            Self::Abs => row(&["abs"], ANY, NOT_NEGATIVE, even, None, |x| x.clone() / abs(&x)),
            Self::Sign => row(&["sgn", "sign"], ANY, WITHIN_ONE, odd, None, |x| Expr::integer(0) / x),
            Self::Factorial => Facts { spellings: &["!"], domain: NOT_NEGATIVE, range: FROM_ONE, parity: None, period: None, derivative: None, inverse: None },
        }
    }

    fn opposite(self) -> Option<Self> {
        match self {
            Self::Trig(family, ratio) => Some(Self::Inverse(family, ratio)),
            Self::Inverse(family, ratio) => Some(Self::Trig(family, ratio)),
            Self::Exp => Some(Self::Ln),
            Self::Ln | Self::Log => Some(Self::Exp),
            Self::Abs | Self::Sign | Self::Factorial => None,
        }
    }

    /// The standard name, without a backslash.
    pub fn name(self) -> &'static str {
        self.facts().spellings[0]
    }

    /// The function with this spelling, which has no backslash: `tg`, `asin`, `argsh`.
    pub fn named(name: &str) -> Option<Self> {
        static SPELLINGS: LazyLock<FxHashMap<&str, Function>> = LazyLock::new(|| {
            let spelled = |it: Function| it.facts().spellings.iter().map(move |name| (*name, it));
            Function::all().flat_map(spelled).collect()
        });
        let listed = |name: &str| SPELLINGS.get(name).copied();
        let prefixed = |prefix: &str| match listed(name.strip_prefix(prefix)?)? {
            Self::Trig(Circular, _) if prefix == "arg" => None,
            Self::Trig(family, ratio) => Some(Self::Inverse(family, ratio)),
            _ => None,
        };
        // `ash` and `ath` are more likely products of letters.
        let prefixes = ["arc", "arg", "ar", "a"].into_iter().filter(|_| name.len() > 3);
        listed(name).or_else(|| prefixes.into_iter().find_map(prefixed))
    }

    /// What must hold for the function to have a value. A factorial also needs a whole number.
    pub fn domain(self, argument: &Expr) -> impl Iterator<Item = Comparison> {
        self.facts().domain.iter().map(|bound| bound.on(argument))
    }

    /// [`Self::domain`], for arguments that are not expressions.
    pub fn domain_bounds(self) -> &'static [Bound] {
        self.facts().domain
    }

    /// What holds of `value` if the function takes it.
    pub fn range(self, value: &Expr) -> impl Iterator<Item = Comparison> {
        self.facts().range.iter().map(|bound| bound.on(value))
    }

    /// f′ at `argument`, without the inner derivative. It has no value where f has no derivative.
    pub fn derivative(self, argument: &Expr) -> Option<Expr> {
        self.facts().derivative.map(|derivative| derivative(argument.clone()))
    }
}

impl Bound {
    fn on(&self, number: &Expr) -> Comparison {
        let subject = self.of.map_or_else(|| number.clone(), |of| Expr::call(of, number.clone()));
        let limit = match self.is_angle {
            true => Expr::pi().scaled(&Rational::new(self.limit.into(), 2)),
            false => Expr::integer(self.limit.into()),
        };
        Comparison { left: subject, relation: self.relation, right: limit }
    }
}

fn circular(ratio: super::Ratio, x: &Expr) -> Expr {
    Expr::call(Function::Trig(Circular, ratio), x.clone())
}

fn hyperbolic(ratio: super::Ratio, x: &Expr) -> Expr {
    Expr::call(Function::Trig(Hyperbolic, ratio), x.clone())
}

fn abs(x: &Expr) -> Expr {
    Expr::call(Function::Abs, x.clone())
}

fn square(x: Expr) -> Expr {
    x.pow(Expr::integer(2))
}

fn one() -> Expr {
    Expr::integer(1)
}
