//! The six ratios of one angle: quotients, reciprocals and Pythagoras.

use super::note;
use crate::expr::{Family, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Factor, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// With more squared functions than this, they are not replaced one at a time.
const MAX_SQUARES: usize = 4;

/// The squares of the first two add up to the square of the third; `None` is 1.
pub fn pythagorean_triples(family: Family) -> [[Option<Ratio>; 3]; 3] {
    let [sin, cos, tan, cot, sec, csc] = Ratio::ALL.map(Some);
    match family {
        Family::Circular => [[sin, cos, None], [None, tan, sec], [None, cot, csc]],
        Family::Hyperbolic => [[None, sin, cos], [tan, sec, None], [None, csc, cot]],
    }
}

/// The powers of sine and cosine that make a ratio.
pub fn powers_in(ratio: Ratio) -> (i32, i32) {
    match ratio {
        Ratio::Sin => (1, 0),
        Ratio::Cos => (0, 1),
        Ratio::Tan => (1, -1),
        Ratio::Cot => (-1, 1),
        Ratio::Sec => (0, -1),
        Ratio::Csc => (-1, 0),
    }
}

/// A ratio from the values of its sine and cosine.
pub fn from_sine_and_cosine(ratio: Ratio, sine: &Form, cosine: &Form) -> Form {
    match ratio {
        Ratio::Sin => sine.clone(),
        Ratio::Cos => cosine.clone(),
        Ratio::Tan => sine / cosine,
        Ratio::Cot => cosine / sine,
        Ratio::Sec => cosine.pow(-1),
        Ratio::Csc => sine.pow(-1),
    }
}

pub fn to_sines_and_cosines(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    to_basic(form, context, |call| !call.is_sine_or_cosine())
}

pub fn remove_secants(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    to_basic(form, context, |call| matches!(call.ratio, Ratio::Sec | Ratio::Csc))
}

pub fn to_basic(
    form: &Form,
    context: &RuleContext<'_>,
    is_chosen: impl Fn(Trig<'_>) -> bool,
) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_factors(has::OTHER_RATIO, &mut |factor| {
        let call = factor.base.trig().filter(|call| is_chosen(*call))?;
        let is_quotient = matches!(call.ratio, Ratio::Tan | Ratio::Cot);
        let rule = if is_quotient { Rule::Quotient } else { Rule::Reciprocal };
        note(&mut used, rule, Rule::SinesAndCosines);
        let value =
            from_sine_and_cosine(call.ratio, &call.with(Ratio::Sin), &call.with(Ratio::Cos));
        Some(value.pow(factor.exponent).bracketed(1))
    });
    context.change(used?, shown)
}

pub fn cotangents_to_tangents(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::OTHER_RATIO, |base| {
        base.trig().filter(|call| call.ratio == Ratio::Cot).map(|call| 1 / call.with(Ratio::Tan))
    });
    context.change(Rule::Reciprocal, shown)
}

/// Writes the functions of each angle in a term with no fraction bar, in as few ratios as can be.
pub fn to_fewest_ratios(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_terms(has::TRIG, &mut |term| {
        let mut new = None;
        for call in term.factors.iter().filter_map(|factor| factor.base.trig()) {
            if let Some((rule, term)) = fewest_ratios(new.as_ref().unwrap_or(term), call) {
                let is_plain = rule != Rule::MixedRatios && used != Some(Rule::MixedRatios);
                note(&mut used, rule, if is_plain { Rule::ToRatios } else { Rule::MixedRatios });
                new = Some(term);
            }
        }
        new.map(Form::from)
    });
    context.change(used?, shown)
}

