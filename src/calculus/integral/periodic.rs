//! Integrals over half periods that no antiderivative gives.

use super::elementary::of_waves;
use super::pieces::Integral;
use crate::calculus::build::{abs, at, cos, half, int, ln, ratio_of, sin, square};
use crate::calculus::context::Context;
use crate::calculus::terms::{Atom, Terms};
use crate::calculus::waves::{Wave, waves};
use crate::expr::{Expr, Family, Function, Node, Rational};

/// For constants times logarithms of a + b·cos θ and of products of such, plus plain waves.
pub fn known(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    if !body.any(|node| matches!(node, Node::Call(Function::Ln | Function::Log, _))) {
        return None;
    }
    let collected = context.terms(body)?.collected(|atom| atom.mentions(variable));
    let parts = collected.into_iter().map(|(monomial, coefficient)| {
        let term = Terms::term(monomial, Rational::ONE);
        let value = match term.to_expr().node() {
            Node::Call(Function::Ln, argument) => {
                mean_logarithm(argument, integral, context)? * (high.clone() - low.clone())
            }
            _ => {
                let primitive = of_waves(&term, variable, context)?;
                let primitive = integral.margins(&primitive).is_empty().then_some(primitive)?;
                at(&primitive, variable, high) - at(&primitive, variable, low)
            }
        };
        Some(coefficient.to_expr() * value)
    });
    let value = Expr::sum(parts.collect::<Option<Vec<_>>>()?);
    integral.is_real(context).then_some(value)
}

/// Cauchy's formula: over a whole turn, the mean of e^(a·cos θ)·cos(a·sin θ − nθ) is aⁿ/n!.
pub fn by_cauchy(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    let (x, budget) = (Expr::variable(variable), context.budget);
    let (wave, angle) = body.descendants().find_map(|part| match part.node() {
        Node::Call(Function::COS, angle) if angle.has_trigonometry() => {
            Some((part, context.terms(angle)?))
        }
        _ => None,
    })?;
    let (sine, cosine) = (context.terms(&sin(x.clone()))?, context.terms(&cos(x.clone()))?);
    let is_sine = |atom: &Atom| Terms::atom(atom.clone(), Rational::ONE) == sine;
    let radius = angle.collected(is_sine).remove(sine.as_term()?.0)?;
    let [offset, rate] = (&angle - &radius.times(&sine, budget)?).polynomial(variable)?;
    let factor = context.terms(&(body.clone() / wave.clone()))?;
    // The cosine is even, so the angle may have been written with either sign.
    let (sign, height) = [1, -1].into_iter().find_map(|sign| {
        let growth = radius.scaled(&sign.into()).times(&cosine, budget)?.exp(budget)?;
        factor.over(&growth, budget).filter(|it| !it.mentions(variable)).map(|it| (sign, it))
    })?;
    let (radius, order) = (radius.scaled(&sign.into()).to_expr(), rate.scaled(&(-sign).into()));
    let [start, end] = [low, high].map(|it| context.terms(&(it.clone() / Expr::pi())));
    let applies = offset.is_zero()
        && !radius.mentions(variable)
        && context.is_whole(&order)
        && context.is_whole(&start?)
        && context.is_whole(&end?);
    let order = Some(order.to_expr()).filter(|_| applies)?;
    let mean = match context.sign(&order) {
        Some(-1) => int(0),
        _ if order.is_number(0) => int(1),
        _ if context.is_not_negative(&order) => {
            radius.pow(order.clone()) / Expr::call(Function::Factorial, order)
        }
        _ => return None,
    };
    Some(height.to_expr() * mean * (high.clone() - low.clone()))
}

/// Wallis's integrals of sin^(2m) and sin^(2m + 1), and those of the cosine, for a letter m.
pub fn by_wallis(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    let Node::Power(base, exponent) = body.node() else { return None };
    let x = Expr::variable(variable);
    if ![sin(x.clone()), cos(x)].contains(base)
        || exponent.is_constant()
        || exponent.mentions(variable)
    {
        return None;
    }
    let [start, end] =
        [low, high].map(|it| context.terms(&(it.clone() / half(Expr::pi())))?.as_integer());
    let (start, end, exponent) = (start?, end?, context.terms(exponent)?);
    let halved = |rest: i64| {
        let m = (&exponent - &rest.into()).scaled(&Rational::HALF);
        Some(m.to_expr()).filter(|it| context.is_whole(&m) && context.is_not_negative(it))
    };
    let factorial = |count: Expr| Expr::call(Function::Factorial, count);
    let central = |m: &Expr| {
        factorial(int(2) * m.clone()) / (int(4).pow(m.clone()) * square(factorial(m.clone())))
    };
    match halved(0) {
        Some(m) => Some(central(&m) * (high.clone() - low.clone())),
        None => halved(1)
            .filter(|_| [start, end] == [0, 1])
            .map(|m| int(1) / (central(&m) * (int(2) * m + int(1)))),
    }
}

/// The mean of ln |argument|.
fn mean_logarithm(argument: &Expr, integral: &Integral, context: &Context) -> Option<Expr> {
    let in_sines = argument.replace(&mut |part| match part.node() {
        Node::Call(Function::Trig(Family::Circular, ratio), angle) => {
            Some(ratio_of(*ratio, sin(angle.clone()), cos(angle.clone())))
        }
        _ => None,
    });
    let mut parts = Vec::new();
    for (factor, count) in context.terms(&in_sines)?.factors(context.budget)? {
        let written = factor.to_expr();
        let mean = match written.node() {
            _ if !factor.mentions(&integral.variable) => ln(abs(written)),
            Node::Call(Function::Abs, inner) => mean_logarithm(inner, integral, context)?,
            _ => by_jensen(&factor, integral, context).or_else(|| {
                Some(half(by_jensen(&factor.times(&factor, context.budget)?, integral, context)?))
            })?,
        };
        parts.push(int(count) * mean);
    }
    Some(Expr::sum(parts))
}

/// Jensen's formula: the mean of ln |a + b·cos θ| is ln((|a| + √(a² − b²))/2) if |a| ≥ |b|.
fn by_jensen(terms: &Terms, integral: &Integral, context: &Context) -> Option<Expr> {
    let waves = waves(terms, &integral.variable, context)?;
    let is_plain =
        |wave: &Wave| wave.rate.is_zero() && !wave.amplitude.mentions(&integral.variable);
    let (flat, turning): (Vec<_>, Vec<_>) = waves.iter().partition(|it| it.frequency.is_zero());
    let ([level], [wave], true) = (&flat[..], &turning[..], waves.iter().all(is_plain)) else {
        return None;
    };
    let half_turns = |angle: Expr| context.terms(&(angle / Expr::pi()));
    let [start, end] = [&integral.low, &integral.high].map(|it| half_turns(wave.angle_at(it)));
    let (start, end) = (start?, end?);
    let covers_periods = context.is_whole(&(&end - &start).scaled(&Rational::HALF));
    let (a, b) = (level.amplitude.to_expr(), wave.amplitude.to_expr());
    let gap = square(a.clone()) - square(b);
    let applies = (covers_periods || context.is_whole(&start) && context.is_whole(&end))
        && context.may_divide_by(&wave.frequency)
        && context.is_not_negative(&gap);
    applies.then(|| ln(half(abs(a) + gap.sqrt())))
}
