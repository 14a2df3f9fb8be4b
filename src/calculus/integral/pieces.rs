//! Cutting an interval at the points where an expression is not smooth.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use crate::calculus::build::{abs, at, infinite_sign, int, less};
use crate::calculus::circle::Circle;
use crate::calculus::context::Context;
use crate::calculus::margin::{Margin, margins};
use crate::calculus::series::{Scale, Side};
use crate::calculus::terms::Terms;
use crate::decide::Sign;
use crate::expr::{Assumption, Expr, Function, Node, Operator, Ratio, Rational, Relation, Symbol};
use crate::numeric::{
    approximate, enclose, enclose_over, grid, nearby_fraction, nearby_number, zeros,
};

const MAX_CUTS: usize = 16;
const CELLS_PER_TURN: f64 = 64.0;
const MAX_CELLS: f64 = 1024.0;
/// How far an unbounded interval is searched.
const REACH: f64 = 20.0;
/// A cut is guessed as a fraction, with up to this denominator, within this distance.
const LARGEST_DENOMINATOR: i64 = 48;
const TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone)]
pub struct Integral {
    pub body: Expr,
    pub variable: Symbol,
    pub low: Expr,
    pub high: Expr,
}

/// What an integral does at one end of a piece.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Converges,
    /// With the sign of the integrand there.
    Diverges(i64),
}

impl Integral {
    pub fn of(expr: &Expr) -> Option<Self> {
        let operation = expr.as_operation()?;
        let Operator::Integral([low, high]) = operation.operator else { return None };
        Some(Self { body: operation.body, variable: operation.variable, low, high })
    }

    pub fn with_body(&self, body: Expr) -> Self {
        Self { body, ..self.clone() }
    }

    pub fn over(&self, low: &Expr, high: &Expr) -> Self {
        Self { low: low.clone(), high: high.clone(), ..self.clone() }
    }

    pub fn is_bounded(&self) -> bool {
        infinite_sign(&self.low).or(infinite_sign(&self.high)).is_none()
    }

    /// That the variable lies strictly between the bounds, which are in order.
    pub fn inside(&self) -> Vec<Assumption> {
        let x = Expr::variable(&self.variable);
        let above = infinite_sign(&self.low).is_none().then(|| less(self.low.clone(), x.clone()));
        let below = infinite_sign(&self.high).is_none().then(|| less(x, self.high.clone()));
        above.into_iter().chain(below).collect()
    }

    /// The inner sides of the two ends.
    pub fn sides(&self) -> [Side; 2] {
        [Side::new(&self.variable, &self.low, 1), Side::new(&self.variable, &self.high, -1)]
    }

    /// The margins of an expression that depend on the variable.
    pub fn margins(&self, expr: &Expr) -> Vec<Margin> {
        let mut margins = margins(expr);
        margins.retain(|margin| margin.expr.mentions(&self.variable));
        margins
    }

