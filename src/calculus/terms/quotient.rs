//! Terms over one denominator: cancelling, factors, square roots and partial fractions.

use std::collections::BTreeMap;

use super::{Atom, Terms};
use crate::algebra::polynomial::{Field, Monomial, Multivariate, Univariate};
use crate::budget::{Budget, Exhausted};
use crate::expr::{Expr, Rational, Symbol};

type Polynomial = Multivariate<Rational>;

const MAX_DEGREE: u32 = 64;

/// A polynomial plus proper fractions.
pub struct PartialFractions {
    pub whole: Terms,
    pub fractions: Vec<PartialFraction>,
}

/// With y = x + `shift`, this is c/y^`power`, or (c + `slope`·y)/(y² + `gap`)^`power`.
pub struct PartialFraction {
    pub constant: Terms,
    pub slope: Terms,
    pub shift: Terms,
    pub gap: Option<Terms>,
    pub power: i64,
}

impl PartialFraction {
    pub fn to_expr(&self, x: &Expr) -> Expr {
        let y = || x.clone() + self.shift.to_expr();
        let base = self.gap.as_ref().map_or_else(y, |gap| y() * y() + gap.to_expr());
        (self.constant.to_expr() + self.slope.to_expr() * y()) / base.pow(Expr::integer(self.power))
    }
}

/// A quotient of polynomials in lowest terms, with a monic denominator.
#[derive(Debug, Clone, PartialEq)]
struct Quotient {
    above: Polynomial,
    below: Polynomial,
}

impl Quotient {
    fn new(above: Polynomial, below: Polynomial, budget: &Budget) -> Result<Self, Exhausted> {
        if above.is_zero() {
            return Ok(above.into());
        }
        let (above, below) = match below.is_constant() || above.is_constant() {
            true => (above, below),
            false => {
                let common = above.gcd(&below, budget)?;
                (above.cofactor(&common, budget)?, below.cofactor(&common, budget)?)
            }
        };
        let scale = below.leading_coefficient().reciprocal();
        Ok(Self { above: above.scaled(&scale, budget)?, below: below.scaled(&scale, budget)? })
    }

    fn pow(&self, exponent: i64, budget: &Budget) -> Option<Self> {
        let size = u32::try_from(exponent.unsigned_abs()).ok().filter(|it| *it <= MAX_DEGREE)?;
        let base = if exponent < 0 { self.inverse(budget).ok()? } else { self.clone() };
        let [above, below] = [base.above, base.below].map(|part| part.pow(size, budget).ok());
        Some(Self { above: above?, below: below? })
    }
}

impl From<Polynomial> for Quotient {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Polynomial::one() }
    }
}

impl Field for Quotient {
    fn from_rational(value: Rational) -> Self {
        Polynomial::constant(value).into()
    }

    fn to_rational(&self) -> Option<Rational> {
        let is_number = self.above.is_constant() && self.below.is_constant();
        is_number.then(|| self.above.leading_coefficient())
    }

    fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    fn negated(&self) -> Self {
        Self { above: self.above.negated(), below: self.below.clone() }
    }

    fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.below == other.below {
            return Self::new(self.above.plus(&other.above, budget)?, self.below.clone(), budget);
        }
        let crossed = other.above.times(&self.below, budget)?;
        let above = self.above.times(&other.below, budget)?.plus(&crossed, budget)?;
        Self::new(above, self.below.times(&other.below, budget)?, budget)
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        let above = self.above.times(&other.above, budget)?;
        Self::new(above, self.below.times(&other.below, budget)?, budget)
    }

    fn inverse(&self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.is_zero() {
            return Err(Exhausted);
        }
        let scale = self.above.leading_coefficient().reciprocal();
        let [above, below] = [&self.below, &self.above].map(|part| part.scaled(&scale, budget));
        Ok(Self { above: above?, below: below? })
    }
}

/// The variables of the polynomials: each is a power of an atom.
struct Letters<'a> {
    letters: Vec<(Atom, Rational)>,
    budget: &'a Budget,
}

impl<'a> Letters<'a> {
    fn of(terms: &Terms, budget: &'a Budget) -> Option<(Self, Quotient)> {
        let mut letters = Self { letters: Vec::new(), budget };
        let quotient = letters.read(terms)?;
        Some((letters, quotient))
    }

    fn read(&mut self, terms: &Terms) -> Option<Quotient> {
        let mut units = BTreeMap::new();
        gather_units(terms, &mut units);
        units.retain(|atom, _| self.letters.iter().all(|(known, _)| known != atom));
        self.letters.extend(units);
        self.quotient(terms)
    }

