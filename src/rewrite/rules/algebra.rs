//! Brackets and fractions.

use super::{MAX_TERMS, for_each_sum, note};
use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Factor, Form, Term, Tidying, has};
use crate::rewrite::table::Rule;

/// In a longer sum, a factor is not taken out of only some terms.
const MAX_GROUPED_TERMS: usize = 12;

/// Two brackets with more products of terms than this are multiplied out and collected at once.
const MAX_SHOWN_PRODUCTS: usize = 9;

/// A product of more brackets than this is not multiplied out.
const MAX_BRACKETS: usize = 24;

/// Multiplies out sums and numerators, and keeps each fraction whole.
pub fn expand(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_terms(has::GROUP, &mut |term| {
        expanded(term, context).inspect(|_| note(&mut used, expanding_rule(term), Rule::Expand))
    });
    context.change(used?, shown)
}

/// Multiplying out one bracket is undone by taking out a common factor, unless a function cancels.
fn expanding_rule(term: &Term) -> Rule {
    let cancels =
        |it: &Factor| it.exponent < 0 && it.base.trig().is_some() && term.exponent_of(&it.base) > 0;
    match only_bracket(term).and_then(Base::group) {
        Some(sum) if !sum.factors().any(cancels) => Rule::Distribute,
        _ => Rule::Expand,
    }
}

fn only_bracket(term: &Term) -> Option<&Base> {
    let mut brackets = term.factors.iter().filter(|factor| factor.is_bracket_above());
    brackets.next().filter(|it| it.exponent == 1 && brackets.next().is_none()).map(|it| &it.base)
}

/// Multiplies out one term at a time, where there are several.
pub fn expand_each(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let has_bracket = |term: &Term| term.factors.iter().any(Factor::is_bracket_above);
    for_each_sum(form, context, changes, |sum, offer| {
        if (2..=4).contains(&sum.terms().iter().filter(|term| has_bracket(term)).count()) {
            for (at, term) in sum.terms().iter().enumerate() {
                if let Some(new) = expanded(term, context) {
                    offer(expanding_rule(term), sum.with_terms(&[at], new.terms()));
                }
            }
        }
    });
}

fn expanded(term: &Term, context: &RuleContext<'_>) -> Option<Form> {
    if !term.factors.iter().any(Factor::is_bracket_above) {
        return None;
    }
    let (mut below, mut above) = term.split(|factor| factor.exponent < 0);
    if let Some(bracket) = only_bracket(term).filter(|_| below.factors.is_empty()) {
        let (rest, sum) = (term.without(bracket, 1), bracket.group()?);
        context.spend(sum.size() as usize)?;
        return Some(Form::uncollected(sum.terms().iter().map(|it| rest.times(it))));
    } else if below.factors.is_empty() {
        let product = multiplied_out(&above, context)?;
        return Some(with_vanishing_terms(&above, &product).unwrap_or(product));
    }
    above.coefficient = term.coefficient.abs().numerator();
    below.coefficient = &term.coefficient / &above.coefficient;
    if above.coefficient.is_one() && above.only_base().is_some() {
        return None;
    }
    Some(fraction(&multiplied_out(&above, context)?, &below))
}

/// The product of two short brackets term by term, if a reader would miss the terms that cancel.
fn with_vanishing_terms(term: &Term, product: &Form) -> Option<Form> {
    let (brackets, rest) = term.split(Factor::is_bracket_above);
    let [first, second] = brackets.factors.as_slice() else { return None };
    let sum = |it: &Factor| it.base.group().filter(|_| it.exponent == 1).cloned();
    let (first, second) = (sum(first)?, sum(second)?);
    let count = first.terms().len() * second.terms().len();
    let is_flat = !first.has(has::GROUP) && !second.has(has::GROUP);
    (is_flat && count <= MAX_SHOWN_PRODUCTS && product.terms().len() + 4 <= count).then_some(())?;
    let pairs = first.terms().iter().flat_map(|a| second.terms().iter().map(move |b| a.times(b)));
    Some(Form::uncollected(pairs.map(|pair| rest.times(&pair))))
}

