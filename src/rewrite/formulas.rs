//! The formulas of the table as expressions: which one a claim states, and which ones a step uses.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::form::{Base, BaseKind, Form, Trig, has};
use super::table::{Rule, TABLE};
use crate::elaborate::read_member;
use crate::expr::{Expr, Function, Node};
use crate::notation::Macros;

/// No formula of the table is larger, in the symbols or the terms of both sides.
const MAX_FORMULA_SIZE: u32 = 40;
const MAX_TERMS: usize = 8;

/// A step with more angles than this is not matched against formulas.
const MAX_ANGLES: usize = 12;

/// The formulas that hold without a condition, of the rules that are more than algebra.
static FORMULAS: LazyLock<Vec<(Rule, [Expr; 2])>> = LazyLock::new(|| {
    let cases = TABLE.iter().flat_map(|entry| entry.formulas.iter().map(|case| (entry.rule, case)));
    let cases = cases.filter(|(rule, case)| is_cited(*rule) && !case.contains(" if "));
    let formulas = cases.filter_map(|(rule, case)| {
        let (left, right) = case.split_once(" = ")?;
        let read = |side| read_member(side, &Macros::default()).reading.ok();
        Some((rule, [read(left)?, read(right)?]))
    });
    formulas.collect()
});

/// Whether a rule's entries in the table are its formulas, and not mere examples.
fn is_cited(rule: Rule) -> bool {
    use Rule::*;
    matches!(rule, Reciprocal | Quotient | Pythagoras | Parity | AngleSum)
        || (rule.rank() > 0 && !matches!(rule, RepeatedProducts | HighPower | QuarterTurn))
}

/// The rule of which `left = right` is a formula, in whatever letters and however rearranged.
pub fn stated_rule(left: &Form, right: &Form) -> Option<Rule> {
    (left.size() + right.size() <= MAX_FORMULA_SIZE).then_some(())?;
    let sides = [left.multiplied_out(MAX_TERMS)?, right.multiplied_out(MAX_TERMS)?];
    let claim = &sides[0] - &sides[1];
    // With a term that both sides share, the formula is being used and not stated.
    (claim.terms().len() == sides[0].terms().len() + sides[1].terms().len()).then_some(())?;
    let mut letters: Vec<Form> = letters_of(&claim).into_iter().map(Form::from).collect();
    let functions = |form: &Form| form.bases(|base| base.has(has::TRIG | has::INVERSE)).len();
    let calls = claim.bases(|base| matches!(base.kind(), BaseKind::Call(..)));
    let is_called =
        |function: &Function| calls.iter().any(|it| it.argument_of(*function).is_some());
    let has_same_functions = |sides: &[Expr; 2]| {
        let mut parts = sides.iter().flat_map(Expr::descendants);
        parts.all(|part| !matches!(part.node(), Node::Call(function, _) if !is_called(function)))
    };
    let mut candidates = FORMULAS.iter().filter(|(_, sides)| has_same_functions(sides));
    candidates.find_map(|(rule, [left, right])| {
        let names = left.variables().into_iter().chain(right.variables());
        (names.collect::<FxHashSet<_>>().len() == letters.len()).then_some(())?;
        let formula = (Form::from(left) - Form::from(right)).multiplied_out(MAX_TERMS)?;
        let own = letters_of(&formula);
        (own.len() == letters.len() && functions(&formula) == functions(&claim)).then_some(())?;
        let mut is_stated = || {
            letters.reverse();
            let scale = claim.ratio_to(&instance(&formula, &own, &letters));
            scale.is_some_and(|it| it.abs().is_one() || it.abs() == formula.content().denominator())
        };
        (is_stated() || is_stated()).then_some(*rule)
    })
}

fn letters_of(form: &Form) -> Vec<&Base> {
    form.bases(|base| base.variable().is_some())
}

/// `formula` with `values` for its `letters`, all at once.
fn instance(formula: &Form, letters: &[&Base], values: &[Form]) -> Form {
    let value = |base: &Base| Some(values[letters.iter().position(|it| *it == base)?].clone());
    formula.substitute_all(&value).map_or_else(|| formula.clone(), |it| it.tidy())
}

