//! Macros that open a formula, such as `\be` before `\ee`, or that hide their argument.

use crate::document::delimiters;
use crate::document::mask::Mask;
use crate::document::structure::Region;
use crate::document::{Layout, Span};
use crate::notation::Macros;

/// The longest argument that is read as a formula, or hidden.
const MAX_ARGUMENT_BYTES: usize = 20_000;

pub(super) enum Expansion {
    Math(Region),
    /// Nothing is typeset up to this offset.
    Nothing(usize),
    /// The argument does not close, and the search for its end was long.
    Unclosed,
}

/// What the macro at `command` makes of the text after it.
pub(super) fn expansion(
    mask: &Mask,
    command: Span,
    macros: &Macros,
    interrupts: impl Fn(usize) -> bool,
) -> Option<Expansion> {
    let (parameters, body) = macros.signature(mask.text(command.clone()))?;
    let (body, open) = (body.trim(), mask.skip_spaces(command.end));
    if parameters == 0 {
        return opens_display(body).then(|| display(mask, command, macros, interrupts))?;
    }
    let layout = body.split_once("#1").and_then(|(before, after)| wrapper(before, after));
    if parameters > 1 || mask.at(open) != b'{' || (layout.is_none() && !body.is_empty()) {
        return None;
    }
    Some(match (mask.group_end(open, MAX_ARGUMENT_BYTES), layout) {
        (Some(end), Some(layout)) => {
            Expansion::Math(Region::new(command.start..end, open + 1..end - 1, layout))
        }
        (Some(end), None) => Expansion::Nothing(end),
        (None, _) => Expansion::Unclosed,
    })
}

fn display(
    mask: &Mask,
    opening: Span,
    macros: &Macros,
    interrupts: impl Fn(usize) -> bool,
) -> Option<Expansion> {
    let body_at = |at| macros.signature(mask.text(mask.command(at))).map_or("", |it| it.1.trim());
    let is_delimiter = |at| opens_display(body_at(at)) || closes_display(body_at(at));
    let close = delimiters::next_command(mask, opening.end, is_delimiter, interrupts)?;
    let outer = opening.start..mask.command(close).end;
    let region = Region::new(outer, opening.end..close, Layout::Display);
    closes_display(body_at(close)).then_some(Expansion::Math(region))
}

/// The layout of the formula that these two halves of a body make of what stands between them.
fn wrapper(before: &str, after: &str) -> Option<Layout> {
    match (before.trim(), after.trim()) {
        ("$", "$") | (r"\(", r"\)") => Some(Layout::Inline),
        ("$$", "$$") => Some(Layout::Display),
        (before, after) => {
            (opens_display(before) && closes_display(after)).then_some(Layout::Display)
        }
    }
}

fn opens_display(body: &str) -> bool {
    body == r"\[" || names_math_environment(body, r"\begin{")
}

fn closes_display(body: &str) -> bool {
    body == r"\]" || names_math_environment(body, r"\end{")
}

/// Also if several such commands follow each other, as in `\begin{equation}\begin{aligned}`.
fn names_math_environment(body: &str, keyword: &str) -> bool {
    let is_math = |rest: &str| {
        let name = rest.trim_end().strip_suffix('}');
        name.is_some_and(|name| name == "split" || delimiters::is_math_environment(name))
    };
    body.strip_prefix(keyword).is_some_and(|rest| rest.split(keyword).all(is_math))
}
