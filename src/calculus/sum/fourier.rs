//! Σ rᵏ·cos(kθ + φ) times a rational function of k: logarithms, Fourier series and partial-fraction
//! expansions.

use std::f64::consts::TAU;

use super::geometric::{Spiral, bernoulli};
use super::range::Range;
use crate::calculus::build::{abs, arctan, at, cos, exp, half, int, ln, pi_times, sin, square};
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::calculus::integral::signed_root;
use crate::calculus::terms::{RealFraction, Terms, factorial};
use crate::expr::{Expr, Function, Rational, Symbol};
use crate::numeric::approximate;

/// The longest step through a known series, as the 3 of Σ 1/(3k + 1)², and the highest power.
pub const MAX_STRIDE: i64 = 6;
const MAX_POWER: i64 = 12;

/// Σ 1/k. It must cancel, as must the other sums that have no closed form.
pub fn harmonic() -> Expr {
    Expr::named(&Symbol::new("harmonic series"), Vec::new())
}

/// Σ r^k·cos(kθ + φ)·c(qk + p) over the k for which c is given, by a filter of roots of unity.
/// `whole` is Σ ρ^j·cos(jθ + φ)·c(j).
pub fn strided(
    spiral: &Spiral,
    [stride, offset]: [i64; 2],
    context: &Context,
    whole: impl Fn(&Spiral) -> Option<Expr>,
) -> Option<Expr> {
    let budget = context.budget;
    let part = Rational::new(1, Some(stride).filter(|it| (1..=MAX_STRIDE).contains(it))?);
    let ratio = any_root(&spiral.ratio, stride, context)?;
    if offset > 0 && !context.may_divide_by(&ratio) {
        return None;
    }
    let copy = |turn: i64| {
        let angle = (&spiral.angle + &Terms::pi_times(&(2 * turn).into())).scaled(&part);
        let phase = &spiral.phase - &angle.scaled(&offset.into());
        whole(&Spiral { ratio: ratio.clone(), angle, phase })
    };
    let copies = Expr::sum((0..stride).map(copy).collect::<Option<Vec<_>>>()?);
    Some(ratio.pow(&(-offset).into(), budget)?.scaled(&part).to_expr() * copies)
}

/// A real root, of either sign, that has a value wherever the radicand has one.
pub fn any_root(radicand: &Terms, index: i64, context: &Context) -> Option<Terms> {
    let (budget, part) = (context.budget, Rational::new(1, index));
    let (monomial, number) = match radicand.as_term() {
        Some((monomial, number)) => (monomial.clone(), number.clone()),
        None => (Default::default(), Rational::ZERO),
    };
    let roots = monomial.into_iter().map(|(atom, power)| (atom, power * &part));
    let roots: Vec<_> = roots.collect();
    if number.is_positive() && roots.iter().all(|(_, power)| power.is_integer()) {
        let plain = Terms::term(roots.into_iter().collect(), Rational::ONE);
        return plain.times(&Terms::from(number).pow(&part, budget)?, budget);
    }
    if index == 1 {
        return Some(radicand.clone());
    }
    if index == 2
        && let (outside, inside) = radicand.square_part(budget)?
        && context.is_positive(&inside.to_expr())
    {
        return outside.times(&inside.pow(&part, budget)?, budget);
    }
    (index % 2 == 1 || context.is_not_negative(&radicand.to_expr()))
        .then(|| radicand.pow(&part, budget))?
}

