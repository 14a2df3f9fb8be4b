//! A periodic set of points as a few arithmetic progressions.

use std::collections::{BTreeMap, BTreeSet};

use super::Unsolved;
use super::real::Real;
use super::set::Cycle;
use crate::budget::Budget;
use crate::expr::Rational;

/// `start`, or `±start`, plus every multiple of `period`.
pub struct RootFamily {
    pub start: Real,
    pub both_signs: bool,
    pub period: Real,
}

#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    Avoided,
    Allowed,
}

/// Families whose union is the cuts of `cycle`. They share points only if that makes them fewer.
pub fn families(cycle: &Cycle, budget: &Budget) -> Result<Vec<RootFamily>, Unsolved> {
    // Only points that differ by a rational part of the period can share a family.
    let mut classes = BTreeMap::<_, BTreeSet<_>>::new();
    for cut in &cycle.turn.cuts {
        let (part, offset) = cut.at.split(&cycle.period);
        classes.entry(offset).or_default().insert(part.modulo(&Rational::ONE));
    }
    let cover = |overlap| {
        let mut families = Vec::new();
        for (offset, parts) in &classes {
            let offset = Real::new(offset.clone(), budget)?;
            for (first, step) in progressions(parts, overlap, budget)? {
                let nearest = if first > &step * Rational::HALF { first - &step } else { first };
                let start = offset.plus(&nearest, &cycle.period, budget)?;
                families.push(RootFamily {
                    start,
                    both_signs: false,
                    period: cycle.period.scaled(&step, budget)?,
                });
            }
        }
        with_opposites_joined(families, budget)
    };
    let (apart, overlapping) = (cover(Sharing::Avoided)?, cover(Sharing::Allowed)?);
    Ok(if overlapping.len() < apart.len() { overlapping } else { apart })
}

/// Plain multiples of the period come first, and then the starts nearest to zero.
fn with_opposites_joined(
    mut families: Vec<RootFamily>,
    budget: &Budget,
) -> Result<Vec<RootFamily>, Unsolved> {
    families.sort_by_cached_key(|RootFamily { start, period, .. }| {
        let middle = start.bounds().midpoint();
        (start.ratio(period).is_none(), (middle.abs() as f32).to_bits(), middle < 0.0)
    });
    let mut joined = Vec::<RootFamily>::new();
    'families: for family in families {
        for earlier in &mut joined {
            if earlier.period.ratio(&family.period) == Some(Rational::ONE)
                && earlier
                    .start
                    .plus(&Rational::ONE, &family.start, budget)?
                    .ratio(&family.period)
                    .is_some_and(|turns| turns.is_integer())
            {
                earlier.both_signs = true;
                if earlier.start.bounds().midpoint() < 0.0 {
                    earlier.start = earlier.start.scaled(&-Rational::ONE, budget)?;
                }
                continue 'families;
            }
        }
        joined.push(family);
    }
    Ok(joined)
}

/// The first members and the steps of progressions modulo 1 whose union is `parts`, longest first.
fn progressions(
    parts: &BTreeSet<Rational>,
    overlap: Sharing,
    budget: &Budget,
) -> Result<Vec<(Rational, Rational)>, Unsolved> {
    let members = |first: Rational, count: i64| {
        (0..count).map(move |index| &first + Rational::new(index, count))
    };
    let mut chosen = Vec::new();
    let mut cover = BTreeMap::<Rational, usize>::new();
    for count in (1..=parts.len() as i64).rev() {
        for first in parts.range(..Rational::new(1, count)) {
            budget.spend(4)?;
            let progression = || members(first.clone(), count);
            let is_free =
                |part: &Rational| overlap == Sharing::Allowed || !cover.contains_key(part);
            if progression().all(|part| parts.contains(&part) && is_free(&part))
                && progression().any(|part| !cover.contains_key(&part))
            {
                progression().for_each(|part| *cover.entry(part).or_default() += 1);
                chosen.push((first.clone(), count));
            }
        }
    }
    chosen.retain(|(first, count)| {
        let is_needed = members(first.clone(), *count).any(|part| cover[&part] == 1);
        if !is_needed {
            members(first.clone(), *count).for_each(|part| *cover.entry(part).or_default() -= 1);
        }
        is_needed
    });
    Ok(chosen.into_iter().map(|(first, count)| (first, Rational::new(1, count))).collect())
}
