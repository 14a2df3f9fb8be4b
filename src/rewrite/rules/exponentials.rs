//! Powers, exponentials and logarithms.

use super::for_each_sum;
use super::ratios::{from_sine_and_cosine, powers_in};
use crate::expr::{Family, Function, Ratio, Rational};
use crate::rewrite::context::{Change, RuleContext};
use crate::rewrite::form::{Base, BaseKind, Factor, Form, Term, Trig, has, prime_powers};
use crate::rewrite::table::Rule;

/// A larger coefficient of a logarithm is not made an exponent.
const MAX_POWER: i64 = 64;

fn exp(power: &Form) -> Form {
    Form::call(Function::Exp, power)
}

/// The function and the real argument of a natural logarithm.
fn logarithm(base: &Base) -> Option<(Function, &Form)> {
    match base.kind() {
        BaseKind::Call(function @ (Function::Ln | Function::Log), argument)
            if !base.has(has::IMAGINARY) =>
        {
            Some((*function, argument))
        }
        _ => None,
    }
}

/// The one logarithm in a term, and what multiplies it.
fn logarithm_in(term: &Term) -> Option<(Function, &Form, Term)> {
    let mut logarithms = term.factors.iter().filter(|factor| logarithm(&factor.base).is_some());
    let only = logarithms.next().filter(|it| it.exponent == 1 && logarithms.next().is_none())?;
    let (function, argument) = logarithm(&only.base)?;
    Some((function, argument, term.without(&only.base, 1)))
}

pub fn hyperbolic_to_exponentials(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::HYPERBOLIC, |base| {
        let call = base.trig().filter(|call| !call.is_circular())?;
        let (rising, falling, two) = (exp(call.angle), exp(&-call.angle), Form::from(2));
        let (sine, cosine) = ((&rising - &falling) / &two, (rising + falling) / two);
        Some(from_sine_and_cosine(call.ratio, &sine, &cosine))
    });
    context.change(Rule::Hyperbolic, shown)
}

/// The same, only where there are other powers of e, or logarithms, to meet.
pub fn hyperbolic_among_exponentials(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let mut forms = context.ends.iter().chain([form]);
    forms
        .any(|it| it.has(has::EXP | has::LOGARITHM))
        .then(|| hyperbolic_to_exponentials(form, context))?
}

/// `e^a ± e^b` as a hyperbolic function, times a power of e unless `b = -a`.
pub fn exponentials_to_hyperbolic(
    form: &Form,
    context: &RuleContext<'_>,
    changes: &mut Vec<Change>,
) {
    let parts = |term: &Term| {
        let (power, rest) = term.split(|factor| factor.base.argument_of(Function::Exp).is_some());
        let power = power.only_base().and_then(|base| base.argument_of(Function::Exp)).cloned();
        (power.unwrap_or_else(|| 0.into()), Form::from(rest))
    };
    for_each_sum(form, context, changes, |sum, offer| {
        let is_fit = sum.has(has::EXP) && !sum.has(has::IMAGINARY) && sum.terms().len() <= 6;
        let terms: Vec<_> = sum.terms().iter().filter(|_| is_fit).map(parts).collect();
        for (first, (a, scale)) in terms.iter().enumerate() {
            for (second, (b, other)) in terms.iter().enumerate().skip(first + 1) {
                let Some(sign) = other.ratio_to(scale).filter(|it| it.abs().is_one()) else {
                    continue;
                };
                let ratio = if sign.is_one() { Ratio::Cos } else { Ratio::Sin };
                let wave = Form::trig(Family::Hyperbolic, ratio, &(a - b).halved());
                let new = scale.doubled() * exp(&(a + b).halved()) * wave;
                offer(Rule::Hyperbolic, sum.with_terms(&[first, second], new.terms()));
            }
        }
    });
}

pub fn euler(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::IMAGINARY, |base| {
        let power = base.argument_of(Function::Exp)?;
        let unit = power.factors().map(|it| &it.base).find(|it| it.is_imaginary_unit())?;
        let turning = power.terms().iter().filter(|term| term.exponent_of(unit) == 1);
        let angle = Form::sum(turning.map(|term| term.without(unit, 1)));
        let wave = |ratio: Ratio| Form::trig(Family::Circular, ratio, &angle);
        let rest = power - angle.distributed_over(&unit.into());
        Some(exp(&rest) * (wave(Ratio::Cos) + Form::from(unit) * wave(Ratio::Sin)))
    });
    context.change(Rule::Euler, shown)
}

/// A circular function of `ia` as a hyperbolic function of `a`, and the other way round.
pub fn imaginary_angles(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::IMAGINARY, |base| {
        let call = base.trig()?;
        let unit =
            Form::from(call.angle.factors().map(|it| &it.base).find(|it| it.is_imaginary_unit())?);
        let angle =
            Some((-&unit).distributed_over(call.angle)).filter(|it| !it.has(has::IMAGINARY))?;
        let family = if call.is_circular() { Family::Hyperbolic } else { Family::Circular };
        Some(unit.pow(powers_in(call.ratio).0) * Form::trig(family, call.ratio, &angle))
    });
    context.change(Rule::ImaginaryAngle, shown)
}

