//! The rules of the table, as functions from a tidy form to a [`Change`](super::context::Change).
//!
//! A formula for circular functions serves the hyperbolic ones too, by Osborn's rule.

pub mod addition;
pub mod angles;
pub mod binomials;
pub mod brackets;
pub mod exponentials;
pub mod factoring;
pub mod fractions;
pub mod given;
pub mod halves;
pub mod inverses;
pub mod multiples;
pub mod pairing;
pub mod pairs;
pub mod polynomials;
pub mod products;
pub mod radicals;
pub mod ratios;
pub mod tangents;
pub mod triangle;
pub mod triples;
pub mod values;

use super::context::{Change, RuleContext};
use super::form::Form;
use super::table::Rule;

/// No rule makes a sum of more terms than this.
pub const MAX_TERMS: usize = 600;

/// Calls `alternatives` on each distinct sum within `form`, and puts each answer in its place.
fn for_each_sum(
    form: &Form,
    context: &RuleContext<'_>,
    changes: &mut Vec<Change>,
    mut alternatives: impl FnMut(&Form, &mut dyn FnMut(Rule, Form)),
) {
    for sum in distinct_sums(form) {
        alternatives(sum, &mut |rule, new| {
            changes.extend(context.change(rule, form.replace(sum, &new)));
        });
    }
}

/// The sums in a form, outermost first, other than angles.
fn distinct_sums(form: &Form) -> Vec<&Form> {
    fn collect<'a>(form: &'a Form, is_angle: bool, sums: &mut Vec<&'a Form>) {
        if form.is_sum() && !is_angle && !sums.contains(&form) {
            sums.push(form);
        }
        for base in form.factors().map(|factor| &factor.base) {
            base.kind().operands().for_each(|it| collect(it, base.trig().is_some(), sums));
        }
    }
    let mut sums = Vec::new();
    collect(form, false, &mut sums);
    sums
}

/// The name of a step that used `rule` at one more place: `mixed`, if the places differ.
fn note(used: &mut Option<Rule>, rule: Rule, mixed: Rule) {
    *used = Some(if used.is_none_or(|before| before == rule) { rule } else { mixed });
}

/// The exponent nearer to 0, of two on the same side of the bar.
fn shared_power(first: i32, second: i32) -> Option<i32> {
    (first.signum() * second.signum() == 1).then(|| first.signum() * first.abs().min(second.abs()))
}
