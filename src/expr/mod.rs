//! The expression tree: a formula as its author wrote it, without its spelling or position.
//!
//! Nothing here simplifies. `x - y` is a sum with a negated term and `\frac{1}{2}` is a quotient
//! of two numbers, so that a tree prints the way it was read.

mod build;
mod contents;
mod derivative;
mod domain;
mod facts;
mod function;
mod operation;
mod rational;
mod relation;
mod size;
mod walk;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use contents::Contents;
pub use facts::Parity;
pub use function::{Family, Function, Ratio};
pub use operation::{Approach, Head, Operation, Operator};
pub use rational::Rational;
pub use relation::{Assumption, Comparison, Relation};

/// An immutable tree that is cheap to clone, hash and compare.
#[derive(Clone)]
pub struct Expr(Arc<Hashed>);

struct Hashed {
    node: Node,
    hash: u64,
    contents: Contents,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// A whole number that is not negative.
    Number(Rational),
    /// A number written with `places` digits after the point. It stands for exactly `value`.
    Decimal {
        value: Rational,
        places: u32,
    },
    Constant(Constant),
    /// A real variable.
    Variable(Symbol),
    /// Two or more terms.
    Sum(Vec<Expr>),
    /// Two or more factors.
    Product(Vec<Expr>),
    Negation(Expr),
    /// `\pm a`. `\mp a` is its negation.
    PlusMinus(Expr),
    Quotient(Expr, Expr),
    Power(Expr, Expr),
    /// A radicand and an index of at least 2. Odd roots of negative numbers are real.
    Root(Expr, u32),
    /// The operand times π/180.
    Degrees(Expr),
    Call(Function, Expr),
    Logarithm {
        base: Expr,
        argument: Expr,
    },
    /// Something whose meaning is not known, such as `f(x)` or an integral, and its arguments.
    /// It may cancel in a proof, and never takes part in a refutation.
    Opaque(Head, Vec<Expr>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constant {
    Pi,
    E,
    I,
}

/// A name in standard LaTeX, one spelling for each: `x`, `\alpha`, `x_1`, `\theta_{12}`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(Arc<str>);

impl Symbol {
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }

    /// A name for internal use, which no formula can contain.
    pub fn unnamed(index: usize) -> Self {
        Self::new(&index.to_string())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Expr {
    pub fn node(&self) -> &Node {
        &self.0.node
    }
}

impl From<Node> for Expr {
    fn from(node: Node) -> Self {
        let hash = FxBuildHasher.hash_one(&node);
        Self(Arc::new(Hashed { contents: Contents::of(&node), node, hash }))
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.node() == other.node())
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.node().cmp(other.node()) }
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node().fmt(formatter)
    }
}