    fn quotient(&self, terms: &Terms) -> Option<Quotient> {
        let budget = self.budget;
        // Terms over the same denominator are added before anything is cancelled.
        let mut sums = Vec::<Quotient>::new();
        for (monomial, number) in terms.iter() {
            let mut term = Quotient::from_rational(number.clone());
            for (atom, exponent) in monomial {
                let factor = self.power(atom, exponent)?;
                term.above = term.above.times(&factor.above, budget).ok()?;
                term.below = term.below.times(&factor.below, budget).ok()?;
            }
            match sums.iter_mut().find(|sum| sum.below == term.below) {
                Some(sum) => sum.above = sum.above.plus(&term.above, budget).ok()?,
                None => sums.push(term),
            }
        }
        let add = |total: Quotient, Quotient { above, below }| {
            total.plus(&Quotient::new(above, below, budget)?, budget)
        };
        sums.into_iter().try_fold(Quotient::zero(), add).ok()
    }

    fn power(&self, atom: &Atom, exponent: &Rational) -> Option<Quotient> {
        if let (Atom::Group(terms), true) = (atom, exponent.is_integer()) {
            return self.quotient(terms)?.pow(exponent.to_i64()?, self.budget);
        }
        let index = self.letters.iter().position(|(known, _)| known == atom)?;
        let count = (exponent / &self.letters[index].1).to_i64()?;
        Quotient::from(Polynomial::variable(index)).pow(count, self.budget)
    }

    fn polynomial_terms(&self, polynomial: &Polynomial) -> Option<Terms> {
        polynomial.terms().try_fold(Terms::default(), |sum, (monomial, number)| {
            let powers = Monomial::powers(monomial).map(|(index, count)| {
                let (atom, unit) = &self.letters[index];
                (atom.clone(), unit * Rational::from(i64::from(count)))
            });
            Some(&sum + &Terms::reduced(powers.collect(), number.clone(), self.budget)?)
        })
    }

    /// The irreducible factors with their exponents. The first is a number.
    fn factors(&self, Quotient { above, below }: &Quotient) -> Option<Vec<(Terms, i64)>> {
        let (above, below) = (above.factor(self.budget).ok()?, below.factor(self.budget).ok()?);
        let mut factors = vec![((above.constant / below.constant).into(), 1)];
        for (list, sign) in [(above.factors, 1), (below.factors, -1)] {
            for (factor, count) in list {
                factors.push((self.polynomial_terms(&factor)?, sign * i64::from(count)));
            }
        }
        Some(factors)
    }

    fn terms(&self, quotient: &Quotient) -> Option<Terms> {
        let above = self.polynomial_terms(&quotient.above)?;
        if quotient.below.is_constant() {
            return Some(above);
        }
        let below = Quotient { above: Polynomial::one(), below: quotient.below.clone() };
        Terms::product(&self.factors(&below)?, self.budget)?.times(&above, self.budget)
    }

    /// The index of the only letter that mentions a variable, if that is the variable itself.
    fn index_of(&self, variable: &Symbol) -> Option<usize> {
        let itself = (Atom::Plain(Expr::variable(variable)), Rational::ONE);
        let is_apart = |letter: &(Atom, _)| *letter == itself || !letter.0.mentions(variable);
        let index = self.letters.iter().position(|letter| *letter == itself);
        self.letters.iter().all(is_apart).then_some(index.unwrap_or(usize::MAX))
    }

