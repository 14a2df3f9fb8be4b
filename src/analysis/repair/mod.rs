//! Corrections of a false equality. Each is read back and proved before it is offered.

mod correction;
mod edits;
mod search;

use std::cmp::Reverse;
use std::sync::Arc;

use correction::Correction;
use search::Search;

use super::candidate::Candidate;
use super::chain::shifted;
use super::shape::Shape;
use super::{Fix, Span};
use crate::expr::Expr;
use crate::notation::Member;

const MAX_FIXES: usize = 3;

#[derive(Default)]
pub(super) struct Repairs {
    repairs: Vec<Repair>,
    /// The most telling kind of edit that makes the equality true.
    pub nearness: Option<Nearness>,
}

/// From the most telling of a slip to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nearness {
    /// A sign, a number, an exponent or a cofunction.
    Small,
    Letter,
    Function,
    /// The edit makes the sides the same, and is no repair.
    Tautology,
    Factor,
}

pub(super) struct Repair {
    /// 0 for the left side, 1 for the right.
    side: usize,
    /// Within that side's source.
    span: Span,
    text: String,
    title: String,
    /// The side once it is edited.
    member: Member,
}

impl Candidate<'_> {
    pub(super) fn repairs(&self) -> Option<Arc<Repairs>> {
        let judgement = &self.own.judgement;
        let search = Search {
            question: self.own.question.clone(),
            assumptions: judgement.assumptions.clone(),
            is_literal: judgement.readings.is_empty(),
            sources: self.sources(),
            macros: self.checker.document.macros(self.own.step.right.region).clone(),
        };
        self.checker.queries.ask(search)
    }

    /// The repairs that do the most for the neighbouring steps, or else the right value.
    pub(super) fn fixes(&self) -> Vec<Fix> {
        let found = self.repairs();
        let repairs = found.as_ref().map_or(&[][..], |found| &found.repairs);
        let best = repairs.iter().map(|repair| self.gain(repair)).max();
        let mut chosen =
            Vec::from_iter(repairs.iter().filter(|repair| Some(self.gain(repair)) == best));
        // For a wrong value, the right one is a likelier fix than another function or angle.
        let is_value =
            self.profile.shape == Shape::Constants && !self.sides()[1].has_trigonometry();
        let correction = (chosen.is_empty() || (is_value && best <= Some(0)))
            .then(|| self.correction())
            .flatten();
        let is_new =
            |one: &&Repair| chosen.iter().all(|other| other.member.reading != one.member.reading);
        chosen.extend(correction.as_deref().and_then(Option::as_ref).filter(is_new));
        chosen.sort_by_key(|repair| Reverse(repair.side));
        let is_safe = chosen.len() == 1 && correction.is_none();
        chosen.into_iter().take(MAX_FIXES).map(|repair| self.fix(repair, is_safe)).collect()
    }

    fn correction(&self) -> Option<Arc<Option<Repair>>> {
        let (document, region) = (self.checker.document, self.own.step.right.region);
        if self.spans().iter().any(|span| document.hides_text(span)) {
            return None;
        }
        let correction = Correction {
            question: self.own.question.clone(),
            sides: self.sides().map(Expr::clone),
            assumptions: self.own.judgement.assumptions.clone(),
            sources: self.sources(),
            macros: document.macros(region).clone(),
            in_table_cell: document.regions[region].in_table_cell,
        };
        self.checker.queries.ask(correction)
    }

    /// 1 if a repair also mends the step on its side, −1 if it breaks it.
    fn gain(&self, repair: &Repair) -> i32 {
        let gain = self.neighbouring_steps()[repair.side].and_then(|other| {
            let after =
                self.checker.ask(&other.question.with_side(1 - repair.side, &repair.member)?)?;
            Some(i32::from(after.outcome.holds()) - i32::from(other.judgement.outcome.holds()))
        });
        gain.unwrap_or(0)
    }

    fn spans(&self) -> [Span; 2] {
        [self.own.step.left.span(), self.own.step.right.span()]
    }

    fn sources(&self) -> [Box<str>; 2] {
        self.spans().map(|span| self.checker.document.source(&span).into())
    }

    fn fix(&self, repair: &Repair, is_safe: bool) -> Fix {
        let span = shifted(&repair.span, self.spans()[repair.side].start);
        Fix { title: repair.title.clone(), span, text: repair.text.clone(), is_safe }
    }
}
