//! Sets of real numbers that are periodic, or finite unions of intervals, or built from both.

mod cycle;
mod line;

pub use cycle::Cycle;
pub use line::{Boundary, Component, LineSet};

use super::Unsolved;
use super::real::Real;
use crate::budget::Budget;
use crate::expr::{Expr, Rational};

/// The union of its pieces, none of which is empty.
#[derive(Debug, Clone, Default)]
pub struct Set(Vec<SetPiece>);

/// The members of `line` that are also in `cycle`. With a cycle, the line is unbounded.
#[derive(Debug, Clone)]
pub struct SetPiece {
    pub cycle: Option<Cycle>,
    pub line: LineSet,
}

const BOTH: fn(bool, bool) -> bool = |left, right| left && right;
const EITHER: fn(bool, bool) -> bool = |left, right| left || right;

impl From<LineSet> for Set {
    fn from(line: LineSet) -> Self {
        Self(Vec::from_iter((!line.is_empty()).then_some(SetPiece { cycle: None, line })))
    }
}

impl From<Cycle> for Set {
    fn from(cycle: Cycle) -> Self {
        if cycle.turn.cuts.is_empty() {
            return cycle.turn.into();
        }
        Self(vec![SetPiece { cycle: Some(cycle), line: LineSet::WHOLE }])
    }
}

impl Set {
    pub fn everything() -> Self {
        LineSet::WHOLE.into()
    }

    pub fn everything_if(holds: bool) -> Self {
        if holds { Self::everything() } else { Self::default() }
    }

    pub fn pieces(&self) -> &[SetPiece] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_everything(&self) -> bool {
        self.0.iter().any(|piece| piece.cycle.is_none() && piece.line.is_whole())
    }

    pub fn has_interval(&self) -> bool {
        self.0.iter().any(|piece| {
            piece.cycle.as_ref().map_or(&piece.line, |cycle| &cycle.turn).has_interval()
        })
    }

    /// The set as a finite union of points and intervals, if it is given as one.
    pub fn as_line(&self) -> Option<&LineSet> {
        static EMPTY: LineSet = LineSet::EMPTY;
        match self.pieces() {
            [] => Some(&EMPTY),
            [SetPiece { cycle: None, line }] => Some(line),
            _ => None,
        }
    }

    pub fn union(mut self, other: Self, budget: &Budget) -> Result<Self, Unsolved> {
        for piece in other.0 {
            let mut merges =
                self.0.iter().enumerate().map(|(index, own)| (index, own.merged(&piece, budget)));
            match merges.find_map(|(index, merged)| Some((index, merged.transpose()?))) {
                Some((index, merged)) => {
                    self.0.remove(index);
                    self = self.union(merged?, budget)?;
                }
                None => self.0.push(piece),
            }
        }
        Ok(if self.is_everything() { Self::everything() } else { self })
    }

