//! The fundamental theorem, on the pieces where an antiderivative is proved continuous.

use super::antiderivative::antiderivative;
use super::pieces::{End, Integral};
use crate::calculus::build::{at, infinite_sign, int};
use crate::calculus::context::Context;
use crate::calculus::limit::{by_continuity, from_side};
use crate::calculus::margin::{Margin, margins};
use crate::calculus::outcome::{Remark, Value};
use crate::calculus::series::Side;
use crate::calculus::terms::Atom;
use crate::expr::Expr;

pub const SUBJECT: &str = "the integral";

/// For bounds that are in order.
pub fn by_antiderivative(integral: &Integral, context: &Context) -> Option<Value> {
    let mut ends = Vec::new();
    for piece in integral.without_corners(context)? {
        let primitive = usable_antiderivative(&piece, &context.assuming(piece.inside()))?;
        if !piece.is_real(context) {
            return None;
        }
        for part in piece.smooth_pieces(&primitive, context)? {
            for side in part.sides() {
                // The value at a lower end is subtracted.
                let signed = int(-side.direction) * primitive.clone();
                ends.push((value_at(&signed, &side, context)?, side));
            }
        }
    }
    Some(total(ends))
}

/// For x·g(x), where an antiderivative of g has a known integral.
pub fn by_parts(
    integral: &Integral,
    context: &Context,
    rest: impl Fn(&Integral) -> Option<Expr>,
) -> Option<Expr> {
    let x = Expr::variable(&integral.variable);
    let terms = context.terms(&integral.body)?;
    let factor = terms.as_term()?.0.get(&Atom::Plain(x.clone())).filter(|power| power.is_one());
    let other = integral
        .with_body(context.multiplied_out(&(integral.body.clone() / factor.map(|_| x.clone())?))?);
    let primitive = usable_antiderivative(&other, context)?;
    let remaining = rest(&integral.with_body(primitive.clone()))?;
    let is_smooth =
        other.is_real(context) && integral.smooth_pieces(&primitive, context)?.len() == 1;
    let product = x * primitive;
    let [low, high] = integral.sides().map(|side| value_at(&product, &side, context)?.finite());
    is_smooth.then(|| Some(high? - low? - remaining))?
}

/// For finite bounds in either order, if the antiderivative is smooth between them in both.
pub fn in_either_order(integral: &Integral, context: &Context) -> Option<Value> {
    let Integral { variable, low, high, .. } = integral;
    let context = &where_it_exists(integral, context)?;
    let primitive = usable_antiderivative(integral, context)?;
    let mut needed = integral.margins(&integral.body);
    needed.retain(|margin| margin.must_be_positive);
    needed.extend(integral.margins(&primitive));
    let orders = [integral.clone(), integral.over(high, low)];
    let is_kept = |margin: &Margin| {
        margin.is_kept(context) || orders.iter().all(|it| it.keeps(margin, context))
    };
    let value = |end| by_continuity(&primitive, variable, end, context);
    needed.iter().all(is_kept).then(|| Some(Value::Finite(value(high)? - value(low)?)))?
}

/// An integral with a letter for a bound exists only while the integrand does, and short of a pole.
pub fn where_it_exists<'a>(integral: &Integral, context: &Context<'a>) -> Option<Context<'a>> {
    let Integral { variable, low, high, .. } = integral;
    let mut context = context.clone();
    for (end, other) in [(high, low), (low, high)] {
        if end.is_constant() || infinite_sign(end).is_some() {
            continue;
        }
        for margin in integral.margins(&integral.body) {
            let sign = match margin.must_be_positive {
                true => Some(1),
                false if is_pole(&margin, integral, &context) => {
                    context.sign(&at(&margin.expr, variable, other))
                }
                false => None,
            };
            let Some(sign) = sign else { continue };
            let there = context.multiplied_out(&(int(sign) * at(&margin.expr, variable, end)))?;
            if context.weak_sign(&there).is_none() {
                context = context.converging_if_positive(&there)?;
            }
        }
    }
    Some(context)
}

/// Whether a margin has one zero, and the integral diverges on both sides of it.
fn is_pole(margin: &Margin, integral: &Integral, context: &Context) -> bool {
    let zero = context.line(&margin.expr, &integral.variable).and_then(|[constant, slope]| {
        Some((-&constant).scaled(&slope.as_rational().filter(|it| !it.is_zero())?.reciprocal()))
    });
    let diverges = |side: Side| matches!(integral.end(&side, context), Some(End::Diverges(_)));
    zero.is_some_and(|zero| {
        [-1, 1].into_iter().all(|it| diverges(Side::new(&integral.variable, &zero.to_expr(), it)))
    })
}

/// An antiderivative that has a value for the same values of the other letters as the integrand.
fn usable_antiderivative(integral: &Integral, context: &Context) -> Option<Expr> {
    let primitive = antiderivative(&integral.body, &integral.variable, context)?;
    let given = margins(&integral.body);
    let is_harmless = |margin: Margin| {
        margin.expr.mentions(&integral.variable)
            || given.contains(&margin)
            || match margin.must_be_positive {
                true => context.is_not_negative(&margin.expr),
                false => context.terms(&margin.expr).is_some_and(|it| context.may_divide_by(&it)),
            }
    };
    margins(&primitive).into_iter().all(is_harmless).then_some(primitive)
}

pub fn value_at(expr: &Expr, side: &Side, context: &Context) -> Option<Value> {
    by_continuity(expr, &side.variable, &side.point, context)
        .map(Value::Finite)
        .or_else(|| from_side(expr, side, context))
}

/// Adds what the ends of the pieces contribute.
fn total(ends: Vec<(Value, Side)>) -> Value {
    let infinite = ends.iter().filter_map(|(value, side)| match value {
        Value::Infinite(sign, _) => Some((*sign, side.clone())),
        _ => None,
    });
    divergence(infinite.collect(), true).unwrap_or_else(|| {
        Value::Finite(Expr::sum(ends.into_iter().filter_map(|(value, _)| value.finite())))
    })
}

/// What an integral is that diverges at these ends, with these signs.
fn divergence(ends: Vec<(i64, Side)>, is_complete: bool) -> Option<Value> {
    let (sign, Side { variable, point, .. }) = ends.first()?.clone();
    let remark = match infinite_sign(&point) {
        Some(_) => Remark::Diverges { subject: SUBJECT },
        None => Remark::Pole { variable, point },
    };
    Some(match is_complete && ends.iter().all(|(own, _)| *own == sign) {
        true => Value::Infinite(sign, Some(remark)),
        false => Value::Missing(remark),
    })
}

/// Finds that an integral diverges, without an antiderivative.
pub fn by_comparison(integral: &Integral, context: &Context) -> Option<Value> {
    let margins = integral.margins(&integral.body);
    let pieces = integral.cut_at_zeros(margins.iter().map(|margin| &margin.expr), context)?;
    let is_proper = |piece: &&Integral| {
        !piece.is_bounded() || context.is_positive(&(piece.high.clone() - piece.low.clone()))
    };
    let sides = pieces.iter().filter(is_proper).flat_map(Integral::sides);
    let ends: Vec<_> = sides.map(|side| (integral.end(&side, context), side)).collect();
    let diverging = ends.iter().filter_map(|(end, side)| match end {
        Some(End::Diverges(sign)) => Some((*sign, side.clone())),
        _ => None,
    });
    let diverging: Vec<_> = diverging.collect();
    let is_complete = !diverging.is_empty()
        && ends.iter().all(|(end, _)| end.is_some())
        && integral.smooth_pieces(&integral.body, context).is_some();
    divergence(diverging, is_complete)
}
