//! Integrals to infinity that are values of known Mellin and Fourier transforms.

use super::elementary::signed_root;
use super::pieces::{End, Integral};
use crate::calculus::build::{
    arctan, at, cos, exp, half, hyperbolic, infinite_sign, int, ln, sin, square,
};
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::calculus::limit::{by_continuity, from_side};
use crate::calculus::series::Side;
use crate::calculus::terms::{Atom, AtomPowers, RealFractions, Terms, factorial};
use crate::calculus::waves::{Wave, waves, without_phases};
use crate::expr::{Expr, Family, Function, Node, Ratio, Rational, Symbol};

/// The highest power of x, above or below the bar, that a transform is differentiated for.
const MAX_DEGREE: i64 = 8;

/// For an integral from 0 or −∞ to 0 or ∞.
pub fn known(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    let x = Expr::variable(variable);
    let mirrored = |body: &Expr| at(body, variable, &-x.clone());
    let half_line = |body| integral.over(&int(0), &Expr::infinity()).with_body(body);
    match (infinite_sign(low), infinite_sign(high)) {
        (None, _) if low.is_number(0) => on_half_line(integral, context),
        (_, None) if high.is_number(0) => on_half_line(&half_line(mirrored(body)), context),
        (Some(_), Some(_)) => {
            let centred = context.multiplied_out(&at(
                body,
                variable,
                &(x.clone() + centre(integral, context)),
            ))?;
            let even = context.terms(&(centred.clone() + mirrored(&centred)))?;
            let is_even = even.ratio_to(&context.terms(&centred)?) == Some(2.into());
            let exists = is_even || has_odd_part(&half_line(centred), context);
            exists.then(|| on_half_line(&half_line(even.to_expr()), context))?
        }
        _ => None,
    }
}

/// Whether the part of an integrand that cancels has an integral of its own.
fn has_odd_part(integral: &Integral, context: &Context) -> bool {
    let x = &integral.variable;
    let odd = integral.body.clone() - at(&integral.body, x, &-Expr::variable(x));
    let Some(odd) = context.terms(&odd) else { return false };
    let [zero, far] = integral.sides();
    // By Dirichlet's test, a wave converges under a rational amplitude that vanishes.
    let oscillates = |wave: &Wave| {
        let parts = wave.amplitude.partial_fractions(x, context.budget);
        wave.rate.is_zero()
            && parts.is_some_and(|parts| parts.whole.is_zero())
            && context.may_divide_by(&wave.frequency)
    };
    let integral = integral.with_body(odd.to_expr());
    let converges = |side| integral.end(side, context) == Some(End::Converges);
    converges(&zero)
        && integral.smooth_pieces(&integral.body, context).is_some_and(|it| it.len() == 1)
        && (converges(&far) || waves(&odd, x, context).is_some_and(|it| it.iter().all(oscillates)))
}

/// Where the first quadratic in the integrand has its vertex.
fn centre(integral: &Integral, context: &Context) -> Expr {
    let vertex = |part: &Expr| {
        let [_, b, a] = context.terms(part)?.polynomial(&integral.variable)?;
        Some(b.over(&a, context.budget)?.scaled(&-Rational::HALF).to_expr())
    };
    let exponents = integral.body.factors().iter().filter_map(|factor| match factor.node() {
        Node::Power(_, exponent) | Node::Call(Function::Exp, exponent) => Some(exponent.clone()),
        _ => None,
    });
    let sums = integral.body.descendants().filter(|part| part.terms().len() > 1).cloned();
    let mut parts = [Expr::sum(exponents)].into_iter().chain(sums);
    parts.find_map(|part| vertex(&part)).unwrap_or_else(|| int(0))
}

