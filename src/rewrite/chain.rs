//! A chain of equal forms while it is being built, and its editing into a [`Derivation`].

use super::conditions::conditions;
use super::context::{Change, Context, Rewrite};
use super::form::{Chores, Form, Spelling, Term, has};
use super::table::Rule;
use super::{Derivation, Step};
use crate::expr::{Assumption, Expr, Node};

/// A rule is repeated at most this often.
const MOST_ROUNDS: usize = 64;

/// Nobody reads a step of more symbols than this.
const LARGEST_STEP: usize = 8000;

#[derive(Debug, Clone)]
pub struct Chain {
    pub start: Form,
    pub links: Vec<Link>,
}

#[derive(Debug, Clone)]
pub struct Link {
    pub rule: Rule,
    /// The rule leads from `result` to the form before it.
    pub is_backward: bool,
    pub because: Vec<Assumption>,
    pub result: Form,
}

/// The tidy form, and the name of the step to it if a reader would want that shown.
pub fn tidied(form: &Form, after: Option<Rule>) -> (Form, Option<Rule>) {
    let mut chores = Chores::default();
    let tidy = chores.tidy(form);
    let is_reading = after.is_none();
    let puts_in_numbers = matches!(after, Some(Rule::SpecialValue | Rule::KnownValue));
    let works_out_numbers =
        || form.terms().iter().any(multiplies_numbers) && tidy.size() < form.size();
    let rule = match chores {
        Chores { cancelled: true, collected_terms, added_numbers, .. } => {
            Some(if collected_terms || added_numbers {
                Rule::CollectAndCancel
            } else {
                Rule::Cancel
            })
        }
        Chores { collected_terms: true, .. } => Some(Rule::LikeTerms),
        Chores { added_numbers: true, .. } => Some(Rule::Arithmetic),
        Chores { joined_powers: true, .. } if is_reading => Some(Rule::Exponents),
        Chores { reduced_roots: true, .. } if is_reading => Some(Rule::Roots),
        _ => (puts_in_numbers && works_out_numbers()).then_some(Rule::Arithmetic),
    };
    (tidy, rule)
}

/// 2 for an ordinary step, and more for one that a reader is less likely to know or expect.
pub fn effort(rule: Rule) -> u32 {
    match rule {
        Rule::Canonical => 2000,
        Rule::Polygon | Rule::Gauss => 8,
        Rule::KnownValue => 9,
        Rule::PhaseShift | Rule::TripleAngle | Rule::PartialFractions | Rule::TangentProduct => 4,
        Rule::Divide | Rule::Split | Rule::Morrie | Rule::PerfectSquare | Rule::PowerReduction => 3,
        _ => 2,
    }
}

fn multiplies_numbers(term: &Term) -> bool {
    let numbers =
        term.factors.iter().filter(|it| it.base.group().is_some_and(|it| !it.has(has::TRIG)));
    let count: i32 = numbers.map(|factor| if factor.exponent == 1 { 1 } else { 2 }).sum();
    count + i32::from(!term.coefficient.abs().is_one()) > 1
}

