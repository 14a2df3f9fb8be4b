//! The rules of the table, as functions from a tidy form to a [`Change`](super::context::Change).
//!
//! A formula for circular functions serves the hyperbolic ones too, by Osborn's rule.

pub mod addition;
pub mod algebra;
pub mod angles;
pub mod exponentials;
pub mod inverses;
pub mod multiples;
pub mod pairs;
pub mod polynomials;
pub mod products;
pub mod radicals;
pub mod ratios;
pub mod tangents;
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
    let angles = form.angles();
    let mut sums: Vec<&Form> = Vec::new();
    form.visit(&mut |part| {
        let is_angle = || angles.iter().any(|call| std::ptr::eq(call.angle, part));
        if part.is_sum() && !sums.contains(&part) && !is_angle() {
            sums.push(part);
        }
    });
    for sum in sums {
        alternatives(sum, &mut |rule, new| {
            changes.extend(context.change(rule, form.replace(sum, &new)));
        });
    }
}

/// The name of a step that used `rule` at one more place: `mixed`, if the places differ.
fn note(used: &mut Option<Rule>, rule: Rule, mixed: Rule) {
    *used = Some(if used.is_none_or(|before| before == rule) { rule } else { mixed });
}
