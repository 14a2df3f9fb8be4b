//! Exact arithmetic: cyclotomic numbers, polynomials and fractions of them.

pub mod polynomial;
