//! Signs of coefficients that hold parameters.

use std::cmp::Ordering;

use super::{Polynomial, Terms};
use crate::decide::Sign;
use crate::expr::{Assumption, Expr, Node, Relation};
use crate::solve::{Unsolved, constants};

impl Terms<'_> {
    pub fn has_parameters(&self, expr: &Expr) -> bool {
        expr.any(|node| matches!(node, Node::Variable(letter) if *letter != self.unknown))
    }

    /// The sign of an expression without the unknown; `None` if it depends on the parameters.
    pub fn sign(&self, expr: &Expr) -> Result<Option<Ordering>, Unsolved> {
        if !self.has_parameters(expr) {
            return constants::sign(expr, self.budget).map(Some);
        }
        Ok(match constants::proved_sign(expr, &self.assumptions, self.budget) {
            Some(Sign::Negative) => Some(Ordering::Less),
            Some(Sign::Zero) => Some(Ordering::Equal),
            Some(Sign::Positive) => Some(Ordering::Greater),
            _ => None,
        })
    }

    /// The absolute value if the sign is known, and else `expr` itself.
    pub fn magnitude(&self, expr: &Expr) -> Result<Expr, Unsolved> {
        Ok(if self.sign(expr)? == Some(Ordering::Less) { -expr.clone() } else { expr.clone() })
    }

    /// Whether one may divide by an expression without the unknown. If that depends on the
    /// parameters one may, and each factor that could be zero becomes a proviso.
    pub fn may_divide_by(&self, expr: &Expr) -> Result<bool, Unsolved> {
        if let Some(sign) = self.sign(expr)? {
            return Ok(sign.is_ne());
        }
        for factor in self.factors_with_parameters(expr)? {
            let is_covered = self.nonzero.borrow().contains(&factor)
                || self.is_assumed_nonzero(&factor)?
                || self.sign(&factor)?.is_some_and(Ordering::is_ne);
            if !is_covered {
                self.nonzero.borrow_mut().push(factor);
            }
        }
        Ok(true)
    }

    /// What the steps so far take for granted about the parameters.
    pub fn provisos(&self) -> Vec<Assumption> {
        let nonzero =
            |expr: &Expr| Assumption::Compare(expr.clone(), Relation::NotEqual, Expr::integer(0));
        self.nonzero.borrow().iter().map(nonzero).collect()
    }

    /// The polynomial over the factor in the parameters alone that all its terms share.
    pub(super) fn without_shared_parameters(
        &self,
        polynomial: Polynomial,
    ) -> Result<Polynomial, Unsolved> {
        if !polynomial.variables().into_iter().any(|atom| self.has_parameters(&self.atom(atom))) {
            return Ok(polynomial);
        }
        let shared = self
            .collected(&polynomial)?
            .values()
            .try_fold(Polynomial::zero(), |shared, next| shared.gcd(next, self.budget))?;
        if shared.is_constant() || !self.may_divide_by(&self.expr(&shared)?)? {
            return Ok(polynomial);
        }
        Ok(polynomial.cofactor(&shared, self.budget)?)
    }

    fn is_assumed_nonzero(&self, factor: &Expr) -> Result<bool, Unsolved> {
        for assumption in &self.assumptions {
            if let Assumption::Compare(left, relation, right) = assumption
                && !relation.admits(Ordering::Equal)
                && self.factors_with_parameters(&(left.clone() - right.clone()))?.contains(factor)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The irreducible factors of the numerator, each written in one way only.
    fn factors_with_parameters(&self, expr: &Expr) -> Result<Vec<Expr>, Unsolved> {
        let mut factors = Vec::new();
        for (factor, _) in self.fraction(expr)?.above.factor(self.budget)?.factors {
            factors.push(self.expr(&self.with_positive_start(factor.primitive(self.budget)?)?)?);
        }
        factors.retain(|factor| self.has_parameters(factor));
        Ok(factors)
    }
}
