//! The chain under a cursor.

use std::sync::Arc;

use super::Equality;
use crate::document::{Place, Span};
use crate::expr::{Assumption, Expr, Relation};
use crate::notation::{Macros, Style};

/// A chain of any kind: with or without trigonometry, or a lone expression.
#[derive(Debug, Clone)]
pub struct Spot {
    pub place: Place,
    pub members: Vec<Member>,
    /// `links[i]` joins `members[i]` to `members[i + 1]`.
    pub links: Vec<Link>,
    /// The member under the cursor, or the nearest one.
    pub member: usize,
    /// From the settings, the comments and the text nearby.
    pub assumptions: Vec<Assumption>,
    pub macros: Arc<Macros>,
    pub style: Style,
}

#[derive(Debug, Clone)]
pub struct Member {
    /// It lies before `Place::outer` where the chain began in an earlier region.
    pub span: Span,
    /// `None` if it could not be read whole.
    pub expr: Option<Expr>,
}

#[derive(Debug, Clone)]
pub struct Link {
    pub span: Span,
    /// `\equiv` counts as equal. `None` for `\approx`.
    pub relation: Option<Relation>,
    /// Present for `=`, `\equiv` and `\approx` between members that were read.
    pub equality: Option<Equality>,
}
