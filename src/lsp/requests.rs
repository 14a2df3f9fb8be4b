//! The answers to the editor's questions about one analysed text document.

use std::path::Path;

use serde_json::json;
use tower_lsp::lsp_types::*;

use super::convert::{self, Converter};
use super::editor::ActionSupport;
use super::revision::Analysed;
use super::text::Text;
use crate::analysis::{self, Action, ActionKind, CursorContext, Span, Theme};
use crate::budget::Cancellation;

/// The command that applies the edit in its argument, for editors that take no code actions.
pub const APPLY_COMMAND: &str = "trigls.applyEdit";

/// A request about a stretch of a document.
pub struct DocumentQuery<'a> {
    pub converter: Converter<'a>,
    pub checked: &'a Analysed,
    pub span: Span,
    pub cancellation: &'a Cancellation,
}

impl DocumentQuery<'_> {
    pub fn hover(&self, theme: Theme) -> Option<Hover> {
        let hover = analysis::hover(&self.cursor()?)?;
        let (kind, value) = if self.converter.editor.shows_markdown {
            let images = self.checked.settings.hover_images.then_some(theme);
            (MarkupKind::Markdown, hover.to_markdown(images))
        } else {
            (MarkupKind::PlainText, hover.to_plain_text())
        };
        let range = self.converter.location(&hover.span).map(|location| location.range);
        Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range })
    }

    /// The actions of the kinds in `only`, as the editor takes them.
    pub fn code_actions(&self, only: &[CodeActionKind]) -> CodeActionResponse {
        let offer = |action: CodeAction| match self.converter.editor.actions {
            ActionSupport::Literals => Some(action.into()),
            ActionSupport::Commands => {
                let arguments = Some(vec![json!(action.edit)]);
                Some(Command::new(action.title, APPLY_COMMAND.to_owned(), arguments).into())
            }
            ActionSupport::None => None,
        };
        let is_wanted = |action: &CodeAction| {
            action
                .kind
                .iter()
                .any(|kind| only.iter().any(|family| convert::is_kind_of(kind, family)))
        };
        let actions = self.quick_fixes().into_iter().chain(self.rewrites(only));
        actions.filter(is_wanted).filter_map(offer).collect()
    }

    /// `read` gives the text of another file, saved or not.
    pub fn definition(&self, read: impl Fn(&Path) -> Option<String>) -> Option<Location> {
        let (analysis, offset) = (&self.checked.analysis, self.span.start);
        let of_letter = || Some((None, analysis.definition(offset)?));
        let (file, span) =
            analysis.document().macro_definition(offset, &read).or_else(of_letter)?;
        let Some(file) = file else { return self.converter.location(&span) };
        let text = Text::new(&read(&file)?, self.converter.editor.encoding);
        Some(Location::new(Url::from_file_path(file).ok()?, text.range(&span)))
    }

    pub fn inlay_hints(&self) -> Vec<InlayHint> {
        let Analysed { analysis, settings, is_excluded, .. } = self.checked;
        let ticked = analysis.equalities().iter().filter(|equality| {
            settings.inlay_hints
                && !is_excluded
                && equality.judgement.outcome.holds()
                && (self.span.start..=self.span.end).contains(&equality.span.end)
        });
        ticked.filter_map(|equality| self.converter.tick(equality)).collect()
    }

    fn quick_fixes(&self) -> Vec<CodeAction> {
        let is_touched = |span: &Span| span.start <= self.span.end && self.span.start <= span.end;
        convert::reports(&self.checked.analysis)
            .filter(|report| !self.checked.is_excluded && is_touched(&report.finding.span))
            .flat_map(|report| self.converter.quick_fixes(&report))
            .collect()
    }

    fn rewrites(&self, only: &[CodeActionKind]) -> Vec<CodeAction> {
        let mut kinds = ActionKind::ALL.to_vec();
        kinds.retain(|&kind| {
            let kind = convert::kind(kind);
            only.iter().any(|it| convert::is_kind_of(&kind, it) || convert::is_kind_of(it, &kind))
        });
        let actions = self.cursor().map(|cursor| analysis::actions(&cursor, &kinds));
        let stored = actions.into_iter().flatten().filter_map(|action| self.as_stored(action));
        stored.map(|action| self.converter.rewrite(&action)).collect()
    }

    /// The action with the escapes of the file's markup; `None` if it would break that.
    fn as_stored(&self, mut action: Action) -> Option<Action> {
        for edit in &mut action.edits {
            (edit.span, edit.text) =
                self.checked.analysis.document().stored_edit(&edit.span, &edit.text)?;
        }
        Some(action)
    }

    fn cursor(&self) -> Option<CursorContext<'_>> {
        let Analysed { analysis, source, settings, .. } = self.checked;
        CursorContext::new(analysis, source, settings, self.span.clone(), self.cancellation)
    }
}
