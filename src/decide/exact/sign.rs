//! Which signs a value can take on the domain.

use std::rc::Rc;

use super::facts::{Fact, SignProduct};
use super::{AtomKind, ExactContext, Result, SignTest, Signs};
use crate::algebra::{Exponent, Factor, Fraction, Laurent, Term};
use crate::expr::{Expr, Rational};
use crate::numeric::{self, Precision};

/// How many facts one sign test may add up.
pub const FULL_EFFORT: u32 = 3;

impl<'a> ExactContext<'a> {
    pub fn sign(&mut self, value: &Fraction) -> Result<Signs> {
        let SignProduct { mut known, parts } = self.sign_product(value)?;
        let (mut changing, mut changing_signs) = (Vec::new(), Signs::POSITIVE);
        for (part, exponent) in parts {
            let signs = self.sign_of_polynomial(&part)?.power(exponent);
            if signs.is_definite() {
                known = known.times(signs);
            } else {
                changing_signs = changing_signs.times(signs);
                changing.push(part);
            }
        }
        if changing.len() > 1 {
            // Factors that change sign may do so together.
            let one = Laurent::constant(Rational::ONE);
            let product = changing
                .iter()
                .try_fold(one, |product, part| self.ring.multiply(&product, part))?;
            changing_signs = changing_signs
                & self.sign_of_polynomial(&Rc::new(product.shortened(self.budget)?))?;
        }
        Ok(known.times(changing_signs))
    }

    pub(super) fn sign_of_polynomial(&mut self, polynomial: &Factor) -> Result<Signs> {
        let recorded = self
            .facts
            .iter()
            .find(|fact| fact.polynomial == *polynomial)
            .map_or(Signs::ANY, |fact| fact.signs);
        if recorded.is_strict() {
            return Ok(recorded);
        }
        match self.signs.get(polynomial) {
            Some(&(signs, effort)) if signs.is_definite() || effort >= self.effort => {
                return Ok(signs & recorded);
            }
            _ => {}
        }
        // Marks the question as open, so that it is not asked again on the way to its answer.
        self.signs.insert(polynomial.clone(), (Signs::ANY, FULL_EFFORT));
        let signs = self.nested(Signs::ANY, |context| context.deduce_sign(polynomial, recorded))?;
        self.signs.insert(polynomial.clone(), (signs, self.effort));
        Ok(signs & recorded)
    }

    /// The signs of a polynomial that may have a common factor.
    pub(super) fn sign_of_sum(&mut self, polynomial: Laurent) -> Result<Signs> {
        self.sign(&self.ring.fraction(polynomial)?)
    }

    fn deduce_sign(&mut self, polynomial: &Laurent, mut signs: Signs) -> Result<Signs> {
        if self.is_constant_polynomial(polynomial) {
            return self.sign_of_constant(polynomial);
        }
        if !signs.is_definite() && self.seems_to_take_both_signs(polynomial)? {
            return Ok(signs);
        }
        let methods: [SignTest<'a>; 10] = [
            Self::sign_by_range,
            Self::sign_by_terms,
            Self::sign_by_chart,
            Self::sign_by_dividing_facts,
            Self::sign_by_square,
            Self::sign_by_conjugate,
            Self::sign_by_half_wave,
            Self::sign_by_exponential,
            Self::sign_by_extremes,
            Self::sign_by_adding_facts,
        ];
        for (tried, method) in methods.into_iter().enumerate() {
            // The first three are cheap enough to try only for the sake of ruling out zero.
            let is_content = tried >= 3 && self.deepest_test.is_none();
            if signs.is_strict() || (signs.is_definite() && is_content) {
                break;
            }
            signs = signs & method(self, polynomial)?;
        }
        Ok(signs)
    }

    fn sign_of_constant(&mut self, constant: &Laurent) -> Result<Signs> {
        let sides = [&self.express(constant), &Expr::integer(0)];
        for precision in Precision::RISING {
            if let Ok(Some(order)) = numeric::compare_at(sides, &[], precision, self.budget) {
                return Ok(order.into());
            }
            if precision == Precision::Machine && self.is_zero_sum(constant.clone())? {
                return Ok(Signs::ZERO);
            }
        }
        Ok(Signs::ANY)
    }

