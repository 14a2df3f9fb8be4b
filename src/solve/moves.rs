//! What a method makes of an equation, and the record of the moves that were made.

use super::real::Real;
use super::{Proposition, SolutionStep};
use crate::expr::{Assumption, Expr, Rational, Relation};

/// One equation as several simpler ones. Wherever the equation is defined, it holds exactly if a
/// branch does, and the branches are defined too. Elsewhere they may do anything.
pub struct SolvingMove {
    /// Rewritings that lead up to the move.
    pub lead: Vec<SolutionStep>,
    pub rule: &'static str,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    pub task: Subproblem,
    pub guard: Option<Guard>,
}

#[derive(Clone)]
pub enum Subproblem {
    Equation(Expr, Expr),
    Congruence(Congruence),
}

/// `left = right + k·period` for some integer `k`, or with `±right`.
#[derive(Clone)]
pub struct Congruence {
    pub left: Expr,
    pub right: Expr,
    pub both_signs: bool,
    pub period: Real,
}

/// Which solutions of a branch count.
pub enum Guard {
    /// Those in one case of a case distinction, where the expression compares so with zero.
    Case(Expr, Relation),
    /// Those where the expression is not negative. Squaring brought in the others.
    NotNegative(Expr),
    /// All of them, if the parameters meet these conditions.
    Parameters(Vec<Assumption>),
    /// Those that pass when they are put into the equation. Nor is the branch taken on trust to be
    /// defined wherever the equation is.
    Checked,
}

/// A statement, and what it was turned into.
pub struct Trace {
    pub statement: Proposition,
    pub condition: Option<Proposition>,
    pub next: Option<(&'static str, Vec<Trace>)>,
}

impl SolvingMove {
    pub fn new(rule: &'static str, tasks: impl IntoIterator<Item = Subproblem>) -> Self {
        let branches = tasks.into_iter().map(|task| Branch { task, guard: None }).collect();
        Self { lead: Vec::new(), rule, branches }
    }

    /// A move to a single equation.
    pub fn to(rule: &'static str, left: Expr, right: Expr) -> Self {
        Self::new(rule, [Subproblem::Equation(left, right)])
    }

    /// Puts steps before those that the move has.
    pub fn after(mut self, steps: impl IntoIterator<Item = SolutionStep>) -> Self {
        self.lead.splice(..0, steps);
        self
    }

    pub fn guarded(mut self, guards: impl IntoIterator<Item = Guard>) -> Self {
        self.branches.iter_mut().zip(guards).for_each(|(branch, guard)| branch.guard = Some(guard));
        self
    }
}

impl Subproblem {
    pub fn zero(expr: Expr) -> Self {
        Self::Equation(expr, Expr::integer(0))
    }

    pub fn sides(&self) -> [&Expr; 2] {
        match self {
            Self::Equation(left, right) | Self::Congruence(Congruence { left, right, .. }) => {
                [left, right]
            }
        }
    }
}

impl Congruence {
    /// The right side, with each of its signs.
    pub fn starts(&self) -> Vec<Expr> {
        let opposite = self.both_signs.then(|| self.right.clone().scaled(&-Rational::ONE));
        [self.right.clone()].into_iter().chain(opposite).collect()
    }
}

impl SolutionStep {
    pub(super) fn equation(rule: &'static str, left: Expr, right: Expr) -> Self {
        Self { rule, result: Proposition::equation(left, right) }
    }

    pub(super) fn zero(rule: &'static str, expr: Expr) -> Self {
        Self::equation(rule, expr, Expr::integer(0))
    }
}

impl Trace {
    pub fn leaf(statement: Proposition) -> Self {
        Self { statement, condition: None, next: None }
    }

    pub fn identity(statement: Proposition) -> Self {
        Self::through(
            statement,
            Vec::new(),
            "identity",
            vec![Self::leaf(Proposition::All(Vec::new()))],
        )
    }

    /// From `statement` through the `lead` to the `branches`.
    pub fn through(
        statement: Proposition,
        lead: Vec<SolutionStep>,
        rule: &'static str,
        branches: Vec<Self>,
    ) -> Self {
        let next = lead.into_iter().rfold((rule, branches), |next, step| {
            (step.rule, vec![Self { next: Some(next), ..Self::leaf(step.result) }])
        });
        Self { next: Some(next), ..Self::leaf(statement) }
    }

    /// Each step shows all the open branches, and applies one rule to all that it comes next in.
    /// The branch with the longest way to go moves first, so that they finish together.
    pub fn steps(&self) -> Vec<SolutionStep> {
        let mut open = vec![(self, Vec::new())];
        let mut steps = Vec::<SolutionStep>::new();
        while let Some((rule, _)) = open
            .iter()
            .rev()
            .map(|(trace, _)| *trace)
            .max_by_key(|trace| trace.urgency())
            .and_then(|trace| trace.next.as_ref())
        {
            open = open
                .into_iter()
                .flat_map(|(trace, conditions)| trace.advance(rule, conditions))
                .collect();
            let shown = open.chunk_by(|left, right| left.1 == right.1).map(|alike| {
                let alternatives =
                    Proposition::any(alike.iter().map(|(trace, _)| trace.statement.clone()));
                Proposition::all(
                    [alternatives].into_iter().chain(alike[0].1.iter().copied().cloned()),
                )
            });
            let result = Proposition::any(shown);
            if result != *steps.last().map_or(&self.statement, |step| &step.result) {
                steps.push(SolutionStep { rule, result });
            }
        }
        steps
    }

    fn advance<'a>(
        &'a self,
        rule: &str,
        conditions: Vec<&'a Proposition>,
    ) -> Vec<(&'a Self, Vec<&'a Proposition>)> {
        match &self.next {
            Some((own, branches)) if *own == rule => {
                let all = |branch: &'a Self| {
                    conditions.iter().copied().chain(&branch.condition).collect()
                };
                branches.iter().map(|branch| (branch, all(branch))).collect()
            }
            _ => vec![(self, conditions)],
        }
    }

    /// A dead end counts as longest, so that it is cleared away at once.
    fn urgency(&self) -> usize {
        match &self.next {
            None => 0,
            Some((_, branches)) if branches.is_empty() => usize::MAX,
            Some(_) => self.height(),
        }
    }

    fn height(&self) -> usize {
        self.next
            .iter()
            .map(|(_, branches)| 1 + branches.iter().map(Self::height).max().unwrap_or(0))
            .sum()
    }
}
