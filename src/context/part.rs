//! The parts of an exercise or a solution that are labelled by hand, as in `\textbf{(b)}`.

const LETTERS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];
const NUMERALS: [&str; 8] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"];

/// The position, from 0, of the last part that a line or a cell of `gap` opens. The gap starts
/// within an earlier one.
pub(super) fn last_opened(gap: &str) -> Option<usize> {
    gap.split_once(['\n', '&'])?.1.rsplit(['\n', '&']).find_map(position)
}

fn position(line: &str) -> Option<usize> {
    let mut rest = line;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '>', '*', '_', '&', '{', '[']);
        match rest.strip_prefix('\\') {
            Some(command) => rest = command.trim_start_matches(|it: char| it.is_ascii_alphabetic()),
            None => break,
        }
        // `\(a)` opens a formula.
        rest.starts_with(['{', '[', ' ']).then_some(())?;
    }
    let rest = rest.strip_prefix('(').unwrap_or(rest);
    let opens = |label: &&str| rest.strip_prefix(label).is_some_and(|it| it.starts_with(')'));
    LETTERS.iter().position(opens).or_else(|| NUMERALS.iter().position(opens))
}
