//! The commands that rewrite. They go through lists and the sides of relations one by one.

use super::Question;
use super::answer::{Answer, Script, Working};
use crate::budget::Budget;
use crate::decide::{self, NoForm};
use crate::expr::{Assumption, Expr, Relation};
use crate::goal;
use crate::notation::{Link, LinkKind, SyntaxError};
use crate::rewrite::{Derivation, Step};

/// An expression of the input as it stands now, and what is written before it.
struct Slot {
    divider: String,
    text: String,
}

pub fn answer(
    question: &Question<'_>,
    rewrite: impl Fn(&Expr, &[Assumption], &Budget) -> Result<Derivation, NoForm>,
) -> Result<Answer, SyntaxError> {
    let script = question.script;
    let mut slots = slots(question)?;
    let whole =
        |slots: &[Slot]| slots.iter().flat_map(|slot| [&*slot.divider, &slot.text]).collect();
    let mut working =
        Working { start: whole(&slots), steps: Vec::new(), is_chain: slots.len() == 1 };
    let mut conditions = Vec::new();
    let mut stopped_early = false;
    for (index, side) in question.formulas.iter().flat_map(|formula| &formula.sides).enumerate() {
        let (assumptions, budget) = (&question.assumptions, Budget::default());
        let of_scalar = |scalar: &Expr| rewrite(scalar, assumptions, &budget);
        let derivation = match goal::rewritten(side, assumptions, &budget, of_scalar) {
            Ok(derivation) => derivation,
            Err(reason) => {
                return Ok(Answer { reason: Some(reason.to_string()), ..Answer::default() });
            }
        };
        for step in &derivation.steps {
            slots[index].text = script.expr(&step.result);
            working.steps.push(script.step(step, whole(&slots)));
        }
        slots[index].text = script.expr(derivation.result());
        stopped_early |= derivation.stopped_early;
        for condition in derivation.conditions {
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
    }
    Ok(Answer {
        result: Some(whole(&slots)),
        working: Some(working),
        conditions: Some(script.conditions(&conditions)),
        stopped_early,
        ..Answer::default()
    })
}

pub fn canonical(
    expr: &Expr,
    assumptions: &[Assumption],
    budget: &Budget,
) -> Result<Derivation, NoForm> {
    let result = decide::canonical(expr, assumptions, budget)?;
    let step =
        (result != *expr).then(|| Step { rule: "canonical form", because: Vec::new(), result });
    Ok(Derivation::new(expr.clone(), step.into_iter().collect()))
}

fn slots(question: &Question<'_>) -> Result<Vec<Slot>, SyntaxError> {
    let mut slots = Vec::new();
    for formula in &question.formulas {
        let comma = if slots.is_empty() { "" } else { ", " };
        let relations = formula.links.iter().map(|link| relation(link, question.script));
        for (divider, side) in
            std::iter::once(Ok(comma.to_owned())).chain(relations).zip(&formula.sides)
        {
            slots.push(Slot { divider: divider?, text: question.script.expr(side) });
        }
    }
    Ok(slots)
}

fn relation(link: &Link, script: &Script) -> Result<String, SyntaxError> {
    let relation = match link.kind {
        LinkKind::Compare(relation) => relation,
        LinkKind::Identical => Relation::Equal,
        _ => {
            return Err(SyntaxError::malformed(
                "expected `=` or an inequality here",
                link.span.clone(),
            ));
        }
    };
    Ok(format!(" {} ", script.relation(relation)))
}
