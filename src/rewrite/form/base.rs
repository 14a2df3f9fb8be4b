//! What a factor is a power of: a letter, a function, a bracket or a root.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::{Base, BaseKind, Factor, Form, Summarised, Trig, has, mix};
use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational};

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
