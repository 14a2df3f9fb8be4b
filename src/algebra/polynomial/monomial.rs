//! Products of powers of numbered variables.

use smallvec::SmallVec;

/// The exponent of each variable, without trailing zeros. The order is lexicographic, with
/// variable 0 the most significant.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[u32; 6]>);

impl Monomial {
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Self {
        let mut exponents: SmallVec<_> = exponents.into_iter().collect();
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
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
        let length = self.0.len().max(variable + 1);
        Self::new((0..length).map(|at| if at == variable { exponent } else { self.exponent(at) }))
    }

    /// The product, unless an exponent overflows.
    pub fn times(&self, other: &Self) -> Option<Self> {
        self.zip(other, u32::checked_add)
    }

    /// The quotient, if `other` divides this.
    pub fn over(&self, other: &Self) -> Option<Self> {
        self.zip(other, u32::checked_sub)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        Self::new(self.0.iter().zip(&other.0).map(|(&left, &right)| left.min(right)))
    }

    fn zip(&self, other: &Self, combine: fn(u32, u32) -> Option<u32>) -> Option<Self> {
        (0..self.0.len().max(other.0.len()))
            .map(|at| combine(self.exponent(at), other.exponent(at)))
            .collect::<Option<SmallVec<[u32; 6]>>>()
            .map(Self::new)
    }
}
