//! What one math region says. Every span is a range of bytes in the text that was read.
//!
//! The parser fills these with surface trees, and `elaborate` turns each tree into an expression.

use std::ops::Range;

use super::SyntaxError;
use crate::expr::{Assumption, Expr, Relation};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Block<T = Expr> {
    /// In the order in which they start. A reason or side condition is a statement of its own,
    /// and may lie within the span of the chain that it interrupts.
    pub statements: Vec<Statement<T>>,
    pub notes: Vec<Note>,
}

/// A lone expression, or a chain of members joined by relations, over any number of rows.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Statement<T = Expr> {
    /// From the first member through the last.
    pub span: Range<usize>,
    /// Never empty.
    pub members: Vec<Member<T>>,
    /// `links[i]` joins `members[i]` to `members[i + 1]`.
    pub links: Vec<Link>,
    /// A relation with nothing before it: the chain began in an earlier block.
    pub leading: Option<Link>,
    /// A relation with nothing after it.
    pub trailing: Option<Link>,
    /// What parts it from the statement before.
    pub connective: Connective,
    /// It stands in `cases`, or behind a brace that spans rows.
    pub in_system: bool,
    /// What its inequalities and memberships say: `0 < x < \pi`, `m, n \in \mathbb{Z}`.
    pub conditions: Vec<Assumption>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Member<T = Expr> {
    pub span: Range<usize>,
    /// The row on which it starts, from 0.
    pub row: usize,
    /// The likeliest reading.
    pub reading: Result<T, SyntaxError>,
    /// The other ordinary readings of ambiguous notation, such as `\sin x/2` or `2\frac12`.
    pub alternatives: Vec<T>,
    /// A circular or hyperbolic function or an inverse is named, even if the member is unreadable.
    pub names_trigonometry: bool,
    /// If it could be an interval, its ends, and whether each belongs to it.
    pub interval: Option<Box<[(T, bool); 2]>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Link {
    pub kind: LinkKind,
    pub span: Range<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum LinkKind {
    Compare(Relation),
    /// `\equiv`
    Identical,
    /// `\approx`, `\simeq`, `\doteq`
    Approximate,
    /// `:=`, `\triangleq`
    Defines,
    /// `\in`
    In,
    /// A relation that claims nothing checkable: `\sim`, `\propto`, `\stackrel{?}{=}`.
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Connective {
    /// The first statement of the block.
    Start,
    /// A new row.
    Row,
    /// A comma, a semicolon, a wide space or a new column.
    Beside,
    /// Prose, which is in [`Block::notes`].
    Words,
    /// It stands in brackets of its own, as in `(x \ne 0)`.
    Aside,
    /// `\Rightarrow`, `\therefore`, `\to`
    Implies,
    /// `\iff`
    Equivalent,
}

/// Prose inside math: `\text{...}`, `\intertext{...}`, `\tag{...}`, `\forall`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    pub span: Range<usize>,
    pub row: usize,
    pub text: String,
}

impl<T> Default for Block<T> {
    fn default() -> Self {
        Self { statements: Vec::new(), notes: Vec::new() }
    }
}

impl<T> Statement<T> {
    pub fn map<U>(self, change: impl FnMut(Member<T>) -> Member<U>) -> Statement<U> {
        let Self { span, members, links, leading, trailing, connective, in_system, conditions } =
            self;
        let members = members.into_iter().map(change).collect();
        Statement { span, members, links, leading, trailing, connective, in_system, conditions }
    }
}

impl Member {
    /// Every reading, the likeliest first.
    pub fn readings(&self) -> impl Iterator<Item = &Expr> {
        self.reading.iter().chain(&self.alternatives)
    }
}

impl Statement {
    /// Each link with the members on its two sides.
    pub fn steps(&self) -> impl Iterator<Item = (&Member, &Link, &Member)> {
        self.members.windows(2).zip(&self.links).map(|(pair, link)| (&pair[0], link, &pair[1]))
    }
}

impl LinkKind {
    pub const EQUAL: Self = Self::Compare(Relation::Equal);

    /// What it claims of its sides, exactly or nearly.
    pub fn relation(self) -> Option<Relation> {
        match self {
            Self::Compare(relation) => Some(relation),
            Self::Identical | Self::Approximate => Some(Relation::Equal),
            Self::Defines | Self::In | Self::Other => None,
        }
    }

    /// `=` or `\equiv`.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::EQUAL | Self::Identical)
    }
}