fn fewest_ratios(term: &Term, call: Trig<'_>) -> Option<(Rule, Term)> {
    let own =
        |factor: &Factor| factor.base.trig().filter(|it| it.has_angle_of(call)).map(|it| it.ratio);
    let powers = || term.factors.iter().filter_map(|factor| Some((own(factor)?, factor.exponent)));
    if powers().count() == 1 && powers().all(|(_, exponent)| exponent > 0) {
        return None;
    }
    let (sines, cosines) = powers().fold((0, 0), |(sines, cosines), (ratio, exponent)| {
        (sines + powers_in(ratio).0 * exponent, cosines + powers_in(ratio).1 * exponent)
    });
    let is_quotient = sines.signum() * cosines.signum() == -1;
    let tangents = if is_quotient { sines.signum() * sines.abs().min(cosines.abs()) } else { 0 };
    let fewest =
        [(Ratio::Sin, sines - tangents), (Ratio::Cos, cosines + tangents), (Ratio::Tan, tangents)]
            .map(|(ratio, power)| {
                (if power < 0 { ratio.reciprocal() } else { ratio }, power.abs())
            });
    if powers().all(|power| fewest.contains(&power)) {
        return None;
    }
    let stays = |ratio: Ratio| powers().any(|(old, _)| old == ratio || old == ratio.reciprocal());
    let is_reciprocal = fewest.iter().all(|&(ratio, power)| power == 0 || stays(ratio))
        && powers()
            .all(|(old, _)| powers_in(old).0 * powers_in(old).1 == 0 || stays_apart(powers()));
    let at = term.factors.iter().position(|factor| own(factor).is_some())?;
    let (_, mut rest) = term.split(|factor| own(factor).is_some());
    let product = Form::product(fewest.map(|(ratio, power)| call.with(ratio).bracketed(power)));
    rest.factors.insert_many(at, product.factors().cloned());
    let is_basic = |(old, _): (Ratio, i32)| matches!(old, Ratio::Sin | Ratio::Cos);
    let rule = match powers().all(is_basic) {
        _ if is_reciprocal => Rule::Reciprocal,
        true if sines + cosines == 0 => Rule::Quotient,
        true => Rule::ToRatios,
        false => Rule::MixedRatios,
    };
    Some((rule, rest))
}

/// Whether there are only tangents and cotangents.
fn stays_apart(mut powers: impl Iterator<Item = (Ratio, i32)>) -> bool {
    powers.all(|(ratio, _)| matches!(ratio, Ratio::Tan | Ratio::Cot))
}

/// Divides a quotient that is homogeneous in the sine and cosine of each angle by their cosines,
/// or by their sines, which leaves tangents or cotangents.
pub fn divide_through(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    for ratio in [Ratio::Cos, Ratio::Sin] {
        let shown = form.replace_terms(has::DENOMINATOR, &mut |term| divided(term, ratio));
        let Some(change) = context.change(Rule::Divide, shown) else { return };
        changes.push(change);
    }
}

fn divided(term: &Term, ratio: Ratio) -> Option<Form> {
    let below = term.factors.iter().find(|it| it.exponent == -1 && it.base.group().is_some())?;
    let denominator = below.base.group().filter(|it| !it.has(has::OTHER_RATIO))?;
    let calls = Some(denominator.angles()).filter(|calls| (1..=3).contains(&calls.len()))?;
    let mut sides = [Form::from(term.without(&below.base, -1)), denominator.clone()];
    for call in calls {
        let degree = degree_in(denominator, call).filter(|&degree| degree > 0)?;
        (degree_in(&sides[0], call)? == degree).then_some(())?;
        let divisor = call.with(ratio).pow(-degree);
        let in_ratios =
            |term: &Term| fewest_ratios(term, call).map_or_else(|| term.clone(), |it| it.1);
        sides =
            sides.map(|it| Form::sum(it.distributed_over(&divisor).terms().iter().map(in_ratios)));
    }
    Some(&sides[0] / &sides[1])
}

