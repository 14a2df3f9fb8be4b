//! Fixes as changes to the bytes of a file, and the writing of those.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::source::Source;
use crate::analysis::{Fix, Span};
use crate::files::{Disk, FileSystem, MAX_FILE_BYTES};

/// Replaces bytes of the file as stored.
#[derive(Debug, Clone)]
pub struct Edit {
    pub span: Span,
    pub bytes: Vec<u8>,
}

/// The fixes in order, without those that touch an earlier one or that the encoding cannot hold.
pub fn disjoint<'a>(fixes: impl Iterator<Item = &'a Fix>, source: &Source) -> Vec<Edit> {
    let edit = |fix: &Fix| {
        let span = source.position(fix.span.start).byte..source.position(fix.span.end).byte;
        Some(Edit { span, bytes: source.encode(&fix.text)? })
    };
    let mut edits: Vec<Edit> = fixes.filter_map(edit).collect();
    edits.sort_by_key(|edit| edit.span.start);
    edits.dedup_by(|next, kept| next.span.start <= kept.span.end);
    edits
}

/// The bytes in `span`, with the edits made. They must lie within it, in order.
pub fn apply(stored: &[u8], span: Span, edits: &[Edit]) -> Vec<u8> {
    let (mut edited, mut copied) = (Vec::new(), span.start);
    for edit in edits {
        edited.extend(&stored[copied..edit.span.start]);
        edited.extend(&edit.bytes);
        copied = edit.span.end;
    }
    edited.extend(&stored[copied..span.end]);
    edited
}

/// Puts `new` in the place of a file that still holds `old`, all at once. A link stays a link.
pub fn replace_file(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is not a file that may be written"));
    }
    let mut copy = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    copy.write_all(new)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and it is root who would otherwise take it.
        let _ = fchown(copy.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    copy.as_file().set_permissions(metadata.permissions())?;
    copy.as_file().sync_all()?;
    if Disk.read(&target, MAX_FILE_BYTES)? != old {
        return Err(io::Error::other("it changed while it was being checked"));
    }
    copy.persist(&target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.md");
        fs::write(&path, "typed since").unwrap();
        let failure = replace_file(&path, b"as checked", b"fixed").unwrap_err();
        assert!(failure.to_string().contains("changed"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "typed since");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
