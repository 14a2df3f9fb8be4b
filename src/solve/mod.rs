//! Equations and inequalities in one unknown.

mod render;
mod solution;
mod statement;

pub use render::Render;
pub use solution::{Dropped, Objection, Solution, SolutionSet, Value};
pub use statement::{Statement, Step};

use crate::budget::{Budget, Exhausted};
use crate::expr::{Assumption, Expr, Relation};

/// Why there is no answer. A list that might be incomplete is never one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Unsolved {
    #[error("there is no unknown")]
    NoUnknown,
    #[error("there is more than one unknown")]
    SeveralUnknowns,
    #[error("no exact method is known for this form")]
    NoMethod,
    #[error("the work limit was reached")]
    TooLarge,
}

impl From<Exhausted> for Unsolved {
    fn from(_: Exhausted) -> Self {
        Self::TooLarge
    }
}

/// Finds every real value of the one unknown for which both sides are defined, the relation holds
/// and the assumptions about the unknown hold. The answer is in degrees if the question is.
pub fn solve(
    _left: &Expr,
    _relation: Relation,
    _right: &Expr,
    _assumptions: &[Assumption],
    _budget: &Budget,
) -> Result<Solution, Unsolved> {
    Err(Unsolved::NoMethod)
}
