//! Two neighbouring members of a chain, and what was made of them.

use std::sync::Arc;

use super::Finding;
use crate::decide::{Counterexample, Reason};
use crate::document::Span;
use crate::expr::{Assumption, Expr};

#[derive(Debug, Clone)]
pub struct Equality {
    /// From the left side through the right side.
    pub span: Span,

    pub judgement: Arc<Judgement>,
    /// Whether the text offers it as true. Weighed only where it is neither proved nor rounded.
    pub claim: Option<Claim>,
    pub finding: Option<Finding>,
    /// What the verdict took from the text, in the order of the text.
    pub uses: Vec<Use>,
}

/// A definition, a given value or a range that a verdict rests on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Use {
    pub span: Span,
    /// What it says: "f(x) = x² sin x".
    pub message: String,
}

/// Whether an equality is true, under the kindest ordinary reading.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Judgement {
    pub outcome: Outcome,
    /// The sides that `outcome` speaks of: `readings` are applied, and `\pm` is resolved.
    pub left: Expr,
    pub right: Expr,
    /// What `outcome` rests on, from the settings, the text and `readings`.
    pub assumptions: Vec<Assumption>,
    /// How the sides were read, where that is not the letter of the text.
    pub readings: Vec<Reading>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    Proved,
    /// A decimal that is right to its digits.
    Rounded,
    Refuted(Counterexample),
    Unknown(Reason),
}

/// A benefit of the doubt. It displays as a clause: "with angles in degrees".
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    Degrees,
    Integers,
    OtherInverseRange,
    OtherGrouping,
    BothSigns,
    OneSign,
}

/// Whether an equality is offered as true, and the evidence that settled it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Claim {
    pub is_claimed: bool,
    /// A clause to follow "because": "the text asks to solve it".
    pub reason: &'static str,
}

impl Outcome {
    /// `proved`, `rounded`, `refuted` or `unknown`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Rounded => "rounded",
            Self::Refuted(_) => "refuted",
            Self::Unknown(_) => "unknown",
        }
    }

    pub fn holds(&self) -> bool {
        matches!(self, Self::Proved | Self::Rounded)
    }
}

impl std::fmt::Display for Reading {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Degrees => "with angles in degrees",
            Self::Integers => "with whole numbers for the counting letters",
            Self::OtherInverseRange => "with the other usual range of the inverse function",
            Self::OtherGrouping => "with the other reading of its ambiguous notation",
            Self::BothSigns => "with the upper signs, and with the lower",
            Self::OneSign => "up to the choice of sign",
        })
    }
}
