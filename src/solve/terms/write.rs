//! From polynomials to expressions, laid out as in a textbook.

use std::cmp::Reverse;

use super::{Polynomial, Terms};
use crate::algebra::polynomial::Monomial;
use crate::expr::{Expr, Node, Rational};
use crate::solve::Unsolved;
use crate::solve::real::Unit;

impl Terms<'_> {
    pub fn expr(&self, polynomial: &Polynomial) -> Result<Expr, Unsolved> {
        self.expr_in(polynomial, self.unit)
    }

    pub(super) fn expr_in(&self, polynomial: &Polynomial, unit: Unit) -> Result<Expr, Unsolved> {
        let denominator = polynomial.content(self.budget)?.denominator();
        if polynomial.terms().len() > 1 && !denominator.is_one() && self.is_surd(polynomial) {
            return Ok(self.expr_in(&polynomial.scaled(&denominator, self.budget)?, unit)?
                / Expr::rational(&denominator));
        }
        let mut terms = Vec::new();
        for (kernels, coefficient) in self.in_order(polynomial)? {
            if kernels.is_one() || coefficient.terms().len() == 1 {
                let whole = |monomial: &Monomial| {
                    self.product(&monomial.times(&kernels).unwrap_or_default())
                };
                terms.extend(
                    coefficient
                        .terms()
                        .map(|(monomial, factor)| unit.multiple(factor, &whole(monomial))),
                );
            } else {
                let content = coefficient.content(self.budget)?;
                let bracket = self.expr_in(&coefficient.primitive(self.budget)?, unit)?;
                terms.push((bracket * self.product(&kernels)).scaled(&content));
            }
        }
        if self.is_surd(polynomial) {
            terms
                .rotate_right(usize::from(!polynomial.coefficient(&Monomial::default()).is_zero()));
        }
        if let [first, second] = &mut terms[..]
            && matches!(first.node(), Node::Negation(_))
            && !matches!(second.node(), Node::Negation(_))
        {
            std::mem::swap(first, second);
        }
        Ok(Expr::sum(terms))
    }

    /// Whether the term of highest degree has a minus sign.
    pub fn starts_negative(&self, polynomial: &Polynomial) -> Result<bool, Unsolved> {
        let groups = self.in_order(polynomial)?;
        Ok(groups
            .first()
            .is_some_and(|(_, coefficient)| coefficient.leading_coefficient().is_negative()))
    }

    fn in_order(&self, polynomial: &Polynomial) -> Result<Vec<(Monomial, Polynomial)>, Unsolved> {
        let mut groups: Vec<_> = self.collected(polynomial)?.into_iter().rev().collect();
        groups.sort_by_key(|(kernels, _)| Reverse(kernels.degree()));
        Ok(groups)
    }

    /// Constants first, and square roots of rationals under one sign.
    pub(super) fn product(&self, monomial: &Monomial) -> Expr {
        let mut radicand = Rational::ONE;
        let mut powers = Vec::new();
        for (variable, power) in monomial.powers() {
            let atom = &self.atoms.borrow()[variable];
            match &atom.power {
                Some((2, square)) if square.is_constant() && power == 1 => {
                    radicand = radicand * square.leading_coefficient()
                }
                _ => powers.push((atom.varies, atom.expr.clone(), power)),
            }
        }
        powers.sort();
        let raised = |(_, atom, power): (bool, Expr, u32)| {
            if power == 1 { atom } else { atom.pow(Expr::integer(power.into())) }
        };
        let root = (!radicand.is_one()).then(|| Expr::rational(&radicand).sqrt());
        Expr::product(root.into_iter().chain(powers.into_iter().map(raised)))
    }
}