/// The sum from `range.low` on of a spiral times c/(k + shift)^power, for a rational shift.
pub fn of_pole(
    fraction: &RealFraction,
    spiral: &Spiral,
    range: &Range,
    context: &Context,
) -> Option<Expr> {
    let power =
        Some(fraction.power).filter(|power| *power <= MAX_POWER && fraction.gap.is_none())?;
    let shift = fraction.shift.as_rational()?;
    let (offset, stride) = shift.to_small()?;
    let k = Expr::variable(&range.index);
    let term = spiral.at(&k) / (k + Expr::rational(&shift)).pow(int(power));
    let first = Expr::rational(&((-&shift).floor() + Rational::ONE));
    let head =
        range.with_term(term).over(range.low.clone(), first - int(1)).written_out(context)?;
    let whole = |spiral: &Spiral| polylogarithm(power, spiral, stride, context);
    let tail = strided(spiral, [stride, offset], context, whole)?;
    Some(fraction.constant.to_expr() * (head + int(stride).pow(int(power)) * tail))
}

/// Σ ρ^j·cos(jθ + φ)/j^power from j = 1.
fn polylogarithm(power: i64, spiral: &Spiral, stride: i64, context: &Context) -> Option<Expr> {
    let [cosine, sine] =
        [Function::COS, Function::SIN].map(|it| context.value_of(it, &spiral.phase));
    let mut parts = Vec::new();
    for (is_sine, weight) in [(false, cosine?), (true, -&sine?)] {
        if weight.is_zero() {
            continue;
        }
        let part = match spiral.has_unit_ratio() {
            true => on_the_circle(power, is_sine, &spiral.angle, stride, context)?,
            false => inside_the_circle(is_sine, spiral).filter(|_| power == 1)?,
        };
        parts.push(weight.to_expr() * part);
    }
    Some(Expr::sum(parts))
}

fn inside_the_circle(is_sine: bool, spiral: &Spiral) -> Option<Expr> {
    let (r, angle) = (spiral.ratio.to_expr(), spiral.angle.to_expr());
    let across = int(1) - r.clone() * cos(angle.clone());
    let is_real =
        spiral.angle.ratio_to(&Terms::plain(Expr::pi())).is_some_and(|it| it.is_integer());
    Some(match (is_sine, is_real) {
        (true, _) => arctan(r * sin(angle) / across),
        (false, true) => -ln(across),
        (false, false) => -half(ln(int(2) * across - int(1) + square(r))),
    })
}

/// Σ cos(jθ)/j^power, or the same with sines.
fn on_the_circle(
    power: i64,
    is_sine: bool,
    angle: &Terms,
    stride: i64,
    context: &Context,
) -> Option<Expr> {
    let half_turns = angle.ratio_to(&Terms::plain(Expr::pi())).map(|it| it.modulo(&2.into()));
    let has_closed_form = is_sine == (power % 2 == 1);
    match half_turns.as_ref().and_then(Rational::to_i64) {
        Some(_) if is_sine => return Some(int(0)),
        // Abel's limit is taken in the ratio of the whole sum, whose root stands here.
        Some(0) if power == 1 => return Some(harmonic() + ln(int(stride))),
        _ if power == 1 && !is_sine => return Some(-ln(abs(int(2) * sin(half(angle.to_expr()))))),
        _ if !has_closed_form => {
            let name = Symbol::new(&format!("Clausen {power}"));
            return Some(Expr::named(&name, vec![angle.to_expr()]));
        }
        _ => {}
    }
    let of = |angle: Expr| {
        let sign = if power / 2 % 2 == 0 { -1 } else { 1 };
        let factor =
            pi_times(2, 1).pow(int(power)).scaled(&(Rational::new(sign, 2) / factorial(power)));
        factor * bernoulli(power, &(angle / pi_times(2, 1)))
    };
    if let Some(reduced) = within_a_turn(angle, power == 1, context) {
        return Some(of(reduced));
    }
    // Around a whole turn, the series is even or odd.
    let reduced = near_zero(angle, context)?;
    let margin = pi_times(2, 1) - abs(reduced.clone());
    let [above, below] = [1, -1].map(|sign| pi_times(2, 1) + int(sign) * reduced.clone());
    let is_within =
        [above, below].iter().all(|it| context.is_not_negative(it)) || context.is_positive(&margin);
    let sign = if is_sine { Expr::call(Function::Sign, reduced.clone()) } else { int(1) };
    let has_no_jump =
        power > 1 || context.is_positive(&(square(pi_times(2, 1)) - square(reduced.clone())));
    (is_within && has_no_jump).then(|| sign * of(abs(reduced)))
}

