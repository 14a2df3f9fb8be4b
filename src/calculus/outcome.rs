//! The answers that calculus gives.

use std::fmt;

use crate::decide::{Counterexample, Reason, Verdict};
use crate::expr::{Expr, Symbol};
use crate::notation::to_unicode;

#[derive(Debug, Clone, PartialEq)]
pub struct Check {
    pub verdict: Verdict,
    /// Why a statement is false, where a point and two values do not say it.
    pub remark: Option<Remark>,
    /// The sides, free of operations, that were compared in the end.
    /// A counterexample gives them different values.
    pub compared: Option<[Expr; 2]>,
}

/// It displays as a clause in plain text, with no capital and no full stop.
#[derive(Debug, Clone, PartialEq)]
pub enum Remark {
    /// The derivatives of the two sides, and which of them are integrands.
    Derivatives {
        sides: [Expr; 2],
        is_integrand: [bool; 2],
    },
    /// What an operation, such as "the integral", comes to.
    Value {
        subject: &'static str,
        value: Expr,
    },
    About {
        subject: &'static str,
        digits: String,
    },
    Pole {
        variable: Symbol,
        point: Expr,
    },
    Diverges {
        subject: &'static str,
    },
    /// The limits from below and from above.
    Jump([Expr; 2]),
    /// The first wrong term of a series: its power, and what it should be.
    Term {
        power: Expr,
        term: Expr,
    },
}

impl Check {
    pub(super) const PROVED: Self = Self { verdict: Verdict::Proved, remark: None, compared: None };

    pub(super) fn unknown(reason: Reason) -> Self {
        Self { verdict: Verdict::Unknown(reason), ..Self::PROVED }
    }

    pub(super) fn refuted(point: Vec<(Symbol, Expr)>, remark: Remark) -> Self {
        let verdict = Verdict::Refuted(Counterexample { point });
        Self { verdict, remark: Some(remark), compared: None }
    }

    pub fn is_proved(&self) -> bool {
        self.verdict == Verdict::Proved
    }

    pub fn is_refuted(&self) -> bool {
        matches!(self.verdict, Verdict::Refuted(_))
    }

    /// Adds a remark, if this is a refutation.
    pub(super) fn remarking(mut self, remark: impl FnOnce() -> Option<Remark>) -> Self {
        if self.is_refuted() {
            self.remark = remark();
        }
        self
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Derivatives { sides, is_integrand } => {
                let [left, right] = sides.each_ref().map(to_unicode);
                match is_integrand {
                    [true, false] => write!(out, "the derivative of the right side is {right}"),
                    [false, true] => write!(out, "the derivative of the left side is {left}"),
                    _ => write!(out, "the derivatives of the sides are {left} and {right}"),
                }
            }
            Self::Value { subject, value } => write!(out, "{subject} is {}", to_unicode(value)),
            Self::About { subject, digits } => write!(out, "{subject} is about {digits}"),
            Self::Pole { variable, point } => {
                let [variable, point] = [&Expr::variable(variable), point].map(to_unicode);
                write!(out, "the integrand has a pole at {variable} = {point}")
            }
            Self::Diverges { subject } => write!(out, "{subject} diverges"),
            Self::Jump(limits) => {
                let [below, above] = limits.each_ref().map(to_unicode);
                write!(out, "the limit is {below} from the left and {above} from the right")
            }
            Self::Term { power, term } if power.is_number(1) => {
                write!(out, "the constant term should be {}", to_unicode(term))
            }
            Self::Term { power, term } if term.is_number(0) => {
                write!(out, "there should be no term in {}", to_unicode(power))
            }
            Self::Term { power, term } => {
                write!(out, "the term in {} should be {}", to_unicode(power), to_unicode(term))
            }
        }
    }
}

/// What one operation comes to.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value {
    Finite(Expr),
    /// With its sign, and what there is to say about it.
    Infinite(i64, Option<Remark>),
    /// There is surely no finite value.
    Missing(Remark),
}

impl Value {
    pub fn finite(self) -> Option<Expr> {
        match self {
            Self::Finite(value) => Some(value),
            _ => None,
        }
    }
}

/// A value, and the name of the method that found it.
pub(super) type Worked = (Value, &'static str);
