//! From an expression to an untidy form.

use super::tidy::MAX_EXPONENT;
use super::{Base, BaseKind, Factor, Form, Term};
use crate::expr::{Constant, Expr, Function, Node, Rational};

impl From<&Expr> for Form {
    fn from(expr: &Expr) -> Self {
        Self::untidy(expr.terms().iter().map(term).collect())
    }
}

fn term(expr: &Expr) -> Term {
    let mut term = Term::number(Rational::ONE);
    multiply(&mut term, expr, 1);
    term
}

/// Multiplies by `expr` if `side` is 1, and divides by it if `side` is −1.
fn multiply(term: &mut Term, expr: &Expr, side: i32) {
    let (kind, exponent) = match expr.node() {
        Node::Number(value) | Node::Decimal { value, .. } if !value.is_zero() => {
            term.coefficient = &term.coefficient * value.pow(side);
            return;
        }
        Node::Product(factors) => {
            return factors.iter().for_each(|factor| multiply(term, factor, side));
        }
        Node::Negation(operand) => {
            term.coefficient = -&term.coefficient;
            return multiply(term, operand, side);
        }
        Node::Quotient(above, below) if side == 1 => {
            multiply(term, above, 1);
            return multiply(term, below, -1);
        }
        Node::Degrees(operand) => {
            term.coefficient = &term.coefficient * Rational::new(1, 180).pow(side);
            multiply(term, operand, side);
            (BaseKind::Atom(Expr::pi()), 1)
        }
        Node::PlusMinus(operand) => {
            multiply(term, operand, side);
            (BaseKind::Atom(Node::PlusMinus(Expr::integer(1)).into()), side)
        }
        Node::Number(_) | Node::Decimal { .. } => (BaseKind::Group(0.into()), 1),
        Node::Sum(_) | Node::Quotient(..) => (BaseKind::Group(expr.into()), 1),
        Node::Constant(Constant::E) => (BaseKind::Call(Function::Exp, 1.into()), 1),
        Node::Power(base, exponent) => power(base, exponent),
        Node::Root(radicand, index) if u64::from(*index) <= MAX_EXPONENT => {
            (BaseKind::Root(radicand.into(), *index), 1)
        }
        Node::Call(function, argument) => (BaseKind::Call(*function, argument.into()), 1),
        Node::Logarithm { base, argument } => {
            (BaseKind::Logarithm(base.into(), argument.into()), 1)
        }
        _ => (BaseKind::Atom(expr.clone()), 1),
    };
    term.factors.push(Factor { base: Base::new(kind), exponent: exponent * side });
}

fn power(base: &Expr, exponent: &Expr) -> (BaseKind, i32) {
    match exponent.as_rational().and_then(|value| value.to_i64()) {
        _ if *base.node() == Node::Constant(Constant::E) => {
            (BaseKind::Call(Function::Exp, exponent.into()), 1)
        }
        Some(whole) if whole != 0 && whole.unsigned_abs() <= MAX_EXPONENT => {
            (BaseKind::Group(base.into()), whole as i32)
        }
        _ => (BaseKind::Power(base.into(), exponent.into()), 1),
    }
}
