//! A range of angles that no angle lies in, such as `\pi < \theta < \frac{\pi}{2}`.

use super::chain::Chain;
use super::checker::DocumentChecker;
use super::{Code, Finding};
use crate::expr::{Constant, Expr, Node, Relation};
use crate::goal::{Givens, Question};
use crate::notation::{LinkKind, to_unicode};

pub(super) fn empty_ranges(checker: &DocumentChecker) -> Vec<Finding> {
    let has_trigonometry = checker.chains.iter().any(|chain| chain.is_checked);
    let chains = checker.chains.iter().filter(|_| has_trigonometry);
    chains.filter_map(|chain| finding(checker, chain)).collect()
}

fn finding(checker: &DocumentChecker, chain: &Chain) -> Option<Finding> {
    let [first, letter, last] = chain.sides[..] else { return None };
    let relations = [chain.step(0).kind.relation()?, chain.step(1).kind.relation()?];
    let is_rising = |it: Relation| matches!(it, Relation::Less | Relation::LessOrEqual);
    let [low, high] = match relations {
        _ if relations.into_iter().all(is_rising) => [first.expr()?, last.expr()?],
        _ if relations.map(Relation::reversed).into_iter().all(is_rising) => {
            [last.expr()?, first.expr()?]
        }
        _ => return None,
    };
    let is_angle = |bound: &Expr| {
        bound.is_constant()
            && bound.any(|it| matches!(it, Node::Constant(Constant::Pi) | Node::Degrees(_)))
    };
    let is_reported = [low, high].into_iter().all(is_angle)
        && matches!(letter.expr()?.node(), Node::Variable(_))
        && !checker.scopes.is_silenced(last.span().start)
        && !checker.document.is_option(last.region);
    let greater = LinkKind::Compare(Relation::Greater);
    let question =
        is_reported.then(|| Question::strict([low, high], greater, &Givens::default()))??;
    let message =
        format!("this range is empty: {} is more than {}", to_unicode(low), to_unicode(high));
    checker
        .ask(&question)?
        .outcome
        .holds()
        .then(|| Finding::remark(Code::FalseInequality, &chain.span(), message, checker.settings))?
}
