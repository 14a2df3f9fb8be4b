//! Something to tell the author, and the edits that would settle it.

use crate::document::Span;
use crate::settings::{Code, Severity};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    /// From the left side through the right side.
    pub span: Span,
    /// The part of `span` to underline in an editor.
    pub focus: Span,
    pub message: String,
    /// Proved corrections, the likeliest first.
    pub fixes: Vec<Fix>,
    /// The comment that silences this finding.
    pub ignore: Option<Fix>,
}

/// Replaces `span` with `text`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub text: String,
}
