//! No edit is offered on trust: the edited math is read again, and proved to say what it said.

use super::Edit;
use crate::analysis::Span;
use crate::analysis::cursor::CursorContext;
use crate::decide;
use crate::elaborate::read_block;
use crate::expr::{Assumption, Expr, Node, Relation};
use crate::goal::{Givens, Outcome, Question};
use crate::notation::{LinkKind, Member, Statement};

/// The math region under the cursor, which edits are checked against.
pub struct ReadBack<'a> {
    cursor: &'a CursorContext<'a>,
    /// With comments and the prefixes of quotes blanked out.
    source: &'a str,
    start: usize,
    statements: Vec<Statement>,
}

/// A member, with the relation that joins it to the one before.
type Joined<'a> = (Option<LinkKind>, &'a Member);

impl<'a> ReadBack<'a> {
    pub fn new(cursor: &'a CursorContext<'a>) -> Self {
        let (source, start) = (cursor.chain.source.as_str(), cursor.chain.place.body.start);
        let statements = read_block(source, &cursor.chain.macros).statements;
        Self { cursor, source, start, statements }
    }

    /// The math in a span of the document, if that lies in this region.
    pub fn source(&self, span: Span) -> Option<&'a str> {
        self.source.get(span.start.checked_sub(self.start)?..span.end.checked_sub(self.start)?)
    }

    pub fn before(&self, offset: usize) -> &'a str {
        self.source(self.start..offset).unwrap_or_default()
    }

    pub fn after(&self, offset: usize) -> &'a str {
        self.source(offset..self.start + self.source.len()).unwrap_or_default()
    }

    /// Whether a span holds nothing but a formula, so that replacing it loses nothing else.
    pub fn is_bare(&self, span: &Span) -> bool {
        const NOT_FORMULA: [&str; 5] = [r"\label", r"\tag", r"\intertext", r"\begin", r"\end"];
        self.source(span.clone()).is_some_and(|source| {
            let has_comment = self.cursor.text[span.clone()].contains('%') && !source.contains('%');
            !has_comment && !NOT_FORMULA.iter().any(|command| source.contains(command))
        })
    }

    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// What the region says once `edits` are made.
    pub fn read(&self, edits: &[Edit]) -> Option<Vec<Statement>> {
        let place = &self.cursor.chain.place;
        let mut edited = String::new();
        let mut copied = self.start;
        for Edit { span, text } in edits {
            if place.in_table_cell && text.contains(['|', '\n']) {
                return None;
            }
            edited += self.source(copied..span.start)?;
            edited += &text.replace(&format!("\n{}", place.line_prefix), "\n");
            copied = span.end;
        }
        edited += self.source(copied..self.start + self.source.len())?;
        Some(read_block(&edited, &self.cursor.chain.macros).statements)
    }

    /// Whether `edits` only give members other forms, and add members equal to the one before.
    pub fn keeps_meaning(&self, edits: &[Edit], assumptions: &[Assumption]) -> bool {
        self.read(edits).is_some_and(|edited| {
            self.extends(members(&edited), members(&self.statements), assumptions)
        })
    }

    /// The same for equalities alone, since the reasons of a proof may quote inequalities.
    pub fn keeps_equalities(&self, edits: &[Edit], assumptions: &[Assumption]) -> bool {
        let is_equality = |it: &&Statement| {
            it.leading.iter().chain(&it.links).any(|link| link.kind.is_equality())
        };
        self.read(edits).is_some_and(|edited| {
            let before = members(self.statements.iter().filter(is_equality));
            self.extends(members(edited.iter().filter(is_equality)), before, assumptions)
        })
    }

    fn extends(&self, after: Vec<Joined>, before: Vec<Joined>, facts: &[Assumption]) -> bool {
        let mut unmatched = before.into_iter().peekable();
        let mut previous = None;
        for (link, member) in after {
            let stands_for = |&(old_link, old): &Joined| {
                old_link == link && (is_same(old, member) || self.is_equal(old, member, facts))
            };
            let is_new_step = || {
                link.is_some_and(LinkKind::is_equality)
                    && previous.is_some_and(|previous| self.is_equal(previous, member, facts))
            };
            if unmatched.next_if(stands_for).is_none() && !is_new_step() {
                return false;
            }
            previous = Some(member);
        }
        unmatched.next().is_none()
    }

    fn is_equal(&self, old: &Member, new: &Member, assumptions: &[Assumption]) -> bool {
        matches!((&old.reading, &new.reading), (Ok(old), Ok(new)) if self.proves(old, new, assumptions))
    }

    pub fn proves(&self, left: &Expr, right: &Expr, assumptions: &[Assumption]) -> bool {
        let [left, right] = [left, right].map(|side| self.cursor.meaning(side));
        if left == right
            || ![&left, &right].iter().any(|it| it.any(|node| matches!(node, Node::Opaque(..))))
        {
            return left == right
                || decide::proves(&left, &right, assumptions, &self.cursor.budget());
        }
        let (link, givens) =
            (LinkKind::Compare(Relation::Equal), Givens::default().assuming(assumptions));
        let question = Question::strict([&left, &right], link, &givens);
        question.is_some_and(|it| it.judge(&self.cursor.budget()).outcome == Outcome::Proved)
    }
}

pub fn members<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> Vec<Joined<'a>> {
    let joined = statements.into_iter().flat_map(|statement| {
        let links = statement.links.iter().map(Some);
        let links = [statement.leading.as_ref()].into_iter().chain(links);
        links.map(|link| link.map(|link| link.kind)).zip(&statement.members)
    });
    joined.collect()
}

/// Members that could not be read are told apart by their length.
pub fn is_same(old: &Member, new: &Member) -> bool {
    match (&old.reading, &new.reading) {
        (Ok(old), Ok(new)) => old == new,
        (Err(_), Err(_)) => old.span.len() == new.span.len(),
        _ => false,
    }
}
