//! A gap that is not negative at one end of a variable's range, and grows from there.

use super::gap::{Gap, Limit, signs};
use crate::budget::Budget;
use crate::decide::exact::Signs;
use crate::decide::verdict::Method;
use crate::expr::{Assumption, Comparison, Expr, Function, Node, Symbol};

/// A longer derivative is not worth going on with.
const MAX_SIZE: usize = 600;

pub type GapProver<'a> = &'a dyn Fn(&Gap, &Budget) -> Option<Method>;

/// `inner` proves the claims about the end and about the derivative.
pub fn prove(gap: &Gap, inner: GapProver, budget: &Budget) -> Option<Method> {
    let has_quotient =
        gap.value.any(|node| matches!(node, Node::Quotient(_, below) if !below.is_constant()));
    let cleared = std::iter::once_with(|| has_quotient.then(|| gap.cleared(budget)).flatten());
    let mut forms = [gap.clone()].into_iter().chain(cleared.flatten());
    forms.find_map(|gap| {
        gap.value.variables().iter().find_map(|variable| {
            budget.share(budget.remaining() / 3 * 2, |share| along(&gap, variable, inner, share))
        })
    })
}

fn along(gap: &Gap, variable: &Symbol, inner: GapProver, budget: &Budget) -> Option<Method> {
    if gap.value.any(|node| matches!(node, Node::Call(Function::Sign, _))) {
        return None;
    }
    let slope = gap.value.derivative(variable)?;
    if slope.descendants().nth(MAX_SIZE).is_some() {
        return None;
    }
    let limits = gap.limits(variable);
    let from = |start: &Limit| from_end(gap, variable, &slope, start, &limits, inner, budget);
    limits.iter().find_map(from)
}

/// By the mean value theorem, on the stretch from `start` to any point of the range.
fn from_end(
    gap: &Gap,
    variable: &Symbol,
    slope: &Expr,
    start: &Limit,
    limits: &[Limit],
    inner: GapProver,
    budget: &Budget,
) -> Option<Method> {
    // Only these assumptions are sure to hold all along the stretch.
    let mut elsewhere = gap.assumptions.clone();
    elsewhere.retain(|assumption| match assumption {
        Assumption::Integer(symbol) => symbol != variable,
        _ => !assumption.sides().any(|side| side.mentions(variable)),
    });
    let stretch = |is_open: bool| {
        let ends = limits.iter().filter(|end| end.is_lower() != start.is_lower());
        let ends = ends.map(|end| end.on(variable, is_open || end.is_strict()));
        elsewhere
            .iter()
            .cloned()
            .chain(ends)
            .chain([start.on(variable, is_open)])
            .collect::<Vec<_>>()
    };
    let (closed, open) = (stretch(false), stretch(true));
    let at_start = gap.value.substitute(&[(variable.clone(), start.limit.clone())]);
    let at_start =
        |is_strict| Gap { value: at_start.clone(), is_strict, assumptions: elsewhere.clone() };
    let value = if start.is_lower() { slope.clone() } else { -slope.clone() };
    let growth = |is_strict| Gap { value: value.clone(), is_strict, assumptions: open.clone() };
    if growth(false).seems_false(budget)
        || !is_defined_throughout(&gap.value, variable, &closed, budget)
        || !is_defined_throughout(slope, variable, &open, budget)
    {
        return None;
    }
    let both = |[first, second]: [bool; 2]| {
        Some(inner(&at_start(first), budget)?.max(inner(&growth(second), budget)?))
    };
    let method = match gap.is_strict {
        false => both([false, false]),
        true => both([true, false]).or_else(|| start.is_strict().then(|| both([false, true]))?),
    };
    Some(method?.max(Method::Monotonicity))
}

/// Whether no part that depends on the variable can lose its value under the assumptions.
fn is_defined_throughout(
    expr: &Expr,
    variable: &Symbol,
    assumptions: &[Assumption],
    budget: &Budget,
) -> bool {
    let mut requirements: Vec<_> = (expr.descendants().filter(|part| part.mentions(variable)))
        .flat_map(Expr::requirements)
        .flat_map(Comparison::without_bars)
        .collect();
    requirements.dedup();
    requirements.into_iter().all(|Comparison { left, relation, right }| {
        signs(&(left - right), assumptions, budget).is_within(Signs::from(relation))
    })
}
