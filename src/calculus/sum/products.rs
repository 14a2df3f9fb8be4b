//! Infinite products of rational functions, through Γ and its reflection formula.

use super::range::Range;
use crate::calculus::build::{circular, has_unknown, hyperbolic, int, sin, square};
use crate::calculus::context::Context;
use crate::calculus::integral::signed_root;
use crate::calculus::terms::Terms;
use crate::expr::{Expr, Ratio, Rational, Symbol};

/// How far a root of the term may lie from the first index.
const MAX_SHIFT: i64 = 12;

/// Π (k + cᵢ)^eᵢ from k = 0 is Π Γ(cᵢ)^−eᵢ, if the eᵢ and the eᵢ·cᵢ add up to zero.
pub fn of_rational(range: &Range, context: &Context) -> Option<Expr> {
    let (budget, index) = (context.budget, &range.index);
    let term = context.terms(&range.at(&(Expr::variable(index) + range.low.clone())))?;
    let (mut scale, mut degree, mut drift) = (Terms::from(1), 0, Terms::default());
    let mut gammas = Vec::new();
    for (factor, count) in term.factors(budget)? {
        let [c, b, a] = factor.polynomial(index)?;
        let (leading, order) =
            [(&a, 2), (&b, 1), (&c, 0)].into_iter().find(|(it, _)| !it.is_zero())?;
        scale = scale.times(&leading.pow(&count.into(), budget)?, budget)?;
        if order == 0 {
            continue;
        }
        let shift = if order == 1 {
            c.over(&b, budget)?
        } else {
            b.over(&a, budget)?.scaled(&Rational::HALF)
        };
        let gamma = match order {
            1 => gamma(&shift, context)?,
            _ => conjugate_gammas(
                &shift,
                &(&c.over(&a, budget)? - &shift.times(&shift, budget)?),
                context,
            )?,
        };
        (degree, drift) = (degree + order * count, &drift + &shift.scaled(&(order * count).into()));
        gammas.push(gamma.pow(int(-count)));
    }
    let converges =
        degree == 0 && context.is_zero(&drift) && context.is_zero(&(&scale - &1.into()));
    let product = context.terms(&Expr::product(gammas))?.cancelled(budget)?.to_expr();
    (converges && !has_unknown(&product)).then_some(product)
}

/// Π step(j) over the j from 0 to `count`, which may run backwards.
fn running_product(count: i64, step: impl Fn(i64) -> Expr) -> Option<Expr> {
    let [up, down] = [0..count, count..0].map(|steps| Expr::product(steps.map(&step)));
    (count.abs() <= MAX_SHIFT).then(|| up / down)
}

/// Γ(c), in which only one of Γ(x) and Γ(1 − x) is left unknown.
fn gamma(argument: &Terms, context: &Context) -> Option<Expr> {
    let steps = -(-argument.number()).floor() - Rational::ONE;
    let base = argument - &steps.clone().into();
    let written = base.to_expr();
    let is_mirrored =
        base.as_rational().map_or(is_negative_letter(&base), |it| it > Rational::HALF);
    let unknown = |argument: Expr| Expr::named(&Symbol::new(r"\Gamma"), vec![argument]);
    let first = match base.as_rational() {
        Some(one) if one.is_one() => int(1),
        Some(half) if half == Rational::HALF => Expr::pi().sqrt(),
        _ if is_mirrored => {
            // Γ(1 − x) in the form that x itself would be given.
            let mirror = &Terms::from(1) - &base;
            let mirror = if base.as_rational().is_some() {
                unknown(mirror.to_expr())
            } else {
                gamma(&mirror, context)?
            };
            Expr::pi() / (sin(Expr::pi() * written.clone()) * mirror)
        }
        _ => unknown(written.clone()),
    };
    let product = running_product(steps.to_i64()?, |j| written.clone() + int(j))?;
    context.terms(&product).filter(|it| !it.is_zero()).map(|_| first * product)
}

fn is_negative_letter(terms: &Terms) -> bool {
    (terms - &terms.number().into()).looks_negative()
}

/// Γ(h + ia)·Γ(h − ia), where a² is `gap` and h is a whole number or half of one.
fn conjugate_gammas(shift: &Terms, gap: &Terms, context: &Context) -> Option<Expr> {
    let halves = shift.scaled(&2.into()).as_integer()?;
    let (a, sign) = signed_root(gap, context)?;
    let angle = Expr::pi() * a.clone();
    let of = |ratio| match sign {
        1 => hyperbolic(ratio, angle.clone()),
        _ => circular(ratio, angle.clone()),
    };
    let (start, first) = match halves % 2 {
        0 => (2, angle.clone() / of(Ratio::Sin)),
        _ => (1, Expr::pi() / of(Ratio::Cos)),
    };
    let step = |j: i64| square(Expr::rational(&Rational::new(start + 2 * j, 2))) + gap.to_expr();
    Some(first * running_product((halves - start) / 2, step)?)
}
