//! Solve: writes the solutions after an equation or an inequality.

use super::read_back::{ReadBack, is_same, members};
use super::{Action, ActionKind, Edit, in_title};
use crate::analysis::cursor::CursorContext;
use crate::expr::{Expr, Node};
use crate::notation::{LinkKind, Member};
use crate::solve::{Render, Solution, SolutionSet};

const CONSEQUENCES: [&str; 5] =
    [r"\iff", r"\implies", r"\Rightarrow", r"\Leftrightarrow", r"\Longrightarrow"];

pub fn action(cursor: &CursorContext, region: &ReadBack) -> Option<Action> {
    let [_, right] = cursor.chain.members.as_slice() else { return None };
    let end = right.span.end;
    let rest = region.after(end).trim_start();
    if CONSEQUENCES.iter().any(|arrow| rest.starts_with(arrow)) {
        return None;
    }
    let solution = cursor.solution(0)?;
    let answer = Render::Latex(&cursor.chain.style).answer(&solution);
    // Under assumptions the answer may leave out solutions, or hold where they fail.
    let is_formula = matches!(solution.set, SolutionSet::Points | SolutionSet::Intervals);
    let arrow =
        if is_formula && cursor.chain.assumptions.is_empty() { r"\iff" } else { r"\implies" };
    let edits = vec![Edit::new(cursor.text, end..end, &format!(" {arrow} {answer}"))];
    let title = format!("Solve: {}", in_title(&Render::Unicode.answer(&solution)));
    let action = Action { operation: ActionKind::Solve, appends: false, title, edits };
    states_only(&solution, &action.edits, region).then_some(action)
}

/// Whether the edit leaves every old member as it was, and adds none but those of the solution.
fn states_only(solution: &Solution, edits: &[Edit], region: &ReadBack) -> bool {
    let Some(edited) = region.read(edits) else { return false };
    let values: Vec<_> = solution
        .answer
        .members()
        .into_iter()
        .map(with_upper_signs)
        .chain([Expr::variable(&solution.counter), Expr::variable(&solution.unknown)])
        .collect();
    let is_value = |member: &Member| {
        let written = member.reading.as_ref().map(with_upper_signs);
        written.is_ok_and(|written| values.iter().any(|value| region.proves(&written, value, &[])))
    };
    let mut old = members(region.statements()).into_iter().peekable();
    let is_accounted_for = members(&edited).into_iter().all(|(link, member)| {
        old.next_if(|(old_link, old)| *old_link == link && is_same(old, member)).is_some()
            || link == Some(LinkKind::In)
            || is_value(member)
    });
    is_accounted_for && old.next().is_none()
}

fn with_upper_signs(expr: &Expr) -> Expr {
    expr.replace(&mut |part| match part.node() {
        Node::PlusMinus(operand) => Some(with_upper_signs(operand)),
        _ => None,
    })
}
