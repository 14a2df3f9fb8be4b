//! The names of functions and letters, in every common spelling.

use crate::expr::Function;

use super::Kind;

/// The command and character of each Greek letter, and of two that are used like them.
pub const GREEK: [(&str, char); 40] = [
    (r"\alpha", 'α'),
    (r"\beta", 'β'),
    (r"\theta", 'θ'),
    (r"\pi", 'π'),
    (r"\gamma", 'γ'),
    (r"\delta", 'δ'),
    (r"\epsilon", 'ϵ'),
    (r"\varepsilon", 'ε'),
    (r"\zeta", 'ζ'),
    (r"\eta", 'η'),
    (r"\vartheta", 'ϑ'),
    (r"\iota", 'ι'),
    (r"\kappa", 'κ'),
    (r"\lambda", 'λ'),
    (r"\mu", 'μ'),
    (r"\nu", 'ν'),
    (r"\xi", 'ξ'),
    (r"\varpi", 'ϖ'),
    (r"\rho", 'ρ'),
    (r"\varrho", 'ϱ'),
    (r"\sigma", 'σ'),
    (r"\tau", 'τ'),
    (r"\upsilon", 'υ'),
    (r"\phi", 'ϕ'),
    (r"\varphi", 'φ'),
    (r"\chi", 'χ'),
    (r"\psi", 'ψ'),
    (r"\omega", 'ω'),
    (r"\Gamma", 'Γ'),
    (r"\Delta", 'Δ'),
    (r"\Theta", 'Θ'),
    (r"\Lambda", 'Λ'),
    (r"\Xi", 'Ξ'),
    (r"\Pi", 'Π'),
    (r"\Sigma", 'Σ'),
    (r"\Phi", 'Φ'),
    (r"\Psi", 'Ψ'),
    (r"\Omega", 'Ω'),
    (r"\ell", 'ℓ'),
    (r"\hbar", 'ℏ'),
];

/// Words that join or qualify formulas, and are never a product of letters or a name.
const CONJUNCTIONS: [&str; 36] = [
    "and",
    "or",
    "for",
    "if",
    "iff",
    "where",
    "when",
    "then",
    "since",
    "with",
    "so",
    "thus",
    "hence",
    "but",
    "let",
    "all",
    "any",
    "also",
    "using",
    "because",
    "therefore",
    "ou",
    "et",
    "pour",
    "avec",
    "donc",
    "und",
    "oder",
    "mit",
    "para",
    "donde",
    "onde",
    "lub",
    "oraz",
    "dla",
    "gdzie",
];

/// Names that are short enough to pass for products.
const SHORT_WORDS: [&str; 16] = [
    "arc", "arg", "cis", "deg", "det", "lim", "max", "min", "mod", "rad", "Re", "Im", "LHS", "RHS",
    "hyp", "opp",
];

/// The longest spelling of a function or letter.
const MAX_NAME_LENGTH: usize = 10;

/// The function with this name, which has no backslash.
pub fn function(name: &str) -> Option<Kind> {
    if name == "lg" { Some(Kind::Logarithm(10)) } else { Function::named(name).map(Kind::Function) }
}

/// The same, but allowing for a capital, as in `Arcsin` and `Cos`.
pub fn capitalised_function(name: &str) -> Option<Kind> {
    function(name).or_else(|| {
        let has_capital = name.starts_with(|first: char| first.is_ascii_uppercase());
        let lower = (has_capital && name.len() > 2).then(|| name.to_ascii_lowercase())?;
        function(&lower).filter(|_| !lower.starts_with('a') || lower.starts_with("ar"))
    })
}

pub fn greek_command(character: char) -> Option<&'static str> {
    GREEK.iter().find(|(_, letter)| *letter == character).map(|(command, _)| *command)
}

pub fn greek_character(command: &str) -> Option<char> {
    GREEK.iter().find(|(name, _)| *name == command).map(|(_, letter)| *letter)
}

pub fn is_conjunction(word: &str) -> bool {
    CONJUNCTIONS.iter().any(|known| known.eq_ignore_ascii_case(word) && word[1..] == known[1..])
}

/// A conjunction that only the spaces around it can tell from a product.
pub fn is_faint_word(word: &str) -> bool {
    matches!(
        word,
        "si" | "se"
            | "as"
            | "is"
            | "by"
            | "on"
            | "in"
            | "en"
            | "con"
            | "com"
            | "car"
            | "sur"
            | "per"
    )
}

/// A piece of a run of letters typed without a backslash.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Piece {
    Letter,
    Greek(&'static str),
    Named(Kind),
}

/// Cuts a run such as `rsinx` into pieces, each with its length; `None` if it is a word.
///
/// `argument_follows` tells `sinh(x)` from the sine of `h`, and `sh(x)` from `s` times `h`.
pub fn split(run: &str, argument_follows: bool) -> Option<Vec<(Piece, usize)>> {
    if is_conjunction(run) || SHORT_WORDS.contains(&run) {
        return None;
    }
    // The differential in `axdx` makes the run no more of a word.
    let has_differential = ["dx", "dy", "dz", "dt"].iter().any(|it| run.ends_with(it));
    let most_in_a_row = if has_differential { 5 } else { 3 };
    let mut pieces = Vec::new();
    let mut letters_in_a_row = 0;
    let mut at = 0;
    while at < run.len() {
        let named = (2..=MAX_NAME_LENGTH.min(run.len() - at)).rev().find_map(|length| {
            let piece = piece(run, at..at + length, argument_follows)?;
            Some((piece, length))
        });
        let is_lower = named.is_none() && run.as_bytes()[at].is_ascii_lowercase();
        letters_in_a_row = if is_lower { letters_in_a_row + 1 } else { 0 };
        if letters_in_a_row > most_in_a_row && !is_alphabetical(run) {
            return None;
        }
        let (piece, length) = named.unwrap_or((Piece::Letter, 1));
        pieces.push((piece, length));
        at += length;
    }
    Some(pieces)
}

/// `abcd` is a product; hardly any word has its letters in this order.
fn is_alphabetical(run: &str) -> bool {
    run.len() <= 6 && run.as_bytes().is_sorted()
}

fn piece(run: &str, place: std::ops::Range<usize>, argument_follows: bool) -> Option<Piece> {
    let name = &run[place.clone()];
    let (is_whole, is_last) = (name.len() == run.len(), place.end == run.len());
    if let Some((command, _)) = GREEK.iter().find(|(command, _)| &command[1..] == name) {
        let is_distinctive = name.len() > 3 || name == "pi" || (is_whole && name.len() == 3);
        return is_distinctive.then_some(Piece::Greek(command));
    }
    let kind = match name {
        "sqrt" => Kind::Radical(2),
        "cbrt" => Kind::Radical(3),
        _ => capitalised_function(name)?,
    };
    let is_faint = matches!(name, "sh" | "ch" | "th" | "cth" | "lg" | "abs" | "sign" | "ctn");
    // In `asinx + bcosx` the `a` is a factor; before a bracket it is settled by the parser.
    let has_factor =
        matches!(kind, Kind::Function(Function::Inverse(..))) && !name.starts_with("ar");
    let lacks_argument = is_last && !argument_follows;
    let may_end_in_letter = name.len() > 3 && (name.ends_with(['h', 'g']) || name == "cotan");
    let fits = if is_faint || has_factor {
        is_whole && argument_follows
    } else {
        !(lacks_argument && (may_end_in_letter || name.len() == 2))
    };
    fits.then_some(Piece::Named(kind))
}
