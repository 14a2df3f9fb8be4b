//! Terms over one denominator: cancelling, factors and square roots.

use std::collections::BTreeMap;

use super::{Atom, Terms};
use crate::algebra::polynomial::{Field, Monomial, Multivariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

pub type Polynomial = Multivariate<Rational>;

const MAX_DEGREE: u32 = 64;

/// A quotient of polynomials in lowest terms, with a monic denominator.
#[derive(Debug, Clone, PartialEq)]
pub struct RationalFunction {
    pub above: Polynomial,
    pub below: Polynomial,
}

impl RationalFunction {
    fn new(above: Polynomial, below: Polynomial, budget: &Budget) -> Result<Self, Exhausted> {
        if above.is_zero() {
            return Ok(above.into());
        }
        let (above, below) = match below.is_constant() || above.is_constant() {
            true => (above, below),
            false => {
                let common = above.gcd(&below, budget)?;
                (above.cofactor(&common, budget)?, below.cofactor(&common, budget)?)
            }
        };
        let scale = below.leading_coefficient().reciprocal();
        Ok(Self { above: above.scaled(&scale, budget)?, below: below.scaled(&scale, budget)? })
    }

    fn pow(&self, exponent: i64, budget: &Budget) -> Option<Self> {
        let size = u32::try_from(exponent.unsigned_abs()).ok().filter(|it| *it <= MAX_DEGREE)?;
        let base = if exponent < 0 { self.inverse(budget).ok()? } else { self.clone() };
        let [above, below] = [base.above, base.below].map(|part| part.pow(size, budget).ok());
        Some(Self { above: above?, below: below? })
    }
}

impl From<Polynomial> for RationalFunction {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Polynomial::one() }
    }
}

impl Field for RationalFunction {
    fn from_rational(value: Rational) -> Self {
        Polynomial::constant(value).into()
    }

    fn to_rational(&self) -> Option<Rational> {
        let is_number = self.above.is_constant() && self.below.is_constant();
        is_number.then(|| self.above.leading_coefficient())
    }

    fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    fn negated(&self) -> Self {
        Self { above: self.above.negated(), below: self.below.clone() }
    }

    fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.below == other.below {
            return Self::new(self.above.plus(&other.above, budget)?, self.below.clone(), budget);
        }
        let crossed = other.above.times(&self.below, budget)?;
        let above = self.above.times(&other.below, budget)?.plus(&crossed, budget)?;
        Self::new(above, self.below.times(&other.below, budget)?, budget)
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let above = self.above.times(&other.above, budget)?;
        Self::new(above, self.below.times(&other.below, budget)?, budget)
    }

    fn inverse(&self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.is_zero() {
            return Err(Exhausted);
        }
        let scale = self.above.leading_coefficient().reciprocal();
        let [above, below] = [&self.below, &self.above].map(|part| part.scaled(&scale, budget));
        Ok(Self { above: above?, below: below? })
    }
}

/// The variables of the polynomials: each is a power of an atom.
pub struct Letters<'a> {
    pub letters: Vec<(Atom, Rational)>,
    pub budget: &'a Budget,
}

impl<'a> Letters<'a> {
    fn of(terms: &Terms, budget: &'a Budget) -> Option<(Self, RationalFunction)> {
        let mut letters = Self { letters: Vec::new(), budget };
        let quotient = letters.read(terms)?;
        Some((letters, quotient))
    }

    pub fn read(&mut self, terms: &Terms) -> Option<RationalFunction> {
        let mut units = BTreeMap::new();
        gather_units(terms, &mut units);
        units.retain(|atom, _| self.letters.iter().all(|(known, _)| known != atom));
        self.letters.extend(units);
        self.quotient(terms)
    }

    pub fn quotient(&self, terms: &Terms) -> Option<RationalFunction> {
        let budget = self.budget;
        // Terms over the same denominator are added before anything is cancelled.
        let mut sums = Vec::<RationalFunction>::new();
        for (monomial, number) in terms.iter() {
            let mut term = RationalFunction::from_rational(number.clone());
            for (atom, exponent) in monomial {
                let factor = self.power(atom, exponent)?;
                term.above = term.above.times(&factor.above, budget).ok()?;
                term.below = term.below.times(&factor.below, budget).ok()?;
            }
            match sums.iter_mut().find(|sum| sum.below == term.below) {
                Some(sum) => sum.above = sum.above.plus(&term.above, budget).ok()?,
                None => sums.push(term),
            }
        }
        let add = |total: RationalFunction, RationalFunction { above, below }| {
            total.plus(&RationalFunction::new(above, below, budget)?, budget)
        };
        sums.into_iter().try_fold(RationalFunction::zero(), add).ok()
    }

