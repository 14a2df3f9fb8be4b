//! An editor in miniature, which drives the built binary over standard input and output.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    pub process: Child,
    pub input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What arrived while something else was awaited.
    pub unread: VecDeque<Value>,
    pub last_id: i64,
    pub capabilities: Value,
}

impl Client {
    pub fn spawn() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_trigls"));
        command.arg("--stdio").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().expect("the server starts");
        let mut stdout = BufReader::new(process.stdout.take().expect("a pipe"));
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout)).all(|it| sender.send(it).is_ok())
        });
        let (input, unread) = (process.stdin.take(), VecDeque::new());
        Self { process, input, output, unread, last_id: 0, capabilities: Value::Null }
    }

    pub fn start() -> Self {
        Self::start_able(json!({}))
    }

    /// An editor that takes code actions, and has these capabilities besides.
    pub fn start_able(mut capabilities: Value) -> Self {
        let literals = json!({"codeActionKind": {"valueSet": []}});
        capabilities["textDocument"]["codeAction"]["codeActionLiteralSupport"] = literals;
        Self::start_with(json!({"capabilities": capabilities}))
    }

    pub fn start_with(params: Value) -> Self {
        let mut client = Self::spawn();
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().expect("an open pipe").write_all(bytes).expect("the server listens");
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_body(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request without waiting, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.receive(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert!(response["error"].is_null(), "{method}: {response}");
        response["result"].take()
    }

    /// The first message that passes `test`.
    pub fn receive(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        if let Some(found) = self.unread.iter().position(&test) {
            return self.unread.remove(found).expect("it was found");
        }
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(message) if test(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(error) => panic!("{error}, after {:#?}", self.unread),
            }
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "markdown", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, uri: &str, version: i64, changes: Value) {
        let document = json!({"uri": uri, "version": version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    /// The next diagnostics that are published for this version.
    pub fn diagnostics(&mut self, uri: &str, version: i64) -> Vec<Value> {
        let is_wanted =
            |it: &Value| it["params"]["uri"] == uri && it["params"]["version"] == version;
        let diagnostics = self.receive(is_wanted)["params"]["diagnostics"].take();
        serde_json::from_value(diagnostics).expect("a list")
    }

    pub fn hover(&mut self, uri: &str, position: Value) -> Value {
        self.request(
            "textDocument/hover",
            json!({"textDocument": {"uri": uri}, "position": position}),
        )
    }

    pub fn actions(&mut self, uri: &str, range: Value) -> Vec<Value> {
        let context = json!({"diagnostics": []});
        let params = json!({"textDocument": {"uri": uri}, "range": range, "context": context});
        serde_json::from_value(self.request("textDocument/codeAction", params)).unwrap_or_default()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut headers = String::new();
    while !headers.ends_with("\r\n\r\n") {
        output.read_line(&mut headers).ok().filter(|&read| read > 0)?;
    }
    let length = headers.trim().strip_prefix("Content-Length: ").expect("nothing but frames");
    let mut body = vec![0; length.parse().expect("a length")];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).expect("JSON"))
}
