//! Looking into a tree, and rebuilding it with parts replaced.

use std::collections::BTreeSet;
use std::slice;

use super::{Expr, Node, Rational, Symbol};

impl Node {
    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let (first, second): (&[Expr], _) = match self {
            Node::Number(_) | Node::Decimal { .. } | Node::Constant(_) | Node::Variable(_) => {
                (&[], None)
            }
            Node::Sum(operands) | Node::Product(operands) | Node::Opaque(_, operands) => {
                (operands, None)
            }
            Node::Negation(operand)
            | Node::PlusMinus(operand)
            | Node::Root(operand, _)
            | Node::Degrees(operand)
            | Node::Call(_, operand) => (slice::from_ref(operand), None),
            Node::Quotient(first, second)
            | Node::Power(first, second)
            | Node::Logarithm { base: first, argument: second } => {
                (slice::from_ref(first), Some(second))
            }
        };
        first.iter().chain(second)
    }
}

impl Expr {
    /// The operands, in the order in which they are written.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.node().children()
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = smallvec::SmallVec::<[&Expr; 16]>::from_slice(&[self]);
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().rev());
            Some(next)
        })
    }

    /// Whether this node or one below it passes `test`.
    pub fn any(&self, mut test: impl FnMut(&Node) -> bool) -> bool {
        self.descendants().any(|part| test(part.node()))
    }

    /// The same node over new operands. `change` sees them in the order of [`Self::children`].
    pub fn map_children(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        let node = match self.node() {
            Node::Number(_) | Node::Decimal { .. } | Node::Constant(_) | Node::Variable(_) => {
                return self.clone();
            }
            Node::Sum(terms) => Node::Sum(terms.iter().map(change).collect()),
            Node::Product(factors) => Node::Product(factors.iter().map(change).collect()),
            Node::Opaque(name, arguments) => {
                Node::Opaque(name.clone(), arguments.iter().map(change).collect())
            }
            Node::Negation(operand) => Node::Negation(change(operand)),
            Node::PlusMinus(operand) => Node::PlusMinus(change(operand)),
            Node::Root(radicand, index) => Node::Root(change(radicand), *index),
            Node::Degrees(operand) => Node::Degrees(change(operand)),
            Node::Call(function, argument) => Node::Call(*function, change(argument)),
            Node::Quotient(above, below) => Node::Quotient(change(above), change(below)),
            Node::Power(base, exponent) => Node::Power(change(base), change(exponent)),
            Node::Logarithm { base, argument } => {
                Node::Logarithm { base: change(base), argument: change(argument) }
            }
        };
        if node == *self.node() { self.clone() } else { node.into() }
    }

    /// Replaces each outermost part for which `replacement` has an answer.
    pub fn replace(&self, replacement: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        replacement(self).unwrap_or_else(|| self.map_children(|child| child.replace(replacement)))
    }

    /// Puts values in place of variables, all at once.
    pub fn substitute(&self, values: &[(Symbol, Expr)]) -> Expr {
        self.replace(&mut |part| match part.node() {
            _ if !part.has_variable() => Some(part.clone()),
            Node::Variable(symbol) => {
                values.iter().find(|(name, _)| name == symbol).map(|(_, value)| value.clone())
            }
            _ => None,
        })
    }

    pub fn variables(&self) -> BTreeSet<Symbol> {
        self.descendants()
            .filter_map(|part| match part.node() {
                Node::Variable(symbol) => Some(symbol.clone()),
                _ => None,
            })
            .collect()
    }

    pub fn mentions(&self, variable: &Symbol) -> bool {
        match self.node() {
            Node::Variable(symbol) => symbol == variable,
            _ => self.has_variable() && self.children().any(|child| child.mentions(variable)),
        }
    }

    /// The terms of a sum; anything else is its own only term.
    pub fn terms(&self) -> &[Expr] {
        match self.node() {
            Node::Sum(terms) => terms,
            _ => slice::from_ref(self),
        }
    }

    /// The factors of a product; anything else is its own only factor.
    pub fn factors(&self) -> &[Expr] {
        match self.node() {
            Node::Product(factors) => factors,
            _ => slice::from_ref(self),
        }
    }

    /// Whether this is the literal `whole`.
    pub fn is_number(&self, whole: u32) -> bool {
        matches!(self.node(), Node::Number(value) if value.to_i64() == Some(whole.into()))
    }

    /// The value of a number, or of negations and quotients of numbers.
    pub fn as_rational(&self) -> Option<Rational> {
        match self.node() {
            Node::Number(value) | Node::Decimal { value, .. } => Some(value.clone()),
            Node::Negation(operand) => Some(-operand.as_rational()?),
            Node::Quotient(above, below) => {
                Some(above.as_rational()? / below.as_rational().filter(|value| !value.is_zero())?)
            }
            _ => None,
        }
    }
}
