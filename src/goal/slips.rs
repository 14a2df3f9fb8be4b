//! Whether floats find an equality one slip away from true. This only says where a search for a
//! repair is worth its cost.

use super::estimate::with_stand_ins;
use crate::calculus;
use crate::expr::{Assumption, Expr, Function, Node, Rational, Relation};
use crate::numeric::{Sampler, approximate};

const TRIES: usize = 6;
const TOLERANCE: f64 = 1e-7;
/// A larger side has too many slips to try.
const MAX_SIZE: usize = 150;

/// True also if the sides agree as they are. `None` if floats cannot tell.
pub(super) fn is_near(sides: [&Expr; 2], assumptions: &[Assumption]) -> Option<bool> {
    if has_stray_letter(sides, assumptions) {
        return Some(false);
    }
    if sides.into_iter().any(Expr::has_imaginary_unit) {
        return None;
    }
    let sides =
        sides.map(|side| if side.has_opaque() { with_stand_ins(side) } else { side.clone() });
    let sampler = Sampler::new(&sides, assumptions);
    let (point, values) = calculus::first_values(sides.each_ref(), sampler.points(TRIES))?;
    let is_close = |one: f64, other: f64| (one - other).abs() <= TOLERANCE * (1.0 + other.abs());
    let reaches = |side: &Expr, target: f64| {
        let hits = |slip: &Expr| approximate(slip, &point).is_some_and(|it| is_close(it, target));
        !side.has_operation() && side.size() <= MAX_SIZE && slips(side).iter().any(hits)
    };
    let is_near = is_close(values[0], values[1])
        || reaches(&sides[1], values[0])
        || reaches(&sides[0], values[1]);
    (is_near || !sides[1].has_operation()).then_some(is_near)
}

/// Whether a letter occurs only once, and no equation ties it. It can then never cancel.
fn has_stray_letter(sides: [&Expr; 2], assumptions: &[Assumption]) -> bool {
    let equations =
        assumptions.iter().filter(|it| matches!(it, Assumption::Compare(_, Relation::Equal, _)));
    let all = sides.into_iter().chain(equations.flat_map(Assumption::sides));
    let parts = all.flat_map(Expr::descendants).filter(|it| matches!(it.node(), Node::Variable(_)));
    let mut letters = Vec::from_iter(parts);
    letters.sort();
    let is_own =
        |letter: &Expr| sides.into_iter().flat_map(Expr::descendants).any(|it| it == letter);
    let may_vanish =
        |side: &Expr| side.has_operation() || side.descendants().any(|it| it.is_number(0));
    !sides.into_iter().any(may_vanish)
        && letters.chunk_by(|one, other| one == other).any(|run| run.len() == 1 && is_own(run[0]))
}

/// `expr` with one sign, factor, number, exponent or cofunction changed, in each way.
fn slips(expr: &Expr) -> Vec<Expr> {
    let (one, two) = (Expr::integer(1), Expr::integer(2));
    let mut all =
        vec![-expr.clone(), two.clone() * expr.clone(), expr.clone().scaled(&Rational::HALF)];
    match expr.node() {
        Node::Number(_) => all.extend([expr.clone() + one.clone(), expr.clone() - one]),
        Node::Power(base, _) => all.push(base.clone()),
        Node::Variable(_) => all.push(expr.clone().pow(two)),
        &Node::Call(Function::Trig(family, ratio), ref angle) => all.extend([
            Expr::call(Function::Trig(family, ratio.cofunction()), angle.clone()),
            expr.clone().pow(two),
        ]),
        &Node::Call(Function::Inverse(family, ratio), ref value) => {
            all.push(Expr::call(Function::Inverse(family, ratio.cofunction()), value.clone()));
        }
        _ => {}
    }
    for (index, child) in expr.children().enumerate() {
        all.extend(slips(child).into_iter().map(|slip| {
            let mut indices = 0..;
            expr.map_children(|old| if indices.next() == Some(index) { &slip } else { old }.clone())
        }));
    }
    all
}
