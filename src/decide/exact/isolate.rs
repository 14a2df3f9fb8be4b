//! One step in solving an assumed equation: it is replaced by cases in which a variable is nearer
//! to standing alone. Together the cases hold exactly the solutions that lie in the domain.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::shape::{Kernel, KernelForm, Wave};
use super::{AtomKind, ExactContext, Result, Signs};
use crate::algebra::{Exponent, Fraction, Generator, Laurent, Powers};
use crate::expr::{Assumption, Expr, Family, Function, Node, Ratio, Rational, Relation, Symbol};
use crate::numeric::{self, Interval};

/// Up to this many periods are listed one by one. More are counted by an integer variable.
const MAX_PERIODS: f64 = 4.0;
const MAX_ROOT_INDEX: i64 = 64;

/// The assumptions of one case.
pub type CaseAssumptions = Vec<Assumption>;

/// A way to take a step. The one with the lowest `cost` leads to the simplest cases.
pub struct Isolation {
    pub cost: u32,
    step: IsolationStep,
}

enum IsolationStep {
    /// One of these is zero.
    Factors(Vec<Fraction>),
    Solve(KernelForm),
}

impl ExactContext<'_> {
    /// The best step for the equation `gap = 0`, if there is any.
    pub fn isolation(&mut self, gap: &Fraction) -> Result<Option<Isolation>> {
        let generators = gap.powers().iter().filter(|(_, exponent)| *exponent > Exponent::ZERO);
        let mut parts = Vec::new();
        for (generator, exponent) in generators {
            parts.push(match self.meaning(generator) {
                AtomKind::Radical { .. } => Laurent::from(Powers::of(generator, exponent)),
                _ => Powers::of(generator, Exponent::ONE).into(),
            });
        }
        let factors = gap.factors().iter().filter(|(_, multiplicity)| *multiplicity > 0);
        parts.extend(factors.map(|(factor, _)| (**factor).clone()));
        let mut vanishing = Vec::new();
        for part in parts {
            if self.sign_of_sum(part.clone())?.may_be_zero() {
                vanishing.push(part);
            }
        }
        let [polynomial] = &vanishing[..] else {
            let factors = vanishing.into_iter().map(|part| self.ring.fraction(part));
            let factors: Vec<_> = factors.collect::<std::result::Result<_, _>>()?;
            let cost = 4 * factors.len().min(1) as u32;
            return Ok(Some(Isolation { cost, step: IsolationStep::Factors(factors) }));
        };
        let mut found = Vec::new();
        for (shape, chosen) in self.shapes(polynomial)? {
            if self.hold_an_unknown(polynomial, &chosen) {
                found.extend(
                    self.cost(&shape)?
                        .map(|cost| Isolation { cost, step: IsolationStep::Solve(shape) }),
                );
            }
        }
        Ok(found.into_iter().min_by_key(|isolation| isolation.cost))
    }

    /// Whether the chosen generators hold a real variable that no other does.
    fn hold_an_unknown(&self, polynomial: &Laurent, chosen: &[Generator]) -> bool {
        let (own, others): (Vec<_>, Vec<_>) =
            polynomial.generators().into_iter().partition(|it| chosen.contains(it));
        let [own, others] = [own, others].map(|generators| -> BTreeSet<_> {
            generators.into_iter().flat_map(|it| self.express_generator(it).variables()).collect()
        });
        own.difference(&others).any(|variable| !self.integers.contains(variable))
    }

    /// `None` if the kernel cannot be undone.
    fn cost(&mut self, shape: &KernelForm) -> Result<Option<u32>> {
        let (cost, divisor) = match shape {
            KernelForm::Wave(wave) => {
                let Wave { cosine, sine, rest, .. } = &**wave;
                let is_mixed = [cosine, sine, rest].iter().all(|it| !it.is_plainly_zero());
                (
                    2 + 2 * u32::from(is_mixed),
                    Some(if cosine.is_plainly_zero() { sine } else { cosine }),
                )
            }
            KernelForm::Polynomial(Kernel::Call(_), coefficients) => (6, coefficients.last()),
            KernelForm::Polynomial(Kernel::Power(generator, step), coefficients) => {
                let (cost, index) = match self.meaning(*generator) {
                    AtomKind::Variable(_) => (0, step.to_i64()),
                    AtomKind::Exp(_) => (1, Some(1)),
                    AtomKind::Arcsine(_) | AtomKind::Arctangent(_) => (1, step.to_i64()),
                    AtomKind::Log(_) => (2, step.to_i64()),
                    AtomKind::Radical { .. } => (2, step.reciprocal().to_i64()),
                    _ => return Ok(None),
                };
                let Some(index @ 1..=MAX_ROOT_INDEX) = index else { return Ok(None) };
                (cost + 3 * u32::from(index > 1 || coefficients.len() > 2), coefficients.last())
            }
        };
        // A divisor that may vanish adds a degenerate case.
        let signs = divisor.map(|divisor| self.sign(divisor)).transpose()?;
        Ok(signs.map(|signs| if signs.may_be_zero() { 2 * cost + 1 } else { cost }))
    }

    /// `turns` is a variable that is not in use, in case periods have to be counted. The case in
    /// which the leading coefficient vanishes comes apart from the rest.
    pub fn cases(
        &mut self,
        isolation: Isolation,
        turns: &Symbol,
    ) -> Result<(Vec<CaseAssumptions>, Option<CaseAssumptions>)> {
        let is_zero = |expr: Expr| Assumption::Compare(expr, Relation::Equal, Expr::integer(0));
        let (mut cases, leading, lower_terms) = match isolation.step {
            IsolationStep::Factors(factors) => {
                let cases = factors.iter().map(|it| vec![is_zero(self.express_value(it))]);
                return Ok((cases.collect(), None));
            }
            IsolationStep::Solve(KernelForm::Polynomial(kernel, mut coefficients)) => {
                let roots = self.roots(&coefficients)?;
                let cases =
                    roots.into_iter().flat_map(|root| self.inverted(&kernel, root)).collect();
                let leading = coefficients.pop().unwrap_or_else(|| Rational::ZERO.into());
                let mut terms = coefficients.iter().map(|it| self.express_value(it));
                let constant = terms.next().unwrap_or_else(|| Expr::integer(0));
                let linear = terms.map(|slope| slope * self.express_kernel(&kernel));
                (cases, leading, Expr::sum(linear.chain([constant])))
            }
            IsolationStep::Solve(KernelForm::Wave(wave)) => {
                let Wave { angle, cosine, sine, rest } = *wave;
                let (solutions, period) = self.angles(&cosine, &sine, &rest)?;
                let cases = self.repeated(&angle, solutions, period, turns)?;
                let [angle, amplitude, rest] =
                    [&angle, &sine, &rest].map(|it| self.express_value(it));
                match cosine.is_plainly_zero() {
                    true => (cases, sine, rest),
                    false => (cases, cosine, amplitude * Expr::call(Function::SIN, angle) + rest),
                }
            }
        };
        if !self.sign(&leading)?.may_be_zero() {
            return Ok((cases, None));
        }
        let leading = self.express_value(&leading);
        for case in &mut cases {
            case.push(Assumption::Compare(leading.clone(), Relation::NotEqual, Expr::integer(0)));
        }
        Ok((cases, Some(vec![is_zero(leading), is_zero(lower_terms)])))
    }

    /// Where the leading coefficient is not zero.
    fn roots(&self, coefficients: &[Fraction]) -> Result<Vec<Expr>> {
        let [constant, linear, leading] = coefficients else {
            let [constant, slope] = coefficients else { return Ok(Vec::new()) };
            return Ok(vec![self.express_value(&self.quotient(&constant.negated(), slope)?)]);
        };
        let centre = self.quotient(&linear.scaled(&-Rational::HALF), leading)?;
        let square = self
            .ring
            .difference(&self.ring.power(&centre, 2)?, &self.quotient(constant, leading)?)?;
        let (centre, radius) = (self.express_value(&centre), self.express_value(&square).sqrt());
        Ok(vec![centre.clone() + radius.clone(), centre - radius])
    }

    fn express_kernel(&self, kernel: &Kernel) -> Expr {
        match kernel {
            Kernel::Call(call) => call.clone(),
            Kernel::Power(generator, step) => {
                let exponent = Exponent::from_rational(step).unwrap_or(Exponent::ONE);
                self.express(&Powers::of(*generator, exponent).into())
            }
        }
    }

    /// The cases in which the kernel has this value.
    fn inverted(&self, kernel: &Kernel, value: Expr) -> Vec<CaseAssumptions> {
        let (generator, step) = match kernel {
            Kernel::Call(call) => return vec![equal(call.clone(), value)],
            Kernel::Power(generator, step) => (*generator, step),
        };
        let own = self.express_generator(generator);
        let call = |function, argument: &Expr| Expr::call(function, argument.clone());
        let values = match (self.meaning(generator), step.to_i64()) {
            (AtomKind::Exp(_), _) => {
                return vec![equal(own, call(Function::Ln, &value).scaled(&step.reciprocal()))];
            }
            (AtomKind::Radical { signed, .. }, _) => {
                let mut case = equal(own, value.clone().pow(Expr::rational(&step.reciprocal())));
                let zero = Expr::integer(0);
                case.extend((!signed).then_some(Assumption::Compare(
                    value,
                    Relation::GreaterOrEqual,
                    zero,
                )));
                return vec![case];
            }
            (_, Some(index @ 2..)) => {
                let root = Expr::from(Node::Root(value, index as u32));
                if index % 2 == 0 { vec![root.clone(), -root] } else { vec![root] }
            }
            _ => vec![value],
        };
        let undone = |operand: &Fraction, ratio, value: &Expr| {
            let mut case = equal(
                self.express_value(operand),
                call(Function::Trig(Family::Circular, ratio), value),
            );
            case.extend(
                Function::Inverse(Family::Circular, ratio).range(value).map(Assumption::from),
            );
            vec![case]
        };
        let cases = values.into_iter().flat_map(|value| match self.meaning(generator) {
            AtomKind::Arcsine(operand) => undone(operand, Ratio::Sin, &value),
            AtomKind::Arctangent(operand) => undone(operand, Ratio::Tan, &value),
            AtomKind::Log(operand) => {
                let size = call(Function::Exp, &value);
                [size.clone(), -size].map(|it| equal(self.express_value(operand), it)).into()
            }
            _ => vec![equal(own.clone(), value)],
        });
        cases.collect()
    }

    /// The solutions of a cos t + b sin t + c = 0 in one period, and that period over π.
    fn angles(&self, a: &Fraction, b: &Fraction, c: &Fraction) -> Result<(Vec<Expr>, i64)> {
        let arc =
            |ratio, argument| Expr::call(Function::Inverse(Family::Circular, ratio), argument);
        let ratio = |above, below| self.quotient(above, below).map(|it| self.express_value(&it));
        let c = &c.negated();
        if a.is_plainly_zero() {
            if c.is_plainly_zero() {
                return Ok((vec![Expr::integer(0)], 1));
            }
            let angle = arc(Ratio::Sin, ratio(c, b)?);
            return Ok((vec![angle.clone(), Expr::pi() - angle], 2));
        }
        // The first two terms are a√(1 + b²/a²) cos(t − shift).
        let shift = arc(Ratio::Tan, ratio(b, a)?);
        if c.is_plainly_zero() {
            let angle = match b.as_rational().is_some() && !b.is_plainly_zero() {
                true => arc(Ratio::Tan, ratio(&a.negated(), b)?),
                false => Expr::pi().scaled(&Rational::HALF) + shift,
            };
            return Ok((vec![angle], 1));
        }
        if b.is_plainly_zero() {
            let angle = arc(Ratio::Cos, ratio(c, a)?);
            return Ok((vec![angle.clone(), -angle], 2));
        }
        let stretch = self.express_value(&self.square_plus(&self.quotient(b, a)?, 1)?).sqrt();
        let spread = arc(Ratio::Cos, ratio(c, a)? / stretch);
        Ok((vec![shift.clone() + spread.clone(), shift - spread], 2))
    }

    /// The cases in which `angle` is one of `solutions` plus a multiple of `period` times π.
    fn repeated(
        &mut self,
        angle: &Fraction,
        solutions: Vec<Expr>,
        period: i64,
        turns: &Symbol,
    ) -> Result<Vec<CaseAssumptions>> {
        let (bounds, ranges) = (self.bounds_of_angle(angle)?, self.ranges()?);
        let (angle, step) = (self.express_value(angle), Expr::pi().scaled(&period.into()));
        let mut cases = Vec::new();
        for solution in solutions {
            let own = numeric::range(&solution, &ranges, self.budget);
            let periods = |gap: f64| gap / (PI * period as f64);
            // The margin covers rounding, and a case too many is found to be empty.
            let first = (periods(bounds.low - own.high) - 1e-6).ceil();
            let last = (periods(bounds.high - own.low) + 1e-6).floor();
            if last - first < MAX_PERIODS && first.abs().max(last.abs()) < 1e6 {
                cases.extend((first as i64..=last as i64).map(|count| {
                    let shift = (count != 0).then(|| Expr::pi().scaled(&(count * period).into()));
                    equal(angle.clone(), Expr::sum([solution.clone()].into_iter().chain(shift)))
                }));
            } else {
                // An integer is first tried at 1, which then gives the principal solution.
                let count = Expr::variable(turns) - Expr::integer(1);
                let mut case = equal(angle.clone(), solution + step.clone() * count);
                case.push(Assumption::Integer(turns.clone()));
                cases.push(case);
            }
        }
        Ok(cases)
    }

    /// The angles of a triangle are bounded only by one another, which takes a sign test to see.
    fn bounds_of_angle(&mut self, angle: &Fraction) -> Result<Interval> {
        let mut bounds = numeric::range(&self.express_value(angle), &self.ranges()?, self.budget);
        if self.knows_a_sign() {
            let turn = self.pi_times(&2.into())?;
            for (end, direction) in [(&mut bounds.low, -1), (&mut bounds.high, 1)] {
                let room = self.ring.difference(&turn, &angle.scaled(&direction.into()))?;
                if end.is_infinite() && self.sign(&room)?.is_within(Signs::NON_NEGATIVE) {
                    *end = direction as f64 * 2.0 * PI;
                }
            }
        }
        Ok(bounds)
    }
}

/// The value may be undefined, and then the case is empty.
fn equal(unknown: Expr, value: Expr) -> CaseAssumptions {
    let domain = Assumption::defined(&value);
    [Assumption::Compare(unknown, Relation::Equal, value)].into_iter().chain(domain).collect()
}
