//! Brackets and fractions.

use super::{MAX_TERMS, for_each_sum};
use crate::expr::{Assumption, Rational, Relation};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Factor, Form, Term, Tidying, has};
use crate::rewrite::table::Rule;

/// A product of more brackets than this is not multiplied out.
const MAX_BRACKETS: usize = 24;

/// Multiplies out sums and numerators, and keeps each fraction whole.
pub fn expand(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::GROUP, &mut |term| expanded(term, context));
    context.change(Rule::Expand, shown)
}

/// Multiplies out one term at a time, where there are several.
pub fn expand_each(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let has_bracket = |term: &Term| term.factors.iter().any(Factor::is_bracket_above);
    for_each_sum(form, context, changes, |sum, offer| {
        if (2..=4).contains(&sum.terms().iter().filter(|term| has_bracket(term)).count()) {
            for (at, term) in sum.terms().iter().enumerate() {
                if let Some(new) = expanded(term, context) {
                    offer(Rule::Expand, sum.with_terms(&[at], new.terms()));
                }
            }
        }
    });
}

fn expanded(term: &Term, context: &RuleContext<'_>) -> Option<Form> {
    if !term.factors.iter().any(Factor::is_bracket_above) {
        return None;
    }
    let (mut below, mut above) = term.split(|factor| factor.exponent < 0);
    if below.factors.is_empty() {
        return multiplied_out(&above, context);
    }
    above.coefficient = term.coefficient.abs().numerator();
    below.coefficient = &term.coefficient / &above.coefficient;
    if above.coefficient.is_one() && above.only_base().is_some() {
        return None;
    }
    Some(fraction(&multiplied_out(&above, context)?, &below))
}

fn multiplied_out(term: &Term, context: &RuleContext<'_>) -> Option<Form> {
    let brackets = term.factors.iter().filter(|factor| factor.is_bracket_above()).count();
    (brackets <= MAX_BRACKETS).then_some(())?;
    let product = Form::untidy(vec![term.clone()]).multiplied_out(MAX_TERMS);
    context.spend(
        product
            .as_ref()
            .map_or(MAX_TERMS.pow(2) / 2, |it| it.size() as usize * (4 + it.terms().len() / 8)),
    )?;
    product
}

/// `numerator` in brackets, times `rest`.
fn fraction(numerator: &Form, rest: &Term) -> Form {
    Form::untidy(vec![Term::new(Rational::ONE, [numerator.bracketed(1)]).times(rest)])
}

pub fn expand_denominators(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let (below, rest) = term.split(|factor| factor.exponent < 0);
        let below = below.reciprocal();
        if below.only_base().is_some() || !below.factors.iter().any(Factor::is_bracket_above) {
            return None;
        }
        let below = Term::new(Rational::ONE, [multiplied_out(&below, context)?.bracketed(-1)]);
        Some(Form::untidy(vec![rest.times(&below)]))
    });
    context.change(Rule::Expand, shown)
}

pub fn split_fractions(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let (below, above) = term.split(|factor| factor.exponent < 0);
        let numerator = above.only_base()?.group().filter(|_| !below.factors.is_empty())?;
        let parts = numerator.terms().iter().map(|it| it.scaled(&above.coefficient).times(&below));
        Some(Form::untidy(parts.collect()))
    });
    context.change(Rule::Split, shown)
}

/// Puts the innermost sums of fractions over a common denominator.
pub fn together(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::DENOMINATOR, &mut |sum| {
        let mut groups = sum.factors().filter_map(|factor| factor.base.group());
        if !adds_fractions(sum) || groups.any(has_sum_of_fractions) {
            return None;
        }
        let denominator = common_denominator(sum);
        context.spend(sum.terms().len() * denominator.factors.len().pow(2))?;
        let raised = sum.terms().iter().map(|term| Form::from(term.times(&denominator)));
        let numerator = Form::untidy(raised.flat_map(|part| part.terms().to_vec()).collect());
        Some(fraction(&numerator, &denominator.reciprocal()))
    });
    context.change(Rule::Together, shown)
}

fn adds_fractions(sum: &Form) -> bool {
    sum.is_sum() && sum.factors().any(|factor| factor.exponent < 0)
}

fn has_sum_of_fractions(form: &Form) -> bool {
    adds_fractions(form)
        || form.factors().filter_map(|it| it.base.group()).any(has_sum_of_fractions)
}

fn common_denominator(sum: &Form) -> Term {
    let mut denominator = Term::number(sum.content().denominator());
    for factor in sum.factors().filter(|factor| factor.exponent < 0) {
        let is_like = |present: &&mut Factor| match (present.base.group(), factor.base.group()) {
            (Some(first), Some(second)) => first.ratio_to(second).is_some(),
            _ => present.base == factor.base,
        };
        match denominator.factors.iter_mut().find(is_like) {
            Some(present) => present.exponent = present.exponent.max(-factor.exponent),
            None => denominator.factors.push(factor.base.to_the(-factor.exponent)),
        }
    }
    denominator
}

