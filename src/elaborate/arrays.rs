//! Vectors and matrices with known entries, worked out entry by entry.

use super::scalars::{self, is_scalar, marked_letter};
use super::walk::operation;
use crate::budget::{Budget, Exhausted};
use crate::expr::{Expr, Node, Operation};
use crate::notation::Special;

/// The most rows or columns of a matrix that is worked out. A determinant costs their factorial.
pub const MAX_MATRIX_ORDER: usize = 6;
const MAX_MATRIX_POWER: i64 = 8;
/// Letters for the unit vectors along the axes.
const AXES: [[&str; 3]; 2] = [["i", "j", "k"], ["x", "y", "z"]];

#[derive(Clone)]
pub(super) struct Matrix {
    pub columns: usize,
    /// Row by row.
    pub entries: Vec<Expr>,
}

pub(super) enum Value {
    /// A scalar, or something whose entries are not known.
    Single(Expr),
    Matrix(Matrix),
}

/// Why there is no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    /// The shapes do not fit, or known entries meet unknown ones.
    Shape,
    TooLarge,
}

impl From<Exhausted> for Failure {
    fn from(_: Exhausted) -> Self {
        Self::TooLarge
    }
}

type Evaluated<T = Value> = Result<T, Failure>;

/// Writes the unit vectors of `sides` as columns, if two of one family show that they are such.
pub(super) fn with_axes(sides: [Expr; 2]) -> [Expr; 2] {
    let axis = |part: &Expr, family: &[&str; 3]| {
        let (name, []) = part.as_named()? else { return None };
        let is_unit = family[0] == "i" || name.as_str().starts_with(r"\hat");
        let letter = marked_letter(name).filter(|_| is_unit && name.as_str().ends_with('}'))?;
        family.iter().position(|axis| *axis == letter)
    };
    let parts: Vec<_> = sides.iter().flat_map(super::deep_parts).collect();
    let is_used = |family: &&[&str; 3]| {
        let mut axes = parts.iter().filter_map(|part| axis(part, family));
        axes.next().is_some_and(|first| axes.any(|other| other != first))
    };
    let Some(family) = AXES.iter().find(is_used) else { return sides };
    fn replaced(expr: &Expr, axis: &dyn Fn(&Expr) -> Option<usize>) -> Expr {
        match axis(expr) {
            Some(axis) => {
                scalars::matrix(&[0, 1, 2].map(|at| Expr::integer((at == axis).into())), 1)
            }
            None => super::walk::map_operands(expr, |operand| replaced(operand, axis)),
        }
    }
    sides.map(|side| replaced(&side, &|part| axis(part, family)))
}

pub(super) fn evaluate(expr: &Expr, budget: &Budget) -> Evaluated {
    let value = |part| evaluate(part, budget);
    let all =
        |parts: &[Expr]| parts.iter().map(|it| evaluate(it, budget)).collect::<Evaluated<Vec<_>>>();
    if let Some(Operation { operator, variable, body }) = expr.as_operation() {
        return Ok(
            evaluate(&body, budget)?.map(|entry| operation(operator.clone(), &variable, entry))
        );
    }
    let operands = match (Special::of(expr), expr.node()) {
        (Some((Special::Matrix, rows)), _) => return matrix(rows, budget),
        (_, Node::Quotient(above, below)) => {
            let Value::Single(below) = value(below)? else { return Err(Failure::Shape) };
            return Ok(value(above)?.map(|entry| entry / below.clone()));
        }
        _ => all(&Vec::from_iter(expr.children().cloned()))?,
    };
    if operands.iter().all(|operand| matches!(operand, Value::Single(_))) {
        let mut singles = operands.into_iter().filter_map(Value::into_single);
        return Ok(Value::Single(expr.map_children(|old| singles.next().unwrap_or(old.clone()))));
    }
    let special = Special::of(expr).map(|(special, _)| special);
    let result = match (special, expr.node(), &operands[..]) {
        (_, Node::Sum(_), _) => fold(operands, add)?,
        (_, Node::Product(_), _) | (Some(Special::OrderedProduct), ..) => fold(operands, multiply)?,
        (Some(Special::Dot), _, [Value::Matrix(a), Value::Matrix(b)])
            if a.is_vector() && b.is_vector() =>
        {
            Value::Single(dot(&a.entries, &b.entries))
        }
        (Some(Special::Cross), _, [Value::Matrix(a), Value::Matrix(b)])
            if a.is_vector() && b.is_vector() =>
        {
            Value::Matrix(a.cross(b)?)
        }
        (Some(Special::Dot | Special::Cross), ..) => fold(operands, multiply)?,
        (_, _, [Value::Matrix(base), Value::Single(exponent)])
            if special == Some(Special::OrderedPower) || matches!(expr.node(), Node::Power(..)) =>
        {
            base.power(exponent, budget)?
        }
        (_, _, [Value::Matrix(only)]) => unary(expr, special, only)?,
        _ => return Err(Failure::Shape),
    };
    budget.spend(result.size())?;
    Ok(result)
}

