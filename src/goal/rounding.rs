//! Whether rounded numbers account for the gap between two sides.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::decide::compare;
use crate::expr::{Expr, Node, Rational};
use crate::numeric::{FloatPoint, Sampler, approximate};

/// A smaller whole number after `=` is meant exactly: tan 60° is not 2.
const MIN_ROUNDED_INTEGER: i64 = 5;
const MAX_ROUNDED_INPUTS: usize = 32;

/// A side that is nothing but a number, as a calculator gives it.
pub struct Literal {
    magnitude: Rational,
    pub places: u32,
    is_negative: bool,
    pub in_degrees: bool,
}

impl Literal {
    /// `None` also for a number that is meant exactly.
    pub fn of(expr: &Expr, is_approximate: bool) -> Option<Self> {
        let plain = |value: &Rational, places| Self {
            magnitude: value.clone(),
            places,
            is_negative: false,
            in_degrees: false,
        };
        match expr.node() {
            Node::Decimal { value, places } => Some(plain(value, *places)),
            Node::Number(value) => {
                (is_approximate || *value >= MIN_ROUNDED_INTEGER.into()).then(|| plain(value, 0))
            }
            Node::Negation(inner) => Self::of(inner, is_approximate)
                .map(|one| Self { is_negative: !one.is_negative, ..one }),
            Node::Degrees(inner) => {
                Self::of(inner, true).map(|one| Self { in_degrees: true, ..one })
            }
            _ => None,
        }
    }

    /// `value` as a count of this literal's units.
    pub fn measure(&self, value: &Expr) -> Expr {
        if self.in_degrees {
            value.clone() * Expr::integer(180) / Expr::pi()
        } else {
            value.clone()
        }
    }

    /// Whether `value`, rounded or cut to these places, is this literal.
    fn shortens(&self, value: &Expr, budget: &Budget) -> bool {
        let value = self.measure(value);
        let magnitude = if self.is_negative { -value } else { value };
        let unit = last_place(self.places);
        let order = |bound: Rational| compare(&magnitude, &Expr::rational(&bound), budget);
        order(&self.magnitude - &unit * Rational::HALF).is_some_and(Ordering::is_ge)
            && order(&self.magnitude + unit) == Some(Ordering::Less)
    }
}

pub(super) fn explains(sides: [&Expr; 2], is_approximate: bool, budget: &Budget) -> bool {
    let is_shortened = |literal: &Expr, value: &Expr| {
        value.is_constant()
            && Literal::of(literal, is_approximate).is_some_and(|one| one.shortens(value, budget))
    };
    is_shortened(sides[1], sides[0]) || is_shortened(sides[0], sides[1]) || inputs_explain(sides)
}

pub fn has_decimal(expr: &Expr) -> bool {
    expr.any(|node| matches!(node, Node::Decimal { .. }))
}

/// Whether moving each rounded number by half its last place could close the gap.
fn inputs_explain(sides: [&Expr; 2]) -> bool {
    let is_input = |side: &&Expr| Literal::of(side, true).is_none();
    let has_rounded = |side: &Expr| side.descendants().any(|part| nudged(part).is_some());
    if !sides.into_iter().filter(is_input).any(has_rounded) {
        return false;
    }
    let gap = sides[0].clone() - sides[1].clone();
    let is_literal = |part: &&Expr| sides.contains(part) && !is_input(part);
    let nudges = gap.descendants().filter_map(|part| {
        let moved =
            nudged(part).or_else(|| Some(part).filter(is_literal).and_then(nudged_whole))?;
        Some(gap.replace(&mut |other| (other == part).then(|| moved.clone())))
    });
    let nudges: Vec<_> = nudges.take(MAX_ROUNDED_INPUTS).collect();
    let closes = |point: FloatPoint| {
        let width = approximate(&gap, &point)?;
        let shifts =
            nudges.iter().filter_map(|one| Some((approximate(one, &point)? - width).abs()));
        Some(width.abs() <= shifts.sum())
    };
    let sampler = Sampler::new([&gap], &[]);
    let mut tries = sampler.points(60).filter_map(closes).take(8).peekable();
    tries.peek().is_some() && tries.all(|is_closed| is_closed)
}

/// A decimal plus half its last place. One with a single digit, such as 0.5, is meant exactly.
fn nudged(part: &Expr) -> Option<Expr> {
    let Node::Decimal { value, places } = part.node() else { return None };
    let unit = last_place(*places);
    (value / &unit >= 10.into()).then(|| Expr::rational(&(value + unit * Rational::HALF)))
}

fn nudged_whole(side: &Expr) -> Option<Expr> {
    Literal::of(side, false)?;
    let half = Expr::rational(&Rational::HALF);
    let mut nudge =
        |part: &Expr| matches!(part.node(), Node::Number(_)).then(|| part.clone() + half.clone());
    Some(side.replace(&mut nudge))
}

fn last_place(places: u32) -> Rational {
    Rational::new(1, 10).pow(places.try_into().unwrap_or(i32::MAX))
}
