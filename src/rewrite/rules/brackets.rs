//! Multiplying out brackets, and changing their signs.

use super::fractions::fraction;
use super::{MAX_TERMS, for_each_sum, note};
use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, Factor, Form, Term, has};
use crate::rewrite::table::Rule;

/// Two brackets with more products of terms than this are multiplied out and collected at once.
const MAX_SHOWN_PRODUCTS: usize = 9;

/// A product of more brackets than this is not multiplied out.
const MAX_BRACKETS: usize = 24;

/// Multiplies out sums and numerators, and keeps each fraction whole.
pub fn expand(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_terms(has::GROUP, &mut |term| {
        expanded(term, context).inspect(|_| note(&mut used, expanding_rule(term), Rule::Expand))
    });
    context.change(used?, shown)
}

/// The same, where that leaves no fraction in a bracket: `sin a (1/sin a - sin a)`.
pub fn expand_to_cancel(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let mut below =
            only_bracket(term)?.group()?.factors().filter(|it| it.exponent < 0).peekable();
        below.peek()?;
        below
            .all(|it| term.exponent_of(&it.base) >= -it.exponent)
            .then(|| expanded(term, context))?
    });
    context.change(Rule::Expand, shown)
}

/// Multiplying out one bracket is undone by taking out a common factor, unless a function cancels.
fn expanding_rule(term: &Term) -> Rule {
    let cancels =
        |it: &Factor| it.exponent < 0 && it.base.trig().is_some() && term.exponent_of(&it.base) > 0;
    match only_bracket(term).and_then(Base::group) {
        Some(sum) if !sum.factors().any(cancels) => Rule::Distribute,
        _ => Rule::Expand,
    }
}

fn only_bracket(term: &Term) -> Option<&Base> {
    let mut brackets = term.factors.iter().filter(|factor| factor.is_bracket_above());
    brackets.next().filter(|it| it.exponent == 1 && brackets.next().is_none()).map(|it| &it.base)
}

/// Multiplies out one term at a time, where there are several.
pub fn expand_each(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let has_bracket = |term: &Term| term.factors.iter().any(Factor::is_bracket_above);
    for_each_sum(form, context, changes, |sum, offer| {
        if (2..=4).contains(&sum.terms().iter().filter(|term| has_bracket(term)).count()) {
            for (at, term) in sum.terms().iter().enumerate() {
                if let Some(new) = expanded(term, context) {
                    offer(expanding_rule(term), sum.with_terms(&[at], new.terms()));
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
    if let Some(bracket) = only_bracket(term).filter(|_| below.factors.is_empty()) {
        let (rest, sum) = (term.without(bracket, 1), bracket.group()?);
        context.spend(sum.size() as usize)?;
        return Some(Form::uncollected(sum.terms().iter().map(|it| rest.times(it))));
    } else if below.factors.is_empty() {
        let product = multiplied_out(&above, context)?;
        return Some(with_vanishing_terms(&above, &product).unwrap_or(product));
    }
    above.coefficient = term.coefficient.abs().numerator();
    below.coefficient = &term.coefficient / &above.coefficient;
    if above.coefficient.is_one() && above.only_base().is_some() {
        return None;
    }
    Some(fraction(&multiplied_out(&above, context)?, &below))
}

/// The product of two short brackets term by term, if a reader would miss the terms that cancel.
fn with_vanishing_terms(term: &Term, product: &Form) -> Option<Form> {
    let (brackets, rest) = term.split(Factor::is_bracket_above);
    let [first, second] = brackets.factors.as_slice() else { return None };
    let sum = |it: &Factor| it.base.group().filter(|_| it.exponent == 1).cloned();
    let (first, second) = (sum(first)?, sum(second)?);
    let count = first.terms().len() * second.terms().len();
    let is_flat = !first.has(has::GROUP) && !second.has(has::GROUP);
    (is_flat && count <= MAX_SHOWN_PRODUCTS && product.terms().len() + 4 <= count).then_some(())?;
    let pairs = first.terms().iter().flat_map(|a| second.terms().iter().map(move |b| a.times(b)));
    Some(Form::uncollected(pairs.map(|pair| rest.times(&pair))))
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

/// `(a - b)²` as `(b - a)²`, since the other side of a proof may lead to either.
pub fn turn_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.is_proving().then_some(())?;
    let shown = form.replace_factors(has::GROUP, &mut |factor| {
        let sum =
            factor.base.group().filter(|it| factor.exponent % 2 == 0 && it.terms().len() == 2)?;
        let is_difference = sum.terms().iter().any(|term| term.coefficient.is_negative());
        is_difference.then(|| (-sum).plus_first().bracketed(factor.exponent))
    });
    context.change(Rule::Signs, shown)
}
