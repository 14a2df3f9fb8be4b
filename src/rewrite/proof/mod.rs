//! A readable chain between two forms that are known to be equal.
//!
//! A search from both ends finds the short chain that a textbook would give. Where it fails,
//! [`layers`] peels off roots, logarithms and inverse functions, and [`normal`] ends the rest.

mod layers;
mod normal;
mod standard;
mod written;

use rustc_hash::FxHashMap;

use super::chain::{ChainStep, FormChain};
use super::context::RuleContext;
use super::cost::{ORDINARY, is_unusual};
use super::form::{Base, Form, has};
use super::rules::fractions;
use super::search::{FormSearch, SYMBOL_COST, as_a_product, by_size, is_sum};
use super::table::Rule;
use crate::expr::{Assumption, Expr, Node, Relation};

pub use standard::without_citing_itself;

/// Rounds of the search from each end, for a whole proof and for one within another.
const ROUNDS: usize = 20;
const INNER_ROUNDS: usize = 6;

/// Rounds spent looking for a plainer way to a form that has been reached.
const SECOND_LOOK_ROUNDS: usize = 2;

/// The most rounds spent looking for a cheaper chain once there is one.
const EXTRA_ROUNDS: usize = 8;

/// In each round, this many of the forms that both searches have found are tried as the middle.
const MEETINGS_TRIED: usize = 6;

/// How deep a proof goes into the arguments of functions.
const MAX_DEPTH: usize = 4;

/// No other strategy is tried for a chain of this cost.
const ACCEPTABLE_COST: u32 = 10 * ORDINARY;

/// How much cheaper a proof must be to run from right to left, or from the difference to 0.
const RIGHT_TO_LEFT_COST: u32 = ORDINARY;
const DIFFERENCE_COST: u32 = 12 * ORDINARY;

/// The functions whose arguments the normal forms leave as they are.
const TRANSCENDENTAL: has::Features = has::RADICAL | has::INVERSE | has::LOGARITHM | has::POWER;

