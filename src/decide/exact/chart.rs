//! Sign charts in one variable: the line is cut at the zeros of a polynomial and of the facts,
//! and only the pieces that the facts allow count.

use std::f64::consts::TAU;
use std::rc::Rc;

use super::curve::{Curve, CurveAxis, ExactPoint, Neighbourhood};
use super::{AtomKind, ExactContext, Result, Signs};
use crate::algebra::Laurent;
use crate::expr::{Expr, Symbol};
use crate::numeric::{self, Interval};

const MAX_CUTS: usize = 96;
/// Beyond this, a curve that is not periodic is expected to follow its dominant term.
const FAR: f64 = 40.0;
/// Keeps the edges of a window away from round numbers, where zeros lie.
const MARGIN: f64 = 0.0137;

/// A fact about the axis alone.
struct Constraint {
    curve: Curve,
    signs: Signs,
}

/// A part of the line.
#[derive(Clone, Copy)]
enum ChartPiece {
    ExactPoint(usize),
    /// Between two cuts or edges of the window, without the cuts.
    Gap {
        after: Option<usize>,
        before: Option<usize>,
    },
    Tail(Interval),
}

struct Chart {
    window: Interval,
    cuts: Vec<ExactPoint>,
    /// The pieces that no constraint rules out.
    pieces: Vec<ChartPiece>,
}

