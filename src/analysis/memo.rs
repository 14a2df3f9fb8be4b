//! Remembers the work on each formula by its content, so that a keystroke redoes only what changed.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Effort;
use crate::budget::{Budget, Cancellation};

/// How many entries that no living analysis uses may gather before they are dropped.
const SLACK: usize = 2_000;
/// The same for entries that each hold many answers.
const LARGE_SLACK: usize = 8;

/// The answers that one analysis used. While it holds them, no memo drops them.
pub(super) type Pins = Vec<Arc<dyn Any + Send + Sync>>;

/// A question whose answer depends on nothing else.
pub(super) trait Query: Hash + Eq + Send + 'static {
    type Answer: Send + Sync + 'static;

    fn answer(&self, budget: &Budget) -> Self::Answer;
}

/// The answers to every kind of query. Threads may share it.
#[derive(Default)]
pub(super) struct Cache(Mutex<Vec<(TypeId, AnyMemo)>>);

type AnyMemo = Arc<dyn Any + Send + Sync>;

struct Memo<K, A>(Mutex<Table<K, A>>);

struct Table<K, A> {
    answers: FxHashMap<K, Arc<A>>,
    slack: usize,
    sweep_at: usize,
}

/// The best result so far of a larger piece of work. Empty if that has been put off.
type InterimSlot<A> = Mutex<Option<Arc<Interim<A>>>>;

struct Interim<A> {
    result: A,
    effort: Effort,
    panics: usize,
    _pins: Pins,
}

/// Asks questions on behalf of one analysis.
pub(super) struct QueryContext {
    cache: Arc<Cache>,
    /// The memos of `cache` that were used so far, which spares its lock.
    memos: RefCell<Vec<(TypeId, AnyMemo)>>,
    effort: Effort,
    cancellation: Cancellation,
    pins: RefCell<Pins>,
    /// The greatest effort that would have changed no answer so far.
    reached: Cell<Effort>,
    /// The size of the work that [`Self::remember`] has done.
    worked: Cell<usize>,
    panics: Cell<usize>,
}

impl<K: Hash + Eq, A> Memo<K, A> {
    fn new(slack: usize) -> Self {
        Self(Mutex::new(Table { answers: FxHashMap::default(), slack, sweep_at: slack }))
    }

    fn table(&self) -> MutexGuard<'_, Table<K, A>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, key: &K) -> Option<Arc<A>> {
        self.table().answers.get(key).cloned()
    }

    fn insert(&self, key: K, answer: A) -> Arc<A> {
        let mut table = self.table();
        if table.answers.len() >= table.sweep_at {
            table.answers.retain(|_, answer| Arc::strong_count(answer) > 1);
            table.sweep_at = table.answers.len() + table.slack.max(table.answers.len() / 4);
        }
        table.answers.entry(key).or_insert(Arc::new(answer)).clone()
    }
}

impl QueryContext {
    pub fn new(cache: &Arc<Cache>, effort: Effort, cancellation: &Cancellation) -> Self {
        let (memos, pins, worked, panics) = Default::default();
        Self {
            cache: cache.clone(),
            memos,
            effort,
            cancellation: cancellation.clone(),
            pins,
            reached: Cell::new(Effort::Full),
            worked,
            panics,
        }
    }

    /// `None` if the work was cancelled, was too slow for this effort, or panicked.
    pub fn ask<Q: Query>(&self, query: Q) -> Option<Arc<Q::Answer>> {
        let memo = self.memo::<Q, Q::Answer>(SLACK)?;
        let answer = match memo.get(&query) {
            Some(answer) => answer,
            None => {
                let answer = self.work_out(&query)?;
                memo.insert(query, answer)
            }
        };
        self.pins.borrow_mut().push(answer.clone());
        Some(answer)
    }

    /// The result of `work` on `bytes` of text, which asks questions of its own and depends only on
    /// `key`. It is kept, with the answers that it used, until a greater effort betters it. `None`
    /// if it was put off, or panicked.
    pub fn remember<K, A>(&self, key: K, bytes: usize, work: impl FnOnce(&Self) -> A) -> Option<A>
    where
        K: Hash + Eq + Send + 'static,
        A: Clone + Send + Sync + 'static,
    {
        let memo = self.memo::<K, InterimSlot<A>>(LARGE_SLACK)?;
        let known = memo.get(&key);
        let is_put_off = self.effort == Effort::Instant
            && (known.is_some() || self.worked.get() >= Effort::INSTANT_BYTES);
        let slot = known.unwrap_or_else(|| memo.insert(key, InterimSlot::default()));
        self.pins.borrow_mut().push(slot.clone());
        let best = || slot.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = best().clone().filter(|interim| interim.effort >= self.effort);
        if kept.is_none() && (is_put_off || self.is_cancelled()) {
            self.fall_short(Effort::Instant);
            return None;
        }
        let interim = kept.or_else(|| {
            self.worked.update(|worked| worked + bytes);
            let interim = Arc::new(self.interim::<K, A>(work)?);
            let mut best = best();
            if !self.is_cancelled() && best.as_ref().is_none_or(|it| it.effort < interim.effort) {
                *best = Some(interim.clone());
            }
            Some(interim)
        })?;
        self.panics.update(|panics| panics + interim.panics);
        self.fall_short(interim.effort);
        Some(interim.result.clone())
    }

    fn interim<K, A>(&self, work: impl FnOnce(&Self) -> A) -> Option<Interim<A>> {
        let inner = Self::new(&self.cache, self.effort, &self.cancellation);
        let result = self.shielded::<K, _>(|| work(&inner))?;
        let (effort, panics) = (inner.reached(), inner.panics());
        Some(Interim { result, effort, panics, _pins: inner.into_pins() })
    }

