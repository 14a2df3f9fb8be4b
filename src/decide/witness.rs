//! Looks for a point where both sides are defined, and for one where the claim fails.

use std::cmp::Ordering;

use super::constant::{compare, with_whole_numbers_exact};
use super::points::{Point, Points, in_decimals};
use super::problem::Problem;
use crate::budget::Budget;
use crate::expr::{Expr, Function, Node, Relation, Symbol};
use crate::numeric::{self, Failure, Interval, Precision};

/// How many decimals are shown of a point that is known only to lie in a tiny region.
const PLACES: u32 = 10;
const FEW_POINTS: usize = 8;
const FEW_ROUND_POINTS: usize = 3;
const MAX_ROUND_POINTS: usize = 160;
const MAX_EXACT_POINTS: usize = 24;
/// How many points are tried again exactly or at higher precision.
const MAX_PRECISE_POINTS: usize = 3;

/// What the sides do at one point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Probe {
    Fails,
    /// Both are defined, and this precision shows nothing against the claim.
    Passes,
    Unsure,
    /// A side is undefined or an assumption fails.
    Outside,
}

pub struct FailingPoint {
    pub point: Point,
    precision: Precision,
}

pub struct WitnessSearch<'a> {
    problem: &'a Problem,
    points: Points<'a>,
    budget: &'a Budget,
    /// False if a point cannot be shown to be a counterexample, whatever the values there.
    can_refute: bool,
    tries: usize,
    tried: usize,
    common: Vec<Point>,
    unsure: Vec<Point>,
}

impl<'a> WitnessSearch<'a> {
    /// The problem has no opaque part. At most `tries` scattered points are tried.
    pub fn new(problem: &'a Problem, tries: usize, can_refute: bool, budget: &'a Budget) -> Self {
        Self {
            tries,
            points: Points::new(problem),
            problem,
            budget,
            can_refute,
            tried: 0,
            common: Vec::new(),
            unsure: Vec::new(),
        }
    }

    pub fn has_common_point(&self) -> bool {
        !self.common.is_empty()
    }

    /// A few points in machine precision, which refute nearly every false equality.
    pub fn try_few_points(&mut self) -> Option<FailingPoint> {
        let has_branches = self.problem.any(|node| match node {
            Node::Call(function, _) => {
                matches!(function, Function::Inverse(..) | Function::Abs | Function::Sign)
            }
            Node::Root(radicand, _) => !radicand.is_constant(),
            _ => false,
        });
        let is_equality = self.problem.relation == Relation::Equal;
        (self.scatter(if has_branches || !is_equality { FEW_POINTS } else { 1 }))
            .or_else(|| {
                (!is_equality).then(|| self.round_witness(Precision::Machine, FEW_ROUND_POINTS))?
            })
            .or_else(|| self.resolve_unsure())
    }

    pub fn try_many_points(&mut self) -> Option<FailingPoint> {
        (self.scatter(self.tries))
            .or_else(|| self.round_witness(Precision::Machine, MAX_ROUND_POINTS))
            .or_else(|| self.extreme_witness())
    }

    /// A few of the points tried so far, at ever higher precision.
    pub fn try_precisely(&self, precisions: &[Precision]) -> Option<FailingPoint> {
        let points = || {
            [&self.common, &self.unsure]
                .into_iter()
                .flat_map(|it| it.iter().take(MAX_PRECISE_POINTS))
        };
        let mut trials =
            precisions.iter().flat_map(|&precision| points().map(move |point| (point, precision)));
        let (point, precision) =
            trials.find(|(point, precision)| self.probe(point, *precision) == Probe::Fails)?;
        Some(FailingPoint { point: point.clone(), precision })
    }

    /// An inequality may fail only near its tightest point, or only where its sides are equal.
    fn extreme_witness(&self) -> Option<FailingPoint> {
        if self.problem.relation == Relation::Equal {
            return None;
        }
        let fails = |point: &Point| self.probe(point, Precision::Machine) == Probe::Fails;
        let fails_exactly = |point: &Point| {
            let at = |side: &Expr| side.substitute(point);
            let order = |left: &Expr, right: &Expr| Ok(compare(&at(left), &at(right), self.budget));
            let enclose = |expr: &Expr| numeric::enclose(expr, point, self.budget);
            self.probe(point, Precision::Machine) != Probe::Outside
                && self.probe_with(self.problem, enclose, order) == Probe::Fails
        };
        let tightest = self.points.tightest(self.budget);
        let mut written =
            tightest.iter().flat_map(|point| [2, 5, 10].map(|places| in_decimals(point, places)));
        let snapped = tightest.iter().filter_map(|point| {
            point
                .iter()
                .map(|(name, at)| Some((name.clone(), numeric::nearby_number(*at, 12, 1e-4)?)))
                .collect()
        });
        let mut exact = self.points.round().take(MAX_EXACT_POINTS).chain(snapped);
        let point = written.find(fails).or_else(|| exact.find(fails_exactly))?;
        Some(FailingPoint { point, precision: Precision::Machine })
    }

