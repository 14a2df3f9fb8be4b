//! Splits a problem into cases in which its assumed equations are solved, as far as they can be.
//! A case without equations can be sampled, and gives the algebra explicit values to work with.

use super::constant::{compare, is_defined};
use super::exact::{ExactContext, Stop};
use super::problem::Problem;
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Node, Relation};
use crate::numeric::{approximate, rough_order};

/// After this many steps in all, the remaining cases keep their equations.
const MAX_STEPS: usize = 48;
/// The work allowed for one step.
const MAX_WORK: u64 = 40_000;

/// Cases that together have the points of the problem. Each is worked out only when asked for.
pub struct Cases<'a> {
    pending: Vec<Problem>,
    steps: usize,
    budget: &'a Budget,
}

impl<'a> Cases<'a> {
    pub fn of(problem: Problem, budget: &'a Budget) -> Self {
        Self { pending: vec![problem], steps: 0, budget }
    }
}

impl Iterator for Cases<'_> {
    type Item = Problem;

    fn next(&mut self) -> Option<Problem> {
        loop {
            let mut case = self.pending.pop()?;
            if !settle_constants(&mut case, self.budget) {
                continue;
            }
            if !case.has_equations() || self.steps == MAX_STEPS {
                return Some(case);
            }
            self.steps += 1;
            match self.budget.share(MAX_WORK, |share| split(&case, share)) {
                Ok(Some(cases)) => self.pending.extend(cases.into_iter().rev()),
                Err(Stop::Undefined) => {}
                Ok(None) | Err(_) => return Some(case),
            }
        }
    }
}

/// Drops the assumptions about constants that hold. False if one fails.
fn settle_constants(case: &mut Problem, budget: &Budget) -> bool {
    let mut is_possible = true;
    case.assumptions.retain(|assumption| match assumption {
        Assumption::Compare(left, relation, right)
            if is_possible && left.is_constant() && right.is_constant() =>
        {
            let order = budget.share(MAX_WORK, |share| compare(left, right, share));
            is_possible = match order {
                Some(order) => relation.admits(order),
                None => [left, right].iter().all(|side| is_defined(side, budget) != Some(false)),
            };
            order.is_none()
        }
        _ => true,
    });
    is_possible
}

/// Takes one step with the equation that is easiest to solve.
fn split(case: &Problem, budget: &Budget) -> Result<Option<Vec<Problem>>, Stop> {
    let mut context = ExactContext::new(budget);
    context.assume(&case.without_equations().assumptions)?;
    let mut gaps = Vec::new();
    for (index, assumption) in case.assumptions.iter().enumerate() {
        if let Assumption::Compare(left, Relation::Equal, right) = assumption {
            let gap = left.clone() - right.clone();
            gaps.push((index, context.value(&gap)?, gap));
        }
    }
    let mut steps = Vec::new();
    for (index, value, gap) in &gaps {
        if context.is_zero(value)? {
            return Ok(Some(vec![case.with_equation_replaced(*index, Vec::new(), budget)?]));
        }
        if !gap.any(may_be_a_power_of_zero) {
            steps.extend(context.isolation(value)?.map(|step| (*index, step)));
        }
    }
    let Some((index, step)) = steps.into_iter().min_by_key(|(_, step)| step.cost) else {
        return Ok(None);
    };
    let (ordinary, degenerate) = context.cases(step, &case.fresh_variable())?;
    let mut cases = Vec::new();
    for assumptions in ordinary {
        cases.push(case.with_equation_replaced(index, assumptions, budget)?);
    }
    if let Some(assumptions) = degenerate {
        let case = case.with_equation_replaced(index, assumptions, budget)?;
        cases.push(Problem { is_degenerate: true, ..case });
    }
    Ok(Some(cases))
}

/// The algebra writes such a power with a logarithm, and solving would lose the zeros of its base.
fn may_be_a_power_of_zero(node: &Node) -> bool {
    let is_positive =
        |base: &Expr| approximate(base, &[]).is_some_and(|it| rough_order(it, 0.0).is_gt());
    matches!(node, Node::Power(base, exponent) if exponent.as_rational().is_none() && !is_positive(base))
}
