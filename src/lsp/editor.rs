//! What the editor can do and what it asks for, worked out once from `initialize`.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use tower_lsp::lsp_types::{ClientCapabilities, InitializeParams, MarkupKind};

use super::text::Encoding;
use crate::analysis::Theme;
use crate::settings::{Settings, SettingsError};

/// The name of the editor's section of settings.
pub const SECTION: &str = "trigls";

#[derive(Debug, Default)]
pub struct Editor {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub answers_configuration: bool,
    pub refreshes_hints: bool,
    pub process: Option<u32>,
    folders: Vec<PathBuf>,
    /// The settings among the initialization options. Later ones override them key by key.
    initial_settings: Map<String, Value>,
}

/// The editor's settings.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Preferences {
    pub theme: Theme,
    section: Value,
}

impl Editor {
    pub fn new(params: InitializeParams) -> Self {
        let can = &params.capabilities;
        let mut options = fields(params.initialization_options.unwrap_or_default());
        let hover_formats = || can.text_document.as_ref()?.hover.as_ref()?.content_format.as_ref();
        let workspace = can.workspace.clone().unwrap_or_default();
        let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri);
        Self {
            // lsp-mode 8 counts code points without saying so; its client says so here.
            encoding: take(&mut options, "positionEncoding").unwrap_or_else(|| negotiate(can)),
            shows_markdown: hover_formats().is_none_or(|all| all.contains(&MarkupKind::Markdown)),
            answers_configuration: workspace.configuration == Some(true),
            refreshes_hints: workspace.inlay_hint.and_then(|it| it.refresh_support) == Some(true),
            process: params.process_id,
            folders: folders
                .chain(params.root_uri)
                .filter_map(|uri| uri.to_file_path().ok())
                .collect(),
            initial_settings: options,
        }
    }

    pub fn preferences(&self, section: Value) -> Preferences {
        let mut merged = self.initial_settings.clone();
        merged.extend(fields(section));
        // Editors say "not set" with null, and Lua writes an empty table as an empty list.
        merged.retain(|_, value| {
            !value.is_null() && value.as_array().is_none_or(|it| !it.is_empty())
        });
        Preferences {
            theme: take(&mut merged, "theme").unwrap_or_default(),
            section: merged.into(),
        }
    }

    /// Where relative paths in the editor's settings start from, for this file.
    pub fn root<'a>(&'a self, file: Option<&'a Path>) -> Option<&'a Path> {
        let mut folders = self.folders.iter().map(PathBuf::as_path);
        let Some(file) = file else { return folders.next() };
        let around = folders.filter(|folder| file.starts_with(folder));
        around.max_by_key(|folder| folder.as_os_str().len()).or(file.parent())
    }
}

impl Preferences {
    pub fn settings(&self, root: Option<&Path>) -> Result<Settings, SettingsError> {
        Settings::from_editor(&self.section, root.unwrap_or(Path::new("")))
    }
}

/// The first of the editor's encodings that we know; it lists them by preference.
fn negotiate(capabilities: &ClientCapabilities) -> Encoding {
    let offered = capabilities.general.iter().flat_map(|it| &it.position_encodings).flatten();
    let mut known =
        offered.flat_map(|kind| Encoding::ALL.into_iter().find(|it| it.kind() == *kind));
    known.next().unwrap_or_default()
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
