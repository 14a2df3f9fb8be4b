//! Results, options and limits.

use super::{Command, expr, prove, run, simplify, written};
use crate::budget::Budget;
use crate::notation::{assumptions_to_unicode, to_unicode};
use crate::rewrite::form::Form;
use crate::rewrite::table::Rule;
use crate::rewrite::{self, Measure, SimplifyOptions, Transform};

/// Each case is an input, an arrow, and the result up to the order of terms and factors.
fn check(command: Command, cases: &[&str]) {
    for case in cases {
        let (input, expected) = case.split_once(" -> ").unwrap();
        let (derivation, expected) = (run(command, input), expr(expected));
        let is_same = Form::from(derivation.result()).tidy() == Form::from(&expected).tidy();
        assert!(
            is_same && derivation.result().size() == expected.size(),
            "{case}\n{}",
            written(&derivation)
        );
    }
}

#[test]
fn simplify_finds_the_short_form() {
    check(
        simplify,
        &[
            r"\sin 0 -> 0",
            r"\ln(1 + \tan^2 x) + 2\ln\cos x -> 0",
            r"-\sin(x - y) -> \sin(y - x)",
            r"\sec 30^\circ -> \frac{2\sqrt3}{3}",
            r"\sin 75^\circ -> \sin 75^\circ",
            r"\arctan 1 -> \frac{\pi}{4}",
            r"\sqrt{2}\sqrt{3} -> \sqrt{6}",
            r"x + x + x -> 3x",
            r"ax + bx + c -> x(a + b) + c",
            r"(x - 1)(x + 1)(x^2 + 1) + 1 -> x^4",
            r"\sqrt{x^2} -> |x|",
            r"\sqrt{x^2} if x > 0 -> x",
            r"\ln(ab) - \ln a - \ln b if a > 0, b > 0 -> 0",
            r"\csc x + \cot x -> \cot\frac{x}{2}",
            r"\frac{\cos^2 x - \cos^2 y}{\cot^2 x - \cot^2 y} -> \sin^2 x\sin^2 y",
            r"16\sin^5 x - 20\sin^3 x + 5\sin x -> \sin 5x",
            r"a\sin^2 x + b + a\cos^2 x -> a + b",
            r"\frac{\cos 4 + 1}{\sin 4} -> \cot 2",
            r"\sqrt{1 - \sin 8} + \sin 4 -> \cos 4",
            r"\cos x + i\sin x -> e^{ix}",
            r"\sin 50^\circ(1 + \sqrt3\tan 10^\circ) -> 1",
            r"\cot x - \tan x -> \cot x - \tan x",
        ],
    );
}

#[test]
fn what_is_nowhere_defined_is_left_alone() {
    for input in [
        r"\frac{0}{0}",
        r"\frac{x - x}{x - x}",
        r"0\tan\frac{\pi}{2}",
        r"\frac{\sin\pi}{\sin\pi}",
        r"(\sqrt{-2})^2",
    ] {
        assert_eq!(run(simplify, input).steps, [], "{input}");
    }
}

#[test]
fn expand_leaves_no_sum_or_multiple_in_an_angle() {
    check(
        rewrite::expand,
        &[
            r"\sin 3x -> 3\sin x\cos^2 x - \sin^3 x",
            r"\cosh(x - y) -> \cosh x\cosh y - \sinh x\sinh y",
            r"\sec 2x -> \frac{1}{\cos^2 x - \sin^2 x}",
            r"\coth 2x -> \frac{\coth^2 x + 1}{2\coth x}",
            r"\sin^2 2x + \cos^2 2x -> 1",
            r"\frac{\sin 3x}{\sin x} -> 3\cos^2 x - \sin^2 x",
            r"\tan(\operatorname{arccot} x) -> \frac{1}{x}",
        ],
    );
}

#[test]
fn opening_a_bracket_is_a_step_and_reordering_is_not() {
    assert_eq!(to_unicode(run(rewrite::expand, r"-(\sin x + y)").result()), "−sin x − y");
    assert_eq!(prove(r"\sin(2(x + y)) = \sin(2x + 2y)").steps[0].rule, Rule::Expand.name());
    assert_eq!(prove(r"\frac{1}{2}\sin x\cos y = \frac{\cos y\sin x}{2}").steps, []);
}

#[test]
fn one_plus_or_minus_sign_is_carried_along_and_two_are_left_alone() {
    let expanded = rewrite::expand(&expr(r"\cos(a \pm b)"), &[], &Budget::default());
    assert_eq!(to_unicode(expanded.result()), "cos a cos b ∓ sin a sin b");
    assert_eq!(run(simplify, r"\pm x \pm 2x").steps, []);
}

