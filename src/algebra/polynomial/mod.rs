//! Polynomials over a field: arithmetic, greatest common divisors, factors and real roots.

mod factor;
mod field;
mod gcd;
mod groebner;
mod modular;
mod monomial;
mod multivariate;
mod partial_fractions;
mod real_roots;
mod square_free;
#[cfg(test)]
mod tests;
mod univariate;
mod zassenhaus;

pub use field::{Field, OrderedField};
pub use groebner::Ideal;
pub use monomial::Monomial;
pub use multivariate::Multivariate;
pub use partial_fractions::PartialFraction;
pub use real_roots::RealRoot;
pub use square_free::Factored;
pub use univariate::Univariate;
