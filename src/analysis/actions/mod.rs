//! The rewrites that are offered at a cursor or on a selection.

mod proof;
mod read_back;
mod rewriting;
mod solving;
#[cfg(test)]
mod tests;

use super::Span;
use super::cursor::{CursorContext, shortened};
use crate::expr::Node;

/// The most characters of a formula in a title.
const MAX_TITLE_FORMULA: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ActionKind {
    Simplify,
    Expand,
    Factor,
    Reduce,
    Prove,
    Solve,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action {
    pub operation: ActionKind,
    /// It writes `= result` after the expression instead of replacing it.
    pub appends: bool,
    pub title: String,
    /// In order, and disjoint.
    pub edits: Vec<Edit>,
}

/// Replaces `span` with `text`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl ActionKind {
    pub const ALL: [Self; 6] =
        [Self::Simplify, Self::Expand, Self::Factor, Self::Reduce, Self::Prove, Self::Solve];

    pub fn name(self) -> &'static str {
        match self {
            Self::Simplify => "Simplify",
            Self::Expand => "Expand",
            Self::Factor => "Factor",
            Self::Reduce => "Reduce",
            Self::Prove => "Prove",
            Self::Solve => "Solve",
        }
    }
}

/// The actions of these kinds that are of use here, the likeliest first. Of those with the same
/// result or title, the first stays.
pub fn actions(cursor: &CursorContext, kinds: &[ActionKind]) -> Vec<Action> {
    if !cursor.is_read_as_meant() {
        return Vec::new();
    }
    let region = read_back::ReadBack::new(cursor);
    let mut actions: Vec<Action> = Vec::new();
    let mut results = Vec::new();
    for &kind in kinds {
        let offered = match kind {
            ActionKind::Prove => vec![proof::action(cursor, &region)],
            ActionKind::Solve => vec![solving::action(cursor, &region)],
            // Lowering the powers of a quotient seldom helps, so it has to be asked for.
            ActionKind::Reduce if kinds.len() > 1 && cursor.is_on_a_quotient() => continue,
            _ => match rewriting::Rewriting::new(cursor, kind) {
                Some(rewriting) if !results.contains(&rewriting.results()) => {
                    results.push(rewriting.results());
                    rewriting.actions(&region)
                }
                _ => continue,
            },
        };
        for action in offered.into_iter().flatten() {
            if actions.iter().all(|it| it.title != action.title) {
                actions.push(action);
            }
        }
    }
    // A bare cursor asks about the whole statement, and a selection about what is selected.
    let is_about_statement =
        |it: &Action| matches!(it.operation, ActionKind::Prove | ActionKind::Solve);
    let selects_part = cursor.has_selection()
        && cursor.member().span.contains(&cursor.selection.start)
        && cursor.selection.end <= cursor.member().span.end;
    actions.sort_by_key(|action| is_about_statement(action) == selects_part);
    actions
}

impl CursorContext<'_> {
    /// Some editors have no bare cursor: theirs always selects a character.
    fn has_selection(&self) -> bool {
        self.text[self.selection.clone()].chars().nth(1).is_some()
    }

    fn is_on_a_quotient(&self) -> bool {
        let divides =
            |node: &Node| matches!(node, Node::Quotient(_, below) if below.has_trigonometry());
        !self.has_selection() && self.member().expr.as_ref().is_some_and(|it| it.any(divides))
    }
}

impl Edit {
    /// Keeps `text` from running into a command's name on either side, as in `\le` and `x`.
    fn new(document: &str, span: Span, text: &str) -> Self {
        let gap = |before: &str, after: &str| {
            let name = before.trim_end_matches(|it: char| it.is_ascii_alphabetic());
            let ends_in_command = name.len() < before.len() && name.ends_with('\\');
            if ends_in_command && after.starts_with(char::is_alphabetic) { " " } else { "" }
        };
        let (before, after) =
            (gap(&document[..span.start], text), gap(text, &document[span.end..]));
        Self { span, text: format!("{before}{text}{after}") }
    }
}

fn in_title(formula: &str) -> String {
    shortened(formula, MAX_TITLE_FORMULA)
}