/// The sides of the formulas by which the step named `rule` leads from `before` to `after`.
///
/// A formula counts if, at some angles of the step, the functions of one side became fewer and
/// those of the other became more. So a doubtful one is left out.
pub fn formulas_used(rule: &str, before: &Expr, after: &Expr) -> Vec<[Expr; 2]> {
    let lines = [before, after].map(Form::from);
    let mut net: Vec<(Base, i32)> = Vec::new();
    count_functions(&lines[0], -1, &mut net);
    count_functions(&lines[1], 1, &mut net);
    net.retain(|(_, count)| *count != 0);
    let angles = candidate_angles(&net);

    let has_forward_name = TABLE.iter().any(|entry| entry.rule.name() == rule);
    let is_named = |it: &Rule| {
        let is_mixed = [Rule::SinesAndCosines.name(), Rule::MixedRatios.name()].contains(&rule);
        (if has_forward_name { it.name() } else { it.backward_name() }) == rule
            || (is_mixed && matches!(it, Rule::Quotient | Rule::Reciprocal))
    };
    let mut found: Vec<(&[Expr; 2], Vec<Base>)> = Vec::new();
    for (_, sides) in FORMULAS.iter().filter(|(it, _)| is_named(it)) {
        let forms = sides.each_ref().map(|side| Form::from(side).tidy());
        found.extend(functions_changed(&forms, &angles, &net).map(|bases| (sides, bases)));
    }
    // `cos 2a = 2cos²a - 1` also seems to fit where `cos²a - sin²a` was used.
    let is_within = |own: &[Base], other: &[Base]| {
        own.len() < other.len() && own.iter().all(|it| other.contains(it))
    };
    let widest = found.iter().filter(|(_, own)| !found.iter().any(|it| is_within(own, &it.1)));
    widest.map(|(sides, _)| (*sides).clone()).collect()
}

/// The functions of the first instance of a formula that accounts for a change in them.
fn functions_changed(sides: &[Form; 2], angles: &[Form], net: &[(Base, i32)]) -> Option<Vec<Base>> {
    let whole = &sides[0] + &sides[1];
    let letters = letters_of(&whole);
    let choices: Vec<Vec<Form>> = match letters.len() {
        1 => angles.iter().map(|a| vec![a.clone()]).collect(),
        2 => {
            let others = |a| angles.iter().filter(move |b| a != *b).map(move |b| [a, b]);
            angles.iter().flat_map(others).map(|pair| pair.map(Form::clone).to_vec()).collect()
        }
        _ => return None,
    };
    choices.iter().find_map(|values| {
        let [left, right] = sides.each_ref().map(|side| {
            let mut counts = Vec::new();
            count_functions(&instance(side, &letters, values), 1, &mut counts);
            counts
        });
        let change = |(base, _): &(Base, i32)| net.iter().find(|it| it.0 == *base).map(|it| it.1);
        let signs =
            |side: &[(Base, i32)]| side.iter().map(|it| Some(change(it)?.signum())).collect();
        let [first, second]: [Vec<i32>; 2] =
            [signs(&left), signs(&right)].map(Option::unwrap_or_default);
        let is_present = first.len() == left.len() && second.len() == right.len();
        // Pythagoras is used however its terms are arranged.
        let is_rearranged = left.iter().chain(&right).all(|(_, power)| *power == 2);
        let are_opposed =
            first.iter().all(|sign| Some(sign) == first.first() && !second.contains(sign))
                && second.iter().all(|sign| Some(sign) == second.first());
        (is_present && (is_rearranged || are_opposed))
            .then(|| left.into_iter().chain(right).map(|(base, _)| base).collect())
    })
}

/// Adds `weight` times the degree to which each function occurs.
fn count_functions(form: &Form, weight: i32, counts: &mut Vec<(Base, i32)>) {
    for factor in form.factors().filter(|it| it.base.has(has::TRIG)) {
        let weight = weight.saturating_mul(factor.exponent.abs());
        if factor.base.trig().is_none() {
            factor.base.kind().operands().for_each(|it| count_functions(it, weight, counts));
            continue;
        }
        let Some(base) = Form::from(&factor.base).as_base().cloned() else { continue };
        match counts.iter_mut().find(|(known, _)| *known == base) {
            Some((_, count)) => *count = count.saturating_add(weight),
            None => counts.push((base, weight)),
        }
    }
}

/// The angles of the functions that changed.
fn candidate_angles(net: &[(Base, i32)]) -> Vec<Form> {
    let mut angles: Vec<Form> = Vec::new();
    for Trig { angle, .. } in net.iter().filter_map(|(base, _)| base.trig()) {
        if !angles.contains(angle) {
            angles.push(angle.clone());
        }
    }
    if angles.len() > MAX_ANGLES { Vec::new() } else { angles }
}
