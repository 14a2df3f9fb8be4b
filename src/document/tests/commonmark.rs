//! The Markdown scanner beside pulldown-cmark, on generated documents.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::{bodies, read};

/// Blocks that hold no others. Each `@` becomes a formula of its own.
const LEAVES: [&str; 20] = [
    "Text @ here",
    "Text @\nand @",
    "Text `@` and ``a ` @`` and @",
    "An odd ` and @",
    "Text \\`@\\` here",
    "Text <!-- @ --> and @",
    "Text <!-- left open @",
    "Text @ --> closes nothing",
    "<!-- @\n\n@ -->",
    "# Title @",
    "Title @\n===",
    "___",
    "Text\n\n    code @\n\n    code @",
    "-     code @",
    "```text\n@\n\n@\n```",
    "~~~~text\n~~~\n@\n```\n@\n~~~~~",
    "```text\n    ```\n@\n  ```",
    "~~~~~~text\nleft open @",
    "[label]: target \"@\"",
    "[link](@) and [@](target)",
];

/// What stands before the first line of a container, and before the others.
const MARKERS: [(&str, &str); 5] =
    [("> ", "> "), ("- ", "  "), ("1. ", "   "), ("10) ", "    "), ("*   ", "    ")];

fn contained(blocks: &[String], (first, rest): (&str, &str)) -> String {
    let text = blocks.join("\n\n");
    let markers = std::iter::once(first).chain(std::iter::repeat(rest));
    Vec::from_iter(markers.zip(text.split('\n')).map(|(marker, line)| [marker, line].concat()))
        .join("\n")
}

fn document() -> impl Strategy<Value = String> {
    let leaf = proptest::sample::select(&LEAVES[..]).prop_map(str::to_owned);
    let block = leaf.prop_recursive(3, 12, 3, |inner| {
        (prop::collection::vec(inner, 1..4), proptest::sample::select(&MARKERS[..]))
            .prop_map(|(blocks, markers)| contained(&blocks, markers))
    });
    prop::collection::vec(block, 1..5).prop_map(|blocks| {
        let text = blocks.join("\n\n");
        let mut pieces = text.split('@');
        let head = pieces.next().unwrap_or_default().to_owned();
        pieces.enumerate().fold(head, |text, (index, piece)| format!("{text}$x{index}${piece}"))
    })
}

/// The formulas in what CommonMark shows as text.
fn shown(text: &str) -> Vec<String> {
    let (mut prose, mut in_code) = (String::new(), false);
    for event in Parser::new(text) {
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Text(text) if !in_code => prose += &text,
            _ => {}
        }
    }
    prose.split('$').skip(1).step_by(2).map(str::to_owned).collect()
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: Config::default().cases.max(2_000),
        ..Config::default()
    })]

    #[test]
    fn both_see_the_same_formulas(text in document()) {
        let document = read("a.md", &text);
        prop_assert_eq!(bodies(&document), shown(&text), "in\n{}", text);
    }
}
