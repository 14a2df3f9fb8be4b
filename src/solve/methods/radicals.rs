//! Absolute values, signs and roots.

use std::collections::BTreeMap;

use super::MoveAttempt;
use crate::decide::Sign;
use crate::expr::{Expr, Function, Node, Relation};
use crate::rewrite;
use crate::solve::moves::{Guard, SolvingMove, Subproblem};
use crate::solve::terms::{Combination, Polynomial, Terms};
use crate::solve::{SolutionStep, constants};

impl Terms<'_> {
    /// Splits on a sign function, or on an absolute value in an angle, as in `\sin|x|`.
    pub(super) fn split_hidden_cases(&self, left: &Expr, right: &Expr) -> Option<SolvingMove> {
        let hidden =
            left.descendants().chain(right.descendants()).find_map(|part| match part.node() {
                Node::Call(Function::Sign, argument) if self.varies(argument) => Some(part),
                Node::Call(Function::Trig(..), angle) => {
                    angle.descendants().find(|inner| self.is_absolute_value(inner))
                }
                _ => None,
            })?;
        cases(hidden, left, right)
    }

    /// `a|A| = b|B|` with positive coefficients means `aA = ±bB`.
    pub(super) fn equal_absolute_values(&self, polynomial: &Polynomial) -> MoveAttempt {
        let Some(Combination { constant, terms }) = self.linear_combination(polynomial)? else {
            return Ok(None);
        };
        let [(a, first), (b, second)] = &terms[..] else { return Ok(None) };
        let (Node::Call(Function::Abs, first), Node::Call(Function::Abs, second)) =
            (first.node(), second.node())
        else {
            return Ok(None);
        };
        if !constant.is_number(0) || constants::sign(&(a.clone() * b.clone()), self.budget)?.is_gt()
        {
            return Ok(None);
        }
        let (left, right) =
            (self.normal(&(a.clone() * first.clone()))?, b.clone() * second.clone());
        let rights = [self.normal(&-right.clone())?, self.normal(&right)?];
        Ok(Some(SolvingMove::new(
            "equal absolute values",
            rights.map(|right| Subproblem::Equation(left.clone(), right)),
        )))
    }

    pub(super) fn split_absolute_value(&self, polynomial: &Polynomial) -> MoveAttempt {
        let left = self.expr(polynomial)?;
        let part = left.descendants().find(|part| self.is_absolute_value(part));
        Ok(part.and_then(|part| cases(part, &left, &Expr::integer(0))))
    }

    fn is_absolute_value(&self, expr: &Expr) -> bool {
        matches!(expr.node(), Node::Call(Function::Abs, argument) if self.varies(argument))
    }

    /// `B·√R = C` holds exactly where `B²·R = C²` and `B·C ≥ 0`.
    pub(super) fn remove_root(&self, polynomial: &Polynomial) -> MoveAttempt {
        let roots = self
            .kernels(polynomial)
            .into_iter()
            .filter(|&kernel| matches!(self.atom(kernel).node(), Node::Root(..)));
        // The largest root lies inside no other.
        let Some(kernel) = roots.max_by_key(|&kernel| self.atom(kernel).size()) else {
            return Ok(None);
        };
        let root = self.atom(kernel);
        let Node::Root(radicand, index) = root.node() else { return Ok(None) };
        let raised = |base: &Expr, power: u32| base.clone().pow(Expr::integer(power.into()));
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for (power, coefficient) in polynomial.coefficients_in(kernel) {
            parts
                .entry(power % index)
                .or_default()
                .push(self.expr(&coefficient)? * raised(radicand, power / index));
        }
        let mut other = self.normal(&-Expr::sum(parts.remove(&0).unwrap_or_default()))?;
        let mut factor = self.normal(&Expr::sum(parts.remove(&1).unwrap_or_default()))?;
        if !parts.is_empty() {
            return Ok(None);
        }
        if !self.varies(&factor) {
            if !self.may_divide_by(&factor)? {
                return Ok(Some(SolvingMove::new(
                    "a power undoes a root",
                    [Subproblem::zero(other)],
                )));
            }
            (other, factor) = (self.normal(&(other / factor))?, Expr::integer(1));
        }
        let isolated = SolutionStep::equation(
            "isolate the root",
            self.normal(&(factor.clone() * root.clone()))?,
            other.clone(),
        );
        let sides = [raised(&factor, *index) * radicand.clone(), raised(&other, *index)];
        let rule = if *index == 2 { "square both sides" } else { "raise both sides to a power" };
        let next = SolvingMove::to(rule, self.normal(&sides[0])?, self.normal(&sides[1])?);
        let product = if factor.is_number(1) { other } else { factor * other };
        let next = match constants::proved_sign(&product, &[], self.budget) {
            _ if index % 2 == 1 => next,
            Some(Sign::Zero | Sign::NonNegative | Sign::Positive) => next,
            Some(Sign::Negative) => SolvingMove::new("an even root is never negative", []),
            _ => next.guarded([Guard::NotNegative(product)]),
        };
        Ok(Some(next.after([isolated])))
    }
}

/// One branch for each formula of an absolute value or a sign.
fn cases(part: &Expr, left: &Expr, right: &Expr) -> Option<SolvingMove> {
    let Node::Call(function, argument) = part.node() else { return None };
    let formulas = match function {
        Function::Abs => {
            vec![(Relation::GreaterOrEqual, argument.clone()), (Relation::Less, -argument.clone())]
        }
        _ => [(Relation::Greater, 1), (Relation::Equal, 0), (Relation::Less, -1)]
            .map(|(case, sign)| (case, Expr::integer(sign)))
            .into(),
    };
    let with = |side: &Expr, formula: &Expr| {
        rewrite::tidy(&side.replace(&mut |inner| (inner == part).then(|| formula.clone())))
    };
    let tasks = formulas
        .iter()
        .map(|(_, formula)| Subproblem::Equation(with(left, formula), with(right, formula)));
    let guards = formulas.iter().map(|(case, _)| Guard::Case(argument.clone(), *case));
    Some(SolvingMove::new("split into cases by sign", tasks).guarded(guards))
}
