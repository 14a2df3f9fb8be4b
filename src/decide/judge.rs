//! The course of every decision: a few points, then a proof, then many points.

use super::constant::{self, exact_value, is_defined};
use super::exact::{ExactContext, Stop};
use super::hypotheses::Cases;
use super::points::Point;
use super::problem::Problem;
use super::verdict::{Counterexample, Decision, Method, Reason, Verdict};
use super::witness::{FailingPoint, WitnessSearch};
use crate::budget::Budget;
use crate::expr::{Expr, Relation};
use crate::numeric::Precision;

/// How many scattered points are tried on a problem, or on each case of one with equations.
const MAX_POINTS: usize = 480;
const MAX_POINTS_PER_CASE: usize = 120;
/// The work allowed for a proof before all cases have been sampled.
const MAX_EARLY_WORK: u64 = 20_000;

/// How hard to look for a counterexample.
#[derive(Clone, Copy, PartialEq)]
pub enum Refutation {
    /// Only as a shortcut past a proof that would fail.
    Incidental,
    Wanted,
}

/// Proves a claim wherever its sides are defined and the assumptions hold, which may be nowhere.
pub type ClaimProver = fn(&Problem, &Budget) -> Result<Option<Method>, Stop>;

pub struct Judge<'a> {
    pub prove: ClaimProver,
    pub refutation: Refutation,
    pub budget: &'a Budget,
}

impl Judge<'_> {
    pub fn decide(&self, problem: &Problem) -> Decision {
        let budget = self.budget;
        let is_opaque = problem.exprs().any(Expr::has_opaque);
        let tries = if problem.has_equations() { MAX_POINTS_PER_CASE } else { MAX_POINTS };
        let testable = if is_opaque { problem.with_stand_ins() } else { problem.clone() };
        let (mut cases, mut has_point, mut fails_if_degenerate) = (Vec::new(), false, false);
        for case in Cases::of(testable, budget) {
            let mut search = WitnessSearch::new(&case, tries, !is_opaque, budget);
            match search.try_few_points() {
                // Authors leave such cases out without saying so, as with a triangle that is flat.
                Some(_) if case.is_degenerate => fails_if_degenerate = true,
                Some(witness) => return self.refuted(problem, &case, &search, witness),
                None => {}
            }
            if search.has_common_point()
                && !has_point
                && problem.has_equations()
                && problem.relation == Relation::Equal
                && !fails_if_degenerate
            {
                // What follows from the equations by algebra needs no further case.
                let proof = budget.share(MAX_EARLY_WORK, |share| (self.prove)(problem, share));
                if let Ok(Some(method)) = proof {
                    return method.into();
                }
            }
            has_point |= search.has_common_point();
            cases.push(case);
        }
        let proof = match has_point {
            _ if fails_if_degenerate => Ok(None),
            true => {
                budget.share(budget.remaining() / 4 * 3, |share| self.prove(problem, &cases, share))
            }
            false => Err(Stop::Undefined),
        };
        if let Ok(Some(method)) = proof {
            return method.into();
        }
        if !has_point && cases.iter().any(Problem::has_equations) {
            // Equations that are too hard to solve do no harm to a claim that holds without them.
            let bare = Self { refutation: Refutation::Incidental, ..*self };
            let decision = bare.decide(&problem.without_equations());
            if decision.verdict == Verdict::Proved {
                return decision;
            }
        }
        if self.refutation == Refutation::Incidental {
            return Reason::NoProof.into();
        }
        if proof == Err(Stop::Undefined) {
            match [&problem.left, &problem.right].map(|side| is_undefined(side, budget)) {
                [true, _] => return Reason::LeftUndefined.into(),
                [_, true] => return Reason::RightUndefined.into(),
                _ => {}
            }
        }
        let refutable = cases.iter().filter(|case| !is_opaque && !case.is_degenerate);
        // The highest precisions cost most of a budget, and are kept for plain equalities.
        let is_plain = problem.relation == Relation::Equal && !problem.has_equations();
        let precisions = if is_plain { &Precision::RISING[1..] } else { &Precision::RISING[1..2] };
        for case in refutable {
            let mut search = WitnessSearch::new(case, tries, true, budget);
            let witness = search.try_many_points();
            if let Some(witness) = witness.or_else(|| search.try_precisely(precisions)) {
                return self.refuted(problem, case, &search, witness);
            }
        }
        Decision::from(match proof {
            _ if fails_if_degenerate => Reason::Degenerate,
            _ if budget.is_exhausted() => Reason::TooLarge,
            Err(Stop::Exhausted) => Reason::TooLarge,
            Err(Stop::Undefined) => Reason::NoCommonPoint,
            _ if is_opaque => Reason::Opaque,
            _ => Reason::NoProof,
        })
    }

    /// Case by case, or else from the equations as they were given.
    fn prove(
        &self,
        problem: &Problem,
        cases: &[Problem],
        budget: &Budget,
    ) -> Result<Option<Method>, Stop> {
        let in_every_case = |share: &Budget| {
            cases.iter().try_fold(None, |method, case| match (self.prove)(case, share) {
                Ok(Some(own)) => Some(method.max(Some(own))),
                Err(Stop::Undefined) => Some(method),
                Ok(None) | Err(_) => None,
            })?
        };
        if problem.has_equations()
            && let Some(method) = budget.share(budget.remaining() / 8, in_every_case)
        {
            return Ok(Some(method));
        }
        (self.prove)(problem, budget)
    }

    fn refuted(
        &self,
        problem: &Problem,
        case: &Problem,
        search: &WitnessSearch,
        witness: FailingPoint,
    ) -> Decision {
        let mut point = Point::new();
        if self.refutation == Refutation::Wanted {
            point = search.rounded(witness);
            let solved = case.solved.iter().map(|(symbol, value)| {
                (symbol.clone(), shortened(value.substitute(&point), self.budget))
            });
            point.extend(solved.collect::<Vec<_>>());
            let own = problem.variables();
            point.retain(|(symbol, _)| own.contains(symbol) || problem.is_solved(symbol));
            point.sort();
        }
        Decision { verdict: Verdict::Refuted(Counterexample { point }), method: None }
    }
}

fn is_undefined(side: &Expr, budget: &Budget) -> bool {
    constant::is_nowhere_defined(side, budget)
        || (side.is_constant() && is_defined(side, budget) == Some(false))
}

fn shortened(constant: Expr, budget: &Budget) -> Expr {
    exact_value(&constant, budget).unwrap_or_else(|| {
        let mut context = ExactContext::new(budget);
        let tidied = context.value(&constant).map(|value| context.express_value(&value));
        tidied.ok().filter(|tidied| tidied.size() < constant.size()).unwrap_or(constant)
    })
}
