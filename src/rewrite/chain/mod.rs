//! A chain of equal forms while it is being built.

mod editing;

use super::context::{Change, Rewrite, RuleContext};
use super::form::{Form, Spelling, Term, Tidying, has};
use super::table::Rule;
use crate::expr::{Assumption, Expr};

/// A rule is repeated at most this often.
const MAX_ROUNDS: usize = 64;

/// Nobody reads a step of more symbols than this.
const MAX_STEP: usize = 8000;

#[derive(Debug, Clone)]
pub struct FormChain {
    pub start: Form,
    pub links: Vec<ChainStep>,
}

#[derive(Debug, Clone)]
pub struct ChainStep {
    pub rule: Rule,
    /// The rule leads from `result` to the form before it.
    pub is_backward: bool,
    pub because: Vec<Assumption>,
    pub result: Form,
}

/// The tidy form, and the name of the step to it if a reader would want that shown.
pub fn tidied(form: &Form, after: Option<Rule>) -> (Form, Option<Rule>) {
    let mut tidying = Tidying::default();
    let tidy = tidying.tidy(form);
    let is_reading = after.is_none();
    let puts_in_numbers = matches!(after, Some(Rule::SpecialValue | Rule::KnownValue));
    let works_out_numbers =
        || form.terms().iter().any(multiplies_numbers) && tidy.size() < form.size();
    let rule = match tidying {
        Tidying { cancelled: true, collected_terms, added_numbers, .. } => {
            Some(if collected_terms || added_numbers {
                Rule::CollectAndCancel
            } else {
                Rule::Cancel
            })
        }
        Tidying { collected_terms: true, .. } => Some(Rule::LikeTerms),
        Tidying { added_numbers: true, .. } => Some(Rule::Arithmetic),
        Tidying { joined_powers: true, .. } if is_reading => Some(Rule::Exponents),
        Tidying { reduced_roots: true, .. } if is_reading => Some(Rule::Roots),
        _ => (puts_in_numbers && works_out_numbers()).then_some(Rule::Arithmetic),
    };
    (tidy, rule)
}

/// 2 for an ordinary step, and more for one that a reader is less likely to know or expect.
pub fn effort(rule: Rule) -> u32 {
    match rule {
        Rule::Canonical => 2000,
        Rule::Polygon | Rule::Gauss | Rule::PartialFractions => 8,
        Rule::KnownValue => 9,
        Rule::PhaseShift | Rule::TripleAngle | Rule::TangentProduct => 4,
        Rule::HalfAngle
        | Rule::Divide
        | Rule::Split
        | Rule::Morrie
        | Rule::PerfectSquare
        | Rule::PowerReduction => 3,
        _ => 2,
    }
}

pub fn is_ordinary(rule: Rule) -> bool {
    effort(rule) == 2
}

fn multiplies_numbers(term: &Term) -> bool {
    let numbers =
        term.factors.iter().filter(|it| it.base.group().is_some_and(|it| !it.has(has::TRIG)));
    let count: i32 = numbers.map(|factor| if factor.exponent == 1 { 1 } else { 2 }).sum();
    count + i32::from(!term.coefficient.abs().is_one()) > 1
}

impl FormChain {
    pub fn new(start: &Form) -> Self {
        Self { start: start.clone(), links: Vec::new() }
    }

    /// From an expression as it is written to its tidy form.
    pub fn reading(expr: &Expr) -> Self {
        let written = Form::from(expr);
        let (tidy, rule) = tidied(&written, None);
        // Some bookkeeping leaves no trace but in the size.
        let shrinks = || Spelling::of(&[expr]).write(&tidy).size() < expr.size();
        let silent = if tidy.has(has::VARIABLE | has::TRIG) && joins_factors(&written) {
            Rule::Exponents
        } else if tidy.has(has::SURD) && !tidy.has(has::TRIG) {
            Rule::Roots
        } else {
            Rule::Arithmetic
        };
        match rule.or_else(|| shrinks().then_some(silent)) {
            Some(rule) => Self { start: written, links: vec![ChainStep::new(rule, tidy)] },
            None => Self::new(&tidy),
        }
    }

    pub fn end(&self) -> &Form {
        self.links.last().map_or(&self.start, |link| &link.result)
    }

