//! Periodic sets.

use std::cmp::Ordering;

use super::{Boundary, LineSet};
use crate::budget::Budget;
use crate::expr::Rational;
use crate::solve::Unsolved;
use crate::solve::real::Real;

/// Past this many points, a list is of no use to a reader.
const MAX_CUTS: usize = 2000;

#[derive(Debug, Clone)]
pub struct Cycle {
    pub period: Real,
    /// The cuts in [0, period). What lies before the first is what lies after the last.
    pub turn: LineSet,
}

impl Cycle {
    /// `start` plus every multiple of `period`.
    pub fn family(start: &Real, period: Real, budget: &Budget) -> Result<Self, Unsolved> {
        let first =
            start.plus(&(-start.whole_periods(&period, budget)?).into(), &period, budget)?;
        Ok(Self { period, turn: LineSet::point(first) })
    }

    pub fn complement(&self) -> Self {
        Self { period: self.period.clone(), turn: self.turn.complement() }
    }

    /// A line that agrees with this set during `count` periods, from the start of period `first`.
    pub fn unrolled(&self, first: i64, count: i64, budget: &Budget) -> Result<LineSet, Unsolved> {
        if (count as usize).saturating_mul(self.turn.cuts.len().max(1)) > MAX_CUTS {
            return Err(Unsolved::TooLarge);
        }
        let mut cuts = Vec::new();
        for turn in first..first + count {
            for cut in &self.turn.cuts {
                cuts.push(Boundary {
                    at: cut.at.plus(&turn.into(), &self.period, budget)?,
                    ..*cut
                });
            }
        }
        Ok(LineSet { before: self.turn.before, cuts })
    }

    /// The part of this set in one period.
    pub fn during(&self, turn: i64, budget: &Budget) -> Result<LineSet, Unsolved> {
        let [start, end] = [turn, turn + 1].map(|turn| self.period.scaled(&turn.into(), budget));
        self.unrolled(turn, 1, budget)?.combine(
            &LineSet::half_open(start?, end?),
            super::BOTH,
            budget,
        )
    }

    /// The same set, described over a `period` that is a multiple of its own.
    pub fn over(&self, period: Real, budget: &Budget) -> Result<Self, Unsolved> {
        let count = period.ratio(&self.period).and_then(|count| count.to_i64());
        Ok(Self { turn: self.unrolled(0, count.ok_or(Unsolved::TooLarge)?, budget)?, period })
    }

    pub fn combine(
        &self,
        other: &Self,
        rule: fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Result<Self, Unsolved> {
        let period = self.period.common_multiple(&other.period, budget)?;
        let (own, other) =
            (self.over(period.clone(), budget)?, other.over(period.clone(), budget)?);
        Ok(Self { period, turn: own.turn.combine(&other.turn, rule, budget)? })
    }

    /// The same set over its least period.
    pub fn shortest(self, budget: &Budget) -> Result<Self, Unsolved> {
        let count = self.turn.cuts.len();
        for kept in (1..count).filter(|&kept| count.is_multiple_of(kept)) {
            let period = self.period.scaled(&Rational::new(kept as i64, count as i64), budget)?;
            if self.repeats(kept, &period, budget)? {
                let cuts = self.turn.cuts[..kept].to_vec();
                return Ok(Self { period, turn: LineSet { cuts, ..self.turn } });
            }
        }
        Ok(self)
    }

    /// Whether adding `shift` takes each cut to the one that is `distance` places on.
    fn repeats(&self, distance: usize, shift: &Real, budget: &Budget) -> Result<bool, Unsolved> {
        for (cut, later) in self.turn.cuts.iter().zip(&self.turn.cuts[distance..]) {
            let is_alike = cut.included == later.included && cut.after == later.after;
            if !is_alike
                || cut.at.plus(&Rational::ONE, shift, budget)?.compare(&later.at, budget)
                    != Ok(Ordering::Equal)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_cut_at_zero(&self) -> bool {
        self.turn.cuts.first().is_some_and(|cut| cut.at.ratio(&self.period) == Some(Rational::ZERO))
    }

    /// One of each component, whole. The one that a turn shows at both ends comes first, around
    /// zero, unless it ends at zero: then it comes last, and ends at the period.
    pub fn whole_components(&self, budget: &Budget) -> Result<LineSet, Unsolved> {
        let mut cuts = self.turn.cuts.clone();
        let (Some(first), Some(last), true) =
            (self.turn.cuts.first(), self.turn.cuts.last(), self.turn.before)
        else {
            return Ok(self.turn.clone());
        };
        let moved = |cut: &Boundary, turns: i64| cut.at.plus(&turns.into(), &self.period, budget);
        if self.is_cut_at_zero() {
            cuts.push(Boundary { at: moved(first, 1)?, after: false, ..*first });
            cuts[0].included = false;
        } else {
            cuts.insert(0, Boundary { at: moved(last, -1)?, ..*last });
            cuts.last_mut().into_iter().for_each(|cut| (cut.included, cut.after) = (false, false));
        }
        Ok(LineSet::new(false, cuts))
    }

    /// Keeps the components, listed as by [`Self::whole_components`], whose entries are true.
    pub fn select(self, mut kept: Vec<bool>) -> Self {
        match (self.turn.before, self.is_cut_at_zero()) {
            (true, true) => kept.splice(..0, kept.last().copied()).for_each(drop),
            (true, false) => kept.extend(kept.first().copied()),
            (false, _) => {}
        }
        Self { turn: self.turn.select(&kept), ..self }
    }
}
