use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::partial_fractions::PartialFraction;
use super::*;
use crate::budget::{Budget, Exhausted};
use crate::expr::Rational;

type Dense = Univariate<Rational>;
type Sparse = Multivariate<Rational>;

fn ample() -> Budget {
    Budget::new(u64::MAX)
}

fn dense(coefficients: &[i64]) -> Dense {
    Dense::new(coefficients.iter().map(|&term| term.into()).collect())
}

fn sparse(terms: &[([u32; 3], i64)]) -> Sparse {
    let terms = terms.iter().map(|&(powers, term)| (Monomial::new(powers), term.into()));
    Sparse::from_terms(terms, &ample()).unwrap()
}

fn power_minus_one(exponent: usize) -> Dense {
    dense(&[&[-1], &vec![0; exponent - 1][..], &[1]].concat())
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Sparse>) -> Sparse {
    factors.into_iter().fold(Sparse::one(), |all, factor| all.times(factor, &ample()).unwrap())
}

fn multiplied_out(factored: &Factored<Rational, Sparse>) -> Sparse {
    let copies = factored.factors.iter().flat_map(|(factor, power)| vec![factor; *power as usize]);
    product(copies).scaled(&factored.constant, &ample()).unwrap()
}

fn count(polynomial: &Sparse) -> u32 {
    polynomial.factor(&ample()).unwrap().factors.iter().map(|(_, power)| power).sum()
}

fn any_dense() -> impl Strategy<Value = Dense> {
    vec(-9..10_i64, 2..7)
        .prop_map(|terms| dense(&terms))
        .prop_filter("constant", |it| it.degree() > 0)
}

fn any_sparse() -> impl Strategy<Value = Sparse> {
    let terms = vec(([0..3_u32, 0..3_u32, 0..2_u32], -4..5_i64), 1..5);
    terms.prop_map(|terms| sparse(&terms)).prop_filter("constant", |it| !it.is_constant())
}

#[test]
fn a_power_minus_one_has_a_factor_for_each_divisor() {
    for exponent in [1, 2, 12, 17, 36, 60] {
        let factored = power_minus_one(exponent).factor(&Budget::default()).unwrap();
        let divisors = (1..=exponent).filter(|divisor| exponent % divisor == 0).count();
        assert_eq!(factored.factors.len(), divisors, "x^{exponent} - 1");
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
    // The minimal polynomial of √2 + √3 + √5.
    let polynomial = dense(&[576, 0, -960, 0, 352, 0, -40, 0, 1]);
    assert_eq!(polynomial.factor(&ample()).unwrap().factors, [(polynomial.clone(), 1)]);
    assert_eq!(polynomial.real_roots(&ample()).unwrap().len(), 8);
}

#[test]
fn school_identities_factor() {
    let cubes = sparse(&[([3, 0, 0], 1), ([0, 3, 0], 1), ([0, 0, 3], 1), ([1, 1, 1], -3)]);
    let sophie_germain = sparse(&[([4, 0, 0], 1), ([0, 4, 0], 4)]);
    let sixth_powers = sparse(&[([6, 0, 0], 1), ([0, 6, 0], -1)]);
    let circle = sparse(&[([2, 0, 0], 1), ([0, 2, 0], 1), ([0, 0, 0], -1)]);
    let squares = [([2, 2, 0], 2), ([2, 0, 2], 2), ([0, 2, 2], 2)];
    let heron = sparse(&[squares, [([4, 0, 0], -1), ([0, 4, 0], -1), ([0, 0, 4], -1)]].concat());
    assert_eq!(
        [cubes, sophie_germain, sixth_powers, circle, heron].map(|it| count(&it)),
        [2, 2, 4, 1, 4]
    );
}

#[test]
fn huge_degrees_exhaust_the_budget() {
    let huge = sparse(&[([2_000_000_000, 0, 0], 1), ([0, 2, 0], 1), ([0, 0, 0], 1)]);
    assert_eq!(huge.factor(&Budget::new(100_000)), Err(Exhausted));
    assert_eq!(huge.pow(3, &Budget::default()), Err(Exhausted));
    assert_eq!(power_minus_one(5000).factor(&Budget::new(100_000)), Err(Exhausted));
}

proptest! {
    #![proptest_config(Config {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn division_leaves_a_smaller_remainder(dividend in any_dense(), divisor in any_dense()) {
        let (quotient, remainder) = dividend.div_rem(&divisor, &ample())?;
        prop_assert!(remainder.degree() < divisor.degree());
        prop_assert_eq!(quotient.times(&divisor, &ample())?.plus(&remainder, &ample())?, dividend);
    }

    #[test]
    fn a_common_factor_multiplies_the_gcd(a in any_sparse(), b in any_sparse(), c in any_sparse()) {
        let common = product([&a, &c]).gcd(&product([&b, &c]), &ample())?;
        prop_assert_eq!(common, product([&a.gcd(&b, &ample())?, &c]).monic(&ample())?);
    }

    #[test]
    fn square_free_parts_multiply_back(a in any_sparse(), b in any_sparse()) {
        let whole = product([&a, &b, &b]);
        let parts = whole.square_free(&ample())?;
        prop_assert!(parts.factors.iter().any(|(_, power)| *power >= 2));
        prop_assert_eq!(multiplied_out(&parts), whole);
    }

    #[test]
    fn a_product_has_the_factors_of_its_parts(parts in prop_oneof![
        vec(any_sparse(), 2..4),
        vec(any_dense().prop_map(|it| Sparse::from_univariate(&it, 0)), 2..6),
    ]) {
        let whole = product(&parts);
        prop_assert_eq!(count(&whole), parts.iter().map(count).sum::<u32>());
        prop_assert_eq!(multiplied_out(&whole.factor(&ample())?), whole);
    }

    #[test]
    fn partial_fractions_add_up(above in any_dense(), a in any_dense(), b in any_dense()) {
        let budget = ample();
        let below = a.pow(2, &budget)?.times(&b, &budget)?;
        let parts = above.partial_fractions(&below, &budget)?;
        let mut sum = parts.whole.times(&below, &budget)?;
        for PartialFraction { numerator, base, power } in parts.fractions {
            prop_assert!(numerator.degree() < base.degree());
            let others = below.divided_exactly(&base.pow(power, &budget)?, &budget)?.unwrap();
            sum = sum.plus(&numerator.times(&others, &budget)?, &budget)?;
        }
        prop_assert_eq!(sum, above);
    }

    #[test]
    fn each_planted_root_is_isolated(planted in vec((-20..21_i64, 1..9_i64), 1..8)) {
        let mut planted: Vec<_> = planted.iter().map(|&(n, d)| Rational::new(n, d)).collect();
        let polynomial = planted.iter().try_fold(dense(&[3, 1, 1]), |all, root| {
            all.times(&Dense::vanishing_at(root), &ample())
        })?;
        planted.sort();
        planted.dedup();
        let roots = polynomial.real_roots(&ample())?;
        prop_assert_eq!(roots.len(), planted.len());
        for (mut root, planted) in roots.into_iter().zip(planted) {
            root.refine(&Rational::new(1, 1000), &ample())?;
            prop_assert!(root.low <= planted && planted <= root.high);
        }
    }
}
