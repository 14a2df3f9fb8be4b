//! The real elements of the coefficient field: their signs, and the one way to write each.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::algebra::polynomial::{Field, OrderedField};
use crate::algebra::{Cyclotomic, Exponent, Laurent, Powers, Term, prime_factors};
use crate::budget::{Budget, Exhausted};
use crate::decide::{compare, exact_value};
use crate::expr::{Expr, Function, Node, Rational};

/// Only for elements that are real.
impl OrderedField for Cyclotomic {
    fn sign(&self, budget: &Budget) -> Result<Ordering, Exhausted> {
        match self.to_rational() {
            Some(number) => number.sign(budget),
            None => {
                compare(&sum_of_cosines(&cosines(self.as_laurent())), &Expr::integer(0), budget)
                    .ok_or(Exhausted)
            }
        }
    }
}

pub fn imaginary_unit(budget: &Budget) -> Result<Cyclotomic, Exhausted> {
    Cyclotomic::new(&Term::new(Rational::ONE, Exponent::HALF, Powers::default()).into(), budget)
}

/// A real number in square roots of rationals if it can be, else with cosines of acute angles.
/// Every choice depends on the unique form of the number alone, so equal numbers look the same.
pub fn written(number: &Cyclotomic, budget: &Budget) -> Result<Expr, Exhausted> {
    let cosines = cosines(&thinned(number.as_laurent(), budget)?);
    let is_nested =
        |node: &Node| matches!(node, Node::Root(radicand, _) if radicand.as_rational().is_none());
    let in_surds = |cosines: &BTreeMap<_, _>| {
        exact_value(&sum_of_cosines(cosines), budget).filter(|value| !value.any(is_nested))
    };
    let written = in_surds(&cosines).unwrap_or_else(|| {
        let (twelfths, others) =
            cosines.into_iter().partition(|(turn, _)| (turn * Rational::from(12)).is_integer());
        let surds = in_surds(&twelfths).unwrap_or_else(|| sum_of_cosines(&twelfths));
        Expr::sum([surds, sum_of_cosines(&others)].into_iter().filter(|part| !part.is_number(0)))
    });
    // A search for square roots that was cut short would make the form depend on the budget.
    budget.spend(1)?;
    Ok(written)
}

/// The real part, as the coefficient of cos tπ for each t in [0, 1/2).
fn cosines(number: &Laurent) -> BTreeMap<Rational, Rational> {
    let mut cosines = BTreeMap::new();
    for term in number.terms() {
        let (turn, coefficient) = match term.turn.cmp(&Exponent::HALF) {
            Ordering::Less => (term.turn.to_rational(), term.coefficient.clone()),
            Ordering::Equal => continue,
            Ordering::Greater => (Rational::ONE - term.turn.to_rational(), -&term.coefficient),
        };
        let total = cosines.entry(turn).or_insert(Rational::ZERO);
        *total = &*total + coefficient;
    }
    cosines.retain(|_, coefficient| !coefficient.is_zero());
    cosines
}

fn sum_of_cosines(cosines: &BTreeMap<Rational, Rational>) -> Expr {
    let cosine = |turn: &Rational| {
        if turn.is_zero() {
            Expr::integer(1)
        } else {
            Expr::call(Function::COS, Expr::pi().scaled(turn))
        }
    };
    Expr::sum(cosines.iter().map(|(turn, coefficient)| cosine(turn).scaled(coefficient)))
}

/// Subtracts regular polygons of roots of unity, which sum to zero, while that removes terms.
/// The unique form spreads a single cosine over many.
fn thinned(number: &Laurent, budget: &Budget) -> Result<Laurent, Exhausted> {
    let order = number.turn_denominator()?;
    let primes = prime_factors(&order.into(), order as u64, budget)?.0;
    let mut number = number.clone();
    for (prime, _) in primes.into_iter().filter(|&(prime, _)| prime > 2) {
        let corner = |index| {
            Ok(Term::new(Rational::ONE, Exponent::new(2 * index, prime)?, Powers::default()))
        };
        let polygon = (0..prime).map(corner).collect::<Result<Laurent, Exhausted>>()?;
        for term in number.clone().terms() {
            budget.spend(number.terms().len())?;
            let thinner = number.minus(&polygon.times(&term.clone().into(), budget)?);
            if thinner.terms().len() < number.terms().len() {
                number = thinner;
            }
        }
    }
    Ok(number)
}
