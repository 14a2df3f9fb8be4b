//! Sign tests for values that touch zero at points with no closed form. They cost too much for
//! the side questions of an equality, so only inequalities turn them on.

use super::shape::{KernelForm, Wave};
use super::{ExactContext, Result, SignTest, Signs};
use crate::algebra::polynomial::{Monomial, Multivariate};
use crate::algebra::{Cyclotomic, Exponent, Fraction, GeneratorKind, Laurent, Powers, Term};
use crate::decide::verdict::Method;
use crate::expr::Rational;

const MAX_DEGREE: i64 = 48;

impl<'a> ExactContext<'a> {
    /// The sign by the tests of this file too, and the deepest method that found any sign.
    pub fn sign_at_length(&mut self, value: &Fraction) -> Result<(Signs, Method)> {
        self.deepest_test = Some(Method::Signs);
        self.signs.retain(|_, (signs, _)| signs.is_strict());
        Ok((self.sign(value)?, self.deepest_test.take().unwrap_or(Method::Signs)))
    }

    pub(super) fn sign_by_extremes(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let tests: [(SignTest<'a>, _); 3] = [
            (Self::sign_by_wave_factors, Method::Signs),
            (Self::sign_by_discriminant, Method::Discriminant),
            (Self::sign_by_repeated_roots, Method::RealRoots),
        ];
        if self.deepest_test.is_none() {
            return Ok(Signs::ANY);
        }
        for (test, method) in tests {
            let signs = test(self, polynomial)?;
            if signs.is_definite() {
                self.deepest_test = self.deepest_test.max(Some(method));
                return Ok(signs);
            }
        }
        Ok(Signs::ANY)
    }

    /// Divides out sines and cosines of sums of half angles, as the sum-to-product formulas do.
    fn sign_by_wave_factors(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let mut phases = polynomial.generators();
        phases.retain(|&it| {
            matches!(self.ring.kind(it), GeneratorKind::Phase) && !self.is_constant(it)
        });
        // A single wave could be halved without end.
        if !(2..=3).contains(&phases.len()) || polynomial.terms().len() <= 2 {
            return Ok(Signs::ANY);
        }
        let mut angles = vec![Powers::default()];
        for &phase in &phases {
            let exponents = polynomial.terms().iter().map(|term| term.powers.exponent(phase));
            let half = exponents
                .filter(|it| *it > Exponent::ZERO)
                .min()
                .unwrap_or(Exponent::ONE)
                .times(Exponent::HALF)?;
            for angle in angles.clone() {
                // An angle and its negative have the same waves.
                for exponent in [half, -half].into_iter().take(if angle.is_one() { 1 } else { 2 }) {
                    angles.push(angle.times(&Powers::of(phase, exponent))?);
                }
            }
        }
        let (mut rest, mut factors) = (polynomial.clone(), Vec::new());
        for (angle, turn) in
            angles[1..].iter().flat_map(|it| [(it, Exponent::ZERO), (it, Exponent::HALF)])
        {
            let wave =
                self.ring.plus_conjugate(&Term::new(Rational::ONE, turn, angle.clone()).into());
            while let Some(cofactor) = self.cofactor(&rest, &wave)?.filter(|it| !it.is_empty()) {
                factors.push(self.ring.fraction(wave.clone())?);
                rest = cofactor;
            }
        }
        factors.push(self.ring.fraction(rest)?);
        if factors.len() == 1 { Ok(Signs::ANY) } else { self.sign(&self.product(&factors)?) }
    }

    /// A quadratic with no two roots keeps its sign, and so does a constant that outweighs a wave.
    fn sign_by_discriminant(&mut self, polynomial: &Laurent) -> Result<Signs> {
        for (shape, _) in self.shapes(polynomial)? {
            let ring = &self.ring;
            let square = |value: &Fraction| ring.power(value, 2);
            let (side, margin) = match &shape {
                KernelForm::Wave(wave) => {
                    let Wave { cosine, sine, rest, .. } = &**wave;
                    let amplitude = ring.sum(&[square(cosine)?, square(sine)?])?;
                    (rest.clone(), ring.difference(&square(rest)?, &amplitude)?)
                }
                KernelForm::Polynomial(_, coefficients) => {
                    let [constant, linear, leading] = &coefficients[..] else { continue };
                    let product = ring.product(constant, leading)?.scaled(&4.into());
                    // Without two roots the outer coefficients share a sign, unless one is zero.
                    let side = match leading.as_rational() {
                        Some(_) => leading.clone(),
                        None => ring.sum(&[constant.clone(), leading.clone()])?,
                    };
                    (side, ring.difference(&product, &square(linear)?)?)
                }
            };
            let side = self.sign(&side)?;
            match side.is_definite().then(|| self.sign(&margin)).transpose()? {
                Some(Signs::POSITIVE) => return Ok(side & Signs::NON_ZERO),
                Some(margin) if !margin.may_be_negative() => return Ok(side | Signs::ZERO),
                _ => {}
            }
        }
        Ok(Signs::ANY)
    }

    /// A polynomial in one variable or one wave has the sign of what is left without its square.
    fn sign_by_repeated_roots(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let mut varying = polynomial.generators();
        varying.retain(|&generator| !self.is_constant(generator));
        let [generator] = varying[..] else {
            return Ok(Signs::ANY);
        };
        let mut groups = Vec::new();
        for (powers, coefficient) in polynomial.collected(|other| other == generator) {
            let Some(number) = self.with_surds_as_roots_of_unity(coefficient)? else {
                return Ok(Signs::ANY);
            };
            groups.push((
                powers.exponent(generator).to_rational(),
                Cyclotomic::new(&number, self.budget)?,
            ));
        }
        let lowest =
            groups.iter().map(|(exponent, _)| exponent.clone()).min().unwrap_or(Rational::ZERO);
        let step = groups.iter().fold(Rational::ZERO, |step, (it, _)| step.gcd(&(it - &lowest)));
        let mut terms = Vec::new();
        for (exponent, coefficient) in groups.into_iter().filter(|_| !step.is_zero()) {
            let Some(degree @ 0..=MAX_DEGREE) = ((exponent - &lowest) / &step).to_i64() else {
                return Ok(Signs::ANY);
            };
            terms.push((Monomial::power(0, degree as u32), coefficient));
        }
        let whole = Multivariate::from_terms(terms, self.budget)?;
        if whole.is_constant() {
            return Ok(Signs::ANY);
        }
        let mut root = Multivariate::one();
        for (factor, multiplicity) in whole.square_free(self.budget)?.factors {
            root = root.times(&factor.pow(multiplicity / 2, self.budget)?, self.budget)?;
        }
        if root.is_constant() {
            return Ok(Signs::ANY);
        }
        // The square is the root times its conjugate. For a phase, that reverses the coefficients.
        let (is_phase, degree) = (self.ring.is_phase(generator), root.degree_in(0));
        let mut mirrored = Vec::new();
        for (monomial, coefficient) in root.terms() {
            let power = if is_phase { degree - monomial.exponent(0) } else { monomial.exponent(0) };
            let conjugate =
                Cyclotomic::new(&self.ring.conjugated(coefficient.as_laurent()), self.budget)?;
            mirrored.push((Monomial::power(0, power), conjugate));
        }
        let square = root.times(&Multivariate::from_terms(mirrored, self.budget)?, self.budget)?;
        let Some(rest) = whole.divided_exactly(&square, self.budget)? else {
            return Ok(Signs::ANY);
        };
        let shift =
            if is_phase { lowest + &step * Rational::from(i64::from(degree)) } else { lowest };
        let mut cofactor = Laurent::default();
        for (monomial, coefficient) in rest.terms() {
            let exponent = &shift + &step * Rational::from(i64::from(monomial.exponent(0)));
            let power = Powers::of(generator, Exponent::from_rational(&exponent)?);
            cofactor = cofactor.plus(&coefficient.as_laurent().times(&power.into(), self.budget)?);
        }
        Ok(self.sign_of_sum(cofactor)? | Signs::ZERO)
    }

    /// The one factor whose sign is open, signed so that it has the sign of the value.
    pub fn deciding_factor(&mut self, value: &Fraction) -> Result<Option<Fraction>> {
        for (factor, _) in value.factors().iter().filter(|(_, multiplicity)| *multiplicity == 1) {
            let factor = Fraction::from(factor);
            match self.sign(&self.quotient(value, &factor)?)? {
                Signs::POSITIVE => return Ok(Some(factor)),
                Signs::NEGATIVE => return Ok(Some(factor.negated())),
                _ => {}
            }
        }
        Ok(None)
    }
}
