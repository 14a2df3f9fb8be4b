//! Where a comparison holds. Between its zeros and the edges of its domain a difference is
//! continuous, so one point tells its sign.

use std::cmp::Ordering;

use super::moves::Subproblem;
use super::real::Real;
use super::set::Set;
use super::solver::Solver;
use super::{Unsolved, constants};
use crate::expr::{Expr, Family, Function, Node, Rational, Relation};

impl Solver<'_> {
    /// Where both sides are defined and the relation holds.
    pub fn truth(&self, left: &Expr, relation: Relation, right: &Expr) -> Result<Set, Unsolved> {
        let key = (left.clone(), relation, right.clone());
        if let Some(known) = self.known.borrow().get(&key) {
            return Ok(known.clone());
        }
        let difference = left.clone() - right.clone();
        let domain = self.domain(&difference)?;
        let set = if domain.is_empty() {
            domain
        } else if !self.terms.varies(&difference) {
            Set::everything_if(relation.admits(constants::compare(left, right, self.terms.budget)?))
        } else if self.always_holds(&difference, relation) {
            domain
        } else {
            let zeros = self.zeros(&Subproblem::Equation(left.clone(), right.clone()))?.set;
            self.by_signs(left, relation, right, &zeros, &domain)?
        };
        self.known.borrow_mut().insert(key, set.clone());
        Ok(set)
    }

    fn always_holds(&self, difference: &Expr, relation: Relation) -> bool {
        constants::proved_sign(difference, &[], self.terms.budget)
            .is_some_and(|sign| sign.implies(relation))
    }

    /// The part of the `domain` where the relation holds, given where the sides are equal.
    pub fn by_signs(
        &self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
        zeros: &Set,
        domain: &Set,
    ) -> Result<Set, Unsolved> {
        let budget = self.terms.budget;
        let strict = match relation {
            Relation::Equal => Set::default(),
            Relation::NotEqual => domain.without(zeros, budget)?,
            _ => self.sieve(&domain.without(zeros, budget)?, left, relation, right)?,
        };
        if relation.admits(Ordering::Equal) {
            return strict.union(domain.intersection(zeros, budget)?, budget);
        }
        Ok(strict)
    }

    /// The part of `set` where the relation holds, given that it can change only where a side is
    /// undefined or jumps.
    pub fn sieve(
        &self,
        set: &Set,
        left: &Expr,
        relation: Relation,
        right: &Expr,
    ) -> Result<Set, Unsolved> {
        let budget = self.terms.budget;
        let difference = left.clone() - right.clone();
        let period = self.period(&difference)?;
        let mut regions = vec![set.intersection(&self.domain(&difference)?, budget)?];
        if period.is_none() {
            regions[0] = regions[0].intersection(&self.window.clone().into(), budget)?;
        }
        for part in difference.descendants() {
            if let Node::Call(Function::Sign, argument) = part.node() {
                let jumps = self.truth(argument, Relation::Equal, &Expr::integer(0))?;
                let apart = |region: &Set| {
                    [region.without(&jumps, budget), region.intersection(&jumps, budget)]
                };
                regions = regions.iter().flat_map(apart).collect::<Result<_, _>>()?;
            }
        }
        let holds = |point: &Real| {
            let at = [(self.terms.unknown.clone(), point.to_expr(self.terms.unit))];
            Ok(relation.admits(constants::compare(
                &left.substitute(&at),
                &right.substitute(&at),
                budget,
            )?))
        };
        regions.iter().try_fold(Set::default(), |kept, region| {
            kept.union(region.sieve(period.as_ref(), holds, budget)?, budget)
        })
    }

    /// A period of `expr`, if the unknown occurs only in commensurable linear angles.
    fn period(&self, expr: &Expr) -> Result<Option<Real>, Unsolved> {
        if let Node::Call(Function::Trig(Family::Circular, _), angle) = expr.node()
            && let Some((slope, _)) = self.terms.linear(angle)?
        {
            return self.period_over(&Expr::pi().scaled(&Rational::from(2)), &slope).map(Some);
        }
        let mut common: Option<Real> = None;
        for child in expr.children().filter(|child| self.terms.varies(child)) {
            common = match (self.period(child)?, common) {
                (Some(period), None) => Some(period),
                (Some(period), Some(common)) if period.ratio(&common).is_some() => {
                    Some(period.common_multiple(&common, self.terms.budget)?)
                }
                _ => return Ok(None),
            };
        }
        Ok(common)
    }
}