/// `cos a ± i sin a` as a power of e.
pub fn to_polar(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::IMAGINARY, &mut |sum| {
        let unit = sum.factors().map(|it| &it.base).find(|it| it.is_imaginary_unit())?;
        sum.terms().iter().enumerate().take(8).find_map(|(first, term)| {
            let is_cosine = |it: &Trig<'_>| it.ratio == Ratio::Cos && it.is_circular();
            let call = term.factors.iter().find_map(|it| it.base.trig().filter(is_cosine))?;
            let scale = Form::from(term.clone()) / call.with(Ratio::Cos);
            let partner = &scale * Form::from(unit) * call.with(Ratio::Sin);
            let second = sum
                .terms()
                .iter()
                .position(|it| partner.as_term().is_some_and(|p| p.is_like(it)))?;
            let sign = Form::from(sum.terms()[second].clone())
                .ratio_to(&partner)
                .filter(|it| it.abs().is_one())?;
            let new = scale * exp(&(Form::from(unit) * call.angle.scaled(&sign)));
            Some(sum.with_terms(&[first, second], new.terms()))
        })
    });
    context.change(Rule::Euler, shown)
}

/// `e^{k ln a}`, `ln e^a` and `ln 1`.
pub fn undo(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::LOGARITHM, |base| match base.kind() {
        BaseKind::Call(Function::Exp, power) => power.terms().iter().find_map(|term| {
            let (_, argument, times) = logarithm_in(term)?;
            let raised = Form::from(BaseKind::Power(argument.clone(), times.into()));
            Some(raised * exp(&(power - Form::from(term.clone()))))
        }),
        BaseKind::Logarithm(base, argument) => (base == argument).then(|| 1.into()),
        _ => match logarithm(base)?.1 {
            one if one.is_number(1) => Some(0.into()),
            argument => argument.as_base()?.argument_of(Function::Exp).cloned(),
        },
    });
    context.change(Rule::ExpAndLog, shown)
}

pub fn change_base(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::LOGARITHM, |base| {
        let BaseKind::Logarithm(base, argument) = base.kind() else { return None };
        Some(Form::call(Function::Ln, argument) / Form::call(Function::Ln, base))
    });
    context.change(Rule::ChangeOfBase, shown)
}

/// Makes one logarithm of those in a sum that have the same multiplier but for a number.
pub fn join_logarithms(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_sums(has::LOGARITHM, &mut |sum| {
        let found =
            sum.terms().iter().enumerate().filter_map(|(at, it)| Some((at, logarithm_in(it)?)));
        let mut found: Vec<_> = found.collect();
        let (_, (function, _, multiplier)) = found.first()?.clone();
        found.retain(|(_, (_, _, times))| times.is_like(&multiplier));
        let content = found.iter().fold(Rational::ZERO, |gcd, (_, it)| gcd.gcd(&it.2.coefficient));
        let is_whole = found.len() == 1 && content.is_integer();
        let unit = if is_whole { Rational::ONE } else { content };
        let powers = found.iter().map(|(_, (_, argument, times))| {
            let power = (&times.coefficient / &unit).to_i64().filter(|it| it.abs() <= MAX_POWER)?;
            Some(argument.bracketed(power as i32))
        });
        let product = Term::new(Rational::ONE, powers.collect::<Option<Vec<_>>>()?);
        if product.only_base().is_some() {
            return None;
        }
        let joined = Base::new(BaseKind::Call(function, Form::untidy(vec![product])));
        let new = Term { coefficient: unit, ..multiplier }.without(&joined, -1);
        Some(sum.with_terms(&found.iter().map(|(at, _)| *at).collect::<Vec<_>>(), &[new]))
    });
    context.change(Rule::Logarithms, shown)
}

/// Takes out of each logarithm its numbers, its positive factors and its exponents.
pub fn split_logarithms(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::LOGARITHM, |base| {
        let (function, argument) = logarithm(base)?;
        let term = argument.as_term()?;
        let log = |form: &Form| Form::call(function, form);
        let primes = prime_powers(&term.coefficient.abs()).into_iter();
        let mut parts: Vec<Form> =
            primes.map(|(prime, times)| i64::from(times) * log(&prime.into())).collect();
        let mut rest = Term::number(&term.coefficient / term.coefficient.abs());
        for factor in &term.factors {
            match as_positive_power(factor, context) {
                Some((base, exponent)) => parts.push(exponent * log(&base)),
                None => rest.factors.push(factor.clone()),
            }
        }
        let rest = Form::from(rest);
        parts.extend((!rest.is_number(1)).then(|| log(&rest)));
        Some(Form::total(parts)).filter(|new| new.as_base() != Some(base) && !rest.is_number(-1))
    });
    context.change(Rule::Logarithms, shown)
}

