//! Square-free decomposition, by Yun's algorithm.

use super::{Field, Multivariate, Univariate};
use crate::budget::{Budget, Exhausted};

/// A constant times powers of coprime polynomials, none of them constant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Factored<F, P> {
    pub constant: F,
    pub factors: Vec<(P, u32)>,
}

impl<F: Field> Multivariate<F> {
    /// Monic factors without repeated factors of their own. Those in different sets of variables,
    /// and single variables, come apart even if their exponents agree.
    pub fn square_free(&self, budget: &Budget) -> Result<Factored<F, Self>, Exhausted> {
        let monomial = self.common_monomial();
        let mut factors: Vec<_> =
            monomial.powers().map(|(variable, power)| (Self::variable(variable), power)).collect();
        let mut rest = self.monic(budget)?.cofactor(&Self::term(monomial, F::one()), budget)?;
        while let Some(&variable) = rest.variables().first() {
            let content = rest.content_in(variable, budget)?;
            rest.cofactor(&content, budget)?.split_by_multiplicity(
                variable,
                &mut factors,
                budget,
            )?;
            rest = content;
        }
        Ok(Factored { constant: self.leading_coefficient(), factors })
    }

    /// Every factor of this polynomial must contain `variable`.
    fn split_by_multiplicity(
        self,
        variable: usize,
        factors: &mut Vec<(Self, u32)>,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let mut slope = self.derivative(variable, budget)?;
        let mut rest = self;
        let mut multiplicity = 0;
        while !rest.is_constant() {
            let common = rest.gcd(&slope, budget)?;
            rest = rest.cofactor(&common, budget)?;
            slope = slope
                .cofactor(&common, budget)?
                .minus(&rest.derivative(variable, budget)?, budget)?;
            if multiplicity > 0 && !common.is_constant() {
                factors.push((common, multiplicity));
            }
            multiplicity += 1;
        }
        Ok(())
    }
}

impl<F: Field> Univariate<F> {
    /// The polynomial with the same roots, each once.
    pub fn without_repeated_roots(&self, budget: &Budget) -> Result<Self, Exhausted> {
        Ok(self.div_rem(&self.gcd(&self.derivative(budget)?, budget)?, budget)?.0)
    }
}
