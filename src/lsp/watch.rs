//! Notices what no message announces: files that change on disk, and an editor that has died.
//!
//! Few editors can watch files for a server, and fewer outside the workspace. A document depends
//! on a handful of files, so asking for their dates is cheap, and works everywhere.

use std::sync::Arc;
use std::time::Duration;

use super::stamps::Dependencies;
use super::worker::off_thread;
use super::workspace::Workspace;

const INTERVAL: Duration = Duration::from_secs(1);

/// Has each document checked again whose files have changed on disk.
pub async fn renew_outdated(workspace: &Workspace) {
    let mut revisions = workspace.revisions();
    let outdated = off_thread(move |_| {
        revisions.retain(|it| it.dependencies().is_some_and(Dependencies::have_changed));
        revisions
    });
    let outdated = outdated.await.unwrap_or_default();
    workspace.renew(|revision| outdated.iter().any(|it| it.document.id == revision.document.id));
}

pub async fn poll(workspace: Arc<Workspace>) {
    // From inside a container the editor's process is never visible, which is no reason to stop.
    let editor = workspace.editor.process.filter(|&id| is_running(id));
    while editor.is_none_or(is_running) {
        tokio::time::sleep(INTERVAL).await;
        renew_outdated(&workspace).await;
    }
    std::process::exit(1);
}

#[cfg(unix)]
fn is_running(process: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let id = i32::try_from(process).ok().and_then(Pid::from_raw);
    id.is_some_and(|id| test_kill_process(id).is_ok())
}

/// Elsewhere the end of the input is the only sign that the editor has gone.
#[cfg(not(unix))]
fn is_running(_process: u32) -> bool {
    true
}
