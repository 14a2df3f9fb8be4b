//! Real values kept as products, so that multiplying is free and signs can be read off.

use std::rc::Rc;

use super::{Exponent, Generator, Laurent, Powers};
use crate::expr::Rational;

/// A real-valued polynomial with coprime whole coefficients, the last one positive.
pub type Factor = Rc<Laurent>;

/// `scalar · powers · Π factor^multiplicity`. Only a [`Ring`](super::Ring) computes with these.
///
/// Whatever has a negative exponent is not zero where the value is defined.
#[derive(Debug, Clone)]
pub struct Fraction {
    pub(super) scalar: Rational,
    /// Real generators only.
    pub(super) powers: Powers,
    pub(super) factors: Vec<(Factor, i32)>,
}

impl Fraction {
    pub fn scalar(&self) -> &Rational {
        &self.scalar
    }

    pub fn powers(&self) -> &Powers {
        &self.powers
    }

    pub fn factors(&self) -> &[(Factor, i32)] {
        &self.factors
    }

    /// Whether this is the number zero. A value may also vanish for deeper reasons.
    pub fn is_plainly_zero(&self) -> bool {
        self.scalar.is_zero()
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        (self.powers.is_one() && self.factors.is_empty()).then_some(&self.scalar)
    }

    pub fn as_generator(&self) -> Option<Generator> {
        self.powers.as_generator().filter(|_| self.scalar.is_one() && self.factors.is_empty())
    }

    pub fn has_denominator(&self) -> bool {
        self.factors.iter().any(|&(_, multiplicity)| multiplicity < 0)
    }

    /// Every generator that occurs, with repeats.
    pub fn generators(&self) -> impl Iterator<Item = Generator> + '_ {
        let in_factors = self.factors.iter().flat_map(|(factor, _)| factor.generators());
        self.powers.iter().map(|(generator, _)| generator).chain(in_factors)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            Rational::ZERO.into()
        } else {
            Self { scalar: &self.scalar * factor, ..self.clone() }
        }
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Rational::from(-1))
    }

    /// The reciprocal of the polynomial factors below the bar.
    pub fn over_denominator(&self) -> Self {
        let below = self.factors.iter().filter(|(_, multiplicity)| *multiplicity < 0);
        Self { factors: below.cloned().collect(), ..Rational::ONE.into() }
    }

    pub(super) fn multiplicity(&self, factor: &Factor) -> i32 {
        self.factors
            .iter()
            .find(|(other, _)| other == factor)
            .map_or(0, |&(_, multiplicity)| multiplicity)
    }
}

/// Equal as written, whatever the order of the factors.
impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.scalar == other.scalar
            && self.powers == other.powers
            && self.factors.len() == other.factors.len()
            && self
                .factors
                .iter()
                .all(|(factor, multiplicity)| other.multiplicity(factor) == *multiplicity)
    }
}

impl From<Rational> for Fraction {
    fn from(scalar: Rational) -> Self {
        Self { scalar, powers: Powers::default(), factors: Vec::new() }
    }
}

impl From<Generator> for Fraction {
    fn from(generator: Generator) -> Self {
        Self { powers: Powers::of(generator, Exponent::ONE), ..Rational::ONE.into() }
    }
}

impl From<&Factor> for Fraction {
    fn from(factor: &Factor) -> Self {
        Self { factors: vec![(factor.clone(), 1)], ..Rational::ONE.into() }
    }
}
