//! Equations with parameters.
//!
//! The moves are those of any equation. Their solutions cannot be put in order, so they stay
//! formulas, each with the conditions under which it exists.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::domain::{domain_conditions, has_disputed_power};
use super::moves::{Congruence, Guard, SolvingMove, Subproblem, Trace};
use super::real::Unit;
use super::solver::Solver;
use super::{Proposition, Solution, SolutionSet, SolutionStep, Unsolved, constants};
use crate::budget::Budget;
use crate::decide::{self, Sign};
use crate::expr::{Assumption, Expr, Family, Function, Node, Relation};
use crate::rewrite;

/// Some solutions of an equation.
pub struct ConditionalSolutions {
    /// A solved task, or `None` for every number.
    pub solved: Option<Subproblem>,
    /// They may speak of the unknown as well as of the parameters.
    pub conditions: Vec<Assumption>,
}

impl Solver<'_> {
    pub fn parametric_solution(&self, left: &Expr, right: &Expr) -> Result<Solution, Unsolved> {
        let terms = &self.terms;
        let (trace, mut cases) = self.cases(&Subproblem::Equation(left.clone(), right.clone()))?;
        let range = terms.assumptions.iter().filter(|assumption| self.restricts(assumption));
        for case in &mut cases {
            case.conditions.extend(range.clone().cloned());
        }
        let alternatives = cases.chunk_by(|one, next| one.conditions == next.conditions);
        let answer =
            terms.rounded(&Proposition::any(alternatives.map(|alike| self.state(alike))))?;
        let mut steps = trace.steps();
        if steps.last().is_some_and(|last| last.result != answer) {
            steps.push(SolutionStep {
                rule: "keep the admissible solutions",
                result: answer.clone(),
            });
        }
        for step in &mut steps {
            step.result = terms.rounded(&step.result)?;
        }
        let set = match cases.iter().find(|case| case.solved.is_none()) {
            Some(case) if case.conditions.is_empty() => SolutionSet::Everything,
            Some(_) => SolutionSet::Intervals,
            None if cases.is_empty() => SolutionSet::Empty,
            None => SolutionSet::Points,
        };
        Ok(Solution {
            unknown: terms.unknown.clone(),
            counter: terms.counter.clone(),
            answer,
            provisos: terms.provisos(),
            set,
            steps,
            dropped: Vec::new(),
            roots: None,
        })
    }

    /// All the solutions, under the provisos that the terms then hold.
    pub fn cases(&self, task: &Subproblem) -> Result<(Trace, Vec<ConditionalSolutions>), Unsolved> {
        if task.sides().into_iter().any(has_disputed_power) {
            return Err(Unsolved::NoMethod);
        }
        let domain = task.sides().into_iter().flat_map(domain_conditions);
        let mut cases = Vec::new();
        let trace = self.descend(task, domain.collect(), &mut cases)?;
        let admitted = cases.into_iter().filter_map(|case| self.admitted(case).transpose());
        Ok((trace, admitted.collect::<Result<_, _>>()?))
    }

    fn descend(
        &self,
        task: &Subproblem,
        mut conditions: Vec<Assumption>,
        cases: &mut Vec<ConditionalSolutions>,
    ) -> Result<Trace, Unsolved> {
        let terms = &self.terms;
        // A branch exists only where its arcsines, square roots and logarithms do.
        let domain = task.sides().into_iter().flat_map(domain_conditions);
        conditions.extend(domain.filter(|condition| !self.restricts(condition)));
        let statement = self.show(task);
        if self.is_solved(task) {
            cases.push(ConditionalSolutions { solved: Some(task.clone()), conditions });
            return Ok(Trace::leaf(statement));
        }
        let Some(SolvingMove { lead, rule, branches }) = self.next_move(task)? else {
            cases.push(ConditionalSolutions { solved: None, conditions });
            return Ok(Trace::identity(statement));
        };
        // The solutions of `tan u = a` are no poles of `tan u`.
        if let Subproblem::Equation(left, right) = task
            && let Node::Call(Function::Trig(Family::Circular, _), angle) = left.node()
            && !terms.varies(right)
            && domain_conditions(angle).is_empty()
        {
            let met = domain_conditions(left);
            conditions.retain(|condition| !met.contains(condition));
        }
        let mut traces = Vec::new();
        for branch in branches {
            let zero = Expr::integer(0);
            let guards = match branch.guard {
                None => Vec::new(),
                Some(Guard::Case(expr, relation)) => {
                    vec![Assumption::Compare(expr, relation, zero)]
                }
                Some(Guard::NotNegative(expr)) => {
                    vec![Assumption::Compare(expr, Relation::GreaterOrEqual, zero)]
                }
                Some(Guard::Parameters(guards)) => guards,
                Some(Guard::Checked) => return Err(Unsolved::NoMethod),
            };
            let condition = (!guards.is_empty()).then(|| Proposition::conditions(&guards));
            let inherited = [conditions.clone(), guards].concat();
            let trace = self.nested(|| self.descend(&branch.task, inherited, cases))?;
            traces.push(Trace { condition, ..trace });
        }
        Ok(Trace::through(statement, lead, rule, traces))
    }

    /// The case without the conditions that surely hold; `None` if one surely fails.
    fn admitted(
        &self,
        case: ConditionalSolutions,
    ) -> Result<Option<ConditionalSolutions>, Unsolved> {
        let terms = &self.terms;
        let mut assumptions = terms.assumptions.clone();
        assumptions.retain(|assumption| !self.restricts(assumption));
        assumptions.push(Assumption::Integer(terms.counter.clone()));
        let values = case.solved.as_ref().map_or(vec![terms.x()], |solved| self.values(solved));
        let mut open = Vec::new();
        for condition in case.conditions {
            let Assumption::Compare(left, relation, right) = &condition else { continue };
            let mut difference = left.clone() - right.clone();
            if *relation == Relation::NotEqual {
                if !terms.varies(&difference) && terms.may_divide_by(&difference)? {
                    continue;
                }
                // The square has one sign where the factor (−1)ᵏ gives the difference two.
                difference = difference.pow(Expr::integer(2));
            }
            let at =
                |value: &Expr| difference.substitute(&[(terms.unknown.clone(), value.clone())]);
            let sign = |value| self.sign_in_every_turn(&at(value), &assumptions);
            let signs: Vec<_> = values.iter().map(sign).collect();
            let mut orders = [Less, Equal, Greater].into_iter();
            let is_possible = |order| signs.iter().any(|sign| may_be(*sign, order));
            if !orders.any(|order| relation.admits(order) && is_possible(order)) {
                return Ok(None);
            }
            let is_met = signs.iter().all(|sign| sign.is_some_and(|sign| sign.implies(*relation)));
            let condition = Assumption::Compare(rewrite::tidy(left), *relation, right.clone());
            if !is_met && !open.contains(&condition) && !assumptions.contains(&condition) {
                open.push(condition);
            }
        }
        Ok(Some(ConditionalSolutions { conditions: open, ..case }))
    }

    fn sign_in_every_turn(&self, expr: &Expr, assumptions: &[Assumption]) -> Option<Sign> {
        let budget = self.terms.budget;
        let first = expr.substitute(&[(self.terms.counter.clone(), Expr::integer(0))]);
        let repeats = |share: &Budget| decide::proves(expr, &first, assumptions, share);
        let is_periodic = first == *expr || budget.share(budget.remaining() / 16, repeats);
        constants::proved_sign(if is_periodic { &first } else { expr }, assumptions, budget)
    }

    /// What a solved task says the unknown is, in terms of the counter.
    fn values(&self, solved: &Subproblem) -> Vec<Expr> {
        match solved {
            Subproblem::Equation(_, value) => vec![value.clone()],
            Subproblem::Congruence(congruence @ Congruence { period, .. }) => {
                let turns = period.repeated(Expr::variable(&self.terms.counter), Unit::Radians);
                congruence.starts().into_iter().map(|start| start + turns.clone()).collect()
            }
        }
    }

    /// Takes cases that have the same conditions.
    fn state(&self, cases: &[ConditionalSolutions]) -> Proposition {
        let solutions = cases.iter().map(|case| match &case.solved {
            Some(solved) => self.show(solved),
            None => Proposition::All(Vec::new()),
        });
        let conditions = cases.first().map(|case| Proposition::conditions(&case.conditions));
        Proposition::all([Proposition::any(solutions)].into_iter().chain(conditions))
    }

    fn restricts(&self, assumption: &Assumption) -> bool {
        super::letters(assumption).contains(&self.terms.unknown)
    }
}

/// Whether a value of which `sign` is proved may compare so with zero.
fn may_be(sign: Option<Sign>, order: Ordering) -> bool {
    let otherwise = match order {
        Less => Relation::GreaterOrEqual,
        Equal => Relation::NotEqual,
        Greater => Relation::LessOrEqual,
    };
    !sign.is_some_and(|sign| sign.implies(otherwise))
}
