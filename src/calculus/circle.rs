//! An expression in the sine and cosine of one angle, circular or hyperbolic.

use super::build::{int, ratio_of, square};
use super::context::Context;
use super::terms::Terms;
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational, Symbol};

/// The largest multiple of an angle that is expanded.
const MAX_MULTIPLE: i64 = 12;

pub struct Circle {
    pub family: Family,
    pub angle: Terms,
    /// The derivative of the angle.
    pub rate: Terms,
    /// The letters that stand for the sine and the cosine.
    pub letters: [Symbol; 2],
    pub body: Expr,
}

impl Circle {
    /// Takes the largest angle of which the linear angles in `expr` are multiples, cut in `parts`.
    pub fn of(expr: &Expr, variable: &Symbol, parts: i64, context: &Context) -> Option<Self> {
        let linear_call = |part: &Expr| match part.node() {
            Node::Call(Function::Trig(family, ratio), angle) if angle.mentions(variable) => {
                let angle = context.terms(angle)?;
                let [_, slope] = angle.polynomial(variable)?;
                Some((*family, *ratio, angle, slope))
            }
            _ => None,
        };
        let calls: Vec<_> = expr.descendants().filter_map(linear_call).collect();
        let (family, _, first, slope) = calls.first()?.clone();
        let mut unit = Rational::ZERO;
        for (own, _, _, other) in &calls {
            unit = unit.gcd(&other.ratio_to(&slope).filter(|_| *own == family)?);
        }
        let unit = unit / Rational::from(if slope.looks_negative() { -parts } else { parts });
        let rate = slope.scaled(&unit);
        let angle = match calls.iter().all(|(_, _, angle, _)| angle.ratio_to(&first).is_some()) {
            true => first.scaled(&unit),
            false => rate.times(&Terms::plain(Expr::variable(variable)), context.budget)?,
        };
        let sine = context.fresh(&[expr]);
        let letters = [sine.clone(), context.fresh(&[expr, &Expr::variable(&sine)])];
        let circle = Self { family, angle, rate, letters, body: expr.clone() };
        let mut is_complete = true;
        let body = expr.replace(&mut |part| {
            let (_, ratio, angle, slope) = linear_call(part)?;
            let expanded = circle.expanded(ratio, &angle, &slope, context);
            is_complete &= expanded.is_some();
            expanded
        });
        is_complete.then_some(Self { body, ..circle })
    }

    /// σ in cos² = 1 + σ·sin².
    pub fn sign(&self) -> i64 {
        if self.family == Family::Circular { -1 } else { 1 }
    }

    pub fn ratio(&self, ratio: Ratio) -> Expr {
        Expr::call(Function::Trig(self.family, ratio), self.angle.to_expr())
    }

    /// `expr` with these in place of the sine and the cosine.
    pub fn put(&self, expr: &Expr, values: [Expr; 2]) -> Expr {
        expr.substitute(&self.letters.iter().cloned().zip(values).collect::<Vec<_>>())
    }

    /// The body as a function of the tangent, which it is if it keeps its value when the sine and
    /// the cosine both change sign.
    pub fn in_tangent(&self, body: &Expr, tangent: &Expr, context: &Context) -> Option<Terms> {
        let cosine = Expr::variable(&self.letters[1]);
        let even = self.put(body, [tangent.clone() * cosine.clone(), cosine]);
        let even = context.terms(&even)?.cancelled(context.budget)?.to_expr();
        let secant = (int(1) - int(self.sign()) * square(tangent.clone())).sqrt();
        context.terms(&self.put(&even, [int(0), int(1) / secant]))?.cancelled(context.budget)
    }

    fn expanded(
        &self,
        ratio: Ratio,
        angle: &Terms,
        slope: &Terms,
        context: &Context,
    ) -> Option<Expr> {
        let multiple =
            slope.ratio_to(&self.rate)?.to_i64().filter(|it| it.abs() <= MAX_MULTIPLE)?;
        let offset = angle - &self.angle.scaled(&multiple.into());
        let value = |ratio| context.value_of(Function::Trig(self.family, ratio), &offset);
        let (mut sine, mut cosine) = (value(Ratio::Sin)?, value(Ratio::Cos)?);
        let [s, c] = self.letters.each_ref().map(|letter| Terms::plain(Expr::variable(letter)));
        let s = s.scaled(&multiple.signum().into());
        let times = |left: &Terms, right| left.times(right, context.budget);
        for _ in 0..multiple.abs() {
            let crossed = times(&sine, &s)?.scaled(&self.sign().into());
            (sine, cosine) =
                (&times(&sine, &c)? + &times(&cosine, &s)?, &times(&cosine, &c)? + &crossed);
        }
        Some(ratio_of(ratio, sine.to_expr(), cosine.to_expr()))
    }
}
