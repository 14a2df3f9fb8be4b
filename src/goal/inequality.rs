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
    let decision = decide::inequality(&left, relation, &right, assumptions, budget);
    let remark = decision.method.map(|method| method.to_string());
    Ruling { verdict: decision.verdict, kind: Kind::Inequality, compared: Some([left, right]), remark }
}
