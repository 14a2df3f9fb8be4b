//! Polynomials modulo a small prime, and their factors by the method of Cantor and Zassenhaus.

use crate::budget::{Budget, Exhausted};

/// Residues from the constant upward; the last is not zero.
pub type Residues = Vec<u64>;

/// A word multiplication is this much cheaper than a unit of the budget.
const PRODUCTS_PER_UNIT: usize = 24;

/// Arithmetic modulo an odd prime below 2¹⁶, so that long sums of products fit a word.
#[derive(Clone, Copy)]
pub struct Modular<'a> {
    pub prime: u64,
    pub budget: &'a Budget,
}

pub fn primes() -> impl Iterator<Item = u64> {
    let is_prime = |odd: &u64| (3..=odd.isqrt()).all(|divisor| !odd.is_multiple_of(divisor));
    (1001..1 << 16).step_by(2).filter(is_prime)
}

pub fn trimmed(mut residues: Residues) -> Residues {
    while residues.last() == Some(&0) {
        residues.pop();
    }
    residues
}

impl Modular<'_> {
    pub fn reciprocal(self, residue: u64) -> u64 {
        let exponent = self.prime - 2;
        (0..=exponent.ilog2()).rev().fold(1, |power, bit| {
            power * power * if exponent >> bit & 1 == 1 { residue } else { 1 } % self.prime
        })
    }

    pub fn scaled(self, polynomial: &[u64], factor: u64) -> Residues {
        polynomial.iter().map(|term| term * factor % self.prime).collect()
    }

    pub fn monic(self, polynomial: &[u64]) -> Residues {
        self.scaled(polynomial, self.reciprocal(polynomial.last().copied().unwrap_or(1)))
    }

    fn minus(self, left: &[u64], right: &[u64]) -> Residues {
        let term = |of: &[u64], at: usize| of.get(at).copied().unwrap_or(0);
        let difference = |at| (term(left, at) + self.prime - term(right, at)) % self.prime;
        trimmed((0..left.len().max(right.len())).map(difference).collect())
    }

    pub fn times(self, left: &[u64], right: &[u64]) -> Result<Residues, Exhausted> {
        self.budget.spend(1 + left.len() * right.len() / PRODUCTS_PER_UNIT)?;
        let mut product = vec![0; left.len() + right.len()];
        for (shift, factor) in left.iter().enumerate() {
            add_multiple(&mut product[shift..], *factor, right);
        }
        Ok(trimmed(self.scaled(&product, 1)))
    }

    /// Quotient and remainder by a monic divisor.
    pub fn div_rem(
        self,
        dividend: &[u64],
        divisor: &[u64],
    ) -> Result<(Residues, Residues), Exhausted> {
        let degree = divisor.len() - 1;
        let length = dividend.len().saturating_sub(degree);
        self.budget.spend(1 + length * divisor.len() / PRODUCTS_PER_UNIT)?;
        let mut digits = dividend.to_vec();
        for top in (degree..digits.len()).rev() {
            digits[top] %= self.prime;
            let factor = self.prime - digits[top];
            add_multiple(&mut digits[top - degree..top], factor, divisor);
        }
        let quotient = digits.split_off(degree.min(digits.len()));
        Ok((quotient, trimmed(self.scaled(&digits, 1))))
    }

    pub fn times_modulo(
        self,
        left: &[u64],
        right: &[u64],
        modulus: &[u64],
    ) -> Result<Residues, Exhausted> {
        Ok(self.div_rem(&self.times(left, right)?, modulus)?.1)
    }

    fn power_modulo(
        self,
        base: &[u64],
        exponent: u64,
        modulus: &[u64],
    ) -> Result<Residues, Exhausted> {
        (0..=exponent.ilog2()).rev().try_fold(vec![1], |power, bit| {
            let square = self.times_modulo(&power, &power, modulus)?;
            if exponent >> bit & 1 == 1 {
                self.times_modulo(&square, base, modulus)
            } else {
                Ok(square)
            }
        })
    }

    /// The gcd with a monic `modulus`, and the multiple of `value` that is congruent to it.
    pub fn extended_gcd(
        self,
        value: &[u64],
        modulus: &[u64],
    ) -> Result<(Residues, Residues), Exhausted> {
        let mut previous = (modulus.to_vec(), Vec::new());
        let mut current = (self.div_rem(value, modulus)?.1, vec![1]);
        while let Some(&leading) = current.0.last() {
            let scale = self.reciprocal(leading);
            let (divisor, multiplier) =
                (self.scaled(&current.0, scale), self.scaled(&current.1, scale));
            let (quotient, remainder) = self.div_rem(&previous.0, &divisor)?;
            current = (remainder, self.minus(&previous.1, &self.times(&quotient, &multiplier)?));
            previous = (divisor, multiplier);
        }
        Ok(previous)
    }

    /// The irreducible factors of a monic polynomial, or `None` if one of them is repeated.
    pub fn factor(self, polynomial: &[u64]) -> Result<Option<Vec<Residues>>, Exhausted> {
        let slope = (1..).zip(&polynomial[1..]).map(|(power, term)| power * term % self.prime);
        if self.extended_gcd(&trimmed(slope.collect()), polynomial)?.0.len() > 1 {
            return Ok(None);
        }
        let frobenius = Frobenius::new(self, polynomial)?;
        let (mut factors, mut rest) = (Vec::new(), polynomial.to_vec());
        let (mut power, mut degree) = (vec![0, 1], 1);
        // x^(p^d) − x is the product of the irreducible polynomials whose degrees divide d.
        while 2 * degree < rest.len() {
            power = frobenius.apply(&power)?;
            let product = self.extended_gcd(&self.minus(&power, &[0, 1]), &rest)?.0;
            rest = self.div_rem(&rest, &product)?.0;
            factors.extend(self.split_equal_degrees(product, degree, &frobenius)?);
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(Some(factors))
    }

    /// The norm of a probe is a square modulo about half of the factors, which parts them.
    fn split_equal_degrees(
        self,
        product: Residues,
        degree: usize,
        frobenius: &Frobenius,
    ) -> Result<Vec<Residues>, Exhausted> {
        let (mut factors, mut pending) = (Vec::new(), vec![product]);
        let mut seed = 1_u64;
        while let Some(product) = pending.pop() {
            if product.len() <= degree + 1 {
                factors.extend((product.len() > 1).then_some(product));
                continue;
            }
            let probe = (1..product.len()).map(|_| next_random(&mut seed) % self.prime);
            let mut conjugate = trimmed(probe.collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = frobenius.apply(&conjugate)?;
                norm = self.times_modulo(&norm, &conjugate, &product)?;
            }
            let character = self.power_modulo(&norm, self.prime / 2, &product)?;
            let part = self.extended_gcd(&self.minus(&character, &[1]), &product)?.0;
            pending.extend([self.div_rem(&product, &part)?.0, part]);
        }
        Ok(factors)
    }
}

