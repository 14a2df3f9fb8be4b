//! One document laid out for judging: its chains, and the flow from them to findings.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::chain::{Chain, Step, chains, shifted};
use super::memo::{Query, QueryContext};
use super::scope::Scopes;
use super::wording::ProseContext;
use super::{Code, Finding, Judgement, Unread, Use};
use crate::budget::Budget;
use crate::document::Document;
use crate::goal::Question;
use crate::notation::{Block, ErrorKind, LinkKind};
use crate::settings::{Scope, Settings};

pub(super) struct DocumentChecker<'a> {
    pub document: &'a Document,
    pub blocks: &'a [Arc<Block>],
    pub chains: Vec<Chain<'a>>,
    pub scopes: Scopes,
    pub settings: &'a Settings,
    pub queries: &'a QueryContext,
    /// The prose around the region that was last looked at.
    pub last_prose: RefCell<Option<Rc<ProseContext>>>,
    remarks: Vec<Finding>,
}

/// A step of a chain that holds trigonometry, and whether it is true.
pub(super) struct Judged<'a> {
    pub chain: usize,
    pub link: usize,
    pub step: Step<'a>,
    /// With the assumptions that the text gives.
    pub question: Question,
    pub judgement: Arc<Judgement>,
    /// What the verdict took from the text.
    pub uses: Vec<Use>,
    /// It is false under definitions or given values that are surely in force. `question` holds them.
    pub is_refuted_in_context: bool,
}

impl Query for Question {
    type Answer = Judgement;

    fn answer(&self, budget: &Budget) -> Judgement {
        self.judge(budget)
    }
}

impl<'a> DocumentChecker<'a> {
    pub fn new(
        document: &'a Document,
        blocks: &'a [Arc<Block>],
        settings: &'a Settings,
        queries: &'a QueryContext,
    ) -> Self {
        let (chains, mut remarks) = (chains(document, blocks), Vec::new());
        let scopes = Scopes::new(document, &chains, settings, &mut remarks);
        let last_prose = RefCell::default();
        Self { document, blocks, chains, scopes, settings, queries, last_prose, remarks }
    }

    /// Every step that is checked and could be read, in the order of the chains.
    pub fn judged(&self) -> Vec<Judged<'a>> {
        self.steps().filter_map(|(chain, link)| self.judge(chain, link)).collect()
    }

    /// The chain and link of each equality that is checked and has a side that could not be read.
    pub fn unread_steps(&self) -> impl Iterator<Item = (usize, usize)> {
        self.steps().filter(|&(chain, link)| {
            let step = self.chains[chain].step(link);
            step.equates() && [step.left, step.right].iter().any(|side| side.expr().is_none())
        })
    }

    pub fn unread(&self) -> Vec<Unread> {
        let unread = |(chain, link): (usize, usize)| {
            let step = self.chains[chain].step(link);
            let mut sides = [step.left, step.right].into_iter();
            let (side, error) =
                sides.find_map(|it| Some((it, it.member.reading.as_ref().err()?)))?;
            let (span, token) = (step.span(), shifted(&error.span, side.origin));
            Some(Unread { span, token, message: error.message.clone() })
        };
        self.unread_steps().filter_map(unread).collect()
    }

    /// The findings on comments and limits, in order.
    pub fn into_remarks(mut self) -> Vec<Finding> {
        let sides = self.chains.iter().flat_map(|chain| &chain.sides);
        let oversized = sides.filter_map(|side| {
            let error = side.member.reading.as_ref().err()?;
            (error.kind == ErrorKind::TooLarge).then(|| (side.span(), error.message.clone()))
        });
        for (span, message) in oversized.chain(self.document.passed_limits.iter().cloned()) {
            if !self.scopes.is_silenced(span.start) {
                self.remarks.extend(Finding::remark(Code::TooLarge, &span, message, self.settings));
            }
        }
        self.remarks.sort_by_key(|remark| remark.span.start);
        self.remarks
    }

    /// Whether a chain is checked at all.
    pub fn is_checked(&self, chain: &Chain) -> bool {
        self.settings.scope == Scope::All || chain.has_trigonometry()
    }

    /// The chain and link of each equality and inequality in a chain that is checked.
    fn steps(&self) -> impl Iterator<Item = (usize, usize)> {
        let checked = self.chains.iter().enumerate().filter(|(_, chain)| self.is_checked(chain));
        checked.flat_map(|(index, chain)| {
            let compares = |link: &usize| chain.step(*link).compares();
            (0..chain.links.len()).filter(compares).map(move |link| (index, link))
        })
    }

    fn judge(&self, chain: usize, link: usize) -> Option<Judged<'a>> {
        let step = self.chains[chain].step(link);
        let (question, judgement) = self.judge_as_written(step)?;
        let mut judged = Judged {
            chain,
            link,
            step,
            question,
            judgement,
            uses: Vec::new(),
            is_refuted_in_context: false,
        };
        if !judged.judgement.outcome.holds() {
            self.apply_givens(&mut judged)?;
        }
        Some(judged)
    }

    /// Judges under the settings and comments alone. `\approx` is judged only between constants.
    pub fn judge_as_written(&self, step: Step) -> Option<(Question, Arc<Judgement>)> {
        let is_approximate = step.kind == LinkKind::Approximate;
        let scope = self.scopes.at(step.right.span().start);
        let question = Question::new([step.left.member, step.right.member], step.kind, scope)?;
        let is_constant = || question.likeliest().iter().all(|side| side.is_constant());
        if !step.compares() || (is_approximate && !is_constant()) {
            return None;
        }
        let judgement = self.ask(&question)?;
        Some((question, judgement))
    }

    pub fn ask(&self, question: &Question) -> Option<Arc<Judgement>> {
        self.queries.ask(question.clone())
    }
}
