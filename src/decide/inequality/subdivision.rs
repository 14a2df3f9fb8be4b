//! Cuts the range into boxes on each of which intervals show the sign of the gap. Around a point
//! of contact, where no box would do, Taylor's theorem shows it.

use std::cmp::Ordering;
use std::f64::consts::PI;

use super::gap::{Gap, signs};
use crate::budget::Budget;
use crate::decide::constant::compare;
use crate::decide::exact::Signs;
use crate::decide::problem::slope;
use crate::expr::{Assumption, Expr, Function, Node, Rational, Symbol};
use crate::numeric::{self, Interval, Ranges, approximate, enclose_over, nearby_number};

const MAX_VARIABLES: usize = 3;
const MAX_BOXES: usize = 4000;
/// A box that is undecided though this narrow, or this far out, ends the attempt.
const NARROWEST: f64 = 1e-7;
const FARTHEST: f64 = 1e12;
const HIGHEST_CONTACT: usize = 7;
const MAX_DERIVATIVE_SIZE: usize = 6000;
/// Points of contact are sought this far from the origin, on a grid of this many cells.
const SEARCHED: f64 = 13.1;
const SEARCHED_CELLS: usize = 200;

pub fn proves(gap: &Gap, budget: &Budget) -> bool {
    let variables = gap.value.variables();
    if variables.len() > MAX_VARIABLES || gap.value.has_opaque() {
        return false;
    }
    let mut gap = gap.clone();
    let whole: Ranges =
        variables.into_iter().map(|it| (it.clone(), range_of(&it, &mut gap, budget))).collect();
    let is_smooth = !gap.value.any(|node| matches!(node, Node::Call(Function::Sign, _)));
    let slopes =
        whole.iter().map(|(variable, _)| gap.value.derivative(variable).filter(|_| is_smooth));
    let slopes: Option<Vec<_>> = slopes.collect();
    let settled = match &whole[..] {
        [(variable, range)] if is_smooth => around_contacts(&gap, variable, *range, budget),
        _ => Vec::new(),
    };
    let mut pending = vec![whole];
    for _ in 0..MAX_BOXES {
        let Some(mut region) = pending.pop() else { return true };
        let is_inside =
            |reach: &Interval| reach.contains(region[0].1.low) && reach.contains(region[0].1.high);
        let bounds = numeric::range(&gap.value, &region, budget);
        if bounds.low > 0.0
            || (bounds.low == 0.0 && !gap.is_strict)
            || settled.iter().any(is_inside)
            || is_ruled_out(&gap.assumptions, &region, budget)
            || slopes
                .as_ref()
                .and_then(|it| least_by_slopes(&gap.value, it, &region, budget))
                .is_some_and(|it| it > 0.0)
        {
            continue;
        }
        let width = |axis: &usize| region[*axis].1.high - region[*axis].1.low;
        let widest =
            (0..region.len()).max_by(|first, second| width(first).total_cmp(&width(second)));
        let Some(axis) = widest.filter(|axis| width(axis) > NARROWEST) else { return false };
        let range = region[axis].1;
        let middle = middle(range);
        if bounds.high < 0.0 && region.len() == 1
            || middle.abs() > FARTHEST
            || budget.is_exhausted()
        {
            return false;
        }
        for half in [Interval { high: middle, ..range }, Interval { low: middle, ..range }] {
            region[axis].1 = half;
            pending.push(region.clone());
        }
    }
    false
}

fn middle(range: Interval) -> f64 {
    match (range.low.is_finite(), range.high.is_finite()) {
        (true, true) => range.midpoint(),
        (true, false) => range.low + range.low.abs().max(1.0),
        (false, true) => range.high - range.high.abs().max(1.0),
        (false, false) => 0.0,
    }
}

/// One period stands for any longer range, and the assumptions on the variable are then dropped.
fn range_of(variable: &Symbol, gap: &mut Gap, budget: &Budget) -> Interval {
    let mut range = Interval::ENTIRE;
    for limit in gap.limits(variable) {
        let Ok(place) = numeric::enclose(&limit.limit, &[], budget) else { continue };
        match limit.is_lower() {
            true => range.low = range.low.max(place.low),
            false => range.high = range.high.min(place.high),
        }
    }
    let frequency = frequency(&gap.value, variable).filter(|it| it.is_positive());
    // A little more than half a period, to cover rounding.
    match frequency.map(|frequency| 1.01 * PI / frequency.to_f64()) {
        Some(reach) if range.high - range.low > 2.0 * reach => {
            gap.assumptions.retain(|it| !it.sides().any(|side| side.mentions(variable)));
            Interval { low: -reach, high: reach }
        }
        _ => Interval { low: range.low.min(range.high), ..range },
    }
}

