//! Settings and macro files, which take effect without a restart.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::{Client, FALSE, TRUE, URI, at};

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

#[test]
fn a_settings_file_that_breaks_anew_is_reported_anew() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    let uri = uri_in(&folder, "notes.md");
    client.open(&uri, FALSE);
    for _ in 0..2 {
        write(&folder, "trigls.toml", "exclude = ['notes.md']");
        client.await_codes(&uri, &[]);
        write(&folder, "trigls.toml", "exclude = [");
        client.receive(|message| message["method"] == "window/showMessage");
        client.await_codes(&uri, WARNING);
    }
}

#[test]
fn a_new_root_file_is_noticed() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    let chapter = uri_in(&folder, "chapter.tex");
    client.open(&chapter, r"$\sin 2x \equiv \double$");
    client.await_codes(&chapter, &[]);
    write(&folder, "main.tex", r"\documentclass{book}\newcommand{\double}{2\sin x}\input{chapter}");
    client.await_codes(&chapter, WARNING);
}

fn start_in_folder(folder: &TempDir, capabilities: Value) -> Client {
    let folders = json!([{"uri": uri_in(folder, ""), "name": "notes"}]);
    Client::start_with(json!({"capabilities": capabilities, "workspaceFolders": folders}))
}

/// Waits until a file that is not open shows this many diagnostics.
fn await_closed(client: &mut Client, uri: &str, count: usize) {
    client.receive(|message| {
        let params = &message["params"];
        let shown = params["diagnostics"].as_array().map(Vec::len);
        params["uri"] == uri && params["version"].is_null() && shown == Some(count)
    });
}

#[test]
fn files_that_are_not_open_are_checked_with_progress() {
    let folder = TempDir::new().unwrap();
    write(&folder, "trigls.toml", "exclude = ['draft.md']");
    for (name, text) in [("false.md", FALSE), ("draft.md", FALSE), ("true.tex", TRUE)] {
        write(&folder, name, text);
    }
    let mut client = start_in_folder(&folder, json!({"window": {"workDoneProgress": true}}));
    let creation = client.receive(|message| message["method"] == "window/workDoneProgress/create");
    client.send(json!({"id": creation["id"], "result": null}));
    await_closed(&mut client, &uri_in(&folder, "false.md"), 1);
    client.receive(|message| message["params"]["value"]["kind"] == "end");
    let rest = client.unread.iter().map(|message| &message["params"]);
    assert!(rest.clone().all(|params| params["token"] == creation["params"]["token"]));
    let percentages: Vec<_> = rest.map(|params| params["value"]["percentage"].as_u64()).collect();
    assert_eq!(percentages, [0, 50, 100].map(Some));
}

#[test]
fn a_file_that_is_not_open_follows_the_disk_and_its_macros() {
    let folder = TempDir::new().unwrap();
    let (main, define) =
        (uri_in(&folder, "main.tex"), |body| format!(r"\newcommand{{\double}}{{{body}}}"));
    write(&folder, "main.tex", "\\input{macros}\n$\\sin 2x \\equiv \\double$");
    write(&folder, "macros.tex", &define(r"2\sin x"));
    let mut client = start_in_folder(&folder, json!({}));
    client.configure(json!({"workspaceDiagnostics": true}));
    await_closed(&mut client, &main, 1);

    client.open(&main, TRUE);
    client.await_codes(&main, &[]);
    client.close(&main);
    await_closed(&mut client, &main, 0);
    await_closed(&mut client, &main, 1);

    for (body, count) in [(r"2\sin x\cos x", 0), (r"2\cos x", 1)] {
        write(&folder, "macros.tex", &define(body));
        client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
        await_closed(&mut client, &main, count);
    }
    client.configure(json!({"workspaceDiagnostics": false}));
    await_closed(&mut client, &main, 0);
}

#[test]
fn the_project_of_an_open_file_is_checked_without_a_workspace_folder() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    write(&folder, "trigls.toml", "");
    write(&folder, "other.md", FALSE);
    client.open(&uri_in(&folder, "notes.md"), TRUE);
    await_closed(&mut client, &uri_in(&folder, "other.md"), 1);
}

#[test]
fn a_missing_macro_file_is_named() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    write(&folder, "trigls.toml", "macro-files = ['mcros.tex']");
    client.open(&uri_in(&folder, "notes.md"), TRUE);
    let complaint = client.receive(|message| message["method"] == "window/showMessage");
    assert!(complaint.to_string().contains("mcros.tex"));
}

#[test]
fn a_macro_leads_to_its_definition_in_another_file_saved_or_not() {
    let (folder, mut client) = (TempDir::new().unwrap(), Client::start());
    let (main, macros) = (uri_in(&folder, "main.tex"), uri_in(&folder, "macros.tex"));
    let definition = r"\newcommand{\double}{2\sin x\cos x}";
    write(&folder, "macros.tex", &format!("% Macros\n{definition}"));
    client.open(&main, "\\input{macros}\n$\\sin 2x = \\double$");
    let found = client.definition(&main, at(1, 13));
    assert_eq!((&found["uri"], &found["range"]["start"]), (&json!(macros), &at(1, 0)));
    client.open(&macros, &format!("\n\n\n{definition}"));
    assert_eq!(client.definition(&main, at(1, 13))["range"]["start"], at(3, 0));
    assert_eq!(client.definition(&main, at(1, 3)), Value::Null);
}
