//! Sparse Laurent polynomials whose coefficients are sums of roots of unity.
//!
//! With z = e^(ix), every polynomial in sin x and cos x is one of these, and the identities
//! between sines and cosines become the laws of exponents.

use std::cmp::Ordering;

use super::{Exponent, Generator, Powers};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// Bounds the memory of one product, whatever the budget.
const MAX_TERMS: usize = 200_000;

/// `coefficient · e^(iπ·turn) · powers`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Term {
    pub powers: Powers,
    /// In [0, 1): a half turn is a change of sign.
    pub turn: Exponent,
    pub coefficient: Rational,
}

/// Terms in rising order of powers and then of turn, none alike and none zero.
///
/// Relations between roots of unity are applied only on request, since they lengthen most
/// numbers: see [`Laurent::reduced`].
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Laurent(Vec<Term>);

impl Term {
    /// Takes any turn.
    pub fn new(coefficient: Rational, turn: Exponent, powers: Powers) -> Self {
        let (half_turns, turn) = turn.split();
        Self {
            powers,
            turn,
            coefficient: if half_turns % 2 == 0 { coefficient } else { -coefficient },
        }
    }

    pub fn times(&self, other: &Self) -> Result<Self, Exhausted> {
        let coefficient = &self.coefficient * &other.coefficient;
        Ok(Self::new(coefficient, self.turn.plus(other.turn)?, self.powers.times(&other.powers)?))
    }

    pub fn inverse(&self) -> Self {
        Self::new(self.coefficient.reciprocal(), -self.turn, self.powers.inverse())
    }

    /// Whether the two differ in their rational coefficient only.
    pub fn is_like(&self, other: &Self) -> bool {
        self.turn == other.turn && self.powers == other.powers
    }

    fn lies_within(&self, [low, high]: &[Powers; 2]) -> bool {
        low.divides(&self.powers) && self.powers.divides(high)
    }

    fn order(&self, other: &Self) -> Ordering {
        self.powers.cmp(&other.powers).then(self.turn.cmp(&other.turn))
    }
}

