//! How near a false step with variables comes to a true one: the strongest evidence of a slip.

use super::evidence::{Evidence, Evidence::*, Grounds, Veto};
use super::{form, neighbours};
use crate::analysis::candidate::Candidate;
use crate::analysis::repair::Nearness;
use crate::analysis::shape::{self, Shape};

pub(super) fn gather(step: &Candidate, grounds: &mut Grounds) -> Result<(), Veto> {
    let Some(form) = form::of(step).filter(|_| !step.profile.is_partly_true) else { return Ok(()) };
    // A misconception in a sentence that denies something is the thing denied.
    let nearness = nearness(step, form.holds_if_linear && !grounds.has(Cautioned));
    let is_near =
        matches!(nearness, Some(NearIdentity | NearWithLetter | NearWithOneAngle | AsIfLinear));
    let company = (is_near || step.profile.shape == Shape::SameVariables)
        .then(|| neighbours::true_neighbours(step));
    nearness.into_iter().chain(company.flatten()).for_each(|evidence| grounds.add(evidence));
    if is_near {
        return Ok(());
    }
    form.excuses.iter().for_each(|excuse| grounds.add(*excuse));
    grounds.add_if(AfterUnread, step.chain.first().expr().is_none());
    grounds.add_if(InTextOfEquations, neighbours::is_in_text_of_equations(step));
    Veto::Rounded.when(form.may_be_rounded)
}

fn nearness(step: &Candidate, holds_if_linear: bool) -> Option<Evidence> {
    let is_later_step = step.own.link > 0 && step.profile.shape == Shape::SameVariables;
    match step.repairs().and_then(|repairs| repairs.nearness) {
        Some(Nearness::Small) => Some(NearIdentity),
        Some(Nearness::Letter) => Some(match shape::occurrences(step.sides()) {
            ..=2 => NearWithOneAngle,
            3..=4 => NearWithLetter,
            _ => NearIdentity,
        }),
        _ if holds_if_linear => Some(AsIfLinear),
        Some(Nearness::Function) => Some(NearWithFunction),
        Some(Nearness::Tautology) if step.chain.links.len() == 1 => Some(NearTautology),
        Some(Nearness::Tautology) if is_later_step => Some(NearRestatement),
        _ => None,
    }
}
