//! The cues in the prose around a chain, by how near to it they stand.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::chain::{Blocks, Side};
use super::checker::DocumentChecker;
use super::cues::Cues;
use super::memo::{Query, QueryContext};
use crate::budget::Budget;
use crate::document::{DivisionKind, Document, Span, Surroundings};
use crate::notation::{Connective, Note};

/// How many notes inside a region, on each side of a statement, count as its sentence.
const NOTES: usize = 2;
const FORMULA: &str = "\0";

pub(super) struct ProseReader<'a> {
    document: &'a Document,
    blocks: &'a Blocks,
    queries: &'a QueryContext,
    /// The prose around the region that was last looked at.
    last: RefCell<Option<Rc<ProseContext>>>,
}

/// The prose around one region. Its cues are read when they are first needed.
pub(super) struct ProseContext {
    region: usize,
    pub surroundings: Surroundings,
    wording: OnceCell<Wording>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Wording {
    /// The sentence that leads up to the chain, or else the one that introduces it.
    pub before: Cues,
    pub after: Cues,
    pub sequel: Cues,
    pub background: Cues,
    pub heading: Cues,
    /// Its sentence, or the one that introduces it, is a question; or it is crossed out.
    pub is_questioned: bool,
}

/// Pieces of prose, with [`FORMULA`] between them.
#[derive(PartialEq, Eq, Hash)]
struct Prose(String);

impl Query for Prose {
    type Answer = Cues;

    fn answer(&self, _: &Budget) -> Cues {
        Cues::of(self.0.split(FORMULA))
    }
}

impl Wording {
    /// The cues of its own sentence.
    pub fn sentence(&self) -> Cues {
        self.before.and(self.after)
    }

    pub fn anywhere(&self) -> Cues {
        self.sentence().and(self.background).and(self.heading)
    }
}

impl<'a> ProseReader<'a> {
    pub fn new(checker: &DocumentChecker<'a>) -> Self {
        let DocumentChecker { document, blocks, queries, .. } = *checker;
        Self { document, blocks, queries, last: RefCell::default() }
    }

    pub fn context(&self, region: usize) -> Rc<ProseContext> {
        let mut last = self.last.borrow_mut();
        last.take_if(|context| context.region != region);
        let fresh = || {
            let surroundings = self.document.surroundings(region);
            Rc::new(ProseContext { region, surroundings, wording: OnceCell::new() })
        };
        last.get_or_insert_with(fresh).clone()
    }

    /// The wording around the statement that holds `side`, with the notes inside its region.
    pub fn wording(&self, side: Side) -> Wording {
        let context = self.context(side.region);
        let mut wording = *context.wording.get_or_init(|| self.read_wording(&context.surroundings));
        let (notes, statement) = (&self.blocks[side.region].notes, side.statement);
        let (earlier, _) =
            notes.split_at(notes.partition_point(|note| note.span.start < statement.span.start));
        let (_, later) =
            notes.split_at(notes.partition_point(|note| note.span.start < side.member.span.start));
        let cues =
            |notes: &mut dyn Iterator<Item = &Note>| Cues::of(notes.map(|note| note.text.as_str()));
        if !earlier.is_empty() {
            let mut inside = cues(&mut earlier[earlier.len().saturating_sub(NOTES)..].iter());
            inside.poses &= matches!(statement.connective, Connective::Words | Connective::Start);
            wording.before = inside.and(wording.before);
        }
        wording.before.poses &= statement.connective != Connective::Implies;
        let mut on_row = later.iter().take(NOTES).filter(|note| note.row <= side.member.row);
        wording.after = cues(&mut on_row).and(wording.after);
        wording
    }

    fn is_crossed_out(&self, around: &Surroundings) -> bool {
        let before = self.document.prose(&around.before).next_back().unwrap_or_default();
        let after = self.document.prose(&around.after).next().unwrap_or_default();
        let beside = [before.rsplit('\n').next(), after.split('\n').next()];
        before.ends_with("~~")
            || beside.into_iter().flatten().any(|text| text.contains(['❌', '✗', '✘', '🚫']))
    }

    fn cues(&self, span: &Span) -> Cues {
        if span.is_empty() {
            return Cues::default();
        }
        let mut text = String::with_capacity(span.len());
        text.extend(self.document.prose(span).flat_map(|piece| [FORMULA, piece]).skip(1));
        self.queries.ask(Prose(text)).map_or_else(Cues::default, |cues| *cues)
    }

    fn read_wording(&self, around: &Surroundings) -> Wording {
        let cues = |span: &Span| self.cues(span);
        let asks = |span: &Span| self.document.prose(span).any(|text| text.contains(['?', '？']));
        // An answer is offered as true, whatever the question before it was.
        let mut divisions = self.document.divisions_at(around.after.start.saturating_sub(1));
        let answer = divisions.find(|it| it.kind == DivisionKind::Solution);
        let is_answered = answer.is_some_and(|it| around.introduction.start < it.span.start)
            || self
                .document
                .commanded_divisions(&around.before)
                .any(|it| it == DivisionKind::Solution);
        let introduction = if is_answered { Cues::default() } else { cues(&around.introduction) };
        Wording {
            before: if self.document.has_words(&around.before) {
                cues(&around.before).and(introduction)
            } else {
                introduction
            },
            after: cues(&around.after),
            sequel: cues(&around.sequel),
            background: around.background.iter().map(cues).fold(Cues::default(), Cues::and),
            heading: cues(&around.heading),
            is_questioned: asks(&around.after)
                || (asks(&around.introduction) && !is_answered)
                || self.is_crossed_out(around),
        }
    }
}
