//! How near a false step with variables comes to a true one: the strongest evidence of a slip.

use super::evidence::{Evidence, Evidence::*, Grounds, Veto};
use super::form::Form;
use super::{distance, neighbours};
use crate::analysis::candidate::Candidate;
use crate::analysis::repair::{Nearness, Repairs};
use crate::analysis::shape::{self, Shape};
use crate::elaborate::deep_parts;

/// The sizes of two sides together, in nodes: `x = r\cos\theta` has 5.
const SHORT: usize = 8;
const LONG: usize = 18;

/// What can be hoped for from this evidence, in all but rare cases.
pub(super) const GREATEST_HELP: [Evidence; 4] = [NearIdentity, NearAndLong, TrueStep, BindingClose];

pub(super) fn gather(step: &Candidate, form: &Form, grounds: &mut Grounds) -> Result<(), Veto> {
    let Some(repairs) = step.repairs().filter(|_| !step.profile.is_partly_true) else {
        return Ok(());
    };
    Veto::OwnNotation.when(repairs.true_by_habit.is_some())?;
    let around = &step.prose.context(step.own.step.right.region).surroundings;
    Veto::Corrected.when(step.is_corrected_within(&(around.before.start..around.after.end)))?;
    // A misconception in a sentence that denies something is the thing denied.
    let nearness = match form.holds_in_other_variable {
        true => Some(OtherVariable),
        false => nearness(step, &repairs, form.holds_if_linear && !grounds.has(Cautioned)),
    };
    nearness.into_iter().for_each(|evidence| grounds.add(evidence));
    let gain = step.best_gain();
    grounds.add_if(MendsNeighbour, gain > Some(0));
    let is_near = matches!(
        nearness,
        Some(
            NearIdentity
                | NearWithLetter
                | NearWithOneAngle
                | NearValue
                | AsIfLinear
                | OtherVariable
        )
    );
    // True steps beside one that brings in new letters show only that it substitutes.
    if is_near || matches!(step.profile.shape, Shape::SameVariables | Shape::Constants) {
        neighbours::true_neighbours(step).into_iter().for_each(|evidence| grounds.add(evidence));
    }
    if is_near {
        let size: usize =
            step.own.question.likeliest().into_iter().map(|it| deep_parts(it).len()).sum();
        grounds.add_if(NearAndLong, size >= LONG);
        grounds.add_if(NearAndShort, size <= SHORT && step.own.is_refuted_in_context());
        grounds.add_if(NearByRareSlip, repairs.are_all_rare());
        // Any two segments become alike when their letters are changed.
        let names_points = form.excuses.contains(&NamesPoints);
        grounds.add_if(NamesPoints, names_points && repairs.nearness == Some(Nearness::Letter));
        neighbours::gather_on_bindings(step, grounds);
        return Ok(());
    }
    distance::gather(step, form, grounds)
}

fn nearness(step: &Candidate, repairs: &Repairs, holds_if_linear: bool) -> Option<Evidence> {
    let (shape, is_chain) = (step.profile.shape, step.chain.links.len() > 1);
    match repairs.nearness {
        Some(_) if shape.is_value() => Some(NearValue),
        Some(Nearness::Small) => Some(NearIdentity),
        Some(Nearness::Letter) => Some(match shape::occurrences(step.sides()) {
            ..=2 => NearWithOneAngle,
            3..=4 => NearWithLetter,
            _ => NearIdentity,
        }),
        _ if holds_if_linear => Some(AsIfLinear),
        Some(Nearness::Function) => Some(NearWithFunction),
        Some(Nearness::Tautology) if !is_chain => Some(NearTautology),
        Some(Nearness::Tautology) => (shape == Shape::SameVariables).then_some(NearRestatement),
        Some(Nearness::Factor) => Some(NearWithFactor),
        None => None,
    }
}
