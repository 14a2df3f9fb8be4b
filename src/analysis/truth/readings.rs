//! The benefit of the doubt: conventions that an author may follow without saying so.

use std::collections::BTreeSet;

use super::{Interpretation, Question};
use crate::analysis::{Judgement, Reading};
use crate::expr::{Assumption, Constant, Expr, Family, Function, Node, Ratio, Rational, Symbol};
use crate::settings::AngleUnit;

/// No one writes an angle this large in radians without π.
const MIN_IN_DEGREES: i64 = 10;
const COUNTING_LETTERS: [&str; 12] =
    ["j", "k", "l", "m", "n", "p", "q", "z", "K", "M", "N", r"\ell"];

type Convention = fn(&Interpretation) -> Option<Interpretation>;

const CONVENTIONS: [Convention; 3] = [degrees, integers, other_inverse_ranges];

/// The letter of the text first. The others are built only if they are asked for.
pub(super) fn interpretations(question: &Question) -> impl Iterator<Item = Interpretation> {
    question.pairs().enumerate().flat_map(move |(index, [left, right])| {
        let mut literal = Interpretation {
            left: left.clone(),
            right: right.clone(),
            assumptions: question.scope.assumptions.to_vec(),
            readings: Vec::from_iter((index > 0).then_some(Reading::OtherGrouping)),
        };
        if question.scope.angles == AngleUnit::Degrees {
            literal = degrees(&literal).unwrap_or(literal);
        }
        let start = literal.clone();
        std::iter::once(literal).chain(std::iter::once_with(move || variants(start)).flatten())
    })
}

/// Every combination of the conventions that make a difference.
fn variants(literal: Interpretation) -> Vec<Interpretation> {
    let mut all = vec![literal];
    for convention in CONVENTIONS {
        all.extend(all.iter().filter_map(convention).collect::<Vec<_>>());
    }
    all.split_off(1)
}

impl Interpretation {
    fn mapped(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        Self { left: change(&self.left), right: change(&self.right), ..self.clone() }
    }

    /// Records the reading that made this out of `original`. `None` if it changed nothing.
    fn noting(mut self, reading: Reading, original: &Self) -> Option<Self> {
        (self != *original).then(|| {
            self.readings.push(reading);
            self
        })
    }
}

fn degrees(one: &Interpretation) -> Option<Interpretation> {
    if one.readings.contains(&Reading::Degrees) {
        return None;
    }
    let is_angle = |side: &Expr| side.terms().iter().any(is_inverse_circular_multiple);
    let gives_angles = is_angle(&one.left) || is_angle(&one.right);
    let convert = |side: &Expr| {
        if gives_angles { angle_in_degrees(&in_degrees(side)) } else { in_degrees(side) }
    };
    let convert_fact = |fact: &Assumption| match fact {
        Assumption::Compare(left, relation, right)
            if has_large_number(left) || has_large_number(right) =>
        {
            Assumption::Compare(angle_in_degrees(left), *relation, angle_in_degrees(right))
        }
        other => other.clone(),
    };
    let assumptions = one.assumptions.iter().map(convert_fact).collect();
    Interpretation { assumptions, ..one.mapped(convert) }.noting(Reading::Degrees, one)
}

/// Marks as degrees each plain number that stands as an angle in a circular function.
pub(in crate::analysis) fn in_degrees(expr: &Expr) -> Expr {
    let inner = expr.map_children(in_degrees);
    match inner.node() {
        Node::Call(Function::Trig(Family::Circular, _), _) => inner.map_children(angle_in_degrees),
        _ => inner,
    }
}

