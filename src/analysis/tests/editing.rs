//! Properties that hold of any text, tried on damaged copies of the test documents.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;

const INSERTIONS: [&str; 16] =
    ["$", "$$", "{", "}", "\\", "\n", "\n\n", "`", "%", "> ", "=", "-", "2", "é", "<!--", r"\sin"];

fn everything_found(analysis: &Analysis) -> (String, Vec<Finding>) {
    (fates(analysis), analysis.findings().cloned().collect())
}

fn config() -> Config {
    Config {
        cases: 80,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn documents() -> Vec<(&'static str, &'static str)> {
    DATA.into_iter().flat_map(examples).map(|example| (example.name, example.text)).collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn edits_one_by_one_give_the_findings_of_a_fresh_analysis(
        (name, text) in select(documents()),
        edits in prop::collection::vec((any::<Index>(), 0..3_usize, select(&INSERTIONS[..])), 1..4),
    ) {
        let (analyzer, mut text) = (Analyzer::default(), Vec::from_iter(text.chars()));
        let mut analysis = analyze_with(&analyzer, name, &String::from_iter(&text));
        for (position, removed, inserted) in edits {
            let start = position.index(text.len() + 1);
            text.splice(start..text.len().min(start + removed), inserted.chars());
            analysis = analyze_with(&analyzer, name, &String::from_iter(&text));
        }
        let fresh = analyze(name, &String::from_iter(&text));
        prop_assert_eq!(everything_found(&analysis), everything_found(&fresh));
    }
}
