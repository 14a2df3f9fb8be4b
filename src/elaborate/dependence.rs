//! Letters that depend on a variable without saying so: the θ beside `\dot\theta` or `d\theta/dt`.

use std::collections::{BTreeMap, BTreeSet};

use super::walk::{deep_parts, first_derivative, map_operands, operation, underived};
use crate::expr::{Expr, Node, Operator, Symbol};
use crate::notation::Special;

/// The sides with each letter whose derivative they mention written as a function.
pub(super) fn make_explicit(sides: [Expr; 2]) -> [Expr; 2] {
    let parts: Vec<Expr> = sides.iter().flat_map(deep_parts).collect();
    let derivatives = parts.iter().filter_map(Expr::as_operation);
    let derivatives: Vec<_> =
        derivatives.filter(|it| matches!(it.operator, Operator::Derivative(_))).collect();
    let variables: BTreeSet<Symbol> = derivatives.iter().map(|it| it.variable.clone()).collect();
    if variables.is_empty() {
        return sides;
    }
    // In `(\sin u)' = u'\cos u` the primes speak of a variable that is never named.
    let is_primed = |letter: &&Symbol| {
        let primed = |(name, arguments): (&Symbol, &[Expr])| {
            arguments.is_empty() && underived(name) == ((*letter).clone(), 1)
        };
        parts.iter().filter_map(Expr::as_named).any(primed)
    };
    let hidden = Symbol::new("x");
    if let Some(letter) =
        variables.iter().find(is_primed).filter(|_| !parts.iter().any(|it| it.mentions(&hidden)))
    {
        return make_explicit(sides.map(|side| differentiated_in(&side, letter, &hidden)));
    }
    let mut dependent: BTreeMap<Symbol, BTreeSet<Symbol>> = BTreeMap::new();
    for (name, arguments) in parts.iter().filter_map(Expr::as_named) {
        let (stem, order) = underived(name);
        let is_variable =
            |it: &Expr| matches!(it.node(), Node::Variable(x) if variables.contains(x));
        let is_function = match arguments {
            _ if Special::named(name).is_some() || variables.contains(&stem) => false,
            // Whatever has no plain letter for a name, such as a vector, may depend on anything.
            [] => order > 0 || name.as_str().contains('{') && !name.as_str().starts_with(r"\text"),
            [argument] => is_variable(argument),
            _ => false,
        };
        if is_function {
            dependent.entry(stem).or_default().extend(variables.iter().cloned());
        }
    }
    sides.map(|side| as_functions(&side, &dependent))
}

fn differentiated_in(expr: &Expr, old: &Symbol, new: &Symbol) -> Expr {
    let inner = map_operands(expr, |operand| differentiated_in(operand, old, new));
    match inner.as_operation() {
        Some(it) if it.variable == *old && matches!(it.operator, Operator::Derivative(_)) => {
            operation(it.operator, new, it.body)
        }
        _ => inner,
    }
}

fn as_functions(expr: &Expr, dependent: &BTreeMap<Symbol, BTreeSet<Symbol>>) -> Expr {
    let name = match (expr.node(), expr.as_named()) {
        (Node::Variable(name), _) | (_, Some((name, []))) => Some(name),
        (_, Some((name, [argument]))) if underived(name).1 == 0 => {
            let variables = dependent.get(name);
            let is_own = |it: &BTreeSet<_>| it.iter().any(|x| Expr::variable(x) == *argument);
            variables.is_some_and(is_own).then_some(name)
        }
        _ => None,
    };
    let function = name.map(underived).and_then(|(stem, order)| {
        let variables = dependent.get(&stem)?;
        let function = Expr::named(&stem, variables.iter().map(Expr::variable).collect());
        match (order, variables.first().filter(|_| variables.len() == 1)) {
            (0, _) => Some(function),
            (_, variable) => {
                let order = Operator::Derivative(Expr::integer(order.try_into().ok()?));
                Some(operation(order, variable?, function))
            }
        }
    });
    function.unwrap_or_else(|| map_operands(expr, |operand| as_functions(operand, dependent)))
}

/// The differential of `expr` in terms of those of `variables`, which are all that varies.
pub(super) fn total_differential(expr: &Expr, variables: &BTreeSet<Symbol>) -> Expr {
    let term = |variable| {
        first_derivative(expr.clone(), variable)
            * Special::Differential.apply([Expr::variable(variable)])
    };
    Expr::sum((&expr.variables() & variables).iter().map(term))
}
