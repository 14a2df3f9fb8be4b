//! From an expression to its terms.

use super::power::prime_powers;
use super::{Atom, Terms, term_to_expr};
use crate::budget::Budget;
use crate::expr::{Constant, Expr, Family, Function, Node, Parity, Ratio, Rational};

/// Larger factorials stay as they are.
const MAX_FACTORIAL: i64 = 200;

impl Terms {
    /// `None` if the expression plainly divides by zero, or the budget runs out.
    pub fn read(expr: &Expr, budget: &Budget) -> Option<Self> {
        let read = |part: &Expr| Self::read(part, budget);
        budget.spend(4).ok()?;
        match expr.node() {
            Node::Number(value) | Node::Decimal { value, .. } => Some(value.clone().into()),
            Node::Constant(Constant::E) => Self::from(1).exp(budget),
            Node::Constant(_) | Node::Variable(_) | Node::PlusMinus(_) => {
                Some(Self::plain(expr.clone()))
            }
            Node::Opaque(name, arguments) => {
                let arguments = arguments.iter().map(|argument| Some(read(argument)?.to_expr()));
                let arguments = arguments.collect::<Option<_>>()?;
                Some(Self::plain(Node::Opaque(name.clone(), arguments).into()))
            }
            Node::Sum(terms) => {
                let mut sum = Self::default();
                for term in terms {
                    sum.add_terms(read(term)?);
                }
                Some(sum)
            }
            Node::Negation(operand) => Some(-&read(operand)?),
            Node::Degrees(operand) => {
                read(operand)?.times(&Self::pi_times(&Rational::new(1, 180)), budget)
            }
            Node::Product(_) | Node::Quotient(..) => Self::read_power(expr, 1, budget),
            Node::Root(radicand, index) => {
                read(radicand)?.pow(&Rational::new(1, (*index).into()), budget)
            }
            Node::Power(base, exponent) if *base.node() == Node::Constant(Constant::E) => {
                read(exponent)?.exp(budget)
            }
            Node::Power(base, exponent) => {
                let exponent = read(exponent)?;
                match exponent.as_integer() {
                    Some(whole) => Self::read_power(base, whole, budget),
                    None => read(base)?.raised_to(&exponent, budget),
                }
            }
            Node::Call(function, argument) => read(argument)?.call(*function, budget),
            Node::Logarithm { base, argument } => {
                let ln = |part| read(part)?.call(Function::Ln, budget);
                ln(argument)?.over(&ln(base)?, budget)
            }
        }
    }

    /// Keeps the factors of a denominator apart.
    fn read_power(expr: &Expr, exponent: i64, budget: &Budget) -> Option<Self> {
        let raised = |part, exponent| Self::read_power(part, exponent, budget);
        match expr.node() {
            Node::Product(factors) => {
                let mut powers = factors.iter().map(|factor| raised(factor, exponent));
                let first = powers.next()??;
                powers.try_fold(first, |product, power| product.times(&power?, budget))
            }
            Node::Quotient(above, below) => {
                raised(above, exponent)?.times(&raised(below, exponent.checked_neg()?)?, budget)
            }
            Node::Power(base, inner) if inner.as_rational().is_some_and(|it| it.is_integer()) => {
                raised(base, inner.as_rational()?.to_i64()?.checked_mul(exponent)?)
            }
            Node::Root(radicand, index) => {
                Self::read(radicand, budget)?.pow(&Rational::new(exponent, (*index).into()), budget)
            }
            Node::Power(base, inner) if inner.as_rational().is_some() => {
                let total = inner.as_rational()? * Rational::from(exponent);
                Self::read(base, budget)?.pow(&total, budget)
            }
            _ if exponent == 1 => Self::read(expr, budget),
            _ => Self::read(expr, budget)?.pow(&exponent.into(), budget),
        }
    }

