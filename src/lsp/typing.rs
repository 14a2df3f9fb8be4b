//! What to show between the keys of a formula, when the text says nothing that its author means.
//!
//! A half-typed formula is often false, and a half-typed `$` or definition changes how its
//! neighbours are read. So nothing new appears, and findings away from the edit stay as they are.

use super::convert::SourcedFinding;
use crate::analysis::{Edit, Span};

/// The most bytes that an edit may insert and still count as typing: a few keys, or a completion.
const MAX_TYPED_BYTES: usize = 16;

/// An edit that is as short as typing.
pub struct Keystroke {
    edit: Edit,
    /// Where the white space before the edit starts.
    after: usize,
}

impl Keystroke {
    /// `None` if the texts are the same, or if more was put in than one types at once.
    pub fn between(before: &str, now: &str) -> Option<Self> {
        let edit = Edit::between(before, now).filter(|it| it.inserted <= MAX_TYPED_BYTES)?;
        let after = before.as_bytes()[..edit.removed.start].trim_ascii_end().len();
        Some(Self { edit, after })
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
            if span.end < self.after || self.edit.removed.end < span.start {
                let SourcedFinding { finding, uses } = &mut report;
                let spans = uses.iter_mut().map(|used| &mut used.span);
                spans
                    .chain([&mut finding.span, &mut finding.focus])
                    .for_each(|it| *it = self.moved(it));
                kept.push(report);
            } else if self.edit.removed.start < span.end {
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

    /// What is typed at the end of a span is no part of it.
    fn moved(&self, span: &Span) -> Span {
        let moved =
            |at: usize| if at == self.edit.removed.start { at } else { self.edit.moved(at) };
        moved(span.start)..moved(span.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_short_insertion_is_typing() {
        let typed = |count| {
            let keystroke = Keystroke::between("a  b", &format!("a  {}b", "x".repeat(count)));
            keystroke.map(|it| (it.edit, it.after))
        };
        let longest = (Edit { removed: 3..3, inserted: MAX_TYPED_BYTES }, 1);
        assert_eq!(typed(MAX_TYPED_BYTES), Some(longest));
        assert_eq!((typed(0), typed(MAX_TYPED_BYTES + 1)), (None, None));
    }
}
