//! A member that cannot be read, and the small insertions that make its equality a proved one.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::edits::ends_in_command;
use super::search::is_tautology;
use crate::analysis::chain::{Step, shifted};
use crate::analysis::checker::DocumentChecker;
use crate::analysis::memo::Query;
use crate::analysis::{Fix, sample};
use crate::budget::Budget;
use crate::document::Span;
use crate::elaborate::{deep_parts, read_member};
use crate::expr::{Expr, Operator};
use crate::goal::{Givens, Question};
use crate::notation::{ErrorKind, LinkKind, Macros, to_unicode};

/// A longer member has too many places to try.
const MAX_SOURCE_BYTES: usize = 300;
const ALLOWANCE: u64 = Budget::STANDARD / 16;

#[derive(PartialEq, Eq, Hash)]
struct Completion {
    broken: Box<str>,
    /// Where reading stopped in `broken`.
    fault: Span,
    other: Box<str>,
    givens: Givens,
    macros: Arc<Macros>,
}

/// The fix of a step that has one ill-formed side.
pub(in crate::analysis) fn completion(checker: &DocumentChecker, step: Step) -> Option<Fix> {
    let (broken, other) =
        if step.left.expr().is_some() { (step.right, step.left) } else { (step.left, step.right) };
    let (span, document) = (broken.span(), checker.document);
    let error = broken.member.reading.as_ref().err()?;
    if error.kind != ErrorKind::Malformed || other.expr().is_none() || span.len() > MAX_SOURCE_BYTES
    {
        return None;
    }
    // A function needs no argument before an evaluation bar, nor after its prime, and a member
    // that ends in a sign goes on elsewhere.
    let source = document.source(&span);
    if ["|_", r"\vert_"].iter().any(|bar| source.contains(bar))
        || source.ends_with(['\'', '+', '-'])
        || [r"\cdot", r"\times"].iter().any(|sign| source.ends_with(sign))
    {
        return None;
    }
    let end = document.regions[broken.region].outer.end;
    if document.source(&(end..document.len())).starts_with(')')
        && source.matches('(').count() > source.matches(')').count()
    {
        return None;
    }
    // Almost anything may be put beside a factor of 0.
    if other.expr().is_some_and(|side| side.is_number(0)) {
        return None;
    }
    let within = |offset: usize| offset.saturating_sub(broken.member.span.start).min(span.len());
    let found = checker.queries.ask(Completion {
        broken: document.source(&span).into(),
        fault: within(error.span.start)..within(error.span.end),
        other: document.source(&other.span()).into(),
        givens: checker.scopes.at(span.start).clone(),
        macros: document.macros(broken.region).clone(),
    })?;
    // A letter would join a word that stands right before the member.
    let follows_word = document.source(&(0..span.start)).ends_with(char::is_alphabetic);
    let found = Option::clone(&found).filter(|fix| !(follows_word && fix.span.start == 0));
    found.map(|fix| Fix { span: shifted(&fix.span, span.start), ..fix })
}

impl Query for Completion {
    type Answer = Option<Fix>;

    fn answer(&self, budget: &Budget) -> Option<Fix> {
        budget.share(ALLOWANCE, |share| self.search(share))
    }
}

/// An operator such as `\frac{d}{dx}` stands alone, and any constant after it would make it 0.
fn has_idle_derivative(side: &Expr) -> bool {
    let mut operations = deep_parts(side).into_iter().filter_map(|it| it.as_operation());
    operations
        .any(|it| matches!(it.operator, Operator::Derivative(_)) && !it.body.has_trigonometry())
}

impl Completion {
    fn search(&self, budget: &Budget) -> Option<Fix> {
        // What is whole by itself was broken by its place, and lacks nothing.
        read_member(&self.broken, &self.macros).reading.err()?;
        let other = read_member(&self.other, &self.macros);
        let letters = other.reading.as_ref().ok()?.variables();
        let lost =
            letters.iter().map(|letter| (letter.as_str(), to_unicode(&Expr::variable(letter))));
        let lost = Vec::from_iter(lost.chain([("2", "2".to_owned())]));
        let gaps =
            self.gaps().flat_map(|at| lost.iter().map(move |(text, name)| (at, *text, &**name)));
        let brackets = self.bracket_places().map(|(at, bracket)| (at, bracket, bracket));
        gaps.chain(brackets).find_map(|(at, text, name)| {
            budget.spend(2 * self.broken.len()).ok()?;
            let (before, after) = self.broken.split_at_checked(at)?;
            let space = if ends_in_command(before) && name != ")" { " " } else { "" };
            let gap = if ends_in_command(text) && after.starts_with(char::is_alphabetic) {
                " "
            } else {
                ""
            };
            let text = format!("{space}{text}{gap}");
            let member = read_member(&format!("{before}{text}{after}"), &self.macros);
            let question = Question::new([&member, &other], LinkKind::EQUAL, &self.givens)?;
            let sides = question.likeliest();
            let is_mended = question
                .is_proved(&sample::points(sides, &self.givens.assumptions), budget)
                && !is_tautology(sides, budget)
                && !sides.into_iter().any(has_idle_derivative);
            let title = format!("Insert the missing {name}");
            is_mended.then_some(Fix { title, span: at..at, text, is_safe: false })
        })
    }

    /// Where an exponent or an argument may have been lost.
    fn gaps(&self) -> impl Iterator<Item = usize> {
        let carets = self.broken.match_indices('^').map(|(at, _)| at + 1);
        let fault = self.broken.get(..self.fault.start).map(|before| before.trim_end().len());
        BTreeSet::from_iter(carets.chain(fault).chain([self.fault.end])).into_iter()
    }

    /// Where a round bracket may have been lost. One at an end of the member is left out, since
    /// its partner may stand in the prose or on the other side.
    fn bracket_places(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let count = |bracket| self.broken.matches(bracket).count();
        let lost = match count('(').checked_sub(count(')')) {
            Some(1) if !self.broken.starts_with('(') => Some(")"),
            None if !self.broken.ends_with(')') => Some("("),
            _ => None,
        };
        let marks = self.broken.match_indices(['\\', '+', '-', '}', ')', '^']).map(|(at, _)| at);
        let places = marks.chain([self.broken.len()]).map(|at| self.broken[..at].trim_end().len());
        places.filter_map(move |at| Some((at, lost?)))
    }
}
