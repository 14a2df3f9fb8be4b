//! The points at which an equality is tried: round ones for people, and scattered ones to be sure.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::problem::Problem;
use crate::expr::{Expr, Family, Function, Node, Rational, Relation, Symbol};
use crate::numeric::approximate;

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
const INTEGERS: [i64; 16] = [1, 2, 0, 3, -1, 4, 5, -2, 6, 7, -3, 8, 9, -4, 10, 12];
/// Small positive numbers come first, since most domains hold them.
const SPREADS: [(f64, f64); 12] = [
    (0.1, 0.9),
    (1.1, 3.0),
    (-0.9, -0.1),
    (-4.0, 4.0),
    (-8.0, 8.0),
    (3.2, 6.2),
    (-1.0, 1.0),
    (-3.0, -1.1),
    (0.0, 1.6),
    (-30.0, 30.0),
    (0.0, 0.2),
    (-400.0, 400.0),
];

pub struct Points {
    variables: Vec<Variable>,
}

struct Variable {
    symbol: Symbol,
    is_integer: bool,
    low: f64,
    high: f64,
}

#[derive(Clone, Copy)]
enum Role {
    Radians,
    /// An angle in a formula that gives other angles in degrees.
    Degrees,
    /// The x of x°.
    NumberOfDegrees,
    Number,
    Integer,
}

impl Points {
    pub fn new(problem: &Problem) -> Self {
        Self {
            variables: problem
                .variables()
                .into_iter()
                .map(|symbol| Variable::new(symbol, problem))
                .collect(),
        }
    }

    pub fn is_single(&self) -> bool {
        self.variables.is_empty()
    }

    /// Always the same point for the same index.
    pub fn scattered(&self, index: usize) -> Point {
        let numbered = self.variables.iter().enumerate();
        numbered
            .map(|(position, variable)| {
                (variable.symbol.clone(), variable.scattered(index, position))
            })
            .collect()
    }

    /// Points with round coordinates, the most familiar first.
    pub fn round(&self, problem: &Problem) -> impl Iterator<Item = Point> {
        let roles: Vec<_> = self.variables.iter().map(|variable| variable.role(problem)).collect();
        let ranks = (0..ROUND_ANGLES.len())
            .flat_map(|total| Compositions::new(total, self.variables.len()));
        ranks.map(move |ranks| {
            let coordinates = self.variables.iter().zip(&roles).zip(ranks);
            coordinates
                .map(|((variable, role), rank)| (variable.symbol.clone(), role.round_value(rank)))
                .collect()
        })
    }
}

impl Variable {
    fn new(symbol: Symbol, problem: &Problem) -> Self {
        let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
        let itself = Expr::variable(&symbol);
        for (left, relation, right) in problem.comparisons() {
            let (relation, bound) = match (*left == itself, *right == itself) {
                (true, _) => (relation, right),
                (_, true) => (relation.reversed(), left),
                _ => continue,
            };
            match (relation, approximate(bound, &[])) {
                (Relation::Greater | Relation::GreaterOrEqual, Some(bound)) => low = low.max(bound),
                (Relation::Less | Relation::LessOrEqual, Some(bound)) => high = high.min(bound),
                _ => {}
            }
        }
        Self { is_integer: problem.is_integer(&symbol), symbol, low, high }
    }

    fn scattered(&self, index: usize, position: usize) -> Expr {
        let random = |salt: u8| {
            (FxBuildHasher.hash_one(FxBuildHasher.hash_one((index as u64, position as u64, salt)))
                % 10_007) as f64
                / 10_007.0
        };
        // In every other round through the spreads, each variable picks its own.
        let is_mixed = index / SPREADS.len() % 2 == 1;
        let (start, end) = SPREADS[if is_mixed {
            (random(1) * SPREADS.len() as f64) as usize
        } else {
            index % SPREADS.len()
        }];
        let share = random(0);
        let mut value = start + (end - start) * share;
        if self.is_integer {
            value = INTEGERS
                [(index + (position as f64 * random(2) * 16.0) as usize) % INTEGERS.len()]
                as f64;
        }
        if !(self.low..=self.high).contains(&value) {
            value = match (self.low.is_finite(), self.high.is_finite()) {
                (true, true) => self.low + (self.high - self.low) * share,
                (true, false) => self.low + value.abs(),
                _ => self.high - value.abs(),
            };
        }
        let places = if self.is_integer {
            0
        } else {
            (3.0 - libm::log10(self.high - self.low).min(0.0)).min(15.0) as u32
        };
        decimal(value, places)
    }

    fn role(&self, problem: &Problem) -> Role {
        let is_angle = problem.any(|node| {
            matches!(node, Node::Call(Function::Trig(Family::Circular, _), angle) if angle.terms().iter().any(|term| is_multiple_of(term, &self.symbol)))
        });
        match () {
            () if self.is_integer => Role::Integer,
            () if problem.any(
                |node| matches!(node, Node::Degrees(number) if number.mentions(&self.symbol)),
            ) =>
            {
                Role::NumberOfDegrees
            }
            () if !is_angle => Role::Number,
            () if problem.any(|node| matches!(node, Node::Degrees(_))) => Role::Degrees,
            () => Role::Radians,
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

impl Role {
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
