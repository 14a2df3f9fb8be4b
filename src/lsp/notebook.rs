//! The notebook messages of LSP 3.17, which `lsp-types` 0.94 lacks.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{
    TextDocumentContentChangeEvent, TextDocumentIdentifier, TextDocumentItem, Url,
    VersionedTextDocumentIdentifier,
};

use super::document::{EditorDocument, TextPart};
use super::text::{Encoding, Text};

/// Adds to the result of `initialize` that the server wants the Markdown cells of every notebook.
pub fn announce(result: &mut Value) {
    let selector = json!([{"notebook": "*", "cells": [{"language": "markdown"}]}]);
    result["capabilities"]["notebookDocumentSync"] =
        json!({"notebookSelector": selector, "save": true});
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidOpenParams {
    notebook_document: NotebookOutline,
    cell_text_documents: Vec<TextDocumentItem>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DidChangeParams {
    pub notebook_document: TextDocumentIdentifier,
    change: NotebookChange,
}

/// All that is needed of `didSave` and `didClose`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NotebookParams {
    pub notebook_document: TextDocumentIdentifier,
}

#[derive(Deserialize)]
struct NotebookOutline {
    uri: Url,
    cells: Vec<CellId>,
}

#[derive(Deserialize)]
struct CellId {
    document: Url,
}

#[derive(Deserialize)]
struct NotebookChange {
    cells: Option<CellChanges>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct CellChanges {
    structure: Option<StructureChange>,
    text_content: Option<Vec<TextChange>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct StructureChange {
    array: Splice,
    did_open: Option<Vec<TextDocumentItem>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Splice {
    start: usize,
    delete_count: usize,
    cells: Option<Vec<CellId>>,
}

#[derive(Deserialize)]
struct TextChange {
    document: VersionedTextDocumentIdentifier,
    changes: Vec<TextDocumentContentChangeEvent>,
}

impl DidOpenParams {
    pub fn into_document(self, encoding: Encoding) -> EditorDocument {
        let NotebookOutline { uri, cells } = self.notebook_document;
        let texts = self.cell_text_documents.into_iter().map(|item| TextPart::new(item, encoding));
        EditorDocument::notebook(uri, in_order(cells, &texts.collect::<Vec<_>>(), encoding))
    }
}

impl DidChangeParams {
    pub fn apply(self, notebook: &mut EditorDocument, encoding: Encoding) {
        let Some(CellChanges { structure, text_content }) = self.change.cells else { return };
        if let Some(StructureChange { array, did_open }) = structure {
            // A cell that has only moved is not opened again.
            let opened = did_open.into_iter().flatten().map(|item| TextPart::new(item, encoding));
            let texts: Vec<_> = opened.chain(notebook.parts.iter().cloned()).collect();
            let end = array.start.saturating_add(array.delete_count).min(notebook.parts.len());
            let inserted = in_order(array.cells.unwrap_or_default(), &texts, encoding);
            notebook.parts.splice(array.start.min(end)..end, inserted);
        }
        for TextChange { document, changes } in text_content.into_iter().flatten() {
            notebook.edit(&document, &changes);
        }
    }
}

/// The text of each cell. One whose text was not sent stays empty, so that the positions hold.
fn in_order(cells: Vec<CellId>, texts: &[TextPart], encoding: Encoding) -> Vec<TextPart> {
    let part = |CellId { document: uri }| match texts.iter().find(|part| part.uri == uri) {
        Some(part) => part.clone(),
        None => TextPart { uri, version: 0, text: Text::new("", encoding) },
    };
    cells.into_iter().map(part).collect()
}
