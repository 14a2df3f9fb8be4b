//! Expressions and assumptions as LaTeX and as Unicode text.

mod facts;
mod latex;
mod operation;
mod special;
mod style;
mod unicode;

pub use facts::{
    assumptions_to_latex, assumptions_to_unicode, relation_to_latex, relation_to_unicode,
};
pub use latex::to_latex;
pub use style::Style;
pub use unicode::to_unicode;

use super::Special;
use crate::expr::{Constant, Expr, Function, Head, Node, Rational};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Plus,
    Minus,
    PlusMinus,
    MinusPlus,
}

/// A term's sign, and what follows it.
fn signed(term: &Expr) -> (Sign, &Expr) {
    match term.node() {
        Node::PlusMinus(operand) => (Sign::PlusMinus, operand),
        Node::Negation(operand) => match operand.node() {
            Node::PlusMinus(operand) => (Sign::MinusPlus, operand),
            _ => (Sign::Minus, operand),
        },
        _ => (Sign::Plus, term),
    }
}

/// A sum, with these spellings of the signs in the order of [`Sign`].
fn sum(expr: &Expr, signs: [&str; 4], term: impl Fn(&Expr) -> String) -> String {
    let mut text = String::new();
    for (index, (sign, operand)) in expr.terms().iter().map(signed).enumerate() {
        let spelling = signs[sign as usize];
        if index > 0 {
            text.extend([" ", spelling.trim_end(), " "]);
        } else if sign != Sign::Plus {
            text.push_str(spelling);
        }
        text.push_str(&term(operand));
    }
    text
}

/// Whether it needs brackets to be a factor.
fn is_additive(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Sum(_) | Node::Negation(_) | Node::PlusMinus(_))
}

fn is_numeral(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Number(_) | Node::Decimal { .. })
}

fn is_letter(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Variable(_) | Node::Constant(_))
}

/// Whether an exponent can follow it without brackets.
fn is_base(expr: &Expr) -> bool {
    let is_infix = |(special, _)| {
        matches!(
            special,
            Special::OrderedProduct | Special::OrderedPower | Special::Dot | Special::Cross
        )
    };
    if Special::of(expr).is_some_and(is_infix) {
        return false;
    }
    is_numeral(expr)
        || is_letter(expr)
        || matches!(expr.node(), Node::Call(Function::Abs, _) | Node::Opaque(Head::Name(_), _))
}

/// `x`, `2x`, `n\pi`, `30^\circ`: an argument that needs no brackets.
fn is_plain_argument(expr: &Expr) -> bool {
    let is_count = |expr: &Expr| match expr.node() {
        Node::Variable(name) => matches!(name.as_str(), "k" | "m" | "n"),
        _ => false,
    };
    let is_pi = |expr: &Expr| *expr.node() == Node::Constant(Constant::Pi);
    match expr.node() {
        Node::Degrees(angle) => is_numeral(angle) || is_letter(angle),
        Node::Product(factors) => match &factors[..] {
            [first, second] => {
                (is_numeral(first) && is_letter(second)) || (is_count(first) && is_pi(second))
            }
            _ => false,
        },
        _ => is_numeral(expr) || is_letter(expr),
    }
}

/// `\sin^2 x`: the function, exponent and argument of a power that is written on the name.
fn power_of_name(expr: &Expr) -> Option<(Function, &Expr, &Expr)> {
    let Node::Power(base, exponent) = expr.node() else { return None };
    match base.node() {
        Node::Call(function @ Function::Trig(..), argument)
            if matches!(exponent.node(), Node::Number(_) | Node::Variable(_)) =>
        {
            Some((*function, exponent, argument))
        }
        _ => None,
    }
}

/// Whether it is written as a function's name and then an argument.
fn is_named_call(expr: &Expr) -> bool {
    match expr.node() {
        Node::Call(function, _) => !matches!(function, Function::Abs | Function::Factorial),
        Node::Logarithm { .. } => true,
        _ => power_of_name(expr).is_some(),
    }
}

fn decimal(value: &Rational, places: u32, point: &str) -> String {
    let scaled = (value.abs() * Rational::from(10).pow(places as i32)).floor();
    let places = places as usize;
    let digits = format!("{:0>width$}", scaled.to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if value.is_negative() { "-" } else { "" };
    [sign, whole, if places > 0 { point } else { "" }, fraction].concat()
}
