//! What the words around a step say of it.

use super::evidence::{Evidence::*, Grounds, Veto};
use crate::analysis::candidate::Candidate;
use crate::analysis::checker::Footing;
use crate::analysis::cues::Cue;
use crate::analysis::sample;
use crate::analysis::shape::Shape;
use crate::analysis::wording::Wording;
use crate::expr::{Assumption, Symbol};
use crate::notation::Special;

pub(super) fn gather(
    step: &Candidate,
    wording: &Wording,
    grounds: &mut Grounds,
) -> Result<(), Veto> {
    let (sentence, afar) = (wording.sentence(), wording.background.and(wording.heading));
    Veto::Doubted.when(is_doubted(wording))?;
    if step.profile.shape == Shape::Constants {
        return Veto::Supposed.when(
            wording.before.poses && step.chain.links.len() == 1 && !step.sides()[0].has_operation(),
        );
    }
    let has_range = || {
        wording.anywhere().has(Cue::Range)
            || step.checker.states_range(step.own.chain, &step.profile.variables)
    };
    Veto::RangeStated.when(step.profile.is_partly_true && has_range())?;

    // In "let f(x) = a = b", only the first link is posed.
    // And "so that du = …" follows from a substitution.
    let is_posed = wording.before.poses
        && !step.follows_definition()
        && !step.follows_true_step()
        && !Special::Differential.occurs_in(step.sides()[0]);
    let is_asserted = sentence.purpose == Some(Cue::Assert);
    let is_to_solve = sentence.purpose == Some(Cue::Solve);
    let has_no_purpose = !is_asserted && !is_to_solve;
    grounds.add_if(Posed, is_posed && !is_to_solve);
    // In the course of solving, a later step of a chain only rewrites the member before it.
    let is_first = step.own.link == 0;
    // And what the text's own definitions nearly prove is a result, not the task.
    let is_task = is_first && step.own.footing != Footing::Mended;
    let is_solution = step.own.question.givens.equation.is_some();
    grounds.add_if(if is_task { ToSolve } else { WhileSolving }, is_to_solve && !is_solution);
    // "Solve with an identity" and "to solve it, take the identity" have the same cues.
    let is_mixed = is_asserted && sentence.has(Cue::Solve) && !sentence.has(Cue::Prove);
    grounds.add_if(SolvingByIdentity, is_mixed);
    grounds.add_if(Asserted, is_asserted && !is_posed && !is_mixed);
    grounds.add_if(AssertedAfar, has_no_purpose && afar.purpose == Some(Cue::Assert));
    let solves_afar = afar.purpose == Some(Cue::Solve) || wording.heading.has(Cue::Seek);
    grounds.add_if(SolvingAfar, solves_afar && !is_to_solve);
    grounds.add_if(Sought, sentence.has(Cue::Seek) && has_no_purpose && !is_posed);
    grounds.add_if(Conditional, sentence.has(Cue::Suppose) && !is_posed);
    if step.profile.variables.len() > 1 {
        grounds.add_if(OfFigure, sentence.has(Cue::Figure));
        grounds.add_if(FigureAfar, afar.has(Cue::Figure) && !sentence.has(Cue::Figure));
    }
    grounds.add_if(GivenAsReason, sentence.purpose == Some(Cue::Reason));
    grounds.add_if(Cautioned, sentence.has(Cue::Caution));
    let is_count = |letter: &Symbol| {
        ["n", "N", "k", "m"].contains(&letter.as_str())
            || step.own.judgement.assumptions.contains(&Assumption::Integer(letter.clone()))
    };
    let mut counts = step.profile.variables.iter().filter(|letter| is_count(letter));
    let speaks_of_parity = sentence.and(wording.background).has(Cue::Parity);
    let may_hold = |count| sample::may_hold_for_one_parity(step.sides(), count);
    grounds.add_if(OfParity, speaks_of_parity && counts.any(may_hold));
    Ok(())
}

pub(super) fn is_doubted(wording: &Wording) -> bool {
    wording.is_questioned
        || wording.sentence().and(wording.sequel).and(wording.heading).has(Cue::Doubt)
}
