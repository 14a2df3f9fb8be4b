//! Equations rewritten by the identities of [`rewrite`].

use super::MoveAttempt;
use crate::expr::{Assumption, Expr, Function, Node, Relation, Symbol};
use crate::rewrite::{self, Identity};
use crate::solve::domain::domain_conditions;
use crate::solve::moves::{SolvingMove, Subproblem};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{SolutionStep, Unsolved};

const COLLECT: &str = "collect like terms";

/// An equation `polynomial = 0`, and the steps that led to it.
#[derive(Clone)]
pub struct Rewritten {
    pub polynomial: Polynomial,
    pub steps: Vec<SolutionStep>,
}

impl From<&Polynomial> for Rewritten {
    fn from(polynomial: &Polynomial) -> Self {
        Self { polynomial: polynomial.clone(), steps: Vec::new() }
    }
}

impl Terms<'_> {
    /// Takes whole right angles out of the angles, unless there is just one function.
    pub(super) fn reduction_formulas(&self, polynomial: &Polynomial) -> MoveAttempt {
        let has_phase = |angle: &Expr| angle.terms().iter().any(|term| !self.varies(term));
        if self.kernels(polynomial).len() < 2
            || !self.trig_kernels(polynomial).iter().any(|call| has_phase(&call.angle))
        {
            return Ok(None);
        }
        let Some(next) = self.with_identity(&polynomial.into(), Identity::Reduction)?.pop() else {
            return Ok(None);
        };
        // Each round must remove a phase, or the rule and the normal form could undo each other.
        let phases = |polynomial| {
            self.trig_kernels(polynomial).iter().filter(|call| has_phase(&call.angle)).count()
        };
        let helps = phases(&next.polynomial) < phases(polynomial);
        let task = Subproblem::zero(self.expr(&next.polynomial)?);
        Ok(helps.then(|| SolvingMove::new("reduction formula", [task])))
    }

    /// Each way to apply an identity that does not narrow the domain.
    pub(super) fn with_identity(
        &self,
        equation: &Rewritten,
        identity: Identity,
    ) -> Result<Vec<Rewritten>, Unsolved> {
        let before = self.expr(&equation.polynomial)?;
        // The rules would also rewrite a coefficient such as sin 1, so it is hidden in a letter.
        let mut hidden = Vec::new();
        let masked = before.replace(&mut |part| match part.node() {
            Node::Call(..) if self.varies(part) => Some(part.clone()),
            Node::Call(..) | Node::Opaque(..) => {
                let letter = Symbol::unnamed(self.variable(part));
                hidden.push((letter.clone(), part.clone()));
                Some(Expr::variable(&letter))
            }
            _ => None,
        });
        let mut results = Vec::new();
        for step in rewrite::apply(identity, &masked, self.budget) {
            let after = step.result.substitute(&hidden);
            if step.because.is_empty() && self.keeps_domain(&before, &after)? {
                results.push(self.rewritten(equation, step.rule, after)?);
            }
        }
        Ok(results)
    }

    /// The equation with `result` in place of its polynomial, to which that is equal.
    pub(super) fn rewritten(
        &self,
        equation: &Rewritten,
        rule: &'static str,
        result: Expr,
    ) -> Result<Rewritten, Unsolved> {
        let polynomial = self.numerator(&result)?;
        let mut steps = equation.steps.clone();
        // One idea, applied twice in a row, is one step.
        steps.pop_if(|step| step.rule == rule);
        let tidy = self.expr(&polynomial)?;
        let follow_up = if self.kernels(&self.fraction(&result)?.below).is_empty() {
            (additions(&result) > additions(&tidy)).then_some(COLLECT)
        } else {
            Some("clear the denominators")
        };
        steps.extend(follow_up.map(|_| SolutionStep::zero(rule, result)));
        steps.push(SolutionStep::zero(follow_up.unwrap_or(rule), tidy));
        Ok(Rewritten { polynomial, steps })
    }

    fn keeps_domain(&self, before: &Expr, after: &Expr) -> Result<bool, Unsolved> {
        let known = self.varying_conditions(before)?;
        Ok(self.varying_conditions(after)?.iter().all(|condition| known.contains(condition)))
    }

    /// What the domain asks of the unknown, with a condition for each factor of a denominator.
    fn varying_conditions(&self, expr: &Expr) -> Result<Vec<(Expr, Relation, Expr)>, Unsolved> {
        let mut conditions = Vec::new();
        for condition in domain_conditions(expr) {
            let Assumption::Compare(left, relation, right) = condition else { continue };
            if !self.varies(&left) {
                continue;
            }
            let above = self.fraction(&left)?.above;
            if relation != Relation::NotEqual || !right.is_number(0) || above.terms().len() != 1 {
                conditions.push((self.normal(&left)?, relation, right));
                continue;
            }
            for kernel in self.kernels(&above).into_iter().map(|kernel| self.atom(kernel)) {
                let factor = match kernel.node() {
                    Node::Call(Function::TAN, angle) => Expr::call(Function::SIN, angle.clone()),
                    _ => kernel,
                };
                conditions.push((factor, relation, right.clone()));
            }
        }
        Ok(conditions)
    }
}

/// How many of the steps take more thought than collecting terms.
pub fn ideas(steps: &[SolutionStep]) -> usize {
    steps.iter().filter(|step| step.rule != COLLECT).count()
}

/// The plus and minus signs between terms, outside functions.
fn additions(expr: &Expr) -> usize {
    match expr.node() {
        Node::Call(..) => 0,
        _ => expr.terms().len() - 1 + expr.children().map(additions).sum::<usize>(),
    }
}
