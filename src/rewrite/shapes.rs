//! Expand, factor and reduce: the same value in a given shape.

use super::chain::FormChain;
use super::context::{Change, Rewrite, RuleContext};
use super::form::{Factor, Form, Term, Trig, has};
use super::moves::EVALUATING;
use super::rules::{
    addition, brackets, factoring, fractions, multiples, pairs, polynomials, products, ratios,
    values,
};
use super::search::{FormSearch, additions, as_a_product, is_sum};
use super::table::Rule;
use crate::expr::Ratio;

/// Rounds without progress before the search for factors gives up.
const PATIENCE_WITH_A_PRODUCT: usize = 5;
const PATIENCE_WITH_A_SUM: usize = 10;

/// Pythagoras is not tried on a larger expansion.
const MAX_COLLAPSED: u32 = 600;

pub fn expand(chain: &mut FormChain, context: &RuleContext<'_>) {
    const ANGLES: &[Rewrite] = &[
        pairs::collapse_squares,
        remove_compound_secants,
        addition::expand_sines,
        addition::expand_tangents,
        addition::expand_fifteen_degrees,
        values::known,
        multiples::expand,
        flatten_compound_fractions,
        fractions::rationalise,
        brackets::expand,
        brackets::expand_denominators,
        split_over_products,
    ];
    let rules = [EVALUATING, ANGLES].concat();
    chain.exhaust(&rules, context);

    if chain.end().angles().into_iter().any(is_compound) || has_bracket(chain.end()) {
        return context.give_up();
    }
    if chain.end().size() <= MAX_COLLAPSED {
        collapse(chain, context);
    }
    if chain.links.iter().any(|link| matches!(link.rule, Rule::SpecialValue | Rule::KnownValue)) {
        chain.apply(fractions::join_surds, context);
        if let Some(last) = chain.links.last_mut().filter(|it| !it.result.has(!has::SURD)) {
            last.result = last.result.plus_first();
        }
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
        attempt.exhaust(&[rewrite, brackets::expand], context);
        attempt
    });
    let terms = |form: &Form| form.monomials();
    if let Some(best) = collapsed.into_iter().min_by_key(|attempt| terms(attempt.end()))
        && terms(best.end()) < terms(chain.end())
    {
        chain.append(best);
    }
}

/// A secant or cosecant has no formula of its own for a sum or a multiple.
fn remove_compound_secants(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    ratios::to_basic(form, context, |call| {
        matches!(call.ratio, Ratio::Sec | Ratio::Csc)
            && (is_compound(call) || values::has_radicals(call))
    })
}

/// Adds fractions only within a fraction.
fn flatten_compound_fractions(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let below = form.factors().filter(|factor| factor.exponent < 0);
    below.filter_map(|it| it.base.group()).any(|it| it.has(has::DENOMINATOR)).then_some(())?;
    fractions::clear_inner_fractions(form, context).or_else(|| fractions::together(form, context))
}

/// Splits a fraction where that lets its denominator cancel.
fn split_over_products(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    fractions::split_fractions(form, context).filter(|it| !it.shown.tidy().has(has::DENOMINATOR))
}

pub fn reduce(chain: &mut FormChain, context: &RuleContext<'_>) {
    const PRODUCTS: &[Rewrite] = &[
        brackets::expand,
        brackets::expand_denominators,
        products::to_sums_by_steps,
        products::lower_denominators,
    ];
    let reduced = |opening: &[Rewrite]| {
        let mut attempt = FormChain::new(chain.end());
        attempt.exhaust(opening, context);
        attempt.exhaust(&[EVALUATING, PRODUCTS].concat(), context);
        attempt
    };
    let (direct, converted) =
        (reduced(&[]), reduced(&[ratios::to_sines_and_cosines, fractions::together]));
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
    const ALGEBRA: &[Rewrite] = &[polynomials::factor, factoring::common_factor];
    let mut plain = FormChain::new(chain.end());
    plain.exhaust(ALGEBRA, context);
    if !is_sum(plain.end()) {
        chain.append(plain);
    }
    if additions(chain.end()) == 0 {
        return chain.exhaust(ALGEBRA, context);
    }
    let mut search = FormSearch::new(chain.end(), &as_a_product);
    search.run(PATIENCE_WITH_A_PRODUCT, 0, context);
    if is_sum(search.best()) {
        search.run(PATIENCE_WITH_A_SUM, 0, context);
    }
    let found = search.chain_to(search.best());
    // A shorter form that is no more of a product is for simplify to offer.
    let is_better = is_sum(chain.end()) || additions(found.end()) < additions(chain.end());
    if is_better && !is_sum(found.end()) {
        chain.append(found);
    }
    chain.exhaust(ALGEBRA, context);
}
