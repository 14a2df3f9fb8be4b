//! Roots and absolute values.

use crate::decide::Sign;
use crate::expr::{Function, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Factor, Form, Term, has};
use crate::rewrite::table::Rule;

fn root_of(base: &Base) -> Option<(&Form, u32)> {
    match base.kind() {
        BaseKind::Root(radicand, index) if !radicand.has(has::IMAGINARY) => {
            Some((radicand, *index))
        }
        _ => None,
    }
}

fn absolute(form: &Form) -> Form {
    let forward = if form.is_backward() { -form } else { form.clone() };
    Form::call(Function::Abs, &forward.plus_first())
}

/// Takes whole powers out of each root.
pub fn roots_of_powers(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::RADICAL, |base| {
        let (radicand, index) = root_of(base)?;
        let term = radicand.as_term()?;
        let (mut inside, mut outside) = (term.clone(), Form::from(1));
        for Factor { base, exponent } in &term.factors {
            let whole = exponent / index as i32;
            // An odd power stays whole, as its root already says that it is not negative.
            if whole != 0 && (exponent % index as i32 == 0 || index % 2 == 1) {
                inside = inside.without(base, whole * index as i32);
                let is_signed = index % 2 == 0 && whole % 2 != 0;
                outside = outside
                    * if is_signed { absolute(&base.into()) } else { base.into() }.pow(whole);
            }
        }
        (!outside.is_number(1)).then(|| Form::from(inside).root(index) * outside)
    });
    context.change(Rule::RootOfPower, shown)
}

/// Takes numbers and factors known to be positive under roots of their own.
pub fn split_roots(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::RADICAL, |base| {
        let (radicand, index) = root_of(base)?;
        let term = radicand.as_term()?;
        let is_free = |it: &Factor| {
            it.exponent % index as i32 != 0
                && (index % 2 == 1 || context.is_positive(&(&it.base).into()))
        };
        let (free, mut bound) = term.split(is_free);
        let number = term.coefficient.abs();
        bound.coefficient = &bound.coefficient / &number;
        let parts = free.factors.len() + usize::from(!number.is_one()) + bound.factors.len().min(1);
        (parts > 1 || free.factors.iter().any(|factor| factor.exponent != 1)).then_some(())?;
        let roots = free.factors.iter().map(|factor| {
            if index % 2 == 0 {
                context.relied_sign(&(&factor.base).into());
            }
            Form::from(&factor.base).root(index).bracketed(factor.exponent)
        });
        Some(Form::from(number).root(index) * Form::product(roots) * Form::from(bound).root(index))
    });
    context.change(Rule::Roots, shown)
}

/// Puts the roots of one index in a term under one sign.
pub fn join_roots(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::RADICAL, &mut |term| {
        let mut roots = term.factors.iter().filter(|it| it.base.has(has::RADICAL));
        let (_, index) = roots.find_map(|factor| root_of(&factor.base))?;
        let (roots, rest) = term.split(|it| root_of(&it.base).is_some_and(|root| root.1 == index));
        let radicands =
            roots.factors.iter().filter_map(|it| Some(root_of(&it.base)?.0.bracketed(it.exponent)));
        let radicand = Form::untidy(vec![Term::new(Rational::ONE, radicands)]);
        let root = Term::new(Rational::ONE, [Base::new(BaseKind::Root(radicand, index)).to_the(1)]);
        (roots.factors.len() > 1).then(|| Form::untidy(vec![rest.times(&root)]))
    });
    context.change(Rule::Roots, shown)
}

/// `a / √a` to `√a`, and `√a / a` to `1 / √a`.
pub fn cancel_roots(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::RADICAL, &mut |term| {
        term.factors.iter().find_map(|root| {
            let (radicand, index) = root_of(&root.base)?;
            let whole = radicand.as_base().cloned().unwrap_or_else(|| radicand.bracketed(1).base);
            let side = term.exponent_of(&whole).signum();
            let new = term.without(&whole, side).without(&root.base, -side * index as i32);
            (side == -root.exponent.signum()).then(|| new.into())
        })
    });
    context.change(Rule::Roots, shown)
}

