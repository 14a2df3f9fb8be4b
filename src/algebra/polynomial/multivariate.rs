//! Sparse polynomials in numbered variables.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use super::{Field, Monomial, Univariate, univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// What filing one term costs, beside the arithmetic on its coefficient.
const TERM_COST: usize = 2;

/// No coefficient is zero. The leading term is the greatest in the order of [`Monomial`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Multivariate<F>(BTreeMap<Monomial, F>);

impl<F: Field> Multivariate<F> {
    pub fn zero() -> Self {
        Self(BTreeMap::new())
    }

    pub fn one() -> Self {
        Self::constant(F::one())
    }

    pub fn constant(value: F) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub fn variable(variable: usize) -> Self {
        Self::term(Monomial::power(variable, 1), F::one())
    }

    pub fn term(monomial: Monomial, coefficient: F) -> Self {
        let mut term = Self::zero();
        if !coefficient.is_zero() {
            term.0.insert(monomial, coefficient);
        }
        term
    }

    /// The sum of the terms, in which a monomial may recur.
    pub fn from_terms(
        terms: impl IntoIterator<Item = (Monomial, F)>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut sum = Self::zero();
        for (monomial, coefficient) in terms {
            sum.add_term(monomial, coefficient, budget)?;
        }
        Ok(sum)
    }

    pub fn from_univariate(polynomial: &Univariate<F>, variable: usize) -> Self {
        let terms = (0..).zip(polynomial.coefficients()).filter(|(_, term)| !term.is_zero());
        Self(terms.map(|(power, term)| (Monomial::power(variable, power), term.clone())).collect())
    }

    /// The terms, the leading one first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &F)> + ExactSizeIterator {
        self.0.iter().rev()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.keys().all(Monomial::is_one)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> F {
        self.0.get(monomial).cloned().unwrap_or_else(F::zero)
    }

    pub fn leading_term(&self) -> Option<(Monomial, F)> {
        self.terms().next().map(|(monomial, coefficient)| (monomial.clone(), coefficient.clone()))
    }

    pub fn leading_coefficient(&self) -> F {
        self.terms().next().map_or_else(F::zero, |(_, coefficient)| coefficient.clone())
    }

    pub fn variables(&self) -> BTreeSet<usize> {
        self.0.keys().flat_map(Monomial::powers).map(|(variable, _)| variable).collect()
    }

    pub fn degree_in(&self, variable: usize) -> u32 {
        self.0.keys().map(|monomial| monomial.exponent(variable)).max().unwrap_or(0)
    }

    /// The greatest monomial that divides every term.
    pub fn common_monomial(&self) -> Monomial {
        self.0.keys().cloned().reduce(|common, monomial| common.gcd(&monomial)).unwrap_or_default()
    }

    /// The coefficient of each power of `variable` that occurs.
    pub fn coefficients_in(&self, variable: usize) -> BTreeMap<u32, Self> {
        let mut coefficients = BTreeMap::new();
        for (monomial, coefficient) in &self.0 {
            let Self(terms) =
                coefficients.entry(monomial.exponent(variable)).or_insert_with(Self::zero);
            terms.insert(monomial.with_exponent(variable, 0), coefficient.clone());
        }
        coefficients
    }

    /// For each monomial in the other variables, its coefficient as a polynomial in `variable`.
    pub(super) fn columns(
        &self,
        variable: usize,
        budget: &Budget,
    ) -> Result<BTreeMap<Monomial, Univariate<F>>, Exhausted> {
        let mut columns = BTreeMap::<_, Vec<F>>::new();
        for (monomial, coefficient) in &self.0 {
            let column = columns.entry(monomial.with_exponent(variable, 0)).or_default();
            let power = monomial.exponent(variable) as usize;
            // Within a column the powers come in ascending order.
            budget.spend(TERM_COST + power - column.len())?;
            column.resize(power, F::zero());
            column.push(coefficient.clone());
        }
        Ok(columns.into_iter().map(|(rest, column)| (rest, Univariate::new(column))).collect())
    }