    pub fn exp(&self, budget: &Budget) -> Option<Self> {
        self.iter().try_fold(Self::from(1), |product, (monomial, number)| {
            let power = term_to_expr(monomial, &Rational::ONE);
            let factor = match power.node() {
                Node::Call(Function::Ln, base) => Self::read(base, budget)?.pow(number, budget)?,
                _ => Self::atom(Atom::Exp(power), number.clone()),
            };
            product.times(&factor, budget)
        })
    }

    fn raised_to(&self, exponent: &Self, budget: &Budget) -> Option<Self> {
        let number = exponent.number();
        let rest = exponent - &number.clone().into();
        if rest.is_zero() || *self == Self::from(1) {
            return self.pow(&number, budget);
        }
        let base = self.to_expr();
        // A negative base may have the whole power and not its parts.
        let is_positive = self.as_rational().is_some_and(|base| base.is_positive());
        if self.is_zero() || !is_positive && exponent.iter().any(|(_, it)| !it.is_integer()) {
            return Some(Self::atom(Atom::Power(base, exponent.to_expr()), Rational::ONE));
        }
        let powers = rest.iter().map(|(monomial, multiple)| {
            (Atom::Power(base.clone(), term_to_expr(monomial, &Rational::ONE)), multiple.clone())
        });
        Self::term(powers.collect(), Rational::ONE).times(&self.pow(&number, budget)?, budget)
    }

    /// A function of this, with signs and right angles taken out of the argument.
    pub fn call(&self, function: Function, budget: &Budget) -> Option<Self> {
        let function = if function == Function::Log { Function::Ln } else { function };
        if let Some(parity) = function.facts().parity.filter(|_| self.looks_negative()) {
            let mirrored = (-self).call(function, budget)?;
            return Some(if parity == Parity::Odd { -&mirrored } else { mirrored });
        }
        if let Function::Trig(Family::Circular, ratio) = function {
            let right_angles = (self.half_turns() * Rational::from(2)).floor();
            if !right_angles.is_zero() {
                let rest = self - &Self::pi_times(&(&right_angles * Rational::HALF));
                let turns = right_angles.modulo(&4.into()).to_i64()?;
                let (ratio, sign) = (0..turns).fold((ratio, 1), |(ratio, sign), _| {
                    let keeps_sign = matches!(ratio, Ratio::Sin | Ratio::Csc);
                    (ratio.cofunction(), if keeps_sign { sign } else { -sign })
                });
                let turned = rest.call(Function::Trig(Family::Circular, ratio), budget)?;
                return Some(turned.scaled(&sign.into()));
            }
        }
        if let Some(number) =
            self.as_rational().filter(|it| it.is_positive() && function == Function::Ln)
        {
            let logarithms = prime_powers(&number, budget)?.into_iter().map(|(prime, count)| {
                Self::plain(Expr::call(function, Expr::rational(&prime))).scaled(&count.into())
            });
            return Some(logarithms.fold(Self::default(), |sum, term| &sum + &term));
        }
        let value = match (function, self.as_integer()) {
            (Function::Exp, _) => return self.exp(budget),
            (Function::Trig(_, Ratio::Cot | Ratio::Csc) | Function::Ln, Some(0)) => return None,
            (Function::Trig(_, Ratio::Cos | Ratio::Sec), Some(0)) => Rational::ONE,
            (Function::Trig(..) | Function::Inverse(_, Ratio::Sin | Ratio::Tan), Some(0)) => {
                Rational::ZERO
            }
            (Function::Abs, Some(whole)) => whole.into(),
            (Function::Factorial, Some(whole @ 0..=MAX_FACTORIAL)) => factorial(whole),
            _ => return Some(Self::plain(Expr::call(function, self.to_expr()))),
        };
        Some(value.into())
    }
}

pub fn factorial(whole: i64) -> Rational {
    (2..=whole).fold(Rational::ONE, |product, factor| product * Rational::from(factor))
}
