//! Arithmetic on polynomials and fractions whose generators obey relations.

use std::rc::Rc;

use super::{Exponent, Factor, Fraction, Generator, Laurent, Powers, Term};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// The longest number that a power may produce.
const MAX_BITS: u64 = 1 << 16;

/// What the ring knows of a generator.
#[derive(Debug, Clone)]
pub enum GeneratorKind {
    /// A real number; its exponents are whole.
    Real,
    /// A positive number, with any rational exponent.
    Exponential,
    /// e^(iθ) for a real θ, with any rational exponent.
    Phase,
    /// e^(iπn) for a whole n: a phase whose square is 1.
    Parity,
    /// Stands for its base, and keeps only exponents between 0 and 1.
    Radical { base: Fraction, expanded: Laurent },
}

pub struct Ring<'a> {
    kinds: Vec<GeneratorKind>,
    budget: &'a Budget,
}

impl<'a> Ring<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { kinds: Vec::new(), budget }
    }

    pub fn adjoin(&mut self, kind: GeneratorKind) -> Generator {
        self.kinds.push(kind);
        Generator(self.kinds.len() as u32 - 1)
    }

    pub fn kind(&self, generator: Generator) -> &GeneratorKind {
        &self.kinds[generator.index()]
    }

    pub fn is_phase(&self, generator: Generator) -> bool {
        matches!(self.kind(generator), GeneratorKind::Phase | GeneratorKind::Parity)
    }

    pub fn multiply(&self, left: &Laurent, right: &Laurent) -> Result<Laurent, Exhausted> {
        self.apply_relations(left.times(right, self.budget)?)
    }

    /// `start` times a power of `polynomial`.
    pub fn multiply_repeatedly(
        &self,
        start: Laurent,
        polynomial: &Laurent,
        times: i32,
    ) -> Result<Laurent, Exhausted> {
        (0..times).try_fold(start, |product, _| self.multiply(&product, polynomial))
    }

    fn apply_relations(&self, polynomial: Laurent) -> Result<Laurent, Exhausted> {
        let excess = |term: &Term| {
            term.powers.iter().find(|&(generator, exponent)| match self.kind(generator) {
                GeneratorKind::Radical { .. } => exponent >= Exponent::ONE,
                GeneratorKind::Parity => !(Exponent::ZERO..Exponent::whole(2)).contains(&exponent),
                _ => false,
            })
        };
        if !polynomial.terms().iter().any(|term| excess(term).is_some()) {
            return Ok(polynomial);
        }
        let (mut pending, mut settled) = (polynomial.terms().to_vec(), Vec::new());
        while let Some(term) = pending.pop() {
            let Some((generator, exponent)) = excess(&term) else {
                settled.push(term);
                continue;
            };
            let lowered = |by: i32| -> Result<Term, Exhausted> {
                let powers = term.powers.times(&Powers::of(generator, -Exponent::whole(by)))?;
                Ok(Term { powers, ..term.clone() })
            };
            match self.kind(generator) {
                GeneratorKind::Radical { expanded, .. } => {
                    self.budget.spend(2 * expanded.terms().len())?;
                    pending.extend_from_slice(
                        expanded.times(&lowered(1)?.into(), self.budget)?.terms(),
                    );
                }
                _ => pending.push(lowered(exponent.split().0.max(i32::MIN + 2) & !1)?),
            }
        }
        Ok(settled.into_iter().collect())
    }

    /// The complex conjugate.
    pub fn conjugate(&self, term: &Term) -> Term {
        let powers = term
            .powers
            .map(|generator, exponent| if self.is_phase(generator) { -exponent } else { exponent });
        Term::new(term.coefficient.clone(), -term.turn, powers)
    }

    pub fn conjugated(&self, polynomial: &Laurent) -> Laurent {
        polynomial.terms().iter().map(|term| self.conjugate(term)).collect()
    }

    /// Twice the real part.
    pub fn plus_conjugate(&self, polynomial: &Laurent) -> Laurent {
        polynomial.plus(&self.conjugated(polynomial))
    }

    /// Twice this is the term plus its conjugate.
    pub fn real_part(&self, term: &Term) -> Result<Fraction, Exhausted> {
        let is_plain = |(generator, _)| {
            matches!(self.kind(generator), GeneratorKind::Real | GeneratorKind::Exponential)
        };
        if term.turn.is_zero() && term.powers.iter().all(is_plain) {
            let value = Fraction { powers: term.powers.clone(), ..Rational::ONE.into() };
            return Ok(value.scaled(&term.coefficient));
        }
        let twice = [term.clone(), self.conjugate(term)].into_iter().collect();
        Ok(self.fraction(twice)?.scaled(&Rational::HALF))
    }

    /// Terms whose real parts add up to a real-valued polynomial: its Fourier form, in which
    /// each angle has a positive leading coefficient.
    pub fn cosine_terms(&self, polynomial: &Laurent) -> Laurent {
        let oriented =
            |term: &Term| match term.powers.iter().find(|&(generator, _)| self.is_phase(generator))
            {
                None if term.turn == Exponent::HALF => None,
                None if term.turn > Exponent::HALF => Some(self.conjugate(term)),
                Some((_, exponent)) if exponent < Exponent::ZERO => Some(self.conjugate(term)),
                _ => Some(term.clone()),
            };
        polynomial.terms().iter().filter_map(oriented).collect()
    }

    /// A real-valued polynomial as a product of its content and at most one factor.
    pub fn fraction(&self, polynomial: Laurent) -> Result<Fraction, Exhausted> {
        let polynomial = self.apply_relations(polynomial)?.shortened(self.budget)?;
        let Some((last, others)) = polynomial.terms().split_last() else {
            return Ok(Rational::ZERO.into());
        };
        self.budget.spend(
            polynomial.terms().iter().map(|term| 1 + term.coefficient.bits() as usize / 8).sum(),
        )?;
        let (mut scalar, mut powers) = (last.coefficient.abs(), last.powers.clone());
        for term in others {
            scalar = scalar.gcd(&term.coefficient);
            powers = powers.common(&term.powers)?;
        }
        let content = Term {
            coefficient: if last.coefficient.is_negative() { -scalar } else { scalar },
            turn: Exponent::ZERO,
            powers: powers.only(|generator| !self.is_phase(generator)),
        };
        let primitive = match content.powers.is_one() && content.coefficient.is_one() {
            true => polynomial,
            false => polynomial.times(&content.inverse().into(), self.budget)?,
        };
        let factors = if primitive.as_rational().is_some() {
            Vec::new()
        } else {
            vec![(Rc::new(primitive), 1)]
        };
        Ok(Fraction { scalar: content.coefficient, powers: content.powers, factors })
    }

    /// Multiplies out everything but the polynomial factors below the bar.
    pub fn numerator(&self, value: &Fraction) -> Result<Laurent, Exhausted> {
        let mut product =
            Laurent::from(Term::new(Rational::ONE, Exponent::ZERO, value.powers.clone()));
        for (factor, multiplicity) in &value.factors {
            product = self.multiply_repeatedly(product, factor, *multiplicity)?;
        }
        Ok(self.apply_relations(product)?.into_scaled(&value.scalar))
    }

    pub fn product(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Exhausted> {
        if left.is_plainly_zero() || right.is_plainly_zero() {
            return Ok(Rational::ZERO.into());
        }
        let bits = left.scalar.bits() + right.scalar.bits();
        self.budget.spend(
            1 + left.factors.len() * right.factors.len() / 4 + (bits / 64).pow(2) as usize,
        )?;
        let mut factors = left.factors.clone();
        for (factor, added) in &right.factors {
            match factors.iter_mut().find(|(other, _)| other == factor) {
                Some((_, multiplicity)) => {
                    *multiplicity = bounded(i64::from(*multiplicity) + i64::from(*added))?
                }
                None => factors.push((factor.clone(), *added)),
            }
        }
        factors.retain(|&(_, multiplicity)| multiplicity != 0);
        self.settle(Fraction {
            scalar: &left.scalar * &right.scalar,
            powers: left.powers.times(&right.powers)?,
            factors,
        })
    }

    /// `value` is not plainly zero if `exponent` is negative.
    pub fn power(&self, value: &Fraction, exponent: i32) -> Result<Fraction, Exhausted> {
        if exponent == 0 {
            return Ok(Rational::ONE.into());
        }
        let bits = (value.scalar.bits() - 1).saturating_mul(exponent.unsigned_abs().into());
        if bits > MAX_BITS {
            return Err(Exhausted);
        }
        self.budget.spend(1 + bits as usize / 8)?;
        let raised = |(factor, multiplicity): &(Factor, i32)| {
            Ok((factor.clone(), bounded(i64::from(*multiplicity) * i64::from(exponent))?))
        };
        self.settle(Fraction {
            scalar: value.scalar.pow(exponent),
            powers: value.powers.pow(Exponent::whole(exponent))?,
            factors: value.factors.iter().map(raised).collect::<Result<_, _>>()?,
        })
    }

    /// A rational power of an exponential or radical generator.
    pub fn generator_power(
        &self,
        generator: Generator,
        exponent: Exponent,
    ) -> Result<Fraction, Exhausted> {
        self.settle(Fraction { powers: Powers::of(generator, exponent), ..Rational::ONE.into() })
    }

    /// Moves whole powers of radicals into their bases, which also takes roots out of denominators.
    fn settle(&self, mut value: Fraction) -> Result<Fraction, Exhausted> {
        let whole_power = value.powers.iter().find_map(|(generator, exponent)| {
            match (self.kind(generator), exponent.split()) {
                (GeneratorKind::Radical { base, .. }, (whole, rest)) if whole != 0 => {
                    Some((generator, base, whole, rest))
                }
                _ => None,
            }
        });
        let Some((radical, base, whole, rest)) = whole_power else {
            return Ok(value);
        };
        value.powers = value
            .powers
            .map(|generator, exponent| if generator == radical { rest } else { exponent });
        self.product(&value, &self.power(base, whole)?)
    }

    pub fn difference(&self, left: &Fraction, right: &Fraction) -> Result<Fraction, Exhausted> {
        self.sum(&[left.clone(), right.negated()])
    }

    /// Multiplies out only what the terms do not have in common.
    pub fn sum(&self, terms: &[Fraction]) -> Result<Fraction, Exhausted> {
        if terms.len() > 3 && terms.iter().any(Fraction::has_denominator) {
            // In halves, so that each term meets few of the other denominators.
            let (first, second) = terms.split_at(terms.len() / 2);
            return self.sum(&[self.sum(first)?, self.sum(second)?]);
        }
        let terms: Vec<_> = terms.iter().filter(|term| !term.is_plainly_zero()).collect();
        let mut common = match terms[..] {
            [] => return Ok(Rational::ZERO.into()),
            [only] => return Ok(only.clone()),
            [first, ..] => first.clone(),
        };
        for term in &terms[1..] {
            common = common_part(&common, term)?;
        }
        let mut rest = Vec::new();
        for term in terms {
            rest.extend(self.numerator(&without(term, &common)?)?);
        }
        self.product(&common, &self.fraction(rest.into_iter().collect())?)
    }
}

