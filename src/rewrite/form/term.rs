//! What can be asked of one term.

use super::{Base, Factor, Factors, Term, has, mix};
use crate::expr::Rational;

impl Term {
    pub fn number(coefficient: Rational) -> Self {
        Self { coefficient, factors: Factors::new() }
    }

    pub fn new(coefficient: Rational, factors: impl IntoIterator<Item = Factor>) -> Self {
        Self { coefficient, factors: factors.into_iter().collect() }
    }

    /// Whether the terms differ at most in their coefficients.
    pub fn is_like(&self, other: &Self) -> bool {
        self.factors.len() == other.factors.len()
            && self.factors.iter().all(|factor| other.factors.contains(factor))
    }

    pub fn exponent_of(&self, base: &Base) -> i32 {
        self.factors.iter().find(|factor| factor.base == *base).map_or(0, |factor| factor.exponent)
    }

    /// The only factor, if its exponent is 1. There may be a coefficient.
    pub fn only_base(&self) -> Option<&Base> {
        match self.factors.as_slice() {
            [Factor { base, exponent: 1 }] => Some(base),
            _ => None,
        }
    }

    pub fn is_multiple_of_pi(&self) -> bool {
        self.only_base().is_some_and(Base::is_pi)
    }

    pub fn features(&self) -> has::Features {
        self.factors.iter().fold(0, |features, Factor { base, exponent }| {
            let divides = match base.group() {
                _ if *exponent > 0 => 0,
                Some(group) if group.is_zero() => has::DENOMINATOR | has::DIVISION_BY_ZERO,
                _ => has::DENOMINATOR,
            };
            features | base.0.features | divides
        })
    }

    /// A hash of the factors, in any order.
    pub(super) fn shape(&self) -> u64 {
        self.factors.iter().fold(0u64, |shape, factor| {
            shape.wrapping_add(mix(factor.base.0.hash.wrapping_add(factor.exponent as u64)))
        })
    }

    pub(super) fn size(&self) -> u32 {
        let cost = |whole: i64| match whole.unsigned_abs() {
            1 => 0,
            digits => 2 + (digits.checked_ilog10().unwrap_or(0) + 1) / 4,
        };
        let (mut above, mut below) = match self.coefficient.to_small() {
            Some((numerator, denominator)) => (cost(numerator), cost(denominator)),
            None => (2 + (self.coefficient.bits() / 13) as u32, 0),
        };
        let mut root_index = None;
        for Factor { base, exponent } in &self.factors {
            let side = if *exponent > 0 { &mut above } else { &mut below };
            let size = match base.surd() {
                // Roots of one index are written under one sign.
                Some((_, index)) if root_index.replace(index) == Some(index) => 0,
                Some(_) => 3,
                None => base.0.size.saturating_add(if exponent.abs() == 1 { 1 } else { 3 }),
            };
            *side = side.saturating_add(size);
        }
        above.max(2).saturating_add(below)
    }
}
