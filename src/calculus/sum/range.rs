//! A sum or a product, and its terms written out.

use crate::calculus::build::{at, int};
use crate::calculus::context::Context;
use crate::expr::{Expr, Symbol};

/// The most terms that are written out.
pub const MAX_TERMS: i64 = 400;

#[derive(Debug, Clone)]
pub struct Range {
    pub term: Expr,
    pub index: Symbol,
    pub low: Expr,
    pub high: Expr,
    pub is_product: bool,
}

impl Range {
    pub fn at(&self, index: &Expr) -> Expr {
        at(&self.term, &self.index, index)
    }

    pub fn over(&self, low: Expr, high: Expr) -> Self {
        Self { low, high, ..self.clone() }
    }

    pub fn with_term(&self, term: Expr) -> Self {
        Self { term, ..self.clone() }
    }

    /// The number of terms, if that is a number.
    pub fn count(&self, context: &Context) -> Option<i64> {
        context.terms(&(self.high.clone() - self.low.clone() + int(1)))?.as_integer()
    }

    /// A range that runs backwards takes away the terms strictly between its ends, so that
    /// adjacent ranges always add up.
    pub fn written_out(&self, context: &Context) -> Option<Expr> {
        let count = self.count(context).filter(|count| count.abs() <= MAX_TERMS)?;
        context.budget.spend(count.unsigned_abs() as usize * self.term.size() * 8).ok()?;
        let term = |step| Some(self.at(&context.multiplied_out(&(self.low.clone() + int(step)))?));
        let terms = (count.min(0)..count.max(0)).map(term).collect::<Option<Vec<_>>>()?;
        Some(match (self.is_product, count < 0) {
            (false, false) => Expr::sum(terms),
            (false, true) => -Expr::sum(terms),
            (true, false) => Expr::product(terms),
            (true, true) => int(1) / Expr::product(terms),
        })
    }
}
