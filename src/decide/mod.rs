//! Proved, refuted or unknown, under assumptions.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Symbol};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted(Counterexample),
    Unknown(Reason),
}

/// A point where both sides are defined and differ. It is empty if they are constants.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counterexample {
    pub point: Vec<(Symbol, Expr)>,
}

/// The value of a side at a counterexample.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Exact(Expr),
    /// Enough digits to tell it from the other side.
    Approximate(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("the formula is too large to decide within the work limit")]
    TooLarge,
    #[error("the left side is not defined anywhere")]
    LeftUndefined,
    #[error("the right side is not defined anywhere")]
    RightUndefined,
    #[error("no point was found where both sides are defined and the assumptions hold")]
    NoCommonPoint,
    #[error("it depends on something whose meaning is not known")]
    Opaque,
    #[error("the sides agree wherever they were tried, but no exact proof was found")]
    NoProof,
}

/// What is known of an expression's sign wherever it is defined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Negative,
    NonPositive,
    Zero,
    NonNegative,
    Positive,
}

impl Counterexample {
    /// The two sides' values here, exact where that is short.
    pub fn values(&self, _left: &Expr, _right: &Expr, _budget: &Budget) -> [Value; 2] {
        todo!()
    }
}

pub fn decide(
    _left: &Expr,
    _right: &Expr,
    _assumptions: &[Assumption],
    _budget: &Budget,
) -> Verdict {
    todo!()
}

/// Whether [`decide`] says `Proved`; quicker, since it seeks no presentable counterexample.
pub fn proves(_left: &Expr, _right: &Expr, _assumptions: &[Assumption], _budget: &Budget) -> bool {
    todo!()
}

pub fn sign(_expr: &Expr, _assumptions: &[Assumption], _budget: &Budget) -> Option<Sign> {
    todo!()
}

/// The exact order of two real constants; `None` if one is undefined or it cannot be told.
pub fn compare(_left: &Expr, _right: &Expr, _budget: &Budget) -> Option<Ordering> {
    todo!()
}

/// Whether a constant has a real value; `None` if that cannot be told.
pub fn is_defined(_constant: &Expr, _budget: &Budget) -> Option<bool> {
    todo!()
}

/// A proved short form of a constant, in rationals, square roots and π, if one is found.
pub fn exact_value(_constant: &Expr, _budget: &Budget) -> Option<Expr> {
    todo!()
}

/// For a refuted equality: conditions, met on a whole interval, under which it is proved.
pub fn holds_where(
    _left: &Expr,
    _right: &Expr,
    _assumptions: &[Assumption],
    _budget: &Budget,
) -> Option<Vec<Assumption>> {
    todo!()
}

/// Lvov's canonical form.
pub fn canonical(
    _expr: &Expr,
    _assumptions: &[Assumption],
    _budget: &Budget,
) -> Result<Expr, Reason> {
    todo!()
}
