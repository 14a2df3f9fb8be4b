//! Solutions as LaTeX and as Unicode text.

use super::{Dropped, Solution, Statement};
use crate::notation::Style;

/// How to write a solution. LaTeX is for math mode, with its words in `\text`.
#[derive(Debug, Clone, Copy)]
pub enum Render<'a> {
    Latex(&'a Style),
    Unicode,
}

impl Render<'_> {
    /// `x = π/6 + 2kπ or x = 5π/6 + 2kπ, k ∈ ℤ`, `no solution`, `every x`, `0 < x ≤ π`.
    pub fn answer(self, _solution: &Solution) -> String {
        String::new()
    }

    /// `sin x = 0 or 2 cos x − 1 = 0`.
    pub fn statement(self, _statement: &Statement) -> String {
        String::new()
    }

    /// `x = π/2 + kπ is dropped: tan x is undefined there`.
    pub fn dropped(self, _solution: &Solution, _dropped: &Dropped) -> String {
        String::new()
    }
}
