//! Words that tell what an author means by a formula, in all known languages at once.
//!
//! In the data files a phrase matches whole words in any letter case. `*` ends a stem, `$` stands
//! for a formula, and the longest phrase wins, so `neutral` can shield one from a shorter cue.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};

use crate::document::words;

const LANGUAGES: [&str; 16] = [
    include_str!("de.txt"),
    include_str!("en.txt"),
    include_str!("es.txt"),
    include_str!("fr.txt"),
    include_str!("id.txt"),
    include_str!("it.txt"),
    include_str!("ja.txt"),
    include_str!("ko.txt"),
    include_str!("nl.txt"),
    include_str!("pl.txt"),
    include_str!("pt.txt"),
    include_str!("ru.txt"),
    include_str!("scandinavian.txt"),
    include_str!("tr.txt"),
    include_str!("vi.txt"),
    include_str!("zh.txt"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Cue {
    /// "prove", "verify": these assert too.
    Prove,
    /// "for all", "always": these assert too.
    Always,
    /// "identity", "formula"
    Assert,
    /// "since", "note that": what follows is known, whatever is being solved.
    Reason,
    /// "solve", "roots"
    Solve,
    /// "find", "equation": said of identities too.
    Seek,
    /// Makes a hypothesis of a formula that follows at once: "if", "let", "the equation".
    Pose,
    /// Makes a whole sentence conditional.
    Suppose,
    /// "mistake", "whether"
    Doubt,
    /// "not", "careful"
    Caution,
    /// "triangle"
    Figure,
    /// "acute", "interval"
    Range,
    /// "even", "odd"
    Parity,
    /// May stand between a posing word and its formula.
    Filler,
    Neutral,
}

/// The cues in some prose.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Cues {
    found: u16,
    /// Whichever of `Assert`, `Reason` and `Solve` comes last.
    pub purpose: Option<Cue>,
    /// The prose ends by posing whatever follows.
    pub poses: bool,
}

struct Lexicon {
    searcher: AhoCorasick,
    cues: Vec<u16>,
}

static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let mut phrases = BTreeMap::<String, u16>::new();
    for (cue, phrase) in LANGUAGES.into_iter().flat_map(entries) {
        let implied = if matches!(cue, Cue::Prove | Cue::Always) { Cue::Assert } else { cue };
        *phrases.entry(pattern(phrase)).or_default() |= cue.bit() | implied.bit();
    }
    let searcher = AhoCorasick::builder()
        .match_kind(MatchKind::LeftmostLongest)
        .kind(Some(AhoCorasickKind::ContiguousNFA))
        .build(phrases.keys())
        .expect("the lexicon is small");
    Lexicon { searcher, cues: phrases.into_values().collect() }
});

impl Cue {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "prove" => Self::Prove,
            "always" => Self::Always,
            "assert" => Self::Assert,
            "reason" => Self::Reason,
            "solve" => Self::Solve,
            "seek" => Self::Seek,
            "pose" => Self::Pose,
            "suppose" => Self::Suppose,
            "doubt" => Self::Doubt,
            "caution" => Self::Caution,
            "parity" => Self::Parity,
            "figure" => Self::Figure,
            "range" => Self::Range,
            "filler" => Self::Filler,
            "neutral" => Self::Neutral,
            _ => return None,
        })
    }

    fn bit(self) -> u16 {
        1 << self as u16
    }
}

