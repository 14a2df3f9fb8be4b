//! What the editor can do, worked out once from `initialize`, and what it asks for.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use tower_lsp::lsp_types::{ClientCapabilities, InitializeParams, MarkupKind, WorkspaceFolder};

use super::text::Encoding;
use crate::analysis::Theme;
use crate::settings::{Settings, SettingsError};

/// The name of the editor's section of settings.
pub const SECTION: &str = "trigls";
/// Longer than the gaps between the keys of one formula, and short enough to feel like an answer.
const TYPING_PAUSE_MILLISECONDS: u32 = 1000;

#[derive(Debug)]
pub struct EditorAbilities {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub shows_related_information: bool,
    pub shows_progress: bool,
    pub answers_configuration: bool,
    pub refreshes_hints: bool,
    pub actions: ActionSupport,
    pub takes_versioned_edits: bool,
    pub process: Option<u32>,
    pub initial_folders: Vec<PathBuf>,
    /// The settings among the initialization options. Later ones override them key by key.
    initial_settings: Map<String, Value>,
}

/// How a code action can reach the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ActionSupport {
    /// As an action with its edit.
    Literals,
    /// As a command, which has the server send the edit.
    Commands,
    None,
}

/// The editor's settings and folders.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Preferences {
    pub theme: Theme,
    /// How long after the last key a formula counts as finished.
    pub typing_pause: Duration,
    pub folders: Vec<PathBuf>,
    section: Value,
}

impl EditorAbilities {
    pub fn new(params: InitializeParams) -> Self {
        let can = &params.capabilities;
        let mut options = fields(params.initialization_options.unwrap_or_default());
        let text = can.text_document.clone().unwrap_or_default();
        let workspace = can.workspace.clone().unwrap_or_default();
        let is_set = |capability: Option<bool>| capability == Some(true);
        let actions = match text.code_action.and_then(|it| it.code_action_literal_support) {
            Some(_) => ActionSupport::Literals,
            None if is_set(workspace.apply_edit) => ActionSupport::Commands,
            None => ActionSupport::None,
        };
        let mut initial_folders = paths(params.workspace_folders.unwrap_or_default());
        if initial_folders.is_empty() {
            initial_folders.extend(params.root_uri.and_then(|uri| uri.to_file_path().ok()));
        }
        let hover_formats = text.hover.and_then(|it| it.content_format);
        Self {
            // lsp-mode 8 counts code points without saying so; its client says so here.
            encoding: take(&mut options, "positionEncoding").unwrap_or_else(|| negotiate(can)),
            shows_markdown: hover_formats.is_none_or(|all| all.contains(&MarkupKind::Markdown)),
            shows_related_information: is_set(
                text.publish_diagnostics.and_then(|it| it.related_information),
            ),
            shows_progress: is_set(can.window.as_ref().and_then(|it| it.work_done_progress)),
            answers_configuration: is_set(workspace.configuration),
            refreshes_hints: is_set(workspace.inlay_hint.and_then(|it| it.refresh_support)),
            actions,
            takes_versioned_edits: is_set(
                workspace.workspace_edit.and_then(|it| it.document_changes),
            ),
            process: params.process_id,
            initial_folders,
            initial_settings: options,
        }
    }

    pub fn preferences(&self, section: Value, folders: Vec<PathBuf>) -> Preferences {
        let mut merged = self.initial_settings.clone();
        merged.extend(fields(section));
        // Editors say "not set" with null, and Lua writes an empty table as an empty list.
        merged.retain(|_, value| {
            !value.is_null() && value.as_array().is_none_or(|it| !it.is_empty())
        });
        let pause = take(&mut merged, "typingPause").unwrap_or(TYPING_PAUSE_MILLISECONDS);
        Preferences {
            theme: take(&mut merged, "theme").unwrap_or_default(),
            typing_pause: Duration::from_millis(pause.into()),
            folders,
            section: merged.into(),
        }
    }
}

impl Preferences {
    /// Where relative paths in the editor's settings start from, for the files of this folder.
    pub fn root<'a>(&'a self, folder: Option<&'a Path>) -> Option<&'a Path> {
        let mut roots = self.folders.iter().map(PathBuf::as_path);
        let Some(folder) = folder else { return roots.next() };
        let around = roots.filter(|root| folder.starts_with(root));
        around.max_by_key(|root| root.as_os_str().len()).or(Some(folder))
    }

    /// The settings for the files of a folder. A layer that cannot be read is left out, so that
    /// checking goes on while it is being typed.
    pub fn settings(&self, folder: Option<&Path>) -> (Settings, Option<SettingsError>) {
        let root = self.root(folder).unwrap_or(Path::new(""));
        let (own, error) = match Settings::from_editor(&self.section, root) {
            Ok(settings) => (settings, None),
            Err(error) => (Settings::default(), Some(error)),
        };
        match folder.map(|folder| own.for_folder(folder)) {
            Some(Ok(settings)) => (settings, error),
            Some(Err(error)) => (own, Some(error)),
            None => (own, error),
        }
    }
}

pub fn paths(folders: Vec<WorkspaceFolder>) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| folder.uri.to_file_path().ok()).collect()
}

/// The first of the editor's encodings, with UTF-8 last. Most other servers use UTF-16, and Neovim,
/// which offers UTF-8 first, warns when the servers of one buffer differ.
fn negotiate(capabilities: &ClientCapabilities) -> Encoding {
    let offered = capabilities.general.iter().flat_map(|it| &it.position_encodings).flatten();
    let known = offered.flat_map(|kind| Encoding::ALL.into_iter().find(|it| it.kind() == *kind));
    known.min_by_key(|encoding| *encoding == Encoding::Utf8).unwrap_or_default()
}

/// The settings, with or without the name of their section around them.
fn fields(json: Value) -> Map<String, Value> {
    let Value::Object(mut fields) = json else { return Map::new() };
    if let Some(section) = fields.remove(SECTION) {
        fields.extend(self::fields(section));
    }
    fields
}

fn take<T: DeserializeOwned>(fields: &mut Map<String, Value>, key: &str) -> Option<T> {
    serde_json::from_value(fields.remove(key)?).ok()
}
