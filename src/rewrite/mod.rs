//! Named rules and derivations: simplify, expand, factor, reduce and prove.

mod chain;
mod columns;
mod conditions;
mod context;
mod cost;
mod derivation;
mod form;
mod formulas;
mod fu;
mod guess;
mod identities;
mod moves;
mod options;
mod proof;
mod rules;
mod sample;
mod search;
mod shapes;
mod sides;
mod smallest;
mod table;
#[cfg(test)]
mod tests;

use crate::budget::Budget;
use crate::decide;
use crate::expr::{Assumption, Expr, Node};
use chain::FormChain;
use context::RuleContext;
use form::{Form, Spelling};
use table::Rule;

pub use columns::in_columns;
pub use derivation::{Derivation, Step};
pub use formulas::formulas_used;
pub use identities::{Identity, apply};
pub use options::{Measure, Method, SimplifyOptions, Transform, Transforms};
pub use sides::{meeting_point, reversed_name};

/// Does the bookkeeping alone: arithmetic, like terms and like factors, in their order.
pub fn tidy(expr: &Expr) -> Expr {
    Spelling::of(&[expr]).write(&Form::from(expr).tidy())
}

/// The smallest form that can be found.
pub fn simplify(
    expr: &Expr,
    assumptions: &[Assumption],
    options: &SimplifyOptions,
    budget: &Budget,
) -> Derivation {
    derive(expr, assumptions, budget, |chain, context| {
        let context = &RuleContext { transforms: options.transforms, ..context.clone() };
        match options.method {
            Method::Search => smallest::simplify(chain, options.measure, context),
            Method::Fu => fu::simplify(chain, context),
        }
    })
}

/// A sum of products of functions of single angles.
pub fn expand(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    let mut derivation = derive(expr, assumptions, budget, shapes::expand);
    // Tidying alone opens the brackets of `-(a + b)` and `(2a)^2`.
    if derivation.steps.is_empty() && !derivation.stopped_early {
        let opened = derivation::layout_step(expr, &tidy(expr))
            .filter(|step| step.rule == Rule::Expand.name());
        derivation
            .steps
            .extend(opened.filter(|step| is_proved_equal(expr, &step.result, assumptions, budget)));
    }
    derivation
}

/// A product.
pub fn factor(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    derive(expr, assumptions, budget, shapes::factor)
}

/// A sum of sines and cosines of multiple angles.
pub fn reduce(expr: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    derive(expr, assumptions, budget, shapes::reduce)
}

/// Explains an equality that is already proved: from `left` to `right` where that reads well, else
/// from `right` to `left`, or from their difference to 0.
pub fn prove(left: &Expr, right: &Expr, assumptions: &[Assumption], budget: &Budget) -> Derivation {
    explain([left, right], assumptions, budget, proof::by_any_rule)
}

/// The same for an equality that stands by itself. If it is a standard formula, it is derived from
/// more basic ones and not cited.
pub fn prove_claim(
    left: &Expr,
    right: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Derivation {
    explain([left, right], assumptions, budget, proof::without_citing_itself)
}

fn explain(
    [left, right]: [&Expr; 2],
    assumptions: &[Assumption],
    budget: &Budget,
    strategy: proof::Strategy,
) -> Derivation {
    let context = RuleContext::new(&[left, right], assumptions, budget);
    let (start, chain, end) = proof::explain(left, right, strategy, &context);
    chain.into_derivation(&start, Some(&end), &context)
}

/// Runs a strategy, and keeps its result only if that is proved equal to `expr`.
fn derive(
    expr: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
    strategy: impl FnOnce(&mut FormChain, &RuleContext<'_>),
) -> Derivation {
    let context =
        RuleContext { is_one_way: true, ..RuleContext::new(&[expr], assumptions, budget) };
    let mut chain = FormChain::reading(expr);
    // The rest of the budget is kept for the check.
    let stopped_early = context.with_share(budget.remaining() / 4 * 3, |context| {
        strategy(&mut chain, context);
        context.budget.is_exhausted()
    });
    let is_proved = |form: &Form| is_proved_equal(expr, &context.write(form), assumptions, budget);
    // What the prover cannot confirm is given up.
    while !chain.links.is_empty() && !is_proved(chain.end()) {
        chain.retreat();
    }
    let stopped_early = stopped_early || budget.is_exhausted();
    Derivation { stopped_early, ..chain.into_derivation(expr, None, &context) }
}

/// One `±` in the input is tried both ways. Several need not go together, so nothing is proved.
fn is_proved_equal(
    input: &Expr,
    result: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> bool {
    fn with_sign(expr: &Expr, sign: i64) -> Expr {
        expr.replace(&mut |part| match part.node() {
            Node::PlusMinus(operand) => Some(Expr::integer(sign) * with_sign(operand, sign)),
            _ => None,
        })
    }
    let proves = |left: &Expr, right: &Expr| decide::proves(left, right, assumptions, budget);
    match input.descendants().filter(|part| matches!(part.node(), Node::PlusMinus(_))).count() {
        1 => [1, -1]
            .into_iter()
            .all(|sign| proves(&with_sign(input, sign), &with_sign(result, sign))),
        _ => proves(input, result),
    }
}
