//! Gives documents back the names that the editor used.
//!
//! `Url` escapes `^` and spaces when it reads an address, and an editor that compares addresses
//! as text would not recognise its own document. It also refuses some addresses that are valid,
//! such as `file://nas%40SSL/notes.md`.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// The fields of the protocol that hold an address.
const ADDRESS_FIELDS: [&str; 3] = ["uri", "rootUri", "document"];
/// Any text can follow this scheme and still be read, as a path that keeps its extension.
const STAND_IN: &str = "trigls-address:/";

/// The editor's spelling of each address that the server spells otherwise.
#[derive(Clone, Default)]
pub struct Spellings(Arc<Mutex<HashMap<String, String>>>);

impl Spellings {
    /// Puts the server's spellings into a message from the editor.
    pub fn adopt(&self, message: &mut Value) {
        respell(message, &mut |theirs| {
            let ours = Url::parse(theirs).or_else(|_| Url::parse(&format!("{STAND_IN}{theirs}")));
            let ours = String::from(ours.ok()?);
            if ours == theirs {
                self.known().remove(&ours);
                return None;
            }
            self.known().insert(ours.clone(), theirs.to_owned());
            Some(ours)
        });
    }

    pub fn restore(&self, message: &mut Value) {
        let known = self.known();
        if !known.is_empty() {
            respell(message, &mut |ours| known.get(ours).cloned());
        }
    }

    fn known(&self) -> MutexGuard<'_, HashMap<String, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Replaces each address for which `other` has another spelling.
fn respell(json: &mut Value, other: &mut impl FnMut(&str) -> Option<String>) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(|item| respell(item, other)),
        Value::Object(fields) => {
            for (name, value) in fields {
                match value {
                    Value::String(address) if ADDRESS_FIELDS.contains(&name.as_str()) => {
                        other(address).into_iter().for_each(|respelt| *address = respelt);
                    }
                    // The edits of a `WorkspaceEdit` have addresses as their keys.
                    Value::Object(edits) if name == "changes" => {
                        let entries = std::mem::take(edits).into_iter();
                        *edits =
                            entries.map(|(key, list)| (other(&key).unwrap_or(key), list)).collect();
                    }
                    _ => respell(value, other),
                }
            }
        }
        _ => {}
    }
}
