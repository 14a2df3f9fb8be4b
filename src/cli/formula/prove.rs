//! `prove`: a verdict on each equality, with its derivation or counterexample.

use super::Question;
use super::answer::{Answer, Counterexample, Script, Verdict, Working};
use crate::budget::Budget;
use crate::decide::{self, Value};
use crate::expr::{Expr, Node, Relation};
use crate::notation::SyntaxError;
use crate::rewrite;

pub fn answer(question: &Question<'_>) -> Result<Answer, SyntaxError> {
    let mut claims = Vec::new();
    for formula in &question.formulas {
        if formula.links.is_empty() {
            return Err(
                question.wrong_shape("expected an equality, such as `\\tan x\\cos x = \\sin x`")
            );
        }
        for (link, sides) in formula.links.iter().zip(formula.sides.windows(2)) {
            if !link.kind.is_equality() {
                return Err(SyntaxError::malformed(
                    "only an equality can be proved; `solve` takes inequalities",
                    link.span.clone(),
                ));
            }
            claims.extend(without_double_signs(&sides[0], &sides[1]));
        }
    }
    let budgets = [Budget::default(), Budget::default()];
    if let [(left, right)] = &claims[..] {
        return Ok(verdict(left, right, question, &budgets));
    }
    let part = |(left, right): &(Expr, Expr)| Answer {
        claim: Some(question.script.comparison(left, Relation::Equal, right)),
        ..verdict(left, right, question, &budgets)
    };
    let parts: Vec<Answer> = claims.iter().map(part).collect();
    let worst = parts.iter().rev().max_by_key(|part| part.verdict);
    Ok(Answer {
        verdict: worst.and_then(|worst| worst.verdict),
        counterexample: worst.and_then(|worst| worst.counterexample.clone()),
        reason: worst.and_then(|worst| worst.reason.clone()),
        parts,
        ..Answer::default()
    })
}

/// With `\pm` on both sides, the upper signs and the lower. With it on one, either sign will do.
fn without_double_signs(left: &Expr, right: &Expr) -> Vec<(Expr, Expr)> {
    let has_choice = |side: &Expr| side.any(|node| matches!(node, Node::PlusMinus(_)));
    let [upper, lower] =
        [true, false].map(|is_upper| (choose(left, is_upper), choose(right, is_upper)));
    let is_signed_whole =
        |side: &Expr| matches!(side.node(), Node::PlusMinus(operand) if !has_choice(operand));
    let square = |side: Expr| side.pow(Expr::integer(2));
    match (has_choice(left), has_choice(right)) {
        (false, false) => vec![upper],
        (true, true) => vec![upper, lower],
        _ if is_signed_whole(left) || is_signed_whole(right) => {
            vec![(square(upper.0), square(upper.1))]
        }
        _ => vec![((upper.0 - upper.1) * (lower.0 - lower.1), Expr::integer(0))],
    }
}

fn choose(expr: &Expr, is_upper: bool) -> Expr {
    expr.replace(&mut |part| {
        let (operand, is_plus) = match part.node() {
            Node::PlusMinus(operand) => (operand, is_upper),
            Node::Negation(negated) => match negated.node() {
                Node::PlusMinus(operand) => (operand, !is_upper),
                _ => return None,
            },
            _ => return None,
        };
        let operand = choose(operand, is_upper);
        Some(if is_plus { operand } else { -operand })
    })
}

/// Deciding and explaining each have a budget, so that a long proof cannot cost a later verdict.
fn verdict(
    left: &Expr,
    right: &Expr,
    question: &Question<'_>,
    [deciding, explaining]: &[Budget; 2],
) -> Answer {
    let script = question.script;
    match decide::decide(left, right, &question.assumptions, deciding) {
        decide::Verdict::Proved if question.wants_steps => {
            let proof = rewrite::prove(left, right, &question.assumptions, explaining);
            let steps = proof.steps.iter().map(|step| script.step(step, script.expr(&step.result)));
            Answer {
                verdict: Some(Verdict::Proved),
                working: Some(Working {
                    start: script.expr(&proof.start),
                    steps: steps.collect(),
                    is_chain: true,
                }),
                conditions: Some(script.conditions(&proof.conditions)),
                ..Answer::default()
            }
        }
        decide::Verdict::Proved => Answer { verdict: Some(Verdict::Proved), ..Answer::default() },
        decide::Verdict::Refuted(witness) => {
            let [left, right] =
                witness.values(left, right, explaining).map(|value| written(value, script));
            let point = witness
                .point
                .iter()
                .map(|(name, value)| (script.expr(&Expr::variable(name)), script.expr(value)));
            let counterexample = Some(Counterexample { point: point.collect(), left, right });
            Answer { verdict: Some(Verdict::Refuted), counterexample, ..Answer::default() }
        }
        decide::Verdict::Unknown(reason) => Answer {
            verdict: Some(Verdict::Unknown),
            reason: Some(reason.to_string()),
            ..Answer::default()
        },
    }
}

fn written(value: Value, script: &Script) -> String {
    match (value, script) {
        (Value::Exact(exact), _) => script.expr(&exact),
        (Value::Approximate(digits), Script::Latex(_)) => digits,
        (Value::Approximate(digits), Script::Unicode) => format!("about {digits}"),
    }
}
