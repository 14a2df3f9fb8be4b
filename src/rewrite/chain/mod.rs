//! A chain of equal forms while it is being built.

mod editing;

use super::context::{Change, Rewrite, RuleContext};
use super::cost;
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
    /// It only respells the author's formula, and is shown only where nothing else happens.
    pub is_minor: bool,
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
        Tidying { inverted: true, .. } if is_reading || after == Some(Rule::Together) => {
            Some(Rule::Invert)
        }
        Tidying { joined_powers: true, .. } if is_reading || after == Some(Rule::Euler) => {
            Some(Rule::Exponents)
        }
        Tidying { reduced_roots: true, .. } if is_reading => {
            let is_power_of_i = form.has(has::IMAGINARY) && !form.has(has::SURD | has::RADICAL);
            Some(if is_power_of_i { Rule::Arithmetic } else { Rule::Roots })
        }
        _ => (puts_in_numbers && works_out_numbers()).then_some(Rule::Arithmetic),
    };
    (tidy, rule)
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
        // `Tidying` does not record everything, such as `2·3` to `6`, so sizes are compared too.
        let shrinks = || Spelling::of(&[expr]).write(&tidy).size() < expr.size();
        let is_symbolic = tidy.has(has::VARIABLE | has::TRIG);
        let silent = if is_symbolic && joins_factors(&written) {
            Rule::Regroup
        } else if tidy.has(has::SURD) && !tidy.has(has::TRIG) {
            Rule::Roots
        } else {
            Rule::Arithmetic
        };
        let is_minor = rule.is_none() && is_symbolic;
        match rule.or_else(|| shrinks().then_some(silent)) {
            Some(Rule::LikeTerms) if collects_only_angles(&written) => {
                let step =
                    ChainStep { is_backward: true, ..ChainStep::new(Rule::AngleAsSum, tidy) };
                Self { start: written, links: vec![step] }
            }
            Some(rule) => {
                let step = ChainStep { is_minor, ..ChainStep::new(rule, tidy) };
                Self { start: written, links: vec![step] }
            }
            None => Self::new(&tidy),
        }
    }

    pub fn end(&self) -> &Form {
        self.links.last().map_or(&self.start, |link| &link.result)
    }

    /// Adds a step, and after it any bookkeeping worth a step of its own.
    pub fn push(&mut self, Change { rule, because, shown, preparation }: Change) {
        self.links.extend(preparation.map(|(rule, line)| ChainStep::new(rule, line)));
        match tidied(&shown, Some(rule)) {
            (tidy, None) => self.links.push(ChainStep { because, ..ChainStep::new(rule, tidy) }),
            (tidy, Some(bookkeeping)) => {
                let collected = (bookkeeping == Rule::CollectAndCancel).then(|| collected(&shown));
                self.links.push(ChainStep { because, ..ChainStep::new(rule, shown) });
                match collected.flatten() {
                    Some(step) => self.links.extend([step, ChainStep::new(Rule::Cancel, tidy)]),
                    None => self.links.push(ChainStep::new(bookkeeping, tidy)),
                }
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
        let ChainStep { rule, because, result: shown, .. } = last;
        self.push(Change { rule, because, shown, preparation: None });
        self.links[at].is_backward = last.is_backward;
    }

    /// Adds the steps of chains that begin at sums within the end. Those by one rule go together.
    pub fn append_side_by_side(&mut self, parts: Vec<Self>) {
        let whole = self.end().clone();
        let mut taken = vec![0; parts.len()];
        let mut lines = Self::new(&whole);
        // The part with the longest way to go moves first, so that they finish together.
        while let Some((part, at)) =
            parts.iter().zip(&taken).max_by_key(|(it, at)| it.links.len() - **at)
            && let Some(next) = part.links.get(*at)
        {
            for (part, at) in parts.iter().zip(&mut taken) {
                *at += usize::from(part.links.get(*at).is_some_and(|it| it.rule == next.rule));
            }
            let line = whole.replace_sums(0, &mut |sum| {
                let (part, at) = parts.iter().zip(&taken).find(|(it, _)| it.start == *sum)?;
                Some(part.links.get(at.checked_sub(1)?)?.result.clone())
            });
            lines.links.extend(line.map(|result| ChainStep { result, ..next.clone() }));
        }
        self.append_within(lines, Form::clone);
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

    /// How hard the chain is to follow. An angle that neither end has makes it harder.
    pub fn cost(&self) -> u32 {
        let own = [self.start.angles(), self.end().angles()].concat();
        let strays = |form: &Form| {
            form.angles().iter().any(|it| own.iter().all(|own| own.angle != it.angle))
        };
        let detour = self.links.iter().any(|link| strays(&link.result));
        let steps = self.links.iter().map(|it| cost::of_step(it.rule, it.is_backward, &it.result));
        // Nothing suggests writing `sin a` as `-sin a cos π - cos a sin π` as a first step.
        let is_unprompted =
            self.links.first().is_some_and(|it| it.is_backward && it.rule == Rule::SpecialValue);
        steps.sum::<u32>()
            + u32::from(detour) * cost::ORDINARY / 2
            + u32::from(is_unprompted) * cost::ORDINARY
    }

    /// The least cost of showing the chain as both ends brought to one form.
    pub fn two_sided_cost(&self) -> Option<u32> {
        let before = std::iter::once(&self.start).chain(self.links.iter().map(|it| &it.result));
        let costs = self.links.iter().zip(before).map(|(step, before)| {
            let onward = cost::of_step(step.rule, step.is_backward, &step.result);
            (onward, cost::of_step(step.rule, !step.is_backward, before))
        });
        let (onward, back): (Vec<u32>, Vec<u32>) = costs.unzip();
        let cost = |at: usize| onward[..at].iter().chain(&back[at..]).sum::<u32>();
        Some((1..self.links.len()).map(cost).min()? + 2 * cost::TWO_SIDED)
    }
}

impl ChainStep {
    pub fn new(rule: Rule, result: Form) -> Self {
        Self { rule, is_backward: false, because: Vec::new(), result, is_minor: false }
    }
}

/// The step that collects the terms within the brackets of a fraction, and cancels nothing yet.
fn collected(fraction: &Form) -> Option<ChainStep> {
    let mut tidying = Tidying::default();
    let mut term = fraction.as_term()?.clone();
    for factor in &mut term.factors {
        if let Some(inner) = factor.base.group() {
            *factor = tidying.tidy(inner).bracketed(factor.exponent);
        }
    }
    let rule = if tidying.collected_terms { Rule::LikeTerms } else { Rule::Arithmetic };
    (!tidying.cancelled).then(|| ChainStep::new(rule, Form::untidy(vec![term])))
}

/// Whether all the like terms are within angles, as in `sin(2x + x)`.
fn collects_only_angles(written: &Form) -> bool {
    let added = written.replace_trig(|call| Some(call.with(call.ratio)));
    added.is_some_and(|added| tidied(&added, None).1.is_none())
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