    /// The pieces between the zeros of `curves`. The zeros are guesses, but the pieces are surely
    /// in order.
    pub fn cut_at_zeros<'e>(
        &self,
        curves: impl IntoIterator<Item = &'e Expr>,
        context: &Context,
    ) -> Option<Vec<Self>> {
        let curves: Vec<_> = curves.into_iter().collect();
        let mut ends = vec![self.low.clone()];
        if !curves.is_empty() {
            ends.extend(self.zeros(&curves, context)?);
        }
        ends.push(self.high.clone());
        let pieces: Vec<_> = ends.windows(2).map(|ends| self.over(&ends[0], &ends[1])).collect();
        let is_ordered = |piece: &Self| {
            !piece.is_bounded()
                || context.is_not_negative(&(piece.high.clone() - piece.low.clone()))
        };
        (pieces.len() == 1 || pieces.iter().all(is_ordered)).then_some(pieces)
    }

    fn zeros(&self, curves: &[&Expr], context: &Context) -> Option<Vec<Expr>> {
        let width = self.high.clone() - self.low.clone();
        let mut point = context.samples(&[curves, &[&width]].concat(), 1).pop()?;
        point.retain(|(symbol, _)| *symbol != self.variable);
        let (low, high) = match (approximate(&self.low, &point), approximate(&self.high, &point)) {
            (Some(low), Some(high)) => (low, high),
            (Some(low), None) => (low, low.max(0.0) + REACH),
            (None, Some(high)) => (high.min(0.0) - REACH, high),
            (None, None) => (-REACH, REACH),
        };
        let cells = (CELLS_PER_TURN * (1.0 + (high - low) / TAU)).min(MAX_CELLS) as usize;
        let mut places = Vec::new();
        for curve in curves {
            context.budget.spend(cells * curve.size() / 4).ok()?;
            let mut moved = [&point[..], &[(self.variable.clone(), 0.0)]].concat();
            let height = |x| {
                moved[point.len()].1 = x;
                approximate(curve, &moved)
            };
            // One cell more at each end shows a zero that is near it.
            let cell = (high - low) / cells as f64;
            let inner = zeros(height, grid(low - cell, high + cell, cells + 2)).into_iter();
            let inner = inner.filter(|x| (x - low).min(high - x) > cell / CELLS_PER_TURN);
            places.extend(inner.map(|x| (x, *curve)));
        }
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        places.dedup_by(|a, b| (a.0 - b.0).abs() < TOLERANCE.sqrt());
        let exact = |&(place, curve): &(f64, &Expr)| {
            if let Some([constant, slope]) = context.line(curve, &self.variable) {
                return Some((-&constant).over(&slope, context.budget)?.to_expr());
            }
            if curve.variables().len() == 1 || !self.is_bounded() || width.is_constant() {
                return nearby_number(place, LARGEST_DENOMINATOR, TOLERANCE);
            }
            let share =
                nearby_fraction((place - low) / (high - low), LARGEST_DENOMINATOR, TOLERANCE)?;
            context.multiplied_out(&(self.low.clone() + width.clone().scaled(&share)))
        };
        (places.len() <= MAX_CUTS).then(|| places.iter().map(exact).collect())?
    }

    /// Whether a margin is proved to be kept strictly between the bounds.
    pub fn keeps(&self, margin: &Margin, context: &Context) -> bool {
        self.has_sign(&margin.expr, |sign| margin.admits(sign), context)
    }

    /// Whether the integrand has a value between the bounds, but for single points.
    pub fn is_real(&self, context: &Context) -> bool {
        let mut needed = self.margins(&self.body).into_iter().filter(|it| it.must_be_positive);
        needed.all(|it| {
            self.has_sign(&it.expr, |sign| sign.implies(Relation::GreaterOrEqual), context)
        })
    }

    fn has_sign(&self, expr: &Expr, is_wanted: impl Fn(Sign) -> bool, context: &Context) -> bool {
        let shared = |values: [Expr; 2]| {
            let [first, second] = values.map(|it| context.weak_sign(&context.multiplied_out(&it)?));
            first.zip(second).filter(|(first, second)| first == second).map(|(sign, _)| sign)
        };
        // a + b·cos θ lies between a + b and a − b.
        let by_crests = || {
            let wave = expr.descendants().find(|part| {
                matches!(part.node(), Node::Call(Function::SIN | Function::COS, _))
                    && part.mentions(&self.variable)
            })?;
            let line =
                expr.replace(&mut |part| (part == wave).then(|| Expr::variable(&self.variable)));
            let is_alone =
                !expr.replace(&mut |part| (part == wave).then(|| int(0))).mentions(&self.variable);
            context.line(&line, &self.variable).filter(|_| is_alone)?;
            shared([1, -1].map(|crest| at(&line, &self.variable, &int(crest))))
        };
        // A parabola that opens downward lies above its chord.
        let by_chord = || {
            let [_, _, bend] = context.terms(expr)?.polynomial(&self.variable)?;
            let is_above = |end| context.is_not_negative(&at(expr, &self.variable, end));
            let holds = self.is_bounded()
                && context.sign(&bend.to_expr()) == Some(-1)
                && is_above(&self.low)
                && is_above(&self.high);
            holds.then_some(Sign::Positive)
        };
        self.sign_by_intervals(expr, context).is_some_and(&is_wanted)
            || self.sign_of_arch(expr, context).is_some_and(&is_wanted)
            || by_chord().is_some_and(&is_wanted)
            || context.assuming(self.inside()).weak_sign(expr).is_some_and(&is_wanted)
            || by_crests().is_some_and(is_wanted)
    }

    /// The sign of a sine or cosine whose angle runs within one half turn, from zero to zero at most.
    fn sign_of_arch(&self, expr: &Expr, context: &Context) -> Option<Sign> {
        let (lead, angle) = match expr.node() {
            Node::Call(Function::SIN, angle) => (Rational::ZERO, angle),
            Node::Call(Function::COS, angle) => (Rational::HALF, angle),
            _ => return None,
        };
        context.line(angle, &self.variable)?;
        let [start, end] = [&self.low, &self.high].map(|bound| {
            let angle = context.terms(&at(angle, &self.variable, bound))?;
            Some(angle.ratio_to(&Terms::pi_times(&Rational::ONE))? + &lead)
        });
        let (start, end) = start.zip(end).filter(|(start, end)| start != end)?;
        let arch = (&start).min(&end).floor();
        let is_even = (&arch * Rational::HALF).is_integer();
        (start.max(end) <= arch + Rational::ONE).then_some(if is_even {
            Sign::Positive
        } else {
            Sign::Negative
        })
    }

    /// The sign of an expression that keeps well away from zero, the bounds included.
    fn sign_by_intervals(&self, expr: &Expr, context: &Context) -> Option<Sign> {
        let [low, high] = [&self.low, &self.high].map(|end| enclose(end, &[], context.budget).ok());
        let region = [(self.variable.clone(), low?.hull(high?))];
        match enclose_over(expr, &region, context.budget).ok()?.sign()? {
            Ordering::Less => Some(Sign::Negative),
            Ordering::Equal => None,
            Ordering::Greater => Some(Sign::Positive),
        }
    }

    /// The pieces inside which `expr` is proved smooth.
    pub fn smooth_pieces(&self, expr: &Expr, context: &Context) -> Option<Vec<Self>> {
        let mut margins = self.margins(expr);
        margins.retain(|margin| {
            !self.sign_by_intervals(&margin.expr, context).is_some_and(|sign| margin.admits(sign))
        });
        let pieces = self.cut_at_zeros(margins.iter().map(|margin| &margin.expr), context)?;
        let is_smooth = |piece: &Self| margins.iter().all(|margin| piece.keeps(margin, context));
        pieces.iter().all(is_smooth).then_some(pieces)
    }

    /// Compares the integrand with a power. `None` also for one that converges by oscillating.
    pub fn end(&self, side: &Side, context: &Context) -> Option<End> {
        let jacobian =
            Scale::power(if infinite_sign(&side.point).is_some() { -1 } else { 1 }.into());
        side.ask(&self.body, context, |on, series| {
            let series = on.trimmed(series);
            let Some(size) = series.size().map(|size| size.times(&jacobian)) else {
                return Some(Some(End::Converges));
            };
            if on.compare(&size, &Scale::power(Rational::new(1, 1 << 20)))?.is_lt() {
                return Some(Some(End::Converges));
            }
            let sign = on.sign(&series.terms.first()?.1);
            Some(
                sign.filter(|_| on.compare(&size, &Scale::ONE).is_some_and(|it| it.is_ge()))
                    .map(End::Diverges),
            )
        })?
    }

    /// Whether the integral of the absolute value is proved finite.
    pub fn converges(&self, context: &Context) -> bool {
        let is_tame = |piece: &Self| {
            piece.sides().iter().all(|side| self.end(side, context) == Some(End::Converges))
        };
        self.is_bounded() && self.margins(&self.body).is_empty()
            || self.smooth_pieces(&self.body, context).is_some_and(|it| it.iter().all(is_tame))
    }

    /// The pieces on which the integrand has no absolute value, sign or root of a square.
    pub fn without_corners(&self, context: &Context) -> Option<Vec<Self>> {
        let body = without_roots_of_squares(&self.body, &self.variable, context);
        let corner = |part: &Expr| match part.node() {
            Node::Call(Function::Abs | Function::Sign, inner) if inner.mentions(&self.variable) => {
                Some(inner.clone())
            }
            _ => None,
        };
        let corners: Vec<_> = body.descendants().filter_map(corner).collect();
        let denominators = corners.iter().flat_map(|corner| self.margins(corner));
        let curves: Vec<_> =
            denominators.map(|it| it.expr).chain(corners.iter().cloned()).collect();
        let resolved = |piece: Self| {
            let inside = context.assuming(piece.inside());
            let mut body = body.clone();
            for inner in &corners {
                let sign = int(inside.sign(inner)?);
                body = body.replace(&mut |part| match part.node() {
                    Node::Call(Function::Abs, own) if own == inner => {
                        Some(sign.clone() * inner.clone())
                    }
                    Node::Call(Function::Sign, own) if own == inner => Some(sign.clone()),
                    _ => None,
                });
            }
            Some(piece.with_body(body))
        };
        self.cut_at_zeros(&curves, context)?.into_iter().map(resolved).collect()
    }
}

