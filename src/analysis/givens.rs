//! Judges each step by itself, and then under what the text has said.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::chain::Chain;
use super::checker::{DocumentChecker, Judged};
use super::memo::Query;
use super::{Judgement, Outcome, Use};
use crate::budget::Budget;
use crate::context::{Attempt, Binding, Fact, Statement};
use crate::decide::Reason;
use crate::elaborate::Definition;
use crate::expr::{Assumption, Expr, Relation, Symbol};
use crate::goal::{self, Kind, Question};

/// How many steps on either side may show that a binding is in force, by being proved with it.
const NEIGHBOURS: usize = 4;
/// The work for one choice of bindings.
const ALLOWANCE: u64 = Budget::STANDARD / 40;
/// How many members of a chain are looked at for its variables.
const MAX_MEMBERS: usize = 16;

/// A verdict under some bindings.
struct Trial {
    attempt: Attempt,
    question: Question,
    judgement: Arc<Judgement>,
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

/// Whether floats find a point that meets the assumptions, and at which the sides agree.
#[derive(PartialEq, Eq, Hash)]
struct HoldsSomewhere([Expr; 2], Vec<Assumption>);

impl Query for HoldsSomewhere {
    type Answer = bool;

    fn answer(&self, _: &Budget) -> bool {
        goal::may_hold_somewhere(self.0.each_ref(), &self.1)
    }
}

impl<'a> DocumentChecker<'a> {
    /// Every step that is checked and could be read, in the order of the chains.
    pub(super) fn judged(&self) -> Vec<Judged<'a>> {
        let steps = self.steps().filter_map(|(chain, link)| self.judge(chain, link));
        let (mut judged, failures): (Vec<_>, Vec<_>) = steps.unzip();
        for (index, failures) in failures.into_iter().enumerate() {
            let near =
                &judged[index.saturating_sub(NEIGHBOURS)..judged.len().min(index + NEIGHBOURS + 1)];
            let has_confirmed = |binding: &Binding| {
                let confirmed = near.iter().filter(|other| other.judgement.outcome.holds());
                confirmed.flat_map(|other| &other.uses).any(|used| used.span == binding.span)
            };
            let statement = self.statement(&judged[index]);
            let is_sure = |trial: &Trial| statement.is_surely_under(&trial.attempt, has_confirmed);
            if let Some(trial) = failures.into_iter().rfind(is_sure) {
                judged[index].is_refuted_in_context =
                    trial.attempt.binds() && trial.judgement.outcome.is_refuted();
                judged[index].adopt(trial);
            }
        }
        judged
    }

    /// The settings, the comments, and the ranges that are surely stated for a chain.
    pub(super) fn conditions_on(&self, index: usize) -> Vec<Assumption> {
        let chain = &self.chains[index];
        let ranges = self.ranges(index, &variables_of(chain)).into_iter();
        let ranges = ranges.filter(|range| self.statement_at(index, &[]).is_near(range));
        let facts: Vec<_> = ranges.flat_map(|range| range.assumptions()).collect();
        self.scopes.at(chain.last().span().start).assuming(&facts).assumptions.to_vec()
    }

    /// Whether a range for one of `variables` is stated anywhere near a chain.
    pub(super) fn states_range(&self, index: usize, variables: &BTreeSet<Symbol>) -> bool {
        let is_bound = |fact: Assumption| matches!(fact, Assumption::Compare(_, it, _) if !matches!(it, Relation::Equal | Relation::NotEqual));
        self.ranges(index, variables).iter().flat_map(Binding::assumptions).any(is_bound)
    }

    pub(super) fn ranges(&self, index: usize, variables: &BTreeSet<Symbol>) -> Vec<Binding> {
        self.environment.conditions(&self.statement_at(index, &[]), variables)
    }

