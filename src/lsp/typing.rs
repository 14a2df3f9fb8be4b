//! What to show between the keys of a formula, when the text says nothing that its author means.
//!
//! A half-typed formula is often false, and a half-typed `$` or definition changes how its
//! neighbours are read. So nothing new appears, and findings away from the edit stay as they are.

use super::convert::SourcedFinding;
use crate::analysis::Span;

/// The most bytes that an edit may insert and still count as typing: a few keys, or a completion.
const MAX_TYPED_BYTES: usize = 16;

/// The one stretch in which two texts differ.
#[derive(Debug, PartialEq, Eq)]
pub struct Keystroke {
    removed: Span,
    inserted: usize,
    /// Where the white space before the edit starts.
    after: usize,
}

impl Keystroke {
    /// `None` if the texts are the same, or if more was put in than one types at once.
    pub fn between(before: &str, now: &str) -> Option<Self> {
        let (before, now) = (before.as_bytes(), now.as_bytes());
        let start = common_length(before, now, |bytes, count| &bytes[..count]);
        let end = common_length(&before[start..], &now[start..], |bytes, count| {
            &bytes[bytes.len() - count..]
        });
        let (removed, inserted) = (start..before.len() - end, now.len() - end - start);
        let after = before[..start].trim_ascii_end().len();
        let is_typed = inserted <= MAX_TYPED_BYTES && (inserted > 0 || !removed.is_empty());
        is_typed.then_some(Self { removed, inserted, after })
    }

    /// What to show in place of `shown`, given what was `found` in the new text.
    pub fn keep(
        &self,
        shown: Vec<SourcedFinding>,
        found: &[SourcedFinding],
    ) -> Vec<SourcedFinding> {
        let mut kept = Vec::new();
        for mut report in shown {
            let span = report.finding.span.clone();
            if span.end < self.after || self.removed.end < span.start {
                let SourcedFinding { finding, uses } = &mut report;
                let spans = uses.iter_mut().map(|used| &mut used.span);
                spans
                    .chain([&mut finding.span, &mut finding.focus])
                    .for_each(|it| *it = self.moved(it));
                kept.push(report);
            } else if self.removed.start < span.end {
                // The author is mending the formula, and not adding to its end.
                let span = self.moved(&span);
                let overlaps = |other: &&SourcedFinding| {
                    other.finding.span.start < span.end && span.start < other.finding.span.end
                };
                let same = found.iter().filter(overlaps).find(|other| !kept.contains(other));
                kept.extend(same.cloned());
            }
        }
        kept
    }

    fn moved(&self, span: &Span) -> Span {
        let moved = |offset: usize| match offset <= self.removed.start {
            true => offset,
            false => offset.max(self.removed.end) - self.removed.len() + self.inserted,
        };
        moved(span.start)..moved(span.end)
    }
}

/// The most bytes that `take` finds equal in both. Comparing slices is far quicker than comparing
/// byte by byte, so the length is found by bisection.
fn common_length(first: &[u8], second: &[u8], take: impl Fn(&[u8], usize) -> &[u8]) -> usize {
    let (mut equal, mut unequal) = (0, first.len().min(second.len()) + 1);
    while equal + 1 < unequal {
        let middle = equal.midpoint(unequal);
        *if take(first, middle) == take(second, middle) { &mut equal } else { &mut unequal } =
            middle;
    }
    equal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_short_insertion_is_typing() {
        let typed = |count| Keystroke::between("a  b", &format!("a  {}b", "x".repeat(count)));
        let longest = Keystroke { removed: 3..3, inserted: MAX_TYPED_BYTES, after: 1 };
        assert_eq!(typed(MAX_TYPED_BYTES), Some(longest));
        assert_eq!((typed(0), typed(MAX_TYPED_BYTES + 1)), (None, None));
    }
}
