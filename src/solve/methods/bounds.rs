//! Equations that the bounds of sine and cosine settle, such as `\sin 7x + \cos 2x = -2`.

use std::cmp::Ordering;

use super::MoveAttempt;
use crate::expr::{Expr, Rational, Relation};
use crate::solve::moves::{Guard, SolvingMove};
use crate::solve::terms::{Polynomial, Terms};
use crate::solve::{Unsolved, constants};

/// `coefficient · product`, where `product` is made of sines and cosines, or is 1.
struct Bounded {
    coefficient: Expr,
    product: Expr,
    /// The value of the product that takes the term furthest to one side.
    bound: Expr,
}

impl Terms<'_> {
    /// If a sum of bounded terms can only just be zero, each term is at its bound.
    pub(super) fn extreme_values(&self, polynomial: &Polynomial) -> MoveAttempt {
        let bounded =
            self.trig_kernels(polynomial).iter().filter(|call| call.is_sine_or_cosine()).count();
        if bounded < 2
            || bounded < self.kernels(polynomial).len()
            || self.has_parameters(&self.expr(polynomial)?)
        {
            return Ok(None);
        }
        for side in [Ordering::Greater, Ordering::Less] {
            let terms = self.bounded_terms(polynomial, side)?;
            let [first, rest @ ..] = &terms[..] else { break };
            if rest.iter().all(|term| term.product.is_number(1)) {
                break;
            }
            let furthest =
                Expr::sum(terms.iter().map(|term| term.coefficient.clone() * term.bound.clone()));
            let reach = constants::sign(&self.normal(&furthest)?, self.budget)?;
            if reach == side.reverse() {
                return Ok(Some(SolvingMove::new(
                    "the terms are too small to balance the constant",
                    [],
                )));
            }
            if reach.is_eq() {
                let shortfall = |term: &Bounded| {
                    term.coefficient.clone() * (term.product.clone() - term.bound.clone())
                };
                let others = self.expr(&self.numerator(&Expr::sum(rest.iter().map(shortfall)))?)?;
                let next = SolvingMove::to(
                    "each term must be at its bound",
                    first.product.clone(),
                    first.bound.clone(),
                );
                return Ok(Some(next.guarded([Guard::Case(others, Relation::Equal)])));
            }
        }
        Ok(None)
    }

    /// The constant term comes last.
    fn bounded_terms(
        &self,
        polynomial: &Polynomial,
        side: Ordering,
    ) -> Result<Vec<Bounded>, Unsolved> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in self.collected(polynomial)?.into_iter().rev() {
            let coefficient = self.expr(&coefficient)?;
            let is_highest =
                monomial.is_one() || constants::sign(&coefficient, self.budget)? == side;
            let lowest = if monomial.powers().all(|(_, power)| power % 2 == 0) { 0 } else { -1 };
            let product = self.expr(&Polynomial::term(monomial, Rational::ONE))?;
            terms.push(Bounded {
                coefficient,
                product,
                bound: Expr::integer(if is_highest { 1 } else { lowest }),
            });
        }
        Ok(terms)
    }
}
