//! Plain floating point, for guesses that exact algebra then confirms, and for plots.

use std::f64::consts::{E, FRAC_PI_2, PI};

use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational, Symbol};

/// A float near the real value at `point`. Good for guesses and plots, never for a verdict.
pub fn approximate(expr: &Expr, point: &[(Symbol, f64)]) -> Option<f64> {
    let at = |operand: &Expr| approximate(operand, point);
    let value = match expr.node() {
        Node::Number(value) | Node::Decimal { value, .. } => value.to_f64(),
        Node::Constant(Constant::Pi) => PI,
        Node::Constant(Constant::E) => E,
        Node::Constant(Constant::I) | Node::Opaque(..) | Node::PlusMinus(_) => return None,
        Node::Variable(symbol) => point.iter().find(|(name, _)| name == symbol)?.1,
        Node::Sum(terms) => terms.iter().map(at).sum::<Option<f64>>()?,
        Node::Product(factors) => factors.iter().map(at).product::<Option<f64>>()?,
        Node::Negation(operand) => -at(operand)?,
        Node::Quotient(above, below) => at(above)? / at(below)?,
        Node::Power(base, exponent) if exponent.is_number(2) => at(base).map(|it| it * it)?,
        Node::Power(base, exponent) => libm::pow(at(base)?, at(exponent)?),
        Node::Root(radicand, index) => root(at(radicand)?, *index),
        Node::Degrees(operand) => at(operand)?.to_radians(),
        Node::Call(function, argument) => call(*function, at(argument)?),
        Node::Logarithm { base, argument } => libm::log(at(argument)?) / libm::log(at(base)?),
    };
    value.is_finite().then_some(value)
}

/// The fraction with the smallest denominator, up to `largest_denominator`, among the
/// convergents of `value` that lie within `tolerance` of it.
pub fn nearby_fraction(value: f64, largest_denominator: i64, tolerance: f64) -> Option<Rational> {
    let (mut previous, mut current) = ((0.0, 1.0), (1.0, 0.0));
    let mut rest = value;
    loop {
        let whole = rest.floor();
        (previous, current) =
            (current, (whole * current.0 + previous.0, whole * current.1 + previous.1));
        let (numerator, denominator): (f64, f64) = current;
        if !(denominator <= largest_denominator as f64 && numerator.abs() < 1e15) {
            return None;
        }
        if (numerator / denominator - value).abs() <= tolerance {
            return Some(Rational::new(numerator as i64, denominator as i64));
        }
        rest = (rest - whole).recip();
    }
}

/// A fraction, a multiple of π or the square root of a fraction near `value`, tried in that order.
pub fn nearby_number(value: f64, largest_denominator: i64, tolerance: f64) -> Option<Expr> {
    let fraction = |value| nearby_fraction(value, largest_denominator, tolerance);
    let signed = |root: Expr| if value < 0.0 { -root } else { root };
    (fraction(value).map(|number| Expr::rational(&number)))
        .or_else(|| fraction(value / PI).map(|multiple| Expr::pi().scaled(&multiple)))
        .or_else(|| fraction(value * value).map(|square| signed(Expr::rational(&square).sqrt())))
}

fn root(radicand: f64, index: u32) -> f64 {
    match index {
        2 => radicand.sqrt(),
        _ if radicand < 0.0 && index % 2 == 1 => -root(-radicand, index),
        _ => libm::pow(radicand, f64::from(index).recip()),
    }
}

fn call(function: Function, x: f64) -> f64 {
    use Family::{Circular, Hyperbolic};
    use Ratio::{Cos, Cot, Csc, Sec, Sin, Tan};
    match function {
        Function::Trig(Circular, Sin) => libm::sin(x),
        Function::Trig(Circular, Cos) => libm::cos(x),
        Function::Trig(Circular, Tan) => libm::tan(x),
        Function::Trig(Hyperbolic, Sin) => libm::sinh(x),
        Function::Trig(Hyperbolic, Cos) => libm::cosh(x),
        Function::Trig(Hyperbolic, Tan) => libm::tanh(x),
        Function::Trig(family, ratio @ (Cot | Sec | Csc)) => {
            call(Function::Trig(family, ratio.reciprocal()), x).recip()
        }
        Function::Inverse(Circular, Sin) => libm::asin(x),
        Function::Inverse(Circular, Cos) => libm::acos(x),
        Function::Inverse(Circular, Tan) => libm::atan(x),
        Function::Inverse(Circular, Cot) => FRAC_PI_2 - libm::atan(x),
        Function::Inverse(Hyperbolic, Sin) => libm::asinh(x),
        Function::Inverse(Hyperbolic, Cos) => libm::acosh(x),
        Function::Inverse(Hyperbolic, Tan) => libm::atanh(x),
        Function::Inverse(family, ratio @ (Cot | Sec | Csc)) => {
            call(Function::Inverse(family, ratio.reciprocal()), x.recip())
        }
        Function::Exp => libm::exp(x),
        Function::Ln | Function::Log => libm::log(x),
        Function::Abs => x.abs(),
        Function::Sign if x == 0.0 => 0.0,
        Function::Sign => x.signum(),
        Function::Factorial if x >= 0.0 && x.fract() == 0.0 => libm::tgamma(x + 1.0),
        Function::Factorial => f64::NAN,
    }
}
