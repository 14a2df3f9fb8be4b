//! `solve`: the general solution of one equation or inequality.

use super::Question;
use super::answer::{Answer, Step, Working};
use crate::budget::Budget;
use crate::expr::{Expr, Symbol};
use crate::notation::{Formula, Link, LinkKind, SyntaxError, to_unicode};
use crate::solve::{self, Unsolved};

/// `unknown` is the letter that `--for` names.
pub fn answer(question: &Question<'_>, unknown: Option<&str>) -> Result<Answer, SyntaxError> {
    let expected =
        || question.wrong_shape("expected one equation or inequality; a range goes after --assume");
    let [Formula { sides, links }] = &question.formulas[..] else { return Err(expected()) };
    let ([left, right], &[Link { kind: LinkKind::Compare(relation), .. }]) =
        (&sides[..], &links[..])
    else {
        return Err(expected());
    };
    let letters = &left.variables() | &right.variables();
    let named = |name| {
        let absent = || question.wrong_shape(&format!("--for names {name}, which does not occur"));
        letters.iter().find(|letter| is_spelt(letter, name)).ok_or_else(absent)
    };
    let (unknown, assumptions) = (unknown.map(named).transpose()?, &question.assumptions);
    let solution =
        match solve::solve_for(unknown, left, relation, right, assumptions, &Budget::default()) {
            Ok(solution) => solution,
            Err(reason) => {
                let hint =
                    if reason == Unsolved::SeveralUnknowns { "; name one with --for" } else { "" };
                return Ok(Answer { reason: Some(format!("{reason}{hint}")), ..Answer::default() });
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

/// `\theta` may also be given as `theta`, which needs no quotes in a shell, or as `θ`.
fn is_spelt(letter: &Symbol, name: &str) -> bool {
    let bare = |text: &str| text.replace(['\\', '{', '}'], "");
    bare(letter.as_str()) == bare(name) || to_unicode(&Expr::variable(letter)) == name
}
