//! The method that always applies to a rational equation in commensurable angles: write it in the
//! sine and cosine of one angle, and then as a polynomial in one function.

use super::MoveAttempt;
use super::basic::circular;
use super::rewriting::Rewritten;
use super::trigonometric::SineAndCosine;
use crate::expr::{Expr, Ratio, Rational};
use crate::rewrite::Identity;
use crate::solve::moves::{Branch, SolvingMove, Subproblem};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{Proposition, SolutionStep, Unsolved};

impl Terms<'_> {
    pub(super) fn polynomial_form(&self, polynomial: &Polynomial) -> MoveAttempt {
        let kernels = self.kernels(polynomial);
        if let [kernel] = kernels[..] {
            return (polynomial.degree_in(kernel) > 1)
                .then(|| self.roots_move(polynomial, kernel))
                .transpose();
        }
        if self.trig_kernels(polynomial).len() < kernels.len() {
            return Ok(None);
        }
        let apply = |equation: Rewritten, identity| {
            Ok::<_, Unsolved>(self.with_identity(&equation, identity)?.pop().unwrap_or(equation))
        };
        let mut equation = apply(polynomial.into(), Identity::SinesAndCosines)?;
        if self.common_angle(&equation.polynomial)?.is_none() {
            equation = apply(equation, Identity::AngleSum)?;
        }
        let Some(angle) = self.common_angle(&equation.polynomial)? else {
            return Ok(self.isolate(&equation.polynomial)?.map(|next| next.after(equation.steps)));
        };
        let pair = self.pair(&angle);
        let Rewritten { polynomial, steps } = apply(equation, Identity::CommonAngle)?;
        if self.kernels(&polynomial).iter().any(|kernel| ![pair.sine, pair.cosine].contains(kernel))
        {
            return Err(Unsolved::TooLarge);
        }
        Ok(Some(self.in_one_function(&polynomial, &pair)?.after(steps)))
    }

    /// The largest angle of which all the angles are whole multiples.
    fn common_angle(&self, polynomial: &Polynomial) -> Result<Option<Expr>, Unsolved> {
        let calls = self.trig_kernels(polynomial);
        let Some(first) = calls.first() else { return Ok(None) };
        let mut step = Rational::ZERO;
        for call in &calls {
            let Some(multiple) = self.multiple(&call.angle, &first.angle)? else { return Ok(None) };
            step = step.gcd(&multiple);
        }
        self.normal(&first.angle.clone().scaled(&step)).map(Some)
    }

    /// Prefers a polynomial in the cosine or the sine, or factors that are, to one in a tangent.
    fn in_one_function(
        &self,
        polynomial: &Polynomial,
        pair: &SineAndCosine,
    ) -> Result<SolvingMove, Unsolved> {
        let mut reduced = polynomial.clone();
        for (removed, kept) in [(pair.sine, pair.cosine), (pair.cosine, pair.sine)] {
            let square = Polynomial::one()
                .minus(&Polynomial::variable(kept).pow(2, self.budget)?, self.budget)?;
            reduced =
                self.standard(&polynomial.replace_power(removed, 2, &square, self.budget)?)?;
            let next = match self.kernels(&reduced)[..] {
                [] => Some(SolvingMove::new(
                    "Pythagorean identity",
                    [Subproblem::zero(self.expr(&reduced)?)],
                )),
                [kernel] => Some(self.roots_move(&reduced, kernel)?),
                _ => self.factor(&reduced)?,
            };
            if let Some(next) = next {
                return Ok(
                    next.after([SolutionStep::zero("Pythagorean identity", self.expr(&reduced)?)])
                );
            }
        }
        self.in_tangent(&reduced, pair)
    }

    fn in_tangent(
        &self,
        polynomial: &Polynomial,
        pair: &SineAndCosine,
    ) -> Result<SolvingMove, Unsolved> {
        let budget = self.budget;
        let (rule, pair, homogeneous) = match self.homogenised(polynomial, pair)? {
            Some(homogeneous) => {
                ("substitute for the tangent", self.pair(&pair.angle), homogeneous)
            }
            None => {
                let half = self.pair(&self.normal(&pair.angle.clone().scaled(&Rational::HALF))?);
                let [sine, cosine] = [half.sine, half.cosine].map(|kernel| self.atom(kernel));
                let doubled = self.with_kernels(polynomial, |kernel| {
                    Some(match *kernel == self.atom(pair.sine) {
                        true => Expr::integer(2) * sine.clone() * cosine.clone(),
                        false => cosine.clone() * cosine.clone() - sine.clone() * sine.clone(),
                    })
                })?;
                let doubled = self.fraction(&doubled.ok_or(Unsolved::NoMethod)?)?.above;
                let homogeneous = self.homogenised(&doubled, &half)?.ok_or(Unsolved::NoMethod)?;
                ("tangent half-angle substitution", half, homogeneous)
            }
        };
        let homogeneous = self.standard(&homogeneous)?;
        let kernel = self.variable(&circular(Ratio::Tan, pair.angle.clone()));
        let tangent = Polynomial::variable(kernel);
        let mut divided = homogeneous.substitute(pair.sine, &tangent, budget)?.substitute(
            pair.cosine,
            &Polynomial::one(),
            budget,
        )?;
        let secant_squared = tangent.pow(2, budget)?.plus(&Polynomial::one(), budget)?;
        while let Some(quotient) =
            divided.divided_exactly(&secant_squared, budget)?.filter(|quotient| !quotient.is_zero())
        {
            divided = quotient;
        }
        let mut next = self.substitution(rule, &self.standard(&divided)?, kernel)?;
        // The substitution cannot see the solutions at which the tangent has no value.
        if homogeneous.common_monomial().exponent(pair.cosine) > 0 {
            let unseen = Proposition::equation(self.atom(pair.cosine), Expr::integer(0));
            next.lead.iter_mut().for_each(|step| {
                step.result = Proposition::any([step.result.clone(), unseen.clone()])
            });
            next.branches
                .push(Branch { task: Subproblem::zero(self.atom(pair.cosine)), guard: None });
        }
        Ok(next)
    }
}
