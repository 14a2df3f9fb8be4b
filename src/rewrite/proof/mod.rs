//! A readable chain between two forms that are known to be equal.
//!
//! A search from both ends finds the short chain that a textbook would give. Where it fails,
//! [`layers`] peels off roots, logarithms and inverse functions, and [`normal`] ends the rest.

mod layers;
mod normal;

use super::chain::{ChainStep, FormChain, is_ordinary};
use super::context::RuleContext;
use super::form::{Base, Form, has};
use super::search::{FormSearch, SYMBOL_COST, by_size};
use super::table::Rule;
use crate::expr::{Expr, Node};

/// Rounds of the search from each end, for a whole proof and for one within another.
const ROUNDS: usize = 30;
const INNER_ROUNDS: usize = 10;

/// Rounds spent looking for a shorter chain once there is one.
const EXTRA_ROUNDS: usize = 4;

const MAX_DEPTH: usize = 4;

/// A chain of this cost is as good as any.
const ACCEPTABLE_COST: u32 = 70;

/// How much lighter a proof must be to run from right to left, or from the difference to 0.
const RIGHT_TO_LEFT_COST: u32 = 8;
const DIFFERENCE_COST: u32 = 30;

/// What the normal forms do not see into.
const TRANSCENDENTAL: has::Features = has::RADICAL | has::INVERSE | has::LOGARITHM | has::POWER;

/// The two ends of a proof as they are written, and the chain between them.
pub fn explain(left: &Expr, right: &Expr, context: &RuleContext<'_>) -> (Expr, FormChain, Expr) {
    let (from, to) = (FormChain::reading(left), FormChain::reading(right));
    let (start, end) = (from.end().clone(), to.end().clone());
    let share = context.budget.remaining() / 2;
    let found = context.with_share(share, |context| bridge(&start, &end, 0, context));
    let is_whole = from.links.is_empty() && to.links.is_empty();
    let basic =
        found.as_ref().filter(|_| is_whole).and_then(|it| from_first_principles(it, context));
    let is_settled = basic.is_some() || start.is_zero() || end.is_zero();
    let middle = basic.or(found).unwrap_or_else(|| with_gap(FormChain::new(&start), &end));
    let mut forward = from.then(middle).then(to.reversed());
    forward.cut_detours();
    let backward = forward.clone().reversed();
    let best = match backward.cost() + RIGHT_TO_LEFT_COST < forward.cost() {
        true => (right.clone(), backward, left.clone()),
        false => (left.clone(), forward, right.clone()),
    };
    if best.1.cost() <= ACCEPTABLE_COST || is_settled {
        return best;
    }
    let difference = match right.node() {
        Node::Negation(operand) => left.clone() + operand.clone(),
        _ => left.clone() - right.clone(),
    };
    let reading = FormChain::reading(&difference);
    match bridge(&reading.end().clone(), &0.into(), 1, context).map(|chain| reading.then(chain)) {
        Some(chain) if chain.cost() + DIFFERENCE_COST < best.1.cost() => {
            (difference, chain, Expr::integer(0))
        }
        _ => best,
    }
}

/// A formula that is one of the less basic rules is no proof of itself.
fn from_first_principles(chain: &FormChain, context: &RuleContext<'_>) -> Option<FormChain> {
    let [only] = chain.links.as_slice() else { return None };
    let avoided: &[Rule] = match only.rule {
        Rule::TripleAngle => &[Rule::TripleAngle, Rule::PowerReduction],
        Rule::HalfAngle | Rule::TangentProduct | Rule::PerfectSquare => &[only.rule],
        Rule::DoubleAngle if chain.start.has(has::OTHER_RATIO) => &[only.rule],
        _ => return None,
    };
    let context = RuleContext { avoided, ..context.clone() };
    bridge(&chain.start, chain.end(), 0, &context).filter(|it| it.cost() <= 2 * ACCEPTABLE_COST)
}

/// The steps to the best form of a search, or plainer ones if those use an unusual rule.
pub fn best_chain(search: &mut FormSearch<'_>, context: &RuleContext<'_>) -> FormChain {
    let found = search.chain_to(search.best());
    if found.links.len() < 2 || found.links.iter().all(|link| is_ordinary(link.rule)) {
        return found;
    }
    let other = meet(search, &mut FormSearch::new(found.end(), &by_size), 2, 2, context);
    other.filter(|other| other.cost() < found.cost()).unwrap_or(found)
}

