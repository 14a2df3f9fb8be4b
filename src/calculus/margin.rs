//! The quantities that must keep away from zero for an expression to be smooth.

use super::build::square;
use super::context::Context;
use crate::decide::Sign;
use crate::expr::{Comparison, Expr, Function, Node, Relation};

/// A quantity that must keep away from zero for an expression to be smooth.
#[derive(Debug, Clone, PartialEq)]
pub struct Margin {
    pub expr: Expr,
    /// Whether the expression has no value where this is negative.
    pub must_be_positive: bool,
}

/// The margins of all parts of an expression, the innermost first.
pub fn margins(expr: &Expr) -> Vec<Margin> {
    let mut margins = Vec::new();
    for part in expr.descendants().collect::<Vec<_>>().into_iter().rev() {
        let kink = match part.node() {
            Node::Call(Function::Abs | Function::Sign, operand) => Some(operand),
            Node::Root(operand, index) if index % 2 == 1 => Some(operand),
            Node::Power(base, exponent) => {
                exponent.as_rational().filter(|it| !it.is_integer()).map(|_| base)
            }
            _ => None,
        };
        let kink = kink.map(|it| Margin { expr: it.clone(), must_be_positive: false });
        for margin in part.requirements().into_iter().map(margin_of).chain(kink) {
            if !margin.expr.is_constant() && !margins.contains(&margin) {
                margins.push(margin);
            }
        }
    }
    margins
}

fn margin_of(Comparison { left, relation, right }: Comparison) -> Margin {
    let left = match left.node() {
        Node::Call(Function::Abs, inner) if right.is_number(1) => square(inner.clone()),
        _ => left,
    };
    let expr = match relation {
        Relation::Less | Relation::LessOrEqual => right - left,
        _ if right.is_number(0) => left,
        _ => left - right,
    };
    Margin { expr, must_be_positive: relation != Relation::NotEqual }
}

impl Margin {
    /// Whether this is proved to be kept.
    pub fn is_kept(&self, context: &Context) -> bool {
        context.weak_sign(&self.expr).is_some_and(|sign| self.admits(sign))
    }

    pub fn admits(&self, sign: Sign) -> bool {
        sign == Sign::Positive || sign == Sign::Negative && !self.must_be_positive
    }
}
