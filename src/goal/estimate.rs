//! Floating-point looks at an equality. They spare vain proofs, and never give a verdict.

use crate::calculus;
use crate::expr::{Assumption, Constant, Expr, Function, Node, Relation};
use crate::numeric::{FloatPoint, Sampler};

/// Enough tries for one point to lie in most domains.
const TRIES: usize = 16;
const TOLERANCE: f64 = 1e-6;

/// Whether the sides agree at the first point where both have a value; `None` if there is none.
pub fn agree_at_first(sides: [&Expr; 2], points: &[FloatPoint]) -> Option<bool> {
    agree_within(sides, points, TOLERANCE)
}

fn agree_within(sides: [&Expr; 2], points: &[FloatPoint], tolerance: f64) -> Option<bool> {
    let sides =
        sides.map(|side| if side.has_opaque() { with_stand_ins(side) } else { side.clone() });
    let (_, [left, right]) = calculus::first_values(sides.each_ref(), points)?;
    Some((left - right).abs() <= tolerance * (1.0 + left.abs().max(right.abs())))
}

/// Whether a proof is worth trying. Sides with next to no common domain are not, since they would
/// be equal only for want of a point to differ at.
pub fn may_be_equal(sides: [&Expr; 2], points: &[FloatPoint]) -> bool {
    let is_beyond_floats =
        |node: &Node| matches!(node, Node::Constant(Constant::I) | Node::PlusMinus(_));
    agree_at_first(sides, points).unwrap_or_else(|| {
        sides.iter().any(|side| side.has_operation() || side.any(is_beyond_floats))
    })
}

/// Whether the sides may agree at some point that meets the assumptions. If floats find no such
/// point at all, they may.
pub fn may_hold_somewhere(sides: [&Expr; 2], assumptions: &[Assumption]) -> bool {
    let sampler = Sampler::new(sides, assumptions);
    let mut found =
        sampler.points(4 * TRIES).filter_map(|point| agree_at_first(sides, &[point])).peekable();
    found.peek().is_none() || found.any(|agrees| agrees)
}

/// Whether the sides agree at the first point that floats try.
pub fn seems_identity(sides: [&Expr; 2]) -> bool {
    agree_at_first(sides, &Vec::from_iter(Sampler::new(sides, &[]).points(1))) == Some(true)
}

/// Whether a root keeps real sides from having a value at any point that floats try.
pub(super) fn lacks_domain(sides: [&Expr; 2], assumptions: &[Assumption]) -> bool {
    let is_real = |side: &&Expr| !side.has_imaginary_unit() && !side.has_opaque();
    let mut roots = sides.into_iter().filter(is_real).flat_map(Expr::descendants);
    roots.any(|root| {
        let has_value = |point: &FloatPoint| crate::numeric::approximate(root, point).is_some();
        matches!(root.node(), Node::Root(..)) && !root.has_plus_minus() && {
            let points = Vec::from_iter(Sampler::new([root], assumptions).points(TRIES));
            !points.is_empty() && !points.iter().any(has_value)
        }
    })
}

/// Whether the sides agree, as far as rounded numbers could, at a point that meets the assumptions.
pub(super) fn is_plausible(sides: [&Expr; 2], assumptions: &[Assumption]) -> bool {
    const ROUNDING: f64 = 0.05;
    if sides.into_iter().any(Expr::has_imaginary_unit) {
        return true;
    }
    let may_be_rounded =
        sides.into_iter().any(super::has_decimal) || sides.into_iter().all(Expr::is_constant);
    let tolerance = if may_be_rounded { ROUNDING } else { TOLERANCE };
    let sampler = Sampler::new(sides, assumptions);
    let mut agreements =
        sampler.points(TRIES / 2).filter_map(|point| agree_within(sides, &[point], tolerance));
    agreements.next() == Some(true)
}

/// Whether sides with unknown functions in them differ for some choice of those.
pub(super) fn surely_differ(sides: [&Expr; 2], assumptions: &[Assumption]) -> bool {
    let is_about_unknown = |fact: &Assumption| matches!(fact, Assumption::Compare(left, Relation::Equal, right) if left.has_opaque() || right.has_opaque());
    let points = || Vec::from_iter(Sampler::new(sides, assumptions).points(TRIES).take(4));
    !assumptions.iter().any(is_about_unknown) && agree_at_first(sides, &points()) == Some(false)
}

/// Puts some positive function, a different one for each name, in the place of each unknown one.
pub(super) fn with_stand_ins(expr: &Expr) -> Expr {
    if expr.has_operation() || super::calculus::applies([expr, expr]) {
        return expr.clone();
    }
    let inner = expr.map_children(with_stand_ins);
    let Some((name, arguments)) = inner.as_named() else { return inner };
    let phase = Expr::integer(name.as_str().bytes().map(i64::from).sum());
    Expr::integer(2)
        + Expr::call(Function::SIN, Expr::sum(arguments.iter().cloned().chain([phase])))
}
