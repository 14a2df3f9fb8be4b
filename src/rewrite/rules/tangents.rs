//! The formula for the tangent of a sum, from right to left and rearranged.

use super::pairing::TermPair;
use super::values::{is_special, special_value};
use crate::expr::{Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// `tan a + tan b` as `tan(a + b)(1 - tan a tan b)`, and likewise for cotangents.
pub fn sum(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) = pair.calls().filter(|(a, b)| pair.is_in_order && a.ratio == b.ratio)?;
    let other = b.angle.scaled(pair.sign()?);
    let tangent = finite(a, Ratio::Tan, &(a.angle + &other))?;
    let product = a.with(a.ratio) * a.at(a.ratio, &other);
    match a.ratio {
        Ratio::Tan => Some((Rule::SumOfTangents, tangent * (1 - product.scaled(&a.osborn())))),
        Ratio::Cot => Some((Rule::SumOfCotangents, tangent * (product - Form::from(a.osborn())))),
        _ => None,
    }
}

/// The same, unless it brings in a constant angle that is not special.
pub fn helpful_sum(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) = pair.calls()?;
    let total = a.angle + b.angle.scaled(pair.sign()?);
    (is_special(&total) || total.has(has::VARIABLE)).then(|| sum(pair))?
}

/// `cot a - tan a` as `2 cot 2a`.
pub fn double_cotangent(pair: &TermPair<'_>) -> Option<(Rule, Form)> {
    let (a, b) = pair.calls().filter(|(a, b)| (a.ratio, b.ratio) == (Ratio::Cot, Ratio::Tan))?;
    (a.has_angle_of(b) && a.is_circular() && pair.sign()?.is_negative()).then_some(())?;
    let double = finite(a, Ratio::Cot, &a.angle.doubled()).filter(|_| !pair.is_whole_sum)?;
    Some((Rule::DoubleCotangent, double.doubled()))
}

/// `2 cot 2a` as `cot a - tan a`, in a sum that has `tan a`.
pub fn halve_cotangents(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    fn lone(term: &Term, ratio: Ratio) -> Option<Trig<'_>> {
        term.only_base()?.trig().filter(|call| call.ratio == ratio && call.is_circular())
    }
    let shown = form.replace_sums(has::OTHER_RATIO, &mut |sum| {
        sum.terms().iter().enumerate().find_map(|(at, term)| {
            let whole = lone(term, Ratio::Cot)?;
            let mut tangents = sum.terms().iter().filter_map(|it| lone(it, Ratio::Tan));
            let half = tangents.find(|it| whole.angle.ratio_to(it.angle) == Some(2.into()))?;
            let new = (half.with(Ratio::Cot) - half.with(Ratio::Tan)).halved();
            Some(sum.with_terms(&[at], new.scaled(&term.coefficient).terms()))
        })
    });
    context.change(Rule::DoubleCotangent, shown)
}

/// A tangent or cotangent, unless it has a pole there.
fn finite(call: Trig<'_>, ratio: Ratio, angle: &Form) -> Option<Form> {
    let is_quarter_turn =
        angle.as_multiple_of_pi().is_some_and(|turns| (&turns + &turns).is_integer());
    let is_pole = is_quarter_turn && special_value(Trig { ratio, angle, ..call }).is_none();
    (!is_pole).then(|| call.at(ratio, angle))
}

/// `tan a tan b` as `1 - (tan a + tan b) cot(a + b)`, and likewise for cotangents.
pub fn products(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::OTHER_RATIO, &mut |term| {
        [Ratio::Tan, Ratio::Cot].into_iter().find_map(|ratio| {
            let mut calls = term.factors.iter().filter(|it| it.exponent == 1).filter_map(|it| {
                Some((&it.base, it.base.trig().filter(|it| it.ratio == ratio && it.is_circular())?))
            });
            let ((first, a), (second, b)) = (calls.next()?, calls.next()?);
            let part =
                (a.with(ratio) + b.with(ratio)) * finite(a, Ratio::Cot, &(a.angle + b.angle))?;
            let new = if ratio == Ratio::Tan { 1 - part } else { 1 + part };
            Some(Form::from(term.without(first, 1).without(second, 1)) * new)
        })
    });
    context.change(Rule::TangentProduct, shown)
}

