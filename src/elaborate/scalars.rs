//! Only scalars commute. These constructors keep anything else out of the scalar algebra.

use crate::expr::{Expr, Family, Function, Node, Symbol};
use crate::notation::Special;

/// The accents and fonts that mark a vector, a matrix or an operator.
const MARKS: [&str; 9] = [
    r"\nabla{",
    r"\vec{",
    r"\overrightarrow{",
    r"\mathbf{",
    r"\bold{",
    r"\boldsymbol{",
    r"\bm{",
    r"\pmb{",
    r"\hat{",
];

/// The letter under a mark of a vector, a matrix or an operator.
pub(super) fn marked_letter(name: &Symbol) -> Option<&str> {
    MARKS.iter().find_map(|mark| name.as_str().strip_prefix(mark)?.split('}').next())
}

pub(super) fn is_scalar(expr: &Expr) -> bool {
    if let Some(operation) = expr.as_operation() {
        return is_scalar(&operation.body);
    }
    match (Special::of(expr), expr.as_named()) {
        (Some((Special::Norm | Special::Determinant | Special::Trace | Special::Dots, _)), _) => {
            true
        }
        (Some((Special::Dot, operands)), _) => !operands.iter().any(may_be_matrix),
        (Some((Special::Matrix | Special::Transpose, _)), _) => false,
        (Some((Special::OrderedProduct | Special::OrderedPower | Special::Cross, _)), _) => false,
        (None, Some((name, _))) => marked_letter(name).is_none(),
        _ => matches!(expr.node(), Node::Call(..)) || expr.children().all(is_scalar),
    }
}

fn may_be_matrix(expr: &Expr) -> bool {
    expr.descendants().any(|part| match (Special::of(part), part.as_named()) {
        (Some((Special::Row, entries)), _) => entries.len() > 1,
        (None, Some((name, _))) => {
            !name.as_str().starts_with(r"\vec")
                && marked_letter(name).is_some_and(|it| it.starts_with(char::is_uppercase))
        }
        _ => false,
    })
}

/// A product in which the factors that are no scalars keep their order. `join` says how they meet.
pub(super) fn product(factors: Vec<Expr>, join: Special) -> Expr {
    if factors.iter().filter(|factor| !is_scalar(factor)).count() < 2 {
        return Expr::product(factors);
    }
    let (mut scalars, ordered): (Vec<_>, Vec<_>) = factors.into_iter().partition(is_scalar);
    let join = if ordered.len() == 2 { join } else { Special::OrderedProduct };
    scalars.push(join.apply(ordered));
    Expr::product(scalars)
}

pub(super) fn quotient(above: Expr, below: Expr) -> Expr {
    if is_scalar(&below) {
        return above / below;
    }
    product(vec![above, power(below, Expr::integer(-1))], Special::OrderedProduct)
}

pub(super) fn power(base: Expr, exponent: Expr) -> Expr {
    match is_scalar(&base) && is_scalar(&exponent) {
        true => base.pow(exponent),
        false => Special::OrderedPower.apply([base, exponent]),
    }
}

pub(super) fn call(function: Function, argument: Expr) -> Expr {
    // In many countries a hat marks an angle.
    let is_angle = || {
        let mut names = argument.descendants().filter_map(Expr::as_named);
        matches!(function, Function::Trig(Family::Circular, _))
            && names.all(|(name, _)| name.as_str().starts_with(r"\hat"))
    };
    if is_scalar(&argument) || is_angle() {
        return Expr::call(function, argument);
    }
    match (function, Special::of(&argument)) {
        (Function::Abs, Some((Special::Matrix, rows)))
            if rows.len() > 1 && rows[0].children().count() == rows.len() =>
        {
            Special::Determinant.apply([argument])
        }
        (Function::Abs, _) => Special::Norm.apply([argument]),
        _ => {
            let name = Symbol::new(&format!(r"\operatorname{{{}}}", function.name()));
            Special::OrderedProduct.apply([Expr::named(&name, vec![argument])])
        }
    }
}

pub fn matrix(entries: &[Expr], columns: usize) -> Expr {
    Special::Matrix.apply(entries.chunks(columns).map(|row| Special::Row.apply(row.to_vec())))
}
