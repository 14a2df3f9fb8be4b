//! Floating-point looks at an equality. They are evidence of what was meant, never a verdict.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

use super::memo::Query;
use crate::budget::Budget;
use crate::expr::{Assumption, Constant, Expr, Function, Node, Rational, Relation, Symbol};
use crate::numeric::approximate;

const POINTS: usize = 60;
/// Enough points for one of them to lie in most domains.
pub(super) const FEW: usize = 16;
const EXACT: f64 = 1e-9;

pub(super) type Point = Vec<(Symbol, f64)>;

/// Scattered points, in turn small and positive, within the domain of arcsin, and wide.
pub(super) fn points(variables: &BTreeSet<Symbol>) -> impl Iterator<Item = Point> + use<> {
    const SPANS: [(f64, f64); 4] = [(0.0, 1.0), (-1.0, 1.0), (0.0, TAU), (-TAU, TAU)];
    const STRIDES: [f64; 5] = [0.618_034, 0.414_213_6, 0.732_050_8, 0.236_068_3, 0.645_751_3];
    let variables = variables.clone();
    (0..if variables.is_empty() { 1 } else { POINTS }).map(move |index| {
        let (low, high) = SPANS[index % SPANS.len()];
        let coordinate = |(axis, symbol): (usize, &Symbol)| {
            let turns = (index + 1 + 7 * axis) as f64 * STRIDES[axis % STRIDES.len()];
            (symbol.clone(), low + (high - low) * turns.fract())
        };
        variables.iter().enumerate().map(coordinate).collect()
    })
}

pub(super) fn variables(sides: [&Expr; 2]) -> BTreeSet<Symbol> {
    &sides[0].variables() | &sides[1].variables()
}

pub(super) fn values(sides: [&Expr; 2], point: &[(Symbol, f64)]) -> Option<[f64; 2]> {
    Some([approximate(sides[0], point)?, approximate(sides[1], point)?])
}

fn agree([left, right]: [f64; 2], tolerance: f64) -> bool {
    (left - right).abs() <= tolerance * (1.0 + left.abs().max(right.abs()))
}

/// Whether the sides can be equal on one interval and not on another.
pub(super) fn has_branches(sides: [&Expr; 2]) -> bool {
    let is_branching = |node: &Node| match node {
        Node::Call(function, _) => !matches!(function, Function::Trig(..) | Function::Exp),
        Node::Power(_, exponent) => exponent.as_rational().is_some_and(|power| !power.is_integer()),
        other => matches!(other, Node::Root(..)),
    };
    sides.iter().any(|side| side.any(is_branching))
}

/// The variables that occur only once in all.
pub(super) fn lone_variables(sides: [&Expr; 2]) -> Vec<Symbol> {
    let is_lone = |name: &Symbol| {
        let parts = sides.into_iter().flat_map(Expr::descendants);
        parts
            .filter(|part| matches!(part.node(), Node::Variable(other) if other == name))
            .nth(1)
            .is_none()
    };
    variables(sides).into_iter().filter(is_lone).collect()
}

/// Whether the sides seem equal on some interval where the assumptions hold.
pub(super) fn agree_somewhere(sides: [&Expr; 2], assumptions: &[Assumption]) -> bool {
    let mut found =
        points_where(variables(sides), assumptions).filter_map(|point| values(sides, &point));
    found.any(|values| agree(values, EXACT))
}

/// Those of the [`points`] that meet the assumptions, or can be moved to meet them.
pub(super) fn points_where(
    mut variables: BTreeSet<Symbol>,
    assumptions: &[Assumption],
) -> impl Iterator<Item = Point> {
    for assumption in assumptions {
        if let Assumption::Compare(left, Relation::Equal, right) = assumption {
            variables.extend(self::variables([left, right]));
        }
    }
    points(&variables).filter_map(move |mut point| {
        assumptions.iter().for_each(|assumption| enforce(assumption, &mut point));
        assumptions.iter().all(|assumption| admits(assumption, &point)).then_some(point)
    })
}

/// Rounds an integer, or solves an equation for a variable in which it is linear.
fn enforce(assumption: &Assumption, point: &mut Point) {
    let (sides, unknowns) = match assumption {
        Assumption::Compare(left, Relation::Equal, right) => {
            ([left, right], variables([left, right]))
        }
        Assumption::Compare(..) => return,
        Assumption::Integer(name) => {
            let own = point.iter_mut().filter(|(other, _)| other == name);
            return own.for_each(|(_, value)| *value = (3.0 * *value).round());
        }
    };
    let solved =
        (0..point.len()).filter(|&axis| unknowns.contains(&point[axis].0)).find_map(|axis| {
            let mut moved = point.clone();
            let mut gap_at = |value| {
                moved[axis].1 = value;
                values(sides, &moved).map(|[left, right]| left - right)
            };
            let (at_one, at_two) = (gap_at(1.0)?, gap_at(2.0)?);
            (gap_at(1.0 + at_one / (at_one - at_two))?.abs() < EXACT).then_some(moved)
        });
    if let Some(solved) = solved {
        *point = solved;
    }
}

fn admits(assumption: &Assumption, point: &[(Symbol, f64)]) -> bool {
    let Assumption::Compare(left, relation, right) = assumption else { return true };
    values([left, right], point).is_none_or(|[left, right]| {
        relation.admits(if agree([left, right], EXACT) {
            Ordering::Equal
        } else {
            left.total_cmp(&right)
        })
    })
}

