//! Functions of a sum or a difference of angles.

use super::note;
use super::values::is_special;
use crate::expr::{Function, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// Splits the first term off the angle of each sine and cosine.
pub fn expand_sines(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    expand(form, context, |call| first_term(call).filter(|_| call.is_sine_or_cosine()))
}

/// Splits the first term off the angle of each tangent and cotangent.
pub fn expand_tangents(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    expand(form, context, |call| first_term(call).filter(|_| !call.is_sine_or_cosine()))
}

/// Splits each angle that is a sum of inverse functions.
pub fn expand_inverses(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let is_inverse = |term: &Term| term.features() & has::INVERSE != 0;
    expand(form, context, |call| {
        first_term(call).filter(|_| call.angle.terms().iter().all(is_inverse))
    })
}

/// Splits a special angle off each angle that has one and more.
pub fn expand_phases(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    expand(form, context, |call| {
        let phase = Form::pi(call.angle.phase());
        (call.angle.is_sum() && !phase.is_zero() && is_special(&phase)).then(|| call.angle - phase)
    })
}

/// Expands an angle such as `2x + x` by the parts that it is written in. The form is not yet tidy.
pub fn expand_as_written(written: &Form, context: &RuleContext<'_>) -> Option<Change> {
    expand(written, context, |call| {
        let [first, _] = call.angle.terms() else { return None };
        let is_added = !call.angle.has(has::GROUP) && call.angle.tidy().as_term().is_some();
        is_added.then(|| first.clone().into())
    })
}

fn first_term(call: Trig<'_>) -> Option<Form> {
    call.angle.is_sum().then(|| call.angle.plus_first().terms()[0].clone().into())
}

/// Writes one angle as another that occurs, plus a third that occurs or is special.
pub fn expand_by_neighbours(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let calls = form.angles();
    let occurs = |angle: &Form| calls.iter().any(|call| call.angle == angle);
    for whole in calls.iter().filter(|_| calls.len() <= 5) {
        let is_helpful = |rest: &Form| {
            let size = if rest.is_backward() { -rest } else { rest.clone() };
            let is_acute = matches!(size.phase().to_small(), Some((1, 3 | 4 | 6)));
            size != *whole.angle && (occurs(&size) || (is_special(&size) && is_acute))
        };
        let parts =
            calls.iter().filter(|part| part.angle != whole.angle && !is_special(part.angle));
        let mut splits = parts.flat_map(|part| [part.angle.clone(), -part.angle]).filter(|part| {
            let rest = whole.angle - part;
            rest != *part && is_helpful(&rest)
        });
        let split = all_but_one(whole.angle, context)
            .or_else(|| splits.next())
            .or_else(|| fifteen_degrees(whole.angle));
        if let Some(part) = split.filter(|_| !is_special(whole.angle)) {
            let rest = whole.angle - &part;
            let first = if part.is_backward() { rest } else { part };
            changes.extend(split_and_expand(form, context, |it| {
                it.has_angle_of(*whole).then(|| first.clone())
            }));
        }
    }
}

/// Reads 15° and 75° as 45° ∓ 30°.
pub fn expand_fifteen_degrees(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    form.has(has::PI).then_some(())?;
    split_and_expand(form, context, |call| {
        fifteen_degrees(call.angle).filter(|_| call.is_circular())
    })
}

/// Expands by parts that the angle is not written in, after a line that writes it so.
pub fn split_and_expand(
    form: &Form,
    context: &RuleContext<'_>,
    first_part: impl Fn(Trig<'_>) -> Option<Form>,
) -> Option<Change> {
    let change = expand(form, context, &first_part)?;
    let split = form.replace_trig(|call| {
        let first = first_part(call)?;
        let terms = [first.terms(), (call.angle - &first).terms()].concat();
        (terms.len() > call.angle.terms().len()).then_some(())?;
        let function = Function::Trig(call.family, call.ratio);
        let call = Base::new(BaseKind::Call(function, Form::untidy(terms)));
        Some(Form::untidy(vec![Term::new(Rational::ONE, [call.to_the(1)])]))
    });
    Some(change.prepared_by(split.map(|line| (Rule::AngleAsSum, line))))
}

/// `3x` is `2x + x`, where the formula for the multiple is itself to be proved.
fn all_but_one(angle: &Form, context: &RuleContext<'_>) -> Option<Form> {
    let times = angle.content().to_i64().filter(|_| angle.has(has::VARIABLE))?;
    let rule = match times {
        2 => Rule::DoubleAngle,
        3 => Rule::TripleAngle,
        _ => return None,
    };
    (rule.rank() >= context.rank_limit).then(|| angle.scaled(&Rational::new(times - 1, times)))
}

/// 15° and 75° are 45° ∓ 30°.
fn fifteen_degrees(angle: &Form) -> Option<Form> {
    let is_split = matches!(angle.as_multiple_of_pi()?.to_small()?, (1 | 5, 12));
    is_split.then(|| Form::pi(Rational::new(1, 4)))
}

fn expand(
    form: &Form,
    context: &RuleContext<'_>,
    first_part: impl Fn(Trig<'_>) -> Option<Form>,
) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_trig(|call| {
        let first = first_part(call)?;
        let (rule, new) = of_sum(call, &first, &(call.angle - &first))?;
        note(&mut used, rule, Rule::AngleSum);
        Some(new)
    });
    context.change(used?, shown)
}

fn of_sum(call: Trig<'_>, a: &Form, b: &Form) -> Option<(Rule, Form)> {
    let both = |first: Ratio, second: Ratio| call.at(first, a) * call.at(second, b);
    let either = |ratio: Ratio| call.at(ratio, a) + call.at(ratio, b);
    let (osborn, one) = (call.osborn(), Form::from(1));
    let is_quarter_turn =
        |angle: &Form| angle.as_multiple_of_pi().is_some_and(|it| (&it + &it).is_integer());
    Some(match call.ratio {
        Ratio::Sin => (Rule::AngleSum, both(Ratio::Sin, Ratio::Cos) + both(Ratio::Cos, Ratio::Sin)),
        Ratio::Cos => {
            let sines = both(Ratio::Sin, Ratio::Sin).scaled(&osborn);
            (Rule::AngleSum, both(Ratio::Cos, Ratio::Cos) - sines)
        }
        _ if is_quarter_turn(a) || is_quarter_turn(b) => return None,
        Ratio::Tan => {
            let below = one - both(Ratio::Tan, Ratio::Tan).scaled(&osborn);
            (Rule::TangentSum, either(Ratio::Tan) / below)
        }
        Ratio::Cot => {
            let above = both(Ratio::Cot, Ratio::Cot) - Form::from(osborn);
            let below = either(Ratio::Cot);
            let sides =
                if b.is_backward() { (-above, (-below).plus_first()) } else { (above, below) };
            (Rule::CotangentSum, sides.0 / sides.1)
        }
        Ratio::Sec | Ratio::Csc => return None,
    })
}
