//! An expression multiplied out: a sum of rational multiples of products of atoms.
//!
//! Calculus takes expressions apart in this form, and keeps the coefficients of a series in it. It
//! is equal to its source wherever that is defined. It is not canonical: the zero test has the
//! last word.

mod partial_fractions;
mod power;
mod quotient;
mod read;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

pub use partial_fractions::{RealFraction, RealFractions};
pub use read::factorial;

use super::build::{exp, int};
use super::sorted_map::SortedMap;
use crate::budget::Budget;
use crate::expr::{Constant, Expr, Node, Rational, Symbol};

/// The work of multiplying two terms.
const TERM_COST: usize = 8;
/// Filing a term in a long sum moves those after it, this many for one unit of work.
const MOVED_PER_UNIT: usize = 256;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Terms {
    /// Kept apart, so that a plain number allocates nothing. Most coefficients are such.
    number: Rational,
    /// Each has an atom, and a coefficient that is not zero.
    others: SortedMap<AtomPowers, Rational>,
}

static NO_ATOMS: AtomPowers = AtomPowers::new();

/// Atoms with their exponents.
pub type AtomPowers = SortedMap<Atom, Rational>;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// A letter, a constant, a call or something opaque.
    Plain(Expr),
    /// e to this power.
    Exp(Expr),
    /// A base and an exponent that is not a number.
    Power(Expr, Expr),
    /// What stands under a root or below a bar.
    Group(Terms),
}

impl Atom {
    pub fn mentions(&self, variable: &Symbol) -> bool {
        match self {
            Self::Plain(expr) | Self::Exp(expr) => expr.mentions(variable),
            Self::Power(base, exponent) => base.mentions(variable) || exponent.mentions(variable),
            Self::Group(terms) => terms.mentions(variable),
        }
    }

    pub fn raised(&self, exponent: &Rational) -> Expr {
        let base = match self {
            Self::Exp(power) => return exp(power.clone().scaled(exponent)),
            Self::Power(base, power) => return base.clone().pow(power.clone().scaled(exponent)),
            Self::Plain(expr) => expr.clone(),
            Self::Group(terms) => terms.to_expr(),
        };
        let index = exponent.denominator().to_i64().and_then(|it| u32::try_from(it).ok());
        match index {
            _ if exponent.is_one() => base,
            Some(index) if index > 1 && exponent.numerator().is_one() => {
                Node::Root(base, index).into()
            }
            Some(index) if index > 1 => {
                Expr::from(Node::Root(base, index)).pow(Expr::rational(&exponent.numerator()))
            }
            _ => base.pow(Expr::rational(exponent)),
        }
    }
}

impl From<Rational> for Terms {
    fn from(number: Rational) -> Self {
        Self { number, others: SortedMap::new() }
    }
}

impl Default for Terms {
    fn default() -> Self {
        Rational::ZERO.into()
    }
}

impl Ord for Terms {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl PartialOrd for Terms {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Terms {
    fn from(number: i64) -> Self {
        Rational::from(number).into()
    }
}

impl Terms {
    pub fn term(monomial: AtomPowers, coefficient: Rational) -> Self {
        match coefficient.is_zero() || monomial.is_empty() {
            true => coefficient.into(),
            false => {
                Self { number: Rational::ZERO, others: SortedMap::single(monomial, coefficient) }
            }
        }
    }

    pub fn atom(atom: Atom, exponent: Rational) -> Self {
        match exponent.is_zero() {
            true => Rational::ONE.into(),
            false => Self::term(AtomPowers::single(atom, exponent), Rational::ONE),
        }
    }

    pub fn plain(expr: Expr) -> Self {
        Self::atom(Atom::Plain(expr), Rational::ONE)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&AtomPowers, &Rational)> {
        let number = (!self.number.is_zero()).then_some((&NO_ATOMS, &self.number));
        number.into_iter().chain(&self.others)
    }

    /// Each term by itself.
    pub fn each(&self) -> impl Iterator<Item = Self> {
        self.iter().map(|(monomial, number)| Self::term(monomial.clone(), number.clone()))
    }

    pub fn atoms(&self) -> impl Iterator<Item = (&Atom, &Rational)> {
        self.others.keys().flatten()
    }

