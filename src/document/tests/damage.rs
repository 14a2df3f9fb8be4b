//! Damaged documents must still give a structure that is in order and within the text.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{documents, read};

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

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: Config::default().cases.max(5_000),
        ..Config::default()
    })]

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
