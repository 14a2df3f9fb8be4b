//! Statements of every kind, as `prove` takes them. Each line is `verdict: statement [if facts]`.

use super::*;
use crate::budget::Budget;
use crate::elaborate::{parse_assumptions, read_input};
use crate::notation::Macros;

#[test]
fn each_kind_of_statement_gets_its_verdict() {
    let lines = include_str!("statements.txt").lines();
    let mut failures = Vec::new();
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (expected, rest) = line.split_once(": ").unwrap();
        let (source, facts) = rest.split_once(" if ").unwrap_or((rest, r"x \in \mathbb{R}"));
        let input =
            read_input(source, &Macros::default()).unwrap_or_else(|it| panic!("{line}: {it}"));
        let (sides, link) = (&input.formulas[0].sides, input.formulas[0].links[0].kind);
        let givens = Givens::default().assuming(&parse_assumptions(facts).unwrap());
        let question = Question::strict([&sides[0], &sides[1]], link, &givens).unwrap();
        let judgement = question.judge(&Budget::default());
        if judgement.outcome.name() != expected {
            failures.push(format!("{line}\n  found {:?}", judgement.outcome));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
