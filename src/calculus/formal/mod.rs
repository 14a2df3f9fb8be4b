//! Steps between integrals, sums or limits that hold whatever their values are.

mod integrals;
mod sums;

use super::build::{at, has_infinity, int, operation};
use super::context::Context;
use super::scope::{renamed_apart, with_dependents};
use super::taylor::is_truncated;
use super::terms::{Atom, Terms};
use super::work::{value, with_body_worked_out};
use crate::expr::{Expr, Function, Node, Operation, Operator, Rational, Symbol};
use integrals::between_integrals;
use sums::between_sums;

/// The most operations that are joined into one, and the most ways of joining them that are tried.
const MAX_JOINED: usize = 6;
const MAX_WAYS: usize = 40;
const ATTEMPT_BUDGET: u64 = 300_000;

const LINEARITY: &str = "linearity";
pub const BY_VALUE: &str = "work out both sides";

/// The name of the step from one side to the other, if it is proved.
pub fn step(left: &Expr, right: &Expr, context: &Context) -> Option<&'static str> {
    let gap = prepared(&(left.clone() - right.clone()), context)?;
    let methods = [between_limits, between_integrals, between_sums, by_splitting];
    methods.iter().find_map(|method| context.attempt(4 * ATTEMPT_BUDGET, |it| method(&gap, it)))
}

/// Works out what lies inside the outermost integrals, sums and limits, and all derivatives.
fn prepared(expr: &Expr, context: &Context) -> Option<Expr> {
    let mut is_sound = true;
    let prepared = expr.replace(&mut |part| {
        let applied = part.as_operation()?;
        let ready = match applied.operator {
            Operator::Derivative(_) | Operator::At(_) => value(part, context).finite(),
            _ => with_dependents(&applied.body, &applied.variable, context).and_then(|body| {
                let worked = with_body_worked_out(&Operation { body, ..applied }, context)?;
                Some(renamed_apart(worked, context).into())
            }),
        };
        is_sound &= ready.is_some();
        ready
    });
    is_sound.then_some(prepared)
}

/// The operations in a linear combination, with their coefficients, and the rest.
pub fn linear_parts(
    expr: &Expr,
    is_wanted: impl Fn(&Operator) -> bool,
    context: &Context,
) -> Option<(Vec<(Expr, Operation)>, Expr)> {
    let wanted = |atom: &Atom| match atom {
        Atom::Plain(part) => part.as_operation().filter(|it| is_wanted(&it.operator)),
        _ => None,
    };
    let (mut parts, mut rest) = (Vec::new(), int(0));
    for (monomial, coefficient) in context.terms(expr)?.collected(|atom| wanted(atom).is_some()) {
        match Vec::from_iter(&monomial)[..] {
            [] => rest = coefficient.to_expr(),
            [(atom, power)] if power.is_one() => parts.push((coefficient.to_expr(), wanted(atom)?)),
            _ => return None,
        }
    }
    (1..=MAX_JOINED).contains(&parts.len()).then_some((parts, rest))
}

/// Limits at one point obey every identity that their bodies obey.
fn between_limits(gap: &Expr, context: &Context) -> Option<&'static str> {
    let limits: Vec<_> = gap.descendants().filter_map(Expr::as_operation).collect();
    let first = limits.first().filter(|it| matches!(it.operator, Operator::Limit(..)))?;
    if gap.any(|node| matches!(node, Node::Call(Function::Sign, _)))
        || limits.iter().any(|it| is_truncated(&it.body))
    {
        return None;
    }
    let letter = Expr::variable(&context.fresh(&[gap]));
    let opened = gap.replace(&mut |part| {
        let own = part.as_operation().filter(|own| own.operator == first.operator)?;
        Some(at(&own.body, &own.variable, &letter))
    });
    context.proves(&opened, &int(0)).then_some(if limits.len() > 2 {
        "limit laws"
    } else {
        "same function"
    })
}

/// Tries each choice of one option from every list.
fn find_choice<T: Clone, R>(
    options: &[Vec<T>],
    mut test: impl FnMut(Vec<T>) -> Option<R>,
) -> Option<R> {
    let ways = options.iter().fold(1, |ways: usize, list| ways.saturating_mul(list.len()));
    (0..ways.min(MAX_WAYS)).find_map(|mut way| {
        let pick = |list: &Vec<T>| {
            let picked = list[way % list.len()].clone();
            way /= list.len();
            picked
        };
        test(options.iter().map(pick).collect())
    })
}

/// Writes each integral and sum as differences of running totals, one for each kind of term.
/// Linearity and the joining of adjacent ranges are then plain algebra.
fn by_splitting(gap: &Expr, context: &Context) -> Option<&'static str> {
    let split = split(gap, 0, context);
    let rule = if split.has_operation() { LINEARITY } else { BY_VALUE };
    (split != *gap && context.proves(&split, &int(0))).then_some(rule)
}

fn split(expr: &Expr, depth: usize, context: &Context) -> Expr {
    expr.replace(&mut |part| {
        let applied = part.as_operation().filter(|it| !is_truncated(&it.body))?;
        let ([low, high], is_sum) = match &applied.operator {
            Operator::Integral(bounds) => (bounds.clone(), false),
            Operator::Sum([low, high]) if has_infinity(high) => ([low.clone(), high.clone()], true),
            Operator::Sum([low, high]) => ([low.clone(), high.clone() + int(1)], true),
            _ => return value(part, context).finite(),
        };
        let [letter, end] = ["variable", "end"].map(|name| Symbol::new(&format!("{name} {depth}")));
        let body = split(
            &at(&applied.body, &applied.variable, &Expr::variable(&letter)),
            depth + 1,
            context,
        );
        let collected = context.terms(&body)?.collected(|atom| atom.mentions(&letter));
        let terms = collected.into_iter().map(|(monomial, coefficient)| {
            let body = Terms::term(monomial, Rational::ONE).to_expr();
            let whole = operation(applied.operator.clone(), &letter, body.clone());
            let known = value(&whole, context).finite().filter(|it| !it.has_operation());
            let bounds = [int(0), Expr::variable(&end)];
            let total = operation(
                if is_sum { Operator::Sum(bounds) } else { Operator::Integral(bounds) },
                &letter,
                body,
            );
            coefficient.to_expr()
                * known.unwrap_or_else(|| at(&total, &end, &high) - at(&total, &end, &low))
        });
        Some(Expr::sum(terms))
    })
}
