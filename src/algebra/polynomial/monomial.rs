//! Products of powers of numbered variables.

use smallvec::SmallVec;

/// The exponent of each variable, without trailing zeros. The order is lexicographic, with
/// variable 0 the most significant.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(Exponents);

/// Copies the whole slice at once, where the derived method would go one by one.
impl Clone for Monomial {
    fn clone(&self) -> Self {
        Self(Exponents::from_slice(&self.0))
    }
}

type Exponents = SmallVec<[u32; 12]>;

impl Monomial {
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Self {
        Self::trimmed(exponents.into_iter().collect())
    }

    pub fn power(variable: usize, exponent: u32) -> Self {
        Self::default().with_exponent(variable, exponent)
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn exponent(&self, variable: usize) -> u32 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    /// Each variable that occurs, with its exponent.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.0.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0)
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().fold(0, |sum, &exponent| sum.saturating_add(exponent))
    }

    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Self {
        let mut exponents = Exponents::from_slice(&self.0);
        exponents.resize(self.0.len().max(variable + 1), 0);
        exponents[variable] = exponent;
        Self::trimmed(exponents)
    }

    /// The product, unless an exponent overflows.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let (long, short) =
            if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        long.combined(short, u32::checked_add)
    }

    /// The quotient, if `other` divides this.
    pub fn over(&self, other: &Self) -> Option<Self> {
        (other.0.len() <= self.0.len()).then(|| self.combined(other, u32::checked_sub))?
    }

    pub fn gcd(&self, other: &Self) -> Self {
        Self::new(self.0.iter().zip(&other.0).map(|(&left, &right)| left.min(right)))
    }

    fn combined(&self, shorter: &Self, combine: impl Fn(u32, u32) -> Option<u32>) -> Option<Self> {
        let mut exponents = Exponents::from_slice(&self.0);
        for (own, other) in exponents.iter_mut().zip(&shorter.0) {
            *own = combine(*own, *other)?;
        }
        Some(Self::trimmed(exponents))
    }

    fn trimmed(mut exponents: Exponents) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }
}
