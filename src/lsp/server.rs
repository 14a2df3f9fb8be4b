//! The handler of each message. None does slow work itself, and none holds up the next message.

use std::sync::{Arc, OnceLock};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use super::background::Background;
use super::convert::{self, Converter};
use super::document::{DocumentId, EditorDocument};
use super::editor::{ActionSupport, EditorAbilities, SECTION};
use super::requests::{APPLY_COMMAND, DocumentQuery};
use super::worker::off_thread;
use super::workspace::Workspace;
use super::{notebook, publish, watch};
use crate::analysis::{ActionKind, Code, Effort};

pub struct Server {
    client: Client,
    workspace: OnceLock<Arc<Workspace>>,
    background: Arc<Background>,
}

impl Server {
    pub fn service() -> (LspService<Self>, ClientSocket) {
        LspService::build(|client| Self {
            client,
            workspace: OnceLock::new(),
            background: Arc::default(),
        })
        .custom_method("notebookDocument/didOpen", Self::did_open_notebook)
        .custom_method("notebookDocument/didChange", Self::did_change_notebook)
        .custom_method("notebookDocument/didSave", Self::did_save_notebook)
        .custom_method("notebookDocument/didClose", Self::did_close_notebook)
        .finish()
    }

    /// Gives up on a document whose text did not arrive, until the editor opens it again.
    pub fn lose_track_of(&self, uri: &Url, why: &str) {
        let Some(workspace) = self.workspace.get() else { return };
        workspace.close(&DocumentId::Text(uri.clone()));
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

    fn open(&self, document: EditorDocument) {
        let workspace = self.workspace();
        tokio::spawn(publish::follow(workspace.clone(), workspace.open(document)));
        self.background.wake();
    }

    async fn save(&self, id: DocumentId) {
        // Whoever saves has finished typing, and a new revision of the same text shows all.
        self.workspace().renew(|revision| revision.document.id == id);
        self.notice_disk().await;
    }

    async fn close(&self, id: DocumentId) {
        let closed = self.workspace().close(&id);
        let parts =
            closed.as_ref().map(|document| document.parts.iter().map(|part| part.uri.clone()));
        self.clear(parts.map_or(vec![id.uri().clone()], Iterator::collect)).await;
        if let Some(file) = closed.and_then(|document| document.file) {
            self.background.take_over(&file);
        }
    }

    async fn clear(&self, uris: Vec<Url>) {
        for uri in uris {
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }

    async fn notice_disk(&self) {
        self.background.wake();
        watch::renew_outdated(self.workspace()).await;
    }

    async fn did_open_notebook(&self, params: notebook::DidOpenParams) {
        self.open(params.into_document(self.workspace().editor.encoding));
    }

    async fn did_change_notebook(&self, params: notebook::DidChangeParams) {
        let (workspace, mut removed) = (self.workspace(), Vec::new());
        workspace.edit(&DocumentId::Notebook(params.notebook_document.uri.clone()), |notebook| {
            removed.extend(notebook.parts.iter().map(|cell| cell.uri.clone()));
            params.apply(notebook, workspace.editor.encoding);
            removed.retain(|cell| !notebook.has_part(cell));
        });
        self.clear(removed).await;
    }

    async fn did_save_notebook(&self, params: notebook::NotebookParams) {
        self.save(DocumentId::Notebook(params.notebook_document.uri)).await;
    }

    async fn did_close_notebook(&self, params: notebook::NotebookParams) {
        self.close(DocumentId::Notebook(params.notebook_document.uri)).await;
    }

    /// Answers from the document as it is now, whatever edits arrive meanwhile. Only at
    /// [`Effort::Full`] does it wait for slow formulas.
    async fn answer<T: Send + 'static>(
        &self,
        place: Location,
        effort: Effort,
        work: impl FnOnce(&DocumentQuery<'_>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let workspace = self.workspace().clone();
        let Some(revision) = workspace.revision(&place.uri) else { return Ok(None) };
        let mut checked = workspace.ready_analysis(&revision).await?;
        if effort == Effort::Full && !checked.analysis.is_complete() {
            checked = workspace.analysis(&revision, effort).await?;
        }
        off_thread(move |cancellation| {
            let converter = Converter { document: &revision.document, editor: &workspace.editor };
            let span = revision.document.span(&place.uri, place.range)?;
            work(&DocumentQuery { converter, checked: &checked, span, cancellation })
        })
        .await
    }

    fn fetch_settings(&self) {
        let (workspace, background) = (self.workspace().clone(), self.background.clone());
        if workspace.editor.answers_configuration {
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
                if let Ok(mut sections) = workspace.client.configuration(vec![item]).await {
                    workspace.configure(sections.pop().unwrap_or_default());
                    background.wake();
                }
            });
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let editor = EditorAbilities::new(params);
        let capabilities = capabilities(&editor);
        let workspace = Arc::new(Workspace::new(self.client.clone(), editor));
        self.workspace.set(workspace.clone()).map_err(|_| Error::invalid_request())?;
        tokio::spawn(watch::poll(workspace));
        let (name, version) = (env!("CARGO_PKG_NAME").into(), env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name, version: Some(version) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.fetch_settings();
        tokio::spawn(self.background.clone().run(self.workspace().clone()));
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.open(EditorDocument::text(params.text_document, self.workspace().editor.encoding));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.workspace().edit(&DocumentId::Text(params.text_document.uri.clone()), |document| {
            document.edit(&params.text_document, &params.content_changes);
        });
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.save(DocumentId::Text(params.text_document.uri)).await;
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(DocumentId::Text(params.text_document.uri)).await;
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.notice_disk().await;
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.workspace().change_folders(params.event);
        self.background.wake();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            None | Some(Value::Null) => self.fetch_settings(),
            Some(section) => self.workspace().configure(section.clone()),
        }
        self.background.wake();
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let theme = self.workspace().preferences().theme;
        let place = point(params.text_document_position_params);
        self.answer(place, Effort::Instant, move |question| question.hover(theme)).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let (workspace, place) =
            (self.workspace().clone(), point(params.text_document_position_params));
        self.answer(place, Effort::Instant, move |question| {
            question.definition(|file| workspace.text_of(file)).map(Into::into)
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let only = params.context.only.filter(|kinds| !kinds.is_empty());
        let only = only.unwrap_or_else(|| vec![CodeActionKind::EMPTY]);
        let place = Location::new(params.text_document.uri, params.range);
        self.answer(place, Effort::Instant, move |question| Some(question.code_actions(&only)))
            .await
    }

    async fn execute_command(&self, mut params: ExecuteCommandParams) -> Result<Option<Value>> {
        let argument = params.arguments.pop().filter(|_| params.command == APPLY_COMMAND);
        let edit = argument.and_then(|edit| serde_json::from_value(edit).ok());
        let edit =
            edit.ok_or_else(|| Error::invalid_params("expected a command of a code action"))?;
        // tower-lsp panics if a request is dropped before its answer comes, so it gets a task.
        let client = self.client.clone();
        tokio::spawn(async move { client.apply_edit(edit).await });
        Ok(None)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        // An editor that cannot be told to ask again must get all the hints at once.
        let effort =
            if self.workspace().editor.refreshes_hints { Effort::Instant } else { Effort::Full };
        let place = Location::new(params.text_document.uri, params.range);
        self.answer(place, effort, |question| Some(question.inlay_hints())).await
    }
}

fn point(at: TextDocumentPositionParams) -> Location {
    Location::new(at.text_document.uri, Range::new(at.position, at.position))
}

fn capabilities(editor: &EditorAbilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..TextDocumentSyncOptions::default()
    };
    let mut kinds = vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE];
    kinds.extend(ActionKind::ALL.map(convert::kind));
    let actions = CodeActionOptions { code_action_kinds: Some(kinds), ..Default::default() };
    let commands =
        ExecuteCommandOptions { commands: vec![APPLY_COMMAND.to_owned()], ..Default::default() };
    let workspace_folders = Some(WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    });
    ServerCapabilities {
        position_encoding: Some(editor.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        code_action_provider: match editor.actions {
            ActionSupport::Literals => Some(actions.into()),
            ActionSupport::Commands => Some(true.into()),
            ActionSupport::None => None,
        },
        execute_command_provider: (editor.actions == ActionSupport::Commands).then_some(commands),
        inlay_hint_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders, file_operations: None }),
        ..ServerCapabilities::default()
    }
}
