//! The results of the analysis, in the protocol's terms.

use std::collections::HashMap;

use tower_lsp::lsp_types as lsp;

use super::document::EditorDocument;
use super::editor::{EditorAbilities, SECTION};
use crate::analysis::{Action, ActionKind, Analysis, Equality, Finding, Fix, Severity, Span, Use};

/// A finding, and what its verdict took from the text.
#[derive(Debug, Clone, PartialEq)]
pub struct SourcedFinding {
    pub finding: Finding,
    pub uses: Vec<Use>,
}

pub fn reports(analysis: &Analysis) -> impl Iterator<Item = SourcedFinding> {
    let on_equalities = analysis.equalities().iter().filter_map(|equality| {
        Some(SourcedFinding { finding: equality.finding.clone()?, uses: equality.uses.clone() })
    });
    let remark = |finding: &Finding| SourcedFinding { finding: finding.clone(), uses: Vec::new() };
    on_equalities.chain(analysis.remarks().iter().map(remark))
}

/// Converts for one document and one editor. A result is `None` in a notebook without cells.
#[derive(Clone, Copy)]
pub struct Converter<'a> {
    pub document: &'a EditorDocument,
    pub editor: &'a EditorAbilities,
}

impl<'a> Converter<'a> {
    /// The diagnostic, and the text document that it belongs to.
    pub fn diagnostic(
        self,
        SourcedFinding { finding, uses }: &SourcedFinding,
    ) -> Option<(&'a lsp::Url, lsp::Diagnostic)> {
        let (part, range) = self.document.range(&finding.focus)?;
        let related = uses.iter().filter_map(|used| {
            let (location, message) =
                (self.location(&used.span)?, format!("using {}", used.message));
            Some(lsp::DiagnosticRelatedInformation { location, message })
        });
        let is_related = self.editor.shows_related_information && !uses.is_empty();
        let diagnostic = lsp::Diagnostic {
            range,
            severity: Some(match finding.severity {
                Severity::Error => lsp::DiagnosticSeverity::ERROR,
                Severity::Warning => lsp::DiagnosticSeverity::WARNING,
                Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
                Severity::Hint => lsp::DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(finding.code.to_string())),
            source: Some(SECTION.to_owned()),
            message: finding.message.clone(),
            related_information: is_related.then(|| related.collect()),
            ..lsp::Diagnostic::default()
        };
        Some((&part.uri, diagnostic))
    }

    pub fn location(self, span: &Span) -> Option<lsp::Location> {
        let (part, range) = self.document.range(span)?;
        Some(lsp::Location::new(part.uri.clone(), range))
    }

    pub fn tick(self, equality: &Equality) -> Option<lsp::InlayHint> {
        let tooltip = format!("trigls: {}", equality.judgement.outcome.name());
        Some(lsp::InlayHint {
            position: self.document.range(&equality.span)?.1.end,
            label: "✓".to_owned().into(),
            kind: None,
            text_edits: None,
            tooltip: Some(tooltip.into()),
            padding_left: Some(true),
            padding_right: None,
            data: None,
        })
    }

    /// The repairs of a finding, then the comment that silences it.
    pub fn quick_fixes(self, report: &SourcedFinding) -> Vec<lsp::CodeAction> {
        let Finding { fixes, ignore, .. } = &report.finding;
        let quick_fix = |(rank, fix): (usize, &Fix)| lsp::CodeAction {
            title: fix.title.clone(),
            kind: Some(lsp::CodeActionKind::QUICKFIX),
            diagnostics: self.diagnostic(report).map(|(_, diagnostic)| vec![diagnostic]),
            edit: self.edit(&[(&fix.span, &fix.text)]),
            is_preferred: (rank == 0 && !fixes.is_empty()).then_some(true),
            ..lsp::CodeAction::default()
        };
        fixes.iter().chain(ignore).enumerate().map(quick_fix).collect()
    }

    pub fn rewrite(self, action: &Action) -> lsp::CodeAction {
        let suffix = if action.appends { ".append" } else { "" };
        let changes: Vec<_> = action.edits.iter().map(|edit| (&edit.span, &edit.text)).collect();
        lsp::CodeAction {
            title: action.title.clone(),
            kind: Some(format!("{}{suffix}", kind(action.operation).as_str()).into()),
            edit: self.edit(&changes),
            ..lsp::CodeAction::default()
        }
    }

    /// The changes of one action all lie in one text document.
    fn edit(self, changes: &[(&Span, &String)]) -> Option<lsp::WorkspaceEdit> {
        let (part, _) = self.document.range(changes.first()?.0)?;
        let edits = changes.iter().filter_map(|&(span, text)| {
            Some(lsp::TextEdit::new(self.document.range(span)?.1, text.clone()))
        });
        let uri = part.uri.clone();
        if !self.editor.takes_versioned_edits {
            return Some(lsp::WorkspaceEdit::new(HashMap::from([(uri, edits.collect())])));
        }
        // With the version, the editor refuses an edit for a text that has changed since.
        let edit = lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier::new(uri, part.version),
            edits: edits.map(lsp::OneOf::Left).collect(),
        };
        let document_changes = Some(lsp::DocumentChanges::Edits(vec![edit]));
        Some(lsp::WorkspaceEdit { document_changes, ..lsp::WorkspaceEdit::default() })
    }
}

/// Each operation has a kind of its own, so that a key can be bound to it.
pub fn kind(kind: ActionKind) -> lsp::CodeActionKind {
    format!("refactor.rewrite.{}", kind.name().to_lowercase()).into()
}

/// Whether `kind` is `family` or a member of it, as `refactor.rewrite` is of `refactor`.
pub fn is_kind_of(kind: &lsp::CodeActionKind, family: &lsp::CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(family.as_str());
    family.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