/// The greatest common divisor of the frequencies, if the variable occurs only in linear angles.
fn frequency(expr: &Expr, variable: &Symbol) -> Option<Rational> {
    match expr.node() {
        Node::Variable(own) if own == variable => None,
        Node::Call(function, angle) => match function.facts().period.zip(slope(angle, variable)) {
            Some((period, slope)) => Some(slope.abs() * Rational::new(2, period)),
            None => frequency(angle, variable),
        },
        _ => expr.children().try_fold(Rational::ZERO, |common, child| {
            Some(common.gcd(&frequency(child, variable)?))
        }),
    }
}

fn is_ruled_out(assumptions: &[Assumption], region: &Ranges, budget: &Budget) -> bool {
    assumptions.iter().any(|assumption| {
        let Assumption::Compare(left, relation, right) = assumption else { return false };
        let [left, right] = [left, right].map(|side| numeric::range(side, region, budget));
        left.compare(&right).is_some_and(|order| !relation.admits(order))
    })
}

/// A lower bound by the mean value theorem, which is far tighter on a small box.
fn least_by_slopes(value: &Expr, slopes: &[Expr], region: &Ranges, budget: &Budget) -> Option<f64> {
    enclose_over(value, region, budget).ok()?;
    let centre: Ranges = region
        .iter()
        .map(|(name, range)| (name.clone(), Interval::point(middle(*range))))
        .collect();
    let mut fall = 0.0;
    for (slope, (_, range)) in slopes.iter().zip(region) {
        let slope = enclose_over(slope, region, budget).ok()?;
        let radius = (range.high - middle(*range)).max(middle(*range) - range.low);
        fall += slope.low.abs().max(slope.high.abs()) * radius;
    }
    // The last factor outweighs the rounding of the few operations above.
    Some(enclose_over(value, &centre, budget).ok()?.low - fall * 1.001)
}

/// Intervals around zeros of the gap in which the claim holds.
fn around_contacts(
    gap: &Gap,
    variable: &Symbol,
    range: Interval,
    budget: &Budget,
) -> Vec<Interval> {
    let height = |x| approximate(&gap.value, &[(variable.clone(), x)]);
    let (low, high) = (range.low.max(-SEARCHED), range.high.min(SEARCHED));
    if budget.spend(2 * SEARCHED_CELLS * gap.value.descendants().count()).is_err() {
        return Vec::new();
    }
    let zeros = numeric::zeros(height, numeric::grid(low, high, SEARCHED_CELLS));
    let guesses = zeros.into_iter().filter_map(|zero| nearby_number(zero, 12, 1e-3));
    let ends = gap.limits(variable).into_iter().map(|it| it.limit).filter(Expr::is_constant);
    let mut places: Vec<_> = guesses.chain(ends).chain([Expr::integer(0)]).collect();
    places.sort();
    places.dedup();
    places.iter().filter_map(|place| around(gap, variable, place, budget)).collect()
}

/// If the first m derivatives vanish at `place` and the next keeps its sign nearby, the gap has
/// there the sign of that times (x − place)^m.
fn around(gap: &Gap, variable: &Symbol, place: &Expr, budget: &Budget) -> Option<Interval> {
    let at = [(variable.clone(), place.clone())];
    let mut derivatives = vec![gap.value.clone()];
    let sign = loop {
        let last = derivatives.last()?;
        match compare(&last.substitute(&at), &Expr::integer(0), budget)? {
            Ordering::Equal if derivatives.len() <= HIGHEST_CONTACT => {}
            Ordering::Equal => return None,
            sign => break sign,
        }
        let next = last.derivative(variable)?;
        derivatives
            .push(Some(next).filter(|it| it.descendants().nth(MAX_DERIVATIVE_SIZE).is_none())?);
    };
    let order = derivatives.len() as i64 - 1;
    let sides = signs(&(Expr::variable(variable) - place.clone()), &gap.assumptions, budget);
    let allowed = if gap.is_strict { Signs::POSITIVE } else { Signs::NON_NEGATIVE };
    if order == 0 || !sides.power(order).times(sign.into()).is_within(allowed) {
        return None;
    }
    let centre = numeric::enclose(place, &[], budget).ok()?;
    let radii = (0..16).map(|halvings| 0.5_f64.powi(halvings));
    radii.map(|radius| Interval { low: centre.low - radius, high: centre.high + radius }).find(
        |reach| {
            let region = [(variable.clone(), *reach)];
            let mut bounds =
                derivatives.iter().rev().map(|it| enclose_over(it, &region, budget).ok());
            bounds.next().flatten().and_then(Interval::sign) == Some(sign)
                && bounds.all(|it| it.is_some())
        },
    )
}
