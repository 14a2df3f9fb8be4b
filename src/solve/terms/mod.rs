//! Expressions as polynomials in their atoms: the unknown, its functions, and irrational constants.
//!
//! An atom that depends on the unknown is a *kernel*.
//! No trigonometric identity is applied here, since using one is a step that the reader should see.

mod parameters;
mod read;
mod write;

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::real::{Real, Unit};
use super::{Unsolved, constants};
use crate::algebra::polynomial::{Monomial, Multivariate};
use crate::budget::Budget;
use crate::expr::{Assumption, Expr, Node, Rational, Symbol};

pub type Polynomial = Multivariate<Rational>;

#[derive(Debug, Clone)]
pub struct AtomFraction {
    pub above: Polynomial,
    /// Never zero, and 1 rather than any other rational.
    pub below: Polynomial,
}

/// A constant plus multiples of kernels.
pub struct Combination {
    pub constant: Expr,
    /// Each coefficient, with its kernel.
    pub terms: Vec<(Expr, Expr)>,
}

/// The atoms of one question, numbered as the variables of its polynomials.
pub struct Terms<'a> {
    pub unknown: Symbol,
    pub counter: Symbol,
    pub unit: Unit,
    /// The unknown is a number of degrees, as in `\sin x^\circ`.
    pub counts_degrees: bool,
    pub budget: &'a Budget,
    /// What is known, where the question has parameters.
    pub assumptions: Vec<Assumption>,
    /// The expressions in the parameters that were divided by.
    nonzero: RefCell<Vec<Expr>>,
    atoms: RefCell<Vec<AtomEntry>>,
    known: RefCell<FxHashMap<Expr, AtomFraction>>,
}

struct AtomEntry {
    expr: Expr,
    varies: bool,
    /// For a root of a constant, its index and its radicand.
    power: Option<(u32, Polynomial)>,
}

impl<'a> Terms<'a> {
    /// `question` holds every expression of the question, and sets the unit of angles.
    pub fn new(unknown: Symbol, question: &[&Expr], budget: &'a Budget) -> Self {
        let parts = question.iter().flat_map(|expr| expr.descendants());
        let in_degrees: Vec<_> =
            parts.filter(|part| matches!(part.node(), Node::Degrees(_))).collect();
        let is_free = |letter: &Symbol| !question.iter().any(|expr| expr.mentions(letter));
        let numbered = (1..).map(|index| Symbol::new(&format!("k_{{{index}}}")));
        let mut counters = ["k", "n", "m"].map(Symbol::new).into_iter().chain(numbered);
        Self {
            counter: counters.find(is_free).unwrap_or_else(|| Symbol::unnamed(0)),
            unit: if in_degrees.is_empty() { Unit::Radians } else { Unit::Degrees },
            counts_degrees: in_degrees.iter().any(|angle| angle.mentions(&unknown)),
            unknown,
            budget,
            assumptions: Vec::new(),
            nonzero: RefCell::default(),
            atoms: RefCell::default(),
            known: RefCell::default(),
        }
    }

    pub fn assuming(self, assumptions: &[Assumption]) -> Self {
        Self { assumptions: assumptions.to_vec(), ..self }
    }

    pub fn x(&self) -> Expr {
        Expr::variable(&self.unknown)
    }

    pub fn varies(&self, expr: &Expr) -> bool {
        expr.mentions(&self.unknown)
    }

    pub fn atom(&self, variable: usize) -> Expr {
        self.atoms.borrow()[variable].expr.clone()
    }

    /// The number of `expr` as an atom, whatever its form.
    pub fn variable(&self, expr: &Expr) -> usize {
        let mut atoms = self.atoms.borrow_mut();
        atoms.iter().position(|atom| atom.expr == *expr).unwrap_or_else(|| {
            atoms.push(AtomEntry { expr: expr.clone(), varies: self.varies(expr), power: None });
            atoms.len() - 1
        })
    }

    /// The atoms of `polynomial` that depend on the unknown.
    pub fn kernels(&self, polynomial: &Polynomial) -> Vec<usize> {
        let atoms = self.atoms.borrow();
        polynomial.variables().into_iter().filter(|&variable| atoms[variable].varies).collect()
    }

