//! Proves an equality on its domain, splitting into cases where a sign stands in the way.

use super::exact::{ExactContext, Obstacle, Stop};
use super::problem::Problem;
use crate::algebra::Fraction;
use crate::budget::{Budget, Exhausted};
use crate::expr::{Assumption, Expr, Relation};

const MAX_SPLITS: usize = 4;

/// What one attempt without cases came to.
pub enum ProofAttempt {
    Proved,
    Stuck(Vec<Obstacle>),
}

/// Whether the sides are equal wherever both are defined and the assumptions hold.
/// That may be nowhere: the caller finds a point.
pub fn prove(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let directly = budget
        .share(budget.remaining() / 3 * 2, |share| prove_by_cases(problem, &mut Vec::new(), share));
    if !matches!(directly, Ok(false) | Err(Stop::Exhausted)) {
        return directly;
    }
    let restated = match problem.recentred() {
        Some(recentred) => Some(recentred),
        None => problem.generalised(budget)?,
    };
    if restated.is_some_and(|restated| prove(&restated, budget) == Ok(true)) {
        Ok(true)
    } else {
        directly
    }
}

pub fn attempt(problem: &Problem, budget: &Budget) -> Result<ProofAttempt, Stop> {
    let mut context = ExactContext::new(budget);
    context.assume(&problem.assumptions)?;
    let difference = problem.left.clone() - problem.right.clone();
    let value = context.settled_value(&difference)?;
    Ok(if context.is_zero(&value)? || follows(problem, &value, &mut context)? {
        ProofAttempt::Proved
    } else {
        ProofAttempt::Stuck(context.obstacles().to_vec())
    })
}

/// Equations may fix only the squares of the sides, and then their signs settle the rest.
fn follows(
    problem: &Problem,
    difference: &Fraction,
    context: &mut ExactContext,
) -> Result<bool, Stop> {
    if !problem.has_equations() {
        return Ok(false);
    }
    if context.follows_from_equations(difference)? {
        return Ok(true);
    }
    let (left, right) = (problem.left.clone(), problem.right.clone());
    let product = context.value(&(left.clone() * right.clone()))?;
    let sum = context.value(&(left + right))?;
    Ok(!context.sign(&product)?.may_be_negative()
        && context.follows_from_equations(&context.ring.product(difference, &sum)?)?)
}

fn prove_by_cases(
    problem: &Problem,
    settled: &mut Vec<Obstacle>,
    budget: &Budget,
) -> Result<bool, Stop> {
    let ProofAttempt::Stuck(obstacles) = attempt(problem, budget)? else {
        return Ok(true);
    };
    let Some(obstacle) = obstacles
        .into_iter()
        .find(|obstacle| !settled.contains(obstacle))
        .filter(|_| settled.len() < MAX_SPLITS)
    else {
        return Ok(false);
    };
    settled.push(obstacle.clone());
    let depth = settled.len();
    for case in cases(problem, obstacle, budget)? {
        match prove_by_cases(&case, settled, budget) {
            Ok(true) | Err(Stop::Undefined) => settled.truncate(depth),
            other => return other,
        }
    }
    Ok(true)
}

fn cases(
    problem: &Problem,
    obstacle: Obstacle,
    budget: &Budget,
) -> Result<Vec<Problem>, Exhausted> {
    let (subject, relations): (_, &[_]) = match obstacle {
        Obstacle::Sign(subject) => (subject, &[Relation::GreaterOrEqual, Relation::Less]),
        Obstacle::SignOrZero(subject) => {
            (subject, &[Relation::Greater, Relation::Less, Relation::Equal])
        }
        Obstacle::Parity(integer) => {
            let even = Expr::integer(2) * Expr::variable(&integer);
            let values =
                [even.clone(), even + Expr::integer(1)].map(|value| [(integer.clone(), value)]);
            return Ok(values
                .iter()
                .map(|value| problem.map(|expr| expr.substitute(value)))
                .collect());
        }
    };
    let case = |&relation| {
        problem.assuming([Assumption::Compare(subject.clone(), relation, Expr::integer(0))], budget)
    };
    relations.iter().map(case).collect()
}
