//! Weighs whether a false equality is offered as true. Most are not: they are equations to solve,
//! definitions, or true of some figure. A false alarm costs more than a miss.

mod evidence;
mod nearness;
mod neighbours;
mod numbers;
mod shape;

use std::cell::OnceCell;
use std::sync::Arc;

pub(super) use shape::Shape;

use super::chain::Chain;
use super::checker::{DocumentChecker, Judged};
use super::cues::Cue;
use super::repair::Repairs;
use super::wording::Wording;
use super::{Claim, Equality, Outcome, sample};
use crate::decide::Reason;
use crate::expr::{Assumption, Expr, Node};
use crate::notation::LinkKind;
use evidence::*;

/// One equality that does not hold, among the others of its document.
pub(super) struct Candidate<'a> {
    pub checker: &'a DocumentChecker<'a>,
    pub all: &'a [Judged<'a>],
    /// What was made of those before it. Its own index is their number.
    earlier: &'a [Equality],
    pub own: &'a Judged<'a>,
    pub chain: &'a Chain<'a>,
    pub shape: Shape,
    /// It seems to hold on some interval where its assumptions do.
    pub is_partly_true: bool,
    repairs: OnceCell<Option<Arc<Repairs>>>,
}

#[derive(Default)]
struct Score(Vec<Evidence>);

impl Score {
    fn add(&mut self, evidence: Evidence, applies: bool) {
        self.0.extend(applies.then_some(evidence));
    }

    fn total(&self) -> i32 {
        self.0.iter().map(|evidence| evidence.weight).sum()
    }

    fn claim(&self) -> Claim {
        let is_claimed = self.total() > 0;
        let sign = if is_claimed { 1 } else { -1 };
        let heaviest = self.0.iter().rev().max_by_key(|evidence| sign * evidence.weight);
        Claim { is_claimed, reason: heaviest.map_or("", |evidence| evidence.reason) }
    }
}

