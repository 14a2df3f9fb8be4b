//! How long an analysis waits for slow work.

use crate::budget::Budget;

/// An editor asks for each in turn, so that no verdict waits for a much slower one. Whatever is
/// in the cache counts at any effort.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// As [`Self::Quick`], but only on sections that are new, and of a long text only on the first.
    Instant,
    /// Gives up on a question after a few milliseconds.
    Quick,
    /// Gives up on a question after a few hundredths of a second.
    Patient,
    Full,
}

impl Effort {
    /// No further section is begun at [`Self::Instant`] once this much text has been checked.
    pub(super) const INSTANT_BYTES: usize = 48 << 10;

    /// The work after which a question is left to a greater effort.
    pub(super) fn patience(self) -> u64 {
        match self {
            Self::Instant | Self::Quick => Budget::STANDARD / 64,
            Self::Patient => Budget::STANDARD / 8,
            Self::Full => u64::MAX,
        }
    }
}
