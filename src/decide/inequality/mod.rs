//! Inequalities. Each is restated as a gap that must be positive, or not negative.

mod gap;
mod monotone;
mod subdivision;

use super::complex::{self, Splitter};
use super::equality;
use super::exact::Stop;
use super::judge::{Judge, Refutation};
use super::problem::Problem;
use super::verdict::{Decision, Method, Reason, Verdict};
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Function, Node, Relation};
use gap::Gap;

/// How many derivatives and splits into cases one proof may stack.
const MAX_DEPTH: usize = 6;
/// The work allowed for a proof, and for one sign test in it.
const MAX_WORK: u64 = 1_200_000;
const MAX_SIGN_WORK: u64 = 150_000;

type Strategy<'a> = &'a dyn Fn(&Budget) -> Option<Method>;

/// Whether `left relation right` holds wherever both sides are defined and the assumptions hold.
pub fn inequality(
    left: &Expr,
    relation: Relation,
    right: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Decision {
    if relation == Relation::Equal {
        let verdict = equality::decide(left, right, assumptions, Refutation::Wanted, budget);
        return Decision {
            method: (verdict == Verdict::Proved).then_some(Method::Algebra),
            verdict,
        };
    }
    if left.has_plus_minus() || right.has_plus_minus() {
        return Reason::Opaque.into();
    }
    let (definitions, assumptions) = complex::real_assumptions(assumptions, budget);
    let real = |side| {
        Splitter::new(&assumptions, 0, budget).real(&complex::with_definitions(side, &definitions))
    };
    let Some((left, right)) = real(left).zip(real(right)) else { return Reason::Complex.into() };
    let Ok(problem) = Problem::new(&left, &right, &assumptions, budget) else {
        return Reason::TooLarge.into();
    };
    let problem = Problem { relation, ..problem };
    let mut decision = Judge { prove, refutation: Refutation::Wanted, budget }.decide(&problem);
    if decision.verdict == Verdict::Unknown(Reason::NoProof)
        && !relation.admits(std::cmp::Ordering::Equal)
    {
        decision = where_sides_meet(&problem, budget).unwrap_or(decision);
    }
    if let Verdict::Refuted(counterexample) = &mut decision.verdict {
        counterexample.define(definitions);
    }
    decision
}

/// A strict inequality fails at any solution of the equation between its sides.
fn where_sides_meet(problem: &Problem, budget: &Budget) -> Option<Decision> {
    let equation =
        Assumption::Compare(problem.left.clone(), Relation::Equal, problem.right.clone());
    let mut meeting = problem.assuming([equation], budget).ok()?;
    [meeting.left, meeting.right] =
        [&meeting.left, &meeting.right].map(|side| Expr::integer(0) * side.clone());
    let judge = Judge { prove: |_, _| Ok(None), refutation: Refutation::Wanted, budget };
    Some(judge.decide(&meeting)).filter(|it| matches!(it.verdict, Verdict::Refuted(_)))
}

pub(super) fn prove(problem: &Problem, budget: &Budget) -> Result<Option<Method>, Stop> {
    budget.share(MAX_WORK, |budget| {
        for gap in Gap::alternatives(problem, budget) {
            if let Some(method) = prove_gap(&gap, MAX_DEPTH, budget)? {
                return Ok(Some(method));
            }
        }
        let generalised = problem.generalised(budget).ok().flatten();
        generalised.map_or(Ok(None), |general| prove(&general, budget))
    })
}

/// Fails only with `Stop::Undefined`, where the assumptions leave no point.
fn prove_gap(gap: &Gap, depth: usize, budget: &Budget) -> Result<Option<Method>, Stop> {
    if gap.seems_false(budget) {
        return Ok(None);
    }
    if let Some(method) = by_signs(gap, budget)? {
        return Ok(Some(method));
    }
    let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
    let inner = |gap: &Gap, budget: &Budget| match prove_gap(gap, depth, budget) {
        Ok(method) => method,
        Err(_) => Some(Method::Signs),
    };
    let in_all = |cases: Vec<Gap>, budget: &Budget| {
        cases.iter().try_fold(Method::Signs, |method, case| Some(method.max(inner(case, budget)?)))
    };
    let attempts: [Strategy; 6] = [
        &|budget| by_standard_bound(gap, budget),
        &|budget| in_all(gap.without_bars(budget)?, budget),
        &|budget| monotone::prove(gap, &inner, budget),
        &|budget| subdivision::proves(gap, budget).then_some(Method::Subdivision),
        &|budget| in_all(gap.split_at_origin(budget)?, budget),
        &|budget| inner(&gap.in_a_plainer_variable(budget)?, budget),
    ];
    Ok(attempts.iter().find_map(|attempt| budget.share(budget.remaining() / 2, attempt)))
}

fn by_signs(gap: &Gap, budget: &Budget) -> Result<Option<Method>, Stop> {
    match budget.share(MAX_SIGN_WORK.min(budget.remaining() / 3), |share| gap.by_signs(share)) {
        Err(Stop::Exhausted | Stop::Unsupported) => Ok(None),
        outcome => outcome,
    }
}

/// Puts for |sin u| any number between 0 and a well-known bound on it.
fn by_standard_bound(gap: &Gap, budget: &Budget) -> Option<Method> {
    let size = |operand: &Expr| Expr::call(Function::Abs, operand.clone());
    let size_of_sine = |angle: &Expr| size(&Expr::call(Function::SIN, angle.clone()));
    let is_whole = |factor: &Expr| match factor.node() {
        Node::Variable(symbol) => gap.assumptions.contains(&Assumption::Integer(symbol.clone())),
        node => matches!(node, Node::Number(_)),
    };
    let is_bounded = |part: &Expr| {
        let Node::Call(Function::Abs, sine) = part.node() else { return false };
        let Node::Call(Function::SIN, angle) = sine.node() else { return false };
        let (whole, rest): (Vec<_>, Vec<_>) = angle.factors().iter().cloned().partition(is_whole);
        let bounds =
            [size(angle), size(&Expr::product(whole)) * size_of_sine(&Expr::product(rest))];
        let mut others = bounds.iter().filter(|bound| *bound != part);
        others.any(|bound| {
            matches!(by_signs(&gap.with_any_size_up_to(part, bound), budget), Ok(Some(_)))
        })
    };
    gap.value.descendants().any(is_bounded).then_some(Method::StandardBound)
}
