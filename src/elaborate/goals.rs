//! Two sides to the pairs of scalars that must be compared.

use std::collections::BTreeSet;
use std::fmt;

pub use super::arrays::Failure;
use super::arrays::{self, Matrix, Value};
use super::dependence;
use super::scalars::marked_letter;
use super::walk::{deep_parts, map_operands};
use crate::budget::Budget;
use crate::decide::complex_parts;
use crate::expr::{Assumption, Constant, Expr, Node, Symbol};
use crate::notation::Special;

/// Letters that stand for complex numbers wherever a real part or a conjugate is taken.
const COMPLEX_LETTERS: [char; 3] = ['z', 'w', 'Z'];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Goal {
    pub sides: [Expr; 2],
    pub entry: Option<Entry>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Entry {
    /// From 1.
    pub row: usize,
    /// `None` in a vector.
    pub column: Option<usize>,
}

impl fmt::Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.column {
            Some(column) => write!(formatter, "row {}, column {column}", self.row),
            None => write!(formatter, "component {}", self.row),
        }
    }
}

pub fn goals(
    sides: [&Expr; 2],
    assumptions: &[Assumption],
    budget: &Budget,
) -> Result<Vec<Goal>, Failure> {
    let sides = sides.map(Expr::clone);
    if !sides.iter().any(|side| side.any(|node| matches!(node, Node::Opaque(..)))) {
        return Ok(vec![Goal { sides, entry: None }]);
    }
    let [left, right] = dependence::make_explicit(arrays::with_axes(sides));
    let goals = entries(arrays::evaluate(&left, budget)?, arrays::evaluate(&right, budget)?)?;
    let worked_out = |Goal { sides, entry }: Goal| {
        let varying = varying_letters(&sides);
        Goal { sides: sides.map(|side| work_out(&side, &varying, assumptions, budget)), entry }
    };
    Ok(goals.into_iter().map(worked_out).collect())
}

fn entries(left: Value, right: Value) -> Result<Vec<Goal>, Failure> {
    let (left, right) = match (left, right) {
        (Value::Single(left), Value::Single(right)) => {
            return Ok(vec![Goal { sides: [left, right], entry: None }]);
        }
        (Value::Matrix(left), Value::Matrix(right)) => (left, right),
        (Value::Matrix(left), Value::Single(right)) => (left.clone(), like(&right, &left)?),
        (Value::Single(left), Value::Matrix(right)) => (like(&left, &right)?, right),
    };
    let columns = if left.is_vector() { 1 } else { left.columns };
    let goal = |(at, sides)| Goal {
        sides,
        entry: Some(Entry {
            row: at / columns + 1,
            column: (columns > 1).then_some(at % columns + 1),
        }),
    };
    Ok(left.paired(&right)?.into_iter().enumerate().map(goal).collect())
}

/// The zero or the identity that `name` stands for beside `matrix`.
fn like(name: &Expr, matrix: &Matrix) -> Result<Matrix, Failure> {
    let letter = match (name.node(), name.as_named()) {
        (Node::Variable(letter), _) => letter.as_str().split('_').next(),
        (_, Some((name, []))) => marked_letter(name).or(name.as_str().strip_prefix(r"\mathbb{")),
        _ => name.is_number(0).then_some("0"),
    };
    match letter.map(|letter| letter.trim_end_matches('}')) {
        Some("0") => {
            Ok(Matrix { entries: vec![Expr::integer(0); matrix.entries.len()], ..*matrix })
        }
        Some("I") if matrix.is_square() => Ok(Matrix::identity(matrix.columns)),
        _ => Err(Failure::Shape),
    }
}

/// The letters whose differentials are written. Where there is none, any letter may vary.
fn varying_letters(sides: &[Expr; 2]) -> BTreeSet<Symbol> {
    let parts: Vec<_> = sides.iter().flat_map(deep_parts).collect();
    let operands = parts.iter().filter_map(|part| match Special::of(part)? {
        (Special::Differential, [operand]) => Some(operand),
        _ => None,
    });
    let (letters, others): (Vec<_>, Vec<_>) =
        operands.partition(|operand| matches!(operand.node(), Node::Variable(_)));
    if letters.is_empty() { others } else { letters }
        .into_iter()
        .flat_map(Expr::variables)
        .collect()
}

/// Works out real and imaginary parts, conjugates and differentials, as far as they are known.
fn work_out(
    expr: &Expr,
    varying: &BTreeSet<Symbol>,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Expr {
    let inner = map_operands(expr, |operand| work_out(operand, varying, assumptions, budget));
    let Some((special, [operand])) = Special::of(&inner) else { return inner };
    let parts = || {
        let may_be_complex = |node: &Node| match node {
            Node::Variable(letter) => letter.as_str().starts_with(COMPLEX_LETTERS),
            _ => matches!(node, Node::Opaque(..)),
        };
        // With no i in sight, a bar may be a mean, and the letters under `Re` are not real.
        let is_explicit = operand.has_imaginary_unit() && !operand.any(may_be_complex);
        is_explicit.then(|| complex_parts(operand, assumptions, budget)).flatten()
    };
    let i = || Expr::from(Node::Constant(Constant::I));
    let value = match special {
        Special::RealPart => parts().map(|[real, _]| real),
        Special::ImaginaryPart => parts().map(|[_, imaginary]| imaginary),
        Special::Conjugate => parts().map(|[real, imaginary]| real - i() * imaginary),
        Special::Differential => {
            let is_compound = operand.children().next().is_some() && operand.as_named().is_none();
            let varies = !operand.variables().is_disjoint(varying);
            (is_compound && varies).then(|| dependence::total_differential(operand, varying))
        }
        _ => None,
    };
    value.unwrap_or(inner)
}
