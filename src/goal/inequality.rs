//! One scalar that is less than another wherever both are defined and the assumptions hold.

use super::judgement::Ruling;
use super::{Kind, calculus};
use crate::budget::Budget;
use crate::decide::{self, Decision, Reason};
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
    let Decision { verdict, method } =
        decide::inequality(&left, relation, &right, assumptions, budget);
    let remark = method.map(|method| format!("by {method}"));
    Ruling { verdict, kind: Kind::Inequality, compared: Some([left, right]), remark }
}
