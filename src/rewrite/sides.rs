//! A proof that reads better as both sides brought to one form than as one chain.

use super::cost::{self, TWO_SIDED};
use super::table::{Rule, TABLE};

/// The name of a step when it is read from its result back to the line before.
pub fn reversed_name(name: &'static str) -> &'static str {
    match named(name) {
        Some((rule, true)) => rule.name(),
        Some((rule, false)) => rule.backward_name(),
        None => name,
    }
}

/// For the steps of a proof, each by its name and the size of its line: how many to show from the
/// start, if the others are better shown from the end. "Split into like terms" makes something from
/// nothing, and collecting them does not.
pub fn meeting_point(steps: &[(&str, usize)]) -> Option<usize> {
    let rules = steps.iter().map(|(name, _)| named(name)).collect::<Option<Vec<_>>>()?;
    let cost = |at: usize| -> u32 {
        let step = |(index, &(rule, is_backward)): (usize, &(Rule, bool))| {
            let has_direction = rule.name() != rule.backward_name();
            cost::of_rule_used(rule, has_direction && is_backward != (index >= at))
        };
        rules.iter().enumerate().map(step).sum()
    };
    let best = (1..rules.len()).min_by_key(|&at| (cost(at), steps[at - 1].1))?;
    (cost(best) + TWO_SIDED < cost(rules.len())).then_some(best)
}

/// The first rule with this name, and whether it is its name from right to left.
fn named(name: &str) -> Option<(Rule, bool)> {
    let rules = || TABLE.iter().map(|entry| entry.rule);
    let forward = rules().find(|rule| rule.name() == name).map(|rule| (rule, false));
    forward.or_else(|| Some((rules().find(|rule| rule.backward_name() == name)?, true)))
}
