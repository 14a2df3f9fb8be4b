//! A polynomial in one variable, its waves and its exponentials, studied with intervals.

use super::{AtomKind, ExactContext, Result, Signs};
use crate::algebra::{Exponent, Generator, Laurent, Powers, Term};
use crate::expr::{Expr, Function, Rational, Symbol};
use crate::numeric::{self, Interval, approximate, nearby_fraction, nearby_number};

const HIGHEST_MULTIPLICITY: usize = 8;
const SCAN_POINTS: usize = 160;
const MAX_BISECTIONS: usize = 400;

/// The variable that curves are drawn over.
#[derive(Clone)]
pub struct CurveAxis {
    pub generator: Generator,
    pub symbol: Symbol,
}

pub struct Curve {
    pub polynomial: Laurent,
    expr: Expr,
    axis: CurveAxis,
}

/// An exact point on the axis.
#[derive(Clone)]
pub struct ExactPoint {
    pub expr: Expr,
    pub place: Interval,
}

/// The signs of a curve at a cut, and beside it all through `reach`.
#[derive(Clone, Copy)]
pub struct Neighbourhood {
    pub before: Signs,
    pub at: Signs,
    pub after: Signs,
    pub reach: Interval,
}

impl Curve {
    pub fn height(&self, x: f64) -> Option<f64> {
        approximate(&self.expr, &[(self.axis.symbol.clone(), x)])
    }
}

