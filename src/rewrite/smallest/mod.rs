//! Simplify: the cheapest of what the search finds, what values suggest, and what the parts give.

mod parts;

use super::chain::FormChain;
use super::context::{FormCache, RuleContext};
use super::form::{Base, BaseKind, Form, has};
use super::options::{Measure, Transform};
use super::rules::{inverses, values};
use super::search::{FormSearch, Objective, SYMBOL_COST, by_size};
use super::table::Rule;
use super::{fu, guess, proof};
use crate::expr::Function;
use parts::parts;

/// Rounds without progress before a search gives up.
const PATIENCE: usize = 8;

/// Nothing is suggested for a form as small as `sin x`.
const SMALL_ENOUGH: u32 = 2 * SYMBOL_COST + 1;

/// A suggested form up to this size is seldom bettered.
const SHORT_FORM: u32 = 8;

const MAX_DEPTH: usize = 8;

pub fn simplify(chain: &mut FormChain, measure: Measure, context: &RuleContext<'_>) {
    let cost = |form: &Form| {
        let first = match measure {
            Measure::Size => 0,
            Measure::Terms => form.monomials(),
            Measure::Functions => form.calls(),
        };
        let unevaluated = 3 * SYMBOL_COST * unevaluated_calls(form);
        first
            .saturating_mul(64 * SYMBOL_COST)
            .saturating_add(by_size(form))
            .saturating_add(unevaluated)
    };
    let reading = chain.clone();
    chain.apply(inverses::special, context);
    let simplifier = Simplifier { context, cost: &cost, known: FormCache::default() };
    chain.append(simplifier.improve(chain.end(), 0));
    chain.apply(inverses::special, context);
    // The working form is in radians, and only estimates the size of what is written.
    let written = |it: &FormChain| (context.write(it.end()).size(), it.end().calls());
    // π/4 is longer than arctan 1, but nobody would leave that.
    let evaluates =
        chain.links.iter().any(|link| link.rule == Rule::SpecialValue && !link.is_backward);
    if measure == Measure::Size && !evaluates {
        if written(chain) >= written(&reading) {
            *chain = reading;
        }
        if written(chain).0 > context.source_size {
            chain.links.clear();
        }
    }
}

/// How many functions of special angles, and inverses of functions, are still to be worked out.
fn unevaluated_calls(form: &Form) -> u32 {
    let is_unevaluated = |base: &Base| match base.kind() {
        BaseKind::Call(Function::Trig(..), angle) => values::is_special(angle),
        BaseKind::Call(Function::Inverse(..), argument) => argument.has(has::TRIG),
        _ => false,
    };
    if form.has(has::PI | has::INVERSE) { form.bases(is_unevaluated).len() as u32 } else { 0 }
}

struct Simplifier<'a> {
    context: &'a RuleContext<'a>,
    cost: Objective<'a>,
    known: FormCache<FormChain>,
}

impl Simplifier<'_> {
    fn improve(&self, form: &Form, depth: usize) -> FormChain {
        self.known.get_or(form, || {
            let (mut chain, is_final) = self.as_a_whole(form, depth);
            if !is_final && depth < MAX_DEPTH && self.improve_parts(&mut chain, depth) {
                chain.append(self.as_a_whole(chain.end(), depth + 1).0);
            }
            chain
        })
    }

    /// The best chain, and whether it ends in so short a form that its parts need no look.
    fn as_a_whole(&self, form: &Form, depth: usize) -> (FormChain, bool) {
        let (context, cost) = (self.context, self.cost);
        let mut search = FormSearch::new(form, cost);
        search.descend(context);
        let is_small = |form: &Form| cost(form) <= SMALL_ENOUGH || form.as_rational().is_some();
        if is_small(search.best()) {
            return (proof::best_chain(&search, context), true);
        }
        let Some(suggested) = self.suggestion(&search) else {
            search.run(PATIENCE >> depth.min(2), SYMBOL_COST, context);
            let found = proof::best_chain(&search, context);
            let best = self.by_fu(form, depth).filter(|it| cost(it.end()) < cost(found.end()));
            let best = best.unwrap_or(found);
            let is_final = is_small(best.end());
            return (best, is_final);
        };
        // Any form of the suggested size will do, whatever its number of functions.
        let enough = cost(&suggested) | (SYMBOL_COST - 1);
        search.run(PATIENCE / 2, enough, context);
        let is_final = suggested.size() < SHORT_FORM;
        if cost(search.best()) > enough || !suggested.has(has::TRIG) && search.best().has(has::TRIG)
        {
            return (proof::derive(&search, &suggested, context), is_final);
        }
        (proof::best_chain(&search, context), is_final)
    }

    /// The cheapest form that values suggest, if it is no worse than the best found and equal to it.
    fn suggestion(&self, found: &FormSearch<'_>) -> Option<Form> {
        let (context, cost, form) = (self.context, self.cost, found.best());
        context.transforms.contains(Transform::Canonical).then_some(())?;
        let polished = guess::suggestions(form, cost, context).into_iter().map(|suggested| {
            if suggested == *form && form.size() <= SHORT_FORM {
                return suggested;
            }
            let mut search = FormSearch::new(&suggested, cost);
            search.run(if suggested.size() > SHORT_FORM { 2 } else { 1 }, 4 * SYMBOL_COST, context);
            search.best().clone()
        });
        let best = polished.min_by_key(cost).filter(|best| cost(best) <= cost(form))?;
        (found.distance_to(&best).is_some() || context.proves(form, &best)).then_some(best)
    }

    fn by_fu(&self, form: &Form, depth: usize) -> Option<FormChain> {
        let is_worthwhile = depth == 0 && form.calls() > 1 && form.has(has::TRIG);
        (is_worthwhile && self.context.transforms.contains(Transform::Fu)).then(|| {
            let mut chain = FormChain::new(form);
            fu::simplify(&mut chain, self.context);
            chain
        })
    }

    /// Whether simplifying a part by itself made the whole cheaper.
    fn improve_parts(&self, chain: &mut FormChain, depth: usize) -> bool {
        let before = chain.links.len();
        for part in parts(chain.end()) {
            let (whole, own) = (chain.end().clone(), part.form());
            if own.size() <= 4 || part.place(&whole, &own).is_none() {
                continue;
            }
            let better = self.improve(&own, depth + 1);
            let place = |new: &Form| part.place(&whole, new).unwrap_or_else(|| whole.clone());
            if (self.cost)(&place(better.end()).tidy()) < (self.cost)(&whole) {
                chain.append_within(better, place);
            }
        }
        chain.links.len() > before
    }
}
