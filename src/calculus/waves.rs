//! An expression as a sum of waves, by the product-to-sum formulas.

use std::collections::BTreeMap;

use super::context::Context;
use super::terms::{Atom, Terms};
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational, Symbol};

/// Higher powers of a sine are left in the amplitude.
const MAX_POWER: i64 = 32;

/// `amplitude`·e^(`rate`·x)·cos(`frequency`·x + `phase`). Only the amplitude may mention x.
#[derive(Debug, Clone, Default)]
pub struct Wave {
    pub amplitude: Terms,
    pub rate: Terms,
    pub frequency: Terms,
    pub phase: Terms,
}

impl Wave {
    pub fn angle_at(&self, x: &Expr) -> Expr {
        self.frequency.to_expr() * x.clone() + self.phase.to_expr()
    }
}

/// No two of the waves differ only in amplitude.
pub fn waves(terms: &Terms, variable: &Symbol, context: &Context) -> Option<Vec<Wave>> {
    let mut all = Vec::new();
    for (monomial, amplitude) in terms.collected(|atom| atom.mentions(variable)) {
        let mut product = vec![Wave { amplitude, ..Wave::default() }];
        for (atom, exponent) in monomial {
            let (factor, count) =
                as_waves(&atom, &exponent, variable, context).unwrap_or_else(|| {
                    (vec![Wave { amplitude: Terms::atom(atom, exponent), ..Wave::default() }], 1)
                });
            for _ in 0..count {
                product = multiplied(&product, &factor, context)?;
            }
        }
        all.extend(product);
    }
    merged(all, context)
}

/// The waves of a factor, and how often it is repeated.
fn as_waves(
    atom: &Atom,
    exponent: &Rational,
    variable: &Symbol,
    context: &Context,
) -> Option<(Vec<Wave>, i64)> {
    let growth = |[constant, rate]: [Terms; 2], factor: Rational| {
        let amplitude = constant.exp(context.budget)?.scaled(&factor);
        Some(Wave { amplitude, rate, ..Wave::default() })
    };
    let call = match atom {
        Atom::Exp(power) => {
            let line = context.line(power, variable)?.map(|part| part.scaled(exponent));
            return Some((vec![growth(line, Rational::ONE)?], 1));
        }
        Atom::Plain(call) => call.node(),
        _ => return None,
    };
    let Node::Call(Function::Trig(family, ratio @ (Ratio::Sin | Ratio::Cos)), angle) = call else {
        return None;
    };
    let count = exponent.to_i64().filter(|count| (1..=MAX_POWER).contains(count))?;
    let [phase, frequency] = context.line(angle, variable)?;
    let is_sine = *ratio == Ratio::Sin;
    let factor = match family {
        Family::Circular => {
            let lag = Terms::pi_times(&if is_sine { Rational::HALF } else { Rational::ZERO });
            vec![Wave { amplitude: 1.into(), frequency, phase: &phase - &lag, ..Wave::default() }]
        }
        Family::Hyperbolic => {
            let falling = Rational::new(if is_sine { -1 } else { 1 }, 2);
            vec![
                growth([-&phase, -&frequency], falling)?,
                growth([phase, frequency], Rational::HALF)?,
            ]
        }
    };
    Some((factor, count))
}

fn multiplied(left: &[Wave], right: &[Wave], context: &Context) -> Option<Vec<Wave>> {
    let mut products = Vec::new();
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        let amplitude = a.amplitude.times(&b.amplitude, context.budget)?.scaled(&Rational::HALF);
        for sign in [1, -1].map(Rational::from) {
            products.push(Wave {
                amplitude: amplitude.clone(),
                rate: &a.rate + &b.rate,
                frequency: &a.frequency + &b.frequency.scaled(&sign),
                phase: &a.phase + &b.phase.scaled(&sign),
            });
        }
    }
    merged(products, context)
}

fn merged(waves: Vec<Wave>, context: &Context) -> Option<Vec<Wave>> {
    let mut sums = BTreeMap::<_, Terms>::new();
    for Wave { mut amplitude, rate, mut frequency, mut phase } in waves {
        if frequency.looks_negative() {
            (frequency, phase) = (-&frequency, -&phase);
        }
        if frequency.is_zero() && !phase.is_zero() {
            amplitude =
                amplitude.times(&context.value_of(Function::COS, &phase)?, context.budget)?;
            phase = Terms::default();
        }
        let half_turns = phase.half_turns().floor();
        if !(&half_turns * Rational::HALF).is_integer() {
            amplitude = -&amplitude;
        }
        let sum =
            sums.entry((rate, frequency, &phase - &Terms::pi_times(&half_turns))).or_default();
        *sum = &*sum + &amplitude;
    }
    let sums = sums.into_iter().filter(|(_, amplitude)| !amplitude.is_zero());
    let wave = |((rate, frequency, phase), amplitude)| Wave { amplitude, rate, frequency, phase };
    Some(sums.map(wave).collect())
}

/// The same sum in plain sines and cosines, by the addition formula.
pub fn without_phases(waves: Vec<Wave>, context: &Context) -> Option<Vec<Wave>> {
    let mut parts = Vec::new();
    for wave in waves {
        for (function, turn) in [(Function::COS, Rational::ZERO), (Function::SIN, Rational::HALF)] {
            let amplitude =
                wave.amplitude.times(&context.value_of(function, &wave.phase)?, context.budget)?;
            parts.push(Wave { amplitude, phase: Terms::pi_times(&turn), ..wave.clone() });
        }
    }
    merged(parts, context)
}

/// The coefficients of a polynomial, by degree.
pub fn polynomial(terms: &Terms, variable: &Symbol) -> Option<Vec<(i64, Terms)>> {
    let degree = |(power, coefficient): (Rational, Terms)| {
        Some((power.to_i64().filter(|it| (0..=MAX_POWER).contains(it))?, coefficient))
    };
    terms.powers_of(variable)?.into_iter().map(degree).collect()
}
