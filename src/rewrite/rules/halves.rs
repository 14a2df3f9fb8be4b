//! Functions of half an angle.

use super::shared_power;
use crate::decide::Sign;
use crate::expr::{Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Trig, has};
use crate::rewrite::table::Rule;

/// A function of half an inverse function, in terms of the whole.
pub fn half_of_inverse(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::INVERSE, |base| {
        let call = base.trig()?;
        let whole = call.angle.doubled();
        whole.as_base().filter(|it| it.trig().is_none() && it.has(has::INVERSE))?;
        from_whole_angle(call, context)
    });
    context.change(Rule::HalfAngle, shown)
}

/// A function at an odd multiple of 22.5°, 11.25° or 7.5°, on the way to its value in radicals.
pub fn half_of_constant(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.ends.iter().any(|end| !end.has(has::TRIG)).then_some(())?;
    let shown = form.replace_trig(|call| {
        let turns = call.angle.as_multiple_of_pi().filter(|_| call.is_circular())?;
        let is_acute = turns.is_positive() && turns < Rational::HALF;
        (is_acute && matches!(turns.denominator().to_i64()?, 8 | 16 | 24))
            .then(|| from_whole_angle(call, context))?
    });
    context.change(Rule::HalfAngle, shown)
}

fn from_whole_angle(call: Trig<'_>, context: &RuleContext<'_>) -> Option<Form> {
    let whole = call.angle.doubled();
    let (sine, cosine) = (call.at(Ratio::Sin, &whole), call.at(Ratio::Cos, &whole));
    let square = match call.ratio {
        Ratio::Tan if whole.has(has::INVERSE) => return Some(sine / (1 + cosine)),
        Ratio::Tan => return Some((1 - cosine) / sine),
        Ratio::Cot if !whole.has(has::INVERSE) => return Some((1 + cosine) / sine),
        Ratio::Sin => (1 - cosine).scaled(&call.osborn()),
        Ratio::Cos => 1 + cosine,
        _ => return None,
    };
    let root = (square / Form::from(2)).sqrt();
    let sign = context.relied_sign(&call.with(call.ratio))?;
    Some(if matches!(sign, Sign::Negative | Sign::NonPositive) { -root } else { root })
}

/// `sin a` over `1 ± cos a`, or the other way up, to a tangent or cotangent of half the angle.
pub fn half_angle_quotients(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        term.factors.iter().find_map(|bracket| {
            let group = bracket.base.group().filter(|group| group.terms().len() == 2)?;
            let call = group.factors().next()?.base.trig().filter(|it| it.ratio == Ratio::Cos)?;
            // At `2a` a reader thinks of the double angle.
            (!call.angle.halved().content().is_integer()).then_some(())?;
            let (sine, cosine) = (call.with(Ratio::Sin), call.with(Ratio::Cos));
            let power = shared_power(bracket.exponent, -term.exponent_of(sine.as_base()?))?;
            let (ratio, scale) = match group.ratio_to(&(1 + cosine.clone())) {
                Some(scale) => (Ratio::Cot, scale),
                None => (Ratio::Tan, group.ratio_to(&(1 - cosine))? * call.osborn()),
            };
            let ratio = if power > 0 { ratio } else { ratio.reciprocal() };
            let half = Trig { angle: &call.angle.halved(), ..call }.with(ratio);
            let rest = term.without(&bracket.base, power).without(sine.as_base()?, -power);
            Some(Form::from(rest.scaled(&scale.pow(power))) * half.pow(power.abs()))
        })
    });
    context.change(Rule::HalfTangent, shown)
}

/// `cos a` over `1 ± sin a`, or the other way up, as a tangent of `45° ± a/2`, by way of `90° ± a`.
pub fn shifted_half_angle_quotients(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut rule = Rule::Cofunction;
    let shifted = form.replace_terms(has::DENOMINATOR, &mut |term| {
        term.factors.iter().find_map(|bracket| {
            let group = bracket.base.group().filter(|group| group.terms().len() == 2)?;
            let call = group.factors().next()?.base.trig().filter(|it| it.ratio == Ratio::Sin)?;
            let (sine, cosine) = (call.with(Ratio::Sin), call.with(Ratio::Cos));
            let power = shared_power(bracket.exponent, -term.exponent_of(cosine.as_base()?))?;
            let sign = [1, -1].into_iter().find(|&sign| *group == 1 + sign * sine.clone())?;
            // For a tangent, the bracket is to be `1 + cos` below the bar, and `1 - cos` above it.
            let side = i64::from(power.signum());
            let angle = Form::pi(Rational::HALF) + call.angle.scaled(&(sign * side).into());
            let new = call.is_circular().then_some(Trig { angle: &angle, ..call })?;
            if sign * side > 0 {
                rule = Rule::Reduction;
            }
            let rest = term.without(&bracket.base, power).without(cosine.as_base()?, -power);
            let quotient = (1 - side * new.with(Ratio::Cos)) / new.with(Ratio::Sin);
            Some(Form::from(rest) * quotient.pow(power))
        })
    })?;
    Some(half_angle_quotients(&shifted.tidy(), context)?.prepared_by(Some((rule, shifted))))
}
