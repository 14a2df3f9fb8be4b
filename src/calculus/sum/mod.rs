//! Closed forms of sums and products.

mod fourier;
mod geometric;
mod polygon;
mod power_series;
mod products;
mod range;
mod telescoping;

pub use power_series::without_zeroth_powers;
pub use range::{MAX_TERMS, Range};

use super::build::{
    at, cos, half, has_infinity, has_unknown, imaginary_unit, infinite_sign, int, sin, square,
};
use super::context::Context;
use super::limit::from_side;
use super::outcome::{Remark, Value, Worked};
use super::series::Side;
use super::terms::{Atom, RealFractions, Terms};
use crate::decide;
use crate::expr::{Assumption, Expr, Node, Rational};
use geometric::{Spiral, spirals};

const METHOD_BUDGET: u64 = 800_000;
const TELESCOPING: &str = "telescoping";

type SumMethod = fn(&Range, &Context) -> Option<Value>;

/// For a range with a letter or infinity in its bounds.
pub fn closed_form(range: &Range, context: &Context) -> Option<Worked> {
    if has_infinity(&range.term) {
        return None;
    }
    if range.term.has_imaginary_unit() && !range.is_product {
        let parts = decide::complex_parts(
            &with_powers_of_i(&range.term, context),
            &context.assumptions,
            context.budget,
        )?;
        let [real, imaginary] = parts.map(|part| closed_form(&range.with_term(part), context));
        let ((real, rule), (imaginary, _)) = (real?, imaginary?);
        return Some((
            Value::Finite(real.finite()? + imaginary_unit() * imaginary.finite()?),
            rule,
        ));
    }
    let mirrored = || range.at(&-Expr::variable(&range.index));
    let methods: &[(SumMethod, _)] = match (infinite_sign(&range.low), infinite_sign(&range.high)) {
        (Some(-1), Some(1)) if !range.is_product => {
            let paired =
                range.with_term(range.term.clone() + mirrored()).over(int(1), Expr::infinity());
            let (tails, rule) = closed_form(&paired, context)?;
            return Some((Value::Finite(range.at(&int(0)) + tails.finite()?), rule));
        }
        (None, Some(1)) if range.is_product => &[
            (
                |it, context| products::of_rational(it, context).map(Value::Finite),
                "product expansion",
            ),
            (by_telescoping, TELESCOPING),
        ],
        (None, Some(1)) => &[(by_known_series, "known series"), (by_telescoping, TELESCOPING)],
        (None, None) => &[
            (by_finite_formula, "geometric sum"),
            (|it, context| polygon::closed_form(it, context).map(Value::Finite), "roots of unity"),
            (by_telescoping, TELESCOPING),
        ],
        _ => return None,
    };
    let attempt = |(method, rule): &(SumMethod, &'static str)| {
        Some((context.attempt(METHOD_BUDGET, |context| method(range, context))?, *rule))
    };
    methods.iter().find_map(attempt)
}

/// (ix)ᵏ as xᵏ·(cos(kπ/2) + i·sin(kπ/2)).
fn with_powers_of_i(term: &Expr, context: &Context) -> Expr {
    term.replace(&mut |part| {
        let Node::Power(base, exponent) = part.node() else { return None };
        let real = context.multiplied_out(&(base.clone() / imaginary_unit()))?;
        let angle = half(exponent.clone() * Expr::pi());
        let turn = cos(angle.clone()) + imaginary_unit() * sin(angle);
        (!real.has_imaginary_unit()).then(|| real.pow(exponent.clone()) * turn)
    })
}

fn by_telescoping(range: &Range, context: &Context) -> Option<Value> {
    let total = telescoping::antidifference(range, context)?;
    let first = at(&total, &range.index, &range.low);
    let from_start = if range.is_product { total / first } else { total - first };
    match range.high.is_infinity() {
        true => from_side(&from_start, &Side::new(&range.index, &range.high, -1), context),
        false => Some(Value::Finite(at(&from_start, &range.index, &(range.high.clone() + int(1))))),
    }
}

