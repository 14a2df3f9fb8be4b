//! The rules of differentiation for everything but opaque parts.

use super::{Constant, Expr, Function, Node, Rational, Symbol};

impl Expr {
    /// The derivative, at the points where both it and this are defined. It is not simplified.
    pub fn derivative(&self, variable: &Symbol) -> Option<Self> {
        self.derivative_from_parts(variable, &|part| part.derivative(variable))
    }

    /// Applies the one rule that fits the top node. `of_part` gives the derivative of a part that
    /// varies and is more than the variable itself.
    pub fn derivative_from_parts(
        &self,
        variable: &Symbol,
        of_part: &dyn Fn(&Self) -> Option<Self>,
    ) -> Option<Self> {
        let varies = |part: &Self| part.mentions(variable);
        let inner = |part: &Self| match part.node() {
            _ if !varies(part) => Some(Self::integer(0)),
            Node::Variable(_) => Some(Self::integer(1)),
            _ => of_part(part),
        };
        let chain = |outer: Self, argument: &Self| Some(times([outer, inner(argument)?]));
        let ln = |operand: &Self| Self::call(Function::Ln, operand.clone());
        match self.node() {
            _ if !varies(self) => Some(Self::integer(0)),
            Node::Variable(_) => Some(Self::integer(1)),
            Node::Sum(terms) => {
                let varying = terms.iter().filter(|term| varies(term));
                Some(Self::sum(varying.map(inner).collect::<Option<Vec<_>>>()?))
            }
            Node::Negation(operand) => Some(-inner(operand)?),
            Node::PlusMinus(operand) => Some(Node::PlusMinus(inner(operand)?).into()),
            Node::Degrees(operand) => chain(Self::pi() / Self::integer(180), operand),
            Node::Product(factors) => {
                let terms = (0..factors.len()).filter(|&at| varies(&factors[at])).map(|at| {
                    let mut changed = factors.clone();
                    changed[at] = inner(&factors[at])?;
                    Some(times(changed))
                });
                Some(Self::sum(terms.collect::<Option<Vec<_>>>()?))
            }
            Node::Quotient(above, below) if !varies(below) => Some(inner(above)? / below.clone()),
            Node::Quotient(above, below) => {
                let first = varies(above).then(|| Some(times([inner(above)?, below.clone()])));
                let second = chain(above.clone(), below).map(|term| -term);
                let terms = first.into_iter().chain([second]).collect::<Option<Vec<_>>>()?;
                Some(Self::sum(terms) / below.clone().pow(Self::integer(2)))
            }
            Node::Power(base, exponent) if *base.node() == Node::Constant(Constant::E) => {
                chain(self.clone(), exponent)
            }
            Node::Power(base, exponent) if !varies(exponent) => {
                chain(power_rule(base, exponent), base)
            }
            Node::Power(base, exponent) if !varies(base) => {
                chain(self.clone() * ln(base), exponent)
            }
            Node::Power(base, exponent) => chain(self.clone(), &(exponent.clone() * ln(base))),
            Node::Root(radicand, index) => {
                let index = i64::from(*index);
                let below = Self::integer(index) * raised(self, &(index - 1).into());
                chain(Self::integer(1) / below, radicand)
            }
            Node::Call(function, argument) => match (function, argument.node()) {
                (Function::Ln | Function::Log, Node::Call(Function::Abs, signed)) => {
                    chain(function.derivative(signed)?, signed)
                }
                _ => chain(function.derivative(argument)?, argument),
            },
            Node::Logarithm { base, argument } => inner(&(ln(argument) / ln(base))),
            Node::Number(_) | Node::Decimal { .. } | Node::Constant(_) | Node::Opaque(..) => None,
        }
    }
}

fn power_rule(base: &Expr, exponent: &Expr) -> Expr {
    let lowered = match exponent.as_rational() {
        Some(number) => raised(base, &(number - Rational::ONE)),
        None => base.clone().pow(exponent.clone() - Expr::integer(1)),
    };
    times([exponent.clone(), lowered])
}

fn raised(base: &Expr, exponent: &Rational) -> Expr {
    match exponent.to_i64() {
        Some(0) => Expr::integer(1),
        Some(1) => base.clone(),
        _ => base.clone().pow(Expr::rational(exponent)),
    }
}

fn times(factors: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::product(factors.into_iter().filter(|factor| !factor.is_number(1)))
}
