//! Zeros of a function in floating point: guesses for exact algebra to confirm.

/// A dip is a zero if its bottom is this small beside the grid points around it.
const DEPTH: f64 = 1e-4;
/// How many values it takes to find the bottom of one dip.
const NARROWINGS: usize = 48;
/// After this many, a dip that is still above this share of its rim is given up.
const FIRST_NARROWINGS: usize = 14;
const SHALLOW: f64 = 0.1;
/// The most secant steps toward a change of sign, and the relative step at which they have arrived.
const SECANT_STEPS: usize = 10;
const ARRIVED: f64 = 1e-13;

/// The ends of `cells` equal cells from `low` to `high`.
pub fn grid(low: f64, high: f64, cells: usize) -> impl Iterator<Item = f64> {
    (0..=cells).map(move |step| low + (high - low) * step as f64 / cells as f64)
}

/// The isolated zeros, in order, at which the size of `height` dips between the points of an
/// ascending grid. The sign need not change there, and a pole is not taken for one.
pub fn zeros(
    mut height: impl FnMut(f64) -> Option<f64>,
    grid: impl IntoIterator<Item = f64>,
) -> Vec<f64> {
    let mut height = |x| height(x).unwrap_or(f64::INFINITY);
    let samples: Vec<_> = grid.into_iter().map(|x| (x, height(x))).collect();
    let zero = |triple: &[Sample]| {
        let &[start, middle, end] = triple else { return None };
        let [before, least, after] = [start.1, middle.1, end.1].map(f64::abs);
        if !(least < before && least <= after) {
            return None;
        }
        let rim = [before, after].into_iter().filter(|side| side.is_finite()).sum::<f64>();
        let opposite = [start, end].into_iter().find(|side| side.1 * middle.1 < 0.0);
        let (place, bottom) = (opposite.and_then(|side| cross(&mut height, side, middle)))
            .unwrap_or_else(|| minimise(|x| height(x).abs(), [start.0, end.0], SHALLOW * rim));
        (bottom.abs() < DEPTH * rim).then_some(place)
    };
    samples.windows(3).filter_map(zero).collect()
}

/// A place, and the height there.
type Sample = (f64, f64);

/// The simple zero between two samples of opposite sign, if the secant method soon finds it.
fn cross(mut height: impl FnMut(f64) -> f64, mut old: Sample, mut new: Sample) -> Option<Sample> {
    let between = old.0.min(new.0)..=old.0.max(new.0);
    for _ in 0..SECANT_STEPS {
        let step = new.1 * (new.0 - old.0) / (old.1 - new.1);
        let next = Some(new.0 + step).filter(|it| old.1.is_finite() && between.contains(it))?;
        (old, new) = (new, (next, height(next)));
        if step.abs() <= ARRIVED * next.abs().max(1.0) {
            return Some(new);
        }
    }
    None
}

/// The bottom of the one dip between two points, by golden-section search. It stops early if the
/// dip stays above `shallow`.
fn minimise(
    mut height: impl FnMut(f64) -> f64,
    [mut near, mut far]: [f64; 2],
    shallow: f64,
) -> Sample {
    const SECTION: f64 = 0.381_966_011_250_105;
    let mut best = near + SECTION * (far - near);
    let mut lowest = height(best);
    for done in 0..NARROWINGS {
        if done == FIRST_NARROWINGS && lowest > shallow {
            break;
        }
        let probe = best + SECTION * (far - best);
        match height(probe) {
            lower if lower < lowest => (near, best, lowest) = (best, probe, lower),
            _ => (near, far) = (probe, near),
        }
    }
    (best, lowest)
}
