//! Finds the factors that roots and logarithms split over, without factoring in earnest.

use super::{AtomKind, ExactContext, Result, Signs};
use crate::algebra::{Exponent, Factor, Fraction, Laurent, prime_factors};
use crate::expr::Rational;

/// Larger primes stay together in one factor.
const LARGEST_PRIME: u64 = 2000;

impl ExactContext<'_> {
    /// A positive rational as a product of powers of primes, and of what could not be factored.
    pub(super) fn factored(&self, number: &Rational) -> Result<Vec<(Rational, Rational)>> {
        let mut powers = Vec::new();
        for (whole, direction) in [(number.numerator(), 1), (number.denominator(), -1)] {
            let (primes, rest) = prime_factors(&whole, LARGEST_PRIME, self.budget)?;
            powers.extend(
                primes.into_iter().map(|(prime, count)| (prime.into(), (direction * count).into())),
            );
            if !rest.is_one() {
                let perfect = [6, 3, 2]
                    .into_iter()
                    .find_map(|degree| Some((rest.root(degree)?, i64::from(degree))));
                let (base, count) = perfect.unwrap_or((rest, 1));
                powers.push((base, (direction * count).into()));
            }
        }
        Ok(powers)
    }

    /// `(c, r)` with `polynomial = ±c·r²`, c > 0 and r real, and the sign in front.
    pub(super) fn as_square(
        &self,
        polynomial: &Laurent,
    ) -> Result<Option<(Signs, Rational, Fraction)>> {
        if polynomial.terms().len() < 3 || self.is_constant_polynomial(polynomial) {
            return Ok(None);
        }
        for direction in [Rational::ONE, -Rational::ONE] {
            let Some((scale, root)) = polynomial.scaled(&direction).square_root(self.budget)?
            else {
                return Ok(None);
            };
            let halves_allowed = |generator| {
                matches!(self.meaning(generator), AtomKind::Phase(_) | AtomKind::Exp(_))
            };
            let is_well_formed = root.terms().iter().flat_map(|term| term.powers.iter()).all(
                |(generator, exponent)| match self.meaning(generator) {
                    AtomKind::Radical { signed, .. } => !signed,
                    _ => exponent.is_whole() || halves_allowed(generator),
                },
            );
            let conjugate = self.ring.conjugated(&root);
            if is_well_formed && conjugate.minus(&root).shortened(self.budget)?.is_empty() {
                return Ok(Some(((&direction).into(), scale, self.ring.fraction(root)?)));
            }
        }
        Ok(None)
    }

    /// The factor as a square, or as a product with something whose root or logarithm was taken.
    pub(super) fn refined(&mut self, factor: &Factor) -> Result<Option<Fraction>> {
        if self.is_constant_polynomial(factor) {
            return Ok(None);
        }
        self.divided_up(factor)?.map_or_else(|| self.denested(factor), |product| Ok(Some(product)))
    }

    fn divided_up(&self, factor: &Factor) -> Result<Option<Fraction>> {
        if let Some((sign, scale, root)) = self.as_square(factor)? {
            let scale = if sign.may_be_negative() { -scale } else { scale };
            return Ok(Some(self.ring.power(&root, 2)?.scaled(&scale)));
        }
        for divisor in self.operand_factors() {
            let Some(cofactor) = self.cofactor(factor, &divisor)? else { continue };
            if !self.is_constant_polynomial(&cofactor) {
                return Ok(Some(
                    self.ring.product(&(&divisor).into(), &self.ring.fraction(cofactor)?)?,
                ));
            }
        }
        Ok(None)
    }

    fn operand_factors(&self) -> Vec<Factor> {
        let operands = self.atoms.iter().filter(|atom| !atom.is_constant).filter_map(|atom| {
            match &atom.meaning {
                AtomKind::Radical { base: operand, .. } | AtomKind::Log(operand) => {
                    Some(operand.factors())
                }
                _ => None,
            }
        });
        operands
            .flatten()
            .map(|(factor, _)| factor.clone())
            .filter(|factor| factor.terms().len() > 1)
            .collect()
    }

    /// a + b√r is (s ± t)², where s² and t² are (a ± d)/2 and d² = a² − b²r.
    fn denested(&mut self, factor: &Factor) -> Result<Option<Fraction>> {
        let Some(Ok([plain, with_root])) =
            self.split_at_radical(factor).map(<[Laurent; 2]>::try_from)
        else {
            return Ok(None);
        };
        let norm =
            self.ring.multiply(&plain, &plain)?.minus(&self.ring.multiply(&with_root, &with_root)?);
        let Some(gap) = self.root_in_ring(&self.ring.fraction(norm)?)? else { return Ok(None) };
        let plain = self.ring.fraction(plain)?;
        for direction in [Rational::ONE, -Rational::ONE] {
            let mut roots = Vec::new();
            for gap in [gap.clone(), gap.negated()] {
                let square =
                    self.ring.sum(&[plain.clone(), gap])?.scaled(&(&direction * Rational::HALF));
                roots.extend(self.root_in_ring(&square)?);
            }
            let [first, second] = &roots[..] else { continue };
            for second in [second.clone(), second.negated()] {
                let square = self
                    .ring
                    .power(&self.ring.sum(&[first.clone(), second])?, 2)?
                    .scaled(&direction);
                if self.ring.difference(&square, &factor.into())?.is_plainly_zero()
                    && square.factors().iter().all(|(root, _)| root != factor)
                {
                    return Ok(Some(square));
                }
            }
        }
        Ok(None)
    }

    /// A candidate for a square root, of either sign, that needs no new radical but of a number.
    fn root_in_ring(&mut self, square: &Fraction) -> Result<Option<Fraction>> {
        if square.is_plainly_zero() {
            return Ok(None);
        }
        let mut roots = vec![self.number_power(&square.scalar().abs(), &Rational::HALF)?];
        for (generator, exponent) in square.powers().iter() {
            let half = exponent.times(Exponent::HALF)?;
            roots.push(match self.meaning(generator) {
                AtomKind::Exp(_) => self.ring.generator_power(generator, half)?,
                _ if half.is_whole() => self.ring.power(&generator.into(), half.split().0)?,
                _ => return Ok(None),
            });
        }
        for (factor, multiplicity) in square.factors() {
            roots.push(self.ring.power(&factor.into(), multiplicity.div_euclid(2))?);
            if multiplicity % 2 == 0 {
                continue;
            }
            let root = match self.radical_of(factor)? {
                Some(radical) => Some(radical),
                None => self
                    .divided_up(factor)?
                    .map(|product| self.root_in_ring(&product))
                    .transpose()?
                    .flatten(),
            };
            let Some(root) = root else { return Ok(None) };
            roots.push(root);
        }
        self.product(&roots).map(Some)
    }

    /// The square root of ±`factor`, if it has been taken.
    fn radical_of(&self, factor: &Factor) -> Result<Option<Fraction>> {
        let bases = [Fraction::from(factor), Fraction::from(factor).negated()];
        let is_its_root = |meaning: &AtomKind| matches!(meaning, AtomKind::Radical { base, signed: false } if bases.contains(base));
        let atom = self.atoms.iter().find(|atom| is_its_root(&atom.meaning));
        Ok(atom
            .map(|atom| self.ring.generator_power(atom.generator, Exponent::HALF))
            .transpose()?)
    }
}