fn multiplied_out(term: &Term, context: &RuleContext<'_>) -> Option<Form> {
    let brackets = term.factors.iter().filter(|factor| factor.is_bracket_above()).count();
    (brackets <= MAX_BRACKETS).then_some(())?;
    let product = Form::untidy(vec![term.clone()]).multiplied_out(MAX_TERMS);
    context.spend(
        product
            .as_ref()
            .map_or(MAX_TERMS.pow(2) / 2, |it| it.size() as usize * (4 + it.terms().len() / 8)),
    )?;
    product
}

/// `numerator` in brackets, times `rest`.
fn fraction(numerator: &Form, rest: &Term) -> Form {
    Form::untidy(vec![Term::new(Rational::ONE, [numerator.bracketed(1)]).times(rest)])
}

pub fn expand_denominators(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let (below, rest) = term.split(|factor| factor.exponent < 0);
        let below = below.reciprocal();
        if below.only_base().is_some() || !below.factors.iter().any(Factor::is_bracket_above) {
            return None;
        }
        let below = Term::new(Rational::ONE, [multiplied_out(&below, context)?.bracketed(-1)]);
        Some(Form::untidy(vec![rest.times(&below)]))
    });
    context.change(Rule::Expand, shown)
}

pub fn split_fractions(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let (below, above) = term.split(|factor| factor.exponent < 0);
        let numerator = above.only_base()?.group().filter(|_| !below.factors.is_empty())?;
        let parts = numerator.terms().iter().map(|it| it.scaled(&above.coefficient).times(&below));
        Some(Form::untidy(parts.collect()))
    });
    context.change(Rule::Split, shown)
}

/// Puts the innermost sums of fractions over a common denominator.
pub fn together(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::DENOMINATOR, &mut |sum| {
        let mut groups = sum.factors().filter_map(|factor| factor.base.group());
        if !adds_fractions(sum) || groups.any(has_sum_of_fractions) {
            return None;
        }
        let denominator = common_denominator(sum);
        context.spend(sum.terms().len() * denominator.factors.len().pow(2))?;
        let numerator = Form::uncollected(sum.terms().iter().map(|term| term.times(&denominator)));
        Some(fraction(&numerator, &denominator.reciprocal()))
    });
    let change = context.change(Rule::Together, shown)?;
    Some(change.prepared_by(with_like_denominators(form).map(|line| (Rule::Signs, line))))
}

/// `1/(a - b) + 1/(b - a)` with the second denominator turned round.
fn with_like_denominators(sum: &Form) -> Option<Form> {
    let mut seen: Vec<&Form> = Vec::new();
    sum.terms().iter().enumerate().find_map(|(at, term)| {
        term.factors.iter().filter(|it| it.exponent == -1).find_map(|factor| {
            let own = factor.base.group()?;
            let opposite = seen.iter().find(|it| own.ratio_to(it) == Some(-Rational::ONE)).copied();
            seen.push(own);
            let mut turned = term.without(&factor.base, -1).scaled(&-Rational::ONE);
            turned.factors.push(opposite?.bracketed(-1));
            Some(sum.with_terms(&[at], &[turned]))
        })
    })
}