fn matrix(rows: &[Expr], budget: &Budget) -> Evaluated {
    let columns = rows.first().map_or(0, |row| row.children().count());
    if rows.len().max(columns) > MAX_MATRIX_ORDER {
        return Err(Failure::TooLarge);
    }
    let entries = rows.iter().flat_map(Expr::children).map(|entry| evaluate(entry, budget));
    let entries = entries.collect::<Evaluated<Vec<_>>>()?;
    // A first row of unit vectors spells a cross product, which only a determinant can use.
    let flat = |entry| match entry {
        Value::Single(entry) => entry,
        Value::Matrix(vector) => scalars::matrix(&vector.entries, vector.columns),
    };
    Ok(Value::Matrix(Matrix { columns, entries: entries.into_iter().map(flat).collect() }))
}

fn unary(expr: &Expr, special: Option<Special>, matrix: &Matrix) -> Evaluated {
    let is_abs = matches!(expr.node(), Node::Call(crate::expr::Function::Abs, _));
    Ok(match special {
        Some(Special::Transpose) => Value::Matrix(matrix.transposed()),
        Some(Special::Trace) if matrix.is_square() => {
            Value::Single(Expr::sum(matrix.entries.iter().step_by(matrix.columns + 1).cloned()))
        }
        _ if matrix.is_vector() && (is_abs || special == Some(Special::Norm)) => {
            let size = |entry: &Expr| match entry.has_imaginary_unit() {
                true => Expr::call(crate::expr::Function::Abs, entry.clone()),
                false => entry.clone(),
            };
            let sizes: Vec<_> = matrix.entries.iter().map(size).collect();
            Value::Single(dot(&sizes, &sizes).sqrt())
        }
        _ if matrix.is_square() && (is_abs || special == Some(Special::Determinant)) => {
            return evaluate(&matrix.determinant(), &Budget::default());
        }
        Some(
            Special::Conjugate | Special::RealPart | Special::ImaginaryPart | Special::Differential,
        ) => Value::Matrix(matrix.clone()).map(|entry| expr.map_children(|_| entry.clone())),
        None if matches!(expr.node(), Node::Negation(_)) => {
            Value::Matrix(matrix.clone()).map(|it| -it)
        }
        _ => return Err(Failure::Shape),
    })
}

fn fold(values: Vec<Value>, join: fn(Value, Value) -> Evaluated) -> Evaluated {
    let mut values = values.into_iter();
    let first = values.next().ok_or(Failure::Shape)?;
    values.try_fold(first, join)
}

fn add(left: Value, right: Value) -> Evaluated {
    let (Value::Matrix(left), Value::Matrix(right)) = (left, right) else {
        return Err(Failure::Shape);
    };
    let pairs = left.paired(&right)?;
    let columns = if left.is_vector() { 1 } else { left.columns };
    Ok(Value::Matrix(Matrix { columns, entries: pairs.into_iter().map(|[a, b]| a + b).collect() }))
}

fn multiply(left: Value, right: Value) -> Evaluated {
    match (left, right) {
        (Value::Single(factor), other) | (other, Value::Single(factor)) if is_scalar(&factor) => {
            Ok(other.map(|entry| factor.clone() * entry))
        }
        (Value::Matrix(left), Value::Matrix(right)) if left.columns == right.rows() => {
            Ok(match left.times(&right) {
                product if product.entries.len() == 1 => Value::Single(product.entries[0].clone()),
                product => Value::Matrix(product),
            })
        }
        _ => Err(Failure::Shape),
    }
}

fn dot(left: &[Expr], right: &[Expr]) -> Expr {
    let pairs = left.iter().zip(right).filter(|(a, b)| !a.is_number(0) && !b.is_number(0));
    Expr::sum(pairs.map(|(a, b)| a.clone() * b.clone()))
}

impl Value {
    fn map(self, mut change: impl FnMut(Expr) -> Expr) -> Self {
        match self {
            Self::Single(single) => Self::Single(change(single)),
            Self::Matrix(Matrix { columns, entries }) => {
                Self::Matrix(Matrix { columns, entries: entries.into_iter().map(change).collect() })
            }
        }
    }