    pub fn len(&self) -> usize {
        self.others.len() + usize::from(!self.number.is_zero())
    }

    pub fn is_zero(&self) -> bool {
        self.number.is_zero() && self.others.is_empty()
    }

    pub fn as_term(&self) -> Option<(&AtomPowers, &Rational)> {
        self.iter().next().filter(|_| self.len() == 1)
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.others.is_empty().then(|| self.number.clone())
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.as_rational()?.to_i64()
    }

    /// The term that is a number.
    pub fn number(&self) -> Rational {
        self.number.clone()
    }

    /// The coefficient of π.
    pub fn half_turns(&self) -> Rational {
        let term = self.iter().find(|(monomial, _)| is_pi(monomial));
        term.map_or(Rational::ZERO, |(_, number)| number.clone())
    }

    pub fn pi_times(multiple: &Rational) -> Self {
        Self::term(AtomPowers::single(Atom::Plain(Expr::pi()), Rational::ONE), multiple.clone())
    }

    /// Whether the last term that is no multiple of π is negative. One of `u` and `-u` is so.
    pub fn looks_negative(&self) -> bool {
        let last = self.iter().rfind(|(monomial, _)| !is_pi(monomial)).or(self.as_term());
        last.is_some_and(|(_, number)| number.is_negative())
    }

    pub fn mentions(&self, variable: &Symbol) -> bool {
        self.atoms().any(|(atom, _)| atom.mentions(variable))
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let mut scaled = if factor.is_zero() { Self::default() } else { self.clone() };
        scaled.number = &self.number * factor;
        scaled.others.iter_mut().for_each(|(_, number)| *number = &*number * factor);
        scaled
    }

    /// The number that `other` must be multiplied by to give this.
    pub fn ratio_to(&self, other: &Self) -> Option<Rational> {
        let (monomial, number) = other.iter().next()?;
        let own = if monomial.is_empty() { Some(&self.number) } else { self.others.get(monomial) };
        let ratio = own.map_or(Rational::ZERO, |own| own / number);
        (other.scaled(&ratio) == *self).then_some(ratio)
    }

    /// The coefficient of each product of the atoms that pass `test`.
    pub fn collected(&self, test: impl Fn(&Atom) -> bool) -> BTreeMap<AtomPowers, Self> {
        let mut collected = BTreeMap::<_, Self>::new();
        for (monomial, number) in self.iter() {
            let (chosen, rest) = monomial.clone().into_iter().partition(|(atom, _)| test(atom));
            collected.entry(chosen).or_default().add_term(rest, number.clone());
        }
        collected
    }

    /// The coefficient of each power of a variable that occurs in no other way.
    pub fn powers_of(&self, variable: &Symbol) -> Option<BTreeMap<Rational, Self>> {
        let itself = Atom::Plain(Expr::variable(variable));
        let power = |(mut monomial, coefficient): (AtomPowers, Self)| {
            let exponent = monomial.remove(&itself).unwrap_or(Rational::ZERO);
            monomial.is_empty().then_some((exponent, coefficient))
        };
        self.collected(|atom| atom.mentions(variable)).into_iter().map(power).collect()
    }

    /// The coefficients of a polynomial with at most `N` of them, the constant first.
    pub fn polynomial<const N: usize>(&self, variable: &Symbol) -> Option<[Self; N]> {
        let mut powers = self.powers_of(variable)?;
        let coefficients = std::array::from_fn(|degree| {
            powers.remove(&Rational::from(degree as i64)).unwrap_or_default()
        });
        powers.is_empty().then_some(coefficients)
    }

    fn add_term(&mut self, monomial: AtomPowers, number: Rational) {
        match monomial.is_empty() {
            true => self.number = &self.number + number,
            false => self.others.combine(monomial, number, add_unless_zero),
        }
    }

