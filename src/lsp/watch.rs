//! Notices what no message announces: files that change on disk, and an editor that has died.
//!
//! Few editors can watch files for a server, and fewer outside the workspace. A document depends
//! on a handful of files, so asking for their dates is cheap, and works everywhere.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::revision::off_thread;
use super::workspace::Workspace;

const INTERVAL: Duration = Duration::from_secs(1);

/// The files that an analysis read or looked for.
pub struct Dependencies {
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    /// One was written during the analysis, which may have seen either text.
    raced: bool,
}

#[derive(PartialEq, Eq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Dependencies {
    pub fn read_since(began: SystemTime, files: impl Iterator<Item = PathBuf>) -> Self {
        let stamps: Vec<_> = files.map(|file| (file.clone(), stamp(&file))).collect();
        let during = began..=SystemTime::now();
        let raced = stamps.iter().flat_map(|(_, it)| it).any(|it| during.contains(&it.modified));
        Self { stamps, raced }
    }

    pub fn include(&self, file: &Path) -> bool {
        self.stamps.iter().any(|(known, _)| known == file)
    }

    fn have_changed(&self) -> bool {
        self.raced || self.stamps.iter().any(|(file, known)| stamp(file) != *known)
    }
}

fn stamp(file: &Path) -> Option<Stamp> {
    let metadata = file.metadata().ok()?;
    Some(Stamp { modified: metadata.modified().ok()?, length: metadata.len() })
}

/// One name for a file, however it was reached.
pub fn identity(file: &Path) -> PathBuf {
    file.canonicalize().unwrap_or_else(|_| file.to_owned())
}

/// Has each document checked again whose files have changed on disk.
pub async fn look_at_disk(workspace: &Workspace) {
    let mut revisions = workspace.revisions();
    let outdated = off_thread(move |_| {
        revisions.retain(|it| it.dependencies().is_some_and(Dependencies::have_changed));
        revisions
    });
    let outdated = outdated.await.unwrap_or_default();
    workspace.renew(|revision| outdated.iter().any(|it| it.document.uri == revision.document.uri));
}

pub async fn keep_watch(workspace: Arc<Workspace>) {
    // From inside a container the editor's process is never visible, which is no reason to stop.
    let editor = workspace.editor.process.filter(|&id| is_running(id));
    while editor.is_none_or(is_running) {
        tokio::time::sleep(INTERVAL).await;
        look_at_disk(&workspace).await;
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
