//! Whether an equality is true, under the kindest ordinary reading.

mod readings;
mod rounding;
mod signs;

use smallvec::SmallVec;

pub(super) use readings::{counts, in_degrees};
pub(super) use rounding::{Literal, has_decimal};

use super::memo::Query;
use super::sample::{self, Point};
use super::scope::Scope;
use super::{Judgement, Outcome, Reading};
use crate::budget::Budget;
use crate::decide::{Reason, Verdict, decide, proves};
use crate::expr::{Assumption, Expr};
use crate::notation::Member;

/// The most pairs of readings of ambiguous notation that are tried.
const MAX_PAIRS: usize = 12;

/// Every reading of each side, the likeliest first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub sides: [SmallVec<[Expr; 2]>; 2],
    pub scope: Scope,
    /// The relation is `\approx`.
    pub is_approximate: bool,
}

/// One way to understand a question.
#[derive(Clone, PartialEq)]
struct Interpretation {
    left: Expr,
    right: Expr,
    assumptions: Vec<Assumption>,
    readings: Vec<Reading>,
}

impl Question {
    /// `None` unless both members were read whole.
    pub fn new(members: [&Member; 2], scope: &Scope, is_approximate: bool) -> Option<Self> {
        members.iter().all(|member| member.reading.is_ok()).then(|| Self {
            sides: members.map(|member| member.readings().cloned().collect()),
            scope: scope.clone(),
            is_approximate,
        })
    }

    /// The same question with a new member on one side, if that was read whole.
    pub fn with_side(&self, side: usize, member: &Member) -> Option<Self> {
        member.reading.as_ref().ok()?;
        let mut changed = self.clone();
        changed.sides[side] = member.readings().cloned().collect();
        Some(changed)
    }

    /// The sides as they were most likely meant.
    pub fn likeliest(&self) -> [&Expr; 2] {
        [&self.sides[0][0], &self.sides[1][0]]
    }

    /// Each reading of the left side with each of the right, the likeliest pair first.
    pub fn pairs(&self) -> impl Iterator<Item = [&Expr; 2]> {
        let [lefts, rights] = &self.sides;
        lefts
            .iter()
            .flat_map(move |left| rights.iter().map(move |right| [left, right]))
            .take(MAX_PAIRS)
    }

    /// Whether some reading is proved. Floats at `points`, which meet the assumptions, rule out
    /// most readings first.
    pub fn is_proved(&self, points: &[Point], budget: &Budget) -> bool {
        readings::interpretations(self).any(|one| {
            let holds = |[left, right]: &[Expr; 2]| {
                sample::may_be_equal([left, right], points)
                    && proves(left, right, &one.assumptions, budget)
            };
            signs::alternatives(&one).iter().any(|(_, pairs)| pairs.iter().all(holds))
        })
    }
}

impl Query for Question {
    type Answer = Judgement;

    fn answer(&self, budget: &Budget) -> Judgement {
        let mut best: Option<(u8, Judgement)> = None;
        for interpretation in readings::interpretations(self) {
            let judgement = interpretation.judge(self.is_approximate, budget);
            if judgement.outcome == Outcome::Proved {
                return judgement;
            }
            let rank = rank(&judgement, best.is_none());
            if best.as_ref().is_none_or(|(highest, _)| rank > *highest) {
                best = Some((rank, judgement));
            }
        }
        best.expect("each side has a reading").1
    }
}

/// Which of several judgements, none of them a proof, to report.
fn rank(judgement: &Judgement, is_literal: bool) -> u8 {
    let is_likelier = |reading: &Reading| match reading {
        Reading::Integers | Reading::BothSigns | Reading::OneSign => true,
        Reading::Degrees => readings::looks_like_degrees(judgement),
        _ => false,
    };
    let is_likely = judgement.readings.iter().all(is_likelier);
    match judgement.outcome {
        Outcome::Proved | Outcome::Rounded => 100,
        // The sides agreed at every point tried, so this may well be what the author meant.
        Outcome::Unknown(Reason::NoProof) => 90,
        Outcome::Unknown(Reason::TooLarge | Reason::Opaque) if is_literal => 80,
        Outcome::Unknown(Reason::TooLarge) if is_likely => 80,
        Outcome::Unknown(Reason::Opaque | Reason::TooLarge | Reason::NoCommonPoint) => 0,
        _ if is_likely => 10 + judgement.readings.len() as u8,
        _ => 1,
    }
}

impl Interpretation {
    /// Sides with an unknown function in them are never refuted, so only floats can spare a vain
    /// attempt at a proof.
    fn verdict(&self, sides: [&Expr; 2], budget: &Budget) -> Verdict {
        if sides.into_iter().any(sample::has_opaque) {
            let points = sample::points_where(sample::variables(sides), &self.assumptions);
            if sample::agree_at_first(sides, &Vec::from_iter(points.take(sample::FEW)))
                == Some(false)
            {
                return Verdict::Unknown(Reason::Opaque);
            }
        }
        decide(sides[0], sides[1], &self.assumptions, budget)
    }

    fn judge(mut self, is_approximate: bool, budget: &Budget) -> Judgement {
        let mut outcome = Outcome::Unknown(Reason::Opaque);
        let mut choice = None;
        for (reading, pairs) in signs::alternatives(&self) {
            let mut verdicts = pairs.iter().map(|pair| self.verdict(pair.each_ref(), budget));
            let failure = verdicts.by_ref().enumerate().find(|(_, one)| *one != Verdict::Proved);
            let (index, verdict) = failure.unwrap_or((0, Verdict::Proved));
            // Where no choice of signs will do, the upper signs will not either.
            let shown = (reading != Some(Reading::OneSign)).then(|| pairs[index].clone());
            choice = Some((reading, shown.unwrap_or_else(|| signs::upper(&self))));
            outcome = verdict.into();
            if !matches!(outcome, Outcome::Refuted(_)) {
                break;
            }
        }
        if let Some((reading, sides)) = choice {
            self.readings.extend(reading);
            [self.left, self.right] = sides;
        }
        let Self { left, right, assumptions, readings } = self;
        if matches!(outcome, Outcome::Refuted(_))
            && rounding::explains([&left, &right], is_approximate, budget)
        {
            outcome = Outcome::Rounded;
        }
        Judgement { outcome, left, right, assumptions, readings }
    }
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved => Self::Proved,
            Verdict::Refuted(counterexample) => Self::Refuted(counterexample),
            Verdict::Unknown(reason) => Self::Unknown(reason),
        }
    }
}
