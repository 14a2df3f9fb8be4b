//! What the formulas around an equality say of it.

use super::evidence::*;
use super::{Candidate, Score, Shape, shape};
use crate::analysis::Outcome;
use crate::analysis::chain::{Chain, Side};
use crate::analysis::checker::Judged;
use crate::analysis::givens::variables_of;
use crate::analysis::sample::{self, Follows};
use crate::expr::{Expr, Node};
use crate::goal::counts;
use crate::notation::Connective;

/// How many equalities on either side count as neighbours.
const COMPANY: usize = 3;
/// How far back, in chains and in bytes, an equation may stand whose solving is still going on.
const SOLVING_CHAINS: usize = 40;
const SOLVING_BYTES: usize = 3_000;
/// How many chains on the solutions may follow.
const CONCLUDING_CHAINS: usize = 8;

impl<'a> Candidate<'a> {
    pub(super) fn weigh_neighbours(&self, score: &mut Score) {
        let step = self.own.step;
        score.add(CUT_SHORT, self.is_cut_short() || self.goes_on_in_prose());
        let is_across = step.left.region != step.right.region;
        score.add(ACROSS_REGIONS, is_across);
        if self.shape == Shape::Constants {
            let gap = step.left.span().end..step.right.span().start;
            let is_resumed = is_across && self.checker.document.has_words(&gap);
            score.add(ACROSS_PROSE, is_resumed);
            return score.add(TRIED_OUT, self.is_tried_out());
        }

        score.0.extend(self.false_company());
        score.add(SOLVED, self.is_solved());
    }

    /// The steps before and after this one in its chain.
    pub fn neighbouring_steps(&self) -> [Option<&'a Judged<'a>>; 2] {
        let at = |index: Option<usize>| self.all.get(index?);
        [at(self.index().checked_sub(1)), at(Some(self.index() + 1))].map(|other| {
            other.filter(|other| {
                other.chain == self.own.chain && other.link.abs_diff(self.own.link) == 1
            })
        })
    }

    fn section_start(&self) -> usize {
        self.checker.document.section_start(self.own.step.span().start)
    }

    fn is_in_section(&self, offset: usize) -> bool {
        self.checker.document.section_start(offset) == self.section_start()
    }

    pub(super) fn true_company(&self) -> Option<Evidence> {
        let is_identity = |other: &Judged| {
            other.judgement.outcome == Outcome::Proved && !other.judgement.left.is_constant()
        };
        if self.neighbouring_steps().into_iter().flatten().any(is_identity) {
            return Some(TRUE_STEP);
        }
        let window =
            self.index().saturating_sub(COMPANY)..self.all.len().min(self.index() + COMPANY + 1);
        let others = self.all[window].iter().filter(|other| other.chain != self.own.chain);
        let others: Vec<_> =
            others.filter(|other| self.is_in_section(other.step.span().start)).collect();
        let true_ones = || others.iter().filter(|other| is_identity(other));
        // A reason given beside a step is true even where the step is one of solving.
        let is_peer = |other: &&&Judged| {
            let first = self.checker.chains[other.chain].first();
            first.region == self.own.step.right.region
                && !matches!(first.statement.connective, Connective::Aside | Connective::Words)
        };
        if true_ones().any(|other| is_peer(&other)) {
            return Some(TRUE_IN_BLOCK);
        }
        (true_ones().count() * 2 > others.len()).then_some(TRUE_AROUND)
    }

