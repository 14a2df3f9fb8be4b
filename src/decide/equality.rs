//! Equalities. One with i is a pair of real ones.

use super::complex::{self, Splitter};
use super::judge::Refutation;
use super::real;
use super::verdict::{Reason, Sign, Verdict};
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Node, Symbol};

/// The other branches of a complex logarithm that may excuse a claim, in turns from the principal.
const OTHER_BRANCHES: [i64; 4] = [1, -1, 2, -2];

pub fn decide(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    refutation: Refutation,
    budget: &Budget,
) -> Verdict {
    let sides = [left, right];
    if left.has_plus_minus() || right.has_plus_minus() {
        return Verdict::Unknown(Reason::Opaque);
    }
    let mut exprs = sides.into_iter().chain(assumptions.iter().flat_map(Assumption::sides));
    if !exprs.any(Expr::has_imaginary_unit) {
        return real::decide(left, right, assumptions, refutation, budget);
    }
    let (mut definitions, assumptions) = complex::real_assumptions(assumptions, budget);
    let sides = sides.map(|side| complex::with_definitions(side, &definitions));
    let mut splitter = Splitter::new(&assumptions, 0, budget);
    let verdict = decide_parts(&sides, &mut splitter, refutation, budget);
    if verdict == Verdict::Proved && sides.iter().any(|side| has_imaginary_root(side, budget)) {
        return Verdict::Unknown(Reason::Complex);
    }
    let Verdict::Refuted(mut counterexample) = verdict else { return verdict };
    if splitter.chose_a_branch() && holds_on_another_branch(&sides, &counterexample.point, budget) {
        return Verdict::Unknown(Reason::Complex);
    }
    definitions.retain(|(name, _)| left.mentions(name) || right.mentions(name));
    counterexample.define(definitions);
    Verdict::Refuted(counterexample)
}

/// Whether `side` takes an even root of something that is never positive. A proof then covers only
/// the zeros of the radicand, while an author who writes i means all the rest.
fn has_imaginary_root(side: &Expr, budget: &Budget) -> bool {
    side.any(|node| {
        matches!(node, Node::Root(radicand, index) if index % 2 == 0
            && !radicand.is_constant()
            && !radicand.has_imaginary_unit()
            && real::sign(radicand, &[], budget) == Some(Sign::NonPositive))
    })
}

fn holds_on_another_branch(sides: &[Expr; 2], point: &[(Symbol, Expr)], budget: &Budget) -> bool {
    let sides = sides.each_ref().map(|side| side.substitute(point));
    OTHER_BRANCHES.into_iter().any(|turns| {
        let mut splitter = Splitter::new(&[], turns, budget);
        let verdict = decide_parts(&sides, &mut splitter, Refutation::Incidental, budget);
        !matches!(verdict, Verdict::Refuted(_))
    })
}

fn decide_parts(
    sides: &[Expr; 2],
    splitter: &mut Splitter,
    refutation: Refutation,
    budget: &Budget,
) -> Verdict {
    let [Some(left), Some(right)] = sides.each_ref().map(|side| splitter.split(side)) else {
        return Verdict::Unknown(Reason::Complex);
    };
    // Each part is judged only where the other is defined too.
    let [left, right] = [left, right].map(|side| {
        let within = |part: Expr, other: Expr| part + Expr::integer(0) * other;
        [within(side.real(), side.imaginary()), within(side.imaginary(), side.real())]
    });
    let part = |index: usize| {
        real::decide(&left[index], &right[index], splitter.assumptions, refutation, budget)
    };
    match part(0) {
        Verdict::Proved => part(1),
        refuted @ Verdict::Refuted(_) => refuted,
        unknown => Some(part(1))
            .filter(|verdict| matches!(verdict, Verdict::Refuted(_)))
            .unwrap_or(unknown),
    }
}
