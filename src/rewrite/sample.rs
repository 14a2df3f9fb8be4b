//! Points that meet the assumptions, and values there.

use crate::expr::{Assumption, Expr, Relation, Symbol};
use crate::numeric::approximate;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::Form;

/// How many points are tried for each that is needed.
const TRIES: usize = 24;

pub struct Sampler {
    pub points: Vec<Vec<(Symbol, f64)>>,
    /// The values of the form that the points were chosen for.
    pub target: Vec<f64>,
}

impl Sampler {
    /// `count` points at which `form` is defined. They are the same on every run.
    pub fn new(form: &Form, count: usize, context: &RuleContext<'_>) -> Option<Self> {
        let expr = context.write(form);
        let mut names = expr.variables();
        for assumption in context.assumptions {
            if let Assumption::Compare(left, _, right) = assumption {
                names.extend(left.variables().into_iter().chain(right.variables()));
            }
        }
        let mut sampler = Self { points: Vec::new(), target: Vec::new() };
        let mut state = 0u64;
        for attempt in 0..count * TRIES + 100 {
            context.spend(form.size() as usize / 4 + 1)?;
            // Most points are near 0, where hyperbolic functions are of moderate size.
            let reach = if attempt < 4 * count { 2.5 } else { 10.0 };
            let coordinate = |name: &Symbol| {
                let value = reach * next_in_unit_interval(&mut state);
                let is_whole = context.assumptions.contains(&Assumption::Integer(name.clone()));
                (name.clone(), if is_whole { (2.0 * value).round() } else { value })
            };
            let point: Vec<_> = names.iter().map(coordinate).collect();
            let is_allowed = Self::allows(&point, context);
            if let Some(value) = is_allowed.then(|| approximate(&expr, &point)).flatten() {
                sampler.points.push(point);
                sampler.target.push(value);
            }
            if sampler.points.len() == count {
                return Some(sampler);
            }
        }
        None
    }

    pub fn allows(point: &[(Symbol, f64)], context: &RuleContext<'_>) -> bool {
        context.assumptions.iter().all(|assumption| is_met(assumption, point))
    }

    pub fn first_value(form: &Form, context: &RuleContext<'_>) -> Option<f64> {
        Self::new(form, 1, context)?.target.pop()
    }

    pub fn values(&self, expr: &Expr) -> Option<Vec<f64>> {
        self.points.iter().map(|point| approximate(expr, point)).collect()
    }
}

/// An equation is passed over: what holds without it holds with it.
fn is_met(assumption: &Assumption, point: &[(Symbol, f64)]) -> bool {
    match assumption {
        Assumption::Compare(_, Relation::Equal, _) | Assumption::Integer(_) => true,
        Assumption::Compare(left, relation, right) => {
            let sides = approximate(left, point).zip(approximate(right, point));
            sides.is_some_and(|(left, right)| relation.admits(left.total_cmp(&right)))
        }
    }
}

/// A number between −1 and 1, from Knuth's linear congruential generator.
fn next_in_unit_interval(state: &mut u64) -> f64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
}