impl Cues {
    /// Reads pieces of prose that formulas part from each other.
    pub fn of<'a>(pieces: impl Iterator<Item = &'a str>) -> Self {
        let text = spaced(pieces);
        let (mut cues, mut end) = (Self::default(), 0);
        if text.trim().is_empty() {
            return cues;
        }
        for found in LEXICON.searcher.find_iter(&text) {
            let here = Self { found: LEXICON.cues[found.pattern()], ..Self::default() };
            let is_adjacent = text[end.min(found.start())..found.start()].trim().is_empty();
            cues.found |= here.found;
            cues.poses =
                here.has(Cue::Pose) || (cues.poses && is_adjacent && here.has(Cue::Filler));
            let purpose =
                [Cue::Solve, Cue::Assert, Cue::Reason].into_iter().find(|&cue| here.has(cue));
            cues.purpose = purpose.or(cues.purpose);
            end = found.end() + stem_rest(&text, found.end());
        }
        cues.poses &= text[end..].trim().is_empty();
        cues
    }

    pub fn has(self, cue: Cue) -> bool {
        self.found & cue.bit() != 0
    }

    /// These cues with those of prose that is farther from the formula.
    pub fn and(self, farther: Self) -> Self {
        Self {
            found: self.found | farther.found,
            purpose: self.purpose.or(farther.purpose),
            ..self
        }
    }
}

fn entries(file: &str) -> impl Iterator<Item = (Cue, &str)> {
    let lines = file.lines().filter_map(|line| line.split_once(": "));
    let lines = lines.filter_map(|(name, phrases)| Some((Cue::named(name)?, phrases)));
    lines.flat_map(|(cue, phrases)| phrases.split(", ").map(move |phrase| (cue, phrase)))
}

/// Lower-case words, each with a space of its own on either side, and `$` for each formula.
fn spaced<'a>(pieces: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for (index, piece) in pieces.enumerate() {
        if index > 0 {
            text.push_str(" $ ");
        }
        for clause in piece.split([':', '.', ';']) {
            text.extend(words(clause).flat_map(|word| [" ", word, " "]));
            // A third space keeps a phrase from matching across the mark.
            text.push(' ');
        }
    }
    text.to_lowercase()
}

fn pattern(phrase: &str) -> String {
    let inner = phrase.replace(' ', "  ");
    let before = if inner.starts_with(is_unspaced) { "" } else { " " };
    match inner.strip_suffix('*') {
        Some(stem) => format!("{before}{stem}"),
        None if inner.ends_with(is_unspaced) => format!("{before}{inner}"),
        None => format!("{before}{inner} "),
    }
}

/// The length of what is left of a word whose stem ends at `end`.
fn stem_rest(text: &str, end: usize) -> usize {
    let is_whole = text[..end].ends_with(|last| last == ' ' || is_unspaced(last));
    if is_whole { 0 } else { text[end..].find(' ').unwrap_or(0) }
}

fn is_unspaced(letter: char) -> bool {
    // Kana, and the characters of Chinese.
    matches!(letter, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cues(text: &str) -> Cues {
        Cues::of(text.split('$'))
    }

    #[test]
    fn every_line_of_data_names_a_cue_and_every_language_has_the_main_ones() {
        for file in LANGUAGES {
            for line in file.lines().filter(|line| !line.starts_with('#')) {
                assert!(entries(line).next().is_some(), "{line}");
                assert_eq!(line, line.to_lowercase());
            }
            for cue in [Cue::Assert, Cue::Solve, Cue::Pose, Cue::Doubt, Cue::Figure] {
                assert!(entries(file).any(|(listed, _)| listed == cue), "{cue:?} in {file}");
            }
        }
    }

    #[test]
    fn the_last_purpose_counts() {
        assert_eq!(cues("To SOLVE it, use the identity").purpose, Some(Cue::Assert));
        assert_eq!(cues("用公式解方程").purpose, Some(Cue::Solve));
        assert_eq!(cues("Solution: Of these").purpose, None);
        assert_eq!(cues("Dissolve the square roots").purpose, None);
    }

    #[test]
    fn a_word_poses_only_the_formula_that_follows_at_once() {
        for text in ["If ", "If $ and ", "Suppose that ", "the equations ", "Зная, что ", "已知"]
        {
            assert!(cues(text).poses, "{text}");
        }
        for text in ["If $, ", "If $ then ", "Let us see that ", "设角为"] {
            assert!(!cues(text).poses, "{text}");
        }
    }
}