/// A fixed sequence that is irregular enough to choose probes and evaluation points.
pub fn next_random(state: &mut u64) -> u64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    *state >> 33
}

/// Raising to the prime's power modulo a polynomial, which is a linear map.
struct Frobenius<'a> {
    field: Modular<'a>,
    images: Vec<Residues>,
}

impl<'a> Frobenius<'a> {
    fn new(field: Modular<'a>, modulus: &[u64]) -> Result<Self, Exhausted> {
        let step = field.power_modulo(&[0, 1], field.prime, modulus)?;
        let mut images = vec![vec![1]];
        for previous in 0..modulus.len() - 2 {
            images.push(field.times_modulo(&images[previous], &step, modulus)?);
        }
        Ok(Self { field, images })
    }

    fn apply(&self, polynomial: &[u64]) -> Result<Residues, Exhausted> {
        self.field.budget.spend(1 + polynomial.len() * self.images.len() / PRODUCTS_PER_UNIT)?;
        let mut sum = vec![0; self.images.len()];
        for (factor, image) in polynomial.iter().zip(&self.images) {
            add_multiple(&mut sum, *factor, image);
        }
        Ok(trimmed(self.field.scaled(&sum, 1)))
    }
}

fn add_multiple(totals: &mut [u64], factor: u64, terms: &[u64]) {
    totals.iter_mut().zip(terms).for_each(|(total, term)| *total += factor * term);
}
