//! The lines of a worked solution.

use crate::expr::{Expr, Relation};

/// A comparison, or several joined by "or" or "and".
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Statement {
    Compare(Expr, Relation, Expr),
    /// Alternatives. With none, nothing satisfies it.
    Any(Vec<Statement>),
    All(Vec<Statement>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    /// A name that a student knows, in plain text.
    pub rule: &'static str,
    pub result: Statement,
}