/// Whether the sides agree at the first point where both have a value; `None` if there is none.
pub(super) fn agree_at_first(sides: [&Expr; 2], points: &[Point]) -> Option<bool> {
    let found = if sides.into_iter().any(has_opaque) {
        let stand_ins = sides.map(with_stand_ins);
        points.iter().find_map(|point| values(stand_ins.each_ref(), point))
    } else {
        points.iter().find_map(|point| values(sides, point))
    };
    found.map(|values| agree(values, 1e-6))
}

/// Whether a proof is worth trying. Sides with next to no common domain are not, since they would
/// be equal only for want of a point to differ at.
pub(super) fn may_be_equal(sides: [&Expr; 2], points: &[Point]) -> bool {
    let is_beyond_floats =
        |node: &Node| matches!(node, Node::Constant(Constant::I) | Node::PlusMinus(_));
    agree_at_first(sides, points)
        .unwrap_or_else(|| sides.iter().any(|side| side.any(is_beyond_floats)))
}

pub(super) fn has_opaque(expr: &Expr) -> bool {
    expr.any(|node| matches!(node, Node::Opaque(..)))
}

/// Puts some positive function, a different one for each name, in the place of each unknown one.
fn with_stand_ins(expr: &Expr) -> Expr {
    let inner = expr.map_children(with_stand_ins);
    let Some((name, arguments)) = inner.as_named() else { return inner };
    let phase = Expr::integer(name.as_str().bytes().map(i64::from).sum());
    Expr::integer(2)
        + Expr::call(Function::SIN, Expr::sum(arguments.iter().cloned().chain([phase])))
}

/// The widest gap between the sides, over their greatest size. `None` if they have no real value.
pub(super) fn relative_gap(sides: [&Expr; 2]) -> Option<f64> {
    let found = points(&variables(sides)).filter_map(|point| values(sides, &point)).take(8);
    let measures = found.map(|[l, r]| ((l - r).abs(), l.abs().max(r.abs())));
    let (gap, size) = measures.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)))?;
    Some(if size > 0.0 { gap / size } else { 0.0 })
}

/// Whether the sides seem equal once their variables add up to a usual angle, as in a triangle.
pub(super) fn agree_for_angle_sum(sides: [&Expr; 2]) -> bool {
    let sum = Expr::sum(variables(sides).iter().map(Expr::variable));
    [2, 1, 4, 0].into_iter().any(|right_angles| {
        let total = Expr::pi().scaled(&Rational::new(right_angles, 2));
        let tie = [Assumption::Compare(sum.clone(), Relation::Equal, total)];
        let mut tied = points_where(variables(sides), &tie).take(2);
        tied.all(|point| values(sides, &point).is_some_and(|both| agree(both, EXACT)))
    })
}

/// Whether `consequence` holds at solutions of `equation`. Both have the one variable `unknown`.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Follows {
    pub unknown: Symbol,
    pub equation: [Expr; 2],
    pub consequence: [Expr; 2],
}

impl Query for Follows {
    type Answer = bool;

    fn answer(&self, budget: &Budget) -> bool {
        let at = |sides: &[Expr; 2], x: f64| values(sides.each_ref(), &[(self.unknown.clone(), x)]);
        let cost = self.equation.iter().map(|side| side.descendants().count()).sum();
        let gap =
            |x| budget.spend(cost).ok().and(at(&self.equation, x)).map(|[l, r]| (l - r).abs());
        let roots = roots(gap);
        let holds = |root: &f64| at(&self.consequence, *root).is_some_and(|both| agree(both, 1e-5));
        // Many a false identity holds at the multiples of π/2 by chance.
        let is_telling = |root: &&f64| (2.0 * *root).sin().abs() > 1e-4;
        let is_trigonometric = self.equation.iter().any(Expr::has_trigonometry);
        roots.iter().filter(is_telling).any(holds)
            || (is_trigonometric && !roots.is_empty() && roots.iter().all(holds))
    }
}

/// The isolated zeros in about (−π, 2π) of a function that is never negative.
fn roots(gap: impl Fn(f64) -> Option<f64>) -> Vec<f64> {
    const CELLS: usize = 96;
    let gap = |x| gap(x).unwrap_or(f64::INFINITY);
    let grid = |index: usize| -3.3 + 9.8 * index as f64 / CELLS as f64;
    let heights: Vec<f64> = (0..=CELLS).map(|index| gap(grid(index))).collect();
    if heights.iter().filter(|height| **height < EXACT).count() > CELLS / 16 {
        return Vec::new();
    }
    let dips =
        (1..CELLS).filter(|&at| heights[at] < heights[at - 1] && heights[at] <= heights[at + 1]);
    let lowest = dips.map(|at| {
        let (mut low, mut high) = (grid(at - 1), grid(at + 1));
        for _ in 0..30 {
            let (middle, offset) = (low.midpoint(high), (high - low) / 64.0);
            if gap(middle - offset) < gap(middle + offset) {
                high = middle + offset
            } else {
                low = middle - offset
            }
        }
        low
    });
    lowest.filter(|&x| gap(x) < 1e-6).collect()
}
