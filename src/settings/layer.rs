//! Settings as they are written: every key is optional, and overrides the layer below.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::GitignoreBuilder;
use serde::Deserialize;

use super::{AngleUnit, Code, Exclusions, Scope, Settings, Severity};
use crate::elaborate::parse_assumptions;
use crate::notation::Definition;
use crate::rewrite::{Measure, Method, Transforms};

pub(super) const FORMAT_VERSION: u32 = 1;

/// The aliases are for editors whose settings are in camel case.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table of settings")]
pub(super) struct Layer {
    #[serde(rename = "version")]
    _version: Option<Version>,
    exclude: Option<Vec<String>>,
    macros: BTreeMap<String, String>,
    #[serde(alias = "macroFiles")]
    macro_files: Vec<PathBuf>,
    scope: Option<Scope>,
    angles: Option<AngleUnit>,
    assume: Option<Vec<String>>,
    severity: BTreeMap<Code, Level>,
    simplify: Simplify,
    #[serde(alias = "inlayHints")]
    inlay_hints: Option<bool>,
    #[serde(alias = "hoverImages")]
    hover_images: Option<bool>,
    #[serde(alias = "workspaceDiagnostics")]
    workspace_diagnostics: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "u32")]
struct Version;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of options")]
struct Simplify {
    method: Option<Method>,
    measure: Option<Measure>,
    transforms: Option<Transforms>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warning,
    Information,
    Hint,
    Off,
}

impl Layer {
    pub(super) fn over(self, mut settings: Settings, root: &Path) -> Result<Settings, String> {
        if let Some(patterns) = self.exclude {
            settings.exclusions = exclusions(patterns, root)?;
        }
        for (name, body) in &self.macros {
            let definition = Definition::new(name, body)
                .ok_or_else(|| format!("`{name}` in `macros` is not the name of a TeX command"))?;
            settings.macros.define(&definition);
        }
        settings.macro_files.extend(self.macro_files.iter().map(|file| root.join(file)));
        if let Some(facts) = self.assume {
            settings.assumptions.clear();
            for fact in facts {
                let read = parse_assumptions(&fact)
                    .map_err(|error| format!("cannot read `{fact}` in `assume`: {error}"))?;
                settings.assumptions.extend(read);
            }
        }
        let severities = self.severity.into_iter().map(|(code, level)| (code, level.severity()));
        settings.severities.extend(severities);
        replace(&mut settings.scope, self.scope);
        replace(&mut settings.angles, self.angles);
        replace(&mut settings.simplify.method, self.simplify.method);
        replace(&mut settings.simplify.measure, self.simplify.measure);
        replace(&mut settings.simplify.transforms, self.simplify.transforms);
        replace(&mut settings.inlay_hints, self.inlay_hints);
        replace(&mut settings.hover_images, self.hover_images);
        replace(&mut settings.workspace_diagnostics, self.workspace_diagnostics);
        settings.states_workspace_diagnostics |= self.workspace_diagnostics.is_some();
        Ok(settings)
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        (version == FORMAT_VERSION).then_some(Self).ok_or_else(|| {
            format!("`version` is {version}, but this trigls reads only version {FORMAT_VERSION}")
        })
    }
}

impl Level {
    fn severity(self) -> Option<Severity> {
        match self {
            Self::Error => Some(Severity::Error),
            Self::Warning => Some(Severity::Warning),
            Self::Information => Some(Severity::Information),
            Self::Hint => Some(Severity::Hint),
            Self::Off => None,
        }
    }
}

fn replace<T>(setting: &mut T, value: Option<T>) {
    if let Some(value) = value {
        *setting = value;
    }
}

fn exclusions(patterns: Vec<String>, root: &Path) -> Result<Exclusions, String> {
    let failure = |error| format!("in `exclude`: {error}");
    let mut builder = GitignoreBuilder::new(root);
    for pattern in &patterns {
        builder.add_line(None, pattern).map_err(failure)?;
    }
    Ok(Exclusions { patterns, matcher: Some(builder.build().map_err(failure)?) })
}
