//! Constructors. The operators build nodes as they are and compute nothing.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Constant, Expr, Function, Node, Rational, Symbol};

/// How many whole numbers, from 0, each thread builds once and then shares.
const SHARED_NUMBERS: usize = 17;

thread_local! {
    static NUMBERS: [Expr; SHARED_NUMBERS] =
        std::array::from_fn(|whole| Node::Number((whole as i64).into()).into());
    static PI: Expr = Node::Constant(Constant::Pi).into();
}

impl Expr {
    pub fn integer(value: i64) -> Self {
        Self::rational(&value.into())
    }

    /// `3`, `-3`, `\frac{3}{4}` or `-\frac{3}{4}`.
    pub fn rational(value: &Rational) -> Self {
        if value.is_negative() {
            return -Self::rational(&-value);
        }
        let numerator = Self::natural(value.numerator());
        if value.is_integer() { numerator } else { numerator / Self::natural(value.denominator()) }
    }

    fn natural(whole: Rational) -> Self {
        let index = whole.to_i64().and_then(|it| usize::try_from(it).ok());
        let shared = index.and_then(|index| NUMBERS.with(|numbers| numbers.get(index).cloned()));
        shared.unwrap_or_else(|| Node::Number(whole).into())
    }

    pub fn pi() -> Self {
        PI.with(Self::clone)
    }

    pub fn variable(symbol: &Symbol) -> Self {
        Node::Variable(symbol.clone()).into()
    }

    pub fn call(function: Function, argument: Self) -> Self {
        Node::Call(function, argument).into()
    }

    /// The sum of any number of terms. A term that is itself a sum is spliced in.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(terms, Self::terms, Node::Sum, 0)
    }

    /// The product of any number of factors. A factor that is itself a product is spliced in.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(factors, Self::factors, Node::Product, 1)
    }

    fn joined(
        operands: impl IntoIterator<Item = Self>,
        parts: fn(&Self) -> &[Self],
        node: fn(Vec<Self>) -> Node,
        neutral: i64,
    ) -> Self {
        let mut operands = operands.into_iter();
        let Some(first) = operands.next() else { return Self::integer(neutral) };
        let Some(second) = operands.next() else { return first };
        let mut flat = Vec::with_capacity(parts(&first).len() + parts(&second).len());
        for operand in [first, second].into_iter().chain(operands) {
            match parts(&operand) {
                [_] => flat.push(operand),
                several => flat.extend_from_slice(several),
            }
        }
        node(flat).into()
    }

    pub fn pow(self, exponent: Self) -> Self {
        Node::Power(self, exponent).into()
    }

    pub fn sqrt(self) -> Self {
        Node::Root(self, 2).into()
    }

    /// `factor` times this, as a person writes it: `x`, `-2x`, `\frac{3x}{4}`, `0`.
    pub fn scaled(self, factor: &Rational) -> Self {
        if factor.is_zero() || self.is_number(1) {
            return Self::rational(factor);
        }
        if factor.is_negative() {
            return -self.scaled(&-factor);
        }
        let multiple = factor.numerator();
        let above = if multiple.is_one() { self } else { Self::rational(&multiple) * self };
        if factor.is_integer() { above } else { above / Self::rational(&factor.denominator()) }
    }

    /// `scalar` times the factors, with the whole numbers among them multiplied into it.
    pub fn scaled_product(factors: impl IntoIterator<Item = Self>, mut scalar: Rational) -> Self {
        let mut others = Vec::new();
        for operand in factors {
            for factor in operand.factors() {
                match factor.node() {
                    Node::Number(number) => scalar = scalar * number,
                    _ => others.push(factor.clone()),
                }
            }
        }
        Self::product(others).scaled(&scalar)
    }
}

impl Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        Node::Negation(self).into()
    }
}

impl Add for Expr {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::sum([self, other])
    }
}

impl Sub for Expr {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::sum([self, -other])
    }
}

impl Mul for Expr {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::product([self, other])
    }
}

impl Div for Expr {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Node::Quotient(self, other).into()
    }
}
