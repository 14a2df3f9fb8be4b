//! Limits, from the first term of a series.

use super::build::{at, has_infinity, has_unknown, infinite_sign, signed_infinity};
use super::context::Context;
use super::derivative::is_entire;
use super::margin::{Margin, margins};
use super::outcome::{Remark, Value, Worked};
use super::series::{Scale, Side};
use crate::expr::{Approach, Expr, Function, Node, Symbol};
use crate::rewrite::tidy;

pub const SUBSTITUTION: &str = "substitute, by continuity";
pub const SERIES: &str = "series expansion";

pub fn limit(
    body: &Expr,
    variable: &Symbol,
    point: &Expr,
    approach: Approach,
    context: &Context,
) -> Option<Worked> {
    let is_infinite = infinite_sign(point).is_some();
    if has_infinity(point) && !is_infinite || has_infinity(body) {
        return None;
    }
    if let Some(value) = by_continuity(body, variable, point, context) {
        return Some((Value::Finite(value), SUBSTITUTION));
    }
    let from = |direction| from_side(body, &Side::new(variable, point, direction), context);
    let is_undefined =
        |direction| is_undefined(body, &Side::new(variable, point, direction), context);
    let value = match approach {
        Approach::FromBelow => from(-1)?,
        Approach::FromAbove => from(1)?,
        Approach::BothSides if is_infinite => from(1)?,
        Approach::BothSides => match from(1) {
            Some(Value::Finite(value)) if is_meromorphic(body) => Value::Finite(value),
            above => match (from(-1), above) {
                (Some(below), Some(above)) => joined(below, above, context)?,
                (None, Some(above)) if is_undefined(-1) => above,
                (Some(below), None) if is_undefined(1) => below,
                _ => return None,
            },
        },
    };
    Some((value, SERIES))
}

/// Such a function cannot have a finite limit from one side only.
fn is_meromorphic(expr: &Expr) -> bool {
    match expr.node() {
        Node::Call(Function::Trig(..), angle) => is_entire(angle),
        Node::Power(base, exponent) if exponent.as_rational().is_some_and(|it| it.is_integer()) => {
            is_meromorphic(base)
        }
        Node::Sum(_) | Node::Product(_) | Node::Negation(_) | Node::Quotient(..) => {
            expr.children().all(is_meromorphic)
        }
        _ => is_entire(expr),
    }
}

/// The value at a point around which the expression is smooth.
pub fn by_continuity(
    body: &Expr,
    variable: &Symbol,
    point: &Expr,
    context: &Context,
) -> Option<Expr> {
    if !body.mentions(variable) {
        return Some(body.clone());
    }
    let is_kept = |margin: &Margin| {
        !margin.expr.mentions(variable)
            || context
                .multiplied_out(&at(&margin.expr, variable, point))
                .is_some_and(|expr| Margin { expr, ..margin.clone() }.is_kept(context))
    };
    let is_known = !has_infinity(point) && !has_unknown(body) && !body.has_operation();
    (is_known && margins(body).iter().all(is_kept)).then(|| at(body, variable, point))
}

pub fn from_side(body: &Expr, side: &Side, context: &Context) -> Option<Value> {
    let whole = side.ask(body, context, |on, series| {
        let is_small = |scale| Some(on.compare(scale, &Scale::ONE)?.is_lt());
        let series = on.trimmed(series);
        if series.size().map_or(Some(true), is_small)? {
            return Some(Some(Value::Finite(Expr::integer(0))));
        }
        // A longer series would begin with the same term.
        let (scale, first) = series.terms.first()?;
        Some(match *scale == Scale::ONE {
            true => on.is_steady(first).then(|| Value::Finite(first.to_expr())),
            false => on.sign(first).map(|sign| Value::Infinite(sign, None)),
        })
    });
    whole.unwrap_or_else(|| {
        // Terms whose sizes cannot be compared may still each have a limit.
        let terms = context.terms(body).filter(|terms| terms.iter().count() > 1)?;
        let limits = terms.each().map(|term| from_side(&term.to_expr(), side, context)?.finite());
        Some(Value::Finite(Expr::sum(limits.collect::<Option<Vec<_>>>()?)))
    })
}

fn is_undefined(body: &Expr, side: &Side, context: &Context) -> bool {
    let is_broken = |margin: &Margin| side.sign(&margin.expr, context) == Some(-1);
    margins(body).iter().filter(|margin| margin.must_be_positive).any(is_broken)
}

fn joined(below: Value, above: Value, context: &Context) -> Option<Value> {
    if below == above {
        return Some(above);
    }
    if let (Value::Finite(first), Value::Finite(second)) = (&below, &above) {
        if context.proves(first, second) {
            return Some(above);
        }
        context.sign(&(first.clone() - second.clone()))?;
    }
    let written = |value| match value {
        Value::Finite(value) => Some(tidy(&value)),
        Value::Infinite(sign, _) => Some(signed_infinity(sign)),
        Value::Missing(_) => None,
    };
    Some(Value::Missing(Remark::Jump([written(below)?, written(above)?])))
}
