//! The working form: a sum of terms, each a rational coefficient times powers of factors.
//!
//! Terms and factors keep the order in which they were written, but two forms that differ only in
//! that order are equal. A form is *tidy* once its bookkeeping is done. A rule returns an untidy
//! form, in which its substitution can still be seen.

mod arithmetic;
mod read;
mod tidy;
mod walk;
mod write;

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational};

pub use tidy::{Tidying, prime_powers};
pub use write::Spelling;

#[derive(Debug, Clone)]
pub struct Form(Rc<Summarised<Vec<Term>>>);

#[derive(Debug, Clone)]
pub struct Term {
    pub coefficient: Rational,
    pub factors: Factors,
}

pub type Factors = SmallVec<[Factor; 3]>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Factor {
    pub base: Base,
    pub exponent: i32,
}

#[derive(Debug, Clone)]
pub struct Base(Rc<Summarised<BaseKind>>);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum BaseKind {
    /// A variable, π, i, ±1, or something whose meaning is not known.
    Atom(Expr),
    /// `e` and its powers are calls of [`Function::Exp`].
    Call(Function, Form),
    /// A form in brackets.
    Group(Form),
    Root(Form, u32),
    /// A base and an exponent that is not a small rational number.
    Power(Form, Form),
    /// A base and an argument.
    Logarithm(Form, Form),
}

/// A circular or hyperbolic function of an angle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Trig<'a> {
    pub family: Family,
    pub ratio: Ratio,
    pub angle: &'a Form,
}

/// What occurs anywhere in a form, so that a rule can tell at once that it does not apply.
pub mod has {
    pub type Features = u16;

    pub const SINE_OR_COSINE: Features = 1;
    pub const OTHER_RATIO: Features = 1 << 1;
    pub const TRIG: Features = SINE_OR_COSINE | OTHER_RATIO;
    pub const HYPERBOLIC: Features = 1 << 2;
    pub const INVERSE: Features = 1 << 3;
    pub const EXP: Features = 1 << 4;
    pub const LOGARITHM: Features = 1 << 5;
    /// A root of a rational number.
    pub const SURD: Features = 1 << 6;
    /// Any other root, an absolute value or a sign.
    pub const RADICAL: Features = 1 << 7;
    pub const POWER: Features = 1 << 8;
    pub const VARIABLE: Features = 1 << 9;
    pub const PI: Features = 1 << 10;
    pub const IMAGINARY: Features = 1 << 11;
    pub const GROUP: Features = 1 << 12;
    pub const DENOMINATOR: Features = 1 << 13;
    pub const DIVISION_BY_ZERO: Features = 1 << 14;
    pub const UNTIDY: Features = 1 << 15;
}

#[derive(Debug)]
struct Summarised<T> {
    content: T,
    hash: u64,
    size: u32,
    features: has::Features,
}

impl Form {
    /// The terms as they are, with no bookkeeping.
    pub fn untidy(terms: Vec<Term>) -> Self {
        Self::summarised(terms, has::UNTIDY)
    }

    fn summarised(terms: Vec<Term>, mut features: has::Features) -> Self {
        let (mut hash, mut size) = (0u64, 0u32);
        for term in &terms {
            hash =
                hash.wrapping_add(mix(FxBuildHasher.hash_one((term.shape(), &term.coefficient))));
            size = size.saturating_add(term.size());
            features |= term.features();
        }
        let leads_with_plus = terms.iter().any(|term| !term.coefficient.is_negative());
        let size = (size - u32::from(leads_with_plus)).max(1);
        Self(Rc::new(Summarised { content: terms, hash, size, features }))
    }

    pub fn terms(&self) -> &[Term] {
        &self.0.content
    }

    /// Close to [`Expr::size`] of the written form.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// Whether any of `features` occurs.
    pub fn has(&self, features: has::Features) -> bool {
        self.0.features & features != 0
    }

    pub fn is_zero(&self) -> bool {
        self.terms().is_empty()
    }

    pub fn is_sum(&self) -> bool {
        self.terms().len() > 1
    }

    pub fn as_term(&self) -> Option<&Term> {
        match self.terms() {
            [term] => Some(term),
            _ => None,
        }
    }

