//! What occurs anywhere in a tree. Every layer asks often, so it is noted when a node is built.

use super::{Constant, Expr, Head, Node};

#[derive(Clone, Copy)]
pub(super) struct Contents(u8);

const VARIABLE: u8 = 1;
const IMAGINARY_UNIT: u8 = 1 << 1;
const PLUS_MINUS: u8 = 1 << 2;
const OPAQUE: u8 = 1 << 3;
const OPERATION: u8 = 1 << 4;
const TRIGONOMETRY: u8 = 1 << 5;

impl Contents {
    pub fn of(node: &Node) -> Self {
        let own = match node {
            Node::Variable(_) => VARIABLE,
            Node::Constant(Constant::I) => IMAGINARY_UNIT,
            Node::PlusMinus(_) => PLUS_MINUS,
            Node::Call(function, _) if function.is_trigonometric() => TRIGONOMETRY,
            Node::Opaque(Head::Name(_), _) => OPAQUE,
            Node::Opaque(Head::Operation(operation), _) => {
                OPAQUE | OPERATION | (operation.body.0.contents.0 & TRIGONOMETRY)
            }
            _ => 0,
        };
        Self(node.children().fold(own, |all, child| all | child.0.contents.0))
    }
}

impl Expr {
    fn has(&self, any_of: u8) -> bool {
        self.0.contents.0 & any_of != 0
    }

    pub fn has_variable(&self) -> bool {
        self.has(VARIABLE)
    }

    pub fn has_imaginary_unit(&self) -> bool {
        self.has(IMAGINARY_UNIT)
    }

    pub fn has_plus_minus(&self) -> bool {
        self.has(PLUS_MINUS)
    }

    pub fn has_opaque(&self) -> bool {
        self.has(OPAQUE)
    }

    pub fn has_operation(&self) -> bool {
        self.has(OPERATION)
    }

    /// Whether a circular or hyperbolic function, or an inverse of one, occurs.
    pub fn has_trigonometry(&self) -> bool {
        self.has(TRIGONOMETRY)
    }

    /// Whether this stands for one known number.
    pub fn is_constant(&self) -> bool {
        !self.has(VARIABLE | OPAQUE | PLUS_MINUS)
    }
}
