//! Assumptions that the text states near a formula: ranges, integers and hypotheses.

use std::collections::BTreeSet;

use super::chain::Chain;
use super::checker::{DocumentChecker, Judged};
use super::claim::Shape;
use super::cues::Cue;
use super::{Outcome, sample};
use crate::decide::Reason;
use crate::document::facts;
use crate::expr::{Assumption, Expr, Node, Relation, Symbol};
use crate::goal::{Question, counts};
use crate::notation::Connective;

/// How many chains on either side are looked at.
const REACH: usize = 16;
/// How many statements from farther off are tried, one at a time.
const FAR_TRIES: usize = 4;
const ANGLES_OF_TRIANGLES: [[&str; 3]; 2] = [["A", "B", "C"], [r"\alpha", r"\beta", r"\gamma"]];

#[derive(Default)]
struct Givens {
    /// Plainly said of this formula, so that it may be refuted under them.
    close: Vec<Assumption>,
    /// Perhaps said of another, so that they serve only to prove it. The nearest come first.
    far: Vec<Vec<Assumption>>,
}

impl DocumentChecker<'_> {
    /// Judges again, under what the text nearby says of the variables. `None` if that was put off.
    pub(super) fn apply_givens(&self, judged: &mut Judged) -> Option<()> {
        let sides = judged.question.likeliest();
        if matches!(Shape::of(sides), Shape::Constants | Shape::Definition) {
            return Some(());
        }
        let variables = sample::variables(sides);
        let mut givens = self.givens(judged.chain, &variables);
        givens.close.extend(self.implied(judged, &variables, &givens.close));
        if !sample::has_branches(sides) {
            givens.far.retain(|facts| !facts.iter().all(is_inequality));
        }
        let is_informative = |outcome: &Outcome| {
            !matches!(outcome, Outcome::Unknown(Reason::NoCommonPoint | Reason::Opaque))
        };
        self.try_under(judged, &givens.close, is_informative)?;
        givens
            .far
            .iter()
            .take(FAR_TRIES)
            .try_for_each(|facts| self.try_under(judged, facts, Outcome::holds))
    }

    /// The settings, the comments, and the ranges stated for a chain.
    pub(super) fn conditions_on(&self, index: usize) -> Vec<Assumption> {
        let chain = &self.chains[index];
        let mut close = self.givens(index, &variables_of(chain)).close;
        close.retain(|fact| !is_equation(fact));
        self.scopes.at(chain.last().span().start).assuming(&close).assumptions.to_vec()
    }

    /// Whether a range for one of `variables` is stated anywhere near a chain.
    pub(super) fn states_range(&self, index: usize, variables: &BTreeSet<Symbol>) -> bool {
        let Givens { close, far } = self.givens(index, variables);
        close.iter().chain(far.iter().flatten()).any(is_inequality)
    }

    fn try_under(
        &self,
        judged: &mut Judged,
        facts: &[Assumption],
        accept: fn(&Outcome) -> bool,
    ) -> Option<()> {
        if !facts.is_empty() && !judged.judgement.outcome.holds() {
            let givens = judged.question.givens.assuming(facts);
            let question = Question { givens, ..judged.question.clone() };
            let judgement = self.ask(&question)?;
            if accept(&judgement.outcome) {
                (judged.question, judged.judgement) = (question, judgement);
            }
        }
        Some(())
    }

    fn givens(&self, index: usize, variables: &BTreeSet<Symbol>) -> Givens {
        let mut givens = Givens::default();
        self.gather_after(index, variables, &mut givens);
        self.gather_before(index, variables, &mut givens);
        givens
    }

    fn gather_after(&self, index: usize, variables: &BTreeSet<Symbol>, givens: &mut Givens) {
        let last = self.chains[index].last();
        let end = self.prose_context(last.region).surroundings.after.end;
        let mut is_close = true;
        for chain in
            self.chains[index + 1..].iter().take(REACH).take_while(|one| one.span().start < end)
        {
            is_close &=
                !is_formula(chain) && chain.first().statement.connective != Connective::Implies;
            let mut facts = relevant_facts(chain, variables);
            // Unless a word such as "where" brings it in, an equation after is a conclusion.
            if has_equation(&facts) && !self.wording(last).after.has(Cue::Suppose) {
                facts.retain(|fact| !is_equation(fact));
            }
            givens.add(facts, is_close);
        }
    }

    fn gather_before(&self, index: usize, variables: &BTreeSet<Symbol>, givens: &mut Givens) {
        let setting = self.prose_context(self.chains[index].first().region);
        let around = &setting.surroundings;
        let start_of =
            |offset| self.chains[..index].partition_point(|one| one.span().start < offset);
        let mut is_close = givens.close.is_empty();
        for chain in self.chains[start_of(around.before.start)..index].iter().rev().take(REACH) {
            let facts = relevant_facts(chain, variables);
            is_close &= !is_formula(chain);
            let is_hypothesis = facts.iter().any(ties_angles);
            givens.add(facts, is_close || is_hypothesis);
        }
        for span in &around.background {
            for chain in
                self.chains[start_of(span.start)..start_of(span.end)].iter().rev().take(REACH)
            {
                let mut facts = relevant_facts(chain, variables);
                let introduces = around.introduction.contains(&chain.span().start);
                facts.retain(|fact| introduces || !is_equation(fact) || ties_angles(fact));
                let is_hypothesis = introduces && facts.iter().any(ties_angles);
                givens.add(facts, is_hypothesis);
            }
        }
    }

    /// What words alone say: that the counts are integers, or that the angles are a triangle's.
    fn implied(
        &self,
        judged: &Judged,
        variables: &BTreeSet<Symbol>,
        stated: &[Assumption],
    ) -> Vec<Assumption> {
        let mut facts = Vec::new();
        let wording = || self.wording(judged.step.right);
        let counts = counts(judged.question.likeliest());
        if !counts.is_empty()
            && counts.len() < variables.len()
            && wording().sentence().has(Cue::Integer)
        {
            facts.extend(counts.into_iter().map(Assumption::Integer));
        }
        let are_angles = |names: &[&str; 3]| variables.iter().map(Symbol::as_str).eq(*names);
        if ANGLES_OF_TRIANGLES.iter().any(are_angles)
            && !has_equation(stated)
            && wording().sentence().has(Cue::Figure)
        {
            let total = Expr::sum(variables.iter().map(Expr::variable));
            facts.push(Assumption::Compare(total, Relation::Equal, Expr::pi()));
        }
        facts
    }
}

