//! Greatest common divisors. Each is monic, and that of two zeros is zero.

use std::cmp::Ordering;

use super::{Field, Monomial, Multivariate, Univariate, univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

impl<F: Field> Univariate<F> {
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.degree().min(other.degree()) > 2
            && let (Some(left), Some(right)) = (self.to_rational(), other.to_rational())
        {
            return Self::from_rational(&gcd_by_evaluation(&left, &right, budget)?).monic(budget);
        }
        let (mut previous, mut current) = (self.clone(), other.clone());
        while !current.is_zero() {
            let divisor = current.monic(budget)?;
            current = previous.div_rem(&divisor, budget)?.1;
            previous = divisor;
        }
        previous.monic(budget)
    }

    /// The polynomial whose product with this leaves remainder 1, if the two are coprime.
    pub fn inverse_modulo(
        &self,
        modulus: &Self,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        // Each remainder is its multiplier times `self`, up to a multiple of the modulus.
        let mut previous = (modulus.clone(), Self::zero());
        let mut current = (self.div_rem(modulus, budget)?.1, Self::one());
        while !current.0.is_zero() {
            let scale = current.0.leading_coefficient().inverse(budget)?;
            let (divisor, multiplier) =
                (current.0.scaled(&scale, budget)?, current.1.scaled(&scale, budget)?);
            let (quotient, remainder) = previous.0.div_rem(&divisor, budget)?;
            current = (remainder, previous.1.minus(&quotient.times(&multiplier, budget)?, budget)?);
            previous = (divisor, multiplier);
        }
        Ok((previous.0.degree() == 0).then_some(previous.1))
    }
}

/// Reads the divisor off the digits of the gcd of two values, which spares Euclid's long fractions
/// (Char, Geddes and Gonnet, "GCDHEU"). In a base this large, a candidate that divides both
/// polynomials is their gcd, and a large enough base always yields one.
fn gcd_by_evaluation(
    left: &Univariate<Rational>,
    right: &Univariate<Rational>,
    budget: &Budget,
) -> Result<Univariate<Rational>, Exhausted> {
    let (left, right) = (left.primitive(budget)?, right.primitive(budget)?);
    let height = |of: &Univariate<Rational>| of.coefficients().iter().map(Rational::abs).max();
    let smaller = height(&left).min(height(&right)).unwrap_or(Rational::ONE);
    let mut base = smaller * Rational::from(2) + Rational::from(29);
    loop {
        let values = [left.evaluate(&base, budget)?, right.evaluate(&base, budget)?];
        let common = univariate::content(values.iter(), budget)?;
        let candidate = balanced_digits(common, &base, budget)?.primitive(budget)?;
        if left.divided_exactly(&candidate, budget)?.is_some()
            && right.divided_exactly(&candidate, budget)?.is_some()
        {
            return Ok(candidate);
        }
        base = base.times(&base, budget)? + Rational::from(2);
    }
}

fn balanced_digits(
    number: Rational,
    base: &Rational,
    budget: &Budget,
) -> Result<Univariate<Rational>, Exhausted> {
    let (mut rest, base) = (number.to_big().to_integer(), base.to_big().to_integer());
    let mut digits = Vec::new();
    while rest.bits() > 0 {
        budget.spend(2 + (rest.bits() / 64) as usize)?;
        let digit = super::zassenhaus::balanced_remainder(&rest, &base);
        rest = (rest - &digit) / &base;
        digits.push(digit.into());
    }
    Ok(Univariate::new(digits))
}

