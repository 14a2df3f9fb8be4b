//! Orders of magnitude as a variable t falls to zero from above.

use std::cmp::Ordering;

use crate::calculus::context::Context;
use crate::calculus::sorted_map::SortedMap;
use crate::calculus::terms::Terms;
use crate::expr::Rational;

/// t^power · ln(1/t)^log. A greater one is larger near zero.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Level {
    pub power: Rational,
    pub log: Rational,
}

/// A level, times e to a sum of multiples of unbounded levels.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scale {
    pub level: Level,
    pub growth: SortedMap<Level, Terms>,
}

impl Level {
    pub const ONE: Self = Self { power: Rational::ZERO, log: Rational::ZERO };
    pub const LOG: Self = Self { power: Rational::ZERO, log: Rational::ONE };
}

impl Ord for Level {
    fn cmp(&self, other: &Self) -> Ordering {
        other.power.cmp(&self.power).then_with(|| self.log.cmp(&other.log))
    }
}

impl PartialOrd for Level {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Level> for Scale {
    fn from(level: Level) -> Self {
        Self { level, growth: SortedMap::new() }
    }
}

impl Scale {
    pub const ONE: Self = Self { level: Level::ONE, growth: SortedMap::new() };

    pub fn power(power: Rational) -> Self {
        Level { power, log: Rational::ZERO }.into()
    }

    /// e to a multiple of a level that is at least the logarithm.
    pub fn exp(level: Level, multiple: &Terms) -> Self {
        let power = if level == Level::LOG { multiple.number() } else { Rational::ZERO };
        let rest = multiple - &power.clone().into();
        let growth = (!rest.is_zero()).then_some((level, rest)).into_iter().collect();
        Self { growth, ..Self::power(-power) }
    }

    /// Stands for "less than this scale": it lies above every lesser scale that a formula has.
    pub fn just_below(&self) -> Self {
        self.times(&Level { power: Rational::ZERO, log: Rational::new(-1, 1 << 20) }.into())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut growth = self.growth.clone();
        for (level, multiple) in &other.growth {
            growth.combine(level.clone(), multiple.clone(), |own, added| Some(own + &added));
        }
        growth.retain(|_, multiple| !multiple.is_zero());
        let (ours, theirs) = (&self.level, &other.level);
        let level = Level { power: &ours.power + &theirs.power, log: &ours.log + &theirs.log };
        Self { level, growth }
    }

    /// For an exponent that is not zero.
    pub fn pow(&self, exponent: &Rational) -> Self {
        let growth = self.growth.iter().map(|(level, it)| (level.clone(), it.scaled(exponent)));
        let level = Level { power: &self.level.power * exponent, log: &self.level.log * exponent };
        Self { level, growth: growth.collect() }
    }

    /// `None` if the order depends on letters whose signs are not known.
    pub fn compare(&self, other: &Self, context: &Context) -> Option<Ordering> {
        if self.growth == other.growth {
            return Some(self.level.cmp(&other.level));
        }
        let ratio = self.times(&other.pow(&(-1).into()));
        let (level, multiple) = ratio.growth.iter().next_back()?;
        let power = if *level == Level::LOG { ratio.level.power.clone() } else { Rational::ZERO };
        context.sign(&(multiple - &power.into()).to_expr()).map(|sign| sign.cmp(&0))
    }
}
