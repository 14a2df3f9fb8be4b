//! Whether a restriction is worth stating. `tan 2x` has a pole where `tan x = 1`, so its expansion
//! need not say `tan x ≠ 1`. This is judged from floats, and decides only what is mentioned.

use crate::expr::{Assumption, Expr, Relation};
use crate::numeric::{self, FloatPoint, Sampler, approximate};
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::Form;
use crate::rewrite::sample::Samples;

/// The part of each line through a sample point that is looked at: a little over a turn each way,
/// and off centre, so that no special angle is a grid point.
const LINE: (f64, f64) = (-6.563, 6.709);
const CELLS: usize = 56;

/// Lines are drawn along at most this many variables.
const MAX_AXES: usize = 3;

/// Beside a zero of the restriction, a value this large is a pole.
const POLE: f64 = 1e4;

/// Whether `form relation 0` is seen to fail, and only where one of `others` is undefined anyway.
pub fn is_redundant(
    form: &Form,
    relation: Relation,
    others: &[&Expr],
    whole: &Form,
    context: &RuleContext<'_>,
) -> bool {
    let expr = context.write(form);
    let Some(point) = Samples::new(whole, 1, context).and_then(|mut it| it.points.pop()) else {
        return false;
    };
    let names = expr.variables();
    let axes = (0..point.len()).filter(|&axis| names.contains(&point[axis].0)).take(MAX_AXES);
    let mut failures = axes.flat_map(|axis| failures(&expr, relation, &point, axis)).peekable();

    let is_inequality =
        |it: &&Assumption| !matches!(it, Assumption::Compare(_, Relation::Equal, _));
    let bounds: Vec<_> = context.assumptions.iter().filter(is_inequality).cloned().collect();
    let sampler = Sampler::new([&expr], &bounds);
    let is_defined =
        |it: &Expr, at: &FloatPoint| approximate(it, at).is_some_and(|it| it.abs() < POLE);
    context.spend(8 * CELLS * form.size() as usize).is_some()
        && failures.peek().is_some()
        && !failures.any(|at| sampler.admits(&at) && others.iter().all(|it| is_defined(it, &at)))
}

/// The places where `expr relation 0` fails, on the line through `point` along `axis`.
fn failures(expr: &Expr, relation: Relation, point: &FloatPoint, axis: usize) -> Vec<FloatPoint> {
    let (mut value, grid) =
        (numeric::along(expr, point, axis), numeric::grid(LINE.0, LINE.1, CELLS));
    let places = if relation == Relation::NotEqual {
        numeric::zeros(value, grid)
    } else {
        grid.filter(|&at| value(at).is_some_and(|it| !relation.admits(it.total_cmp(&0.0))))
            .collect()
    };
    let moved = |to: f64| {
        let mut moved = point.clone();
        moved[axis].1 = to;
        moved
    };
    places.into_iter().map(moved).collect()
}
