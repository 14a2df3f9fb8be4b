//! Plain floats for expressions with operations: guesses, never verdicts.

use std::f64::consts::FRAC_PI_2;

use super::build::{has_infinity, infinite_sign};
use super::context::Context;
use super::sum::MAX_TERMS;
use super::work::value;
use crate::budget::Budget;
use crate::expr::{Expr, Operation, Operator, Symbol};
use crate::numeric;

/// The work allowed for one value, and what one node of one sample costs.
const WORK: u64 = 300_000;
/// The tanh-sinh rule of Takahasi and Mori samples this many steps each way, of this length.
const STEPS: i32 = 48;
const STEP: f64 = 1.0 / 16.0;
/// A third integral needs more samples than [`WORK`] allows.
const MAX_INTEGRAL_DEPTH: usize = 2;

/// The first of `points` at which both sides have a value, and floats near those values. The
/// points share the work of two values, since what is too costly at one is so at all.
pub fn first_values<P: AsRef<[(Symbol, f64)]>>(
    sides: [&Expr; 2],
    points: impl IntoIterator<Item = P>,
) -> Option<(P, [f64; 2])> {
    let budget = Budget::new(2 * WORK);
    points.into_iter().find_map(|point| {
        let value = |side: &Expr| match side.has_operation() {
            true => estimate(side, point.as_ref(), &budget),
            false => numeric::approximate(side, point.as_ref()),
        };
        let values = [value(sides[0])?, value(sides[1])?];
        Some((point, values))
    })
}

/// A float near the value at `point`. An antiderivative has none.
pub fn estimate(expr: &Expr, point: &[(Symbol, f64)], budget: &Budget) -> Option<f64> {
    budget.spend(expr.descendants().count()).ok()?;
    if !expr.has_operation() {
        return numeric::approximate(expr, point);
    }
    let (mut known, mut is_complete) = (point.to_vec(), true);
    let plain = expr.replace(&mut |part| {
        let value = of_operation(part, &part.as_operation()?, point, budget);
        is_complete &= value.is_some();
        let letter = Symbol::unnamed(known.len());
        known.push((letter.clone(), value?));
        Some(Expr::variable(&letter))
    });
    numeric::approximate(&plain, &known).filter(|_| is_complete)
}

fn of_operation(
    whole: &Expr,
    applied: &Operation,
    point: &[(Symbol, f64)],
    budget: &Budget,
) -> Option<f64> {
    let Operation { operator, variable, body } = applied;
    let is_sampled = matches!(operator, Operator::Integral(_));
    if is_sampled && integral_depth(whole) > MAX_INTEGRAL_DEPTH {
        return None;
    }
    let body = &if is_sampled { with_derivatives_taken(body, budget) } else { body.clone() };
    let mut inner = [&[(variable.clone(), 0.0)], point].concat();
    let mut body_at = |x: f64| {
        inner[0].1 = x;
        estimate(body, &inner, budget)
    };
    let is_finite =
        !operator.operands().iter().any(|it| infinite_sign(it).is_some() || has_infinity(it));
    let ends =
        |[low, high]: &[Expr; 2]| estimate(low, point, budget).zip(estimate(high, point, budget));
    match operator {
        Operator::Integral(bounds) if is_finite => {
            let (low, high) = ends(bounds)?;
            tanh_sinh(low, high, body_at)
        }
        Operator::Sum(bounds) | Operator::Product(bounds) if is_finite => {
            let is_short = |(low, high): &(f64, f64)| {
                low.fract() == 0.0 && high.fract() == 0.0 && high - low < MAX_TERMS as f64
            };
            let (low, high) = ends(bounds).filter(is_short)?;
            let terms = (low as i64..=high as i64).map(|index| body_at(index as f64));
            if matches!(operator, Operator::Sum(_)) { terms.sum() } else { terms.product() }
        }
        Operator::Antiderivative | Operator::BigO | Operator::LittleO => None,
        _ => {
            // An order or a bound that is a letter has to be a number for this.
            let counts = point.iter().filter(|(letter, value)| {
                value.fract() == 0.0 && operator.operands().iter().any(|it| it.mentions(letter))
            });
            let counts: Vec<_> = counts
                .map(|(letter, value)| (letter.clone(), Expr::integer(*value as i64)))
                .collect();
            let worked = value(&whole.substitute(&counts), &Context::new(&[], budget)).finite()?;
            numeric::approximate(&worked, point)
        }
    }
}

fn integral_depth(expr: &Expr) -> usize {
    let depth = |applied: Operation| {
        usize::from(matches!(applied.operator, Operator::Integral(_)))
            + integral_depth(&applied.body)
    };
    match expr.as_operation() {
        Some(applied) => depth(applied),
        None => expr.children().map(integral_depth).max().unwrap_or(0),
    }
}

/// So that they are not taken again at each sample.
fn with_derivatives_taken(body: &Expr, budget: &Budget) -> Expr {
    body.replace(&mut |part| {
        part.as_operation().filter(|it| matches!(it.operator, Operator::Derivative(_)))?;
        value(part, &Context::new(&[], budget)).finite()
    })
}

/// Copes with an integrand that is unbounded at the ends.
fn tanh_sinh(low: f64, high: f64, mut height: impl FnMut(f64) -> Option<f64>) -> Option<f64> {
    const NEGLIGIBLE: f64 = 1e-7;
    let radius = (high - low) / 2.0;
    let sample = |step: i32| {
        let t = f64::from(step) * STEP;
        let u = FRAC_PI_2 * libm::sinh(t);
        let weight = FRAC_PI_2 * libm::cosh(t) / libm::cosh(u).powi(2);
        let value = height(low + radius * (1.0 + libm::tanh(u)));
        // Rounding may put a sample on an end, and one lies on the middle.
        let may_skip = weight < NEGLIGIBLE;
        value
            .or_else(|| height(low + radius * (1.0 + NEGLIGIBLE)).filter(|_| step == 0))
            .or(may_skip.then_some(0.0))
            .map(|it| it * weight)
    };
    Some((-STEPS..=STEPS).map(sample).sum::<Option<f64>>()? * STEP * radius)
}