impl<F: Field> Multivariate<F> {
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.is_zero() || other.is_zero() {
            return self.plus(other, budget)?.monic(budget);
        }
        let monomial = |powers: Monomial| Self::term(powers, F::one());
        let (own, others) = (self.common_monomial(), other.common_monomial());
        let common = monomial(own.gcd(&others));
        let left = self.cofactor(&monomial(own), budget)?;
        let right = other.cofactor(&monomial(others), budget)?;
        let (left_variables, right_variables) = (left.variables(), right.variables());
        match left_variables.union(&right_variables).max() {
            Some(&last) if !left_variables.is_disjoint(&right_variables) => {
                gcd_by_interpolation(&left, &right, last, budget)?.times(&common, budget)
            }
            _ => Ok(common),
        }
    }

    /// The gcd of the coefficients of the powers of `variable`.
    pub fn content_in(&self, variable: usize, budget: &Budget) -> Result<Self, Exhausted> {
        let coefficients = self.coefficients_in(variable);
        coefficients.values().try_fold(Self::zero(), |common, term| common.gcd(term, budget))
    }

    /// Splits off the factor that depends on `variable` alone.
    fn split_univariate(
        &self,
        variable: usize,
        budget: &Budget,
    ) -> Result<(Univariate<F>, Self), Exhausted> {
        let columns = self.columns(variable, budget)?;
        let mut factor = Univariate::zero();
        for column in columns.values() {
            factor = column.gcd(&factor, budget)?;
            if factor.degree() == 0 {
                return Ok((factor, self.clone()));
            }
        }
        let rest = self.cofactor(&Self::from_univariate(&factor, variable), budget)?;
        Ok((factor, rest))
    }

    /// The coefficient, a polynomial in `variable`, of the leading monomial in the others.
    fn leading_column(&self, variable: usize, budget: &Budget) -> Result<Univariate<F>, Exhausted> {
        Ok(self
            .columns(variable, budget)?
            .pop_last()
            .map_or_else(Univariate::zero, |(_, column)| column))
    }
}

/// Brown's algorithm: gcds at several values of the `last` variable, joined by Newton's formula.
/// One value settles the usual case, in which there is no common factor.
fn gcd_by_interpolation<F: Field>(
    left: &Multivariate<F>,
    right: &Multivariate<F>,
    last: usize,
    budget: &Budget,
) -> Result<Multivariate<F>, Exhausted> {
    let (left_factor, left) = left.split_univariate(last, budget)?;
    let (right_factor, right) = right.split_univariate(last, budget)?;
    let common = Multivariate::from_univariate(&left_factor.gcd(&right_factor, budget)?, last);
    let scale =
        left.leading_column(last, budget)?.gcd(&right.leading_column(last, budget)?, budget)?;
    let mut interpolant = Interpolant::new(last);
    let mut lowest: Option<Monomial> = None;
    for point in small_integers().map(F::from_rational) {
        let scale = scale.evaluate(&point, budget)?;
        if scale.is_zero() {
            continue;
        }
        let value = Multivariate::constant(point.clone());
        let image = left
            .substitute(last, &value, budget)?
            .gcd(&right.substitute(last, &value, budget)?, budget)?;
        let Some((leading, _)) = image.terms().next().filter(|_| !image.is_constant()) else {
            break;
        };
        // At an unlucky point the images have more in common than the polynomials do.
        match lowest.as_ref().map(|lowest| leading.cmp(lowest)) {
            Some(Ordering::Greater) => continue,
            Some(Ordering::Equal) => {}
            Some(Ordering::Less) | None => {
                lowest = Some(leading.clone());
                interpolant = Interpolant::new(last);
            }
        }
        interpolant.pass_through(&point, &image.scaled(&scale, budget)?, budget)?;
        let candidate = interpolant.polynomial.split_univariate(last, budget)?.1;
        if left.divided_exactly(&candidate, budget)?.is_some()
            && right.divided_exactly(&candidate, budget)?.is_some()
        {
            return candidate.times(&common, budget)?.monic(budget);
        }
    }
    Ok(common)
}

/// 2, −2, 3, −3, and so on. Polynomials that people write are often special at 0 and ±1.
fn small_integers() -> impl Iterator<Item = Rational> {
    (2..).flat_map(|whole: i64| [whole.into(), (-whole).into()])
}

struct Interpolant<F> {
    variable: usize,
    polynomial: Multivariate<F>,
    /// Vanishes at the points so far.
    nodes: Univariate<F>,
}

impl<F: Field> Interpolant<F> {
    fn new(variable: usize) -> Self {
        Self { variable, polynomial: Multivariate::zero(), nodes: Univariate::one() }
    }

    fn pass_through(
        &mut self,
        point: &F,
        value: &Multivariate<F>,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        let present = self.polynomial.substitute(
            self.variable,
            &Multivariate::constant(point.clone()),
            budget,
        )?;
        let basis =
            self.nodes.scaled(&self.nodes.evaluate(point, budget)?.inverse(budget)?, budget)?;
        let basis = Multivariate::from_univariate(&basis, self.variable);
        let correction = value.minus(&present, budget)?.times(&basis, budget)?;
        self.polynomial = self.polynomial.plus(&correction, budget)?;
        self.nodes = self.nodes.times(&Univariate::vanishing_at(point), budget)?;
        Ok(())
    }
}
