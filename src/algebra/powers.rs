//! Products of rational powers of generators.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Exponent;
use crate::budget::Exhausted;

/// An indeterminate of a [`Ring`](super::Ring). Each is defined in terms of earlier ones only.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Generator(pub(super) u32);

/// Sorted by generator, with no zero exponent.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Powers(SmallVec<[(Generator, Exponent); 3]>);

/// Copies the whole slice at once, where the derived method would go one by one.
impl Clone for Powers {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Generator {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Powers {
    pub fn of(generator: Generator, exponent: Exponent) -> Self {
        match exponent.is_zero() {
            true => Self::default(),
            false => Self(SmallVec::from_slice(&[(generator, exponent)])),
        }
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Generator, Exponent)> + '_ {
        self.0.iter().copied()
    }

    /// The generator, if this is just one to the first power.
    pub fn as_generator(&self) -> Option<Generator> {
        match self.0[..] {
            [(generator, Exponent::ONE)] => Some(generator),
            _ => None,
        }
    }

    pub fn exponent(&self, generator: Generator) -> Exponent {
        self.iter()
            .find(|&(other, _)| other == generator)
            .map_or(Exponent::ZERO, |(_, exponent)| exponent)
    }

    /// The same generators with new exponents.
    pub fn map(&self, mut change: impl FnMut(Generator, Exponent) -> Exponent) -> Self {
        let changed =
            self.iter().map(|(generator, exponent)| (generator, change(generator, exponent)));
        Self(changed.filter(|(_, exponent)| !exponent.is_zero()).collect())
    }

    /// The powers of the generators that pass `test`.
    pub fn only(&self, mut test: impl FnMut(Generator) -> bool) -> Self {
        Self(self.iter().filter(|&(generator, _)| test(generator)).collect())
    }

    pub fn inverse(&self) -> Self {
        self.map(|_, exponent| -exponent)
    }

    pub fn pow(&self, power: Exponent) -> Result<Self, Exhausted> {
        self.merge(&Self::default(), |exponent, _| exponent.times(power))
    }

    pub fn times(&self, other: &Self) -> Result<Self, Exhausted> {
        match (self.is_one(), other.is_one()) {
            (true, _) => Ok(other.clone()),
            (_, true) => Ok(self.clone()),
            _ => self.merge(other, Exponent::plus),
        }
    }

    /// The lower exponent of each generator.
    pub fn common(&self, other: &Self) -> Result<Self, Exhausted> {
        self.merge(other, |left, right| Ok(left.min(right)))
    }

    /// The higher exponent of each generator.
    pub fn highest(&self, other: &Self) -> Result<Self, Exhausted> {
        self.merge(other, |left, right| Ok(left.max(right)))
    }

    /// Whether no generator has a higher exponent here than in `other`.
    pub fn divides(&self, other: &Self) -> bool {
        self.beside(other).all(|(_, own, theirs)| own <= theirs)
    }

    fn merge(
        &self,
        other: &Self,
        combine: impl Fn(Exponent, Exponent) -> Result<Exponent, Exhausted>,
    ) -> Result<Self, Exhausted> {
        let mut merged = SmallVec::new();
        for (generator, left, right) in self.beside(other) {
            let exponent = combine(left, right)?;
            if !exponent.is_zero() {
                merged.push((generator, exponent));
            }
        }
        Ok(Self(merged))
    }

    /// Each generator of either, with its exponent in both.
    fn beside<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (Generator, Exponent, Exponent)> + 'a {
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        std::iter::from_fn(move || {
            let generator =
                left.first().into_iter().chain(right.first()).map(|power| power.0).min()?;
            let take = |powers: &mut &[(Generator, Exponent)]| match **powers {
                [(first, exponent), ref rest @ ..] if first == generator => {
                    *powers = rest;
                    exponent
                }
                _ => Exponent::ZERO,
            };
            Some((generator, take(&mut left), take(&mut right)))
        })
    }
}

/// Lexicographic, so multiplying by a third product keeps the order of two.
impl Ord for Powers {
    fn cmp(&self, other: &Self) -> Ordering {
        let shared = self.0.iter().zip(&other.0).take_while(|(own, theirs)| own == theirs).count();
        match (self.0.get(shared), other.0.get(shared)) {
            (Some(own), Some(theirs)) if own.0 == theirs.0 => own.1.cmp(&theirs.1),
            (Some(own), theirs) if theirs.is_none_or(|it| own.0 < it.0) => {
                own.1.cmp(&Exponent::ZERO)
            }
            (_, Some(theirs)) => Exponent::ZERO.cmp(&theirs.1),
            _ => Ordering::Equal,
        }
    }
}

impl PartialOrd for Powers {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
