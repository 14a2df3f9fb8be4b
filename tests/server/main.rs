//! The language server, as an editor meets it.

mod client;
mod features;
mod lifecycle;
mod notebook;
mod project;
mod properties;
mod protocol;
mod reports;
mod robustness;
mod text;
mod typing;

use serde_json::{Value, json};

use client::Client;

const URI: &str = "untitled:Untitled-1";
const FALSE: &str = r"$\sin 2x = 2\sin x$";
const TRUE: &str = r"$\sin 2x = 2\sin x\cos x$";

fn at(line: u64, character: u64) -> Value {
    json!({"line": line, "character": character})
}

fn between(start: Value, end: Value) -> Value {
    json!({"start": start, "end": end})
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().filter_map(|diagnostic| diagnostic["code"].as_str()).collect()
}

impl Client {
    /// It shows every finding at once, even after a single key.
    fn start_in(encoding: &str) -> Self {
        let mut client = Self::start_able(json!({"general": {"positionEncodings": [encoding]}}));
        client.configure(json!({"typingPause": 0}));
        client
    }

    fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    fn configure(&mut self, settings: Value) {
        self.notify("workspace/didChangeConfiguration", json!({"settings": {"trigls": settings}}));
    }

    /// The diagnostics of a text that is opened afresh, under a name of its own.
    fn check(&mut self, text: &str) -> Vec<Value> {
        self.last_id += 1;
        let uri = format!("untitled:Fresh-{}", self.last_id);
        self.open(&uri, text);
        let diagnostics = self.diagnostics(&uri, 1);
        self.close(&uri);
        diagnostics
    }

    /// Waits until the first version of a document shows exactly these codes.
    fn await_codes(&mut self, uri: &str, expected: &[&str]) {
        while codes(&self.diagnostics(uri, 1)) != expected {}
    }

    fn hover_text(&mut self, uri: &str, position: Value) -> String {
        self.hover(uri, position)["contents"]["value"].as_str().expect("a hover").to_owned()
    }

    fn definition(&mut self, uri: &str, position: Value) -> Value {
        let params = json!({"textDocument": {"uri": uri}, "position": position});
        self.request("textDocument/definition", params)
    }

    fn ticks(&mut self, uri: &str) -> Vec<Value> {
        let params = json!({"textDocument": {"uri": uri}, "range": between(at(0, 0), at(9999, 0))});
        serde_json::from_value(self.request("textDocument/inlayHint", params)).expect("a list")
    }
}
