//! Values for the letters of a statement, and refutation by certified quadrature at them.

use super::approximate::estimate;
use super::build::{has_unknown, int};
use super::context::Context;
use super::integral::{self, Integral};
use super::outcome::{Check, Remark};
use super::work::value;
use crate::decide;
use crate::expr::{Assumption, Expr, Rational, Symbol};
use crate::numeric::{self, Interval};

const SAMPLES: usize = 6;
/// A float is rounded to a multiple of the reciprocal of one of these.
const GRAINS: [i64; 3] = [1, 4, 64];
/// Floats that differ by less than this share of their size are taken to agree.
const AGREEMENT: f64 = 1e-5;
const QUADRATURE_BUDGET: u64 = 400_000;

pub type Point = Vec<(Symbol, Expr)>;

/// Round values for `letters` that are not proved to break an assumption, the smallest first, each
/// with the context that is left.
pub fn cases<'a>(letters: &[Symbol], context: &Context<'a>) -> Vec<(Point, Context<'a>)> {
    let all = Expr::sum(letters.iter().map(Expr::variable));
    let mut samples = context.samples(&[&all], if letters.is_empty() { 1 } else { SAMPLES });
    samples.iter_mut().for_each(|point| point.retain(|(letter, _)| letters.contains(letter)));
    let size =
        |point: &Vec<(Symbol, f64)>| point.iter().map(|(_, it)| (it - 1.0).abs()).sum::<f64>();
    samples.sort_by(|a, b| size(a).total_cmp(&size(b)));
    let rounded = |sample: &Vec<(Symbol, f64)>| {
        GRAINS.into_iter().find_map(|grain| {
            let round = |value: f64| {
                Expr::rational(&Rational::new((value * grain as f64).round() as i64, grain))
            };
            let point: Point =
                sample.iter().map(|(letter, value)| (letter.clone(), round(*value))).collect();
            context.case(&point).map(|case| (point, case))
        })
    };
    let mut cases: Vec<_> = samples.iter().filter_map(rounded).collect();
    cases.dedup_by(|a, b| a.0 == b.0);
    cases
}

/// Values for all letters that are proved to meet the assumptions and the conditions.
pub fn points(sides: &[Expr; 2], context: &Context) -> Vec<Point> {
    let conditions = context.conditions.borrow().clone();
    let context = context.assuming(conditions.ranges);
    let mut letters: Vec<_> =
        sides.iter().chain(&conditions.divisors).flat_map(Expr::variables).collect();
    for _ in &context.assumptions {
        let stated =
            context.assumptions.iter().map(|it| Expr::sum(it.sides().cloned()).variables());
        let linked: Vec<_> =
            stated.filter(|it| letters.iter().any(|own| it.contains(own))).flatten().collect();
        letters.extend(linked);
        letters.sort();
        letters.dedup();
    }
    let needed: Vec<_> = conditions
        .divisors
        .iter()
        .map(|it| int(1) / it.clone())
        .chain(conditions.defined)
        .collect();
    let is_inside = |(point, left): &(Point, Context)| {
        let is_changed = |it: &Assumption| !context.assumptions.contains(it);
        !left.assumptions.iter().any(is_changed)
            && needed
                .iter()
                .all(|it| decide::is_defined(&it.substitute(point), context.budget) == Some(true))
    };
    cases(&letters, &context).into_iter().filter(is_inside).map(|(point, _)| point).collect()
}

/// Encloses the integrals that are left, where floats suggest that the sides differ.
pub fn by_quadrature(sides: &[Expr; 2], context: &Context) -> Option<Check> {
    if sides.iter().any(has_unknown) {
        return None;
    }
    points(sides, context).into_iter().take(2).find_map(|point| {
        context.attempt(QUADRATURE_BUDGET, |context| {
            let here = Context::new(&[], context.budget);
            let sides = sides.each_ref().map(|side| side.substitute(&point));
            let [left, right] = sides.each_ref().map(|side| estimate(side, &[], context.budget));
            let (gap, size) = ((left? - right?).abs(), left?.abs().max(right?.abs()).max(1.0));
            if gap < AGREEMENT * size {
                return None;
            }
            let tolerance = gap.min(size / 250.0) / 4.0;
            let [left, right] = sides.each_ref().map(|side| enclose(side, tolerance, &here));
            let bounds = [left?, right?];
            bounds[0].compare(&bounds[1]).filter(|order| order.is_ne())?;
            let place = usize::from(!sides[0].has_operation());
            let subject = match Integral::of(&sides[place]) {
                Some(_) if !sides[1 - place].has_operation() => integral::SUBJECT,
                _ => ["the left side", "the right side"][place],
            };
            Some(Check::refuted(
                point,
                Remark::About { subject, digits: sure_digits(bounds[place]) },
            ))
        })
    })
}

fn enclose(side: &Expr, tolerance: f64, context: &Context) -> Option<Interval> {
    let mut ranges = Vec::new();
    let plain = side.replace(&mut |part| {
        let own = Integral::of(part)?;
        let body = value(&own.body, context).finite().filter(|body| !body.has_operation())?;
        let bounds = integral::enclose(&own.with_body(body), tolerance, context)?;
        let letter = Symbol::unnamed(ranges.len());
        ranges.push((letter.clone(), bounds));
        Some(Expr::variable(&letter))
    });
    (!plain.has_operation()).then(|| numeric::range(&plain, &ranges, context.budget))
}

/// The middle of an interval, to about as many places as its width allows.
fn sure_digits(bounds: Interval) -> String {
    let places = (-(bounds.high - bounds.low).log10()).floor().clamp(0.0, 4.0) as usize;
    format!("{:.places$}", bounds.midpoint())
}
