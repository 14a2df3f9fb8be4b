//! Floating-point looks at an equality. They are evidence of what was meant, never a verdict.

use std::collections::BTreeSet;

use super::memo::Query;
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Function, Node, Rational, Relation, Symbol};
use crate::goal::agree_at_first;
use crate::numeric::{FloatPoint, Sampler, approximate, grid, rough_order, zeros};

/// Enough tries for one point to lie in most domains, and for one to lie on most branches.
const FEW_TRIES: usize = 16;
const MANY_TRIES: usize = 60;
/// Beyond this, an exponential hides every other term.
const FAR_OUT: f64 = 10.0;
/// How closely a consequence must hold at a root that was found with floats.
const ROOT_TOLERANCE: f64 = 1e-5;

pub(super) fn points<'a>(
    sides: impl IntoIterator<Item = &'a Expr>,
    assumptions: &[Assumption],
) -> Vec<FloatPoint> {
    Sampler::new(sides, assumptions).points(FEW_TRIES).collect()
}

pub(super) fn variables(sides: [&Expr; 2]) -> BTreeSet<Symbol> {
    &sides[0].variables() | &sides[1].variables()
}

pub(super) fn values(sides: [&Expr; 2], point: &[(Symbol, f64)]) -> Option<[f64; 2]> {
    Some([approximate(sides[0], point)?, approximate(sides[1], point)?])
}

fn agree([left, right]: [f64; 2]) -> bool {
    rough_order(left, right).is_eq()
}

/// Far out, or near zero, different functions come as close as [`agree`] asks.
fn agree_in_all_digits([left, right]: [f64; 2]) -> bool {
    const RELATIVE_ERROR: f64 = 1e-11;
    (left - right).abs() <= RELATIVE_ERROR * left.abs().max(right.abs())
}

/// Whether the sides can be equal on one interval and not on another.
pub(super) fn has_branches(sides: [&Expr; 2]) -> bool {
    let is_branching = |node: &Node| match node {
        Node::Call(function, _) => {
            !matches!(function, Function::Trig(..) | Function::Exp | Function::Factorial)
        }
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
    let sampler = Sampler::new(sides, assumptions);
    let is_ordinary =
        |point: &FloatPoint| point.iter().all(|(_, it)| *it != 0.0 && it.abs() < FAR_OUT);
    let points = sampler.points(MANY_TRIES).filter(is_ordinary);
    let is_zero = sides.iter().any(|side| side.is_number(0));
    points.filter_map(|point| values(sides, &point)).any(if is_zero {
        agree
    } else {
        agree_in_all_digits
    })
}

/// The widest gap between the sides, over their greatest size. `None` if they have no real value.
pub(super) fn relative_gap(sides: [&Expr; 2]) -> Option<f64> {
    let sampler = Sampler::new(sides, &[]);
    let found = sampler.points(MANY_TRIES).filter_map(|point| values(sides, &point)).take(8);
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
        let mut tied = points(sides, &tie).into_iter().take(2);
        tied.all(|point| values(sides, &point).is_some_and(agree))
    })
}

/// Whether the sides may agree for every even or for every odd value of `count`.
pub(super) fn may_hold_for_one_parity(sides: [&Expr; 2], count: &Symbol) -> bool {
    let holds_at = |value: i64| {
        let sides = sides.map(|side| side.substitute(&[(count.clone(), Expr::integer(value))]));
        agree_at_first(sides.each_ref(), &points(&sides, &[])) != Some(false)
    };
    [[2, 4], [3, 5]].into_iter().any(|values| values.into_iter().all(holds_at))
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
        let gap = |x| budget.spend(cost).ok().and(at(&self.equation, x)).map(|[l, r]| l - r);
        // A little more than from −π to 2π.
        let roots = zeros(gap, grid(-3.3, 6.5, 96));
        let is_close = |[l, r]: [f64; 2]| (l - r).abs() <= ROOT_TOLERANCE * (1.0 + l.abs());
        let holds = |root: &f64| at(&self.consequence, *root).is_some_and(is_close);
        // Many a false identity holds at the multiples of π/2 by chance.
        let is_telling = |root: &&f64| (2.0 * *root).sin().abs() > 1e-4;
        let is_trigonometric = self.equation.iter().any(Expr::has_trigonometry);
        roots.iter().filter(is_telling).any(holds)
            || (is_trigonometric && !roots.is_empty() && roots.iter().all(holds))
    }
}
