//! The rules that join two terms of a sum.

use super::pairing::{TermPair, TrigPowers, everywhere};
use super::ratios::{other_square, pythagorean_triples};
use super::values::is_special;
use crate::expr::{Family, Function, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Trig, has};
use crate::rewrite::table::Rule;

/// `Some(None)` for 1, and the call for its square.
fn square<'a>(powers: &TrigPowers<'a>) -> Option<Option<Trig<'a>>> {
    match powers.as_slice() {
        [] => Some(None),
        &[(call, 2)] => Some(Some(call)),
        _ => None,
    }
}

/// Both sides as 1 or squares at one angle: a call at that angle, and the two ratios.
fn squares<'a>(pair: &TermPair<'a>) -> Option<(Trig<'a>, [Option<Ratio>; 2])> {
    let (first, second) = (square(&pair.first)?, square(&pair.second)?);
    let call = first.or(second)?;
    let ratios = [first, second].map(|side| side.map(|call| call.ratio));
    second.is_none_or(|other| other.has_angle_of(call)).then_some((call, ratios))
}

/// With unequal coefficients, the second term is used up and some of the first is left.
pub fn pythagoras(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (call, [first, second]) = squares(pair)?;
    let used = pair.ratio.abs();
    if used > Rational::ONE {
        return None;
    }
    let square = |ratio: Option<Ratio>| ratio.map_or(1.into(), |ratio| call.with(ratio).pow(2));
    let joined = pythagorean_triples(call.family).into_iter().find_map(|[a, b, c]| {
        [(a, b), (b, a)].into_iter().find_map(|(a, b)| match (first, second) {
            sides if pair.ratio.is_positive() => (sides == (a, b)).then(|| square(c)),
            sides if sides == (c, a) => Some(square(b)),
            sides => (sides == (a, c)).then(|| -square(b)),
        })
    })?;
    Some((Rule::Pythagoras, square(first).scaled(&(Rational::ONE - &used)) + joined.scaled(&used)))
}

/// Pythagoras, where it leaves one term.
pub fn whole_pythagoras(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    pair.sign().and_then(|_| pythagoras(pair))
}

pub fn join_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    everywhere(form, context, whole_pythagoras)
}

/// `sin² + cos²` and its kin, wherever they leave no function.
pub fn collapse_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    everywhere(form, context, |pair| {
        whole_pythagoras(pair).filter(|it| it.1.as_rational().is_some())
    })
}

/// The formulas for a sum and for a double angle, from right to left, wherever they fit.
pub fn join_angles(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    form.has(has::SINE_OR_COSINE).then_some(())?;
    everywhere(form, context, |pair| angle_sum(pair).or_else(|| multiple_angle(pair)))
}

/// Turns each sum of just two sines or two cosines into a product.
pub fn whole_sums_to_products(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    form.has(has::SINE_OR_COSINE).then_some(())?;
    everywhere(form, context, |pair| pair.is_whole_sum.then(|| sum_to_product(pair))?)
}

/// Turns any two sines or two cosines into a product.
pub fn sums_to_products(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    everywhere(form, context, sum_to_product)
}

pub fn complete_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    everywhere(form, context, complete_square)
}

/// `sin⁶a + cos⁶a` as `(sin²a + cos²a)³ - 3 sin²a cos²a (sin²a + cos²a)`, and likewise for
/// `sec⁶a - tan⁶a` and the others.
pub fn complete_cube(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (first, second, sign) = unit_squares(pair, 6)?;
    (pair.ratio == sign.into()).then_some(())?;
    let sum = &first + &second;
    Some((Rule::CompleteCube, sum.pow(3) - 3 * (first * second * sum)))
}

/// For this power of two functions, their squares with the signs by which they add up to 1, and the
/// sign of the second.
fn unit_squares(pair: &TermPair<'_>, power: i32) -> Option<(Form, Form, i64)> {
    let (&[(a, first)], &[(b, second)]) = (pair.first.as_slice(), pair.second.as_slice()) else {
        return None;
    };
    ([first, second] == [power; 2] && a.has_angle_of(b)).then_some(())?;
    let sign = pythagorean_triples(a.family).into_iter().find_map(|triple| match triple {
        [first, second, None] if [first, second] == [Some(a.ratio), Some(b.ratio)] => Some(1),
        [None, small, large] if [large, small] == [Some(a.ratio), Some(b.ratio)] => Some(-1),
        _ => None,
    })?;
    Some((a.with(a.ratio).pow(2), sign * b.with(b.ratio).pow(2), sign))
}

