//! Whether files have changed on disk, told from their dates and sizes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::files::{Disk, FileSystem};

/// The extensions of the files that a document may take macros from.
const MACRO_EXTENSIONS: [&str; 8] = ["tex", "ltx", "rnw", "sty", "cls", "def", "ptx", "xml"];

/// The files that an analysis read or looked for, and the folders that it looked in.
#[derive(Clone)]
pub struct Dependencies {
    stamps: Vec<(PathBuf, DiskStamp)>,
    /// One was written during the analysis, which may have seen either text.
    raced: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DiskStamp {
    Missing,
    File {
        modified: SystemTime,
        length: u64,
    },
    /// The names of the files that may hold macros. Its date would also change with every swap file and log.
    Folder(Vec<OsString>),
}

impl Dependencies {
    pub fn read_since(began: SystemTime, paths: impl Iterator<Item = PathBuf>) -> Self {
        let stamps: Vec<_> = paths.map(|path| (path.clone(), DiskStamp::of(&path))).collect();
        let during = began..=SystemTime::now();
        let is_recent = |stamp: &DiskStamp| matches!(stamp, DiskStamp::File { modified, .. } if during.contains(modified));
        let raced = stamps.iter().any(|(_, stamp)| is_recent(stamp));
        Self { stamps, raced }
    }

    pub fn include(&self, file: &Path) -> bool {
        self.stamps.iter().any(|(known, _)| known == file)
    }

    pub fn have_changed(&self) -> bool {
        self.raced || self.stamps.iter().any(|(path, known)| DiskStamp::of(path) != *known)
    }
}

impl DiskStamp {
    pub fn of(path: &Path) -> Self {
        let Ok(metadata) = path.metadata() else { return Self::Missing };
        if !metadata.is_dir() {
            let modified = metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH);
            return Self::File { modified, length: metadata.len() };
        }
        let names = path.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
        let mut names: Vec<_> = names.filter(|name| may_hold_macros(name.as_ref())).collect();
        names.sort();
        Self::Folder(names)
    }
}

pub fn may_hold_macros(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    MACRO_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// One name for a file, however it was reached.
pub fn identity(file: &Path) -> PathBuf {
    Disk.identity(file)
}