fn angle_in_degrees(angle: &Expr) -> Expr {
    let is_marked = |node: &Node| {
        matches!(node, Node::Constant(Constant::Pi) | Node::Degrees(_) | Node::Call(..))
    };
    let marked = || Node::Degrees(angle.clone()).into();
    match angle.node() {
        Node::Sum(_) | Node::Negation(_) | Node::PlusMinus(_) => {
            angle.map_children(angle_in_degrees)
        }
        _ if angle.is_number(0) => angle.clone(),
        Node::Quotient(above, below) if !angle.is_constant() => {
            angle_in_degrees(above) / below.clone()
        }
        _ if angle.any(is_marked) => angle.clone(),
        _ if angle.is_constant() => marked(),
        // As in `360k`.
        Node::Product(factors) if factors[0].as_rational().is_some_and(|n| n >= 90.into()) => {
            marked()
        }
        Node::Product(_) => angle.map_children(|factor| match factor.node() {
            Node::Sum(_) => angle_in_degrees(factor),
            _ => factor.clone(),
        }),
        _ => angle.clone(),
    }
}

fn is_inverse_circular_multiple(term: &Expr) -> bool {
    match term.node() {
        Node::Call(Function::Inverse(Family::Circular, _), _) => true,
        Node::Negation(_) | Node::Product(_) | Node::Quotient(..) => {
            term.children().any(is_inverse_circular_multiple)
        }
        _ => false,
    }
}

/// Whether sides that were read in degrees are more plausible so than in radians.
pub(super) fn looks_like_degrees(judgement: &Judgement) -> bool {
    let bounds = judgement.assumptions.iter().filter_map(|fact| match fact {
        Assumption::Compare(left, _, right) => Some([left, right]),
        Assumption::Integer(_) => None,
    });
    let all = [&judgement.left, &judgement.right].into_iter().chain(bounds.flatten());
    all.flat_map(Expr::descendants)
        .any(|part| matches!(part.node(), Node::Degrees(angle) if has_large_number(angle)))
}

fn has_large_number(expr: &Expr) -> bool {
    match expr.as_rational() {
        Some(value) => value.abs() >= MIN_IN_DEGREES.into(),
        None => expr.children().any(has_large_number),
    }
}

/// The variables that multiply π or degrees, or stand in an exponent, as a count would.
pub(in crate::analysis) fn counts(sides: [&Expr; 2]) -> BTreeSet<Symbol> {
    let is_turn = |node: &Node| matches!(node, Node::Constant(Constant::Pi) | Node::Degrees(_));
    let is_scaled_turn = |factor: &Expr| factor.variables().is_empty() && factor.any(is_turn);
    let parts = sides.into_iter().flat_map(Expr::descendants);
    let counted = parts.filter_map(|part| match part.node() {
        Node::Product(factors) if factors.iter().any(is_scaled_turn) => Some(part),
        Node::Degrees(count) | Node::Power(_, count) => Some(count),
        _ => None,
    });
    counted.flat_map(Expr::variables).collect()
}

fn integers(one: &Interpretation) -> Option<Interpretation> {
    let letters = counts([&one.left, &one.right]).into_iter().filter(is_counting_letter);
    let facts = letters.map(Assumption::Integer).filter(|fact| !one.assumptions.contains(fact));
    let mut whole = one.clone();
    whole.assumptions.extend(facts);
    whole.noting(Reading::Integers, one)
}

fn is_counting_letter(symbol: &Symbol) -> bool {
    symbol.as_str().split(['_', '\'']).next().is_some_and(|name| COUNTING_LETTERS.contains(&name))
}

/// arccot in (−π/2, π/2]; arcsec and arccsc of a negative number in the third quadrant.
fn other_inverse_ranges(one: &Interpretation) -> Option<Interpretation> {
    one.mapped(with_other_ranges).noting(Reading::OtherInverseRange, one)
}

fn with_other_ranges(expr: &Expr) -> Expr {
    let call = expr.map_children(with_other_ranges);
    let Node::Call(Function::Inverse(Family::Circular, ratio), argument) = call.node() else {
        return call;
    };
    let mirrored = |axis: Expr| {
        axis.clone() - Expr::call(Function::Sign, argument.clone()) * (axis - call.clone())
    };
    let arctan = Function::Inverse(Family::Circular, Ratio::Tan);
    match ratio {
        Ratio::Cot if !argument.is_number(0) => {
            Expr::call(arctan, Expr::integer(1) / argument.clone())
        }
        Ratio::Sec => mirrored(Expr::pi()),
        Ratio::Csc => mirrored(Expr::pi().scaled(&Rational::HALF)),
        _ => call,
    }
}
