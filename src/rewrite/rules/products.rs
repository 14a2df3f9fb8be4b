//! Products and powers of sines and cosines, as sums.

use super::angles::reduced;
use super::{MAX_TERMS, note};
use crate::expr::{Family, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, Factor, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// In a longer product, each angle is reduced as it arises, so that the sum stays short.
const MAX_PLAIN_FACTORS: i32 = 4;

/// The products in a larger form are turned into sums in one step.
const MAX_SIZE_BY_STEPS: u32 = 70;

const MAX_FACTORS: i32 = 128;

/// Turns each whole product into a sum.
pub fn to_sums(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
        let family = [Family::Circular, Family::Hyperbolic].into_iter().find(|&family| {
            let waves = term.factors.iter().filter(|factor| is_wave(factor, family));
            waves.map(|factor| factor.exponent).sum::<i32>() > 1
        })?;
        let (waves, rest) = term.split(|factor| is_wave(factor, family));
        let rule = match waves.factors.as_slice() {
            [only] => lowering_rule(only.exponent),
            [first, second] if first.exponent + second.exponent == 2 => {
                let is_double = first.base.trig()?.has_angle_of(second.base.trig()?);
                if is_double { Rule::DoubleAngle } else { Rule::ProductToSum }
            }
            _ => Rule::RepeatedProducts,
        };
        note(&mut used, rule, Rule::RepeatedProducts);
        let sum = as_sum(&waves.factors, context)?;
        let is_fraction = rest.factors.iter().any(|factor| factor.exponent < 0);
        Some(if is_fraction { times(&rest, &sum) } else { Form::from(rest).distributed_over(&sum) })
    });
    context.change(used?, shown)
}

/// The same one formula at a time, unless the products are too long or too many for that.
pub fn to_sums_by_steps(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let degree = |term: &Term| -> i32 {
        term.factors.iter().filter(|it| it.base.trig().is_some()).map(|it| it.exponent.max(0)).sum()
    };
    let mut is_short = form.size() <= MAX_SIZE_BY_STEPS;
    form.visit(&mut |part| {
        is_short &= part.terms().iter().all(|it| degree(it) <= MAX_PLAIN_FACTORS)
    });
    let step = || lower_powers(form, context).or_else(|| pairs_to_sums(form, context));
    is_short.then(step).flatten().or_else(|| to_sums(form, context))
}

/// Turns the first two sines or cosines of different angles in each product into a sum.
pub fn pairs_to_sums(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
        let mut waves = term.factors.iter().filter_map(|factor| {
            Some((&factor.base, factor.base.trig().filter(|it| is_wave(factor, it.family))?))
        });
        let (first, a) = waves.next()?;
        let (second, _) = waves.find(|(_, b)| b.family == a.family && b.angle != a.angle)?;
        let sum = two_to_sum(term, [first, second], context)?;
        // Like terms in a longer sum are to be seen at once.
        if (form.is_sum() || form.has(has::GROUP)) && term.factors.len() == 2 {
            sum.multiplied_out(MAX_TERMS)
        } else {
            Some(sum)
        }
    });
    context.change(Rule::ProductToSum, shown)
}

/// Turns a denominator of two sines or cosines into a sum.
pub fn denominators_to_sums(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let (below, above) = term.split(|factor| factor.exponent < 0);
        let below = below.reciprocal();
        let [a, b] = below.factors.as_slice() else { return None };
        let is_fit = |it: &Factor| it.exponent == 1 && is_wave(it, Family::Circular);
        (is_fit(a) && is_fit(b) && !a.base.trig()?.has_angle_of(b.base.trig()?)).then_some(())?;
        Some(Form::from(above) / two_to_sum(&below, [&a.base, &b.base], context)?)
    });
    context.change(Rule::ProductToSum, shown)
}

