//! The answer to an equation or inequality.

use super::{Proposition, SolutionStep};
use crate::expr::{Assumption, Expr, Symbol};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    pub unknown: Symbol,
    /// The integer that counts periods: `k`, unless the question has that letter.
    pub counter: Symbol,
    /// An equation or interval with the counter holds for some value of it, and a `≠` for all.
    pub answer: Proposition,
    /// The answer is for the values of the parameters that meet these.
    pub provisos: Vec<Assumption>,
    pub set: SolutionSet,
    /// The way from the question to the answer.
    pub steps: Vec<SolutionStep>,
    /// What the steps found and the question does not admit.
    pub dropped: Vec<Dropped>,
    /// Every solution in [0, 2π), ascending, if they are finitely many and few enough to list.
    pub roots: Option<Vec<RootValue>>,
}

/// The shape of the answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SolutionSet {
    Empty,
    /// Isolated points.
    Points,
    /// At least one whole interval.
    Intervals,
    /// Every real number.
    Everything,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RootValue {
    pub expr: Expr,
    /// If not, `expr` is a decimal whose digits are all certain, and no closed form was found.
    pub is_exact: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dropped {
    pub points: Proposition,
    pub objection: Objection,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Objection {
    /// This part of the question has no value there.
    Undefined(Expr),
    /// The sides differ there: squaring, or another step that cannot be undone, brought it in.
    Extraneous,
}

impl Solution {
    /// Whether the solutions fill some interval, as those of `\sqrt{1 - \cos^2 x} = \sin x` do.
    pub fn has_interval(&self) -> bool {
        matches!(self.set, SolutionSet::Intervals | SolutionSet::Everything)
    }
}
