//! A value as a quotient of Laurent polynomials in lowest terms, over the coefficient field.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::Polynomial;
use crate::algebra::polynomial::Monomial;
use crate::algebra::{
    Cyclotomic, Exponent, Fraction, Generator, GeneratorKind, Laurent, Powers, Term,
};
use crate::budget::{Budget, Exhausted};
use crate::decide::exact::{AtomKind, ExactContext, Stop};
use crate::expr::{Expr, Family, Rational};

/// The square root of a larger prime is too long a sum of roots of unity, and stays a letter.
const LARGEST_PRIME: i64 = 200;

/// The coefficient, not zero, for each list of exponents of the letters.
pub type Spectrum = BTreeMap<Vec<Rational>, Cyclotomic>;

pub struct Letter {
    generator: Generator,
    /// For the exponential of an angle, the functions that it is written with.
    pub family: Option<Family>,
    /// The angle, if this is the exponential of one.
    pub expr: Expr,
}

pub struct Quotient {
    /// In an order that does not depend on how the value was written.
    pub letters: Vec<Letter>,
    pub above: Spectrum,
    pub below: Spectrum,
}

impl Letter {
    /// The generator to a power `step` that is 1 over a whole number.
    pub fn root(&self, context: &ExactContext, step: &Rational) -> Expr {
        let exponent = Exponent::from_rational(step).unwrap_or(Exponent::ONE);
        context.express(&Powers::of(self.generator, exponent).into())
    }
}

impl Quotient {
    pub fn new(context: &ExactContext, value: &Fraction, budget: &Budget) -> Result<Self, Stop> {
        let denominator = context.ring.power(&value.over_denominator(), -1)?;
        let [above, below] = [value, &denominator]
            .map(|part| with_surds_as_numbers(context, &context.ring.numerator(part)?, budget));
        let [above, below] = [above?, below?].map(|part| with_parities_centred(context, part));
        let mut generators = [above.generators(), below.generators()].concat();
        generators.sort();
        generators.dedup();
        let letter = |generator| {
            let family = match context.ring.kind(generator) {
                GeneratorKind::Phase | GeneratorKind::Parity => Some(Family::Circular),
                GeneratorKind::Exponential if !context.is_constant(generator) => {
                    Some(Family::Hyperbolic)
                }
                _ => None,
            };
            Letter { generator, family, expr: context.express_generator(generator) }
        };
        let mut letters: Vec<_> = generators.into_iter().map(letter).collect();
        letters.sort_by_key(|letter| (letter.family.is_none(), letter.family, letter.expr.clone()));
        let spectrum = |polynomial: &Laurent| {
            let entry = |(powers, coefficient): (Powers, Laurent)| {
                let exponents =
                    letters.iter().map(|letter| powers.exponent(letter.generator).to_rational());
                Ok((exponents.collect(), Cyclotomic::new(&coefficient, budget)?))
            };
            polynomial
                .collected(|_| true)
                .into_iter()
                .map(entry)
                .collect::<Result<Spectrum, Exhausted>>()
        };
        let (above, below) = (spectrum(&above)?, spectrum(&below)?);
        if below.is_empty() {
            return Err(Stop::Undefined);
        }
        Ok(Self { letters, above, below })
    }

    /// Also divides both parts by the monomial that leaves the smallest exponents.
    pub fn in_lowest_terms(mut self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.below.len() > 1 {
            self = self.cancelled(budget)?;
        }
        let centre = |(index, step): (usize, &Rational)| {
            let (low, high) = extent(self.below.keys(), index);
            match self.letters[index].family {
                Some(_) => ((high - &low) / step * Rational::HALF).floor() * step + low,
                None => extent(self.exponents(), index).0,
            }
        };
        let centres: Vec<_> = self.steps().iter().enumerate().map(centre).collect();
        let centred = |spectrum: Spectrum| {
            let moved = |exponents: Vec<Rational>| {
                exponents.iter().zip(&centres).map(|(exponent, centre)| exponent - centre).collect()
            };
            spectrum
                .into_iter()
                .map(|(exponents, coefficient)| (moved(exponents), coefficient))
                .collect()
        };
        Ok(Self { letters: self.letters, above: centred(self.above), below: centred(self.below) })
    }

    /// For each letter, the largest 1/n of which the gaps between its exponents are multiples.
    pub fn steps(&self) -> Vec<Rational> {
        (0..self.letters.len()).map(|index| self.spacing(index).gcd(&Rational::ONE)).collect()
    }

    pub fn divides_by_an_angle(&self) -> bool {
        let is_angle = |(letter, exponent): (&Letter, &Rational)| {
            letter.family.is_some() && !exponent.is_zero()
        };
        self.below.keys().any(|exponents| self.letters.iter().zip(exponents).any(is_angle))
    }

    fn exponents(&self) -> impl Iterator<Item = &Vec<Rational>> + Clone {
        self.above.keys().chain(self.below.keys())
    }

