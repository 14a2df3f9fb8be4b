//! Exact arithmetic: cyclotomic numbers, polynomials and fractions of them.

mod cyclotomic;
mod exponent;
mod fraction;
mod laurent;
pub mod polynomial;
mod powers;
mod primes;
mod ring;
#[cfg(test)]
mod tests;

pub use cyclotomic::Cyclotomic;
pub use exponent::Exponent;
pub use fraction::{Factor, Fraction};
pub use laurent::{Laurent, Term};
pub use powers::{Generator, Powers};
pub use primes::prime_factors;
pub use ring::{GeneratorKind, Ring};
