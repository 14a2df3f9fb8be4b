//! Series with factorials: those of the exponential, of the arcsine, and the binomial theorem.

use super::fourier::{MAX_STRIDE, any_root, strided};
use super::geometric::Spiral;
use super::range::Range;
use crate::calculus::build::{at, cos, exp, half, int, sin};
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::calculus::terms::{Atom, AtomPowers, RealFractions, Terms};
use crate::calculus::waves::polynomial;
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational, Symbol};

/// How far the argument of a factorial may lie from a multiple of the index.
const MAX_OFFSET: i64 = 6;

pub fn factorial_argument(atom: &Atom) -> Option<&Expr> {
    match atom {
        Atom::Plain(call) => match call.node() {
            Node::Call(Function::Factorial, argument) => Some(argument),
            _ => None,
        },
        _ => None,
    }
}

fn factorial_of(argument: Expr) -> Expr {
    Expr::call(Function::Factorial, argument)
}

/// (ak + b)!/(ak)!.
fn rising(start: &Expr, count: i64) -> Expr {
    let factors = |steps: std::ops::RangeInclusive<i64>| {
        Expr::product(steps.map(|it| start.clone() + int(it)))
    };
    factors(1..=count) / factors(count + 1..=0)
}

/// The sum from `range.low` to infinity of `amplitude`·`factorials`·`spiral`.
pub fn of_factorials(
    factorials: &AtomPowers,
    amplitude: &Terms,
    spiral: &Spiral,
    range: &Range,
    context: &Context,
) -> Option<Expr> {
    let k = Expr::variable(&range.index);
    let (mut amplitude, mut counts) = (amplitude.to_expr(), [0; MAX_STRIDE as usize + 1]);
    for (atom, count) in factorials {
        let argument = factorial_argument(atom)?;
        let [offset, stride] = context.line(argument, &range.index)?.map(|it| it.as_integer());
        let (offset, stride, count) =
            (offset.filter(|it| it.abs() <= MAX_OFFSET)?, stride?, count.to_i64()?);
        *counts.get_mut(usize::try_from(stride).ok()?)? += count;
        amplitude = amplitude * rising(&(int(stride) * k.clone()), offset).pow(int(count));
        if !context.is_not_negative(&at(argument, &range.index, &range.low)) {
            return None;
        }
    }
    let present: Vec<_> = (0..).zip(counts).filter(|(_, count)| *count != 0).collect();
    match present[..] {
        [(stride, -1)] => exponential(stride, &amplitude, spiral, range, context),
        [(1, -2), (2, 1)] => central_binomial(&amplitude, spiral, range, context),
        _ => None,
    }
}

/// Σ `amplitude`·`spiral`/(stride·k)!.
fn exponential(
    stride: i64,
    amplitude: &Expr,
    spiral: &Spiral,
    range: &Range,
    context: &Context,
) -> Option<Expr> {
    let (k, letter) = (Expr::variable(&range.index), Symbol::new("ratio"));
    let (offset, above) = (0..=MAX_OFFSET).find_map(|offset| {
        let above = amplitude.clone() * rising(&(int(stride) * k.clone()), offset);
        let above = context.terms(&above)?.cancelled(context.budget)?;
        polynomial(&above, &range.index).map(|_| (offset, above.to_expr()))
    })?;
    // In terms of j = stride·k + offset, which ρ·∂/∂ρ brings down.
    let in_j =
        context.terms(&at(&above, &range.index, &((k.clone() - int(offset)) / int(stride))))?;
    let coefficients = polynomial(&in_j, &range.index)?;
    let whole = |spiral: &Spiral| {
        let (r, angle) = (Expr::variable(&letter), spiral.angle.to_expr());
        let first = exp(r.clone() * cos(angle.clone()))
            * cos(r.clone() * sin(angle) + spiral.phase.to_expr());
        let sum = with_powers(&context.multiplied_out(&first)?, &letter, &coefficients)?;
        Some(at(&sum, &letter, &spiral.ratio.to_expr()))
    };
    let term = above * spiral.at(&k) / factorial_of(int(stride) * k + int(offset));
    let head = range.with_term(term).over(range.low.clone(), int(-(offset / stride) - 1));
    Some(
        without_zeroth_powers(&head.written_out(context)?, context)
            + strided(spiral, [stride, offset], context, whole)?,
    )
}

/// x⁰ is 1 in a power series, also at x = 0.
pub fn without_zeroth_powers(expr: &Expr, context: &Context) -> Expr {
    expr.replace(&mut |part| match part.node() {
        Node::Power(_, exponent) => context.terms(exponent)?.is_zero().then(|| int(1)),
        _ => None,
    })
}

