//! Arithmetic on pairs of real formulas.

use crate::budget::Budget;
use crate::expr::{Expr, Family, Function, Ratio, Rational};

/// The parts of a product double in length with each complex factor.
const MAX_PART_SIZE: usize = 20_000;

/// A part that is `None` is zero.
#[derive(Clone)]
pub struct Complex {
    pub real: Option<Expr>,
    pub imaginary: Option<Expr>,
}

/// A function that has no branches.
pub fn call(function: Function, z: &Complex) -> Option<Complex> {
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
    pub const ZERO: Self = Self { real: None, imaginary: None };

    pub fn real(&self) -> Expr {
        self.real.clone().unwrap_or_else(|| Expr::integer(0))
    }

    pub fn imaginary(&self) -> Expr {
        self.imaginary.clone().unwrap_or_else(|| Expr::integer(0))
    }

    pub fn unit(angle: &Expr) -> Self {
        Self {
            real: Some(Expr::call(Function::COS, angle.clone())),
            imaginary: Some(Expr::call(Function::SIN, angle.clone())),
        }
    }

    pub fn bounded(self, budget: &Budget) -> Option<Self> {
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

    pub fn negated(&self) -> Self {
        self.map(|part| -part)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let sum = |ours: &Option<Expr>, theirs: &Option<Expr>| {
            ours.iter().chain(theirs).cloned().reduce(|sum, term| sum + term)
        };
        Self {
            real: sum(&self.real, &other.real),
            imaginary: sum(&self.imaginary, &other.imaginary),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let scaled = |z: &Self, factor: &Option<Expr>| {
            factor.as_ref().map_or(Self::ZERO, |factor| z.map(|part| part * factor.clone()))
        };
        let turned =
            Self { real: self.imaginary.clone().map(|part| -part), imaginary: self.real.clone() };
        scaled(self, &other.real).plus(&scaled(&turned, &other.imaginary))
    }

    pub fn norm(&self) -> Expr {
        Expr::sum(
            self.real.iter().chain(&self.imaginary).map(|part| part.clone().pow(Expr::integer(2))),
        )
    }

    pub fn over(&self, divisor: &Self) -> Self {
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
    pub fn power(&self, exponent: i64, budget: &Budget) -> Option<Self> {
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
