//! Floating-point operations with directed rounding, at a machine word or at any precision.

use dashu_float::round::Round;
use dashu_float::round::mode::{Down, Up};
use dashu_float::{Context, FBig, FpResult, Repr};
use dashu_int::IBig;
use num_bigint::BigInt;

use crate::expr::Rational;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Up,
}

#[derive(Debug, Clone, Copy)]
pub enum Elementary {
    Sqrt,
    Exp,
    Ln,
    Atan,
    Sin,
    Cos,
}

/// Every result lies on the stated side of the true one. `None` means out of reach.
pub trait Arithmetic: Copy {
    type Number: Clone + PartialOrd;

    fn integer(self, value: i32) -> Self::Number;
    fn infinity(self) -> Option<Self::Number>;
    fn negate(self, value: &Self::Number) -> Self::Number;
    fn to_f64(self, value: &Self::Number, rounding: Rounding) -> f64;
    fn rational(self, value: &Rational, rounding: Rounding) -> Option<Self::Number>;
    fn pi(self, rounding: Rounding) -> Self::Number;
    fn add(self, a: &Self::Number, b: &Self::Number, rounding: Rounding) -> Option<Self::Number>;
    fn mul(self, a: &Self::Number, b: &Self::Number, rounding: Rounding) -> Option<Self::Number>;
    fn reciprocal(self, value: &Self::Number, rounding: Rounding) -> Option<Self::Number>;
    /// A lower and an upper bound of the function at a point of its domain.
    fn bracket(self, function: Elementary, at: &Self::Number) -> Option<[Self::Number; 2]>;
    /// What one node of an expression costs, in units of work.
    fn cost(self) -> usize;
}

/// `f64`, with infinities as bounds.
#[derive(Debug, Clone, Copy)]
pub struct Machine;

/// Binary floats of a given number of bits.
#[derive(Debug, Clone, Copy)]
pub struct Precise(pub usize);

/// libm's functions are within one unit in the last place on every platform; this allows four.
const LIBM_ERROR: f64 = 4.0 * f64::EPSILON;

impl Machine {
    fn step(nearest: f64, exact: bool, rounding: Rounding) -> Option<f64> {
        match rounding {
            _ if nearest.is_nan() => None,
            _ if exact => Some(nearest),
            Rounding::Down => Some(nearest.next_down()),
            Rounding::Up => Some(nearest.next_up()),
        }
    }

    fn around(value: f64) -> Option<[f64; 2]> {
        let margin = value.abs().min(f64::MAX) * LIBM_ERROR + f64::MIN_POSITIVE;
        let low = value.min(f64::MAX) - margin;
        (!value.is_nan()).then_some([low, value.max(f64::MIN) + margin])
    }

    /// Whether `a * b` is exactly `product`. Near underflow the residual cannot tell.
    fn multiplies_to(a: f64, b: f64, product: f64) -> bool {
        product.abs() > 1e-200 && a.mul_add(b, -product) == 0.0
    }
}

impl Arithmetic for Machine {
    type Number = f64;

    fn integer(self, value: i32) -> f64 {
        value.into()
    }

    fn infinity(self) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn negate(self, value: &f64) -> f64 {
        -value
    }

    fn to_f64(self, value: &f64, _: Rounding) -> f64 {
        *value
    }

    fn rational(self, value: &Rational, rounding: Rounding) -> Option<f64> {
        let nearest = value.to_f64();
        let dyadic = |(_, denominator): (i64, i64)| denominator.count_ones() == 1;
        if value.bits() <= 53 && value.to_small().is_some_and(dyadic) {
            return Some(nearest);
        }
        Self::around(nearest).map(|[low, high]| if rounding == Rounding::Down { low } else { high })
    }

    fn pi(self, rounding: Rounding) -> f64 {
        use std::f64::consts::PI;
        if rounding == Rounding::Down { PI } else { PI.next_up() }
    }

    fn add(self, a: &f64, b: &f64, rounding: Rounding) -> Option<f64> {
        let sum = a + b;
        Self::step(sum, sum - a == *b && sum - b == *a, rounding)
    }

    fn mul(self, a: &f64, b: &f64, rounding: Rounding) -> Option<f64> {
        if *a == 0.0 || *b == 0.0 {
            return Some(0.0);
        }
        Self::step(a * b, Self::multiplies_to(*a, *b, a * b), rounding)
    }

    fn reciprocal(self, value: &f64, rounding: Rounding) -> Option<f64> {
        let exact = value.is_infinite() || Self::multiplies_to(value.recip(), *value, 1.0);
        Self::step(value.recip(), exact, rounding)
    }