fn bounded(multiplicity: i64) -> Result<i32, Exhausted> {
    if multiplicity.abs() < 1 << 30 { Ok(multiplicity as i32) } else { Err(Exhausted) }
}

/// Each factor of either fraction with the multiplicity that `combine` gives it.
fn combined_factors(
    left: &Fraction,
    right: &Fraction,
    combine: fn(i32, i32) -> i32,
) -> Vec<(Factor, i32)> {
    let in_left = left
        .factors
        .iter()
        .map(|(factor, own)| (factor, combine(*own, right.multiplicity(factor))));
    let only_in_right = right.factors.iter().filter(|(factor, _)| left.multiplicity(factor) == 0);
    in_left
        .chain(only_in_right.map(|(factor, own)| (factor, combine(0, *own))))
        .filter(|&(_, multiplicity)| multiplicity != 0)
        .map(|(factor, multiplicity)| (factor.clone(), multiplicity))
        .collect()
}

fn common_part(left: &Fraction, right: &Fraction) -> Result<Fraction, Exhausted> {
    let factors = combined_factors(left, right, i32::min);
    Ok(Fraction {
        scalar: left.scalar.gcd(&right.scalar),
        powers: left.powers.common(&right.powers)?,
        factors,
    })
}

fn without(value: &Fraction, part: &Fraction) -> Result<Fraction, Exhausted> {
    let factors = combined_factors(value, part, |whole, part| whole - part);
    Ok(Fraction {
        scalar: &value.scalar / &part.scalar,
        powers: value.powers.times(&part.powers.inverse())?,
        factors,
    })
}
