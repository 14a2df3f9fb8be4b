//! Guesses a G whose differences, or quotients, are the terms. The guess is then proved.

use super::range::Range;
use crate::calculus::build::{arctan, at, at_most, int, ln, square};
use crate::calculus::context::Context;
use crate::calculus::margin::margins;
use crate::calculus::terms::{RealFraction, Terms};
use crate::expr::{Assumption, Expr, Family, Function, Node, Ratio, Rational};
use crate::numeric::{FloatPoint, approximate, nearby_fraction};

/// The longest gap between the two terms that cancel.
const MAX_LAG: i64 = 2;
const MAX_ANGLES: usize = 3;
/// How closely the ratios of a term to a guessed difference must agree.
const TOLERANCE: f64 = 1e-6;

/// G, such that the terms from a to b come to G(b + 1) − G(a), or to G(b + 1)/G(a).
pub fn antidifference(range: &Range, context: &Context) -> Option<Expr> {
    let (k, index) = (Expr::variable(&range.index), &range.index);
    let context = &context
        .assuming([Assumption::Integer(index.clone()), at_most(range.low.clone(), k.clone())]);
    let shifted = |guess: &Expr, by: i64| at(guess, index, &(k.clone() + int(by)));
    let guesses = guesses(range, context);
    let points = context.samples(&Vec::from_iter(guesses.iter().chain([&range.term])), 2);
    let mut lagged = guesses.iter().flat_map(|guess| (1..=MAX_LAG).map(move |lag| (guess, lag)));
    lagged.find_map(|(guess, lag)| {
        let later = shifted(guess, lag);
        let step = if range.is_product { later / guess.clone() } else { later - guess.clone() };
        let factor = constant_ratio(range, &step, points.clone())?;
        let is_defined = margins(guess).iter().all(|margin| {
            margin.expr.variables().iter().any(|it| !context.is_integer(it))
                || margin.is_kept(context)
                || is_sine_of_shrinking_angle(&margin.expr, range, context)
        });
        let copies = (0..lag).map(|by| shifted(guess, by));
        (is_defined && context.proves(&range.term, &(factor.clone() * step))).then(|| {
            match range.is_product {
                true if factor.is_number(1) => Expr::product(copies),
                true => factor.pow(k.clone()) * Expr::product(copies),
                false => factor * Expr::sum(copies),
            }
        })
    })
}

/// Whether this is sin θ, where θ starts between 0 and π and shrinks by a fixed ratio.
fn is_sine_of_shrinking_angle(expr: &Expr, range: &Range, context: &Context) -> bool {
    let Node::Call(Function::SIN, angle) = expr.node() else { return false };
    let next = at(angle, &range.index, &(Expr::variable(&range.index) + int(1)));
    let ratio = context.terms(&(next / angle.clone())).and_then(|it| it.as_rational());
    let first = at(angle, &range.index, &range.low);
    ratio.is_some_and(|it| it.is_positive() && it < Rational::ONE)
        && context.is_positive(&first)
        && context.is_positive(&(Expr::pi() - first))
}

/// The term over `step`, if that seems not to depend on the index.
fn constant_ratio(range: &Range, step: &Expr, mut points: Vec<FloatPoint>) -> Option<Expr> {
    let ratio = range.term.clone() / step.clone();
    let mut values = Vec::new();
    for point in &mut points {
        let start = approximate(&range.low, point)?;
        let place = point.iter().position(|(symbol, _)| *symbol == range.index)?;
        for offset in [0.0, 1.0, 2.0] {
            point[place].1 = start + offset;
            values.push(approximate(&ratio, point)?);
        }
    }
    let agree = |values: &[f64]| {
        values.iter().all(|it| (it - values[0]).abs() < TOLERANCE * values[0].abs())
    };
    if values.is_empty() || !values.chunks(3).all(agree) {
        return None;
    }
    let number = agree(&values).then(|| nearby_fraction(values[0], 64, TOLERANCE)).flatten();
    Some(number.map_or_else(|| at(&ratio, &range.index, &range.low), |it| Expr::rational(&it)))
}

fn guesses(range: &Range, context: &Context) -> Vec<Expr> {
    let index = &range.index;
    let mut guesses = Vec::new();
    let Some(terms) = context.terms(&range.term) else { return guesses };
    if terms.len() > 1 {
        guesses.extend(terms.each().filter(|term| term.mentions(index)).map(|term| term.to_expr()));
    }
    if let Some(parts) =
        terms.partial_fractions(index, context.budget).filter(|_| !range.is_product)
    {
        let pole = |it: &RealFraction| {
            int(1) / (Expr::variable(index) + it.shift.to_expr()).pow(int(it.power))
        };
        guesses.extend(parts.fractions.iter().map(pole));
    }
    let weight = terms.iter().next().map(|(monomial, _)| {
        let mut weight = monomial.clone();
        weight.retain(|atom, power| atom.mentions(index) && !atom.raised(power).has_trigonometry());
        Terms::term(weight, Rational::ONE).to_expr()
    });
    let mut angles = Vec::new();
    for part in range.term.descendants().filter(|part| part.mentions(index)) {
        match part.node() {
            Node::Call(Function::Trig(family, _), angle) if !angles.contains(&(*family, angle)) => {
                angles.push((*family, angle));
            }
            Node::Call(
                Function::Inverse(Family::Circular, ratio @ (Ratio::Tan | Ratio::Cot)),
                argument,
            ) => {
                let cotangent =
                    if *ratio == Ratio::Tan { int(1) / argument.clone() } else { argument.clone() };
                guesses.extend(arctangents(&cotangent, range, context).into_iter().flatten());
            }
            _ => {}
        }
    }
    for (family, angle) in angles.into_iter().take(MAX_ANGLES) {
        let before = at(angle, index, &(Expr::variable(index) - int(1)));
        for angle in [angle.clone(), before] {
            let of = |ratio| Expr::call(Function::Trig(family, ratio), angle.clone());
            let mut shapes = vec![of(Ratio::Sin), of(Ratio::Cot), of(Ratio::Tan), of(Ratio::Csc)];
            shapes.extend([
                square(of(Ratio::Csc)),
                square(of(Ratio::Sin)),
                of(Ratio::Cos),
                ln(of(Ratio::Sin)),
            ]);
            let weight = weight.clone().filter(|_| !range.is_product).unwrap_or_else(|| int(1));
            guesses.extend(shapes.into_iter().map(|shape| weight.clone() * shape));
        }
    }
    guesses
}

/// arccot of a quadratic may be arctan(ak + b + a·lag) − arctan(ak + b).
fn arctangents(cotangent: &Expr, range: &Range, context: &Context) -> Option<Vec<Expr>> {
    let cotangent = context.terms(cotangent)?.cancelled(context.budget)?;
    let [_, linear, leading] = cotangent.polynomial(&range.index)?.map(|it| it.to_expr());
    let guess = |lag: i64| {
        let slope = int(lag) * leading.clone();
        let line = slope.clone() * Expr::variable(&range.index)
            + int(lag) * (linear.clone() - slope) / int(2);
        Some(arctan(context.multiplied_out(&line)?))
    };
    (1..=MAX_LAG).map(guess).collect()
}
