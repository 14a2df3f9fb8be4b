//! Inverse circular and hyperbolic functions.

use std::f64::consts::PI;

use super::multiples::de_moivre;
use super::note;
use super::ratios::from_sine_and_cosine;
use crate::decide::Sign;
use crate::expr::{Family, Function, Ratio, Rational, Relation};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Form, Term, Trig, has};
use crate::rewrite::sample::Samples;
use crate::rewrite::table::Rule;

/// At most this many arctangents of a sum are paired.
const MAX_ARCTANGENTS: usize = 8;

const ARCTAN: Function = Function::Inverse(Family::Circular, Ratio::Tan);

/// A multiple of an arctangent is not worked out into numbers of more bits than this.
const MAX_BITS: u64 = 96;

/// The inverse function's own family and ratio, with its argument as the `angle`.
fn inverse(base: &Base) -> Option<Trig<'_>> {
    match *base.kind() {
        BaseKind::Call(Function::Inverse(family, ratio), ref angle)
            if !base.has(has::IMAGINARY) =>
        {
            Some(Trig { family, ratio, angle })
        }
        _ => None,
    }
}

fn arc(family: Family, ratio: Ratio, argument: &Form) -> Form {
    Form::call(Function::Inverse(family, ratio), argument)
}

fn replace(form: &Form, rule: impl Fn(Trig<'_>) -> Option<Form>) -> Option<Form> {
    form.replace_bases(has::INVERSE, |base| rule(inverse(base)?))
}

/// A function of an inverse function, read off a right triangle.
pub fn compose(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_bases(has::INVERSE, |base| {
        let outer = base.trig()?;
        let inner = inverse(outer.angle.as_base()?).filter(|inner| inner.family == outer.family)?;
        let rule = if outer.ratio == inner.ratio { Rule::Undo } else { Rule::OfInverse };
        note(&mut used, rule, Rule::OfInverse);
        if inner.is_circular()
            && inner.is_sine_or_cosine()
            && outer.ratio == inner.ratio.cofunction()
            && inner.angle.as_rational().is_some_and(|it| it.abs() < Rational::ONE)
        {
            return Some(third_side(inner.angle));
        }
        let (sine, cosine) = sine_and_cosine(inner);
        Some(from_sine_and_cosine(outer.ratio, &sine, &cosine))
            .filter(|it| !it.has(has::DIVISION_BY_ZERO))
    });
    context.change(used?, shown)
}

/// `√(1 - x²)`, with the number `x` still to be seen.
fn third_side(x: &Form) -> Form {
    let terms = vec![Term::number(Rational::ONE), Term::new(-Rational::ONE, [x.bracketed(2)])];
    let root = Base::new(BaseKind::Root(Form::untidy(terms), 2));
    Form::untidy(vec![Term::new(Rational::ONE, [root.to_the(1)])])
}

fn sine_and_cosine(call: Trig<'_>) -> (Form, Form) {
    let (x, square) = (call.angle.clone(), call.angle.pow(2).scaled(&call.osborn()));
    match call.ratio {
        Ratio::Sin => (x, (1 - square).sqrt()),
        Ratio::Cos => ((Form::from(call.osborn()) - square).plus_first().sqrt(), x),
        Ratio::Tan => {
            let hypotenuse = (1 + square).sqrt();
            (x / &hypotenuse, 1 / hypotenuse)
        }
        Ratio::Cot if call.is_circular() => {
            let hypotenuse = (1 + square).sqrt();
            (hypotenuse.pow(-1), x / hypotenuse)
        }
        _ => sine_and_cosine(Trig { ratio: call.ratio.reciprocal(), angle: &(1 / x), ..call }),
    }
}

/// The values that are 0 or a small fraction of π.
pub fn special(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::INVERSE, |base| {
        inverse(base).filter(|call| !call.angle.has(has::VARIABLE | has::TRIG))?;
        let whole = Form::from(base);
        context.caches.inverse_values.get_or(&whole, || {
            let parts = context.value(&whole)? / PI * 120.0;
            let value = Form::pi(Rational::new(parts.round() as i64, 120));
            ((parts - parts.round()).abs() < 1e-9 && context.proves(&whole, &value))
                .then_some(value)
        })
    });
    context.change(Rule::SpecialValue, shown)
}

