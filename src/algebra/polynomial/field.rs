//! What polynomials ask of their coefficients.

use std::cmp::Ordering;
use std::fmt::Debug;

use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// A field that contains the rationals. Equal elements must compare equal.
pub trait Field: Clone + PartialEq + Debug {
    fn from_rational(value: Rational) -> Self;

    /// The value, if it is rational.
    fn to_rational(&self) -> Option<Rational>;

    fn is_zero(&self) -> bool;

    fn negated(&self) -> Self;

    fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted>;

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted>;

    /// The reciprocal of an element that is not zero.
    fn inverse(&self, budget: &Budget) -> Result<Self, Exhausted>;

    fn zero() -> Self {
        Self::from_rational(Rational::ZERO)
    }

    fn one() -> Self {
        Self::from_rational(Rational::ONE)
    }
}

/// A field of real numbers.
pub trait OrderedField: Field {
    /// How this compares with zero.
    fn sign(&self, budget: &Budget) -> Result<Ordering, Exhausted>;
}

impl OrderedField for Rational {
    fn sign(&self, _: &Budget) -> Result<Ordering, Exhausted> {
        Ok(self.cmp(&Self::ZERO))
    }
}

impl Field for Rational {
    fn from_rational(value: Rational) -> Self {
        value
    }

    fn to_rational(&self) -> Option<Rational> {
        Some(self.clone())
    }

    fn is_zero(&self) -> bool {
        Rational::is_zero(self)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        budget.spend(cost(self, other) - 1)?;
        Ok(self + other)
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        budget.spend(cost(self, other))?;
        Ok(self * other)
    }

    fn inverse(&self, _: &Budget) -> Result<Self, Exhausted> {
        Ok(self.reciprocal())
    }
}

/// Long fractions cost far more than long whole numbers, since each result takes a gcd.
fn cost(left: &Rational, right: &Rational) -> usize {
    let words = ((left.bits() + right.bits()) / 64) as usize;
    if left.is_integer() && right.is_integer() {
        1 + 2 * words + words * words / 64
    } else {
        1 + 40 * words + 2 * words * words
    }
}
