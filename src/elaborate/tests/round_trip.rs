use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::elaborate::{parse_expression, read_block};
use crate::expr::{Constant, Expr, Family, Function, Node, Ratio, Rational, Symbol};
use crate::notation::{Macros, Style, to_latex, to_unicode};

const LETTERS: [&str; 17] = [
    "x",
    "y",
    "a",
    "d",
    "f",
    "n",
    "s",
    "t",
    "g",
    "o",
    "r",
    "A",
    "B",
    "x_1",
    r"\theta",
    r"\Delta",
    r"\alpha_{12}",
];
const SAMPLES: [&str; 4] = [
    "",
    r"sin^{-1}(θ) |π| 1°",
    r"\tg\left(x^{2}\right) \dfrac12 0{,}5",
    r"{\rm cosec}\,x \mathrm{e} (\frac12)",
];
const SCRAPS: [&str; 48] = [
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "|",
    "^",
    "_",
    "=",
    "<",
    "&",
    r"\\",
    ",",
    ".",
    ":",
    "'",
    "$",
    "-",
    "/",
    " ",
    "0",
    "1",
    "x",
    "sin",
    "²",
    "é",
    r"\sin",
    r"\frac",
    r"\sqrt",
    r"\left",
    r"\right",
    r"\{",
    r"\text",
    r"\mathrm",
    r"\rm ",
    r"\quad",
    r"\circ",
    r"\in",
    r"\begin{cases}",
    r"\begin{array}",
    r"\end{x}",
    r"\underbrace",
    r"\overset",
    r"\vec",
    r"\abs",
    r"\def",
    r"\ ",
];

fn expression() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        (0..40_i64).prop_map(Expr::integer),
        (0..999_i64).prop_map(|digits| Node::Decimal {
            value: Rational::new(digits, 100),
            places: 2
        }
        .into()),
        prop::sample::select(&[Constant::Pi, Constant::E, Constant::I])
            .prop_map(|constant| Node::Constant(constant).into()),
        prop::sample::select(&LETTERS).prop_map(|name| Expr::variable(&Symbol::new(name))),
        prop::sample::select(&LETTERS).prop_map(|name| Expr::variable(&Symbol::new(name))),
    ];
    leaf.prop_recursive(4, 24, 4, |inner| {
        let pair = || (inner.clone(), inner.clone());
        prop_oneof![
            2 => prop::collection::vec(inner.clone(), 2..4).prop_map(Expr::sum),
            5 => prop::collection::vec(inner.clone(), 2..5).prop_map(Expr::product),
            4 => (function(), inner.clone()).prop_map(|(function, argument)| Expr::call(function, argument)),
            2 => pair().prop_map(|(above, below)| above / below),
            2 => pair().prop_map(|(base, exponent)| base.pow(exponent)),
            1 => pair().prop_map(|(base, argument)| Node::Logarithm { base, argument }.into()),
            1 => (inner.clone(), 2..5_u32).prop_map(|(radicand, index)| Node::Root(radicand, index).into()),
            1 => inner.clone().prop_map(|operand| -operand),
            1 => inner.clone().prop_map(|operand| Node::PlusMinus(operand).into()),
            1 => inner.clone().prop_map(|angle| Node::Degrees(angle).into()),
            1 => inner.clone().prop_map(|argument| Expr::named(&Symbol::new("f"), vec![argument])),
        ]
    })
}

fn function() -> impl Strategy<Value = Function> {
    let ratio = || {
        (
            prop::sample::select(&[Family::Circular, Family::Hyperbolic]),
            prop::sample::select(&Ratio::ALL),
        )
    };
    prop_oneof![
        ratio().prop_map(|(family, ratio)| Function::Trig(family, ratio)),
        ratio().prop_map(|(family, ratio)| Function::Inverse(family, ratio)),
        prop::sample::select(&[
            Function::Exp,
            Function::Ln,
            Function::Log,
            Function::Abs,
            Function::Sign
        ]),
    ]
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn printing_then_reading_gives_the_same_expression(expr in expression(), sample in prop::sample::select(&SAMPLES)) {
        let latex = to_latex(&expr, &Style::learn([sample], &Macros::default()));
        let read = parse_expression(&latex);
        prop_assert!(read.as_ref() == Ok(&expr), "{latex} reads as {:?}", read.map(|expr| to_unicode(&expr)));
    }

    #[test]
    fn any_text_is_read_with_spans_inside_it(scraps in prop::collection::vec(prop::sample::select(&SCRAPS), 0..24)) {
        let source = scraps.concat();
        Style::learn([source.as_str()], &Macros::default());
        for statement in read_block(&source, &Macros::default()).statements {
            prop_assert_eq!(statement.members.len(), statement.links.len() + 1);
            for member in statement.members {
                prop_assert!(source.get(member.span).is_some());
                prop_assert!(member.reading.err().is_none_or(|fault| source.get(fault.span).is_some()));
            }
        }
    }
}
