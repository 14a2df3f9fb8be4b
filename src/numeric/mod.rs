//! Numerical values: quick floats for guessing, and intervals for certainty.

use crate::budget::Budget;
use crate::expr::{Expr, Symbol};

/// A float near the real value at `point`. Good for guesses and plots, never for a verdict.
pub fn approximate(_expr: &Expr, _point: &[(Symbol, f64)]) -> Option<f64> {
    todo!()
}

/// A real constant rounded to `digits` significant digits, all of them certain.
pub fn decimal(_constant: &Expr, _digits: usize, _budget: &Budget) -> Option<String> {
    todo!()
}
