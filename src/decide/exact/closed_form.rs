//! Guesses a constant's form in square roots from the values of its Galois conjugates.

use num_integer::Integer;

use super::{AtomKind, ExactContext, Result};
use crate::algebra::{Exponent, Fraction, Laurent, prime_factors};
use crate::expr::{Expr, Rational};
use crate::numeric::{approximate, nearby_fraction};

const LARGEST_ORDER: i64 = 2000;

impl ExactContext<'_> {
    /// A sum of rational multiples of square roots that is probably equal to `constant`.
    ///
    /// Averaged over the conjugates σ, the quotient σ(c)/σ(√d) leaves the coefficient of √d in c.
    pub fn guess_surds(&self, constant: &Fraction) -> Result<Option<Expr>> {
        let below = self.ring.power(&constant.over_denominator(), -1)?;
        let (Some(above), Some(below)) =
            (self.as_cyclotomic(constant)?, self.as_cyclotomic(&below)?)
        else {
            return Ok(None);
        };
        let order = 2 * above.turn_denominator()?.lcm(&below.turn_denominator()?).lcm(&4);
        if order > LARGEST_ORDER {
            return Ok(None);
        }
        let primes = prime_factors(&order.into(), order as u64, self.budget)?.0;
        let mut roots = Vec::new();
        for &(prime, _) in &primes {
            roots.push(Laurent::root_of_prime(prime)?);
        }
        let powers: Vec<_> =
            (1..order as i32 / 2).filter(|power| i64::from(*power).gcd(&order) == 1).collect();
        let mut sums = vec![0.0; 1 << roots.len()];
        for &power in &powers {
            let value =
                self.conjugate_value(&above, power)? / self.conjugate_value(&below, power)?;
            let mut quotients = vec![value];
            for root in &roots {
                let root = self.conjugate_value(root, power)?;
                quotients.extend(quotients.clone().into_iter().map(|quotient| quotient / root));
            }
            sums.iter_mut().zip(quotients).for_each(|(sum, quotient)| *sum += quotient);
        }
        let surd = |(subset, sum): (usize, f64)| {
            let radicand = primes
                .iter()
                .enumerate()
                .filter(|(bit, _)| subset >> bit & 1 == 1)
                .map(|(_, (prime, _))| prime)
                .product();
            Some((nearby_fraction(sum / powers.len() as f64, 100_000, 1e-11)?, radicand))
        };
        Ok(sums.into_iter().enumerate().map(surd).collect::<Option<Vec<_>>>().map(sum_of_surds))
    }

    /// The value as it is, if it is a polynomial in π and in roots of rationals.
    pub fn as_plain_number(&self, value: &Fraction) -> Option<Expr> {
        let is_plain = |generator| match self.meaning(generator) {
            AtomKind::Radical { base, .. } => base.as_rational().is_some(),
            meaning => *meaning == AtomKind::Pi,
        };
        let has_cosine = value
            .factors()
            .iter()
            .any(|(factor, _)| factor.terms().iter().any(|term| !term.turn.is_zero()));
        let polynomial = self.ring.numerator(value).ok()?;
        (!has_cosine && !value.has_denominator() && value.generators().all(is_plain))
            .then(|| self.express(&polynomial))
    }

    fn as_cyclotomic(&self, value: &Fraction) -> Result<Option<Laurent>> {
        self.with_surds_as_roots_of_unity(self.ring.numerator(value)?)
    }

    /// `None` if the constant has any generator but square roots of small primes.
    pub(super) fn with_surds_as_roots_of_unity(
        &self,
        mut polynomial: Laurent,
    ) -> Result<Option<Laurent>> {
        for generator in polynomial.generators() {
            let is_square_root = polynomial.terms().iter().all(|term| {
                [Exponent::ZERO, Exponent::HALF].contains(&term.powers.exponent(generator))
            });
            let Some(prime) = self.prime_under(generator).filter(|_| is_square_root) else {
                return Ok(None);
            };
            polynomial = self.with_gauss_sum(&polynomial, generator, prime)?;
        }
        Ok(Some(polynomial))
    }

    fn conjugate_value(&self, number: &Laurent, power: i32) -> Result<f64> {
        self.budget.spend(4 * number.terms().len())?;
        Ok(approximate(&self.express(&number.galois_conjugate(power)?), &[]).unwrap_or(f64::NAN))
    }
}

/// Over one denominator, with the positive terms first: (√6 − √2)/4.
fn sum_of_surds(mut surds: Vec<(Rational, i64)>) -> Expr {
    surds.retain(|(coefficient, _)| !coefficient.is_zero());
    surds.sort_by_key(|(coefficient, radicand)| {
        (coefficient.is_negative(), *radicand != 1, -radicand)
    });
    let surd = |coefficient: &Rational, radicand| match radicand {
        1 => Expr::rational(coefficient),
        _ => Expr::integer(radicand).sqrt().scaled(coefficient),
    };
    if let [(coefficient, radicand)] = &surds[..] {
        return surd(coefficient, *radicand);
    }
    let mut unit = surds.iter().fold(Rational::ONE, |unit, (coefficient, _)| unit.gcd(coefficient));
    if !unit.is_one() && surds.iter().all(|(coefficient, _)| coefficient.is_negative()) {
        unit = -unit;
    }
    Expr::sum(surds.iter().map(|(coefficient, radicand)| surd(&(coefficient / &unit), *radicand)))
        .scaled(&unit)
}
