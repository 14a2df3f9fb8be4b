//! Random statements against plain numerics, which share no code with the methods under test.

use proptest::prelude::*;
use proptest::sample::select;

use crate::budget::Budget;
use crate::calculus::build::{at, cos, int, operation, sin};
use crate::calculus::{Check, check, evaluate};
use crate::expr::{Approach, Expr, Operator, Symbol};
use crate::numeric::approximate;
use crate::testing::seeded;

fn x() -> Symbol {
    Symbol::new("x")
}

fn parsed(sources: &[&str]) -> impl Strategy<Value = Expr> + use<> {
    select(
        sources
            .iter()
            .map(|it| crate::elaborate::parse_expression(it).unwrap())
            .collect::<Vec<_>>(),
    )
}

/// Functions that are smooth on the whole line.
fn smooth() -> impl Strategy<Value = Expr> {
    let factors = || {
        parsed(&[
            "x",
            "2",
            r"\sin x",
            r"\cos x",
            r"\sin 2x",
            r"\cos^2 x",
            r"\cos(3x+1)",
            "e^{-x}",
            r"\sinh x",
            r"\frac{1}{2+\cos x}",
            r"\frac{1}{1+\sin^2 x}",
            r"\arctan x",
        ])
    };
    (factors(), factors(), factors()).prop_map(|(a, b, c)| a * b + c)
}

fn height(expr: &Expr, place: f64) -> f64 {
    approximate(expr, &[(x(), place)]).unwrap()
}

fn simpson(expr: &Expr, low: f64, high: f64) -> f64 {
    const CELLS: usize = 1000;
    let width = (high - low) / CELLS as f64;
    let weight = |at| if at % CELLS == 0 { 1.0 } else { 2.0 + 2.0 * (at % 2) as f64 };
    (0..=CELLS).map(|at| weight(at) * height(expr, low + width * at as f64)).sum::<f64>() * width
        / 3.0
}

fn judge(left: &Expr, right: &Expr) -> Check {
    check(left, right, &[], &Budget::default())
}

fn worked_out(expr: &Expr) -> Option<Expr> {
    Some(evaluate(expr, &[], &Budget::default()).result().clone()).filter(|it| !it.has_operation())
}

