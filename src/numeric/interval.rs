//! Interval arithmetic with outward rounding: the true value always lies inside.

use std::cmp::Ordering;

use super::arithmetic::Rounding::{Down, Up};
use super::arithmetic::{Arithmetic, Elementary};
use crate::expr::Rational;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval<N = f64> {
    pub low: N,
    pub high: N,
}

/// Operations on intervals in one arithmetic. `None` means that no bounds could be found.
#[derive(Clone, Copy)]
pub struct Intervals<A>(pub A);

pub type Of<A> = Interval<<A as Arithmetic>::Number>;

impl Interval {
    pub const ENTIRE: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn midpoint(self) -> f64 {
        self.low.midpoint(self.high)
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The sign of every member, if they share one.
    pub fn sign(self) -> Option<Ordering> {
        self.compare(&Self::point(0.0))
    }
}

impl<N: Clone + PartialOrd> Interval<N> {
    pub fn point(value: N) -> Self {
        Self { low: value.clone(), high: value }
    }

    /// How every member compares with every member of `other`, if they all agree.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if self.high < other.low {
            Some(Ordering::Less)
        } else if self.low > other.high {
            Some(Ordering::Greater)
        } else {
            (self.low == other.high && self.high == other.low).then_some(Ordering::Equal)
        }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: least(self.low, other.low), high: greatest(self.high, other.high) }
    }

    /// The common part, given that there is one.
    pub fn intersect(self, other: Self) -> Self {
        Self { low: greatest(self.low, other.low), high: least(self.high, other.high) }
    }
}

fn least<N: PartialOrd>(a: N, b: N) -> N {
    if b < a { b } else { a }
}

fn greatest<N: PartialOrd>(a: N, b: N) -> N {
    if b > a { b } else { a }
}

impl<A: Arithmetic> Intervals<A> {
    pub fn integer(self, value: i32) -> Of<A> {
        Interval::point(self.0.integer(value))
    }

    pub fn between(self, low: i32, high: i32) -> Of<A> {
        self.integer(low).hull(self.integer(high))
    }

    pub fn entire(self) -> Option<Of<A>> {
        let high = self.0.infinity()?;
        Some(Interval { low: self.0.negate(&high), high })
    }

    pub fn rational(self, value: &Rational) -> Option<Of<A>> {
        Some(Interval { low: self.0.rational(value, Down)?, high: self.0.rational(value, Up)? })
    }

    pub fn pi(self) -> Of<A> {
        Interval { low: self.0.pi(Down), high: self.0.pi(Up) }
    }

    pub fn to_machine(self, x: &Of<A>) -> Interval {
        Interval { low: self.0.to_f64(&x.low, Down), high: self.0.to_f64(&x.high, Up) }
    }

    pub fn negate(self, x: &Of<A>) -> Of<A> {
        Interval { low: self.0.negate(&x.high), high: self.0.negate(&x.low) }
    }

    pub fn abs(self, x: &Of<A>) -> Of<A> {
        let mirrored = self.negate(x);
        let low = greatest(greatest(x.low.clone(), mirrored.low), self.0.integer(0));
        Interval { low, high: greatest(x.high.clone(), mirrored.high) }
    }

    pub fn add(self, x: &Of<A>, y: &Of<A>) -> Option<Of<A>> {
        Some(Interval {
            low: self.0.add(&x.low, &y.low, Down)?,
            high: self.0.add(&x.high, &y.high, Up)?,
        })
    }

    pub fn sub(self, x: &Of<A>, y: &Of<A>) -> Option<Of<A>> {
        self.add(x, &self.negate(y))
    }

    pub fn mul(self, x: &Of<A>, y: &Of<A>) -> Option<Of<A>> {
        let zero = self.0.integer(0);
        let span = |a, b, c, d| {
            Some(Interval { low: self.0.mul(a, b, Down)?, high: self.0.mul(c, d, Up)? })
        };
        match (x.low >= zero, y.low >= zero) {
            (true, true) => span(&x.low, &y.low, &x.high, &y.high),
            (true, false) if y.high <= zero => span(&x.high, &y.low, &x.low, &y.high),
            (true, false) => span(&x.high, &y.low, &x.high, &y.high),
            (false, true) => self.mul(y, x),
            (false, false) if x.high <= zero => self.mul(&self.negate(x), &self.negate(y)),
            (false, false) => {
                let above_zero = Interval { low: zero.clone(), high: x.high.clone() };
                let below_zero = Interval { low: x.low.clone(), high: zero };
                Some(self.mul(&above_zero, y)?.hull(self.mul(&below_zero, y)?))
            }
        }
    }

