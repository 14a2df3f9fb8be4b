//! Sines, cosines and exponentials, by splitting the argument into independent parts.

use std::f64::consts::PI;

use super::{AtomKind, ExactContext, Obstacle, Result, Stop};
use crate::algebra::{Exponent, Fraction, Generator, Laurent, Powers, Term};
use crate::expr::{Expr, Node, Rational};
use crate::numeric::{approximate, nearby_fraction};

/// Exponents up to this length leave room for sums and powers of them.
const EXPONENT_BITS: u64 = 24;

#[derive(Debug, Clone)]
pub struct Rotation {
    pub cosine: Fraction,
    pub sine: Fraction,
}

/// `multiple · basis`. Splitting is linear, so a sum has the parts of its terms.
struct AnglePart {
    multiple: Rational,
    basis: Fraction,
}

impl ExactContext<'_> {
    pub(super) fn rotation_by(&mut self, angle: &Expr) -> Result<Rotation> {
        if let Some(known) = self.rotations.get(angle) {
            return Ok(known.clone());
        }
        let parts = self.parts_of_expr(angle)?;
        let rotation = self.rotation_by_parts(parts)?;
        self.rotations.insert(angle.clone(), rotation.clone());
        Ok(rotation)
    }

    pub(super) fn rotation(&mut self, angle: &Fraction) -> Result<Rotation> {
        self.rotation_by_parts(self.parts(angle)?)
    }

    pub(super) fn hyperbolic_rotation_by(&mut self, argument: &Expr) -> Result<Rotation> {
        let rising = self.exponential_of(argument)?.scaled(&Rational::HALF);
        let falling = self.quotient(&Rational::new(1, 4).into(), &rising)?;
        Ok(Rotation {
            sine: self.ring.difference(&rising, &falling)?,
            cosine: self.ring.sum(&[rising, falling])?,
        })
    }

    pub(super) fn exponential_of(&mut self, exponent: &Expr) -> Result<Fraction> {
        let parts = self.parts_of_expr(exponent)?;
        self.exponential_of_parts(parts)
    }

    pub(super) fn exponential(&mut self, exponent: &Fraction) -> Result<Fraction> {
        self.exponential_of_parts(self.parts(exponent)?)
    }

    /// e^(iθ), for a θ that is a multiple of π all over the domain, so that the value is real.
    pub(super) fn real_phase(&mut self, angle: &Fraction) -> Result<Fraction> {
        let phase = self.phase(self.parts(angle)?)?;
        Ok(self.ring.fraction(phase.into())?)
    }

    /// arcsin or arctan, as a multiple of π if it is one.
    pub(super) fn arc(
        &mut self,
        value: &Fraction,
        meaning: fn(Fraction) -> AtomKind,
    ) -> Result<Fraction> {
        if value.is_plainly_zero() {
            return Ok(Rational::ZERO.into());
        }
        if value.scalar().is_negative() {
            return Ok(self.arc(&value.negated(), meaning)?.negated());
        }
        let arc = self.generator(meaning(value.clone()))?;
        let guess = self.guess_multiple_of_pi(&arc.into());
        if let Some(multiple) = guess.filter(|multiple| multiple.abs() <= Rational::HALF) {
            let angle = self.pi_times(&multiple)?;
            let Rotation { cosine, sine } = self.rotation(&angle)?;
            let is_tangent = matches!(self.meaning(arc), AtomKind::Arctangent(_));
            let expected =
                if is_tangent { self.ring.product(value, &cosine)? } else { value.clone() };
            if self.are_equal(&sine, &expected)? {
                return Ok(angle);
            }
        }
        Ok(arc.into())
    }

    /// A sum of constant arcs, such as Machin's, as the multiple of π that it may be.
    pub(super) fn with_arcs_summed(&mut self, sum: Fraction) -> Result<Fraction> {
        let has_arc = sum.generators().any(|generator| {
            matches!(self.meaning(generator), AtomKind::Arcsine(_) | AtomKind::Arctangent(_))
        });
        let Some(multiple) = has_arc.then(|| self.guess_multiple_of_pi(&sum)).flatten() else {
            return Ok(sum);
        };
        let angle = self.pi_times(&multiple)?;
        Ok(if self.are_equal(&sum, &angle)? { angle } else { sum })
    }

    fn guess_multiple_of_pi(&self, angle: &Fraction) -> Option<Rational> {
        let radians = self
            .is_constant_value(angle)
            .then(|| approximate(&self.express_value(angle), &[]))??;
        nearby_fraction(radians / PI, 360, 1e-12)
    }

    /// Whether an angle is π times a product of integers.
    pub(super) fn is_half_turns(&self, angle: &Fraction) -> bool {
        let is_pi = |generator| *self.meaning(generator) == AtomKind::Pi;
        angle.scalar().is_integer()
            && angle.factors().is_empty()
            && angle.powers().only(is_pi).as_generator().is_some()
            && self.is_whole_product(&angle.powers().only(|generator| !is_pi(generator)))
    }

    pub(super) fn is_whole_product(&self, powers: &Powers) -> bool {
        powers.iter().all(|(generator, exponent)| {
            exponent > Exponent::ZERO
                && match self.meaning(generator) {
                    AtomKind::Variable(symbol) => self.integers.contains(symbol),
                    meaning => matches!(meaning, AtomKind::Negativity(_) | AtomKind::Signum(_)),
                }
        })
    }

    /// Over a common denominator, the terms of a sum would lose their own parts.
    fn parts_of_expr(&mut self, expr: &Expr) -> Result<Vec<AnglePart>> {
        let value = self.value(expr)?;
        match expr.node() {
            Node::Sum(terms) if value.has_denominator() => {
                let mut parts = Vec::new();
                for term in terms {
                    parts.extend(self.parts_of_expr(term)?);
                }
                Ok(parts)
            }
            _ => self.parts(&value),
        }
    }

    fn parts(&self, value: &Fraction) -> Result<Vec<AnglePart>> {
        let numerator = self.ring.numerator(value)?.reduced(self.budget)?;
        let over_denominator = value.over_denominator();
        if !value.has_denominator() {
            return self.parts_times(&numerator, &over_denominator);
        }
        // One step of long division, so that tan² x and sec² x share a part.
        let denominator =
            self.ring.numerator(&self.ring.power(&over_denominator, -1)?)?.reduced(self.budget)?;
        let unit =
            denominator.terms().last().map(Term::inverse).map(Laurent::from).unwrap_or_default();
        let is_plain = |(generator, exponent)| {
            exponent > Exponent::ZERO
                && matches!(self.meaning(generator), AtomKind::Pi | AtomKind::Variable(_))
        };
        let quotient = numerator
            .times(&unit, self.budget)?
            .filter(|term| term.turn.is_zero() && term.powers.iter().all(is_plain));
        let remainder = numerator.minus(&quotient.times(&denominator, self.budget)?);
        let mut parts = self.parts_times(&quotient, &Rational::ONE.into())?;
        parts.extend(self.parts_times(&remainder, &over_denominator)?);
        Ok(parts)
    }

    fn parts_times(&self, polynomial: &Laurent, cofactor: &Fraction) -> Result<Vec<AnglePart>> {
        let part = |term: &Term| {
            let unit = self.ring.real_part(&Term { coefficient: Rational::ONE, ..term.clone() })?;
            Ok(AnglePart {
                multiple: term.coefficient.clone(),
                basis: self.ring.product(&unit, cofactor)?,
            })
        };
        self.ring.cosine_terms(polynomial).terms().iter().map(part).collect()
    }

    /// The part as a power of a generator. An awkward multiple goes into the generator itself.
    fn generator_for(
        &mut self,
        part: AnglePart,
        meaning: fn(Fraction) -> AtomKind,
    ) -> Result<(Generator, Exponent)> {
        if part.multiple.bits() <= EXPONENT_BITS {
            return Ok((
                self.generator(meaning(part.basis))?,
                Exponent::from_rational(&part.multiple)?,
            ));
        }
        let direction = if part.multiple.is_negative() { -Exponent::ONE } else { Exponent::ONE };
        Ok((self.generator(meaning(part.basis.scaled(&part.multiple.abs())))?, direction))
    }

    fn exponential_of_parts(&mut self, parts: Vec<AnglePart>) -> Result<Fraction> {
        let mut factors = Vec::new();
        for part in parts {
            factors.push(
                match part.basis.as_generator().map(|generator| self.meaning(generator)) {
                    Some(AtomKind::Log(operand)) => {
                        self.magnitude_power(&operand.clone(), &part.multiple)?
                    }
                    _ => {
                        let (generator, exponent) = self.generator_for(part, AtomKind::Exp)?;
                        self.ring.generator_power(generator, exponent)?
                    }
                },
            );
        }
        self.product(&factors)
    }

    fn phase(&mut self, parts: Vec<AnglePart>) -> Result<Term> {
        let (mut turn, mut powers) = (Exponent::ZERO, Powers::default());
        for mut part in parts {
            if self.is_half_turns(&part.basis) {
                part.multiple = part.multiple.modulo(&Rational::from(2));
                if part.basis.as_generator().is_some() && part.multiple.bits() <= EXPONENT_BITS {
                    turn = turn.plus(Exponent::from_rational(&part.multiple)?)?;
                    continue;
                }
                for generator in part.basis.generators() {
                    if let AtomKind::Variable(integer) = self.meaning(generator) {
                        self.note(Obstacle::Parity(integer.clone()));
                    }
                }
                if part.multiple.is_integer() {
                    // A power of an integer has the parity of the integer.
                    let first_powers: Vec<_> =
                        part.basis.generators().map(Fraction::from).collect();
                    part.basis = self.product(&first_powers)?;
                }
            }
            let (generator, exponent) = self.generator_for(part, AtomKind::Phase)?;
            powers = powers.times(&Powers::of(generator, exponent))?;
        }
        Ok(Term::new(Rational::ONE, turn, powers))
    }

    fn rotation_by_parts(&mut self, parts: Vec<AnglePart>) -> Result<Rotation> {
        let (mut by_arcs, mut free) = (Vec::new(), Vec::new());
        for part in parts {
            match self.rotation_by_arc(&part)? {
                Some(rotation) => by_arcs.push(rotation),
                None => free.push(part),
            }
        }
        let phase = self.phase(free)?;
        let lagging = Term::new(
            phase.coefficient.clone(),
            phase.turn.plus(-Exponent::HALF)?,
            phase.powers.clone(),
        );
        let rotation =
            Rotation { cosine: self.ring.real_part(&phase)?, sine: self.ring.real_part(&lagging)? };
        by_arcs.iter().try_fold(rotation, |total, next| self.compose(&total, next))
    }

    /// Whole multiples of an arc, and its repeated halves, have algebraic sines and cosines.
    fn rotation_by_arc(&mut self, part: &AnglePart) -> Result<Option<Rotation>> {
        let dyadic = part
            .multiple
            .to_small()
            .filter(|(_, denominator)| denominator.count_ones() == 1 && *denominator <= 16);
        let Some(((multiple, denominator), arc)) = dyadic.zip(part.basis.as_generator()) else {
            return Ok(None);
        };
        let mut rotation = match self.meaning(arc).clone() {
            AtomKind::Arcsine(sine) => Rotation {
                cosine: self.magnitude_power(&self.square_plus(&sine, -1)?, &Rational::HALF)?,
                sine,
            },
            AtomKind::Arctangent(tangent) => {
                let cosine =
                    self.magnitude_power(&self.square_plus(&tangent, 1)?, &-Rational::HALF)?;
                Rotation { sine: self.ring.product(&tangent, &cosine)?, cosine }
            }
            _ => return Ok(None),
        };
        for _ in 0..denominator.ilog2() {
            // An arc lies within a quarter turn of zero, so the cosine of its half is positive.
            let cosine = self.magnitude_power(
                &self.shifted(&rotation.cosine, 1)?.scaled(&Rational::HALF),
                &Rational::HALF,
            )?;
            rotation = Rotation {
                sine: self.quotient(&rotation.sine.scaled(&Rational::HALF), &cosine)?,
                cosine,
            };
        }
        if multiple < 0 {
            rotation.sine = rotation.sine.negated();
        }
        self.repeat(&rotation, multiple.unsigned_abs()).map(Some)
    }

    fn repeat(&self, rotation: &Rotation, times: u64) -> Result<Rotation> {
        match times {
            0 => Err(Stop::Unsupported),
            1 => Ok(rotation.clone()),
            even if even.is_multiple_of(2) => {
                self.repeat(&self.compose(rotation, rotation)?, even / 2)
            }
            odd => self.compose(rotation, &self.repeat(rotation, odd - 1)?),
        }
    }

    fn compose(&self, first: &Rotation, second: &Rotation) -> Result<Rotation> {
        let ring = &self.ring;
        let cosine = ring.difference(
            &ring.product(&first.cosine, &second.cosine)?,
            &ring.product(&first.sine, &second.sine)?,
        )?;
        let sine = ring.sum(&[
            ring.product(&first.sine, &second.cosine)?,
            ring.product(&first.cosine, &second.sine)?,
        ])?;
        Ok(Rotation { cosine, sine })
    }
}