/// The value is near `expected`, it is proved, and a spoiled one is refuted.
fn assert_value(expr: &Expr, value: &Expr, found: f64, expected: f64) {
    assert!((found - expected).abs() < 2e-3 * (1.0 + expected.abs()), "{found} for {expected}");
    assert!(judge(expr, value).is_proved());
    assert!(judge(expr, &(value.clone() + int(1) / int(7))).is_refuted());
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_derivative_is_the_slope(outer in smooth(), inner in smooth()) {
        let body = at(&outer, &x(), &sin(inner));
        let derivative = operation(Operator::Derivative(int(1)), &x(), body.clone());
        let value = worked_out(&derivative).unwrap();
        let slope = (height(&body, 0.700_01) - height(&body, 0.699_99)) / 2e-5;
        assert_value(&derivative, &value, height(&value, 0.7), slope);
    }

    #[test]
    fn an_antiderivative_gives_the_area(body in smooth()) {
        let integral = operation(Operator::Antiderivative, &x(), body.clone());
        if let Some(value) = worked_out(&integral) {
            let area = height(&value, 1.2) - height(&value, 0.2);
            prop_assert!((area - simpson(&body, 0.2, 1.2)).abs() < 1e-6);
            prop_assert!(judge(&integral, &(value.clone() + int(3))).is_proved());
            prop_assert!(judge(&integral, &(value + cos(Expr::variable(&x())))).is_refuted());
        }
    }

    #[test]
    fn an_integral_is_the_area(
        body in smooth(),
        low in parsed(&["0", r"-\pi", r"\pi/4", "1"]),
        high in parsed(&[r"\pi/2", r"\pi", r"2\pi", "-2"]),
    ) {
        let area = simpson(&body, height(&low, 0.0), height(&high, 0.0));
        let integral = operation(Operator::Integral([low, high]), &x(), body);
        match worked_out(&integral) {
            Some(value) => assert_value(&integral, &value, height(&value, 0.0), area),
            None => {
                let near = int((area * 1e9).round() as i64) / int(1_000_000_000);
                prop_assert!(!judge(&integral, &near).is_refuted());
                prop_assert!(judge(&integral, &(near * int(2) + int(100))).is_refuted());
            }
        }
    }

    #[test]
    fn an_integral_across_a_pole_is_never_proved(
        body in smooth(),
        pole in parsed(&[r"\sec^2 x", r"\tan x", r"\frac{1}{1-\sin x}", r"\frac{1}{x-2}", r"\csc 2x"]),
    ) {
        let bounds = [int(1), int(3)];
        let primitive = worked_out(&operation(Operator::Antiderivative, &x(), pole.clone())).unwrap();
        let regular = operation(Operator::Integral(bounds.clone()), &x(), body.clone());
        let naive = operation(Operator::Between(bounds.clone()), &x(), primitive) + regular;
        prop_assert!(!judge(&operation(Operator::Integral(bounds), &x(), body + pole), &naive).is_proved());
    }

    #[test]
    fn a_limit_is_approached(
        body in smooth(),
        small in parsed(&[r"\sin x", r"\tan 2x", r"e^x-1", r"\arcsin x", r"\sqrt{1-\cos x}", r"\ln(1+x)"]),
    ) {
        let quotient = (body.clone() - at(&body, &x(), &int(0))) / small;
        let limit = operation(Operator::Limit(int(0), Approach::FromAbove), &x(), quotient.clone());
        let value = worked_out(&limit).unwrap();
        assert_value(&limit, &value, height(&value, 0.0), height(&quotient, 1e-5));
    }

    #[test]
    fn a_series_has_the_derivatives_for_coefficients(body in smooth(), spoiled in 0..4_usize) {
        let letter = Expr::variable(&x());
        let derivatives = std::iter::successors(Some(body.clone()), |it| it.derivative(&x()));
        let term = |(degree, (rate, factorial)): (i64, (Expr, i64))| {
            let power = if degree == 0 { int(1) } else { letter.clone().pow(int(degree)) };
            at(&rate, &x(), &int(0)) * power / int(factorial)
        };
        let mut terms: Vec<_> = (0..).zip(derivatives.zip([1, 1, 2, 6])).map(term).collect();
        terms.push(operation(Operator::BigO, &x(), letter.clone().pow(int(4))));
        prop_assert!(judge(&body, &Expr::sum(terms.clone())).is_proved());
        terms[spoiled] = terms[spoiled].clone() + term((spoiled as i64, (int(1), 7)));
        prop_assert!(judge(&body, &Expr::sum(terms)).is_refuted());
    }

    #[test]
    fn a_finite_sum_adds_its_terms(
        weight in parsed(&["1", "x", "x^2", "(-1)^x", "2^{-x}", r"\cos x"]),
        wave in parsed(&[r"\sin x", r"\cos(2x+1)", r"\sin^2 x", r"\cosh x", r"\cos\frac{\pi x}{3}"]),
    ) {
        let (term, n) = (weight * wave, Symbol::new("n"));
        let sum = operation(Operator::Sum([int(1), Expr::variable(&n)]), &x(), term.clone());
        let value = worked_out(&sum).unwrap();
        let total = (1..=7).map(|k| height(&term, k.into())).sum();
        assert_value(&sum, &value, approximate(&value, &[(n, 7.0)]).unwrap(), total);
    }

    #[test]
    fn an_infinite_sum_is_approached(
        weight in parsed(&[
            r"\frac{1}{x^2}", r"\frac{1}{x!}", r"\frac{x}{3^x}", r"\frac{1}{x2^x}", r"\frac{1}{4x^2-1}",
            r"\frac{1}{x^2+1}", r"\frac{1}{(2x+1)^3}", r"\frac{x}{(2x+1)!}", r"\frac{1}{x(x+2)}",
        ]),
        wave in parsed(&["1", "(-1)^x", r"\cos x", r"\sin 2x", r"\cos^2 x", r"\cos\frac{2\pi x}{3}"]),
    ) {
        let term = weight * wave;
        let sum = operation(Operator::Sum([int(1), Expr::infinity()]), &x(), term.clone());
        if let Some(value) = worked_out(&sum) {
            // A term too small for floats has no value.
            let total = (1..2000).filter_map(|k| approximate(&term, &[(x(), k.into())])).sum();
            assert_value(&sum, &value, height(&value, 0.0), total);
        }
    }
}
