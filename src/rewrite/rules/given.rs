//! Assumed equations, such as `A + B + C = π` in a triangle.

use super::MAX_TERMS;
use super::angles::reduced;
use super::ratios::other_square;
use crate::decide::Sign;
use crate::expr::{Assumption, Function, Rational, Relation};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, Factor, Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// At most this many functions are tried in other letters.
const MAX_CALLS: usize = 6;

/// Puts in the value of a variable, or of a function, that an assumed equation is linear in.
pub fn use_equation(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.assumptions.iter().find_map(|assumption| {
        let Assumption::Compare(left, Relation::Equal, right) = assumption else { return None };
        let zero = (Form::from(left) - Form::from(right)).multiplied_out(MAX_TERMS)?;
        let (variable, value) = zero.terms().iter().rev().find_map(|term| {
            let variable = term
                .only_base()
                .filter(|base| base.variable().is_some() || base.trig().is_some())?;
            let value = (Form::from(term.clone()) - &zero).scaled(&term.coefficient.reciprocal());
            let is_solved = value.bases(|base| base == variable).is_empty();
            // Of `x = 2y`, the left side is the one to replace.
            let is_meant = Form::from(left).tidy().as_base().is_none_or(|only| only == variable);
            (is_solved && is_meant).then(|| (variable, value.plus_first()))
        })?;
        let shown = form.substitute(variable, &value)?;
        context.rely_on(assumption.clone());
        context.change(Rule::Given, Some(shown))
    })
}

/// `cos a` as `±√(1 - sin²a)` and the like, where an equation is about the other function and the
/// sign is known.
pub fn to_given_function(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let sides = context.assumptions.iter().filter_map(|assumption| match assumption {
        Assumption::Compare(left, Relation::Equal, right) => {
            Some(Form::from(left) - Form::from(right))
        }
        _ => None,
    });
    let equations =
        Some(sides.collect::<Vec<_>>()).filter(|all| all.iter().any(|it| it.has(has::TRIG)))?;
    let is_given = |base: &Base| equations.iter().any(|it| !it.bases(|own| own == base).is_empty());
    let shown = form.replace_bases(has::TRIG, |base| {
        let square = other_square(base.trig().filter(|_| !is_given(base))?)?;
        square.factors().all(|it| is_given(&it.base)).then_some(())?;
        let is_negative =
            matches!(context.relied_sign(&base.into())?, Sign::Negative | Sign::NonPositive);
        Some(if is_negative { -square.sqrt() } else { square.sqrt() })
    });
    context.change(Rule::Pythagoras, shown)
}

/// Whether an assumed equation is between three or more angles.
pub fn relates_angles(context: &RuleContext<'_>) -> bool {
    linear_relation(context).is_some_and(|(_, zero)| letters(zero) > 2)
}

/// [`use_equation`], unless the equation is between three or more angles, which books keep in view.
pub fn use_short_equation(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let is_bare = |it: &Factor| {
        it.base.trig().is_none() && it.base.group().is_none() && it.base.has(has::VARIABLE)
    };
    (!relates_angles(context) || form.factors().any(is_bare))
        .then(|| use_equation(form, context))?
}

/// Writes one function at a time in the other letters: `cos C` as `-cos(A + B)`.
pub fn to_other_letters(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let Some((assumption, zero)) = linear_relation(context) else { return };
    let calls = form.bases(|it| it.trig().is_some_and(|call| letters(call.angle) == 1));
    for chosen in calls.into_iter().filter_map(Base::trig).take(MAX_CALLS) {
        let Some(angle) = equal_angles(chosen.angle, zero).next() else { continue };
        let shown = form.replace_trig(|call| (call == chosen).then(|| at_reduced(call, &angle)));
        context.rely_on(assumption.clone());
        changes.extend(context.change(Rule::Given, shown));
    }
}

/// Writes each angle in fewer letters where it can: `sin(A + B)` as `sin C`.
pub fn to_fewer_letters(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let (assumption, zero) = linear_relation(context)?;
    let shown = form.replace_trig(|call| in_fewer_letters(call, zero))?;
    context.rely_on(assumption.clone());
    context.change(Rule::Given, Some(shown))
}

/// The same, except that beside a function of `A - B`, one of `C` is written in `A + B`. The two
/// can then be joined.
pub fn align_angles(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let (assumption, zero) = linear_relation(context)?;
    let shown = aligned(form, zero)?;
    context.rely_on(assumption.clone());
    context.change(Rule::Given, Some(shown))
}

