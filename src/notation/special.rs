//! Notation that the scalar algebra has no node for. In an [`Expr`] each is an opaque function
//! with a reserved name, so that nothing commutes or cancels in it before it is worked out.

use crate::expr::{Expr, Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Special {
    /// Its arguments are rows. A vector is one column.
    Matrix,
    Row,
    /// Factors that do not commute.
    OrderedProduct,
    /// A power of a matrix or an operator.
    OrderedPower,
    Dot,
    Cross,
    Norm,
    Transpose,
    Determinant,
    Trace,
    RealPart,
    ImaginaryPart,
    Conjugate,
    Differential,
    /// The terms that a series leaves unwritten.
    Dots,
}

const NAMES: [(Special, &str); 15] = [
    (Special::Matrix, r"\matrix"),
    (Special::Row, r"\row"),
    (Special::OrderedProduct, r"\product"),
    (Special::OrderedPower, r"\power"),
    (Special::Dot, r"\cdot"),
    (Special::Cross, r"\times"),
    (Special::Norm, r"\norm"),
    (Special::Transpose, r"\top"),
    (Special::Determinant, r"\operatorname{det}"),
    (Special::Trace, r"\operatorname{tr}"),
    (Special::RealPart, r"\operatorname{Re}"),
    (Special::ImaginaryPart, r"\operatorname{Im}"),
    (Special::Conjugate, r"\overline"),
    (Special::Differential, r"\differential"),
    (Special::Dots, r"\dots"),
];

impl Special {
    pub fn named(name: &Symbol) -> Option<Self> {
        NAMES.iter().find(|(_, known)| *known == name.as_str()).map(|(special, _)| *special)
    }

    /// What `expr` is an instance of, and its arguments.
    pub fn of(expr: &Expr) -> Option<(Self, &[Expr])> {
        let (name, arguments) = expr.as_named()?;
        Some((Self::named(name)?, arguments))
    }

    pub fn apply(self, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::named(&Symbol::new(NAMES[self as usize].1), arguments.into_iter().collect())
    }

    pub fn occurs_in(self, expr: &Expr) -> bool {
        expr.descendants().any(|part| Self::of(part).is_some_and(|(special, _)| special == self))
    }
}