#[test]
fn factor_and_reduce_give_their_shapes() {
    check(
        rewrite::factor,
        &[
            r"\sin x + \sin 3x -> 2\sin 2x\cos x",
            r"\sin 2x + \cos x -> \cos(x)(2\sin x + 1)",
            r"\cos x + \cos 3x + \cos 5x + \cos 7x -> 4\cos x\cos 2x\cos 4x",
            r"1 - x^2 -> (1 - x)(1 + x)",
            r"x^3 - 1 -> (x - 1)(x^2 + x + 1)",
            r"\sin x\cos x -> \sin x\cos x",
        ],
    );
    check(
        rewrite::reduce,
        &[
            r"\cosh^3 x -> \frac{3\cosh x}{4} + \frac{\cosh 3x}{4}",
            r"2\sin 3x\sin x -> \cos 2x - \cos 4x",
            r"\tan x\cos^2 x -> \frac{\sin 2x}{2}",
        ],
    );
}

#[test]
fn a_change_of_domain_is_reported_and_a_pole_is_not() {
    for (command, input, expected) in [
        (simplify as Command, r"\frac{\sin 2x}{\sin x}", "sin x ≠ 0"),
        (simplify, r"\frac{x^2 - 1}{x - 1}", "x ≠ 1"),
        (simplify, r"e^{\ln x}", "x > 0"),
        (simplify, r"e^{\ln x} if x > 1", ""),
        (simplify, r"\cos x\cos 2x\cos 4x\cos 8x", "sin x ≠ 0"),
        (simplify, r"\frac{\sin x}{\cos x}", ""),
        (rewrite::expand, r"\tan 2x", "cos x ≠ 0"),
        (rewrite::expand, r"\sec(x + y)", ""),
    ] {
        assert_eq!(assumptions_to_unicode(&run(command, input).conditions), expected, "{input}");
    }
}

#[test]
fn the_order_of_terms_and_the_unit_of_angles_are_kept() {
    let result = |input| to_unicode(run(simplify, input).result());
    assert_eq!(result(r"\sin(x + x)"), "sin 2x");
    assert_eq!(result(r"z + 2\sin^2 x + b + 2\cos^2 x + a"), to_unicode(&expr("z + 2 + b + a")));
    assert_eq!(result(r"\sin 20^\circ\cos 5^\circ + \cos 20^\circ\sin 5^\circ"), "sin 25°");
}

#[test]
fn the_measure_and_the_transforms_are_heeded() {
    let result = |input, options| {
        to_unicode(rewrite::simplify(&expr(input), &[], &options, &Budget::default()).result())
    };
    let only = |transform| SimplifyOptions {
        transforms: [transform].into_iter().collect(),
        ..Default::default()
    };
    let mixed = r"\sin^2 x + \cos^2 x + \frac{y^2 - 1}{y - 1}";
    assert_eq!(
        result(mixed, only(Transform::Pythagoras)),
        to_unicode(&expr(r"1 + \frac{y^2 - 1}{y - 1}"))
    );
    assert_eq!(
        result(mixed, only(Transform::Cancel)),
        to_unicode(&expr(r"\sin^2 x + \cos^2 x + y + 1"))
    );
    let by = |measure| SimplifyOptions { measure, ..Default::default() };
    assert_eq!(result(r"\cot x - \tan x", by(Measure::Functions)), "2 cot 2x");
    assert_eq!(
        result(r"\sin a + \sin b", by(Measure::Terms)),
        to_unicode(&expr(r"2\sin\frac{a + b}{2}\cos\frac{a - b}{2}"))
    );
}

#[test]
fn a_search_out_of_budget_says_so_and_gives_nothing_larger() {
    let input = expr(r"\frac{1 + \sin 2x - \cos 2x}{1 + \sin 2x + \cos 2x}");
    for units in [0, 100, 1000, 4000] {
        let derivation = simplify(&input, &[], &Budget::new(units));
        assert!(derivation.stopped_early && derivation.result().size() <= input.size(), "{units}");
    }
}

#[test]
fn what_is_too_large_to_write_out_is_admitted() {
    for (command, input) in [
        (rewrite::expand as Command, r"\sin 1000000x"),
        (rewrite::expand, r"(\sin x + \cos y + \tan z + 1)^{60}"),
        (rewrite::reduce, r"\sin^{1000} x"),
    ] {
        assert!(run(command, input).stopped_early, "{input}");
    }
}

#[test]
fn a_proof_out_of_budget_admits_the_gap() {
    let derivation =
        rewrite::prove(&expr(r"\sin 2x"), &expr(r"2\sin x\cos x"), &[], &Budget::new(0));
    assert!(derivation.stopped_early);
    assert_eq!(derivation.steps[0].rule, Rule::Canonical.name());
}

#[test]
fn hard_identities_are_derived_by_named_rules() {
    for case in [
        r"\tan\frac{3\pi}{11} + 4\sin\frac{2\pi}{11} = \sqrt{11}",
        r"(\sin x + \cos x)^{8} = (1 + \sin 2x)^{4}",
        r"\tan x + \tan(x + \frac{\pi}{3}) + \tan(x + \frac{2\pi}{3}) = 3\tan 3x",
        r"\arccos\frac{1 - x^2}{1 + x^2} = 2|\arctan x|",
    ] {
        assert!(!prove(case).stopped_early, "{case}");
    }
}
