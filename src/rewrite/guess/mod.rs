//! Short forms suggested by a form's values, or by its canonical form.
//!
//! Nothing here is trusted: a suggestion is used only once it is proved equal, and then derived.

mod fit;
mod product;
mod sum;

use super::context::{RuleContext, SUBQUERY_BUDGET};
use super::form::{Base, BaseKind, Form, Term, has};
use super::rules::angles;
use super::sample::Samples;
use super::search::Objective;
use crate::decide;
use crate::expr::{Expr, Family, Function, Ratio, Rational, Symbol};

/// The search finds the short form of a fraction up to this size without the canonical form.
const MAX_SEARCHED_FRACTION: u32 = 16;

/// At most this many angles are tried.
const MAX_ANGLES: usize = 20;

/// An angle that a short form might have.
struct Angle {
    family: Family,
    form: Form,
    /// It occurs in the form, or is one term of an angle that does.
    is_basic: bool,
}

impl Angle {
    /// Its sines and its cosines at the sample points.
    fn waves(&self, samples: &Samples, context: &RuleContext<'_>) -> Option<(Vec<f64>, Vec<f64>)> {
        let values = samples.values(&context.write(&self.form))?.into_iter();
        Some(match self.family {
            Family::Circular => values.map(f64::sin_cos).unzip(),
            Family::Hyperbolic => values.map(|value| (value.sinh(), value.cosh())).unzip(),
        })
    }
}

pub fn suggestions(form: &Form, cost: Objective<'_>, context: &RuleContext<'_>) -> Vec<Form> {
    if form.has(has::IMAGINARY) || context.spend(20 * form.size() as usize + 4000).is_none() {
        return Vec::new();
    }
    let mut found = Vec::new();
    if !form.has(has::VARIABLE) {
        found.extend(constant(form, context));
    }
    found.extend(angle(form, context));
    if found.is_empty()
        && form.has(has::TRIG | has::EXP | has::INVERSE | has::LOGARITHM | has::RADICAL)
    {
        found = with_radians_as_variable(form, |form| function(form, cost, context));
    }
    if found.is_empty()
        && form.has(has::TRIG)
        && form.has(has::DENOMINATOR)
        && form.size() > MAX_SEARCHED_FRACTION
    {
        let ask = |budget: &_| decide::canonical(&context.write(form), context.assumptions, budget);
        let canonical = context.budget.share(SUBQUERY_BUDGET, ask).map(|it| Form::from(&it).tidy());
        found.extend(canonical.ok().filter(|it| it.size() < form.size() + form.size() / 2));
    }
    found
}

fn constant(form: &Form, context: &RuleContext<'_>) -> Option<Form> {
    let value = context.value(form)?;
    if let Some(number) = fit::recognise(value) {
        return Some(number);
    }
    let ask = |budget: &_| decide::exact_value(&context.write(form), budget);
    let exact = context.budget.share(SUBQUERY_BUDGET, ask).map(|it| Form::from(&it).tidy());
    let angles = candidate_angles(form);
    let waves = angles
        .iter()
        .filter(|it| it.form.has(has::PI))
        .flat_map(|angle| Ratio::ALL.map(|ratio| Form::trig(angle.family, ratio, &angle.form)));
    let multiples =
        waves.filter_map(|wave| Some(fit::recognise_simple(value / context.value(&wave)?)? * wave));
    exact.into_iter().chain(multiples).min_by_key(Form::size)
}

/// An inverse function as a multiple of its one variable, or of an inverse function of that, plus
/// a multiple of π.
fn angle(form: &Form, context: &RuleContext<'_>) -> Option<Form> {
    const POINTS: usize = 6;
    let base = form.as_base()?;
    matches!(base.kind(), BaseKind::Call(Function::Inverse(Family::Circular, _), _))
        .then_some(())?;
    let [variable] = form.bases(|it| it.variable().is_some())[..] else { return None };
    let (variable, samples) = (Form::from(variable), Samples::new(form, POINTS, context)?);
    let inverse = |ratio| Form::call(Function::Inverse(Family::Circular, ratio), &variable);
    let units = [Ratio::Tan, Ratio::Sin, Ratio::Cos].map(inverse);
    let fits = [variable.clone()].into_iter().chain(units).filter_map(|unit| {
        let mut span = fit::Subspace::default();
        span.add(&[std::f64::consts::PI; POINTS]);
        span.add(&samples.values(&context.write(&unit))?).then_some(())?;
        let multiples = span.solve(&samples.target)?;
        let [turns, times] = [0, 1].map(|at| fit::recognise_simple(multiples[at])?.as_rational());
        Some((Form::pi(turns?) + unit.scaled(&times?)).plus_first())
    });
    fits.min_by_key(Form::size)
}