/// In the numerator `tan a + sec a - 1`, writes 1 as `sec²a - tan²a`, so that it can be factored.
pub fn one_as_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::OTHER_RATIO, &mut |term| {
        let [above, _] = term.factors.as_slice() else { return None };
        let sum = above.base.group().filter(|it| above.exponent == 1 && it.terms().len() == 3)?;
        let one = sum.terms().iter().position(|it| it.factors.is_empty())?;
        let mut calls = sum.terms().iter().filter_map(|it| it.only_base()?.trig());
        let (a, b) = (calls.next()?, calls.next()?);
        let is_partner = |&[first, second, third]: &[Option<Ratio>; 3]| {
            first.is_none() && [a, b].iter().all(|it| [second, third].contains(&Some(it.ratio)))
        };
        let [_, small, large] = pythagorean_triples(a.family).into_iter().find(is_partner)?;
        let squares = a.has_angle_of(b).then_some(a.with(large?).pow(2) - a.with(small?).pow(2))?;
        let new = Term::new(sum.terms()[one].coefficient.clone(), [squares.bracketed(1)]);
        let mut term = term.clone();
        term.factors[0] = sum.with_terms(&[one], &[new]).bracketed(1);
        Some(Form::untidy(vec![term]))
    });
    context.change(Rule::Pythagoras, shown)
}

fn degree_in(sum: &Form, call: Trig<'_>) -> Option<i32> {
    let of_factor = |factor: &Factor| match factor.base.trig() {
        Some(it) if it.has_angle_of(call) && it.is_sine_or_cosine() => Some(factor.exponent),
        Some(it) if !it.has_angle_of(call) => Some(0),
        _ => (!factor.base.has(has::TRIG)).then_some(0),
    };
    let mut degrees =
        sum.terms().iter().map(|it| it.factors.iter().map(of_factor).sum::<Option<i32>>());
    let first = degrees.next()??;
    degrees.all(|degree| degree == Some(first)).then_some(first)
}

/// The square of a ratio in terms of its partner.
pub fn other_square(call: Trig<'_>) -> Option<Form> {
    let square = |ratio: Option<Ratio>| ratio.map_or(1.into(), |ratio| call.with(ratio).pow(2));
    pythagorean_triples(call.family).into_iter().find_map(|[a, b, c]| match Some(call.ratio) {
        ratio if ratio == a => Some(square(c) - square(b)),
        ratio if ratio == b => Some(square(c) - square(a)),
        ratio if ratio == c => Some(square(a) + square(b)),
        _ => None,
    })
}

/// Replaces the even powers of the chosen calls by Pythagoras.
pub fn replace_squares(
    form: &Form,
    context: &RuleContext<'_>,
    is_chosen: impl Fn(Trig<'_>) -> bool,
) -> Option<Change> {
    let shown = form.replace_factors(has::TRIG, &mut |Factor { base, exponent }| {
        let call = base.trig().filter(|call| exponent.abs() >= 2 && is_chosen(*call))?;
        let factors = [base.to_the(exponent % 2), other_square(call)?.bracketed(exponent / 2)];
        let kept = factors.into_iter().filter(|factor| factor.exponent != 0);
        Some(Form::untidy(vec![Term::new(Rational::ONE, kept)]).bracketed(1))
    });
    context.change(Rule::Pythagoras, shown)
}

pub fn replace_sine_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    replace_squares(form, context, |call| call.ratio == Ratio::Sin)
}

pub fn replace_cosine_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    replace_squares(form, context, |call| call.ratio == Ratio::Cos)
}

/// Replaces the squares of one function at a time.
pub fn replace_each_square(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let mut squared = Vec::new();
    form.visit(&mut |part| {
        for call in
            part.factors().filter(|it| it.exponent.abs() >= 2).filter_map(|it| it.base.trig())
        {
            if !squared.contains(&call) {
                squared.push(call);
            }
        }
    });
    for ratio in [Ratio::Sin, Ratio::Cos] {
        let count = squared.iter().filter(|call| call.ratio == ratio).count();
        if squared.len() > MAX_SQUARES || (count == 2 && context.is_proving()) {
            changes.extend(replace_squares(form, context, |call| call.ratio == ratio));
        }
    }
    if squared.len() <= MAX_SQUARES {
        changes.extend(
            squared.iter().filter_map(|it| replace_squares(form, context, |call| call == *it)),
        );
    }
}
