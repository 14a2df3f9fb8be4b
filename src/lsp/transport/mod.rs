//! Carries messages between standard input and output and the `tower-lsp` service.
//!
//! This stands in for `tower_lsp::Server`, which stops at the first malformed message, dies of a
//! panic, outlives `exit`, and deadlocks once its queue is full. Here a notification is finished,
//! and a request has taken its snapshot, before the next message is looked at.

mod frame;
mod message;
mod spelling;

use std::io::{self, Write};
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use futures_util::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::oneshot;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LspService};
use tower_service::Service;

use super::notebook;
use super::server::Server;
use frame::{Envelope, Frame};
use message::Message;
use spelling::Spellings;

/// How long answers that are under way may keep the process alive.
const GRACE: Duration = Duration::from_millis(500);

/// Serves until the editor says `exit` or closes a stream.
pub async fn run(service: LspService<Server>, socket: ClientSocket) -> ExitCode {
    let mut frames = spawn_reader();
    let (outbox, mut writer_done) = spawn_writer();
    let (calls, mut replies) = socket.split();
    let forward = outbox.clone();
    let forwarding = tokio::spawn(calls.for_each(move |call| {
        forward.send(json!(call));
        std::future::ready(())
    }));

    let mut connection =
        Connection { service, outbox, answering: JoinSet::new(), shut_down: false };
    loop {
        let frame = tokio::select! {
            Some(frame) = frames.recv() => frame,
            _ = &mut writer_done => return ExitCode::FAILURE,
        };
        match frame {
            Ok(Frame::Body(body)) => match message::decode(body, &connection.outbox.spellings) {
                Ok(Message::Call(call)) if call.method() == "exit" => break,
                Ok(Message::Call(call)) => connection.dispatch(call).await,
                Ok(Message::Reply(reply)) => drop(replies.send(reply).await),
                Err(refusal) => connection.outbox.send(json!(refusal)),
            },
            Ok(Frame::Unmeasured) => connection.refuse(Id::Null, Error::parse_error()),
            Ok(Frame::Oversized(envelope)) => connection.skip(envelope),
            Err(_) => break,
        }
    }

    let status = connection.close().await;
    forwarding.abort();
    timeout(GRACE, writer_done).await.ok();
    status
}

struct Connection {
    service: LspService<Server>,
    outbox: Outbox,
    answering: JoinSet<()>,
    shut_down: bool,
}

impl Connection {
    async fn dispatch(&mut self, call: Request) {
        self.shut_down |= call.method() == "shutdown";
        let (id, is_initialize) = (call.id().cloned(), call.method() == "initialize");
        let handler = AssertUnwindSafe(self.service.call(call)).catch_unwind();
        let outbox = self.outbox.clone();
        let mut answer = Box::pin(async move {
            let outcome = handler.await;
            let Some(id) = id else { return };
            let mut response = json!(match outcome {
                Ok(Ok(Some(response))) => response,
                // tower-lsp leaves a request unanswered if its unknown method begins with `$/`.
                Ok(_) => Response::from_error(id, Error::method_not_found()),
                Err(_) => Response::from_error(id, Error::internal_error()),
            });
            if let Some(result) = response.get_mut("result").filter(|_| is_initialize) {
                notebook::announce(result);
            }
            outbox.send(response);
        });
        // A handler touches the open documents before its first `await`, so this keeps the order.
        if futures_util::poll!(&mut answer).is_pending() {
            self.answering.spawn(answer);
        }
        while self.answering.try_join_next().is_some() {}
    }

    fn skip(&self, envelope: Envelope) {
        let limit = format!("a message is over the limit of {} MB", frame::MAX_MESSAGE_BYTES >> 20);
        tracing::warn!("{limit}");
        match (envelope.method.as_str(), envelope.document()) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(uri)) => {
                self.service.inner().lose_track_of(uri, &limit);
            }
            _ => {
                let error = Error { message: limit.into(), ..Error::invalid_request() };
                self.refuse(envelope.id.unwrap_or(Id::Null), error);
            }
        }
    }

    fn refuse(&self, id: Id, error: Error) {
        self.outbox.send(json!(Response::from_error(id, error)));
    }

    async fn close(self) -> ExitCode {
        timeout(GRACE, self.answering.join_all()).await.ok();
        if self.shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}

/// Sending never waits, so an editor that writes a burst before it reads cannot block us.
#[derive(Clone)]
struct Outbox {
    sender: mpsc::Sender<Value>,
    spellings: Spellings,
}

impl Outbox {
    fn send(&self, mut message: Value) {
        self.spellings.restore(&mut message);
        // If the writer has gone, so has the editor, and `run` is about to return.
        self.sender.send(message).ok();
    }
}

fn spawn_reader() -> tokio::sync::mpsc::Receiver<io::Result<Frame>> {
    let (sender, frames) = tokio::sync::mpsc::channel(16);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while sender.blocking_send(frame::read(&mut input)).is_ok() {}
    });
    frames
}

/// The receiver is told once all is written, or nothing more can be.
fn spawn_writer() -> (Outbox, oneshot::Receiver<io::Result<()>>) {
    let (sender, messages) = mpsc::channel::<Value>();
    let (report, done) = oneshot::channel();
    thread::spawn(move || {
        let mut output = io::stdout().lock();
        report.send(messages.iter().try_for_each(|message| {
            let body = serde_json::to_string(&message)?;
            write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
            output.flush()
        }))
    });
    (Outbox { sender, spellings: Spellings::default() }, done)
}
