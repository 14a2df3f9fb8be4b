//! Formulas with i, as pairs of real formulas.

use super::proves;
use crate::budget::Budget;
use crate::expr::{Assumption, Constant, Expr, Family, Function, Node, Ratio, Rational};

/// The parts of a product double in length with each complex factor.
const MAX_PART_SIZE: usize = 20_000;

/// A part that is `None` is zero.
#[derive(Clone)]
pub struct Complex {
    real: Option<Expr>,
    imaginary: Option<Expr>,
}

/// `None` where a branch would have to be chosen, as for the logarithm of a complex number.
pub fn split(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Option<Complex> {
    let split = |operand| split(operand, assumptions, budget);
    let parts = match expr.node() {
        Node::Constant(Constant::I) => Complex { real: None, imaginary: Some(Expr::integer(1)) },
        Node::Root(radicand, 2)
            if radicand.as_rational().is_some_and(|number| number.is_negative()) =>
        {
            Complex { real: None, imaginary: Some((-radicand.clone()).sqrt()) }
        }
        Node::Sum(terms) => terms
            .iter()
            .try_fold(Complex::ZERO, |sum, term| sum.plus(&split(term)?).bounded(budget))?,
        Node::Product(factors) => {
            let (first, others) = factors.split_first()?;
            others.iter().try_fold(split(first)?, |product, factor| {
                product.times(&split(factor)?).bounded(budget)
            })?
        }
        Node::Negation(operand) => split(operand)?.negated(),
        Node::Quotient(above, below) => split(above)?.over(&split(below)?),
        Node::Power(base, exponent) => power(base, exponent, assumptions, budget)?,
        // An unknown function of a complex number may be complex.
        Node::Opaque(..) if expr.has_imaginary_unit() => return None,
        _ if !expr.has_imaginary_unit() => expr.clone().into(),
        Node::Call(function, argument) => match split(argument)? {
            z if z.imaginary.is_none() => Expr::call(*function, z.real()).into(),
            z => call(*function, &z)?,
        },
        Node::Root(radicand, index) => {
            Expr::from(Node::Root(as_real(radicand, assumptions, budget)?, *index)).into()
        }
        _ => return None,
    };
    parts.bounded(budget)
}

/// An expression whose value is plainly real, such as |1 + ix|, written without i.
pub fn as_real(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Option<Expr> {
    if !expr.has_imaginary_unit() {
        return Some(expr.clone());
    }
    split(expr, assumptions, budget).filter(|z| z.imaginary.is_none()).map(|z| z.real())
}

fn power(
    base: &Expr,
    exponent: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<Complex> {
    let (z, w) = (split(base, assumptions, budget)?, split(exponent, assumptions, budget)?);
    match (&z.imaginary, &w.imaginary) {
        (None, None) => Some(z.real().pow(w.real()).into()),
        (None, Some(_)) if *base.node() == Node::Constant(Constant::E) => call(Function::Exp, &w),
        (None, Some(_)) => {
            call(Function::Exp, &w.times(&Expr::call(Function::Ln, z.real()).into()))
        }
        (Some(_), None) => match exponent.as_rational() {
            Some(number) => z.power(number.to_i64()?, budget),
            None => de_moivre(&z, base, exponent, assumptions, budget),
        },
        (Some(_), Some(_)) => None,
    }
}

/// (r cos θ + i r sin θ)ⁿ for a whole n, trying for θ the angles that occur in the base.
fn de_moivre(
    z: &Complex,
    base: &Expr,
    exponent: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Option<Complex> {
    let is_whole = |node: &Node| match node {
        Node::Variable(symbol) => assumptions.contains(&Assumption::Integer(symbol.clone())),
        _ => matches!(node, Node::Number(_) | Node::Sum(_) | Node::Product(_) | Node::Negation(_)),
    };
    if exponent.any(|node| !is_whole(node)) {
        return None;
    }
    let both = z.real() + z.imaginary();
    let written =
        both.descendants().chain(base.descendants()).filter_map(|part| match part.node() {
            Node::Call(Function::COS | Function::SIN, angle) if !angle.has_imaginary_unit() => {
                Some(angle.clone())
            }
            _ => None,
        });
    let eighths = [2, 1].map(|eighths| Expr::pi().scaled(&Rational::new(eighths, 4)));
    written.take(4).chain(eighths).flat_map(|angle| [angle.clone(), -angle]).find_map(|angle| {
        let turned_back = z.times(&Complex::unit(&-angle.clone()));
        proves(&turned_back.imaginary(), &Expr::integer(0), assumptions, budget).then(|| {
            Complex::unit(&(exponent.clone() * angle))
                .times(&turned_back.real().pow(exponent.clone()).into())
        })
    })
}

fn call(function: Function, z: &Complex) -> Option<Complex> {
    let (x, y) = (z.real(), z.imaginary());
    match function {
        Function::Exp if z.real.is_none() => Some(Complex::unit(&y)),
        Function::Exp => Some(Complex::unit(&y).times(&Expr::call(Function::Exp, x).into())),
        Function::Abs => Some(z.norm().sqrt().into()),
        Function::Trig(family, ratio) => {
            let other =
                if family == Family::Circular { Family::Hyperbolic } else { Family::Circular };
            let term = |of_x, of_y| {
                Expr::call(Function::Trig(family, of_x), x.clone())
                    * Expr::call(Function::Trig(other, of_y), y.clone())
            };
            let sine = Complex {
                real: Some(term(Ratio::Sin, Ratio::Cos)),
                imaginary: Some(term(Ratio::Cos, Ratio::Sin)),
            };
            let sines = term(Ratio::Sin, Ratio::Sin);
            let imaginary = Some(if family == Family::Circular { -sines } else { sines });
            let cosine = Complex { real: Some(term(Ratio::Cos, Ratio::Cos)), imaginary };
            let one = Complex::from(Expr::integer(1));
            Some(match ratio {
                Ratio::Sin => sine,
                Ratio::Cos => cosine,
                Ratio::Tan => sine.over(&cosine),
                Ratio::Cot => cosine.over(&sine),
                Ratio::Sec => one.over(&cosine),
                Ratio::Csc => one.over(&sine),
            })
        }
        _ => None,
    }
}

impl Complex {
    const ZERO: Self = Self { real: None, imaginary: None };

    pub fn real(&self) -> Expr {
        self.real.clone().unwrap_or_else(|| Expr::integer(0))
    }

    pub fn imaginary(&self) -> Expr {
        self.imaginary.clone().unwrap_or_else(|| Expr::integer(0))
    }

    fn unit(angle: &Expr) -> Self {
        Self {
            real: Some(Expr::call(Function::COS, angle.clone())),
            imaginary: Some(Expr::call(Function::SIN, angle.clone())),
        }
    }

    fn bounded(self, budget: &Budget) -> Option<Self> {
        let length = self
            .real
            .iter()
            .chain(&self.imaginary)
            .flat_map(Expr::descendants)
            .take(MAX_PART_SIZE)
            .count();
        (budget.spend(length).is_ok() && length < MAX_PART_SIZE).then_some(self)
    }

    fn map(&self, change: impl Fn(Expr) -> Expr) -> Self {
        Self { real: self.real.clone().map(&change), imaginary: self.imaginary.clone().map(change) }
    }

    fn negated(&self) -> Self {
        self.map(|part| -part)
    }

    fn plus(&self, other: &Self) -> Self {
        let sum = |ours: &Option<Expr>, theirs: &Option<Expr>| {
            ours.iter().chain(theirs).cloned().reduce(|sum, term| sum + term)
        };
        Self {
            real: sum(&self.real, &other.real),
            imaginary: sum(&self.imaginary, &other.imaginary),
        }
    }

    fn times(&self, other: &Self) -> Self {
        let scaled = |z: &Self, factor: &Option<Expr>| {
            factor.as_ref().map_or(Self::ZERO, |factor| z.map(|part| part * factor.clone()))
        };
        let turned =
            Self { real: self.imaginary.clone().map(|part| -part), imaginary: self.real.clone() };
        scaled(self, &other.real).plus(&scaled(&turned, &other.imaginary))
    }

    fn norm(&self) -> Expr {
        Expr::sum(
            self.real.iter().chain(&self.imaginary).map(|part| part.clone().pow(Expr::integer(2))),
        )
    }

    fn over(&self, divisor: &Self) -> Self {
        match &divisor.imaginary {
            None => self.map(|part| part / divisor.real()),
            Some(imaginary) => {
                let conjugate =
                    Self { real: divisor.real.clone(), imaginary: Some(-imaginary.clone()) };
                self.times(&conjugate).map(|part| part / divisor.norm())
            }
        }
    }

    /// By the binomial theorem, whose result grows only linearly.
    fn power(&self, exponent: i64, budget: &Budget) -> Option<Self> {
        if exponent < 0 {
            return Self::from(Expr::integer(1))
                .over(&self.power(-exponent, budget)?)
                .bounded(budget);
        }
        let (mut total, mut binomial) = (Self::ZERO, Rational::ONE);
        let first = if self.real.is_none() { exponent } else { 0 };
        for count in first..=exponent {
            let powers = [(self.real(), exponent - count), (self.imaginary(), count)];
            let factors = powers
                .into_iter()
                .filter(|(_, power)| *power > 0)
                .map(|(part, power)| part.pow(Expr::integer(power)));
            let term = Some(Expr::product(factors).scaled(&if count % 4 < 2 {
                binomial.clone()
            } else {
                -&binomial
            }));
            let term = if count % 2 == 0 {
                Self { real: term, imaginary: None }
            } else {
                Self { real: None, imaginary: term }
            };
            total = total.plus(&term).bounded(budget)?;
            binomial = binomial * Rational::new(exponent - count, count.saturating_add(1));
        }
        Some(total)
    }
}

impl From<Expr> for Complex {
    fn from(real: Expr) -> Self {
        Self { real: Some(real), imaginary: None }
    }
}
