//! Exact reasoning about the values of expressions.
//!
//! A [`ExactContext`] turns expressions into fractions over generators, each of which stands for a
//! variable, an exponential, a root or the like. Every inference holds at each point of the
//! *domain*: where the assumptions hold and all that was translated is defined. Generators need not
//! be independent for that. A relation that goes unnoticed loses a proof, and never fakes one.

mod angle;
mod chart;
mod closed_form;
mod consequence;
mod curve;
mod express;
mod extremes;
mod factorial;
mod factors;
mod facts;
mod isolate;
mod logarithm;
mod probe;
mod radical;
mod shape;
mod sign;
mod signs;
mod transcendental;
mod translate;
mod zero;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use signs::Signs;

use super::verdict::Method;
use crate::algebra::{Factor, Fraction, Generator, GeneratorKind, Laurent, Powers, Ring};
use crate::budget::{Budget, Exhausted};
use crate::expr::{Expr, Symbol};
use crate::numeric::Interval;
use angle::Rotation;
use facts::Fact;
use probe::SamplePoint;

/// How deep zero tests and sign tests may call one another.
const MAX_NESTING: u32 = 40;
/// The most generators in the expression for one, counting each time that it occurs. In
/// tan(tan(…)) every level doubles them, and walks over an expression are not paid for.
const MAX_WRITTEN_SIZE: usize = 10_000;

pub struct ExactContext<'a> {
    pub ring: Ring<'a>,
    budget: &'a Budget,
    atoms: Vec<AtomEntry>,
    integers: Vec<Symbol>,
    facts: Vec<Fact>,
    obstacles: Vec<Obstacle>,
    values: FxHashMap<Expr, Fraction>,
    rotations: FxHashMap<Expr, Rotation>,
    /// Each with the effort that was allowed for it.
    signs: FxHashMap<Factor, (Signs, u32)>,
    ranges: Option<Rc<[(Symbol, Interval)]>>,
    probes: Vec<SamplePoint>,
    nesting: u32,
    /// How many more facts the current sign test may combine.
    effort: u32,
    /// `None` unless the costly sign tests are on.
    deepest_test: Option<Method>,
}

/// What a generator stands for.
#[derive(Debug, Clone, PartialEq)]
pub enum AtomKind {
    Variable(Symbol),
    Pi,
    Opaque(crate::expr::Head, Vec<Fraction>),
    /// e^(iθ).
    Phase(Fraction),
    Exp(Fraction),
    /// A base that is not negative, or, if `signed`, any base whose odd roots are taken.
    Radical {
        base: Fraction,
        signed: bool,
    },
    /// ln |u|.
    Log(Fraction),
    Arcsine(Fraction),
    Arctangent(Fraction),
    Signum(Fraction),
    Factorial(Fraction),
    /// 1 where u is negative, and 0 elsewhere.
    Negativity(Fraction),
}

impl AtomKind {
    fn operands(&self) -> &[Fraction] {
        match self {
            Self::Variable(_) | Self::Pi => &[],
            Self::Opaque(_, arguments) => arguments,
            Self::Phase(operand)
            | Self::Exp(operand)
            | Self::Radical { base: operand, .. }
            | Self::Log(operand)
            | Self::Arcsine(operand)
            | Self::Arctangent(operand)
            | Self::Signum(operand)
            | Self::Factorial(operand)
            | Self::Negativity(operand) => std::slice::from_ref(operand),
        }
    }
}

struct AtomEntry {
    meaning: AtomKind,
    is_constant: bool,
    written_size: usize,
    generator: Generator,
    expr: OnceCell<Expr>,
}

/// Something unknown that stood in the way, and on which a proof may split into cases.
#[derive(Debug, Clone, PartialEq)]
pub enum Obstacle {
    Sign(Expr),
    /// Zero needs a case of its own.
    SignOrZero(Expr),
    Parity(Symbol),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Exhausted,
    /// The domain has no point.
    Undefined,
    Unsupported,
}

type Result<T> = std::result::Result<T, Stop>;

type SignTest<'a> = fn(&mut ExactContext<'a>, &Laurent) -> Result<Signs>;

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

