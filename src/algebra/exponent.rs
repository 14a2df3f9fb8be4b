//! Small rational exponents. Arithmetic that leaves their range counts as too much work.

use std::cmp::Ordering;
use std::ops::Neg;

use num_integer::Integer;

use crate::budget::Exhausted;
use crate::expr::Rational;

/// In lowest terms, with a positive denominator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Exponent {
    numerator: i32,
    denominator: i32,
}

impl Exponent {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };

    pub const fn whole(numerator: i32) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// `denominator` is positive.
    pub fn new(numerator: i64, denominator: i64) -> Result<Self, Exhausted> {
        let narrow =
            |part: i64| i32::try_from(part).ok().filter(|&it| it != i32::MIN).ok_or(Exhausted);
        if denominator == 1 {
            return narrow(numerator).map(Self::whole);
        }
        let divisor = numerator.gcd(&denominator);
        Ok(Self {
            numerator: narrow(numerator / divisor)?,
            denominator: narrow(denominator / divisor)?,
        })
    }

    pub fn from_rational(value: &Rational) -> Result<Self, Exhausted> {
        let (numerator, denominator) = value.to_small().ok_or(Exhausted)?;
        Self::new(numerator, denominator)
    }

    pub fn to_rational(self) -> Rational {
        Rational::new(self.numerator(), self.denominator())
    }

    pub fn to_f64(self) -> f64 {
        f64::from(self.numerator) / f64::from(self.denominator)
    }

    pub fn numerator(self) -> i64 {
        self.numerator.into()
    }

    pub fn denominator(self) -> i64 {
        self.denominator.into()
    }

    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    pub fn is_whole(self) -> bool {
        self.denominator == 1
    }

    /// The floor, and what is left in [0, 1).
    pub fn split(self) -> (i32, Self) {
        if (0..self.denominator).contains(&self.numerator) {
            return (0, self);
        }
        let (floor, numerator) = self.numerator.div_mod_floor(&self.denominator);
        (floor, Self { numerator, ..self })
    }

    pub fn plus(self, other: Self) -> Result<Self, Exhausted> {
        match (self, other) {
            (Self::ZERO, sum) | (sum, Self::ZERO) => Ok(sum),
            _ if self.denominator == other.denominator => {
                Self::new(self.numerator() + other.numerator(), self.denominator())
            }
            _ => Self::new(
                self.numerator() * other.denominator() + other.numerator() * self.denominator(),
                self.denominator() * other.denominator(),
            ),
        }
    }

    pub fn times(self, other: Self) -> Result<Self, Exhausted> {
        Self::new(self.numerator() * other.numerator(), self.denominator() * other.denominator())
    }
}

impl Neg for Exponent {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Ord for Exponent {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.numerator() * other.denominator()).cmp(&(other.numerator() * self.denominator()))
    }
}

impl PartialOrd for Exponent {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