/// Takes out of each sum what all its terms share.
pub fn common_factor(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(0, &mut |sum| factored(sum, &greatest_common_factor(sum)));
    context.change(Rule::CommonFactor, shown)
}

/// The same, where something then cancels.
pub fn factor_to_cancel(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let change = form.has(has::DENOMINATOR).then(|| common_factor(form, context))??;
    let mut tidying = Tidying::default();
    tidying.tidy(&change.shown);
    tidying.cancelled.then_some(change)
}

/// Takes a factor out of all the terms of one sum, or out of those that have it.
pub fn collect(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    for_each_sum(form, context, changes, |sum, offer| {
        let common = greatest_common_factor(sum);
        let plain = Term { coefficient: Rational::ONE, ..common.clone() };
        let ways = if common.coefficient.is_one() { vec![common] } else { vec![common, plain] };
        for new in ways.iter().filter_map(|common| factored(sum, common)) {
            offer(Rule::CommonFactor, new);
        }
        for positions in sharing_terms(sum) {
            let part = Form::sum(positions.iter().map(|&at| sum.terms()[at].clone()));
            if let Some(new) = factored(&part, &greatest_common_factor(&part)) {
                offer(Rule::CommonFactor, sum.with_terms(&positions, new.terms()));
            }
        }
    });
}

/// For each factor of some but not all terms, the positions of those terms.
fn sharing_terms(sum: &Form) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    let count = sum.terms().len();
    for factor in sum.factors().filter(|_| (3..=12).contains(&count)) {
        let shares = |at: &usize| sum.terms()[*at].exponent_of(&factor.base) > 0;
        let set: Vec<usize> = (0..count).filter(shares).collect();
        if (2..count).contains(&set.len()) && !sets.contains(&set) {
            sets.push(set);
        }
    }
    sets
}

fn greatest_common_factor(sum: &Form) -> Term {
    let Some((first, rest)) = sum.terms().split_first() else { return Term::number(Rational::ONE) };
    let shared = first.factors.iter().filter_map(|factor| {
        let least = rest.iter().map(|term| term.exponent_of(&factor.base)).min()?;
        Some(factor.base.to_the(least.min(factor.exponent))).filter(|it| it.exponent > 0)
    });
    let is_negative = sum.terms().iter().all(|term| term.coefficient.is_negative());
    Term::new(if is_negative { -sum.content() } else { sum.content() }, shared)
}

fn factored(sum: &Form, common: &Term) -> Option<Form> {
    if !sum.is_sum() || (common.factors.is_empty() && common.coefficient.abs().is_one()) {
        return None;
    }
    let rest = sum.terms().iter().map(|term| {
        let scaled = term.scaled(&common.coefficient.reciprocal());
        common.factors.iter().fold(scaled, |rest, it| rest.without(&it.base, it.exponent))
    });
    let bracket = Form::untidy(rest.collect()).plus_first().bracketed(1);
    Some(Form::untidy(vec![common.times(&Term::new(Rational::ONE, [bracket]))]))
}

/// Moves a minus into or out of a bracket, where that leaves one fewer to write.
pub fn change_signs(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let negatives =
        |sum: &Form| sum.terms().iter().filter(|it| it.coefficient.is_negative()).count();
    let shown = form.replace_terms(has::GROUP, &mut |term| {
        let (at, group) = term.factors.iter().enumerate().find_map(|(at, factor)| {
            let group = factor.base.group()?;
            let absorbs = term.coefficient.is_negative() && factor.exponent % 2 != 0;
            let needed = if absorbs { 1 } else { group.terms().len().max(1) };
            (negatives(group) >= needed).then_some((at, group))
        })?;
        let exponent = term.factors[at].exponent;
        let mut new = term.scaled(&Rational::from(-1).pow(exponent));
        new.factors[at] = (-group).plus_first().bracketed(exponent);
        Some(new.into())
    });
    context.change(Rule::Signs, shown)
}

/// `(a + b)(a - b)` to `a^2 - b^2`.
pub fn difference_of_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::GROUP, &mut |term| {
        term.factors.iter().find_map(|first| {
            let (conjugate, product) = conjugate(first.base.group()?)?;
            term.factors.iter().find_map(|second| {
                let ratio = second.base.group()?.ratio_to(&conjugate)?;
                let power = shared_power(first.exponent, second.exponent)?;
                let mut rest = term.without(&first.base, power).without(&second.base, power);
                rest.factors.push(product.plus_first().bracketed(power));
                Some(Form::untidy(vec![rest.scaled(&ratio.pow(power))]))
            })
        })
    });
    context.change(Rule::Squares, shown)
}

