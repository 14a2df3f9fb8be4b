//! A form as a sum of one or two short terms and a number.
//!
//! Two candidates make up the target exactly when they are parallel once the target is projected
//! away, so sorting them by direction finds every pair without trying each.

use super::fit::{Subspace, TOLERANCE, dot, recognise};
use super::{Angle, Samples};
use crate::expr::Ratio::{self, Cos, Cot, Csc, Sec, Sin, Tan};
use crate::expr::Rational;
use crate::rewrite::context::RuleContext;
use crate::rewrite::form::{Form, Term};

/// At most this many of the form's own terms are candidates.
const MAX_OWN_TERMS: usize = 12;

const POINTS: usize = 8;

/// Any two directions that no formula has a reason to favour.
const PROBES: [[f64; POINTS]; 2] = [
    [0.31, -0.73, 0.59, 0.11, -0.97, 0.43, 0.83, -0.23],
    [0.67, 0.19, -0.41, 0.89, 0.29, -0.61, 0.13, 0.53],
];

/// At most this many candidates in one direction are paired.
const MAX_RUN_LENGTH: usize = 8;

/// Only this many combinations are written out, those of the smallest terms.
const MAX_FITS: usize = 4;

struct CandidateTerm<'a> {
    values: [f64; POINTS],
    /// Near the size of its form, with a sign before it.
    size: u32,
    recipe: Recipe<'a>,
}