    /// The polynomial in `variable` that is left when every other variable is zero.
    pub fn to_univariate(
        &self,
        variable: usize,
        budget: &Budget,
    ) -> Result<Univariate<F>, Exhausted> {
        let column = self.columns(variable, budget)?.remove(&Monomial::default());
        Ok(column.unwrap_or_else(Univariate::zero))
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(monomial, term)| (monomial.clone(), term.negated())).collect())
    }

    pub fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        budget.spend(self.0.len())?;
        let mut sum = self.clone();
        for (monomial, coefficient) in &other.0 {
            sum.add_term(monomial.clone(), coefficient.clone(), budget)?;
        }
        Ok(sum)
    }

    pub fn minus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        self.plus(&other.negated(), budget)
    }

    pub fn scaled(&self, factor: &F, budget: &Budget) -> Result<Self, Exhausted> {
        if factor.is_zero() {
            return Ok(Self::zero());
        }
        budget.spend(TERM_COST * self.0.len())?;
        let mut scaled = self.clone();
        for coefficient in scaled.0.values_mut() {
            *coefficient = factor.times(coefficient, budget)?;
        }
        Ok(scaled)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let mut product = Self::zero();
        for (monomial, coefficient) in &self.0 {
            product.add_multiple(monomial, coefficient, other, budget)?;
        }
        Ok(product)
    }

    pub fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Exhausted> {
        (0..exponent).try_fold(Self::one(), |power, _| {
            budget.spend(1)?;
            power.times(self, budget)
        })
    }

    /// The quotient, if there is no remainder.
    pub fn divided_exactly(
        &self,
        divisor: &Self,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let Some((leading, coefficient)) = divisor.terms().next() else { return Ok(None) };
        let inverse = coefficient.inverse(budget)?;
        let (mut quotient, mut remainder) = (Self::zero(), self.clone());
        while let Some((monomial, coefficient)) = remainder.0.last_key_value() {
            let Some(monomial) = monomial.over(leading) else { return Ok(None) };
            let coefficient = coefficient.times(&inverse, budget)?;
            remainder.add_multiple(&monomial, &coefficient.negated(), divisor, budget)?;
            quotient.0.insert(monomial, coefficient);
        }
        Ok(Some(quotient))
    }

    /// The quotient by what is known to be a divisor.
    pub fn cofactor(&self, divisor: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let quotient = self.divided_exactly(divisor, budget)?;
        debug_assert!(quotient.is_some(), "{divisor:?} does not divide {self:?}");
        quotient.ok_or(Exhausted)
    }

    /// Scaled so that the leading coefficient is 1. Zero stays zero.
    pub fn monic(&self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.is_zero() {
            return Ok(Self::zero());
        }
        self.scaled(&self.leading_coefficient().inverse(budget)?, budget)
    }

    pub fn derivative(&self, variable: usize, budget: &Budget) -> Result<Self, Exhausted> {
        let mut derivative = Self::zero();
        for (monomial, coefficient) in &self.0 {
            if let power @ 1.. = monomial.exponent(variable) {
                let multiple =
                    coefficient.times(&F::from_rational(i64::from(power).into()), budget)?;
                derivative.add_term(
                    monomial.with_exponent(variable, power - 1),
                    multiple,
                    budget,
                )?;
            }
        }
        Ok(derivative)
    }

    /// Puts `value` in place of `variable`.
    pub fn substitute(
        &self,
        variable: usize,
        value: &Self,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let coefficients = self.coefficients_in(variable);
        (0..=self.degree_in(variable)).rev().try_fold(Self::zero(), |sum, power| {
            budget.spend(1)?;
            let raised = sum.times(value, budget)?;
            coefficients.get(&power).map_or(Ok(raised.clone()), |term| raised.plus(term, budget))
        })
    }

    /// Puts `value` in place of the given `power` of a variable, as often as that goes.
    pub fn replace_power(
        &self,
        variable: usize,
        power: u32,
        value: &Self,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        if self.degree_in(variable) < power {
            return Ok(self.clone());
        }
        let mut sum = Self::zero();
        for (exponent, coefficient) in self.coefficients_in(variable) {
            let replaced = coefficient.times(&value.pow(exponent / power, budget)?, budget)?;
            sum.add_multiple(
                &Monomial::power(variable, exponent % power),
                &F::one(),
                &replaced,
                budget,
            )?;
        }
        Ok(sum)
    }

    pub(super) fn add_multiple(
        &mut self,
        monomial: &Monomial,
        coefficient: &F,
        other: &Self,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        other.0.iter().try_for_each(|(powers, factor)| {
            let product = monomial.times(powers).ok_or(Exhausted)?;
            self.add_term(product, coefficient.times(factor, budget)?, budget)
        })
    }

    pub(super) fn add_term(
        &mut self,
        monomial: Monomial,
        coefficient: F,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        budget.spend(TERM_COST)?;
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => match entry.get().plus(&coefficient, budget)? {
                sum if sum.is_zero() => drop(entry.remove()),
                sum => drop(entry.insert(sum)),
            },
        }
        Ok(())
    }
}

impl Multivariate<Rational> {
    /// The rational whose removal leaves [`Self::primitive`].
    pub fn content(&self, budget: &Budget) -> Result<Rational, Exhausted> {
        univariate::content(self.0.values(), budget)
    }

    /// Scaled to coprime whole coefficients, the leading one positive.
    pub fn primitive(&self, budget: &Budget) -> Result<Self, Exhausted> {
        self.scaled(&self.content(budget)?.reciprocal(), budget)
    }
}
