//! The steps that show a proved statement, whatever its kind.

use super::{Judgement, Kind};
use crate::budget::Budget;
use crate::elaborate::{self, Goal};
use crate::expr::{Assumption, Expr};
use crate::rewrite::{self, Derivation, Step};

/// From the left side of `judgement` to its right. An inequality has a remark instead of steps.
pub fn derivation(judgement: &Judgement, budget: &Budget) -> Derivation {
    let Judgement { left, right, assumptions, kind, .. } = judgement;
    let goals = elaborate::goals([left, right], assumptions, budget).unwrap_or_default();
    let (first, mut derivation) = match &goals[..] {
        _ if matches!(kind, Kind::Inequality | Kind::Solutions) => (left.clone(), None),
        [Goal { sides, entry: None }] => {
            (sides[0].clone(), Some(of_scalars(sides, *kind, assumptions, budget)))
        }
        [] => (left.clone(), None),
        entries => {
            let steps = entry_by_entry(entries, assumptions, budget);
            (steps.start.clone(), Some(steps))
        }
    };
    let mut derivation =
        derivation.take().unwrap_or_else(|| Derivation::new(left.clone(), Vec::new()));
    if first != *left && derivation.start == first {
        derivation.steps.insert(0, step(work_done(left), first));
        derivation.start = left.clone();
    }
    derivation
}

fn step(rule: &'static str, result: Expr) -> Step {
    Step { rule, because: Vec::new(), result }
}

/// The name of what elaboration did to `side`.
fn work_done(side: &Expr) -> &'static str {
    use crate::notation::Special::*;
    let names = [
        (Determinant, "expand the determinant"),
        (Norm, "length of a vector"),
        (Cross, "cross product"),
        (Dot, "dot product"),
        (OrderedProduct, "multiply the matrices"),
        (OrderedPower, "power of a matrix"),
        (Matrix, "entry by entry"),
        (RealPart, "real part"),
        (ImaginaryPart, "imaginary part"),
        (Conjugate, "complex conjugate"),
        (Differential, "differential"),
    ];
    let found = names.into_iter().find(|(special, _)| special.occurs_in(side));
    found.map_or("write each dependent letter as a function", |(_, name)| name)
}

fn of_scalars(
    sides: &[Expr; 2],
    kind: Kind,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Derivation {
    if kind == Kind::Antiderivative || super::calculus::applies(sides.each_ref()) {
        crate::calculus::explain(&sides[0], &sides[1], assumptions, budget)
    } else {
        rewrite::prove(&sides[0], &sides[1], assumptions, budget)
    }
}

/// Entries that take the same rule at the same turn share a step.
fn entry_by_entry(goals: &[Goal], assumptions: &[Assumption], budget: &Budget) -> Derivation {
    let columns =
        goals.iter().filter_map(|goal| goal.entry).map(|entry| entry.column.unwrap_or(1)).max();
    let whole = |entries: &[Expr]| elaborate::matrix(entries, columns.unwrap_or(1));
    let mut entries: Vec<_> = goals.iter().map(|goal| goal.sides[0].clone()).collect();
    let mut derivation = Derivation::new(whole(&entries), Vec::new());
    let mut pending = Vec::new();
    for goal in goals {
        let own = of_scalars(&goal.sides, Kind::Identity, assumptions, budget);
        let is_direct = own.start == goal.sides[0];
        let summary = || vec![step("simplify", goal.sides[1].clone())];
        pending.push(if is_direct { own.steps } else { summary() }.into_iter().peekable());
        derivation.conditions.extend(own.conditions);
    }
    derivation.conditions.dedup();
    while let Some(rule) = pending.iter_mut().find_map(|steps| Some(steps.peek()?.rule)) {
        for (entry, steps) in entries.iter_mut().zip(&mut pending) {
            if let Some(next) = steps.next_if(|next| next.rule == rule) {
                *entry = next.result;
            }
        }
        derivation.steps.push(step(rule, whole(&entries)));
    }
    derivation
}
