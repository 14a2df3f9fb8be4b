//! Damaged documents must still give a structure that is in order and within the text.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{Document, documents, read};

/// Parted by spaces. `⏎` stands for a line break and `␣` for a space.
const PIECES: &str = r#"$ $$ ` `` ``` ::: % %% { } [ ] \ \\ " , < > & é 𝜃 ⏎ ⏎⏎ ␣␣␣␣ ⏎>␣ ⏎-␣ ⏎..␣ ⏎===⏎
    ⏎+--+⏎ :math: math:: {math} :a:␣ <!-- --> trigls:␣ignore <m> </m> <m/> <md> </md> <mrow> </mrow>
    <mrow/> <intertext> <cell> </p> <é/> <macros> </macros> &#952; &a; <![CDATA[ ]]> \ud83d \def\a{é}
    \a \iffalse \else \fi \section{ \item \begin{frame}{ \verbé \newif [^é]:␣ [é]:␣"#;

fn damaged() -> impl Strategy<Value = (&'static str, String)> {
    let data = [include_str!("regions.txt"), include_str!("structure.txt")];
    let seed = select(Vec::from_iter(data.into_iter().flat_map(documents)));
    let change = (any::<Index>(), 0..4_usize, select(Vec::from_iter(PIECES.split_whitespace())));
    (seed, prop::collection::vec(change, 1..8)).prop_map(|((name, text), changes)| {
        let mut letters = Vec::from_iter(text.chars());
        for (place, length, piece) in changes {
            let start = place.index(letters.len() + 1);
            let piece = piece.replace('⏎', "\n").replace('␣', " ");
            letters.splice(start..letters.len().min(start + length), piece.chars());
        }
        (name, String::from_iter(letters))
    })
}

/// A place, how many characters go there, and what comes in their stead.
fn key() -> impl Strategy<Value = (Index, usize, &'static str)> {
    const KEYS: [&str; 14] = ["", "e", "f", "i", "2", "é", "è", " ", "-", "=", "(", ")", ".", "/"];
    (any::<Index>(), 0..3_usize, select(&KEYS[..]))
}

fn parts(document: &Document) -> String {
    let Document { text, visible, regions, passages, divisions, directives, .. } = document;
    let macros = Vec::from_iter((0..regions.len()).map(|region| document.macros(region)));
    format!("{:?}", (text, visible, regions, passages, divisions, directives, macros))
}

#[test]
fn plain_typing_needs_no_scan() {
    for name in ["a.md", "a.tex"] {
        let text = |word, angle| {
            format!("One $a$.\n\nSo we find {word} $\\sin {angle} = 0$.\n\nTwo $b$.\n")
        };
        let document = read(name, &text("that", "x"));
        let is_moved = |word, angle| document.after_typing(&text(word, angle)).is_some();
        assert!(is_moved("thát", "x") && is_moved("that", "2x + 1"));
        assert!(!is_moved("that$", "x") && !is_moved("that", r"\pi"));
    }
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: Config::default().cases.max(5_000),
        ..Config::default()
    })]

    #[test]
    fn typing_gives_what_a_fresh_scan_does((name, text) in damaged(), keys in prop::collection::vec(key(), 8)) {
        let document = read(name, &text);
        for (place, length, key) in keys {
            let mut letters = Vec::from_iter(text.chars());
            let start = place.index(letters.len() + 1);
            letters.splice(start..letters.len().min(start + length), key.chars());
            let typed = String::from_iter(letters);
            if let Some(moved) = document.after_typing(&typed) {
                prop_assert_eq!(parts(&moved), parts(&read(name, &typed)), "{:?}", typed);
            }
        }
    }

    #[test]
    fn the_structure_stays_sound((name, text) in damaged()) {
        let document = read(name, &text);
        prop_assert_eq!(document.visible.len(), document.text.len());
        prop_assert!(document.passages.is_sorted_by_key(|passage| passage.start), "passages");
        let spans = document.regions.iter().map(|it| [it.outer.start, it.body.start, it.body.end, it.outer.end]);
        prop_assert!(spans.flatten().is_sorted(), "regions");
        for (index, region) in document.regions.iter().enumerate() {
            let around = document.surroundings(index);
            prop_assert!(around.before.end <= around.after.start);
            prop_assert_eq!(&document.place(index, region.body.start).body, &region.body);
            prop_assert!(text.get(document.stored_span(&region.body)).is_some());
            let (at, comment) = document.comment_before(index, "ignore");
            let edit = document.stored_edit(&(at..at), &comment);
            prop_assert!(edit.is_none_or(|(span, _)| text.get(span).is_some()));
        }
        prop_assert!(document.markup_error.is_none_or(|error| text.is_char_boundary(error.offset)));
    }
}
