//! Derivatives, integrals, limits and sums, which the algebra sees as unknown functions.
//!
//! An operation binds a variable, and no other node does. So it is kept closed: it is the head of
//! a [`Node::Opaque`] whose arguments are its free variables. Substitution, sampling and the zero
//! test then need no case for it, and two equal operations cancel.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Expr, Node, Symbol};

const INFINITY: &str = r"\infty";

/// What an opaque node stands for.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// A function or quantity that is known only by its name. `f'` is the derivative of `f`.
    Name(Symbol),
    /// Use [`Expr::as_operation`], which puts the arguments in.
    Operation(Arc<Operation>),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Operation {
    pub operator: Operator,
    pub variable: Symbol,
    pub body: Expr,
}

/// A bound or a point may be [`Expr::infinity`], or its negation.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    /// The derivative of this order.
    Derivative(Expr),
    Antiderivative,
    Integral([Expr; 2]),
    Limit(Expr, Approach),
    Sum([Expr; 2]),
    Product([Expr; 2]),
    /// The value at a point.
    At(Expr),
    /// An evaluation bar: the value at the second bound less that at the first.
    Between([Expr; 2]),
    /// What a series leaves out: `O(body)`.
    BigO,
    /// `o(body)`.
    LittleO,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Approach {
    FromBelow,
    FromAbove,
    BothSides,
}

impl Operator {
    /// The order, bounds or point, which lie outside the scope of the variable.
    pub fn operands(&self) -> &[Expr] {
        match self {
            Self::Derivative(one) | Self::Limit(one, _) | Self::At(one) => {
                std::slice::from_ref(one)
            }
            Self::Integral(two) | Self::Sum(two) | Self::Product(two) | Self::Between(two) => two,
            Self::Antiderivative | Self::BigO | Self::LittleO => &[],
        }
    }

    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Derivative(order) => Self::Derivative(change(order)),
            Self::Integral(bounds) => Self::Integral(bounds.each_ref().map(change)),
            Self::Limit(point, approach) => Self::Limit(change(point), *approach),
            Self::Sum(bounds) => Self::Sum(bounds.each_ref().map(change)),
            Self::Product(bounds) => Self::Product(bounds.each_ref().map(change)),
            Self::At(point) => Self::At(change(point)),
            Self::Between(bounds) => Self::Between(bounds.each_ref().map(change)),
            Self::Antiderivative | Self::BigO | Self::LittleO => self.clone(),
        }
    }

    /// Whether the result is still a function of the variable.
    pub fn keeps_variable(&self) -> bool {
        matches!(self, Self::Derivative(_) | Self::Antiderivative | Self::BigO | Self::LittleO)
    }
}

impl Operation {
    fn free_variables(&self) -> BTreeSet<Symbol> {
        let mut free = self.body.variables();
        free.remove(&self.variable);
        free.extend(self.operator.keeps_variable().then(|| self.variable.clone()));
        self.operator.operands().iter().for_each(|operand| operand.add_variables(&mut free));
        free
    }

    fn has_free(&self, symbol: &Symbol) -> bool {
        let is_in_scope = match *symbol == self.variable {
            true => self.operator.keeps_variable(),
            false => self.body.mentions(symbol),
        };
        is_in_scope || self.operator.operands().iter().any(|operand| operand.mentions(symbol))
    }

    /// This operation with `arguments` in the place of its free variables.
    fn applied(&self, arguments: &[Expr]) -> Self {
        // There is one argument for each free variable, so these can only be the same ones.
        let is_free = |it: &Expr| matches!(it.node(), Node::Variable(own) if self.has_free(own));
        if arguments.iter().all(is_free) && arguments.is_sorted_by(|one, next| one < next) {
            return self.clone();
        }
        let values: Vec<_> = self.free_variables().into_iter().zip(arguments.to_vec()).collect();
        let operator = self.operator.map(|operand| operand.substitute(&values));
        let (own, mut inner): (Vec<_>, Vec<_>) =
            values.into_iter().partition(|(name, _)| *name == self.variable);
        let is_taken = |name: &Symbol| inner.iter().any(|(_, value)| value.mentions(name));
        // A derivative at a new letter is the derivative in that letter.
        let renamed = own.first().and_then(|(_, value)| match value.node() {
            Node::Variable(letter) if self.operator.keeps_variable() => Some(letter),
            _ => None,
        });
        let mut variable =
            renamed.filter(|letter| !is_taken(letter)).unwrap_or(&self.variable).clone();
        while is_taken(&variable) {
            variable = Symbol::new(&format!(r"\tilde{{{}}}", variable.as_str()));
        }
        inner.push((self.variable.clone(), Expr::variable(&variable)));
        let open =
            Self { operator, variable: variable.clone(), body: self.body.substitute(&inner) };
        match own.into_iter().next().filter(|_| self.operator.keeps_variable()) {
            Some((_, point)) if point != Expr::variable(&variable) => {
                Self { operator: Operator::At(point), variable, body: open.into() }
            }
            _ => open,
        }
    }
}

impl From<Operation> for Expr {
    fn from(operation: Operation) -> Self {
        let arguments = operation.free_variables().iter().map(Self::variable).collect();
        Node::Opaque(Head::Operation(Arc::new(operation)), arguments).into()
    }
}

impl Expr {
    /// A function or quantity that is known only by its name.
    pub fn named(name: &Symbol, arguments: Vec<Self>) -> Self {
        Node::Opaque(Head::Name(name.clone()), arguments).into()
    }

    pub fn as_named(&self) -> Option<(&Symbol, &[Self])> {
        match self.node() {
            Node::Opaque(Head::Name(name), arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    pub fn as_operation(&self) -> Option<Operation> {
        match self.node() {
            Node::Opaque(Head::Operation(operation), arguments) => {
                Some(operation.applied(arguments))
            }
            _ => None,
        }
    }

    /// A bound, or the value of a limit. It is no number, and must not reach the algebra.
    pub fn infinity() -> Self {
        Self::named(&Symbol::new(INFINITY), Vec::new())
    }

    pub fn is_infinity(&self) -> bool {
        self.as_named().is_some_and(|(name, _)| name.as_str() == INFINITY)
    }
}