/// `cos⁴a - sin⁴a` as a product, within a longer sum.
pub fn fourth_powers(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (&[(a, 4)], &[(b, 4)]) = (pair.first.as_slice(), pair.second.as_slice()) else {
        return None;
    };
    let is_partner = other_square(a)?.factors().any(|it| it.base.trig() == Some(b));
    let [first, second] = [a, b].map(|call| call.with(call.ratio).pow(2));
    (is_partner && pair.is_in_order && !pair.is_whole_sum && pair.ratio == -Rational::ONE)
        .then(|| (Rule::Squares, (&first + &second) * (first - second)))
}

/// `sin²a - sin²b` as `sin(a + b) sin(a - b)`, and the like with one cosine or two.
pub fn squares_to_product(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) = (square(&pair.first)??, square(&pair.second)??);
    (a.is_circular() && a.angle != b.angle && pair.ratio == -Rational::ONE).then_some(())?;
    let (ratio, difference) = match (a.ratio, b.ratio) {
        (Ratio::Sin, Ratio::Sin) if pair.is_in_order => (Ratio::Sin, a.angle - b.angle),
        (Ratio::Cos, Ratio::Cos) if pair.is_in_order => (Ratio::Sin, b.angle - a.angle),
        (Ratio::Cos, Ratio::Sin) => (Ratio::Cos, a.angle - b.angle),
        _ => return None,
    };
    Some((Rule::SumTimesDifference, a.at(ratio, &(a.angle + b.angle)) * a.at(ratio, &difference)))
}

/// `sin⁴a + cos⁴a` as `(sin²a + cos²a)² - 2 sin²a cos²a`, and likewise for the other two pairs.
pub fn complete_square(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (first, second, _) = unit_squares(pair, 4).filter(|_| pair.ratio.is_one())?;
    Some((Rule::CompleteSquare, (&first + &second).pow(2) - 2 * (first * second)))
}

/// The three forms of `cos 2a`, and the two triple angles.
pub fn multiple_angle(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (call, ratios) = squares(pair)?;
    let at = |ratio: Ratio, times: i64| call.at(ratio, &call.angle.scaled(&times.into()));
    let osborn = if ratios[1] == Some(Ratio::Sin) { call.osborn() } else { Rational::ONE };
    let shares = || pair.shares(call);
    Some(match (ratios, (&pair.ratio * osborn).to_small()?) {
        ([Some(Ratio::Cos), Some(Ratio::Sin)], (-1, 1)) | ([None, Some(Ratio::Sin)], (-2, 1)) => {
            (Rule::DoubleAngle, at(Ratio::Cos, 2))
        }
        ([None, Some(Ratio::Cos)], (-2, 1)) => (Rule::DoubleAngle, -at(Ratio::Cos, 2)),
        ([None, Some(ratio @ (Ratio::Sin | Ratio::Cos))], (-4, 3)) if shares() => {
            let third = Rational::new(if ratio == Ratio::Sin { 1 } else { -1 }, 3);
            (Rule::TripleAngle, (at(ratio, 3) / call.with(ratio)).scaled(&third))
        }
        _ => return None,
    })
}

/// `1 ± cos a` as a square.
pub fn half_angle(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (&[], &[(call, 1)]) = (pair.first.as_slice(), pair.second.as_slice()) else { return None };
    let sign = pair.sign().filter(|_| call.ratio == Ratio::Cos)?;
    let half = call.angle.halved();
    let square = match sign.is_positive() {
        true => call.at(Ratio::Cos, &half).pow(2),
        false => call.at(Ratio::Sin, &half).pow(2).scaled(&call.osborn()),
    };
    let is_double = call.angle.content().numerator().modulo(&2.into()).is_zero();
    Some((if is_double { Rule::DoubleAngle } else { Rule::HalfAngle }, square.doubled()))
}

/// `1 ± 2 sin a cos a`, or `1 ± sin 2a`, as a square.
pub fn perfect_square(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (call, angle, sign) = match (pair.first.as_slice(), pair.second.as_slice()) {
        ([], &[(a, 1), (b, 1)]) if a.has_angle_of(b) && b.ratio == a.ratio.cofunction() => {
            (a, a.angle.clone(), &pair.ratio * Rational::HALF)
        }
        ([], &[(a, 1)]) if a.ratio == Ratio::Sin => (a, a.angle.halved(), pair.ratio.clone()),
        _ => return None,
    };
    let square =
        || (call.at(Ratio::Sin, &angle) + call.at(Ratio::Cos, &angle).scaled(&sign)).pow(2);
    let fits = call.is_circular() && call.is_sine_or_cosine() && sign.abs().is_one();
    fits.then(|| (Rule::PerfectSquare, square()))
}

