//! Scattered points that meet the assumptions. They are the same on every run and machine.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::approximate::approximate;
use super::interval::Interval;
use super::zeros::{grid, zeros};
use crate::budget::Budget;
use crate::expr::{Assumption, Comparison, Expr, Function, Node, Relation, Symbol};

pub type FloatPoint = Vec<(Symbol, f64)>;

/// The values that an integer takes, the most telling first.
pub const INTEGERS: [i64; 16] = [1, 2, 0, 3, -1, 4, 5, -2, 6, 7, -3, 8, 9, -4, 10, 12];

/// The intervals that points are drawn from in turn. Small positive numbers come first, since
/// most domains hold them.
const SPREADS: [(f64, f64); 12] = [
    (0.1, 0.9),
    (1.1, 3.0),
    (-0.9, -0.1),
    (-4.0, 4.0),
    (-8.0, 8.0),
    (3.2, 6.2),
    (-1.0, 1.0),
    (-3.0, -1.1),
    (0.0, 1.6),
    (-30.0, 30.0),
    (0.0, 0.2),
    (-400.0, 400.0),
];

/// Sides this close, relative to their size, meet an equation.
const TOLERANCE: f64 = 1e-8;
/// One secant step solves a linear equation to within rounding.
const LINEAR_TOLERANCE: f64 = 1e-12;
/// Where a variable without bounds is sought to meet an equation that is not linear in it.
const SEARCHED: Interval = Interval { low: -3.3, high: 6.5 };
const SEARCHED_CELLS: usize = 48;
const STARTS_TRIED: usize = 96;
const STARTS_KEPT: usize = 4;
const DESCENT_ROUNDS: usize = 48;

pub struct Sampler<'a> {
    axes: Vec<Axis>,
    assumptions: &'a [Assumption],
    reach: Option<f64>,
}

/// A variable, with what the assumptions say of it alone.
pub struct Axis {
    pub symbol: Symbol,
    pub is_integer: bool,
    pub bounds: Interval,
}

