//! Terms of the form amplitude·rᵏ·cos(kθ + φ), and their sums when the amplitude is a polynomial.

use std::collections::BTreeMap;

use crate::calculus::build::{at, cos, half, int, sin, square};
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::calculus::terms::{Atom, Terms, factorial};
use crate::calculus::waves::{polynomial, waves};
use crate::expr::{Expr, Rational, Symbol};

/// rᵏ·cos(kθ + φ).
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spiral {
    pub ratio: Terms,
    pub angle: Terms,
    pub phase: Terms,
}

/// The amplitude of each spiral in a term.
pub fn spirals(term: &Expr, index: &Symbol, context: &Context) -> Option<BTreeMap<Spiral, Terms>> {
    let budget = context.budget;
    let is_geometric = |atom: &Atom| {
        matches!(atom, Atom::Power(base, exponent) if !base.mentions(index)
            && exponent.mentions(index)
            && context.line(exponent, index).is_some_and(|[constant, _]| constant.is_zero()))
    };
    let mut all = BTreeMap::<_, Terms>::new();
    for wave in waves(&context.terms(term)?, index, context)? {
        for (powers, mut amplitude) in wave.amplitude.collected(is_geometric) {
            let step = at(&Terms::term(powers, Rational::ONE).to_expr(), index, &int(1));
            let mut ratio = context.terms(&step)?.times(&wave.rate.exp(budget)?, budget)?;
            let (mut angle, mut phase) = (wave.frequency.clone(), wave.phase.clone());
            if ratio.looks_negative() {
                (ratio, angle) = (-&ratio, &angle + &Terms::pi_times(&Rational::ONE));
            }
            let turns = (angle.half_turns() * Rational::HALF).floor();
            angle = &angle - &Terms::pi_times(&(&turns + &turns));
            if angle.is_zero() {
                amplitude = amplitude.times(&context.terms(&cos(phase.to_expr()))?, budget)?;
                phase = Terms::default();
            }
            let total = all.entry(Spiral { ratio, angle, phase }).or_default();
            *total = &*total + &amplitude;
        }
    }
    all.retain(|_, amplitude| !amplitude.is_zero());
    Some(all)
}

impl Spiral {
    pub fn has_unit_ratio(&self) -> bool {
        self.ratio == Terms::from(1)
    }

    pub fn angle_at(&self, index: &Expr) -> Expr {
        self.angle.to_expr() * index.clone() + self.phase.to_expr()
    }

    pub fn at(&self, index: &Expr) -> Expr {
        self.power(index) * cos(self.angle_at(index))
    }

    fn power(&self, index: &Expr) -> Expr {
        match index.is_number(0) || self.has_unit_ratio() {
            true => int(1),
            false => self.ratio.to_expr().pow(index.clone()),
        }
    }

    /// G(`end`), where G(k + 1) − G(k) is a polynomial `amplitude` times this spiral.
    /// If the ratio is less than 1 in size, G vanishes at infinity.
    pub fn antidifference(
        &self,
        amplitude: &Terms,
        index: &Symbol,
        end: &Expr,
        context: &Context,
    ) -> Option<Expr> {
        let coefficients = polynomial(amplitude, index)?;
        let (angle, letter) = (self.angle.to_expr(), Symbol::new("ratio"));
        let r = Expr::variable(&letter);
        let is_still = context.is_zero(&context.terms(&sin(half(angle.clone())))?);
        if is_still && self.has_unit_ratio() {
            let sums = coefficients.iter().map(|(degree, coefficient)| {
                coefficient.to_expr() * bernoulli(degree + 1, end) / int(degree + 1)
            });
            return Some(Expr::sum(sums) * cos(self.phase.to_expr()));
        }
        let [now, before] = [end.clone(), end.clone() - int(1)].map(|it| cos(self.angle_at(&it)));
        let (above, below) = match is_still {
            true => (now, r.clone() - int(1)),
            false => (
                r.clone() * before - now,
                int(1) - int(2) * r.clone() * cos(angle.clone()) + square(r.clone()),
            ),
        };
        let put = |expr: &Expr| at(expr, &letter, &self.ratio.to_expr());
        let divisor = if self.has_unit_ratio() { sin(half(angle)) } else { put(&below) };
        if !context.may_divide_by(&context.terms(&divisor)?) {
            return None;
        }
        // r·∂/∂r brings down a factor k.
        let mut powers = vec![above / below];
        for degree in 0..coefficients.last().map_or(0, |(degree, _)| *degree) as usize {
            let lower = &powers[degree];
            context.budget.spend(lower.size() * 64).ok()?;
            powers.push(end.clone() * lower.clone() + r.clone() * derivative(lower, &letter)?);
        }
        let terms =
            coefficients.iter().map(|(degree, it)| it.to_expr() * put(&powers[*degree as usize]));
        Some(self.power(end) * Expr::sum(terms))
    }
}

/// The Bernoulli polynomial of this degree.
pub fn bernoulli(degree: i64, x: &Expr) -> Expr {
    let choose = |n, k| factorial(n) / (factorial(k) * factorial(n - k));
    let mut numbers = vec![Rational::ONE];
    for n in 1..=degree {
        let earlier =
            (0..).zip(&numbers).fold(Rational::ZERO, |sum, (k, it)| sum + choose(n + 1, k) * it);
        numbers.push(-earlier / Rational::from(n + 1));
    }
    let power = |k| if k == degree { int(1) } else { x.clone().pow(int(degree - k)) };
    Expr::sum((0..).zip(numbers).map(|(k, number)| power(k).scaled(&(choose(degree, k) * number))))
}
