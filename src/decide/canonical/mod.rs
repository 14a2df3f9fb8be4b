//! Lvov's canonical forms: a Fourier sum for a trigonometric polynomial, and
//! `G0(cos x) + sin x · G1(cos x)` for a fraction.

mod number;
mod spectrum;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::constant;
use super::exact::{ExactContext, Stop};
use super::problem::Problem;
use crate::algebra::Cyclotomic;
use crate::algebra::polynomial::{Field, Monomial, Multivariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::{Assumption, Expr, Family, Function, Node, Ratio, Rational};
use spectrum::{Letter, Quotient, Spectrum};

/// Letter `j` is variable `2j`. If it is an angle, that is its cosine, and its sine is `2j + 1`.
type Polynomial = Multivariate<Cyclotomic>;

/// Why an expression has no canonical form.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NoForm {
    #[error("the canonical form is too large to find within the work limit")]
    TooLarge,
    #[error("the expression is not defined anywhere")]
    Undefined,
    #[error("the expression is not one real function")]
    NotReal,
}

/// The form that equal rational expressions in circular and hyperbolic functions share.
pub fn canonical(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Result<Expr, NoForm> {
    if constant::is_nowhere_defined(expr, budget) {
        return Err(NoForm::Undefined);
    }
    form(expr, assumptions, budget).map_err(|stop| match stop {
        Stop::Exhausted => NoForm::TooLarge,
        Stop::Undefined => NoForm::Undefined,
        Stop::Unsupported => NoForm::NotReal,
    })
}

/// A constant as an element of the coefficient field, if it plainly is one.
pub fn as_cyclotomic(constant: &Expr, budget: &Budget) -> Result<Option<Cyclotomic>, Exhausted> {
    let mut context = ExactContext::new(budget);
    let quotient =
        match context.value(constant).and_then(|value| Quotient::new(&context, &value, budget)) {
            Ok(quotient) if quotient.letters.is_empty() => quotient,
            Err(Stop::Exhausted) => return Err(Exhausted),
            _ => return Ok(None),
        };
    let [above, below] = [quotient.above, quotient.below]
        .map(|part| part.into_values().next().unwrap_or_else(Cyclotomic::zero));
    above.times(&below.inverse(budget)?, budget).map(Some)
}

fn form(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Result<Expr, Stop> {
    let problem = Problem::new(expr, &Expr::integer(0), assumptions, budget)?;
    let mut context = ExactContext::new(budget);
    // An angle such as ωt is written in the order in which its letters were first seen.
    for letter in [Expr::pi()].into_iter().chain(problem.variables().iter().map(Expr::variable)) {
        context.value(&letter)?;
    }
    context.assume(&problem.assumptions)?;
    let value = context.value(&problem.left)?;
    if context.is_zero(&value)? {
        return Ok(Expr::integer(0));
    }
    let quotient = Quotient::new(&context, &value, budget)?.in_lowest_terms(budget)?;
    let writer = FormWriter {
        context: &context,
        letters: &quotient.letters,
        steps: quotient.steps(),
        imaginary_unit: number::imaginary_unit(budget)?,
        budget,
    };
    let terms = if quotient.divides_by_an_angle() {
        writer.rational_form(&quotient)?
    } else {
        writer.fourier_form(&quotient)?
    };
    Ok(Expr::sum(terms))
}

struct FormWriter<'a> {
    context: &'a ExactContext<'a>,
    letters: &'a [Letter],
    /// The power of each letter's generator that its variables stand for.
    steps: Vec<Rational>,
    imaginary_unit: Cyclotomic,
    budget: &'a Budget,
}

/// The multiple of each angle of one family, the first one positive, and whether the wave is a sine.
type Wave = (Vec<Rational>, bool);

impl FormWriter<'_> {
    fn fourier_form(&self, quotient: &Quotient) -> Result<Vec<Expr>, Exhausted> {
        let mut coefficients = BTreeMap::<[Wave; 2], Vec<_>>::new();
        for (exponents, coefficient) in &quotient.above {
            let monomial = self.plain_monomial(exponents)?;
            for (circular, first) in self.waves(exponents, Family::Circular) {
                for (hyperbolic, second) in self.waves(exponents, Family::Hyperbolic) {
                    let weight =
                        coefficient.times(&first, self.budget)?.times(&second, self.budget)?;
                    coefficients
                        .entry([circular.clone(), hyperbolic])
                        .or_default()
                        .push((monomial.clone(), weight));
                }
            }
        }
        let below = self.polynomial(&quotient.below)?;
        let mut terms = Vec::new();
        for (waves, coefficient) in coefficients {
            let named = waves.iter().zip([Family::Circular, Family::Hyperbolic]);
            let factors: Vec<_> = named
                .filter_map(|((multiples, is_sine), family)| self.wave(multiples, family, *is_sine))
                .collect();
            terms.extend(self.term(
                &Polynomial::from_terms(coefficient, self.budget)?,
                &below,
                &factors,
            )?);
        }
        Ok(terms)
    }

    /// Euler's formula for the angles of one family: the cosine and the sine, with their weights.
    fn waves(&self, exponents: &[Rational], family: Family) -> Vec<(Wave, Cyclotomic)> {
        let own = |(letter, exponent): (&Letter, &Rational)| {
            if letter.family == Some(family) { exponent.clone() } else { Rational::ZERO }
        };
        let multiples: Vec<_> = self.letters.iter().zip(exponents).map(own).collect();
        let Some(first) = multiples.iter().find(|multiple| !multiple.is_zero()) else {
            return vec![((multiples, false), Cyclotomic::one())];
        };
        let (unit, sign) = (
            self.sine_weight(family),
            if first.is_negative() { -Rational::ONE } else { Rational::ONE },
        );
        let oriented: Vec<_> = multiples.iter().map(|multiple| multiple * &sign).collect();
        vec![
            ((oriented.clone(), false), Cyclotomic::one()),
            ((oriented, true), if sign.is_one() { unit } else { unit.negated() }),
        ]
    }

    /// Multiplies by a conjugate for each sine below the bar, and then collects by the sines.
    fn rational_form(&self, quotient: &Quotient) -> Result<Vec<Expr>, Exhausted> {
        let budget = self.budget;
        let (mut above, mut below) =
            (self.polynomial(&quotient.above)?, self.polynomial(&quotient.below)?);
        let sines: Vec<_> = self.angles().map(|(letter, _)| 2 * letter + 1).collect();
        for &sine in &sines {
            if below.degree_in(sine) > 0 {
                let varying = below.cofactor(&below.content_in(sine, budget)?, budget)?;
                let conjugate =
                    varying.substitute(sine, &Polynomial::variable(sine).negated(), budget)?;
                (above, below) = (self.times(&above, &conjugate)?, self.times(&below, &conjugate)?);
            }
        }
        let mut parts = vec![(Vec::new(), above)];
        for &sine in sines.iter().rev() {
            let split = |(factors, part): (Vec<Expr>, Polynomial)| {
                let with_sine = move |power| {
                    (power > 0)
                        .then(|| self.power(sine, 1))
                        .into_iter()
                        .chain(factors.clone())
                        .collect()
                };
                part.coefficients_in(sine)
                    .into_iter()
                    .map(move |(power, coefficient)| (with_sine(power), coefficient))
            };
            parts = parts.into_iter().flat_map(split).collect();
        }
        let mut terms = Vec::new();
        for (factors, part) in parts {
            terms.extend(self.term(&part, &below, &factors)?);
        }
        Ok(terms)
    }

    /// What multiplies the sine in the exponential of an angle.
    fn sine_weight(&self, family: Family) -> Cyclotomic {
        match family {
            Family::Circular => self.imaginary_unit.clone(),
            Family::Hyperbolic => Cyclotomic::one(),
        }
    }

    fn angles(&self) -> impl Iterator<Item = (usize, Family)> {
        self.letters.iter().enumerate().filter_map(|(index, letter)| Some((index, letter.family?)))
    }

    fn plain_monomial(&self, exponents: &[Rational]) -> Result<Monomial, Exhausted> {
        let mut plain =
            self.letters.iter().enumerate().filter(|(_, letter)| letter.family.is_none());
        plain.try_fold(Monomial::default(), |monomial, (index, _)| {
            Ok(monomial
                .with_exponent(2 * index, spectrum::count(&exponents[index], &self.steps[index])?))
        })
    }

    /// In cosines and sines, with no sine squared.
    fn polynomial(&self, spectrum: &Spectrum) -> Result<Polynomial, Exhausted> {
        let mut sum = Polynomial::zero();
        for (exponents, coefficient) in spectrum {
            let mut term = Polynomial::term(self.plain_monomial(exponents)?, coefficient.clone());
            for (index, family) in self.angles() {
                let sine =
                    Polynomial::term(Monomial::power(2 * index + 1, 1), self.sine_weight(family));
                let sine = if exponents[index].is_negative() { sine.negated() } else { sine };
                let rotation = Polynomial::variable(2 * index).plus(&sine, self.budget)?;
                for _ in 0..spectrum::count(&exponents[index].abs(), &self.steps[index])? {
                    term = self.times(&term, &rotation)?;
                }
            }
            sum = sum.plus(&term, self.budget)?;
        }
        Ok(sum)
    }

    /// The product, with each square of a sine replaced by Pythagoras' theorem.
    fn times(&self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Exhausted> {
        self.angles().try_fold(left.times(right, self.budget)?, |product, (index, family)| {
            let square = Polynomial::variable(2 * index)
                .pow(2, self.budget)?
                .minus(&Polynomial::one(), self.budget)?;
            let square = if family == Family::Circular { square.negated() } else { square };
            product.replace_power(2 * index + 1, 2, &square, self.budget)
        })
    }

    /// `factors · above / below`, in lowest terms with a monic denominator, unless it is zero.
    fn term(
        &self,
        above: &Polynomial,
        below: &Polynomial,
        factors: &[Expr],
    ) -> Result<Option<Expr>, Exhausted> {
        if above.is_zero() {
            return Ok(None);
        }
        let common =
            above.gcd(below, self.budget)?.scaled(&below.leading_coefficient(), self.budget)?;
        let (above, below) =
            (above.cofactor(&common, self.budget)?, below.cofactor(&common, self.budget)?);
        let (is_negative, above) = without_sign(&self.written(&above)?);
        let top = match above.as_rational() {
            Some(number) => Expr::product(factors.iter().cloned()).scaled(&number),
            None => Expr::product([above].into_iter().chain(factors.iter().cloned())),
        };
        let term = if below.is_constant() { top } else { top / self.written(&below)? };
        Ok(Some(if is_negative { -term } else { term }))
    }

    fn written(&self, polynomial: &Polynomial) -> Result<Expr, Exhausted> {
        let term = |(monomial, coefficient): (&Monomial, &Cyclotomic)| {
            let mut powers: Vec<_> = monomial.powers().collect();
            powers.sort_by_key(|(variable, _)| self.letters[variable / 2].family.is_some());
            let powers = Expr::product(
                powers.into_iter().map(|(variable, power)| self.power(variable, power)),
            );
            if let Some(number) = coefficient.to_rational() {
                return Ok(Expr::scaled_product([powers], number));
            }
            let (is_negative, number) = without_sign(&number::written(coefficient, self.budget)?);
            let term = if monomial.is_one() { number } else { number * powers };
            Ok(if is_negative { -term } else { term })
        };
        Ok(Expr::sum(polynomial.terms().map(term).collect::<Result<Vec<_>, Exhausted>>()?))
    }

    fn power(&self, variable: usize, power: u32) -> Expr {
        let (letter, step) = (&self.letters[variable / 2], &self.steps[variable / 2]);
        let base = match letter.family {
            Some(family) => {
                Expr::call(function(family, variable % 2 == 1), letter.expr.clone().scaled(step))
            }
            None => letter.root(self.context, step),
        };
        if power == 1 { base } else { base.pow(Expr::integer(power.into())) }
    }

    fn wave(&self, multiples: &[Rational], family: Family, is_sine: bool) -> Option<Expr> {
        let present =
            self.letters.iter().zip(multiples).filter(|(_, multiple)| !multiple.is_zero());
        let angle =
            Expr::sum(present.map(|(letter, multiple)| letter.expr.clone().scaled(multiple)));
        (!angle.is_number(0)).then(|| Expr::call(function(family, is_sine), angle))
    }
}

fn function(family: Family, is_sine: bool) -> Function {
    Function::Trig(family, if is_sine { Ratio::Sin } else { Ratio::Cos })
}

fn without_sign(expr: &Expr) -> (bool, Expr) {
    match expr.node() {
        Node::Negation(operand) => (true, operand.clone()),
        _ => (false, expr.clone()),
    }
}
