//! Zeros of a function in floating point: guesses for exact algebra to confirm.

/// A dip is a zero if its bottom is this small beside the grid points around it.
const DEPTH: f64 = 1e-4;
/// How many values it takes to find the bottom of one dip.
const NARROWINGS: usize = 48;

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
    let mut size = |x| height(x).map_or(f64::INFINITY, f64::abs);
    let samples: Vec<_> = grid.into_iter().map(|x| (x, size(x))).collect();
    let zero = |triple: &[(f64, f64)]| {
        let &[(start, before), (_, middle), (end, after)] = triple else { return None };
        if !(middle < before && middle <= after) {
            return None;
        }
        let (place, bottom) = minimise(&mut size, start, end);
        let rim = [before, after].into_iter().filter(|side| side.is_finite()).sum::<f64>();
        (bottom < DEPTH * rim).then_some(place)
    };
    samples.windows(3).filter_map(zero).collect()
}

/// The place and the height of the one dip between two points, by golden-section search.
fn minimise(mut height: impl FnMut(f64) -> f64, mut near: f64, mut far: f64) -> (f64, f64) {
    const SECTION: f64 = 0.381_966_011_250_105;
    let mut best = near + SECTION * (far - near);
    let mut lowest = height(best);
    for _ in 0..NARROWINGS {
        let probe = best + SECTION * (far - best);
        match height(probe) {
            lower if lower < lowest => (near, best, lowest) = (best, probe, lower),
            _ => (near, far) = (probe, near),
        }
    }
    (best, lowest)
}
