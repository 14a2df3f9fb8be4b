//! Double, triple and multiple angles.

use super::note;
use super::ratios::from_sine_and_cosine;
use super::shared_power;
use crate::expr::{Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Form, Term, Trig, has};
use crate::rewrite::table::Rule;

/// At most this many cosines of a product are tried for Morrie's law.
const MAX_COSINES: usize = 64;

/// A search does not try writing out a larger multiple.
const MAX_SEARCHED_MULTIPLE: i64 = 12;

/// Larger multiples are not written out.
const MAX_MULTIPLE: i64 = 256;

/// The functions in which the sine or cosine of a multiple angle is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Both,
    Cosines,
    Sines,
    /// Whichever the function itself is.
    Same,
}

/// Writes out each whole multiple of an angle that is not a number or a multiple of π.
pub fn expand(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    expand_by(form, context, Basis::Both, whole_multiple)
}

pub fn whole_multiple(call: Trig<'_>) -> Option<i64> {
    let term =
        call.angle.as_term().filter(|it| !it.is_multiple_of_pi() && !it.factors.is_empty())?;
    term.coefficient.to_i64().filter(|&times| times > 1)
}

/// Writes each angle as a multiple of the largest that divides all those like it in `scope`.
pub fn expand_to_unit(form: &Form, context: &RuleContext<'_>, scope: &[Form]) -> Option<Change> {
    let calls: Vec<_> = scope.iter().flat_map(Form::angles).collect();
    expand_by(form, context, Basis::Same, |call| {
        call.angle.as_multiple_of_pi().is_none().then_some(())?;
        let ratios = calls.iter().filter_map(|other| other.angle.ratio_to(call.angle));
        ratios.fold(Rational::ONE, |unit, ratio| unit.gcd(&ratio)).reciprocal().to_i64()
    })
}

/// Halves each angle that is an even multiple.
pub fn halve(form: &Form, context: &RuleContext<'_>, basis: Basis) -> Option<Change> {
    expand_by(form, context, basis, |call| {
        let is_even = call.angle.has(has::VARIABLE) && call.angle.halved().content().is_integer();
        (is_even && call.is_sine_or_cosine()).then_some(2)
    })
}

/// Writes out each angle that is three times `unit`.
pub fn expand_triples(form: &Form, context: &RuleContext<'_>, unit: &Form) -> Option<Change> {
    expand_by(form, context, Basis::Same, |call| {
        call.angle.ratio_to(unit)?.to_i64().filter(|&n| n == 3)
    })
}

/// Halves each angle that is an even multiple of `unit`.
pub fn expand_doubles(
    form: &Form,
    context: &RuleContext<'_>,
    unit: &Form,
    basis: Basis,
) -> Option<Change> {
    expand_by(form, context, basis, |call| {
        (call.angle.ratio_to(unit)?.to_i64()? % 2 == 0).then_some(2)
    })
}

/// Halves the angle of each sine or cosine whose half occurs too.
pub fn to_present_halves(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let calls = Some(form.angles()).filter(|calls| calls.len() > 1)?;
    expand_by(form, context, Basis::Both, |call| {
        let is_half = |it: &Trig<'_>| call.angle.ratio_to(it.angle) == Some(2.into());
        (call.is_sine_or_cosine() && calls.iter().any(is_half)).then_some(2)
    })
}

/// Halves the angle of `sin 8a` over `sin 2a`, on the way to cancelling.
pub fn halve_over_sine(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let sines = form.factors().filter(|factor| factor.exponent < 0);
    let below = sines.filter_map(|it| it.base.trig()).find(|call| call.ratio == Ratio::Sin)?;
    expand_by(form, context, Basis::Both, |call| {
        let times = call.angle.ratio_to(below.angle)?.to_i64()?;
        (call.ratio == Ratio::Sin && matches!(times, 2 | 4 | 8)).then_some(2)
    })
}