/// An inverse function of a function: the angle, brought into the principal range.
pub fn principal_value(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    // Each call whose angle is not yet in the range, written with the angle that is.
    let mut shifted: Vec<(Base, Form)> = Vec::new();
    let mut preparing = None;
    let shown = form.replace_bases(has::INVERSE, |base| {
        let outer = inverse(base)?;
        let inner = outer.angle.as_base()?.trig().filter(|inner| inner.family == outer.family)?;
        if !outer.is_circular() {
            let angle = if outer.ratio.is_even() {
                Form::call(Function::Abs, inner.angle)
            } else {
                inner.angle.clone()
            };
            return (outer.ratio == inner.ratio).then_some(angle);
        }
        [outer.ratio, outer.ratio.cofunction()].contains(&inner.ratio).then_some(())?;
        let whole = Form::from(base);
        let value = context.caches.inverse_values.get_or(&whole, || {
            [inner.angle.clone(), -inner.angle].into_iter().find_map(|angle| {
                let quarters = Samples::first_value(&(&whole - &angle), context)? / PI * 2.0;
                let value =
                    (angle + Form::pi(Rational::new(quarters.round() as i64, 2))).plus_first();
                ((quarters - quarters.round()).abs() < 1e-6 && context.proves(&whole, &value))
                    .then_some(value)
            })
        })?;
        rely_on_range(Function::Inverse(outer.family, outer.ratio), &value, context);
        if value != *inner.angle {
            let rule = if inner.ratio == outer.ratio { Rule::Reduction } else { Rule::Cofunction };
            note(&mut preparing, rule, Rule::Reduction);
            let argument = Trig { angle: &value, ..outer }.with(outer.ratio);
            shifted.push((base.clone(), arc(outer.family, outer.ratio, &argument)));
        }
        Some(value)
    });
    let change = context.change(Rule::PrincipalValue, shown)?;
    let line = form.replace_bases(has::INVERSE, |base| {
        shifted.iter().find(|(old, _)| old == base).map(|(_, new)| new.clone())
    });
    Some(change.prepared_by(preparing.zip(line)))
}

/// Notes that `value` lies in the range of an inverse function.
pub fn rely_on_range(function: Function, value: &Form, context: &RuleContext<'_>) {
    let Function::Inverse(family, ratio) = function else { return };
    let is_open = matches!(ratio, Ratio::Tan | Ratio::Cot);
    let relation = if is_open { Relation::Less } else { Relation::LessOrEqual };
    let starts_at_zero = ratio.is_even() || ratio == Ratio::Cot;
    if family == Family::Circular {
        let least = if starts_at_zero { Rational::ZERO } else { -Rational::HALF };
        context.rely_on_comparison(&Form::pi(least.clone()), relation, value);
        context.rely_on_comparison(value, relation, &Form::pi(least + Rational::ONE));
    } else if ratio.is_even() {
        context.rely_on_comparison(value, Relation::GreaterOrEqual, &0.into());
    }
}

pub fn parity(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace(form, |call| {
        let is_negative = call.angle.terms().iter().all(|term| term.coefficient.is_negative());
        (is_negative && !call.angle.is_zero()).then_some(())?;
        let negated = -arc(call.family, call.ratio, &-call.angle);
        match (call.is_circular(), call.ratio) {
            (true, Ratio::Cos | Ratio::Sec | Ratio::Cot) => Some(Form::pi(Rational::ONE) + negated),
            (false, Ratio::Cos | Ratio::Sec) => None,
            _ => Some(negated),
        }
    });
    context.change(Rule::InverseOfNegative, shown)
}

pub fn complement(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace(form, |call| {
        let is_co =
            call.is_circular() && matches!(call.ratio, Ratio::Cos | Ratio::Cot | Ratio::Csc);
        is_co.then(|| {
            Form::pi(Rational::HALF) - arc(call.family, call.ratio.cofunction(), call.angle)
        })
    });
    context.change(Rule::Complement, shown)
}

pub fn of_reciprocal(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace(form, |call| {
        match call.ratio {
            Ratio::Cot if call.is_circular() => {
                context.is_positive(call.angle).then(|| context.relied_sign(call.angle))?;
            }
            Ratio::Cot | Ratio::Sec | Ratio::Csc => {}
            _ => return None,
        }
        Some(arc(call.family, call.ratio.reciprocal(), &call.angle.pow(-1)))
    });
    context.change(Rule::InverseOfReciprocal, shown)
}

pub fn to_arctangents(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace(form, |call| {
        let (sine, cosine) =
            (call.is_circular() && call.ratio == Ratio::Sin).then(|| sine_and_cosine(call))?;
        (!cosine.is_zero()).then(|| Form::call(ARCTAN, &(sine / cosine)))
    });
    context.change(Rule::ToArctangent, shown)
}