/// `(tan a + tan b) / (1 - tan a tan b)` as `tan(a + b)`, also for `b = a` and a special `b`.
pub fn quotients(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut rule = Rule::TangentSum;
    // Each term in which a number is read as a tangent, with that tangent written out.
    let mut written_out: Vec<(Term, Form)> = Vec::new();
    let shown = form.replace_terms(has::OTHER_RATIO, &mut |term| {
        let on_side = |side: i32| term.factors.iter().filter(move |it| it.exponent == side);
        on_side(-1).chain(on_side(1)).find_map(|bracket| {
            let group = bracket.base.group()?;
            let (one, product) = match group.terms() {
                [one, product] | [product, one] if one.factors.is_empty() => (one, product),
                _ => return None,
            };
            let (a, other) = angles_of(product, &-&one.coefficient)?;
            let value = |angle: &Form| {
                special_value(Trig { angle, ..a })
                    .or_else(|| Some(-special_value(Trig { angle: &-angle, ..a })?))
                    .unwrap_or_else(|| {
                        let is_written =
                            |it: &Form| group.angles().iter().any(|call| call.angle == it);
                        let tangent = |angle: &Form| Trig { angle, ..a }.with(Ratio::Tan);
                        if is_written(angle) { tangent(angle) } else { -tangent(&-angle) }
                    })
            };
            let numerator = value(a.angle) + value(&other);
            let ratio = if bracket.exponent < 0 { Ratio::Tan } else { Ratio::Cot };
            let rest = Form::from(term.without(&bracket.base, bracket.exponent));
            let rest = rest * numerator.scaled(&one.coefficient).pow(bracket.exponent);
            let total = a.angle + &other;
            let value = finite(a, ratio, &total).filter(|_| !numerator.is_zero())?;
            // A proof shows the tangent that the formula gives, before its reciprocal.
            let tangent = finite(a, Ratio::Tan, &total).filter(|it| !it.is_zero());
            let shown =
                tangent.filter(|_| context.is_proving()).map(|it| it.pow(-bracket.exponent));
            let new = &rest * shown.unwrap_or(value);
            (new.size() < Form::from(term.clone()).size()).then(|| {
                if other == *a.angle {
                    rule = Rule::DoubleAngle;
                }
                if is_special(&other) && !is_special(a.angle) {
                    let (first, second) = (a.with(Ratio::Tan), a.at(Ratio::Tan, &other));
                    let sign = if rest.is_backward() { -1 } else { 1 };
                    let above = (sign * (&first + &second)).plus_first();
                    let quotient = above / (1 - first * second);
                    written_out.push((term.clone(), sign * rest * quotient.pow(-bracket.exponent)));
                }
                new
            })
        })
    });
    let change = context.change(rule, shown)?;
    let preparation = form.replace_terms(has::OTHER_RATIO, &mut |term| {
        let is_same = |it: &Term| it.is_like(term) && it.coefficient == term.coefficient;
        written_out.iter().find(|(it, _)| is_same(it)).map(|(_, line)| line.clone())
    });
    Some(change.prepared_by(preparation.map(|line| (Rule::AsSpecialValue, line))))
}

/// `a` and `b`, if `product` is `scale` times `tan a tan b` with Osborn's sign.
fn angles_of<'a>(product: &'a Term, scale: &Rational) -> Option<(Trig<'a>, Form)> {
    let tangents = product.factors.iter().filter_map(|factor| {
        Some((factor.base.trig().filter(|call| call.ratio == Ratio::Tan)?, factor.exponent))
    });
    let tangents: Vec<_> = tangents.collect();
    let scaled = product.scaled(&scale.reciprocal());
    let (_, number) =
        scaled.split(|it| it.base.trig().is_some_and(|call| call.ratio == Ratio::Tan));
    let a = tangents.first()?.0;
    let sign = if number.coefficient.is_negative() { -a.osborn() } else { a.osborn() };
    number.factors.iter().all(|factor| factor.base.surd().is_some()).then_some(())?;
    let square = Form::from(number).pow(2).as_rational()?.to_small()?;
    let other = match (tangents.as_slice(), square) {
        ([(_, 2)], (1, 1)) => a.angle.clone(),
        ([(_, 1), (b, 1)], (1, 1)) if b.family == a.family => b.angle.clone(),
        ([(_, 1)], (1, 1)) if a.is_circular() => Form::pi(Rational::new(1, 4)),
        ([(_, 1)], (3, 1)) if a.is_circular() => Form::pi(Rational::new(1, 3)),
        _ => return None,
    };
    Some((a, other.scaled(&sign)))
}