impl ExactContext<'_> {
    /// `None` if the polynomial depends on anything but the axis, or on it in another way.
    pub(super) fn curve(&self, polynomial: &Laurent, axis: &CurveAxis) -> Option<Curve> {
        let fits = |generator| {
            generator == axis.generator
                || self.is_constant(generator)
                || self.rate(generator, axis).is_some()
        };
        let has_pole = polynomial
            .terms()
            .iter()
            .any(|term| term.powers.exponent(axis.generator) < Exponent::ZERO);
        (!has_pole
            && !self.is_constant_polynomial(polynomial)
            && polynomial.generators().into_iter().all(fits))
        .then(|| Curve {
            polynomial: polynomial.clone(),
            expr: self.express(polynomial),
            axis: axis.clone(),
        })
    }

    /// The constant c of a generator e^(cx) or e^(icx).
    fn rate(&self, generator: Generator, axis: &CurveAxis) -> Option<Powers> {
        let (AtomKind::Phase(operand) | AtomKind::Exp(operand)) = self.meaning(generator) else {
            return None;
        };
        let varying = operand.powers().only(|generator| !self.is_constant(generator));
        (operand.scalar().is_one()
            && operand.factors().is_empty()
            && varying.as_generator() == Some(axis.generator))
        .then(|| operand.powers().only(|generator| self.is_constant(generator)))
    }

    /// For a periodic curve: its one phase, and the largest frequency that divides all of its own.
    pub(super) fn frequency(&self, curve: &Curve) -> Option<(Generator, Rational)> {
        let mut varying = curve.polynomial.generators();
        varying.retain(|&generator| !self.is_constant(generator));
        let &[phase] = &varying[..] else { return None };
        let multiples =
            curve.polynomial.terms().iter().map(|term| term.powers.exponent(phase).to_rational());
        self.ring.is_phase(phase).then(|| {
            (phase, multiples.fold(Rational::ZERO, |common, multiple| common.gcd(&multiple)))
        })
    }

    /// For a straight line: its zero, and the sign of its slope.
    pub(super) fn line(&self, curve: &Curve) -> Option<(ExactPoint, Signs)> {
        let parts = curve.polynomial.collected(|generator| !self.is_constant(generator));
        let ((top, slope), rest) = parts.split_last()?;
        if top.as_generator() != Some(curve.axis.generator)
            || rest.iter().any(|(powers, _)| !powers.is_one())
        {
            return None;
        }
        let slope = self.express(slope);
        let intercept =
            rest.first().map_or_else(|| Expr::integer(0), |(_, intercept)| self.express(intercept));
        let direction = numeric::enclose(&slope, &[], self.budget).ok()?.sign()?;
        Some((self.cut(-intercept / slope)?, direction.into()))
    }

    fn cut(&self, expr: Expr) -> Option<ExactPoint> {
        Some(ExactPoint { place: numeric::enclose(&expr, &[], self.budget).ok()?, expr })
    }

    /// Exact points that are probably the zeros in `window`, or else lie close on both sides of one.
    /// A zero that is missed makes a sign unknown, never wrong.
    pub(super) fn likely_zeros(&self, curve: &Curve, window: Interval) -> Result<Vec<ExactPoint>> {
        if let Some((zero, _)) = self.line(curve) {
            return Ok(vec![zero]);
        }
        let height =
            |x| self.budget.spend(curve.polynomial.terms().len()).ok().and(curve.height(x));
        // The grid is finest near the origin, where a curve that is not periodic has most of its zeros.
        let scale = if self.frequency(curve).is_some() { 1e6 } else { 1.0 };
        let [start, end] = [window.low, window.high].map(|x| libm::asinh(x / scale));
        let grid = numeric::grid(start, end, SCAN_POINTS).map(|x| scale * libm::sinh(x));
        let zeros = numeric::zeros(height, grid);
        Ok(zeros.into_iter().flat_map(guesses).filter_map(|expr| self.cut(expr)).collect())
    }

    /// By Taylor's theorem: if the first m derivatives vanish at the cut and the next keeps its
    /// sign nearby, the cut is the only zero there.
    pub(super) fn neighbourhood(
        &mut self,
        curve: &Curve,
        cut: &ExactPoint,
    ) -> Result<Option<Neighbourhood>> {
        let (mut derivative, mut expr) = (curve.polynomial.clone(), curve.expr.clone());
        for multiplicity in 0..=HIGHEST_MULTIPLICITY {
            if self.sign_over(&expr, &curve.axis, cut.place).is_strict() {
                let radii = (0..12).map(|step| 0.25_f64.powi(step));
                let mut reaches = radii.map(|radius| Interval {
                    low: cut.place.low - radius,
                    high: cut.place.high + radius,
                });
                return Ok(reaches.find_map(|reach| {
                    let after = Some(self.sign_over(&expr, &curve.axis, reach))
                        .filter(|signs| signs.is_strict())?;
                    let before = if multiplicity % 2 == 0 { after } else { after.negated() };
                    Some(Neighbourhood {
                        before,
                        at: if multiplicity == 0 { after } else { Signs::ZERO },
                        after,
                        reach,
                    })
                }));
            }
            let value =
                self.value(&expr.substitute(&[(curve.axis.symbol.clone(), cut.expr.clone())]))?;
            if !self.is_zero(&value)? {
                break;
            }
            derivative = self.derivative(&derivative, &curve.axis)?;
            expr = self.express(&derivative);
        }
        Ok(None)
    }

    /// The one sign of a curve all through `stretch`, or `ANY`.
    pub(super) fn sign_throughout(&self, curve: &Curve, stretch: Interval) -> Result<Signs> {
        if stretch.low.is_infinite() || stretch.high.is_infinite() {
            return self.sign_of_tail(curve, stretch);
        }
        let (mut pending, mut signs) = (vec![stretch], Signs::NONE);
        for _ in 0..MAX_BISECTIONS {
            let Some(piece) = pending.pop() else { return Ok(signs) };
            match self.sign_over(&curve.expr, &curve.axis, piece) {
                found if found.is_strict() => signs = signs | found,
                _ if piece.high - piece.low < 1e-9 => break,
                _ => pending.extend([
                    Interval { high: piece.midpoint(), ..piece },
                    Interval { low: piece.midpoint(), ..piece },
                ]),
            }
        }
        Ok(Signs::ANY)
    }

    /// Divided by its dominant term, a curve stays bounded on an unbounded stretch.
    fn sign_of_tail(&self, curve: &Curve, tail: Interval) -> Result<Signs> {
        let grows = |generator| !self.is_constant(generator) && !self.ring.is_phase(generator);
        for (dominant, _) in curve.polynomial.collected(grows) {
            let quotient = curve.polynomial.times(&dominant.inverse().into(), self.budget)?;
            let signs = self.sign_over(&self.express(&quotient), &curve.axis, tail);
            if signs.is_strict() {
                let degree = dominant.exponent(curve.axis.generator).numerator();
                return Ok(signs.times(Signs::from(tail).power(degree)));
            }
        }
        Ok(Signs::ANY)
    }

    fn sign_over(&self, expr: &Expr, axis: &CurveAxis, stretch: Interval) -> Signs {
        numeric::range(expr, &[(axis.symbol.clone(), stretch)], self.budget).into()
    }

    fn derivative(&self, polynomial: &Laurent, axis: &CurveAxis) -> Result<Laurent> {
        let mut terms = Vec::new();
        for term in polynomial.terms() {
            for (generator, exponent) in
                term.powers.iter().filter(|&(generator, _)| !self.is_constant(generator))
            {
                let rate = self
                    .rate(generator, axis)
                    .unwrap_or_else(|| Powers::of(generator, -Exponent::ONE));
                let turn =
                    if self.ring.is_phase(generator) { Exponent::HALF } else { Exponent::ZERO };
                terms.push(term.times(&Term::new(exponent.to_rational(), turn, rate))?);
            }
        }
        Ok(terms.into_iter().collect())
    }
}

fn guesses(zero: f64) -> Vec<Expr> {
    // A multiple zero is found only roughly, so the later rounds accept only the simplest numbers.
    for (largest, tolerance) in [(360, 1e-9), (48, 1e-6), (12, 1e-3)] {
        let guess = nearby_number(zero, largest, tolerance).or_else(|| {
            let power = nearby_fraction(libm::exp(zero.abs()), largest, tolerance)?;
            let logarithm = Expr::call(Function::Ln, Expr::rational(&power));
            Some(if zero < 0.0 { -logarithm } else { logarithm })
        });
        if let Some(guess) = guess {
            return vec![guess];
        }
    }
    let thousandths = (zero * 1000.0).round() as i64;
    [-1, 1]
        .map(|step| Expr::rational(&Rational::new(thousandths.saturating_add(step), 1000)))
        .into()
}