/// `√(a + b√c)` as the root of a square, where `a² - b²c` is a square.
pub fn denest(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::RADICAL, |base| {
        let (radicand, 2) = root_of(base)? else { return None };
        let (whole, surd) = match radicand.terms() {
            [whole, surd] | [surd, whole] if whole.factors.is_empty() => (&whole.coefficient, surd),
            _ => return None,
        };
        surd.factors.iter().all(|factor| factor.base.surd().is_some()).then_some(())?;
        let gap = (whole.pow(2) - Form::from(surd.times(surd)).as_rational()?).root(2)?;
        let root = |square: Rational| Form::from(square * Rational::HALF).sqrt();
        let (larger, smaller) = (root(whole + &gap), root(whole - &gap));
        let sum = if surd.coefficient.is_negative() { larger - smaller } else { larger + smaller };
        whole.is_positive().then(|| sum.pow(2).sqrt())
    });
    context.change(Rule::Denest, shown)
}

/// Drops the bars where the sign is known or the power is even.
pub fn remove_bars(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_factors(has::RADICAL, &mut |Factor { base, exponent }| {
        let new = match base.kind() {
            BaseKind::Call(_, argument) if argument.has(has::IMAGINARY) => return None,
            BaseKind::Call(Function::Abs, argument) if exponent % 2 == 0 => argument.clone(),
            BaseKind::Call(Function::Abs, argument) => match context.relied_sign(argument) {
                Some(Sign::Negative | Sign::NonPositive) => (-argument).plus_first(),
                Some(_) => argument.clone(),
                None => with_bars_narrowed(argument, context)?,
            },
            BaseKind::Call(Function::Sign, argument) => {
                let value = match context.sign(argument)? {
                    Sign::Negative => -1,
                    Sign::Zero => 0,
                    Sign::Positive => 1,
                    Sign::NonPositive | Sign::NonNegative => return None,
                };
                context.relied_sign(argument);
                value.into()
            }
            _ => return None,
        };
        Some(new.bracketed(*exponent))
    });
    context.change(Rule::AbsoluteValue, shown)
}

/// `|-2ab|` as `2a|b|`, for a positive `a`.
fn with_bars_narrowed(argument: &Form, context: &RuleContext<'_>) -> Option<Form> {
    let Some(term) = argument.as_term() else {
        return argument.is_backward().then(|| absolute(argument));
    };
    let is_known = |it: &Factor| it.exponent % 2 == 0 || context.sign(&(&it.base).into()).is_some();
    let (unknown, known) = term.split(|factor| !is_known(factor));
    let known = Form::from(known);
    let size = match context.relied_sign(&known).filter(|_| !known.is_number(1))? {
        Sign::Negative | Sign::NonPositive => -known,
        _ => known,
    };
    Some(size * absolute(&unknown.into()))
}

/// `|a| |b|` to `|ab|`.
pub fn join_bars(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::RADICAL, &mut |term| {
        let (bars, rest) = term.split(|factor| factor.base.argument_of(Function::Abs).is_some());
        let arguments = bars.factors.iter().filter_map(|factor| {
            Some(factor.base.argument_of(Function::Abs)?.bracketed(factor.exponent))
        });
        (bars.factors.len() > 1).then(|| Form::from(rest) * absolute(&Form::product(arguments)))
    });
    context.change(Rule::AbsoluteValue, shown)
}

/// `|ab|` to `|a| |b|`.
pub fn split_bars(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::RADICAL, |base| {
        let term =
            base.argument_of(Function::Abs)?.as_term().filter(|it| it.only_base().is_none())?;
        let bars =
            term.factors.iter().map(|it| absolute(&(&it.base).into()).bracketed(it.exponent));
        Some(Term::new(term.coefficient.abs(), bars).into())
    });
    context.change(Rule::AbsoluteValue, shown)
}