/// Multiplies a compound fraction above and below by the denominators within it.
pub fn clear_inner_fractions(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        let has_fraction = |sum: &Form| adds_fractions(sum) || !sum.content().is_integer();
        let is_innermost = |sum: &&Form| !sum.factors().any(|it| it.base.has(has::DENOMINATOR));
        let (bracket, below) = term.factors.iter().find_map(|factor| {
            let sum = factor.base.group().filter(|it| factor.exponent < 0 && has_fraction(it));
            Some((factor, sum.filter(is_innermost)?))
        })?;
        let (rest, power) = (term.without(&bracket.base, bracket.exponent), -bracket.exponent);
        let above = rest.factors.iter().filter(|it| it.exponent == power).find_map(|factor| {
            Some((&factor.base, factor.base.group().filter(|it| it.is_sum()).filter(is_innermost)?))
        });
        let (rest, above) = match above {
            Some((bracket, sum)) => (rest.without(bracket, power), sum.clone()),
            None if power == 1 => (Term::number(Rational::ONE), Form::from(rest)),
            None => (rest, 1.into()),
        };
        let all = Form::untidy([above.terms(), below.terms()].concat());
        let multiplier = common_denominator(&all);
        let sides = [(&above, power), (below, -power)].map(|(side, exponent)| {
            Form::uncollected(side.terms().iter().map(|it| it.times(&multiplier)))
                .bracketed(exponent)
        });
        Some(Form::untidy(vec![rest.times(&Term::new(Rational::ONE, sides))]))
    });
    context.change(Rule::ClearFractions, shown)
}

/// `√6/4 + √2/4` as one fraction.
pub fn join_surds(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let denominator = form.content().denominator();
    let is_fit = form.is_sum() && !denominator.is_one() && !form.has(!has::SURD);
    let is_negative = form.terms().iter().all(|term| term.coefficient.is_negative());
    let denominator = if is_negative { -denominator } else { denominator };
    let joined = || {
        fraction(&form.scaled(&denominator).plus_first(), &Term::number(denominator.reciprocal()))
    };
    context.change(Rule::Together, is_fit.then(joined))
}

/// Clears the roots from the denominator of a number.
pub fn rationalise(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    (!form.has(has::VARIABLE | has::TRIG)).then_some(())?;
    clear_inner_fractions(form, context).or_else(|| multiply_by_conjugate(form, context))
}

fn adds_fractions(sum: &Form) -> bool {
    sum.is_sum() && sum.factors().any(|factor| factor.exponent < 0)
}

fn has_sum_of_fractions(form: &Form) -> bool {
    adds_fractions(form)
        || form.factors().filter_map(|it| it.base.group()).any(has_sum_of_fractions)
}

fn common_denominator(sum: &Form) -> Term {
    let mut denominator = Term::number(sum.content().denominator());
    for factor in sum.factors().filter(|factor| factor.exponent < 0) {
        let is_like = |present: &&mut Factor| match (present.base.group(), factor.base.group()) {
            (Some(first), Some(second)) => first.ratio_to(second).is_some(),
            _ => present.base == factor.base,
        };
        match denominator.factors.iter_mut().find(is_like) {
            Some(present) => present.exponent = present.exponent.max(-factor.exponent),
            None => denominator.factors.push(factor.base.to_the(-factor.exponent)),
        }
    }
    denominator
}

/// Takes out of each sum what all its terms share.
pub fn common_factor(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(0, &mut |sum| factored(sum, &greatest_common_factor(sum)));
    context.change(Rule::CommonFactor, shown)
}

/// The same, where something then cancels.
pub fn factor_to_cancel(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let change = form.has(has::DENOMINATOR).then(|| common_factor(form, context))??;
    let mut tidying = Tidying::default();
    tidying.tidy(&change.shown);
    tidying.cancelled.then_some(change)
}

/// Takes a factor out of all the terms of one sum, or out of those that have it.
pub fn collect(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    for_each_sum(form, context, changes, |sum, offer| {
        let mut offer = |new: Form| {
            if !context.is_proving() || !hides_like_terms(sum, &new) {
                offer(Rule::CommonFactor, new);
            }
        };
        let common = greatest_common_factor(sum);
        let plain = Term { coefficient: Rational::ONE, ..common.clone() };
        let ways = if common.coefficient.is_one() { vec![common] } else { vec![common, plain] };
        ways.iter().filter_map(|common| factored(sum, common)).for_each(&mut offer);
        for positions in sharing_terms(sum) {
            let part = Form::sum(positions.iter().map(|&at| sum.terms()[at].clone()));
            if let Some(new) = factored(&part, &greatest_common_factor(&part)) {
                offer(sum.with_terms(&positions, new.terms()));
            }
        }
    });
}