/// Σ c(j)·aⱼ·ρʲ for a polynomial c, given Σ aⱼ·ρʲ.
fn with_powers(sum: &Expr, ratio: &Symbol, coefficients: &[(i64, Terms)]) -> Option<Expr> {
    let term = |(degree, coefficient): &(i64, Terms)| {
        let raise = |lower: Expr, _| Some(Expr::variable(ratio) * derivative(&lower, ratio)?);
        Some(coefficient.to_expr() * (0..*degree).try_fold(sum.clone(), raise)?)
    };
    coefficients.iter().map(term).collect::<Option<Vec<_>>>().map(Expr::sum)
}

/// Σ `amplitude`·zᵏ·(2k)!/k!².
fn central_binomial(
    amplitude: &Expr,
    spiral: &Spiral,
    range: &Range,
    context: &Context,
) -> Option<Expr> {
    let sign = match spiral.angle.ratio_to(&Terms::plain(Expr::pi()))?.to_i64()? {
        0 => 1,
        _ => -1,
    };
    let (k, letter) = (Expr::variable(&range.index), Symbol::new("ratio"));
    let z = spiral.ratio.scaled(&sign.into()).to_expr();
    let context = &context.converging_if_positive(&(int(1) - int(16) * z.clone() * z.clone()))?;
    let root = |z: Expr| (int(1) - int(4) * z).sqrt();
    let RealFractions { whole, fractions } =
        context.terms(amplitude)?.partial_fractions(&range.index, context.budget)?;
    let plain = with_powers(
        &(int(1) / root(Expr::variable(&letter))),
        &letter,
        &polynomial(&whole, &range.index)?,
    )?;
    let mut sums = vec![at(&plain, &letter, &z)];
    for fraction in fractions {
        let halves = fraction.shift.scaled(&2.into()).as_integer();
        let sum = match halves.filter(|_| fraction.power == 1 && fraction.gap.is_none())? {
            -1 => int(-2) * root(z.clone()),
            1 => {
                let x = any_root(&spiral.ratio, 2, context)
                    .filter(|x| context.may_divide_by(x))?
                    .to_expr();
                let family = if sign > 0 { Family::Circular } else { Family::Hyperbolic };
                Expr::call(Function::Inverse(family, Ratio::Sin), int(2) * x.clone()) / x
            }
            2 => int(2) / (int(1) + root(z.clone())),
            _ => return None,
        };
        sums.push(fraction.constant.to_expr() * sum);
    }
    let choose = factorial_of(int(2) * k.clone()) / factorial_of(k.clone()).pow(int(2));
    let amplitude = context.terms(amplitude)?.cancelled(context.budget)?.to_expr();
    let head = range.with_term(amplitude * choose * z.pow(k)).over(range.low.clone(), int(-1));
    sums.push(context.multiplied_out(&head.written_out(context)?)?);
    Some(cos(spiral.phase.to_expr()) * Expr::sum(sums))
}

/// The sum from 0 to n of `amplitude`·`spiral`, where the amplitude is a multiple of n choose k.
pub fn binomial(
    amplitude: &Terms,
    spiral: &Spiral,
    range: &Range,
    context: &Context,
) -> Option<Expr> {
    let (k, n) = (Expr::variable(&range.index), range.high.clone());
    let choose = factorial_of(n.clone()) / (factorial_of(k.clone()) * factorial_of(n.clone() - k));
    let choose = context.terms(&choose)?;
    let factor = amplitude.over(&choose, context.budget).filter(|it| !it.mentions(&range.index))?;
    let (angle, phase) = (half(spiral.angle.to_expr()), spiral.phase.to_expr());
    let sum = match spiral.angle.ratio_to(&Terms::plain(Expr::pi())) {
        Some(turn) if turn.is_integer() => {
            let sign = if turn.is_zero() { Rational::ONE } else { -Rational::ONE };
            (&Terms::from(1) + &spiral.ratio.scaled(&sign)).to_expr().pow(n) * cos(phase)
        }
        _ if spiral.has_unit_ratio() => {
            int(2).pow(n.clone()) * cos(angle.clone()).pow(n.clone()) * cos(n * angle + phase)
        }
        _ => return None,
    };
    let head = range.with_term(amplitude.to_expr() * spiral.at(&Expr::variable(&range.index)));
    Some(factor.to_expr() * sum + head.over(range.low.clone(), int(-1)).written_out(context)?)
}