impl<'a> Sampler<'a> {
    /// Points in the variables of `exprs` and of the assumptions.
    pub fn new<'e>(
        exprs: impl IntoIterator<Item = &'e Expr>,
        assumptions: &'a [Assumption],
    ) -> Self {
        let (mut variables, mut counts) = (BTreeSet::new(), BTreeSet::new());
        let mut known = assumptions.to_vec();
        let mut gather = |expr: &Expr| {
            for part in expr.descendants() {
                match part.node() {
                    Node::Variable(symbol) => drop(variables.insert(symbol.clone())),
                    Node::Call(Function::Factorial, count) => counts.extend(count.variables()),
                    Node::Call(function @ Function::Inverse(..), argument) => {
                        known.extend(function.domain(argument).map(Assumption::from));
                    }
                    _ => {}
                }
            }
        };
        exprs.into_iter().for_each(&mut gather);
        assumptions.iter().flat_map(Assumption::sides).for_each(gather);
        let axis = |symbol: Symbol| Axis {
            is_integer: counts.contains(&symbol)
                || assumptions.contains(&Assumption::Integer(symbol.clone())),
            bounds: stated_bounds(&symbol, &known),
            symbol,
        };
        Self { axes: variables.into_iter().map(axis).collect(), assumptions, reach: None }
    }

    /// Draws every variable without bounds evenly from −`reach` to `reach`, as a fit needs.
    pub fn within(self, reach: f64) -> Self {
        Self { reach: Some(reach), ..self }
    }

    /// In the order of the coordinates of a point.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// Those of the first `tries` points that meet every assumption, or can be moved to.
    pub fn points(&self, tries: usize) -> impl Iterator<Item = FloatPoint> {
        (0..if self.axes.is_empty() { tries.min(1) } else { tries }).filter_map(|index| {
            let mut point = self.point(index);
            self.meet_equations(&mut point, index);
            self.admits(&point).then_some(point)
        })
    }

    /// A few points at which `expr` seems to be least nearby, found by compass search.
    pub fn low_points(&self, expr: &Expr, budget: &Budget) -> Vec<FloatPoint> {
        let cost = expr.size() + 4 * self.assumptions.len();
        let height = |point: &FloatPoint| {
            budget
                .spend(cost)
                .ok()
                .and_then(|()| approximate(expr, point))
                .filter(|_| self.admits(point))
        };
        let mut starts: Vec<_> =
            self.points(STARTS_TRIED).filter_map(|it| Some((height(&it)?, it))).collect();
        starts.sort_by(|first, second| first.0.total_cmp(&second.0));
        let descend = |(mut least, mut point): (f64, FloatPoint)| {
            let mut step = 0.5;
            for _ in 0..DESCENT_ROUNDS {
                let before = least;
                for axis in (0..point.len()).filter(|&axis| !self.axes[axis].is_integer) {
                    for direction in [step, -step] {
                        let mut moved = point.clone();
                        moved[axis].1 += direction;
                        if let Some(lower) = height(&moved).filter(|lower| *lower < least) {
                            (least, point) = (lower, moved);
                        }
                    }
                }
                step /= if least < before { 1.0 } else { 3.0 };
            }
            point
        };
        starts.into_iter().take(STARTS_KEPT).map(descend).collect()
    }

    /// A point within the bounds of each variable. It need not meet the other assumptions.
    pub fn point(&self, index: usize) -> FloatPoint {
        let coordinate = |(position, axis): (usize, &Axis)| {
            (axis.symbol.clone(), axis.value(index, position, self.reach))
        };
        self.axes.iter().enumerate().map(coordinate).collect()
    }

    /// Whether the assumptions seem to hold. One that floats cannot evaluate anywhere is passed over.
    pub fn admits(&self, point: &[(Symbol, f64)]) -> bool {
        self.assumptions.iter().all(|assumption| {
            let Assumption::Compare(left, relation, right) = assumption else { return true };
            match approximate(left, point).zip(approximate(right, point)) {
                Some((left, right)) => relation.admits(rough_order(left, right)),
                None => [left, right].into_iter().any(is_beyond_floats),
            }
        })
    }

    /// Moves one variable for each equation: one that no equation met before has used.
    fn meet_equations(&self, point: &mut FloatPoint, index: usize) {
        let mut pending: Vec<_> = (self.assumptions.iter())
            .filter(|it| matches!(it, Assumption::Compare(_, Relation::Equal, _)))
            .map(|it| it.sides().cloned().reduce(|left, right| left - right))
            .collect::<Option<_>>()
            .unwrap_or_default();
        // An equation with a variable of its own can be met last, so the order is found backwards.
        let mut order = Vec::new();
        while !pending.is_empty() {
            let own_axes = |gap: &Expr| -> Vec<usize> {
                let is_own = |axis: &Axis| {
                    !axis.is_integer
                        && gap.mentions(&axis.symbol)
                        && pending.iter().filter(|it| it.mentions(&axis.symbol)).count() == 1
                };
                (0..self.axes.len()).filter(|&axis| is_own(&self.axes[axis])).collect()
            };
            let last = pending.iter().rposition(|gap| !own_axes(gap).is_empty());
            let last = last.unwrap_or(pending.len() - 1);
            let axes = own_axes(&pending[last]);
            order.push((pending.remove(last), axes));
        }
        for (gap, axes) in order.iter().rev() {
            let solved = |solve: &dyn Fn(usize) -> Option<f64>| {
                axes.iter().find_map(|&axis| Some((axis, solve(axis)?)))
            };
            let found = solved(&|axis| linear_zero(along(gap, point, axis)))
                .or_else(|| solved(&|axis| self.axes[axis].zero(along(gap, point, axis), index)));
            if let Some((axis, value)) = found {
                point[axis].1 = value;
            }
        }
    }
}

/// The coordinate at `position` of the point numbered `index`, for a variable without bounds.
pub fn scattered(index: usize, position: usize, is_integer: bool) -> f64 {
    let random = |salt| fraction([index, position, salt]);
    if is_integer {
        let offset = (position as f64 * random(2) * INTEGERS.len() as f64) as usize;
        return INTEGERS[(index + offset) % INTEGERS.len()] as f64;
    }
    // In every other round through the spreads, each variable picks its own.
    let is_mixed = index / SPREADS.len() % 2 == 1;
    let spread = if is_mixed { (random(1) * SPREADS.len() as f64) as usize } else { index };
    let (start, end) = SPREADS[spread % SPREADS.len()];
    start + (end - start) * random(0)
}

