//! Sums, products and powers of series, each with a bound on what it leaves out.

use std::cmp::Ordering;

use super::scale::Scale;
use crate::calculus::context::Context;
use crate::calculus::terms::Terms;
use crate::expr::{Rational, Symbol};
use crate::numeric;

/// The first terms of a function of t, as t falls to zero from above.
///
/// Every coefficient is bounded. One that mentions t, such as sin(1/t), has no limit of its own.
#[derive(Debug, Clone, Default)]
pub struct Series {
    /// The largest first.
    pub terms: Vec<(Scale, Terms)>,
    /// `None` if the terms are exact.
    pub remainder: Option<Remainder>,
}

/// What is left out is at most a multiple of `scale`.
#[derive(Debug, Clone)]
pub struct Remainder {
    pub scale: Scale,
    /// The author left it out, so more terms would not lessen it.
    pub is_stated: bool,
}

/// Works with series of a given length.
pub struct Expander<'a> {
    pub context: &'a Context<'a>,
    pub variable: Symbol,
    pub length: usize,
}

impl Series {
    pub fn term(scale: Scale, coefficient: Terms) -> Self {
        let terms = if coefficient.is_zero() { Vec::new() } else { vec![(scale, coefficient)] };
        Self { terms, remainder: None }
    }

    pub fn constant(value: impl Into<Terms>) -> Self {
        Self::term(Scale::ONE, value.into())
    }

    pub fn bounded_by(scale: Scale, is_stated: bool) -> Self {
        Self { terms: Vec::new(), remainder: Some(Remainder { scale, is_stated }) }
    }

    /// A bound on the whole; `None` for zero.
    pub fn size(&self) -> Option<&Scale> {
        let first = self.terms.first().map(|(scale, _)| scale);
        first.or(self.remainder.as_ref().map(|remainder| &remainder.scale))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        let terms = self.terms.iter().map(|(scale, it)| (scale.clone(), it.scaled(factor)));
        Self { terms: terms.collect(), remainder: self.remainder.clone() }
    }

    pub fn negated(&self) -> Self {
        self.scaled(&(-1).into())
    }
}