fn aligned(sum: &Form, zero: &Form) -> Option<Form> {
    let is_irreducible =
        |it: &Trig<'_>| letters(it.angle) > 1 && in_fewer_letters(*it, zero).is_none();
    let lone = sum.terms().iter().filter_map(|term| term.only_base()?.trig()).find(is_irreducible);
    let terms = sum.terms().iter().map(|term| {
        let mut calls = term.factors.iter().filter_map(|it| it.base.trig());
        let partner = calls.find(is_irreducible).or(lone.filter(|_| term.only_base().is_some()));
        let factors = term.factors.iter().map(|factor| {
            let new = match (factor.base.group(), factor.base.trig(), partner) {
                (Some(inner), ..) => aligned(inner, zero),
                (_, Some(call), Some(partner)) => in_letters_of(call, partner, zero),
                (_, Some(call), None) => in_fewer_letters(call, zero),
                _ => None,
            };
            new.map_or_else(|| factor.clone(), |new| new.bracketed(factor.exponent))
        });
        Term::new(term.coefficient.clone(), factors)
    });
    Some(Form::untidy(terms.collect())).filter(|new| new != sum)
}

fn in_fewer_letters(call: Trig<'_>, zero: &Form) -> Option<Form> {
    (2 * letters(call.angle) >= letters(zero)).then_some(())?;
    let angle = equal_angles(call.angle, zero).min_by_key(weight)?;
    (weight(&angle) < weight(call.angle)).then(|| at_reduced(call, &angle))
}

/// The number of letters, and then their multiples: `C - A` is lighter than `B + 2C`.
fn weight(angle: &Form) -> (usize, Rational) {
    let multiples = angle.terms().iter().filter(|term| is_letter(term));
    (letters(angle), multiples.fold(Rational::ZERO, |sum, term| sum + term.coefficient.abs()))
}

fn in_letters_of(call: Trig<'_>, partner: Trig<'_>, zero: &Form) -> Option<Form> {
    let is_shared = |term: &Term| {
        let is_same =
            |it: &Term| it.is_like(term) && it.coefficient.abs() == term.coefficient.abs();
        term.is_multiple_of_pi() || partner.angle.terms().iter().any(is_same)
    };
    let fits =
        |angle: &Form| letters(angle) > letters(call.angle) && angle.terms().iter().all(is_shared);
    equal_angles(call.angle, zero).find(fits).map(|angle| at_reduced(call, &angle))
}

/// The angle with each of its letters eliminated in turn.
fn equal_angles<'a>(angle: &'a Form, zero: &'a Form) -> impl Iterator<Item = Form> + 'a {
    angle.terms().iter().filter(|term| is_letter(term)).filter_map(move |term| {
        let like = zero.terms().iter().find(|it| it.is_like(term))?;
        Some(angle - zero.scaled(&(&term.coefficient / &like.coefficient)))
    })
}

/// The same function at another angle, with its quarter turns and its sign taken out.
fn at_reduced(call: Trig<'_>, angle: &Form) -> Form {
    let plain = || Form::call(Function::Trig(call.family, call.ratio), &angle.plus_first());
    let is_constant = !angle.has(has::VARIABLE);
    reduced(Trig { angle, ..call }).filter(|_| !is_constant).map_or_else(plain, |(_, value)| value)
}

fn is_letter(term: &Term) -> bool {
    term.only_base().is_some_and(|base| base.variable().is_some())
}

fn letters(angle: &Form) -> usize {
    angle.terms().iter().filter(|term| is_letter(term)).count()
}

fn linear_relation<'a>(context: &'a RuleContext<'_>) -> Option<&'a (Assumption, Form)> {
    let find = || {
        context.assumptions.iter().find_map(|assumption| {
            let Assumption::Compare(left, Relation::Equal, right) = assumption else { return None };
            let zero = (Form::from(left) - Form::from(right)).multiplied_out(MAX_TERMS)?;
            let is_linear =
                zero.terms().iter().all(|it| is_letter(it) || it.features() & has::VARIABLE == 0);
            (is_linear && letters(&zero) > 1).then(|| (assumption.clone(), zero))
        })
    };
    context.caches.linear_relation.get_or_init(find).as_ref()
}