/// Writes an angle in terms of another that occurs, or of which it is a whole multiple.
pub fn expand_each(form: &Form, context: &RuleContext<'_>, changes: &mut Vec<Change>) {
    let calls = form.angles();
    let wanted = context.ends.iter().flat_map(Form::angles);
    let wanted: Vec<Form> = wanted.map(|it| it.angle - Form::pi(it.angle.phase())).collect();
    let times =
        |whole: Trig<'_>, part: &Form| whole.angle.ratio_to(part)?.to_i64().filter(|&n| n > 1);
    let has_cosine = |whole: Trig<'_>| {
        !form
            .bases(|it| {
                it.trig().is_some_and(|it| it.ratio == Ratio::Cos && it.has_angle_of(whole))
            })
            .is_empty()
    };
    for &whole in calls.iter().filter(|_| calls.len() <= 6) {
        let own = whole.angle.content().to_i64().filter(|&n| n > 1 && whole.angle.has(!has::PI));
        let parts = calls.iter().map(|part| part.angle).chain(&wanted);
        let least = parts.filter_map(|part| times(whole, part)).min().or(own);
        let Some(least) = least.filter(|&n| n <= MAX_SEARCHED_MULTIPLE) else { continue };
        let bases: &[Basis] = match least {
            2 if has_cosine(whole) => &[Basis::Both, Basis::Cosines, Basis::Sines],
            2 => &[Basis::Both],
            3 if context.is_proving() => &[Basis::Same],
            _ => &[Basis::Same, Basis::Both],
        };
        let only = |n: i64| move |call: Trig<'_>| call.has_angle_of(whole).then_some(n);
        changes
            .extend(bases.iter().filter_map(|&basis| expand_by(form, context, basis, only(least))));
        if least > 2 && least % 2 == 0 {
            changes.extend(expand_by(form, context, Basis::Same, only(2)));
        }
    }
}

fn expand_by(
    form: &Form,
    context: &RuleContext<'_>,
    basis: Basis,
    multiple: impl Fn(Trig<'_>) -> Option<i64>,
) -> Option<Change> {
    let mut used = None;
    let shown = form.replace_trig(|call| {
        let times = multiple(call).filter(|times| (2..=MAX_MULTIPLE).contains(times))?;
        context.spend((times * times) as usize)?;
        let part = call.angle.scaled(&Rational::new(1, times));
        let new = of_multiple(Trig { angle: &part, ..call }, times as i32, basis)?;
        let rule = match times {
            2 => Rule::DoubleAngle,
            3 => Rule::TripleAngle,
            _ => Rule::MultipleAngle,
        };
        note(&mut used, rule, Rule::MultipleAngle);
        Some(new)
    });
    context.change(used?, shown)
}

/// The function of `call` at `times` its angle.
pub fn of_multiple(call: Trig<'_>, times: i32, basis: Basis) -> Option<Form> {
    let parts = |sine: &Form, cosine: &Form| de_moivre(sine, cosine, times, &call.osborn());
    let is_pole =
        call.angle.as_multiple_of_pi().is_some_and(|turns| (&turns + &turns).is_integer());
    match call.ratio {
        Ratio::Sin | Ratio::Cos => {
            let (sine, cosine) = (call.with(Ratio::Sin), call.with(Ratio::Cos));
            if times == 2 {
                return Some(of_double(call, [sine, cosine], basis));
            }
            let (odd, even) = parts(&sine, &cosine);
            let both = if call.ratio == Ratio::Sin { odd } else { even };
            let in_sines =
                basis == Basis::Sines || (basis == Basis::Same && call.ratio == Ratio::Sin);
            match basis {
                Basis::Both => Some(both),
                _ if in_sines => {
                    eliminate(&both, &cosine, &(1 - sine.pow(2).scaled(&call.osborn())))
                }
                _ => eliminate(&both, &sine, &(1 - cosine.pow(2)).scaled(&call.osborn())),
            }
        }
        Ratio::Tan if !is_pole => {
            let (odd, even) = parts(&call.with(Ratio::Tan), &1.into());
            Some(odd / even)
        }
        Ratio::Cot if !is_pole => {
            let (odd, even) = parts(&1.into(), &call.with(Ratio::Cot));
            Some(even / odd)
        }
        _ => None,
    }
}

/// The commonest case, without de Moivre's sums.
fn of_double(call: Trig<'_>, [sine, cosine]: [Form; 2], basis: Basis) -> Form {
    let sines = || sine.pow(2).scaled(&call.osborn());
    match (call.ratio, basis) {
        (Ratio::Sin, _) => (&sine * cosine).doubled(),
        (_, Basis::Both) => cosine.pow(2) - sines(),
        (_, Basis::Sines) => 1 - sines().doubled(),
        (_, Basis::Cosines | Basis::Same) => cosine.pow(2).doubled() - Form::from(1),
    }
}

/// The imaginary and real parts of `(cosine + i sine)^times`.
pub fn de_moivre(sine: &Form, cosine: &Form, times: i32, osborn: &Rational) -> (Form, Form) {
    let mut parts = [Vec::new(), Vec::new()];
    let mut binomial = Rational::ONE;
    for k in 0..=times {
        let coefficient = &binomial * (-osborn).pow(k / 2);
        let powers = [sine.bracketed(k), cosine.bracketed(times - k)];
        parts[(k % 2) as usize].push(Term::new(coefficient, powers));
        binomial = binomial * Rational::new((times - k).into(), (k + 1).into());
    }
    let [even, odd] = parts.map(Form::sum);
    (odd, even)
}

/// A polynomial with `square` in place of the square of `function`.
fn eliminate(polynomial: &Form, function: &Form, square: &Form) -> Option<Form> {
    let base = function.as_base()?;
    let terms = polynomial.terms().iter().map(|term| {
        let half = term.exponent_of(base) / 2;
        term.without(base, 2 * half).times(&Term::new(Rational::ONE, [square.bracketed(half)]))
    });
    let mut terms = Form::sum(terms).multiplied_out(super::MAX_TERMS)?.terms().to_vec();
    terms.sort_by_key(|term| -term.factors.iter().map(|factor| factor.exponent).sum::<i32>());
    Some(Form::sum(terms).plus_first())
}

/// `sin a cos a` to half of `sin 2a`.
pub fn double_products(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
        term.factors.iter().enumerate().find_map(|(at, sine)| {
            let call = sine.base.trig().filter(|call| call.ratio == Ratio::Sin)?;
            let is_partner = |it: Trig<'_>| it.ratio == Ratio::Cos && it.has_angle_of(call);
            let cosine = term.factors.iter().find(|it| it.base.trig().is_some_and(is_partner))?;
            let power = shared_power(sine.exponent, cosine.exponent)?;
            let mut rest = term.without(&sine.base, power).without(&cosine.base, power);
            let double = call.at(Ratio::Sin, &call.angle.doubled()).halved().pow(power);
            rest.coefficient = &rest.coefficient * &double.as_term()?.coefficient;
            rest.factors.insert_many(at.min(rest.factors.len()), double.factors().cloned());
            Some(Form::untidy(vec![rest]))
        })
    });
    context.change(Rule::DoubleAngle, shown)
}

