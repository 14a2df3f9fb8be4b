//! Roots and absolute values, taken factor by factor.

use super::{Context, Meaning, Result, Signs, Stop};
use crate::algebra::{Exponent, Fraction, Laurent, prime_factors};
use crate::expr::Rational;

/// Larger primes stay together in one factor.
const LARGEST_PRIME: u64 = 2000;

/// What an odd root does with a negative number.
#[derive(Clone, Copy, PartialEq)]
enum Negatives {
    KeepSign,
    DropSign,
}

impl Context<'_> {
    pub(super) fn rational_power(
        &mut self,
        base: &Fraction,
        exponent: &Rational,
    ) -> Result<Fraction> {
        if exponent.is_negative() {
            self.learn_nonzero(base)?;
        }
        if Exponent::from_rational(exponent)?.denominator() % 2 == 1 {
            return self.power_by_parts(base, exponent, Negatives::KeepSign);
        }
        self.learn(base, Signs::NON_NEGATIVE)?;
        self.magnitude_power(base, exponent)
    }

    /// |base|^exponent.
    pub(super) fn magnitude_power(
        &mut self,
        base: &Fraction,
        exponent: &Rational,
    ) -> Result<Fraction> {
        self.power_by_parts(base, exponent, Negatives::DropSign)
    }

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
            let halves_allowed =
                |generator| matches!(self.meaning(generator), Meaning::Phase(_) | Meaning::Exp(_));
            let is_well_formed = root.terms().iter().flat_map(|term| term.powers.iter()).all(
                |(generator, exponent)| match self.meaning(generator) {
                    Meaning::Radical { signed, .. } => !signed,
                    _ => exponent.is_whole() || halves_allowed(generator),
                },
            );
            let conjugate: Laurent =
                root.terms().iter().map(|term| self.ring.conjugate(term)).collect();
            if is_well_formed && conjugate.minus(&root).shortened(self.budget)?.is_empty() {
                return Ok(Some(((&direction).into(), scale, self.ring.fraction(root)?)));
            }
        }
        Ok(None)
    }

    fn power_by_parts(
        &mut self,
        base: &Fraction,
        exponent: &Rational,
        negatives: Negatives,
    ) -> Result<Fraction> {
        if base.is_plainly_zero() {
            return match Signs::from(exponent) {
                Signs::POSITIVE => Ok(base.clone()),
                Signs::NEGATIVE => Err(Stop::Undefined),
                _ => Err(Stop::Unsupported),
            };
        }
        let small = Exponent::from_rational(exponent)?;
        if small.is_whole() && (negatives == Negatives::KeepSign || small.numerator() % 2 == 0) {
            return Ok(self.ring.power(base, small.split().0)?);
        }
        let mut factors = vec![self.number_power(&base.scalar().abs(), exponent)?];
        if base.scalar().is_negative() {
            factors.push(sign_of_power(small, negatives));
        }
        for (generator, own) in base.powers().iter() {
            let total = own.times(small)?;
            factors.push(match self.meaning(generator).clone() {
                Meaning::Radical { base, signed: true } => {
                    self.power_by_parts(&base, &total.to_rational(), negatives)?
                }
                Meaning::Radical { .. } | Meaning::Exp(_) => {
                    self.ring.generator_power(generator, total)?
                }
                _ => self.power_of_part(&generator.into(), total, negatives)?,
            });
        }
        for (factor, multiplicity) in base.factors() {
            let total = Exponent::whole(*multiplicity).times(small)?;
            let square = if total.is_whole() || negatives == Negatives::KeepSign {
                None
            } else {
                self.as_square(factor)?
            };
            match square {
                Some((_, scale, root)) => {
                    factors.push(self.number_power(&scale, &total.to_rational())?);
                    factors.push(self.magnitude_power(&root, &total.plus(total)?.to_rational())?);
                }
                None => factors.push(self.power_of_part(&factor.into(), total, negatives)?),
            }
        }
        self.product(&factors)
    }

    /// The power of one generator or one factor.
    fn power_of_part(
        &mut self,
        part: &Fraction,
        exponent: Exponent,
        negatives: Negatives,
    ) -> Result<Fraction> {
        if exponent.is_whole()
            && (negatives == Negatives::KeepSign || exponent.numerator() % 2 == 0)
        {
            return Ok(self.ring.power(part, exponent.split().0)?);
        }
        let signs = self.sign(part)?;
        if !signs.may_be_negative() {
            return self.radical(part.clone(), false, exponent);
        }
        if signs.is_definite() {
            let magnitude = self.radical(part.negated(), false, exponent)?;
            return self.product(&[magnitude, sign_of_power(exponent, negatives)]);
        }
        if negatives == Negatives::KeepSign {
            return self.radical(part.clone(), true, exponent);
        }
        self.doubt(part, false);
        let square = self.ring.power(part, 2)?;
        match self.ring.fraction(self.ring.numerator(&square)?)?.as_rational() {
            Some(number) if number.is_positive() => {
                self.number_power(number, &exponent.times(Exponent::HALF)?.to_rational())
            }
            _ => self.radical(square, false, exponent.times(Exponent::HALF)?),
        }
    }

    fn number_power(&mut self, number: &Rational, exponent: &Rational) -> Result<Fraction> {
        if exponent.is_integer() {
            return self.radical(number.clone().into(), false, Exponent::from_rational(exponent)?);
        }
        let mut factors = Vec::new();
        for (prime, count) in self.factored(number)? {
            factors.push(self.radical(
                prime.into(),
                false,
                Exponent::from_rational(&(count * exponent))?,
            )?);
        }
        self.product(&factors)
    }

    fn radical(&mut self, base: Fraction, signed: bool, exponent: Exponent) -> Result<Fraction> {
        if exponent.is_whole() {
            return Ok(self.ring.power(&base, exponent.split().0)?);
        }
        let generator = self.generator(Meaning::Radical { base, signed })?;
        Ok(self.ring.generator_power(generator, exponent)?)
    }
}

/// What the power makes of −1.
fn sign_of_power(exponent: Exponent, negatives: Negatives) -> Fraction {
    let stays = negatives == Negatives::KeepSign && exponent.numerator() % 2 != 0;
    Rational::from(if stays { -1 } else { 1 }).into()
}