impl ExactContext<'_> {
    /// Bounds on each variable that has some.
    pub(super) fn ranges(&mut self) -> Result<Rc<[(Symbol, Interval)]>> {
        if let Some(known) = &self.ranges {
            return Ok(known.clone());
        }
        let mut ranges = Vec::new();
        for axis in self.axes() {
            let mut constraints = self.constraints(&axis);
            constraints.retain(|constraint| self.frequency(&constraint.curve).is_none());
            let mut range = self.linear_bounds(&constraints);
            if constraints.iter().any(|constraint| self.line(&constraint.curve).is_none()) {
                let chart = self.chart(None, &constraints, range)?;
                let extents = chart.pieces.iter().map(|&piece| chart.extent(piece));
                range = extents.reduce(Interval::hull).unwrap_or(range);
            }
            if range.low <= range.high {
                ranges.push((axis.symbol, range));
            }
        }
        Ok(self.ranges.insert(ranges.into()).clone())
    }

    pub(super) fn sign_by_chart(&mut self, polynomial: &Laurent) -> Result<Signs> {
        let Some((curve, axis)) =
            self.axes().into_iter().find_map(|axis| Some((self.curve(polynomial, &axis)?, axis)))
        else {
            return Ok(Signs::ANY);
        };
        let mut constraints = self.constraints(&axis);
        if seems_to_change_sign(&curve, &constraints) {
            return Ok(Signs::ANY);
        }
        let range = self
            .ranges()?
            .iter()
            .find(|(symbol, _)| *symbol == axis.symbol)
            .map(|(_, range)| *range);
        let mut bounds = range.unwrap_or(Interval::ENTIRE);
        if let Some(period) =
            self.period(&curve, &[], &axis).filter(|period| bounds.high - bounds.low > 8.0 * period)
        {
            let phase = self.frequency(&curve).map(|(phase, _)| phase);
            constraints.retain(|constraint| {
                self.frequency(&constraint.curve).map(|(phase, _)| phase) == phase
            });
            let period = self.period(&curve, &constraints, &axis).unwrap_or(period);
            bounds = Interval { low: -period / 2.0, high: period / 2.0 };
        }
        let chart = self.chart(Some(&curve), &constraints, bounds)?;
        let mut neighbourhoods = Neighbourhoods::new(&chart);
        let mut signs = Signs::NONE;
        for &piece in &chart.pieces {
            signs = signs | self.sign_on(&curve, piece, &chart, &mut neighbourhoods)?;
            if !signs.is_definite() {
                return Ok(Signs::ANY);
            }
        }
        Ok(signs)
    }

    /// Whether a sign chart applies, and no fact ties its variable to another.
    pub(super) fn is_curve(&self, polynomial: &Laurent) -> bool {
        matches!(&self.axes()[..], [axis] if self.curve(polynomial, axis).is_some())
    }

    fn axes(&self) -> Vec<CurveAxis> {
        let axis = |atom: &super::AtomEntry| match &atom.meaning {
            AtomKind::Variable(symbol) => {
                Some(CurveAxis { generator: atom.generator, symbol: symbol.clone() })
            }
            _ => None,
        };
        self.atoms.iter().filter_map(axis).collect()
    }

    fn constraints(&self, axis: &CurveAxis) -> Vec<Constraint> {
        let definite = self.facts.iter().filter(|fact| fact.signs.is_definite());
        definite
            .filter_map(|fact| {
                Some(Constraint { curve: self.curve(&fact.polynomial, axis)?, signs: fact.signs })
            })
            .collect()
    }

    fn linear_bounds(&self, constraints: &[Constraint]) -> Interval {
        let bound = |constraint: &Constraint| {
            let (zero, slope) = self.line(&constraint.curve)?;
            Some(match constraint.signs.times(slope).may_be_negative() {
                true => Interval { high: zero.place.high, ..Interval::ENTIRE },
                false => Interval { low: zero.place.low, ..Interval::ENTIRE },
            })
        };
        constraints.iter().filter_map(bound).fold(Interval::ENTIRE, Interval::intersect)
    }

    /// At least a common period of the curve and of constraints that share its phase.
    fn period(&self, curve: &Curve, constraints: &[Constraint], axis: &CurveAxis) -> Option<f64> {
        let (phase, own) = self.frequency(curve)?;
        let others = constraints.iter().filter_map(|constraint| self.frequency(&constraint.curve));
        let frequency = others.fold(own, |common, (_, frequency)| common.gcd(&frequency));
        let at_one = [(axis.symbol.clone(), Expr::integer(1))];
        let rate = numeric::enclose(&self.express_generator(phase), &at_one, self.budget).ok()?;
        Some(TAU / (frequency.to_f64() * rate.midpoint().abs())).filter(|period| period.is_finite())
    }

    fn chart(
        &mut self,
        subject: Option<&Curve>,
        constraints: &[Constraint],
        bounds: Interval,
    ) -> Result<Chart> {
        let mut chart = Chart::over(bounds);
        let mut zeros = Vec::new();
        for curve in constraints.iter().map(|constraint| &constraint.curve).chain(subject) {
            zeros.extend(self.likely_zeros(curve, chart.window)?);
        }
        chart.cut_at(zeros);
        for constraint in constraints {
            let mut neighbourhoods = Neighbourhoods::new(&chart);
            let mut allowed = Vec::new();
            for &piece in &chart.pieces {
                if self.sign_on(&constraint.curve, piece, &chart, &mut neighbourhoods)?
                    & constraint.signs
                    != Signs::NONE
                {
                    allowed.push(piece);
                }
            }
            chart.pieces = allowed;
        }
        Ok(chart)
    }

    fn sign_on(
        &mut self,
        curve: &Curve,
        piece: ChartPiece,
        chart: &Chart,
        known: &mut Neighbourhoods,
    ) -> Result<Signs> {
        let mut near = |context: &mut Self, cut: usize| -> Result<Option<Neighbourhood>> {
            if known.0[cut].is_none() {
                known.0[cut] = Some(context.neighbourhood(curve, &chart.cuts[cut])?);
            }
            Ok(known.0[cut].flatten())
        };
        let (after, before) = match piece {
            ChartPiece::ExactPoint(cut) => {
                return Ok(near(self, cut)?.map_or(Signs::ANY, |near| near.at));
            }
            ChartPiece::Tail(tail) => return self.sign_throughout(curve, tail),
            ChartPiece::Gap { after, before } => (after, before),
        };
        let (mut middle, mut signs) = (chart.extent(piece), Signs::NONE);
        if let Some(start) = after.map(|cut| near(self, cut)).transpose()?.flatten() {
            (middle.low, signs) = (start.reach.high, start.after);
        }
        if let Some(end) = before.map(|cut| near(self, cut)).transpose()?.flatten() {
            (middle.high, signs) = (end.reach.low, signs | end.before);
        }
        if !signs.is_definite() {
            return Ok(Signs::ANY);
        }
        Ok(if middle.low <= middle.high {
            signs | self.sign_throughout(curve, middle)?
        } else {
            signs
        })
    }
}

