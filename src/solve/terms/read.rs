//! From expressions to fractions of polynomials.

use super::{AtomFraction, Polynomial, Terms};
use crate::algebra::prime_factors;
use crate::decide;
use crate::expr::{Constant, Expr, Function, Node, Rational};
use crate::solve::{Unsolved, constants};

/// Squares are taken out of a radicand up to this prime.
const MAX_TRIAL_PRIME: u64 = 1000;

impl From<Polynomial> for AtomFraction {
    fn from(above: Polynomial) -> Self {
        Self { above, below: Polynomial::one() }
    }
}

impl Terms<'_> {
    /// Equal to `expr` wherever that is defined.
    pub fn fraction(&self, expr: &Expr) -> Result<AtomFraction, Unsolved> {
        self.budget.spend(8)?;
        if let Some(known) = self.known.borrow().get(expr) {
            return Ok(known.clone());
        }
        let fraction = self.read(expr)?;
        self.known.borrow_mut().insert(expr.clone(), fraction.clone());
        Ok(fraction)
    }

    fn read(&self, expr: &Expr) -> Result<AtomFraction, Unsolved> {
        match expr.node() {
            Node::Number(value) | Node::Decimal { value, .. } => {
                Ok(Polynomial::constant(value.clone()).into())
            }
            Node::Constant(_) | Node::Variable(_) | Node::Opaque(..) => Ok(self.bare(expr)),
            Node::Sum(terms) => terms.iter().try_fold(Polynomial::zero().into(), |sum, term| {
                self.add(&sum, &self.fraction(term)?)
            }),
            Node::Product(factors) => {
                factors.iter().try_fold(Polynomial::one().into(), |product, factor| {
                    self.multiply(&product, &self.fraction(factor)?)
                })
            }
            Node::Negation(operand) => {
                let AtomFraction { above, below } = self.fraction(operand)?;
                Ok(AtomFraction { above: above.negated(), below })
            }
            Node::Quotient(above, below) => {
                self.multiply(&self.fraction(above)?, &self.raise(&self.fraction(below)?, -1)?)
            }
            Node::Degrees(count) => {
                self.fraction(&(count.clone() * Expr::pi() / Expr::integer(180)))
            }
            Node::Power(base, exponent) => self.power(base, exponent),
            Node::Call(Function::Exp, exponent) => {
                self.power(&Node::Constant(Constant::E).into(), exponent)
            }
            Node::Call(Function::Log, argument) => {
                self.fraction(&Expr::call(Function::Ln, argument.clone()))
            }
            Node::Call(function @ Function::Trig(_, ratio), angle)
                if self.starts_negative(&self.fraction(angle)?.above)? =>
            {
                let turned = Expr::call(*function, self.normal(&-angle.clone())?);
                let value = self.named(&turned)?;
                Ok(if ratio.is_even() {
                    value
                } else {
                    AtomFraction { above: value.above.negated(), ..value }
                })
            }
            Node::Call(function, argument) => {
                self.named(&Expr::call(*function, self.normal(argument)?))
            }
            Node::Logarithm { base, argument } => self.named(
                &Node::Logarithm { base: self.normal(base)?, argument: self.normal(argument)? }
                    .into(),
            ),
            Node::Root(radicand, index) => self.root(&self.normal(radicand)?, *index),
            Node::PlusMinus(_) => Err(Unsolved::NoMethod),
        }
    }

    fn bare(&self, atom: &Expr) -> AtomFraction {
        Polynomial::variable(self.variable(atom)).into()
    }

    /// An atom, unless it is a constant that can be written with square roots of rationals.
    fn named(&self, atom: &Expr) -> Result<AtomFraction, Unsolved> {
        let is_elaborate = |node: &Node| match node {
            Node::Root(radicand, index) => *index > 2 || radicand.as_rational().is_none(),
            node => matches!(node, Node::Call(..) | Node::Power(..) | Node::Logarithm { .. }),
        };
        let share = self.budget.remaining() / 8;
        let value = atom
            .is_constant()
            .then(|| self.budget.share(share, |share| decide::exact_value(atom, share)));
        match value.flatten() {
            Some(value) if !value.any(is_elaborate) => self.fraction(&value),
            _ => Ok(self.bare(atom)),
        }
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Result<AtomFraction, Unsolved> {
        let exponent = self.normal(exponent)?;
        let Some(value) = exponent.as_rational() else {
            return self.named(&self.normal(base)?.pow(exponent));
        };
        let (power, index) = value.to_small().ok_or(Unsolved::TooLarge)?;
        let root = match u32::try_from(index) {
            Ok(1) => self.fraction(base)?,
            Ok(index) => self.root(&self.normal(base)?, index)?,
            Err(_) => return Err(Unsolved::TooLarge),
        };
        self.raise(&root, power)
    }

    fn root(&self, radicand: &Expr, index: u32) -> Result<AtomFraction, Unsolved> {
        let atom = Expr::from(Node::Root(radicand.clone(), index));
        if self.varies(radicand) {
            return Ok(self.bare(&atom));
        }
        self.budget.spend(index as usize)?;
        let value = radicand.as_rational();
        if let Some(root) = value.as_ref().and_then(|value| value.root(index)) {
            return Ok(Polynomial::constant(root).into());
        }
        if let Some(value) = value.as_ref().filter(|value| index == 2 && value.is_positive()) {
            return self.square_root(value);
        }
        let AtomFraction { above, below } = self.fraction(radicand)?;
        if !below.is_constant() {
            return self.named(&atom);
        }
        if index == 2 {
            let outside =
                self.square_root(&above.content(self.budget)?.abs())?.above.leading_coefficient();
            if !outside.is_one() {
                let inside = self.expr(&above.scaled(&outside.pow(-2), self.budget)?)?;
                return self.fraction(&inside.sqrt().scaled(&outside));
            }
        }
        let root = if value.is_some() { self.bare(&atom) } else { self.named(&atom)? };
        self.relate(&atom, index, above);
        Ok(root)
    }

    /// A rational times square roots of primes, so that equal roots are equal polynomials.
    fn square_root(&self, value: &Rational) -> Result<AtomFraction, Unsolved> {
        let (primes, rest) = prime_factors(
            &(value.numerator() * value.denominator()),
            MAX_TRIAL_PRIME,
            self.budget,
        )?;
        let rest = rest.root(2).map_or((rest, 1), |root| (root, 2));
        let powers = primes.into_iter().map(|(prime, power)| (prime.into(), power)).chain([rest]);
        let mut root = Polynomial::constant(value.denominator().reciprocal());
        for (base, power) in powers {
            root = root.scaled(&base.pow((power / 2) as i32), self.budget)?;
            if power % 2 == 1 {
                let atom = Expr::rational(&base).sqrt();
                self.relate(&atom, 2, Polynomial::constant(base));
                root = root.times(&self.bare(&atom).above, self.budget)?;
            }
        }
        Ok(root.into())
    }

    fn relate(&self, root: &Expr, index: u32, radicand: Polynomial) {
        let variable = self.variable(root);
        self.atoms.borrow_mut()[variable].power = Some((index, radicand));
    }

    /// The product, with the powers of constant roots reduced.
    pub fn times(&self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Unsolved> {
        let mut product = left.times(right, self.budget)?;
        // A radicand holds only earlier atoms.
        for (variable, atom) in self.atoms.borrow().iter().enumerate().rev() {
            if let Some((index, radicand)) = &atom.power {
                product = product.replace_power(variable, *index, radicand, self.budget)?;
            }
        }
        Ok(product)
    }

    fn add(&self, left: &AtomFraction, right: &AtomFraction) -> Result<AtomFraction, Unsolved> {
        if left.below == right.below {
            return Ok(AtomFraction {
                above: left.above.plus(&right.above, self.budget)?,
                below: left.below.clone(),
            });
        }
        let common = left.below.gcd(&right.below, self.budget)?;
        let for_left = right.below.cofactor(&common, self.budget)?;
        let for_right = left.below.cofactor(&common, self.budget)?;
        let above = self
            .times(&left.above, &for_left)?
            .plus(&self.times(&right.above, &for_right)?, self.budget)?;
        self.quotient(above, self.times(&left.below, &for_left)?)
    }

    fn multiply(
        &self,
        left: &AtomFraction,
        right: &AtomFraction,
    ) -> Result<AtomFraction, Unsolved> {
        self.quotient(
            self.times(&left.above, &right.above)?,
            self.times(&left.below, &right.below)?,
        )
    }

    fn raise(&self, base: &AtomFraction, exponent: i64) -> Result<AtomFraction, Unsolved> {
        let base = if exponent < 0 {
            &self.quotient(base.below.clone(), base.above.clone())?
        } else {
            base
        };
        (0..exponent.unsigned_abs()).try_fold(Polynomial::one().into(), |power, _| {
            self.budget.spend(8)?;
            self.multiply(&power, base)
        })
    }

    /// Moves rationals above the bar, and square roots of rationals if nothing else is below it.
    fn quotient(
        &self,
        mut above: Polynomial,
        mut below: Polynomial,
    ) -> Result<AtomFraction, Unsolved> {
        while let Some(&variable) = below.variables().last().filter(|_| self.is_surd(&below)) {
            let conjugate = below.substitute(
                variable,
                &Polynomial::variable(variable).negated(),
                self.budget,
            )?;
            if constants::sign(&self.expr(&conjugate)?, self.budget)?.is_eq() {
                break;
            }
            (above, below) = (self.times(&above, &conjugate)?, self.times(&below, &conjugate)?);
        }
        if below.is_zero() {
            return Err(Unsolved::NoMethod);
        }
        if below.is_constant() && !below.leading_coefficient().is_one() {
            return Ok(above
                .scaled(&below.leading_coefficient().reciprocal(), self.budget)?
                .into());
        }
        Ok(AtomFraction { above, below })
    }

    pub(super) fn lowest_terms(&self, fraction: AtomFraction) -> Result<AtomFraction, Unsolved> {
        if fraction.below.is_constant() {
            return Ok(fraction);
        }
        let common = fraction.above.gcd(&fraction.below, self.budget)?;
        self.quotient(
            fraction.above.cofactor(&common, self.budget)?,
            fraction.below.cofactor(&common, self.budget)?,
        )
    }

    /// Whether every atom is the square root of a rational.
    pub(super) fn is_surd(&self, polynomial: &Polynomial) -> bool {
        let atoms = self.atoms.borrow();
        let is_surd = |variable: usize| matches!(&atoms[variable].power, Some((2, radicand)) if radicand.is_constant());
        polynomial.variables().into_iter().all(is_surd)
    }
}
