//! Which letter of a step is the unknown, and which count periods.

use std::collections::BTreeSet;

use super::Equation;
use crate::expr::{Constant, Expr, Node, Rational, Symbol};
use crate::solve;

/// The letters that count periods even where the text does not call them integers.
pub const USUAL_COUNTERS: [&str; 6] = ["k", "n", "m", "l", "j", "p"];
/// Where several letters could be the unknown, the first of these that occurs is.
const USUAL_UNKNOWNS: [&str; 3] = ["x", r"\theta", "t"];

pub fn letters(line: &[Equation]) -> BTreeSet<Symbol> {
    line.iter().flatten().flat_map(Expr::variables).collect()
}

pub fn solved_letter(line: &[Equation]) -> Option<&Symbol> {
    let [first, _] = line.first()?;
    let Node::Variable(letter) = first.node() else { return None };
    line.iter().all(|[left, right]| left == first && !right.mentions(letter)).then_some(letter)
}

pub fn likeliest_unknown<'a>(
    candidates: &BTreeSet<Symbol>,
    below: &[Equation],
    sides: impl Iterator<Item = &'a Expr>,
) -> Option<Symbol> {
    let inside: BTreeSet<_> = sides.flat_map(solve::letters_in_functions).collect();
    let rank = |letter: &&Symbol| {
        let usual = USUAL_UNKNOWNS.iter().position(|usual| *usual == letter.as_str());
        let counts = USUAL_COUNTERS.contains(&letter.as_str());
        let is_isolated = below.iter().all(|[left, _]| left.variables().iter().eq([*letter]));
        (!inside.contains(*letter), !is_isolated, counts, usual.unwrap_or(usize::MAX))
    };
    candidates.iter().min_by_key(rank).cloned()
}

/// Whether `letter` occurs only outside functions, in terms that also hold π or degrees, or as the
/// exponent of −1.
pub fn only_counts_angles(expr: &Expr, letter: &Symbol) -> bool {
    let is_angle = |node: &Node| matches!(node, Node::Constant(Constant::Pi) | Node::Degrees(_));
    match expr.node() {
        _ if !expr.mentions(letter) => true,
        Node::Power(base, _) => base.as_rational() == Some(-Rational::ONE),
        Node::Quotient(above, below) => {
            !below.mentions(letter) && only_counts_angles(above, letter)
        }
        Node::Product(_) | Node::Degrees(_) if expr.any(is_angle) => {
            !solve::letters_in_functions(expr).contains(letter)
        }
        Node::Sum(_) | Node::Negation(_) | Node::Product(_) => {
            expr.children().all(|child| only_counts_angles(child, letter))
        }
        _ => false,
    }
}
