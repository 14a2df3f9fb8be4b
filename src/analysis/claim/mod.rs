//! Whether a false step is offered as true. Most are not: they are equations to solve, definitions,
//! or true of some figure. The files here gather evidence, and [`evidence`] weighs it.

mod evidence;
mod form;
mod nearness;
mod neighbours;
mod numbers;
mod prose;

use std::sync::LazyLock;

pub use evidence::Grounds;
use evidence::{Evidence, Veto};

use super::Claim;
use super::candidate::Candidate;
pub(super) use super::shape::Shape;
use crate::notation::LinkKind;

/// Set by `tools/fit_weights.py`. All evidence is then gathered, and each record shows it.
static SHOWS_GROUNDS: LazyLock<bool> =
    LazyLock::new(|| std::env::var_os("TRIGLS_EVIDENCE").is_some());

/// The decision, and its grounds if they are to be shown.
pub(super) fn weigh(candidate: &Candidate) -> (Claim, Option<Grounds>) {
    if candidate.is_marked() {
        return (Claim { is_claimed: true, reason: "a comment marks it as an identity" }, None);
    }
    let mut grounds = Grounds::default();
    grounds.veto = gather(candidate, &mut grounds).err();
    (grounds.claim(), SHOWS_GROUNDS.then_some(grounds))
}

/// Costly evidence comes last, and is gathered only while it could change the decision.
fn gather(candidate: &Candidate, grounds: &mut Grounds) -> Result<(), Veto> {
    let Some(form) = form::of(candidate) else { return Ok(()) };
    *grounds = form.grounds;
    grounds.veto.map_or(Ok(()), Err)?;
    grounds.add_if(Evidence::Identical, candidate.own.step.kind == LinkKind::Identical);
    if grounds.total() <= 0 && !form.could_be_mistyped {
        return Ok(());
    }
    let wording = candidate.wording();
    prose::gather(candidate, &wording, grounds)?;
    neighbours::gather(candidate, grounds)?;
    if candidate.profile.shape == Shape::Constants || !candidate.is_false() {
        return Ok(());
    }
    let could_win = |grounds: &Grounds, help: i32| *SHOWS_GROUNDS || grounds.total() + help > 0;
    if could_win(grounds, Evidence::NearIdentity.weight() + Evidence::TrueStep.weight()) {
        nearness::gather(candidate, grounds)?;
    }
    if could_win(grounds, 0) {
        grounds.add_if(Evidence::Consequence, neighbours::is_consequence(candidate, &wording));
    }
    Ok(())
}
