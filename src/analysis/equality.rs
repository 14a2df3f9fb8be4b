//! Two neighbouring members of a chain, and what was made of them.

use std::sync::Arc;

use super::{Finding, Grounds};
use crate::document::Span;
use crate::goal::Judgement;

#[derive(Debug, Clone)]
pub struct Equality {
    /// From the left side through the right side.
    pub span: Span,

    pub judgement: Arc<Judgement>,
    /// Whether the text offers it as true. Weighed only where it is neither proved nor rounded.
    pub claim: Option<Claim>,
    /// The evidence for `claim`, if the variable `TRIGLS_EVIDENCE` is set.
    pub grounds: Option<Grounds>,
    pub finding: Option<Finding>,
    /// What the verdict took from the text, in the order of the text.
    pub uses: Vec<Use>,
}

/// An equality that was not understood.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unread {
    pub span: Span,
    /// Where reading stopped, and why.
    pub token: Span,
    pub message: String,
}

/// A definition, a given value or a range that a verdict rests on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Use {
    pub span: Span,
    /// What it says: "f(x) = x² sin x".
    pub message: String,
}

/// Whether an equality is offered as true, and the evidence that settled it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Claim {
    pub is_claimed: bool,
    /// A clause to follow "because": "the text asks to solve it".
    pub reason: &'static str,
}
