//! The rules of differentiation.

use super::build::{at, has_infinity, has_unknown, int, is_dots, operation, plus, times};
use crate::expr::{Constant, Expr, Function, Node, Operation, Operator, Ratio, Symbol};
use crate::rewrite::tidy;

/// The derivative, at the points where both it and `expr` are defined.
///
/// A function that is known only by its name is taken to be smooth.
pub fn derivative(expr: &Expr, variable: &Symbol) -> Option<Expr> {
    untidy_derivative(expr, variable).map(|result| tidy(&result))
}

pub fn untidy_derivative(expr: &Expr, variable: &Symbol) -> Option<Expr> {
    let (result, _) = apply_rule(expr, variable, &|part| untidy_derivative(part, variable))?;
    Some(result)
}

/// Applies the one rule that fits the top of `expr`, and names it.
/// `of_part` gives the derivatives of the parts.
pub fn apply_rule(
    expr: &Expr,
    variable: &Symbol,
    of_part: &dyn Fn(&Expr) -> Option<Expr>,
) -> Option<(Expr, &'static str)> {
    if !expr.mentions(variable) {
        return Some((int(0), "derivative of a constant"));
    }
    if let Some(applied) = expr.as_operation() {
        return of_operation(&applied, variable);
    }
    let Some((name, arguments)) = expr.as_named() else {
        // The dots of a series stand for terms that vary too.
        let dots = expr.terms().iter().filter(|term| is_dots(term)).cloned();
        let known = expr.derivative_from_parts(variable, of_part)?;
        return Some((Expr::sum([known].into_iter().chain(dots)), rule_name(expr, variable)));
    };
    let terms = arguments.iter().enumerate().map(|(place, argument)| {
        let name = derived_name(name, place, arguments.len());
        let is_plain = argument.children().next().is_none();
        let inner = if is_plain { argument.derivative(variable) } else { of_part(argument) };
        Some(times([Expr::named(&name, arguments.to_vec()), inner?]))
    });
    Some((plus(terms.collect::<Option<Vec<_>>>()?), "chain rule"))
}

pub const CONSTANT_MULTIPLE: &str = "constant multiple rule";

fn rule_name(expr: &Expr, variable: &Symbol) -> &'static str {
    let varying: Vec<_> = expr.children().filter(|part| part.mentions(variable)).collect();
    let is_direct = varying.iter().all(|part| matches!(part.node(), Node::Variable(_)));
    match expr.node() {
        Node::Sum(_) => "sum rule",
        Node::Product(_) if varying.len() > 1 => "product rule",
        Node::Quotient(_, below) if below.mentions(variable) => "quotient rule",
        Node::Power(..) if varying.len() > 1 => "logarithmic differentiation",
        Node::Logarithm { .. } => "change of base",
        Node::Power(..) | Node::Root(..) | Node::Call(..) if !is_direct => "chain rule",
        Node::Power(_, exponent) if exponent.mentions(variable) => "derivative of an exponential",
        Node::Power(..) | Node::Root(..) | Node::Variable(_) => "power rule",
        Node::Call(..) => "standard derivative",
        _ => CONSTANT_MULTIPLE,
    }
}

/// `f'` for a function of one argument, and otherwise `\partial_{1} f` with the places in order.
fn derived_name(name: &Symbol, place: usize, arity: usize) -> Symbol {
    if arity == 1 {
        return Symbol::new(&format!("{}'", name.as_str()));
    }
    let own = format!(r"\partial_{{{}}}", place + 1);
    let mut words: Vec<_> = name.as_str().split(' ').collect();
    let earlier = words.iter().take_while(|word| word.starts_with(r"\partial_") && **word < &*own);
    words.insert(earlier.count(), &own);
    Symbol::new(&words.join(" "))
}

fn of_operation(applied: &Operation, variable: &Symbol) -> Option<(Expr, &'static str)> {
    let Operation { operator, variable: bound, body } = applied;
    let is_own = bound == variable;
    let of = |part: &Expr| untidy_derivative(part, variable);
    let again = |operator: &Operator, body| operation(operator.clone(), bound, body);
    let under = || match is_own || !body.mentions(variable) {
        true => Some(int(0)),
        false => Some(again(operator, tidy(&of(body)?))),
    };
    let is_fixed = !operator.operands().iter().any(|operand| operand.mentions(variable));
    let is_finite = !operator.operands().iter().any(has_infinity);
    // What a moving end contributes, if `rate` is the change for each unit that it moves.
    let moving = |end: &Expr, rate: &Expr| Some(times([at(rate, bound, end), of(end)?]));
    match operator {
        Operator::Antiderivative if is_own => Some((body.clone(), "fundamental theorem")),
        Operator::Derivative(order) if is_own && is_fixed => {
            let higher = Operator::Derivative(tidy(&(order.clone() + int(1))));
            Some((again(&higher, body.clone()), "higher derivative"))
        }
        Operator::Derivative(_) if is_fixed => Some((under()?, "exchange the derivatives")),
        Operator::Antiderivative => Some((under()?, UNDER_THE_INTEGRAL)),
        Operator::Integral([low, high]) => {
            let inside = under()?;
            let name = if inside.is_number(0) { "fundamental theorem" } else { UNDER_THE_INTEGRAL };
            let is_allowed =
                inside.is_number(0) || has_unknown(body) || is_finite && is_entire(body);
            let result = plus([moving(high, body)?, -moving(low, body)?, inside]);
            is_allowed.then_some((result, name))
        }
        Operator::Sum(_) if is_fixed && (is_finite || is_power_series(body, variable)) => {
            Some((under()?, "differentiate term by term"))
        }
        Operator::At(point) => {
            let rate = again(operator, derivative(body, bound)?);
            Some((plus([times([rate, of(point)?]), under()?]), "chain rule"))
        }
        Operator::Between([low, high]) if is_finite => {
            Some((of(&(at(body, bound, high) - at(body, bound, low)))?, "put in the bounds"))
        }
        _ => None,
    }
}

const UNDER_THE_INTEGRAL: &str = "differentiate under the integral";

/// Whether an expression is smooth for all values of its variables, by its form alone.
pub fn is_entire(expr: &Expr) -> bool {
    expr.is_constant()
        || match expr.node() {
            Node::Quotient(above, below) => below.is_constant() && is_entire(above),
            Node::Power(base, exponent) if *base.node() == Node::Constant(Constant::E) => {
                is_entire(exponent)
            }
            Node::Power(base, exponent) => {
                matches!(exponent.node(), Node::Number(_)) && is_entire(base)
            }
            Node::Call(Function::Exp | Function::Trig(_, Ratio::Sin | Ratio::Cos), _)
            | Node::Variable(_)
            | Node::Sum(_)
            | Node::Product(_)
            | Node::Negation(_)
            | Node::Degrees(_) => expr.children().all(is_entire),
            _ => false,
        }
}

/// A Fourier series cannot always be differentiated term by term.
fn is_power_series(term: &Expr, variable: &Symbol) -> bool {
    !term.any(|node| match node {
        Node::Call(_, argument) | Node::Power(_, argument) => argument.mentions(variable),
        _ => false,
    })
}
