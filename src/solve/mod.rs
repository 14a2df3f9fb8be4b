//! Equations and inequalities in one unknown.
//!
//! Each method turns an equation into simpler ones that are equivalent on its domain, down to
//! basic equations whose solutions can be read off. Domains, side conditions and inequalities are
//! exact sets, found the same way, so no root is ever accepted or dropped on numerical evidence.

mod answer;
mod comparison;
mod constants;
mod domain;
mod families;
mod methods;
mod moves;
mod parametric;
mod real;
mod render;
mod set;
mod signs;
mod solution;
mod solver;
mod statement;
mod terms;
#[cfg(test)]
mod tests;

pub use comparison::{Alternatives, Difference, difference, is_included};
pub use domain::domain_conditions;
pub use render::Render;
pub use solution::{Dropped, Objection, RootValue, Solution, SolutionSet};
pub use statement::{Proposition, SolutionStep};

use std::collections::BTreeSet;

use crate::budget::{Budget, Exhausted};
use crate::expr::{Assumption, Constant, Expr, Function, Node, Rational, Relation, Symbol};
use moves::{Subproblem, Trace};
use real::{Real, Unit};
use set::{Cycle, LineSet, Set};
use solver::{Solver, Zeros};
use terms::Terms;

/// Why there is no answer. A list that might be incomplete is never one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Unsolved {
    #[error("there is no unknown")]
    NoUnknown,
    #[error("there is more than one unknown")]
    SeveralUnknowns,
    #[error("an inequality with parameters is out of reach")]
    InequalityWithParameters,
    #[error("the method depends on the values of the parameters; an assumption may help")]
    DependsOnParameters,
    #[error("it holds something that is not one known real function")]
    NotUnderstood,
    #[error("no exact method is known for this form")]
    NoMethod,
    #[error("no period of the solutions was found; a bounded interval may help")]
    NotPeriodic,
    #[error("two numbers could be neither told apart nor proved equal")]
    Undecided,
    #[error("the work limit was reached")]
    TooLarge,
}

impl Unsolved {
    fn undecided(budget: &Budget) -> Self {
        if budget.is_exhausted() { Self::TooLarge } else { Self::Undecided }
    }
}

impl From<Exhausted> for Unsolved {
    fn from(_: Exhausted) -> Self {
        Self::TooLarge
    }
}

