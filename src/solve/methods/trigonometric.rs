//! The forms that end a search for identities: equal functions, homogeneous and symmetric equations.

use super::MoveAttempt;
use super::basic::{circular, right_angle};
use crate::algebra::polynomial::Monomial;
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational};
use crate::solve::moves::{SolvingMove, Subproblem};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{SolutionStep, Unsolved, constants};

/// A kernel that is a circular function.
#[derive(Clone)]
pub struct TrigKernel {
    pub kernel: usize,
    pub ratio: Ratio,
    pub angle: Expr,
}

/// The sine and the cosine of one angle, as variables.
pub struct SineAndCosine {
    pub angle: Expr,
    pub sine: usize,
    pub cosine: usize,
}

impl TrigKernel {
    pub fn is_sine_or_cosine(&self) -> bool {
        matches!(self.ratio, Ratio::Sin | Ratio::Cos)
    }
}

impl SineAndCosine {
    pub fn degree(&self, monomial: &Monomial) -> u32 {
        monomial.exponent(self.sine) + monomial.exponent(self.cosine)
    }

    /// The degree of each term.
    pub fn degrees(&self, polynomial: &Polynomial) -> Vec<u32> {
        polynomial.terms().map(|(monomial, _)| self.degree(monomial)).collect()
    }
}

