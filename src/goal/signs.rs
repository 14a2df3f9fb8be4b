//! What `\pm` and `\mp` claim: both signs in step, or one sign or the other.

use smallvec::{SmallVec, smallvec};

use super::readings::Interpretation;
use super::{Givens, Question, Reading};
use crate::expr::{Assumption, Expr, Node};

/// The most signs that are chosen independently of each other.
const MAX_FREE_SIGNS: usize = 3;

/// A reading, and the pairs of sides that must all be equal under it.
type Alternative = (Option<Reading>, SmallVec<[[Expr; 2]; 2]>);

/// The ways in which the signs may be meant, the strictest first.
pub(super) fn alternatives(one: &Interpretation) -> SmallVec<[Alternative; 2]> {
    let sides = [&one.left, &one.right];
    let counts = sides.map(|side| side.descendants().filter(|part| is_sign(part)).count());
    if counts == [0, 0] {
        return smallvec![(None, smallvec![sides.map(Expr::clone)])];
    }
    let mut found = smallvec![(Some(Reading::BothSigns), in_step(sides).into())];
    let has_root = |side: &&Expr| side.any(|node| matches!(node, Node::Root(..)));
    if counts.contains(&0) || sides.iter().any(has_root) {
        found.push((Some(Reading::OneSign), smallvec![some_choice(sides, counts[0] + counts[1])]));
    }
    found
}

/// The sides with the upper signs, and with the lower.
pub fn in_step(sides: [&Expr; 2]) -> [[Expr; 2]; 2] {
    [choose(sides, 0), choose(sides, u64::MAX)]
}

/// The same, but only once if there is no double sign.
pub fn each_sign(sides: [&Expr; 2]) -> Vec<[Expr; 2]> {
    let mut both = Vec::from(in_step(sides));
    both.dedup();
    both
}

/// If an assumption has a double sign, the question under each of them. Both must hold.
pub(super) fn assumed_cases(question: &Question) -> Vec<Question> {
    let is_signed = |fact: &Assumption| matches!(fact, Assumption::Compare(left, _, right) if left.descendants().chain(right.descendants()).any(is_sign));
    let case = |lower| {
        let resolved = |fact: &Assumption| match fact {
            Assumption::Compare(left, relation, right) => {
                let [left, right] = choose([left, right], lower);
                Assumption::Compare(left, *relation, right)
            }
            Assumption::Integer(_) => fact.clone(),
        };
        let assumptions = question.givens.assumptions.iter().map(resolved).collect();
        Question { givens: Givens { assumptions, ..question.givens.clone() }, ..question.clone() }
    };
    let has_cases = question.givens.assumptions.iter().any(is_signed);
    if has_cases { vec![case(0), case(u64::MAX)] } else { Vec::new() }
}

pub(super) fn upper(one: &Interpretation) -> [Expr; 2] {
    choose([&one.left, &one.right], 0)
}

/// An equality that holds wherever some choice of signs makes the sides equal.
fn some_choice(sides: [&Expr; 2], count: usize) -> [Expr; 2] {
    if sides.iter().all(|side| has_outer_signs_only(side)) {
        return choose(sides, 0).map(|side| side.pow(Expr::integer(2)));
    }
    let choices =
        if count <= MAX_FREE_SIGNS { (0..1 << count).collect() } else { vec![0, u64::MAX] };
    let differences = choices.into_iter().map(|lower| choose(sides, lower)).map(|[l, r]| l - r);
    [Expr::product(differences), Expr::integer(0)]
}

/// Whether a choice of signs can only change the sign of the whole.
fn has_outer_signs_only(expr: &Expr) -> bool {
    match expr.node() {
        Node::PlusMinus(_) | Node::Negation(_) | Node::Product(_) | Node::Quotient(..) => {
            expr.children().all(has_outer_signs_only)
        }
        _ => !expr.descendants().any(is_sign),
    }
}

/// Takes the lower sign at the nth `\pm` if the nth bit of `lower` is set.
fn choose(sides: [&Expr; 2], mut lower: u64) -> [Expr; 2] {
    sides.map(|side| resolve(side, &mut lower))
}

fn resolve(expr: &Expr, lower: &mut u64) -> Expr {
    expr.replace(&mut |part| {
        let (is_flipped, operand) = match part.node() {
            Node::PlusMinus(operand) => (false, operand),
            Node::Negation(inner) if is_sign(inner) => (true, inner.children().next()?),
            _ => return None,
        };
        let is_negative = (*lower & 1 == 1) != is_flipped;
        *lower = lower.rotate_right(1);
        let operand = resolve(operand, lower);
        Some(if is_negative { -operand } else { operand })
    })
}

fn is_sign(expr: &Expr) -> bool {
    matches!(expr.node(), Node::PlusMinus(_))
}
