//! Definitions from the text, and how each is put in the place of its name.

use super::lower::{first_derivative, operation};
use super::walk::{map_operands, underived};
use crate::budget::{Budget, Exhausted};
use crate::expr::{Expr, Node, Operation, Operator, Symbol};

/// `f(x) = x \sin x`, or `y = \tan t` with no parameter.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Definition {
    pub name: Symbol,
    pub parameters: Vec<Symbol>,
    pub value: Expr,
}

/// Where a value has several letters, the first of these is the one that a prime speaks of.
const INDEPENDENT_LETTERS: [&str; 4] = ["x", "t", r"\theta", "s"];

/// `expr` with each definition put in, one after the other.
pub fn substitute(
    expr: &Expr,
    definitions: &[Definition],
    budget: &Budget,
) -> Result<Expr, Exhausted> {
    definitions.iter().try_fold(expr.clone(), |expr, definition| definition.apply(&expr, budget))
}

impl Definition {
    /// What `name = value` defines, if `name` is a letter or a function of distinct letters.
    pub fn new(name: &Expr, value: &Expr) -> Option<Self> {
        let letter = |expr: &Expr| match expr.node() {
            Node::Variable(letter) => Some(letter.clone()),
            _ => None,
        };
        let (name, parameters) = match name.as_named() {
            Some(_) if super::names(name).len() != 1 + name.children().count() => return None,
            Some((name, arguments)) => (name.clone(), arguments.iter().map(letter).collect()),
            None => (letter(name)?, Some(Vec::new())),
        };
        let is_circular = super::names(value).contains(&name);
        let is_plain = underived(&name).1 == 0 && !is_circular && !value.is_infinity();
        is_plain.then_some(Self { name, parameters: parameters?, value: value.clone() })
    }

    /// `expr` with the value in the place of the name and its derivatives.
    fn apply(&self, expr: &Expr, budget: &Budget) -> Result<Expr, Exhausted> {
        // A chain of definitions can double in size at each link.
        let size = |expr: &Expr| super::deep_parts(expr).len();
        let uses = super::deep_parts(expr).iter().filter(|it| it.children().count() == 0).count();
        budget.spend(size(expr) + uses * size(&self.value))?;
        Ok(self.put_in(expr))
    }

    fn put_in(&self, expr: &Expr) -> Expr {
        if let Some(operation) = expr.as_operation().filter(|it| it.variable == self.name) {
            return self.change_variable(operation).unwrap_or_else(|| expr.clone());
        }
        let inner = map_operands(expr, |operand| self.put_in(operand));
        let value = match (inner.node(), inner.as_named().map(|(it, all)| (underived(it), all))) {
            (Node::Variable(name), _) if *name == self.name => Some(self.value.clone()),
            (_, Some(((name, order), arguments))) if name == self.name => {
                self.derivative_at(order, arguments, inner.as_named().is_some_and(is_dotted))
            }
            _ => None,
        };
        value.unwrap_or(inner)
    }

    fn derivative_at(&self, order: usize, arguments: &[Expr], is_dotted: bool) -> Option<Expr> {
        let letters = self.value.variables();
        let is_own = |argument: &Expr| match argument.node() {
            Node::Variable(letter) => self.parameters.is_empty() && letters.contains(letter),
            _ => false,
        };
        let parameters = match arguments {
            _ if !self.parameters.is_empty() => self.parameters.clone(),
            [_, ..] if arguments.iter().all(is_own) => {
                arguments.iter().flat_map(Expr::variables).collect()
            }
            [] if order == 0 => Vec::new(),
            [] if is_dotted => vec![Symbol::new("t")],
            // In `y(t)` with `y = \sin\theta`, the angle may depend on t.
            [argument] if matches!(argument.node(), Node::Variable(_)) && order == 0 => Vec::new(),
            _ => vec![self.independent_variable()?],
        };
        let value = match &parameters[..] {
            _ if order == 0 => self.value.clone(),
            [variable] => {
                let order = Operator::Derivative(Expr::integer(order.try_into().ok()?));
                operation(order, variable, self.value.clone())
            }
            _ => return None,
        };
        let fits =
            arguments.is_empty() || parameters.is_empty() || arguments.len() == parameters.len();
        fits.then(|| {
            value.substitute(&Vec::from_iter(parameters.into_iter().zip(arguments.to_vec())))
        })
    }

    fn independent_variable(&self) -> Option<Symbol> {
        let letters = self.value.variables();
        let usual =
            INDEPENDENT_LETTERS.map(Symbol::new).into_iter().find(|it| letters.contains(it));
        usual.or_else(|| letters.first().cloned().filter(|_| letters.len() == 1))
    }

    /// With u = g(x), `\int f(u)\,du` is `\int f(g(x))\,g'(x)\,dx`, and likewise for `d/du`.
    /// Any other operation binds the letter, so the definition does not reach it.
    fn change_variable(&self, Operation { operator, body, .. }: Operation) -> Option<Expr> {
        let variable = self.independent_variable()?;
        let (body, slope) = (self.put_in(&body), first_derivative(self.value.clone(), &variable));
        match &operator {
            Operator::Antiderivative => Some(operation(operator, &variable, body * slope)),
            Operator::Derivative(order) if order.is_number(1) => {
                Some(first_derivative(body, &variable) / slope)
            }
            _ => None,
        }
    }
}

fn is_dotted((name, _): (&Symbol, &[Expr])) -> bool {
    name.as_str().contains("dot{")
}
