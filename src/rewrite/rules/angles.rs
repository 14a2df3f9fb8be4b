//! Related angles: a change of sign, and shifts by multiples of π/2.

use super::note;
use super::values::special_value;
use crate::expr::{Assumption, Function, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{BaseKind, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// Takes out signs and whole quarter turns, and brings a constant angle into the first quadrant.
pub fn reduce(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_trig(|call| {
        // The value at a whole quarter turn is known as it stands.
        (call.angle.has(has::VARIABLE) || special_value(call).is_none()).then_some(())?;
        let (rule, new) = without_turns(call, context)
            .or_else(|| reduced(call))
            .or_else(|| without_bars(call))?;
        note(&mut used, rule, Rule::Reduction);
        Some(new)
    });
    context.change(used?, shown)
}

pub fn reduced(call: Trig<'_>) -> Option<(Rule, Form)> {
    let is_backward = call.angle.is_backward();
    if !is_backward && !call.angle.has(has::PI) && call.angle.without_plus_minus().is_none() {
        return None;
    }
    let phase = if call.is_circular() { call.angle.phase() } else { Rational::ZERO };
    let quarters = &phase * Rational::from(2);
    let quarters = if quarters.is_integer() && call.angle.is_sum() {
        quarters
    } else if is_backward {
        -nearest(&-phase) * Rational::from(2)
    } else {
        nearest(&phase) * Rational::from(2)
    };
    let period = if matches!(call.ratio, Ratio::Tan | Ratio::Cot) { 2 } else { 4 };
    let stays_forward = || !(call.angle - Form::pi(&quarters * Rational::HALF)).is_backward();
    let rule = match quarters.to_i64() {
        Some(0) => {
            (is_backward || call.angle.without_plus_minus().is_some()).then_some(Rule::Parity)?
        }
        Some(1) if is_backward => Rule::Cofunction,
        Some(quarters) if quarters % period == 0 && stays_forward() => Rule::Period,
        _ => Rule::Reduction,
    };
    Some((rule, shifted(call, &quarters)))
}

/// An even function does not see the bars of `|x|`.
fn without_bars(call: Trig<'_>) -> Option<(Rule, Form)> {
    let term = call.angle.as_term().filter(|_| call.ratio.is_even())?;
    let inner = term.only_base()?.argument_of(Function::Abs)?;
    Some((Rule::Parity, call.at(call.ratio, &inner.scaled(&term.coefficient))))
}

/// The nearest whole number, and the lower of two.
fn nearest(value: &Rational) -> Rational {
    -(Rational::HALF - value).floor()
}

/// The same value, as a function of the angle less some quarter turns.
pub fn shifted(call: Trig<'_>, quarters: &Rational) -> Form {
    let angle = call.angle - Form::pi(quarters * Rational::HALF);
    let quarters = quarters.modulo(&4.into()).to_i64().unwrap_or(0);
    let ratio = if quarters % 2 == 0 { call.ratio } else { call.ratio.cofunction() };
    let is_negated = match call.ratio {
        Ratio::Sin | Ratio::Csc => quarters >= 2,
        Ratio::Cos | Ratio::Sec => quarters == 1 || quarters == 2,
        Ratio::Tan | Ratio::Cot => quarters % 2 == 1,
    };
    if is_negated { -call.at(ratio, &angle) } else { call.at(ratio, &angle) }
}

/// Takes out `kπ` for an integer `k`.
fn without_turns(call: Trig<'_>, context: &RuleContext<'_>) -> Option<(Rule, Form)> {
    let has_integer = context.assumptions.iter().any(|it| matches!(it, Assumption::Integer(_)));
    if !has_integer || !call.is_circular() {
        return None;
    }
    let pi = Form::pi(Rational::ONE);
    let count = |term: &Term| Form::from(term.clone()) / &pi;
    let counts = call.angle.terms().iter().filter(|term| !term.is_multiple_of_pi()).map(count);
    let turns = Form::total(counts.filter(|count| context.is_integer(count)));
    if turns.is_zero() {
        return None;
    }
    context.rely_on_integers(&turns);
    let rest = call.angle - turns.distributed_over(&pi);
    let rest = Form::call(Function::Trig(call.family, call.ratio), &rest);
    let odd =
        turns.terms().iter().filter(|term| !(&term.coefficient * Rational::HALF).is_integer());
    let odd = Form::sum(odd.map(|term| Term { coefficient: Rational::ONE, ..term.clone() }));
    if odd.is_zero() || matches!(call.ratio, Ratio::Tan | Ratio::Cot) {
        return Some((Rule::Period, rest));
    }
    Some((Rule::Reduction, Form::from(BaseKind::Power((-1).into(), odd)) * rest))
}

/// `-sin(a - b)` as `sin(b - a)`, where there is no positive term to begin with.
pub fn absorb_minus(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let is_negative = |term: &Term| term.coefficient.is_negative();
    let first = form.terms().first().filter(|_| form.terms().iter().all(is_negative))?;
    let new = first.factors.iter().enumerate().find_map(|(at, factor)| {
        let call =
            factor.base.trig().filter(|call| !call.ratio.is_even() && factor.exponent % 2 != 0)?;
        call.angle.terms().iter().any(is_negative).then_some(())?;
        let turned =
            Form::call(Function::Trig(call.family, call.ratio), &(-call.angle).plus_first());
        let mut new = first.scaled(&-Rational::ONE);
        new.factors[at] = turned.bracketed(factor.exponent);
        Some(form.with_terms(&[0], &[new]))
    });
    context.change(Rule::Parity, new)
}

/// Brings each phase within π/4 of 0.
pub fn to_least_phase(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    cofunctions(form, context, |call| {
        let quarters = nearest(&(call.angle.phase() * Rational::from(2)));
        // A negative number loses its sign first.
        let is_negative = call.angle.as_multiple_of_pi().is_some_and(|it| it.is_negative());
        (!quarters.is_zero() && !is_negative).then_some(quarters)
    })
}

/// Writes each sine of a constant angle as a cosine.
pub fn to_cosines(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    cofunctions(form, context, |call| {
        let is_constant = call.angle.as_multiple_of_pi().is_some_and(|turns| !turns.is_zero());
        (call.ratio == Ratio::Sin && is_constant).then_some(Rational::ONE)
    })
}

fn cofunctions(
    form: &Form,
    context: &RuleContext<'_>,
    quarters: impl Fn(Trig<'_>) -> Option<Rational>,
) -> Option<Change> {
    let mut used = None;
    let shown = form.has(has::PI).then_some(form)?.replace_trig(|call| {
        let quarters = quarters(call).filter(|_| call.is_circular())?;
        let is_complement =
            quarters.is_one() && (call.angle - Form::pi(Rational::HALF)).is_backward();
        let rule = match call.angle.has(has::VARIABLE) {
            true => Rule::QuarterTurn,
            false if is_complement => Rule::Cofunction,
            false => Rule::Reduction,
        };
        note(&mut used, rule, Rule::Reduction);
        Some(shifted(call, &quarters))
    });
    context.change(used?, shown)
}