/// Whether `a(1 - b) - a` became `a((1 - b) - 1)`, where a book would multiply out.
fn hides_like_terms(sum: &Form, factored: &Form) -> bool {
    let brackets = |term: &Term| term.factors.iter().filter(|it| it.is_bracket_above()).count();
    let mut tidying = Tidying::default();
    sum.has(has::GROUP) && sum.terms().iter().all(|term| brackets(term) <= 1) && {
        tidying.tidy(factored);
        tidying.added_numbers || tidying.collected_terms
    }
}

/// Takes out of each sum the function that all its terms share, but for a number.
pub fn common_function(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::TRIG, &mut |sum| {
        let varies = |at: &usize| sum.terms()[*at].features() & has::TRIG != 0;
        let positions: Vec<usize> = (0..sum.terms().len()).filter(varies).collect();
        let part = Form::sum(positions.iter().map(|&at| sum.terms()[at].clone()));
        let common = Some(greatest_common_factor(&part)).filter(|it| !it.factors.is_empty())?;
        Some(sum.with_terms(&positions, factored(&part, &common)?.terms()))
    });
    context.change(Rule::CommonFactor, shown)
}

/// For each factor of some but not all terms, the positions of those terms.
fn sharing_terms(sum: &Form) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    let count = sum.terms().len();
    for factor in sum.factors().filter(|_| (3..=MAX_GROUPED_TERMS).contains(&count)) {
        let shares = |at: &usize| sum.terms()[*at].exponent_of(&factor.base) > 0;
        let set: Vec<usize> = (0..count).filter(shares).collect();
        if (2..count).contains(&set.len()) && !sets.contains(&set) {
            sets.push(set);
        }
    }
    sets
}

fn greatest_common_factor(sum: &Form) -> Term {
    let Some((first, rest)) = sum.terms().split_first() else { return Term::number(Rational::ONE) };
    let shared = first.factors.iter().filter_map(|factor| {
        let least = rest.iter().map(|term| term.exponent_of(&factor.base)).min()?;
        Some(factor.base.to_the(least.min(factor.exponent))).filter(|it| it.exponent > 0)
    });
    let is_negative = sum.terms().iter().all(|term| term.coefficient.is_negative());
    Term::new(if is_negative { -sum.content() } else { sum.content() }, shared)
}

fn factored(sum: &Form, common: &Term) -> Option<Form> {
    if !sum.is_sum() || (common.factors.is_empty() && common.coefficient.abs().is_one()) {
        return None;
    }
    let rest = sum.terms().iter().map(|term| {
        let scaled = term.scaled(&common.coefficient.reciprocal());
        common.factors.iter().fold(scaled, |rest, it| rest.without(&it.base, it.exponent))
    });
    let bracket = Form::untidy(rest.collect()).plus_first().bracketed(1);
    Some(Form::untidy(vec![common.times(&Term::new(Rational::ONE, [bracket]))]))
}

/// Moves a minus into or out of a bracket, where that leaves one fewer to write.
pub fn change_signs(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let negatives =
        |sum: &Form| sum.terms().iter().filter(|it| it.coefficient.is_negative()).count();
    let shown = form.replace_terms(has::GROUP, &mut |term| {
        let (at, group) = term.factors.iter().enumerate().find_map(|(at, factor)| {
            let group = factor.base.group()?;
            let absorbs = term.coefficient.is_negative() && factor.exponent % 2 != 0;
            let needed = if absorbs { 1 } else { group.terms().len().max(1) };
            (negatives(group) >= needed).then_some((at, group))
        })?;
        let exponent = term.factors[at].exponent;
        let mut new = term.scaled(&Rational::from(-1).pow(exponent));
        new.factors[at] = (-group).plus_first().bracketed(exponent);
        Some(new.into())
    });
    context.change(Rule::Signs, shown)
}