impl Expander<'_> {
    pub fn compare(&self, left: &Scale, right: &Scale) -> Option<Ordering> {
        left.compare(right, self.context)
    }

    /// Whether a coefficient stays the same as t falls.
    pub fn is_steady(&self, coefficient: &Terms) -> bool {
        !coefficient.mentions(&self.variable)
    }

    /// The sign of a coefficient that keeps away from zero.
    pub fn sign(&self, coefficient: &Terms) -> Option<i64> {
        let expr = coefficient.to_expr();
        match self.is_steady(coefficient) {
            true => self.context.sign(&expr),
            false => numeric::range(&expr, &[], self.context.budget).sign().map(|it| it as i64),
        }
        .filter(|sign| *sign != 0)
    }

    /// Drops the first terms while they are zero in disguise.
    pub fn trimmed(&self, mut series: Series) -> Series {
        let zeros = series.terms.iter().take_while(|(_, it)| self.context.is_zero(it)).count();
        series.terms.drain(..zeros);
        series
    }

    fn larger(&self, bounds: [Option<Remainder>; 2]) -> Option<Option<Remainder>> {
        let [Some(first), Some(second)] = bounds else {
            return Some(bounds.into_iter().flatten().next());
        };
        let order = self.compare(&first.scale, &second.scale)?;
        let is_first = order.then(first.is_stated.cmp(&second.is_stated)).is_ge();
        Some(Some(if is_first { first } else { second }))
    }

    /// Adds a term in its place, unless the remainder covers it. The coefficient is found last.
    fn insert(
        &self,
        series: &mut Series,
        scale: Scale,
        coefficient: impl FnOnce() -> Option<Terms>,
    ) -> Option<()> {
        self.context.budget.spend(4 + series.terms.len()).ok()?;
        if let Some(remainder) = &series.remainder
            && self.compare(&scale, &remainder.scale)?.is_le()
        {
            return Some(());
        }
        let mut place = series.terms.len();
        while let Some((before, total)) = place.checked_sub(1).map(|it| &mut series.terms[it]) {
            match self.compare(&scale, before)? {
                Ordering::Less => break,
                Ordering::Greater => place -= 1,
                Ordering::Equal => {
                    *total = &*total + &coefficient()?;
                    return Some(());
                }
            }
        }
        series.terms.insert(place, (scale, coefficient()?));
        Some(())
    }

    fn shortened(&self, mut series: Series) -> Series {
        series.terms.retain(|(_, coefficient)| !coefficient.is_zero());
        if let Some((scale, _)) = series.terms.get(self.length) {
            series.remainder = Some(Remainder { scale: scale.clone(), is_stated: false });
            series.terms.truncate(self.length);
        }
        series
    }

    pub fn add(&self, left: &Series, right: &Series) -> Option<Series> {
        let remainder = self.larger([left, right].map(|side| side.remainder.clone()))?;
        let mut sum = Series { terms: Vec::new(), remainder };
        for (scale, coefficient) in left.terms.iter().chain(&right.terms) {
            self.insert(&mut sum, scale.clone(), || Some(coefficient.clone()))?;
        }
        Some(self.shortened(sum))
    }

    pub fn multiply(&self, left: &Series, right: &Series) -> Option<Series> {
        self.multiply_within(left, right, None)
    }

    /// The product, as far as it exceeds `cut`.
    fn multiply_within(
        &self,
        left: &Series,
        right: &Series,
        cut: Option<Remainder>,
    ) -> Option<Series> {
        let spread = |cut: &Series, other: &Series| {
            let Remainder { scale, is_stated } = cut.remainder.as_ref()?;
            Some(Remainder { scale: scale.times(other.size()?), is_stated: *is_stated })
        };
        let remainder = self.larger([spread(left, right), spread(right, left)])?;
        let mut product = Series { terms: Vec::new(), remainder: self.larger([remainder, cut])? };
        for (ours, a) in &left.terms {
            for (theirs, b) in &right.terms {
                self.insert(&mut product, ours.times(theirs), || a.times(b, self.context.budget))?;
            }
        }
        Some(self.shortened(product))
    }

    pub fn divide(&self, above: &Series, below: Series) -> Option<Series> {
        self.multiply(above, &self.pow(below, &(-1).into())?)
    }

    /// Σ coefficient(k) · small^k, for a power series that converges near zero.
    pub fn compose(&self, small: &Series, coefficient: impl Fn(i64) -> Rational) -> Option<Series> {
        let mut sum = Series::constant(coefficient(0));
        let Some(size) = small.size() else { return Some(sum) };
        let (mut power, mut degree, mut used) = (Series::constant(1), 0, 0);
        loop {
            degree += 1;
            let next = size.pow(&degree.into());
            let is_covered = match &sum.remainder {
                Some(remainder) => self.compare(&next, &remainder.scale)?.is_le(),
                None => false,
            };
            let factor = coefficient(degree);
            used += usize::from(!factor.is_zero());
            if is_covered || used > self.length || degree as usize > 2 * self.length + 1 {
                return self.add(&sum, &Series::bounded_by(next, false));
            }
            power = self.multiply_within(&power, small, sum.remainder.clone())?;
            if !factor.is_zero() {
                sum = self.add(&sum, &power.scaled(&factor))?;
            }
        }
    }

    /// The first term, which may be divided by, and the small h such that the whole is (1 + h)
    /// times it.
    pub fn factored(&self, series: Series) -> Option<((Scale, Terms), Series)> {
        let mut rest = self.trimmed(series);
        let (scale, coefficient) = (!rest.terms.is_empty()).then(|| rest.terms.remove(0))?;
        let is_divisor = match self.is_steady(&coefficient) {
            true => self.context.may_divide_by(&coefficient),
            false => self.sign(&coefficient).is_some(),
        };
        let minus_one = Rational::from(-1);
        let inverse = coefficient.pow(&minus_one, self.context.budget).filter(|_| is_divisor)?;
        let small = self.multiply(&rest, &Series::term(scale.pow(&minus_one), inverse))?;
        Some(((scale, coefficient), small))
    }

    /// Whether the root or logarithm of a first coefficient may be taken. If that depends on
    /// letters, the source has no value where it may not.
    pub fn may_be_positive(&self, coefficient: &Terms) -> bool {
        let expr = coefficient.to_expr();
        self.sign(coefficient).map(|sign| sign > 0).unwrap_or_else(|| {
            self.context.note_defined(&expr.clone().sqrt());
            self.is_steady(coefficient) && !expr.is_constant()
        })
    }

    pub fn pow(&self, base: Series, exponent: &Rational) -> Option<Series> {
        if let Some(whole @ 1..=4) = exponent.to_i64() {
            return (1..whole).try_fold(base.clone(), |power, _| self.multiply(&power, &base));
        }
        if base.size().is_none() {
            return exponent.is_positive().then_some(base);
        }
        if exponent.is_zero() {
            return Some(Series::constant(1));
        }
        let is_steady = base.terms.first().is_some_and(|(_, first)| self.is_steady(first));
        if !is_steady && exponent.is_integer() && exponent.is_positive() {
            return self.multiply(&self.pow(base.clone(), &(exponent - Rational::ONE))?, &base);
        }
        let ((scale, coefficient), small) = self.factored(base)?;
        let is_even_root = (exponent.denominator() * Rational::HALF).is_integer();
        if is_even_root && !self.may_be_positive(&coefficient) {
            return None;
        }
        let binomial = |k| {
            let factor = |j: i64| (exponent - Rational::from(j)) / Rational::from(j + 1);
            (0..k).fold(Rational::ONE, |product, j| product * factor(j))
        };
        let first =
            Series::term(scale.pow(exponent), coefficient.pow(exponent, self.context.budget)?);
        self.multiply(&first, &self.compose(&small, binomial)?)
    }
}
