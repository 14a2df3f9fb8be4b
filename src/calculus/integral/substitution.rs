//! The changes of variable that an integrand suggests.

use crate::calculus::build::{exp, int, ln};
use crate::expr::{Constant, Expr, Function, Node, Symbol};

const MAX_INNER_FUNCTIONS: usize = 8;

/// The parts that might be called u, the largest first.
pub fn inner_functions(integrand: &Expr, variable: &Symbol) -> Vec<Expr> {
    let mut inners = Vec::new();
    for part in integrand.descendants().filter(|part| part.mentions(variable)) {
        let operands = match part.node() {
            Node::Call(_, operand) | Node::Root(operand, _) => vec![operand, part],
            Node::Power(base, exponent) if exponent.mentions(variable) => {
                vec![exponent, part, base]
            }
            Node::Power(base, _) | Node::Quotient(_, base) => vec![base],
            Node::Sum(_) | Node::Opaque(..) if part != integrand => vec![part],
            _ => Vec::new(),
        };
        for operand in operands {
            let is_new = operand.mentions(variable) && !inners.contains(operand);
            if is_new && !matches!(operand.node(), Node::Variable(_)) {
                inners.push(operand.clone());
            }
        }
    }
    inners.truncate(MAX_INNER_FUNCTIONS);
    inners
}

/// A solution x of `expr` = `value`, where x occurs once. It may be the wrong one of several.
pub fn inverse(expr: &Expr, variable: &Symbol, value: Expr) -> Option<Expr> {
    if matches!(expr.node(), Node::Variable(_)) {
        return Some(value);
    }
    let (varying, fixed): (Vec<_>, Vec<_>) =
        expr.children().cloned().partition(|child| child.mentions(variable));
    let [inner] = &varying[..] else { return None };
    let value = match expr.node() {
        Node::Sum(_) => value - Expr::sum(fixed),
        Node::Product(_) => value / Expr::product(fixed),
        Node::Negation(_) => -value,
        Node::Quotient(above, below) if above == inner => value * below.clone(),
        Node::Quotient(above, _) => above.clone() / value,
        Node::Root(_, index) => value.pow(int((*index).into())),
        Node::Power(base, exponent) if base == inner => value.pow(int(1) / exponent.clone()),
        Node::Power(base, _) if *base.node() == Node::Constant(Constant::E) => ln(value),
        Node::Call(Function::Ln | Function::Log, _) => exp(value),
        Node::Call(function, _) => Expr::call(function.facts().inverse?, value),
        _ => return None,
    };
    inverse(inner, variable, value)
}