fn on_half_line(integral: &Integral, context: &Context) -> Option<Expr> {
    let x = &integral.variable;
    let integral = &with_linear_angles(integral, context).unwrap_or_else(|| integral.clone());
    let terms = context.terms(&integral.body)?;
    if terms.is_zero() {
        return Some(int(0));
    }
    let by_waves = || {
        let values = without_phases(waves(&terms, x, context)?, context)?
            .into_iter()
            .map(|wave| of_wave(&wave, x, context));
        values.collect::<Option<Vec<_>>>().map(Expr::sum)
    };
    let value = by_waves().or_else(|| frullani(&terms, integral, context))?;
    // Each power of x gives only the finite part of its integral, so the whole must converge.
    (integral.end(&integral.sides()[0], context)? == End::Converges).then_some(value)
}

/// Puts x = √u in an integrand such as sin(x²).
fn with_linear_angles(integral: &Integral, context: &Context) -> Option<Integral> {
    let x = &integral.variable;
    let power = integral.body.descendants().find_map(|part| match part.node() {
        Node::Call(Function::Trig(Family::Circular, _), angle) => {
            let powers = context.terms(angle)?.powers_of(x)?;
            powers.into_keys().find(|power| power.is_positive() && !power.is_one())
        }
        _ => None,
    })?;
    let old = Expr::variable(x).pow(Expr::rational(&power.reciprocal()));
    Some(integral.with_body(at(&integral.body, x, &old) * derivative(&old, x)?))
}

fn of_wave(wave: &Wave, x: &Symbol, context: &Context) -> Option<Expr> {
    let mut values = Vec::new();
    let mut powers = wave.amplitude.clone();
    if powers.powers_of(x).is_none() {
        if !wave.rate.is_zero() {
            return None;
        }
        let Some(RealFractions { whole, fractions }) = powers.partial_fractions(x, context.budget)
        else {
            return of_kernels(wave, x, context);
        };
        powers = whole;
        for fraction in fractions {
            let Some(gap) = fraction.gap.as_ref().filter(|_| fraction.shift.is_zero()) else {
                let power = Terms::atom(Atom::Plain(Expr::variable(x)), (-fraction.power).into());
                let power = power.times(&fraction.constant, context.budget)?;
                powers = Some(&powers + &power).filter(|_| fraction.shift.is_zero())?;
                continue;
            };
            for (degree, coefficient) in [(0, &fraction.constant), (1, &fraction.slope)] {
                let transform = |b: &Expr| of_quadratic(gap, fraction.power, b, context);
                if !coefficient.is_zero() {
                    // x/(x² + a²) converges only by oscillating.
                    let converges = degree == 0 || fraction.power > 1 || !wave.frequency.is_zero();
                    let value = converges
                        .then(|| transformed(wave, degree, Ratio::Cos, transform, context));
                    values.push(coefficient.to_expr() * value??);
                }
            }
        }
    }
    for (power, coefficient) in powers.powers_of(x)? {
        values.push(coefficient.to_expr() * mellin(wave, &(power + Rational::ONE), context)?);
    }
    Some(Expr::sum(values))
}

/// The finite part of the integral of x^(s − 1) times a wave.
fn mellin(wave: &Wave, s: &Rational, context: &Context) -> Option<Expr> {
    let (decay, frequency) = ((-&wave.rate).to_expr(), wave.frequency.to_expr());
    let (modulus, angle) = match (wave.rate.is_zero(), wave.frequency.is_zero()) {
        (true, true) => return s.is_negative().then(|| int(0)),
        (true, false) if *s < Rational::ONE => {
            let unit = context.unit_of(&wave.frequency)?;
            (unit.clone() * frequency, unit * half(Expr::pi()))
        }
        (false, true) if context.is_positive(&decay) => (decay, int(0)),
        (false, false) if context.is_positive(&decay) => {
            ((square(decay.clone()) + square(frequency.clone())).sqrt(), arctan(frequency / decay))
        }
        _ => return None,
    };
    let turned = Expr::rational(s) * angle.clone() + wave.phase.to_expr();
    let size = modulus.clone().pow(Expr::rational(&-s));
    match s.to_i64().filter(|s| *s <= 0) {
        Some(whole) if -whole <= MAX_DEGREE => {
            let harmonic = (1..=-whole).fold(Rational::ZERO, |sum, k| sum + Rational::new(1, k));
            let factor = int(-1).pow(int(-whole)) / Expr::rational(&factorial(-whole));
            let real = (Expr::rational(&harmonic) - ln(modulus)) * cos(turned.clone());
            Some(factor * size * (real - angle * sin(turned)))
        }
        Some(_) => None,
        None => Some(gamma(s)? * size * cos(turned)),
    }
}

