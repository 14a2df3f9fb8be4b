//! Settings and macro files, which take effect without a restart.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::{Client, FALSE, TRUE, URI};

const WARNING: &[&str] = &["false-identity"];

fn uri_in(folder: &TempDir, name: &str) -> String {
    Url::from_file_path(folder.path().join(name)).expect("an absolute path").into()
}

fn write(folder: &TempDir, name: &str, text: &str) {
    fs::write(folder.path().join(name), text).expect("a writable folder");
}

#[test]
fn settings_may_be_pushed() {
    let mut client = Client::start();
    client.open(URI, &format!("{FALSE}\n\n{TRUE}"));
    client.await_codes(URI, WARNING);
    assert_eq!(client.ticks(URI).len(), 1);
    client.configure(json!({"severity": {"false-identity": "error"}, "inlayHints": false}));
    assert_eq!(client.diagnostics(URI, 1)[0]["severity"], 1);
    assert!(client.ticks(URI).is_empty());
}

#[test]
fn settings_may_be_pulled() {
    let workspace = json!({"configuration": true, "inlayHint": {"refreshSupport": true}});
    let mut client = Client::start_with(json!({"capabilities": {"workspace": workspace}}));
    client.open(URI, FALSE);
    client.await_codes(URI, WARNING);
    for (settings, codes) in
        [(json!({"severity": {"false-identity": "off"}}), &[][..]), (Value::Null, WARNING)]
    {
        let request = client.receive(|message| message["method"] == "workspace/configuration");
        assert_eq!(request["params"]["items"], json!([{"section": "trigls"}]));
        client.send(json!({"id": request["id"], "result": [settings]}));
        client.await_codes(URI, codes);
        client.receive(|message| message["method"] == "workspace/inlayHint/refresh");
        client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    }
}

#[test]
fn the_project_file_is_followed_from_its_creation() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    let uri = uri_in(&folder, "drafts/notes.md");
    client.open(&uri, FALSE);
    client.await_codes(&uri, WARNING);
    write(&folder, "trigls.toml", "exclude = ['drafts/']");
    client.await_codes(&uri, &[]);

    write(&folder, "trigls.toml", "exclude = [");
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": uri}}));
    client.await_codes(&uri, WARNING);
    let is_complaint = |message: &Value| message["method"] == "window/showMessage";
    assert!(client.receive(is_complaint).to_string().contains("trigls.toml:1: "));
    for version in [2, 3] {
        client.change(&uri, version, json!([{"text": TRUE}]));
        client.diagnostics(&uri, version);
    }
    assert!(!client.unread.iter().any(is_complaint));
}

#[test]
fn a_macro_file_is_followed_on_disk_and_in_the_editor() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    let (main, macros) = (uri_in(&folder, "main.tex"), uri_in(&folder, "macros.tex"));
    let definition = |body: &str| format!(r"\newcommand{{\double}}{{{body}}}");
    write(&folder, "macros.tex", &definition(r"2\sin x\cos x"));
    client.open(&main, "\\input{macros}\n$\\sin 2x \\equiv \\double$");
    client.await_codes(&main, &[]);

    write(&folder, "macros.tex", &definition(r"2\sin x"));
    client.await_codes(&main, WARNING);
    client.open(&macros, &definition(r"2\sin x"));
    client.change(&macros, 2, json!([{"text": definition(r"2\cos x\sin x")}]));
    client.await_codes(&main, &[]);
    client.close(&macros);
    client.await_codes(&main, WARNING);
}
