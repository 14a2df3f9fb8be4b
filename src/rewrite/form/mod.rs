//! The working form: a sum of terms, each a rational coefficient times powers of factors.
//!
//! Terms and factors keep the order in which they were written, but two forms that differ only in
//! that order are equal. A form is *tidy* once its bookkeeping is done. A rule returns an untidy
//! form, in which its substitution can still be seen.

mod arithmetic;
mod base;
mod read;
mod term;
mod tidy;
mod walk;
mod write;

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::expr::{Expr, Family, Function, Ratio, Rational};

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