    fn add_terms(&mut self, added: Self) {
        self.number = &self.number + added.number;
        added.others.into_iter().for_each(|(monomial, number)| self.add_term(monomial, number));
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Option<Self> {
        for (terms, factor) in [(self, other), (other, self)] {
            if let Some(number) = factor.as_rational().filter(|it| it.to_small().is_some()) {
                return budget.spend(TERM_COST * terms.len()).ok().map(|()| terms.scaled(&number));
            }
        }
        let mut product = Self::default();
        for ((ours, a), (theirs, b)) in self.iter().flat_map(|a| other.iter().map(move |b| (a, b)))
        {
            let words = ((a.bits() + b.bits()) / 64) as usize;
            let filing = product.len() / MOVED_PER_UNIT;
            budget
                .spend(TERM_COST * (1 + ours.len() + theirs.len()) + words * words + filing)
                .ok()?;
            if ours.is_empty() || theirs.is_empty() {
                product.add_term(if ours.is_empty() { theirs } else { ours }.clone(), a * b);
                continue;
            }
            let mut monomial = ours.clone();
            for (atom, exponent) in theirs {
                monomial.combine(atom.clone(), exponent.clone(), add_unless_zero);
            }
            product.add_terms(Self::reduced(monomial, a * b, budget)?);
        }
        Some(product)
    }

    pub fn over(&self, other: &Self, budget: &Budget) -> Option<Self> {
        match self.ratio_to(other) {
            Some(ratio) => Some(ratio.into()),
            None => self.times(&other.pow(&(-1).into(), budget)?, budget),
        }
    }

    /// A term with the whole powers of its groups multiplied out.
    fn reduced(mut monomial: AtomPowers, mut number: Rational, budget: &Budget) -> Option<Self> {
        let mut opened = Vec::new();
        for (atom, exponent) in monomial.iter_mut() {
            let whole = exponent.floor();
            match atom {
                Atom::Group(terms) if !whole.is_zero() => {
                    let is_term = terms.as_term().is_some();
                    if whole.is_positive() || is_term {
                        opened.push(terms.pow(&whole, budget)?);
                        *exponent = &*exponent - whole;
                    }
                }
                Atom::Plain(unit) if *unit.node() == Node::Constant(Constant::I) => {
                    let pairs = (&*exponent * Rational::HALF).floor();
                    number = if (&pairs * Rational::HALF).is_integer() { number } else { -number };
                    *exponent = &*exponent - &pairs - &pairs;
                }
                _ => {}
            }
        }
        monomial.retain(|_, exponent| !exponent.is_zero());
        let rest = Self::term(monomial, number);
        opened.iter().try_fold(rest, |product, factor| product.times(factor, budget))
    }

    pub fn to_expr(&self) -> Expr {
        Expr::sum(self.iter().rev().map(|(monomial, number)| term_to_expr(monomial, number)))
    }
}

fn add_unless_zero(total: &Rational, added: Rational) -> Option<Rational> {
    Some(total + added).filter(|sum| !sum.is_zero())
}

fn is_pi(monomial: &AtomPowers) -> bool {
    let is_pi = |(atom, exponent): (&Atom, &Rational)| {
        exponent.is_one()
            && matches!(atom, Atom::Plain(it) if matches!(it.node(), Node::Constant(Constant::Pi)))
    };
    monomial.len() == 1 && monomial.iter().all(is_pi)
}

fn term_to_expr(monomial: &AtomPowers, number: &Rational) -> Expr {
    if number.is_negative() {
        return -term_to_expr(monomial, &-number);
    }
    let [mut above, mut below] = [number.numerator(), number.denominator()]
        .map(|whole| Vec::from_iter((!whole.is_one()).then(|| Expr::rational(&whole))));
    for (atom, exponent) in monomial {
        match exponent.is_negative() && !matches!(atom, Atom::Exp(_)) {
            true => below.push(atom.raised(&-exponent)),
            false => above.push(atom.raised(exponent)),
        }
    }
    let above = if above.is_empty() { int(1) } else { Expr::product(above) };
    if below.is_empty() { above } else { above / Expr::product(below) }
}

impl Add for &Terms {
    type Output = Terms;

    fn add(self, other: Self) -> Terms {
        let mut sum = self.clone();
        other.iter().for_each(|(monomial, number)| sum.add_term(monomial.clone(), number.clone()));
        sum
    }
}

impl Sub for &Terms {
    type Output = Terms;

    fn sub(self, other: Self) -> Terms {
        let mut difference = self.clone();
        other.iter().for_each(|(monomial, number)| difference.add_term(monomial.clone(), -number));
        difference
    }
}

impl Neg for &Terms {
    type Output = Terms;

    fn neg(self) -> Terms {
        self.scaled(&(-1).into())
    }
}