pub fn to_logarithms(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = replace(form, |call| {
        let (x, ln) = (call.angle.clone(), |argument: Form| Form::call(Function::Ln, &argument));
        match call.ratio {
            _ if call.is_circular() => None,
            Ratio::Sin => Some(ln(x + sine_and_cosine(call).1)),
            Ratio::Cos => Some(ln(x + sine_and_cosine(call).0)),
            Ratio::Tan => Some(ln((1 + x.clone()) / (1 - x)).halved()),
            _ => None,
        }
    });
    context.change(Rule::LogarithmicForm, shown)
}

/// Adds two arctangents, or else works out a multiple of one.
pub fn add_arctangents(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::INVERSE, &mut |sum| {
        let found = sum.terms().iter().enumerate().filter_map(|(at, term)| {
            Some((at, &term.coefficient, term.only_base()?.argument_of(ARCTAN)?))
        });
        let found: Vec<_> =
            found.filter(|(_, _, it)| !it.has(has::IMAGINARY)).take(MAX_ARCTANGENTS).collect();
        let mut pairs = found
            .iter()
            .enumerate()
            .flat_map(|(at, a)| found[at + 1..].iter().map(move |b| (a, b)));
        let added = pairs.find_map(|(&(first, scale, x), &(second, other, y))| {
            let sign = Some(other / scale).filter(|ratio| ratio.abs().is_one())?;
            let new = sum_of_arctangents(x, &y.scaled(&sign), context)?;
            Some(sum.with_terms(&[first, second], &scaled_terms(&new, scale)))
        });
        added.or_else(|| {
            let unit = found.iter().fold(Rational::ZERO, |gcd, (_, scale, _)| gcd.gcd(scale));
            let unit = if found.len() == 1 { unit.gcd(&Rational::ONE) } else { unit };
            found.iter().find_map(|&(at, scale, x)| {
                let times = (scale / &unit).to_i64().filter(|times| times.abs() > 1)?;
                let new = multiple_of_arctangent(x, times.abs(), context)?;
                let scale = &unit * Rational::from(times.signum());
                Some(sum.with_terms(&[at], &scaled_terms(&new, &scale)))
            })
        })
    });
    context.change(Rule::ArctangentSum, shown)
}

/// Unlike [`Form::scaled`], this leaves untidy terms as they are.
fn scaled_terms(form: &Form, scale: &Rational) -> Vec<Term> {
    form.terms().iter().map(|term| term.scaled(scale)).collect()
}

fn sum_of_arctangents(x: &Form, y: &Form, context: &RuleContext<'_>) -> Option<Form> {
    let (product, below) = (x * y, 1 - x * y);
    let half_turn = || match context.relied_sign(x)? {
        Sign::Positive | Sign::NonNegative => Some(Form::pi(Rational::ONE)),
        _ => Some(Form::pi(-Rational::ONE)),
    };
    let (relation, turn) = match context.sign(&below)? {
        Sign::Zero => return Some(half_turn()?.halved()),
        Sign::Positive | Sign::NonNegative => (Relation::Less, 0.into()),
        Sign::Negative | Sign::NonPositive => (Relation::Greater, half_turn()?),
    };
    context.rely_on_comparison(&product, relation, &1.into());
    if x.as_rational().is_none() || y.as_rational().is_none() {
        return Some(Form::call(ARCTAN, &((x + y) / below)) + turn);
    }
    // Numbers are shown in the formula before they are worked out.
    let sign = if y.is_backward() { Rational::ONE } else { -Rational::ONE };
    let product = Term::new(sign.clone(), [x.bracketed(1), y.scaled(&-sign).bracketed(1)]);
    let above = Form::untidy([x.terms(), y.terms()].concat());
    let below = Form::untidy(vec![Term::number(Rational::ONE), product]);
    let quotient = Term::new(Rational::ONE, [above.bracketed(1), below.bracketed(-1)]);
    let call = Base::new(BaseKind::Call(ARCTAN, Form::untidy(vec![quotient])));
    Some(Form::untidy([&[Term::new(Rational::ONE, [call.to_the(1)])], turn.terms()].concat()))
}

fn multiple_of_arctangent(x: &Form, times: i64, context: &RuleContext<'_>) -> Option<Form> {
    let Some(number) = x.as_rational().filter(|_| times != 2) else {
        return (times == 2).then(|| sum_of_arctangents(x, x, context))?;
    };
    (number.bits().checked_mul(times as u64)? <= MAX_BITS).then_some(())?;
    let (above, below) = de_moivre(x, &1.into(), times as i32, &Rational::ONE);
    let tangent = above.as_rational()? / below.as_rational().filter(|it| !it.is_zero())?;
    // The gap is a whole number of half turns, so floats cannot mistake it.
    let turns = (times as f64 * number.to_f64().atan() - tangent.to_f64().atan()) / PI;
    Some(Form::call(ARCTAN, &tangent.into()) + Form::pi((turns.round() as i64).into()))
}
