//! Steps that are false only because the author left an operator or a substitution unwritten.

use crate::analysis::candidate::Candidate;
use crate::analysis::{sample, shape};
use crate::expr::{Expr, Operation, Operator};
use crate::goal::{Kind, agree_at_first, integration_variable};

/// How many members back an operator may still be meant to apply.
const REACH: usize = 8;

pub(super) fn is_dropped(step: &Candidate) -> bool {
    let (link, sides) = (step.own.link, step.own.question.likeliest());
    let members = step.chain.sides[link.saturating_sub(REACH)..=link].iter();
    let parts = members.filter_map(|side| side.expr()).flat_map(Expr::descendants);
    let is_chain = step.chain.links.len() > 1;
    let still_applies = |Operation { operator, variable, body }: Operation| match operator {
        Operator::Antiderivative => {
            let is_integrand = |side: &Expr| {
                !side.has_operation()
                    && !shape::adds_constant(side)
                    && agree_at_first([side, &body], &sample::points([side, &body], &[]))
                        == Some(true)
            };
            is_chain && sides.into_iter().any(is_integrand)
        }
        Operator::Limit(..)
        | Operator::Integral(_)
        | Operator::Between(_)
        | Operator::At(_)
        | Operator::Sum(_) => {
            let is_rebound = operator.operands().iter().any(|bound| bound.mentions(&variable));
            // Between two members that both lack the operator, a slip still shows.
            let is_between_bare = !sides.into_iter().any(Expr::has_operation)
                && sides.iter().all(|side| side.mentions(&variable))
                && !matches!(operator, Operator::Limit(..) | Operator::Integral(_));
            !is_rebound && !is_between_bare && sides.iter().any(|side| side.mentions(&variable))
        }
        _ => false,
    };
    parts.filter_map(Expr::as_operation).any(still_applies)
}

/// Whether it passes from one variable of integration to another, by a substitution that was not
/// followed.
pub(super) fn changes_variable(step: &Candidate) -> bool {
    let sides = step.sides();
    let lacks = |side: &Expr, other: &Expr| {
        integration_variable(other).is_some_and(|variable| {
            !side.mentions(&variable) && side.variables().iter().any(|it| !other.mentions(it))
        })
    };
    step.own.judgement.kind == Kind::Antiderivative
        && (lacks(sides[0], sides[1]) || lacks(sides[1], sides[0]))
}
