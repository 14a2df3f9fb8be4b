use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::elaborate::parse_expression;
use crate::expr::Symbol;
use crate::notation::to_unicode;
use crate::numeric::approximate;

fn form_of(source: &str) -> Result<Expr, NoForm> {
    canonical(&parse_expression(source).unwrap(), &[], &Budget::default())
}

#[test]
fn the_manual_is_true() {
    let rows = include_str!("../../../docs/canonical-forms.md").lines();
    let rows: Vec<_> = rows
        .filter_map(|row| row.strip_prefix("| `")?.strip_suffix(" |")?.split_once("` | "))
        .collect();
    assert!(rows.len() > 10);
    for (source, expected) in rows {
        assert_eq!(to_unicode(&form_of(source).unwrap()), expected, "{source}");
    }
}

#[test]
fn waves_of_an_integer_keep_their_values() {
    let n = Symbol::new("n");
    let sources = [
        r"\sin\frac{n\pi}{2}",
        r"\cos\frac{2n\pi}{3}",
        r"\sin(x + \frac{n\pi}{2})",
        r"(-1)^n\sin\frac{n\pi}{3}",
        r"\frac{\sin\frac{n\pi}{4}}{3 + \cos n\pi + \sin x}",
    ];
    for source in sources {
        let expr = parse_expression(source).unwrap();
        let form = canonical(&expr, &[Assumption::Integer(n.clone())], &Budget::default()).unwrap();
        for count in -4..9 {
            let point = [(n.clone(), f64::from(count)), (Symbol::new("x"), 0.7)];
            let [own, theirs] = [&expr, &form].map(|it| approximate(it, &point).unwrap());
            assert!((own - theirs).abs() < 1e-9, "{source} became {}", to_unicode(&form));
        }
    }
}

#[test]
fn an_absolute_value_keeps_its_bars() {
    for source in [r"|\cos b|", r"3|x|", r"|x - 1|"] {
        assert_eq!(form_of(source), Ok(parse_expression(source).unwrap()));
    }
}

#[test]
fn what_has_no_form_says_why() {
    assert_eq!(form_of(r"\tan\frac\pi2"), Err(NoForm::Undefined));
    assert_eq!(form_of(r"\frac{1}{\sin^2 x + \cos^2 x - 1}"), Err(NoForm::Undefined));
    assert_eq!(form_of(r"\pm\sin x"), Err(NoForm::NotReal));
    assert_eq!(form_of(r"\tan 1000000x"), Err(NoForm::TooLarge));
}

/// Two spellings of one expression.
fn any_equal_pair() -> impl Strategy<Value = (String, String)> {
    let spellings = vec![
        (r"\sin 2x", r"2\sin x\cos x"),
        (r"\cos x", r"\sin(\pi/2 - x)"),
        (r"\sin x", r"\frac{2\tan(x/2)}{1 + \tan^2(x/2)}"),
        (r"\tan(x/2)", r"\frac{1 - \cos x}{\sin x}"),
        (r"\cos(x + y)", r"\cos y\cos x - \sin y\sin x"),
        (r"\tan y", r"\cot y - 2\cot 2y"),
        (r"\sin(x + \pi/3)", r"\frac{\sin x + \sqrt3\cos x}{2}"),
        (r"\cosh y", r"\frac{e^y + e^{-y}}{2}"),
        (r"\sinh 2y", r"2\sinh y\cosh y"),
        (r"\sqrt2", r"2\sin 45^\circ"),
        (r"\cos(\pi/7)", r"\frac12 + \cos(2\pi/7) - \cos(3\pi/7)"),
        ("a", r"a\cos^2 y + a\sin^2 y"),
        ("2", r"\frac{\sin 3x}{\sin x} - \frac{\cos 3x}{\cos x}"),
    ];
    let leaf =
        select(spellings).prop_map(|(plain, disguised)| (plain.to_owned(), disguised.to_owned()));
    leaf.prop_recursive(2, 4, 2, |part| {
        (part.clone(), 0..3, part).prop_map(|((a, b), operation, (c, d))| match operation {
            0 => (format!("({a}) + ({c})"), format!("({d}) + ({b})")),
            1 => (format!("({a})({c})"), format!("({d})({b})")),
            _ => (
                format!(r"\frac{{{a}}}{{1 + ({c})}}"),
                format!(r"\frac{{({b})(1 - ({d}))}}{{1 - ({d})^2}}"),
            ),
        })
    })
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        max_global_rejects: 16, max_shrink_iters: 0, cases: 96,
        ..Config::default()
    })]

    #[test]
    fn equal_expressions_have_one_form_with_their_value((plain, disguised) in any_equal_pair()) {
        let forms = [form_of(&plain), form_of(&disguised)];
        prop_assume!(!forms.contains(&Err(NoForm::TooLarge)));
        let [first, second] = forms.map(Result::unwrap);
        prop_assert_eq!(to_unicode(&first), to_unicode(&second));
        let point = [("a", 1.7), ("x", 0.43), ("y", -1.21)].map(|(name, value)| (Symbol::new(name), value));
        let [found, expected] = [first, parse_expression(&plain).unwrap()].map(|expr| approximate(&expr, &point).unwrap());
        prop_assert!((found - expected).abs() < 1e-6 * (1.0 + expected.abs()));
    }
}
