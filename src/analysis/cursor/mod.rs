//! A question about the formula at a cursor or selection: what hovers and actions start from.

#[cfg(test)]
pub(super) mod marked;

use std::convert::Infallible;

use super::{Analysis, CursorChain, Equality, Judgement, Link, Member, Outcome, Reading, Span};
use crate::budget::{Budget, Cancellation};
use crate::expr::{Assumption, Expr, Node, Relation};
use crate::goal;
use crate::rewrite::{self, Derivation};
use crate::settings::{AngleUnit, Settings};
use crate::solve::{self, Solution};

/// The work for one rewrite or solution. A menu needs six of them while the author waits.
const ALLOWANCE: u64 = Budget::STANDARD / 4;

pub struct CursorContext<'a> {
    pub(super) text: &'a str,
    pub(super) settings: &'a Settings,
    pub(super) chain: CursorChain,
    /// Empty at a bare cursor.
    pub(super) selection: Span,
    cancellation: &'a Cancellation,
}

impl<'a> CursorContext<'a> {
    /// `None` outside math. `text` and `settings` are those that `analysis` was made from.
    pub fn new(
        analysis: &Analysis,
        text: &'a str,
        settings: &'a Settings,
        selection: Span,
        cancellation: &'a Cancellation,
    ) -> Option<Self> {
        let selected = text.get(selection.clone())?;
        let start = selection.end - selected.trim_start().len();
        let selection = start..start + selected.trim().len();
        // A selection may begin in the prose before the formula, as a whole line does.
        let delimiter = selected.trim().find(['$', '\\']).map(|at| start + at);
        let mut offsets = [Some(start), delimiter].into_iter().flatten();
        let mut chain = offsets.find_map(|offset| analysis.at(offset, cancellation))?;
        if readings(&chain).any(|reading| reading == Reading::Degrees) {
            chain.angles = AngleUnit::Degrees;
        }
        Some(Self { text, settings, chain, selection, cancellation })
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(ALLOWANCE).cancelled_by(self.cancellation)
    }

    pub(super) fn member(&self) -> &Member {
        &self.chain.members[self.chain.member]
    }

    /// What an expression of this formula stands for, given the unit of its angles.
    pub(super) fn meaning(&self, written: &Expr) -> Expr {
        self.chain.meaning(written)
    }

    /// Whether the members mean what they were parsed as. If the chain is only true in another
    /// reading, a rewrite of this one would change what the author says.
    pub(super) fn is_read_as_meant(&self) -> bool {
        use Reading::{OtherGrouping, OtherInverseRange};
        !readings(&self.chain).any(|it| matches!(it, OtherGrouping | OtherInverseRange))
    }

    /// The index of the link that is meant: the relation under the cursor, else an underlined one
    /// beside it, else the step that leads to the member under it.
    pub(super) fn link(&self) -> Option<usize> {
        let CursorChain { links, member, .. } = &self.chain;
        let cursor = self.selection.start;
        let beside = member.saturating_sub(1)..links.len().min(member + 1);
        let is_underlined = |link: &Link| {
            let finding = link.equality.as_ref().and_then(|equality| equality.finding.as_ref());
            finding.is_some_and(|finding| finding.focus.contains(&cursor))
        };
        let find = |test: &dyn Fn(&Link) -> bool| beside.clone().find(|&index| test(&links[index]));
        find(&|link| link.span.contains(&cursor))
            .or_else(|| find(&is_underlined))
            .or_else(|| find(&|_| true))
    }

    pub(super) fn simplify(&self, expr: &Expr) -> Derivation {
        let options = &self.settings.simplify;
        self.rewrite(expr, |scalar, facts, budget| {
            rewrite::simplify(scalar, facts, options, budget)
        })
    }

    /// Applies a command for scalars to an expression of any kind.
    pub(super) fn rewrite(
        &self,
        expr: &Expr,
        command: impl Fn(&Expr, &[Assumption], &Budget) -> Derivation,
    ) -> Derivation {
        let (assumptions, budget) = (&self.chain.assumptions, self.budget());
        let of_scalar = |scalar: &Expr| Ok::<_, Infallible>(command(scalar, assumptions, &budget));
        let Ok(derivation) = goal::rewritten(expr, assumptions, &budget, of_scalar);
        derivation
    }

    pub(super) fn proof(&self, judgement: &Judgement) -> Derivation {
        let budget = Budget::default().cancelled_by(self.cancellation);
        let explain =
            if self.chain.links.len() > 1 { goal::step_derivation } else { goal::derivation };
        explain(judgement, &budget)
    }

    /// The solutions of a link that is an open question: no identity, and not yet solved.
    pub(super) fn solution(&self, index: usize) -> Option<Solution> {
        let link = &self.chain.links[index];
        let side = |index: usize| Some(self.meaning(self.chain.members[index].expr.as_ref()?));
        let (left, right) = (side(index)?, side(index + 1)?);
        if link.equality.as_ref().is_some_and(Equality::holds) || self.names_a_value(index) {
            return None;
        }
        let relation = link.relation.filter(|&relation| relation != Relation::NotEqual)?;
        solve::solve(&left, relation, &right, &self.chain.assumptions, &self.budget()).ok()
    }

    /// Whether one side of a link is a name that the other does not use: `y = \sin x`, `x < 1`.
    pub(super) fn names_a_value(&self, index: usize) -> bool {
        let names = |name: usize, value: usize| {
            let Some(name) = &self.chain.members[name].expr else { return false };
            let value = self.chain.members[value].expr.as_ref();
            matches!(name.node(), Node::Variable(_) | Node::Opaque(..))
                && !value.is_some_and(|value| value.descendants().any(|part| part == name))
        };
        names(index, index + 1) || names(index + 1, index)
    }
}

/// The benefits of the doubt that make a link of this chain true.
fn readings(chain: &CursorChain) -> impl Iterator<Item = Reading> {
    let equalities = chain.links.iter().flat_map(|link| &link.equality).filter(|it| it.holds());
    equalities.flat_map(|equality| equality.judgement.readings.iter().copied())
}

impl Equality {
    pub(super) fn holds(&self) -> bool {
        self.judgement.outcome.holds()
    }

    pub(super) fn is_proved(&self) -> bool {
        self.judgement.outcome == Outcome::Proved
    }
}

/// "1 step", "3 steps".
pub(super) fn counted_steps(count: usize) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}

/// At most `limit` characters of `text`.
pub(super) fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
