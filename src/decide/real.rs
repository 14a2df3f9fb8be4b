//! Equalities and signs of expressions without i.

use super::exact::{ExactContext, Signs};
use super::judge::{Judge, Refutation};
use super::problem::Problem;
use super::proof;
use super::verdict::{Method, Reason, Sign, Verdict};
use crate::budget::Budget;
use crate::expr::{Assumption, Expr};

pub fn decide(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    refutation: Refutation,
    budget: &Budget,
) -> Verdict {
    let Ok(problem) = Problem::new(left, right, assumptions, budget) else {
        return Verdict::Unknown(Reason::TooLarge);
    };
    let prove = |problem: &Problem, budget: &Budget| {
        Ok(proof::prove(problem, budget)?.then_some(Method::Algebra))
    };
    Judge { prove, refutation, budget }.decide(&problem).verdict
}

pub fn proves(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> bool {
    decide(left, right, assumptions, Refutation::Incidental, budget) == Verdict::Proved
}

pub fn sign(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Option<Sign> {
    let problem = Problem::new(expr, &Expr::integer(0), assumptions, budget).ok()?;
    let mut context = ExactContext::new(budget);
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