    pub fn scale(self, x: &Of<A>, factor: &Rational) -> Option<Of<A>> {
        self.mul(x, &self.rational(factor)?)
    }

    /// Encloses 1/x for the members other than zero.
    pub fn reciprocal(self, x: &Of<A>) -> Option<Of<A>> {
        let zero = self.0.integer(0);
        if x.low < zero {
            let mirrored = (x.high <= zero).then(|| self.negate(x))?;
            return Some(self.negate(&self.reciprocal(&mirrored)?));
        }
        let high = if x.low > zero { self.0.reciprocal(&x.low, Up)? } else { self.0.infinity()? };
        (x.high > zero).then_some(Interval { low: self.0.reciprocal(&x.high, Down)?, high })
    }

    pub fn power(self, x: &Of<A>, exponent: u64) -> Option<Of<A>> {
        match exponent {
            0 => Some(self.integer(1)),
            1 => Some(x.clone()),
            even if even.is_multiple_of(2) => {
                let magnitude = self.abs(x);
                self.power(&self.mul(&magnitude, &magnitude)?, even / 2)
            }
            odd => self.mul(x, &self.power(x, odd - 1)?),
        }
    }

    /// Sqrt, exp, ln or atan, on an interval inside the function's domain.
    pub fn increasing(self, function: Elementary, x: &Of<A>) -> Option<Of<A>> {
        let [low, high] = self.0.bracket(function, &x.low)?;
        let [_, high] = if x.low == x.high {
            [low.clone(), high]
        } else {
            self.0.bracket(function, &x.high)?
        };
        let low = if matches!(function, Elementary::Exp) {
            greatest(low, self.0.integer(0))
        } else {
            low
        };
        Some(Interval { low, high })
    }

    /// Any increasing function, from its enclosures at the two ends.
    pub fn by_ends(self, x: &Of<A>, function: impl Fn(&Of<A>) -> Option<Of<A>>) -> Option<Of<A>> {
        let low = function(&Interval::point(x.low.clone()))?.low;
        Some(Interval { low, high: function(&Interval::point(x.high.clone()))?.high })
    }

    /// Sine or cosine.
    pub fn wave(self, function: Elementary, x: &Of<A>) -> Option<Of<A>> {
        let unit = self.between(-1, 1);
        let at = |end| self.0.bracket(function, end).map(|[low, high]| Interval { low, high });
        let width = self.0.add(&x.high, &self.0.negate(&x.low), Up)?;
        let rough_width = self.0.to_f64(&width, Up);
        if rough_width >= 7.0 {
            return Some(unit);
        }
        if rough_width < 1e-9 {
            // The slope is at most 1.
            let drift = Interval { low: self.0.negate(&width), high: width };
            return Some(self.add(&at(&x.low)?, &drift)?.intersect(unit));
        }
        let mut half_turns = self.mul(x, &self.reciprocal(&self.pi())?)?;
        if matches!(function, Elementary::Sin) {
            half_turns = self.sub(&half_turns, &self.rational(&Rational::HALF)?)?;
        }
        // Crests lie at even numbers of half turns, and troughs at odd ones.
        let Interval { low, high } = self.to_machine(&half_turns);
        if high - low >= 2.0 || high.abs() > 1e15 {
            return Some(unit);
        }
        let extremes =
            (low.ceil() as i64..=high.floor() as i64).map(|k| if k % 2 == 0 { 1 } else { -1 });
        let ends = at(&x.low)?.hull(at(&x.high)?);
        Some(extremes.fold(ends, |all, extreme| all.hull(self.integer(extreme))).intersect(unit))
    }
}
