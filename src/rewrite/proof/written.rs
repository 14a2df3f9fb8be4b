//! Proofs that start from a side as its author wrote it, where tidying would hide what was meant.

use super::bridge;
use crate::rewrite::chain::FormChain;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::{Form, Term, Trig, has};
use crate::rewrite::rules::{addition, fractions};
use crate::rewrite::table::Rule;

/// `from` and `to` lead from each side as it is written to its tidy form.
pub fn join(from: &FormChain, to: &FormChain, context: &RuleContext<'_>) -> Option<FormChain> {
    [by_written_angles, by_written_denominator].into_iter().find_map(|route| {
        route(from, to, context).or_else(|| Some(route(to, from, context)?.reversed()))
    })
}

/// An author who writes `sin(2x + x)` means to expand it so.
fn by_written_angles(
    from: &FormChain,
    to: &FormChain,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let mut chain = FormChain::new(&from.start);
    chain.push(addition::expand_as_written(&from.start, context)?);
    if chain.end() == to.end() {
        chain.links.truncate(1);
        chain.links[0].result = to.start.clone();
        return Some(chain);
    }
    // The other side may have the angles added up, or reduced.
    let [added, wanted] = [from.end(), to.end()].map(Form::angles);
    let is_related = |a: &Trig<'_>, b: &Trig<'_>| {
        (a.angle - b.angle).doubled().as_multiple_of_pi().is_some_and(|it| it.is_integer())
    };
    added.iter().all(|a| wanted.iter().all(|b| !is_related(a, b))).then_some(())?;
    let rest = bridge(chain.end(), to.end(), 1, context)?;
    Some(chain.then(rest).then(to.clone().reversed()))
}

/// `sin²x/cos²x + cos²x/cos²x` is to be added up, where the other side is one fraction.
fn by_written_denominator(
    from: &FormChain,
    to: &FormChain,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let below = |term: &Term| Form::from(term.split(|factor| factor.exponent < 0).0);
    let shared = below(to.end().as_term()?);
    let cancels = from.links.first()?.rule == Rule::Cancel && shared.has(has::DENOMINATOR);
    (cancels && from.start.terms().iter().all(|term| below(term) == shared)).then_some(())?;
    let mut chain = FormChain::new(&from.start);
    chain.push(fractions::together(&from.start, context)?);
    let rest = bridge(chain.end(), to.end(), 1, context)?;
    Some(chain.then(rest).then(to.clone().reversed()))
}
