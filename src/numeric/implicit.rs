//! Boxes that surely hold a solution of some equations, by the intermediate value theorem.

use std::cmp::Ordering;

use super::arithmetic::Machine;
use super::evaluate::{Evaluator, Failure};
use super::interval::Interval;
use super::sample::{Axis, along};
use crate::budget::Budget;
use crate::expr::{Expr, Function, Node, Symbol};

/// The half width of the box around the first zero, and how much wider each next one is.
const RADIUS: f64 = 1e-9;
const WIDENING: f64 = 100.0;
/// About how many values it takes to find the zeros along one axis.
const SEARCH_COST: usize = 150;

pub type Ranges = Vec<(Symbol, Interval)>;

/// Bounds on an expression that is surely defined all through `region`.
pub fn enclose_over(
    expr: &Expr,
    region: &[(Symbol, Interval)],
    budget: &Budget,
) -> Result<Interval, Failure> {
    Evaluator::new(Machine, region, budget).certain(expr)
}

/// A tiny region with a point at which all `gaps` are zero. One coordinate of `start` is moved
/// for each, and `choice` picks among the zeros.
pub fn solution_near(
    gaps: &[Expr],
    axes: &[Axis],
    mut start: Vec<(Symbol, f64)>,
    choice: usize,
    budget: &Budget,
) -> Option<Ranges> {
    let mut region: Ranges =
        start.iter().map(|(symbol, at)| (symbol.clone(), Interval::point(*at))).collect();
    let mut radius = RADIUS;
    for (solved, gap) in gaps.iter().enumerate() {
        if enclose_over(gap, &region, budget).is_ok_and(|it| it.sign() == Some(Ordering::Equal)) {
            continue;
        }
        if gap.any(|node| matches!(node, Node::Call(Function::Sign, _))) {
            return None;
        }
        let is_free = |axis: &Axis| {
            let is_used = |earlier: &Expr| earlier.mentions(&axis.symbol);
            !axis.is_integer && gap.mentions(&axis.symbol) && !gaps[..solved].iter().any(is_used)
        };
        let (axis, zero) =
            (0..axes.len()).filter(|&axis| is_free(&axes[axis])).find_map(|axis| {
                budget.spend(SEARCH_COST * gap.size()).ok()?;
                Some((axis, axes[axis].zero(along(gap, &start, axis), choice)?))
            })?;
        let around = Interval { low: zero - radius, high: zero + radius };
        let [before, after] = [around.low, around.high].map(|end| {
            region[axis].1 = Interval::point(end);
            enclose_over(gap, &region, budget).ok()?.sign()
        });
        (region[axis].1, start[axis].1) = (around, zero);
        // Where it is defined all through, it is continuous.
        if before? == after? || enclose_over(gap, &region, budget).is_err() {
            return None;
        }
        radius *= WIDENING;
    }
    Some(region)
}
