//! What to say about the formula under the cursor.

mod changes;
mod markup;
mod plot;
mod steps;
mod svg;
#[cfg(test)]
mod tests;
mod typeset;

use super::cursor::{CursorContext, counted_steps, shortened};
use super::{Equality, Span, Use};
use crate::decide::{self, Counterexample, Value};
use crate::expr::{Assumption, Expr, Node, Relation};
use crate::goal::{Judgement, Kind, Outcome};
use crate::notation::{assumptions_to_unicode, relation_to_unicode, to_unicode};
use crate::numeric;
use crate::rewrite::{self, Derivation};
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
    /// The headline without what the warning under the cursor already says.
    beside_warning: Option<&'static str>,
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
        _ if judgement.kind == Kind::Solutions => return Some(step_in_solving(equality)),
        Outcome::Proved => proved(cursor, equality),
        Outcome::Rounded => rounded(cursor, equality),
        Outcome::Refuted(at) if is_claimed || at.point.is_empty() => {
            false_claim(cursor, index, equality, at)
        }
        Outcome::Refuted(_) if judgement.kind == Kind::Inequality => {
            return inequality(cursor, index);
        }
        Outcome::Refuted(at) => match cursor.solution(index) {
            Some(solution) if solution.set == SolutionSet::Empty => {
                solved(span, "This equation ", &solution)
            }
            Some(solution) => solved(span, "Not an identity; ", &solution),
            None if has_trigonometry || left.variables() == right.variables() => Hover::new(
                span,
                format!("Not an identity; false{}", witness(cursor, judgement, at)),
            ),
            None => return None,
        },
        Outcome::Unknown(_) if judgement.kind == Kind::Inequality => {
            return inequality(cursor, index);
        }
        Outcome::Unknown(_) if !has_trigonometry => return None,
        Outcome::Unknown(reason) => Hover::new(span, format!("Not decided: {reason}")),
    };
    let is_false_claim =
        matches!(&judgement.outcome, Outcome::Refuted(at) if is_claimed || at.point.is_empty());
    let needs_reading = is_false_claim
        || cursor.chain.members[index].is_ambiguous
        || cursor.chain.members[index + 1].is_ambiguous;
    let relation = relation_to_unicode(judgement.relation);
    let reading =
        needs_reading.then(|| format!("Read as {} {relation} {}", shown(left), shown(right)));
    let uses = equality.uses.iter().map(|it| Some(using(cursor, it)));
    let hover = uses.fold(hover.say(reading), Hover::say);
    Some(hover.with_grounds(equality).say(why_flagged(equality, has_trigonometry)))
}

fn step_in_solving(equality: &Equality) -> Hover {
    let verdict = match equality.judgement.outcome {
        Outcome::Proved | Outcome::Rounded => "✓ Follows from the line before",
        Outcome::Refuted(_) => "✗ Does not follow from the line before",
        Outcome::Unknown(_) => "Not decided",
    };
    let remark = equality.judgement.remark.as_ref().map(|remark| format!(": {remark}"));
    Hover::new(equality.span.clone(), format!("{verdict}{}", remark.unwrap_or_default()))
}

/// "Using f(x) = x² sin x, line 12."
fn using(cursor: &CursorContext, Use { span, message }: &Use) -> String {
    let before = cursor.text.get(..span.start).unwrap_or_default();
    format!("Using {message}, line {}.", before.matches('\n').count() + 1)
}

fn proved(cursor: &CursorContext, equality: &Equality) -> Hover {
    let judgement = &*equality.judgement;
    let proof = cursor.proof(judgement);
    let is_equation = |it: &Assumption| matches!(it, Assumption::Compare(_, Relation::Equal, _));
    let what = match judgement.kind {
        Kind::Inequality => "Always true",
        Kind::Antiderivative => "True up to a constant",
        _ if judgement.assumptions.iter().any(is_equation) => "True under the assumptions",
        _ if cursor.chain.links.len() > 1 => "True step",
        Kind::Identity if !judgement.left.is_constant() || !judgement.right.is_constant() => {
            "Identity"
        }
        _ => "True",
    };
    let headline = match (proof.steps.len(), &judgement.remark) {
        (0, Some(remark)) => format!("✓ {what}, proved: {remark}"),
        (0, None) => format!("✓ {what}, proved"),
        (count, _) => format!("✓ {what}, proved in {}", counted_steps(count)),
    };
    Hover::new(equality.span.clone(), headline).with_proof(&proof)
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
    let is_underlined =
        equality.finding.as_ref().is_some_and(|it| it.focus.contains(&cursor.selection.start));
    hover.beside_warning = is_underlined.then_some("✗ False");
    let plot = judgement.compared.as_ref().and_then(|sides| Plot::new(sides, at));
    hover.sections.extend(plot.map(Section::Plot));
    let fixes = equality.finding.iter().flat_map(|finding| &finding.fixes);
    let solution = cursor.solution(index).filter(Solution::has_interval);
    hover
        .say(fixes.map(|fix| format!("Fix: {}", fix.title)).next())
        .say(solution.map(|solution| format!("It {}.", holds_for(&solution))))
}