fn less_turns(angle: &Terms, whole: fn(f64) -> f64, context: &Context) -> Option<Expr> {
    let expr = angle.to_expr();
    let points = context.samples(&[&expr], 8);
    let values: Vec<_> = points.iter().filter_map(|point| approximate(&expr, point)).collect();
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let turns = Some(whole(mean / TAU + 1e-9)).filter(|turns| turns.abs() < 1e6)? as i64;
    Some((angle - &Terms::pi_times(&(2 * turns).into())).to_expr())
}

fn near_zero(angle: &Terms, context: &Context) -> Option<Expr> {
    less_turns(angle, f64::round, context)
}

/// The angle less some whole turns, if that is proved to lie between 0 and 2π.
fn within_a_turn(angle: &Terms, is_strict: bool, context: &Context) -> Option<Expr> {
    let reduced = less_turns(angle, f64::floor, context)?;
    let holds =
        |it: &Expr| if is_strict { context.is_positive(it) } else { context.is_not_negative(it) };
    (holds(&reduced) && holds(&(pi_times(2, 1) - reduced.clone()))).then_some(reduced)
}

/// The sum over all whole k of cos(kθ + φ) times a partial fraction that has no pole among them.
/// Terms are paired about the middle, so that the whole must converge for this to be its share.
pub fn over_all_integers(
    fraction: &RealFraction,
    spiral: &Spiral,
    context: &Context,
) -> Option<Expr> {
    let RealFraction { constant, slope, shift, gap, power } = fraction;
    let (letter, turning) = (Symbol::new("pole"), Symbol::new("angle"));
    let (c, theta, pi) = (Expr::variable(&letter), Expr::variable(&turning), Expr::pi());
    let is_still = spiral.angle.is_zero();
    let may_jump = *power == 1 && (gap.is_none() || !slope.is_zero());
    let angle = if is_still { int(0) } else { within_a_turn(&spiral.angle, may_jump, context)? };
    let phase = spiral.phase.to_expr();
    let Some(gap) = gap else {
        let below = sin(pi.clone() * c.clone());
        if *power > MAX_POWER
            || !context.may_divide_by(&context.terms(&at(&below, &letter, &shift.to_expr()))?)
        {
            return None;
        }
        let first = pi.clone() * cos((pi - angle) * c + phase) / below;
        let sum =
            (1..*power).try_fold(first, |lower, k| Some(-derivative(&lower, &letter)? / int(k)))?;
        return Some(constant.to_expr() * at(&sum, &letter, &shift.to_expr()));
    };
    // By Poisson's formula, for y = k + shift running through the integers or their midpoints.
    let halves = shift.scaled(&2.into()).as_integer()?;
    let (root, 1) = signed_root(gap, context)? else { return None };
    let sign = int(if halves % 2 == 0 { 1 } else { -1 });
    let decay = |by: Expr| exp(-(c.clone() * by));
    let above = decay(theta.clone()) + sign.clone() * decay(pi_times(2, 1) - theta.clone());
    let first = pi * above / (c.clone() * (int(1) - sign * decay(pi_times(2, 1))));
    let raised = |lower: Expr, k| Some(-derivative(&lower, &letter)? / (int(2 * k) * c.clone()));
    let even = (1..*power).try_fold(first, raised)?;
    let odd = if is_still { int(0) } else { derivative(&even, &turning)? };
    let phase = phase - angle.clone() * shift.to_expr();
    let sum = constant.to_expr() * cos(phase.clone()) * even + slope.to_expr() * sin(phase) * odd;
    Some(sum.substitute(&[(letter, root), (turning, angle)]))
}
