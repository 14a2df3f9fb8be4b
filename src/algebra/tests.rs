use proptest::prelude::*;

use super::polynomial::Field;
use super::*;
use crate::budget::Budget;
use crate::expr::Rational;
use crate::testing::seeded;

fn root_of_unity(coefficient: i64, half_turns: i64, parts: i64) -> Term {
    Term::new(coefficient.into(), Exponent::new(half_turns, parts).unwrap(), Powers::default())
}

/// Three numbers of one cyclotomic field.
fn numbers() -> impl Strategy<Value = [Cyclotomic; 3]> {
    prop::sample::select(vec![4, 7, 9, 12, 15, 17, 18]).prop_flat_map(|parts| {
        let term = (-3..4_i64, 0..2 * parts).prop_map(move |(coefficient, half_turns)| {
            root_of_unity(coefficient, half_turns, parts)
        });
        let number = prop::collection::vec(term, 1..4);
        prop::array::uniform3(number.prop_map(|terms| {
            Cyclotomic::new(&terms.into_iter().collect(), &Budget::default()).unwrap()
        }))
    })
}

fn real_part(number: &Laurent) -> f64 {
    let angle = |term: &Term| term.turn.to_rational().to_f64() * std::f64::consts::PI;
    number.terms().iter().map(|term| term.coefficient.to_f64() * angle(term).cos()).sum()
}

#[test]
fn the_corners_of_a_regular_polygon_sum_to_zero() {
    for corners in 2..=105 {
        let sum: Laurent =
            (0..corners).map(|corner| root_of_unity(1, 2 * corner, corners)).collect();
        assert!(sum.shortened(&Budget::default()).unwrap().is_empty(), "{corners}");
    }
}

#[test]
fn gauss_sums_are_positive_square_roots() {
    let budget = Budget::default();
    for prime in [2, 3, 5, 7, 11, 13, 17, 19, 101] {
        let root = Laurent::root_of_prime(prime).unwrap();
        let square = root.times(&root, &budget).unwrap().reduced(&budget).unwrap();
        assert_eq!(square.as_rational(), Some(prime.into()));
        assert!(real_part(&root) > 0.0, "{prime}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn cyclotomic_numbers_obey_the_field_laws([a, b, c] in numbers()) {
        let budget = Budget::default();
        let times = |left: &Cyclotomic, right| left.times(right, &budget).unwrap();
        let plus = |left: &Cyclotomic, right| left.plus(right, &budget).unwrap();
        let (ab, ac, bc, b_plus_c) = (times(&a, &b), times(&a, &c), times(&b, &c), plus(&b, &c));
        prop_assert_eq!(&ab, &times(&b, &a));
        prop_assert_eq!(times(&ab, &c), times(&a, &bc));
        prop_assert_eq!(times(&a, &b_plus_c), plus(&ab, &ac));
        prop_assert!(a.plus(&a.negated(), &budget).unwrap().is_zero());
        if !a.is_zero() {
            prop_assert_eq!(a.inverse(&budget).unwrap().times(&a, &budget).unwrap(), Cyclotomic::one());
        }
    }

    #[test]
    fn reducing_keeps_the_value(half_turns in 0..2000_i64, parts in 1..400_i64) {
        let root = Laurent::from(root_of_unity(1, half_turns, parts));
        prop_assert!((real_part(&root.reduced(&Budget::default()).unwrap()) - real_part(&root)).abs() < 1e-9);
    }

    #[test]
    fn small_and_big_rationals_agree(a in any::<i64>(), b in 1..i64::MAX, c in any::<i64>(), d in 1..1000_i64) {
        let (left, right) = (Rational::new(a, b), Rational::new(c, d));
        let (big_left, big_right) = (left.to_big().into_owned(), right.to_big().into_owned());
        prop_assert_eq!(&left + &right, (&big_left + &big_right).into());
        prop_assert_eq!(&left * &right, (&big_left * &big_right).into());
        prop_assert_eq!(left.cmp(&right), big_left.cmp(&big_right));
    }
}
