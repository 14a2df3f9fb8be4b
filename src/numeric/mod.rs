//! Numerical values: quick floats for guessing, and intervals for certainty.

mod approximate;
mod arithmetic;
mod decimal;
mod evaluate;
mod implicit;
mod interval;
mod sample;
#[cfg(test)]
mod tests;
mod zeros;

use std::cmp::Ordering;

pub use approximate::{approximate, nearby_fraction, nearby_number};
pub use decimal::decimal;
pub use evaluate::Failure;
pub use implicit::{Ranges, enclose_over, solution_near};
pub use interval::Interval;
pub use sample::{Axis, FloatPoint, INTEGERS, Sampler, along, rough_order, scattered};
pub use zeros::{grid, zeros};

use crate::budget::Budget;
use crate::expr::{Expr, Symbol};
use arithmetic::{Arithmetic, Machine, Precise};
use evaluate::Evaluator;
use interval::Of;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Machine,
    Bits(usize),
}

impl Precision {
    /// The precisions to try in turn, each only if the one before cannot tell.
    pub const RISING: [Self; 4] =
        [Self::Machine, Self::Bits(160), Self::Bits(512), Self::Bits(2048)];
}

/// How two expressions compare at a point where both are surely defined.
/// `Ok(None)` means that their enclosures overlap.
pub fn compare_at(
    sides: [&Expr; 2],
    point: &[(Symbol, Expr)],
    precision: Precision,
    budget: &Budget,
) -> Result<Option<Ordering>, Failure> {
    match precision {
        Precision::Machine => compare_in(Machine, sides, point, budget),
        Precision::Bits(bits) => compare_in(Precise(bits), sides, point, budget),
    }
}

/// Bounds on an expression that is surely defined at `point`.
pub fn enclose(
    expr: &Expr,
    point: &[(Symbol, Expr)],
    budget: &Budget,
) -> Result<Interval, Failure> {
    Evaluator::new(Machine, &locate(Machine, point, budget)?, budget).certain(expr)
}

/// Bounds on the values that an expression takes, where it is defined, as its variables run
/// through `ranges`. A variable that is not listed may be any real number.
pub fn range(expr: &Expr, ranges: &[(Symbol, Interval)], budget: &Budget) -> Interval {
    Evaluator::new(Machine, ranges, budget).where_defined(expr).unwrap_or(Interval::ENTIRE)
}

fn compare_in<A: Arithmetic>(
    arithmetic: A,
    [left, right]: [&Expr; 2],
    point: &[(Symbol, Expr)],
    budget: &Budget,
) -> Result<Option<Ordering>, Failure> {
    let variables = locate(arithmetic, point, budget)?;
    match [left, right].map(|side| Evaluator::new(arithmetic, &variables, budget).certain(side)) {
        [Ok(left), Ok(right)] => Ok(left.compare(&right)),
        [Err(Failure::Undefined), _] | [_, Err(Failure::Undefined)] => Err(Failure::Undefined),
        _ => Err(Failure::Unsure),
    }
}

fn locate<A: Arithmetic>(
    arithmetic: A,
    point: &[(Symbol, Expr)],
    budget: &Budget,
) -> Result<Vec<(Symbol, Of<A>)>, Failure> {
    let enclosed = |value| Evaluator::new(arithmetic, &[], budget).certain(value);
    point.iter().map(|(symbol, value)| Ok((symbol.clone(), enclosed(value)?))).collect()
}
