//! Gröbner bases by Buchberger's algorithm, to tell what follows from polynomial equations.

use super::{Field, Monomial, Multivariate};
use crate::budget::{Budget, Exhausted};

/// The polynomials that are sums of multiples of those added.
///
/// Inside, variable 0 carries the degree of each monomial. That turns the lexicographic order
/// into a graded one, whose bases are far smaller.
pub struct Ideal<F> {
    /// Monic, each with its leading monomial. It is completed only as far as a question needs.
    basis: Vec<(Monomial, Multivariate<F>)>,
    /// Pairs of the basis still to be reduced, with the least common multiple of their leading
    /// monomials, the least last.
    pairs: Vec<(Monomial, [usize; 2])>,
}

impl<F: Field> Ideal<F> {
    pub fn zero() -> Self {
        Self { basis: Vec::new(), pairs: Vec::new() }
    }

    pub fn add(&mut self, polynomial: &Multivariate<F>, budget: &Budget) -> Result<(), Exhausted> {
        self.insert(graded(polynomial, budget)?, budget).map(drop)
    }

    pub fn contains_any(
        &mut self,
        polynomials: &[Multivariate<F>],
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let mut rests =
            polynomials.iter().map(|it| graded(it, budget)).collect::<Result<Vec<_>, _>>()?;
        loop {
            for rest in &mut rests {
                *rest = self.remainder(rest.clone(), budget)?;
                if rest.is_zero() {
                    return Ok(true);
                }
            }
            if !self.grow(budget)? {
                return Ok(false);
            }
        }
    }

    /// Adds one member to the basis, unless it is complete.
    fn grow(&mut self, budget: &Budget) -> Result<bool, Exhausted> {
        while let Some((multiple, pair)) = self.pairs.pop() {
            let [first, second] = pair.map(|index| {
                let (leading, polynomial) = &self.basis[index];
                let cofactor = multiple.over(leading).ok_or(Exhausted)?;
                Multivariate::term(cofactor, F::one()).times(polynomial, budget)
            });
            if self.insert(first?.minus(&second?, budget)?, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the member adds anything to the basis.
    fn insert(&mut self, member: Multivariate<F>, budget: &Budget) -> Result<bool, Exhausted> {
        let remainder = self.remainder(member, budget)?.monic(budget)?;
        let Some((leading, _)) = remainder.leading_term() else { return Ok(false) };
        budget.spend(self.pairs.len() + self.basis.len())?;
        self.pair_with(&leading);
        self.basis.push((leading, remainder));
        Ok(true)
    }

    /// Adds the pairs of a new member, and drops those that Buchberger's two criteria make needless.
    fn pair_with(&mut self, new: &Monomial) {
        let pairs = &mut self.pairs;
        pairs.retain(|(multiple, pair)| {
            multiple.over(new).is_none()
                || pair.iter().any(|&index| lcm(&self.basis[index].0, new) == *multiple)
        });
        for (index, (leading, _)) in self.basis.iter().enumerate() {
            if leading.gcd(new).powers().any(|(variable, _)| variable > 0) {
                pairs.push((lcm(leading, new), [index, self.basis.len()]));
            }
        }
        pairs.sort_by(|first, second| second.0.cmp(&first.0));
    }

    fn remainder(
        &self,
        mut rest: Multivariate<F>,
        budget: &Budget,
    ) -> Result<Multivariate<F>, Exhausted> {
        let mut irreducible = Vec::new();
        while let Some((monomial, coefficient)) = rest.leading_term() {
            budget.spend(1 + self.basis.len() / 4)?;
            let divisor = (self.basis.iter())
                .find_map(|(leading, divisor)| Some((monomial.over(leading)?, divisor)));
            match divisor {
                Some((cofactor, divisor)) => {
                    rest.add_multiple(&cofactor, &coefficient.negated(), divisor, budget)?;
                }
                None => {
                    rest.add_term(monomial.clone(), coefficient.negated(), budget)?;
                    irreducible.push((monomial, coefficient));
                }
            }
        }
        Multivariate::from_terms(irreducible, budget)
    }
}

fn graded<F: Field>(
    polynomial: &Multivariate<F>,
    budget: &Budget,
) -> Result<Multivariate<F>, Exhausted> {
    let terms = polynomial.terms().map(|(monomial, coefficient)| {
        let powers = monomial.powers().map(|(variable, exponent)| (variable + 1, exponent));
        (with_degree(powers), coefficient.clone())
    });
    Multivariate::from_terms(terms, budget)
}

fn lcm(first: &Monomial, second: &Monomial) -> Monomial {
    let variables = first.powers().chain(second.powers()).filter(|(variable, _)| *variable > 0);
    with_degree(variables.map(|(it, _)| (it, first.exponent(it).max(second.exponent(it)))))
}

fn with_degree(powers: impl Iterator<Item = (usize, u32)>) -> Monomial {
    let monomial = powers.fold(Monomial::default(), |monomial, (variable, exponent)| {
        monomial.with_exponent(variable, exponent)
    });
    monomial.with_exponent(0, monomial.degree())
}
