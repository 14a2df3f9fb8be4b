//! Whether a restriction is worth stating. `tan 2x` has a pole where `tan x = 1`, so its expansion
//! need not say `tan x ≠ 1`. This is judged from floats, and decides only what is mentioned.

use crate::expr::{Expr, Relation, Symbol};
use crate::numeric::approximate;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::Form;
use crate::rewrite::sample::Sampler;

/// Each line through a sample point is looked at this many times, this far apart.
const PROBES_PER_LINE: i32 = 56;
const SPACING: f64 = 0.237;

/// Beside a zero found to within [`SEARCH_ROUNDS`], a value this large is a pole.
const POLE: f64 = 1e4;
const SEARCH_ROUNDS: usize = 36;

/// Whether `form relation 0` is seen to fail, and only where one of `others` is undefined anyway.
pub fn is_redundant(
    form: &Form,
    relation: Relation,
    others: &[&Expr],
    whole: &Form,
    context: &RuleContext<'_>,
) -> bool {
    let expr = context.write(form);
    let Some(point) = Sampler::new(whole, 1, context).and_then(|mut it| it.points.pop()) else {
        return false;
    };
    let names = expr.variables();
    let mut failures = (0..point.len())
        .filter(|&axis| names.contains(&point[axis].0))
        .take(3)
        .flat_map(|axis| {
            let moved = |to: f64| {
                let mut moved: Vec<(Symbol, f64)> = point.clone();
                moved[axis].1 = to;
                moved
            };
            let mut probe = point.clone();
            let value = |to: f64| {
                probe[axis].1 = to;
                approximate(&expr, &probe).unwrap_or(f64::NAN)
            };
            failures(value, relation).into_iter().map(moved).collect::<Vec<_>>()
        })
        .peekable();
    let is_defined = |it: &Expr, at: &[(Symbol, f64)]| {
        approximate(it, at).is_some_and(|value| value.abs() < POLE)
    };
    context.spend(8 * PROBES_PER_LINE as usize * form.size() as usize).is_some()
        && failures.peek().is_some()
        && !failures
            .any(|at| Sampler::allows(&at, context) && others.iter().all(|it| is_defined(it, &at)))
}

/// Places on a line where `value relation 0` fails.
fn failures(mut value: impl FnMut(f64) -> f64, relation: Relation) -> Vec<f64> {
    let places =
        (-PROBES_PER_LINE / 2..=PROBES_PER_LINE / 2).map(|look| (f64::from(look) + 0.31) * SPACING);
    let looks: Vec<_> = places.map(|place| (place, value(place))).collect();
    if relation != Relation::NotEqual {
        let fails = |(_, value): &&(f64, f64)| {
            value.partial_cmp(&0.0).is_some_and(|it| !relation.admits(it))
        };
        return looks.iter().filter(fails).map(|look| look.0).collect();
    }
    let dips = looks.windows(3).filter(|it| it[1].1.abs() <= it[0].1.abs().min(it[2].1.abs()));
    dips.take(8).filter_map(|dip| zero_between(dip[0].0, dip[2].0, &mut value)).collect()
}

/// By ternary search, which also finds a zero where the sign does not change.
fn zero_between(mut low: f64, mut high: f64, value: &mut impl FnMut(f64) -> f64) -> Option<f64> {
    for _ in 0..SEARCH_ROUNDS {
        let third = (high - low) / 3.0;
        if value(low + third).abs() < value(high - third).abs() {
            high -= third;
        } else {
            low += third;
        }
    }
    (value(low).abs() < 1.0 / POLE).then_some(low)
}
