//! Proved, refuted or unknown, under assumptions.
//!
//! Two sides are equal if they agree at every real point where both are defined and the
//! assumptions hold, and there is such a point.

mod canonical;
mod complex;
mod constant;
mod equality;
mod exact;
mod hypotheses;
mod inequality;
mod judge;
mod partial;
mod points;
mod problem;
mod proof;
mod real;
#[cfg(test)]
mod tests;
mod values;
mod verdict;
mod witness;

pub use canonical::{NoForm, as_cyclotomic, canonical};
pub use constant::{compare, exact_value, is_defined};
pub use inequality::inequality;
pub use partial::holds_where;
pub use verdict::{Counterexample, Decision, Reason, Sign, Value, Verdict};

use crate::budget::Budget;
use crate::expr::{Assumption, Expr};
use complex::Splitter;
use judge::Refutation;

pub fn decide(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> Verdict {
    equality::decide(left, right, assumptions, Refutation::Wanted, budget)
}

/// Whether [`decide`] says `Proved`; quicker, since it seeks no presentable counterexample.
pub fn proves(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> bool {
    equality::decide(left, right, assumptions, Refutation::Incidental, budget) == Verdict::Proved
}

/// The real and the imaginary part, as expressions without i. Branches are the principal ones.
pub fn complex_parts(
    expr: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<[Expr; 2]> {
    Splitter::new(assumptions, 0, budget).split(expr).map(|parts| [parts.real(), parts.imaginary()])
}

/// What can be proved of an expression's sign, wherever it is defined and the assumptions hold.
pub fn sign(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Option<Sign> {
    let expr = &Splitter::new(assumptions, 0, budget).real(expr)?;
    real::sign(expr, assumptions, budget)
}
