//! Where an equality that is false in general is true.

use super::exact::{Obstacle, Stop};
use super::problem::Problem;
use super::proof::{ProofAttempt, attempt};
use super::real::proves;
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Node, Relation, Symbol};
use crate::numeric::{approximate, nearby_number};

const MAX_OBSTACLES: usize = 4;
/// The scan for an interval covers this far on each side of zero, in this many steps.
const REACH: f64 = 20.0;
const STEPS: i32 = 400;

/// For a refuted equality: conditions, met on a whole interval, under which it is proved.
pub fn holds_where(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<Vec<Assumption>> {
    let problem = Problem::new(left, right, assumptions, budget).ok()?;
    let Ok(ProofAttempt::Stuck(obstacles)) = attempt(&problem, budget) else { return None };
    let subjects = obstacles.iter().filter_map(|obstacle| match obstacle {
        Obstacle::Sign(subject) | Obstacle::SignOrZero(subject) => Some(subject),
        Obstacle::Parity(_) => None,
    });
    let signs: Vec<_> = subjects.take(MAX_OBSTACLES).map(sign_conditions).collect();
    let singles = signs.iter().flatten().map(|condition| vec![condition.clone()]);
    let pairs = signs.iter().enumerate().flat_map(|(index, first)| {
        let later = signs[index + 1..].iter().flatten();
        later.flat_map(move |second| first.iter().map(|first| vec![first.clone(), second.clone()]))
    });
    let interval = std::iter::once_with(|| interval_of_agreement(&problem, budget)).flatten();
    // A strict condition that holds at one point holds around it; the weak one is kept if it will do.
    let holds = |conditions: &[Assumption]| {
        proves(left, right, &[assumptions, conditions].concat(), budget)
    };
    let strict = singles.chain(interval).chain(pairs).find(|conditions| holds(conditions))?;
    let is_reached = |condition: &Assumption| {
        let edge = [assumptions, &[with_relation(condition, |_| Relation::Equal)]].concat();
        Problem::new(left, right, &edge, budget)
            .is_ok_and(|edge| !matches!(attempt(&edge, budget), Err(Stop::Undefined)))
    };
    let weaken = |relation| {
        if relation == Relation::Less { Relation::LessOrEqual } else { Relation::GreaterOrEqual }
    };
    let weak: Vec<_> = strict
        .iter()
        .map(|condition| {
            if is_reached(condition) { with_relation(condition, weaken) } else { condition.clone() }
        })
        .collect();
    Some(if weak == strict || holds(&weak) { weak } else { strict })
}

/// `u > 0` and `u < 0`, with the negative terms of u moved to the right.
fn sign_conditions(expr: &Expr) -> [Assumption; 2] {
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for term in expr.terms() {
        match term.node() {
            Node::Negation(operand) => right.push(operand.clone()),
            _ if term.is_constant() => right.push(-term.clone()),
            _ => left.push(term.clone()),
        }
    }
    let (left, right) = (Expr::sum(left), Expr::sum(right));
    [Relation::Greater, Relation::Less]
        .map(|relation| Assumption::Compare(left.clone(), relation, right.clone()))
}

fn with_relation(condition: &Assumption, change: fn(Relation) -> Relation) -> Assumption {
    match condition.clone() {
        Assumption::Compare(left, relation, right) => {
            Assumption::Compare(left, change(relation), right)
        }
        integer => integer,
    }
}

/// A guess at the interval nearest to zero on which the sides of an equality in one variable agree.
fn interval_of_agreement(problem: &Problem, budget: &Budget) -> Option<Vec<Assumption>> {
    let Ok([variable]) = <[Symbol; 1]>::try_from(Vec::from_iter(problem.variables())) else {
        return None;
    };
    budget.spend(STEPS as usize * (problem.left.size() + problem.right.size())).ok()?;
    let agree = |x: f64| {
        let [left, right] =
            [&problem.left, &problem.right].map(|side| approximate(side, &[(variable.clone(), x)]));
        Some((left? - right?).abs() < 1e-7 * (1.0 + left?.abs()))
    };
    let at = |step: i32| (f64::from(step) + 0.37) * REACH / f64::from(STEPS);
    let seed = (0..STEPS)
        .flat_map(|step| [step, -step - 1])
        .find(|&step| agree(at(step)) == Some(true) && agree(at(step + 1)) == Some(true))?;
    let end = |direction: i32| {
        let mut steps = (1..)
            .map(|distance| seed + direction * distance)
            .take_while(|step| step.abs() <= STEPS);
        let failing = steps.find(|&step| agree(at(step)) == Some(false))?;
        let (mut inside, mut outside) = (at(failing - direction), at(failing));
        for _ in 0..30 {
            let middle = inside.midpoint(outside);
            *if agree(middle) == Some(false) { &mut outside } else { &mut inside } = middle;
        }
        Some(nearby_number(inside, 12, 1e-5))
    };
    let itself = Expr::variable(&variable);
    match (end(-1), end(1)) {
        (Some(low), Some(high)) => Some(vec![
            Assumption::Compare(low?, Relation::Less, itself.clone()),
            Assumption::Compare(itself, Relation::Less, high?),
        ]),
        (Some(low), None) => Some(vec![Assumption::Compare(itself, Relation::Greater, low?)]),
        (None, Some(high)) => Some(vec![Assumption::Compare(itself, Relation::Less, high?)]),
        (None, None) => None,
    }
}