    fn statement_at<'b>(&'b self, chain: usize, sides: &[&'b Expr]) -> Statement<'b> {
        Statement { document: self.document, chains: &self.chains, chain, sides: sides.to_vec() }
    }

    fn statement<'b>(&'b self, judged: &Judged<'a>) -> Statement<'b> {
        let sides =
            [judged.step.left, judged.step.right].into_iter().filter_map(|side| side.expr());
        self.statement_at(judged.chain, &Vec::from_iter(sides))
    }

    /// The verdict on a step, and the trials that it failed, which count if their bindings turn out
    /// to be surely in force. `None` if it cannot be read, or the work was put off.
    fn judge(&self, chain: usize, link: usize) -> Option<(Judged<'a>, Vec<Trial>)> {
        let step = self.chains[chain].step(link);
        let question =
            Question { integrated: self.chains[chain].integrated(link), ..self.question(step)? };
        let judgement = self.ask(&question)?;
        let mut judged = Judged {
            chain,
            link,
            step,
            question,
            judgement,
            uses: Vec::new(),
            is_refuted_in_context: false,
        };
        let mut failures: Vec<Trial> = Vec::new();
        if judged.judgement.outcome.holds()
            || judged.question.likeliest().iter().all(|it| it.is_constant())
        {
            return Some((judged, failures));
        }
        let mut seems_true = None;
        for attempt in self.environment.attempts(&self.statement(&judged)) {
            if attempt.bindings().any(|binding| restates(binding, &judged.question)) {
                continue;
            }
            let wants_refutation = self.could_refute(&judged, &attempt);
            let Some(trial) = self.trial(&judged, attempt, wants_refutation)? else { continue };
            match trial.judgement.outcome {
                Outcome::Proved | Outcome::Rounded => {
                    let trial = self.with_fewest_bindings(&judged, trial)?;
                    judged.adopt(trial);
                    return Some((judged, Vec::new()));
                }
                Outcome::Unknown(Reason::NoProof) => seems_true = seems_true.or(Some(trial)),
                Outcome::Refuted(_) if wants_refutation && self.is_telling(&trial)? => {
                    failures.push(trial)
                }
                _ => {}
            }
        }
        if let Some(trial) = seems_true {
            judged.adopt(trial);
            failures.clear();
        }
        Some((judged, failures))
    }

    /// `Some(None)` if floats rule it out.
    fn trial(
        &self,
        judged: &Judged,
        attempt: Attempt,
        wants_refutation: bool,
    ) -> Option<Option<Trial>> {
        let question =
            Question { givens: attempt.givens(&judged.question.givens), ..judged.question.clone() };
        let judgement =
            self.queries.ask(InContext { question: question.clone(), wants_refutation })?;
        Some(Option::clone(&judgement).map(|judgement| Trial { attempt, question, judgement }))
    }

    /// So that the author is shown only what was needed.
    fn with_fewest_bindings(&self, judged: &Judged, mut trial: Trial) -> Option<Trial> {
        for index in (0..trial.attempt.bindings().count()).rev() {
            if trial.attempt.bindings().count() > 1 {
                let fewer = self.trial(judged, trial.attempt.without(index), false)?;
                let outcome = trial.judgement.outcome.clone();
                trial = fewer.filter(|fewer| fewer.judgement.outcome == outcome).unwrap_or(trial);
            }
        }
        Some(trial)
    }

    /// Whether failing under `attempt` could say more than that the step is a new definition.
    fn could_refute(&self, judged: &Judged, attempt: &Attempt) -> bool {
        let [left, right] = judged.question.likeliest();
        let defines =
            |subject, value| Definition::new(subject, value).is_some_and(|it| it.is_of_name());
        // After "let λ = 0", a lone `\cos\lambda = 0` is more often the next case than a slip.
        let is_number =
            |binding: &Binding| binding.definition().is_some_and(|it| it.value.is_constant());
        let is_next_case = self.chains[judged.chain].links.len() == 1
            && right.as_rational().is_some()
            && !attempt.substituted.is_empty()
            && attempt.substituted.iter().all(is_number);
        !is_next_case
            && !defines(left, right)
            && !defines(right, left)
            && (!attempt.binds()
                || (attempt.is_complete && judged.judgement.kind != Kind::Inequality))
    }

    /// Whether a refutation says more than that the step is another equation or another case.
    fn is_telling(&self, Trial { attempt, judgement, .. }: &Trial) -> Option<bool> {
        if !attempt.binds() {
            return Some(true);
        }
        let sides = [&judgement.left, &judgement.right];
        if attempt.assumes_equation() {
            let query = HoldsSomewhere(sides.map(Expr::clone), judgement.assumptions.clone());
            return Some(!*self.queries.ask(query)?);
        }
        // `f'(x) = 0` asks where.
        Some(sides[0].variables().is_empty() == sides[1].variables().is_empty())
    }
}

impl Judged<'_> {
    fn adopt(&mut self, Trial { attempt, question, judgement }: Trial) {
        self.uses = uses(attempt.bindings());
        (self.question, self.judgement) = (question, judgement);
    }
}

pub(super) fn uses<'a>(bindings: impl Iterator<Item = &'a Binding>) -> Vec<Use> {
    let used = |binding: &Binding| Use { span: binding.span.clone(), message: binding.describe() };
    let mut uses: Vec<_> = bindings.map(used).collect();
    uses.sort_by_key(|used| used.span.start);
    uses
}

/// Saying a thing twice does not check it.
fn restates(binding: &Binding, question: &Question) -> bool {
    let [left, right] = question.likeliest();
    match &binding.fact {
        Fact::Definition(Definition { subject: one, value: other })
        | Fact::Equation([one, other]) => {
            [one, other] == [left, right] || [other, one] == [left, right]
        }
        Fact::Conditions(facts) => {
            facts.contains(&Assumption::Compare(left.clone(), question.relation, right.clone()))
        }
        Fact::Implied(..) => false,
    }
}

pub(super) fn variables_of(chain: &Chain) -> BTreeSet<Symbol> {
    let read = chain.sides.iter().take(MAX_MEMBERS).filter_map(|side| side.expr());
    read.flat_map(Expr::variables).collect()
}
