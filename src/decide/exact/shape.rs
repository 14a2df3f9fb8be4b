//! Ways to see a polynomial as a simple function of one of its parts.

use super::{AtomKind, ExactContext, Result};
use crate::algebra::{Exponent, Fraction, Generator, Laurent, Powers, Term};
use crate::expr::{Expr, Function, Rational};

pub enum KernelForm {
    /// A polynomial of degree 1 or 2 in the kernel, the leading coefficient last.
    Polynomial(Kernel, Vec<Fraction>),
    Wave(Box<Wave>),
}

/// `cosine·cos(angle) + sine·sin(angle) + rest`.
pub struct Wave {
    pub angle: Fraction,
    pub cosine: Fraction,
    pub sine: Fraction,
    pub rest: Fraction,
}

pub enum Kernel {
    Power(Generator, Rational),
    Call(Expr),
}

impl ExactContext<'_> {
    /// Each shape, with the generators that make up its kernel or its angle.
    pub(super) fn shapes(&self, polynomial: &Laurent) -> Result<Vec<(KernelForm, Vec<Generator>)>> {
        let mut varying = polynomial.generators();
        varying.retain(|&generator| !self.is_constant(generator));
        let phases: Vec<_> = varying.iter().copied().filter(|&it| self.ring.is_phase(it)).collect();
        let singles = varying.into_iter().rev().map(|generator| vec![generator]);
        let mut shapes = Vec::new();
        for chosen in (phases.len() > 1).then_some(phases).into_iter().chain(singles) {
            let shape = match chosen[..] {
                [generator] if !self.ring.is_phase(generator) => {
                    self.in_generator(polynomial, generator)?
                }
                _ => self.in_phases(polynomial, &chosen)?,
            };
            shapes.extend(shape.map(|shape| (shape, chosen)));
        }
        Ok(shapes)
    }

    fn in_generator(
        &self,
        polynomial: &Laurent,
        generator: Generator,
    ) -> Result<Option<KernelForm>> {
        let groups = polynomial.collected(|other| other == generator);
        let exponent = |powers: &Powers| powers.exponent(generator).to_rational();
        let step = groups.iter().fold(Rational::ZERO, |step, (it, _)| step.gcd(&exponent(it)));
        let mut coefficients = Vec::new();
        for (powers, coefficient) in groups {
            let Some(degree @ 0..=2) = (exponent(&powers) / &step).to_i64() else {
                return Ok(None);
            };
            coefficients.resize(coefficients.len().max(degree as usize + 1), Rational::ZERO.into());
            coefficients[degree as usize] = self.ring.fraction(coefficient)?;
        }
        let has_leading = coefficients.last().is_some_and(|it| !it.is_plainly_zero());
        Ok(has_leading
            .then_some(KernelForm::Polynomial(Kernel::Power(generator, step), coefficients)))
    }

    /// A wave in one angle, or a quadratic in its sine or its cosine.
    fn in_phases(&self, polynomial: &Laurent, phases: &[Generator]) -> Result<Option<KernelForm>> {
        let groups = polynomial.collected(|generator| phases.contains(&generator));
        let Some((top, _)) = groups.last().filter(|(top, _)| !top.is_one()) else {
            return Ok(None);
        };
        let half = top.pow(Exponent::HALF)?;
        let allowed = [Powers::default(), top.clone(), top.inverse(), half.clone(), half.inverse()];
        // The conjugate of such a phase is written as another power of it.
        let is_parity = |&phase| matches!(self.meaning(phase), AtomKind::Phase(angle) if self.is_half_turns(angle));
        if groups.iter().any(|(powers, _)| !allowed.contains(powers))
            || phases.iter().any(is_parity)
        {
            return Ok(None);
        }
        let coefficient = |wanted: &Powers| {
            let group = groups.iter().find(|(powers, _)| powers == wanted);
            group.map(|(_, coefficient)| coefficient.clone()).unwrap_or_default()
        };
        let rest = self.ring.fraction(coefficient(&Powers::default()))?;
        let [cosine, sine] = self.amplitudes(&coefficient(top))?;
        if cosine.is_plainly_zero() && sine.is_plainly_zero() {
            return Ok(None);
        }
        if coefficient(&half).is_empty() {
            let wave = Wave { angle: self.exponent_of(top)?, cosine, sine, rest };
            return Ok(Some(KernelForm::Wave(Box::new(wave))));
        }
        // cos 2t is 2cos²t − 1, and 1 − 2sin²t.
        let (function, linear, double) = match self.amplitudes(&coefficient(&half))? {
            _ if !sine.is_plainly_zero() => return Ok(None),
            [linear, other] if other.is_plainly_zero() => (Function::COS, linear, cosine),
            [other, linear] if other.is_plainly_zero() => (Function::SIN, linear, cosine.negated()),
            _ => return Ok(None),
        };
        let kernel =
            Kernel::Call(Expr::call(function, self.express_value(&self.exponent_of(&half)?)));
        let coefficients =
            vec![self.ring.difference(&rest, &double)?, linear, double.scaled(&2.into())];
        Ok(Some(KernelForm::Polynomial(kernel, coefficients)))
    }

    /// The a and b for which c·e^(it) and its conjugate add up to a cos t + b sin t.
    fn amplitudes(&self, coefficient: &Laurent) -> Result<[Fraction; 2]> {
        let unit = Term::new(Rational::ONE, Exponent::HALF, Powers::default());
        let turned = coefficient.times(&unit.into(), self.budget)?;
        let [cosine, sine] =
            [coefficient, &turned].map(|it| self.ring.fraction(self.ring.plus_conjugate(it)));
        Ok([cosine?, sine?])
    }
}
