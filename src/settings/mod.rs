//! `trigls.toml` and the settings of an editor, as one plain struct.

mod code;
mod layer;
mod schema;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;
use serde::Deserialize;

pub use code::{Code, Severity};
pub use schema::schema;

use crate::expr::Assumption;
use crate::files::{Disk, FileSystem, absolute, decode};
use crate::notation::Macros;
use crate::rewrite::SimplifyOptions;
use layer::Layer;

pub const FILE_NAME: &str = "trigls.toml";
const MAX_FILE_BYTES: usize = 1 << 20;

/// The defaults, under the editor's settings, under the project's file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Settings {
    exclusions: Exclusions,
    pub macros: Macros,
    /// TeX files whose definitions hold in every document.
    pub macro_files: Vec<PathBuf>,
    pub scope: Scope,
    pub angles: AngleUnit,
    pub assumptions: Vec<Assumption>,
    severities: BTreeMap<Code, Option<Severity>>,
    pub simplify: SimplifyOptions,
    /// Whether an editor shows a tick after each proved equality.
    pub inlay_hints: bool,
    /// Whether a hover shows its steps typeset.
    pub hover_images: bool,
    /// Whether an editor also checks the files that are not open. Unless this is said, it does
    /// where there is a `trigls.toml`.
    pub workspace_diagnostics: bool,
    states_workspace_diagnostics: bool,
}

/// Which chains are checked.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Scope {
    /// Chains that hold a trigonometric function
    #[default]
    Trig,
    /// Every chain
    All,
}

/// The unit of an angle that carries no mark.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AngleUnit {
    #[default]
    Radians,
    Degrees,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{origin}: {message}")]
pub struct SettingsError {
    /// The file with its line, or "editor settings".
    origin: String,
    message: String,
}

#[derive(Debug, Clone, Default)]
struct Exclusions {
    patterns: Vec<String>,
    matcher: Option<Gitignore>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            exclusions: Exclusions::default(),
            macros: Macros::default(),
            macro_files: Vec::new(),
            scope: Scope::default(),
            angles: AngleUnit::default(),
            assumptions: Vec::new(),
            severities: BTreeMap::new(),
            simplify: SimplifyOptions::default(),
            inlay_hints: true,
            hover_images: false,
            workspace_diagnostics: false,
            states_workspace_diagnostics: false,
        }
    }
}

impl Settings {
    /// The editor's `trigls` section. Relative paths start from `root`.
    pub fn from_editor(json: &serde_json::Value, root: &Path) -> Result<Self, SettingsError> {
        let failure = |message| SettingsError { origin: "editor settings".to_owned(), message };
        let layer =
            Option::<Layer>::deserialize(json).map_err(|error| failure(error.to_string()))?;
        layer.unwrap_or_default().over(Self::default(), root).map_err(failure)
    }

    /// The nearest `trigls.toml` in `folder` or above it.
    pub fn find_file(folder: &Path) -> Option<PathBuf> {
        absolute(folder)
            .ancestors()
            .map(|folder| folder.join(FILE_NAME))
            .find(|file| Disk.version(file).is_some())
    }

    /// These settings under those of the nearest `trigls.toml` in `folder` or above it, if any.
    pub fn for_folder(&self, folder: &Path) -> Result<Self, SettingsError> {
        Self::find_file(folder).map_or_else(|| Ok(self.clone()), |file| self.with_file(&file))
    }

    /// These settings under those of `file`.
    pub fn with_file(&self, file: &Path) -> Result<Self, SettingsError> {
        let failure = |message| SettingsError { origin: file.display().to_string(), message };
        let decoded = Disk.read(file, MAX_FILE_BYTES).and_then(decode);
        let text = decoded.map_err(|error| failure(error.to_string()))?.text;
        let layer = toml::from_str::<Layer>(&text).map_err(|error| SettingsError {
            origin: format!("{}:{}", file.display(), line_of(&text, error.span())),
            message: error.message().to_owned(),
        })?;
        let mut below = self.clone();
        below.workspace_diagnostics |= !below.states_workspace_diagnostics;
        layer.over(below, absolute(file).parent().unwrap_or(file)).map_err(failure)
    }

    /// A message for each entry of `macro-files` that names no file.
    pub fn missing_macro_files(&self) -> impl Iterator<Item = String> {
        let missing = self.macro_files.iter().filter(|file| Disk.version(file).is_none());
        missing.map(|file| format!("in `macro-files`: there is no file {}", file.display()))
    }

    /// `None` if the code is switched off.
    pub fn severity(&self, code: Code) -> Option<Severity> {
        self.severities.get(&code).copied().unwrap_or(Some(code.default_severity()))
    }

    pub fn excludes(&self, file: &Path) -> bool {
        self.exclusions.matcher.as_ref().is_some_and(|matcher| {
            absolute(file)
                .strip_prefix(matcher.path())
                .is_ok_and(|inner| matcher.matched_path_or_any_parents(inner, false).is_ignore())
        })
    }
}

impl PartialEq for Exclusions {
    fn eq(&self, other: &Self) -> bool {
        self.patterns == other.patterns
            && self.matcher.as_ref().map(Gitignore::path)
                == other.matcher.as_ref().map(Gitignore::path)
    }
}

impl Eq for Exclusions {}

fn line_of(text: &str, span: Option<Range<usize>>) -> usize {
    let start = span.map_or(0, |span| span.start);
    1 + text.bytes().take(start).filter(|&byte| byte == b'\n').count()
}