/// Γ of a positive whole number or of half an odd one.
pub fn gamma(s: &Rational) -> Option<Expr> {
    let steps = s.floor().to_i64().filter(|steps| steps.abs() <= 4 * MAX_DEGREE)?;
    if s.is_integer() {
        return (steps > 0).then(|| Expr::rational(&factorial(steps - 1)));
    }
    let half_odd = |k: i64| Rational::new(2 * k + 1, 2);
    let rising = (0..steps).fold(Rational::ONE, |product, k| product * half_odd(k));
    let factor = (steps..0).fold(rising, |product, k| product / half_odd(k));
    (s.denominator() == 2.into()).then(|| Expr::pi().sqrt().scaled(&factor))
}

/// The cosine transform of 1/(x² + gap)^power, for b ≥ 0.
fn of_quadratic(gap: &Terms, power: i64, b: &Expr, context: &Context) -> Option<Expr> {
    let (root, 1) = signed_root(gap, context)? else { return None };
    let letter = context.fresh(&[b, &root]);
    let a = Expr::variable(&letter);
    let first = Expr::pi() * exp(-(a.clone() * b.clone())) / (int(2) * a.clone());
    let raised = |lower: Expr, k| Some(-derivative(&lower, &letter)? / (int(2 * k) * a.clone()));
    let transform = (1..power).try_fold(first, raised)?;
    Some(at(&transform, &letter, &(context.unit_of(&context.terms(&root)?)? * root)))
}

/// For powers of x times a bell curve, or over cosh, sinh or their squares.
fn of_kernels(wave: &Wave, x: &Symbol, context: &Context) -> Option<Expr> {
    let collected = wave.amplitude.collected(|atom| atom.mentions(x));
    let values = collected.into_iter().map(|(mut kernel, coefficient)| {
        let degree = kernel.remove(&Atom::Plain(Expr::variable(x))).unwrap_or(Rational::ZERO);
        let degree = degree.to_i64().filter(|it| (0..=MAX_DEGREE).contains(it))?;
        let (ratio, lowest, transform) = kernel_transform(&kernel, x, context)?;
        let degree = Some(degree - lowest).filter(|degree| *degree >= 0)?;
        let value = transformed(wave, degree, ratio, |b| Some(at(&transform, x, b)), context)?;
        Some(coefficient.to_expr() * value)
    });
    values.collect::<Option<Vec<_>>>().map(Expr::sum)
}

/// Which transform is known, of the kernel times which power of x, and that transform in x.
fn kernel_transform(
    kernel: &AtomPowers,
    x: &Symbol,
    context: &Context,
) -> Option<(Ratio, i64, Expr)> {
    let (b, pi) = (Expr::variable(x), Expr::pi());
    let exponent = |(atom, multiple): (&Atom, &Rational)| match atom {
        Atom::Exp(power) => Some(power.clone().scaled(multiple)),
        _ => None,
    };
    if let Some(exponents) = kernel.iter().map(exponent).collect::<Option<Vec<_>>>() {
        let [_, _, a] = context.terms(&-Expr::sum(exponents))?.polynomial(x)?;
        let a = Some(a.to_expr()).filter(|a| context.is_positive(a))?;
        let bell = half((pi / a.clone()).sqrt()) * exp(-(square(b) / (int(4) * a)));
        return Some((Ratio::Cos, 0, bell));
    }
    let [(Atom::Plain(call), count)] = Vec::from_iter(kernel)[..] else { return None };
    let Node::Call(Function::Trig(Family::Hyperbolic, ratio), angle) = call.node() else {
        return None;
    };
    let [offset, slope] = context.line(angle, x)?;
    let a = Some(slope.to_expr()).filter(|a| offset.is_zero() && context.is_positive(a))?;
    let count = count.to_i64()?;
    let (ratio, count) = if count < 0 { (ratio.reciprocal(), -count) } else { (*ratio, count) };
    let (height, angle) =
        (pi.clone() / (int(2) * a.clone()), pi * b.clone() / (int(2) * a.clone()));
    let of = |ratio| height.clone() * hyperbolic(ratio, angle.clone());
    match (ratio, count) {
        (Ratio::Sec, 1) => Some((Ratio::Cos, 0, of(Ratio::Sec))),
        (Ratio::Csc, 1) => Some((Ratio::Sin, 0, of(Ratio::Tan))),
        (Ratio::Sec, 2) => Some((Ratio::Cos, 0, of(Ratio::Csc) * b / a)),
        (Ratio::Csc, 2) => Some((Ratio::Sin, 1, derivative(&(of(Ratio::Cot) * b / a), x)?)),
        _ => None,
    }
}

