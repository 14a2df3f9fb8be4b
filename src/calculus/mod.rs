//! Derivatives, integrals, limits, series and sums.
//!
//! Each operation is worked out by exact means, or two are shown to be the same whatever their
//! value. Every check then ends in the zero test of [`crate::decide`].

mod approximate;
mod build;
mod check;
mod circle;
mod context;
mod derivative;
mod formal;
mod indefinite;
mod induction;
mod instances;
mod integral;
mod limit;
mod margin;
mod outcome;
mod scope;
mod series;
mod sorted_map;
mod steps;
mod sum;
mod taylor;
mod terms;
#[cfg(test)]
mod tests;
mod waves;
mod work;

pub use approximate::first_values;
pub use outcome::Check;

use crate::budget::Budget;
use crate::decide::Reason;
use crate::expr::{Assumption, Expr, Symbol};
use crate::rewrite::Derivation;
use context::Context;

/// Decides an equality whose sides hold operations, the dots of a series, or infinity.
/// Sides with an antiderivative are compared up to a constant.
pub fn check(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> Check {
    if let Some(first) = check::antiderivatives(left).chain(check::antiderivatives(right)).next() {
        return up_to_constant(left, right, &first.variable, assumptions, budget);
    }
    match context_for([left, right], assumptions, budget) {
        Some(context) => check::equality([left, right], &context),
        None => Check::unknown(Reason::TooLarge),
    }
}

/// Decides whether the sides have the same derivative wherever both are defined.
pub fn up_to_constant(
    left: &Expr,
    right: &Expr,
    variable: &Symbol,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Check {
    match context_for([left, right], assumptions, budget) {
        Some(context) => indefinite::check([left, right], variable, &context),
        None => Check::unknown(Reason::TooLarge),
    }
}

/// The steps that show a statement which [`check`] has proved. For an antiderivative, they lead
/// from the derivative of the result to the integrand.
pub fn explain(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Derivation {
    match context_for([left, right], assumptions, budget) {
        Some(context) => steps::explain(left, right, &context),
        None => Derivation::new(left.clone(), Vec::new()),
    }
}

/// Works out the operations that it can. An antiderivative is given without a constant.
pub fn evaluate(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    match context_for([expr, expr], assumptions, budget) {
        Some(context) => steps::evaluate(expr, &context),
        None => Derivation { stopped_early: true, ..Derivation::new(expr.clone(), Vec::new()) },
    }
}

/// `None` if a side is beyond the stated limits.
fn context_for<'a>(
    sides: [&Expr; 2],
    assumptions: &[Assumption],
    budget: &'a Budget,
) -> Option<Context<'a>> {
    let context = Context::new(assumptions, budget);
    let is_refused = sides.iter().any(|side| check::is_too_large(side, &context));
    (!is_refused).then(|| check::with_counts(sides, &context))
}
