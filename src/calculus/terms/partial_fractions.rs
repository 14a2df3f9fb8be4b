//! Partial fractions over the reals, with other letters in the coefficients.

use std::collections::BTreeMap;

use super::quotient::{Letters, Polynomial, RationalFunction, gather_units};
use super::{Atom, Terms};
use crate::algebra::polynomial::{Field, PartialFraction, Univariate};
use crate::budget::Budget;
use crate::expr::{Expr, Rational, Symbol};

/// A polynomial plus proper fractions.
pub struct RealFractions {
    pub whole: Terms,
    pub fractions: Vec<RealFraction>,
}

/// With y = x + `shift`, this is c/y^`power`, or (c + `slope`·y)/(y² + `gap`)^`power`.
pub struct RealFraction {
    pub constant: Terms,
    pub slope: Terms,
    pub shift: Terms,
    pub gap: Option<Terms>,
    pub power: i64,
}

impl RealFraction {
    pub fn to_expr(&self, x: &Expr) -> Expr {
        let y = || x.clone() + self.shift.to_expr();
        let base = self.gap.as_ref().map_or_else(y, |gap| y() * y() + gap.to_expr());
        (self.constant.to_expr() + self.slope.to_expr() * y()) / base.pow(Expr::integer(self.power))
    }
}

impl Letters<'_> {
    /// The index of the only letter that mentions a variable, if that is the variable itself.
    fn index_of(&self, variable: &Symbol) -> Option<usize> {
        let itself = (Atom::Plain(Expr::variable(variable)), Rational::ONE);
        let is_apart = |letter: &(Atom, _)| *letter == itself || !letter.0.mentions(variable);
        let index = self.letters.iter().position(|letter| *letter == itself);
        self.letters.iter().all(is_apart).then_some(index.unwrap_or(usize::MAX))
    }

    /// The monic factors of degree one or two of a polynomial, if it has no others.
    fn real_factors(
        &mut self,
        monic: Univariate<RationalFunction>,
    ) -> Option<Vec<Univariate<RationalFunction>>> {
        let (budget, zero, one) = (self.budget, Terms::default(), Terms::from(1));
        let [q, odd, p, cubic, _] = monic.coefficients() else {
            return (monic.degree() <= 2).then(|| vec![monic]);
        };
        let (p, q) = (self.terms(p)?, self.terms(q).filter(|_| odd.is_zero() && cubic.is_zero())?);
        let discriminant = &p.times(&p, budget)? - &q.scaled(&4.into());
        let (outside, inside) = discriminant.square_part(budget)?;
        let quadratics = if inside.looks_negative() {
            let r = q.pow(&Rational::HALF, budget)?;
            let s = (&(&r + &r) - &p).pow(&Rational::HALF, budget)?;
            [[r.clone(), -&s, one.clone()], [r, s, one]]
        } else {
            let root = outside.times(&inside.pow(&Rational::HALF, budget)?, budget)?;
            [&p - &root, &p + &root]
                .map(|it| [it.scaled(&Rational::HALF), zero.clone(), one.clone()])
        };
        let mut read = |coefficients: &[Terms; 3]| {
            Some(Univariate::new(
                coefficients.iter().map(|it| self.read(it)).collect::<Option<_>>()?,
            ))
        };
        quadratics.iter().map(&mut read).collect()
    }

    fn fraction(&self, fraction: &PartialFraction<RationalFunction>) -> Option<RealFraction> {
        let PartialFraction { numerator: above, base, power } = fraction;
        let coefficient = |polynomial: &Univariate<RationalFunction>, degree: usize| {
            polynomial
                .coefficients()
                .get(degree)
                .map_or(Some(Terms::default()), |it| self.terms(it))
        };
        let part = RationalFunction::from_rational(Rational::new(1, base.degree() as i64));
        let shift = base.coefficients()[base.degree() - 1].times(&part, self.budget).ok()?;
        let centred =
            |it: &Univariate<RationalFunction>| it.shifted(&shift.negated(), self.budget).ok();
        let above = centred(above)?;
        Some(RealFraction {
            constant: coefficient(&above, 0)?,
            slope: coefficient(&above, 1)?,
            gap: if base.degree() == 2 { Some(coefficient(&centred(base)?, 0)?) } else { None },
            shift: self.terms(&shift)?,
            power: (*power).into(),
        })
    }
}

fn in_powers_of(index: usize, polynomial: &Polynomial) -> Univariate<RationalFunction> {
    if index == usize::MAX {
        return Univariate::constant(polynomial.clone().into());
    }
    let mut powers = polynomial.coefficients_in(index);
    let coefficient = |degree| powers.remove(&degree).unwrap_or_else(Polynomial::zero).into();
    Univariate::new((0..=polynomial.degree_in(index)).map(coefficient).collect())
}

impl Terms {
    /// `None` unless this is a rational function whose denominator has real factors that are
    /// easy to find.
    pub fn partial_fractions(&self, variable: &Symbol, budget: &Budget) -> Option<RealFractions> {
        let mut units = BTreeMap::new();
        gather_units(self, &mut units);
        let mut letters = Letters { letters: units.into_iter().collect(), budget };
        let index = letters.index_of(variable)?;
        let RationalFunction { above, below } = letters.quotient(self)?;
        let mut factors = Vec::new();
        for (factor, count) in below.factor(budget).ok()?.factors {
            let factor = in_powers_of(index, &factor);
            if factor.degree() > 0 {
                let bases = letters.real_factors(factor.monic(budget).ok()?)?;
                factors.extend(bases.into_iter().map(|base| (base, count)));
            }
        }
        // Roots in the real factors are new letters, so their product differs from `below` in form.
        let scale = in_powers_of(index, &below).leading_coefficient().inverse(budget).ok()?;
        let above = in_powers_of(index, &above).scaled(&scale, budget).ok()?;
        let below = factors.iter().try_fold(Univariate::one(), |all, (base, count)| {
            all.times(&base.pow(*count, budget)?, budget)
        });
        let parts = above.partial_fractions_over(&below.ok()?, factors, budget).ok()?;
        let fractions = parts.fractions.iter().map(|it| letters.fraction(it));
        let x = Self::plain(Expr::variable(variable));
        let whole =
            parts.whole.coefficients().iter().rev().try_fold(Self::default(), |sum, it| {
                Some(&sum.times(&x, budget)? + &letters.terms(it)?)
            })?;
        Some(RealFractions { whole, fractions: fractions.collect::<Option<_>>()? })
    }
}
