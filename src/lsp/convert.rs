//! The results of the analysis, in the protocol's terms.

use std::collections::HashMap;

use tower_lsp::lsp_types as lsp;

use super::revision::Document;
use super::text::Text;
use crate::analysis::{self, Action, ActionKind, Equality, Finding, Fix, Severity, Span};

const SOURCE: &str = "trigls";

pub fn diagnostic(finding: &Finding, text: &Text) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range: text.range(&finding.focus),
        severity: Some(match finding.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(finding.code.to_string())),
        source: Some(SOURCE.to_owned()),
        message: finding.message.clone(),
        ..lsp::Diagnostic::default()
    }
}

pub fn hover(hover: &analysis::Hover, markup: lsp::MarkupContent, text: &Text) -> lsp::Hover {
    lsp::Hover {
        contents: lsp::HoverContents::Markup(markup),
        range: Some(text.range(&hover.span)),
    }
}

pub fn tick(equality: &Equality, text: &Text) -> lsp::InlayHint {
    let tooltip = format!("trigls: {}", equality.judgement.outcome.name());
    lsp::InlayHint {
        position: text.position(equality.span.end),
        label: "✓".to_owned().into(),
        kind: None,
        text_edits: None,
        tooltip: Some(tooltip.into()),
        padding_left: Some(true),
        padding_right: None,
        data: None,
    }
}

/// The repairs of a finding, then the comment that silences it.
pub fn quick_fixes(finding: &Finding, document: &Document) -> Vec<lsp::CodeAction> {
    let quick_fix = |(rank, fix): (usize, &Fix)| lsp::CodeAction {
        title: fix.title.clone(),
        kind: Some(lsp::CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic(finding, &document.text)]),
        edit: Some(edit([(&fix.span, &fix.text)], document)),
        is_preferred: (rank == 0 && !finding.fixes.is_empty()).then_some(true),
        ..lsp::CodeAction::default()
    };
    finding.fixes.iter().chain(&finding.ignore).enumerate().map(quick_fix).collect()
}

pub fn rewrite(action: &Action, document: &Document) -> lsp::CodeAction {
    let suffix = if action.appends { ".append" } else { "" };
    lsp::CodeAction {
        title: action.title.clone(),
        kind: Some(format!("{}{suffix}", kind(action.operation).as_str()).into()),
        edit: Some(edit(action.edits.iter().map(|it| (&it.span, &it.text)), document)),
        ..lsp::CodeAction::default()
    }
}

/// Each operation has a kind of its own, so that a key can be bound to it.
pub fn kind(operation: ActionKind) -> lsp::CodeActionKind {
    format!("refactor.rewrite.{}", operation.name().to_lowercase()).into()
}

/// Whether `kind` is `family` or a member of it, as `refactor.rewrite` is of `refactor`.
pub fn is_kind_of(kind: &lsp::CodeActionKind, family: &lsp::CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(family.as_str());
    family.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn edit<'a>(
    changes: impl IntoIterator<Item = (&'a Span, &'a String)>,
    document: &Document,
) -> lsp::WorkspaceEdit {
    let edit =
        |(span, text): (_, &String)| lsp::TextEdit::new(document.text.range(span), text.clone());
    let edits = changes.into_iter().map(edit).collect();
    lsp::WorkspaceEdit::new(HashMap::from([(document.uri.clone(), edits)]))
}
