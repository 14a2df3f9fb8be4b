//! The lines of a worked solution.

use crate::expr::{Assumption, Expr, Relation};

/// A comparison, or several joined by "or" or "and".
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Proposition {
    /// `a = b`, or a longer chain such as `a < b ≤ c`.
    Chain(Expr, Vec<(Relation, Expr)>),
    /// A statement whose decimals are rounded, to digits that are all certain.
    Rounded(Box<Proposition>),
    /// Alternatives. With none, nothing satisfies it.
    Any(Vec<Proposition>),
    /// Requirements. With none, everything satisfies it.
    All(Vec<Proposition>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SolutionStep {
    /// A name that a student knows, in plain text.
    pub rule: &'static str,
    pub result: Proposition,
}

impl Proposition {
    pub(super) fn compare(left: Expr, relation: Relation, right: Expr) -> Self {
        Self::Chain(left, vec![(relation, right)])
    }

    pub(super) fn equation(left: Expr, right: Expr) -> Self {
        Self::compare(left, Relation::Equal, right)
    }

    /// All the comparisons. A lower and an upper bound on one expression become a chain.
    pub(super) fn conditions(conditions: &[Assumption]) -> Self {
        use Relation::{Greater, GreaterOrEqual, Less, LessOrEqual};
        let mut parts = Vec::new();
        for condition in conditions {
            let Assumption::Compare(left, relation, right) = condition else { continue };
            if let Some(Self::Chain(first, links)) = parts.last_mut()
                && let [(before, second)] = &mut links[..]
                && matches!(relation, Less | LessOrEqual)
            {
                if first == left && matches!(before, Greater | GreaterOrEqual) {
                    std::mem::swap(first, second);
                    *before = before.reversed();
                }
                if second == left && matches!(before, Less | LessOrEqual) {
                    links.push((*relation, right.clone()));
                    continue;
                }
            }
            parts.push(Self::compare(left.clone(), *relation, right.clone()));
        }
        Self::all(parts)
    }

    pub(super) fn any(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let parts = |alternative| match alternative {
            Self::Any(inner) => inner,
            single => vec![single],
        };
        Self::joined(alternatives.into_iter().flat_map(parts), Self::Any)
    }

    pub(super) fn all(requirements: impl IntoIterator<Item = Self>) -> Self {
        let parts = |requirement| match requirement {
            Self::All(inner) => inner,
            single => vec![single],
        };
        Self::joined(requirements.into_iter().flat_map(parts), Self::All)
    }

    fn joined(parts: impl Iterator<Item = Self>, join: fn(Vec<Self>) -> Self) -> Self {
        let mut distinct = Vec::new();
        for part in parts {
            if !distinct.contains(&part) {
                distinct.push(part);
            }
        }
        <[Self; 1]>::try_from(distinct).map_or_else(join, |[only]| only)
    }

    pub(super) fn has_conditions(&self) -> bool {
        match self {
            Self::Any(parts) => parts.iter().any(Self::has_conditions),
            Self::All(parts) => !parts.is_empty(),
            Self::Chain(..) | Self::Rounded(_) => false,
        }
    }

    /// Every side of every comparison, in the order in which they are written.
    pub fn members(&self) -> Vec<&Expr> {
        match self {
            Self::Chain(first, rest) => {
                std::iter::once(first).chain(rest.iter().map(|(_, member)| member)).collect()
            }
            Self::Rounded(inner) => inner.members(),
            Self::Any(parts) | Self::All(parts) => parts.iter().flat_map(Self::members).collect(),
        }
    }
}
