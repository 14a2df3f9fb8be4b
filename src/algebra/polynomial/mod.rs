//! Polynomials over a field: arithmetic, greatest common divisors, factors and real roots.

mod field;

pub use field::Field;