/// The integral of x^degree times a wave times a kernel whose sine or cosine transform is known.
fn transformed(
    wave: &Wave,
    degree: i64,
    ratio: Ratio,
    transform: impl Fn(&Expr) -> Option<Expr>,
    context: &Context,
) -> Option<Expr> {
    // Each derivative in the frequency brings a factor x, and a quarter turn.
    let quarters = degree - i64::from(ratio == Ratio::Sin);
    let offset = &wave.phase - &Terms::pi_times(&Rational::new(quarters, 2));
    if !context.is_zero(&context.value_of(Function::SIN, &offset)?) {
        return None;
    }
    let letter = Symbol::new("frequency");
    let first = transform(&Expr::variable(&letter))?;
    let derived = (0..degree).try_fold(first, |lower, _| derivative(&lower, &letter))?;
    let unit = if wave.frequency.is_zero() { int(1) } else { context.unit_of(&wave.frequency)? };
    let size = context.multiplied_out(&(unit.clone() * wave.frequency.to_expr()))?;
    let value = match wave.frequency.is_zero() {
        true => by_continuity(&derived, &letter, &size, context)
            .or_else(|| from_side(&derived, &Side::new(&letter, &size, 1), context)?.finite())?,
        false => at(&derived, &letter, &size),
    };
    let parity = if quarters % 2 == 0 { int(1) } else { unit };
    Some(cos(offset.to_expr()) * parity * value)
}

/// Frullani's integral: that of (f(ax) − f(bx))/x is (f(∞) − f(0))·ln(a/b).
fn frullani(terms: &Terms, integral: &Integral, context: &Context) -> Option<Expr> {
    let x = &integral.variable;
    let above = terms.times(&Terms::plain(Expr::variable(x)), context.budget)?;
    let (mut shape, mut weight, mut logarithms) = (None, Terms::default(), Vec::new());
    for (monomial, coefficient) in above.collected(|atom| atom.mentions(x)) {
        let term = Terms::term(monomial, Rational::ONE).to_expr();
        let argument = term.descendants().find_map(|part| match part.node() {
            Node::Call(_, argument) if argument.mentions(x) => context.line(argument, x),
            _ => None,
        });
        let scale = Some(argument?[1].to_expr()).filter(|scale| context.is_positive(scale))?;
        let own = context.terms(&at(&term, x, &(Expr::variable(x) / scale.clone())))?;
        if *shape.get_or_insert_with(|| own.clone()) != own {
            return None;
        }
        weight = &weight + &coefficient;
        logarithms.push(coefficient.to_expr() * ln(scale));
    }
    let shape = shape.filter(|_| weight.is_zero())?.to_expr();
    let [start, end] = integral.sides().map(|side| from_side(&shape, &side, context)?.finite());
    let is_smooth = integral.smooth_pieces(&shape, context)?.len() == 1;
    is_smooth.then(|| Some((end? - start?) * Expr::sum(logarithms)))?
}