    /// Each product of kernels, with its constant coefficient.
    pub fn collected(
        &self,
        polynomial: &Polynomial,
    ) -> Result<BTreeMap<Monomial, Polynomial>, Unsolved> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (monomial, coefficient) in polynomial.terms() {
            let atoms = self.atoms.borrow();
            let constant = monomial.powers().filter(|&(variable, _)| !atoms[variable].varies);
            let kernels = constant
                .fold(monomial.clone(), |rest, (variable, _)| rest.with_exponent(variable, 0));
            let constant = monomial.over(&kernels).unwrap_or_default();
            groups.entry(kernels).or_default().push((constant, coefficient.clone()));
        }
        let sum = |(kernels, terms)| Ok((kernels, Polynomial::from_terms(terms, self.budget)?));
        groups.into_iter().map(sum).collect()
    }

    /// The polynomial as an expression, with some of its kernels replaced; `None` if none is.
    pub fn with_kernels(
        &self,
        polynomial: &Polynomial,
        replacement: impl Fn(&Expr) -> Option<Expr>,
    ) -> Result<Option<Expr>, Unsolved> {
        let kernels: Vec<_> =
            self.kernels(polynomial).into_iter().map(|kernel| self.atom(kernel)).collect();
        let expr = self.expr(polynomial)?;
        let replaced = expr.replace(&mut |part| {
            kernels.contains(part).then(|| replacement(part).unwrap_or_else(|| part.clone()))
        });
        Ok((replaced != expr).then_some(replaced))
    }

    /// `None` unless the polynomial is linear in its kernels.
    pub fn linear_combination(
        &self,
        polynomial: &Polynomial,
    ) -> Result<Option<Combination>, Unsolved> {
        let (mut constant, mut terms) = (Expr::integer(0), Vec::new());
        for (monomial, coefficient) in self.collected(polynomial)?.into_iter().rev() {
            match monomial.powers().collect::<Vec<_>>()[..] {
                [] => constant = self.expr(&coefficient)?,
                [(kernel, 1)] => terms.push((self.expr(&coefficient)?, self.atom(kernel))),
                _ => return Ok(None),
            }
        }
        Ok(Some(Combination { constant, terms }))
    }

    /// Drops the terms whose coefficients are zero in disguise, so that degrees can be trusted.
    pub fn cleaned(&self, polynomial: &Polynomial) -> Result<Polynomial, Unsolved> {
        let mut cleaned = polynomial.clone();
        for (kernels, coefficient) in self.collected(polynomial)? {
            if !coefficient.is_constant()
                && self.sign(&self.expr(&coefficient)?)?.is_some_and(Ordering::is_eq)
            {
                let term =
                    Polynomial::term(kernels, Rational::ONE).times(&coefficient, self.budget)?;
                cleaned = cleaned.minus(&term, self.budget)?;
            }
        }
        Ok(cleaned)
    }

    /// A polynomial with the zeros of `expr`, where that is defined.
    pub fn numerator(&self, expr: &Expr) -> Result<Polynomial, Unsolved> {
        self.standard(&self.fraction(expr)?.above)
    }

    /// Cleaned, and scaled to coprime whole coefficients of which the first as written is positive.
    pub fn standard(&self, polynomial: &Polynomial) -> Result<Polynomial, Unsolved> {
        let cleaned = self.without_shared_parameters(self.cleaned(polynomial)?)?;
        let common = cleaned.common_monomial();
        let constant = self
            .kernels(&cleaned)
            .into_iter()
            .fold(common, |rest, kernel| rest.with_exponent(kernel, 0));
        let primitive = cleaned
            .cofactor(&Polynomial::term(constant, Rational::ONE), self.budget)?
            .primitive(self.budget)?;
        self.with_positive_start(primitive)
    }

    fn with_positive_start(&self, polynomial: Polynomial) -> Result<Polynomial, Unsolved> {
        Ok(if self.starts_negative(&polynomial)? { polynomial.negated() } else { polynomial })
    }

    /// The same value, multiplied out and in lowest terms.
    pub fn normal(&self, expr: &Expr) -> Result<Expr, Unsolved> {
        let AtomFraction { above, below } = self.lowest_terms(self.fraction(expr)?)?;
        if below.is_constant() {
            return self.expr(&above);
        }
        let is_number =
            below.variables().into_iter().all(|atom| self.atom(atom).variables().is_empty());
        if below.terms().len() == 1 && is_number {
            return Ok(Expr::sum(
                self.summands(expr)?
                    .iter()
                    .map(|(part, multiple)| self.unit.multiple(multiple, part)),
            ));
        }
        let is_negative = if is_number {
            constants::enclosure(&self.expr(&below)?, self.budget).high < 0.0
        } else {
            self.starts_negative(&below)?
        };
        let sign = if is_negative { -Rational::ONE } else { Rational::ONE };
        let scale = sign / above.content(self.budget)?.gcd(&below.content(self.budget)?);
        Ok(self.expr(&above.scaled(&scale, self.budget)?)?
            / self.expr(&below.scaled(&scale, self.budget)?)?)
    }

    /// The rational that `expr` is as a multiple of `unit`, if there plainly is one.
    pub fn multiple(&self, expr: &Expr, unit: &Expr) -> Result<Option<Rational>, Unsolved> {
        let AtomFraction { above, below } = self.fraction(&(expr.clone() / unit.clone()))?;
        let ratio = above.leading_coefficient() / below.leading_coefficient();
        Ok((below.scaled(&ratio, self.budget)? == above).then_some(ratio))
    }

    /// `expr` as a part that depends on the unknown, plus a constant.
    pub fn split_constant(&self, expr: &Expr) -> Result<(Expr, Expr), Unsolved> {
        let AtomFraction { above, below } = self.fraction(expr)?;
        match self.collected(&above)?.get(&Monomial::default()) {
            Some(constant) if self.kernels(&below).is_empty() => {
                let constant = self.normal(&(self.expr(constant)? / self.expr(&below)?))?;
                Ok((self.normal(&(expr.clone() - constant.clone()))?, constant))
            }
            _ => Ok((self.normal(expr)?, Expr::integer(0))),
        }
    }

    /// The slope, not zero, and the intercept of an expression that is linear in the unknown.
    pub fn linear(&self, expr: &Expr) -> Result<Option<(Expr, Expr)>, Unsolved> {
        let (varying, intercept) = self.split_constant(expr)?;
        let slope = self.normal(&(varying / self.x()))?;
        let is_linear = !self.varies(&slope) && self.may_divide_by(&slope)?;
        Ok(is_linear.then_some((slope, intercept)))
    }

    pub fn real(&self, constant: &Expr) -> Result<Real, Unsolved> {
        let real = Real::new(self.summands(constant)?, self.budget)?;
        // Inverse functions can add up to a plain angle: arcsin(1/√5) − arctan(1/2) is 0.
        let calls = constant.terms().iter().filter(|term| term.has_trigonometry()).count();
        match constants::guess_angle(real.bounds().midpoint()) {
            Some(angle) if calls > 1 && constants::confirms(constant, &angle, self.budget) => {
                self.real(&angle)
            }
            _ => Ok(real),
        }
    }

    /// The terms of the numerator, each over the denominator, apart from their rational factors.
    fn summands(&self, expr: &Expr) -> Result<Vec<(Expr, Rational)>, Unsolved> {
        let AtomFraction { above, below } = self.lowest_terms(self.fraction(expr)?)?;
        let scale = below.content(self.budget)?;
        let summand = |(monomial, coefficient): (&Monomial, &Rational)| {
            let common = monomial.gcd(&below.common_monomial());
            let top = self.product(&monomial.over(&common).unwrap_or_default());
            let bottom = below.cofactor(&Polynomial::term(common, scale.clone()), self.budget)?;
            let part = if bottom.is_constant() {
                top
            } else {
                top / self.expr_in(&bottom, Unit::Radians)?
            };
            Ok((part, coefficient / &scale))
        };
        above.terms().map(summand).collect()
    }
}
