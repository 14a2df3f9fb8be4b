//! Signs and closed forms of constants, among them roots of polynomials that have no closed form.

use std::cmp::Ordering;
use std::f64::consts::PI;

use super::Unsolved;
use crate::budget::Budget;
use crate::decide::{self, Sign};
use crate::expr::{Assumption, Expr, Node, Rational, Symbol};
use crate::numeric::{self, Interval};

/// The decimal places of a number that has no closed form.
const PLACES: u32 = 6;
/// A float holds every whole number below this.
const MAX_EXACT_FLOAT: f64 = 1e15;
/// Tenths of a degree are the finest angles that are looked for.
const FINEST_ANGLE: i64 = 1800;
const MAX_DENOMINATOR: i64 = 1000;
/// How near a float must come to a closed form for an exact proof to be tried.
const TOLERANCE: f64 = 1e-11;

/// The only root between `low` and `high` of the polynomial with these `coefficients`. To the rest
/// of the program it is an unknown quantity, which cancels against itself and nothing else.
pub fn isolated_root(coefficients: Vec<Expr>, low: &Rational, high: &Rational) -> Expr {
    let ends = [low, high].map(Expr::rational);
    Expr::named(&Symbol::new("root"), ends.into_iter().chain(coefficients).collect())
}

pub fn has_isolated_root(expr: &Expr) -> bool {
    expr.any(|node| matches!(node, Node::Opaque(..)))
}

/// Bounds on `expr` as the variables run through their `ranges`.
pub fn range(expr: &Expr, ranges: &[(Symbol, Interval)], budget: &Budget) -> Interval {
    if !has_isolated_root(expr) {
        return numeric::range(expr, ranges, budget);
    }
    let mut ranges = ranges.to_vec();
    let named = expr.replace(&mut |part| {
        let Node::Opaque(_, arguments) = part.node() else { return None };
        let ends = arguments.get(..2)?;
        let bounds =
            ends.iter().map(|end| numeric::range(end, &[], budget)).reduce(Interval::hull)?;
        let name = Symbol::new(&format!("root {}", ranges.len()));
        ranges.push((name.clone(), bounds));
        Some(Expr::variable(&name))
    });
    numeric::range(&named, &ranges, budget)
}

pub fn enclosure(constant: &Expr, budget: &Budget) -> Interval {
    range(constant, &[], budget)
}

/// The exact order of two constants that are both defined.
pub fn compare(left: &Expr, right: &Expr, budget: &Budget) -> Result<Ordering, Unsolved> {
    budget.spend(1)?;
    let order = enclosure(left, budget).compare(&enclosure(right, budget));
    order
        .or_else(|| decide::compare(left, right, budget))
        .ok_or_else(|| Unsolved::undecided(budget))
}

pub fn sign(constant: &Expr, budget: &Budget) -> Result<Ordering, Unsolved> {
    match constant.as_rational() {
        Some(value) => Ok(value.cmp(&Rational::ZERO)),
        None => compare(constant, &Expr::integer(0), budget),
    }
}

/// What is proved of the sign of an expression with letters, at a small share of the budget.
pub fn proved_sign(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Option<Sign> {
    budget.share(budget.remaining() / 16, |share| decide::sign(expr, assumptions, share))
}

/// Whether two constants are proved equal, at a small share of the budget.
pub fn confirms(left: &Expr, right: &Expr, budget: &Budget) -> bool {
    budget.share(budget.remaining() / 8, |share| decide::compare(left, right, share))
        == Some(Ordering::Equal)
}

/// A simple fraction that `value` may be. It is a guess until it is proved.
pub fn guess_fraction(value: f64) -> Option<Rational> {
    numeric::nearby_fraction(value, MAX_DENOMINATOR, TOLERANCE * (1.0 + value.abs()))
}

/// A rational multiple of π that `angle` may be. It is a guess until it is proved.
pub fn guess_angle(angle: f64) -> Option<Expr> {
    numeric::nearby_fraction(angle / PI, FINEST_ANGLE, TOLERANCE)
        .map(|multiple| Expr::pi().scaled(&multiple))
}

/// The value of a constant, if it is proved to be a simple fraction.
pub fn as_fraction(constant: &Expr, budget: &Budget) -> Option<Rational> {
    constant.as_rational().or_else(|| {
        let guess = guess_fraction(enclosure(constant, budget).midpoint())?;
        confirms(constant, &Expr::rational(&guess), budget).then_some(guess)
    })
}

/// The constant as a decimal whose digits are all certain.
pub fn rounded(constant: &Expr, budget: &Budget) -> Result<Expr, Unsolved> {
    let Interval { low, high } = enclosure(constant, budget);
    let certain = |places: u32| {
        let scale = 10_i64.pow(places);
        let (low, high) =
            ((low * scale as f64).next_down().round(), (high * scale as f64).next_up().round());
        (low == high && low.abs() < MAX_EXACT_FLOAT).then(|| {
            let magnitude = Node::Decimal { value: Rational::new(low.abs() as i64, scale), places };
            if low < 0.0 { -Expr::from(magnitude) } else { magnitude.into() }
        })
    };
    // One more place settles a number that lies halfway between two roundings.
    (PLACES..=PLACES + 1).find_map(certain).ok_or_else(|| Unsolved::undecided(budget))
}