impl Terms<'_> {
    pub(super) fn trig_kernels(&self, polynomial: &Polynomial) -> Vec<TrigKernel> {
        let call = |kernel| match self.atom(kernel).node() {
            Node::Call(Function::Trig(Family::Circular, ratio), angle) => {
                Some(TrigKernel { kernel, ratio: *ratio, angle: angle.clone() })
            }
            _ => None,
        };
        self.kernels(polynomial).into_iter().filter_map(call).collect()
    }

    pub(super) fn pair(&self, angle: &Expr) -> SineAndCosine {
        let [sine, cosine] =
            [Ratio::Sin, Ratio::Cos].map(|ratio| self.variable(&circular(ratio, angle.clone())));
        SineAndCosine { angle: angle.clone(), sine, cosine }
    }

    /// The pair whose two members are all the kernels of a polynomial.
    pub(super) fn sole_pair(&self, polynomial: &Polynomial) -> Option<SineAndCosine> {
        let pair = self.pair(&self.trig_kernels(polynomial).first()?.angle);
        (self.kernels(polynomial) == [pair.sine.min(pair.cosine), pair.sine.max(pair.cosine)])
            .then_some(pair)
    }

    /// Each circular function that is a term by itself, with its coefficient.
    pub(super) fn lone_trig_kernels(
        &self,
        polynomial: &Polynomial,
    ) -> Result<Vec<(TrigKernel, Expr)>, Unsolved> {
        let groups = self.collected(polynomial)?;
        let lone = self
            .trig_kernels(polynomial)
            .into_iter()
            .filter_map(|call| Some((groups.get(&Monomial::power(call.kernel, 1))?, call)));
        lone.map(|(coefficient, call)| Ok((call, self.expr(coefficient)?))).collect()
    }

    /// `sin a = sin b`, `sin a = −cos b`, `tan a = cot b` and the like.
    pub(super) fn equal_functions(&self, polynomial: &Polynomial) -> MoveAttempt {
        let [(first, left), (second, right)] = &self.lone_trig_kernels(polynomial)?[..] else {
            return Ok(None);
        };
        let sign = self.multiple(right, left)?.filter(|ratio| ratio.abs().is_one());
        let is_comparable = second.ratio == first.ratio || second.ratio == first.ratio.cofunction();
        let is_homogeneous = first.angle == second.angle && first.is_sine_or_cosine();
        let Some(sign) = sign.filter(|_| is_comparable && !is_homogeneous) else { return Ok(None) };
        if self.collected(polynomial)?.len() > 2 {
            return Ok(None);
        }
        let mut angle = if second.ratio == first.ratio {
            second.angle.clone()
        } else {
            right_angle() - second.angle.clone()
        };
        if sign.is_positive() {
            angle = if first.ratio.is_even() { Expr::pi() - angle } else { -angle };
        }
        let angle = self.normal(&angle)?;
        let rule = match first.ratio {
            Ratio::Sin | Ratio::Csc => "angles with equal sines",
            Ratio::Cos | Ratio::Sec => "angles with equal cosines",
            Ratio::Tan | Ratio::Cot => "angles with equal tangents",
        };
        let preparation = match (second.ratio == first.ratio, sign.is_positive()) {
            (false, _) => "cofunction identity",
            (true, false) => "rearrange",
            (true, true) if first.ratio.is_even() => "supplementary angle",
            (true, true) => "odd function",
        };
        let same = SolutionStep::equation(
            preparation,
            self.atom(first.kernel),
            circular(first.ratio, angle.clone()),
        );
        Ok(Some(
            SolvingMove::new(rule, self.same_value(first.ratio, &first.angle, &angle)?)
                .after([same]),
        ))
    }

    /// All terms have one degree in a sine and its cosine, which is no factor and so is not zero.
    pub(super) fn homogeneous(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(pair) = self.sole_pair(polynomial) else { return Ok(None) };
        let degrees = pair.degrees(polynomial);
        if degrees.iter().any(|degree| *degree != degrees[0])
            || polynomial.common_monomial().exponent(pair.cosine) > 0
        {
            return Ok(None);
        }
        let tangent =
            Polynomial::variable(self.variable(&circular(Ratio::Tan, pair.angle.clone())));
        let divided = polynomial.substitute(pair.sine, &tangent, self.budget)?.substitute(
            pair.cosine,
            &Polynomial::one(),
            self.budget,
        )?;
        let rule = "divide the homogeneous equation by the cosine";
        Ok(Some(SolvingMove::new(rule, [self.factor_task(&self.standard(&divided)?)?])))
    }

    /// Raises every term to the highest degree with factors `sin² + cos²`. `None` unless the degrees
    /// are all even or all odd.
    pub(super) fn homogenised(
        &self,
        polynomial: &Polynomial,
        pair: &SineAndCosine,
    ) -> Result<Option<Polynomial>, Unsolved> {
        let budget = self.budget;
        let highest = pair.degrees(polynomial).into_iter().max().unwrap_or(0);
        let square = |kernel| Polynomial::variable(kernel).pow(2, budget);
        let one = square(pair.sine)?.plus(&square(pair.cosine)?, budget)?;
        let mut raised = Polynomial::zero();
        for (monomial, coefficient) in polynomial.terms() {
            let missing = highest - pair.degree(monomial);
            if missing % 2 == 1 {
                return Ok(None);
            }
            let term = Polynomial::term(monomial.clone(), coefficient.clone());
            raised = raised.plus(&term.times(&one.pow(missing / 2, budget)?, budget)?, budget)?;
        }
        Ok(Some(raised))
    }

    /// With `t = sin u ± cos u`, the product `sin u cos u` is `±(t² − 1)/2`.
    pub(super) fn symmetric(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(pair) = self.sole_pair(polynomial) else { return Ok(None) };
        let degrees = pair.degrees(polynomial);
        // With even degrees only, the double angle is the shorter way.
        if degrees.iter().all(|degree| *degree <= 1) || degrees.iter().all(|degree| degree % 2 == 0)
        {
            return Ok(None);
        }
        let (budget, sine) = (self.budget, Polynomial::variable(pair.sine));
        for sign in [Rational::ONE, -Rational::ONE] {
            let kernel =
                self.variable(&(self.atom(pair.sine) + self.atom(pair.cosine).scaled(&sign)));
            let sum = Polynomial::variable(kernel);
            let cosine = sum.minus(&sine, budget)?.scaled(&sign, budget)?;
            // The sine is a root of 2s² − 2ts + t² − 1.
            let offset = Polynomial::one()
                .minus(&sum.pow(2, budget)?, budget)?
                .scaled(&Rational::HALF, budget)?;
            let square = sum.times(&sine, budget)?.plus(&offset, budget)?;
            let mut reduced = polynomial.substitute(pair.cosine, &cosine, budget)?;
            while reduced.degree_in(pair.sine) > 1 {
                reduced = reduced.replace_power(pair.sine, 2, &square, budget)?;
            }
            let reduced = self.standard(&reduced)?;
            if self.kernels(&reduced) == [kernel] {
                return self.roots_within_amplitude(&reduced, kernel).map(Some);
            }
        }
        Ok(None)
    }

    fn roots_within_amplitude(
        &self,
        polynomial: &Polynomial,
        kernel: usize,
    ) -> Result<SolvingMove, Unsolved> {
        let mut next =
            self.substitution("substitute for sine plus or minus cosine", polynomial, kernel)?;
        let is_too_large = |root: &Expr| {
            constants::enclosure(&(root.clone() * root.clone()), self.budget).low > 2.0
        };
        let count = next.branches.len();
        next.branches.retain(
            |branch| !matches!(&branch.task, Subproblem::Equation(_, root) if is_too_large(root)),
        );
        if next.branches.len() < count {
            next.rule = "the roots that the substitution can reach";
        }
        Ok(next)
    }
}
