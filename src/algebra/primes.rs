//! Trial division.

use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

/// The primes up to `largest` that divide a positive whole number, with their multiplicities,
/// and the factor that is left.
pub fn prime_factors(
    whole: &Rational,
    largest: u64,
    budget: &Budget,
) -> Result<(Vec<(i64, i64)>, Rational), Exhausted> {
    let (mut rest, mut factors) = (whole.clone(), Vec::new());
    for candidate in std::iter::once(2)
        .chain((3..).step_by(2))
        .take_while(|&candidate| candidate <= largest as i64)
    {
        if let Some(small) = rest.to_i64().filter(|&small| small < candidate * candidate) {
            if small > 1 && small <= largest as i64 {
                factors.push((small, 1));
                rest = Rational::ONE;
            }
            break;
        }
        let mut multiplicity = 0;
        while let Some(quotient) = exact_quotient(&rest, candidate, budget)? {
            rest = quotient;
            multiplicity += 1;
        }
        if multiplicity > 0 {
            factors.push((candidate, multiplicity));
        }
    }
    Ok((factors, rest))
}

fn exact_quotient(
    whole: &Rational,
    divisor: i64,
    budget: &Budget,
) -> Result<Option<Rational>, Exhausted> {
    budget.spend(1 + whole.bits() as usize / 256)?;
    Ok(match whole.to_i64() {
        Some(small) => (small % divisor == 0).then(|| (small / divisor).into()),
        None => {
            let big = whole.to_big();
            (big.numer() % divisor == 0.into()).then(|| (big.numer() / divisor).into())
        }
    })
}
