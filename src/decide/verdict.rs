//! The answers that deciding gives.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::fmt;

use crate::expr::{Expr, Relation, Symbol};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted(Counterexample),
    Unknown(Reason),
}

/// A verdict, with the method of its proof if it has one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decision {
    pub verdict: Verdict,
    pub method: Option<Method>,
}

/// From the plainest to the deepest. A proof that uses several is named for the deepest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Algebra,
    Signs,
    Discriminant,
    RealRoots,
    StandardBound,
    Monotonicity,
    Subdivision,
}

/// A point where both sides are defined and the claim fails. It is empty if they are constants.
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
    #[error("it fails in a degenerate case, where an assumed equation reads 0 = 0")]
    Degenerate,
    #[error("it depends on something whose meaning is not known")]
    Opaque,
    #[error("it depends on the branch of a function of a complex number")]
    Complex,
    #[error("it holds wherever it was tried, but no exact proof was found")]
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
    /// Adds the letters that were defined as complex numbers.
    pub(super) fn define(&mut self, definitions: Vec<(Symbol, Expr)>) {
        for (name, value) in definitions {
            self.point.push((name, value.substitute(&self.point)));
        }
    }
}

/// Reads well after "proved by".
impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Algebra => "exact algebra",
            Self::Signs => "the signs of the factors of the difference",
            Self::Discriminant => "an amplitude or a discriminant",
            Self::RealRoots => "the real roots of the polynomial form",
            Self::StandardBound => "a standard bound on the sine",
            Self::Monotonicity => "the sign of the derivative",
            Self::Subdivision => "certified bounds on small intervals",
        })
    }
}

impl From<Method> for Decision {
    fn from(method: Method) -> Self {
        Self { verdict: Verdict::Proved, method: Some(method) }
    }
}

impl From<Reason> for Decision {
    fn from(reason: Reason) -> Self {
        Self { verdict: Verdict::Unknown(reason), method: None }
    }
}

impl Sign {
    /// Whether every value of this sign stands in `relation` to zero.
    pub fn implies(self, relation: Relation) -> bool {
        let orders: &[_] = match self {
            Self::Negative => &[Less],
            Self::NonPositive => &[Less, Equal],
            Self::Zero => &[Equal],
            Self::NonNegative => &[Equal, Greater],
            Self::Positive => &[Greater],
        };
        orders.iter().all(|&order| relation.admits(order))
    }
}