    /// Of the last `count` equalities, those that are false and were taken for equations.
    fn recent_equations(&self, count: usize) -> impl Iterator<Item = &Judged<'a>> {
        let recent = self.all.iter().zip(self.earlier).rev().take(count);
        let equations = recent.filter(|(other, made)| {
            made.claim.is_some_and(|claim| !claim.is_claimed)
                && matches!(other.judgement.outcome, Outcome::Refuted(_))
                && Shape::of(other.question.likeliest()) != Shape::Definition
        });
        equations.map(|(other, _)| other)
    }

    pub(super) fn is_in_text_of_equations(&self) -> bool {
        self.recent_equations(SOLVING_CHAINS).nth(1).is_some()
    }

    fn false_company(&self) -> Option<Evidence> {
        let variables = sample::variables(self.sides());
        let setting = self.checker.prose_context(self.chain.first().region);
        let around = &setting.surroundings;
        let is_related = |other: &&Judged| {
            self.is_in_section(other.step.span().start)
                && !sample::variables(other.question.likeliest()).is_disjoint(&variables)
        };
        let is_premise = |other: &Judged| {
            let start = other.step.span().start;
            other.chain != self.own.chain
                && (start >= around.before.start || around.introduction.contains(&start))
        };
        let is_alike = |other: &&Judged| sample::variables(other.question.likeliest()) == variables;
        let run = self.recent_equations(COMPANY).filter(is_related).filter(is_alike);
        if run.count() == COMPANY && !self.checker.document.has_words(&around.before) {
            return Some(IN_RUN_OF_EQUATIONS);
        }
        let related = self.recent_equations(2 * COMPANY).filter(is_related);
        related
            .map(|other| if is_premise(other) { UNDER_PREMISE } else { AMONG_EQUATIONS })
            .min_by_key(|one| one.weight)
    }

    /// Whether the next formula gives its solutions, as `x = \pm\frac{\pi}{3} + 2k\pi` would.
    fn is_solved(&self) -> bool {
        let Some(next) = self.checker.chains.get(self.own.chain + 1) else { return false };
        let (Some(name), Some(value)) = (reading(next.first()), reading(next.last())) else {
            return false;
        };
        let variables = sample::variables(self.sides());
        let is_general =
            |value| counts([value, value]).iter().any(|count| !variables.contains(count));
        // As in "… gives x = π/2", where the value does satisfy it.
        let is_drawn_from_it = || {
            let sentence =
                &self.checker.prose_context(self.own.step.right.region).surroundings.after;
            let at_value =
                |side: &Expr| side.replace(&mut |part| (part == name).then(|| value.clone()));
            let sides = self.sides().map(at_value);
            next.span().start < sentence.end
                && sample::agree_at_first(sides.each_ref(), &[Vec::new()]) == Some(true)
        };
        matches!(name.node(), Node::Variable(unknown) if variables.iter().eq([unknown]))
            && next.steps().all(|step| step.equates())
            && (is_general(value) || is_drawn_from_it())
            && self.is_in_section(next.span().start)
    }

    /// Whether it holds at the solutions of an equation before it, or of a conclusion after it.
    /// One that `starts_afresh` is a new task, and follows from nothing in an earlier sentence.
    pub(super) fn follows_from_equation(&self, starts_afresh: bool) -> bool {
        let variables = Vec::from_iter(sample::variables(self.sides()));
        let [unknown] = &variables[..] else { return false };
        let task = if starts_afresh {
            self.checker.prose_context(self.chain.first().region).surroundings.start()
        } else {
            0
        };
        let is_near = |chain: &&Chain| {
            let start = chain.span().start;
            start >= task
                && start.abs_diff(self.own.step.span().start) < SOLVING_BYTES
                && self.is_in_section(start)
        };
        let (before, after) = self.checker.chains.split_at(self.own.chain);
        let before = before.iter().rev().take(SOLVING_CHAINS).take_while(is_near);
        let after = after[1..].iter().take(CONCLUDING_CHAINS).take_while(is_near);
        let premises = before.flat_map(|chain| self.equations_in(chain));
        let conclusions = after.flat_map(|chain| self.equations_in(chain));
        let conclusions =
            conclusions.filter(|sides| shape::occurrences(*sides) == 1 || sides[1].is_number(0));
        let mut equations = premises
            .chain(conclusions)
            .filter(|sides| sample::variables(*sides).iter().eq([unknown]));
        equations.any(|equation| {
            let (equation, consequence) =
                (equation.map(Expr::clone), self.sides().map(Expr::clone));
            let query = Follows { unknown: unknown.clone(), equation, consequence };
            self.checker.queries.ask(query).is_some_and(|follows| *follows)
        })
    }

    /// The first steps of a chain that neither hold nor were taken for claims.
    fn equations_in(&self, chain: &'a Chain<'a>) -> impl Iterator<Item = [&'a Expr; 2]> {
        let is_settled = |start: usize| {
            let first = self.all.partition_point(|other| {
                self.checker.chains[other.chain].span().start < chain.span().start
            });
            let mut nearby = (first..self.all.len()).take(2 * COMPANY);
            nearby.find(|&at| self.all[at].step.span().start == start).is_some_and(|at| {
                let claim = self.earlier.get(at).and_then(|made| made.claim);
                self.all[at].judgement.outcome.holds()
                    || claim.is_some_and(|claim| claim.is_claimed)
            })
        };
        let steps = chain.steps().take(2 * COMPANY).filter(|step| step.kind.is_equality());
        let open: Vec<_> = steps.filter(|step| !is_settled(step.span().start)).collect();
        open.into_iter().filter_map(|step| Some([reading(step.left)?, reading(step.right)?]))
    }

    /// Whether a line of plain numbers after it shows that the author is testing it.
    fn is_tried_out(&self) -> bool {
        let region = self.own.step.right.region;
        let later = self.checker.chains[self.own.chain + 1..].iter().take(COMPANY);
        let mut rows = later.take_while(|chain| chain.first().region == region);
        rows.any(|chain| {
            !chain.has_trigonometry()
                && chain.links.len() == 1
                && variables_of(chain).is_empty()
                && self
                    .checker
                    .judge_as_written(chain.step(0))
                    .is_none_or(|(_, found)| !found.outcome.holds())
        })
    }

    /// Whether an operator or a blank to fill in follows its last member, outside the math.
    fn goes_on_in_prose(&self) -> bool {
        let (document, last) = (self.checker.document, self.own.step.right);
        let rest = last.span().end..document.regions[last.region].body.end;
        let after = self.checker.prose_context(last.region).surroundings.after.clone();
        let prose = document.prose(&after).next().unwrap_or_default().trim_start_matches(' ');
        let goes_on = ["+", "___", r"\_", "..", "…"].iter().any(|mark| prose.starts_with(mark));
        goes_on && document.source(&rest).trim().is_empty()
    }

    /// Whether an end member goes on in a region that adjoins it, as a long line is often broken.
    fn is_cut_short(&self) -> bool {
        let document = self.checker.document;
        let adjoins = |earlier: Side, later: Side| {
            let gap = document.regions[earlier.region].outer.end
                ..document.regions[later.region].outer.start;
            earlier.region + 1 == later.region
                && document.source(&gap).trim_matches([' ', '\t', '\n', '\\']).is_empty()
                && !document.has_division(&gap)
                && !document.body(earlier.region).trim_end().ends_with([',', '.', ';'])
        };
        let is_rest = |chain: &Chain| {
            let first = document.source(&chain.first().span());
            chain.links.is_empty() || first.starts_with('+') || first.starts_with(r"\cdot")
        };
        let chains = &self.checker.chains;
        let next =
            chains.get(self.own.chain + 1).filter(|_| self.own.link + 1 == self.chain.links.len());
        let previous =
            self.own.chain.checked_sub(1).map(|at| &chains[at]).filter(|_| self.own.link == 0);
        next.is_some_and(|next| adjoins(self.chain.last(), next.first()) && is_rest(next))
            || previous.is_some_and(|previous| {
                adjoins(previous.last(), self.chain.first())
                    && (previous.links.is_empty() || is_rest(self.chain))
            })
    }
}

fn reading<'a>(side: Side<'a>) -> Option<&'a Expr> {
    side.member.reading.as_ref().ok()
}
