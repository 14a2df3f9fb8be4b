//! Expand, factor and reduce: the same value in a given shape.

use super::chain::Chain;
use super::context::{Change, Context, Rewrite};
use super::form::{Form, has};
use super::moves::SETTLE;
use super::rules::{addition, algebra, multiples, pairs, polynomials, products, ratios};
use super::search::{SYMBOL_COST, Search, by_size};
use crate::expr::Ratio;

const FACTOR_PATIENCE: usize = 24;

pub fn expand(chain: &mut Chain, context: &Context<'_>) {
    const ANGLES: &[Rewrite] = &[
        whole_pythagoras,
        remove_compound_secants,
        addition::expand_sines,
        addition::expand_tangents,
        multiples::expand,
        flatten_compound_fractions,
        algebra::expand,
        algebra::expand_denominators,
    ];
    let rules = [SETTLE, ANGLES].concat();
    chain.exhaust(&rules, context);
    // sin⁴ + 2 sin² cos² + cos⁴ collapses only when one of the squares is replaced throughout.
    let collapsed = [ratios::replace_sine_squares, ratios::replace_cosine_squares].map(|rewrite| {
        let mut attempt = Chain::new(chain.end());
        attempt.exhaust(&[rewrite, algebra::expand], context);
        attempt
    });
    let terms = |form: &Form| form.monomials(200);
    if let Some(best) = collapsed.into_iter().min_by_key(|attempt| terms(attempt.end()))
        && terms(best.end()) < terms(chain.end())
    {
        chain.append(best);
    }
}

fn whole_pythagoras(form: &Form, context: &Context<'_>) -> Option<Change> {
    pairs::everywhere(form, context, pairs::unit_pythagoras)
}

/// A secant or cosecant has no formula of its own for a sum or a multiple.
fn remove_compound_secants(form: &Form, context: &Context<'_>) -> Option<Change> {
    ratios::to_basic(form, context, |call| {
        let is_compound = call.angle.is_sum() || multiples::whole_multiple(call).is_some();
        matches!(call.ratio, Ratio::Sec | Ratio::Csc) && is_compound
    })
}

/// Adds fractions only within a fraction.
fn flatten_compound_fractions(form: &Form, context: &Context<'_>) -> Option<Change> {
    let below = form.factors().filter(|factor| factor.exponent < 0);
    below.filter_map(|it| it.base.group()).any(|it| it.has(has::DENOMINATOR)).then_some(())?;
    algebra::together(form, context)
}

pub fn reduce(chain: &mut Chain, context: &Context<'_>) {
    const PRODUCTS: &[Rewrite] =
        &[algebra::expand, algebra::expand_denominators, products::lower_powers, products::to_sums];
    let rules = [SETTLE, PRODUCTS].concat();
    let mut direct = Chain::new(chain.end());
    direct.exhaust(&rules, context);
    // Tangents may hide sines and cosines that cancel.
    let mut converted = Chain::new(chain.end());
    converted.exhaust(&[ratios::to_sines_and_cosines, algebra::together], context);
    converted.exhaust(&rules, context);
    let is_better =
        !converted.end().has(has::DENOMINATOR) || converted.end().size() < direct.end().size();
    chain.append(if is_better && chain.end().has(has::OTHER_RATIO | has::DENOMINATOR) {
        converted
    } else {
        direct
    });
}

pub fn factor(chain: &mut Chain, context: &Context<'_>) {
    let mut search = Search::new(chain.end(), &as_a_product);
    search.run(FACTOR_PATIENCE, 0, context);
    let found = search.chain_to(search.best());
    // A shorter form that is no more of a product is for simplify to offer.
    if additions(found.end()) < additions(chain.end()) {
        chain.append(found);
    }
    chain.exhaust(&[algebra::common_factor, polynomials::factor], context);
}

/// The plus and minus signs outside angles. Those outside all brackets count double.
fn additions(form: &Form) -> u32 {
    let own = form.terms().len().saturating_sub(1) as u32;
    let inner = form.factors().filter_map(|factor| factor.base.group());
    2 * own + inner.map(|group| additions(group).div_ceil(2)).sum::<u32>()
}

fn as_a_product(form: &Form) -> u32 {
    let is_sum = u32::from(form.is_sum());
    (additions(form) + 2 * is_sum).saturating_mul(12 * SYMBOL_COST).saturating_add(by_size(form))
}