impl Chain {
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
            Some(rule) => Self { start: written, links: vec![Link::new(rule, tidy)] },
            None => Self::new(&tidy),
        }
    }

    pub fn end(&self) -> &Form {
        self.links.last().map_or(&self.start, |link| &link.result)
    }

    /// Adds a step, and after it any bookkeeping worth a step of its own.
    pub fn push(&mut self, Change { rule, because, shown }: Change) {
        match tidied(&shown, Some(rule)) {
            (tidy, None) => self.links.push(Link { because, ..Link::new(rule, tidy) }),
            (tidy, Some(chore)) => {
                self.links.push(Link { because, ..Link::new(rule, shown) });
                self.links.push(Link::new(chore, tidy));
            }
        }
    }

    /// Whether the rule changed anything.
    pub fn apply(&mut self, rewrite: Rewrite, context: &Context<'_>) -> bool {
        self.accept(rewrite(self.end(), context), context)
    }

    pub fn accept(&mut self, change: Option<Change>, context: &Context<'_>) -> bool {
        let Some(change) = change else { return false };
        let (before, count) = (self.end().clone(), self.links.len());
        let size = change.shown.size() as usize;
        if size <= LARGEST_STEP && context.spend(8 * size).is_some() {
            self.push(change);
        }
        if *self.end() == before || self.end().has(has::DIVISION_BY_ZERO) {
            self.links.truncate(count);
        }
        self.links.len() > count
    }

    /// Applies the first of the rules that fits, again and again until none does.
    pub fn exhaust(&mut self, rewrites: &[Rewrite], context: &Context<'_>) {
        for _ in 0..MOST_ROUNDS {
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
        let mut links = part.links.into_iter().map(|it| Link { result: place(&it.result), ..it });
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

    /// How hard the chain is to follow. A step that makes something from nothing is harder.
    pub fn burden(&self) -> u32 {
        let burden = |link: &Link| {
            5 * effort(link.rule)
                + match link.rule {
                    _ if !link.is_backward => 0,
                    Rule::LikeTerms | Rule::CollectAndCancel | Rule::Arithmetic => 20,
                    Rule::Cancel => 10,
                    _ => 3,
                }
        };
        self.links.iter().map(|link| burden(link) + link.result.size().min(10_000) / 8).sum()
    }

    /// `start` and `end` are the ends as the author wrote them.
    pub fn into_derivation(
        mut self,
        start: &Expr,
        end: Option<&Expr>,
        context: &Context<'_>,
    ) -> Derivation {
        self.cut_detours();
        self.merge_repeats();
        let mut steps: Vec<Step> = Vec::new();
        for link in &self.links {
            let rule = if link.is_backward { link.rule.backward_name() } else { link.rule.name() };
            let result = context.write(&link.result);
            if result != *steps.last().map_or(start, |step| &step.result) {
                steps.push(Step { rule, because: link.because.clone(), result });
            }
        }
        match (steps.last_mut(), end) {
            (Some(last), Some(end)) => last.result = end.clone(),
            // The sides differ only in how an angle or a fraction is laid out.
            (None, Some(end)) if end.size() != start.size() => {
                let is_bracket = |it: &Node| matches!(it, Node::Product(all) if all.iter().any(|it| it.terms().len() > 1));
                let rule = match (start.any(is_bracket), end.any(is_bracket)) {
                    (true, false) => Rule::Expand,
                    (false, true) => Rule::CommonFactor,
                    _ => Rule::Arithmetic,
                };
                steps.push(Step { rule: rule.name(), because: Vec::new(), result: end.clone() });
            }
            _ => {}
        }
        let stopped_early = self.links.iter().any(|link| link.rule == Rule::Canonical);
        let conditions = steps.last().map_or_else(Vec::new, |last| {
            conditions([start, &last.result], self.narrowed_forms(), context)
        });
        Derivation { start: start.clone(), steps, conditions, stopped_early }
    }

    /// The forms made by rules that can bring in a new denominator.
    fn narrowed_forms(&self) -> impl Iterator<Item = &Form> {
        use Rule::{
            Conjugate, CotangentSum, Divide, HalfAngle, Morrie, Reciprocal, TangentProduct,
            TangentSum, ToArctangent,
        };
        let before = std::iter::once(&self.start).chain(self.links.iter().map(|link| &link.result));
        self.links.iter().zip(before).filter_map(|(link, before)| match link.rule {
            Rule::Cancel => link.is_backward.then_some(&link.result),
            Conjugate | CotangentSum | Divide | HalfAngle | Morrie | Reciprocal
            | TangentProduct | TangentSum | ToArctangent => {
                Some(if link.is_backward { before } else { &link.result })
            }
            _ => None,
        })
    }

    /// Leaves out any stretch that comes back to where it began.
    pub fn cut_detours(&mut self) {
        let mut kept: Vec<Link> = Vec::new();
        for link in self.links.drain(..) {
            let is_same = |it: &Form| {
                *it == link.result && it.has(has::UNTIDY) == link.result.has(has::UNTIDY)
            };
            match kept.iter().position(|earlier| is_same(&earlier.result)) {
                _ if is_same(&self.start) => kept.clear(),
                Some(at) => kept.truncate(at + 1),
                None => kept.push(link),
            }
        }
        self.links = kept;
    }

    /// Makes one step of a rule used twice running, unless it works on its own outcome.
    fn merge_repeats(&mut self) {
        let mut kept: Vec<Link> = Vec::new();
        for mut link in self.links.drain(..) {
            let before = kept.len().checked_sub(2).map_or(&self.start, |at| &kept[at].result);
            if let Some(last) = kept.last()
                && (last.rule, last.is_backward) == (link.rule, link.is_backward)
                && (matches!(
                    link.rule,
                    Rule::Expand
                        | Rule::Together
                        | Rule::Reduction
                        | Rule::SpecialValue
                        | Rule::Arithmetic
                        | Rule::LikeTerms
                ) || leaves_alone(before, &last.result, &link.result))
            {
                link.because.retain(|fact| !last.because.contains(fact));
                link.because.splice(..0, last.because.clone());
                kept.pop();
            }
            kept.push(link);
        }
        self.links = kept;
    }
}

impl Link {
    pub fn new(rule: Rule, result: Form) -> Self {
        Self { rule, is_backward: false, because: Vec::new(), result }
    }
}

/// Whether the step from `second` to `third` keeps what the step from `first` brought in.
fn leaves_alone(first: &Form, second: &Form, third: &Form) -> bool {
    let [first, second, third] = [first, second, third].map(|form| {
        let mut terms = Vec::new();
        let is_innermost = |term: &&Term| term.features() & has::GROUP == 0;
        form.tidy()
            .visit(&mut |part| terms.extend(part.terms().iter().filter(is_innermost).cloned()));
        terms
    });
    second.iter().all(|term| first.iter().chain(&third).any(|it| it.is_like(term)))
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
