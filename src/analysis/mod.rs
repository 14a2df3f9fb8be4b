//! What trigls has to say about a document, in terms that no editor or protocol owns.

mod actions;
mod equality;
mod finding;
mod hover;
mod inquiry;
mod spot;

use std::path::{Path, PathBuf};

use crate::budget::Cancellation;
pub use crate::document::{Language, Layout, Place, Span, Unsaved};
use crate::settings::Settings;
pub use crate::settings::{Code, Severity};
pub use actions::{Action, Operation, actions};
pub use equality::{Claim, Equality, Judgement, Outcome, Reading};
pub use finding::{Finding, Fix};
pub use hover::{Hover, Theme, hover};
pub use inquiry::Inquiry;
pub use spot::{Link, Member, Spot};

/// Analyses documents, and remembers its work on each formula. Threads may share one.
///
/// It keeps what any living [`Analysis`] uses and a bounded amount besides, so hold on to a
/// document's last analysis until the next one is done.
#[derive(Default)]
pub struct Analyzer {}

/// A document, and how to analyse it.
#[derive(Clone)]
pub struct Request<'a> {
    pub text: &'a str,
    pub language: Language,
    /// Where to look for included files and the root file.
    pub path: Option<&'a Path>,
    pub settings: &'a Settings,
    pub unsaved: Unsaved<'a>,
    pub effort: Effort,
    pub cancellation: Cancellation,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Passes over slow formulas that are not in the cache; see [`Analysis::is_complete`].
    Quick,
    Full,
}

/// The result for one version of one document. Threads may share it.
pub struct Analysis {}

/// Counts of the equalities in chains that hold trigonometry.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Summary {
    pub read: usize,
    /// Proved, or right to the digits shown.
    pub proved: usize,
    /// With a warning or an error.
    pub flagged: usize,
    /// Not among those read, since a side could not be parsed.
    pub not_understood: usize,
}

impl<'a> Request<'a> {
    /// A full analysis of a text that has no file.
    pub fn new(text: &'a str, language: Language, settings: &'a Settings) -> Self {
        let (effort, cancellation) = (Effort::Full, Cancellation::default());
        Self { text, language, path: None, settings, unsaved: &|_| None, effort, cancellation }
    }
}

impl Analyzer {
    /// A cancelled analysis returns at once, incomplete.
    pub fn analyze(&self, _request: &Request) -> Analysis {
        todo!()
    }
}

impl Analysis {
    /// Every equality that was read in a chain that holds trigonometry, in order.
    pub fn equalities(&self) -> &[Equality] {
        todo!()
    }

    /// Findings that belong to no equality: limits, and comments that cannot be read.
    pub fn remarks(&self) -> &[Finding] {
        todo!()
    }

    /// The findings on equalities, then the remarks.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        let on_equalities = self.equalities().iter().filter_map(|one| one.finding.as_ref());
        on_equalities.chain(self.remarks())
    }

    /// The files whose change or creation could change this analysis.
    pub fn dependencies(&self) -> &[PathBuf] {
        todo!()
    }

    pub fn summary(&self) -> Summary {
        todo!()
    }

    /// False if it was cancelled, or if [`Effort::Quick`] passed over a formula.
    pub fn is_complete(&self) -> bool {
        todo!()
    }

    /// The chain at or nearest to `offset`, in the math region that holds `offset`.
    pub fn at(&self, _offset: usize, _cancellation: &Cancellation) -> Option<Spot> {
        todo!()
    }
}

impl std::ops::AddAssign for Summary {
    fn add_assign(&mut self, other: Self) {
        self.read += other.read;
        self.proved += other.proved;
        self.flagged += other.flagged;
        self.not_understood += other.not_understood;
    }
}