/// A way to join two tidy forms.
pub type Strategy = fn(&Form, &Form, &RuleContext<'_>) -> Option<FormChain>;

pub fn by_any_rule(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    bridge(from, to, 0, context)
}

/// The two ends of a proof as they are written, and the chain between them.
pub fn explain(
    left: &Expr,
    right: &Expr,
    strategy: Strategy,
    context: &RuleContext<'_>,
) -> (Expr, FormChain, Expr) {
    let (from, to) = (FormChain::reading(left), FormChain::reading(right));
    let (start, end) = (from.end().clone(), to.end().clone());
    let mut forward = written::join(&from, &to, context).unwrap_or_else(|| {
        // Nobody states a standard formula with angles still to be added.
        let is_plain = from.links.iter().chain(&to.links).all(|it| it.rule != Rule::AngleAsSum);
        let strategy = if is_plain { strategy } else { by_any_rule };
        let share = context.budget.remaining() / 2;
        let found = context.with_share(share, |it| strategy(&start, &end, it));
        let middle = found.unwrap_or_else(|| with_gap(FormChain::new(&start), &end, context));
        from.then(middle).then(to.reversed())
    });
    forward.cut_detours();
    let (backward, cost) = (forward.clone().reversed(), least_cost(&forward, context));
    // A sum-to-product formula follows from a product-to-sum one, whose name shows only that way.
    let is_mirrored =
        matches!(&forward.links[..], [only] if only.is_backward && only.rule == Rule::ProductToSum);
    let best = match is_mirrored || backward.cost() + RIGHT_TO_LEFT_COST < forward.cost() {
        true => (right.clone(), backward, left.clone()),
        false => (left.clone(), forward, right.clone()),
    };
    if cost <= ACCEPTABLE_COST + DIFFERENCE_COST || start.is_zero() || end.is_zero() {
        return best;
    }
    let difference = match right.node() {
        Node::Negation(operand) => left.clone() + operand.clone(),
        _ => left.clone() - right.clone(),
    };
    let reading = FormChain::reading(&difference);
    match bridge(&reading.end().clone(), &0.into(), 1, context).map(|chain| reading.then(chain)) {
        Some(chain) if chain.cost() + DIFFERENCE_COST < cost => {
            (difference, chain, Expr::integer(0))
        }
        _ => best,
    }
}

/// The cost of a chain as it would be shown: from either end, or from both.
fn least_cost(chain: &FormChain, context: &RuleContext<'_>) -> u32 {
    let chain = chain.clone().edited();
    if context.is_one_way {
        return chain.cost();
    }
    let (forward, two_sided) = (chain.cost(), chain.two_sided_cost().unwrap_or(u32::MAX));
    forward.min(two_sided).min(chain.reversed().cost() + RIGHT_TO_LEFT_COST)
}

/// The steps to the best form of a search, or plainer ones if those use an unusual rule.
pub fn best_chain(search: &FormSearch<'_>, context: &RuleContext<'_>) -> FormChain {
    let found = search.chain_to(search.best());
    if found.links.len() < 2 || !found.links.iter().any(|link| is_unusual(link.rule)) {
        return found;
    }
    let ends = [&found.start, found.end()];
    let [mut forward, mut backward] = ends.map(|end| FormSearch::new(end, &by_size));
    let other = meet(&mut forward, &mut backward, SECOND_LOOK_ROUNDS, 1, context);
    other.filter(|other| other.cost() < found.cost()).unwrap_or(found)
}

/// From the start of a search to `target`, by canonical form if nothing else is found.
pub fn derive(search: &FormSearch<'_>, target: &Form, context: &RuleContext<'_>) -> FormChain {
    let to_best = || search.chain_to(search.best());
    let found = bridge(search.start(), target, 1, context)
        .or_else(|| Some(to_best().then(bridge(search.best(), target, 1, context)?)));
    found.unwrap_or_else(|| with_gap(to_best(), target, context))
}

/// Ends a chain with one step for all that is left: by the assumed equations if it needs them, and
/// else "by canonical form".
fn with_gap(mut chain: FormChain, to: &Form, context: &RuleContext<'_>) -> FormChain {
    let is_equation = |it: &Assumption| matches!(it, Assumption::Compare(_, Relation::Equal, _));
    let (because, others): (Vec<_>, Vec<_>) =
        context.assumptions.iter().cloned().partition(is_equation);
    let without = RuleContext { assumptions: &others, ..context.clone() };
    chain.links.push(if because.is_empty() || without.proves(chain.end(), to) {
        ChainStep::new(Rule::Canonical, to.clone())
    } else {
        ChainStep { because, ..ChainStep::new(Rule::Elimination, to.clone()) }
    });
    chain
}

/// The cheapest chain that the search or any other strategy finds.
fn bridge(from: &Form, to: &Form, depth: usize, context: &RuleContext<'_>) -> Option<FormChain> {
    if from == to {
        return Some(FormChain::new(from));
    }
    let ends = [from.clone(), to.clone()];
    let context = &RuleContext { ends: &ends, ..context.clone() };
    let (towards_end, towards_start) = (nearness_to(to), nearness_to(from));
    let (mut forward, mut backward) = (
        FormSearch::looking_ahead(from, &towards_end),
        FormSearch::looking_ahead(to, &towards_start),
    );
    let (rounds, extra) = if depth == 0 { (ROUNDS, EXTRA_ROUNDS) } else { (INNER_ROUNDS, 1) };
    let share = context.budget.remaining() / 3;
    let met = context.with_share(share, |it| meet(&mut forward, &mut backward, rounds, extra, it));
    if met.as_ref().is_some_and(|chain| least_cost(chain, context) <= ACCEPTABLE_COST) {
        return met;
    }
    let factored = (depth == 0).then(|| by_factoring(from, to, context)).flatten();
    let found = met.into_iter().chain(factored).min_by_key(|it| least_cost(it, context));
    if found.as_ref().is_some_and(|chain| least_cost(chain, context) <= 2 * ACCEPTABLE_COST) {
        return found;
    }
    let fixed = normal::keeping_the_letters(from, to, context)
        .or_else(|| without_meeting(&forward, &backward, depth, context));
    found.into_iter().chain(fixed).min_by_key(|it| least_cost(it, context))
}

/// Turns each sum above and below the bar into a product by itself, and goes on from there.
fn by_factoring(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    let [from, to] = [from, to].map(|side| {
        let mut chain = FormChain::new(side);
        chain.apply(fractions::together, context);
        let side = chain.end().clone();
        let is_quotient = side.as_term().is_some() && side.has(has::DENOMINATOR);
        let sums = side.factors().filter(|_| is_quotient).filter_map(|it| it.base.group());
        let sums = sums.filter(|it| it.terms().len() > 2 && it.has(has::SINE_OR_COSINE)).take(2);
        let parts = sums.filter_map(|sum| {
            let mut search = FormSearch::looking_ahead(sum, &as_a_product);
            search.run(2 * INNER_ROUNDS, 0, context);
            (!is_sum(search.best())).then(|| search.chain_to(search.best()))
        });
        chain.append_side_by_side(parts.collect());
        chain
    });
    (from.links.len() + to.links.len() > 0).then_some(())?;
    let middle = bridge(from.end(), to.end(), 1, context)?;
    Some(from.then(middle).then(to.reversed()))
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
    let mut best: Option<(u32, FormChain)> = None;
    let mut shared: Vec<Form> = Vec::new();
    // The length at which each shared form was last tried, since a way to it may get shorter.
    let mut tried: FxHashMap<Form, u32> = FxHashMap::default();
    let (mut checked, mut since_meeting) = ([0, 0], 0);
    for _ in 0..rounds {
        let grew = [forward.grow(context), backward.grow(context)];
        let searches = [(&*forward, &*backward), (&*backward, &*forward)];
        for (checked, (own, other)) in checked.iter_mut().zip(searches) {
            let new = own.forms().skip(*checked);
            shared.extend(new.filter(|it| other.distance_to(it).is_some()).cloned());
            *checked = own.forms().len();
        }
        let length = |it: &Form| Some(forward.distance_to(it)? + backward.distance_to(it)?);
        shared.sort_by_cached_key(length);
        let ends = [forward.start(), backward.start()];
        for middle in shared.iter().take(MEETINGS_TRIED).chain(ends) {
            if length(middle).is_some_and(|it| tried.insert(middle.clone(), it) != Some(it)) {
                let chain = forward.chain_to(middle).then(backward.chain_to(middle).reversed());
                let found = (least_cost(&chain, context), chain);
                best = best.into_iter().chain([found]).min_by_key(|(cost, _)| *cost);
            }
        }
        if let Some((cost, _)) = best {
            since_meeting += 1;
            // A cheap chain leaves less room for a better one.
            if since_meeting > extra.min((cost / ORDINARY).saturating_sub(1) as usize) {
                break;
            }
            (forward.horizon, backward.horizon) = (cost, cost);
        }
        if grew == [false, false] {
            break;
        }
    }
    best.map(|(_, chain)| chain)
}

/// The fixed strategies, for searches that did not meet: between their starts or their best forms.
fn without_meeting(
    forward: &FormSearch<'_>,
    backward: &FormSearch<'_>,
    depth: usize,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let (ends, bests) = ((forward.start(), backward.start()), (forward.best(), backward.best()));
    let peel =
        |(from, to)| (depth < MAX_DEPTH).then(|| layers::peel(from, to, depth + 1, context))?;
    let direct = normal::join(ends.0, ends.1, context).or_else(|| peel(ends));
    if ends == bests || direct.as_ref().is_some_and(|it| least_cost(it, context) <= ACCEPTABLE_COST)
    {
        return direct;
    }
    let middle = normal::join(bests.0, bests.1, context);
    let indirect =
        middle.or_else(|| (direct.is_none() && depth < 2).then(|| peel(bests))?).map(|middle| {
            let mut chain =
                forward.chain_to(bests.0).then(middle).then(backward.chain_to(bests.1).reversed());
            chain.cut_detours();
            chain
        });
    direct.into_iter().chain(indirect).min_by_key(|it| least_cost(it, context))
}