/// `cos a cos 2a cos 4a` to `sin 8a` over `8 sin a`.
pub fn morrie(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::SINE_OR_COSINE, &mut |term| {
        let cosines = term.factors.iter().filter(|factor| factor.exponent > 0);
        let cosines = cosines
            .filter_map(|it| Some((it, it.base.trig().filter(|it| it.ratio == Ratio::Cos)?)));
        let cosines: Vec<_> = cosines.take(MAX_COSINES).collect();
        let double_of = |call: Trig<'_>| {
            let is_double = |it: Trig<'_>| it.angle.ratio_to(call.angle) == Some(2.into());
            cosines.iter().find(|(_, it)| it.family == call.family && is_double(*it))
        };
        let runs = cosines.iter().map(|first| {
            std::iter::successors(Some(first), |(_, call)| double_of(*call)).collect::<Vec<_>>()
        });
        // Two double angles in a letter are as quick, and better known.
        let least = if term.features() & has::VARIABLE == 0 { 2 } else { 3 };
        let run = runs.max_by_key(Vec::len).filter(|run| run.len() >= least)?;
        let (first, times) = (run[0].1, Rational::from(2).pow(run.len() as i32));
        // With the sine at hand, the double angle does it.
        let is_sine = |it: Trig<'_>| it.ratio == Ratio::Sin && it.has_angle_of(first);
        if term.factors.iter().any(|it| it.exponent > 0 && it.base.trig().is_some_and(is_sine))
            || first.angle.as_multiple_of_pi().is_some_and(|turns| turns.is_integer())
        {
            return None;
        }
        let rest = run.iter().fold(term.clone(), |rest, (factor, _)| rest.without(&factor.base, 1));
        let above = first.at(Ratio::Sin, &first.angle.scaled(&times));
        let quotient = above / first.with(Ratio::Sin).scaled(&times);
        Some(Form::untidy(vec![quotient.to_term().times(&rest)]))
    });
    context.change(Rule::Morrie, shown)
}

/// Writes `sin 2a` and `cos 2a` in `tan a`, where the other side of a proof has a tangent.
pub fn to_half_tangents(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    context.is_proving().then_some(())?;
    let tangents = context
        .ends
        .iter()
        .flat_map(|end| end.bases(|it| it.trig().is_some_and(|it| it.ratio == Ratio::Tan)));
    let halves: Vec<Form> = tangents
        .filter_map(|it| it.trig())
        .map(|it| it.angle - Form::pi(it.angle.phase()))
        .collect();
    let shown = form.replace_trig(|call| {
        let half =
            Some(call.angle.halved()).filter(|it| call.is_circular() && halves.contains(it))?;
        let tangent = call.at(Ratio::Tan, &half);
        let below = 1 + tangent.pow(2);
        let (sine, cosine) = (tangent.doubled() / &below, (1 - tangent.pow(2)) / below);
        (!matches!(call.ratio, Ratio::Tan | Ratio::Cot))
            .then(|| from_sine_and_cosine(call.ratio, &sine, &cosine))
    });
    context.change(Rule::DoubleInTangents, shown)
}