    /// The monic factors of degree one or two of a polynomial, if it has no others.
    fn real_factors(&mut self, monic: Univariate<Quotient>) -> Option<Vec<Univariate<Quotient>>> {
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

    fn fraction(
        &self,
        above: &Univariate<Quotient>,
        base: &Univariate<Quotient>,
        power: i64,
    ) -> Option<PartialFraction> {
        let coefficient = |polynomial: &Univariate<Quotient>, degree: usize| {
            polynomial
                .coefficients()
                .get(degree)
                .map_or(Some(Terms::default()), |it| self.terms(it))
        };
        let part = Quotient::from_rational(Rational::new(1, base.degree() as i64));
        let shift = base.coefficients()[base.degree() - 1].times(&part, self.budget).ok()?;
        let centred = |it: &Univariate<Quotient>| it.shifted(&shift.negated(), self.budget).ok();
        let above = centred(above)?;
        Some(PartialFraction {
            constant: coefficient(&above, 0)?,
            slope: coefficient(&above, 1)?,
            gap: if base.degree() == 2 { Some(coefficient(&centred(base)?, 0)?) } else { None },
            shift: self.terms(&shift)?,
            power,
        })
    }
}

/// For each atom, the power of which all its powers are whole powers.
fn gather_units(terms: &Terms, units: &mut BTreeMap<Atom, Rational>) {
    for (atom, exponent) in terms.atoms() {
        if let (Atom::Group(inner), true) = (atom, exponent.is_integer()) {
            gather_units(inner, units);
            continue;
        }
        let unit = units.entry(atom.clone()).or_insert(Rational::ONE);
        *unit = unit.gcd(exponent);
    }
}

fn in_powers_of(index: usize, polynomial: &Polynomial) -> Univariate<Quotient> {
    if index == usize::MAX {
        return Univariate::constant(polynomial.clone().into());
    }
    let mut powers = polynomial.coefficients_in(index);
    let coefficient = |degree| powers.remove(&degree).unwrap_or_else(Polynomial::zero).into();
    Univariate::new((0..=polynomial.degree_in(index)).map(coefficient).collect())
}

impl Terms {
    pub fn product(factors: &[(Self, i64)], budget: &Budget) -> Option<Self> {
        factors.iter().try_fold(Self::from(1), |product, (factor, count)| {
            product.times(&factor.pow(&(*count).into(), budget)?, budget)
        })
    }

    /// The same value in lowest terms.
    pub fn cancelled(&self, budget: &Budget) -> Option<Self> {
        let is_below = |(atom, power): (&Atom, &Rational)| {
            matches!(atom, Atom::Group(_)) && power.is_integer()
        };
        if !self.atoms().any(is_below) {
            return Some(self.clone());
        }
        let (letters, quotient) = Letters::of(self, budget)?;
        letters.terms(&quotient)
    }

    /// The irreducible factors, with their exponents, of terms that are not zero.
    pub fn factors(&self, budget: &Budget) -> Option<Vec<(Self, i64)>> {
        let (letters, quotient) = Letters::of(self, budget)?;
        (!quotient.is_zero()).then(|| letters.factors(&quotient))?
    }

    /// Some w and r, with no square in r, such that this is w²·r.
    pub fn square_part(&self, budget: &Budget) -> Option<(Self, Self)> {
        let factors = self.factors(budget)?;
        let part = |count: fn(i64) -> i64| {
            let powers: Vec<_> = factors.iter().map(|(it, n)| (it.clone(), count(*n))).collect();
            Self::product(&powers, budget)
        };
        Some((part(|n| n.div_euclid(2))?, part(|n| n.rem_euclid(2))?))
    }

    /// `None` unless this is a rational function whose denominator has real factors that are
    /// easy to find.
    pub fn partial_fractions(
        &self,
        variable: &Symbol,
        budget: &Budget,
    ) -> Option<PartialFractions> {
        let mut units = BTreeMap::new();
        gather_units(self, &mut units);
        let mut letters = Letters { letters: units.into_iter().collect(), budget };
        let index = letters.index_of(variable)?;
        let Quotient { above, below } = letters.quotient(self)?;
        let mut blocks = Vec::new();
        for (factor, count) in below.factor(budget).ok()?.factors {
            let factor = in_powers_of(index, &factor);
            if factor.degree() > 0 {
                for base in letters.real_factors(factor.monic(budget).ok()?)? {
                    blocks.push((base.pow(count, budget).ok()?, base, count));
                }
            }
        }
        let scale = in_powers_of(index, &below).leading_coefficient().inverse(budget).ok()?;
        let above = in_powers_of(index, &above).scaled(&scale, budget).ok()?;
        let mut powers = blocks.iter().map(|(block, ..)| block);
        let below = powers.try_fold(Univariate::one(), |all, it| all.times(it, budget)).ok()?;
        let (whole, remainder) = above.div_rem(&below, budget).ok()?;
        let mut fractions = Vec::new();
        for (block, base, count) in &blocks {
            let others = below.div_rem(block, budget).ok()?.0;
            let inverse = others.inverse_modulo(block, budget).ok()??;
            let mut rest = remainder.times(&inverse, budget).ok()?.div_rem(block, budget).ok()?.1;
            for power in (1..=*count).rev() {
                let (higher, numerator) = rest.div_rem(base, budget).ok()?;
                if !numerator.is_zero() {
                    fractions.push(letters.fraction(&numerator, base, power.into())?);
                }
                rest = higher;
            }
        }
        let x = Self::plain(Expr::variable(variable));
        let whole = whole.coefficients().iter().rev().try_fold(Self::default(), |sum, it| {
            Some(&sum.times(&x, budget)? + &letters.terms(it)?)
        })?;
        Some(PartialFractions { whole, fractions })
    }
}
