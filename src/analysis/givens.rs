//! Judges each step by itself, and then under what the text has said.

use std::collections::BTreeSet;

use super::Outcome;
use super::chain::Chain;
use super::checker::{DocumentChecker, Footing, Judged};
use super::refutation::freezes_derivative;
use super::trial::Trial;
use crate::context::{Binding, Fact, Statement};
use crate::decide::Reason;
use crate::elaborate::Definition;
use crate::expr::{Assumption, Expr, Relation, Symbol};
use crate::goal::Question;

/// How many steps on either side may show that a binding is in force, by being proved with it.
const NEIGHBOURS: usize = 4;
/// How many members of a chain are looked at for its variables.
const MAX_MEMBERS: usize = 16;

/// How many choices of bindings are searched for a repair.
const MAX_SEARCHES: usize = 2;
/// The trials that a step failed.
#[derive(Default)]
struct Failures {
    /// These count if their bindings are surely in force.
    telling: Vec<Trial>,
    /// These count if one small edit passes them.
    near: Vec<Trial>,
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
            let sure = failures.telling.into_iter().rfind(is_sure);
            let binds = sure.as_ref().is_some_and(|trial| trial.attempt.binds());
            let near = failures
                .near
                .into_iter()
                .filter(|it| !binds && statement.may_be_under(&it.attempt, has_confirmed));
            let mended =
                near.take(MAX_SEARCHES).find_map(|trial| self.mended(&judged[index], trial));
            if let Some(mended) = mended {
                judged[index] = mended;
            } else if let Some(trial) = sure {
                judged[index].adopt(trial, if binds { Footing::Sure } else { Footing::Bare });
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

    pub(super) fn statement<'b>(&'b self, judged: &Judged<'a>) -> Statement<'b> {
        let sides =
            [judged.step.left, judged.step.right].into_iter().filter_map(|side| side.expr());
        self.statement_at(judged.chain, &Vec::from_iter(sides))
    }

    /// `None` if it cannot be read, or the work was put off.
    fn judge(&self, chain: usize, link: usize) -> Option<(Judged<'a>, Failures)> {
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
            footing: Footing::Bare,
        };
        let mut failures = Failures::default();
        if judged.judgement.outcome.holds()
            || names_its_arguments(judged.question.likeliest())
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
            let is_near =
                failures.near.len() < MAX_SEARCHES && self.is_one_slip_away(&judged, &attempt)?;
            let Some(trial) = self.trial(&judged, attempt, wants_refutation || is_near)? else {
                continue;
            };
            match trial.judgement.outcome {
                Outcome::Proved | Outcome::Rounded if self.holds_by_chance(&judged, &trial)? => {}
                Outcome::Proved | Outcome::Rounded => {
                    let trial = self.with_fewest_bindings(&judged, trial)?;
                    judged.adopt(trial, Footing::Bare);
                    return Some((judged, Failures::default()));
                }
                Outcome::Unknown(Reason::NoProof) => seems_true = seems_true.or(Some(trial)),
                Outcome::Refuted(_) if !freezes_derivative(&trial) => {
                    failures.near.extend(is_near.then(|| trial.clone()));
                    failures
                        .telling
                        .extend((wants_refutation && self.is_telling(&trial)?).then_some(trial));
                }
                _ => {}
            }
        }
        if let Some(trial) = seems_true {
            judged.adopt(trial, Footing::Bare);
            failures = Failures::default();
        }
        Some((judged, failures))
    }
}

/// `x = x(t)` only says what x depends on.
fn names_its_arguments([left, right]: [&Expr; 2]) -> bool {
    right.as_named().is_some_and(|(name, arguments)| {
        *left == Expr::variable(name) && !arguments.iter().any(Expr::is_constant)
    })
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
        Fact::Implied(..) | Fact::Derived(_) | Fact::Differential(_) => false,
    }
}

pub(super) fn variables_of(chain: &Chain) -> BTreeSet<Symbol> {
    let read = chain.sides.iter().take(MAX_MEMBERS).filter_map(|side| side.expr());
    read.flat_map(Expr::variables).collect()
}
