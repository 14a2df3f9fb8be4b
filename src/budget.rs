//! Work is counted, not timed, so that a result is the same on every machine.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// An allowance of work. One unit is about one multiplication of two small terms.
#[derive(Debug)]
pub struct Budget {
    remaining: Cell<u64>,
    /// The work after which all of it stops as if cancelled, whatever remains.
    patience: Cell<u64>,
    cancellation: Option<Cancellation>,
}

/// The budget ran out, or the work was cancelled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the work limit was reached")]
pub struct Exhausted;

/// A flag that another thread raises to stop the work.
#[derive(Debug, Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Budget {
    /// The allowance for one question about one formula: a fraction of a second at worst.
    pub const STANDARD: u64 = 4_000_000;

    pub fn new(units: u64) -> Self {
        Self { remaining: Cell::new(units), patience: Cell::new(u64::MAX), cancellation: None }
    }

    /// Unlike a smaller budget, this changes no share. So work that has not [given
    /// up](Self::has_given_up) has the result that it would have had anyway.
    pub fn giving_up_after(self, units: u64) -> Self {
        Self { patience: Cell::new(units), ..self }
    }

    pub fn has_given_up(&self) -> bool {
        self.patience.get() == 0
    }

    pub fn cancelled_by(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: Some(cancellation.clone()), ..self }
    }

    /// Pays for work that is about to be done. A refusal empties the budget.
    pub fn spend(&self, units: usize) -> Result<(), Exhausted> {
        let Some(left) = self.remaining().checked_sub(units as u64) else {
            self.remaining.set(0);
            return Err(Exhausted);
        };
        self.remaining.set(left);
        self.patience.update(|patience| patience.saturating_sub(units as u64));
        if self.has_given_up() { Err(Exhausted) } else { Ok(()) }
    }

    pub fn remaining(&self) -> u64 {
        match &self.cancellation {
            Some(cancellation) if cancellation.is_cancelled() => 0,
            _ if self.has_given_up() => 0,
            _ => self.remaining.get(),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.remaining() == 0
    }

    /// Runs `work` on at most `units` of this budget, so that one attempt cannot starve the next.
    pub fn share<T>(&self, units: u64, work: impl FnOnce(&Budget) -> T) -> T {
        let (granted, patience) = (units.min(self.remaining()), self.patience.get());
        let cancellation = self.cancellation.clone();
        let share = Self { cancellation, ..Self::new(granted) }.giving_up_after(patience);
        let outcome = work(&share);
        self.remaining.update(|own| own.saturating_sub(granted - share.remaining.get()));
        self.patience.update(|own| own.saturating_sub(patience - share.patience.get()));
        outcome
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Self::STANDARD)
    }
}

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_that_runs_out_leaves_the_rest() {
        let budget = Budget::new(100);
        assert_eq!(budget.share(30, |share| share.spend(1000)), Err(Exhausted));
        assert_eq!(budget.remaining(), 70);
    }

    #[test]
    fn patience_counts_the_work_that_was_done_in_any_share() {
        let budget = Budget::new(1000).giving_up_after(50);
        assert_eq!(
            budget.share(300, |share| (share.remaining(), share.spend(400))),
            (300, Err(Exhausted))
        );
        assert_eq!(budget.share(300, |share| share.spend(49)), Ok(()));
        assert!(!budget.has_given_up());
        assert_eq!(budget.share(300, |share| share.spend(1)), Err(Exhausted));
        assert!(budget.has_given_up() && budget.is_exhausted());
    }

    #[test]
    fn cancellation_reaches_a_share() {
        let cancellation = Cancellation::default();
        let budget = Budget::new(100).cancelled_by(&cancellation);
        let outcome = budget.share(50, |share| {
            cancellation.cancel();
            share.spend(1)
        });
        assert_eq!(outcome, Err(Exhausted));
    }
}