    pub fn as_rational(&self) -> Option<Rational> {
        match self.terms() {
            [] => Some(Rational::ZERO),
            [term] if term.factors.is_empty() => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    pub fn is_number(&self, whole: i64) -> bool {
        self.as_rational().and_then(|value| value.to_i64()) == Some(whole)
    }

    /// The only factor, where there is nothing else at all.
    pub fn as_base(&self) -> Option<&Base> {
        self.as_term().filter(|term| term.coefficient.is_one())?.only_base()
    }

    /// The rational `k` for which this is `k` times `other`, term by term.
    pub fn ratio_to(&self, other: &Self) -> Option<Rational> {
        if self.terms().len() != other.terms().len() {
            return None;
        }
        let mut ratios = self.terms().iter().map(|term| {
            let like = other.terms().iter().find(|candidate| candidate.is_like(term))?;
            Some(&term.coefficient / &like.coefficient)
        });
        let first = ratios.next()??;
        ratios.all(|ratio| ratio.as_ref() == Some(&first)).then_some(first)
    }

    /// Whether this, rather than its negation, begins with a minus, in an order of terms that does
    /// not depend on how they were written: variables by name, then the rest, and π last.
    pub fn is_backward(&self) -> bool {
        fn rank(term: &Term) -> (bool, bool, bool, Option<&Expr>, u64) {
            let name = term.factors.iter().filter_map(|factor| factor.base.variable()).min();
            let is_constant = term.features() & has::VARIABLE == 0;
            (term.is_multiple_of_pi(), is_constant, name.is_none(), name, term.shape())
        }
        let first = self.as_term().or_else(|| self.terms().iter().min_by_key(|term| rank(term)));
        first.is_some_and(|term| term.coefficient.is_negative())
    }

    /// The denominator that every term of a sum has, if it is not 1.
    fn shared_denominator(&self) -> Option<Rational> {
        let (first, rest) = self.terms().split_first().filter(|(_, rest)| !rest.is_empty())?;
        let denominator = first.coefficient.denominator();
        let is_shared = rest.iter().all(|term| term.coefficient.denominator() == denominator);
        (is_shared && !denominator.is_one()).then_some(denominator)
    }
}

impl Term {
    pub fn number(coefficient: Rational) -> Self {
        Self { coefficient, factors: Factors::new() }
    }

    pub fn new(coefficient: Rational, factors: impl IntoIterator<Item = Factor>) -> Self {
        Self { coefficient, factors: factors.into_iter().collect() }
    }

    /// Whether the terms differ at most in their coefficients.
    pub fn is_like(&self, other: &Self) -> bool {
        self.factors.len() == other.factors.len()
            && self.factors.iter().all(|factor| other.factors.contains(factor))
    }

    pub fn exponent_of(&self, base: &Base) -> i32 {
        self.factors.iter().find(|factor| factor.base == *base).map_or(0, |factor| factor.exponent)
    }

    /// The only factor, if its exponent is 1. There may be a coefficient.
    pub fn only_base(&self) -> Option<&Base> {
        match self.factors.as_slice() {
            [Factor { base, exponent: 1 }] => Some(base),
            _ => None,
        }
    }

    pub fn is_multiple_of_pi(&self) -> bool {
        self.only_base().is_some_and(Base::is_pi)
    }

    pub fn features(&self) -> has::Features {
        self.factors.iter().fold(0, |features, Factor { base, exponent }| {
            let divides = match base.group() {
                _ if *exponent > 0 => 0,
                Some(group) if group.is_zero() => has::DENOMINATOR | has::DIVISION_BY_ZERO,
                _ => has::DENOMINATOR,
            };
            features | base.0.features | divides
        })
    }

    /// A hash of the factors, in any order.
    fn shape(&self) -> u64 {
        self.factors.iter().fold(0u64, |shape, factor| {
            shape.wrapping_add(mix(factor.base.0.hash.wrapping_add(factor.exponent as u64)))
        })
    }

    fn size(&self) -> u32 {
        let cost = |whole: i64| match whole.unsigned_abs() {
            1 => 0,
            digits => 2 + (digits.checked_ilog10().unwrap_or(0) + 1) / 4,
        };
        let (mut above, mut below) = match self.coefficient.to_small() {
            Some((numerator, denominator)) => (cost(numerator), cost(denominator)),
            None => (2 + (self.coefficient.bits() / 13) as u32, 0),
        };
        let mut root_index = None;
        for Factor { base, exponent } in &self.factors {
            let side = if *exponent > 0 { &mut above } else { &mut below };
            let size = match base.surd() {
                // Roots of one index are written under one sign.
                Some((_, index)) if root_index.replace(index) == Some(index) => 0,
                Some(_) => 3,
                None => base.0.size.saturating_add(if exponent.abs() == 1 { 1 } else { 3 }),
            };
            *side = side.saturating_add(size);
        }
        above.max(2).saturating_add(below)
    }
}

impl Base {
    pub fn new(kind: BaseKind) -> Self {
        let (own, overhead) = match &kind {
            BaseKind::Atom(atom) => match atom.node() {
                Node::Constant(Constant::Pi) => (has::PI, 1),
                Node::Constant(_) => (has::IMAGINARY, 1),
                Node::Variable(_) => (has::VARIABLE, 1),
                _ => (has::VARIABLE, atom.size() as u32),
            },
            BaseKind::Call(Function::Exp, power) => {
                (has::EXP, if power.is_number(1) { 0 } else { 2 })
            }
            BaseKind::Call(function, _) => (features_of(*function), 1),
            BaseKind::Group(_) => (has::GROUP, 0),
            BaseKind::Root(radicand, _) if radicand.as_rational().is_some() => (has::SURD, 1),
            BaseKind::Root(..) => (has::RADICAL, 1),
            BaseKind::Power(..) => (has::POWER, 1),
            BaseKind::Logarithm(..) => (has::LOGARITHM, 1),
        };
        let (features, mut size) = kind.operands().fold((own, overhead), |(all, size), operand| {
            (all | operand.0.features, operand.size().saturating_add(size))
        });
        if let BaseKind::Call(Function::Trig(..), angle) = &kind
            && angle.shared_denominator().is_some()
        {
            size = size.saturating_sub(2 * (angle.terms().len() as u32 - 1));
        }
        let hash = mix(FxBuildHasher.hash_one(&kind));
        Self(Rc::new(Summarised { content: kind, hash, size, features }))
    }

    pub fn kind(&self) -> &BaseKind {
        &self.0.content
    }

    pub fn has(&self, features: has::Features) -> bool {
        self.0.features & features != 0
    }

    pub fn to_the(&self, exponent: i32) -> Factor {
        Factor { base: self.clone(), exponent }
    }

    pub fn trig(&self) -> Option<Trig<'_>> {
        match self.kind() {
            &BaseKind::Call(Function::Trig(family, ratio), ref angle) => {
                Some(Trig { family, ratio, angle })
            }
            _ => None,
        }
    }

    pub fn argument_of(&self, function: Function) -> Option<&Form> {
        match self.kind() {
            BaseKind::Call(called, argument) if *called == function => Some(argument),
            _ => None,
        }
    }

    pub fn group(&self) -> Option<&Form> {
        match self.kind() {
            BaseKind::Group(form) => Some(form),
            _ => None,
        }
    }

    /// The radicand and index of a root of a positive rational number.
    pub fn surd(&self) -> Option<(Rational, u32)> {
        match self.kind() {
            BaseKind::Root(radicand, index) => {
                Some((radicand.as_rational().filter(Rational::is_positive)?, *index))
            }
            _ => None,
        }
    }

    pub fn variable(&self) -> Option<&Expr> {
        match self.kind() {
            BaseKind::Atom(atom) if self.has(has::VARIABLE) && !self.is_plus_minus() => Some(atom),
            _ => None,
        }
    }

    pub fn is_plus_minus(&self) -> bool {
        matches!(self.kind(), BaseKind::Atom(atom) if matches!(atom.node(), Node::PlusMinus(_)))
    }

    pub fn is_imaginary_unit(&self) -> bool {
        matches!(self.kind(), BaseKind::Atom(_)) && self.has(has::IMAGINARY)
    }

    pub fn is_pi(&self) -> bool {
        matches!(self.kind(), BaseKind::Atom(_)) && self.has(has::PI)
    }
}

impl BaseKind {
    pub fn operands(&self) -> impl Iterator<Item = &Form> {
        let operands = match self {
            Self::Atom(_) => [None, None],
            Self::Call(_, only) | Self::Group(only) | Self::Root(only, _) => [Some(only), None],
            Self::Power(first, second) | Self::Logarithm(first, second) => {
                [Some(first), Some(second)]
            }
        };
        operands.into_iter().flatten()
    }
}

fn features_of(function: Function) -> has::Features {
    match function {
        Function::Trig(family, ratio) => {
            let is_basic = matches!(ratio, Ratio::Sin | Ratio::Cos);
            let ratio = if is_basic { has::SINE_OR_COSINE } else { has::OTHER_RATIO };
            if family == Family::Hyperbolic { ratio | has::HYPERBOLIC } else { ratio }
        }
        Function::Inverse(..) => has::INVERSE,
        Function::Exp => has::EXP,
        Function::Ln | Function::Log => has::LOGARITHM,
        Function::Abs | Function::Sign => has::RADICAL,
        Function::Factorial => 0,
    }
}

/// Spreads a hash over all its bits, so that hashes can be added without regard to order.
fn mix(hash: u64) -> u64 {
    let hash = (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (hash ^ (hash >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        let occurs = |term: &Term| {
            let is_same = |it: &Term| it.coefficient == term.coefficient && it.is_like(term);
            other.terms().iter().any(is_same)
        };
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash
                && self.terms().len() == other.terms().len()
                && self.terms().iter().all(occurs))
    }
}

impl Eq for Form {}

impl Hash for Form {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl PartialEq for Base {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.kind() == other.kind())
    }
}

impl Eq for Base {}

impl Hash for Base {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
