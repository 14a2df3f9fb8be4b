//! Partial fractions.

use super::{Field, Univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// A polynomial plus proper fractions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PartialFractions<F> {
    pub whole: Univariate<F>,
    pub fractions: Vec<PartialFraction<F>>,
}

/// `numerator / base^power`, with `base` irreducible and of higher degree than `numerator`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PartialFraction<F> {
    pub numerator: Univariate<F>,
    pub base: Univariate<F>,
    pub power: u32,
}

impl Univariate<Rational> {
    /// Takes apart this over a `denominator` that is not zero.
    pub fn partial_fractions(
        &self,
        denominator: &Self,
        budget: &Budget,
    ) -> Result<PartialFractions<Rational>, Exhausted> {
        self.partial_fractions_over(denominator, denominator.factor(budget)?.factors, budget)
    }
}

impl<F: Field> Univariate<F> {
    /// The same, given the irreducible factors of the denominator with their multiplicities.
    pub fn partial_fractions_over(
        &self,
        denominator: &Self,
        factors: Vec<(Self, u32)>,
        budget: &Budget,
    ) -> Result<PartialFractions<F>, Exhausted> {
        let (whole, remainder) = self.div_rem(denominator, budget)?;
        let mut fractions = Vec::new();
        for (base, multiplicity) in factors {
            let block = base.pow(multiplicity, budget)?;
            let others = denominator.div_rem(&block, budget)?.0;
            let inverse = others.inverse_modulo(&block, budget)?.ok_or(Exhausted)?;
            let mut rest = remainder.times(&inverse, budget)?.div_rem(&block, budget)?.1;
            let first = fractions.len();
            for power in (1..=multiplicity).rev() {
                let (higher, numerator) = rest.div_rem(&base, budget)?;
                if !numerator.is_zero() {
                    fractions
                        .insert(first, PartialFraction { numerator, base: base.clone(), power });
                }
                rest = higher;
            }
        }
        Ok(PartialFractions { whole, fractions })
    }
}
