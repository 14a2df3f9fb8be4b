//! Inverse functions.

use super::MoveAttempt;
use crate::expr::{Comparison, Expr, Family, Function, Node, Ratio, Rational};
use crate::solve::moves::{Guard, SolvingMove, Subproblem};
use crate::solve::terms::{Combination, Polynomial, Terms};
use crate::solve::{SolutionStep, Unsolved, constants};
use crate::{decide, rewrite};

impl Terms<'_> {
    pub(super) fn invert_inverse(
        &self,
        family: Family,
        ratio: Ratio,
        argument: &Expr,
        value: &Expr,
    ) -> Result<SolvingMove, Unsolved> {
        let outside = || SolvingMove::new("outside the range of the inverse function", []);
        for Comparison { left, relation, right } in Function::Inverse(family, ratio).range(value) {
            if !relation.admits(constants::compare(&left, &right, self.budget)?) {
                return Ok(outside());
            }
        }
        let image = Expr::call(Function::Trig(family, ratio), value.clone());
        // Where the function has a pole, the range of its inverse has a gap.
        if !decide::is_defined(&image, self.budget)
            .ok_or_else(|| Unsolved::undecided(self.budget))?
        {
            return Ok(outside());
        }
        Ok(SolvingMove::to(
            "definition of the inverse function",
            argument.clone(),
            self.normal(&image)?,
        ))
    }

    /// An inverse function, like sinh and tanh, takes each value once.
    pub(super) fn one_to_one(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(Combination { constant, terms }) = self.linear_combination(polynomial)? else {
            return Ok(None);
        };
        let [(a, first), (b, second)] = &terms[..] else { return Ok(None) };
        let (Node::Call(function, left), Node::Call(other, right)) = (first.node(), second.node())
        else {
            return Ok(None);
        };
        let is_one_to_one = matches!(
            function,
            Function::Inverse(..) | Function::Trig(Family::Hyperbolic, Ratio::Sin | Ratio::Tan)
        );
        let applies = is_one_to_one
            && function == other
            && constant.is_number(0)
            && self.multiple(a, b)? == Some(-Rational::ONE);
        Ok(applies.then(|| {
            SolvingMove::to("the function takes each value once", left.clone(), right.clone())
        }))
    }

    /// A sum of whole multiples of inverse functions and a constant: its sine is algebraic.
    pub(super) fn inverse_functions(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(Combination { constant, terms }) = self.linear_combination(polynomial)? else {
            return Ok(None);
        };
        let is_angle = |(coefficient, kernel): &(Expr, Expr)| {
            coefficient.as_rational().is_some()
                && matches!(kernel.node(), Node::Call(Function::Inverse(Family::Circular, _), _))
        };
        if !terms.iter().all(is_angle) {
            return Ok(None);
        }
        if let Some(next) = self.undo_one_inverse(polynomial, &terms)? {
            return Ok(Some(next));
        }
        if let Some(next) = self.take_tangents(&constant, &terms)? {
            return Ok(Some(next));
        }
        let step = terms
            .iter()
            .filter_map(|(coefficient, _)| coefficient.as_rational())
            .fold(Rational::ZERO, |step, next| step.gcd(&next));
        let sine = Expr::call(
            Function::SIN,
            self.expr(&polynomial.scaled(&step.reciprocal(), self.budget)?)?,
        );
        let taken =
            SolutionStep::zero("take the sine, and check the solutions afterwards", sine.clone());
        Ok(self.without_inverses(&sine).map(|next| next.after([taken])))
    }

    /// `arctan a ± arctan b = c`, by the tangent of a sum. Unless `c` is a pole of the tangent, the
    /// denominator of that formula is not 0 at a solution.
    fn take_tangents(&self, constant: &Expr, terms: &[(Expr, Expr)]) -> MoveAttempt {
        const ARCTAN: Function = Function::Inverse(Family::Circular, Ratio::Tan);
        let [(scale, first), (other, second)] = terms else { return Ok(None) };
        let (Node::Call(ARCTAN, a), Node::Call(ARCTAN, b)) = (first.node(), second.node()) else {
            return Ok(None);
        };
        let Some(sign) = self.multiple(other, scale)?.filter(|it| it.abs().is_one()) else {
            return Ok(None);
        };
        let angle = self.normal(&(-constant.clone() / scale.clone()))?;
        let tangent = Expr::call(Function::TAN, angle);
        if !tangent.is_constant() || decide::is_defined(&tangent, self.budget) != Some(true) {
            return Ok(None);
        }
        let (one, product) = (Expr::integer(1), rewrite::tidy(&(a.clone() * b.clone())));
        let (sum, above, below) = if sign.is_one() {
            (first.clone() + second.clone(), a.clone() + b.clone(), one - product)
        } else {
            (first.clone() - second.clone(), a.clone() - b.clone(), one + product)
        };
        let value = rewrite::expand(&tangent, &[], self.budget).result().clone();
        let rule = "take the tangent, and check the solutions afterwards";
        let quotient = above.clone() / below.clone();
        let lead = [
            SolutionStep::equation(rule, Expr::call(Function::TAN, sum), tangent),
            SolutionStep::equation("tangent of a sum or difference", quotient, value.clone()),
        ];
        let cleared = self.expr(&self.numerator(&(above - value * below))?)?;
        let next = SolvingMove::new("clear the denominators", [Subproblem::zero(cleared)]);
        Ok(Some(next.guarded([Guard::Checked]).after(lead)))
    }

    /// Isolates an arcsine or an arccosine and undoes it, if that leaves a polynomial equation. Its
    /// roots are finitely many, so each can be checked.
    fn undo_one_inverse(&self, polynomial: &Polynomial, terms: &[(Expr, Expr)]) -> MoveAttempt {
        for (coefficient, kernel) in terms {
            let Node::Call(Function::Inverse(family, ratio @ (Ratio::Sin | Ratio::Cos)), argument) =
                kernel.node()
            else {
                continue;
            };
            let angle =
                self.normal(&(kernel.clone() - self.expr(polynomial)? / coefficient.clone()))?;
            let image = Expr::call(Function::Trig(*family, *ratio), angle.clone());
            let expanded = rewrite::tidy(rewrite::expand(&image, &[], self.budget).result());
            let difference = self.numerator(&(argument.clone() - expanded.clone()))?;
            if self.kernels(&difference) != [self.variable(&self.x())] {
                continue;
            }
            let rule = match ratio {
                Ratio::Sin => "take the sine, and check the solutions afterwards",
                _ => "take the cosine, and check the solutions afterwards",
            };
            let lead = [
                SolutionStep::equation("isolate the function", kernel.clone(), angle),
                SolutionStep::equation(rule, argument.clone(), image),
            ];
            let next = SolvingMove::to("expand", argument.clone(), self.normal(&expanded)?);
            return Ok(Some(next.guarded([Guard::Checked]).after(lead)));
        }
        Ok(None)
    }

    /// A function of an inverse function, such as `\sin(\arccos x)`, is algebraic.
    pub(super) fn compositions(&self, polynomial: &Polynomial) -> MoveAttempt {
        Ok(self.without_inverses(&self.expr(polynomial)?))
    }

    fn without_inverses(&self, expr: &Expr) -> Option<SolvingMove> {
        let has_inverse = |expr: &Expr| {
            expr.any(|node| matches!(node, Node::Call(Function::Inverse(..), argument) if self.varies(argument)))
        };
        let expanded = has_inverse(expr).then(|| rewrite::expand(expr, &[], self.budget))?;
        let next = SolvingMove::new("expand", [Subproblem::zero(expanded.result().clone())]);
        (!has_inverse(expanded.result())).then(|| next.guarded([Guard::Checked]))
    }
}
