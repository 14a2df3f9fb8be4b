//! Taking out common factors.

use super::for_each_sum;
use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Term, Tidying, has};
use crate::rewrite::table::Rule;

/// In a longer sum, a factor is not taken out of only some terms.
const MAX_GROUPED_TERMS: usize = 12;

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
        let mut offer = |new: Form| {
            if !context.is_proving() || !hides_like_terms(sum, &new) {
                offer(Rule::CommonFactor, new);
            }
        };
        let common = greatest_common_factor(sum);
        let plain = Term { coefficient: Rational::ONE, ..common.clone() };
        let ways = if common.coefficient.is_one() { vec![common] } else { vec![common, plain] };
        ways.iter().filter_map(|common| factored(sum, common)).for_each(&mut offer);
        for positions in sharing_terms(sum) {
            let part = Form::sum(positions.iter().map(|&at| sum.terms()[at].clone()));
            if let Some(new) = factored(&part, &greatest_common_factor(&part)) {
                offer(sum.with_terms(&positions, new.terms()));
            }
        }
    });
}

/// Whether `a(1 - b) - a` became `a((1 - b) - 1)`, where a book would multiply out.
fn hides_like_terms(sum: &Form, factored: &Form) -> bool {
    let brackets = |term: &Term| term.factors.iter().filter(|it| it.is_bracket_above()).count();
    let mut tidying = Tidying::default();
    sum.has(has::GROUP) && sum.terms().iter().all(|term| brackets(term) <= 1) && {
        tidying.tidy(factored);
        tidying.added_numbers || tidying.collected_terms
    }
}

/// Takes out of each sum the function that all its terms share, but for a number.
pub fn common_function(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::TRIG, &mut |sum| {
        let varies = |at: &usize| sum.terms()[*at].features() & has::TRIG != 0;
        let positions: Vec<usize> = (0..sum.terms().len()).filter(varies).collect();
        let part = Form::sum(positions.iter().map(|&at| sum.terms()[at].clone()));
        let common = Some(greatest_common_factor(&part)).filter(|it| !it.factors.is_empty())?;
        Some(sum.with_terms(&positions, factored(&part, &common)?.terms()))
    });
    context.change(Rule::CommonFactor, shown)
}

/// For each factor of some but not all terms, the positions of those terms.
fn sharing_terms(sum: &Form) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    let count = sum.terms().len();
    for factor in sum.factors().filter(|_| (3..=MAX_GROUPED_TERMS).contains(&count)) {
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