enum Recipe<'a> {
    /// A product of two powers of ratios, each of an angle.
    Ratios([(&'a Angle, Ratio, i32); 2]),
    Term(&'a Term),
}

pub fn fits(form: &Form, angles: &[Angle], context: &RuleContext<'_>) -> Vec<Form> {
    let Some(samples) = Samples::new(form, POINTS, context) else { return Vec::new() };
    let target = &samples.target;
    if target.iter().all(|value| (value - target[0]).abs() < 1e-9 * target[0].abs().max(1.0)) {
        return Vec::from_iter(recognise(target[0]));
    }
    let mut candidates = products_of_ratios(angles, &samples, context);
    candidates.extend(own_terms(form, &samples, context));
    let mut span = Subspace::default();
    span.add(&[1.0; POINTS]);
    span.add(target);
    // With the span taken out of the probes, it need not be taken out of each candidate.
    let probes = PROBES.map(|mut probe| {
        span.remove_from(&mut probe, |_| {});
        probe
    });
    let (mut chosen, mut directions) = (Vec::new(), Vec::new());
    for candidate in &candidates {
        let [first, second] = probes.each_ref().map(|probe| dot(&candidate.values, probe));
        let length = dot(&candidate.values, &candidate.values);
        if first * first + second * second > TOLERANCE * TOLERANCE * length {
            directions.push((first / second, candidate));
        } else {
            chosen.push(vec![candidate]);
        }
    }
    directions.sort_by(|a, b| a.0.total_cmp(&b.0));
    for run in directions.chunk_by(|a, b| (a.0 - b.0).abs() <= 1e-7 * a.0.abs()) {
        let run = &run[..run.len().min(MAX_RUN_LENGTH)];
        for (at, first) in run.iter().enumerate() {
            chosen.extend(run[at + 1..].iter().map(|second| vec![first.1, second.1]));
        }
    }
    let size = |terms: &[&CandidateTerm<'_>]| terms.iter().map(|term| term.size).sum::<u32>();
    chosen.sort_by_cached_key(|terms| size(terms));
    let (mut fits, mut largest) = (Vec::new(), u32::MAX);
    for terms in &chosen {
        if fits.len() == MAX_FITS || size(terms) > largest {
            break;
        }
        if let Some(fit) = combination(terms, target) {
            // Numbers only add to the size of the terms, less the sign before the first.
            largest = largest.min(fit.size() + 1);
            fits.push(fit);
        }
    }
    fits
}

fn combination(terms: &[&CandidateTerm<'_>], target: &[f64]) -> Option<Form> {
    let mut span = Subspace::default();
    (span.add(&[1.0; POINTS]) && terms.iter().all(|term| span.add(&term.values))).then_some(())?;
    let multiples = span.solve(target)?.into_iter().map(recognise).collect::<Option<Vec<_>>>()?;
    let parts = terms.iter().zip(&multiples[1..]).map(|(term, multiple)| multiple * term.form());
    Some(Form::total([multiples[0].clone()].into_iter().chain(parts)).plus_first())
}

fn products_of_ratios<'a>(
    angles: &'a [Angle],
    samples: &Samples,
    context: &RuleContext<'_>,
) -> Vec<CandidateTerm<'a>> {
    let waves: Vec<_> = angles
        .iter()
        .filter_map(|it| Some((it, six_ratios(&it.waves(samples, context)?))))
        .collect();
    let mut candidates = Vec::new();
    let mut add = |factors: [(usize, Ratio, i32); 2]| {
        let (mut values, mut size) = ([1.0; POINTS], 0);
        for (at, ratio, power) in factors.into_iter().filter(|(.., power)| *power > 0) {
            let (angle, ratios) = &waves[at];
            for _ in 0..power {
                values
                    .iter_mut()
                    .zip(&ratios[ratio as usize])
                    .for_each(|(it, factor)| *it *= factor);
            }
            size += angle.form.size() + if power == 1 { 2 } else { 4 };
        }
        let recipe =
            Recipe::Ratios(factors.map(|(angle, ratio, power)| (waves[angle].0, ratio, power)));
        candidates.push(CandidateTerm { values, size, recipe });
    };
    for (at, (angle, _)) in waves.iter().enumerate() {
        for power in 1..=if angle.is_basic { 4 } else { 2 } {
            Ratio::ALL.into_iter().for_each(|ratio| add([(at, ratio, power), (at, Sin, 0)]));
        }
        if !angle.is_basic {
            continue;
        }
        for (first, second) in
            [(Sin, Cos), (Sin, Tan), (Cos, Cot), (Tan, Sec), (Cot, Csc), (Sec, Csc)]
        {
            for (power, other) in [(1, 1), (1, 2), (2, 1)] {
                add([(at, first, power), (at, second, other)]);
            }
        }
        for other in (0..at.min(5)).filter(|&other| waves[other].0.is_basic) {
            for (first, second) in [(Sin, Sin), (Sin, Cos), (Cos, Sin), (Cos, Cos), (Tan, Tan)] {
                add([(other, first, 1), (at, second, 1)]);
            }
        }
    }
    candidates
}

/// The values of each of [`Ratio::ALL`].
fn six_ratios((sines, cosines): &(Vec<f64>, Vec<f64>)) -> [[f64; POINTS]; 6] {
    Ratio::ALL.map(|ratio| {
        std::array::from_fn(|at| match ratio {
            Sin => sines[at],
            Cos => cosines[at],
            Tan => sines[at] / cosines[at],
            Cot => cosines[at] / sines[at],
            Sec => cosines[at].recip(),
            Csc => sines[at].recip(),
        })
    })
}

/// A term may stay as it is while the others come together.
fn own_terms<'a>(
    form: &'a Form,
    samples: &Samples,
    context: &RuleContext<'_>,
) -> Vec<CandidateTerm<'a>> {
    let terms = form
        .terms()
        .iter()
        .filter(|it| form.is_sum() && !it.factors.is_empty())
        .take(MAX_OWN_TERMS);
    let candidates = terms.filter_map(|term| {
        let form = Form::from(Term { coefficient: Rational::ONE, ..term.clone() });
        let values = samples.values(&context.write(&form))?.try_into().ok()?;
        Some(CandidateTerm { values, size: form.size() + 1, recipe: Recipe::Term(term) })
    });
    candidates.collect()
}

impl CandidateTerm<'_> {
    fn form(&self) -> Form {
        match self.recipe {
            Recipe::Ratios(factors) => Form::product(factors.map(|(angle, ratio, power)| {
                Form::trig(angle.family, ratio, &angle.form).bracketed(power)
            })),
            Recipe::Term(term) => Term { coefficient: Rational::ONE, ..term.clone() }.into(),
        }
    }
}