impl Givens {
    fn add(&mut self, facts: Vec<Assumption>, is_close: bool) {
        if is_close {
            self.close.extend(facts);
        } else if !facts.is_empty() {
            self.far.push(facts);
        }
    }
}

pub(super) fn variables_of(chain: &Chain) -> BTreeSet<Symbol> {
    let read = chain.sides.iter().take(REACH).filter_map(|side| side.member.reading.as_ref().ok());
    read.flat_map(Expr::variables).collect()
}

/// An equality with trigonometry, to which the conditions beyond it belong.
fn is_formula(chain: &Chain) -> bool {
    chain.has_trigonometry() && chain.steps().any(|step| step.equates())
}

fn relevant_facts(chain: &Chain, variables: &BTreeSet<Symbol>) -> Vec<Assumption> {
    let statement = chain.first().statement;
    if chain.links.is_empty() || chain.links.len() > REACH || is_formula(chain) {
        return Vec::new();
    }
    let mut found = facts(statement);
    found.retain(|fact| match fact {
        Assumption::Integer(symbol) => variables.contains(symbol),
        // "Put A = A/2" renames, and says nothing of the value.
        Assumption::Compare(left, Relation::Equal, right)
            if !left.variables().is_disjoint(&right.variables()) =>
        {
            false
        }
        Assumption::Compare(left, _, right) => {
            let own = sample::variables([left, right]);
            let shared = own.intersection(variables).count();
            let is_known = |side: &Expr| {
                !side.any(|node| matches!(node, Node::Opaque(..) | Node::PlusMinus(_)))
            };
            is_known(left) && is_known(right) && shared > 0 && (shared == own.len() || shared > 1)
        }
    });
    found
}

fn is_equation(fact: &Assumption) -> bool {
    matches!(fact, Assumption::Compare(_, Relation::Equal, _))
}

fn is_inequality(fact: &Assumption) -> bool {
    match fact {
        Assumption::Compare(_, relation, _) => {
            !matches!(relation, Relation::Equal | Relation::NotEqual)
        }
        Assumption::Integer(_) => false,
    }
}

/// An equation that gives the sum of several angles, such as `A + B + C = \pi`.
fn ties_angles(fact: &Assumption) -> bool {
    let Assumption::Compare(left, Relation::Equal, right) = fact else { return false };
    let is_sum = |side: &Expr| side.terms().len() > 1;
    sample::variables([left, right]).len() > 1 && (is_sum(left) || is_sum(right))
}

fn has_equation(facts: &[Assumption]) -> bool {
    facts.iter().any(is_equation)
}
