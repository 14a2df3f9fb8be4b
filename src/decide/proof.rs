//! Proves an equality on its domain, splitting into cases where a sign stands in the way.

use super::exact::{Context, Doubt, Stop};
use super::problem::Problem;
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Relation};

const MOST_SPLITS: usize = 4;

/// What one attempt without cases came to.
pub enum Attempt {
    Proved,
    Stuck(Vec<Doubt>),
}

/// Whether the sides are equal wherever both are defined and the assumptions hold.
/// That may be nowhere: the caller finds a point.
pub fn prove(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    prove_by_cases(problem, &mut Vec::new(), budget)
}

pub fn attempt(problem: &Problem, budget: &Budget) -> Result<Attempt, Stop> {
    let mut context = Context::new(budget);
    context.assume(&problem.assumptions)?;
    let difference = problem.left.clone() - problem.right.clone();
    let mut value = context.value(&difference)?;
    if !value.is_plainly_zero() && context.knows_a_sign() && !context.doubts().is_empty() {
        context.forget_values();
        value = context.value(&difference)?;
    }
    Ok(if context.is_zero(&value)? {
        Attempt::Proved
    } else {
        Attempt::Stuck(context.doubts().to_vec())
    })
}

fn prove_by_cases(
    problem: &Problem,
    settled: &mut Vec<Doubt>,
    budget: &Budget,
) -> Result<bool, Stop> {
    let Attempt::Stuck(doubts) = attempt(problem, budget)? else {
        return Ok(true);
    };
    let Some(doubt) = doubts
        .into_iter()
        .find(|doubt| !settled.contains(doubt))
        .filter(|_| settled.len() < MOST_SPLITS)
    else {
        return Ok(false);
    };
    let cases: &[_] = match doubt.zero_matters {
        true => &[Relation::Greater, Relation::Less, Relation::Equal],
        false => &[Relation::GreaterOrEqual, Relation::Less],
    };
    let subject = doubt.expr.clone();
    settled.push(doubt);
    for &relation in cases {
        let mut assumptions = problem.assumptions.clone();
        assumptions.push(Assumption::Compare(subject.clone(), relation, Expr::integer(0)));
        let case = Problem::new(&problem.left, &problem.right, &assumptions, budget)?;
        let depth = settled.len();
        match prove_by_cases(&case, settled, budget) {
            Ok(true) | Err(Stop::Undefined) => settled.truncate(depth),
            other => return other,
        }
    }
    Ok(true)
}
