//! Whole powers and roots of terms.

use super::{Atom, AtomPowers, Terms, add_unless_zero};
use crate::algebra::prime_factors;
use crate::budget::Budget;
use crate::expr::{Expr, Rational};

/// Numbers are not raised beyond this many bits.
const MAX_BITS: u64 = 8192;
/// Primes up to this one are taken out of a root.
const LARGEST_PRIME: u64 = 1000;

impl Terms {
    /// `None` for a division by zero, or if the budget runs out.
    pub fn pow(&self, exponent: &Rational, budget: &Budget) -> Option<Self> {
        if self.is_zero() {
            return exponent.is_positive().then(Self::default);
        }
        if !exponent.is_integer() {
            return self.root(exponent, budget);
        }
        let whole = exponent.to_i64()?;
        if let Some((monomial, number)) = self.as_term() {
            let whole = i32::try_from(whole).ok().filter(|whole| {
                number.abs().is_one() || number.bits() * u64::from(whole.unsigned_abs()) <= MAX_BITS
            })?;
            let raised = monomial.iter().map(|(atom, own)| (atom.clone(), own * exponent));
            return Self::reduced(raised.collect(), number.pow(whole), budget);
        }
        if whole >= 0 {
            return (0..whole).try_fold(Self::from(1), |power, _| power.times(self, budget));
        }
        let content = if self.looks_negative() { -self.content() } else { self.content() };
        let group = Self::atom(Atom::Group(self.scaled(&content.reciprocal())), exponent.clone());
        group.times(&Self::from(content).pow(exponent, budget)?, budget)
    }

    fn content(&self) -> Rational {
        self.others.values().fold(self.number.clone(), |content, number| content.gcd(number)).abs()
    }

    /// A power whose exponent is a fraction. Only what is surely positive leaves the root.
    fn root(&self, exponent: &Rational, budget: &Budget) -> Option<Self> {
        let content = self.content();
        let surd = |(prime, count): (Rational, i64)| {
            (Atom::Group(prime.into()), exponent * Rational::from(count))
        };
        let mut outside: AtomPowers =
            prime_powers(&content, budget)?.into_iter().map(surd).collect();
        let mut inside = self.scaled(&content.reciprocal());
        if let Some((monomial, sign)) = inside.as_term() {
            let is_alone = monomial.len() == 1 && sign.is_one();
            let (free, held): (AtomPowers, AtomPowers) =
                monomial.clone().into_iter().partition(|(atom, own)| match atom {
                    Atom::Exp(_) => true,
                    Atom::Power(..) => false,
                    Atom::Plain(constant) if *constant == Expr::pi() => true,
                    // An odd power has the sign of its base.
                    _ => is_alone && !(own.numerator() * Rational::HALF).is_integer(),
                });
            for (atom, own) in free {
                outside.combine(atom, own * exponent, add_unless_zero);
            }
            inside = Self::term(held, sign.clone());
        }
        if inside != Self::from(1) {
            outside.insert(Atom::Group(inside), exponent.clone());
        }
        Self::reduced(outside, Rational::ONE, budget)
    }
}

/// The small primes of a positive number with their exponents, and whatever is left.
pub fn prime_powers(number: &Rational, budget: &Budget) -> Option<Vec<(Rational, i64)>> {
    let mut powers = Vec::new();
    for (whole, sign) in [(number.numerator(), 1), (number.denominator(), -1)] {
        let (primes, rest) = prime_factors(&whole, LARGEST_PRIME, budget).ok()?;
        powers.extend(primes.into_iter().map(|(prime, count)| (prime.into(), sign * count)));
        powers.extend((!rest.is_one()).then_some((rest, sign)));
    }
    Some(powers)
}