/// `(a - b)²` as `(b - a)²`, since the other side of a proof may lead to either.
pub fn turn_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.is_proving().then_some(())?;
    let shown = form.replace_factors(has::GROUP, &mut |factor| {
        let sum =
            factor.base.group().filter(|it| factor.exponent % 2 == 0 && it.terms().len() == 2)?;
        let is_difference = sum.terms().iter().any(|term| term.coefficient.is_negative());
        is_difference.then(|| (-sum).plus_first().bracketed(factor.exponent))
    });
    context.change(Rule::Signs, shown)
}

/// `(a + b)(a - b)` to `a^2 - b^2`.
pub fn difference_of_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::GROUP, &mut |term| {
        let first = with_squares(term)?;
        // A second pair is joined too, unless it takes in the outcome of the first.
        let keeps_first =
            |it: &Term| first.factors.last().is_some_and(|new| it.factors.contains(new));
        let second = with_squares(&first).filter(keeps_first);
        Some(Form::untidy(vec![second.unwrap_or(first)]))
    });
    context.change(Rule::Squares, shown)
}

/// Joins the first pair of conjugate brackets, and puts their product last.
fn with_squares(term: &Term) -> Option<Term> {
    let brackets = || term.factors.iter().filter_map(|it| Some((it, it.base.group()?)));
    brackets().find_map(|(first, sum)| {
        brackets().find_map(|(second, other)| {
            let power = shared_power(first.exponent, second.exponent)?;
            (first.base != second.base).then_some(())?;
            let (ratio, product) = conjugate_product(sum, other)?;
            let product = if ratio.is_negative() { -product } else { product };
            let mut rest = term.without(&first.base, power).without(&second.base, power);
            rest.factors.push(product.plus_first().bracketed(power));
            Some(rest.scaled(&ratio.abs().pow(power)))
        })
    })
}

/// If `sum` is `a + b` and `other` is `k(a - b)`: the number `k`, and `a² - b²`. Either of `a` and
/// `b` may be two terms.
fn conjugate_product(sum: &Form, other: &Form) -> Option<(Rational, Form)> {
    let count = sum.terms().len();
    (count == other.terms().len() && (2..=4).contains(&count)).then_some(())?;
    let ratio_of = |term: &Term| {
        Some(&other.terms().iter().find(|it| it.is_like(term))?.coefficient / &term.coefficient)
    };
    let ratio = ratio_of(&sum.terms()[0])?;
    let part = |ratio: &Rational| {
        Form::sum(sum.terms().iter().filter(|it| ratio_of(it).as_ref() == Some(ratio)).cloned())
    };
    let (same, opposite) = (part(&ratio), part(&-&ratio));
    let is_conjugate = !opposite.is_zero() && same.terms().len() + opposite.terms().len() == count;
    is_conjugate.then(|| (ratio, same.pow(2) - opposite.pow(2)))
}

/// `a^4 - b^4` to `(a^2 + b^2)(a^2 - b^2)`, and no further.
pub fn factor_squares(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::TRIG, &mut |sum| {
        let (plus, minus) = match sum.terms() {
            [a, b] | [b, a] if a.coefficient.is_positive() && b.coefficient.is_negative() => (a, b),
            _ => return None,
        };
        sum.factors().any(|factor| factor.exponent > 2).then_some(())?;
        let (a, b) = (root_of_term(plus, 2)?, root_of_term(minus, 2)?);
        let brackets =
            [b.clone(), -b].map(|b| Form::untidy([a.terms(), b.terms()].concat()).bracketed(1));
        Some(Form::untidy(vec![Term::new(Rational::ONE, brackets)]))
    });
    context.change(Rule::Squares, shown)
}

