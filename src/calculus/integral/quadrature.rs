//! Certified bounds on an integral: the midpoint rule, with its error enclosed by intervals.

use super::pieces::Integral;
use crate::calculus::build::at;
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::expr::{Expr, Node};
use crate::numeric::{self, Interval};

const MAX_CELLS: usize = 600;
const MAX_ORDER_OF_ZERO: usize = 4;
const FIRST_CELLS: usize = 8;
/// Covers the rounding of the few float operations that make up one cell, and of adding them up.
const ROUNDING: f64 = 1e-12;

/// A part of the interval, with its integral as a centre and a radius.
struct Cell {
    span: Interval,
    centre: f64,
    radius: f64,
}

/// For a quotient that is 0/0 at `point`, one that takes each of its values nearer to the point.
/// That is Cauchy's mean value theorem, for a numerator and a denominator that are smooth.
fn by_mean_value(integral: &Integral, point: &Expr, context: &Context) -> Option<Expr> {
    let Node::Quotient(above, below) = integral.body.node() else { return None };
    let (variable, mut parts) = (&integral.variable, [above.clone(), below.clone()]);
    let vanishes = |part: &Expr| {
        context.terms(&at(part, variable, point)).is_some_and(|it| context.is_zero(&it))
    };
    if !parts.iter().all(vanishes)
        || integral.smooth_pieces(&(above.clone() + below.clone()), context)?.len() > 1
    {
        return None;
    }
    for _ in 0..MAX_ORDER_OF_ZERO {
        parts = [derivative(&parts[0], variable)?, derivative(&parts[1], variable)?];
        if !parts.iter().all(vanishes) {
            break;
        }
    }
    let [above, below] = parts;
    Some(above / below)
}

/// Bounds on an integral without letters over a bounded interval. They are about `tolerance`
/// apart if that can be reached.
pub fn enclose(integral: &Integral, tolerance: f64, context: &Context) -> Option<Interval> {
    let Integral { body, variable, .. } = integral;
    let budget = context.budget;
    let [start, end] =
        [&integral.low, &integral.high].map(|it| numeric::enclose(it, &[], budget).ok());
    let (start, end) = (start?, end?);
    if end.high < start.low {
        let reversed = integral.over(&integral.high, &integral.low).with_body(-body.clone());
        return enclose(&reversed, tolerance, context);
    }
    let bend = derivative(&derivative(body, variable)?, variable)?;
    let margins = integral.margins(body);
    let over = |expr: &Expr, span| numeric::range(expr, &[(variable.clone(), span)], budget);
    let stand_ins = [(&integral.low, start), (&integral.high, end)]
        .map(|(point, place)| Some((by_mean_value(integral, point, context)?, place)));
    let heights = |span: Interval| {
        let near =
            stand_ins.iter().flatten().map(|(stand_in, place)| over(stand_in, span.hull(*place)));
        near.fold(over(body, span), Interval::intersect)
    };
    let radius = |range: Interval| (range.high - range.low) / 2.0;
    let size = |range: Interval| range.low.abs().max(range.high.abs());
    let cell = |span: Interval| {
        let (width, middle) = (span.high - span.low, span.midpoint());
        let rough = heights(span);
        let mut cell =
            Cell { span, centre: width * rough.midpoint(), radius: width * radius(rough) };
        if margins.iter().all(|margin| over(&margin.expr, span).sign().is_some_and(|it| it.is_ne()))
        {
            let height = over(body, Interval { low: middle.next_down(), high: middle.next_up() });
            let (bend, weight) = (over(&bend, span), width.powi(3) / 24.0);
            let error = width * radius(height) + weight * radius(bend);
            if error < cell.radius {
                cell.centre = width * height.midpoint() + weight * bend.midpoint();
                cell.radius = error + ROUNDING * weight * size(bend);
            }
        }
        cell.radius += ROUNDING * width * size(rough);
        if !cell.radius.is_finite() {
            (cell.centre, cell.radius) = (0.0, f64::INFINITY);
        }
        cell
    };
    let inner = Some(Interval { low: start.high, high: end.low }).filter(|it| it.low < it.high)?;
    let mut edges: Vec<_> = numeric::grid(inner.low, inner.high, FIRST_CELLS).collect();
    edges[FIRST_CELLS] = inner.high;
    let mut cells: Vec<_> =
        edges.windows(2).map(|it| cell(Interval { low: it[0], high: it[1] })).collect();
    let error = |cells: &[Cell]| cells.iter().map(|cell| cell.radius).sum::<f64>();
    while cells.len() < MAX_CELLS && error(&cells) > tolerance / 2.0 && !budget.is_exhausted() {
        let worst =
            (0..cells.len()).max_by(|&a, &b| cells[a].radius.total_cmp(&cells[b].radius))?;
        let span = cells.swap_remove(worst).span;
        if span.high - span.low < ROUNDING * (inner.high - inner.low) {
            return None;
        }
        let middle = span.midpoint();
        cells.extend(
            [Interval { high: middle, ..span }, Interval { low: middle, ..span }].map(cell),
        );
    }
    // The bounds themselves are known only to within rounding.
    let slivers = [start, end].map(|it| (it.high - it.low) * size(heights(it)));
    let centre: f64 = cells.iter().map(|cell| cell.centre).sum();
    let radius = (error(&cells) + slivers[0] + slivers[1]) * (1.0 + ROUNDING);
    radius.is_finite().then_some(Interval { low: centre - radius, high: centre + radius })
}
