//! Dense polynomials in one variable.

use super::Field;
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// Coefficients from the constant upward; the last is not zero.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Univariate<F>(Vec<F>);

impl<F: Field> Univariate<F> {
    /// Takes the coefficients from the constant upward.
    pub fn new(mut coefficients: Vec<F>) -> Self {
        while coefficients.last().is_some_and(F::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn zero() -> Self {
        Self(Vec::new())
    }

    pub fn one() -> Self {
        Self::constant(F::one())
    }

    pub fn constant(value: F) -> Self {
        Self::new(vec![value])
    }

    /// The variable minus `root`.
    pub fn vanishing_at(root: &F) -> Self {
        Self(vec![root.negated(), F::one()])
    }

    pub fn coefficients(&self) -> &[F] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Every constant, zero too, has degree 0.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading_coefficient(&self) -> F {
        self.0.last().cloned().unwrap_or_else(F::zero)
    }

    /// The same polynomial over the rationals, if all its coefficients are rational.
    pub fn to_rational(&self) -> Option<Univariate<Rational>> {
        self.0.iter().map(F::to_rational).collect::<Option<_>>().map(Univariate)
    }

    pub fn from_rational(polynomial: &Univariate<Rational>) -> Self {
        Self(polynomial.0.iter().cloned().map(F::from_rational).collect())
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(F::negated).collect())
    }

    pub fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let (long, short) =
            if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        budget.spend(long.0.len())?;
        let mut sum = long.0.clone();
        for (total, term) in sum.iter_mut().zip(&short.0) {
            *total = total.plus(term, budget)?;
        }
        Ok(Self::new(sum))
    }

    pub fn minus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        self.plus(&other.negated(), budget)
    }

    pub fn scaled(&self, factor: &F, budget: &Budget) -> Result<Self, Exhausted> {
        self.0
            .iter()
            .map(|term| term.times(factor, budget))
            .collect::<Result<_, _>>()
            .map(Self::new)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let mut product = vec![F::zero(); self.0.len() + other.0.len()];
        for (shift, factor) in self.0.iter().enumerate() {
            add_multiple(&mut product[shift..], factor, &other.0, budget)?;
        }
        Ok(Self::new(product))
    }

    pub fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Exhausted> {
        (0..exponent).try_fold(Self::one(), |power, _| {
            budget.spend(1)?;
            power.times(self, budget)
        })
    }

    /// Quotient and remainder. Dividing by zero leaves everything in the remainder.
    pub fn div_rem(&self, divisor: &Self, budget: &Budget) -> Result<(Self, Self), Exhausted> {
        let Some((leading, lower)) =
            divisor.0.split_last().filter(|_| divisor.0.len() <= self.0.len())
        else {
            return Ok((Self::zero(), self.clone()));
        };
        let inverse = leading.inverse(budget)?;
        let mut digits = self.0.clone();
        for top in (lower.len()..digits.len()).rev() {
            let digit = digits[top].times(&inverse, budget)?;
            add_multiple(&mut digits[top - lower.len()..], &digit.negated(), lower, budget)?;
            digits[top] = digit;
        }
        let quotient = digits.split_off(lower.len());
        Ok((Self::new(quotient), Self::new(digits)))
    }

    /// The quotient, if there is no remainder.
    pub fn divided_exactly(
        &self,
        divisor: &Self,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let (quotient, remainder) = self.div_rem(divisor, budget)?;
        Ok((remainder.is_zero() && !divisor.is_zero()).then_some(quotient))
    }

    /// Scaled so that the leading coefficient is 1. Zero stays zero.
    pub fn monic(&self, budget: &Budget) -> Result<Self, Exhausted> {
        match self.0.as_slice() {
            [] => Ok(Self::zero()),
            [_] => Ok(Self::one()),
            [.., leading] => self.scaled(&leading.inverse(budget)?, budget),
        }
    }

    pub fn derivative(&self, budget: &Budget) -> Result<Self, Exhausted> {
        (1..)
            .zip(self.0.iter().skip(1))
            .map(|(power, term)| term.times(&F::from_rational(Rational::from(power)), budget))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub fn evaluate(&self, point: &F, budget: &Budget) -> Result<F, Exhausted> {
        self.0
            .iter()
            .rev()
            .try_fold(F::zero(), |sum, term| sum.times(point, budget)?.plus(term, budget))
    }

    /// The polynomial p(x + `offset`).
    pub fn shifted(&self, offset: &F, budget: &Budget) -> Result<Self, Exhausted> {
        let mut terms = self.0.clone();
        for settled in 0..self.degree() {
            for at in (settled..self.degree()).rev() {
                terms[at] = terms[at + 1].times(offset, budget)?.plus(&terms[at], budget)?;
            }
        }
        Ok(Self(terms))
    }
}

impl Univariate<Rational> {
    /// Scaled to coprime whole coefficients, the leading one positive.
    pub fn primitive(&self, budget: &Budget) -> Result<Self, Exhausted> {
        self.scaled(&content(self.0.iter(), budget)?.reciprocal(), budget)
    }
}

/// The greatest common divisor, with the sign of the last of the `coefficients`; 1 for none.
pub(super) fn content<'a>(
    coefficients: impl Iterator<Item = &'a Rational>,
    budget: &Budget,
) -> Result<Rational, Exhausted> {
    let (mut divisor, mut negative) = (Rational::ZERO, false);
    for coefficient in coefficients {
        let words = (coefficient.bits().max(divisor.bits()) / 64) as usize;
        budget.spend(1 + 8 * words + words * words)?;
        divisor = divisor.gcd(coefficient);
        negative = coefficient.is_negative();
    }
    Ok(match (divisor.is_zero(), negative) {
        (true, _) => Rational::ONE,
        (false, true) => -divisor,
        (false, false) => divisor,
    })
}

fn add_multiple<F: Field>(
    totals: &mut [F],
    factor: &F,
    terms: &[F],
    budget: &Budget,
) -> Result<(), Exhausted> {
    budget.spend(1 + terms.len() / 16)?;
    if !factor.is_zero() {
        for (total, term) in totals.iter_mut().zip(terms).filter(|(_, term)| !term.is_zero()) {
            *total = total.plus(&factor.times(term, budget)?, budget)?;
        }
    }
    Ok(())
}
