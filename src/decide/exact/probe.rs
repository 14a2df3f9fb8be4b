//! Floating-point values of polynomials at a few scattered points of the domain.
//!
//! Most signs that are asked about do change. Two points show that far sooner than every exact
//! test can fail, and since the answer is then "any sign", a float cannot make it wrong.

use std::f64::consts::PI;

use super::{AtomKind, ExactContext, Result, Signs};
use crate::algebra::{Fraction, Laurent, Powers};
use crate::numeric::{Interval, scattered};

const PROBES: usize = 20;
/// A sum this small beside its terms may be a zero with rounding errors.
const NOISE: f64 = 1e-7;

/// One point. It is worked out only as far as it has been asked about.
#[derive(Clone, Default)]
pub struct SamplePoint {
    /// For each generator, what [`ExactContext::express_generator`] stands for.
    operands: Vec<f64>,
    /// How many of the facts are known to hold here.
    facts_met: usize,
    is_outside: bool,
}

impl ExactContext<'_> {
    pub(super) fn seems_to_take_both_signs(&mut self, polynomial: &Laurent) -> Result<bool> {
        let mut probes = std::mem::take(&mut self.probes);
        probes.resize(PROBES, SamplePoint::default());
        let mut seen = Signs::NONE;
        for (index, probe) in probes.iter_mut().enumerate().filter(|(_, it)| !it.is_outside) {
            self.budget.spend(polynomial.terms().len())?;
            probe.is_outside = !self.update(probe, index);
            if !probe.is_outside {
                seen = seen | self.sign_at(polynomial, probe);
            }
            if !seen.is_definite() {
                break;
            }
        }
        self.probes = probes;
        Ok(!seen.is_definite())
    }

    /// For when a fact on record has been narrowed.
    pub(super) fn recheck_probes(&mut self) {
        self.probes.iter_mut().for_each(|probe| probe.facts_met = 0);
    }

    /// Takes in the generators and facts that are new. False if the point leaves the domain.
    fn update(&self, probe: &mut SamplePoint, index: usize) -> bool {
        for (position, atom) in self.atoms.iter().enumerate().skip(probe.operands.len()) {
            let at = |value| self.fraction_at(value, probe);
            let free = |is_integer| scattered(index, position, is_integer);
            let operand = match &atom.meaning {
                AtomKind::Variable(symbol) => free(self.integers.contains(symbol)),
                AtomKind::Opaque(..) => free(false),
                AtomKind::Pi => PI,
                AtomKind::Radical { base, signed: false } if at(base) < 0.0 => return false,
                AtomKind::Phase(operand)
                | AtomKind::Exp(operand)
                | AtomKind::Radical { base: operand, .. } => at(operand),
                AtomKind::Log(operand) => libm::log(at(operand).abs()),
                AtomKind::Arcsine(operand) => libm::asin(at(operand)),
                AtomKind::Arctangent(operand) => libm::atan(at(operand)),
                AtomKind::Signum(operand) if at(operand) == 0.0 => 0.0,
                AtomKind::Signum(operand) => at(operand).signum(),
                AtomKind::Factorial(operand) if at(operand) < 0.0 => return false,
                AtomKind::Factorial(operand) => libm::tgamma(at(operand) + 1.0),
                AtomKind::Negativity(operand) => f64::from(at(operand) < 0.0),
            };
            if !operand.is_finite() {
                return false;
            }
            probe.operands.push(operand);
        }
        let new_facts = &self.facts[std::mem::replace(&mut probe.facts_met, self.facts.len())..];
        new_facts.iter().all(|it| self.sign_at(&it.polynomial, probe) & it.signs != Signs::NONE)
    }

    /// No sign at all where rounding could account for the value.
    fn sign_at(&self, polynomial: &Laurent, probe: &SamplePoint) -> Signs {
        let (value, scale) = self.polynomial_at(polynomial, probe);
        if value.abs() > NOISE * scale { Interval::point(value).into() } else { Signs::NONE }
    }

    fn fraction_at(&self, value: &Fraction, probe: &SamplePoint) -> f64 {
        let factors = value.factors().iter().map(|(factor, multiplicity)| {
            libm::pow(self.polynomial_at(factor, probe).0, (*multiplicity).into())
        });
        value.scalar().to_f64() * self.polar_at(value.powers(), probe).0 * factors.product::<f64>()
    }

    /// The value, and the sum of the sizes of its terms.
    fn polynomial_at(&self, polynomial: &Laurent, probe: &SamplePoint) -> (f64, f64) {
        polynomial.terms().iter().fold((0.0, 0.0), |(value, scale), term| {
            let (radius, angle) = self.polar_at(&term.powers, probe);
            let radius = radius * term.coefficient.to_f64();
            (value + radius * libm::cos(angle + PI * term.turn.to_f64()), scale + radius.abs())
        })
    }

    /// The product of the real generators, and the angle of the phases.
    fn polar_at(&self, powers: &Powers, probe: &SamplePoint) -> (f64, f64) {
        let (mut radius, mut angle) = (1.0, 0.0);
        for (generator, exponent) in powers.iter() {
            let (operand, power) = (probe.operands[generator.index()], exponent.to_f64());
            match self.meaning(generator) {
                AtomKind::Phase(_) => angle += operand * power,
                AtomKind::Exp(_) => radius *= libm::exp(operand * power),
                _ if exponent.numerator() % 2 == 0 => radius *= libm::pow(operand.abs(), power),
                _ => radius *= libm::pow(operand.abs(), power).copysign(operand),
            }
        }
        (radius, angle)
    }
}