/// `sin(a + b) sin(a - b)` as `sin²a - sin²b`, and `cos(a + b) cos(a - b)` as `cos²a - sin²b`.
pub fn to_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
        let above = with_squares(term, 1);
        let both = with_squares(above.as_ref().unwrap_or(term), -1);
        both.or(above).map(Form::from)
    });
    context.change(Rule::SumTimesDifference, shown)
}

/// `side` is 1 above the bar, and −1 below it.
fn with_squares(term: &Term, side: i32) -> Option<Term> {
    let is_fit = |it: &Trig<'_>| it.is_sine_or_cosine() && it.is_circular() && it.angle.is_sum();
    let factors = term.factors.iter().filter(|it| it.exponent == side);
    let mut waves = factors.filter_map(|it| Some((&it.base, it.base.trig().filter(is_fit)?)));
    let ((first, a), (second, b)) = (waves.next()?, waves.next()?);
    let halves = (a.ratio == b.ratio)
        .then(|| [a.angle + b.angle, a.angle - b.angle].map(|it| it.halved()))?;
    halves.iter().all(|it| it.as_term().is_some()).then_some(())?;
    let squares = a.at(a.ratio, &halves[0]).pow(2) - a.at(Ratio::Sin, &halves[1]).pow(2);
    let mut rest = term.without(first, side).without(second, side);
    rest.factors.push(squares.bracketed(side));
    Some(rest)
}

/// Lowers the squares of the first two of three angles, so that they can be joined into a product.
pub fn lower_two_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let squares = form.terms().iter().filter_map(|term| match term.factors.as_slice() {
        [Factor { base, exponent: 2 }] => base.trig(),
        _ => None,
    });
    let [first, second, _] = squares.collect::<Vec<_>>()[..] else { return None };
    lower(form, context, |call, exponent| exponent == 2 && [first, second].contains(&call))
}

/// Turns the first two sines or cosines of each product into a sum.
pub fn first_two_to_sums(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut rule = Rule::PowerReduction;
    let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
        let waves = term.factors.iter().filter(|factor| is_wave(factor, Family::Circular));
        let mut waves = waves.flat_map(|it| std::iter::repeat_n(&it.base, it.exponent as usize));
        let pair = [waves.next()?, waves.next()?];
        if pair[0] != pair[1] {
            rule = Rule::ProductToSum;
        }
        two_to_sum(term, pair, context)
    });
    context.change(rule, shown)
}

fn two_to_sum(term: &Term, pair: [&Base; 2], context: &RuleContext<'_>) -> Option<Form> {
    let rest = term.without(pair[0], 1).without(pair[1], 1);
    Some(times(&rest, &as_sum(&pair.map(|base| base.to_the(1)), context)?))
}

/// Turns one product of two different factors into a sum, in each way.
pub fn each_to_sum(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let mut pairs: Vec<[&Factor; 2]> = Vec::new();
    form.visit(&mut |part| {
        for term in part.terms() {
            for (at, first) in term.factors.iter().enumerate().take(4) {
                let Some(call) = first.base.trig().filter(|it| is_wave(first, it.family)) else {
                    continue;
                };
                let partners = term.factors.iter().take(4).skip(at + 1).filter(|second| {
                    is_wave(second, call.family)
                        && second.base.trig().is_some_and(|it| it.angle != call.angle)
                });
                pairs.extend(partners.map(|second| [first, second]));
            }
        }
    });
    for pair in pairs.iter().filter(|_| pairs.len() <= 4) {
        let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
            pair.iter().all(|factor| term.exponent_of(&factor.base) > 0).then_some(())?;
            two_to_sum(term, pair.map(|factor| &factor.base), context)
        });
        changes.extend(context.change(Rule::ProductToSum, shown));
    }
}