    fn into_single(self) -> Option<Expr> {
        match self {
            Self::Single(single) => Some(single),
            Self::Matrix(_) => None,
        }
    }

    fn size(&self) -> usize {
        match self {
            Self::Single(single) => single.descendants().count(),
            Self::Matrix(matrix) => matrix.entries.iter().flat_map(Expr::descendants).count(),
        }
    }
}

impl Matrix {
    pub fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    pub fn is_vector(&self) -> bool {
        self.columns == 1 || self.rows() == 1
    }

    pub fn is_square(&self) -> bool {
        self.columns == self.rows()
    }

    pub fn identity(order: usize) -> Self {
        let entry = |at| Expr::integer((at % (order + 1) == 0).into());
        Self { columns: order, entries: (0..order * order).map(entry).collect() }
    }

    /// The entries that stand in the same place. A row may meet a column, as authors let it, and a
    /// vector of the plane is one of space too.
    pub fn paired(&self, other: &Self) -> Evaluated<Vec<[Expr; 2]>> {
        let lengths = [self.entries.len(), other.entries.len()];
        let fits = match self.is_vector() && other.is_vector() {
            true => matches!(lengths, [2, 3] | [3, 2]) || lengths[0] == lengths[1],
            false => self.columns == other.columns && lengths[0] == lengths[1],
        };
        let pair = |at| [self, other].map(|matrix| matrix.entry(at));
        fits.then(|| (0..lengths[0].max(lengths[1])).map(pair).collect()).ok_or(Failure::Shape)
    }

    fn entry(&self, at: usize) -> Expr {
        self.entries.get(at).cloned().unwrap_or_else(|| Expr::integer(0))
    }

    fn transposed(&self) -> Self {
        let column = |at| self.entries.iter().skip(at).step_by(self.columns).cloned();
        Self { columns: self.rows(), entries: (0..self.columns).flat_map(column).collect() }
    }

    fn times(&self, other: &Self) -> Self {
        let columns = other.transposed();
        let row = |row| columns.entries.chunks(columns.columns).map(move |column| dot(row, column));
        Self {
            columns: other.columns,
            entries: self.entries.chunks(self.columns).flat_map(row).collect(),
        }
    }

    fn cross(&self, other: &Self) -> Evaluated<Self> {
        let term = |a, b| self.entry(a) * other.entry(b);
        let entries = [(1, 2), (2, 0), (0, 1)].map(|(a, b)| term(a, b) - term(b, a)).to_vec();
        let fits = self.entries.len() == 3 && other.entries.len() == 3;
        fits.then_some(Self { columns: 1, entries }).ok_or(Failure::Shape)
    }

    fn determinant(&self) -> Expr {
        if self.entries.len() <= 1 {
            return self.entries.first().cloned().unwrap_or_else(|| Expr::integer(1));
        }
        let terms = (0..self.columns).filter(|&column| !self.entries[column].is_number(0));
        Expr::sum(terms.map(|column| self.entries[column].clone() * self.cofactor(0, column)))
    }

    fn cofactor(&self, row: usize, column: usize) -> Expr {
        let is_kept =
            |(at, _): &(usize, _)| at / self.columns != row && at % self.columns != column;
        let entries = self.entries.iter().cloned().enumerate().filter(is_kept).map(|(_, it)| it);
        let minor = Self { columns: self.columns - 1, entries: entries.collect() }.determinant();
        if (row + column).is_multiple_of(2) { minor } else { -minor }
    }

    fn inverse(&self) -> Self {
        let (order, determinant) = (self.columns, self.determinant());
        let entry = |at| self.cofactor(at % order, at / order) / determinant.clone();
        Self { columns: order, entries: (0..order * order).map(entry).collect() }
    }

    fn power(&self, exponent: &Expr, budget: &Budget) -> Evaluated {
        // The square of a vector with four entries may be that of spacetime.
        if self.is_vector() && self.entries.len() < 4 && exponent.is_number(2) {
            return Ok(Value::Single(dot(&self.entries, &self.entries)));
        }
        let count = exponent.as_rational().and_then(|count| count.to_i64());
        let count = count.filter(|_| self.is_square()).ok_or(Failure::Shape)?;
        if count.unsigned_abs() > MAX_MATRIX_POWER.unsigned_abs() {
            return Err(Failure::TooLarge);
        }
        let base = if count < 0 { self.inverse() } else { self.clone() };
        let mut power = if count == 0 { Self::identity(self.columns) } else { base.clone() };
        for _ in 1..count.abs() {
            power = power.times(&base);
            budget.spend(Value::Matrix(power.clone()).size())?;
        }
        Ok(Value::Matrix(power))
    }
}
