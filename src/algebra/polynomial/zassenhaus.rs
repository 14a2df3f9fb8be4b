//! Factors in one variable over the rationals: found modulo a prime, lifted to a power of it, and
//! recombined (Zassenhaus, "On Hensel factorization").

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::Univariate;
use super::modular::{self, Modular, Residues};
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

type Polynomial = Univariate<Rational>;

/// With no more factors than this, recombining them costs less than trying another prime.
const FEW_FACTORS: usize = 6;
const PRIMES_TRIED: usize = 6;

/// The irreducible factors of a primitive polynomial that has no repeated factor.
pub fn irreducible_factors(
    polynomial: &Polynomial,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Exhausted> {
    if polynomial.degree() <= 1 {
        return Ok(vec![polynomial.clone()]);
    }
    let whole: Vec<_> = polynomial.coefficients().iter().map(to_whole).collect();
    let (field, factors) = factor_modulo_a_prime(&whole, budget)?;
    if factors.len() == 1 {
        return Ok(vec![polynomial.clone()]);
    }
    let (mut lifted, modulus) = lift(&whole, &factors, field)?;
    let (mut found, mut rest) = (Vec::new(), polynomial.clone());
    let mut size = 1;
    while 2 * size <= lifted.len() {
        let Some((subset, factor, cofactor)) = recombine(&rest, &lifted, size, &modulus, budget)?
        else {
            size += 1;
            continue;
        };
        subset.into_iter().rev().for_each(|index| drop(lifted.remove(index)));
        found.push(factor);
        rest = cofactor;
    }
    found.push(rest);
    Ok(found)
}

/// The remainder of least magnitude.
pub fn balanced_remainder(number: &BigInt, modulus: &BigInt) -> BigInt {
    let remainder = number.mod_floor(modulus);
    if &remainder * 2 > *modulus { remainder - modulus } else { remainder }
}

/// Each ascending choice of `size` indices below `count`.
pub fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect()), move |subset: &Vec<usize>| {
        let movable = (0..size).rfind(|&at| subset[at] + size < count + at)?;
        let moved = (subset[movable] + 1..).take(size - movable);
        Some(subset[..movable].iter().copied().chain(moved).collect())
    })
}

fn to_whole(number: &Rational) -> BigInt {
    number.to_big().to_integer()
}

fn residue(number: &BigInt, prime: u64) -> u64 {
    number.mod_floor(&prime.into()).to_u64().unwrap_or(0)
}

fn factor_modulo_a_prime<'a>(
    polynomial: &[BigInt],
    budget: &'a Budget,
) -> Result<(Modular<'a>, Vec<Residues>), Exhausted> {
    let mut attempts = Vec::new();
    for prime in modular::primes() {
        budget.spend(polynomial.len())?;
        let field = Modular { prime, budget };
        let image: Residues = polynomial.iter().map(|term| residue(term, prime)).collect();
        if image.last() != Some(&0)
            && let Some(factors) = field.factor(&field.monic(&image))?
        {
            let is_enough = factors.len() <= FEW_FACTORS || attempts.len() + 1 == PRIMES_TRIED;
            attempts.push((field, factors));
            if is_enough {
                break;
            }
        }
    }
    attempts.into_iter().min_by_key(|(_, factors)| factors.len()).ok_or(Exhausted)
}

/// Monic factors modulo a power of the prime that is past Mignotte's bound, and that power.
fn lift(
    polynomial: &[BigInt],
    factors: &[Residues],
    field: Modular,
) -> Result<(Vec<Vec<BigInt>>, BigInt), Exhausted> {
    let leading = &polynomial[polynomial.len() - 1];
    let height = polynomial.iter().map(BigInt::bits).max().unwrap_or(0);
    let bound =
        height + leading.bits() + polynomial.len() as u64 + u64::from(polynomial.len().ilog2()) + 2;
    let image: Residues = polynomial.iter().map(|term| residue(term, field.prime)).collect();
    let inverses = factors
        .iter()
        .map(|factor| Ok(field.extended_gcd(&field.div_rem(&image, factor)?.0, factor)?.1))
        .collect::<Result<Vec<_>, Exhausted>>()?;
    let mut lifted: Vec<Vec<BigInt>> =
        factors.iter().map(|factor| factor.iter().map(|&term| term.into()).collect()).collect();
    let mut modulus = BigInt::from(field.prime);
    while modulus.bits() <= bound {
        let next = &modulus * field.prime;
        let product = product_modulo(leading, lifted.iter(), &next, field.budget)?;
        let digit = |(wanted, present)| residue(&((wanted - present) / &modulus), field.prime);
        let error = modular::trimmed(polynomial.iter().zip(&product).map(digit).collect());
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            let correction = field.times_modulo(&error, inverse, factor)?;
            lifted.iter_mut().zip(correction).for_each(|(term, digit)| *term += &modulus * digit);
        }
        modulus = next;
    }
    Ok((lifted, modulus))
}

fn product_modulo<'a>(
    constant: &BigInt,
    mut factors: impl Iterator<Item = &'a Vec<BigInt>>,
    modulus: &BigInt,
    budget: &Budget,
) -> Result<Vec<BigInt>, Exhausted> {
    factors.try_fold(vec![constant.clone()], |product, factor| {
        budget.spend(product.len() * factor.len() * (1 + (modulus.bits() / 256) as usize))?;
        let mut next = vec![BigInt::zero(); product.len() + factor.len() - 1];
        for (shift, left) in product.iter().enumerate() {
            next[shift..].iter_mut().zip(factor).for_each(|(total, right)| *total += left * right);
        }
        Ok(next.iter().map(|term| balanced_remainder(term, modulus)).collect())
    })
}

/// A subset of the lifted factors that makes a true factor, with that factor and its cofactor.
fn recombine(
    polynomial: &Polynomial,
    lifted: &[Vec<BigInt>],
    size: usize,
    modulus: &BigInt,
    budget: &Budget,
) -> Result<Option<(Vec<usize>, Polynomial, Polynomial)>, Exhausted> {
    let leading = to_whole(&polynomial.leading_coefficient());
    // A factor's values at 0 and 1 divide the polynomial's, which rules out most subsets cheaply.
    let values = |terms: &[BigInt]| [terms[0].clone(), terms.iter().sum()];
    let whole: Vec<_> = polynomial.coefficients().iter().map(to_whole).collect();
    let multiples = values(&whole).map(|value| value * &leading);
    let parts: Vec<_> = lifted.iter().map(|factor| values(factor)).collect();
    for subset in subsets(lifted.len(), size) {
        budget.spend(4 * size)?;
        let divides = |(at, multiple): (usize, &BigInt)| {
            let value =
                subset.iter().fold(leading.clone(), |value, &index| value * &parts[index][at]);
            multiple.is_multiple_of(&balanced_remainder(&value, modulus))
        };
        if !multiples.iter().enumerate().all(divides) {
            continue;
        }
        let product =
            product_modulo(&leading, subset.iter().map(|&index| &lifted[index]), modulus, budget)?;
        let factor =
            Polynomial::new(product.into_iter().map(Rational::from).collect()).primitive(budget)?;
        if let Some(cofactor) = polynomial.divided_exactly(&factor, budget)? {
            return Ok(Some((subset, factor, cofactor)));
        }
    }
    Ok(None)
}
