//! Series in powers, logarithms and exponentials of a small positive variable.

mod arithmetic;
mod functions;
mod scale;

pub use arithmetic::{Expander, Series};
pub use scale::Scale;

use super::build::{at, infinite_sign, int};
use super::context::Context;
use crate::expr::{Expr, Symbol};

/// The lengths of series to try in turn. Cancellation shows only once a short one has failed.
const LENGTHS: [usize; 4] = [2, 5, 10, 20];

/// One side of a point, or of ±∞.
#[derive(Debug, Clone)]
pub struct Side {
    pub variable: Symbol,
    pub point: Expr,
    /// 1 above the point, and −1 below it.
    pub direction: i64,
}

impl Side {
    pub fn new(variable: &Symbol, point: &Expr, direction: i64) -> Self {
        let direction = infinite_sign(point).map_or(direction, |sign| -sign);
        Self { variable: variable.clone(), point: point.clone(), direction }
    }

    /// An expression in terms of the small variable.
    pub fn localised(&self, expr: &Expr) -> Expr {
        let step = Expr::variable(&small_variable());
        let place = match infinite_sign(&self.point) {
            Some(sign) => int(sign) / step,
            None => self.point.clone() + int(self.direction) * step,
        };
        at(expr, &self.variable, &place)
    }

    /// The small variable in terms of the given one.
    pub fn distance(&self) -> Expr {
        let variable = Expr::variable(&self.variable);
        match infinite_sign(&self.point) {
            Some(sign) => int(sign) / variable,
            None => int(self.direction) * (variable - self.point.clone()),
        }
    }

    /// Asks a question of ever longer series for an expression, until it has an answer.
    pub fn ask<T>(
        &self,
        expr: &Expr,
        context: &Context,
        question: impl Fn(&Expander, Series) -> Option<T>,
    ) -> Option<T> {
        let local = self.localised(expr);
        with_longer_series(context, |expander| question(expander, expander.expand(&local)?))
    }

    /// The sign that an expression keeps on this side.
    pub fn sign(&self, expr: &Expr, context: &Context) -> Option<i64> {
        self.ask(expr, context, |on, series| on.sign(&on.trimmed(series).terms.first()?.1))
    }
}

pub fn with_longer_series<T>(
    context: &Context,
    work: impl Fn(&Expander) -> Option<T>,
) -> Option<T> {
    let expander = |length| Expander { context, variable: small_variable(), length };
    LENGTHS.into_iter().find_map(|length| work(&expander(length)))
}

/// A letter that no formula can contain.
fn small_variable() -> Symbol {
    Symbol::new("small variable")
}