fn by_finite_formula(range: &Range, context: &Context) -> Option<Value> {
    if range.is_product {
        let count = range.high.clone() - range.low.clone() + int(1);
        return (!range.term.mentions(&range.index))
            .then(|| Value::Finite(range.term.clone().pow(count)));
    }
    let sums =
        spirals(&range.term, &range.index, context)?.into_iter().map(|(spiral, amplitude)| {
            let total = |end: &Expr| spiral.antidifference(&amplitude, &range.index, end, context);
            let difference = || Some(total(&(range.high.clone() + int(1)))? - total(&range.low)?);
            difference().or_else(|| power_series::binomial(&amplitude, &spiral, range, context))
        });
    Some(Value::Finite(Expr::sum(sums.collect::<Option<Vec<_>>>()?)))
}

fn by_known_series(range: &Range, context: &Context) -> Option<Value> {
    let is_factorial = |atom: &Atom| {
        atom.mentions(&range.index) && power_series::factorial_argument(atom).is_some()
    };
    let mut sums = Vec::new();
    for (spiral, amplitude) in spirals(&range.term, &range.index, context)? {
        for (factorials, rest) in amplitude.collected(is_factorial) {
            sums.push(match factorials.is_empty() {
                true => of_rational(&rest, &spiral, range, context)?,
                false => power_series::of_factorials(&factorials, &rest, &spiral, range, context)?,
            });
        }
    }
    let sum = context.terms(&Expr::sum(sums))?;
    let is_unknown = |atom: &Atom| {
        let part = atom.raised(&Rational::ONE);
        has_unknown(&part) && !range.term.descendants().any(|given| *given == part)
    };
    let mut known = Terms::default();
    for (unknown, coefficient) in sum.collected(is_unknown) {
        if unknown.is_empty() {
            known = coefficient;
        } else if !context.is_zero(&coefficient) {
            let is_harmonic =
                Terms::term(unknown, Rational::ONE) == Terms::plain(fourier::harmonic());
            let sign = context.sign(&coefficient.to_expr()).filter(|_| is_harmonic)?;
            return Some(Value::Infinite(sign, Some(Remark::Diverges { subject: "the sum" })));
        }
    }
    Some(Value::Finite(known.to_expr()))
}

/// The sum to infinity of a spiral times a rational function.
fn of_rational(
    amplitude: &Terms,
    spiral: &Spiral,
    range: &Range,
    context: &Context,
) -> Option<Expr> {
    let RealFractions { whole, fractions } =
        amplitude.partial_fractions(&range.index, context.budget)?;
    let context = &match spiral.has_unit_ratio() {
        true => Some(context.clone()).filter(|_| whole.is_zero())?,
        false => context.converging_if_positive(&(int(1) - square(spiral.ratio.to_expr())))?,
    };
    let mut sums = Vec::new();
    if !whole.is_zero() {
        sums.push(-spiral.antidifference(&whole, &range.index, &range.low, context)?);
    }
    let (poles, others): (Vec<_>, Vec<_>) =
        fractions.into_iter().partition(|it| it.gap.is_none() && it.shift.as_rational().is_some());
    let k = Expr::variable(&range.index);
    for pole in &poles {
        if !context.is_positive(&(range.low.clone() + pole.shift.to_expr()))
            && context.is_whole(&pole.shift)
        {
            return None;
        }
        sums.push(fourier::of_pole(pole, spiral, range, context)?);
    }
    if others.is_empty() {
        return Some(Expr::sum(sums));
    }
    // The rest must be half of a sum over all integers.
    let rest = Expr::sum(others.iter().map(|it| it.to_expr(&k))) * spiral.at(&k);
    let rest = Some(range.with_term(rest)).filter(|_| spiral.has_unit_ratio())?;
    let is_mirror = |sum: &i64| {
        let gap = context.terms(&(rest.term.clone() - rest.at(&(int(*sum) - k.clone()))));
        let whole = context.assuming([Assumption::Integer(range.index.clone())]);
        gap.is_some_and(|gap| whole.is_zero(&gap))
    };
    let axis = [0, 1, -1].into_iter().find(is_mirror)?;
    let shares = others.iter().map(|it| fourier::over_all_integers(it, spiral, context));
    let all = Expr::sum(shares.collect::<Option<Vec<_>>>()?);
    let middle = rest.over(int(axis) - range.low.clone() + int(1), range.low.clone() - int(1));
    Some(Expr::sum(sums) + half(all - middle.written_out(context)?))
}
