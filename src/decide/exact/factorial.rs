//! Factorials. Those whose arguments differ by a whole number share one generator.

use super::{AtomKind, ExactContext, Result, Stop};
use crate::algebra::Fraction;
use crate::expr::{Function, Rational};

/// A factorial further than this from every other stays a generator of its own.
const MAX_GAP: i64 = 1000;

impl ExactContext<'_> {
    pub(super) fn factorial(&mut self, count: &Fraction) -> Result<Fraction> {
        self.learn_domain(Function::Factorial, count)?;
        self.learn_whole(count)?;
        // Only a factorial that occurs is known to have a value: (n + 1)! is not (n + 1) n! at −1.
        let others = self.atoms.iter().filter_map(|atom| match &atom.meaning {
            AtomKind::Factorial(other) => Some((other.clone(), atom.generator.into())),
            _ => None,
        });
        let of_zero: (Fraction, Fraction) = (Rational::ZERO.into(), Rational::ONE.into());
        for (other, value) in [of_zero].into_iter().chain(others).collect::<Vec<_>>() {
            let gap = self.ring.difference(count, &other)?;
            match gap.as_rational().map(Rational::to_i64) {
                Some(Some(gap @ 0..=MAX_GAP)) => {
                    return self.product(&[value, self.rising(&other, gap)?]);
                }
                Some(Some(gap)) if (-MAX_GAP..0).contains(&gap) => {
                    return self.quotient(&value, &self.rising(count, -gap)?);
                }
                _ => {}
            }
        }
        self.atom(AtomKind::Factorial(count.clone()))
    }

    /// (u + 1)(u + 2)…(u + length).
    fn rising(&self, start: &Fraction, length: i64) -> Result<Fraction> {
        let factors = (1..=length).map(|step| self.shifted(start, step));
        self.product(&factors.collect::<Result<Vec<_>>>()?)
    }

    /// From a whole n + 2 follows a whole n.
    fn learn_whole(&mut self, count: &Fraction) -> Result<()> {
        if count.as_rational().is_some_and(|number| !number.is_integer()) {
            return Err(Stop::Undefined);
        }
        let (_, rest) = self.split_off_whole_number(count)?;
        if let Some(AtomKind::Variable(symbol)) = rest.as_generator().map(|it| self.meaning(it)) {
            self.integers.push(symbol.clone());
        }
        Ok(())
    }
}
