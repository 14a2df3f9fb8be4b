//! A false inequality. Nearly all are conditions, or estimates on a range that the text implies.

use super::evidence::{Evidence::*, Grounds, Veto};
use crate::analysis::candidate::Candidate;
use crate::analysis::cues::Cue;
use crate::analysis::sample;
use crate::analysis::shape::Shape;
use crate::analysis::wording::Wording;
use crate::expr::Assumption;
use crate::numeric::rough_order;

/// Values that a length, a ratio and an acute angle can all have.
const SMALL_POSITIVE: [f64; 3] = [0.1, 0.4, 0.7];

pub(super) fn gather(
    step: &Candidate,
    wording: &Wording,
    grounds: &mut Grounds,
) -> Result<(), Veto> {
    let (sentence, variables) = (wording.sentence(), &step.profile.variables);
    if step.profile.shape == Shape::Constants {
        grounds.add(InequalityOfNumbers);
        return Ok(());
    }
    let is_asserted = sentence.has(Cue::Prove) || sentence.has(Cue::Always);
    Veto::Condition.when(!is_asserted || wording.before.poses || variables.len() > 1)?;
    grounds.add(InequalityAsserted);
    let judgement = &step.own.judgement;
    let bounded = Vec::from_iter(judgement.assumptions.iter().flat_map(Assumption::sides));
    if variables.iter().all(|name| bounded.iter().any(|side| side.mentions(name))) {
        return Ok(());
    }
    let holds_at = |value: f64| {
        let point = Vec::from_iter(variables.iter().map(|name| (name.clone(), value)));
        sample::values(step.sides(), &point)
            .is_none_or(|[l, r]| judgement.relation.admits(rough_order(l, r)))
    };
    // "For all x such that …, " and "for all x > 0" bring in a condition as well.
    Veto::Condition.when(!step.sides().into_iter().any(|side| side.has_trigonometry()))?;
    Veto::Condition.when(sentence.has(Cue::Suppose) || sentence.has(Cue::Range))?;
    Veto::RangeImplied.when(SMALL_POSITIVE.into_iter().all(holds_at))
}