/// " at x = π/2: 0 ≠ 2"
fn witness(cursor: &CursorContext, judgement: &Judgement, at: &Counterexample) -> String {
    let coordinate =
        |(name, value): &(_, _)| format!("{} = {}", shown(&Expr::variable(name)), shown(value));
    let point: Vec<_> = at.point.iter().map(coordinate).collect();
    let place = if point.is_empty() { String::new() } else { format!(" at {}", point.join(", ")) };
    let values = judgement.values(&cursor.budget()).map(|values| {
        let [left, right] = values.map(|value| match value {
            Value::Exact(exact) => shown(&exact),
            Value::Approximate(digits) => digits,
        });
        match judgement.relation {
            Relation::Equal => format!("{left} ≠ {right}"),
            _ => format!("the sides are {left} and {right}"),
        }
    });
    match (values, &judgement.remark) {
        (Some(values), Some(remark)) => format!("{place}: {values} ({remark})"),
        (Some(values), None) => format!("{place}: {values}"),
        (None, Some(remark)) => format!("{place}: {remark}"),
        (None, None) => place,
    }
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
    let derivation = in_radicals(cursor, cursor.simplify(&expr));
    let reading =
        cursor.chain.members[index].is_ambiguous.then(|| format!("Read as {}", shown(&expr)));
    let headline = if expr.is_constant() && !derivation.result().has_operation() {
        value(cursor, &derivation)?
    } else if derivation.steps.is_empty() {
        return reading.map(|reading| Hover::new(member.span.clone(), reading));
    } else {
        format!(
            "Simplifies to {} in {}",
            shown(derivation.result()),
            counted_steps(derivation.steps.len())
        )
    };
    Some(Hover::new(member.span.clone(), headline).with_derivation(&derivation).say(reading))
}

/// `sin 75°` is as short as can be, but its value in radicals is what a reader asks for.
fn in_radicals(cursor: &CursorContext, simplified: Derivation) -> Derivation {
    let result = simplified.result();
    let is_open = result.is_constant() && result.has_trigonometry();
    match is_open.then(|| rewrite::expand(result, &[], &cursor.budget())) {
        Some(expanded) if !expanded.result().has_trigonometry() => simplified.then(expanded),
        _ => simplified,
    }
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
        Self { span, headline, beside_warning: None, sections: Vec::new() }
    }

    fn say(mut self, sentence: Option<String>) -> Self {
        self.sections.extend(sentence.map(Section::Sentence));
        self
    }

    fn with_proof(mut self, proof: &Derivation) -> Self {
        for (index, table) in StepTable::of_proof(proof).into_iter().enumerate() {
            self = self.say((index > 0).then(|| "The other side comes to the same:".to_owned()));
            self.sections.push(Section::Steps(table));
        }
        self.with_caveats(proof)
    }

    fn with_derivation(mut self, derivation: &Derivation) -> Self {
        self.sections.extend(StepTable::of_derivation(derivation).map(Section::Steps));
        self.with_caveats(derivation)
    }

    fn with_caveats(self, derivation: &Derivation) -> Self {
        let stopped = "The search stopped at its work limit; there may be a shorter way.";
        self.say(facts("Valid where", &derivation.conditions))
            .say(derivation.stopped_early.then(|| stopped.to_owned()))
    }

    /// The conventions and assumptions that a verdict rests on, less those named with their line.
    fn with_grounds(self, equality: &Equality) -> Self {
        let judgement = &equality.judgement;
        let is_named = |fact: &Assumption| {
            let words = assumptions_to_unicode(std::slice::from_ref(fact));
            equality.uses.iter().any(|it| it.message == words)
        };
        let others: Vec<_> =
            judgement.assumptions.iter().filter(|it| !is_named(it)).cloned().collect();
        let readings: Vec<_> = judgement.readings.iter().map(ToString::to_string).collect();
        self.say((!readings.is_empty()).then(|| format!("Read {}.", readings.join(", and "))))
            .assuming(&others)
    }

    fn assuming(self, assumptions: &[Assumption]) -> Self {
        self.say(facts("Assuming", assumptions))
    }
}

fn facts(opening: &str, facts: &[Assumption]) -> Option<String> {
    (!facts.is_empty()).then(|| format!("{opening} {}.", assumptions_to_unicode(facts)))
}
