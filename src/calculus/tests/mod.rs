//! Each line of a data file is `verdict: statement [; facts] [=> remark]`.

mod properties;

use super::check::MAX_NESTING;
use super::sum::MAX_TERMS;
use super::work::MAX_ORDER;
use super::*;
use crate::decide::Verdict;
use crate::elaborate::{parse_assumptions, parse_expression};
use crate::notation::to_unicode;

fn read(statement: &str) -> ([Expr; 2], Vec<Assumption>) {
    let (statement, facts) = statement.split_once(" ; ").unwrap_or((statement, ""));
    let (left, right) = statement.split_once(" = ").unwrap();
    let side = |source| parse_expression(source).unwrap_or_else(|it| panic!("{statement}: {it}"));
    let facts = if facts.is_empty() { Vec::new() } else { parse_assumptions(facts).unwrap() };
    ([side(left), side(right)], facts)
}

fn judge(statement: &str) -> Check {
    let ([left, right], facts) = read(statement);
    check(&left, &right, &facts, &Budget::default())
}

fn cases(file: &str) -> impl Iterator<Item = &str> {
    file.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn assert_verdicts(file: &str) {
    let failure = |line: &str| {
        let (expected, rest) = line.split_once(": ").unwrap();
        let (statement, remark) = rest.split_once(" => ").unzip();
        let check = judge(statement.unwrap_or(rest));
        let found = match check.verdict {
            Verdict::Proved => "proved",
            Verdict::Refuted(_) => "refuted",
            Verdict::Unknown(_) => "unknown",
        };
        let said = check.remark.map(|remark| remark.to_string());
        let is_right = found == expected && remark.is_none_or(|it| said.as_deref() == Some(it));
        (!is_right).then(|| format!("{line}\n  found {found}: {said:?}"))
    };
    let failures: Vec<_> = cases(file).filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn integrals_get_their_verdicts() {
    assert_verdicts(include_str!("integrals.txt"));
}

#[test]
fn derivatives_limits_and_series_get_their_verdicts() {
    assert_verdicts(include_str!("limits.txt"));
}

#[test]
fn sums_and_products_get_their_verdicts() {
    assert_verdicts(include_str!("sums.txt"));
}

/// A line with `=` is explained, and any other is worked out.
#[test]
fn steps_are_named_as_a_teacher_would() {
    let working = |line: &str| {
        let derivation = if line.contains(" = ") {
            let ([left, right], facts) = read(line);
            explain(&left, &right, &facts, &Budget::default())
        } else {
            evaluate(&parse_expression(line).unwrap(), &[], &Budget::default())
        };
        let steps = derivation
            .steps
            .iter()
            .map(|it| format!("  = {}   ({})\n", to_unicode(&it.result), it.rule));
        format!("{}\n{}", to_unicode(&derivation.start), steps.collect::<String>())
    };
    insta::assert_snapshot!(
        cases(include_str!("steps.txt")).map(working).collect::<Vec<_>>().join("\n")
    );
}

fn assert_limit(limit: i64, statement: impl Fn(i64) -> String) {
    assert_eq!(judge(&statement(limit)).verdict, Verdict::Proved);
    let ([left, right], _) = read(&statement(limit + 1));
    let budget = Budget::default();
    assert_eq!(check(&left, &right, &[], &budget).verdict, Verdict::Unknown(Reason::TooLarge));
    assert!(Budget::STANDARD - budget.remaining() < 1000);
}

#[test]
fn deep_nesting_is_refused_at_once() {
    assert_limit(MAX_NESTING as i64, |depth| {
        let [opening, closing] = [r"\int_0^1", r"\,dx"].map(|part| part.repeat(depth as usize));
        format!(r"{opening} \sin y {closing} = \sin y")
    });
}

#[test]
fn a_high_derivative_is_refused_at_once() {
    assert_limit(MAX_ORDER, |n| {
        format!(r"\frac{{d^{{{n}}}}}{{dx^{{{n}}}}}\sin x = \sin(x + {n}\pi/2)")
    });
}

#[test]
fn a_long_product_is_refused_at_once() {
    assert_limit(MAX_TERMS, |n| format!(r"\prod_{{k=1}}^{{{n}}} \cos(2k\pi) = 1"));
}
