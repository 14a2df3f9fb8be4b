//! Antiderivatives that a formula gives: of powers times waves, and of rational functions.

use crate::calculus::build::{abs, arctan, cos, exp, half, hyperbolic, int, ln, sin, square};
use crate::calculus::context::Context;
use crate::calculus::derivative::untidy_derivative;
use crate::calculus::terms::{Atom, RealFraction, RealFractions, Terms};
use crate::calculus::waves::{Wave, polynomial, waves};
use crate::expr::{Expr, Ratio, Rational, Symbol};

/// How often unknown functions are integrated by parts.
const MAX_PARTS: usize = 8;

/// For a sum of powers of x, and of polynomials times exponentials, sines and cosines.
pub fn of_waves(integrand: &Terms, variable: &Symbol, context: &Context) -> Option<Expr> {
    let waves = waves(integrand, variable, context)?;
    let is_flat = |wave: &Wave| wave.rate.is_zero() && wave.frequency.is_zero();
    if !waves.iter().all(|it| is_flat(it) || polynomial(&it.amplitude, variable).is_some()) {
        return None;
    }
    let parts = waves.iter().map(|wave| match is_flat(wave) {
        true => of_powers(&wave.amplitude, variable, context),
        false => of_wave(wave, variable, context),
    });
    let whole = context.terms(&Expr::sum(parts.collect::<Option<Vec<_>>>()?))?;
    let has_exp = integrand.atoms().any(|(atom, _)| matches!(atom, Atom::Exp(_)));
    if has_exp { Some(whole.to_expr()) } else { in_hyperbolic_functions(&whole, variable, context) }
}

/// Writes each exponential of the variable as cosh + sinh.
fn in_hyperbolic_functions(terms: &Terms, variable: &Symbol, context: &Context) -> Option<Expr> {
    let collected = terms.collected(|atom| matches!(atom, Atom::Exp(_)) && atom.mentions(variable));
    if collected.keys().all(|monomial| monomial.is_empty()) {
        return Some(terms.to_expr());
    }
    let written = collected.into_iter().map(|(monomial, coefficient)| {
        let angle = Expr::sum(monomial.into_iter().filter_map(|(atom, multiple)| match atom {
            Atom::Exp(power) => Some(power.scaled(&multiple)),
            _ => None,
        }));
        coefficient.to_expr()
            * (hyperbolic(Ratio::Cos, angle.clone()) + hyperbolic(Ratio::Sin, angle))
    });
    context.multiplied_out(&Expr::sum(written))
}

fn of_powers(terms: &Terms, variable: &Symbol, context: &Context) -> Option<Expr> {
    let x = Expr::variable(variable);
    let collected = terms.collected(|atom| atom.mentions(variable));
    let parts = collected.into_iter().map(|(monomial, coefficient)| {
        let mut raised = Terms::from(1);
        for (atom, count) in monomial {
            let exponent = match atom {
                Atom::Plain(base) if base == x => Terms::from(1),
                Atom::Power(base, exponent) if base == x && !exponent.mentions(variable) => {
                    context.terms(&exponent)?
                }
                _ => return None,
            };
            raised = &raised + &exponent.scaled(&count);
        }
        let power = match raised.is_zero() {
            true => ln(abs(x.clone())),
            false if context.may_divide_by(&raised) => {
                x.clone().pow(raised.to_expr()) / raised.to_expr()
            }
            false => return None,
        };
        Some(coefficient.to_expr() * power)
    });
    parts.collect::<Option<Vec<_>>>().map(Expr::sum)
}

/// Integrates by parts until the polynomial is gone.
fn of_wave(wave: &Wave, variable: &Symbol, context: &Context) -> Option<Expr> {
    let (budget, x) = (context.budget, Expr::variable(variable));
    let Wave { rate, frequency, .. } = wave;
    let only =
        [[rate, frequency], [frequency, rate]].into_iter().find(|[_, other]| other.is_zero());
    let divisor = match only {
        Some([one, _]) => one.clone(),
        None => &rate.times(rate, budget)? + &frequency.times(frequency, budget)?,
    };
    if context.is_zero(&divisor) {
        let steady = wave.amplitude.times(&context.terms(&cos(wave.phase.to_expr()))?, budget)?;
        return of_powers(&steady, variable, context);
    }
    if !context.may_divide_by(&divisor) {
        return None;
    }
    // Integrating a·cos + b·sin gives (p·a − q·b)·cos + (q·a + p·b)·sin.
    let [p, q] = [rate, frequency].map(|part| match only {
        Some(_) => Terms::from(i64::from(!part.is_zero())).over(&divisor, budget),
        None => part.over(&divisor, budget),
    });
    let (p, q) = (p?, q?);
    let mut terms = Vec::new();
    for (degree, coefficient) in polynomial(&wave.amplitude, variable)? {
        let (mut a, mut b) = (coefficient, Terms::default());
        for power in (0..=degree).rev() {
            (a, b) = (
                &p.times(&a, budget)? - &q.times(&b, budget)?,
                &q.times(&a, budget)? + &p.times(&b, budget)?,
            );
            let mixed = a.to_expr() * cos(wave.angle_at(&x)) + b.to_expr() * sin(wave.angle_at(&x));
            terms.push(x.clone().pow(int(power)) * mixed);
            (a, b) = (a.scaled(&(-power).into()), b.scaled(&(-power).into()));
        }
    }
    Some(exp(rate.to_expr() * x) * Expr::sum(terms))
}