    fn sign_by_range(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let ranges = self.ranges()?;
        Ok(numeric::range(&self.express(polynomial), &ranges, self.budget).into())
    }

    /// Adds up the signs of the terms. A number outweighs waves whose amplitudes sum to no more.
    pub(super) fn sign_by_terms(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let mut total = Signs::ZERO;
        for (powers, waves) in polynomial.collected(|generator| !self.ring.is_phase(generator)) {
            let is_number = |term: &Term| term.powers.is_one() && term.turn.is_zero();
            let number = waves.filter(is_number).as_rational().unwrap_or(Rational::ZERO);
            let others = waves.terms().iter().filter(|term| !is_number(term));
            let amplitude = others.fold(Rational::ZERO, |sum, term| sum + term.coefficient.abs());
            let mut signs =
                Signs::from(&(&number - &amplitude)) | Signs::from(&(number + amplitude));
            if !signs.is_definite() {
                let is_whole_polynomial = waves.terms().len() == polynomial.terms().len();
                signs = if is_whole_polynomial { Signs::ANY } else { self.sign_of_sum(waves)? };
            }
            total = total.plus(signs.times(self.sign_of_sum(powers.into())?));
            if !total.is_definite() {
                return Ok(Signs::ANY);
            }
        }
        Ok(total)
    }

    fn definite_facts(&self, polynomial: &Laurent) -> Vec<Fact> {
        let generators = polynomial.generators();
        let is_related = |fact: &Fact| {
            fact.polynomial
                .generators()
                .iter()
                .any(|own| !self.is_constant(*own) && generators.contains(own))
        };
        self.facts
            .iter()
            .filter(|fact| fact.signs.is_definite() && is_related(fact))
            .cloned()
            .collect()
    }

    /// The quotient if it is a polynomial, so that it exists wherever the operands do.
    pub(super) fn cofactor(
        &self,
        multiple: &Laurent,
        divisor: &Laurent,
    ) -> Result<Option<Laurent>> {
        let has_no_pole = |quotient: &Laurent| {
            quotient.terms().iter().flat_map(|term| term.powers.iter()).all(
                |(generator, exponent)| {
                    exponent > Exponent::ZERO
                        || matches!(
                            self.meaning(generator),
                            AtomKind::Phase(_) | AtomKind::Exp(_) | AtomKind::Pi
                        )
                },
            )
        };
        let Some(quotient) = multiple.divided_by(divisor, self.budget)?.filter(has_no_pole) else {
            return Ok(None);
        };
        // Where the divisor is zero, a quotient that is not real would go unnoticed.
        let conjugate = self.ring.conjugated(&quotient);
        Ok(conjugate.minus(&quotient).shortened(self.budget)?.is_empty().then_some(quotient))
    }

    fn sign_by_dividing_facts(&mut self, polynomial: &Laurent) -> Result<Signs> {
        for fact in self.definite_facts(polynomial) {
            let signs = if let Some(cofactor) = self.cofactor(polynomial, &fact.polynomial)? {
                self.sign_of_sum(cofactor)?.times(fact.signs)
            } else if let Some(cofactor) = self.cofactor(&fact.polynomial, polynomial)? {
                let divisor = self.sign_of_sum(cofactor)?;
                if divisor.may_be_zero() && fact.signs.may_be_zero() {
                    Signs::ANY
                } else {
                    (divisor & Signs::NON_ZERO).times(fact.signs)
                }
            } else {
                Signs::ANY
            };
            if signs.is_definite() {
                return Ok(signs);
            }
        }
        Ok(Signs::ANY)
    }

    fn sign_by_square(&mut self, polynomial: &Laurent) -> Result<Signs> {
        Ok(self
            .as_square(polynomial)?
            .map_or(Signs::ANY, |(direction, ..)| direction | Signs::ZERO))
    }

