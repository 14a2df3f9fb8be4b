//! The values of a form at points that meet the assumptions.

use super::context::RuleContext;
use super::form::Form;
use crate::expr::{Assumption, Expr, Relation};
use crate::numeric::{FloatPoint, Sampler, approximate};

/// How many points are tried for each that is needed, and how many more in all.
const TRIES_PER_POINT: usize = 12;
const SPARE_TRIES: usize = 50;

/// Points are sought near 0 first, where hyperbolic functions are of moderate size.
const REACHES: [f64; 2] = [2.5, 10.0];

pub struct Samples {
    pub points: Vec<FloatPoint>,
    /// The values of the form that the points were chosen for.
    pub target: Vec<f64>,
}

impl Samples {
    /// `count` points at which `form` is defined. An assumed equation is passed over: what holds
    /// without it holds with it.
    pub fn new(form: &Form, count: usize, context: &RuleContext<'_>) -> Option<Self> {
        let expr = context.write(form);
        let is_equation =
            |it: &&Assumption| matches!(it, Assumption::Compare(_, Relation::Equal, _));
        let bounds: Vec<_> =
            context.assumptions.iter().filter(|it| !is_equation(it)).cloned().collect();
        let sides = context.assumptions.iter().flat_map(Assumption::sides);
        let scope: Vec<&Expr> = [&expr].into_iter().chain(sides).collect();
        REACHES.into_iter().find_map(|reach| {
            let sampler = Sampler::new(scope.iter().copied(), &bounds).within(reach);
            let affordable = sampler
                .points(count * TRIES_PER_POINT + SPARE_TRIES)
                .take_while(|_| context.spend(form.size() as usize / 4 + 1).is_some());
            let defined = affordable.filter_map(|point| Some((approximate(&expr, &point)?, point)));
            let (target, points): (Vec<_>, Vec<_>) = defined.take(count).unzip();
            (points.len() == count).then_some(Self { points, target })
        })
    }

    pub fn first_value(form: &Form, context: &RuleContext<'_>) -> Option<f64> {
        Self::new(form, 1, context)?.target.pop()
    }

    pub fn values(&self, expr: &Expr) -> Option<Vec<f64>> {
        self.points.iter().map(|point| approximate(expr, point)).collect()
    }
}