/// From the start of a search to `target`, by canonical form if nothing else is found.
pub fn derive(search: &mut FormSearch<'_>, target: &Form, context: &RuleContext<'_>) -> FormChain {
    let mut backward = FormSearch::new(target, &by_size);
    let found = meet(search, &mut backward, INNER_ROUNDS / 2, 0, context);
    let found = found.or_else(|| {
        let sure = without_meeting(search, &backward, 1, context);
        let is_heavy = sure.as_ref().is_none_or(|chain| chain.cost() > ACCEPTABLE_COST);
        let lucky =
            is_heavy.then(|| meet(search, &mut backward, INNER_ROUNDS, 0, context)).flatten();
        lucky.into_iter().chain(sure).min_by_key(FormChain::cost)
    });
    found.unwrap_or_else(|| with_gap(search.chain_to(search.best()), target))
}

/// A chain that ends in an admitted gap.
fn with_gap(mut chain: FormChain, to: &Form) -> FormChain {
    chain.links.push(ChainStep::new(Rule::Canonical, to.clone()));
    chain
}

fn bridge(from: &Form, to: &Form, depth: usize, context: &RuleContext<'_>) -> Option<FormChain> {
    if from == to {
        return Some(FormChain::new(from));
    }
    let (towards_end, towards_start) = (nearness_to(to), nearness_to(from));
    let (mut forward, mut backward) =
        (FormSearch::new(from, &towards_end), FormSearch::new(to, &towards_start));
    let rounds = if depth == 0 { ROUNDS } else { INNER_ROUNDS };
    let share = context.budget.remaining() / 3;
    let met =
        context.with_share(share, |it| meet(&mut forward, &mut backward, rounds, EXTRA_ROUNDS, it));
    if met.as_ref().is_some_and(|chain| chain.cost() <= ACCEPTABLE_COST) {
        return met;
    }
    met.into_iter()
        .chain(without_meeting(&forward, &backward, depth, context))
        .min_by_key(FormChain::cost)
}

/// The size of a form, and more for each function that `goal` does not have.
fn nearness_to(goal: &Form) -> impl Fn(&Form) -> u32 {
    let is_function =
        |base: &Base| base.group().is_none() && base.has(has::TRIG | has::EXP | TRANSCENDENTAL);
    let wanted = goal.bases(is_function);
    move |form| {
        let foreign = form.bases(|base| is_function(base) && !wanted.contains(&base));
        let weight = |base: &&Base| if base.trig().is_some() { 2 } else { 5 };
        by_size(form).saturating_add(SYMBOL_COST * foreign.iter().map(weight).sum::<u32>())
    }
}

/// Grows two searches in turn until they have a form in common, and `extra` rounds more.
fn meet(
    forward: &mut FormSearch<'_>,
    backward: &mut FormSearch<'_>,
    rounds: usize,
    extra: usize,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let mut shared: Vec<Form> = Vec::new();
    let (mut checked, mut since_meeting) = ([0, 0], 0);
    for _ in 0..rounds {
        let grew = [forward.grow(context), backward.grow(context)];
        for (checked, (own, other)) in
            checked.iter_mut().zip([(&*forward, &*backward), (&*backward, &*forward)])
        {
            shared.extend(
                own.forms().skip(*checked).filter(|it| other.distance_to(it).is_some()).cloned(),
            );
            *checked = own.forms().len();
        }
        since_meeting += usize::from(!shared.is_empty());
        // Nothing is shorter than one ordinary step.
        let is_shortest =
            forward.distance_to(backward.start()).or(backward.distance_to(forward.start()))
                == Some(2);
        if since_meeting > extra || is_shortest || grew == [false, false] {
            break;
        }
    }
    shared.sort_by_key(|form| {
        forward.distance_to(form).zip(backward.distance_to(form)).map(|(a, b)| a + b)
    });
    let chains = shared
        .iter()
        .take(16)
        .map(|it| forward.chain_to(it).then(backward.chain_to(it).reversed()));
    chains
        .min_by_key(|chain| chain.cost().min(chain.clone().reversed().cost() + RIGHT_TO_LEFT_COST))
}

/// The strategies that need no luck, from the ends themselves or from the best forms found.
fn without_meeting(
    forward: &FormSearch<'_>,
    backward: &FormSearch<'_>,
    depth: usize,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let (ends, bests) = ((forward.start(), backward.start()), (forward.best(), backward.best()));
    let peel =
        |(from, to)| (depth < MAX_DEPTH).then(|| layers::peel(from, to, depth + 1, context))?;
    let direct = normal::join(ends.0, ends.1, context);
    let middle = (ends != bests).then(|| normal::join(bests.0, bests.1, context)).flatten();
    let middle = middle.or_else(|| direct.is_none().then(|| peel(bests))?);
    let indirect = middle.map(|middle| {
        let mut chain =
            forward.chain_to(bests.0).then(middle).then(backward.chain_to(bests.1).reversed());
        chain.cut_detours();
        chain
    });
    let found = direct.into_iter().chain(indirect).min_by_key(FormChain::cost);
    found.or_else(|| (ends != bests && depth < 2).then(|| peel(ends))?)
}