impl Laurent {
    pub fn constant(value: Rational) -> Self {
        Term::new(value, Exponent::ZERO, Powers::default()).into()
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    /// Whether no term is left. A sum of roots of unity may be zero and still have terms.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_rational(&self) -> Option<Rational> {
        match &self.0[..] {
            [] => Some(Rational::ZERO),
            [term] if term.powers.is_one() && term.turn.is_zero() => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    /// The generators that occur, earliest first.
    pub fn generators(&self) -> Vec<Generator> {
        let mut all: Vec<_> = self
            .0
            .iter()
            .flat_map(|term| term.powers.iter().map(|(generator, _)| generator))
            .collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    pub fn filter(&self, mut test: impl FnMut(&Term) -> bool) -> Self {
        Self(self.0.iter().filter(|term| test(term)).cloned().collect())
    }

    /// This as a sum of products of the chosen generators, each with its coefficient in the others.
    pub fn collected(&self, mut chosen: impl FnMut(Generator) -> bool) -> Vec<(Powers, Self)> {
        let mut groups = std::collections::BTreeMap::<Powers, Vec<Term>>::new();
        for term in &self.0 {
            let rest =
                Term { powers: term.powers.only(|generator| !chosen(generator)), ..term.clone() };
            groups.entry(term.powers.only(&mut chosen)).or_default().push(rest);
        }
        groups.into_iter().map(|(powers, terms)| (powers, terms.into_iter().collect())).collect()
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.clone().into_scaled(factor)
    }

    pub fn into_scaled(mut self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        self.0.iter_mut().for_each(|term| term.coefficient = &term.coefficient * factor);
        self
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn minus(&self, other: &Self) -> Self {
        let negated = |term: &Term| Term { coefficient: -&term.coefficient, ..term.clone() };
        self.0.iter().cloned().chain(other.0.iter().map(negated)).collect()
    }

    /// The product in the free ring. [`Ring::multiply`](super::Ring::multiply) also applies relations.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let (short, long) =
            if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        let (pairs, (short_words, long_words)) =
            (short.0.len() * long.0.len(), (short.words(), long.words()));
        let weight = 1 + short_words + long_words + short_words * long_words / 16;
        budget.spend(pairs.saturating_mul(weight))?;
        let mut products = Vec::with_capacity(pairs.min(MAX_TERMS));
        for left in &short.0 {
            if products.len() + long.0.len() > MAX_TERMS {
                products = Self::from_iter(products).0;
                if 2 * products.len() > MAX_TERMS {
                    return Err(Exhausted);
                }
            }
            for right in &long.0 {
                products.push(left.times(right)?);
            }
        }
        Ok(products.into_iter().collect())
    }

    /// How much dearer than small ones its terms are to multiply.
    fn words(&self) -> usize {
        let words = |term: &Term| {
            let length = term.coefficient.bits() as usize / 32;
            term.powers.iter().count() / 3
                + if term.coefficient.is_integer() { length } else { 16 * length }
        };
        self.0.iter().map(words).max().unwrap_or(0)
    }

    /// The exact quotient, if long division finds one.
    pub fn divided_by(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        let (Some(leading), Some(lowest), Some(lowest_of_divisor)) =
            (divisor.sole_leading_term(), self.0.first(), divisor.0.first())
        else {
            return Ok(None);
        };
        let floor = lowest.powers.times(&lowest_of_divisor.powers.inverse())?;
        // In each generator, the lowest and the highest exponents of two factors add up.
        let ([low, high], [own_low, own_high]) = (self.extent()?, divisor.extent()?);
        let extent = [low.times(&own_low.inverse())?, high.times(&own_high.inverse())?];
        if !extent[0].divides(&extent[1]) {
            return Ok(None);
        }
        let (unit, mut rest, mut quotient) =
            (Self::from(leading.inverse()), self.clone(), Self::default());
        for _ in 0..self.max_steps() {
            let step = rest.leading_part().times(&unit, budget)?;
            match step.0.first() {
                None => return Ok(Some(quotient)),
                Some(term) if term.powers < floor || !term.lies_within(&extent) => break,
                Some(_) => {}
            }
            budget.spend(rest.0.len())?;
            rest = rest.minus(&step.times(divisor, budget)?).shortened(budget)?;
            quotient = quotient.plus(&step);
        }
        Ok(None)
    }

    /// `(c, r)` with `self = c·r²` and c > 0, if long division finds them.
    pub fn square_root(&self, budget: &Budget) -> Result<Option<(Rational, Self)>, Exhausted> {
        let (Some(leading), Some(lowest)) = (self.sole_leading_term(), self.0.first()) else {
            return Ok(None);
        };
        let scale = leading.coefficient.abs();
        let turn = leading.turn.plus(Exponent::whole(leading.coefficient.is_negative().into()))?;
        let first = Term::new(
            Rational::ONE,
            turn.times(Exponent::HALF)?,
            leading.powers.pow(Exponent::HALF)?,
        );
        let floor = lowest.powers.pow(Exponent::HALF)?;
        let [low, high] = self.extent()?;
        let extent = [low.pow(Exponent::HALF)?, high.pow(Exponent::HALF)?];
        let unit = Self::from(first.inverse()).scaled(&Rational::HALF);
        let (mut step, mut root, mut rest) =
            (Self::from(first), Self::default(), self.scaled(&scale.reciprocal()));
        for _ in 0..self.max_steps() {
            budget.spend(rest.0.len())?;
            let grown = root.plus(&step);
            rest = rest.minus(&step.times(&root.plus(&grown), budget)?).shortened(budget)?;
            root = grown;
            step = rest.leading_part().times(&unit, budget)?;
            match step.0.first() {
                None => return Ok(Some((scale, root))),
                Some(term) if term.powers < floor || !term.lies_within(&extent) => break,
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// The lowest and the highest exponent of each generator.
    fn extent(&self) -> Result<[Powers; 2], Exhausted> {
        let mut all = self.0.iter().map(|term| &term.powers);
        let first = all.next().cloned().unwrap_or_default();
        all.try_fold([first.clone(), first], |[low, high], powers| {
            Ok([low.common(powers)?, high.highest(powers)?])
        })
    }

    /// A division that fails may take far longer to leave its extent than one that works.
    fn max_steps(&self) -> usize {
        self.0.len() + 12
    }

    fn leading_part(&self) -> Self {
        self.filter(|term| self.0.last().is_some_and(|last| last.powers == term.powers))
    }

    fn sole_leading_term(&self) -> Option<&Term> {
        match &self.0[..] {
            [.., before, last] if before.powers == last.powers => None,
            terms => terms.last(),
        }
    }
}

impl From<Term> for Laurent {
    fn from(term: Term) -> Self {
        Self(if term.coefficient.is_zero() { Vec::new() } else { vec![term] })
    }
}

impl From<Powers> for Laurent {
    fn from(powers: Powers) -> Self {
        Term::new(Rational::ONE, Exponent::ZERO, powers).into()
    }
}

impl IntoIterator for Laurent {
    type Item = Term;
    type IntoIter = std::vec::IntoIter<Term>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// The sum of the terms.
impl FromIterator<Term> for Laurent {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        if terms.is_sorted_by(|one, next| one.order(next).is_lt()) {
            terms.retain(|term| !term.coefficient.is_zero());
            return Self(terms);
        }
        // The stable sort is quick on the sorted runs that sums and products are made of.
        terms.sort_by(Term::order);
        terms.dedup_by(|later, kept| {
            let alike = later.is_like(kept);
            if alike {
                kept.coefficient = &kept.coefficient + &later.coefficient;
            }
            alike
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Self(terms)
    }
}
