//! A standard formula is no proof of itself, so it is derived from the rules that come before it.

use super::{ACCEPTABLE_COST, Strategy, bridge, by_any_rule, least_cost};
use crate::expr::{Ratio, Rational};
use crate::rewrite::chain::{ChainStep, FormChain};
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::{Base, Factor, Form, Term, Trig, has};
use crate::rewrite::formulas::stated_rule;
use crate::rewrite::options::Transform;
use crate::rewrite::rules::multiples::{self, Basis};
use crate::rewrite::rules::{
    MAX_TERMS, addition, angles, brackets, fractions, products, ratios, values,
};
use crate::rewrite::table::Rule;

/// A higher multiple takes too long to build up from smaller ones.
const MAX_MULTIPLE: i64 = 7;

pub fn without_citing_itself(
    from: &Form,
    to: &Form,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let from_below = |rule| from_lower_ranks(rule, from, to, context);
    let routes = [by_smaller_multiples, by_lowering_squares, from_eighteen_degrees];
    let either_way = |route: Strategy| {
        route(from, to, context).or_else(|| Some(route(to, from, context)?.reversed()))
    };
    routes
        .into_iter()
        .find_map(either_way)
        .or_else(|| stated_rule(from, to).or_else(|| stated_value(from, to)).and_then(from_below))
        .or_else(|| {
            let found = by_any_rule(from, to, context)?;
            cited_rule(&found).and_then(from_below).or(Some(found))
        })
}

/// The only function of a form, which may have a minus before it.
fn lone_call(form: &Form) -> Option<Trig<'_>> {
    form.as_term().filter(|term| term.coefficient.abs().is_one())?.only_base()?.trig()
}

/// The rule that knows the value, if one side is a function at a multiple of 15° or 22.5°.
fn stated_value(from: &Form, to: &Form) -> Option<Rule> {
    let turns = lone_call(from).or(lone_call(to))?.angle.as_multiple_of_pi()?;
    matches!(turns.denominator().to_i64()?, 8 | 12).then_some(Rule::KnownValue)
}

/// The advanced rule that a chain merely cites: a lemma, or the value of one function.
fn cited_rule(chain: &FormChain) -> Option<Rule> {
    let [only] = chain.links.as_slice() else { return None };
    let is_lone = lone_call(&chain.start).or(lone_call(chain.end())).is_some();
    // The triple angle at any angle but a letter is a use of the formula.
    let is_advanced = only.rule.rank() > Rule::DoubleAngle.rank() && only.rule != Rule::TripleAngle
        || only.rule == Rule::OfInverse;
    let is_lemma = matches!(only.rule, Rule::DoubleCotangent | Rule::SumTimesDifference);
    let is_related = is_about_related_angles(only.rule)
        && [&chain.start, chain.end()]
            .into_iter()
            .all(|side| lone_call(side).is_some_and(is_at_a_letter));
    (is_lemma || is_related || is_lone && is_advanced).then_some(only.rule)
}

fn is_about_related_angles(rule: Rule) -> bool {
    matches!(rule, Rule::Parity | Rule::Period | Rule::Reduction | Rule::Cofunction)
}

/// Whether the angle is plus or minus one letter, and perhaps a multiple of π.
fn is_at_a_letter(call: Trig<'_>) -> bool {
    let rest = call.angle - Form::pi(call.angle.phase());
    is_a_letter(&rest) || is_a_letter(&-rest)
}

fn is_a_letter(form: &Form) -> bool {
    form.as_base().is_some_and(|base| base.variable().is_some())
}

fn from_lower_ranks(
    rule: Rule,
    from: &Form,
    to: &Form,
    context: &RuleContext<'_>,
) -> Option<FormChain> {
    let is_for_other_ratio =
        (is_about_related_angles(rule) || rule == Rule::OfInverse) && from.has(has::OTHER_RATIO);
    let chain = if rule == Rule::Pythagoras || is_for_other_ratio {
        // These follow from the same formulas for the sine and the cosine.
        let [mut from, mut to] = [from, to].map(FormChain::new);
        for side in [&mut from, &mut to] {
            side.apply(ratios::to_sines_and_cosines, context);
        }
        let middle = bridge(from.end(), to.end(), 1, context)?;
        from.then(middle).then(to.reversed())
    } else {
        let rank_limit = Some(rule.rank()).filter(|&rank| rank > 0)?;
        // `1 + cos 2a = 2cos²a` counts as a double angle, but is these two in other words.
        let transforms = match rule {
            Rule::PowerReduction | Rule::HalfAngle => {
                context.transforms.without(Transform::HalfAngles)
            }
            _ => context.transforms,
        };
        bridge(from, to, 0, &RuleContext { rank_limit, transforms, ..context.clone() })?
    };
    (least_cost(&chain, context) <= 2 * ACCEPTABLE_COST).then_some(chain)
}

