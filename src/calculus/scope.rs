//! The variable that an operation binds: its letter, its range, and the letters that depend on it.

use super::build::{at, at_most, has_infinity, infinite_sign, int, less};
use super::context::Context;
use super::integral::{self, Integral};
use crate::expr::{Approach, Assumption, Expr, Node, Operation, Operator, Relation, Symbol};

/// Within a limit, the variable is taken to lie beyond this, or within its reciprocal of the point.
const NEARNESS: i64 = 64;

/// Gives a bound variable a letter of which nothing else is said.
pub fn renamed_apart(applied: Operation, context: &Context) -> Operation {
    let Operation { operator, variable, body } = &applied;
    let is_taken = context.is_integer(variable)
        || (context.assumptions.iter().flat_map(Assumption::sides))
            .chain(operator.operands())
            .any(|it| it.mentions(variable));
    if operator.keeps_variable() || !is_taken {
        return applied;
    }
    let used: Vec<_> = operator.operands().iter().chain([body]).collect();
    let letter = context.fresh(&used);
    Operation { body: at(body, variable, &Expr::variable(&letter)), variable: letter, ..applied }
}

/// Puts in what the assumptions say of letters that depend on the variable.
/// `None` if a letter may depend on it in a way that is not known.
pub fn with_dependents(body: &Expr, variable: &Symbol, context: &Context) -> Option<Expr> {
    let mut body = body.clone();
    for assumption in &context.assumptions {
        let Assumption::Compare(left, Relation::Equal, right) = assumption else { continue };
        let gap = left.clone() - right.clone();
        if !gap.mentions(variable) {
            continue;
        }
        match left.node() {
            Node::Variable(own) if own != variable && !right.mentions(own) => {
                body = at(&body, own, right)
            }
            Node::Variable(_) if right.variables().len() > 1 => {
                let is_angle = |part: &Expr| {
                    matches!(part.node(), Node::Call(..))
                        && part.variables().iter().any(|it| body.mentions(it))
                };
                if right.descendants().any(is_angle) {
                    return None;
                }
            }
            _ if gap.variables().iter().any(|it| it != variable && body.mentions(it)) => {
                return None;
            }
            _ => {}
        }
    }
    let is_indexed = |letter: &Symbol| {
        letter.as_str().split_once('_').is_some_and(|(_, index)| index.contains(variable.as_str()))
    };
    (!body.variables().iter().any(|letter| letter != variable && is_indexed(letter)))
        .then_some(body)
}

/// What holds of the variable wherever the body matters.
pub fn scope(applied: &Operation, context: &Context) -> Vec<Assumption> {
    let (variable, x) = (&applied.variable, Expr::variable(&applied.variable));
    let near = || int(1) / int(NEARNESS);
    match &applied.operator {
        Operator::Integral([low, high]) => {
            let whole = Integral {
                body: x,
                variable: variable.clone(),
                low: low.clone(),
                high: high.clone(),
            };
            match integral::orientation(&whole, context) {
                Some(1) => whole.inside(),
                Some(-1) => whole.over(high, low).inside(),
                _ => Vec::new(),
            }
        }
        Operator::Sum([low, high]) | Operator::Product([low, high]) => {
            let bounds = [(low, at_most(low.clone(), x.clone())), (high, at_most(x, high.clone()))];
            let bounds =
                bounds.into_iter().filter(|(end, _)| !has_infinity(end)).map(|(_, fact)| fact);
            bounds.chain([Assumption::Integer(variable.clone())]).collect()
        }
        Operator::Limit(point, approach) => match (infinite_sign(point), approach) {
            (Some(sign), _) => {
                let counts = counting_letters(&applied.body).contains(variable);
                let whole = counts.then(|| Assumption::Integer(variable.clone()));
                whole.into_iter().chain([less(int(NEARNESS), int(sign) * x)]).collect()
            }
            (None, side) => {
                let reach = |own| if *side == own { int(0) } else { near() };
                let (low, high) = (
                    point.clone() - reach(Approach::FromAbove),
                    point.clone() + reach(Approach::FromBelow),
                );
                vec![less(low, x.clone()), less(x, high)]
            }
        },
        _ => Vec::new(),
    }
}

/// The letters in the bounds of sums and the orders of derivatives.
pub fn counting_letters(expr: &Expr) -> Vec<Symbol> {
    let counts = |applied: Operation| {
        let counts = matches!(
            applied.operator,
            Operator::Sum(_) | Operator::Product(_) | Operator::Derivative(_)
        );
        let mut inner = counting_letters(&applied.body);
        inner.retain(|letter| *letter != applied.variable);
        inner.extend(
            applied.operator.operands().iter().filter(|_| counts).flat_map(Expr::variables),
        );
        inner
    };
    expr.descendants().filter_map(Expr::as_operation).flat_map(counts).collect()
}
