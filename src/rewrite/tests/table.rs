//! The table of rules against the prover, the rules' own code and the reference page.

use std::fmt::Write;
use std::path::Path;

use super::{expr, prove, split_condition};
use crate::budget::Budget;
use crate::decide;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::Form;
use crate::rewrite::moves::{COMMON_MOVES, FURTHER_MOVES};
use crate::rewrite::rules::products;
use crate::rewrite::table::{Entry, Rule, TABLE};

#[test]
fn every_formula_is_proved() {
    for case in TABLE.iter().flat_map(|entry| entry.formulas) {
        let (formula, assumptions) = split_condition(case);
        let (left, right) = formula.split_once(" = ").unwrap();
        assert!(
            decide::proves(&expr(left), &expr(right), &assumptions, &Budget::default()),
            "{case}"
        );
    }
}

#[test]
fn every_rule_applies_to_one_of_its_formulas() {
    let applies = |rule: Rule, case: &str| {
        let (formula, assumptions) = split_condition(case);
        let (left, right) = formula.split_once(" = ").unwrap();
        let (sides, budget) = ([left, right].map(expr), Budget::default());
        let ends = sides.each_ref().map(|side| Form::from(side).tidy());
        let context = RuleContext { ends: &ends, ..RuleContext::new(&[], &assumptions, &budget) };
        let mut changes = Vec::new();
        for (chosen, side) in COMMON_MOVES
            .iter()
            .chain(FURTHER_MOVES)
            .flat_map(|it| ends.iter().map(move |side| (it, side)))
        {
            chosen.apply(side, &context, &mut changes);
        }
        changes.extend(products::to_sums(&ends[0], &context));
        // Bookkeeping and the last resorts are no moves, and show only in a whole proof.
        let names = [rule.name(), rule.backward_name()];
        changes
            .iter()
            .any(|it| it.rule == rule || it.preparation.as_ref().is_some_and(|it| it.0 == rule))
            || prove(case).steps.iter().any(|it| names.contains(&it.rule))
    };
    let entries = TABLE.iter().filter(|entry| entry.rule != Rule::Canonical);
    let unused =
        entries.filter(|entry| !entry.formulas.iter().any(|case| applies(entry.rule, case)));
    assert_eq!(unused.map(|entry| entry.id).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_reference_page_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/rules.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, reference()).unwrap();
    }
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(page == reference(), "run `UPDATE_DOCS=1 cargo test the_reference_page`");
}

const PREFACE: &str = "\
# Rules

<!-- Generated from src/rewrite/table.rs by `UPDATE_DOCS=1 cargo test the_reference_page`. -->

Each step of a derivation has one of these names. A rule is used in either direction, on any part of
a sum or product; a second name is the one it has from right to left. The formulas are examples, and
those for circular functions have hyperbolic twins. The numbers are those of Fu, Zhong and Zeng:
see [Rewriting](rewriting.md).
";

fn reference() -> String {
    let mut page = PREFACE.to_owned();
    for entries in TABLE.chunk_by(|a, b| a.topic == b.topic) {
        writeln!(
            page,
            "\n## {}\n\n| Id | Name | Formulas | Fu |\n|---|---|---|---|",
            entries[0].topic
        )
        .unwrap();
        entries.iter().for_each(|entry| page.push_str(&row(entry)));
    }
    page
}

fn row(Entry { rule, id, paper, formulas, .. }: &Entry) -> String {
    let mut names = vec![rule.name(), rule.backward_name()];
    names.dedup();
    let formulas = formulas.iter().map(|case| format!("${}$", case.replace(" if ", "$ if $")));
    let formulas = formulas.collect::<Vec<_>>().join("<br>");
    format!("| `{id}` | {} | {formulas} | {paper} |\n", names.join("; "))
}
