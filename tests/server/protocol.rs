//! What LSP 3.17 asks for, depending on what the editor declares.

use serde_json::{Value, json};

use crate::text::applied;
use crate::{Client, FALSE, TRUE, URI, at, between, codes};

fn cursor() -> Value {
    between(at(0, 12), at(0, 12))
}

#[test]
fn an_unknown_request_is_refused_and_an_unknown_notification_ignored() {
    let mut client = Client::start();
    client.notify("$/unknown", json!({}));
    let id = client.ask("$/unknown", json!({}));
    assert_eq!(client.response(id)["error"]["code"], -32601);
    assert!(client.unread.is_empty());
}

#[test]
fn an_editor_without_action_literals_gets_commands() {
    let mut client =
        Client::start_with(json!({"capabilities": {"workspace": {"applyEdit": true}}}));
    assert_eq!(client.capabilities["codeActionProvider"], true);
    client.open(URI, FALSE);
    let command = client.actions(URI, cursor()).remove(0);
    assert_eq!(
        client.capabilities["executeCommandProvider"]["commands"],
        json!([command["command"]])
    );
    assert!(command["edit"].is_null());

    client.request("workspace/executeCommand", command);
    let request = client.receive(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(applied(FALSE, &request["params"], URI, "utf-16"), TRUE);
}

#[test]
fn an_editor_that_takes_no_edits_gets_no_actions() {
    let mut client = Client::start_with(json!({"capabilities": {}}));
    client.open(URI, FALSE);
    assert!(client.capabilities["codeActionProvider"].is_null());
    assert!(client.actions(URI, cursor()).is_empty());
}

#[test]
fn an_edit_names_the_version_where_the_editor_takes_one() {
    let uri = "file:///missing/a^b.md";
    let mut client =
        Client::start_able(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    client.open(uri, "");
    client.change(uri, 7, json!([{"text": FALSE}]));
    let edit = client.actions(uri, cursor()).remove(0)["edit"].take();
    assert!(edit["changes"].is_null());
    assert_eq!(edit["documentChanges"][0]["textDocument"], json!({"uri": uri, "version": 7}));
    assert!(edit["documentChanges"][0]["edits"][0]["newText"].is_string());
}

#[test]
fn an_address_with_an_escape_in_its_host_is_served() {
    let (uri, mut client) = ("file://nas%40SSL/notes/a.tex", Client::start());
    client.open(uri, &format!("{FALSE} % {FALSE}"));
    assert_eq!(codes(&client.diagnostics(uri, 1)), ["false-identity"]);
    assert!(client.actions(uri, cursor())[0]["edit"]["changes"][uri].is_array());
}

#[test]
fn other_json_and_xml_are_left_alone() {
    let mut client = Client::start();
    let formula = r"\sin 2x = 2\sin x";
    let cell = json!({"cell_type": "markdown", "source": FALSE});
    for (name, id, text, findings) in [
        ("a.json", "json", json!({"text": "$cos(0) = 2$"}).to_string(), 0),
        ("a.xml", "xml", format!("<project>{FALSE}</project>"), 0),
        ("b.xml", "xml", format!("<section><title>A</title><p><m>{formula}</m></p></section>"), 1),
        ("a.ptx", "xml", format!("<p><m>{formula}</m></p>"), 1),
        ("a.rst", "rst", format!("So :math:`{formula}`."), 1),
        ("a.ipynb", "json", json!({"cells": [cell], "nbformat": 4}).to_string(), 1),
        ("a.jmd", "", FALSE.to_owned(), 1),
        ("a.Rnw", "rnoweb", FALSE.to_owned(), 1),
    ] {
        let uri = format!("file:///missing/{name}");
        let document = json!({"uri": uri, "languageId": id, "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        assert_eq!(client.diagnostics(&uri, 1).len(), findings, "{name}");
    }
}

#[test]
fn an_action_in_pretext_writes_no_bare_ampersand() {
    let (uri, mut client) = ("file:///missing/a.ptx", Client::start());
    let text = r"<p><me>\cos 2x + 2\sin^2 x = 1</me></p>";
    client.open(uri, text);
    let edited: Vec<_> =
        client.actions(uri, cursor()).iter().map(|it| applied(text, it, uri, "utf-16")).collect();
    assert!(edited.iter().any(|text| text.contains(r"\amp")), "{edited:?}");
    assert!(!edited.iter().any(|text| text.contains('&')), "{edited:?}");
}
