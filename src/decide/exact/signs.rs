//! Sets of possible signs, and their arithmetic.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr};

use crate::expr::{Rational, Relation};
use crate::numeric::Interval;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Signs {
    negative: bool,
    zero: bool,
    positive: bool,
}

impl Signs {
    pub const NONE: Self = Self::new(false, false, false);
    pub const NEGATIVE: Self = Self::new(true, false, false);
    pub const ZERO: Self = Self::new(false, true, false);
    pub const POSITIVE: Self = Self::new(false, false, true);
    pub const NON_NEGATIVE: Self = Self::new(false, true, true);
    pub const NON_POSITIVE: Self = Self::new(true, true, false);
    pub const NON_ZERO: Self = Self::new(true, false, true);
    pub const ANY: Self = Self::new(true, true, true);

    const fn new(negative: bool, zero: bool, positive: bool) -> Self {
        Self { negative, zero, positive }
    }

    /// Whether the sign never changes, though the value may touch zero.
    pub fn is_definite(self) -> bool {
        !(self.negative && self.positive)
    }

    pub fn is_strict(self) -> bool {
        self.is_definite() && !self.zero
    }

    pub fn may_be_zero(self) -> bool {
        self.zero
    }

    pub fn may_be_negative(self) -> bool {
        self.negative
    }

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn negated(self) -> Self {
        Self::new(self.positive, self.zero, self.negative)
    }

    pub fn times(self, other: Self) -> Self {
        Self::new(
            (self.negative && other.positive) || (self.positive && other.negative),
            self.zero || other.zero,
            (self.positive && other.positive) || (self.negative && other.negative),
        )
    }

    pub fn plus(self, other: Self) -> Self {
        let may_cancel = self.times(other).negative;
        Self::new(
            self.negative || other.negative,
            may_cancel || (self.zero && other.zero),
            self.positive || other.positive,
        )
    }

    /// The signs of a power. A negative exponent rules out zero.
    pub fn power(self, exponent: i64) -> Self {
        let zero = self.zero && exponent > 0;
        if exponent % 2 == 0 {
            Self::new(false, zero, self.negative || self.positive)
        } else {
            Self { zero, ..self }
        }
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self::new(
            self.negative && other.negative,
            self.zero && other.zero,
            self.positive && other.positive,
        )
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::new(
            self.negative || other.negative,
            self.zero || other.zero,
            self.positive || other.positive,
        )
    }
}

impl From<Ordering> for Signs {
    fn from(order: Ordering) -> Self {
        Self::new(order.is_lt(), order.is_eq(), order.is_gt())
    }
}

impl From<&Rational> for Signs {
    fn from(value: &Rational) -> Self {
        value.cmp(&Rational::ZERO).into()
    }
}

impl From<Interval> for Signs {
    fn from(range: Interval) -> Self {
        Self::new(range.low < 0.0, range.contains(0.0), range.high > 0.0)
    }
}

/// The signs of `left − right` that the relation allows.
impl From<Relation> for Signs {
    fn from(relation: Relation) -> Self {
        let [negative, zero, positive] = [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .map(|order| relation.admits(order));
        Self::new(negative, zero, positive)
    }
}