/// `(sin a ± cos a)⁴` as `(1 ± 2 sin a cos a)²`, and with it any other even power.
pub fn open_perfect_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    form.factors().any(|it| it.exponent > 2 && it.base.group().is_some()).then_some(())?;
    let shown = form.replace_factors(has::GROUP, &mut |factor| {
        let [first, second] = factor.base.group()?.terms() else { return None };
        let (a, b) = (first.only_base()?.trig()?, second.only_base()?.trig()?);
        let are_units = first.coefficient.abs().is_one() && second.coefficient.abs().is_one();
        let are_waves = a.is_circular() && a.is_sine_or_cosine() && b.is_sine_or_cosine();
        let square = || 1 + Form::from(first.times(second)).doubled();
        (are_units && are_waves && a.has_angle_of(b) && factor.exponent % 2 == 0)
            .then(|| square().bracketed(factor.exponent / 2))
    });
    context.change(Rule::PerfectSquare, shown)
}

/// The formulas for the sine and cosine of a sum, from right to left.
pub fn angle_sum(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (&[(a, 1), (b, 1)], &[(c, 1), (d, 1)]) = (pair.first.as_slice(), pair.second.as_slice())
    else {
        return None;
    };
    let sign = pair.sign()?;
    let (a, b) = if b.ratio == Ratio::Sin { (b, a) } else { (a, b) };
    let (c, d) = if c.angle == a.angle { (c, d) } else { (d, c) };
    if c.angle != a.angle || d.angle != b.angle {
        return None;
    }
    let (ratio, turn) = match [a.ratio, b.ratio, c.ratio, d.ratio] {
        [Ratio::Sin, Ratio::Cos, Ratio::Cos, Ratio::Sin] if pair.is_in_order => {
            (Ratio::Sin, sign.clone())
        }
        [Ratio::Cos, Ratio::Cos, Ratio::Sin, Ratio::Sin] => (Ratio::Cos, -sign * a.osborn()),
        _ => return None,
    };
    let angle = a.angle + b.angle.scaled(&turn);
    // `90° - a - b` is left as it is, for the cofunction identity to be seen.
    let value = match angle.is_sum() && angle.phase().is_positive() {
        true => Form::call(Function::Trig(a.family, ratio), &angle.plus_first()),
        false => a.at(ratio, &angle),
    };
    Some((Rule::AngleSum, value))
}

pub fn sum_to_product(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) = pair.calls().filter(|(a, b)| pair.is_in_order && a.ratio == b.ratio)?;
    let (of_sum, of_difference, scale) = match (a.ratio, pair.sign()?.is_positive()) {
        (Ratio::Sin, true) => (Ratio::Sin, Ratio::Cos, Rational::ONE),
        (Ratio::Sin, false) => (Ratio::Cos, Ratio::Sin, Rational::ONE),
        (Ratio::Cos, true) => (Ratio::Cos, Ratio::Cos, Rational::ONE),
        (Ratio::Cos, false) => (Ratio::Sin, Ratio::Sin, -a.osborn()),
        _ => return None,
    };
    let sum = a.at(of_sum, &(a.angle + b.angle).halved());
    let difference = a.at(of_difference, &(a.angle - b.angle).halved());
    Some((Rule::SumToProduct, (sum * difference).scaled(&scale).doubled()))
}

/// `sin a + k cos a` as one wave, where `k` is the tangent of a special angle.
pub fn phase_shift(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) = pair.calls().filter(|(a, b)| pair.is_in_order && a.has_angle_of(*b))?;
    if !a.is_sine_or_cosine() || !b.is_sine_or_cosine() || !a.is_circular() || is_special(a.angle) {
        return None;
    }
    let square = pair.ratio.pow(2) * Rational::from(3).pow(pair.root_three);
    let part = match square.to_small()? {
        (1, 3) => 6,
        (1, 1) => 4,
        (3, 1) => 3,
        _ => return None,
    };
    let is_forward = pair.ratio.is_positive() == (a.ratio == Ratio::Sin);
    let angle = a.angle + Form::pi(Rational::new(if is_forward { 1 } else { -1 }, part));
    Some((Rule::PhaseShift, Form::from(square + Rational::ONE).sqrt() * a.at(a.ratio, &angle)))
}

/// `cosh a ± sinh a` as a power of e.
pub fn exponential(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) =
        pair.calls().filter(|(a, b)| a.has_angle_of(*b) && a.family == Family::Hyperbolic)?;
    let sign = pair.sign().filter(|_| (a.ratio, b.ratio) == (Ratio::Cos, Ratio::Sin))?;
    Some((Rule::Hyperbolic, Form::call(Function::Exp, &a.angle.scaled(sign))))
}
