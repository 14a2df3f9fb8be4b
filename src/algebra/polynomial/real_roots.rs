//! Real roots, isolated by bisection with Descartes' rule of signs (Collins and Akritas).

use std::cmp::Ordering;

use super::{OrderedField, Univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// Roots that agree to this many bits are probably one repeated root.
const CLUSTER_BITS: i32 = 12;

/// The only root of a polynomial strictly between two rationals, or the rational that both are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RealRoot<F> {
    /// Changes sign at the root, unless that is rational.
    polynomial: Univariate<F>,
    pub low: Rational,
    pub high: Rational,
}

impl<F: OrderedField> Univariate<F> {
    /// Every distinct real root, ascending. The zero polynomial counts as having none.
    pub fn real_roots(&self, budget: &Budget) -> Result<Vec<RealRoot<F>>, Exhausted> {
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        // Removing repeated roots is costly over a large field, and seldom needed.
        match self.isolated(&Rational::HALF.pow(CLUSTER_BITS), budget)? {
            Some(roots) => Ok(roots),
            None => self
                .without_repeated_roots(budget)?
                .isolated(&Rational::ZERO, budget)?
                .ok_or(Exhausted),
        }
    }

    /// `None` if an interval narrower than `finest` may still hold several roots.
    fn isolated(
        &self,
        finest: &Rational,
        budget: &Budget,
    ) -> Result<Option<Vec<RealRoot<F>>>, Exhausted> {
        let reflected = self.stretched(&-Rational::ONE, budget)?;
        let (Some(mut intervals), Some(negative)) =
            (self.positive_roots(finest, budget)?, reflected.positive_roots(finest, budget)?)
        else {
            return Ok(None);
        };
        intervals.extend(negative.into_iter().map(|(low, high)| (-high, -low)));
        if self.coefficients()[0].is_zero() {
            intervals.push((Rational::ZERO, Rational::ZERO));
        }
        intervals.sort();
        let root = |(low, high)| RealRoot { polynomial: self.clone(), low, high };
        Ok(Some(intervals.into_iter().map(root).collect()))
    }

    fn positive_roots(
        &self,
        finest: &Rational,
        budget: &Budget,
    ) -> Result<Option<Vec<(Rational, Rational)>>, Exhausted> {
        let bound = self.root_bound(budget)?;
        let mut found = Vec::new();
        // Each pending polynomial has in (0, 1) the roots that this one has in the interval.
        let mut pending = vec![(self.stretched(&bound, budget)?, Rational::ZERO, bound)];
        while let Some((local, low, high)) = pending.pop() {
            match local.reversed().shifted(&F::one(), budget)?.sign_changes(budget)? {
                0 => {}
                1 => found.push((low, high)),
                _ if &high - &low < *finest => return Ok(None),
                _ => {
                    let middle = (&low + &high) * Rational::HALF;
                    let lower = local.halved(budget)?;
                    let upper = lower.shifted(&F::one(), budget)?;
                    if upper.coefficients()[0].is_zero() {
                        found.push((middle.clone(), middle.clone()));
                    }
                    pending.extend([(lower, low, middle.clone()), (upper, middle, high)]);
                }
            }
        }
        Ok(Some(found))
    }

    /// A power of two above every real root.
    fn root_bound(&self, budget: &Budget) -> Result<Rational, Exhausted> {
        let mut bound = Rational::from(2);
        loop {
            let beyond = self.shifted(&F::from_rational(bound.clone()), budget)?;
            if !beyond.coefficients()[0].is_zero() && beyond.sign_changes(budget)? == 0 {
                return Ok(bound);
            }
            bound = &bound * &bound;
        }
    }

    fn sign_changes(&self, budget: &Budget) -> Result<usize, Exhausted> {
        let terms = self.coefficients().iter().filter(|term| !term.is_zero());
        let signs = terms.map(|term| term.sign(budget)).collect::<Result<Vec<_>, _>>()?;
        Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
    }

    fn reversed(&self) -> Self {
        Self::new(self.coefficients().iter().rev().cloned().collect())
    }

    /// The polynomial p(`factor`·x).
    fn stretched(&self, factor: &Rational, budget: &Budget) -> Result<Self, Exhausted> {
        self.weighted(
            std::iter::successors(Some(Rational::ONE), |power| Some(power * factor)),
            budget,
        )
    }

    /// The polynomial 2ⁿ·p(x/2), whose coefficients stay whole.
    fn halved(&self, budget: &Budget) -> Result<Self, Exhausted> {
        self.weighted(
            (0..=self.degree() as i32).rev().map(|power| Rational::from(2).pow(power)),
            budget,
        )
    }

    fn weighted(
        &self,
        weights: impl Iterator<Item = Rational>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let terms = self.coefficients().iter().zip(weights);
        let weighted = terms.map(|(term, weight)| term.times(&F::from_rational(weight), budget));
        weighted.collect::<Result<_, _>>().map(Self::new)
    }

    /// The sign at a rational point, found without forming a fraction.
    fn sign_at(&self, point: &Rational, budget: &Budget) -> Result<Ordering, Exhausted> {
        let (above, below) =
            (F::from_rational(point.numerator()), F::from_rational(point.denominator()));
        let (mut sum, mut weight) = (F::zero(), F::one());
        for term in self.coefficients().iter().rev() {
            sum = sum.times(&above, budget)?.plus(&term.times(&weight, budget)?, budget)?;
            weight = weight.times(&below, budget)?;
        }
        sum.sign(budget)
    }
}

impl<F: OrderedField> RealRoot<F> {
    /// Narrows the interval until it is no wider than `width`.
    pub fn refine(&mut self, width: &Rational, budget: &Budget) -> Result<(), Exhausted> {
        // An end may be another root, so take the sign just inside it.
        let from_low = self.polynomial.shifted(&F::from_rational(self.low.clone()), budget)?;
        let lowest = from_low.coefficients().iter().find(|term| !term.is_zero());
        let sign_below = lowest.map_or(Ok(Ordering::Equal), |term| term.sign(budget))?;
        while &self.high - &self.low > *width {
            let middle = (&self.low + &self.high) * Rational::HALF;
            match self.polynomial.sign_at(&middle, budget)? {
                Ordering::Equal => (self.low, self.high) = (middle.clone(), middle),
                sign if sign == sign_below => self.low = middle,
                _ => self.high = middle,
            }
        }
        Ok(())
    }
}
