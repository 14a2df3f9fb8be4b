//! The one way to the disk. The layers above ask a [`FileSystem`], and every read is bounded.

mod decode;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

pub use decode::{Decoded, decode};

/// The most that is read of a file to be checked. A notebook is mostly its outputs.
pub const MAX_FILE_BYTES: usize = 256 << 20;

pub trait FileSystem {
    /// `None` unless `path` is a regular file.
    fn version(&self, path: &Path) -> Option<Version>;

    /// Fails on a file of more than `limit` bytes.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    /// The same path for all the links to one file.
    fn identity(&self, path: &Path) -> PathBuf;

    /// While this stays the same number, what was learnt of the files need not be checked again.
    fn generation(&self) -> Option<u64> {
        None
    }
}

/// Changes when a file does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Version {
    modified: Option<SystemTime>,
    bytes: u64,
}

/// The files as they are at each moment.
pub struct Disk;

/// The disk, taken not to change during one pass over many documents.
pub struct Snapshot(u64);

impl FileSystem for Disk {
    fn version(&self, path: &Path) -> Option<Version> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Version { modified: metadata.modified().ok(), bytes: metadata.len() })
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        read_bounded(File::open(path)?, limit)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| absolute(path))
    }
}

impl Default for Snapshot {
    fn default() -> Self {
        static TAKEN: AtomicU64 = AtomicU64::new(0);
        Self(TAKEN.fetch_add(1, Ordering::Relaxed))
    }
}

impl FileSystem for Snapshot {
    fn version(&self, path: &Path) -> Option<Version> {
        Disk.version(path)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        Disk.read(path, limit)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        Disk.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }

    fn generation(&self) -> Option<u64> {
        Some(self.0)
    }
}

/// All that `reader` holds, unless that is more than `limit`, a whole number of MiB.
pub fn read_bounded(reader: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(io::Error::other(format!("it is longer than {} MiB", limit >> 20)));
    }
    Ok(bytes)
}

/// The regular files in and below `folder` whose paths `is_wanted`, but for hidden ones and those
/// that Git ignores. Links to folders are not followed.
pub fn walk(
    folder: &Path,
    is_wanted: impl Fn(&Path) -> bool,
) -> impl Iterator<Item = Result<PathBuf, ignore::Error>> {
    let entries = ignore::WalkBuilder::new(folder).require_git(false).build();
    let paths = entries.map(|entry| entry.map(ignore::DirEntry::into_path));
    paths.filter(move |path| path.as_ref().map_or(true, |path| is_wanted(path) && path.is_file()))
}

/// `path` from the root, without `.` and `..`. It need not exist.
pub fn absolute(path: &Path) -> PathBuf {
    let full = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let mut plain = PathBuf::new();
    for component in full.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
}
