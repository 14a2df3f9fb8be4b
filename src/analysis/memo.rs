//! Remembers the work on each formula by its content, so that a keystroke redoes only what changed.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Effort;
use crate::budget::{Budget, Cancellation};

/// How many entries that no living analysis uses may gather before they are dropped.
const SLACK: usize = 2_000;
/// The allowance of [`Effort::Quick`]: a few milliseconds.
const QUICK: u64 = Budget::STANDARD / 16;

/// The answers that one analysis used. While it holds them, no memo drops them.
pub(super) type Pins = Vec<Arc<dyn Any + Send + Sync>>;

/// A question whose answer depends on nothing else.
pub(super) trait Query: Hash + Eq {
    type Answer: Send + Sync + 'static;

    fn answer(&self, budget: &Budget) -> Self::Answer;
}

pub(super) struct Memo<Q: Query>(Mutex<Table<Q>>);

struct Table<Q: Query> {
    answers: FxHashMap<Q, Arc<Q::Answer>>,
    sweep_at: usize,
}

/// Asks questions on behalf of one analysis.
pub(super) struct QueryContext {
    effort: Effort,
    cancellation: Cancellation,
    pins: RefCell<Pins>,
    passed_over: Cell<bool>,
}

impl<Q: Query> Default for Memo<Q> {
    fn default() -> Self {
        Self(Mutex::new(Table { answers: FxHashMap::default(), sweep_at: SLACK }))
    }
}

impl<Q: Query> Memo<Q> {
    fn table(&self) -> MutexGuard<'_, Table<Q>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn insert(&self, query: Q, answer: Arc<Q::Answer>) -> Arc<Q::Answer> {
        let mut table = self.table();
        if table.answers.len() >= table.sweep_at {
            table.answers.retain(|_, answer| Arc::strong_count(answer) > 1);
            table.sweep_at = table.answers.len() + SLACK.max(table.answers.len() / 4);
        }
        table.answers.entry(query).or_insert(answer).clone()
    }
}

impl QueryContext {
    pub fn new(effort: Effort, cancellation: &Cancellation) -> Self {
        let (pins, passed_over) = Default::default();
        Self { effort, cancellation: cancellation.clone(), pins, passed_over }
    }

    /// `None` if the work was cancelled, was too slow for a quick pass, or panicked.
    pub fn ask<Q: Query>(&self, memo: &Memo<Q>, query: Q) -> Option<Arc<Q::Answer>> {
        let known = memo.table().answers.get(&query).cloned();
        let answer = match known {
            Some(answer) => answer,
            None => {
                let answer = self.work_out(&query)?;
                memo.insert(query, Arc::new(answer))
            }
        };
        self.pins.borrow_mut().push(answer.clone());
        Some(answer)
    }

    fn work_out<Q: Query>(&self, query: &Q) -> Option<Q::Answer> {
        if self.is_cancelled() {
            return None;
        }
        let is_quick = self.effort == Effort::Quick;
        let units = if is_quick { QUICK } else { Budget::STANDARD };
        let budget = Budget::new(units).cancelled_by(&self.cancellation);
        let answer = catch_unwind(AssertUnwindSafe(|| query.answer(&budget))).ok()?;
        // Work that used much of a quick budget may have cut a corner to stay within it.
        if self.is_cancelled() || (is_quick && budget.remaining() < QUICK - QUICK / 4) {
            self.passed_over.set(true);
            return None;
        }
        Some(answer)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancellation.is_cancelled()
    }

    pub fn is_complete(&self) -> bool {
        !self.passed_over.get() && !self.is_cancelled()
    }

    pub fn into_pins(self) -> Pins {
        self.pins.into_inner()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Costs as many units as its number, and panics at 13.
    #[derive(Hash, PartialEq, Eq)]
    struct Cost(usize);

    impl Query for Cost {
        type Answer = bool;

        fn answer(&self, budget: &Budget) -> bool {
            assert_ne!(self.0, 13);
            budget.spend(self.0).is_ok()
        }
    }

    fn queries(effort: Effort) -> QueryContext {
        QueryContext::new(effort, &Cancellation::default())
    }

    #[test]
    fn keeps_what_is_pinned_and_little_else() {
        let (memo, living) = (Memo::default(), queries(Effort::Full));
        living.ask(&memo, Cost(0));
        for cost in 100..20 * SLACK {
            queries(Effort::Full).ask(&memo, Cost(cost));
        }
        assert!(memo.table().answers.contains_key(&Cost(0)));
        assert!(memo.table().answers.len() <= SLACK + 1);
    }

    #[test]
    fn a_quick_pass_leaves_slow_work_to_a_full_one() {
        let (memo, quick, slow) = (Memo::default(), queries(Effort::Quick), 2 * QUICK as usize);
        assert_eq!(quick.ask(&memo, Cost(slow)), None);
        assert!(!quick.is_complete());
        assert_eq!(queries(Effort::Full).ask(&memo, Cost(slow)).as_deref(), Some(&true));
        assert_eq!(queries(Effort::Quick).ask(&memo, Cost(slow)).as_deref(), Some(&true));
    }

    #[test]
    fn a_panic_costs_one_answer() {
        let (memo, queries) = (Memo::default(), queries(Effort::Full));
        assert_eq!(queries.ask(&memo, Cost(13)), None);
        assert_eq!(queries.ask(&memo, Cost(14)).as_deref(), Some(&true));
    }
}
