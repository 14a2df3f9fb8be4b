//! `prove`: a verdict on each statement, with its derivation or counterexample.

use super::Question;
use super::answer::{Answer, Counterexample, Script, Verdict, Working};
use crate::budget::Budget;
use crate::decide::Value;
use crate::expr::{Expr, Relation, Symbol};
use crate::goal::solutions::{self, Arrow, Equation, StepVerdict};
use crate::goal::{self, Givens, Judgement, Outcome, Reading};
use crate::notation::{Connective, Formula, SyntaxError};

/// Deciding and explaining each have a budget, so that a long proof cannot cost a later verdict.
#[derive(Default)]
struct Budgets {
    deciding: Budget,
    explaining: Budget,
}

pub fn answer(question: &Question<'_>) -> Result<Answer, SyntaxError> {
    if question.formulas.iter().any(|formula| formula.links.is_empty()) {
        let message = r"expected an equality or an inequality, such as `\tan x\cos x = \sin x`";
        return Err(question.wrong_shape(message));
    }
    let has_arrow = question.connectives.iter().any(|it| arrow(*it).is_some());
    let mut parts = if has_arrow { implications(question)? } else { comparisons(question)? };
    if let Some(only) = parts.len().eq(&1).then(|| parts.pop()).flatten() {
        return Ok(Answer { claim: None, ..only });
    }
    let worst = parts.iter().rev().max_by_key(|part| part.verdict);
    Ok(Answer {
        verdict: worst.and_then(|worst| worst.verdict),
        counterexample: worst.and_then(|worst| worst.counterexample.clone()),
        reason: worst.and_then(|worst| worst.reason.clone()),
        parts,
        ..Answer::default()
    })
}

fn comparisons(question: &Question<'_>) -> Result<Vec<Answer>, SyntaxError> {
    if question.connectives.contains(&Connective::Words) {
        return Err(question.wrong_shape(r"`or` is read only beside `\iff` or `\implies`"));
    }
    let givens = Givens::default().assuming(&question.assumptions);
    let (budgets, mut judgements) = (Budgets::default(), Vec::new());
    for Formula { sides, links } in &question.formulas {
        let mut integrated = None;
        for (link, sides) in links.iter().zip(sides.windows(2)) {
            let Some(asked) = goal::Question::strict([&sides[0], &sides[1]], link.kind, &givens)
            else {
                return Err(SyntaxError::malformed(
                    "expected `=` or an inequality here",
                    link.span.clone(),
                ));
            };
            integrated = integrated.or_else(|| goal::integration_variable(&sides[0]));
            let asked = goal::Question { integrated: integrated.clone(), ..asked };
            let judgement = asked.judge(&budgets.deciding);
            if judgement.readings.contains(&Reading::BothSigns) {
                let with = |sides: [Expr; 2]| goal::Question {
                    sides: sides.map(|it| [it].into_iter().collect()),
                    ..asked.clone()
                };
                judgements.extend(
                    goal::in_step(asked.likeliest()).map(|it| with(it).judge(&budgets.deciding)),
                );
            } else {
                judgements.push(judgement);
            }
        }
    }
    let is_alone = judgements.len() == 1;
    let part = |it: &Judgement| Answer {
        claim: (!is_alone).then(|| question.script.comparison(&it.left, it.relation, &it.right)),
        ..verdict(it, question, &budgets.explaining)
    };
    Ok(judgements.iter().map(part).collect())
}