impl<'a> ExactContext<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            ring: Ring::new(budget),
            budget,
            atoms: Vec::new(),
            integers: Vec::new(),
            facts: Vec::new(),
            obstacles: Vec::new(),
            values: FxHashMap::default(),
            rotations: FxHashMap::default(),
            signs: FxHashMap::default(),
            ranges: None,
            probes: Vec::new(),
            nesting: 0,
            effort: sign::FULL_EFFORT,
            deepest_test: None,
        }
    }

    pub fn meaning(&self, generator: Generator) -> &AtomKind {
        &self.atoms[generator.index()].meaning
    }

    pub fn is_constant(&self, generator: Generator) -> bool {
        self.atoms[generator.index()].is_constant
    }

    pub fn obstacles(&self) -> &[Obstacle] {
        &self.obstacles
    }

    /// Whether a second translation could differ from the first.
    fn has_branches(&self) -> bool {
        self.atoms.iter().any(|atom| {
            !atom.is_constant
                && matches!(
                    atom.meaning,
                    AtomKind::Radical { .. }
                        | AtomKind::Log(_)
                        | AtomKind::Signum(_)
                        | AtomKind::Negativity(_)
                )
        })
    }

    /// Translates twice where that can help, so that what was learnt late is used from the start.
    pub fn settled_value(&mut self, expr: &Expr) -> Result<Fraction> {
        let value = self.value(expr)?;
        if value.is_plainly_zero() || !self.has_branches() {
            return Ok(value);
        }
        self.values.clear();
        self.rotations.clear();
        self.obstacles.clear();
        self.value(expr)
    }

    fn is_constant_polynomial(&self, polynomial: &Laurent) -> bool {
        polynomial
            .terms()
            .iter()
            .all(|term| term.powers.iter().all(|(generator, _)| self.is_constant(generator)))
    }

    fn is_constant_value(&self, value: &Fraction) -> bool {
        value.generators().all(|generator| self.is_constant(generator))
    }

    fn generator(&mut self, meaning: AtomKind) -> Result<Generator> {
        self.budget.spend(1 + self.atoms.len() / 8)?;
        // A phase met before its variable was known to be whole is not the same generator.
        let is_parity = matches!(&meaning, AtomKind::Phase(angle) if self.is_half_turns(angle));
        let is_same = |atom: &&AtomEntry| {
            atom.meaning == meaning
                && matches!(self.ring.kind(atom.generator), GeneratorKind::Parity) == is_parity
        };
        if let Some(atom) = self.atoms.iter().find(is_same) {
            return Ok(atom.generator);
        }
        let kind = match &meaning {
            AtomKind::Phase(_) if is_parity => GeneratorKind::Parity,
            AtomKind::Phase(_) => GeneratorKind::Phase,
            AtomKind::Exp(_) => GeneratorKind::Exponential,
            AtomKind::Radical { base, .. } => {
                GeneratorKind::Radical { base: base.clone(), expanded: self.ring.numerator(base)? }
            }
            _ => GeneratorKind::Real,
        };
        let operands = meaning.operands();
        let is_constant = !matches!(meaning, AtomKind::Variable(_) | AtomKind::Opaque(..))
            && operands.iter().all(|operand| self.is_constant_value(operand));
        let written_size = 1 + operands.iter().map(|it| self.written_size(it)).sum::<usize>();
        if written_size > MAX_WRITTEN_SIZE {
            return Err(Stop::Exhausted);
        }
        let (generator, expr) = (self.ring.adjoin(kind), OnceCell::new());
        self.atoms.push(AtomEntry { meaning, is_constant, written_size, generator, expr });
        Ok(generator)
    }

    fn written_size(&self, value: &Fraction) -> usize {
        let of_powers = |powers: &Powers| -> usize {
            powers.iter().map(|(generator, _)| self.atoms[generator.index()].written_size).sum()
        };
        let of_factor = |(factor, _): &(Factor, _)| -> usize {
            self.ring.cosine_terms(factor).terms().iter().map(|it| of_powers(&it.powers)).sum()
        };
        of_powers(value.powers()) + value.factors().iter().map(of_factor).sum::<usize>()
    }

    fn atom(&mut self, meaning: AtomKind) -> Result<Fraction> {
        Ok(self.generator(meaning)?.into())
    }

    /// Runs one level of a recursive test, or gives `fallback` where that would go too deep.
    fn nested<T>(&mut self, fallback: T, test: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Ok(fallback);
        }
        self.budget.spend(10)?;
        self.nesting += 1;
        let outcome = test(self);
        self.nesting -= 1;
        outcome
    }
}
