//! Logarithms, taken factor by factor, and powers whose exponent is not a rational number.

use super::{AtomKind, ExactContext, Obstacle, Result, Signs, Stop};
use crate::algebra::{Exponent, Fraction};
use crate::expr::{Function, Rational};
use crate::numeric;

impl ExactContext<'_> {
    pub(super) fn logarithm(&mut self, value: &Fraction) -> Result<Fraction> {
        self.learn_domain(Function::Ln, value)?;
        self.log_magnitude(value)
    }

    /// ln |value|.
    pub(super) fn log_magnitude(&mut self, value: &Fraction) -> Result<Fraction> {
        if value.is_plainly_zero() {
            return Err(Stop::Undefined);
        }
        let mut terms = Vec::new();
        for (prime, count) in self.factored(&value.scalar().abs())? {
            terms.push(self.atom(AtomKind::Log(prime.into()))?.scaled(&count));
        }
        for (generator, exponent) in value.powers().iter() {
            let logarithm = match self.meaning(generator).clone() {
                AtomKind::Exp(exponent) => exponent,
                AtomKind::Radical { base, .. } => self.log_magnitude(&base)?,
                _ => self.atom(AtomKind::Log(generator.into()))?,
            };
            terms.push(logarithm.scaled(&exponent.to_rational()));
        }
        for (factor, multiplicity) in value.factors() {
            let logarithm = match self.refined(factor)? {
                Some(product) => self.log_magnitude(&product)?,
                None => self.atom(AtomKind::Log(factor.into()))?,
            };
            terms.push(logarithm.scaled(&i64::from(*multiplicity).into()));
        }
        Ok(self.ring.sum(&terms)?)
    }

    /// |b|^u = e^(u ln |b|). A negative base needs a whole exponent, and then adds the factor e^(iπu).
    pub(super) fn general_power(
        &mut self,
        base: &Fraction,
        exponent: &Fraction,
    ) -> Result<Fraction> {
        if base.is_plainly_zero() {
            return Err(Stop::Unsupported);
        }
        let (whole, exponent) = self.split_off_whole_number(exponent)?;
        self.learn_whole_exponent(base, &exponent)?;
        let sign = if self.is_surely_fractional(&exponent) {
            self.learn(base, Signs::NON_NEGATIVE)?;
            Rational::ONE.into()
        } else {
            let angle = [
                self.pi_times(&Rational::ONE)?,
                self.negativity(base, &exponent)?,
                exponent.clone(),
            ];
            self.real_phase(&self.product(&angle)?)?
        };
        let logarithm = self.log_magnitude(base)?;
        let magnitude = self.exponential(&self.ring.product(&exponent, &logarithm)?)?;
        self.product(&[sign, magnitude, self.ring.power(base, whole)?])
    }

    fn learn_whole_exponent(&mut self, base: &Fraction, exponent: &Fraction) -> Result<()> {
        let variable = exponent.as_generator().or_else(|| exponent.negated().as_generator());
        if let Some(AtomKind::Variable(symbol)) =
            variable.map(|generator| self.meaning(generator).clone())
            && self.sign(base)? == Signs::NEGATIVE
        {
            self.integers.push(symbol);
        }
        Ok(())
    }

    /// n + 2 as 2 and n, so that b^(n+2) is b²·bⁿ whatever the sign of b.
    pub(super) fn split_off_whole_number(&self, exponent: &Fraction) -> Result<(i32, Fraction)> {
        let number =
            self.ring.numerator(exponent)?.filter(|term| term.powers.is_one()).as_rational();
        match number.filter(|number| number.is_integer() && !exponent.has_denominator()) {
            Some(whole) => Ok((
                Exponent::from_rational(&whole)?.split().0,
                self.ring.difference(exponent, &whole.into())?,
            )),
            None => Ok((0, exponent.clone())),
        }
    }

    fn is_surely_fractional(&self, exponent: &Fraction) -> bool {
        self.is_constant_value(exponent)
            && numeric::enclose(&self.express_value(exponent), &[], self.budget)
                .is_ok_and(|range| range.low.ceil() > range.high)
    }

    /// A whole number that is odd just where `base` is negative. It counts the negative factors
    /// if `exponent` is whole, and is otherwise 0 or 1.
    fn negativity(&mut self, base: &Fraction, exponent: &Fraction) -> Result<Fraction> {
        let terms = self.ring.numerator(exponent)?;
        let is_whole = !exponent.has_denominator()
            && terms.terms().iter().all(|term| {
                term.turn.is_zero()
                    && term.coefficient.is_integer()
                    && self.is_whole_product(&term.powers)
            });
        let is_algebraic = |generator| {
            matches!(self.meaning(generator), AtomKind::Radical { .. } | AtomKind::Exp(_))
        };
        if !is_whole || base.powers().iter().any(|(generator, _)| is_algebraic(generator)) {
            return self.indicator(base);
        }
        let mut counts = vec![self.indicator(&base.scalar().clone().into())?];
        let generators = base
            .powers()
            .iter()
            .map(|(generator, exponent)| (generator.into(), exponent.numerator()));
        let factors = base
            .factors()
            .iter()
            .map(|(factor, multiplicity)| (factor.into(), i64::from(*multiplicity)));
        for (part, _) in generators.chain(factors).filter(|(_, multiplicity)| multiplicity % 2 != 0)
        {
            counts.push(self.indicator(&part)?);
        }
        Ok(self.ring.sum(&counts)?)
    }

    /// Where `value` is zero, so is its power, and either answer will do.
    fn indicator(&mut self, value: &Fraction) -> Result<Fraction> {
        let signs = self.sign(value)?;
        if signs.is_definite() {
            return Ok(Rational::from(i64::from(signs.may_be_negative())).into());
        }
        self.note_unknown_sign(value, Obstacle::Sign);
        self.atom(AtomKind::Negativity(value.clone()))
    }
}
