//! What must hold for an expression to have a real value.

use super::Relation::{Greater, GreaterOrEqual, NotEqual};
use super::{Comparison, Expr, Node};

impl Expr {
    /// What this node asks of its operands, given that they have values.
    ///
    /// Authors differ on a power whose exponent is not a written fraction, so that asks for a
    /// positive base.
    pub fn requirements(&self) -> Vec<Comparison> {
        let require = |operand: &Self, relation, limit| Comparison {
            left: operand.clone(),
            relation,
            right: Self::integer(limit),
        };
        match self.node() {
            Node::Quotient(_, below) => vec![require(below, NotEqual, 0)],
            Node::Root(radicand, index) if index % 2 == 0 => {
                vec![require(radicand, GreaterOrEqual, 0)]
            }
            Node::Logarithm { base, argument } => vec![
                require(argument, Greater, 0),
                require(base, Greater, 0),
                require(base, NotEqual, 1),
            ],
            Node::Call(function, argument) => function.domain(argument).collect(),
            Node::Power(base, exponent) => {
                let Some((power, index)) = exponent.as_rational().and_then(|it| it.to_small())
                else {
                    return vec![require(base, Greater, 0)];
                };
                let real = (index % 2 == 0).then(|| require(base, GreaterOrEqual, 0));
                real.into_iter().chain((power <= 0).then(|| require(base, NotEqual, 0))).collect()
            }
            _ => Vec::new(),
        }
    }
}