/// `a^3 ± b^3` to its two factors.
pub fn factor_cubes(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::TRIG, &mut |sum| {
        let [first, second] = sum.terms() else { return None };
        let signed = |term: &Term| {
            let root = root_of_term(term, 3)?;
            Some(if term.coefficient.is_negative() { -root } else { root })
        };
        let (a, b) = (signed(first)?, signed(second)?);
        Some((&a + &b).plus_first() * (a.pow(2) - &a * &b + b.pow(2)))
    });
    context.change(Rule::Cubes, shown)
}

/// The root of a term without its sign, if the term is such a power.
fn root_of_term(term: &Term, index: i32) -> Option<Form> {
    let root =
        |it: &Factor| (it.exponent % index == 0).then(|| it.base.to_the(it.exponent / index));
    let factors = term.factors.iter().map(root).collect::<Option<Vec<_>>>()?;
    Some(Term::new(term.coefficient.abs().root(index as u32)?, factors).into())
}

/// The exponent nearer to 0, of two on the same side of the bar.
pub fn shared_power(first: i32, second: i32) -> Option<i32> {
    (first.signum() * second.signum() == 1).then(|| first.signum() * first.abs().min(second.abs()))
}

/// For `a + b`, the forms `a - b` and `a^2 - b^2`.
fn conjugate(sum: &Form) -> Option<(Form, Form)> {
    let [first, second] = sum.terms() else { return None };
    let minus = Rational::from(-1);
    let squares = Form::sum([first.times(first), second.times(second).scaled(&minus)]);
    Some((Form::sum([first.clone(), second.scaled(&minus)]), squares))
}

/// Clears a denominator of a square root, or readies `1 ± sin x` there for Pythagoras.
pub fn multiply_by_conjugate(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::DENOMINATOR, &mut |term| {
        term.factors.iter().filter(|factor| factor.exponent < 0).find_map(|factor| {
            let (conjugate, norm) = helpful_conjugate(factor.base.group()?)?;
            if norm.is_zero() || context.value(&conjugate).is_some_and(|value| value.abs() < 1e-9) {
                return None;
            }
            let mut new = term.without(&factor.base, factor.exponent);
            new.factors.push(conjugate.bracketed(-factor.exponent));
            new.factors.extend((!norm.is_number(1)).then(|| norm.bracketed(factor.exponent)));
            Some(Form::untidy(vec![new]))
        })
    });
    context.change(Rule::Conjugate, shown)
}

/// A conjugate of a sum, and the product of the two.
fn helpful_conjugate(sum: &Form) -> Option<(Form, Form)> {
    // Fractions within it are cleared first.
    sum.content().is_integer().then_some(())?;
    let is_root =
        |base: &&Base| matches!(base.kind(), BaseKind::Root(_, 2)) || base.is_imaginary_unit();
    let is_in_some = |base: &&Base| sum.terms().iter().any(|term| term.exponent_of(base) == 0);
    if let Some(root) =
        sum.factors().map(|factor| &factor.base).filter(is_root).filter(is_in_some).last()
    {
        let sign = |term: &Term| Rational::from(-1).pow(term.exponent_of(root));
        let conjugate = Form::sum(sum.terms().iter().map(|term| term.scaled(&sign(term))));
        let norm = (sum.terms().len() <= 4).then(|| sum.distributed_over(&conjugate))?;
        let is_negative = norm.as_rational().is_some_and(|it| it.is_negative());
        let (conjugate, norm) = if is_negative { (-conjugate, -norm) } else { (conjugate, norm) };
        return (norm.terms().len() < sum.terms().len()).then_some((conjugate.plus_first(), norm));
    }
    let is_unit = |term: &Term| term.coefficient.abs().is_one() && term.factors.len() <= 1;
    let is_basic = |factor: &Factor| factor.exponent == 1 && factor.base.trig().is_some();
    (sum.terms().iter().all(is_unit) && sum.factors().all(is_basic)).then(|| conjugate(sum))?
}
