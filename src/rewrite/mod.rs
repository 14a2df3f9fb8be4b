//! Named rules and derivations: simplify, expand, factor, reduce and prove.

mod options;

use crate::budget::Budget;
use crate::expr::{Assumption, Expr};

pub use options::{Measure, Method, SimplifyOptions, Transform, Transforms};

/// A chain of equal expressions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Derivation {
    pub start: Expr,
    pub steps: Vec<Step>,
    /// What the steps take for granted, such as `\sin x \ne 0`.
    pub conditions: Vec<Assumption>,
    /// The budget ran out, so the result is the best found until then.
    pub stopped_early: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    /// A name that a student knows, in plain text.
    pub rule: &'static str,
    /// The facts about signs or ranges that this step uses.
    pub because: Vec<Assumption>,
    pub result: Expr,
}

impl Derivation {
    pub fn result(&self) -> &Expr {
        self.steps.last().map_or(&self.start, |step| &step.result)
    }
}

/// Does the bookkeeping alone: arithmetic, like terms and like factors, in their order.
pub fn tidy(_expr: &Expr) -> Expr {
    todo!()
}

pub fn simplify(
    _expr: &Expr,
    _assumptions: &[Assumption],
    _options: &SimplifyOptions,
    _budget: &Budget,
) -> Derivation {
    todo!()
}

pub fn expand(_expr: &Expr, _assumptions: &[Assumption], _budget: &Budget) -> Derivation {
    todo!()
}

pub fn factor(_expr: &Expr, _assumptions: &[Assumption], _budget: &Budget) -> Derivation {
    todo!()
}

pub fn reduce(_expr: &Expr, _assumptions: &[Assumption], _budget: &Budget) -> Derivation {
    todo!()
}

/// Explains an equality that is already proved: from `left` to `right` where it can, else from
/// their difference to 0.
pub fn prove(
    _left: &Expr,
    _right: &Expr,
    _assumptions: &[Assumption],
    _budget: &Budget,
) -> Derivation {
    todo!()
}
