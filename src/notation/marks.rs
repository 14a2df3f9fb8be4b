//! The symbols that the author typed in one expression, for edits that touch only one of them.

use std::ops::Range;

use super::parser::parse_every_way;
use super::tokens::{Kind, Token, significant_tokens};
use super::{Form, Macros, Syntax, SyntaxError};
use crate::expr::{Function, Symbol};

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

/// One member in its likeliest reading, and its marks in source order.
pub fn parse_with_marks(source: &str, macros: &Macros) -> Result<(Syntax, Vec<Mark>), SyntaxError> {
    let tokens = significant_tokens(source, macros);
    let syntax = parse_every_way(&tokens).0?;
    let typed = tokens.iter().enumerate().filter(|(_, token)| token.is_typed);
    let marks = typed.filter_map(|(index, _)| mark(&tokens[index..], &syntax)).collect();
    Ok((syntax, marks))
}

/// The mark that starts with the first of `tokens`.
fn mark(tokens: &[Token], syntax: &Syntax) -> Option<Mark> {
    let token = tokens.first()?;
    let part_at = |token: &Token| {
        let parts = syntax.descendants().filter(|part| !part.span.is_empty());
        parts.filter(|part| part.span.start == token.span.start).last()
    };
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
            let Form::Letter(name) = &part.form else { return None };
            (MarkKind::Variable(name.clone()), part.span.end)
        }
        _ => return None,
    };
    Some(Mark { span: token.span.start..end, kind })
}
