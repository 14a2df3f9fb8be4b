//! LaTeX to expressions with source spans, and expressions to LaTeX and Unicode.

use std::ops::Range;

use crate::expr::{Assumption, Expr};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub message: String,
    pub span: Range<usize>,
}

/// An author's habits: function names, brackets, macros. The default is standard LaTeX.
#[derive(Debug, Clone, Default)]
pub struct Style {}

pub fn parse_expression(_source: &str) -> Result<Expr, SyntaxError> {
    todo!()
}

/// Reads `0 < x < \pi`, `m, n \in \mathbb{Z}`, `A + B + C = \pi`, and lists of them.
pub fn parse_assumptions(_source: &str) -> Result<Vec<Assumption>, SyntaxError> {
    todo!()
}

pub fn to_latex(_expr: &Expr, _style: &Style) -> String {
    todo!()
}

pub fn to_unicode(_expr: &Expr) -> String {
    todo!()
}
