//! Derivatives, integrals, limits and sums, in LaTeX and in Unicode.

use super::is_additive;
use crate::expr::{Approach, Expr, Operation, Operator, Symbol};

/// `whole` writes an expression, and `bracketed` writes one in brackets.
pub(super) fn latex(
    operation: &Operation,
    whole: impl Fn(&Expr) -> String,
    bracketed: impl Fn(&Expr) -> String,
) -> String {
    let (x, body) = (whole(&Expr::variable(&operation.variable)), &operation.body);
    let term = if is_additive(body) { bracketed(body) } else { whole(body) };
    let bounds = |[from, to]: &[Expr; 2], lead: &str| {
        format!("_{{{lead}{}}}^{{{}}}", whole(from), whole(to))
    };
    match &operation.operator {
        Operator::Derivative(order) if order.is_number(1) => {
            format!(r"\frac{{d}}{{d{x}}}{}", bracketed(body))
        }
        Operator::Derivative(order) => {
            format!(r"\frac{{d^{{{0}}}}}{{d{x}^{{{0}}}}}{1}", whole(order), bracketed(body))
        }
        Operator::Antiderivative => format!(r"\int {term}\,d{x}"),
        Operator::Integral(ends) => format!(r"\int{} {term}\,d{x}", bounds(ends, "")),
        Operator::Limit(point, approach) => {
            let point = match approach {
                Approach::BothSides => whole(point),
                Approach::FromBelow => whole(point) + "^-",
                Approach::FromAbove => whole(point) + "^+",
            };
            format!(r"\lim_{{{x} \to {point}}} {term}")
        }
        Operator::Sum(ends) => format!(r"\sum{} {term}", bounds(ends, &format!("{x}="))),
        Operator::Product(ends) => format!(r"\prod{} {term}", bounds(ends, &format!("{x}="))),
        Operator::At(point) => format!(r"\left.{term}\right|_{{{x}={}}}", whole(point)),
        Operator::Between(ends) => {
            let is_plain = body.variables().len() == 1;
            let lead = if is_plain { String::new() } else { format!("{x}=") };
            format!(r"\left[{}\right]{}", whole(body), bounds(ends, &lead))
        }
        Operator::BigO => format!("O{}", bracketed(body)),
        Operator::LittleO => format!("o{}", bracketed(body)),
    }
}

pub(super) fn unicode(operation: &Operation, whole: impl Fn(&Expr) -> String) -> String {
    let (x, body) = (whole(&Expr::variable(&operation.variable)), whole(&operation.body));
    let term = if is_additive(&operation.body) { format!("({body})") } else { body.clone() };
    let range = |[from, to]: &[Expr; 2]| format!("{}…{}", whole(from), whole(to));
    match &operation.operator {
        Operator::Derivative(order) if order.is_number(1) => format!("d/d{x}({body})"),
        Operator::Derivative(order) => {
            let raised = |letter: &Symbol| whole(&Expr::variable(letter).pow(order.clone()));
            let d = raised(&Symbol::new("d"));
            format!("{d}/d{}({body})", raised(&operation.variable))
        }
        Operator::Antiderivative => format!("∫ {term} d{x}"),
        Operator::Integral(ends) => format!("∫[{}] {term} d{x}", range(ends)),
        Operator::Limit(point, approach) => {
            let side = match approach {
                Approach::BothSides => "",
                Approach::FromBelow => "⁻",
                Approach::FromAbove => "⁺",
            };
            format!("lim[{x}→{}{side}] {term}", whole(point))
        }
        Operator::Sum(ends) => format!("Σ[{x}={}] {term}", range(ends)),
        Operator::Product(ends) => format!("Π[{x}={}] {term}", range(ends)),
        Operator::At(point) => format!("[{body}]({x}={})", whole(point)),
        Operator::Between(ends) => format!("[{body}]({x}={})", range(ends)),
        Operator::BigO => format!("O({body})"),
        Operator::LittleO => format!("o({body})"),
    }
}
