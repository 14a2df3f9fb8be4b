//! What was made of a statement.

use std::fmt;

use crate::budget::Budget;
use crate::decide::{Counterexample, Reason, Value, Verdict};
use crate::expr::{Assumption, Expr, Relation};

/// Whether a statement is true, under the kindest ordinary reading.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Judgement {
    pub outcome: Outcome,
    pub kind: Kind,
    /// The sides that `outcome` speaks of: definitions are put in, `readings` are applied, and
    /// `\pm` is resolved.
    pub left: Expr,
    pub right: Expr,
    pub relation: Relation,
    /// What `outcome` rests on, from the settings, the text and `readings`.
    pub assumptions: Vec<Assumption>,
    /// How the sides were read, where that is not the letter of the text.
    pub readings: Vec<Reading>,
    /// The plain scalars that were compared in the end, if there were any. A counterexample gives
    /// values to their variables.
    pub compared: Option<[Expr; 2]>,
    /// A clause on why it is false, or on how it was proved where no steps show that.
    pub remark: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    Proved,
    /// A decimal that is right to its digits.
    Rounded,
    Refuted(Counterexample),
    Unknown(Reason),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Identity,
    Inequality,
    /// It holds a derivative, a definite integral, a limit, a sum, a series or a differential.
    Calculus,
    /// The sides are antiderivatives, and are compared up to a constant.
    Antiderivative,
    /// The sides are vectors or matrices.
    Entries,
    /// The sides are two lines of a solution; see [`super::solutions`].
    Solutions,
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
    WithoutUnits,
    AsSolution,
}

/// The verdict on one pair of scalars.
pub(super) struct Ruling {
    pub verdict: Verdict,
    pub kind: Kind,
    pub compared: Option<[Expr; 2]>,
    pub remark: Option<String>,
}

impl Judgement {
    /// The values of the compared sides at the counterexample.
    pub fn values(&self, budget: &Budget) -> Option<[Value; 2]> {
        let (Outcome::Refuted(witness), Some([left, right])) = (&self.outcome, &self.compared)
        else {
            return None;
        };
        Some(witness.values(left, right, budget))
    }
}

impl Ruling {
    pub fn unknown(kind: Kind, reason: Reason) -> Self {
        Self { verdict: Verdict::Unknown(reason), kind, compared: None, remark: None }
    }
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

    pub fn is_refuted(&self) -> bool {
        matches!(self, Self::Refuted(_))
    }
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved => Self::Proved,
            Verdict::Refuted(counterexample) => Self::Refuted(counterexample),
            Verdict::Unknown(reason) => Self::Unknown(reason),
        }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Degrees => "with angles in degrees",
            Self::Integers => "with whole numbers for the counting letters",
            Self::OtherInverseRange => "with the other usual range of the inverse function",
            Self::OtherGrouping => "with the other reading of its ambiguous notation",
            Self::BothSigns => "with the upper signs, and with the lower",
            Self::OneSign => "up to the choice of sign",
            Self::WithoutUnits => "leaving its units aside",
            Self::AsSolution => "when it is put into the differential equation",
        })
    }
}
