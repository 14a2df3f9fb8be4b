//! Where a math region ends. The host languages share these delimiters.
//!
//! A search gives up at the next opening of its own kind, so unclosed delimiters cost linear time.

use super::mask::Mask;
use super::structure::Region;
use super::{Layout, Span};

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
    let end = mask.group_end(open, LONGEST)?;
    let dollars = (open..end).filter(|&at| mask.at(at) == b'$' && mask.at(at - 1) != b'\\');
    dollars.count().is_multiple_of(2).then_some(end)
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

/// Pandoc's rule keeps prices out: no space just inside a dollar, and no digit after the
/// last. Other renderers are laxer, so a body that can only be math is let through.
pub(super) fn dollars_in_prose(
    mask: &Mask,
    start: usize,
    interrupts: impl Fn(usize) -> bool,
) -> Option<Region> {
    let close = next_dollar(mask, start + 1, interrupts)?;
    let body = mask.text(start + 1..close);
    let padding = [body.starts_with(char::is_whitespace), body.ends_with(char::is_whitespace)];
    let is_math = match padding {
        _ if reopens(mask, start, close) => false,
        [false, false] if !mask.at(close + 1).is_ascii_digit() => true,
        _ if body.contains('\\') => true,
        [true, true] => body.contains(['=', '^']) || !has_word(body),
        _ => body.contains('=') && !mask.at(start + 1).is_ascii_digit(),
    };
    is_math.then(|| Region::delimited(start, close, 1, Layout::Inline))
}

fn has_word(text: &str) -> bool {
    text.split(|letter: char| !letter.is_alphabetic()).any(|run| run.len() >= 2)
}

/// The start of the content after `-`, `1.`, `a)`, `(a)` or `#.`. A capital and a stop may be an
/// initial, so they need two spaces.
pub(super) fn list_marker_end(mask: &Mask, first: usize) -> Option<usize> {
    let label = first + usize::from(mask.at(first) == b'(');
    let label_end = match mask.at(label) {
        b'-' | b'+' | b'*' if label == first => first,
        b'0'..=b'9' => mask.skip(label, |byte| byte.is_ascii_digit()),
        b'a'..=b'z' | b'#' | b'@' => label + 1,
        b'A'..=b'Z' if mask.at(label + 1) == b')' || mask.has(label + 1, ".  ") => label + 1,
        _ => return None,
    };
    let is_marker = (label_end == first || matches!(mask.at(label_end), b'.' | b')'))
        && matches!(mask.at(label_end + 1), b' ' | b'\t');
    is_marker.then(|| mask.skip_spaces(label_end + 1))
}

/// An option of a directive, such as `:label: euler`, if the line at `line` is one.
pub(super) fn option_line(mask: &Mask, line: usize) -> Option<Span> {
    let first = mask.skip_spaces(line);
    let end = mask.skip(first + 1, |byte| byte.is_ascii_alphabetic() || byte == b'-');
    let is_option = mask.at(first) == b':' && end > first + 1 && mask.at(end) == b':';
    (is_option && mask.at(end + 1).is_ascii_whitespace()).then(|| first..mask.line_end(first))
}