    fn memo<K, A>(&self, slack: usize) -> Option<Arc<Memo<K, A>>>
    where
        K: Hash + Eq + Send + 'static,
        A: Send + Sync + 'static,
    {
        let shared = || {
            let mut all = self.cache.0.lock().unwrap_or_else(PoisonError::into_inner);
            find_or_add(&mut all, TypeId::of::<K>(), || Arc::new(Memo::<K, A>::new(slack)))
        };
        find_or_add(&mut self.memos.borrow_mut(), TypeId::of::<K>(), shared).downcast().ok()
    }

    /// Logs and counts a panic in the work on a `K`.
    fn shielded<K, A>(&self, work: impl FnOnce() -> A) -> Option<A> {
        let note = |_: &_| {
            tracing::error!("a panic in {}, which is passed over", std::any::type_name::<K>());
            self.panics.set(self.panics.get() + 1);
        };
        catch_unwind(AssertUnwindSafe(work)).inspect_err(note).ok()
    }

    fn work_out<Q: Query>(&self, query: &Q) -> Option<Q::Answer> {
        if self.is_cancelled() {
            return None;
        }
        let budget = Budget::default().cancelled_by(&self.cancellation);
        let budget = budget.giving_up_after(self.effort.patience());
        let answer = self.shielded::<Q, _>(|| query.answer(&budget))?;
        if self.is_cancelled() || budget.has_given_up() {
            self.fall_short(self.effort.max(Effort::Quick));
            return None;
        }
        Some(answer)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancellation.is_cancelled()
    }

    /// How many queries have panicked.
    pub fn panics(&self) -> usize {
        self.panics.get()
    }

    pub fn reached(&self) -> Effort {
        if self.is_cancelled() { Effort::Instant } else { self.reached.get() }
    }

    fn fall_short(&self, reached: Effort) {
        self.reached.update(|so_far| so_far.min(reached));
    }

    pub fn into_pins(self) -> Pins {
        self.pins.into_inner()
    }
}

fn find_or_add(
    memos: &mut Vec<(TypeId, AnyMemo)>,
    id: TypeId,
    new: impl FnOnce() -> AnyMemo,
) -> AnyMemo {
    let known = memos.iter().find(|(other, _)| *other == id).map(|(_, memo)| memo.clone());
    known.unwrap_or_else(|| {
        let memo = new();
        memos.push((id, memo.clone()));
        memo
    })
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

    fn queries(cache: &Arc<Cache>, effort: Effort) -> QueryContext {
        QueryContext::new(cache, effort, &Cancellation::default())
    }

    #[test]
    fn keeps_what_is_pinned_and_little_else() {
        let cache = Arc::default();
        let living = queries(&cache, Effort::Full);
        living.ask(Cost(0));
        for cost in 100..20 * SLACK {
            queries(&cache, Effort::Full).ask(Cost(cost));
        }
        let memo = living.memo::<Cost, bool>(SLACK).unwrap();
        assert!(memo.table().answers.contains_key(&Cost(0)));
        assert!(memo.table().answers.len() <= SLACK + 1);
    }

    #[test]
    fn a_quick_pass_leaves_slow_work_to_a_patient_one() {
        let (cache, slow) = (Arc::default(), Effort::Quick.patience() as usize);
        let quick = queries(&cache, Effort::Quick);
        assert_eq!(quick.ask(Cost(slow)), None);
        assert_eq!(quick.reached(), Effort::Quick);
        assert_eq!(queries(&cache, Effort::Patient).ask(Cost(slow)).as_deref(), Some(&true));
        assert_eq!(queries(&cache, Effort::Quick).ask(Cost(slow)).as_deref(), Some(&true));
    }

    #[test]
    fn an_instant_pass_puts_off_a_long_text_but_not_the_next_edit() {
        let cache = Arc::default();
        let pass = |effort, sections: [u8; 3]| {
            let queries = queries(&cache, effort);
            let results = sections.map(|it| queries.remember(it, Effort::INSTANT_BYTES, |_| it));
            (results, queries.reached())
        };
        assert_eq!(pass(Effort::Instant, [1, 2, 3]), ([Some(1), None, None], Effort::Instant));
        assert_eq!(pass(Effort::Instant, [1, 2, 4]), ([Some(1), None, Some(4)], Effort::Instant));
        assert_eq!(pass(Effort::Quick, [1, 2, 4]), ([1, 2, 4].map(Some), Effort::Full));
        assert_eq!(pass(Effort::Instant, [1, 2, 4]), ([1, 2, 4].map(Some), Effort::Full));
    }

    #[test]
    fn unfinished_work_is_done_again_only_with_a_greater_effort() {
        let (cache, runs) = (Arc::default(), Cell::new(0));
        let pass = |effort| {
            let answer = queries(&cache, effort).remember((), 0, |queries| {
                runs.update(|count| count + 1);
                queries.ask(Cost(Effort::Patient.patience() as usize)).is_some()
            });
            (answer, runs.get())
        };
        let efforts =
            [Effort::Instant, Effort::Quick, Effort::Patient, Effort::Full, Effort::Quick];
        let expected = [(false, 1), (false, 1), (false, 2), (true, 3), (true, 3)];
        assert_eq!(efforts.map(pass), expected.map(|(answer, runs)| (Some(answer), runs)));
    }

    #[test]
    fn a_panic_costs_one_answer_and_is_counted() {
        let queries = queries(&Arc::default(), Effort::Full);
        assert_eq!(queries.ask(Cost(13)), None);
        assert_eq!(queries.ask(Cost(14)).as_deref(), Some(&true));
        assert_eq!(queries.panics(), 1);
    }
}
