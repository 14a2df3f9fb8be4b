mod properties;

use super::exact::Stop;
use super::problem::Problem;
use super::*;
use crate::elaborate::{parse_assumptions, parse_expression};
use crate::expr::{Comparison, Node, Relation};
use crate::notation::{Style, to_latex};

fn read(source: &str) -> Expr {
    parse_expression(source).unwrap_or_else(|error| panic!("{source}: {error}"))
}

fn write(expr: &Expr) -> String {
    to_latex(expr, &Style::default())
}

/// `subject; assumption; assumption`.
fn with_assumptions(source: &str) -> (&str, Vec<Assumption>) {
    let mut pieces = source.split(';');
    (pieces.next().unwrap(), pieces.flat_map(|piece| parse_assumptions(piece).unwrap()).collect())
}

fn claim(source: &str) -> (Expr, Expr, Vec<Assumption>) {
    let (equality, assumptions) = with_assumptions(source);
    let (left, right) = equality.split_once('=').unwrap();
    (read(left), read(right), assumptions)
}

fn comparison(source: &str) -> (Comparison, Vec<Assumption>) {
    let (claim, assumptions) = with_assumptions(source);
    let relations = [
        (r"\le ", Relation::LessOrEqual),
        (r"\ge ", Relation::GreaterOrEqual),
        (r"\ne ", Relation::NotEqual),
        ("<", Relation::Less),
        (">", Relation::Greater),
        ("=", Relation::Equal),
    ];
    let split = |(sign, relation)| Some((claim.split_once(sign)?, relation));
    let ((left, right), relation) = relations.into_iter().find_map(split).unwrap();
    (Comparison { left: read(left), relation, right: read(right) }, assumptions)
}

fn describe(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Proved => "proved",
        Verdict::Refuted(_) => "refuted",
        Verdict::Unknown(Reason::TooLarge) => "too large",
        Verdict::Unknown(Reason::LeftUndefined) => "left undefined",
        Verdict::Unknown(Reason::RightUndefined) => "right undefined",
        Verdict::Unknown(Reason::NoCommonPoint) => "no common point",
        Verdict::Unknown(Reason::Degenerate) => "degenerate",
        Verdict::Unknown(Reason::Opaque) => "opaque",
        Verdict::Unknown(Reason::Complex) => "complex",
        Verdict::Unknown(Reason::NoProof) => "no proof",
    }
}

fn rows(text: &str) -> impl Iterator<Item = (&str, &str, Option<&str>)> {
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| {
        let (verdict, rest) = line.split_once(": ").unwrap();
        rest.split_once(" @ ")
            .map_or((verdict, rest, None), |(source, point)| (verdict, source, Some(point)))
    })
}

