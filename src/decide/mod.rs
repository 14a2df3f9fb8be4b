//! Proved, refuted or unknown, under assumptions.
//!
//! Two sides are equal if they agree at every real point where both are defined and the
//! assumptions hold, and there is such a point.

mod canonical;
mod complex;
mod constant;
mod exact;
mod partial;
mod points;
mod problem;
mod proof;
#[cfg(test)]
mod tests;
mod values;
mod verdict;
mod witness;

pub use canonical::{NoForm, as_cyclotomic, canonical};
pub use constant::{compare, exact_value, is_defined};
pub use partial::holds_where;
pub use verdict::{Counterexample, Reason, Sign, Value, Verdict};

use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Node};
use exact::{Context, Signs, Stop};
use problem::Problem;
use witness::{Search, Witness};

/// How hard to look for a counterexample.
#[derive(Clone, Copy, PartialEq)]
enum Refutation {
    /// Only as a shortcut past a proof that would fail.
    Incidental,
    Wanted,
}

pub fn decide(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> Verdict {
    judge(left, right, assumptions, Refutation::Wanted, budget)
}

/// Whether [`decide`] says `Proved`; quicker, since it seeks no presentable counterexample.
pub fn proves(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> bool {
    judge(left, right, assumptions, Refutation::Incidental, budget) == Verdict::Proved
}

/// The real and the imaginary part, as expressions without i.
pub fn complex_parts(
    expr: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<[Expr; 2]> {
    complex::split(expr, assumptions, budget).map(|parts| [parts.real(), parts.imaginary()])
}

/// What can be proved of an expression's sign, wherever it is defined and the assumptions hold.
pub fn sign(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Option<Sign> {
    let expr = &complex::as_real(expr, assumptions, budget)?;
    let problem = Problem::new(expr, &Expr::integer(0), assumptions, budget).ok()?;
    let mut context = Context::new(budget);
    context.assume(&problem.assumptions).ok()?;
    let value = context.value(&problem.left).ok()?;
    match context.sign(&value).ok()? {
        Signs::NEGATIVE => Some(Sign::Negative),
        Signs::NON_POSITIVE => Some(Sign::NonPositive),
        Signs::ZERO => Some(Sign::Zero),
        Signs::NON_NEGATIVE => Some(Sign::NonNegative),
        Signs::POSITIVE => Some(Sign::Positive),
        _ => None,
    }
}

fn judge(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    refutation: Refutation,
    budget: &Budget,
) -> Verdict {
    if [left, right].into_iter().any(|side| side.any(|node| matches!(node, Node::PlusMinus(_)))) {
        return Verdict::Unknown(Reason::Opaque);
    }
    if !left.has_imaginary_unit() && !right.has_imaginary_unit() {
        return judge_real(left, right, assumptions, refutation, budget);
    }
    let [Some(left), Some(right)] =
        [left, right].map(|side| complex::split(side, assumptions, budget))
    else {
        return Verdict::Unknown(Reason::Complex);
    };
    // Each part is judged only where the other is defined too.
    let [left, right] = [left, right].map(|side| {
        let within = |part: Expr, other: Expr| part + Expr::integer(0) * other;
        [within(side.real(), side.imaginary()), within(side.imaginary(), side.real())]
    });
    let part =
        |index: usize| judge_real(&left[index], &right[index], assumptions, refutation, budget);
    match part(0) {
        Verdict::Proved => part(1),
        refuted @ Verdict::Refuted(_) => refuted,
        unknown => Some(part(1))
            .filter(|verdict| matches!(verdict, Verdict::Refuted(_)))
            .unwrap_or(unknown),
    }
}

fn judge_real(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    refutation: Refutation,
    budget: &Budget,
) -> Verdict {
    let Ok(problem) = Problem::new(left, right, assumptions, budget) else {
        return Verdict::Unknown(Reason::TooLarge);
    };
    let (tested, can_refute) = witness::testable(&problem);
    let mut search = Search::new(&tested, can_refute, budget);
    let refuted = |search: &Search, witness: Witness| {
        let point =
            if refutation == Refutation::Wanted { search.rounded(witness) } else { witness.point };
        Verdict::Refuted(with_solved_variables(point, &problem, budget))
    };
    if let Some(witness) = search.try_few_points() {
        return refuted(&search, witness);
    }
    let proof = match search.has_common_point() {
        true => budget.share(budget.remaining() / 4 * 3, |share| proof::prove(&problem, share)),
        false => Err(Stop::Undefined),
    };
    if proof == Ok(true) {
        return Verdict::Proved;
    }
    if refutation == Refutation::Incidental {
        return Verdict::Unknown(Reason::NoProof);
    }
    if proof == Err(Stop::Undefined) {
        let is_undefined = |side| {
            constant::is_nowhere_defined(side, budget)
                || (side.is_constant() && is_defined(side, budget) == Some(false))
        };
        match [left, right].map(is_undefined) {
            [true, _] => return Verdict::Unknown(Reason::LeftUndefined),
            [_, true] => return Verdict::Unknown(Reason::RightUndefined),
            _ => {}
        }
    }
    if let Some(witness) = search.can_refute().then(|| search.try_many_points()).flatten() {
        return refuted(&search, witness);
    }
    Verdict::Unknown(match proof {
        _ if budget.is_exhausted() => Reason::TooLarge,
        Err(Stop::Exhausted) => Reason::TooLarge,
        Err(Stop::Undefined) => Reason::NoCommonPoint,
        _ if problem.any(|node| matches!(node, Node::Opaque(..))) => Reason::Opaque,
        _ if !search.can_refute() => Reason::NoCommonPoint,
        _ => Reason::NoProof,
    })
}

/// Adds the values of the variables that an assumed equation determines.
fn with_solved_variables(
    mut point: points::Point,
    problem: &Problem,
    budget: &Budget,
) -> Counterexample {
    let solved = problem.solved.iter().map(|(symbol, value)| {
        let value = value.substitute(&point);
        (symbol.clone(), exact_value(&value, budget).unwrap_or(value))
    });
    point.extend(solved.collect::<Vec<_>>());
    point.sort();
    Counterexample { point }
}
