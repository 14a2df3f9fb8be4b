//! Where the pieces of one expression stand in its source, for edits that touch only a piece.

use std::ops::Range;

use crate::expr::{Expr, Function, Symbol};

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
