//! Differences of squares, and sums and differences of cubes.

use super::shared_power;
use crate::expr::Rational;
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Factor, Form, Term, has};
use crate::rewrite::table::Rule;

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
