//! What to say about the formula under the cursor.

mod markup;
mod plot;
mod steps;
mod svg;
#[cfg(test)]
mod tests;
mod typeset;

use super::cursor::{CursorContext, counted_steps, shortened};
use super::{Equality, Judgement, Outcome, Span};
use crate::decide::{self, Counterexample, Value};
use crate::expr::{Assumption, Expr, Node};
use crate::notation::{assumptions_to_unicode, to_unicode};
use crate::numeric;
use crate::rewrite::Derivation;
use crate::solve::{Render, Solution, SolutionSet};
use plot::Plot;
use steps::StepTable;
pub use svg::Theme;

const DECIMAL_DIGITS: usize = 10;
/// The most characters of one formula that are shown.
const MAX_FORMULA: usize = 300;

pub struct Hover {
    pub span: Span,
    /// It stands alone, since some editors show nothing else.
    headline: String,
    sections: Vec<Section>,
}

enum Section {
    Sentence(String),
    Steps(StepTable),
    Plot(Plot),
}

/// `None` where there is nothing to say.
pub fn hover(cursor: &CursorContext) -> Option<Hover> {
    let Some(index) = cursor.link() else { return expression(cursor, cursor.chain.member) };
    let about_link = match &cursor.chain.links[index].equality {
        Some(equality) => self::equality(cursor, index, equality),
        None => inequality(cursor, index),
    };
    about_link.or_else(|| expression(cursor, cursor.chain.member))
}

fn equality(cursor: &CursorContext, index: usize, equality: &Equality) -> Option<Hover> {
    let judgement = &*equality.judgement;
    let Judgement { left, right, .. } = judgement;
    let has_trigonometry = left.has_trigonometry() || right.has_trigonometry();
    let is_claimed = equality.claim.is_some_and(|claim| claim.is_claimed);
    if !equality.holds() && !is_claimed && cursor.names_a_value(index) {
        return expression(cursor, cursor.chain.member).or_else(|| expression(cursor, index + 1));
    }
    let span = equality.span.clone();
    let hover = match &judgement.outcome {
        Outcome::Proved => proved(cursor, equality),
        Outcome::Rounded => rounded(cursor, equality),
        Outcome::Refuted(at) if is_claimed || at.point.is_empty() => {
            false_claim(cursor, index, equality, at)
        }
        Outcome::Refuted(at) => match cursor.solution(index) {
            Some(solution) => solved(span, "Not an identity; ", &solution),
            None if has_trigonometry || left.variables() == right.variables() => Hover::new(
                span,
                format!("Not an identity; false{}", witness(cursor, judgement, at)),
            ),
            None => return None,
        },
        Outcome::Unknown(_) if !has_trigonometry => return None,
        Outcome::Unknown(reason) => Hover::new(span, format!("Not decided: {reason}")),
    };
    Some(hover.with_grounds(judgement).say(why_flagged(equality, has_trigonometry)))
}

fn proved(cursor: &CursorContext, equality: &Equality) -> Hover {
    let judgement = &*equality.judgement;
    let proof = cursor.proof(judgement);
    let what = if cursor.chain.links.len() > 1 {
        "True step"
    } else if judgement.left.is_constant() && judgement.right.is_constant() {
        "True"
    } else {
        "Identity"
    };
    if proof.steps.is_empty() {
        return Hover::new(equality.span.clone(), format!("✓ {what}, proved"));
    }
    Hover::new(
        equality.span.clone(),
        format!("✓ {what}, proved in {}", counted_steps(proof.steps.len())),
    )
    .with_derivation(&proof)
}

fn rounded(cursor: &CursorContext, equality: &Equality) -> Hover {
    let Judgement { left, right, .. } = &*equality.judgement;
    let is_rounded = |side: &Expr| side.as_rational().is_some();
    let exact = if is_rounded(left) && !is_rounded(right) { right } else { left };
    let value = decimal(cursor, exact).map(|digits| format!(": {} ≈ {digits}", shown(exact)));
    let headline = format!("✓ Right to the digits shown{}", value.unwrap_or_default());
    Hover::new(equality.span.clone(), headline)
}

fn false_claim(
    cursor: &CursorContext,
    index: usize,
    equality: &Equality,
    at: &Counterexample,
) -> Hover {
    let judgement = &*equality.judgement;
    let headline = format!("✗ False{}", witness(cursor, judgement, at));
    let mut hover = Hover::new(equality.span.clone(), headline);
    hover.sections.extend(Plot::new(&judgement.left, &judgement.right, at).map(Section::Plot));
    let fixes = equality.finding.iter().flat_map(|finding| &finding.fixes);
    let solution = cursor.solution(index).filter(Solution::has_interval);
    hover
        .say(fixes.map(|fix| format!("Fix: {}", fix.title)).next())
        .say(Some(format!("Read as {} = {}", shown(&judgement.left), shown(&judgement.right))))
        .say(solution.map(|solution| format!("It {}.", holds_for(&solution))))
}

