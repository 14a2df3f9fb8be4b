//! A form as one product of powers. Its logarithm is linear in the logarithms of the factors.

use super::fit::{Subspace, recognise};
use super::{Angle, Samples};
use crate::expr::Ratio;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::{Base, Form, has};

const MAX_OTHER_FACTORS: usize = 6;

pub fn fit(form: &Form, angles: &[Angle], context: &RuleContext<'_>) -> Option<Form> {
    let others = other_factors(form);
    let samples = Samples::new(form, 2 * angles.len() + others.len() + 4, context)?;
    let logarithms = |values: &[f64]| values.iter().map(|it| it.abs().ln()).collect::<Vec<_>>();
    let target = logarithms(&samples.target);
    let mut span = Subspace::default();
    span.add(&vec![1.0; target.len()]);
    let mut factors: Vec<(Form, Vec<f64>)> = Vec::new();
    let plain = others.into_iter().map(|base| {
        let factor = Form::from(base);
        Some(vec![(factor.clone(), samples.values(&context.write(&factor))?)])
    });
    let waves = angles.iter().map(|angle| {
        let (sines, cosines) = angle.waves(&samples, context)?;
        let wave = |ratio| Form::trig(angle.family, ratio, &angle.form);
        Some(vec![(wave(Ratio::Sin), sines), (wave(Ratio::Cos), cosines)])
    });
    let exponents = plain.chain(waves).flatten().find_map(|batch| {
        factors.extend(batch.into_iter().filter(|(_, values)| span.add(&logarithms(values))));
        span.solve(&target)
    })?;
    let (mut product, mut coefficient) = (Form::from(1), samples.target[0]);
    for ((factor, values), exponent) in factors.iter().zip(&exponents[1..]) {
        let whole =
            Some(exponent.round()).filter(|it| (exponent - it).abs() < 1e-4 && it.abs() < 100.0)?;
        product = product * factor.pow(whole as i32);
        coefficient /= values[0].powi(whole as i32);
    }
    Some(recognise(coefficient)? * product)
}

/// The factors, in brackets or not, that are neither sines and their kin nor sums of them.
fn other_factors(form: &Form) -> Vec<&Base> {
    let mut found = Vec::new();
    let mut pending = vec![form];
    while let Some(sum) = pending.pop() {
        for base in sum.factors().map(|factor| &factor.base) {
            pending.extend(base.group());
            let is_wave = base.trig().is_some() || (base.group().is_some() && base.has(has::TRIG));
            if !is_wave && base.has(has::VARIABLE) && !found.contains(&base) {
                found.push(base);
            }
        }
    }
    if form.has(has::INVERSE | has::LOGARITHM | has::RADICAL) {
        found.extend(form.bases(|base| base.variable().is_some()));
    }
    found.truncate(MAX_OTHER_FACTORS);
    found
}