/// Lowers each power of a sine or cosine that passes `is_chosen`.
pub fn lower(
    form: &Form,
    context: &RuleContext<'_>,
    is_chosen: impl Fn(Trig<'_>, i32) -> bool,
) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_factors(has::SINE_OR_COSINE, &mut |Factor { base, exponent }| {
        base.trig().filter(|it| {
            it.is_sine_or_cosine() && exponent.abs() > 1 && is_chosen(*it, *exponent)
        })?;
        // A proof lowers `sin⁴` as the square of `sin²`, whose formula a reader knows.
        let is_by_squares = context.is_proving() && exponent % 2 == 0;
        let power = if is_by_squares { 2 } else { exponent.abs() };
        let rule = if exponent.abs() == 2 * power {
            Rule::PowerReduction
        } else {
            lowering_rule(exponent.abs())
        };
        note(&mut used, rule, Rule::HighPower);
        let sum = as_sum(&[base.to_the(power)], context)?;
        Some(times(&Term::number(Rational::ONE), &sum).bracketed(exponent / power))
    });
    context.change(used?, shown)
}

/// A reader knows the formulas for squares and cubes.
fn lowering_rule(exponent: i32) -> Rule {
    if exponent <= 3 { Rule::PowerReduction } else { Rule::HighPower }
}

pub fn lower_powers(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    lower(form, context, |_, exponent| exponent > 0)
}

pub fn lower_denominators(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    lower(form, context, |_, exponent| exponent < 0)
}

fn is_wave(factor: &Factor, family: Family) -> bool {
    factor.exponent > 0
        && factor.base.trig().is_some_and(|it| it.is_sine_or_cosine() && it.family == family)
}

/// `rest` times `sum`: term by term if `rest` is a number other than 1, else as one fraction.
fn times(rest: &Term, sum: &Form) -> Form {
    let content = sum.content();
    if content.is_zero() || (rest.factors.is_empty() && !rest.coefficient.is_one()) {
        return sum.scaled(&rest.coefficient);
    }
    rest.scaled(&content).times(&sum.scaled(&content.reciprocal()).to_term()).into()
}

fn as_sum(waves: &[Factor], context: &RuleContext<'_>) -> Option<Form> {
    let degree: i32 = waves.iter().map(|factor| factor.exponent).sum();
    let is_long = Some(degree).filter(|&it| it <= MAX_FACTORS)? > MAX_PLAIN_FACTORS;
    // Past a machine word, the coefficients take most of the time.
    let cost = if degree < 60 { 60 } else { 400 };
    let mut sum = Form::from(1);
    for factor in waves {
        let call = factor.base.trig()?;
        for _ in 0..factor.exponent {
            context.spend(cost * sum.terms().len()).filter(|_| sum.terms().len() <= MAX_TERMS)?;
            let parts = sum.terms().iter().flat_map(|term| product_of_two(term, call));
            sum = Form::total(
                parts.map(|part| if is_long { with_reduced_angle(part) } else { part }),
            );
        }
    }
    Some(sum.plus_first())
}

/// A number, or a number times a sine or cosine, times another sine or cosine.
fn product_of_two(term: &Term, b: Trig<'_>) -> [Form; 2] {
    let Some(a) = term.only_base().and_then(|base| base.trig()) else {
        return [b.at(b.ratio, b.angle).scaled(&term.coefficient), 0.into()];
    };
    let half = &term.coefficient * Rational::HALF;
    let (ratio, of_sum, of_difference) = match (a.ratio, b.ratio) {
        (Ratio::Sin, Ratio::Sin) => (Ratio::Cos, -&half * a.osborn(), &half * a.osborn()),
        (Ratio::Cos, Ratio::Sin) => (Ratio::Sin, half.clone(), -&half),
        (ratio, _) => (ratio, half.clone(), half),
    };
    let sum = a.at(ratio, &(a.angle + b.angle)).scaled(&of_sum);
    let difference = a.at(ratio, &(a.angle - b.angle)).scaled(&of_difference);
    if ratio == Ratio::Cos { [difference, sum] } else { [sum, difference] }
}

fn with_reduced_angle(wave: Form) -> Form {
    let new = wave
        .as_term()
        .and_then(|term| Some(reduced(term.only_base()?.trig()?)?.1.scaled(&term.coefficient)));
    new.unwrap_or(wave)
}
