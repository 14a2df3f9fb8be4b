//! The derivation that a reader sees, made from a finished chain of forms.

use std::cmp::Ordering;

use super::chain::FormChain;
use super::conditions::conditions;
use super::context::RuleContext;
use super::form::Form;
use super::sides::reversed_name;
use super::table::Rule;
use crate::expr::{Assumption, Expr, Node};

/// A chain of equal expressions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Derivation {
    pub start: Expr,
    pub steps: Vec<Step>,
    /// What the steps take for granted, such as `\sin x \ne 0`.
    pub conditions: Vec<Assumption>,
    /// The budget ran out, so the result is the best found until then.
    pub stopped_early: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    /// A name that a student knows, in plain text.
    pub rule: &'static str,
    /// The facts about signs or ranges that this step uses.
    pub because: Vec<Assumption>,
    pub result: Expr,
}

impl Derivation {
    /// A complete derivation that takes nothing for granted.
    pub fn new(start: Expr, steps: Vec<Step>) -> Self {
        Self { start, steps, conditions: Vec::new(), stopped_early: false }
    }

    /// The same chain, from its result to its start.
    pub fn reversed(mut self) -> Self {
        for step in &mut self.steps {
            std::mem::swap(&mut step.result, &mut self.start);
            step.rule = reversed_name(step.rule);
        }
        self.steps.reverse();
        self
    }

    /// These steps, and then those of `next`, which starts from their result.
    pub fn then(mut self, next: Self) -> Self {
        self.steps.extend(next.steps);
        let known = self.conditions.clone();
        self.conditions.extend(next.conditions.into_iter().filter(|it| !known.contains(it)));
        let stopped_early = self.stopped_early || next.stopped_early;
        Self { stopped_early, ..self }
    }

    pub fn result(&self) -> &Expr {
        self.steps.last().map_or(&self.start, |step| &step.result)
    }
}

impl FormChain {
    /// `start` and `end` are the ends as the author wrote them.
    pub fn into_derivation(
        self,
        start: &Expr,
        end: Option<&Expr>,
        context: &RuleContext<'_>,
    ) -> Derivation {
        let chain = self.edited();
        let mut derivation = Derivation::new(start.clone(), chain.steps(start, end, context));
        let Some(last) = derivation.steps.last() else { return derivation };
        derivation.conditions = conditions([start, &last.result], chain.narrowed_forms(), context);
        derivation.stopped_early = chain.links.iter().any(|link| link.rule == Rule::Canonical);
        derivation
    }

    fn steps(&self, start: &Expr, end: Option<&Expr>, context: &RuleContext<'_>) -> Vec<Step> {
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
        steps
    }

    /// The forms made by rules that can bring in a new denominator.
    fn narrowed_forms(&self) -> impl Iterator<Item = &Form> {
        use Rule::*;
        let before = std::iter::once(&self.start).chain(self.links.iter().map(|link| &link.result));
        self.links.iter().zip(before).filter_map(|(link, before)| match link.rule {
            Cancel | ClearFractions => link.is_backward.then_some(&link.result),
            Widen => (!link.is_backward).then_some(&link.result),
            Conjugate | CotangentSum | Divide | HalfTangent | Morrie | Reciprocal | TangentSum
            | DoubleInTangents | SumOfCotangents | SumOfTangents | TangentProduct
            | ToArctangent => Some(if link.is_backward { before } else { &link.result }),
            _ => None,
        })
    }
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
