//! Linear combinations of vectors, and the exact numbers that floats may stand for.

use crate::expr::Rational;
use crate::rewrite::form::Form;

/// A vector with less than this share of its length left over lies in a span.
pub const TOLERANCE: f64 = 1e-8;

/// The span of some vectors, made orthonormal by Gram and Schmidt's process.
#[derive(Default)]
pub struct Subspace {
    axes: Vec<Vec<f64>>,
    /// Each vector that was added, along the axes up to its own.
    coordinates: Vec<Vec<f64>>,
}

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

impl Subspace {
    /// Takes from `vector` its part in the span, and tells `along` each coordinate of that part.
    /// Returns the length that is left, unless it is negligible.
    pub fn remove_from(&self, vector: &mut [f64], mut along: impl FnMut(f64)) -> Option<f64> {
        let before = dot(vector, vector);
        for axis in &self.axes {
            let coordinate = dot(axis, vector);
            vector.iter_mut().zip(axis).for_each(|(entry, unit)| *entry -= coordinate * unit);
            along(coordinate);
        }
        let after = dot(vector, vector);
        (after > TOLERANCE * TOLERANCE * before).then(|| after.sqrt())
    }

    /// Whether the vector was outside the span.
    pub fn add(&mut self, vector: &[f64]) -> bool {
        let (mut axis, mut coordinates) = (vector.to_vec(), Vec::new());
        let Some(length) = self.remove_from(&mut axis, |it| coordinates.push(it)) else {
            return false;
        };
        axis.iter_mut().for_each(|entry| *entry /= length);
        coordinates.push(length);
        self.axes.push(axis);
        self.coordinates.push(coordinates);
        true
    }

    /// The multiples of the added vectors that make `target`, if it is in the span.
    pub fn solve(&self, target: &[f64]) -> Option<Vec<f64>> {
        let mut multiples = Vec::new();
        if self.remove_from(&mut target.to_vec(), |it| multiples.push(it)).is_some() {
            return None;
        }
        for (at, coordinates) in self.coordinates.iter().enumerate().rev() {
            multiples[at] /= coordinates[at];
            let multiple = multiples[at];
            multiples
                .iter_mut()
                .zip(&coordinates[..at])
                .for_each(|(it, part)| *it -= multiple * part);
        }
        Some(multiples)
    }
}

/// A rational number, or a rational multiple of a small square root.
pub fn recognise(value: f64) -> Option<Form> {
    recognise_simple(value).or_else(|| rational(value, 5000.0).map(Form::from))
}

/// The same, with a small denominator only.
pub fn recognise_simple(value: f64) -> Option<Form> {
    [1, 2, 3, 6, 5, 7].into_iter().find_map(|square: i32| {
        let multiple = rational(value / f64::from(square).sqrt(), 130.0)?;
        Some(Form::from(i64::from(square)).sqrt().scaled(&multiple))
    })
}

/// The first convergent of the continued fraction that is as near as rounding allows.
fn rational(value: f64, largest_denominator: f64) -> Option<Rational> {
    let (mut above, mut below, mut rest) = ([0.0, 1.0], [1.0, 0.0], value);
    while value.abs() < 1e9 {
        let whole = rest.floor();
        above = [above[1], whole * above[1] + above[0]];
        below = [below[1], whole * below[1] + below[0]];
        if below[1] > largest_denominator {
            break;
        }
        if (value - above[1] / below[1]).abs() <= 1e-10 * value.abs().max(1.0) {
            return Some(Rational::new(above[1] as i64, below[1] as i64));
        }
        rest = (rest - whole).recip();
    }
    None
}
