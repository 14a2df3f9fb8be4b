//! The language server: the only module that knows the protocol.
//!
//! One thread applies the editor's messages in order. Everything slow runs on other threads, on
//! an immutable [`revision::Revision`], and stops when nobody waits for it any more.

mod background;
mod convert;
mod document;
mod editor;
mod listing;
mod notebook;
mod progress;
mod publish;
mod requests;
mod revision;
mod server;
mod stamps;
mod text;
mod transport;
mod typing;
mod watch;
mod worker;
mod workspace;

use std::process::ExitCode;

use tracing::Level;

/// As much as a main thread gets, so that the nesting limits hold as they do on the command line.
const STACK_BYTES: usize = 8 << 20;

/// Speaks the protocol on standard input and output until the editor goes.
pub fn serve() -> ExitCode {
    let level = std::env::var("TRIGLS_LOG").ok().and_then(|level| level.parse().ok());
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(level.unwrap_or(Level::WARN))
        .init();

    let mut builder = tokio::runtime::Builder::new_current_thread();
    match builder.enable_time().thread_stack_size(STACK_BYTES).build() {
        Ok(runtime) => {
            let (service, socket) = server::Server::service();
            let status = runtime.block_on(transport::run(service, socket));
            runtime.shutdown_background();
            status
        }
        Err(error) => {
            tracing::error!("cannot start: {error}");
            ExitCode::FAILURE
        }
    }
}