    fn bracket(self, function: Elementary, at: &f64) -> Option<[f64; 2]> {
        let (value, exact) = match function {
            Elementary::Sqrt => {
                (at.sqrt(), *at == 0.0 || Self::multiplies_to(at.sqrt(), at.sqrt(), *at))
            }
            Elementary::Exp => (libm::exp(*at), *at == 0.0),
            Elementary::Ln => (libm::log(*at), *at == 1.0),
            Elementary::Atan => (libm::atan(*at), *at == 0.0),
            Elementary::Sin => (libm::sin(*at), *at == 0.0),
            Elementary::Cos => (libm::cos(*at), *at == 0.0),
        };
        if exact { Some([value; 2]) } else { Self::around(value) }
    }

    fn cost(self) -> usize {
        1
    }
}

type Float = Repr<2>;

/// Calls a method of dashu's `Context` with the rounding chosen at run time.
macro_rules! directed {
    ($bits:expr, $rounding:expr, $method:ident($($argument:expr),*)) => {
        match $rounding {
            Rounding::Down => moderate(Context::<Down>::new($bits).$method($($argument),*)),
            Rounding::Up => moderate(Context::<Up>::new($bits).$method($($argument),*)),
        }
    };
}

/// Keeps exponents far from where later operations would overflow or crawl.
fn moderate<R: Round>(result: FpResult<FBig<R, 2>>) -> Option<Float> {
    let value = result.ok()?.value().into_repr();
    if value.significand().is_zero() {
        // Folds −0 into 0.
        return value.is_finite().then(Float::zero);
    }
    (value.exponent().abs() < 1 << 22).then_some(value)
}

fn whole(value: &BigInt) -> Float {
    Float::new(IBig::from_le_bytes(&value.to_signed_bytes_le()), 0)
}

impl Precise {
    pub fn to_rational(value: &Float) -> Rational {
        let significand = BigInt::from_signed_bytes_le(&value.significand().to_le_bytes());
        let scale = Rational::from(BigInt::from(1) << value.exponent().unsigned_abs());
        if value.exponent() < 0 {
            Rational::from(significand) / scale
        } else {
            Rational::from(significand) * scale
        }
    }
}

impl Arithmetic for Precise {
    type Number = Float;

    fn integer(self, value: i32) -> Float {
        Float::new(value.into(), 0)
    }

    fn infinity(self) -> Option<Float> {
        None
    }

    fn negate(self, value: &Float) -> Float {
        Float::new(-value.significand(), value.exponent())
    }

    fn to_f64(self, value: &Float, rounding: Rounding) -> f64 {
        let nearest = value.to_f64();
        let exact = nearest.error_ref().is_none();
        Machine::step(nearest.value(), exact, rounding).unwrap_or(f64::NAN)
    }

    fn rational(self, value: &Rational, rounding: Rounding) -> Option<Float> {
        let value = value.to_big();
        directed!(self.0, rounding, div(&whole(value.numer()), &whole(value.denom())))
    }

    fn pi(self, rounding: Rounding) -> Float {
        match rounding {
            Rounding::Down => FBig::<Down, 2>::pi(self.0).into_repr(),
            Rounding::Up => FBig::<Up, 2>::pi(self.0).into_repr(),
        }
    }

    fn add(self, a: &Float, b: &Float, rounding: Rounding) -> Option<Float> {
        directed!(self.0, rounding, add(a, b))
    }

    fn mul(self, a: &Float, b: &Float, rounding: Rounding) -> Option<Float> {
        directed!(self.0, rounding, mul(a, b))
    }

    fn reciprocal(self, value: &Float, rounding: Rounding) -> Option<Float> {
        directed!(self.0, rounding, div(&Float::one(), value))
    }

    fn bracket(self, function: Elementary, at: &Float) -> Option<[Float; 2]> {
        // Correct rounding takes ever longer for arguments that are huge or tiny.
        let magnitude = at.exponent() + at.digits() as isize;
        let largest = if matches!(function, Elementary::Exp) { 20 } else { 2048 };
        if !(-4096..=largest).contains(&magnitude) {
            return None;
        }
        let context = Context::<Down>::new(self.0);
        let result = match function {
            Elementary::Sqrt => context.sqrt(at),
            Elementary::Exp => context.exp(at, None),
            Elementary::Ln => context.ln(at, None),
            Elementary::Atan => context.atan(at, None),
            Elementary::Sin => context.sin(at, None),
            Elementary::Cos => context.cos(at, None),
        };
        let exact = result.as_ref().is_ok_and(|rounded| rounded.error_ref().is_none());
        let low = moderate(result)?;
        if exact {
            return Some([low.clone(), low]);
        }
        let two_units = low.exponent() + low.digits() as isize - self.0 as isize + 1;
        let high = self.add(&low, &Float::new(IBig::ONE, two_units), Rounding::Up)?;
        Some([low, high])
    }

    fn cost(self) -> usize {
        self.0 + self.0 * self.0 / 256
    }
}