    /// Adds a step, and after it any bookkeeping worth a step of its own.
    pub fn push(&mut self, Change { rule, because, shown }: Change) {
        match tidied(&shown, Some(rule)) {
            (tidy, None) => self.links.push(ChainStep { because, ..ChainStep::new(rule, tidy) }),
            (tidy, Some(bookkeeping)) => {
                self.links.push(ChainStep { because, ..ChainStep::new(rule, shown) });
                self.links.push(ChainStep::new(bookkeeping, tidy));
            }
        }
    }

    /// Whether the rule changed anything.
    pub fn apply(&mut self, rewrite: Rewrite, context: &RuleContext<'_>) -> bool {
        self.accept(rewrite(self.end(), context), context)
    }

    pub fn accept(&mut self, change: Option<Change>, context: &RuleContext<'_>) -> bool {
        let Some(change) = change else { return false };
        let (before, count) = (self.end().clone(), self.links.len());
        let size = change.shown.size() as usize;
        if size <= MAX_STEP && context.spend(8 * size).is_some() {
            self.push(change);
        }
        if *self.end() == before || self.end().has(has::DIVISION_BY_ZERO) {
            self.links.truncate(count);
        }
        self.links.len() > count
    }

    /// Applies the first of the rules that fits, again and again until none does.
    pub fn exhaust(&mut self, rewrites: &[Rewrite], context: &RuleContext<'_>) {
        for _ in 0..MAX_ROUNDS {
            if !rewrites.iter().any(|&rewrite| self.apply(rewrite, context)) {
                break;
            }
        }
    }

    /// Goes back to the smallest form before the end, which may be the start.
    pub fn retreat(&mut self) {
        self.links.pop();
        let forms = std::iter::once(&self.start).chain(self.links.iter().map(|link| &link.result));
        let finished = forms.enumerate().filter(|(at, form)| *at == 0 || !form.has(has::UNTIDY));
        self.links.truncate(finished.min_by_key(|(_, form)| form.size()).map_or(0, |(at, _)| at));
    }

    /// Adds a chain that begins where this one ends.
    pub fn append(&mut self, other: Self) {
        self.links.extend(other.links);
    }

    pub fn then(mut self, other: Self) -> Self {
        self.append(other);
        self
    }

    /// Adds the steps of `part`, each put into its place in the whole by `place`.
    pub fn append_within(&mut self, part: Self, place: impl Fn(&Form) -> Form) {
        let mut links =
            part.links.into_iter().map(|it| ChainStep { result: place(&it.result), ..it });
        let Some(last) = links.next_back() else { return };
        self.links.extend(links);
        let at = self.links.len();
        self.push(Change { rule: last.rule, because: last.because, shown: last.result });
        self.links[at].is_backward = last.is_backward;
    }

    pub fn reversed(self) -> Self {
        let mut result = self.start;
        let mut links = self.links;
        for link in &mut links {
            std::mem::swap(&mut link.result, &mut result);
            link.is_backward = !link.is_backward;
        }
        links.reverse();
        Self { start: result, links }
    }

    /// How hard the chain is to follow. A step is harder if it makes something from nothing, or
    /// has an angle that neither end has.
    pub fn cost(&self) -> u32 {
        let cost = |link: &ChainStep| {
            5 * effort(link.rule)
                + match link.rule {
                    _ if !link.is_backward => 0,
                    Rule::LikeTerms | Rule::CollectAndCancel | Rule::Arithmetic => 20,
                    Rule::Cancel => 10,
                    _ => 3,
                }
        };
        let own = [self.start.angles(), self.end().angles()].concat();
        let strays = |form: &Form| {
            form.angles().iter().any(|it| own.iter().all(|own| own.angle != it.angle))
        };
        let detour = 12 * u32::from(self.links.iter().any(|link| strays(&link.result)));
        self.links.iter().map(|link| cost(link) + link.result.size().min(10_000) / 8).sum::<u32>()
            + detour
    }
}

impl ChainStep {
    pub fn new(rule: Rule, result: Form) -> Self {
        Self { rule, is_backward: false, because: Vec::new(), result }
    }
}

/// Whether some term has a factor twice, or a power of a product.
fn joins_factors(written: &Form) -> bool {
    let mut joins = false;
    written.visit(&mut |form| {
        joins |= form.terms().iter().any(|term| {
            let tidy = Form::from(term.clone());
            tidy.as_term()
                .is_some_and(|it| !it.factors.is_empty() && it.factors.len() != term.factors.len())
        });
    });
    joins
}