/// `judge` gives the verdict on a row, and the word for it.
fn check_rows(text: &str, judge: impl Fn(&str) -> (Verdict, String)) {
    let mut faults = Vec::new();
    for (expected, source, expected_point) in rows(text) {
        let (verdict, found) = judge(source);
        if found != expected {
            faults.push(format!("{source}: {found}, not {expected}"));
        } else if let (Verdict::Refuted(Counterexample { point }), Some(expected)) =
            (verdict, expected_point)
        {
            let coordinates: Vec<_> = point
                .iter()
                .map(|(symbol, value)| format!("{} = {}", symbol.as_str(), write(value)))
                .collect();
            if coordinates.join(", ") != expected {
                faults.push(format!("{source}: refuted at {coordinates:?}, not {expected}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn verdicts() {
    check_rows(include_str!("cases.txt"), |source| {
        let (left, right, assumptions) = claim(source);
        let verdict = decide(&left, &right, &assumptions, &Budget::default());
        let word = describe(&verdict).to_owned();
        (verdict, word)
    });
}

#[test]
fn inequalities() {
    check_rows(include_str!("inequalities.txt"), |source| {
        let (Comparison { left, relation, right }, assumptions) = comparison(source);
        let Decision { verdict, method } =
            inequality(&left, relation, &right, &assumptions, &Budget::default());
        let word = method.map_or(describe(&verdict).to_owned(), |method| format!("{method:?}"));
        (verdict, word)
    });
}

/// Sampling shields the algebra from most false claims, so it faces them here alone.
#[test]
fn algebra_alone_proves_no_refuted_claim() {
    for (_, source, _) in
        rows(include_str!("cases.txt")).filter(|(verdict, ..)| *verdict == "refuted")
    {
        let (left, right, assumptions) = claim(source);
        let budget = Budget::default();
        let problem = Problem::new(&left, &right, &assumptions, &budget).unwrap();
        assert_ne!(proof::prove(&problem, &budget), Ok(true), "{source}");
    }
}

#[test]
fn a_product_of_many_tangents_takes_a_small_part_of_the_budget() {
    let product: String = (1..=45).map(|degrees| format!(r"(1 + \tan {degrees}^\circ)")).collect();
    assert!(proves(&read(&product), &read("2^{23}"), &[], &Budget::new(Budget::STANDARD / 20)));
}

#[test]
fn signs() {
    for (source, expected) in [
        (r"\sin x", None),
        (r"1 - \cos x", Some(Sign::NonNegative)),
        (r"\sin x + \cos x - 2", Some(Sign::Negative)),
        (r"x^2 - 2xy + y^2", Some(Sign::NonNegative)),
        (r"x - \sqrt{x^2 + 1}", Some(Sign::Negative)),
        (r"\cosh x - 1", Some(Sign::NonNegative)),
        (r"\tan x; \pi/2 < x < \pi", Some(Sign::Negative)),
        (r"\sin x; 0 \le x \le \pi", Some(Sign::NonNegative)),
        (r"\sin x; 0 < x < \pi", Some(Sign::Positive)),
        (r"\sin x; 0 < x < 3.1416", None),
        (r"\sin(a - b); 0 < b < a < \pi", Some(Sign::Positive)),
        (r"\ln x; 0 < x \le 1", Some(Sign::NonPositive)),
        (r"x^p; x \ge 0", Some(Sign::NonNegative)),
        (r"\cos\frac{\pi}{5} - \cos\frac{2\pi}{5} - \frac12", Some(Sign::Zero)),
    ] {
        let (expr, assumptions) = with_assumptions(source);
        assert_eq!(sign(&read(expr), &assumptions, &Budget::default()), expected, "{source}");
    }
}

#[test]
fn exact_values() {
    for (source, expected) in [
        (r"\sin 30^\circ", Some(r"\frac{1}{2}")),
        (r"\sec\frac{5\pi}{6}", Some(r"-\frac{2\sqrt{3}}{3}")),
        (r"\sin 15^\circ", Some(r"\frac{\sqrt{6} - \sqrt{2}}{4}")),
        (r"\tan 75^\circ", Some(r"2 + \sqrt{3}")),
        (r"\cos\frac{\pi}{8}", Some(r"\frac{\sqrt{2 + \sqrt{2}}}{2}")),
        (r"\sin 36^\circ", Some(r"\frac{\sqrt{10 - 2\sqrt{5}}}{4}")),
        (r"\arccos(-\frac12)", Some(r"\frac{2\pi}{3}")),
        (r"\arctan\frac12 + \arctan\frac13", Some(r"\frac{\pi}{4}")),
        (r"\sin(\arccos\frac13)", Some(r"\frac{2\sqrt{2}}{3}")),
        (r"\arcsin(\sin 3)", Some(r"\pi - 3")),
        (r"\cos 20^\circ", None),
        (r"\sin 1", None),
        (r"\tan 90^\circ", None),
    ] {
        let value = exact_value(&read(source), &Budget::default());
        assert_eq!(value.as_ref().map(write).as_deref(), expected, "{source}");
    }
}

#[test]
fn values_at_a_counterexample() {
    for (source, expected) in [
        (r"\sin 2x = 2\sin x", ["0", "2"]),
        (r"\sin 1 = 0.84147", ["0.841471", "0.84147"]),
        (r"\cos(10^{-9}) = 1", ["0.9999999999999999995", "1"]),
        (r"e^{ix} = \cos x - i\sin x", ["i", "-i"]),
    ] {
        let (left, right, _) = claim(source);
        let budget = Budget::default();
        let Verdict::Refuted(counterexample) = decide(&left, &right, &[], &budget) else {
            panic!("{source}")
        };
        let values = counterexample.values(&left, &right, &budget).map(|value| match value {
            Value::Exact(exact) => write(&exact),
            Value::Approximate(digits) => digits,
        });
        assert_eq!(values, expected, "{source}");
    }
}

#[test]
fn conditions_of_partly_true_claims() {
    for (source, expected) in [
        (r"\sqrt{1 - \cos^2 x} = \sin x", Some(r"\sin x \ge 0")),
        (r"\sqrt{1 + \tan^2 x} = \sec x", Some(r"\cos x > 0")),
        (r"\sqrt{x^2 - 2x + 1} = 1 - x", Some(r"x \le 1")),
        (r"\arcsin(\sin x) = x", Some(r"-\frac{\pi}{2} \le x \le \frac{\pi}{2}")),
        (r"\arccos(\cos x) = x", Some(r"0 \le x \le \pi")),
        (r"\arctan x + \arctan\frac1x = \frac{\pi}{2}", Some(r"x > 0")),
        (r"\arctan x + \arctan y = \arctan\frac{x + y}{1 - xy}", Some(r"xy < 1")),
        (r"\sqrt{a^2 - a^2\sin^2 x} = a\cos x", Some(r"a \ge 0, \cos x \ge 0")),
        (r"\sin 2x = 2\sin x", None),
        (r"\sqrt{1 + \cos^2 x} = \sin x", None),
    ] {
        let (left, right, _) = claim(source);
        let conditions = holds_where(&left, &right, &[], &Budget::default());
        assert_eq!(
            conditions,
            expected.map(|expected| parse_assumptions(expected).unwrap()),
            "{source}"
        );
    }
}
