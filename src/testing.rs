//! Seeded random input for the property tests of every layer.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::expr::{Expr, Family, Function, Node, Ratio, Rational, Symbol};

/// The same `cases` inputs on every run, or as many as `PROPTEST_CASES` asks for.
pub fn seeded(cases: u32) -> Config {
    let cases =
        std::env::var("PROPTEST_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(cases);
    Config { cases, rng_seed: RngSeed::Fixed(2718), failure_persistence: None, ..Config::default() }
}

/// Quotients of polynomials in circular and hyperbolic functions of x and y.
pub fn rational_expressions() -> impl Strategy<Value = Expr> {
    let hyperbolic =
        [Ratio::Sin, Ratio::Cos].map(|ratio| Function::Trig(Family::Hyperbolic, ratio));
    let functions =
        [&Ratio::ALL.map(|ratio| Function::Trig(Family::Circular, ratio))[..], &hyperbolic]
            .concat();
    let call =
        (select(functions), angles()).prop_map(|(function, angle)| Expr::call(function, angle));
    prop_oneof![4 => call, 1 => numbers()].prop_recursive(3, 6, 2, arithmetic)
}

/// Anything with a real value, in x and y.
pub fn expressions() -> impl Strategy<Value = Expr> {
    let mut functions = vec![
        Function::Exp,
        Function::Ln,
        Function::Sign,
        Function::Abs,
        Function::Abs,
        Function::SIN,
        Function::COS,
    ];
    for family in [Family::Circular, Family::Hyperbolic] {
        functions.extend(
            Ratio::ALL.into_iter().flat_map(|ratio| {
                [Function::Trig(family, ratio), Function::Inverse(family, ratio)]
            }),
        );
    }
    let wave = (select(vec![Function::SIN, Function::COS]), angles())
        .prop_map(|(function, angle)| Expr::call(function, angle));
    prop_oneof![3 => variables(), 2 => numbers(), 2 => wave].prop_recursive(3, 8, 2, move |operand| {
        prop_oneof![
            6 => arithmetic(operand.clone()),
            3 => (select(functions.clone()), operand.clone()).prop_map(|(function, argument)| Expr::call(function, argument)),
            2 => (operand.clone(), select(vec![2, 2, 2, 3, 4])).prop_map(|(radicand, index)| Node::Root(radicand, index).into()),
            1 => (operand.clone(), operand).prop_map(|(base, exponent)| base.pow(exponent)),
        ]
    })
}

fn arithmetic(operand: BoxedStrategy<Expr>) -> impl Strategy<Value = Expr> {
    (operand.clone(), operand, 0..5).prop_map(|(left, right, operation)| match operation {
        0 => left + right,
        1 => left - right,
        2 => left * right,
        3 => left / right,
        _ => left.pow(Expr::integer(2)),
    })
}

fn variables() -> impl Strategy<Value = Expr> {
    select(vec!["x", "x", "x", "y"]).prop_map(|name| Expr::variable(&Symbol::new(name)))
}

fn numbers() -> impl Strategy<Value = Expr> {
    (-2..4_i64, 1..3_i64)
        .prop_map(|(numerator, denominator)| Expr::rational(&Rational::new(numerator, denominator)))
}

fn angles() -> impl Strategy<Value = Expr> {
    (variables(), 1..4_i64, 1..3_i64, select(vec![0, 0, 0, 1, 3, 4, 5, 7])).prop_map(
        |(variable, multiple, parts, shift)| {
            let angle = variable.scaled(&Rational::new(multiple, parts));
            if shift == 0 { angle } else { angle + Expr::pi().scaled(&Rational::new(1, shift)) }
        },
    )
}
