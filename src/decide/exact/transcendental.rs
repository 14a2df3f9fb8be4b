//! Relations between logarithms, between arcs, and between exponentials.

use super::{AtomKind, ExactContext, Obstacle, Result, Signs};
use crate::algebra::{Exponent, Fraction, Generator, Laurent, Powers, Term};
use crate::expr::{Expr, Rational, Symbol};
use crate::numeric::{self, Interval};

/// More exponentials than this are not compared in pairs.
const MAX_COMPARED: usize = 12;
/// Less than π by far more than any rounding.
const HALF_TURN: f64 = 3.125;

impl ExactContext<'_> {
    pub(super) fn is_transcendental(&self, generator: Generator) -> bool {
        matches!(
            self.meaning(generator),
            AtomKind::Log(_) | AtomKind::Arcsine(_) | AtomKind::Arctangent(_)
        )
    }

    pub(super) fn vanishes_by_a_relation(&mut self, polynomial: &Laurent) -> Result<bool> {
        if let Some(merged) = self.with_equal_exponentials_merged(polynomial)? {
            return self.is_zero_sum(merged);
        }
        let Some(last) = polynomial
            .generators()
            .into_iter()
            .rfind(|&generator| self.is_transcendental(generator))
        else {
            return Ok(false);
        };
        let by_degree = polynomial.collected(|generator| generator == last);
        let Some((_, coefficient)) =
            by_degree.iter().find(|(powers, _)| powers.as_generator().is_some())
        else {
            return Ok(false);
        };
        let whole =
            if by_degree.len() <= 2 { self.cofactor(polynomial, coefficient)? } else { None };
        if let Some(relation) = &whole
            && self.relation_holds(relation, last)?
        {
            return Ok(true);
        }
        let relation = self.companions(polynomial, coefficient, last)?;
        if Some(&relation) == whole.as_ref() || !self.relation_holds(&relation, last)? {
            return Ok(false);
        }
        let replacement = Laurent::from(Powers::of(last, Exponent::ONE)).minus(&relation);
        let mut substituted = Laurent::default();
        for (powers, coefficient) in by_degree {
            let degree = powers.exponent(last).split().0;
            if degree < 0 {
                return Ok(false);
            }
            substituted = substituted.plus(&self.ring.multiply_repeatedly(
                coefficient,
                &replacement,
                degree,
            )?);
        }
        self.is_zero_sum(substituted)
    }

    /// The sum of `last` and of the logarithms, or the arcs and π, that have the same cofactor.
    fn companions(
        &self,
        polynomial: &Laurent,
        coefficient: &Laurent,
        last: Generator,
    ) -> Result<Laurent> {
        let is_log = |generator| matches!(self.meaning(generator), AtomKind::Log(_));
        let is_companion = |generator| match self.meaning(generator) {
            AtomKind::Pi => !is_log(last),
            _ => self.is_transcendental(generator) && is_log(generator) == is_log(last),
        };
        let unit =
            coefficient.terms().last().map(Term::inverse).map(Laurent::from).unwrap_or_default();
        let scaled = polynomial.times(&unit, self.budget)?;
        Ok(scaled.filter(|term| {
            term.turn.is_zero() && term.powers.as_generator().is_some_and(is_companion)
        }))
    }

    /// Whether a real sum that is linear in `last` is zero.
    fn relation_holds(&mut self, relation: &Laurent, last: Generator) -> Result<bool> {
        let linear = relation.filter(|term| {
            term.powers.as_generator().is_some_and(|generator| self.is_transcendental(generator))
        });
        let content = linear
            .terms()
            .iter()
            .fold(Rational::ZERO, |content, term| content.gcd(&term.coefficient));
        if content.is_zero() {
            return Ok(false);
        }
        // Whole multiples of logarithms and arcs have algebraic exponentials and sines.
        let relation = relation.scaled(&content.reciprocal());
        let value = self.ring.fraction(relation.clone())?;
        let one = Rational::ONE.into();
        if matches!(self.meaning(last), AtomKind::Log(_)) {
            // Doubling removes the absolute values.
            let exponential = self.exponential(&value.scaled(&Rational::from(2)))?;
            return self.are_equal(&exponential, &one);
        }
        let rotation = self.rotation(&value)?;
        if !self.is_zero(&rotation.sine)? {
            return Ok(false);
        }
        // The angle is a multiple of π; it remains to tell which.
        if self.stays_within(&relation, &linear, HALF_TURN)?
            || (self.stays_within(&relation, &linear, 2.0 * HALF_TURN)?
                && self.are_equal(&rotation.cosine, &one)?)
        {
            return Ok(true);
        }
        for arc in linear.generators() {
            if !self.sign(&arc.into())?.is_definite() {
                self.note_unknown_sign(&arc.into(), Obstacle::Sign);
            }
        }
        Ok(false)
    }

    /// Whether |angle| < limit, by intervals, or else by the facts about its terms other than `arcs`.
    fn stays_within(&mut self, angle: &Laurent, arcs: &Laurent, limit: f64) -> Result<bool> {
        let range = self.range_of_angle(angle)?;
        if -limit < range.low && range.high < limit {
            return Ok(true);
        }
        let (rest, range) = (angle.minus(arcs), self.range_of_angle(arcs)?);
        if self.is_constant_polynomial(&rest) {
            return Ok(false);
        }
        for (rest, reach) in
            [(rest.clone(), range.high), (rest.scaled(&-Rational::ONE), -range.low)]
        {
            let room = Rational::new(((limit - reach) * 64.0).floor() as i64, 64);
            if !reach.is_finite()
                || self.sign_of_sum(Laurent::constant(room).minus(&rest))?.may_be_negative()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Bounds each arc by the range and by the sign of its argument.
    fn range_of_angle(&mut self, angle: &Laurent) -> Result<Interval> {
        let mut ranges = self.ranges()?.to_vec();
        let mut expr = self.express(angle);
        for arc in angle.generators() {
            if !matches!(self.meaning(arc), AtomKind::Arcsine(_) | AtomKind::Arctangent(_)) {
                continue;
            }
            let (written, signs) = (self.express_generator(arc), self.sign(&arc.into())?);
            let mut range = numeric::range(&written, &ranges, self.budget);
            if signs.is_within(Signs::NON_NEGATIVE) {
                range.low = range.low.max(0.0);
            } else if signs.is_within(Signs::NON_POSITIVE) {
                range.high = range.high.min(0.0);
            }
            let stand_in = Symbol::new(&format!("arc {}", arc.index()));
            expr = expr.replace(&mut |part| (*part == written).then(|| Expr::variable(&stand_in)));
            ranges.push((stand_in, range.hull(Interval::point(range.low))));
        }
        Ok(numeric::range(&expr, &ranges, self.budget))
    }

    /// Σ exponent · operand over the phases or exponentials in `powers`.
    pub(super) fn exponent_of(&self, powers: &Powers) -> Result<Fraction> {
        let terms =
            powers.iter().filter_map(|(generator, exponent)| match self.meaning(generator) {
                AtomKind::Phase(operand) | AtomKind::Exp(operand) => {
                    Some(operand.scaled(&exponent.to_rational()))
                }
                _ => None,
            });
        Ok(self.ring.sum(&terms.collect::<Vec<_>>())?)
    }

    /// Finds two products of exponentials whose exponents are equal, though written differently.
    /// All such pairs are merged at once, since merging half of a wave would leave it complex.
    fn with_equal_exponentials_merged(&mut self, polynomial: &Laurent) -> Result<Option<Laurent>> {
        let is_exponential =
            |generator| matches!(self.meaning(generator), AtomKind::Phase(_) | AtomKind::Exp(_));
        if polynomial
            .generators()
            .into_iter()
            .all(|generator| !is_exponential(generator) || self.is_independent(generator))
        {
            return Ok(None);
        }
        let groups = polynomial.collected(is_exponential);
        if groups.len() > MAX_COMPARED {
            return Ok(None);
        }
        let (mut kept, mut merged) = (Vec::<Powers>::new(), Laurent::default());
        for (powers, coefficient) in &groups {
            let mut representative = None;
            for earlier in &kept {
                if self.is_one(&powers.times(&earlier.inverse())?)? {
                    representative = Some(earlier.clone());
                    break;
                }
            }
            if representative.is_none() {
                kept.push(powers.clone());
            }
            merged = merged.plus(
                &coefficient
                    .times(&representative.unwrap_or_else(|| powers.clone()).into(), self.budget)?,
            );
        }
        Ok((kept.len() < groups.len() && merged.terms().len() < polynomial.terms().len())
            .then_some(merged))
    }

    fn is_one(&mut self, exponentials: &Powers) -> Result<bool> {
        let angle =
            self.exponent_of(&exponentials.only(|generator| self.ring.is_phase(generator)))?;
        let growth =
            self.exponent_of(&exponentials.only(|generator| !self.ring.is_phase(generator)))?;
        Ok(self.is_zero(&angle)? && self.is_zero(&growth)?)
    }
}