    fn spacing(&self, index: usize) -> Rational {
        let lowest = extent(self.exponents(), index).0;
        let spacing = self
            .exponents()
            .fold(Rational::ZERO, |spacing, exponents| spacing.gcd(&(&exponents[index] - &lowest)));
        if spacing.is_zero() { Rational::ONE } else { spacing }
    }

    fn cancelled(self, budget: &Budget) -> Result<Self, Exhausted> {
        let grid: Vec<_> = (0..self.letters.len())
            .map(|index| (extent(self.exponents(), index).0, self.spacing(index)))
            .collect();
        let packed = |spectrum: &Spectrum| {
            let term = |(exponents, coefficient): (&Vec<Rational>, &Cyclotomic)| {
                let counts = exponents
                    .iter()
                    .zip(&grid)
                    .map(|(exponent, (lowest, spacing))| count(&(exponent - lowest), spacing));
                Ok((Monomial::new(counts.collect::<Result<Vec<_>, _>>()?), coefficient.clone()))
            };
            Polynomial::from_terms(
                spectrum.iter().map(term).collect::<Result<Vec<_>, Exhausted>>()?,
                budget,
            )
        };
        let (above, below) = (packed(&self.above)?, packed(&self.below)?);
        let common = above.gcd(&below, budget)?;
        let unpacked = |polynomial: Polynomial| {
            let exponents = |monomial: &Monomial| {
                grid.iter()
                    .enumerate()
                    .map(|(index, (_, spacing))| {
                        spacing * Rational::from(i64::from(monomial.exponent(index)))
                    })
                    .collect()
            };
            polynomial
                .terms()
                .map(|(monomial, coefficient)| (exponents(monomial), coefficient.clone()))
                .collect()
        };
        Ok(Self {
            above: unpacked(above.cofactor(&common, budget)?),
            below: unpacked(below.cofactor(&common, budget)?),
            ..self
        })
    }
}

/// How many times `step` goes into an exponent that is a multiple of it and not negative.
pub fn count(exponent: &Rational, step: &Rational) -> Result<u32, Exhausted> {
    (exponent / step).to_i64().and_then(|count| count.try_into().ok()).ok_or(Exhausted)
}

/// The lowest and the highest exponent of one letter.
fn extent<'a>(
    lists: impl Iterator<Item = &'a Vec<Rational>> + Clone,
    index: usize,
) -> (Rational, Rational) {
    let exponents = lists.map(|exponents| exponents[index].clone());
    (exponents.clone().min().unwrap_or(Rational::ZERO), exponents.max().unwrap_or(Rational::ZERO))
}

/// Writes square roots of primes as sums of roots of unity, and reduces the result.
fn with_surds_as_numbers(
    context: &ExactContext,
    polynomial: &Laurent,
    budget: &Budget,
) -> Result<Laurent, Exhausted> {
    let prime = |generator| match context.meaning(generator) {
        AtomKind::Radical { base, .. } => {
            base.as_rational()?.to_i64().filter(|prime| (2..LARGEST_PRIME).contains(prime))
        }
        _ => None,
    };
    let mut terms = Vec::new();
    for term in polynomial.terms() {
        let surd = |generator| {
            prime(generator).filter(|_| term.powers.exponent(generator) == Exponent::HALF)
        };
        let rest = Laurent::from(Term {
            powers: term.powers.only(|generator| surd(generator).is_none()),
            ..term.clone()
        });
        let mut primes = term.powers.iter().filter_map(|(generator, _)| surd(generator));
        let product = primes.try_fold(rest, |product, prime| {
            product.times(&Laurent::root_of_prime(prime)?, budget)
        })?;
        terms.extend_from_slice(product.terms());
    }
    terms.into_iter().collect::<Laurent>().reduced(budget)
}

/// Writes each power of e^(iπn) with an exponent from −1 to 1, and half of e^(iπn) itself as its
/// reciprocal. Conjugate terms then have opposite exponents, as they do for any other angle.
fn with_parities_centred(context: &ExactContext, polynomial: Laurent) -> Laurent {
    let is_parity = |generator| matches!(context.ring.kind(generator), GeneratorKind::Parity);
    let parities = polynomial.generators().into_iter().filter(|&generator| is_parity(generator));
    parities.fold(polynomial, |polynomial, parity| {
        let halves = polynomial.terms().iter().flat_map(|term| {
            [Ordering::is_gt, Ordering::is_ge].map(|is_lowered| {
                let powers = term.powers.map(|generator, exponent| {
                    match generator == parity && is_lowered(exponent.cmp(&Exponent::ONE)) {
                        true => exponent.plus(Exponent::whole(-2)).unwrap_or(exponent),
                        false => exponent,
                    }
                });
                Term::new(&term.coefficient * Rational::HALF, term.turn, powers)
            })
        });
        halves.collect()
    })
}