    /// a + b√r has the sign of whichever term has the larger square.
    pub(super) fn sign_by_conjugate(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let Some(Ok([plain, with_root])) =
            self.split_at_radical(polynomial).map(<[Laurent; 2]>::try_from)
        else {
            return Ok(Signs::ANY);
        };
        let (first, second) =
            (self.sign_of_sum(plain.clone())?, self.sign_of_sum(with_root.clone())?);
        let sum = first.plus(second);
        if sum.is_definite() || !(first.is_definite() || second.is_definite()) {
            return Ok(sum);
        }
        let excess = self.sign_of_sum(
            self.ring.multiply(&plain, &plain)?.minus(&self.ring.multiply(&with_root, &with_root)?),
        )?;
        let cases = [
            (Signs::POSITIVE, first & Signs::NON_ZERO),
            (Signs::NEGATIVE, second & Signs::NON_ZERO),
            (Signs::ZERO, (first & second) | Signs::ZERO),
        ];
        Ok(cases
            .into_iter()
            .filter(|(case, _)| case.is_within(excess))
            .fold(Signs::NONE, |all, (_, signs)| all | signs))
    }

    /// A single cosine keeps its sign while its angle stays between two neighbouring zeros.
    fn sign_by_half_wave(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let terms = self.ring.cosine_terms(polynomial);
        let [wave] = terms.terms() else { return Ok(Signs::ANY) };
        if self.is_curve(polynomial)
            || !self.knows_a_sign()
            || wave.powers.iter().any(|(generator, _)| !self.ring.is_phase(generator))
        {
            return Ok(Signs::ANY);
        }
        let angle = self.exponent_of(&wave.powers)?;
        for crest in [0, 1, -1, 2, -2] {
            let mut margins = Signs::POSITIVE;
            for side in [Rational::ONE, -Rational::ONE] {
                let zero = self.pi_times(
                    &(Rational::from(crest) - wave.turn.to_rational() - &side * Rational::HALF),
                )?;
                margins =
                    margins | self.sign(&self.ring.difference(&angle, &zero)?.scaled(&side))?;
            }
            if !margins.may_be_negative() {
                return Ok(margins
                    .times(Signs::NEGATIVE.power(crest))
                    .times((&wave.coefficient).into()));
            }
        }
        Ok(Signs::ANY)
    }

    /// A sum of logarithms is positive where its exponential exceeds 1.
    fn sign_by_exponential(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let is_logarithm = |term: &Term| {
            term.turn.is_zero()
                && term
                    .powers
                    .as_generator()
                    .is_some_and(|generator| matches!(self.meaning(generator), AtomKind::Log(_)))
        };
        if !polynomial.terms().iter().all(is_logarithm) {
            return Ok(Signs::ANY);
        }
        let square =
            self.exponential(&self.ring.fraction(polynomial.scaled(&Rational::from(2)))?)?;
        self.sign(&self.shifted(&square, -1)?)
    }

    /// Writes the polynomial as a multiple of a fact plus something with one term fewer.
    fn sign_by_adding_facts(&mut self, polynomial: &Laurent) -> Result<Signs> {
        if self.effort == 0 {
            return Ok(Signs::ANY);
        }
        for fact in self.definite_facts(polynomial) {
            let varying = fact
                .polynomial
                .terms()
                .iter()
                .filter(|term| !self.is_constant_polynomial(&(*term).clone().into()));
            let mut shared = varying.filter_map(|theirs| {
                let ours = polynomial.terms().iter().find(|ours| ours.is_like(theirs))?;
                Some(&ours.coefficient / &theirs.coefficient)
            });
            let Some(multiple) = shared.next() else { continue };
            self.effort -= 1;
            let rest = self.sign_of_sum(polynomial.minus(&fact.polynomial.scaled(&multiple)));
            self.effort += 1;
            let signs = rest?.plus(fact.signs.times((&multiple).into()));
            if signs.is_definite() {
                return Ok(signs);
            }
        }
        Ok(Signs::ANY)
    }
}