/// `a^4 - b^4` to `(a^2 + b^2)(a^2 - b^2)`, and no further.
pub fn factor_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let root = |term: &Term| {
        let halves = term
            .factors
            .iter()
            .map(|it| (it.exponent % 2 == 0).then(|| it.base.to_the(it.exponent / 2)));
        Some(Form::from(Term::new(
            term.coefficient.abs().root(2)?,
            halves.collect::<Option<Vec<_>>>()?,
        )))
    };
    let shown = form.replace_sums(has::TRIG, &mut |sum| {
        let (plus, minus) = match sum.terms() {
            [a, b] | [b, a] if a.coefficient.is_positive() && b.coefficient.is_negative() => (a, b),
            _ => return None,
        };
        sum.factors().any(|factor| factor.exponent > 2).then_some(())?;
        let (a, b) = (root(plus)?, root(minus)?);
        Some((&a + &b) * (a - b))
    });
    context.change(Rule::Squares, shown)
}

/// The exponent nearer to 0, of two on the same side of the bar.
pub fn shared_power(first: i32, second: i32) -> Option<i32> {
    (first.signum() * second.signum() == 1).then(|| first.signum() * first.abs().min(second.abs()))
}

/// For `a + b`, the forms `a - b` and `a^2 - b^2`.
fn conjugate(sum: &Form) -> Option<(Form, Form)> {
    let [first, second] = sum.terms() else { return None };
    let minus = Rational::from(-1);
    let squares = Form::sum([first.times(first), second.times(second).scaled(&minus)]);
    Some((Form::sum([first.clone(), second.scaled(&minus)]), squares))
}

/// Clears a denominator of a square root, or readies `1 ± sin x` there for Pythagoras.
pub fn multiply_by_conjugate(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        term.factors.iter().filter(|factor| factor.exponent < 0).find_map(|factor| {
            let (conjugate, norm) = helpful_conjugate(factor.base.group()?)?;
            if norm.is_zero() || context.value(&conjugate).is_some_and(|value| value.abs() < 1e-9) {
                return None;
            }
            let mut new = term.without(&factor.base, factor.exponent);
            new.factors.push(conjugate.bracketed(-factor.exponent));
            new.factors.extend((!norm.is_number(1)).then(|| norm.bracketed(factor.exponent)));
            Some(Form::untidy(vec![new]))
        })
    });
    context.change(Rule::Conjugate, shown)
}

/// A conjugate of a sum, and the product of the two.
fn helpful_conjugate(sum: &Form) -> Option<(Form, Form)> {
    let is_root =
        |base: &&Base| matches!(base.kind(), BaseKind::Root(_, 2)) || base.is_imaginary_unit();
    if let Some(root) = sum.factors().map(|factor| &factor.base).filter(is_root).last() {
        let sign = |term: &Term| Rational::from(-1).pow(term.exponent_of(root));
        let conjugate = Form::sum(sum.terms().iter().map(|term| term.scaled(&sign(term))));
        let norm = (sum.terms().len() <= 4).then(|| sum.distributed_over(&conjugate))?;
        return (norm.terms().len() < sum.terms().len()).then_some((conjugate, norm));
    }
    let is_unit = |term: &Term| term.coefficient.abs().is_one() && term.factors.len() <= 1;
    let is_basic = |factor: &Factor| factor.exponent == 1 && factor.base.trig().is_some();
    (sum.terms().iter().all(is_unit) && sum.factors().all(is_basic)).then(|| conjugate(sum))?
}

/// Puts in the value of a variable that an assumed equation is linear in.
pub fn use_equation(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.assumptions.iter().find_map(|assumption| {
        let Assumption::Compare(left, Relation::Equal, right) = assumption else { return None };
        let zero = (Form::from(left) - Form::from(right)).multiplied_out(MAX_TERMS)?;
        let (variable, value) = zero.terms().iter().rev().find_map(|term| {
            let variable = term.only_base().filter(|base| base.variable().is_some())?;
            let value = (Form::from(term.clone()) - &zero).scaled(&term.coefficient.reciprocal());
            let is_solved = value.bases(|base| base == variable).is_empty();
            // Of `x = 2y`, the left side is the one to replace.
            let is_meant = Form::from(left).tidy().as_base().is_none_or(|only| only == variable);
            (is_solved && is_meant).then(|| (variable, value.plus_first()))
        })?;
        let shown = form.substitute(variable, &value)?;
        context.rely_on(assumption.clone());
        context.change(Rule::Given, Some(shown))
    })
}
