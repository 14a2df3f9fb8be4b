//! Expand, factor and reduce: the same value in a given shape.

use super::chain::FormChain;
use super::context::{Change, Rewrite, RuleContext};
use super::form::{Base, Factor, Form, Term, Trig, has};
use super::moves::SETTLE;
use super::rules::{addition, algebra, multiples, pairs, polynomials, products, ratios};
use super::search::{FormSearch, SYMBOL_COST, by_size};
use crate::expr::Ratio;

const FACTOR_PATIENCE: usize = 24;

/// Pythagoras is not tried on a larger expansion.
const MAX_COLLAPSED: u32 = 600;

pub fn expand(chain: &mut FormChain, context: &RuleContext<'_>) {
    const ANGLES: &[Rewrite] = &[
        pairs::collapse_squares,
        remove_compound_secants,
        addition::expand_sines,
        addition::expand_tangents,
        multiples::expand,
        flatten_compound_fractions,
        algebra::expand,
        algebra::expand_denominators,
        split_over_products,
    ];
    let rules = [SETTLE, ANGLES].concat();
    chain.exhaust(&rules, context);

    if chain.end().angles().into_iter().any(is_compound) || has_bracket(chain.end()) {
        return context.give_up();
    }
    if chain.end().size() <= MAX_COLLAPSED {
        collapse(chain, context);
    }
}

fn is_compound(call: Trig<'_>) -> bool {
    call.angle.is_sum() || multiples::whole_multiple(call).is_some()
}

/// Whether a term that is no fraction is still to be multiplied out.
fn has_bracket(form: &Form) -> bool {
    let whole = form.terms().iter().filter(|term| term.factors.iter().all(|it| it.exponent > 0));
    whole.flat_map(|term| &term.factors).any(Factor::is_bracket_above)
}

/// sin⁴ + 2 sin² cos² + cos⁴ collapses only when one of the squares is replaced throughout.
fn collapse(chain: &mut FormChain, context: &RuleContext<'_>) {
    let collapsed = [ratios::replace_sine_squares, ratios::replace_cosine_squares].map(|rewrite| {
        let mut attempt = FormChain::new(chain.end());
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

/// A secant or cosecant has no formula of its own for a sum or a multiple.
fn remove_compound_secants(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    ratios::to_basic(form, context, |call| {
        matches!(call.ratio, Ratio::Sec | Ratio::Csc) && is_compound(call)
    })
}

/// Adds fractions only within a fraction.
fn flatten_compound_fractions(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let below = form.factors().filter(|factor| factor.exponent < 0);
    below.filter_map(|it| it.base.group()).any(|it| it.has(has::DENOMINATOR)).then_some(())?;
    algebra::together(form, context)
}

/// Splits a fraction where that lets its denominator cancel.
fn split_over_products(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    algebra::split_fractions(form, context).filter(|it| !it.shown.tidy().has(has::DENOMINATOR))
}

pub fn reduce(chain: &mut FormChain, context: &RuleContext<'_>) {
    const PRODUCTS: &[Rewrite] = &[
        algebra::expand,
        algebra::expand_denominators,
        products::to_sums,
        products::lower_denominators,
    ];
    let reduced = |opening: &[Rewrite]| {
        let mut attempt = FormChain::new(chain.end());
        attempt.exhaust(opening, context);
        attempt.exhaust(&[SETTLE, PRODUCTS].concat(), context);
        attempt
    };
    let (direct, converted) =
        (reduced(&[]), reduced(&[ratios::to_sines_and_cosines, algebra::together]));
    // Tangents and secants stay unless they are multiplied together, or the result is shorter.
    let multiplies_ratios = |term: &Term| {
        term.factors
            .iter()
            .filter(|it| it.base.trig().is_some())
            .map(|it| it.exponent.abs())
            .sum::<i32>()
            > 1
    };
    let is_unfinished =
        direct.end().terms().iter().any(multiplies_ratios) && direct.end().has(has::OTHER_RATIO);
    let is_shorter =
        converted.end().size() < direct.end().size() && chain.end().has(has::OTHER_RATIO);
    chain.append(if is_unfinished || is_shorter { converted } else { direct });
    let is_power =
        |it: &Factor| it.exponent > 1 && it.base.trig().is_some_and(Trig::is_sine_or_cosine);
    if has_bracket(chain.end()) || chain.end().factors().any(is_power) {
        context.give_up();
    }
}

pub fn factor(chain: &mut FormChain, context: &RuleContext<'_>) {
    const ALGEBRA: &[Rewrite] = &[polynomials::factor, algebra::common_factor];
    let mut plain = FormChain::new(chain.end());
    plain.exhaust(ALGEBRA, context);
    if !is_sum(plain.end()) {
        chain.append(plain);
    }
    let mut search = FormSearch::new(chain.end(), &as_a_product);
    search.run(FACTOR_PATIENCE, 0, context);
    let found = search.chain_to(search.best());
    // A shorter form that is no more of a product is for simplify to offer.
    let is_better = is_sum(chain.end()) || additions(found.end()) < additions(chain.end());
    if is_better && !is_sum(found.end()) {
        chain.append(found);
    }
    chain.exhaust(ALGEBRA, context);
}

/// The plus and minus signs outside angles.
fn additions(form: &Form) -> u32 {
    let inner = form.factors().filter_map(|factor| factor.base.group());
    form.terms().len().saturating_sub(1) as u32 + inner.map(additions).sum::<u32>()
}

/// A sum in brackets, with only a number before it, is still a sum.
fn is_sum(form: &Form) -> bool {
    let rest = |term: &Term| term.split(|factor| factor.base.surd().is_none()).0;
    form.as_term()
        .map_or(form.is_sum(), |term| rest(term).only_base().and_then(Base::group).is_some())
}

/// Size, and more for each plus or minus sign, for being a sum, and for dividing.
fn as_a_product(form: &Form) -> u32 {
    let faults = additions(form)
        + 3 * u32::from(is_sum(form))
        + 2 * u32::from(form.has(has::DENOMINATOR | has::OTHER_RATIO));
    faults.saturating_mul(5 * SYMBOL_COST).saturating_add(by_size(form))
}