    pub fn intersection(&self, other: &Self, budget: &Budget) -> Result<Self, Unsolved> {
        let mut common = Self::default();
        for (left, right) in
            self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)))
        {
            let line = left.line.combine(&right.line, BOTH, budget)?;
            let cycle = match (&left.cycle, &right.cycle) {
                (Some(left), Some(right)) => Some(left.combine(right, BOTH, budget)?),
                (left, right) => left.as_ref().or(right.as_ref()).cloned(),
            };
            common = common.union(SetPiece { cycle, line }.into_set(budget)?, budget)?;
        }
        Ok(common)
    }

    pub fn without(&self, other: &Self, budget: &Budget) -> Result<Self, Unsolved> {
        other.0.iter().try_fold(self.clone(), |rest, SetPiece { cycle, line }| {
            let off_cycle =
                cycle.as_ref().map(|cycle| cycle.complement().into()).unwrap_or_default();
            rest.intersection(&Self::from(line.complement()).union(off_cycle, budget)?, budget)
        })
    }

    /// A member of each component, or of those in a few periods. Small positive ones come first.
    pub fn examples(&self, budget: &Budget) -> Result<Vec<Real>, Unsolved> {
        let mut examples = Vec::new();
        for SetPiece { cycle, line } in &self.0 {
            let mut parts = Vec::new();
            match cycle {
                None => parts.push(line.clone()),
                Some(cycle) if line.is_whole() => parts.push(cycle.whole_components(budget)?),
                Some(cycle) => {
                    // The line is unbounded, so it holds a whole period beyond one of its ends.
                    let mut turns = vec![0];
                    for (end, step) in [(line.cuts.first(), -1), (line.cuts.last(), 1)] {
                        let turn = end.map(|end| end.at.whole_periods(&cycle.period, budget));
                        turns.extend(turn.transpose()?.map(|turn| turn + step));
                    }
                    for turn in turns {
                        parts.push(cycle.during(turn, budget)?.combine(line, BOTH, budget)?);
                    }
                }
            }
            for component in parts.iter().flat_map(LineSet::components) {
                examples.push(inner_point(&component, budget)?);
            }
        }
        examples.sort_by_key(|example| example.bounds().midpoint().to_bits());
        Ok(examples)
    }

    /// Keeps the components on which `test` passes, trying it at one point of each. The test must
    /// not change within a component, and must repeat with `period` if there is one.
    pub fn sieve(
        &self,
        period: Option<&Real>,
        test: impl Fn(&Real) -> Result<bool, Unsolved>,
        budget: &Budget,
    ) -> Result<Self, Unsolved> {
        let outcomes = |line: &LineSet| -> Result<Vec<_>, Unsolved> {
            line.components()
                .iter()
                .map(|component| test(&inner_point(component, budget)?))
                .collect()
        };
        self.0.iter().try_fold(Self::default(), |kept, SetPiece { cycle, line }| {
            let Some(cycle) = cycle else {
                return kept.union(line.select(&outcomes(line)?).into(), budget);
            };
            let period = period.filter(|_| line.is_whole()).ok_or(Unsolved::NotPeriodic)?;
            let cycle = cycle.over(cycle.period.common_multiple(period, budget)?, budget)?;
            let passed = outcomes(&cycle.whole_components(budget)?)?;
            kept.union(cycle.select(passed).into(), budget)
        })
    }
}

impl SetPiece {
    fn into_set(self, budget: &Budget) -> Result<Set, Unsolved> {
        let Some(cycle) = &self.cycle else { return Ok(self.line.into()) };
        if self.line.is_empty() || cycle.turn.cuts.is_empty() {
            return Ok(self
                .line
                .combine(&LineSet::new(cycle.turn.before, []), BOTH, budget)?
                .into());
        }
        let Some((low, high)) = self.line.ends() else { return Ok(Set(vec![self])) };
        let first = low.whole_periods(&cycle.period, budget)?;
        let count = high.whole_periods(&cycle.period, budget)? - first + 1;
        Ok(cycle.unrolled(first, count, budget)?.combine(&self.line, BOTH, budget)?.into())
    }

    /// The union, if it can be a single piece.
    fn merged(&self, other: &Self, budget: &Budget) -> Result<Option<Set>, Unsolved> {
        let piece = match (&self.cycle, &other.cycle) {
            (None, None) => {
                Self { cycle: None, line: self.line.combine(&other.line, EITHER, budget)? }
            }
            (Some(left), Some(right))
                if left.period.ratio(&right.period).is_some()
                    && self
                        .line
                        .combine(&other.line, |own, others| own != others, budget)?
                        .is_empty() =>
            {
                Self { cycle: Some(left.combine(right, EITHER, budget)?), line: self.line.clone() }
            }
            _ => return Ok(None),
        };
        piece.into_set(budget).map(Some)
    }
}

fn inner_point(component: &Component, budget: &Budget) -> Result<Real, Unsolved> {
    let one = Real::new([(Expr::integer(1), Rational::ONE)], budget)?;
    match (component.from, component.to) {
        (Some(from), Some(to)) => {
            from.at.plus(&Rational::ONE, &to.at, budget)?.scaled(&Rational::HALF, budget)
        }
        (Some(from), None) => from.at.plus(&Rational::ONE, &one, budget),
        (None, Some(to)) => to.at.plus(&-Rational::ONE, &one, budget),
        (None, None) => Ok(one),
    }
}
