//! Where the pieces of one expression stand in its source, for edits that touch only a piece.

use std::ops::Range;

use super::lower::lower_observed;
use super::walk::underived;
use crate::expr::{Expr, Symbol};
use crate::notation::{Form, Macros, Mark, SyntaxError, parse_with_marks};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outline {
    pub expr: Expr,
    /// Every subexpression, children before parents.
    pub parts: Vec<Part>,
    /// In source order. Whatever comes from the body of a macro is left out.
    pub marks: Vec<Mark>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Part {
    pub span: Range<usize>,
    pub expr: Expr,
}

/// The pieces of the text of one member, in its likeliest reading.
pub fn outline(source: &str, macros: &Macros) -> Result<Outline, SyntaxError> {
    let (syntax, marks) = parse_with_marks(source, macros)?;
    let mut parts = Vec::new();
    let expr = lower_observed(&syntax, &mut |span, expr| {
        let part = Part { span: span.clone(), expr: expr.clone() };
        if !span.is_empty() && parts.last() != Some(&part) {
            parts.push(part);
        }
    })?;
    Ok(Outline { expr, parts, marks })
}

/// The letter, or the function without its primes, whose spelling holds `offset` in a member.
pub fn name_at(source: &str, offset: usize, macros: &Macros) -> Option<Symbol> {
    let (syntax, _) = parse_with_marks(source, macros).ok()?;
    match &syntax.descendants().filter(|part| part.span.contains(&offset)).last()?.form {
        Form::Letter(name) | Form::Name(name) => Some(underived(name).0),
        _ => None,
    }
}
