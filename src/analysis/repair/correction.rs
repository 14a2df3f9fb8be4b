//! Where no small edit mends an equality: the right value in place of the wrong side.

use std::sync::Arc;

use super::Repair;
use crate::analysis::inquiry::shortened;
use crate::analysis::memo::Query;
use crate::analysis::truth::{Literal, Question};
use crate::budget::Budget;
use crate::decide::exact_value;
use crate::expr::{Assumption, Expr, Node};
use crate::notation::{Macros, Style, read_member, to_latex, to_unicode};
use crate::numeric::approximate;
use crate::rewrite::{SimplifyOptions, expand, simplify};

const ALLOWANCE: u64 = Budget::STANDARD / 40;
const DEFAULT_PLACES: u32 = 4;
const TITLE_LENGTH: usize = 60;

#[derive(PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Correction {
    pub question: Question,
    /// The sides and the assumptions as they were judged.
    pub judged: ([Expr; 2], Vec<Assumption>),
    pub sources: [Box<str>; 2],
    pub macros: Arc<Macros>,
    pub in_table_cell: bool,
}

impl Query for Correction {
    type Answer = Option<Repair>;

    fn answer(&self, budget: &Budget) -> Option<Repair> {
        let sides = &self.judged.0;
        let side = usize::from(
            sides[0].has_trigonometry() || !sides[1].has_trigonometry() || !sides[0].is_constant(),
        );
        let (kept, wrong) = (&sides[1 - side], &sides[side]);
        let mut style = Style::learn(self.sources.iter().map(|source| &**source), &self.macros);
        if self.in_table_cell {
            style = style.without_bare_bars();
        }
        let assumptions = &self.judged.1;
        let rewritten = |rewrite: &dyn Fn(&Budget) -> Expr| {
            let result = budget.share(ALLOWANCE, rewrite);
            (result != *kept).then(|| to_latex(&result, &style))
        };
        let literal = Literal::of(wrong, self.question.is_approximate);
        let has_digits =
            literal.as_ref().is_some_and(|one| one.places > 0 || self.question.is_approximate);
        let candidates: [&dyn Fn() -> Option<String>; 5] = [
            &|| {
                digits(
                    kept,
                    literal.as_ref().filter(|one| has_digits || one.in_degrees),
                    &self.sources[side],
                    &style,
                )
            },
            &|| {
                Some(to_latex(
                    &exact_value(Some(kept).filter(|it| it.is_constant())?, budget)?,
                    &style,
                ))
            },
            &|| {
                rewritten(&|share| {
                    simplify(kept, assumptions, &SimplifyOptions::default(), share).result().clone()
                })
            },
            &|| {
                rewritten(&|share| expand(kept, assumptions, share).result().clone())
                    .filter(|_| !kept.is_constant())
            },
            &|| Some(format!("{:.*}", DEFAULT_PLACES as usize, approximate(kept, &[])?)),
        ];
        candidates.iter().find_map(|candidate| self.checked(side, candidate()?, budget))
    }
}

impl Correction {
    fn checked(&self, side: usize, text: String, budget: &Budget) -> Option<Repair> {
        let member = read_member(&text, &self.macros);
        let mended = self.question.with_side(side, &member)?;
        let [left, right] = mended.likeliest();
        let shown = shortened(&to_unicode(mended.likeliest()[side]), TITLE_LENGTH);
        (left != right && mended.answer(budget).outcome.holds()).then(|| Repair {
            side,
            span: 0..self.sources[side].len(),
            title: format!("Replace with {shown}"),
            text,
            member,
        })
    }
}

/// The value of `kept` in the unit, to the places and with the decimal mark of a wrong literal.
fn digits(kept: &Expr, literal: Option<&Literal>, source: &str, style: &Style) -> Option<String> {
    let literal = literal?;
    let value = approximate(&literal.measure(kept), &[])?;
    let number = format!("{value:.*}", literal.places as usize);
    let mark = ["{,}", ","].into_iter().find(|mark| source.contains(mark)).unwrap_or(".");
    let degrees = to_latex(&Node::Degrees(Expr::integer(1)).into(), style);
    Some(
        number.replace('.', mark)
            + if literal.in_degrees { degrees.trim_start_matches('1') } else { "" },
    )
}
