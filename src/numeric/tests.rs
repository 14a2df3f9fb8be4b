use proptest::prelude::*;

use super::*;
use crate::elaborate::{parse_assumptions, parse_expression};
use crate::expr::{Comparison, Function, Parity, Rational};
use crate::testing::{expressions, seeded};
use interval::Intervals;

#[test]
fn decimals() {
    for (source, digits, expected) in [
        (r"\pi", 30, Some("3.14159265358979323846264338328")),
        (r"-\frac{\sqrt2}{2}", 4, Some("-0.7071")),
        (r"\sin(10^{22})", 6, Some("-0.852201")),
        (r"e^{20}", 4, Some("4.852e8")),
        (r"1 - \cos(10^{-15})", 3, Some("5e-31")),
        (r"\frac{1}{800}", 2, Some("0.0013")),
        (r"\sin^2\frac{\pi}{6}", 1, Some("0.3")),
        (r"999.96", 4, Some("1000")),
        (r"\sqrt{-1}", 4, None),
        (r"9^{9^{9^9}}", 4, None),
    ] {
        let written = decimal(&parse_expression(source).unwrap(), digits, &Budget::default());
        assert_eq!(written.as_deref(), expected, "{source}");
    }
}

#[test]
fn a_point_near_a_pole_is_not_taken_for_defined() {
    for source in [r"\tan\frac{\pi}{2}", r"\frac{1}{\sin\pi}", r"\ln(\cos\frac{\pi}{2})", r"0^0"] {
        assert!(
            enclose(&parse_expression(source).unwrap(), &[], &Budget::default()).is_err(),
            "{source}"
        );
    }
}

#[test]
fn the_facts_of_each_function_match_its_values() {
    let symbol = Symbol::new("x");
    let x = Expr::variable(&symbol);
    let at = |expr: &Expr, x: f64| approximate(expr, &[(symbol.clone(), x)]);
    let holds = |Comparison { left, relation, right }, x| {
        relation.admits(at(&left, x).unwrap().total_cmp(&at(&right, x).unwrap()))
    };
    let agree = |a: f64, b: f64| (a - b).abs() < 1e-5 * (1.0 + a.abs());
    for function in Function::all().filter(|function| *function != Function::Factorial) {
        let (call, facts) = (Expr::call(function, x.clone()), function.facts());
        assert_eq!(Function::named(function.name()), Some(function));
        for place in [-7.3, -2.1, -1.2, -0.6, 0.3, 0.8, 1.4, 2.5, 6.1] {
            let is_inside = function.domain(&x).all(|bound| holds(bound, place));
            assert_eq!(is_inside, at(&call, place).is_some(), "{function:?} at {place}");
            let Some(value) = at(&call, place) else { continue };
            let near = |step: f64| at(&call, place + step).unwrap();
            let slope = at(&function.derivative(&x).unwrap(), place).unwrap();
            assert!(agree(slope, (near(1e-6) - near(-1e-6)) / 2e-6), "{function:?}′({place})");
            assert!(function.range(&x).all(|bound| holds(bound, value)), "{function:?}");
            if let Some(parity) = facts.parity {
                let mirrored = if parity == Parity::Even { value } else { -value };
                assert!(agree(near(-2.0 * place), mirrored), "{function:?}");
            }
            if let Some(period) = facts.period {
                assert!(agree(near(period as f64 * std::f64::consts::PI), value), "{function:?}");
            }
            if let Some(inverse) = facts.inverse {
                let back = at(&Expr::call(inverse, x.clone()), value).unwrap();
                assert!(agree(at(&call, back).unwrap(), value), "{function:?}");
            }
        }
    }
}

#[test]
fn zeros_are_found_with_or_without_a_change_of_sign_and_poles_are_not() {
    let found = zeros(|x| Some((x - 1.0).powi(2) * x.tan()), grid(-0.5, 4.0, 40));
    let rounded: Vec<_> = found.iter().map(|zero| (zero * 1e6).round() as i64).collect();
    assert_eq!(rounded, [0, 1_000_000, 3_141_593]);
}

#[test]
fn sampled_points_meet_equations_and_ranges() {
    let sources = [r"y = 2c", r"c = \cos x", r"\sin x = \frac35", r"\frac{\pi}{2} < x < \pi"];
    let assumptions = sources.map(|source| parse_assumptions(source).unwrap()).concat();
    let points: Vec<_> = Sampler::new([], &assumptions).points(3).collect();
    assert_eq!(points.len(), 3);
    assert!(points.iter().all(|point| (point[2].1 + 1.6).abs() < 1e-8), "{points:?}");
}

fn point(x: i64, y: i64) -> [(Symbol, Expr); 2] {
    [("x", x), ("y", y)]
        .map(|(name, value)| (Symbol::new(name), Expr::rational(&Rational::new(value, 70))))
}

fn precisely(expr: &Expr, point: &[(Symbol, Expr)], bits: usize) -> Result<Of<Precise>, Failure> {
    let budget = Budget::default();
    Evaluator::new(Precise(bits), &locate(Precise(bits), point, &budget)?, &budget).certain(expr)
}

/// The middle of a far tighter enclosure, unless that is out of reach.
fn reference(expr: &Expr, point: &[(Symbol, Expr)]) -> Option<f64> {
    let tight = Intervals(Precise(300)).to_machine(&precisely(expr, point, 300).ok()?);
    Some(tight.midpoint()).filter(|value| (1e-60..1e60).contains(&value.abs()))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn intervals_enclose_a_more_precise_value(expr in expressions(), x in -300..300_i64, y in -300..300_i64) {
        let point = point(x, y);
        let Some(value) = reference(&expr, &point) else { return Ok(()) };
        match enclose(&expr, &point, &Budget::default()) {
            Ok(machine) => prop_assert!(machine.contains(value), "{machine:?} misses {value}"),
            Err(failure) => prop_assert_eq!(failure, Failure::Unsure),
        }
        if let Ok(coarse) = precisely(&expr, &point, 24) {
            prop_assert!(Intervals(Precise(24)).to_machine(&coarse).contains(value));
        }
    }

    #[test]
    fn a_range_holds_the_values_inside_it(expr in expressions(), x in -300..300_i64, y in -300..300_i64, radius in prop::sample::select(vec![0.01, 0.7, 3.0, f64::INFINITY])) {
        let Some(value) = reference(&expr, &point(x, y)) else { return Ok(()) };
        let around = |centre: i64| Interval { low: centre as f64 / 70.0 - 0.01, high: centre as f64 / 70.0 + radius };
        let bounds = range(&expr, &[(Symbol::new("x"), around(x)), (Symbol::new("y"), around(y))], &Budget::default());
        prop_assert!(bounds.contains(value), "{bounds:?} misses {value}");
    }
}
