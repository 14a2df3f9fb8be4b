//! Work is counted, not timed, so that a result is the same on every machine.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// An allowance of work. One unit is about one multiplication of two small terms.
#[derive(Debug)]
pub struct Budget {
    remaining: Cell<u64>,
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
        Self { remaining: Cell::new(units), cancellation: None }
    }

    pub fn cancelled_by(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: Some(cancellation.clone()), ..self }
    }

    /// Pays for work that is about to be done. A refusal empties the budget.
    pub fn spend(&self, units: usize) -> Result<(), Exhausted> {
        let left = self.remaining().checked_sub(units as u64);
        self.remaining.set(left.unwrap_or(0));
        left.map(drop).ok_or(Exhausted)
    }

    pub fn remaining(&self) -> u64 {
        match &self.cancellation {
            Some(cancellation) if cancellation.is_cancelled() => 0,
            _ => self.remaining.get(),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.remaining() == 0
    }

    /// Runs `work` on at most `units` of this budget, so that one attempt cannot starve the next.
    pub fn share<T>(&self, units: u64, work: impl FnOnce(&Budget) -> T) -> T {
        let granted = units.min(self.remaining());
        let share = Self { remaining: Cell::new(granted), cancellation: self.cancellation.clone() };
        let outcome = work(&share);
        let used = granted - share.remaining.get();
        self.remaining.set(self.remaining.get().saturating_sub(used));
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
