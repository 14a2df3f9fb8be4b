//! The relations between roots of unity, and the field of the numbers made from them.
//!
//! For each odd prime p, the p-th roots of unity sum to zero. Every root of unity is a product
//! of roots of prime-power order, and the relation removes those whose p-part lies in the last
//! p-th of the circle. What remains is a basis that does not depend on the order of the roots,
//! so cos 1° needs no polynomial of degree 96.

use num_integer::Integer;

use super::polynomial::Field;
use super::{Exponent, Laurent, Powers, Term, prime_factors};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

impl Laurent {
    /// The unique form: equal polynomials reduce to the same terms.
    pub fn reduced(&self, budget: &Budget) -> Result<Self, Exhausted> {
        self.reduced_up_to(1 << 16, budget)
    }

    /// The shorter of this and a reduced form. It is empty exactly if the polynomial is zero.
    pub fn shortened(self, budget: &Budget) -> Result<Self, Exhausted> {
        if self.terms().iter().all(|term| term.turn.denominator().count_ones() == 1) {
            return Ok(self);
        }
        // A relation of p terms cannot cancel fewer than p, and p − 1 of them make a rational.
        let reduced = self.reduced_up_to(self.terms().len() as u64 + 1, budget)?;
        Ok(if reduced.terms().len() <= self.terms().len() { reduced } else { self })
    }

    /// The least n for which every turn is a multiple of 1/n.
    pub fn turn_denominator(&self) -> Result<i64, Exhausted> {
        self.terms().iter().try_fold(1, |common: i64, term| {
            Some(common.lcm(&term.turn.denominator()))
                .filter(|&common| common < 1 << 30)
                .ok_or(Exhausted)
        })
    }

    /// Raises every root of unity to `power`: a Galois conjugate, if `power` is coprime to their orders.
    pub fn galois_conjugate(&self, power: i32) -> Result<Self, Exhausted> {
        let conjugate = |term: &Term| {
            let turn = term.turn.numerator() * i64::from(power) % (2 * term.turn.denominator());
            Ok(Term::new(
                term.coefficient.clone(),
                Exponent::new(turn, term.turn.denominator())?,
                term.powers.clone(),
            ))
        };
        self.terms().iter().map(conjugate).collect()
    }

    /// The positive square root of a prime, as a quadratic Gauss sum.
    pub fn root_of_prime(prime: i64) -> Result<Self, Exhausted> {
        let root = |half_turns, parts| {
            Ok(Term::new(Rational::ONE, Exponent::new(half_turns, parts)?, Powers::default()))
        };
        if prime == 2 {
            return [root(1, 4), root(-1, 4)].into_iter().collect();
        }
        // The sum of e^(2πik²/p) is √p, or i√p if p leaves 3 on division by 4.
        let correction = if prime % 4 == 3 { prime } else { 0 };
        (0..prime).map(|k| root(4 * (k * k % prime) - correction, 2 * prime)).collect()
    }

    fn reduced_up_to(&self, largest_prime: u64, budget: &Budget) -> Result<Self, Exhausted> {
        let mut denominators: Vec<_> =
            self.terms().iter().map(|term| term.turn.denominator()).collect();
        denominators.sort_unstable();
        denominators.dedup();
        let mut primes = Vec::new();
        for denominator in denominators {
            primes.extend(
                prime_factors(&denominator.into(), largest_prime, budget)?
                    .0
                    .into_iter()
                    .map(|(prime, _)| prime),
            );
        }
        primes.sort_unstable();
        primes.dedup();
        let mut odd_primes = primes.into_iter().filter(|&prime| prime > 2);
        odd_primes.try_fold(self.clone(), |reduced, prime| reduced.reduced_at(prime, budget))
    }

    fn reduced_at(&self, prime: i64, budget: &Budget) -> Result<Self, Exhausted> {
        budget.spend(self.terms().len())?;
        let mut terms = Vec::with_capacity(self.terms().len());
        for term in self.terms() {
            if !lies_in_last_sector(term.turn, prime) {
                terms.push(term.clone());
                continue;
            }
            budget.spend(4 * prime as usize)?;
            for step in 1..prime {
                let turn = term.turn.plus(Exponent::new(2 * step, prime)?)?;
                terms.push(Term::new(-&term.coefficient, turn, term.powers.clone()));
            }
        }
        Ok(terms.into_iter().collect())
    }
}

fn lies_in_last_sector(turn: Exponent, prime: i64) -> bool {
    let (mut prime_power, mut cofactor) = (1, 2 * turn.denominator());
    while cofactor % prime == 0 {
        prime_power *= prime;
        cofactor /= prime;
    }
    if prime_power == 1 {
        return false;
    }
    let prime_part =
        (turn.numerator() * cofactor.extended_gcd(&prime_power).x).rem_euclid(prime_power);
    prime_part / (prime_power / prime) == prime - 1
}

/// A sum of rational multiples of roots of unity, in its unique form.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Cyclotomic(Laurent);

impl Cyclotomic {
    /// `constant` has no generators.
    pub fn new(constant: &Laurent, budget: &Budget) -> Result<Self, Exhausted> {
        constant.reduced(budget).map(Self)
    }

    pub fn as_laurent(&self) -> &Laurent {
        &self.0
    }

    fn conjugate(&self, power: i32, budget: &Budget) -> Result<Self, Exhausted> {
        budget.spend(self.0.terms().len())?;
        Self::new(&self.0.galois_conjugate(power)?, budget)
    }
}

impl Field for Cyclotomic {
    fn from_rational(value: Rational) -> Self {
        Self(Laurent::constant(value))
    }

    fn to_rational(&self) -> Option<Rational> {
        self.0.as_rational()
    }

    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    fn negated(&self) -> Self {
        Self(self.0.scaled(&Rational::from(-1)))
    }

    fn plus(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        budget.spend(self.0.terms().len() + other.0.terms().len())?;
        Ok(Self(self.0.plus(&other.0)))
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Exhausted> {
        Self::new(&self.0.times(&other.0, budget)?, budget)
    }

    /// Multiplies by conjugates, one orbit at a time, until the product is rational.
    fn inverse(&self, budget: &Budget) -> Result<Self, Exhausted> {
        let order = 2 * self.0.turn_denominator()? as i32;
        let (mut norm, mut cofactor) = (self.clone(), Self::one());
        for power in (3..order).rev().filter(|power| power.gcd(&order) == 1) {
            if norm.to_rational().is_some() {
                break;
            }
            let (mut conjugate, mut others) = (norm.conjugate(power, budget)?, Self::one());
            while conjugate != norm {
                others = others.times(&conjugate, budget)?;
                conjugate = conjugate.conjugate(power, budget)?;
            }
            norm = norm.times(&others, budget)?;
            cofactor = cofactor.times(&others, budget)?;
        }
        let norm = norm.to_rational().filter(|norm| !norm.is_zero()).ok_or(Exhausted)?;
        Ok(Self(cofactor.0.scaled(&norm.reciprocal())))
    }
}