/// A factor as a power of something that is positive wherever the factor is not 0.
fn as_positive_power(factor: &Factor, context: &RuleContext<'_>) -> Option<(Form, Form)> {
    let (whole, times) = (Form::from(&factor.base), Form::from(i64::from(factor.exponent)));
    let positive = |form: &Form| context.is_positive(form).then(|| context.relied_sign(form));
    match factor.base.kind() {
        BaseKind::Root(radicand, index) if index % 2 == 0 || positive(radicand).is_some() => {
            Some((radicand.clone(), times / Form::from(i64::from(*index))))
        }
        BaseKind::Power(base, exponent) => positive(base).map(|_| (base.clone(), times * exponent)),
        _ if positive(&whole).is_some() => Some((whole, times)),
        _ => (factor.exponent % 2 == 0).then(|| (Form::call(Function::Abs, &whole), times)),
    }
}

/// The laws of exponents, for exponents that are not numbers.
pub fn join_powers(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_terms(has::POWER, &mut |term| {
        term.factors.iter().filter(|it| !it.base.has(has::IMAGINARY)).find_map(|factor| {
            let (base, exponent) =
                as_power(factor).filter(|_| matches!(factor.base.kind(), BaseKind::Power(..)))?;
            let rest = term.without(&factor.base, factor.exponent);
            if let Some(new) = simpler_power(&base, &exponent, context) {
                return Some(Form::from(rest) * new);
            }
            rest.factors.iter().find_map(|other| {
                let (other_base, other_exponent) = as_power(other)?;
                let joined = match other_exponent.ratio_to(&exponent).and_then(|it| it.to_i64()) {
                    _ if other_base == base => power(base.clone(), &exponent + other_exponent),
                    Some(1) => power(&base * other_base, exponent.clone()),
                    Some(-1) => power(&base / other_base, exponent.clone()),
                    _ if other_base == base.pow(-1) => {
                        power(base.clone(), &exponent - other_exponent)
                    }
                    _ => return None,
                };
                Some(Form::from(rest.without(&other.base, other.exponent)) * joined)
            })
        })
    });
    context.change(Rule::Exponents, shown)
}

/// `4^{x + 1}` as `4 (2^x)^2`.
pub fn split_powers(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_bases(has::POWER, |whole| {
        let BaseKind::Power(base, exponent) = whole.kind() else { return None };
        let primes = prime_powers(&base.as_rational().filter(Rational::is_positive)?);
        let powers = primes.iter().flat_map(|(prime, times)| {
            exponent.terms().iter().map(move |term| {
                let term = term.scaled(&i64::from(*times).into());
                let count =
                    term.coefficient.to_i64().filter(|it| it.abs() <= MAX_POWER).unwrap_or(1);
                power(prime.clone().into(), term.scaled(&Rational::new(1, count)).into())
                    .bracketed(count as i32)
            })
        });
        Some(Form::product(powers)).filter(|new| new.as_base() != Some(whole))
    });
    context.change(Rule::Exponents, shown)
}

/// `1 / a^x` as `(1/a)^x`.
pub fn invert_bases(form: &Form, context: &RuleContext<'_>) -> Option<Change> {
    let shown = form.replace_factors(has::POWER, &mut |factor| {
        let BaseKind::Power(base, exponent) = factor.base.kind() else { return None };
        (factor.exponent == -1).then(|| power(base.pow(-1), exponent.clone()).bracketed(1))
    });
    context.change(Rule::Exponents, shown)
}

fn power(base: Form, exponent: Form) -> Form {
    BaseKind::Power(base, exponent).into()
}

fn as_power(factor: &Factor) -> Option<(Form, Form)> {
    let times = Rational::from(i64::from(factor.exponent));
    match factor.base.kind() {
        _ if factor.base.has(has::IMAGINARY) => None,
        BaseKind::Power(base, exponent) => Some((base.clone(), exponent.scaled(&times))),
        _ => Some(((&factor.base).into(), times.into())),
    }
}

fn simpler_power(base: &Form, exponent: &Form, context: &RuleContext<'_>) -> Option<Form> {
    if base.is_number(1) || (base.is_number(-1) && context.is_integer(&exponent.halved())) {
        context.rely_on_integers(&if base.is_number(1) { 0.into() } else { exponent.clone() });
        return Some(1.into());
    }
    let term = base.as_term().filter(|term| term.coefficient.is_one())?;
    let [factor] = term.factors.as_slice() else { return None };
    if let Some(power) = factor.base.argument_of(Function::Exp) {
        return Some(exp(&(power * exponent)));
    }
    let (inner, times) = match factor.exponent {
        -1 => as_power(factor).filter(|(_, times)| times.is_number(-1))?,
        _ => as_positive_power(factor, context).filter(|(_, times)| !times.is_number(1))?,
    };
    Some(power(inner, times * exponent))
}
