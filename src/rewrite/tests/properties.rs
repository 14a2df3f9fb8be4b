//! Every move and every command, on random formulas.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{checked, expr, simplify, written};
use crate::budget::Budget;
use crate::decide::{self, Verdict};
use crate::notation::to_unicode;
use crate::rewrite;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::Form;
use crate::rewrite::moves::{COMMON_MOVES, FURTHER_MOVES};

fn wave() -> impl Strategy<Value = String> {
    let name = prop::sample::select(&[
        "sin", "cos", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh",
    ]);
    let angle = prop::sample::select(&[
        "x",
        "x",
        "x",
        "2x",
        "3x",
        "y",
        "x + y",
        "y - x",
        r"\frac{x}{2}",
        r"\frac{\pi}{3} - x",
        r"x + \frac{3\pi}{2}",
        r"\frac{5\pi}{12}",
    ]);
    (name, angle, 1..3).prop_map(|(name, angle, power)| format!(r"\{name}^{power}({angle})"))
}

fn combined(
    leaf: impl Strategy<Value = String> + 'static,
    wrappers: &'static [&'static str],
) -> impl Strategy<Value = String> {
    let number = prop::sample::select(&["1", "2", r"\sqrt{3}"]).prop_map(str::to_owned);
    prop_oneof![4 => leaf, 1 => number].prop_recursive(2, 4, 2, move |inner| {
        (prop::sample::select(wrappers), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

const RATIONAL: &[&str] = &["A + B", "A - (B)", "(A)(B)", r"\frac{A}{2 + (B)^2}"];

const ANY: &[&str] = &[
    "A + B",
    "A - (B)",
    "(A)(B)",
    r"\frac{A}{B}",
    r"\sqrt{(A)(B)}",
    r"\sqrt{A}\sqrt{B}",
    r"\left|A\right| B",
    r"\ln(A) - 2\ln(B)",
    r"\arctan(A) + \arctan(B)",
    r"\cos(\arcsin(A))",
    r"\arccos(A)",
    "e^{A} - e^{B}",
];

fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn no_move_is_refuted(source in combined(wave(), ANY)) {
        let (input, budget) = (expr(&source), Budget::default());
        let context = RuleContext::new(&[&input], &[], &budget);
        let (form, mut changes) = (Form::from(&input).tidy(), Vec::new());
        COMMON_MOVES.iter().chain(FURTHER_MOVES).for_each(|chosen| chosen.apply(&form, &context, &mut changes));
        for change in changes {
            let result = context.write(&change.shown.tidy());
            let verdict = decide::decide(&input, &result, &[], &Budget::new(20_000));
            prop_assert!(!matches!(verdict, Verdict::Refuted(_)), "{:?} gave {}", change.rule, to_unicode(&result));
        }
    }
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn what_expand_does_is_undone_by_named_steps(source in combined(wave(), RATIONAL)) {
        let input = expr(&source);
        let expanded = checked(rewrite::expand(&input, &[], &Budget::default()), &[]);
        let reduced = checked(rewrite::reduce(&input, &[], &Budget::default()), &[]);
        let proof = checked(rewrite::prove(expanded.result(), reduced.result(), &[], &Budget::default()), &[]);
        prop_assert!(!proof.stopped_early, "{}", written(&proof));
        let simplified = checked(simplify(&input, &[], &Budget::default()), &[]);
        prop_assert!(simplified.result().size() <= input.size());
    }
}
