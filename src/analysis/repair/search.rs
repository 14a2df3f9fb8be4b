//! Tries the small edits on both sides, and keeps those that are proved to mend the equality.

use std::sync::Arc;

use super::edits::{Edit, Editor};
use super::{Nearness, Repair, Repairs};
use crate::analysis::memo::Query;
use crate::analysis::sample;
use crate::budget::Budget;
use crate::decide::proves;
use crate::expr::{Assumption, Expr, Function, Node, Ratio, Rational, Relation, Symbol};
use crate::goal::{Question, may_be_equal};
use crate::notation::{Macros, Member, Style, outline, read_member};
use crate::numeric::FloatPoint;

/// A longer member has too many edits to try.
const MAX_SOURCE_BYTES: usize = 1_000;
/// The work for a whole search, and for the proof of one edit.
const ALLOWANCE: u64 = Budget::STANDARD / 8;
const PROOF_ALLOWANCE: u64 = ALLOWANCE / 5;
const MAX_REPAIRS: usize = 6;
const MAX_FACTOR_DENOMINATOR: i64 = 16;

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Search {
    pub question: Question,
    /// The assumptions as they were judged.
    pub assumptions: Vec<Assumption>,
    /// It was judged as written, so an edit of it need not be tried in other ways.
    pub is_literal: bool,
    pub sources: [Box<str>; 2],
    pub macros: Arc<Macros>,
}

impl Query for Search {
    type Answer = Repairs;

    fn answer(&self, budget: &Budget) -> Repairs {
        budget.share(ALLOWANCE, |share| self.run(share))
    }
}

impl Search {
    fn run(&self, budget: &Budget) -> Repairs {
        let sides = self.question.likeliest();
        let variables = sample::variables(sides);
        let style = Style::learn(self.sources.iter().map(|source| &**source), &self.macros);
        let outlines = [0, 1].map(|side| {
            let source =
                Some(&self.sources[side]).filter(|source| source.len() <= MAX_SOURCE_BYTES)?;
            outline(source, &self.macros).ok().filter(|outline| outline.expr == *sides[side])
        });
        // The right side is the likelier to be wrong.
        let editors = [1, 0].into_iter().filter_map(|side| {
            let (source, outline) = (&self.sources[side], outlines[side].as_ref()?);
            Some((side, Editor { source, outline, variables: &variables, style: &style }))
        });
        let editors: Vec<_> = editors.collect();
        let points = sample::points(sides, &self.assumptions);
        let mut lone = sample::lone_variables(sides);
        lone.retain(|name| !self.assumptions.iter().any(|fact| pins(fact, name)));
        let mut trial = Trial { search: self, points, budget, found: Repairs::default() };
        for (side, editor) in &editors {
            // A variable that occurs once cannot cancel unless a letter changes.
            trial.attempt(
                *side,
                if lone.is_empty() { editor.small_edits() } else { editor.other_letters() },
            );
        }
        for (side, editor) in &editors {
            if trial.found.repairs.is_empty() && !variables.is_empty() && lone.is_empty() {
                let factor = missing_factor(sides[*side], sides[1 - side], &trial.points);
                trial.attempt(*side, editor.other_functions());
                trial
                    .attempt(*side, Vec::from_iter(factor.and_then(|factor| editor.times(factor))));
            }
        }
        trial.found
    }
}

/// Whether an assumption leaves a variable less than a whole interval to range over.
fn pins(fact: &Assumption, name: &Symbol) -> bool {
    match fact {
        Assumption::Integer(whole) => whole == name,
        Assumption::Compare(left, relation, right) => {
            *relation == Relation::Equal && sample::variables([left, right]).contains(name)
        }
    }
}

struct Trial<'a> {
    search: &'a Search,
    points: Vec<FloatPoint>,
    budget: &'a Budget,
    found: Repairs,
}