/// √(1 − cos x) as √2·|sin(x/2)|, and the like.
fn without_roots_of_squares(expr: &Expr, variable: &Symbol, context: &Context) -> Expr {
    let expr = expr.map_children(|child| without_roots_of_squares(child, variable, context));
    let (radicand, power) = match expr.node() {
        Node::Root(radicand, 2) => (radicand, Some(Rational::ONE)),
        Node::Power(base, exponent) => {
            let halves = exponent.as_rational().filter(|it| it.denominator() == 2.into());
            (base, halves.map(|it| it.numerator()))
        }
        _ => return expr,
    };
    let root = power.filter(|_| radicand.mentions(variable)).and_then(|power| {
        let (outside, inside) = square_part(radicand, variable, context)?;
        Some((abs(outside) * inside.sqrt()).pow(Expr::rational(&power)))
    });
    root.unwrap_or(expr)
}

/// Some w and r such that `radicand` is w²·r, with r simpler than it.
fn square_part(radicand: &Expr, variable: &Symbol, context: &Context) -> Option<(Expr, Expr)> {
    let budget = context.budget;
    let by_tangent = |parts| {
        let circle = Circle::of(radicand, variable, parts, context)?;
        let [s, c] = circle.letters.each_ref().map(Expr::variable);
        let tangent = context.fresh(&[radicand, &s, &c]);
        let body = Some(&circle.body).filter(|body| !body.mentions(variable))?;
        [int(1), c.clone()].into_iter().find_map(|cosine| {
            let rest = body.clone() / cosine.clone().pow(int(2));
            let rest = circle.in_tangent(&rest, &Expr::variable(&tangent), context)?;
            let (outside, inside) =
                rest.square_part(budget).filter(|(_, it)| !it.mentions(&tangent))?;
            let outside = at(&outside.to_expr(), &tangent, &(s.clone() / c.clone())) * cosine;
            let outside = context.terms(&outside)?.cancelled(budget)?.to_expr();
            Some((
                circle.put(&outside, [Ratio::Sin, Ratio::Cos].map(|it| circle.ratio(it))),
                inside,
            ))
        })
    };
    let by_factors = || {
        let (outside, inside) = context.terms(radicand)?.square_part(budget)?;
        let is_simpler = outside.mentions(variable) && !is_below(&outside, variable);
        is_simpler.then(|| (outside.to_expr(), inside))
    };
    let (outside, inside) = by_tangent(1).or_else(|| by_tangent(2)).or_else(by_factors)?;
    let inside = inside.to_expr();
    context
        .proves(radicand, &(outside.clone().pow(int(2)) * inside.clone()))
        .then_some((outside, inside))
}

/// Whether a root would only move from a denominator to a numerator.
fn is_below(terms: &Terms, variable: &Symbol) -> bool {
    terms.atoms().any(|(atom, power)| atom.mentions(variable) && *power == (-1).into())
        && terms.atoms().all(|(atom, power)| !atom.mentions(variable) || power.is_negative())
}
