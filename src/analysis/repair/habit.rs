//! Loose notation that some authors use throughout, and that must not be taken for a slip.

use crate::elaborate::Outline;
use crate::expr::{Function, Node};

/// With more places than this, a habit is taken to apply at all of them or at none.
const MAX_FREE_PLACES: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::analysis) enum Habit {
    /// `2.3` for 2 · 3.
    FullStopMultiplies,
    /// `\sin s + t` for sin(s + t).
    AngleRunsOn,
    /// `\sin{s + t}` for sin(s) + t, which is what TeX prints.
    BracesAreUnseen,
}

/// A range of bytes, and what it would be in standard notation.
type Place = (std::ops::Range<usize>, String);

impl Habit {
    pub(super) const ALL: [Self; 3] =
        [Self::FullStopMultiplies, Self::AngleRunsOn, Self::BracesAreUnseen];

    /// Each thing that an author with this habit could mean by `source`, starting with `source`.
    pub(super) fn spellings(self, source: &str, outline: Option<&Outline>) -> Vec<String> {
        let places = match self {
            Self::FullStopMultiplies => full_stops(source),
            Self::AngleRunsOn => outline.map_or_else(Vec::new, |it| open_angles(source, it)),
            Self::BracesAreUnseen => outline.map_or_else(Vec::new, |it| braced_sums(source, it)),
        };
        let spelled = |is_chosen: &dyn Fn(usize) -> bool| {
            let mut text = source.to_owned();
            for (_, (span, standard)) in
                places.iter().enumerate().rev().filter(|it| is_chosen(it.0))
            {
                text.replace_range(span.clone(), standard);
            }
            text
        };
        if places.len() > MAX_FREE_PLACES {
            return vec![source.to_owned(), spelled(&|_| true)];
        }
        (0..1 << places.len()).map(|set| spelled(&|place| set >> place & 1 == 1)).collect()
    }
}

fn full_stops(source: &str) -> Vec<Place> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let stops = source.match_indices('.').map(|(at, _)| at);
    let inner = stops
        .filter(|&at| source[..at].ends_with(is_digit) && source[at + 1..].starts_with(is_digit));
    inner.map(|at| (at..at + 1, r"\cdot ".to_owned())).collect()
}

/// The braces around each argument that is a sum.
fn braced_sums(source: &str, outline: &Outline) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for call in outline.parts.iter().filter(|part| matches!(part.expr.node(), Node::Call(..))) {
        let text = &source[call.span.clone()];
        let Some((name, sum)) = text.strip_suffix('}').and_then(|it| it.split_once('{')) else {
            continue;
        };
        let is_apart = places.last().is_none_or(|(earlier, _)| earlier.end <= call.span.start);
        let is_sum = call.expr.children().any(|it| matches!(it.node(), Node::Sum(_)));
        if is_sum && is_apart && !name.contains(['^', '(']) && !sum.starts_with(['(', '\\']) {
            places.push((call.span.clone(), format!("{name} {sum}")));
        }
    }
    places
}

/// Each angle without brackets that a sign and a term without any function follow.
fn open_angles(source: &str, outline: &Outline) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for (index, call) in outline.parts.iter().enumerate().skip(1) {
        let angle = &outline.parts[index - 1].span;
        let is_open = matches!(call.expr.node(), Node::Call(Function::Trig(..), _))
            && angle.end == call.span.end
            && !source[call.span.clone()].ends_with(')');
        let after = source[angle.end..].trim_start();
        let Some(rest) = ["+", "-", r"\pm", r"\mp"].iter().find_map(|it| after.strip_prefix(it))
        else {
            continue;
        };
        let start = source.len() - rest.trim_start().len();
        let has_call = |node: &Node| matches!(node, Node::Call(..));
        let term =
            outline.parts.iter().rfind(|it| it.span.start == start && !it.expr.any(has_call));
        let is_apart = places.last().is_none_or(|(earlier, _)| earlier.end <= angle.start);
        if let Some(term) = term.filter(|_| is_open && is_apart) {
            let span = angle.start..term.span.end;
            places.push((span.clone(), format!("({})", &source[span])));
        }
    }
    places
}