    fn power(&self, atom: &Atom, exponent: &Rational) -> Option<RationalFunction> {
        if let (Atom::Group(terms), true) = (atom, exponent.is_integer()) {
            return self.quotient(terms)?.pow(exponent.to_i64()?, self.budget);
        }
        let index = self.letters.iter().position(|(known, _)| known == atom)?;
        let count = (exponent / &self.letters[index].1).to_i64()?;
        RationalFunction::from(Polynomial::variable(index)).pow(count, self.budget)
    }

    fn polynomial_terms(&self, polynomial: &Polynomial) -> Option<Terms> {
        polynomial.terms().try_fold(Terms::default(), |sum, (monomial, number)| {
            let powers = Monomial::powers(monomial).map(|(index, count)| {
                let (atom, unit) = &self.letters[index];
                (atom.clone(), unit * Rational::from(i64::from(count)))
            });
            Some(&sum + &Terms::reduced(powers.collect(), number.clone(), self.budget)?)
        })
    }

    /// The irreducible factors with their exponents. The first is a number.
    fn factors(
        &self,
        RationalFunction { above, below }: &RationalFunction,
    ) -> Option<Vec<(Terms, i64)>> {
        let (above, below) = (above.factor(self.budget).ok()?, below.factor(self.budget).ok()?);
        let mut factors = vec![((above.constant / below.constant).into(), 1)];
        for (list, sign) in [(above.factors, 1), (below.factors, -1)] {
            for (factor, count) in list {
                factors.push((self.polynomial_terms(&factor)?, sign * i64::from(count)));
            }
        }
        Some(factors)
    }

    pub fn terms(&self, quotient: &RationalFunction) -> Option<Terms> {
        let above = self.polynomial_terms(&quotient.above)?;
        if quotient.below.is_constant() {
            return Some(above);
        }
        let below = RationalFunction { above: Polynomial::one(), below: quotient.below.clone() };
        Terms::product(&self.factors(&below)?, self.budget)?.times(&above, self.budget)
    }
}

/// For each atom, the power of which all its powers are whole powers.
pub fn gather_units(terms: &Terms, units: &mut BTreeMap<Atom, Rational>) {
    for (atom, exponent) in terms.atoms() {
        if let (Atom::Group(inner), true) = (atom, exponent.is_integer()) {
            gather_units(inner, units);
            continue;
        }
        let unit = units.entry(atom.clone()).or_insert(Rational::ONE);
        *unit = unit.gcd(exponent);
    }
}

impl Terms {
    pub fn product(factors: &[(Self, i64)], budget: &Budget) -> Option<Self> {
        factors.iter().try_fold(Self::from(1), |product, (factor, count)| {
            product.times(&factor.pow(&(*count).into(), budget)?, budget)
        })
    }

    /// The same value in lowest terms.
    pub fn cancelled(&self, budget: &Budget) -> Option<Self> {
        let is_below = |(atom, power): (&Atom, &Rational)| {
            matches!(atom, Atom::Group(_)) && power.is_integer()
        };
        if !self.atoms().any(is_below) {
            return Some(self.clone());
        }
        let (letters, quotient) = Letters::of(self, budget)?;
        letters.terms(&quotient)
    }

    /// The irreducible factors, with their exponents, of terms that are not zero.
    pub fn factors(&self, budget: &Budget) -> Option<Vec<(Self, i64)>> {
        let (letters, quotient) = Letters::of(self, budget)?;
        (!quotient.is_zero()).then(|| letters.factors(&quotient))?
    }

    /// Some w and r, with no square in r, such that this is w²·r.
    pub fn square_part(&self, budget: &Budget) -> Option<(Self, Self)> {
        let factors = self.factors(budget)?;
        let part = |count: fn(i64) -> i64| {
            let powers: Vec<_> = factors.iter().map(|(it, n)| (it.clone(), count(*n))).collect();
            Self::product(&powers, budget)
        };
        Some((part(|n| n.div_euclid(2))?, part(|n| n.rem_euclid(2))?))
    }
}
