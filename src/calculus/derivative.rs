//! The rules of differentiation.

use super::build::{
    at, has_infinity, has_unknown, int, is_dots, ln, operation, plus, square, times,
};
use crate::expr::{Constant, Expr, Function, Node, Operation, Operator, Ratio, Rational, Symbol};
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
    let varies = |part: &Expr| part.mentions(variable);
    let itself = Expr::variable(variable);
    let inner = |part: &Expr| match varies(part) {
        false if is_dots(part) => Some(part.clone()),
        false => Some(int(0)),
        true if *part == itself => Some(int(1)),
        true => of_part(part),
    };
    let chain = |outer: Expr, argument: &Expr, name| {
        let name = if *argument == itself { name } else { "chain rule" };
        Some((times([outer, inner(argument)?]), name))
    };
    match expr.node() {
        _ if !varies(expr) => Some((int(0), "derivative of a constant")),
        Node::Number(_) | Node::Decimal { .. } | Node::Constant(_) | Node::Variable(_) => {
            Some((int(1), "power rule"))
        }
        Node::Sum(terms) => {
            Some((plus(terms.iter().map(inner).collect::<Option<Vec<_>>>()?), "sum rule"))
        }
        Node::Negation(operand) => Some((-inner(operand)?, CONSTANT_MULTIPLE)),
        Node::PlusMinus(operand) => {
            Some((Node::PlusMinus(inner(operand)?).into(), CONSTANT_MULTIPLE))
        }
        Node::Degrees(operand) => {
            Some((times([Expr::pi() / int(180), inner(operand)?]), CONSTANT_MULTIPLE))
        }
        Node::Product(factors) => {
            let mut terms = Vec::new();
            for (index, factor) in factors.iter().enumerate().filter(|(_, it)| varies(it)) {
                let mut changed = factors.clone();
                changed[index] = inner(factor)?;
                terms.push(times(changed));
            }
            let name = if terms.len() == 1 { CONSTANT_MULTIPLE } else { "product rule" };
            Some((plus(terms), name))
        }
        Node::Quotient(above, below) if !varies(below) => {
            Some((inner(above)? / below.clone(), CONSTANT_MULTIPLE))
        }
        Node::Quotient(above, below) => {
            let first = times([inner(above)?, below.clone()]);
            let second = times([above.clone(), inner(below)?]);
            Some((plus([first, -second]) / square(below.clone()), "quotient rule"))
        }
        Node::Power(base, exponent) if *base.node() == Node::Constant(Constant::E) => {
            chain(expr.clone(), exponent, EXPONENTIAL)
        }
        Node::Power(base, exponent) if !varies(exponent) => {
            chain(power_rule(base, exponent), base, "power rule")
        }
        Node::Power(base, exponent) if !varies(base) => {
            chain(expr.clone() * ln(base.clone()), exponent, EXPONENTIAL)
        }
        Node::Power(base, exponent) => {
            let logarithm = exponent.clone() * ln(base.clone());
            Some((expr.clone() * of_part(&logarithm)?, "logarithmic differentiation"))
        }
        Node::Root(radicand, index) => {
            let index = i64::from(*index);
            let power = if index == 2 { expr.clone() } else { expr.clone().pow(int(index - 1)) };
            chain(int(1) / (int(index) * power), radicand, "power rule")
        }
        Node::Call(Function::Ln | Function::Log, argument) => {
            let argument = match argument.node() {
                Node::Call(Function::Abs, signed) => signed,
                _ => argument,
            };
            chain(int(1) / argument.clone(), argument, "derivative of the logarithm")
        }
        Node::Call(function, argument) => {
            chain(function.derivative(argument)?, argument, "standard derivative")
        }
        Node::Logarithm { base, argument } => {
            Some((of_part(&(ln(argument.clone()) / ln(base.clone())))?, "change of base"))
        }
        Node::Opaque(..) => match expr.as_named() {
            Some((name, arguments)) => {
                let terms = arguments.iter().enumerate().map(|(place, argument)| {
                    let name = derived_name(name, place, arguments.len());
                    Some(times([Expr::named(&name, arguments.to_vec()), inner(argument)?]))
                });
                Some((plus(terms.collect::<Option<Vec<_>>>()?), "chain rule"))
            }
            None => of_operation(&expr.as_operation()?, variable),
        },
    }
}

pub const CONSTANT_MULTIPLE: &str = "constant multiple rule";
const EXPONENTIAL: &str = "derivative of an exponential";

fn power_rule(base: &Expr, exponent: &Expr) -> Expr {
    let lowered = match exponent.as_rational() {
        Some(number) if number.is_zero() => return int(0),
        Some(number) if number.is_one() => return int(1),
        Some(number) => Expr::rational(&(number - Rational::ONE)),
        None => exponent.clone() - int(1),
    };
    let power = if lowered.is_number(1) { base.clone() } else { base.clone().pow(lowered) };
    exponent.clone() * power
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