fn verdict(judgement: &Judgement, question: &Question<'_>, budget: &Budget) -> Answer {
    let script = question.script;
    let remark = judgement.remark.clone();
    let answer = |verdict, reason| Answer { verdict: Some(verdict), reason, ..Answer::default() };
    match &judgement.outcome {
        Outcome::Proved if question.wants_steps && remark.is_none() => {
            let proof = goal::derivation(judgement, budget);
            Answer {
                working: Some(Working::of(&proof, script)),
                conditions: Some(script.conditions(&proof.conditions)),
                ..answer(Verdict::Proved, None)
            }
        }
        Outcome::Proved => answer(Verdict::Proved, remark),
        Outcome::Rounded => answer(Verdict::Rounded, None),
        Outcome::Refuted(witness) => {
            let values = judgement.values(budget).map(|both| both.map(|it| written(it, script)));
            let counterexample = Some(counterexample(&witness.point, values, script));
            Answer { counterexample, ..answer(Verdict::Refuted, remark) }
        }
        Outcome::Unknown(reason) => answer(Verdict::Unknown, Some(reason.to_string())),
    }
}

fn counterexample(
    point: &[(Symbol, Expr)],
    values: Option<[String; 2]>,
    script: &Script,
) -> Counterexample {
    let coordinate =
        |(name, value): &(Symbol, Expr)| (script.expr(&Expr::variable(name)), script.expr(value));
    let (left, right) = values.map(|[left, right]| (left, right)).unzip();
    Counterexample { point: point.iter().map(coordinate).collect(), left, right }
}

fn written(value: Value, script: &Script) -> String {
    match (value, script) {
        (Value::Exact(exact), _) => script.expr(&exact),
        (Value::Approximate(digits), Script::Latex(_)) => digits,
        (Value::Approximate(digits), Script::Unicode) => format!("about {digits}"),
    }
}

fn arrow(connective: Connective) -> Option<Arrow> {
    match connective {
        Connective::Implies => Some(Arrow::Implies),
        Connective::Equivalent => Some(Arrow::Equivalent),
        _ => None,
    }
}

/// `A \iff B`, where each of A and B is an equation, or several that are joined by "or".
fn implications(question: &Question<'_>) -> Result<Vec<Answer>, SyntaxError> {
    let mut lines: Vec<(Option<Arrow>, Vec<Equation>)> = Vec::new();
    for (formula, connective) in question.formulas.iter().zip(&question.connectives) {
        let ([left, right], [link]) = (&formula.sides[..], &formula.links[..]) else {
            return Err(question.wrong_shape("expected one equation on each side of an arrow"));
        };
        if !link.kind.is_equality() {
            return Err(SyntaxError::malformed("expected `=` here", link.span.clone()));
        }
        let alternatives = goal::each_sign([left, right]);
        match (arrow(*connective), lines.last_mut()) {
            (None, Some((_, line))) => line.extend(alternatives),
            (arrow, _) => lines.push((arrow, alternatives)),
        }
    }
    let (script, budget) = (question.script, Budget::default());
    let shown = |line: &[Equation]| {
        let each = line.iter().map(|[left, right]| script.comparison(left, Relation::Equal, right));
        each.collect::<Vec<_>>().join(", ")
    };
    let part = |pair: &[(Option<Arrow>, Vec<Equation>)]| {
        let (above, (arrow, below)) = (&pair[0].1, &pair[1]);
        let arrow = arrow.unwrap_or(Arrow::Implies);
        let claim = Some(format!("{} {} {}", shown(above), script.arrow(arrow), shown(below)));
        let (verdict, reason, witness) =
            match solutions::judge(above, arrow, below, &question.assumptions, &budget) {
                StepVerdict::Proved => (Verdict::Proved, None, None),
                StepVerdict::Unknown => {
                    (Verdict::Unknown, Some("the solutions could not be compared"), None)
                }
                StepVerdict::Refuted(mismatch) => match mismatch.lost {
                    Some(lost) => (
                        Verdict::Refuted,
                        Some("the first line holds and the second does not"),
                        Some(lost),
                    ),
                    None => (
                        Verdict::Refuted,
                        Some("the second line holds and the first does not"),
                        mismatch.spurious,
                    ),
                },
            };
        let counterexample = witness.map(|witness| counterexample(&witness.point, None, script));
        Answer {
            claim,
            verdict: Some(verdict),
            reason: reason.map(str::to_owned),
            counterexample,
            ..Answer::default()
        }
    };
    Ok(lines.windows(2).map(part).collect())
}
