//! Exact real numbers that add, scale and compare: the ends and periods of solution sets.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Unsolved, constants};
use crate::budget::Budget;
use crate::expr::{Expr, Node, Rational};
use crate::numeric::Interval;

/// What building and enclosing one term costs.
const TERM_COST: usize = 20;

/// Further from zero than this many periods, a float cannot tell one period from the next.
pub const MAX_PERIODS: f64 = 1e12;

/// A sum of rational multiples of constants, such as 1, π and arctan 2.
#[derive(Debug, Clone)]
pub struct Real {
    terms: BTreeMap<Expr, Rational>,
    bounds: Interval,
}

/// How the angles of a question are written, and so those of its answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Radians,
    Degrees,
}

impl Real {
    pub fn new(
        terms: impl IntoIterator<Item = (Expr, Rational)>,
        budget: &Budget,
    ) -> Result<Self, Unsolved> {
        let mut sum = BTreeMap::new();
        for (constant, multiple) in terms {
            budget.spend(TERM_COST)?;
            let total = sum.entry(constant).or_insert(Rational::ZERO);
            *total = &*total + multiple;
        }
        sum.retain(|_, multiple| !multiple.is_zero());
        let mut real = Self { terms: sum, bounds: Interval::ENTIRE };
        real.bounds = constants::enclosure(&real.to_expr(Unit::Radians), budget);
        Ok(real)
    }

    pub fn zero() -> Self {
        Self { terms: BTreeMap::new(), bounds: Interval::point(0.0) }
    }

    pub fn bounds(&self) -> Interval {
        self.bounds
    }

    /// This plus `times` times `other`.
    pub fn plus(&self, times: &Rational, other: &Self, budget: &Budget) -> Result<Self, Unsolved> {
        let added =
            other.terms.iter().map(|(constant, multiple)| (constant.clone(), multiple * times));
        Self::new(self.terms.clone().into_iter().chain(added), budget)
    }

    pub fn scaled(&self, factor: &Rational, budget: &Budget) -> Result<Self, Unsolved> {
        Self::zero().plus(factor, self, budget)
    }

    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Ordering, Unsolved> {
        budget.spend(1)?;
        if self.terms == other.terms {
            return Ok(Ordering::Equal);
        }
        match self.bounds.compare(&other.bounds) {
            Some(order) => Ok(order),
            None => {
                let difference = self.plus(&-Rational::ONE, other, budget)?;
                constants::sign(&difference.to_expr(Unit::Radians), budget)
            }
        }
    }

    /// How much of `unit` this visibly contains, and the rest: 2π + 1 is twice π, and 1.
    pub fn split(&self, unit: &Self) -> (Rational, BTreeMap<Expr, Rational>) {
        let mut rest = self.terms.clone();
        let first = unit.terms.iter().next();
        let count = first.and_then(|(constant, multiple)| Some(rest.get(constant)? / multiple));
        let count = count.unwrap_or(Rational::ZERO);
        for (constant, multiple) in &unit.terms {
            let left = rest.entry(constant.clone()).or_insert(Rational::ZERO);
            *left = &*left - multiple * &count;
        }
        rest.retain(|_, multiple| !multiple.is_zero());
        (count, rest)
    }

    /// The quotient by `other`, if it is visibly rational.
    pub fn ratio(&self, other: &Self) -> Option<Rational> {
        let (count, rest) = self.split(other);
        rest.is_empty().then_some(count)
    }

    /// The least common multiple of two periods.
    pub fn common_multiple(&self, other: &Self, budget: &Budget) -> Result<Self, Unsolved> {
        self.scaled(&self.ratio(other).ok_or(Unsolved::NotPeriodic)?.denominator(), budget)
    }

    /// How many whole times a positive `period` goes into this.
    pub fn whole_periods(&self, period: &Self, budget: &Budget) -> Result<i64, Unsolved> {
        let estimate = (self.bounds.midpoint() / period.bounds.midpoint()).round();
        if estimate.is_nan() || estimate.abs() > MAX_PERIODS {
            return Err(Unsolved::TooLarge);
        }
        let mut count = estimate as i64 + 1;
        while self.compare(&period.scaled(&count.into(), budget)?, budget)?.is_lt() {
            count -= 1;
        }
        Ok(count)
    }

    /// Multiples of π lead, unless that would put a minus sign first.
    pub fn to_expr(&self, unit: Unit) -> Expr {
        let mut terms: Vec<_> = self.terms.iter().collect();
        terms
            .sort_by_key(|(constant, multiple)| (multiple.is_negative(), **constant != Expr::pi()));
        Expr::sum(terms.into_iter().map(|(constant, multiple)| unit.multiple(multiple, constant)))
    }

    /// `counter` times this period: `2kπ`, `kπ/3`, `360°k`.
    pub fn repeated(&self, counter: Expr, unit: Unit) -> Expr {
        let Some((constant, multiple)) =
            self.terms.first_key_value().filter(|_| self.terms.len() == 1)
        else {
            return counter * self.to_expr(unit);
        };
        let times = |factor: &Expr| {
            if factor.is_number(1) { counter.clone() } else { counter.clone() * factor.clone() }
        };
        match constant.node() {
            _ if unit == Unit::Degrees && *constant == Expr::pi() => self.to_expr(unit) * counter,
            Node::Quotient(above, below) => {
                unit.multiple(multiple, &(times(above) / below.clone()))
            }
            _ => times(constant).scaled(multiple),
        }
    }
}

impl Unit {
    /// `factor` times `expr`, over one fraction bar, and in degrees if it is an angle in degrees.
    pub fn multiple(self, factor: &Rational, expr: &Expr) -> Expr {
        if factor.is_negative() {
            return -self.multiple(&-factor, expr);
        }
        if let Node::Quotient(above, below) = expr.node() {
            return above.clone().scaled(&factor.numerator())
                / below.clone().scaled(&factor.denominator());
        }
        if self == Self::Radians || !expr.factors().contains(&Expr::pi()) {
            return expr.clone().scaled(factor);
        }
        let mut others = expr.factors().to_vec();
        others.retain(|other| *other != Expr::pi());
        let count = factor * Rational::from(180);
        let places =
            (1..=2).find(|&places| (&count * Rational::from(10).pow(places as i32)).is_integer());
        Node::Degrees(match places {
            Some(places) if others.is_empty() && !count.is_integer() => {
                Node::Decimal { value: count, places }.into()
            }
            _ => Expr::product(others).scaled(&count),
        })
        .into()
    }
}