/// " at x = π/2: 0 ≠ 2"
fn witness(cursor: &CursorContext, judgement: &Judgement, at: &Counterexample) -> String {
    let coordinate =
        |(name, value): &(_, _)| format!("{} = {}", shown(&Expr::variable(name)), shown(value));
    let point: Vec<_> = at.point.iter().map(coordinate).collect();
    let place = if point.is_empty() { String::new() } else { format!(" at {}", point.join(", ")) };
    let values = at.values(&judgement.left, &judgement.right, &cursor.budget());
    let [left, right] = values.map(|value| match value {
        Value::Exact(exact) => shown(&exact),
        Value::Approximate(digits) => digits,
    });
    format!("{place}: {left} ≠ {right}")
}

fn why_flagged(equality: &Equality, has_trigonometry: bool) -> Option<String> {
    let is_refuted = matches!(equality.judgement.outcome, Outcome::Refuted(_));
    Some(match (&equality.finding, equality.claim) {
        (Some(_), Some(claim)) => format!("Taken as a claim because {}.", claim.reason),
        (Some(_), None) => return None,
        _ if !is_refuted => return None,
        (None, Some(claim)) if !claim.is_claimed => {
            format!("Not flagged, because {}.", claim.reason)
        }
        _ if !has_trigonometry => "Not flagged, because it holds no trigonometry.".to_owned(),
        _ => "Not flagged, because a comment or a setting turns the check off.".to_owned(),
    })
}

fn inequality(cursor: &CursorContext, index: usize) -> Option<Hover> {
    let members = &cursor.chain.members;
    let span = members[index].span.start..members[index + 1].span.end;
    // In a longer chain the solutions of one link would pass for those of the whole.
    let solution = (members.len() == 2).then(|| cursor.solution(index))??;
    Some(solved(span, "This inequality ", &solution).assuming(&cursor.chain.assumptions))
}

fn solved(span: Span, opening: &str, solution: &Solution) -> Hover {
    let mut hover = Hover::new(span, format!("{opening}{}", holds_for(solution)));
    hover.sections.extend(StepTable::of_solution(solution).map(Section::Steps));
    let dropped = solution.dropped.iter().map(|it| Render::Unicode.dropped(it));
    hover.sections.extend(dropped.map(Section::Sentence));
    hover
}

fn holds_for(solution: &Solution) -> String {
    match solution.set {
        SolutionSet::Empty => "has no solution".to_owned(),
        _ => format!("holds for {}", Render::Unicode.answer(solution)),
    }
}

fn expression(cursor: &CursorContext, index: usize) -> Option<Hover> {
    let member = &cursor.chain.members[index];
    let expr = cursor.meaning(member.expr.as_ref()?);
    let derivation = cursor.simplify(&expr);
    let headline = if expr.is_constant() {
        value(cursor, &derivation)?
    } else if derivation.steps.is_empty() {
        return None;
    } else {
        format!(
            "Simplifies to {} in {}",
            shown(derivation.result()),
            counted_steps(derivation.steps.len())
        )
    };
    Some(Hover::new(member.span.clone(), headline).with_derivation(&derivation))
}

/// "cos(π/6) = √3/2 ≈ 0.8660254038"
fn value(cursor: &CursorContext, derivation: &Derivation) -> Option<String> {
    let (constant, simplest) = (&derivation.start, derivation.result());
    if decide::is_defined(constant, &cursor.budget()) == Some(false) {
        return constant.has_trigonometry().then(|| format!("{} is not defined", shown(constant)));
    }
    let exact = (simplest != constant).then(|| format!(" = {}", shown(simplest)));
    let is_plain =
        |node: &Node| matches!(node, Node::Number(_) | Node::Decimal { .. } | Node::Negation(_));
    let needs_digits = simplest.any(|node| !is_plain(node));
    let digits = needs_digits.then(|| decimal(cursor, simplest)).flatten();
    let values: String = exact.into_iter().chain(digits.map(|it| format!(" ≈ {it}"))).collect();
    (!values.is_empty()).then(|| shown(constant) + &values)
}

fn decimal(cursor: &CursorContext, constant: &Expr) -> Option<String> {
    numeric::decimal(constant, DECIMAL_DIGITS, &cursor.budget())
}

fn shown(expr: &Expr) -> String {
    shortened(&to_unicode(expr), MAX_FORMULA)
}

impl Hover {
    fn new(span: Span, headline: String) -> Self {
        Self { span, headline, sections: Vec::new() }
    }

    fn say(mut self, sentence: Option<String>) -> Self {
        self.sections.extend(sentence.map(Section::Sentence));
        self
    }

    fn with_derivation(mut self, derivation: &Derivation) -> Self {
        self.sections.extend(StepTable::of_derivation(derivation).map(Section::Steps));
        let stopped = "The search stopped at its work limit; there may be a shorter way.";
        self.say(facts("Valid where", &derivation.conditions))
            .say(derivation.stopped_early.then(|| stopped.to_owned()))
    }

    fn with_grounds(self, judgement: &Judgement) -> Self {
        let readings: Vec<_> = judgement.readings.iter().map(ToString::to_string).collect();
        self.say((!readings.is_empty()).then(|| format!("Read {}.", readings.join(", and "))))
            .assuming(&judgement.assumptions)
    }

    fn assuming(self, assumptions: &[Assumption]) -> Self {
        self.say(facts("Assuming", assumptions))
    }
}

fn facts(opening: &str, facts: &[Assumption]) -> Option<String> {
    (!facts.is_empty()).then(|| format!("{opening} {}.", assumptions_to_unicode(facts)))
}