fn function(form: &Form, cost: Objective<'_>, context: &RuleContext<'_>) -> Vec<Form> {
    let angles = if form.has(has::VARIABLE) { candidate_angles(form) } else { return Vec::new() };
    let sum = sum::fits(form, &angles, context).into_iter().min_by_key(cost);
    let is_open = sum.as_ref().is_none_or(|sum| sum.size() > 7);
    let product = is_open.then(|| product::fit(form, &angles, context)).flatten();
    sum.into_iter().chain(product).collect()
}

/// An identity in `sin 1` and `cos 3` is one in `sin t` and `cos 3t`.
fn with_radians_as_variable(form: &Form, suggest: impl Fn(&Form) -> Vec<Form>) -> Vec<Form> {
    let radian = Base::new(BaseKind::Atom(Expr::variable(&Symbol::new("radian"))));
    let general = form.replace_trig(|call| {
        let number = call.angle.terms().iter().find(|term| term.factors.is_empty())?;
        let angle =
            call.angle - Form::from(number.clone()) + Form::from(number.without(&radian, -1));
        Some(Form::call(Function::Trig(call.family, call.ratio), &angle))
    });
    let special = |it: Form| it.substitute(&radian, &1.into()).map_or(it, |it| it.tidy());
    match general {
        Some(general) => suggest(&general.tidy()).into_iter().map(special).collect(),
        None => suggest(form),
    }
}

#[derive(Default)]
struct Angles(Vec<Angle>);

impl Angles {
    fn add(&mut self, family: Family, form: Form, is_basic: bool) {
        let form = if form.is_backward() { -form } else { form };
        let is_new = !self.0.iter().any(|it| it.family == family && it.form == form);
        if is_new && !form.is_zero() && self.0.len() < MAX_ANGLES {
            self.0.push(Angle { family, form, is_basic });
        }
    }
}

/// The angles that occur, and then their parts, halves, doubles, sums and multiples.
fn candidate_angles(form: &Form) -> Vec<Angle> {
    let present = present_angles(form);
    let varies = |term: &&Term| term.features() & has::VARIABLE != 0;
    let unshifted = |angle: &Form| match angle.has(has::VARIABLE) {
        true => Form::sum(angle.terms().iter().filter(varies).cloned()),
        false => angle.clone(),
    };
    let mut angles = Angles::default();
    for (family, angle) in &present {
        for term in angle.terms().iter().filter(varies) {
            angles.add(*family, Term { coefficient: Rational::ONE, ..term.clone() }.into(), true);
        }
    }
    let units: Vec<_> = angles.0.iter().map(|unit| (unit.family, unit.form.clone())).collect();
    for (family, angle) in &present {
        angles.add(*family, unshifted(angle), true);
        angles.add(*family, angle.clone(), true);
    }
    for (family, angle) in units.iter().chain(&present) {
        angles.add(*family, unshifted(angle).doubled(), false);
        angles.add(*family, unshifted(angle).halved(), false);
    }
    for (family, angle) in present.iter().filter(|(_, angle)| angle.is_sum() && angle.has(has::PI))
    {
        for other in [angle.doubled(), angle.halved(), (angle + Form::pi(Rational::HALF)).halved()]
        {
            angles.add(*family, other, false);
        }
    }
    let few = if units.len() > 1 { &units } else { &present };
    for (at, (family, first)) in few.iter().enumerate() {
        for (_, second) in few[..at].iter().filter(|(other, _)| other == family) {
            angles.add(*family, second + first, false);
            angles.add(*family, second - first, false);
        }
    }
    if let [(family, _), _, _, ..] = units.as_slice() {
        angles.add(*family, Form::total(units.iter().map(|(_, unit)| unit.clone())), false);
    }
    // A sum of sines in arithmetic progression ends half a step past its last angle.
    if let ([(family, unit)], Some((_, last))) =
        (units.as_slice(), present.get(2..).and_then(<[_]>::last))
    {
        angles.add(*family, last + unit.halved(), false);
        angles.add(*family, (last + unit).halved(), false);
    }
    for times in 3..=8 {
        units
            .iter()
            .for_each(|(family, unit)| angles.add(*family, unit.scaled(&times.into()), false));
    }
    angles.0
}

/// The reduced angles of a form, and the exponents of e as hyperbolic angles.
fn present_angles(form: &Form) -> Vec<(Family, Form)> {
    let calls = form.angles().into_iter().filter_map(|call| {
        let reduced = angles::reduced(call).map_or_else(|| call.with(Ratio::Sin), |(_, it)| it);
        reduced.angles().first().map(|it| (it.family, it.angle.clone()))
    });
    let powers = form.bases(|base| base.argument_of(Function::Exp).is_some());
    let powers = powers.iter().filter_map(|base| base.argument_of(Function::Exp));
    calls.chain(powers.map(|it| (Family::Hyperbolic, it.clone()))).take(8).collect()
}
