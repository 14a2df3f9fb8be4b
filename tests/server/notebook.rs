//! The cells of a notebook, which are checked as one document.

use serde_json::{Value, json};

use crate::text::applied;
use crate::{Client, at, between, codes};

const NOTEBOOK: &str = "file:///missing/a.ipynb";
const DEFINITION: &str = r"$\newcommand{\double}{2\sin x}$";
const CLAIM: &str = r"So $\sin 2x \equiv \double$ and $\cos 0 = 1$.";

fn uri(cell: &str) -> String {
    format!("vscode-notebook-cell:/missing/a.ipynb#{cell}")
}

fn cell(name: &str) -> Value {
    json!({"kind": 1, "document": uri(name)})
}

fn item(name: &str, text: &str) -> Value {
    json!({"uri": uri(name), "languageId": "markdown", "version": 1, "text": text})
}

fn opened() -> Client {
    let mut client = Client::start();
    let notebook = json!({"uri": NOTEBOOK, "notebookType": "jupyter-notebook", "version": 1, "cells": [cell("a"), cell("b")]});
    let texts = [item("b", CLAIM), item("a", DEFINITION)];
    client.notify(
        "notebookDocument/didOpen",
        json!({"notebookDocument": notebook, "cellTextDocuments": texts}),
    );
    client.await_codes(&uri("b"), &["false-identity"]);
    client
}

fn change(client: &mut Client, cells: Value) {
    let notebook = json!({"uri": NOTEBOOK, "version": 2});
    client.notify(
        "notebookDocument/didChange",
        json!({"notebookDocument": notebook, "change": {"cells": cells}}),
    );
}

fn await_clearing(client: &mut Client, name: &str) {
    client.receive(|message| message["params"] == json!({"uri": uri(name), "diagnostics": []}));
}

#[test]
fn positions_are_those_of_the_cell() {
    let (mut client, claim) = (opened(), uri("b"));
    assert!(client.capabilities["notebookDocumentSync"]["notebookSelector"].is_array());
    assert_eq!(client.hover(&claim, at(0, 6))["range"]["start"], at(0, 4));
    assert_eq!(client.ticks(&claim)[0]["position"], at(0, CLAIM.len() as u64 - 2));
    assert!(client.ticks(&uri("a")).is_empty());
    assert_eq!(client.definition(&claim, at(0, 21))["uri"], uri("a"));
    let fix = &client.actions(&claim, between(at(0, 6), at(0, 6)))[0];
    assert!(
        client
            .check(&format!("{DEFINITION}\n\n{}", applied(CLAIM, fix, &claim, "utf-16")))
            .is_empty()
    );
}

#[test]
fn a_macro_follows_the_edits_of_its_cell() {
    let mut client = opened();
    let changes = json!([{"text": DEFINITION.replace("x}", r"x\cos x}")}]);
    change(
        &mut client,
        json!({"textContent": [{"document": {"uri": uri("a"), "version": 2}, "changes": changes}]}),
    );
    client.await_codes(&uri("b"), &[]);
}

#[test]
fn cells_may_be_added_moved_and_removed() {
    let mut client = opened();
    let array = json!({"start": 0, "deleteCount": 2, "cells": [cell("c"), cell("b")]});
    let opened = [item("c", r"Here is a new cell, in which $\cos 0 = 2$.")];
    change(
        &mut client,
        json!({"structure": {"array": array, "didOpen": opened, "didClose": [{"uri": uri("a")}]}}),
    );
    await_clearing(&mut client, "a");
    assert_eq!(codes(&client.diagnostics(&uri("c"), 1)), ["wrong-value"]);
    client.await_codes(&uri("b"), &[]);
    assert_eq!(client.ticks(&uri("b")).len(), 1);

    client.notify(
        "notebookDocument/didClose",
        json!({"notebookDocument": {"uri": NOTEBOOK}, "cellTextDocuments": []}),
    );
    await_clearing(&mut client, "c");
}
