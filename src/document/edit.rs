//! The one stretch in which two versions of a text differ.

use std::iter::zip;

use super::Span;

const CHUNK: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub struct Edit {
    /// In the earlier text. It may split a character.
    pub removed: Span,
    /// How many bytes took its place.
    pub inserted: usize,
}

impl Edit {
    /// `None` if the texts are the same.
    pub fn between(before: &str, now: &str) -> Option<Self> {
        let (before, now) = (before.as_bytes(), now.as_bytes());
        let is_same = |(one, other): &(&u8, &u8)| one == other;
        let start = common_length(zip(before.chunks(CHUNK), now.chunks(CHUNK)), |one, other| {
            zip(one, other).take_while(is_same).count()
        });
        let tails = zip(before[start..].rchunks(CHUNK), now[start..].rchunks(CHUNK));
        let end = common_length(tails, |one, other| {
            zip(one.iter().rev(), other.iter().rev()).take_while(is_same).count()
        });
        let (removed, inserted) = (start..before.len() - end, now.len() - end - start);
        (inserted > 0 || !removed.is_empty()).then_some(Self { removed, inserted })
    }

    /// Where the byte at `offset` now stands. One that was removed goes to the end of the edit.
    pub fn moved(&self, offset: usize) -> usize {
        match offset < self.removed.start {
            true => offset,
            false => {
                (offset.max(self.removed.end) - self.removed.len()).saturating_add(self.inserted)
            }
        }
    }

    pub fn moved_span(&self, span: &Span) -> Span {
        self.moved(span.start)..self.moved(span.end)
    }
}

/// How many bytes two runs of chunks have in common. Comparing chunks is far quicker than
/// comparing bytes, so `bytes` is asked only of the first two that differ.
fn common_length<'a>(
    pairs: impl Iterator<Item = (&'a [u8], &'a [u8])>,
    bytes: impl Fn(&[u8], &[u8]) -> usize,
) -> usize {
    let mut length = 0;
    for (one, other) in pairs {
        if one != other {
            return length + bytes(one, other);
        }
        length += one.len();
    }
    length
}
