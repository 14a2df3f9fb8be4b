//! Two scalars that are equal wherever both are defined.

use super::Kind;
use super::estimate;
use super::judgement::Ruling;
use crate::budget::Budget;
use crate::decide::{Reason, decide};
use crate::expr::{Assumption, Expr};

pub(super) fn rule_on(sides: [&Expr; 2], assumptions: &[Assumption], budget: &Budget) -> Ruling {
    // Sides with an unknown function in them are never refuted, so only floats can spare a vain
    // attempt at a proof.
    if sides.into_iter().any(Expr::has_opaque) && estimate::surely_differ(sides, assumptions) {
        return Ruling::unknown(Kind::Identity, Reason::Opaque);
    }
    let verdict = decide(sides[0], sides[1], assumptions, budget);
    Ruling { verdict, kind: Kind::Identity, compared: Some(sides.map(Expr::clone)), remark: None }
}
