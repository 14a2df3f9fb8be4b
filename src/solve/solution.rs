//! The answer to an equation or inequality.

use super::Step;
use crate::expr::{Expr, Symbol};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    pub unknown: Symbol,
    /// The integer that counts periods: `k`, unless that is the unknown.
    pub counter: Symbol,
    pub set: SolutionSet,
    /// The way from the question to the answer, without either.
    pub steps: Vec<Step>,
    /// What the steps found and the question does not admit.
    pub dropped: Vec<Dropped>,
    /// Every solution in [0, 2π), ascending, if they are finitely many.
    pub roots: Option<Vec<Value>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SolutionSet {
    Empty,
    /// Every real number, but for the exceptions.
    Everything {
        except: Vec<Family>,
    },
    /// Isolated points.
    Points(Vec<Family>),
    /// Ascending and disjoint, and repeated at every multiple of the period, if there is one.
    Intervals {
        intervals: Vec<Interval>,
        period: Option<Expr>,
    },
}

/// `start + k·period` for every integer `k`, or `start` alone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family {
    pub start: Value,
    /// The family also holds the negative of each member: `±start + k·period`.
    pub both_signs: bool,
    pub period: Option<Expr>,
}

/// An absent end is infinite. Equal ends make a single point.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Interval {
    pub from: Option<Bound>,
    pub to: Option<Bound>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bound {
    pub value: Value,
    pub included: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Value {
    pub expr: Expr,
    /// If not, `expr` is a decimal whose digits are all certain, and no closed form was found.
    pub is_exact: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dropped {
    pub points: Vec<Family>,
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
        match &self.set {
            SolutionSet::Empty | SolutionSet::Points(_) => false,
            SolutionSet::Everything { .. } | SolutionSet::Intervals { .. } => true,
        }
    }
}
