//! Something to tell the author, and the edits that would settle it.

use crate::document::Span;
use crate::settings::{Code, Settings, Severity};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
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
#[non_exhaustive]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub text: String,
    /// It is the one small edit that mends the formula, so it may be applied unasked.
    pub is_safe: bool,
}

impl Finding {
    /// A finding with nothing to fix. `None` if its code is switched off.
    pub(super) fn remark(
        code: Code,
        span: &Span,
        message: String,
        settings: &Settings,
    ) -> Option<Self> {
        let (severity, focus) = (settings.severity(code)?, span.clone());
        let (span, fixes) = (span.clone(), Vec::new());
        Some(Self { code, severity, span, focus, message, fixes, ignore: None })
    }
}
