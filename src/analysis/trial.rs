//! A step judged under one choice of bindings.

use std::sync::Arc;

use super::checker::{DocumentChecker, Footing, Judged};
use super::memo::Query;
use super::{Judgement, Use};
use crate::budget::Budget;
use crate::context::{Attempt, Binding};
use crate::elaborate::deep_parts;
use crate::expr::Expr;
use crate::goal::Question;

/// The work for one choice of bindings.
pub(super) const ALLOWANCE: u64 = Budget::STANDARD / 40;

/// A verdict under some bindings.
#[derive(Clone)]
pub(super) struct Trial {
    pub attempt: Attempt,
    pub question: Question,
    pub judgement: Arc<Judgement>,
}

/// A question with bindings from the text, most of which will have nothing to do with it.
#[derive(PartialEq, Eq, Hash)]
struct InContext {
    question: Question,
    /// If not, it is judged only where floats say that it may hold.
    wants_refutation: bool,
}

impl Query for InContext {
    type Answer = Option<Arc<Judgement>>;

    fn answer(&self, budget: &Budget) -> Self::Answer {
        budget.share(ALLOWANCE, |share| {
            let is_worth_it = self.wants_refutation || self.question.is_plausible(share);
            is_worth_it.then(|| Arc::new(self.question.judge(share)))
        })
    }
}

impl DocumentChecker<'_> {
    /// `Some(None)` if floats rule it out.
    pub(super) fn trial(
        &self,
        judged: &Judged,
        attempt: Attempt,
        wants_refutation: bool,
    ) -> Option<Option<Trial>> {
        let givens = attempt.givens(&judged.question.givens);
        let mut question = Question { givens, ..judged.question.clone() };
        keep_applications(&mut question);
        let judgement =
            self.queries.ask(InContext { question: question.clone(), wants_refutation })?;
        Some(Option::clone(&judgement).map(|judgement| Trial { attempt, question, judgement }))
    }

    /// So that the author is shown only what was needed.
    pub(super) fn with_fewest_bindings(&self, judged: &Judged, mut trial: Trial) -> Option<Trial> {
        for index in (0..trial.attempt.bindings().count()).rev() {
            if trial.attempt.bindings().count() > 1 {
                let fewer = self.trial(judged, trial.attempt.without(index), false)?;
                let outcome = trial.judgement.outcome.clone();
                trial = fewer.filter(|fewer| fewer.judgement.outcome == outcome).unwrap_or(trial);
            }
        }
        Some(trial)
    }
}

/// With f defined as a function, what looks like `f(a)` is no product.
fn keep_applications(question: &mut Question) {
    for function in question.givens.definitions.iter().filter(|it| it.is_of_function()) {
        let is_call = |part: &Expr| {
            part.as_named()
                .is_some_and(|(name, it)| !it.is_empty() && Expr::variable(name) == function.key())
        };
        let applies = |reading: &Expr| deep_parts(reading).iter().any(is_call);
        for readings in &mut question.sides {
            if readings.len() > 1 && applies(&readings[0]) {
                readings.retain(|reading| applies(reading));
            }
        }
    }
}

impl Judged<'_> {
    pub(super) fn adopt(
        &mut self,
        Trial { attempt, question, judgement }: Trial,
        footing: Footing,
    ) {
        self.uses = uses(attempt.bindings());
        (self.question, self.judgement, self.footing) = (question, judgement, footing);
    }
}

pub(super) fn uses<'a>(bindings: impl Iterator<Item = &'a Binding>) -> Vec<Use> {
    let used = |binding: &Binding| Use { span: binding.span.clone(), message: binding.describe() };
    let mut uses: Vec<_> = bindings.map(used).collect();
    uses.sort_by_key(|used| used.span.start);
    uses
}
