//! Exact rational numbers that allocate only when they outgrow a machine word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

/// A fraction in lowest terms. Like integer division, dividing by zero panics.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A value is `Big` only if it does not fit `Small`, so equal values are equal structures.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// The numerator is never `i64::MIN`, so negation cannot overflow.
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Rational {
    pub const ZERO: Self = Self(Repr::Small(0, 1));
    pub const ONE: Self = Self(Repr::Small(1, 1));
    pub const HALF: Self = Self(Repr::Small(1, 2));

    pub fn new(numerator: i64, denominator: i64) -> Self {
        Self::reduced(numerator.into(), denominator.into())
    }

    fn reduced(numerator: i128, denominator: i128) -> Self {
        assert!(denominator != 0, "division by zero");
        let fits = |value: i128| i64::try_from(value).ok().filter(|&small| small != i64::MIN);
        let (Some(numerator), Some(denominator)) = (fits(numerator), fits(denominator)) else {
            return BigRational::new(numerator.into(), denominator.into()).into();
        };
        if denominator == 1 {
            return Self(Repr::Small(numerator, 1));
        }
        let common = if numerator.abs() == 1 { 1 } else { numerator.gcd(&denominator) };
        match common * denominator.signum() {
            1 => Self(Repr::Small(numerator, denominator)),
            divisor => Self(Repr::Small(numerator / divisor, denominator / divisor)),
        }
    }

    pub fn to_big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), (*d).into())),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    /// Numerator and positive denominator, if both fit a machine word.
    pub fn to_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator)),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it is a whole number that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.to_small().and_then(|(numerator, denominator)| (denominator == 1).then_some(numerator))
    }

    /// A nearby float, within two units in its last place.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / *denominator as f64,
            Repr::Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub fn numerator(&self) -> Self {
        match &self.0 {
            Repr::Small(numerator, _) => Self(Repr::Small(*numerator, 1)),
            Repr::Big(big) => big.numer().clone().into(),
        }
    }

    pub fn denominator(&self) -> Self {
        match &self.0 {
            Repr::Small(_, denominator) => Self(Repr::Small(*denominator, 1)),
            Repr::Big(big) => big.denom().clone().into(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, 1))
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == 1,
            Repr::Big(big) => big.is_integer(),
        }
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(numerator, _) => *numerator < 0,
            Repr::Big(big) => big.is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn reciprocal(&self) -> Self {
        match &self.0 {
            Repr::Small(numerator, denominator) => Self::new(*denominator, *numerator),
            Repr::Big(big) => big.recip().into(),
        }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(numerator, denominator) => numerator.div_euclid(*denominator).into(),
            Repr::Big(big) => big.floor().into(),
        }
    }

    /// The remainder in `[0, modulus)`, for a positive modulus.
    pub fn modulo(&self, modulus: &Self) -> Self {
        self - (self / modulus).floor() * modulus
    }

    /// The largest non-negative rational of which both are whole multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if self == other {
            return self.abs();
        }
        if let (Some((a, b)), Some((c, d))) = (self.to_small(), other.to_small()) {
            return Self::reduced(a.gcd(&c).into(), i128::from(b / b.gcd(&d)) * i128::from(d));
        }
        let (left, right) = (self.to_big(), other.to_big());
        BigRational::new_raw(left.numer().gcd(right.numer()), left.denom().lcm(right.denom()))
            .into()
    }

    /// The result has about `exponent` times [`Self::bits`] bits: the caller bounds that.
    pub fn pow(&self, exponent: i32) -> Self {
        let small =
            self.to_small().zip(u32::try_from(exponent).ok()).and_then(|((n, d), power)| {
                Some(Self::new(n.checked_pow(power)?, d.checked_pow(power)?))
            });
        small.unwrap_or_else(|| self.to_big().pow(exponent).into())
    }

    /// The real root of a positive degree, if it is rational.
    pub fn root(&self, degree: u32) -> Option<Self> {
        if self.is_negative() && degree.is_multiple_of(2) {
            return None;
        }
        let exact =
            |whole: &BigInt| Some(whole.nth_root(degree)).filter(|r| r.pow(degree) == *whole);
        let big = self.to_big();
        Some(BigRational::new_raw(exact(big.numer())?, exact(big.denom())?).into())
    }

    /// The length in bits of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n, d) => (64 - (n.abs() | d).leading_zeros()).into(),
            Repr::Big(big) => big.numer().bits().max(big.denom().bits()),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.wide(), other.wide()) {
            (Some((0, _)), _) => other.clone(),
            (_, Some((0, _))) => self.clone(),
            (Some((a, b)), Some((c, d))) if b == d => Self::reduced(a + c, b),
            (Some((a, b)), Some((c, d))) => Self::reduced(a * d + c * b, b * d),
            _ => self.combine_big(other, |a, b| a + b, |a, b| a + b),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        match (self.wide(), other.wide()) {
            (Some((1, 1)), _) => other.clone(),
            (_, Some((1, 1))) => self.clone(),
            (Some((a, b)), Some((c, d))) => Self::reduced(a * c, b * d),
            _ => self.combine_big(other, |a, b| a * b, |a, b| a * b),
        }
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.reciprocal())
    }

    fn wide(&self) -> Option<(i128, i128)> {
        self.to_small().map(|(numerator, denominator)| (numerator.into(), denominator.into()))
    }

    /// Whole numbers skip the gcd that `BigRational` takes after every operation.
    fn combine_big(
        &self,
        other: &Self,
        whole: fn(&BigInt, &BigInt) -> BigInt,
        fractional: fn(&BigRational, &BigRational) -> BigRational,
    ) -> Self {
        let (left, right) = (self.to_big(), other.to_big());
        if left.denom().is_one() && right.denom().is_one() {
            whole(left.numer(), right.numer()).into()
        } else {
            fractional(&left, &right).into()
        }
    }
}

impl From<i64> for Rational {
    fn from(whole: i64) -> Self {
        if whole == i64::MIN { Self::new(whole, 1) } else { Self(Repr::Small(whole, 1)) }
    }
}

impl From<BigInt> for Rational {
    fn from(whole: BigInt) -> Self {
        BigRational::from_integer(whole).into()
    }
}

impl From<BigRational> for Rational {
    fn from(big: BigRational) -> Self {
        match (big.numer().to_i64(), big.denom().to_i64()) {
            (Some(n), Some(d)) if n != i64::MIN => Self(Repr::Small(n, d)),
            _ => Self(Repr::Big(Arc::new(big))),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(numerator, denominator) => Rational(Repr::Small(-numerator, *denominator)),
            Repr::Big(big) => (-big.as_ref()).into(),
        }
    }
}

impl Neg for Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        -&self
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident, $inherent:ident) => {
        operator!($operator, $method, $inherent, Rational, Rational);
        operator!($operator, $method, $inherent, Rational, &Rational);
        operator!($operator, $method, $inherent, &Rational, Rational);
        operator!($operator, $method, $inherent, &Rational, &Rational);
    };
    ($operator:ident, $method:ident, $inherent:ident, $left:ty, $right:ty) => {
        impl $operator<$right> for $left {
            type Output = Rational;

            fn $method(self, other: $right) -> Rational {
                self.$inherent(&other)
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.wide(), other.wide()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(whole, 1) => write!(formatter, "{whole}"),
            _ => write!(formatter, "{}", self.to_big()),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