    /// The roundest point that refutes as well.
    pub fn rounded(&self, witness: FailingPoint) -> Point {
        let tries = if witness.precision == Precision::Machine {
            MAX_ROUND_POINTS
        } else {
            2 * MAX_PRECISE_POINTS
        };
        self.round_witness(witness.precision, tries).unwrap_or(witness).point
    }

    fn round_witness(&self, precision: Precision, tries: usize) -> Option<FailingPoint> {
        let mut points =
            self.points.round().take(tries).take_while(|_| !self.budget.is_exhausted());
        points
            .find(|point| self.probe(point, precision) == Probe::Fails)
            .map(|point| FailingPoint { point, precision })
    }

    /// Goes on until `wanted` common points have been seen in all.
    fn scatter(&mut self, wanted: usize) -> Option<FailingPoint> {
        let available = if self.points.is_single() { 1 } else { self.tries };
        while self.common.len() < wanted && self.tried < available && !self.budget.is_exhausted() {
            let (point, probe) = self.probe_scattered(self.tried);
            self.tried += 1;
            match probe {
                Probe::Fails => return Some(FailingPoint { point, precision: Precision::Machine }),
                Probe::Passes => self.common.push(point),
                Probe::Unsure => self.unsure.push(point),
                Probe::Outside => {}
            }
        }
        None
    }

    fn probe_scattered(&self, index: usize) -> (Point, Probe) {
        if !self.problem.has_equations() {
            let point = self.points.scattered(index);
            let probe = self.probe(&point, Precision::Machine);
            return (point, probe);
        }
        let Some(region) = self.points.solution(index, self.budget) else {
            return (Point::new(), Probe::Outside);
        };
        let enclose = |expr: &Expr| numeric::enclose_over(expr, &region, self.budget);
        let compare = |left: &Expr, right: &Expr| Ok(enclose(left)?.compare(&enclose(right)?));
        let probe = self.probe_with(&self.problem.without_equations(), enclose, compare);
        let middle: Vec<_> =
            region.iter().map(|(name, it)| (name.clone(), it.midpoint())).collect();
        (in_decimals(&middle, PLACES), probe)
    }

    /// Intervals cannot place an operand that lies on the edge of a domain, as in √(sin π).
    fn resolve_unsure(&mut self) -> Option<FailingPoint> {
        if self.has_common_point() {
            return None;
        }
        let candidates = self
            .unsure
            .iter()
            .take(MAX_PRECISE_POINTS)
            .cloned()
            .chain(self.points.round().take(MAX_PRECISE_POINTS));
        for point in candidates.take_while(|_| self.common.is_empty()).collect::<Vec<_>>() {
            let there = self
                .problem
                .map(|expr| with_whole_numbers_exact(&expr.substitute(&point), self.budget));
            for precision in [Precision::Machine, Precision::RISING[1], Precision::RISING[2]] {
                match self.probe_in(&there, &[], precision) {
                    Probe::Fails => return Some(FailingPoint { point, precision }),
                    Probe::Passes => {
                        self.common.push(point);
                        return None;
                    }
                    Probe::Outside => break,
                    Probe::Unsure => {}
                }
            }
        }
        None
    }

    fn probe(&self, point: &[(Symbol, Expr)], precision: Precision) -> Probe {
        self.probe_in(self.problem, point, precision)
    }

    fn probe_in(&self, problem: &Problem, point: &[(Symbol, Expr)], precision: Precision) -> Probe {
        let compare = |left: &Expr, right: &Expr| {
            numeric::compare_at([left, right], point, precision, self.budget)
        };
        self.probe_with(problem, |expr| numeric::enclose(expr, point, self.budget), compare)
    }

    fn probe_with(
        &self,
        problem: &Problem,
        enclose: impl Fn(&Expr) -> Result<Interval, Failure>,
        compare: impl Fn(&Expr, &Expr) -> Result<Option<Ordering>, Failure>,
    ) -> Probe {
        for (left, relation, right) in problem.comparisons() {
            match compare(left, right) {
                Ok(Some(order)) if relation.admits(order) => {}
                Ok(Some(_)) | Err(Failure::Undefined) => return Probe::Outside,
                Ok(None) | Err(Failure::Unsure) => return Probe::Unsure,
            }
        }
        for (symbol, value) in &problem.solved {
            let is_whole = |value: Interval| value.low == value.high && value.low.fract() == 0.0;
            if !enclose(value).is_ok_and(|value| is_whole(value) || !problem.is_integer(symbol)) {
                return Probe::Outside;
            }
        }
        match compare(&problem.left, &problem.right) {
            Ok(Some(order)) if !problem.relation.admits(order) && self.can_refute => Probe::Fails,
            Ok(_) => Probe::Passes,
            Err(Failure::Undefined) => Probe::Outside,
            Err(Failure::Unsure) => Probe::Unsure,
        }
    }
}
