//! The answer to one formula, with its mathematics already written out. Its fields are the JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::cli::Status;
use crate::expr::{Assumption, Expr, Relation};
use crate::goal::solutions::Arrow;
use crate::notation::{self, Style};
use crate::{rewrite, solve};

#[derive(Debug, Default, Serialize)]
pub struct Answer {
    /// What this is the verdict on, where a formula holds several equalities.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
    /// The input with its grouping spelt out, where another reading was possible.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<String>,
    /// Why there is no verdict or result, or what shows the verdict where no steps or values do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(flatten)]
    pub working: Option<Working>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roots: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dropped: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stopped_early: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

/// From the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Proved,
    /// A decimal after `\approx` is right to its digits.
    Rounded,
    Unknown,
    Refuted,
}

#[derive(Debug, Clone, Serialize)]
pub struct Counterexample {
    pub point: BTreeMap<String, String>,
    /// A statement about a limit or a solution may be false without two values to show.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub left: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub right: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct Working {
    pub start: String,
    pub steps: Vec<Step>,
    /// Its lines are equal expressions, and not equations or lists.
    #[serde(skip)]
    pub is_chain: bool,
}

#[derive(Debug, Serialize)]
pub struct Step {
    pub rule: &'static str,
    pub result: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub because: Option<String>,
}

/// How mathematics is written.
pub enum Script {
    Latex(Box<Style>),
    Unicode,
}

impl Answer {
    pub fn failure(message: impl Into<String>) -> Self {
        Self { error: Some(message.into()), ..Self::default() }
    }

    pub fn status(&self) -> Status {
        if matches!(self.verdict, Some(Verdict::Proved | Verdict::Rounded)) || self.result.is_some()
        {
            Status::Success
        } else {
            Status::Findings
        }
    }
}

impl Working {
    pub fn of(proof: &rewrite::Derivation, script: &Script) -> Self {
        let steps = proof.steps.iter().map(|step| script.step(step, script.expr(&step.result)));
        Self { start: script.expr(&proof.start), steps: steps.collect(), is_chain: true }
    }
}

impl Script {
    pub fn latex() -> Self {
        Self::Latex(Box::default())
    }

    pub fn expr(&self, expr: &Expr) -> String {
        match self {
            Self::Latex(style) => notation::to_latex(expr, style),
            Self::Unicode => notation::to_unicode(expr),
        }
    }

    pub fn relation(&self, relation: Relation) -> &'static str {
        match self {
            Self::Latex(_) => notation::relation_to_latex(relation),
            Self::Unicode => notation::relation_to_unicode(relation),
        }
    }

    pub fn arrow(&self, arrow: Arrow) -> &'static str {
        match (self, arrow) {
            (Self::Latex(_), Arrow::Implies) => r"\implies",
            (Self::Latex(_), Arrow::Equivalent) => r"\iff",
            (Self::Unicode, Arrow::Implies) => "⟹",
            (Self::Unicode, Arrow::Equivalent) => "⟺",
        }
    }

    /// With brackets around every argument.
    pub fn spelt_out(&self, expr: &Expr) -> String {
        match self {
            Self::Latex(_) => {
                notation::to_latex(expr, &Style::default().with_bracketed_arguments())
            }
            Self::Unicode => notation::to_unicode(expr),
        }
    }

    pub fn comparison(&self, left: &Expr, relation: Relation, right: &Expr) -> String {
        format!("{} {} {}", self.expr(left), self.relation(relation), self.expr(right))
    }

    /// One by one for a program, and together for a person, who reads two bounds as an interval.
    pub fn conditions(&self, conditions: &[Assumption]) -> Vec<String> {
        let group = if matches!(self, Self::Unicode) { usize::MAX } else { 1 };
        conditions.chunks(group).map(|condition| self.facts(condition)).collect()
    }

    /// A step that leads to `result`, which holds the expression that the step gave.
    pub fn step(&self, step: &rewrite::Step, result: String) -> Step {
        let because = (!step.because.is_empty()).then(|| self.facts(&step.because));
        Step { rule: step.rule, result, because }
    }

    pub fn for_solutions(&self) -> solve::Render<'_> {
        match self {
            Self::Latex(style) => solve::Render::Latex(style),
            Self::Unicode => solve::Render::Unicode,
        }
    }

    fn facts(&self, facts: &[Assumption]) -> String {
        match self {
            Self::Latex(style) => notation::assumptions_to_latex(facts, style),
            Self::Unicode => notation::assumptions_to_unicode(facts),
        }
    }
}
