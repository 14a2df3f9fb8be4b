//! Sums and products over the angles x + kπ/N, which divide a half turn evenly.

use super::range::Range;
use crate::calculus::build::{at, circular, half, int, less, ratio_of, sin, square};
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::calculus::integral::value_at;
use crate::calculus::series::Side;
use crate::calculus::terms::Terms;
use crate::expr::{Assumption, Expr, Family, Function, Node, Ratio, Rational, Symbol};

const MAX_POWER: i64 = 6;

/// For a polynomial in the tangent and cotangent, or a product of powers of sines and cosines.
pub fn closed_form(range: &Range, context: &Context) -> Option<Expr> {
    let (index, letter) = (&range.index, Symbol::new("angle"));
    let angle = range.term.descendants().find_map(|part| match part.node() {
        Node::Call(Function::Trig(Family::Circular, _), angle) if angle.mentions(index) => {
            Some(angle)
        }
        _ => None,
    })?;
    let x = Expr::variable(&letter);
    let shape = range.term.replace(&mut |part| (part == angle).then(|| x.clone()));
    let [offset, step] = context.line(angle, index).filter(|_| !shape.mentions(index))?;
    let count = Terms::plain(Expr::pi()).over(&step, context.budget)?;
    let corners =
        Some(count.to_expr()).filter(|it| context.is_whole(&count) && context.is_positive(it))?;
    let whole = around(&shape, &letter, &corners, range.is_product, context)?;
    let length = context.terms(&(range.high.clone() - range.low.clone() + int(1)))?;
    let start = context.terms(&(offset.to_expr() + range.low.clone() * step.to_expr()))?;
    if length == count {
        return Some(at(&whole, &letter, &start.to_expr()));
    }
    // The angle 0 is left out, and perhaps those from π/2 on, which mirror the others.
    let missing =
        (&count - &length.scaled(&2.into())).as_integer().filter(|it| (1..=2).contains(it));
    if start != step || missing.is_none() && &length + &1.into() != count {
        return None;
    }
    let mut left_out = vec![shape.clone()];
    left_out
        .extend((missing == Some(2)).then(|| at(&shape, &letter, &(x.clone() + half(Expr::pi())))));
    let rest = if range.is_product {
        whole / Expr::product(left_out)
    } else {
        whole - Expr::sum(left_out)
    };
    let rest = value_at(&context.multiplied_out(&rest)?, &Side::new(&letter, &int(0), 1), context)?
        .finite()?;
    if missing.is_none() {
        return Some(rest);
    }
    let mirrored = context.terms(&at(&shape, &letter, &(Expr::pi() - x.clone())))?;
    let parity = mirrored.ratio_to(&context.terms(&shape)?).filter(|it| it.abs().is_one())?;
    if !range.is_product {
        return parity.is_one().then(|| half(rest));
    }
    let acute: [Assumption; 2] = [less(int(0), x.clone()), less(x, half(Expr::pi()))];
    let sign = if parity.is_one() { int(1) } else { int(-1).pow(length.to_expr()) };
    context.assuming(acute).is_positive(&shape).then(|| (sign * rest).sqrt())
}

/// The sum or product of `shape` at x, x + π/N and so on, for N terms.
fn around(
    shape: &Expr,
    letter: &Symbol,
    count: &Expr,
    is_product: bool,
    context: &Context,
) -> Option<Expr> {
    let x = Expr::variable(letter);
    let (sine, cosine) = (Symbol::new("sine"), Symbol::new("cosine"));
    let [s, c] = [&sine, &cosine].map(Expr::variable);
    let body = shape.replace(&mut |part| match part.node() {
        Node::Call(Function::Trig(Family::Circular, ratio), angle) if *angle == x => {
            Some(ratio_of(*ratio, s.clone(), c.clone()))
        }
        _ => None,
    });
    let turned = |expr: Expr| at(&expr, letter, &(x.clone() + half(Expr::pi())));
    if is_product {
        let terms = context.terms(&body).filter(|terms| !terms.mentions(letter))?;
        let sines = sin(count.clone() * x.clone()) / int(2).pow(count.clone() - int(1));
        let factor =
            context.terms(&body.substitute(&[(sine.clone(), int(1)), (cosine.clone(), int(1))]))?;
        let power = |letter| {
            let powers = terms.as_term().and(terms.powers_of(letter))?;
            powers.into_keys().next().filter(Rational::is_integer).map(|it| Expr::rational(&it))
        };
        let product = sines.clone().pow(power(&sine)?) * turned(sines).pow(power(&cosine)?);
        return Some(factor.to_expr().pow(count.clone()) * product);
    }
    // With t = cot x, the sine is 1/√(1 + t²).
    let t = Expr::variable(&cosine);
    let root = (int(1) + square(t.clone())).sqrt();
    let body = body.substitute(&[(sine, int(1) / root.clone()), (cosine.clone(), t / root)]);
    let powers = context.terms(&body)?.cancelled(context.budget)?.powers_of(&cosine)?;
    let mut sums =
        vec![count.clone(), count.clone() * circular(Ratio::Cot, count.clone() * x.clone())];
    let mut terms = Vec::new();
    for (power, coefficient) in powers {
        let power =
            power.to_i64().filter(|it| it.abs() <= MAX_POWER && !coefficient.mentions(letter))?;
        // (cotᵐ)′ = −m·(cotᵐ⁻¹ + cotᵐ⁺¹).
        for m in sums.len() - 1..power.unsigned_abs() as usize {
            sums.push(-derivative(&sums[m], letter)? / int(m as i64) - sums[m - 1].clone());
        }
        let sum = sums[power.unsigned_abs() as usize].clone();
        terms.push(
            coefficient.to_expr()
                * if power < 0 { int(-1).pow(int(-power)) * turned(sum) } else { sum },
        );
    }
    Some(Expr::sum(terms))
}
