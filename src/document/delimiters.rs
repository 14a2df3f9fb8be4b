//! Where a math region ends. Both host languages share these delimiters.
//!
//! A search gives up at the next opening of its own kind, so unclosed delimiters cost linear time.

use super::mask::Mask;
use super::{Layout, Region};

/// Environments that hold math without any other delimiter. Each may take a star.
const ENVIRONMENTS: [&str; 15] = [
    "equation",
    "displaymath",
    "math",
    "align",
    "alignat",
    "flalign",
    "xalignat",
    "eqnarray",
    "gather",
    "multline",
    "dmath",
    "empheq",
    "IEEEeqnarray",
    "aligned",
    "gathered",
];

/// Commands whose argument is prose again, in which `$` opens a formula of its own.
const TEXT_COMMANDS: [&str; 9] =
    ["text", "textrm", "textit", "textbf", "mbox", "hbox", "fbox", "intertext", "tag"];

/// The region that the backslash at `start` opens. `interrupts` says of the start of a line
/// whether an unclosed region must end before it.
pub(super) fn at_backslash(
    mask: &Mask,
    start: usize,
    interrupts: impl Fn(usize) -> bool,
) -> Option<Region> {
    match mask.at(start + 1) {
        b'(' => between(mask, start, [r"\(", r"\)"], Layout::Inline, interrupts),
        b'[' => between(mask, start, [r"\[", r"\]"], Layout::Display, interrupts),
        b'b' if mask.has(start, r"\begin") => environment(mask, start, interrupts),
        _ => None,
    }
}

/// The region from the opening delimiter at `start` to the closing one, which is as long.
pub(super) fn between(
    mask: &Mask,
    start: usize,
    [opening, closing]: [&str; 2],
    layout: Layout,
    interrupts: impl Fn(usize) -> bool,
) -> Option<Region> {
    let is_delimiter = |at| mask.has(at, opening) || mask.has(at, closing);
    let close = next_command(mask, start + opening.len(), is_delimiter, interrupts)?;
    mask.has(close, closing).then(|| Region::delimited(start, close, opening.len(), layout))
}

pub(super) fn is_math_environment(name: &str) -> bool {
    ENVIRONMENTS.contains(&name.strip_suffix('*').unwrap_or(name))
}

fn environment(mask: &Mask, start: usize, interrupts: impl Fn(usize) -> bool) -> Option<Region> {
    let argument = mask.plain_argument(start + r"\begin".len())?;
    let name = mask.text(argument.clone());
    if !is_math_environment(name) {
        return None;
    }
    let mut from = argument.end;
    loop {
        let is_delimiter = |at| mask.has(at, r"\begin") || mask.has(at, r"\end");
        let next = next_command(mask, from, is_delimiter, &interrupts)?;
        from = mask.command_name(next).end;
        let inner = mask.plain_argument(from).filter(|inner| mask.text(inner.clone()) == name);
        match inner {
            Some(_) if mask.has(next, r"\begin") => return None,
            Some(inner) => {
                let layout = if name == "math" { Layout::Inline } else { Layout::Display };
                return Some(Region::new(start..inner.end + 1, start..inner.end + 1, layout));
            }
            None => {}
        }
    }
}

pub(super) fn next_command(
    mask: &Mask,
    mut from: usize,
    is_wanted: impl Fn(usize) -> bool,
    interrupts: impl Fn(usize) -> bool,
) -> Option<usize> {
    loop {
        let at = from + memchr::memchr2(b'\\', b'\n', mask.rest(from))?;
        from = match mask.at(at) {
            b'\n' if interrupts(at + 1) => return None,
            b'\n' => at + 1,
            _ if is_wanted(at) => return Some(at),
            _ => after_escape(mask, at),
        };
    }
}

/// The offset after the backslash at `at` and the character that it escapes.
pub(super) fn after_escape(mask: &Mask, at: usize) -> usize {
    at + 1 + usize::from(mask.at(at + 1).is_ascii_graphic())
}

/// The next `$` from `from` that is neither escaped nor inside `\text{...}`.
pub(super) fn next_dollar(
    mask: &Mask,
    mut from: usize,
    interrupts: impl Fn(usize) -> bool,
) -> Option<usize> {
    // After one argument that never closes, no later one is trusted.
    let mut nests = true;
    loop {
        let at = from + memchr::memchr3(b'$', b'\\', b'\n', mask.rest(from))?;
        from = match mask.at(at) {
            b'$' => return Some(at),
            b'\n' if interrupts(at + 1) => return None,
            b'\n' => at + 1,
            _ if nests && opens_text(mask, at) => {
                let end = group_end(mask, mask.command_name(at).end);
                nests = end.is_some();
                end.unwrap_or(at + 1)
            }
            _ => after_escape(mask, at),
        };
    }
}

fn opens_text(mask: &Mask, backslash: usize) -> bool {
    let name = mask.command_name(backslash);
    mask.at(name.end) == b'{' && TEXT_COMMANDS.contains(&mask.text(name))
}

/// The offset after the group whose brace is at `open`, if it closes soon and its dollars pair up.
pub(super) fn group_end(mask: &Mask, open: usize) -> Option<usize> {
    const LONGEST: usize = 600;
    let (mut at, mut depth, mut in_math) = (open, 0_usize, false);
    while at < mask.len().min(open + LONGEST) {
        match mask.at(at) {
            b'\\' => at += 1,
            b'$' => in_math = !in_math,
            b'{' => depth += 1,
            b'}' if depth <= 1 => return (!in_math).then_some(at + 1),
            b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    None
}

/// The `$$` that closes the display opened at `start`.
pub(super) fn closing_dollars(
    mask: &Mask,
    start: usize,
    interrupts: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut from = start + 2;
    loop {
        let at = next_dollar(mask, from, &interrupts)?;
        if mask.at(at + 1) == b'$' {
            return Some(at);
        }
        from = at + 1;
    }
}

/// Whether the `$` at `close` rather opens a formula of its own, the one at `start` being unclosed.
pub(super) fn reopens(mask: &Mask, start: usize, close: usize) -> bool {
    let next = mask.at(close + 1);
    !mask.at(start + 1).is_ascii_whitespace()
        && mask.at(close - 1).is_ascii_whitespace()
        && (next == b'\\' || next.is_ascii_alphanumeric())
}