impl Axis {
    fn value(&self, index: usize, position: usize, reach: Option<f64>) -> f64 {
        let share = fraction([index, position, 0]);
        let mut value = match reach.filter(|_| !self.is_integer) {
            Some(reach) => -reach + 2.0 * reach * share,
            None => scattered(index, position, self.is_integer),
        };
        let Interval { low, high } = self.bounds;
        if !self.bounds.contains(value) {
            value = match (low.is_finite(), high.is_finite()) {
                (true, true) => low + (high - low) * share,
                (true, false) => low + value.abs(),
                _ => high - value.abs(),
            };
        }
        if self.is_integer { value.round() } else { value }
    }

    /// One of the zeros within the bounds, a different one for each `index`.
    pub(super) fn zero(&self, height: impl FnMut(f64) -> Option<f64>, index: usize) -> Option<f64> {
        let width = SEARCHED.high - SEARCHED.low;
        let low = match (self.bounds.low.is_finite(), self.bounds.high.is_finite()) {
            (true, _) => self.bounds.low,
            (false, true) => self.bounds.high - width,
            (false, false) => SEARCHED.low,
        };
        let high = self.bounds.high.min(low + width);
        let margin = (high - low) / SEARCHED_CELLS as f64;
        let found = zeros(height, grid(low - margin, high + margin, SEARCHED_CELLS));
        found.get(index % found.len().max(1)).copied()
    }
}

/// The bounds that assumptions such as `x < \pi` put on a variable.
fn stated_bounds(symbol: &Symbol, assumptions: &[Assumption]) -> Interval {
    let is_itself = |side: &Expr| matches!(side.node(), Node::Variable(own) if own == symbol);
    let mut bounds = Interval::ENTIRE;
    let comparisons = assumptions.iter().filter_map(Assumption::to_comparison);
    for Comparison { left, relation, right } in comparisons.flat_map(Comparison::without_bars) {
        let (relation, limit) = match (is_itself(&left), is_itself(&right)) {
            (true, _) => (relation, &right),
            (_, true) => (relation.reversed(), &left),
            _ => continue,
        };
        match (relation, approximate(limit, &[])) {
            (Relation::Greater | Relation::GreaterOrEqual, Some(limit)) => {
                bounds.low = bounds.low.max(limit);
            }
            (Relation::Less | Relation::LessOrEqual, Some(limit)) => {
                bounds.high = bounds.high.min(limit);
            }
            _ => {}
        }
    }
    bounds
}

/// An expression as a function of one coordinate of `point`.
pub fn along(
    expr: &Expr,
    point: &[(Symbol, f64)],
    axis: usize,
) -> impl FnMut(f64) -> Option<f64> + use<> {
    let (expr, mut moved) = (expr.clone(), point.to_vec());
    move |value| {
        moved[axis].1 = value;
        approximate(&expr, &moved)
    }
}

fn linear_zero(mut height: impl FnMut(f64) -> Option<f64>) -> Option<f64> {
    let (at_one, at_two) = (height(1.0)?, height(2.0)?);
    let zero = 1.0 + at_one / (at_one - at_two);
    (height(zero)?.abs() < LINEAR_TOLERANCE * (1.0 + at_one.abs())).then_some(zero)
}

/// The order of two floats, which count as equal if rounding may account for their difference.
pub fn rough_order(left: f64, right: f64) -> Ordering {
    match (left - right).abs() <= TOLERANCE * (1.0 + left.abs().max(right.abs())) {
        true => Ordering::Equal,
        false => left.total_cmp(&right),
    }
}

fn is_beyond_floats(expr: &Expr) -> bool {
    expr.has_imaginary_unit() || expr.has_opaque() || expr.has_plus_minus()
}

/// A number from 0 to 1 that looks random: the SplitMix64 generator of Steele, Lea and Flood.
fn fraction(keys: [usize; 3]) -> f64 {
    let mix = |state: u64, key: usize| {
        let mut bits = state.wrapping_add(key as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    };
    (keys.into_iter().fold(0, mix) >> 11) as f64 / (1_u64 << 53) as f64
}
