//! Gives documents back the names that the editor used.
//!
//! `Url` escapes `^` and spaces when it reads an address, and an editor that compares addresses
//! as text would not recognise its own document.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::Value;
use tower_lsp::jsonrpc::Request;
use tower_lsp::lsp_types::Url;

/// The editor's spelling of each address that `Url` spells otherwise.
#[derive(Clone, Default)]
pub struct Spellings(Arc<Mutex<HashMap<String, String>>>);

impl Spellings {
    pub fn note(&self, call: &Request) {
        let opened = call.params().filter(|_| call.method() == "textDocument/didOpen");
        let Some(theirs) = opened.and_then(|it| it["textDocument"]["uri"].as_str()) else { return };
        let Ok(ours) = Url::parse(theirs).map(String::from) else { return };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if ours == theirs {
            known.remove(&ours);
        } else {
            known.insert(ours, theirs.to_owned());
        }
    }

    /// Addresses go out in diagnostics, and as the keys of the edits of code actions.
    pub fn restore(&self, message: &mut Value) {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.is_empty() {
            return;
        }
        let respelt = |ours: String| known.get(&ours).cloned().unwrap_or(ours);
        if let Some(Value::String(uri)) = message.pointer_mut("/params/uri") {
            *uri = respelt(std::mem::take(uri));
        }
        for action in message.get_mut("result").and_then(Value::as_array_mut).into_iter().flatten()
        {
            if let Some(Value::Object(changes)) = action.pointer_mut("/edit/changes") {
                let edits = std::mem::take(changes).into_iter();
                *changes = edits.map(|(uri, edits)| (respelt(uri), edits)).collect();
            }
        }
    }
}