/// Most signs that are asked about do change, and a few floats show it far sooner than a chart.
fn seems_to_change_sign(curve: &Curve, constraints: &[Constraint]) -> bool {
    let sign_at = |curve: &Curve, x| match curve.height(x) {
        Some(height) if height.abs() > 1e-6 => Signs::from(Interval::point(height)),
        _ => Signs::NONE,
    };
    let is_allowed = |x: &f64| {
        constraints
            .iter()
            .all(|constraint| sign_at(&constraint.curve, *x) & constraint.signs != Signs::NONE)
    };
    let points = [0.3, -0.4, 0.9, -0.9, 1.3, -1.4, 2.6, -2.5, 4.1, -4.4, 7.3, -7.1]
        .into_iter()
        .filter(is_allowed);
    let mut seen = Signs::NONE;
    points.into_iter().any(|x| {
        seen = seen | sign_at(curve, x);
        !seen.is_definite()
    })
}

/// One curve's neighbourhood of each cut, worked out when first needed.
struct Neighbourhoods(Vec<Option<Option<Neighbourhood>>>);

impl Neighbourhoods {
    fn new(chart: &Chart) -> Self {
        Self(vec![None; chart.cuts.len()])
    }
}

impl Chart {
    /// A finite window a little wider than `bounds`, and tails where they are infinite.
    fn over(bounds: Interval) -> Self {
        let finite = [bounds.low, bounds.high].into_iter().filter(|end| end.is_finite());
        let far = FAR + finite.map(f64::abs).fold(0.0, f64::max);
        let (low, high) = (bounds.low.max(-far), bounds.high.min(far));
        let margin = MARGIN * (high - low).abs().max(1e-3);
        let window = Interval { low: low.min(high) - margin, high: high.max(low) + margin };
        let tails =
            [Interval { high: window.low, ..bounds }, Interval { low: window.high, ..bounds }];
        let unbounded = tails
            .into_iter()
            .filter(|tail| tail.low < tail.high && (tail.high - tail.low).is_infinite());
        Self { window, cuts: Vec::new(), pieces: unbounded.map(ChartPiece::Tail).collect() }
    }

    fn cut_at(&mut self, points: Vec<ExactPoint>) {
        for point in points {
            let is_inside =
                self.window.low < point.place.low && point.place.high < self.window.high;
            let is_new = self
                .cuts
                .iter()
                .all(|cut| cut.place.compare(&point.place).is_some_and(|order| order.is_ne()));
            if is_inside && is_new && self.cuts.len() < MAX_CUTS {
                self.cuts.push(point);
            }
        }
        self.cuts.sort_by(|left, right| left.place.low.total_cmp(&right.place.low));
        let count = self.cuts.len();
        let gaps = (0..=count).map(|gap| ChartPiece::Gap {
            after: gap.checked_sub(1),
            before: (gap < count).then_some(gap),
        });
        self.pieces.extend(gaps.chain((0..count).map(ChartPiece::ExactPoint)));
    }

    fn extent(&self, piece: ChartPiece) -> Interval {
        match piece {
            ChartPiece::ExactPoint(cut) => self.cuts[cut].place,
            ChartPiece::Tail(tail) => tail,
            ChartPiece::Gap { after, before } => Interval {
                low: after.map_or(self.window.low, |cut| self.cuts[cut].place.low),
                high: before.map_or(self.window.high, |cut| self.cuts[cut].place.high),
            },
        }
    }
}
