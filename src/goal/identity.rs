//! Two scalars that are equal wherever both are defined.

use super::Kind;
use super::estimate;
use super::judgement::Ruling;
use crate::budget::Budget;
use crate::decide::{Reason, Verdict, decide};
use crate::expr::{Assumption, Expr};

pub(super) fn rule_on(sides: [&Expr; 2], assumptions: &[Assumption], budget: &Budget) -> Ruling {
    // Sides with an unknown function in them are never refuted, so only floats can spare a vain
    // attempt at a proof.
    if sides.into_iter().any(Expr::has_opaque) && estimate::surely_differ(sides, assumptions) {
        return Ruling::unknown(Kind::Identity, Reason::Opaque);
    }
    let verdict = match decide(sides[0], sides[1], assumptions, budget) {
        open @ Verdict::Unknown(Reason::Complex) => {
            for_small_count(sides, assumptions, budget).unwrap_or(open)
        }
        verdict => verdict,
    };
    Ruling { verdict, kind: Kind::Identity, compared: Some(sides.map(Expr::clone)), remark: None }
}

/// A complex power with a whole exponent has no general form, but can fail for a small one.
fn for_small_count(
    sides: [&Expr; 2],
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<Verdict> {
    let [Assumption::Integer(count)] = assumptions else { return None };
    [1, 2].into_iter().find_map(|value| {
        let value = [(count.clone(), Expr::integer(value))];
        let [left, right] = sides.map(|side| side.substitute(&value));
        let Verdict::Refuted(mut witness) = decide(&left, &right, &[], budget) else { return None };
        witness.point.extend(value);
        Some(Verdict::Refuted(witness))
    })
}
