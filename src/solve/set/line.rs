//! Finite unions of points and intervals.

use std::cmp::Ordering;

use crate::budget::Budget;
use crate::solve::Unsolved;
use crate::solve::real::Real;

/// A subset of the real line, as the places where membership changes.
#[derive(Debug, Clone)]
pub struct LineSet {
    /// Whether the numbers below every cut belong.
    pub before: bool,
    /// Ascending, and none of them redundant.
    pub cuts: Vec<Boundary>,
}

#[derive(Debug, Clone)]
pub struct Boundary {
    pub at: Real,
    pub included: bool,
    /// Whether the numbers between this cut and the next belong.
    pub after: bool,
}

/// A connected part of a set. An absent end is infinite, and a point is both of its ends.
#[derive(Debug, Clone, Copy)]
pub struct Component<'a> {
    pub from: Option<&'a Boundary>,
    pub to: Option<&'a Boundary>,
    pub is_point: bool,
}

impl LineSet {
    pub const EMPTY: Self = Self { before: false, cuts: Vec::new() };
    pub const WHOLE: Self = Self { before: true, cuts: Vec::new() };

    pub fn new(before: bool, cuts: impl IntoIterator<Item = Boundary>) -> Self {
        let mut inside = before;
        let changes = |cut: &Boundary| {
            let is_redundant = cut.included == inside && cut.after == inside;
            inside = cut.after;
            !is_redundant
        };
        Self { before, cuts: cuts.into_iter().filter(changes).collect() }
    }

    pub fn point(at: Real) -> Self {
        Self { before: false, cuts: vec![Boundary { at, included: true, after: false }] }
    }

    /// From `start` on, and short of `end`.
    pub fn half_open(start: Real, end: Real) -> Self {
        let cut = |at, inside| Boundary { at, included: inside, after: inside };
        Self { before: false, cuts: vec![cut(start, true), cut(end, false)] }
    }

    pub fn is_empty(&self) -> bool {
        !self.before && self.cuts.is_empty()
    }

    pub fn is_whole(&self) -> bool {
        self.before && self.cuts.is_empty()
    }

    /// Whether the numbers above every cut belong.
    pub fn after(&self) -> bool {
        self.cuts.last().map_or(self.before, |cut| cut.after)
    }

    pub fn has_interval(&self) -> bool {
        self.before || self.cuts.iter().any(|cut| cut.after)
    }

    /// The ends of the smallest closed interval around a set that is bounded and not empty.
    pub fn ends(&self) -> Option<(&Real, &Real)> {
        let ends = (&self.cuts.first()?.at, &self.cuts.last()?.at);
        (!self.before && !self.after()).then_some(ends)
    }

    pub fn complement(&self) -> Self {
        let flipped = |cut: &Boundary| Boundary {
            at: cut.at.clone(),
            included: !cut.included,
            after: !cut.after,
        };
        Self { before: !self.before, cuts: self.cuts.iter().map(flipped).collect() }
    }

    /// The numbers whose memberships of the two sets satisfy `rule`.
    pub fn combine(
        &self,
        other: &Self,
        rule: fn(bool, bool) -> bool,
        budget: &Budget,
    ) -> Result<Self, Unsolved> {
        budget.spend(4 * (self.cuts.len() + other.cuts.len()))?;
        let (mut own, mut others) = (self.cuts.iter().peekable(), other.cuts.iter().peekable());
        let mut inside = [self.before, other.before];
        let mut cuts = Vec::new();
        loop {
            let order = match (own.peek(), others.peek()) {
                (Some(left), Some(right)) => left.at.compare(&right.at, budget)?,
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let here = [own.next_if(|_| order.is_le()), others.next_if(|_| order.is_ge())];
            let Some(first) = here[0].or(here[1]) else { break };
            let included = [0, 1].map(|side| here[side].map_or(inside[side], |cut| cut.included));
            inside = [0, 1].map(|side| here[side].map_or(inside[side], |cut| cut.after));
            cuts.push(Boundary {
                at: first.at.clone(),
                included: rule(included[0], included[1]),
                after: rule(inside[0], inside[1]),
            });
        }
        Ok(Self::new(rule(self.before, other.before), cuts))
    }

    pub fn components(&self) -> Vec<Component<'_>> {
        let interval = |from, to| Component { from, to, is_point: false };
        let mut components = Vec::from_iter(self.before.then(|| interval(None, self.cuts.first())));
        let mut inside = self.before;
        for (index, cut) in self.cuts.iter().enumerate() {
            if cut.after {
                components.push(interval(Some(cut), self.cuts.get(index + 1)));
            } else if !inside {
                components.push(Component { from: Some(cut), to: Some(cut), is_point: true });
            }
            inside = cut.after;
        }
        components
    }

    /// The components whose entries in `kept` are true.
    pub fn select(&self, kept: &[bool]) -> Self {
        let mut kept = kept.iter().copied();
        let before = self.before && kept.next() == Some(true);
        let (mut was_inside, mut is_kept) = (self.before, before);
        let selected = self.cuts.iter().map(|cut| {
            if cut.after || !was_inside {
                is_kept = kept.next() == Some(true);
            }
            was_inside = cut.after;
            Boundary {
                at: cut.at.clone(),
                included: cut.included && is_kept,
                after: cut.after && is_kept,
            }
        });
        Self::new(before, selected)
    }
}
