//! Puts a false or unproved claim into words.

use super::candidate::Candidate;
use super::cues::Cue;
use super::cursor::shortened;
use super::memo::Query;
use super::shape::Shape;
use super::{Claim, Code, Finding, Fix, Outcome};
use crate::budget::Budget;
use crate::decide::{Counterexample, Reason, Value, holds_where};
use crate::expr::{Assumption, Expr, Node, Relation, Symbol};
use crate::goal::{Literal, has_decimal};
use crate::notation::{LinkKind, assumptions_to_unicode, to_unicode};
use crate::numeric::decimal;
use crate::solve::{Render, Solution, solve};

const VALUE_LENGTH: usize = 80;
const ALLOWANCE: u64 = Budget::STANDARD / 80;

/// The values of two sides at a counterexample, as text.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Values {
    sides: [Expr; 2],
    point: Vec<(Symbol, Expr)>,
}

/// Where two sides are equal, as text.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Interval {
    sides: [Expr; 2],
    assumptions: Vec<Assumption>,
}

impl Query for Values {
    type Answer = [String; 2];

    fn answer(&self, budget: &Budget) -> [String; 2] {
        let [left, right] = &self.sides;
        let as_numbers = || Some([beside(left, right, budget)?, beside(right, left, budget)?]);
        let values = as_numbers().unwrap_or_else(|| {
            let witness = Counterexample { point: self.point.clone() };
            witness.values(left, right, budget).map(|value| match value {
                Value::Exact(exact) => to_unicode(&exact),
                Value::Approximate(digits) => digits.replace('-', "−"),
            })
        });
        values.map(|value| shortened(&value, VALUE_LENGTH))
    }
}

/// A constant in the form of the decimal or the angle in degrees that it is compared with.
fn beside(value: &Expr, other: &Expr, budget: &Budget) -> Option<String> {
    let literal = |side| Literal::of(side, true).filter(|one| one.places > 0 || one.in_degrees);
    if literal(value).is_some() {
        return Some(to_unicode(value));
    }
    let form = literal(other).filter(|_| value.is_constant())?;
    let digits = to_unicode(other).chars().filter(char::is_ascii_digit).count();
    let number = decimal(&form.measure(value), digits.clamp(3, 40) + 1, budget)?;
    let is_fixed_point =
        number.contains('.') && number.chars().all(|it| "-−.0123456789".contains(it));
    let number =
        if is_fixed_point { number.trim_end_matches('0').trim_end_matches('.') } else { &number };
    Some(number.replace('-', "−") + if form.in_degrees { "°" } else { "" })
}

impl Query for Interval {
    type Answer = Option<String>;

    fn answer(&self, budget: &Budget) -> Option<String> {
        let ([left, right], assumptions) = (&self.sides, &self.assumptions);
        let conditions =
            budget.share(ALLOWANCE, |share| holds_where(left, right, assumptions, share));
        let solution = budget
            .share(ALLOWANCE, |share| solve(left, Relation::Equal, right, assumptions, share));
        let intervals = solution
            .ok()
            .filter(Solution::has_interval)
            .map(|found| Render::Unicode.answer(&found));
        match (conditions, intervals) {
            (Some(facts), Some(intervals)) if facts.iter().any(is_trigonometric) => {
                Some(format!("{}, that is, for {intervals}", assumptions_to_unicode(&facts)))
            }
            (facts, intervals) => intervals.or(facts.as_deref().map(assumptions_to_unicode)),
        }
    }
}

fn is_trigonometric(fact: &Assumption) -> bool {
    let Assumption::Compare(left, _, right) = fact else { return false };
    left.has_trigonometry() || right.has_trigonometry()
}

impl Candidate<'_> {
    pub(super) fn finding(&self, claim: Claim) -> Option<Finding> {
        let (checker, step) = (self.checker, self.own.step);
        let is_too_large = self.own.judgement.outcome == Outcome::Unknown(Reason::TooLarge);
        let is_of_note =
            claim.is_claimed || (is_too_large && self.profile.shape != Shape::Definition);
        if !is_of_note || checker.scopes.is_silenced(step.right.span().start) {
            return None;
        }
        let (code, message) = self.diagnosis()?;
        let mut finding = Finding::remark(code, &step.span(), message, checker.settings)?;
        if self.own.link > 0 || step.left.region != step.right.region {
            finding.focus = step.right.span();
        }
        if self.is_false() && !self.profile.is_partly_true {
            finding.fixes = self.fixes();
        }
        let (at, text) = checker.document.comment_before(step.right.region, "ignore");
        let title = "Ignore this formula".to_owned();
        finding.ignore = Some(Fix { title, span: at..at, text, is_safe: false });
        Some(finding)
    }

    fn diagnosis(&self) -> Option<(Code, String)> {
        match &self.own.judgement.outcome {
            Outcome::Refuted(_) if self.profile.is_partly_true => {
                let assumptions = self.own.judgement.assumptions.clone();
                let query = Interval { sides: self.sides().map(Expr::clone), assumptions };
                let interval = self.checker.queries.ask(query)?;
                Some((
                    Code::PartlyTrue,
                    format!("not true everywhere: it holds where {}", interval.as_deref()?),
                ))
            }
            Outcome::Refuted(witness) => Some(self.falsehood(&self.values_at(witness)?)),
            Outcome::Unknown(reason) if self.is_false() => {
                Some(self.falsehood(&reason.to_string()))
            }
            Outcome::Unknown(reason @ Reason::TooLarge) => {
                Some((Code::TooLarge, reason.to_string()))
            }
            Outcome::Unknown(reason) => {
                self.is_explicit().then(|| (Code::Unverified, format!("not verified: {reason}")))
            }
            Outcome::Proved | Outcome::Rounded => None,
        }
    }

    /// Whether it is said in so many words to be an identity.
    fn is_explicit(&self) -> bool {
        let is_in_words = || {
            self.own.judgement.outcome != Outcome::Unknown(Reason::Opaque)
                && self.wording().before.purpose == Some(Cue::Assert)
        };
        self.is_marked() || self.own.step.kind == LinkKind::Identical || is_in_words()
    }

    fn falsehood(&self, why: &str) -> (Code, String) {
        let is_step =
            self.chain.links.len() > 1 || self.own.step.left.region != self.own.step.right.region;
        let is_value =
            self.profile.shape == Shape::Constants && (!is_step || has_decimal(self.sides()[1]));
        let (code, lead) = match (is_value, is_step) {
            (true, _) => (Code::WrongValue, "wrong value"),
            (false, true) => (Code::FalseStep, "this step is false"),
            (false, false) => (Code::FalseIdentity, "not an identity"),
        };
        let readings = self.own.judgement.readings.iter().map(|reading| format!(" ({reading})"));
        (code, format!("{lead}: {why}{}", readings.collect::<String>()))
    }

    fn values_at(&self, witness: &Counterexample) -> Option<String> {
        let query = Values { sides: self.sides().map(Expr::clone), point: witness.point.clone() };
        let values = self.checker.queries.ask(query)?;
        let coordinate = |(symbol, value): &(Symbol, Expr)| {
            format!(
                "{} = {}",
                to_unicode(&Node::Variable(symbol.clone()).into()),
                to_unicode(value)
            )
        };
        let point: Vec<_> = witness.point.iter().map(coordinate).collect();
        let place =
            if point.is_empty() { String::new() } else { format!("at {} ", point.join(", ")) };
        Some(format!("{place}the left side is {} and the right side is {}", values[0], values[1]))
    }
}
