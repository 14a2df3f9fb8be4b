//! One section of a document, laid out for judging.

use std::sync::Arc;

use super::chain::{Blocks, Chain, Step, chains, shifted};
use super::memo::{Query, QueryContext};
use super::scope::{Pending, Scopes};
use super::{Code, Finding, Judgement, Span, Unread, Use};
use crate::budget::Budget;
use crate::context::Environment;
use crate::document::Document;
use crate::expr::{Expr, Operator};
use crate::goal::{Question, has_decimal};
use crate::notation::ErrorKind;
use crate::settings::{Scope, Settings};

pub(super) struct DocumentChecker<'a> {
    pub document: &'a Document,
    pub span: Span,
    pub blocks: &'a Blocks,
    pub chains: Vec<Chain<'a>>,
    pub scopes: Scopes,
    pub settings: &'a Settings,
    pub queries: &'a QueryContext,
    pub environment: Environment,
}

/// A step of a chain that holds trigonometry, and whether it is true.
#[derive(Clone)]
pub(super) struct Judged<'a> {
    pub chain: usize,
    pub link: usize,
    pub step: Step<'a>,
    /// With the assumptions that the text gives.
    pub question: Question,
    pub judgement: Arc<Judgement>,
    /// What the verdict took from the text.
    pub uses: Vec<Use>,
    pub footing: Footing,
}

/// What a step is false under. Its `question` holds any such definitions and values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Footing {
    /// At most ranges.
    Bare,
    /// Bindings that their place shows to be in force.
    Sure,
    /// Bindings that show themselves to be meant, since one small edit lets them prove the step.
    Mended,
}

impl Judged<'_> {
    pub fn is_refuted_in_context(&self) -> bool {
        self.footing != Footing::Bare
    }
}

impl Query for Question {
    type Answer = Judgement;

    fn answer(&self, budget: &Budget) -> Judgement {
        self.judge(budget)
    }
}

impl<'a> DocumentChecker<'a> {
    /// For the section at `span`, whose regions say `blocks`.
    pub fn new(
        document: &'a Document,
        blocks: &'a Blocks,
        span: &Span,
        pending: Pending,
        scopes: &Scopes,
        settings: &'a Settings,
        queries: &'a QueryContext,
    ) -> Self {
        let mut chains = chains(document, blocks);
        let has_any = settings.scope == Scope::All || chains.iter().any(Chain::has_trigonometry);
        let environment = Environment::new(document, &chains);
        for index in (0..chains.len()).filter(|_| has_any) {
            chains[index].is_checked = settings.scope == Scope::All
                || chains[index].has_trigonometry()
                || (!chains[index].links.is_empty()
                    && environment.leads_to_trigonometry(&chains, index));
        }
        let scopes = scopes.marking(document, span, pending, &chains);
        Self {
            document,
            span: span.clone(),
            blocks,
            chains,
            environment,
            scopes,
            settings,
            queries,
        }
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

    /// The findings on formulas that are past a limit.
    pub fn oversized(&self) -> Vec<Finding> {
        let sides = self.chains.iter().flat_map(|chain| &chain.sides);
        let oversized = sides.filter_map(|side| {
            let error = side.member.reading.as_ref().err()?;
            let is_reported =
                error.kind == ErrorKind::TooLarge && !self.scopes.is_silenced(side.span().start);
            is_reported.then(|| {
                Finding::remark(Code::TooLarge, &side.span(), error.message.clone(), self.settings)
            })?
        });
        oversized.collect()
    }

    /// The chain and link of each equality and inequality in a chain that is checked.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> {
        let checked = self.chains.iter().enumerate().filter(|(_, chain)| chain.is_checked);
        checked.flat_map(|(index, chain)| {
            let compares = |link: &usize| chain.step(*link).compares();
            (0..chain.links.len()).filter(compares).map(move |link| (index, link))
        })
    }

    /// Judges under the settings and comments alone.
    pub fn judge_as_written(&self, step: Step) -> Option<(Question, Arc<Judgement>)> {
        let question = self.question(step)?;
        self.ask(&question).map(|judgement| (question, judgement))
    }

    /// `\approx` is judged only before a number. Elsewhere it says that terms were dropped. And
    /// `(\sin x)(0)` is not judged, as it would be read as a product.
    pub fn question(&self, step: Step) -> Option<Question> {
        let givens = self.scopes.at(step.right.span().start);
        let question = Question::new([step.left.member, step.right.member], step.kind, givens)?;
        let [left, right] = question.likeliest();
        let is_number = right.variables().is_empty()
            && !right.has_operation()
            && (left.variables().is_empty() || has_decimal(right));
        let is_taken_at_zero = [step.left, step.right].into_iter().any(|side| {
            self.document.source(&side.span()).ends_with(")(0)")
                && side.expr().is_some_and(|it| it.factors().len() == 2 && it.has_variable())
        });
        let is_claim = step.compares() && !is_taken_at_zero && !is_conserved([left, right]);
        (is_claim && (!question.is_approximate || is_number)).then_some(question)
    }

    pub fn ask(&self, question: &Question) -> Option<Arc<Judgement>> {
        self.queries.ask(question.clone())
    }
}

/// `\frac{d}{dt}(mv + \cos\theta) = 0` is a law of motion, though it holds for constant letters.
fn is_conserved([left, right]: [&Expr; 2]) -> bool {
    right.is_number(0)
        && left.as_operation().is_some_and(|it| {
            matches!(it.operator, Operator::Derivative(_))
                && !it.body.mentions(&it.variable)
                && it.variable.as_str() == "t"
                && it.body.variables().len() > 1
        })
}