/// Finds every real value of the one unknown for which both sides are defined, the relation holds
/// and the assumptions about the unknown alone hold. The answer is in degrees if the question is.
pub fn solve(
    left: &Expr,
    relation: Relation,
    right: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Result<Solution, Unsolved> {
    let difference = left.clone() - right.clone();
    check_real(&difference)?;
    let unknown = only_letter(difference.variables())?;
    let (solver, given) = Solver::within(&unknown, &[left, right], assumptions, budget)?;
    solver.solution(left, relation, right, &given)
}

/// Like [`solve`], but an equation may have other letters, which are parameters. If the unknown is
/// not named, it is the one letter inside the functions.
pub fn solve_for(
    unknown: Option<&Symbol>,
    left: &Expr,
    relation: Relation,
    right: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Result<Solution, Unsolved> {
    let difference = left.clone() - right.clone();
    if unknown.is_some_and(|letter| !difference.mentions(letter)) {
        return Err(Unsolved::NoUnknown);
    }
    if difference.variables().len() < 2 {
        return solve(left, relation, right, assumptions, budget);
    }
    check_real(&difference)?;
    let unknown = match unknown {
        Some(letter) => letter.clone(),
        None => {
            only_letter(letters_in_functions(&difference)).or(Err(Unsolved::SeveralUnknowns))?
        }
    };
    if relation != Relation::Equal {
        return Err(Unsolved::InequalityWithParameters);
    }
    if assumptions.contains(&Assumption::Integer(unknown.clone())) {
        return Err(Unsolved::NoMethod);
    }
    let question: Vec<_> =
        [left, right].into_iter().chain(assumptions.iter().flat_map(Assumption::sides)).collect();
    let solver = Solver::new(Terms::new(unknown, &question, budget).assuming(assumptions));
    solver.parametric_solution(left, right).map_err(|reason| match reason {
        Unsolved::Undecided | Unsolved::NotPeriodic => Unsolved::DependsOnParameters,
        other => other,
    })
}

pub fn letters_in_functions(expr: &Expr) -> BTreeSet<Symbol> {
    let arguments = expr.descendants().filter_map(|part| match part.node() {
        Node::Call(_, argument) | Node::Logarithm { argument, .. } => Some(argument),
        Node::Power(base, exponent) if base.as_rational() != Some(-Rational::ONE) => Some(exponent),
        _ => None,
    });
    arguments.flat_map(Expr::variables).collect()
}

pub fn letters(assumption: &Assumption) -> BTreeSet<Symbol> {
    match assumption {
        Assumption::Compare(left, _, right) => &left.variables() | &right.variables(),
        Assumption::Integer(letter) => BTreeSet::from([letter.clone()]),
    }
}

fn check_real(expr: &Expr) -> Result<(), Unsolved> {
    let is_foreign = |node: &Node| {
        matches!(
            node,
            Node::Opaque(..)
                | Node::PlusMinus(_)
                | Node::Constant(Constant::I)
                | Node::Call(Function::Factorial, _)
        )
    };
    if expr.any(is_foreign) { Err(Unsolved::NotUnderstood) } else { Ok(()) }
}

fn only_letter(mut letters: BTreeSet<Symbol>) -> Result<Symbol, Unsolved> {
    let letter = letters.pop_first().ok_or(Unsolved::NoUnknown)?;
    if letters.is_empty() { Ok(letter) } else { Err(Unsolved::SeveralUnknowns) }
}

impl<'a> Solver<'a> {
    /// A solver for equations with these `sides`, and where the assumptions about the unknown
    /// alone hold.
    fn within(
        unknown: &Symbol,
        sides: &[&Expr],
        assumptions: &[Assumption],
        budget: &'a Budget,
    ) -> Result<(Self, Set), Unsolved> {
        let is_relevant = |assumption: &&Assumption| {
            letters(assumption).iter().eq([unknown])
                && assumption.sides().all(|side| check_real(side).is_ok())
        };
        let assumptions: Vec<_> = assumptions.iter().filter(is_relevant).collect();
        let question: Vec<_> =
            sides.iter().copied().chain(assumptions.iter().flat_map(|it| it.sides())).collect();
        let mut solver = Self::new(Terms::new(unknown.clone(), &question, budget));
        let given = solver.given(&assumptions)?;
        Ok((solver, given))
    }

    /// Where the assumptions hold. Those that bound the unknown become the window.
    fn given(&mut self, assumptions: &[&Assumption]) -> Result<Set, Unsolved> {
        let budget = self.terms.budget;
        let mut given = Set::everything();
        for assumption in assumptions {
            let allowed = match assumption {
                Assumption::Compare(left, relation, right) => self.truth(left, *relation, right)?,
                Assumption::Integer(_) => {
                    Cycle::family(&Real::zero(), self.terms.real(&Expr::integer(1))?, budget)?
                        .into()
                }
            };
            given = given.intersection(&allowed, budget)?;
            if let Some(line) = given.as_line() {
                self.window = line.clone();
            }
        }
        Ok(given)
    }

    fn solution(
        &self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
        given: &Set,
    ) -> Result<Solution, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        let difference = left.clone() - right.clone();
        let domain = self.domain(&difference)?;
        let zeros = if domain.is_empty() {
            let trace = Trace::through(
                Proposition::equation(left.clone(), right.clone()),
                Vec::new(),
                "a side is defined nowhere",
                Vec::new(),
            );
            Zeros { set: Set::default(), trace, extraneous: Set::default() }
        } else {
            self.zeros(&Subproblem::Equation(left.clone(), right.clone()))?
        };
        let set = self
            .by_signs(left, relation, right, &zeros.set, &domain)?
            .intersection(given, budget)?;
        let answer = terms.rounded(&terms.state(&set)?)?;
        let mut steps = zeros.trace.steps();
        let mut dropped = Vec::new();
        if relation == Relation::Equal {
            dropped = self.dropped(&difference, &zeros, &set, given)?;
            let is_narrowed = !dropped.is_empty()
                || !given.is_everything()
                || !domain.is_everything() && zeros.set.has_interval();
            steps.extend(
                steps.last().and_then(|last| conclusion(&last.result, &answer, is_narrowed)),
            );
        } else if !domain.is_empty() {
            steps.insert(
                0,
                SolutionStep::equation(
                    "find where the sides are equal",
                    left.clone(),
                    right.clone(),
                ),
            );
            steps.push(SolutionStep {
                rule: "test the sign between zeros and gaps",
                result: answer.clone(),
            });
        }
        for step in &mut steps {
            step.result = terms.rounded(&step.result)?;
        }
        steps.extend(terms.in_decimals(&answer));
        Ok(Solution {
            unknown: terms.unknown.clone(),
            counter: terms.counter.clone(),
            answer,
            provisos: Vec::new(),
            set: shape(&set),
            steps,
            dropped,
            roots: self.roots(&set).ok().flatten(),
        })
    }

    fn dropped(
        &self,
        difference: &Expr,
        zeros: &Zeros,
        solutions: &Set,
        given: &Set,
    ) -> Result<Vec<Dropped>, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        let mut losses = Vec::new();
        let mut candidates = zeros.set.intersection(given, budget)?;
        for (part, allowed) in self.restrictions(difference)? {
            losses.push((candidates.without(&allowed, budget)?, Objection::Undefined(part)));
            candidates = candidates.intersection(&allowed, budget)?;
        }
        if !zeros.extraneous.is_empty() {
            let failed =
                zeros.extraneous.intersection(given, budget)?.without(solutions, budget)?;
            losses.push((
                failed.intersection(&self.domain(difference)?, budget)?,
                Objection::Extraneous,
            ));
        }
        let points = losses.into_iter().filter(|(lost, _)| shape(lost) == SolutionSet::Points);
        points
            .map(|(lost, objection)| {
                Ok(Dropped { points: terms.rounded(&terms.state(&lost)?)?, objection })
            })
            .collect()
    }

    /// The solutions during the first full turn, in radians unless the unknown counts degrees.
    fn roots(&self, set: &Set) -> Result<Option<Vec<RootValue>>, Unsolved> {
        let (terms, budget) = (&self.terms, self.terms.budget);
        let full_turn = if terms.counts_degrees {
            Expr::integer(360)
        } else {
            Expr::pi().scaled(&Rational::from(2))
        };
        let within = set.intersection(
            &LineSet::half_open(Real::zero(), terms.real(&full_turn)?).into(),
            budget,
        )?;
        let value = |at: &Real| {
            terms.value(at.to_expr(if terms.counts_degrees { Unit::Radians } else { terms.unit }))
        };
        let points = within.as_line().filter(|line| !line.has_interval());
        points.map(|line| line.cuts.iter().map(|cut| value(&cut.at)).collect()).transpose()
    }
}

/// The step from what was `found` to the `answer`, unless they differ in layout only.
fn conclusion(
    found: &Proposition,
    answer: &Proposition,
    is_narrowed: bool,
) -> Option<SolutionStep> {
    let rule = if is_narrowed || found.has_conditions() {
        "keep the admissible solutions"
    } else if answer.members().len() < found.members().len() {
        "merge the families"
    } else {
        return None;
    };
    (found != answer).then(|| SolutionStep { rule, result: answer.clone() })
}

fn shape(set: &Set) -> SolutionSet {
    if set.is_empty() {
        SolutionSet::Empty
    } else if set.is_everything() {
        SolutionSet::Everything
    } else if set.has_interval() {
        SolutionSet::Intervals
    } else {
        SolutionSet::Points
    }
}
