//! The points at which a claim is tried: round ones for people, and scattered ones to be sure.

use super::problem::Problem;
use crate::budget::Budget;
use crate::expr::{Expr, Family, Function, Node, Rational, Relation, Symbol};
use crate::numeric::{Axis, FloatPoint, INTEGERS, Ranges, Sampler, solution_near};

pub type Point = Vec<(Symbol, Expr)>;

/// In degrees, the most familiar first.
const ROUND_ANGLES: [i64; 20] =
    [0, 90, 180, 45, 30, 60, -90, -45, 135, 120, 270, 360, -30, -60, 225, -180, 15, 540, 720, 1080];
const ROUND_NUMBERS: [(i64, i64); 16] = [
    (0, 1),
    (1, 1),
    (-1, 1),
    (2, 1),
    (1, 2),
    (-2, 1),
    (3, 1),
    (-1, 2),
    (4, 1),
    (-3, 1),
    (1, 3),
    (3, 2),
    (5, 1),
    (1, 4),
    (10, 1),
    (-10, 1),
];

pub struct Points<'a> {
    sampler: Sampler<'a>,
    problem: &'a Problem,
}

#[derive(Clone, Copy)]
enum VariableRole {
    Radians,
    /// An angle in a formula that gives other angles in degrees.
    Degrees,
    /// The x of x°.
    NumberOfDegrees,
    Number,
    Integer,
}

impl<'a> Points<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let solutions = problem.solved.iter().map(|(_, value)| value);
        let exprs = [&problem.left, &problem.right].into_iter().chain(solutions);
        Self { sampler: Sampler::new(exprs, &problem.assumptions), problem }
    }

    pub fn is_single(&self) -> bool {
        self.sampler.axes().is_empty()
    }

    /// Always the same point for the same index, in short decimals.
    pub fn scattered(&self, index: usize) -> Point {
        let written = |((symbol, value), axis): ((Symbol, f64), &Axis)| {
            let width = axis.bounds.high - axis.bounds.low;
            (symbol, decimal(value, (3.0 - libm::log10(width).min(0.0)).min(15.0) as u32))
        };
        self.sampler.point(index).into_iter().zip(self.sampler.axes()).map(written).collect()
    }

    /// A tiny region in which the equations of the problem surely hold somewhere.
    pub fn solution(&self, index: usize, budget: &Budget) -> Option<Ranges> {
        let equations = self.problem.comparisons().filter(|it| it.1 == Relation::Equal);
        let mut gaps: Vec<_> =
            equations.map(|(left, _, right)| left.clone() - right.clone()).collect();
        gaps.sort_by_key(|gap| gap.variables().len());
        solution_near(&gaps, self.sampler.axes(), self.sampler.point(index), index, budget)
    }

    /// Points near where an inequality has the least to spare.
    pub fn tightest(&self, budget: &Budget) -> Vec<FloatPoint> {
        let Problem { left, relation, right, .. } = self.problem;
        let spare = match relation {
            Relation::Greater | Relation::GreaterOrEqual => left.clone() - right.clone(),
            Relation::Less | Relation::LessOrEqual => right.clone() - left.clone(),
            Relation::Equal | Relation::NotEqual => return Vec::new(),
        };
        self.sampler.low_points(&spare, budget)
    }

    /// Points with round coordinates, the most familiar first.
    pub fn round(&self) -> impl Iterator<Item = Point> {
        let axes = self.sampler.axes();
        let roles: Vec<_> = axes.iter().map(|axis| VariableRole::of(axis, self.problem)).collect();
        let ranks = (0..ROUND_ANGLES.len()).flat_map(|total| Compositions::new(total, axes.len()));
        ranks.map(move |ranks| {
            let coordinates = axes.iter().zip(&roles).zip(ranks);
            coordinates
                .map(|((axis, role), rank)| (axis.symbol.clone(), role.round_value(rank)))
                .collect()
        })
    }
}

impl VariableRole {
    fn of(axis: &Axis, problem: &Problem) -> Self {
        let is_angle = problem.any(|node| {
            matches!(node, Node::Call(Function::Trig(Family::Circular, _), angle) if angle.terms().iter().any(|term| is_multiple_of(term, &axis.symbol)))
        });
        match () {
            () if axis.is_integer => Self::Integer,
            () if problem.any(
                |node| matches!(node, Node::Degrees(number) if number.mentions(&axis.symbol)),
            ) =>
            {
                Self::NumberOfDegrees
            }
            () if !is_angle => Self::Number,
            () if problem.any(|node| matches!(node, Node::Degrees(_))) => Self::Degrees,
            () => Self::Radians,
        }
    }

    fn round_value(self, rank: usize) -> Expr {
        let degrees = ROUND_ANGLES[rank % ROUND_ANGLES.len()];
        match self {
            Self::Radians => Expr::pi().scaled(&Rational::new(degrees, 180)),
            Self::Degrees if degrees < 0 => -Expr::from(Node::Degrees(Expr::integer(-degrees))),
            Self::Degrees => Node::Degrees(Expr::integer(degrees)).into(),
            Self::NumberOfDegrees => Expr::integer(degrees),
            Self::Integer => Expr::integer(INTEGERS[rank % INTEGERS.len()]),
            Self::Number => {
                let (numerator, denominator) = ROUND_NUMBERS[rank % ROUND_NUMBERS.len()];
                Expr::rational(&Rational::new(numerator, denominator))
            }
        }
    }
}

/// Whether a term is the variable, times numbers and letters other than π.
fn is_multiple_of(term: &Expr, symbol: &Symbol) -> bool {
    let is_plain = |node: &Node| {
        !matches!(node, Node::Call(..) | Node::Constant(_) | Node::Power(..) | Node::Root(..))
    };
    let last_letter =
        term.descendants().filter(|part| matches!(part.node(), Node::Variable(_))).last();
    let is_sum = term.any(|node| matches!(node, Node::Sum(_)));
    !term.any(|node| !is_plain(node))
        && if is_sum { term.mentions(symbol) } else { last_letter == Some(&Expr::variable(symbol)) }
}

pub fn in_decimals(point: &[(Symbol, f64)], places: u32) -> Point {
    point.iter().map(|(symbol, value)| (symbol.clone(), decimal(*value, places))).collect()
}

fn decimal(value: f64, places: u32) -> Expr {
    let scale = 10_i64.pow(places);
    let magnitude = Rational::new((value.abs() * scale as f64).round() as i64, scale);
    let unsigned = if magnitude.is_integer() {
        Expr::rational(&magnitude)
    } else {
        Node::Decimal { value: magnitude, places }.into()
    };
    if value < 0.0 && !unsigned.is_number(0) { -unsigned } else { unsigned }
}

/// Every way to write a total as an ordered sum of a number of parts.
struct Compositions(Option<Vec<usize>>);

impl Compositions {
    fn new(total: usize, parts: usize) -> Self {
        let first = (0..parts).map(|part| if part == 0 { total } else { 0 }).collect();
        Self((parts > 0 || total == 0).then_some(first))
    }
}

impl Iterator for Compositions {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        let current = self.0.take()?;
        if let Some(first) =
            current.iter().position(|&part| part > 0).filter(|first| first + 1 < current.len())
        {
            let mut next = current.clone();
            next[first] = 0;
            next[0] = current[first] - 1;
            next[first + 1] += 1;
            self.0 = Some(next);
        }
        Some(current)
    }
}
