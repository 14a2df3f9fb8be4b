//! The handler of each message. None does slow work itself, and none waits for the editor.

use std::sync::{Arc, OnceLock};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::editor::{Editor, SECTION};
use super::revision::{Checked, Document, off_thread};
use super::workspace::Workspace;
use super::{convert, watch};
use crate::analysis::{self, ActionKind, Code, CursorContext, Span};
use crate::budget::Cancellation;

pub struct Server {
    client: Client,
    workspace: OnceLock<Arc<Workspace>>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        Self { client, workspace: OnceLock::new() }
    }

    /// Gives up on a document whose text did not arrive, until the editor opens it again.
    pub fn lose_track_of(&self, uri: &Url, why: &str) {
        let Some(workspace) = self.workspace.get() else { return };
        workspace.close(uri);
        let hint = Diagnostic {
            severity: Some(DiagnosticSeverity::HINT),
            code: Some(NumberOrString::String(Code::TooLarge.to_string())),
            source: Some(SECTION.to_owned()),
            message: format!("{why}, so this file is not checked until it is opened again"),
            ..Diagnostic::default()
        };
        let (client, uri) = (self.client.clone(), uri.clone());
        tokio::spawn(async move { client.publish_diagnostics(uri, vec![hint], None).await });
    }

    fn workspace(&self) -> &Arc<Workspace> {
        self.workspace.get().expect("tower-lsp passes nothing on before `initialize`")
    }

    /// Answers from the document as it is now, whatever edits arrive meanwhile.
    async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Document, &Checked, &Cancellation) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(revision) = self.workspace().revision(uri) else { return Ok(None) };
        let checked = revision.best(self.workspace()).await?;
        off_thread(move |cancellation| work(&revision.document, &checked, cancellation)).await
    }

    fn fetch_settings(&self) {
        let workspace = self.workspace().clone();
        if workspace.editor.answers_configuration {
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
                if let Ok(mut sections) = workspace.client.configuration(vec![item]).await {
                    workspace.configure(sections.pop().unwrap_or_default());
                }
            });
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let editor = Editor::new(params);
        let capabilities = capabilities(&editor);
        let workspace = Arc::new(Workspace::new(self.client.clone(), editor));
        self.workspace.set(workspace.clone()).map_err(|_| Error::invalid_request())?;
        tokio::spawn(watch::keep_watch(workspace));
        let (name, version) = (env!("CARGO_PKG_NAME").into(), env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name, version: Some(version) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.fetch_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let workspace = self.workspace();
        workspace.open(Document::new(params.text_document, workspace.editor.encoding));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.workspace().edit(&params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.workspace().close(&params.text_document.uri);
        self.client.publish_diagnostics(params.text_document.uri, Vec::new(), None).await;
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        watch::look_at_disk(self.workspace()).await;
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        watch::look_at_disk(self.workspace()).await;
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            None | Some(Value::Null) => self.fetch_settings(),
            Some(section) => self.workspace().configure(section.clone()),
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        let shows_markdown = self.workspace().editor.shows_markdown;
        let theme = self.workspace().preferences().theme;
        self.answer(&at.text_document.uri, move |document, checked, cancellation| {
            let offset = document.text.offset(at.position);
            let hover = analysis::hover(&cursor(checked, offset..offset, cancellation)?)?;
            let (kind, value) = if shows_markdown {
                let images = checked.settings.hover_images.then_some(theme);
                (MarkupKind::Markdown, hover.to_markdown(images))
            } else {
                (MarkupKind::PlainText, hover.to_plain_text())
            };
            Some(convert::hover(&hover, MarkupContent { kind, value }, &document.text))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let only = params.context.only.filter(|kinds| !kinds.is_empty());
        self.answer(&params.text_document.uri, move |document, checked, cancellation| {
            let only = only.unwrap_or_else(|| vec![CodeActionKind::EMPTY]);
            let selection = document.text.span(params.range);
            let actions = code_actions(document, checked, selection, &only, cancellation);
            Some(actions.into_iter().map(CodeActionOrCommand::CodeAction).collect())
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(&params.text_document.uri, move |document, checked, _| {
            let is_wanted = checked.settings.inlay_hints && !checked.is_excluded;
            let visible = document.text.span(params.range);
            let ticked = checked.analysis.equalities().iter().filter(|equality| {
                is_wanted
                    && equality.judgement.outcome.holds()
                    && (visible.start..=visible.end).contains(&equality.span.end)
            });
            Some(ticked.map(|equality| convert::tick(equality, &document.text)).collect())
        })
        .await
    }
}

fn capabilities(editor: &Editor) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..TextDocumentSyncOptions::default()
    };
    let mut kinds = vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE];
    kinds.extend(ActionKind::ALL.map(convert::kind));
    let actions = CodeActionOptions { code_action_kinds: Some(kinds), ..Default::default() };
    ServerCapabilities {
        position_encoding: Some(editor.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(actions.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        ..ServerCapabilities::default()
    }
}

fn cursor<'a>(
    checked: &'a Checked,
    selection: Span,
    cancellation: &'a Cancellation,
) -> Option<CursorContext<'a>> {
    CursorContext::new(
        &checked.analysis,
        &checked.source,
        &checked.settings,
        selection,
        cancellation,
    )
}

fn code_actions(
    document: &Document,
    checked: &Checked,
    selection: Span,
    only: &[CodeActionKind],
    cancellation: &Cancellation,
) -> Vec<CodeAction> {
    let touched = |span: &Span| span.start <= selection.end && selection.start <= span.end;
    let findings =
        checked.analysis.findings().filter(|it| !checked.is_excluded && touched(&it.span));
    let mut actions: Vec<_> = findings.flat_map(|it| convert::quick_fixes(it, document)).collect();

    let mut operations = ActionKind::ALL.to_vec();
    operations.retain(|&operation| {
        let kind = convert::kind(operation);
        only.iter().any(|it| convert::is_kind_of(&kind, it) || convert::is_kind_of(it, &kind))
    });
    if let Some(cursor) = cursor(checked, selection.clone(), cancellation) {
        let rewrites = analysis::actions(&cursor, &operations);
        actions.extend(rewrites.iter().map(|action| convert::rewrite(action, document)));
    }
    actions.retain(|action| {
        only.iter().any(|it| action.kind.as_ref().is_some_and(|kind| convert::is_kind_of(kind, it)))
    });
    actions
}
