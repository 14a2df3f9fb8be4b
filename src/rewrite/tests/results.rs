//! Results, options and limits.

use super::{Command, expr, prove, run, simplify, written};
use crate::budget::Budget;
use crate::notation::{assumptions_to_unicode, to_unicode};
use crate::rewrite::form::Form;
use crate::rewrite::table::{Rule, TABLE};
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
            r"\arctan\frac12 + \arctan\frac13 -> \frac{\pi}{4}",
            r"\arctan\frac{\sqrt{1 + x^2} - 1}{x} -> \frac{\arctan x}{2}",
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
            r"\sin 75^\circ -> \frac{\sqrt6 + \sqrt2}{4}",
            r"\tan\frac{\pi}{12} -> 2 - \sqrt3",
            r"\sec 15^\circ -> \sqrt6 - \sqrt2",
            r"\cos 144^\circ -> -\frac{\sqrt5 + 1}{4}",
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
        (simplify, r"\sqrt{x^2y}", "y ≥ 0"),
        (simplify, r"\frac{(\cos 2x + i\sin 2x)^3}{\cos x - i\sin x}", ""),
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

/// Each case has the rules that its proof turns on, and the most steps that it may take.
#[test]
fn hard_identities_are_derived_by_named_rules() {
    use Rule::*;
    for (case, needed, limit) in [
        (r"\tan\frac{3\pi}{11} + 4\sin\frac{2\pi}{11} = \sqrt{11}", &[Gauss, ProductToSum][..], 16),
        (r"(\sin x + \cos x)^{8} = (1 + \sin 2x)^{4}", &[PerfectSquare], 1),
        (r"\tan 20^\circ\tan 40^\circ\tan 60^\circ\tan 80^\circ = 3", &[TripleProduct], 3),
        (r"\arccos\frac{1 - x^2}{1 + x^2} = 2|\arctan x|", &[PrincipalValue], 12),
        (
            r"\cos A + \cos B + \cos C = 1 + 4\sin\frac A2\sin\frac B2\sin\frac C2 if A + B + C = \pi",
            &[SumToProduct, Given],
            7,
        ),
    ] {
        let proof = prove(case);
        let uses = |rule: &Rule| {
            proof.steps.iter().any(|it| [rule.name(), rule.backward_name()].contains(&it.rule))
        };
        let is_named = needed.iter().all(uses) && !uses(&Canonical) && !uses(&RepeatedProducts);
        assert!(is_named && proof.steps.len() <= limit, "{}", written(&proof));
    }
}

#[test]
fn a_standard_formula_is_derived_from_rules_of_lower_rank() {
    use Rule::*;
    let derived = [
        TangentSum,
        CotangentSum,
        DoubleAngle,
        TripleAngle,
        HalfAngle,
        HalfTangent,
        DoubleInTangents,
        DoubleCotangent,
        PowerReduction,
        ProductToSum,
        SumToProduct,
        SumTimesDifference,
        Complement,
    ];
    for entry in TABLE.iter().filter(|entry| derived.contains(&entry.rule)) {
        let later = TABLE.iter().map(|it| it.rule).filter(|it| it.rank() >= entry.rule.rank());
        let names: Vec<_> = later.map(Rule::name).collect();
        for case in entry.formulas {
            let proof = prove(case);
            assert!(proof.steps.iter().all(|it| !names.contains(&it.rule)), "{}", written(&proof));
        }
    }
}

#[test]
fn an_authors_single_step_stays_one_step() {
    for (case, rule) in [
        (r"\sin 4x = 2\sin 2x\cos 2x", Rule::DoubleAngle),
        (r"\cos(4\pi + \frac{\pi}{4}) = \cos\frac{\pi}{4}", Rule::Period),
        (r"\cos x = 4\cos^3\frac x3 - 3\cos\frac x3", Rule::TripleAngle),
        (r"\sin(2x + x) = \sin 2x\cos x + \cos 2x\sin x", Rule::AngleSum),
        (r"\tan(x + x) = \frac{\tan x + \tan x}{1 - \tan x\tan x}", Rule::TangentSum),
        (r"\cos^2 x\tan^2 x = \cos^2 x\cdot\frac{\sin^2 x}{\cos^2 x}", Rule::Quotient),
        (r"1 + \sin 2x = 1 + 2\sin x\cos x", Rule::DoubleAngle),
        (r"\cos 4x = \cos 2x\cos 2x - \sin 2x\sin 2x", Rule::DoubleAngle),
        (r"\frac{\sin x}{\cos^2 x} = \frac{1}{\cos x}\cdot\frac{\sin x}{\cos x}", Rule::Regroup),
        (r"\sin^2 t + \sin^2 u + \cos^2 t + \cos^2 u = 1 + 1", Rule::Pythagoras),
        (r"\frac{\cos x + \sin x}{\cos x - \sin x} = \frac{1 + \tan x}{1 - \tan x}", Rule::Divide),
    ] {
        let names: Vec<_> = prove(case).steps.iter().map(|step| step.rule).collect();
        assert_eq!(names, [rule.name()], "{case}");
    }
}

#[test]
fn a_step_cites_the_formulas_that_it_used_and_no_other() {
    for (rule, before, after, expected) in [
        (
            Rule::DoubleAngle,
            r"\cos 6x + \sin 3x",
            r"2\cos^2 3x - 1 + \sin 3x",
            "cos 2a = 2 cos²a − 1",
        ),
        (Rule::DoubleAngle, r"\cos^2 x - \sin^2 x", r"\cos 2x", "cos 2a = cos²a − sin²a"),
        (Rule::Pythagoras, r"y\sec^2 x", r"y(1 + \tan^2 x)", "1 + tan²a = sec²a"),
        (
            Rule::AngleSum,
            r"\sin 5x\cos x - \cos 5x\sin x",
            r"\sin 4x",
            "sin(a − b) = sin a cos b − cos a sin b",
        ),
        (Rule::DoubleAngle, r"\sin x", r"\cos y", ""),
    ] {
        let used = rewrite::formulas_used(rule.name(), &expr(before), &expr(after));
        let used = used.iter().map(|sides| sides.each_ref().map(to_unicode).join(" = "));
        assert_eq!(used.collect::<Vec<_>>().join("; "), expected);
    }
}