/// For a sum such as f′·g + f·g′, in functions that are known only by their names.
pub fn of_exact_derivative(
    integrand: &Terms,
    variable: &Symbol,
    context: &Context,
) -> Option<Expr> {
    let lowered = |atom: &Atom| {
        let Atom::Plain(call) = atom else { return None };
        let (name, arguments) = call.as_named()?;
        let lower = name
            .as_str()
            .strip_suffix('\'')
            .filter(|_| *arguments == [Expr::variable(variable)])?;
        let order = lower.matches('\'').count();
        Some((order, Atom::Plain(Expr::named(&Symbol::new(lower), arguments.to_vec()))))
    };
    let (mut rest, mut found) = (integrand.clone(), Terms::default());
    for _ in 0..MAX_PARTS {
        let primed = rest.iter().flat_map(|(monomial, number)| {
            let linear = monomial.iter().filter(|(_, power)| power.is_one());
            linear.filter_map(move |(atom, _)| Some((lowered(atom)?, atom, monomial, number)))
        });
        let Some(((_, lower), atom, monomial, number)) = primed.max() else {
            let plain = (!found.is_zero()).then(|| of_waves(&rest, variable, context))??;
            return Some(found.to_expr() + plain);
        };
        let mut monomial = monomial.clone();
        monomial.remove(atom);
        let power = monomial.remove(&lower).unwrap_or(Rational::ZERO) + Rational::ONE;
        let factor = power.is_positive().then(|| number / &power)?;
        monomial.insert(lower, power);
        let part = Terms::term(monomial, factor);
        rest = &rest - &context.terms(&untidy_derivative(&part.to_expr(), variable)?)?;
        found = &found + &part;
    }
    None
}

pub fn of_rational(integrand: &Terms, variable: &Symbol, context: &Context) -> Option<Expr> {
    let RealFractions { whole, fractions } =
        integrand.partial_fractions(variable, context.budget)?;
    let parts = fractions.iter().map(|fraction| of_fraction(fraction, variable, context));
    parts.chain([of_powers(&whole, variable, context)]).collect::<Option<Vec<_>>>().map(Expr::sum)
}

fn of_fraction(fraction: &RealFraction, variable: &Symbol, context: &Context) -> Option<Expr> {
    let RealFraction { constant, slope, shift, gap, power } = fraction;
    let y = (&Terms::plain(Expr::variable(variable)) + shift).to_expr();
    let of_reciprocal = |base: Expr| match *power {
        1 => ln(abs(base)),
        _ => base.pow(int(1 - power)) / int(1 - power),
    };
    let Some(gap) = gap else { return Some(constant.to_expr() * of_reciprocal(y)) };
    let quadratic = context.multiplied_out(&(square(y.clone()) + gap.to_expr()))?;
    let mut terms = Vec::new();
    if !slope.is_zero() {
        terms.push(half(slope.to_expr()) * of_reciprocal(quadratic.clone()));
    }
    if !constant.is_zero() {
        let (root, sign) = signed_root(gap, context)?;
        let first = match sign {
            1 => arctan(y.clone() / root.clone()) / root,
            _ => ln(abs((y.clone() - root.clone()) / (y.clone() + root.clone()))) / (int(2) * root),
        };
        let whole = (1..*power).fold(first, |lower, k| {
            let sum = y.clone() / quadratic.clone().pow(int(k)) + int(2 * k - 1) * lower;
            sum / (int(2 * k) * gap.to_expr())
        });
        terms.push(constant.to_expr() * whole);
    }
    Some(Expr::sum(terms))
}

/// A root r, of either sign, and the sign s for which `value` is s·r².
pub fn signed_root(value: &Terms, context: &Context) -> Option<(Expr, i64)> {
    let (outside, inside) = value.square_part(context.budget)?;
    let sign = context.sign(&inside.to_expr()).filter(|_| context.may_divide_by(&outside))?;
    let root = inside.scaled(&sign.into()).pow(&Rational::HALF, context.budget)?;
    Some((outside.times(&root, context.budget)?.to_expr(), sign))
}
