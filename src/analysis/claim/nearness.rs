//! How near a false equality with variables comes to an identity: the sharpest evidence of a slip.

use super::evidence::*;
use super::{Candidate, Score, Shape, shape};
use crate::analysis::cues::Cue;
use crate::analysis::repair::Nearness;
use crate::analysis::sample;
use crate::analysis::wording::Wording;
use crate::expr::{Expr, Function, Node, Symbol};

impl Candidate<'_> {
    pub(super) fn weigh_nearness(&self, wording: &Wording, score: &mut Score) {
        if self.is_partly_true {
            let has_range = wording.anywhere().has(Cue::Range)
                || self.checker.states_range(self.own.chain, &sample::variables(self.sides()));
            score.add(RANGE_STATED, has_range);
            return score.0.push(HOLDS_ON_INTERVAL);
        }
        score.add(STRAY_CASE, self.has_stray_case());
        let neighbours = self.true_company();
        if score.total() + neighbours.map_or(0, |one| one.weight) + NEAR_IDENTITY.weight <= 0 {
            return;
        }
        // A misconception in a sentence that denies something is the thing denied.
        let nearness =
            self.nearness().filter(|one| *one != AS_IF_LINEAR || !score.0.contains(&CAUTIONED));
        let is_near = nearness.is_some_and(|one| one.weight >= NEAR_WITH_ONE_ANGLE.weight);
        score.0.extend(nearness);
        score.0.extend(neighbours.filter(|_| is_near || self.shape == Shape::SameVariables));
        if score.total() > 0 && !is_near {
            self.weigh_excuses(score);
        }
    }

    fn nearness(&self) -> Option<Evidence> {
        let is_later_step = self.own.link > 0 && self.shape == Shape::SameVariables;
        match self.repairs().and_then(|repairs| repairs.nearness) {
            Some(Nearness::Small) => Some(NEAR_IDENTITY),
            Some(Nearness::Letter) => Some(match shape::occurrences(self.sides()) {
                ..=2 => NEAR_WITH_ONE_ANGLE,
                3..=4 => NEAR_WITH_LETTER,
                _ => NEAR_IDENTITY,
            }),
            _ if self.holds_if_linear() => Some(AS_IF_LINEAR),
            Some(Nearness::Function) => Some(LOOSELY_NEAR),
            Some(Nearness::Tautology) if self.chain.links.len() == 1 => Some(NEAR_TAUTOLOGY),
            Some(Nearness::Tautology) if is_later_step => Some(NEAR_RESTATEMENT),
            _ => None,
        }
    }

    /// Reasons why an equality that is near no identity may yet be right.
    fn weigh_excuses(&self, score: &mut Score) {
        let sides = self.sides();
        let has_three = self.variables() > 2;
        score.add(THREE_ANGLES, has_three);
        score.add(HOLDS_FOR_ANGLE_SUM, has_three && sample::agree_for_angle_sum(sides));
        score.add(COEFFICIENTS, shape::has_coefficients(sides));
        score.add(AFTER_CALCULUS, self.chain.first().member.reading.is_err());
        score.add(NOT_NEAR, self.is_in_text_of_equations());
        let is_measured = |node: &Node| matches!(node, Node::Decimal { .. } | Node::Degrees(_));
        let has_measures = sides.into_iter().any(|side| side.any(is_measured));
        score.add(ROUNDED, has_measures && self.differs_as_rounded());
    }

    /// The commonest misconception: `\sin(a + b) = \sin a + \sin b`, `\cos 2x = 2\cos x`.
    fn holds_if_linear(&self) -> bool {
        let mut as_factor = |part: &Expr| match part.node() {
            Node::Call(function @ Function::Trig(..), angle) => {
                Some(Expr::variable(&Symbol::new(&format!("{function:?}"))) * angle.clone())
            }
            _ => None,
        };
        let linear = self.sides().map(|side| side.replace(&mut as_factor));
        self.shape == Shape::SameVariables
            && sample::relative_gap(linear.each_ref()).is_some_and(|gap| gap < 1e-9)
    }

    /// Whether its only letters are one in two cases, and it would hold somewhere without that.
    fn has_stray_case(&self) -> bool {
        let variables = Vec::from_iter(sample::variables(self.sides()));
        let [one, other] = &variables[..] else { return false };
        let merged = |side: &Expr| side.substitute(&[(one.clone(), Expr::variable(other))]);
        one.as_str().eq_ignore_ascii_case(other.as_str())
            && sample::agree_somewhere(self.sides().map(merged).each_ref(), &[])
    }
}