impl<'a> Candidate<'a> {
    pub fn new(
        checker: &'a DocumentChecker<'a>,
        all: &'a [Judged<'a>],
        earlier: &'a [Equality],
    ) -> Self {
        let own = &all[earlier.len()];
        let shape = Shape::given(own.question.likeliest(), &own.judgement.assumptions);
        let sides = [&own.judgement.left, &own.judgement.right];
        let is_partly_true = !matches!(shape, Shape::Constants | Shape::Definition)
            && matches!(own.judgement.outcome, Outcome::Refuted(_))
            && sample::has_branches(sides)
            && sample::agree_somewhere(sides, &own.judgement.assumptions);
        let (chain, repairs) = (&checker.chains[own.chain], OnceCell::new());
        Self { checker, all, earlier, own, chain, shape, is_partly_true, repairs }
    }

    /// The dearer evidence is gathered only while it could still tip the score.
    pub fn weigh(&self) -> Claim {
        let mut score = Score::default();
        score.add(MARKED, self.is_marked());
        score.add(IDENTICAL, self.own.step.kind == LinkKind::Identical);
        self.weigh_shape(&mut score);
        if score.total() <= 0 && !self.could_be_mistyped() {
            return score.claim();
        }
        let wording = self.wording();
        self.weigh_doubt(&wording, &mut score);
        if self.shape == Shape::Constants {
            self.weigh_numbers(&mut score);
        } else {
            self.weigh_wording(&wording, &mut score);
        }
        self.weigh_neighbours(&mut score);
        if self.shape != Shape::Constants && self.is_false() {
            self.weigh_nearness(&wording, &mut score);
            let starts_afresh = wording.before.has(Cue::Prove);
            score.add(CONSEQUENCE, score.total() > 0 && self.follows_from_equation(starts_afresh));
        }
        score.claim()
    }

    /// Whether it is said in so many words to be an identity.
    pub fn is_explicit(&self) -> bool {
        let is_in_words = || {
            self.own.judgement.outcome != Outcome::Unknown(Reason::Opaque)
                && self.wording().before.purpose == Some(Cue::Assert)
        };
        self.is_marked() || self.own.step.kind == LinkKind::Identical || is_in_words()
    }

    /// Refuted, or with a side that has no value at all.
    pub fn is_false(&self) -> bool {
        matches!(
            self.own.judgement.outcome,
            Outcome::Refuted(_) | Outcome::Unknown(Reason::LeftUndefined | Reason::RightUndefined)
        )
    }

    pub fn index(&self) -> usize {
        self.earlier.len()
    }

    /// As they were judged.
    pub fn sides(&self) -> [&'a Expr; 2] {
        [&self.own.judgement.left, &self.own.judgement.right]
    }

    pub fn repairs(&self) -> Option<&Repairs> {
        self.repairs.get_or_init(|| self.search_repairs()).as_deref()
    }

    fn is_marked(&self) -> bool {
        self.checker.scopes.is_identity(self.own.step.right.span().start)
    }

    /// The words before the chain, and those after this step.
    fn wording(&self) -> Wording {
        let start = self.checker.wording(self.chain.first());
        let Wording { after, sequel, is_questioned, .. } =
            self.checker.wording(self.own.step.right);
        Wording { after, sequel, is_questioned: is_questioned || start.is_questioned, ..start }
    }

    /// A variable that occurs once cannot cancel, and one edit can do away with only two such.
    fn could_be_mistyped(&self) -> bool {
        let sides = self.sides();
        self.shape != Shape::Definition
            && (self.is_partly_true
                || (shape::occurrences(sides) > 1 && sample::lone_variables(sides).len() <= 2))
    }

    fn weigh_shape(&self, score: &mut Score) {
        let sides = self.sides();
        score.0.push(match self.shape {
            Shape::Constants => CONSTANTS,
            Shape::Definition => DEFINITION,
            Shape::SameVariables => SAME_VARIABLES,
            Shape::OneConstant => ONE_CONSTANT,
            Shape::DifferentVariables => DIFFERENT_VARIABLES,
        });
        if !matches!(self.shape, Shape::Constants | Shape::Definition) {
            let is_same = self.shape == Shape::SameVariables;
            score.add(TRANSCENDENTAL, is_same && shape::is_transcendental(sides));
            score.add(NAMES_POINTS, sides.into_iter().any(shape::names_points));
            score.add(ANTIDERIVATIVES, sides.into_iter().any(shape::adds_constant));
            score.add(ALGEBRA, !sides.into_iter().any(Expr::has_trigonometry));
        }
    }

    fn weigh_doubt(&self, wording: &Wording, score: &mut Score) {
        let is_doubted =
            wording.sentence().and(wording.sequel).and(wording.heading).has(Cue::Doubt);
        score.add(DOUBTED, is_doubted || wording.is_questioned);
        score.add(DOUBTED_AFAR, wording.background.has(Cue::Doubt));
    }

    fn weigh_wording(&self, wording: &Wording, score: &mut Score) {
        let (sentence, afar) = (wording.sentence(), wording.background.and(wording.heading));
        // In "let f(x) = a = b", only the first link is posed.
        let is_posed = wording.before.poses && !self.follows_definition();
        let is_asserted = sentence.purpose == Some(Cue::Assert);
        let is_to_solve = sentence.purpose == Some(Cue::Solve);
        score.add(POSED, is_posed && !is_to_solve);
        score.add(TO_SOLVE, is_to_solve);
        // "Solve with an identity" and "to solve it, take the identity" read alike.
        let is_mixed = is_asserted && sentence.has(Cue::Solve) && !sentence.has(Cue::Prove);
        score.add(SOLVING_BY_IDENTITY, is_mixed);
        score.add(ASSERTED, is_asserted && !is_posed && !is_mixed);
        score.add(ASSERTED_AFAR, sentence.purpose.is_none() && afar.purpose == Some(Cue::Assert));
        let solves_afar = afar.purpose == Some(Cue::Solve) || wording.heading.has(Cue::Seek);
        score.add(SOLVING_AFAR, solves_afar && !is_to_solve);
        score.add(SOUGHT, sentence.has(Cue::Seek) && sentence.purpose.is_none() && !is_posed);
        score.add(CONDITIONAL, sentence.has(Cue::Suppose) && !is_posed);
        if self.variables() > 1 {
            score.add(OF_FIGURE, sentence.has(Cue::Figure));
            score.add(FIGURE_AFAR, afar.has(Cue::Figure) && !sentence.has(Cue::Figure));
        }
        score.add(CAUTIONED, sentence.has(Cue::Caution));
        let has_integer = self
            .own
            .judgement
            .assumptions
            .iter()
            .any(|fact| matches!(fact, Assumption::Integer(_)));
        score.add(OF_PARITY, has_integer && sentence.and(wording.background).has(Cue::Parity));
        score.add(IN_SYSTEM, self.own.step.right.statement.in_system);
    }

    fn variables(&self) -> usize {
        sample::variables(self.sides()).len()
    }

    fn follows_definition(&self) -> bool {
        let names = |first: &Expr| matches!(first.node(), Node::Variable(_) | Node::Opaque(..));
        self.own.link > 0 && self.chain.first().member.reading.as_ref().ok().is_none_or(names)
    }
}
