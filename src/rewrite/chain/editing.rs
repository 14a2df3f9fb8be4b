//! From a finished chain to the derivation that a reader sees.

use std::cmp::Ordering;

use super::{Chain, Link};
use crate::expr::{Expr, Node};
use crate::rewrite::conditions::conditions;
use crate::rewrite::context::Context;
use crate::rewrite::form::{Form, Term, has};
use crate::rewrite::table::Rule;
use crate::rewrite::{Derivation, Step};

impl Chain {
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
            (None, Some(end)) => steps.extend(layout_step(start, end)),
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

/// The step between two ways to write one tidy form, unless they differ only in order or layout.
pub fn layout_step(from: &Expr, to: &Expr) -> Option<Step> {
    let rule = match brackets(from).cmp(&brackets(to)) {
        Ordering::Greater => Rule::Expand,
        Ordering::Less => Rule::CommonFactor,
        Ordering::Equal => (from.size() != to.size()).then_some(Rule::Arithmetic)?,
    };
    Some(Step { rule: rule.name(), because: Vec::new(), result: to.clone() })
}

/// How many sums are negated or multiplied, and how many products are raised to a power.
fn brackets(expr: &Expr) -> usize {
    let is_bracket = |part: &&Expr| match part.node() {
        Node::Negation(_) | Node::Product(_) => part.children().any(|it| it.terms().len() > 1),
        Node::Power(base, _) => matches!(base.node(), Node::Product(_) | Node::Quotient(..)),
        _ => false,
    };
    expr.descendants().filter(is_bracket).count()
}
