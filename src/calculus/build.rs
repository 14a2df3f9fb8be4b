//! Short ways to write the expressions that the rules of calculus produce.

use crate::expr::{
    Assumption, Constant, Expr, Family, Function, Node, Operation, Operator, Ratio, Rational,
    Relation, Symbol,
};

pub fn int(value: i64) -> Expr {
    Expr::integer(value)
}

pub fn sin(angle: Expr) -> Expr {
    Expr::call(Function::SIN, angle)
}

pub fn cos(angle: Expr) -> Expr {
    Expr::call(Function::COS, angle)
}

pub fn exp(exponent: Expr) -> Expr {
    Expr::call(Function::Exp, exponent)
}

pub fn ln(argument: Expr) -> Expr {
    Expr::call(Function::Ln, argument)
}

pub fn abs(argument: Expr) -> Expr {
    Expr::call(Function::Abs, argument)
}

pub fn circular(ratio: Ratio, angle: Expr) -> Expr {
    Expr::call(Function::Trig(Family::Circular, ratio), angle)
}

pub fn hyperbolic(ratio: Ratio, angle: Expr) -> Expr {
    Expr::call(Function::Trig(Family::Hyperbolic, ratio), angle)
}

pub fn arctan(argument: Expr) -> Expr {
    Expr::call(Function::Inverse(Family::Circular, Ratio::Tan), argument)
}

pub fn square(base: Expr) -> Expr {
    base.pow(int(2))
}

pub fn half(whole: Expr) -> Expr {
    whole / int(2)
}

pub fn pi_times(numerator: i64, denominator: i64) -> Expr {
    Expr::pi().scaled(&Rational::new(numerator, denominator))
}

/// A product without its factors of 1, or 0 if that is a factor.
pub fn times(factors: impl IntoIterator<Item = Expr>) -> Expr {
    let factors: Vec<_> = factors.into_iter().filter(|factor| !factor.is_number(1)).collect();
    if factors.iter().any(|factor| factor.is_number(0)) { int(0) } else { Expr::product(factors) }
}

/// A sum without its terms of 0.
pub fn plus(terms: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::sum(terms.into_iter().filter(|term| !term.is_number(0)))
}

pub fn at(expr: &Expr, variable: &Symbol, value: &Expr) -> Expr {
    expr.substitute(&[(variable.clone(), value.clone())])
}

pub fn operation(operator: Operator, variable: &Symbol, body: Expr) -> Expr {
    Operation { operator, variable: variable.clone(), body }.into()
}

pub fn less(left: Expr, right: Expr) -> Assumption {
    Assumption::Compare(left, Relation::Less, right)
}

pub fn at_most(left: Expr, right: Expr) -> Assumption {
    Assumption::Compare(left, Relation::LessOrEqual, right)
}

/// 1 for ∞ and −1 for −∞.
pub fn infinite_sign(expr: &Expr) -> Option<i64> {
    match expr.node() {
        Node::Negation(operand) => infinite_sign(operand).map(|sign| -sign),
        _ => expr.is_infinity().then_some(1),
    }
}

pub fn has_infinity(expr: &Expr) -> bool {
    expr.has_opaque() && expr.descendants().any(Expr::is_infinity)
}

/// Whether a function that is known only by its name occurs, also under an operation.
pub fn has_unknown(expr: &Expr) -> bool {
    expr.has_opaque()
        && expr.descendants().any(|part| match part.as_operation() {
            Some(Operation { operator, body, .. }) => {
                has_unknown(&body) || operator.operands().iter().any(has_unknown)
            }
            None => part.as_named().is_some() && !part.is_infinity(),
        })
}

/// Whether this is the `\dots` that ends a series, with or without a sign.
pub fn is_dots(expr: &Expr) -> bool {
    match expr.node() {
        Node::Negation(operand) | Node::PlusMinus(operand) => is_dots(operand),
        _ => expr.as_named().is_some_and(|(name, _)| name.as_str() == r"\dots"),
    }
}

pub fn imaginary_unit() -> Expr {
    Node::Constant(Constant::I).into()
}

pub fn signed_infinity(sign: i64) -> Expr {
    if sign < 0 { -Expr::infinity() } else { Expr::infinity() }
}

pub fn ratio_of(ratio: Ratio, sine: Expr, cosine: Expr) -> Expr {
    match ratio {
        Ratio::Sin => sine,
        Ratio::Cos => cosine,
        Ratio::Tan => sine / cosine,
        Ratio::Cot => cosine / sine,
        Ratio::Sec => int(1) / cosine,
        Ratio::Csc => int(1) / sine,
    }
}

/// A term without the factors that do not mention `variable`, which may be zero.
pub fn varying_factors(term: &Expr, variable: &Symbol) -> Expr {
    match term.node() {
        _ if !term.mentions(variable) => int(1),
        Node::Negation(operand) => varying_factors(operand, variable),
        Node::Product(_) | Node::Quotient(..) => {
            term.map_children(|it| varying_factors(it, variable))
        }
        _ => term.clone(),
    }
}
