//! The nth power of a matrix: refuted at a small n, or proved by induction.

use super::Kind;
use super::judgement::Ruling;
use crate::budget::Budget;
use crate::decide::{self, Reason, Sign, Verdict};
use crate::expr::{Assumption, Expr, Node};
use crate::notation::Special;

/// `None` unless a side is a matrix to the power of an integer letter. `compare` rules on two
/// matrices whose entries can be worked out.
pub(super) fn rule_on(
    sides: [&Expr; 2],
    assumptions: &[Assumption],
    budget: &Budget,
    compare: impl Fn([&Expr; 2]) -> Ruling,
) -> Option<Ruling> {
    let [left, right] = sides;
    let (base, count, closed) =
        [(left, right), (right, left)].into_iter().find_map(|(power, closed)| {
            let (Special::OrderedPower, [base, count]) = Special::of(power)? else { return None };
            Some((base, count, closed))
        })?;
    let Node::Variable(n) = count.node() else { return None };
    let has_other_power =
        Special::OrderedPower.occurs_in(closed) || Special::OrderedPower.occurs_in(base);
    if !assumptions.contains(&Assumption::Integer(n.clone())) || base.mentions(n) || has_other_power
    {
        return None;
    }
    let at = |side: &Expr, value: &Expr| side.substitute(&[(n.clone(), value.clone())]);
    let case = |value: &Expr| compare([&at(left, value), &at(right, value)]);
    let is_allowed = |value: &Expr| {
        assumptions.iter().all(|fact| match fact {
            Assumption::Compare(one, relation, other) if one.mentions(n) || other.mentions(n) => {
                decide::compare(&at(one, value), &at(other, value), budget)
                    .is_some_and(|it| relation.admits(it))
            }
            _ => true,
        })
    };
    for value in [1, 2, 3].map(Expr::integer).into_iter().filter(is_allowed) {
        let mut ruling = case(&value);
        if let Verdict::Refuted(witness) = &mut ruling.verdict {
            witness.point.insert(0, (n.clone(), value));
            return Some(ruling);
        }
    }
    let is_positive = decide::sign(count, assumptions, budget) == Some(Sign::Positive);
    let next = at(closed, &(count.clone() + Expr::integer(1)));
    let step = || compare([&Special::OrderedProduct.apply([closed.clone(), base.clone()]), &next]);
    // A lower bound other than these would leave the steps below it unproved.
    let first = Expr::integer(is_positive.into());
    let is_proved = is_allowed(&first)
        && case(&first).verdict == Verdict::Proved
        && step().verdict == Verdict::Proved;
    let remark = is_proved.then(|| format!("by induction on {}", n.as_str()));
    let verdict = if is_proved { Verdict::Proved } else { Verdict::Unknown(Reason::Opaque) };
    Some(Ruling { verdict, kind: Kind::Entries, compared: None, remark })
}
