//! Looking into a tree, and rebuilding it with parts replaced.

use std::collections::BTreeSet;
use std::slice;

use smallvec::SmallVec;

use super::{Expr, Node, Rational, Symbol};

impl Node {
    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let (first, second) = self.operands();
        first.iter().chain(second)
    }

    /// In two lists, since a node with two operands keeps them apart.
    fn operands(&self) -> (&[Expr], &[Expr]) {
        match self {
            Node::Number(_) | Node::Decimal { .. } | Node::Constant(_) | Node::Variable(_) => {
                (&[], &[])
            }
            Node::Sum(operands) | Node::Product(operands) | Node::Opaque(_, operands) => {
                (operands, &[])
            }
            Node::Negation(operand)
            | Node::PlusMinus(operand)
            | Node::Root(operand, _)
            | Node::Degrees(operand)
            | Node::Call(_, operand) => (slice::from_ref(operand), &[]),
            Node::Quotient(first, second)
            | Node::Power(first, second)
            | Node::Logarithm { base: first, argument: second } => {
                (slice::from_ref(first), slice::from_ref(second))
            }
        }
    }
}

impl Expr {
    /// The operands, in the order in which they are written.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.node().children()
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = SmallVec::<[&[Expr]; 12]>::new();
        let mut siblings = slice::from_ref(self);
        std::iter::from_fn(move || {
            let (next, later) = siblings.split_first().or_else(|| pending.pop()?.split_first())?;
            let (first, second) = next.node().operands();
            for rest in [later, second].into_iter().filter(|rest| !rest.is_empty()) {
                pending.push(rest);
            }
            siblings = first;
            Some(next)
        })
    }

    /// Whether this node or one below it passes `test`.
    pub fn any(&self, mut test: impl FnMut(&Node) -> bool) -> bool {
        fn any(expr: &Expr, test: &mut impl FnMut(&Node) -> bool) -> bool {
            test(expr.node()) || expr.children().any(|child| any(child, test))
        }
        any(self, &mut test)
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
        let mut variables = BTreeSet::new();
        self.add_variables(&mut variables);
        variables
    }

    pub fn add_variables(&self, variables: &mut BTreeSet<Symbol>) {
        match self.node() {
            Node::Variable(symbol) => drop(variables.insert(symbol.clone())),
            _ if self.has_variable() => self.children().for_each(|it| it.add_variables(variables)),
            _ => {}
        }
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
