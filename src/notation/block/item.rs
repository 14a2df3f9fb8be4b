//! A piece of the top level of a region.

use std::ops::Range;

use crate::notation::{Connective, LinkKind};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Item {
    /// These tokens, with nothing among them that could end an expression.
    Math(Range<usize>),
    Link(LinkKind, usize),
    /// The token of some prose.
    Words(usize),
    /// Punctuation that ends a statement.
    Stop,
    /// An arrow, or the bracket that opens an aside.
    Lead(Connective),
    EndAside,
    BeginSystem,
    EndSystem,
    Gap,
    Tab,
    Row,
}
