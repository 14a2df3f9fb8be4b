//! Refutes an equality in unknown functions, vectors and derivatives by giving them free values.

use std::collections::BTreeSet;

use super::Kind;
use super::judgement::Ruling;
use crate::budget::Budget;
use crate::decide::{Verdict, decide};
use crate::expr::{Assumption, Expr, Symbol};
use crate::notation::{Special, Style, to_latex};

/// Functions with laws of their own that leave the same call on both sides, as δ(t) cos t = δ(t).
const IDEMPOTENT: [&str; 6] =
    [r"\delta", r"\Theta", r"\theta", r"\text", r"\operatorname", r"\mathbb"];

/// What depends on letters that may stand beside it.
const TIED: [Special; 5] = [
    Special::Dots,
    Special::OrderedPower,
    Special::RealPart,
    Special::ImaginaryPart,
    Special::Conjugate,
];

/// Only where both sides have the same unknowns. Otherwise one may be tied to another, as f(−x) to
/// f(x) or Γ(x + 1) to Γ(x).
pub(super) fn refutation(
    sides: [&Expr; 2],
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<Ruling> {
    let [left, right] = sides.map(outermost_unknowns);
    let is_free = |unknown: &Expr| {
        let is_tied = Special::of(unknown).is_some_and(|(special, _)| TIED.contains(&special));
        let name = unknown.as_named().map(|(name, _)| name.as_str());
        let is_known = |name: &str| {
            Special::of(unknown).is_none() && IDEMPOTENT.iter().any(|it| name.starts_with(it))
        };
        let is_assumed = assumptions.iter().flat_map(Assumption::sides).any(Expr::has_opaque);
        !is_tied && !is_assumed && name.is_some_and(|name| !is_known(name))
    };
    (!left.is_empty() && left == right && left.iter().all(is_free))
        .then(|| with_free_values(sides, Kind::Identity, assumptions, budget))?
}

/// The refutation that takes each unknown for a letter of its own, if there is one.
pub(super) fn with_free_values(
    sides: [&Expr; 2],
    kind: Kind,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<Ruling> {
    let mut as_letter = |part: &Expr| {
        let name = part.as_named().map(|_| to_latex(part, &Style::default()))?;
        Some(Expr::variable(&Symbol::new(name.trim_start_matches(r"\,"))))
    };
    let [left, right] = sides.map(|side| side.replace(&mut as_letter));
    let verdict = decide(&left, &right, assumptions, budget);
    let is_refuted = matches!(verdict, Verdict::Refuted(_));
    is_refuted.then_some(Ruling { verdict, kind, compared: Some([left, right]), remark: None })
}

fn outermost_unknowns(side: &Expr) -> BTreeSet<Expr> {
    let mut found = BTreeSet::new();
    side.replace(&mut |part| {
        part.as_named()?;
        found.insert(part.clone());
        Some(part.clone())
    });
    found
}
