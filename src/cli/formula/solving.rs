//! `solve`: the general solution of one equation or inequality.

use super::Question;
use super::answer::{Answer, Step, Working};
use crate::budget::Budget;
use crate::notation::{Formula, Link, LinkKind, SyntaxError};
use crate::solve;

pub fn answer(question: &Question<'_>) -> Result<Answer, SyntaxError> {
    let expected =
        || question.wrong_shape("expected one equation or inequality; a range goes after --assume");
    let [Formula { sides, links }] = &question.formulas[..] else { return Err(expected()) };
    let ([left, right], &[Link { kind: LinkKind::Compare(relation), .. }]) =
        (&sides[..], &links[..])
    else {
        return Err(expected());
    };
    let solution =
        match solve::solve(left, relation, right, &question.assumptions, &Budget::default()) {
            Ok(solution) => solution,
            Err(reason) => {
                return Ok(Answer { reason: Some(reason.to_string()), ..Answer::default() });
            }
        };
    let (script, render) = (question.script, question.script.for_solutions());
    let steps = solution.steps.iter().map(|step| Step {
        rule: step.rule,
        result: render.statement(&step.result),
        because: None,
    });
    let start = script.comparison(left, relation, right);
    Ok(Answer {
        result: Some(render.answer(&solution)),
        working: Some(Working { start, steps: steps.collect(), is_chain: false }),
        conditions: Some(script.conditions(&question.assumptions)),
        roots: solution
            .roots
            .as_ref()
            .map(|roots| roots.iter().map(|root| script.expr(&root.expr)).collect()),
        dropped: solution.dropped.iter().map(|dropped| render.dropped(dropped)).collect(),
        ..Answer::default()
    })
}