impl Trial<'_> {
    fn attempt(&mut self, side: usize, edits: Vec<Edit>) {
        let source = &self.search.sources[side];
        let cost = 2 * source.len() * self.search.question.sides[side].len();
        for edit in edits {
            if self.found.repairs.len() >= MAX_REPAIRS || self.budget.spend(cost).is_err() {
                return;
            }
            let member = read_member(&edit.applied_to(source), &self.search.macros);
            let Some(mended) = self.mended(side, &member) else { continue };
            let nearness = if mended.pairs().any(|sides| is_tautology(sides, self.budget)) {
                Nearness::Tautology
            } else {
                edit.nearness
            };
            self.found.nearness =
                Some(self.found.nearness.map_or(nearness, |best| best.min(nearness)));
            let is_known = |other: &Repair| {
                other.member.readings().next().map(sorted) == member.readings().next().map(sorted)
            };
            if nearness != Nearness::Tautology && !self.found.repairs.iter().any(is_known) {
                let title = edit.title(source);
                self.found.repairs.push(Repair {
                    side,
                    span: edit.span,
                    text: edit.text,
                    title,
                    member,
                });
            }
        }
    }

    /// The question with `member` on one side, if that is proved.
    fn mended(&self, side: usize, member: &Member) -> Option<Question> {
        let original = &self.search.question;
        let mut question = original.with_side(side, member)?;
        // An edit may keep an ambiguity, but must not rely on a new one.
        question.sides[side].truncate(original.sides[side].len());

        let is_ruled_out = self.search.is_literal
            && !question.pairs().any(|sides| may_be_equal(sides, &self.points));
        let is_proved =
            || self.budget.share(PROOF_ALLOWANCE, |share| question.is_proved(&self.points, share));
        (!is_ruled_out && is_proved()).then_some(question)
    }
}

/// Whether the sides are the same but for their order, or one cancels to a number by algebra alone.
fn is_tautology(sides: [&Expr; 2], budget: &Budget) -> bool {
    let cancels = || {
        let [left, right] = sides.map(without_trigonometry);
        sides.into_iter().any(Expr::has_trigonometry) && proves(&left, &right, &[], budget)
    };
    sorted(sides[0]) == sorted(sides[1])
        || (sides.iter().any(|side| side.as_rational().is_some()) && cancels())
}

fn sorted(expr: &Expr) -> Expr {
    let inner = expr.map_children(sorted);
    let mut operands: Vec<_> = inner.children().cloned().collect();
    operands.sort();
    match inner.node() {
        Node::Sum(_) => Expr::sum(operands),
        Node::Product(_) => {
            Expr::product(operands.into_iter().filter(|factor| !factor.is_number(1)))
        }
        Node::Power(base, exponent) if exponent.is_number(1) => base.clone(),
        Node::Quotient(above, below) if below.is_number(1) => above.clone(),
        _ => inner,
    }
}

fn without_trigonometry(expr: &Expr) -> Expr {
    expr.replace(&mut |part| match part.node() {
        Node::Call(function, argument) if function.is_trigonometric() => {
            Some(Expr::named(&Symbol::new(&format!("{function:?}")), vec![argument.clone()]))
        }
        _ => None,
    })
}

/// A guess at a small fraction, or a function of an angle in the equality, that `own` lacks.
fn missing_factor(own: &Expr, other: &Expr, points: &[FloatPoint]) -> Option<Expr> {
    let [own_value, other_value] =
        points.iter().find_map(|point| sample::values([own, other], point))?;
    let ratio = other_value / own_value;
    let fractions = (1..=MAX_FACTOR_DENOMINATOR).filter_map(|denominator| {
        let numerator = ratio * denominator as f64;
        let is_whole = (1.0..=64.0).contains(&numerator.round())
            && (numerator - numerator.round()).abs() < 1e-9;
        is_whole.then(|| Expr::rational(&Rational::new(numerator.round() as i64, denominator)))
    });
    let calls = own.descendants().chain(other.descendants()).filter_map(|part| match part.node() {
        Node::Call(Function::Trig(family, _), angle) => Some(
            [Ratio::Sin, Ratio::Cos]
                .map(|ratio| Expr::call(Function::Trig(*family, ratio), angle.clone())),
        ),
        _ => None,
    });
    let mut candidates = fractions.chain(calls.flatten());
    candidates.find(|factor| may_be_equal([&(own.clone() * factor.clone()), other], points))
}
