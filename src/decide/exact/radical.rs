//! Roots and absolute values, taken factor by factor.

use super::{AtomKind, ExactContext, Obstacle, Result, Signs, Stop};
use crate::algebra::{Exponent, Fraction};
use crate::expr::Rational;

/// What an odd root does with a negative number.
#[derive(Clone, Copy, PartialEq)]
enum Negatives {
    KeepSign,
    DropSign,
}

impl ExactContext<'_> {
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
                AtomKind::Radical { base, signed: true } => {
                    self.power_by_parts(&base, &total.to_rational(), negatives)?
                }
                AtomKind::Radical { .. } | AtomKind::Exp(_) => {
                    self.ring.generator_power(generator, total)?
                }
                _ => self.power_of_part(&generator.into(), total, negatives)?,
            });
        }
        for (factor, multiplicity) in base.factors() {
            let total = Exponent::whole(*multiplicity).times(small)?;
            let takes_a_root = !total.is_whole() && negatives == Negatives::DropSign;
            factors.push(match takes_a_root.then(|| self.refined(factor)).transpose()?.flatten() {
                Some(product) => self.magnitude_power(&product, &total.to_rational())?,
                None => self.power_of_part(&factor.into(), total, negatives)?,
            });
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
        self.note_unknown_sign(part, Obstacle::Sign);
        let square = self.ring.power(part, 2)?;
        match self.ring.fraction(self.ring.numerator(&square)?)?.as_rational() {
            Some(number) if number.is_positive() => {
                self.number_power(number, &exponent.times(Exponent::HALF)?.to_rational())
            }
            _ => self.radical(square, false, exponent.times(Exponent::HALF)?),
        }
    }

    pub(super) fn number_power(
        &mut self,
        number: &Rational,
        exponent: &Rational,
    ) -> Result<Fraction> {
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
        let generator = self.generator(AtomKind::Radical { base, signed })?;
        Ok(self.ring.generator_power(generator, exponent)?)
    }
}

/// What the power makes of −1.
fn sign_of_power(exponent: Exponent, negatives: Negatives) -> Fraction {
    let stays = negatives == Negatives::KeepSign && exponent.numerator() % 2 != 0;
    Rational::from(if stays { -1 } else { 1 }).into()
}
