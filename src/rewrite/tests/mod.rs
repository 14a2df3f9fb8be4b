mod properties;
mod results;
mod snapshots;
mod table;

use std::fmt::Write;

use super::{Derivation, SimplifyOptions};
use crate::budget::Budget;
use crate::decide;
use crate::elaborate::{parse_assumptions, parse_expression};
use crate::expr::{Assumption, Expr};
use crate::notation::{assumptions_to_unicode, to_unicode};

type Command = fn(&Expr, &[Assumption], &Budget) -> Derivation;

fn simplify(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    super::simplify(expr, assumptions, &SimplifyOptions::default(), budget)
}

fn expr(source: &str) -> Expr {
    parse_expression(source).unwrap_or_else(|error| panic!("{source}: {error}"))
}

/// A formula, and the assumptions after its `if`.
fn split_condition(case: &str) -> (&str, Vec<Assumption>) {
    match case.split_once(" if ") {
        Some((formula, condition)) => (formula, parse_assumptions(condition).unwrap()),
        None => (case, Vec::new()),
    }
}

fn run(command: Command, case: &str) -> Derivation {
    let (formula, assumptions) = split_condition(case);
    checked(command(&expr(formula), &assumptions, &Budget::default()), &assumptions)
}

fn prove(case: &str) -> Derivation {
    let (formula, assumptions) = split_condition(case);
    let (left, right) = formula.split_once(" = ").unwrap();
    checked(
        super::prove_claim(&expr(left), &expr(right), &assumptions, &Budget::default()),
        &assumptions,
    )
}

/// Every derivation in these tests has each of its steps proved.
fn checked(derivation: Derivation, assumptions: &[Assumption]) -> Derivation {
    let mut before = &derivation.start;
    for step in &derivation.steps {
        let is_proved = decide::proves(before, &step.result, assumptions, &Budget::default());
        assert!(is_proved, "the step to {} in\n{}", to_unicode(&step.result), written(&derivation));
        before = &step.result;
    }
    derivation
}

fn written(derivation: &Derivation) -> String {
    let mut text = format!("  {}\n", to_unicode(&derivation.start));
    for step in &derivation.steps {
        write!(text, "= {}    [{}", to_unicode(&step.result), step.rule).unwrap();
        if !step.because.is_empty() {
            write!(text, ", since {}", assumptions_to_unicode(&step.because)).unwrap();
        }
        text.push_str("]\n");
    }
    if !derivation.conditions.is_empty() {
        writeln!(text, "where {}", assumptions_to_unicode(&derivation.conditions)).unwrap();
    }
    text
}
