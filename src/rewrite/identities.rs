//! One identity at a time, for a caller that does its own search.

use super::context::{Change, Rewrite, RuleContext};
use super::derivation::Step;
use super::form::Form;
use super::rules::{addition, angles, multiples, pairing, pairs, products, ratios};
use crate::budget::Budget;
use crate::expr::Expr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Identity {
    /// Takes signs and quarter turns out of the angles.
    Reduction,
    Pythagoras,
    /// Writes one angle as a multiple of a smaller one.
    MultipleAngle,
    /// Writes all the angles as multiples of the largest that divides them.
    CommonAngle,
    /// The formulas for a double or triple angle, from right to left.
    DoubleAngle,
    AngleSum,
    SumToProduct,
    ProductToSum,
    PowerReduction,
    CotangentsToTangents,
    SinesAndCosines,
}

/// Each way to apply an identity once. A result is equal to `expr` where both are defined.
pub fn apply(identity: Identity, expr: &Expr, budget: &Budget) -> Vec<Step> {
    let context = &RuleContext::new(&[expr], &[], budget);
    let form = &Form::from(expr).tidy();
    let everywhere = |rewrite: Rewrite| Vec::from_iter(rewrite(form, context));
    let each = |alternatives: fn(&Form, &RuleContext<'_>, &mut Vec<Change>)| {
        let mut changes = Vec::new();
        alternatives(form, context, &mut changes);
        changes
    };
    let changes = match identity {
        Identity::Reduction => everywhere(angles::reduce),
        Identity::Pythagoras => each(ratios::replace_each_square),
        Identity::MultipleAngle => each(multiples::expand_each),
        Identity::CommonAngle => everywhere(|form, context| {
            multiples::expand_to_unit(form, context, std::slice::from_ref(form))
        }),
        Identity::DoubleAngle => each(|form, context, changes| {
            changes.extend(multiples::double_products(form, context));
            pairing::each(form, context, &[pairs::multiple_angle], changes);
        }),
        Identity::AngleSum => everywhere(addition::expand_sines),
        Identity::SumToProduct => each(|form, context, changes| {
            pairing::each(form, context, &[pairs::sum_to_product], changes);
        }),
        Identity::ProductToSum => everywhere(products::to_sums),
        Identity::PowerReduction => everywhere(products::lower_powers),
        Identity::CotangentsToTangents => everywhere(ratios::cotangents_to_tangents),
        Identity::SinesAndCosines => everywhere(ratios::to_sines_and_cosines),
    };
    let step = |change: Change| Step {
        rule: change.rule.name(),
        result: context.write(&change.shown),
        because: change.because,
    };
    changes.into_iter().map(step).collect()
}
