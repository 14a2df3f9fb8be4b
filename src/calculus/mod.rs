//! Derivatives, integrals, limits, series and sums.

mod build;
mod derivative;
mod outcome;

pub use derivative::derivative;
pub use outcome::{Check, Remark};

use crate::budget::Budget;
use crate::decide::{self, Reason};
use crate::expr::{Assumption, Expr, Operator, Symbol};
use crate::numeric;
use crate::rewrite::{Derivation, Step};

/// Decides an equality whose sides hold operations, the dots of a series, or infinity.
/// Sides with an antiderivative are compared up to a constant.
pub fn check(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> Check {
    let mut operations = left.descendants().chain(right.descendants()).flat_map(Expr::as_operation);
    if let Some(integral) = operations.find(|it| it.operator == Operator::Antiderivative) {
        return up_to_constant(left, right, &integral.variable, assumptions, budget);
    }
    let sides = [left, right].map(differentiated);
    if sides.iter().any(build::has_infinity) {
        return Check::unknown(Reason::Opaque);
    }
    let verdict = decide::decide(&sides[0], &sides[1], assumptions, budget);
    Check { verdict, remark: None, compared: Some(sides) }
}

/// Decides whether the sides have the same derivative wherever both are defined.
pub fn up_to_constant(
    left: &Expr,
    right: &Expr,
    variable: &Symbol,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Check {
    let [Some(left), Some(right)] = [left, right].map(|side| derivative(side, variable)) else {
        return Check::unknown(Reason::Opaque);
    };
    let verdict = decide::decide(&left, &right, assumptions, budget);
    Check { verdict, remark: None, compared: Some([left, right]) }
}

/// The steps that show a statement which [`check`] has proved.
pub fn explain(left: &Expr, _: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    evaluate(left, assumptions, budget)
}

/// Works out the operations that it can.
pub fn evaluate(expr: &Expr, _: &[Assumption], budget: &Budget) -> Derivation {
    let result = differentiated(expr);
    let step = (result != *expr).then(|| Step { rule: "differentiate", because: vec![], result });
    let (steps, stopped_early) = (Vec::from_iter(step), budget.is_exhausted());
    Derivation { start: expr.clone(), steps, conditions: Vec::new(), stopped_early }
}

/// A float near the value at `point`. Good for guesses, never for a verdict.
pub fn approximate(expr: &Expr, point: &[(Symbol, f64)]) -> Option<f64> {
    numeric::approximate(&differentiated(expr), point)
}

fn differentiated(expr: &Expr) -> Expr {
    expr.replace(&mut |part| {
        let operation = part.as_operation()?;
        let Operator::Derivative(order) = &operation.operator else { return None };
        let order = order.as_rational()?.to_i64().filter(|order| (0..8).contains(order))?;
        let body = differentiated(&operation.body);
        (0..order).try_fold(body, |body, _| derivative(&body, &operation.variable))
    })
}
