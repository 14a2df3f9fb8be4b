//! Where the pieces of one expression stand in its source, for edits that touch only a piece.

use std::ops::Range;

use super::formula::significant_tokens;
use super::parser::parse_with_parts;
use super::tokens::{Kind, Token};
use super::{Macros, SyntaxError};
use crate::expr::{Expr, Function, Node, Symbol};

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

/// One thing that the author typed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mark {
    pub span: Range<usize>,
    pub kind: MarkKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum MarkKind {
    Plus,
    Minus,
    PlusMinus,
    MinusPlus,
    /// The digits of a number. One that is a TeX argument without braces, as in `\frac12`, needs
    /// braces if it grows.
    Number,
    /// A whole superscript with its caret, `^2` or `^{n+1}`. What is inside has marks too.
    Exponent,
    /// A function's name as spelt, without its exponent. In `\sin^{-1}` it is the sine.
    Function(Function),
    /// A letter with its subscript.
    Variable(Symbol),
}

/// The pieces of the text of one member, in its likeliest reading.
pub fn outline(source: &str, macros: &Macros) -> Result<Outline, SyntaxError> {
    let tokens = significant_tokens(source, macros);
    let (expr, parts) = parse_with_parts(&tokens)?;
    let typed = tokens.iter().enumerate().filter(|(_, token)| token.is_typed);
    let marks = typed.filter_map(|(index, _)| mark(&tokens[index..], &parts)).collect();
    Ok(Outline { expr, parts, marks })
}

/// The mark that starts with the first of `tokens`.
fn mark(tokens: &[Token], parts: &[Part]) -> Option<Mark> {
    let token = tokens.first()?;
    let part_at = |token: &Token| parts.iter().find(|part| part.span.start == token.span.start);
    let (kind, end) = match &token.kind {
        Kind::Plus => (MarkKind::Plus, token.span.end),
        Kind::Minus => (MarkKind::Minus, token.span.end),
        Kind::PlusMinus => (MarkKind::PlusMinus, token.span.end),
        Kind::MinusPlus => (MarkKind::MinusPlus, token.span.end),
        &Kind::Function(function) => (MarkKind::Function(function), token.span.end),
        Kind::Digit(_) => (MarkKind::Number, part_at(token)?.span.end),
        Kind::Caret => (MarkKind::Exponent, part_at(tokens.get(1)?)?.span.end),
        Kind::Letter(_) => {
            let part = part_at(token)?;
            let Node::Variable(name) = part.expr.node() else { return None };
            (MarkKind::Variable(name.clone()), part.span.end)
        }
        _ => return None,
    };
    Some(Mark { span: token.span.start..end, kind })
}
