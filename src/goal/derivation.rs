//! The steps that show a proved statement, whatever its kind.

use super::{Judgement, Kind, Reading};
use crate::budget::Budget;
use crate::decide;
use crate::elaborate::{self, Goal};
use crate::expr::{Assumption, Expr};
use crate::rewrite::{self, Derivation, Step};

/// From the left side of `judgement` to its right. An inequality has a remark instead of steps.
pub fn derivation(judgement: &Judgement, budget: &Budget) -> Derivation {
    derivation_by(rewrite::prove_claim, judgement, budget)
}

/// The same for one step of a longer chain, which may simply cite a standard formula.
pub fn step_derivation(judgement: &Judgement, budget: &Budget) -> Derivation {
    derivation_by(rewrite::prove, judgement, budget)
}

type Prover = fn(&Expr, &Expr, &[Assumption], &Budget) -> Derivation;

fn derivation_by(prover: Prover, judgement: &Judgement, budget: &Budget) -> Derivation {
    let Judgement { assumptions, kind, .. } = judgement;
    let Some([left, right]) = &equal_sides(judgement, budget) else {
        return Derivation::new(judgement.left.clone(), Vec::new());
    };
    let goals = elaborate::goals([left, right], assumptions, budget).unwrap_or_default();
    let (first, mut derivation) = match &goals[..] {
        _ if matches!(kind, Kind::Inequality | Kind::Solutions) => (left.clone(), None),
        [Goal { sides, entry: None }] => {
            (sides[0].clone(), Some(of_scalars(prover, sides, *kind, assumptions, budget)))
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
        derivation.steps.insert(
            0,
            step(work_done(left).unwrap_or("write each dependent letter as a function"), first),
        );
        derivation.start = left.clone();
    }
    derivation
}

/// Where either sign will do, the sides of a judgement need not be equal, but their squares may be.
fn equal_sides(judgement: &Judgement, budget: &Budget) -> Option<[Expr; 2]> {
    let sides = [judgement.left.clone(), judgement.right.clone()];
    if !judgement.readings.contains(&Reading::OneSign) {
        return Some(sides);
    }
    let squares = sides.clone().map(|side| side.pow(Expr::integer(2)));
    let are_equal =
        |[left, right]: &[Expr; 2]| decide::proves(left, right, &judgement.assumptions, budget);
    [sides, squares].into_iter().find(are_equal)
}

/// Rewrites an expression of any kind. Its calculus, products of matrices and complex parts are
/// worked out first, and `rewrite` then gets each scalar.
pub fn rewritten<E>(
    expr: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
    rewrite: impl Fn(&Expr) -> Result<Derivation, E>,
) -> Result<Derivation, E> {
    let of_scalar = |scalar: &Expr| {
        if !scalar.has_operation() {
            return rewrite(scalar);
        }
        let evaluated = crate::calculus::evaluate(scalar, assumptions, budget);
        let rest = rewrite(evaluated.result())?;
        Ok(evaluated.then(rest))
    };
    let goals = match work_done(expr) {
        Some(_) => elaborate::goals([expr, expr], assumptions, budget).unwrap_or_default(),
        None => Vec::new(),
    };
    let parts = goals.iter().map(|goal| of_scalar(&goal.sides[0]));
    let mut parts = parts.collect::<Result<Vec<_>, E>>()?;
    let rest = match (&goals[..], parts.pop()) {
        (_, None) => return of_scalar(expr),
        ([Goal { entry: None, .. }], Some(only)) => only,
        (_, last) => side_by_side(&goals, parts.into_iter().chain(last).collect()),
    };
    let first =
        work_done(expr).filter(|_| rest.start != *expr).map(|name| step(name, rest.start.clone()));
    Ok(Derivation::new(expr.clone(), Vec::from_iter(first)).then(rest))
}

fn step(rule: &'static str, result: Expr) -> Step {
    Step { rule, because: Vec::new(), result }
}

/// The name of what elaboration did to `side`.
fn work_done(side: &Expr) -> Option<&'static str> {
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
    names.into_iter().find(|(special, _)| special.occurs_in(side)).map(|(_, name)| name)
}

fn of_scalars(
    prover: Prover,
    sides: &[Expr; 2],
    kind: Kind,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Derivation {
    if kind == Kind::Antiderivative || super::calculus::applies(sides.each_ref()) {
        crate::calculus::explain(&sides[0], &sides[1], assumptions, budget)
    } else {
        prover(&sides[0], &sides[1], assumptions, budget)
    }
}

fn entry_by_entry(goals: &[Goal], assumptions: &[Assumption], budget: &Budget) -> Derivation {
    let proofs = goals.iter().map(|Goal { sides: [left, right], .. }| {
        let proof = of_scalars(
            rewrite::prove,
            &[left.clone(), right.clone()],
            Kind::Identity,
            assumptions,
            budget,
        );
        if proof.start == *left {
            proof
        } else if proof.start == *right {
            proof.reversed()
        } else {
            Derivation {
                start: left.clone(),
                steps: vec![step("simplify", right.clone())],
                ..proof
            }
        }
    });
    side_by_side(goals, proofs.collect())
}

/// The derivations of a matrix's entries as one. Entries that take the same rule at the same turn
/// share a step.
fn side_by_side(goals: &[Goal], parts: Vec<Derivation>) -> Derivation {
    let columns =
        goals.iter().filter_map(|goal| goal.entry).map(|entry| entry.column.unwrap_or(1)).max();
    let whole = |entries: &[Expr]| elaborate::matrix(entries, columns.unwrap_or(1));
    let mut entries: Vec<_> = parts.iter().map(|part| part.start.clone()).collect();
    let mut derivation = Derivation::new(whole(&entries), Vec::new());
    let mut pending = Vec::new();
    for mut part in parts {
        pending.push(std::mem::take(&mut part.steps).into_iter().peekable());
        derivation = derivation.then(part);
    }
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
