//! Adding and splitting fractions, and clearing their denominators.

use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Factor, Form, Term, has};
use crate::rewrite::table::Rule;

/// `numerator` in brackets, times `rest`.
pub fn fraction(numerator: &Form, rest: &Term) -> Form {
    Form::untidy(vec![Term::new(Rational::ONE, [numerator.bracketed(1)]).times(rest)])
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
