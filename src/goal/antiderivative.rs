//! Two antiderivatives, which may differ by a constant.

use super::judgement::Ruling;
use super::{Kind, Question, calculus, identity};
use crate::budget::Budget;
use crate::decide::{Reason, Verdict};
use crate::expr::{Assumption, Expr, Node, Operator, Symbol};

pub(super) fn applies(sides: [&Expr; 2], question: &Question) -> bool {
    let adds_constant = |side: &Expr| {
        side.terms().len() > 1
            && side.terms().last().and_then(constant_name).is_some_and(|it| it.starts_with('C'))
    };
    question.integrated.is_some()
        || sides.into_iter().any(|side| variable_of(side).is_some())
        || (question.is_lenient && sides.into_iter().all(adds_constant))
}

/// The variable of the first indefinite integral in `expr`.
pub fn variable_of(expr: &Expr) -> Option<Symbol> {
    let mut operations = expr.descendants().filter_map(Expr::as_operation);
    operations.find(|it| it.operator == Operator::Antiderivative).map(|it| it.variable)
}

pub(super) fn rule_on(
    sides: [&Expr; 2],
    question: &Question,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Ruling {
    let [left, right] = sides.map(|side| without_constant(side, sides));
    if variable_of(&left).or_else(|| variable_of(&right)).is_some() {
        let check = crate::calculus::check(&left, &right, assumptions, budget);
        return calculus::ruling(check, Kind::Antiderivative);
    }
    if !calculus::applies(sides) {
        let exact = identity::rule_on(sides, assumptions, budget);
        if exact.verdict == Verdict::Proved {
            return exact;
        }
    }
    let letters = &left.variables() | &right.variables();
    let stated = question.integrated.as_ref().filter(|variable| letters.contains(variable));
    let Some(variable) = stated.or(letters.first().filter(|_| letters.len() == 1)) else {
        return Ruling::unknown(Kind::Antiderivative, Reason::Opaque);
    };
    let check = crate::calculus::up_to_constant(&left, &right, variable, assumptions, budget);
    calculus::ruling(check, Kind::Antiderivative)
}

/// The name in `C`, `c_1`, `K` or `\text{const}`.
fn constant_name(term: &Expr) -> Option<&str> {
    let name = match (term.node(), term.as_named()) {
        (Node::Variable(name), _) | (_, Some((name, []))) => name.as_str(),
        _ => return None,
    };
    name.trim_start_matches(r"\text{").starts_with(['C', 'c', 'K', 'k']).then_some(name)
}

/// `side` without the terms that are a constant of integration, and occur nowhere else.
fn without_constant(side: &Expr, sides: [&Expr; 2]) -> Expr {
    let is_arbitrary = |term: &Expr| {
        let mut others = sides.into_iter().flat_map(Expr::terms).filter(|other| *other != term);
        constant_name(term).is_some()
            && !others.any(|other| other.descendants().any(|it| it == term))
    };
    Expr::sum(side.terms().iter().filter(|term| !is_arbitrary(term)).cloned())
}
