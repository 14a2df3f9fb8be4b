//! The kinds of finding, and how loudly each is reported.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Code {
    FalseIdentity,
    FalseStep,
    WrongValue,
    PartlyTrue,
    Unverified,
    TooLarge,
    BadComment,
    FalseInequality,
    WrongSolution,
    MalformedFormula,
}

/// From the quietest to the loudest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Hint,
    Information,
    Warning,
    Error,
}

impl Code {
    pub(crate) const ALL: [Self; 10] = [
        Self::FalseIdentity,
        Self::FalseStep,
        Self::WrongValue,
        Self::PartlyTrue,
        Self::Unverified,
        Self::TooLarge,
        Self::BadComment,
        Self::FalseInequality,
        Self::WrongSolution,
        Self::MalformedFormula,
    ];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::FalseIdentity => "false-identity",
            Self::FalseStep => "false-step",
            Self::WrongValue => "wrong-value",
            Self::PartlyTrue => "partly-true",
            Self::Unverified => "unverified",
            Self::TooLarge => "too-large",
            Self::BadComment => "bad-comment",
            Self::FalseInequality => "false-inequality",
            Self::WrongSolution => "wrong-solution",
            Self::MalformedFormula => "malformed-formula",
        }
    }

    /// What the code stands for, as a sentence.
    pub fn description(self) -> &'static str {
        match self {
            Self::FalseIdentity => "A claimed identity is false.",
            Self::FalseStep => "A member of a chain differs from the one before.",
            Self::WrongValue => "An equality of constants is false, beyond any rounding.",
            Self::PartlyTrue => "A claim holds on an interval only, and the text states none.",
            Self::Unverified => "A claimed identity was neither proved nor refuted.",
            Self::TooLarge => "A formula or file is past a limit, and was not checked.",
            Self::BadComment => "A `trigls:` comment cannot be read.",
            Self::FalseInequality => "A claimed inequality has a counterexample.",
            Self::WrongSolution => {
                "A step of solving loses a solution, or states one that is none."
            }
            Self::MalformedFormula => "A claim cannot be read, and one small edit makes it true.",
        }
    }

    pub fn default_severity(self) -> Severity {
        match self {
            Self::FalseIdentity
            | Self::FalseStep
            | Self::WrongValue
            | Self::BadComment
            | Self::FalseInequality
            | Self::WrongSolution
            | Self::MalformedFormula => Severity::Warning,
            Self::PartlyTrue | Self::Unverified => Severity::Information,
            Self::TooLarge => Severity::Hint,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}
