//! One scalar that is less than another wherever both are defined and the assumptions hold.

use super::judgement::Ruling;
use super::{Kind, calculus};
use crate::budget::Budget;
use crate::decide::{self, Reason};
use crate::expr::{Assumption, Expr, Relation};

pub(super) fn rule_on(
    sides: [&Expr; 2],
    relation: Relation,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Ruling {
    let [left, right] = sides.map(|side| match side.has_operation() {
        true => crate::calculus::evaluate(side, assumptions, budget).result().clone(),
        false => side.clone(),
    });
    if calculus::applies([&left, &right]) {
        return Ruling::unknown(Kind::Inequality, Reason::Opaque);
    }
    let sign = decide::sign(&(left.clone() - right.clone()), assumptions, budget);
    let holds = sign == Some(decide::Sign::Negative) && relation.admits(std::cmp::Ordering::Less);
    let verdict =
        if holds { decide::Verdict::Proved } else { decide::Verdict::Unknown(Reason::NoProof) };
    let remark = None;
    Ruling { verdict, kind: Kind::Inequality, compared: Some([left, right]), remark }
}
