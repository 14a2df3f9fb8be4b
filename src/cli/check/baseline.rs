//! The findings that a project has agreed to live with. They are known by what they say, not by
//! where they stand, so moving a line changes nothing.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::inputs::{name_of, relative};
use crate::analysis::{Code, Finding};
use crate::files::{self, Disk, FileSystem, MAX_FILE_BYTES, absolute};

const FORMAT_VERSION: u64 = 1;

pub struct Baseline {
    /// Files are named from here, so that the baseline holds in any checkout.
    folder: PathBuf,
    files: BTreeMap<String, Vec<Entry>>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Entry {
    code: Code,
    formula: String,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a baseline")]
struct Stored<Files> {
    version: u64,
    #[serde(default)]
    files: Files,
}

impl Entry {
    pub fn new(finding: &Finding, text: &str) -> Self {
        let words: Vec<&str> = text[finding.span.clone()].split_whitespace().collect();
        Self { code: finding.code, formula: words.join(" ") }
    }

    fn key(&self) -> (Code, String) {
        (self.code, self.formula.replace(' ', ""))
    }
}

impl Baseline {
    /// An empty one, to be written at `path`.
    pub fn new(path: &Path) -> Self {
        let folder = absolute(path).parent().map(Path::to_owned).unwrap_or_default();
        Self { folder, files: BTreeMap::new() }
    }

    pub fn read(path: &Path) -> io::Result<Self> {
        let text = files::decode(Disk.read(path, MAX_FILE_BYTES)?)?.text;
        let Stored::<serde_json::Value> { version, .. } = serde_json::from_str(&text)?;
        if version != FORMAT_VERSION {
            return Err(io::Error::other(format!(
                "`version` is {version}, but this trigls reads only version {FORMAT_VERSION}"
            )));
        }
        Ok(Self { files: serde_json::from_str::<Stored<_>>(&text)?.files, ..Self::new(path) })
    }

    pub fn insert(&mut self, file: &str, mut entries: Vec<Entry>) {
        entries.sort();
        if !entries.is_empty() {
            self.files.insert(self.key(file), entries);
        }
    }

    pub fn to_json(&self) -> io::Result<String> {
        let stored = Stored { version: FORMAT_VERSION, files: &self.files };
        Ok(serde_json::to_string_pretty(&stored)? + "\n")
    }

    /// A test of whether a finding in `file` is known. Each entry answers for one finding.
    pub fn matcher(&self, file: &str) -> impl FnMut(&Entry) -> bool {
        let mut counts = BTreeMap::<_, usize>::new();
        for entry in self.files.get(&self.key(file)).into_iter().flatten() {
            *counts.entry(entry.key()).or_default() += 1;
        }
        move |entry| {
            let count = counts.get_mut(&entry.key()).filter(|count| **count > 0);
            count.map(|count| *count -= 1).is_some()
        }
    }

    fn key(&self, file: &str) -> String {
        name_of(&relative(Path::new(file), &self.folder))
    }
}