/// From `sin 5a` to a polynomial in `sin a`, by way of `sin(3a + 2a)`, and the like.
fn by_smaller_multiples(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    let whole = from.as_base()?.trig()?;
    let [wanted] = to.bases(|base| base.trig().is_some())[..] else { return None };
    let wanted = wanted.trig().filter(|it| it.ratio == whole.ratio && it.family == whole.family)?;
    let (unit, times) = (wanted.angle, whole.angle.ratio_to(wanted.angle)?.to_i64()?);
    // The search finds the even multiples of a sine or cosine.
    let is_searched = times % 2 == 0 && whole.is_sine_or_cosine();
    ((3..=MAX_MULTIPLE).contains(&times) && !is_searched && is_a_letter(unit)).then_some(())?;

    let mut chain = FormChain::new(from);
    if times % 2 != 0 {
        let first = unit.scaled(&Rational::from(times / 2 + 1));
        chain.accept(addition::split_and_expand(from, context, |_| Some(first.clone())), context);
    }
    let basis = if wanted.ratio == Ratio::Sin { Basis::Sines } else { Basis::Cosines };
    chain.accept(multiples::expand_triples(chain.end(), context, unit), context);
    while chain.accept(multiples::expand_doubles(chain.end(), context, unit, basis), context) {}
    chain.exhaust(&[fractions::clear_inner_fractions], context);

    let is_other = |call: Trig<'_>| call.ratio != wanted.ratio;
    let mut has_odd_power = false;
    chain.end().visit(&mut |part| {
        let mut odd = part.factors().filter(|factor| factor.exponent % 2 != 0);
        has_odd_power |= odd.any(|factor| factor.base.trig().is_some_and(is_other));
    });
    if has_odd_power {
        chain.apply(brackets::expand, context);
    }
    chain.accept(ratios::replace_squares(chain.end(), context, is_other), context);
    chain.exhaust(&[brackets::expand], context);
    let context = &RuleContext { rank_limit: Rule::TripleAngle.rank(), ..context.clone() };
    let rest = bridge(chain.end(), to, 1, context)?;
    Some(chain.then(rest))
}

/// From `sin⁴a` to cosines of multiple angles, by way of `(sin²a)²`.
fn by_lowering_squares(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    let [Factor { base, exponent: 4 }] = from.as_term()?.factors.as_slice() else { return None };
    base.trig().filter(|call| call.is_sine_or_cosine())?;
    let sum = to.multiplied_out(MAX_TERMS)?;
    let is_wave =
        |term: &Term| term.factors.is_empty() || term.only_base().and_then(Base::trig).is_some();
    sum.terms().iter().all(is_wave).then_some(())?;
    let ends = [from.clone(), to.clone()];
    let mut chain = FormChain::new(from);
    let context = &RuleContext { ends: &ends, ..context.clone() };
    chain.exhaust(&[brackets::expand, products::lower_powers], context);
    let rest = bridge(chain.end(), to, 1, context)?;
    Some(chain.then(rest))
}

/// The sines and cosines at multiples of 18°, from the value of `sin 18°`.
fn from_eighteen_degrees(from: &Form, to: &Form, context: &RuleContext<'_>) -> Option<FormChain> {
    let call = lone_call(from).filter(|it| it.is_sine_or_cosine() && !to.has(has::TRIG))?;
    matches!(call.angle.as_multiple_of_pi()?.denominator().to_i64()?, 5 | 10).then_some(())?;
    let mut chain = FormChain::new(from);
    chain.exhaust(&[angles::reduce, angles::to_least_phase], context);
    let reduced = chain.end().clone();
    let call = lone_call(&reduced)?;
    let eighteen = Form::pi(Rational::new(1, 10));
    let change = match (call.ratio, *call.angle == eighteen) {
        (Ratio::Sin, true) => None,
        (Ratio::Cos, false) => {
            multiples::expand_doubles(&reduced, context, &eighteen, Basis::Sines)
        }
        _ => {
            let root = reduced.replace_trig(|call| Some(ratios::other_square(call)?.sqrt()));
            context.relied_sign(&call.with(call.ratio));
            context.change(Rule::Pythagoras, root)
        }
    };
    chain.accept(change, context);
    chain.exhaust(&[values::known, brackets::expand], context);
    let is_one_root = |form: &Form| {
        form.as_term().and_then(Term::only_base).is_some_and(|it| it.has(has::RADICAL))
    };
    if is_one_root(chain.end()) && is_one_root(to) {
        chain.links.push(ChainStep::new(Rule::Roots, to.clone()));
        return Some(chain);
    }
    let rest = bridge(chain.end(), to, 1, context)?;
    Some(chain.then(rest))
}
