//! A sum of one function of three angles, as in a triangle: two terms become a product, and the third
//! is brought to share a factor with it.

use super::multiples::{Basis, of_multiple};
use super::ratios::other_square;
use super::{pairing, pairs};
use crate::expr::Ratio;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Factor, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// Turns the first two sines or cosines of each such sum into a product.
pub fn join_first_two(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.is_proving().then_some(())?;
    let shown = form.replace_sums(has::SINE_OR_COSINE, &mut |sum| {
        let terms = sum.terms().iter().enumerate();
        let varying: Vec<_> = terms.filter(|(_, it)| it.features() & has::TRIG != 0).collect();
        let lone = varying.iter().filter(|(_, it)| it.only_base().is_some());
        match lone.map(|(at, _)| *at).collect::<Vec<_>>()[..] {
            [first, second] | [first, second, _] if (3..=4).contains(&varying.len()) => {
                pairing::joined_at(sum, [first, second], pairs::sum_to_product)
            }
            _ => None,
        }
    });
    context.change(Rule::SumToProduct, shown)
}

/// Beside a product with `sin c`, writes `cos 2c` as `1 - 2 sin²c`, and `cos²c` as `1 - sin²c`.
pub fn share_factor(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_sums(has::SINE_OR_COSINE, &mut |sum| {
        let product = sum.terms().iter().find(|term| term.factors.len() == 2)?;
        let mut wanted = product.factors.iter().filter_map(|factor| factor.base.trig());
        let (at, (rule, new)) = wanted.find_map(|wanted| {
            let mut terms = sum.terms().iter().enumerate();
            terms.find_map(|(at, term)| Some((at, in_terms_of(term, wanted)?)))
        })?;
        // One step uses one rule.
        (*used.get_or_insert(rule) == rule).then_some(())?;
        Some(sum.with_terms(&[at], new.scaled(&sum.terms()[at].coefficient).terms()))
    });
    context.change(used?, shown)
}

fn in_terms_of(term: &Term, wanted: Trig<'_>) -> Option<(Rule, Form)> {
    let [Factor { base, exponent }] = term.factors.as_slice() else { return None };
    let call = base.trig().filter(|it| it.is_sine_or_cosine() && wanted.is_sine_or_cosine())?;
    let basis = if wanted.ratio == Ratio::Sin { Basis::Sines } else { Basis::Cosines };
    match exponent {
        1 if call.angle.ratio_to(wanted.angle) == Some(2.into()) => {
            Some((Rule::DoubleAngle, of_multiple(Trig { angle: wanted.angle, ..call }, 2, basis)?))
        }
        2 if call.has_angle_of(wanted) && call.ratio != wanted.ratio => {
            Some((Rule::Pythagoras, other_square(call)?))
        }
        _ => None,
    }
}
