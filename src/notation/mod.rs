//! LaTeX to expressions with source spans, and expressions to LaTeX and Unicode.

mod fault;
mod outline;
mod statement;

use std::ops::Range;

pub use fault::{ErrorKind, SyntaxError};
pub use outline::{Mark, MarkKind, Outline, Part};
pub use statement::{Block, Connective, Link, LinkKind, Member, Note, Statement};

use crate::expr::{Assumption, Expr, Function, Relation};

/// The macros in force. Cheap to clone, compare and hash.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Macros {}

/// One `\newcommand`, `\def`, `\let`, `\DeclareMathOperator` or the like.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Definition {}

impl Definition {
    /// Reads the definition with which `source` starts, and says how many bytes it takes.
    /// Quick to say `None` at any other command.
    pub fn read(_source: &str) -> Option<(Self, usize)> {
        todo!()
    }

    /// Every definition in `source` outside `%` comments, with its span.
    pub fn find_all(_source: &str) -> Vec<(Self, Range<usize>)> {
        todo!()
    }

    /// A macro given in settings: `half` or `\half`, and a body that may use `#1` to `#9`.
    pub fn new(_name: &str, _body: &str) -> Option<Self> {
        todo!()
    }
}

impl Macros {
    pub fn define(&mut self, _definition: &Definition) {
        todo!()
    }
}

/// An author's habits: function names, brackets, macros. The default is standard LaTeX.
#[derive(Debug, Clone, Default)]
pub struct Style {}

impl Style {
    /// The habits seen in some math. The earlier sources count first.
    pub fn learn<'a>(_sources: impl IntoIterator<Item = &'a str>, _macros: &Macros) -> Self {
        todo!()
    }

    /// The same, but never writing a bare `|`, which would end a Markdown table cell.
    pub fn without_bare_bars(self) -> Self {
        todo!()
    }

    /// A function's name as this author spells it.
    pub fn function_name(&self, _function: Function) -> String {
        todo!()
    }

    /// `latex` in round brackets, sized as this author would.
    pub fn bracketed(&self, _latex: &str) -> String {
        todo!()
    }
}

/// Reads one math region: the text between its delimiters, or a whole `\begin...\end`.
pub fn read_block(_source: &str, _macros: &Macros) -> Block {
    todo!()
}

/// Reads the text of one [`Member`] as [`read_block`] does; for trying out an edit of it.
pub fn read_member(_source: &str, _macros: &Macros) -> Member {
    todo!()
}

/// The pieces of the text of one [`Member`], in its likeliest reading.
pub fn outline(_source: &str, _macros: &Macros) -> Result<Outline, SyntaxError> {
    todo!()
}

pub fn parse_expression(_source: &str) -> Result<Expr, SyntaxError> {
    todo!()
}

/// Reads `0 < x < \pi`, `m, n \in \mathbb{Z}`, `A + B + C = \pi`, and lists of them.
pub fn parse_assumptions(_source: &str) -> Result<Vec<Assumption>, SyntaxError> {
    todo!()
}

pub fn to_latex(_expr: &Expr, _style: &Style) -> String {
    todo!()
}

pub fn to_unicode(_expr: &Expr) -> String {
    todo!()
}

/// A list of facts, with bounds on one thing joined: `0 < x < \pi,\ n \in \mathbb{Z}`.
pub fn assumptions_to_latex(_assumptions: &[Assumption], _style: &Style) -> String {
    todo!()
}

pub fn assumptions_to_unicode(_assumptions: &[Assumption]) -> String {
    todo!()
}

pub fn relation_to_latex(_relation: Relation) -> &'static str {
    todo!()
}

pub fn relation_to_unicode(_relation: Relation) -> &'static str {
    todo!()
}
