//! One document laid out for judging: its chains, and the flow from them to findings.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::chain::{Chain, Source, Step, chains};
use super::claim::Candidate;
use super::memo::{Memo, Query, QueryContext};
use super::repair::{Correction, Search};
use super::report::{Interval, Values};
use super::sample::Follows;
use super::scope::Scopes;
use super::wording::ProseContext;
use super::{Code, Equality, Finding, Judgement};
use crate::budget::Budget;
use crate::document::{Document, Library};
use crate::goal::Question;
use crate::notation::{Block, ErrorKind, LinkKind, Macros};
use crate::settings::Settings;

#[derive(Default)]
pub(super) struct Cache {
    pub library: Library,
    pub macros: Memo<Arc<Macros>>,
    pub blocks: Memo<Source>,
    pub judgements: Memo<Question>,
    pub consequences: Memo<Follows>,
    pub repairs: Memo<Search>,
    pub corrections: Memo<Correction>,
    pub values: Memo<Values>,
    pub intervals: Memo<Interval>,
}

pub(super) struct DocumentChecker<'a> {
    pub document: &'a Document,
    pub blocks: &'a [Arc<Block>],
    pub chains: Vec<Chain<'a>>,
    pub scopes: Scopes,
    pub settings: &'a Settings,
    pub cache: &'a Cache,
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
        cache: &'a Cache,
        queries: &'a QueryContext,
    ) -> Self {
        let (chains, mut remarks) = (chains(document, blocks), Vec::new());
        let scopes = Scopes::new(document, &chains, settings, &mut remarks);
        let last_prose = RefCell::default();
        Self { document, blocks, chains, scopes, settings, cache, queries, last_prose, remarks }
    }

    /// Judges every step before it weighs any, since true neighbours are evidence of a claim.
    pub fn equalities(&self) -> Vec<Equality> {
        let judged: Vec<_> =
            self.steps().filter_map(|(chain, link)| self.judge(chain, link)).collect();
        let mut equalities: Vec<Equality> = Vec::with_capacity(judged.len());
        for one in &judged {
            let candidate = (!one.judgement.outcome.holds() && !self.queries.is_cancelled())
                .then(|| Candidate::new(self, &judged, &equalities));
            let weighed = candidate.map(|candidate| (candidate.weigh(), candidate));
            let finding = weighed.as_ref().and_then(|(claim, candidate)| candidate.finding(*claim));
            let claim = weighed.map(|(claim, _)| claim);
            let (span, judgement) = (one.step.span(), one.judgement.clone());
            equalities.push(Equality { span, judgement, claim, finding, uses: Vec::new() });
        }
        equalities.sort_by_key(|equality| equality.span.start);
        equalities
    }

    pub fn not_understood(&self) -> usize {
        let steps = self.steps().map(|(chain, link)| self.chains[chain].step(link));
        let is_unread =
            |step: &Step| [step.left, step.right].iter().any(|side| side.member.reading.is_err());
        steps.filter(is_unread).count()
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

    /// The chain and link of each equality in a chain that holds trigonometry.
    fn steps(&self) -> impl Iterator<Item = (usize, usize)> {
        let checked = self.chains.iter().enumerate().filter(|(_, chain)| chain.has_trigonometry());
        checked.flat_map(|(index, chain)| {
            (0..chain.links.len())
                .filter(|&link| chain.step(link).equates())
                .map(move |link| (index, link))
        })
    }

    fn judge(&self, chain: usize, link: usize) -> Option<Judged<'a>> {
        let step = self.chains[chain].step(link);
        let (question, judgement) = self.judge_as_written(step)?;
        let mut judged = Judged { chain, link, step, question, judgement };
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
        if !step.equates() || (is_approximate && !is_constant()) {
            return None;
        }
        let judgement = self.ask(&question)?;
        Some((question, judgement))
    }

    pub fn ask(&self, question: &Question) -> Option<Arc<Judgement>> {
        self.queries.ask(&self.cache.judgements, question.clone())
    }
}
