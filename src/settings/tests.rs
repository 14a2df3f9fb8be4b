use std::collections::BTreeSet;
use std::fs;

use serde_json::{Value, json};

use super::*;
use crate::rewrite::Measure;

fn project(toml: &str) -> tempfile::TempDir {
    let root = tempfile::tempdir().unwrap();
    fs::write(root.path().join(FILE_NAME), toml).unwrap();
    root
}

#[test]
fn the_file_is_found_upward_and_overrides_the_editor_key_by_key() {
    let root = project("angles = 'degrees'\nmacro-files = ['m.tex']\nseverity.unverified = 'off'");
    let editor = json!({
        "angles": "radians",
        "inlayHints": false,
        "severity": {"false-step": "error"},
        "simplify": {"measure": "terms"},
    });
    let editor = Settings::from_editor(&editor, root.path()).unwrap();
    let settings = editor.for_folder(&root.path().join("a/b")).unwrap();
    assert_eq!(settings.angles, AngleUnit::Degrees);
    assert_eq!(settings.macro_files, [root.path().join("m.tex")]);
    assert_eq!(settings.simplify.measure, Measure::Terms);
    assert!(!settings.inlay_hints);
    assert_eq!(settings.severity(Code::Unverified), None);
    assert_eq!(settings.severity(Code::FalseStep), Some(Severity::Error));
    assert_eq!(settings.severity(Code::WrongValue), Some(Severity::Warning));
}

#[test]
fn an_editor_without_settings_gets_the_defaults() {
    assert_eq!(Settings::from_editor(&json!(null), Path::new("")), Ok(Settings::default()));
}

#[test]
fn a_settings_file_turns_workspace_diagnostics_on_unless_told_otherwise() {
    assert!(!Settings::default().workspace_diagnostics);
    for (editor, toml, expected) in [
        (json!({}), "", true),
        (json!({}), "workspace-diagnostics = false", false),
        (json!({"workspaceDiagnostics": false}), "", false),
    ] {
        let editor = Settings::from_editor(&editor, Path::new("")).unwrap();
        let settings = editor.for_folder(project(toml).path()).unwrap();
        assert_eq!(settings.workspace_diagnostics, expected);
    }
}

#[test]
fn exclusions_are_gitignore_patterns_from_the_folder_of_the_file() {
    let root = project("exclude = ['drafts/', '/old.md', '*.qmd', '!keep.qmd']");
    let settings = Settings::default().for_folder(root.path()).unwrap();
    for (file, excluded) in [
        ("a/drafts/b/c.md", true),
        ("old.md", true),
        ("a/../old.md", true),
        ("a/old.md", false),
        ("a.qmd", true),
        ("keep.qmd", false),
        ("../outside.qmd", false),
    ] {
        assert_eq!(settings.excludes(&root.path().join(file)), excluded, "{file}");
    }
}

#[test]
fn a_fault_is_named() {
    for (toml, expected) in [
        ("\nangle = 'degrees'", "trigls.toml:2: unknown field `angle`"),
        ("angles = 'grads'", "trigls.toml:1: unknown variant `grads`"),
        ("[severity]\nfalse-stop = 'off'", "trigls.toml:2: unknown variant `false-stop`"),
        ("[simplify]\ntransforms = ['magic']", "`magic` is not one of"),
        ("version = 2", "reads only version 1"),
        ("exclude = [", "trigls.toml:1: "),
        ("exclude = ['a{']", "in `exclude`"),
        ("assume = ['x >']", "cannot read `x >` in `assume`"),
        ("macros.'a b' = 'x'", "`a b` in `macros`"),
    ] {
        let error = Settings::default().for_folder(project(toml).path()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_settings_file_may_be_one_mebibyte_long() {
    let is_read =
        |bytes| Settings::default().for_folder(project(&"#".repeat(bytes)).path()).is_ok();
    assert_eq!([is_read(1 << 20), is_read((1 << 20) + 1)], [true, false]);
}

/// The reader lists what it expects when it meets something else.
#[test]
fn the_schema_names_the_keys_and_values_that_are_read() {
    let schema = schema();
    for (editor, pointer) in [
        (json!({"?": 0}), "/properties"),
        (json!({"simplify": {"?": 0}}), "/properties/simplify/properties"),
        (json!({"severity": {"?": "off"}}), "/properties/severity/properties"),
        (json!({"severity": {"too-large": "?"}}), "/properties/severity/properties/too-large/enum"),
        (json!({"scope": "?"}), "/properties/scope/enum"),
        (json!({"angles": "?"}), "/properties/angles/enum"),
    ] {
        let error = Settings::from_editor(&editor, Path::new("")).unwrap_err().to_string();
        let names = error.split('`').skip(3).step_by(2);
        let read = BTreeSet::from_iter(names.filter(|name| !name.contains(char::is_uppercase)));
        let stated = match schema.pointer(pointer).unwrap() {
            Value::Object(keys) => keys.keys().map(String::as_str).collect(),
            values => values.as_array().unwrap().iter().filter_map(Value::as_str).collect(),
        };
        assert_eq!(read, stated, "{pointer}");
    }
}
