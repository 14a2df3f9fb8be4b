//! Antiderivatives and definite integrals.

mod antiderivative;
mod elementary;
mod fundamental;
mod periodic;
mod pieces;
mod quadrature;
mod substitution;
mod transforms;

pub use antiderivative::antiderivative;
pub use elementary::signed_root;
pub use fundamental::{SUBJECT, value_at};
pub use pieces::Integral;
pub use quadrature::enclose;
pub use substitution::{inner_functions, inverse};

use super::build::{at, half, has_infinity, imaginary_unit, infinite_sign, int};
use super::context::Context;
use super::outcome::{Value, Worked};
use super::terms::{Atom, Terms};
use super::waves::waves;
use crate::decide::{self, Sign};
use crate::expr::{Expr, Node, Relation};

pub const FUNDAMENTAL_THEOREM: &str = "fundamental theorem";
pub const SYMMETRY: &str = "symmetry";
const KNOWN: &str = "known integral";
const METHOD_BUDGET: u64 = 1_000_000;

pub fn definite(integral: &Integral, context: &Context) -> Option<Worked> {
    let Integral { body, low, high, .. } = integral;
    let is_bound = |bound| infinite_sign(bound).is_some() || !has_infinity(bound);
    if !is_bound(low) || !is_bound(high) || has_infinity(body) {
        return None;
    }
    if body.has_imaginary_unit() {
        let parts = decide::complex_parts(body, &context.assumptions, context.budget)?;
        let [real, imaginary] = parts.map(|part| definite(&integral.with_body(part), context));
        let ((real, rule), (imaginary, _)) = (real?, imaginary?);
        return Some((
            Value::Finite(real.finite()? + imaginary_unit() * imaginary.finite()?),
            rule,
        ));
    }
    if integral.is_bounded()
        && let Some(value) = context.attempt(METHOD_BUDGET, |context| of_entire(integral, context))
    {
        return Some((Value::Finite(value), FUNDAMENTAL_THEOREM));
    }
    let is_opaque =
        |part: &Expr| matches!(part.node(), Node::Opaque(..)) && part.mentions(&integral.variable);
    if body.descendants().any(is_opaque) {
        return None;
    }
    match orientation(integral, context) {
        Some(0) => Some((Value::Finite(int(0)), "equal bounds")).filter(|_| integral.is_bounded()),
        Some(1) => in_order(integral, context),
        Some(_) => in_order(&integral.over(high, low).with_body(-body.clone()), context),
        None => {
            let value =
                context.attempt(METHOD_BUDGET, |it| fundamental::in_either_order(integral, it));
            let mirrored = || {
                let is_entire = integral.margins(body).is_empty();
                let value = is_entire
                    .then(|| context.attempt(METHOD_BUDGET, |it| by_symmetry(integral, it)));
                Some((Value::Finite(value??), SYMMETRY))
            };
            value.map(|value| (value, FUNDAMENTAL_THEOREM)).or_else(mirrored)
        }
    }
}

/// The sign of the upper bound less the lower one. They may also meet.
pub fn orientation(integral: &Integral, context: &Context) -> Option<i64> {
    let [low, high] = [&integral.low, &integral.high].map(|it| infinite_sign(it).unwrap_or(0));
    if !integral.is_bounded() {
        return Some((high - low).signum());
    }
    let sign = context.weak_sign(&(integral.high.clone() - integral.low.clone()))?;
    Some(if sign == Sign::Zero {
        0
    } else if sign.implies(Relation::GreaterOrEqual) {
        1
    } else {
        -1
    })
}

/// The common case, in which nothing can go wrong between the bounds.
fn of_entire(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    let terms = integral.margins(body).is_empty().then(|| context.terms(body))??;
    let primitive = elementary::of_waves(&terms, variable, context)
        .or_else(|| elementary::of_exact_derivative(&terms, variable, context))?;
    context.multiplied_out(&(at(&primitive, variable, high) - at(&primitive, variable, low)))
}

fn in_order(integral: &Integral, context: &Context) -> Option<Worked> {
    type Method = fn(&Integral, &Context) -> Option<Value>;
    let finite: [(Method, _); 4] = [
        (|it, context| periodic::known(it, context).map(Value::Finite), KNOWN),
        (|it, context| periodic::by_cauchy(it, context).map(Value::Finite), KNOWN),
        (|it, context| by_symmetry(it, context).map(Value::Finite), SYMMETRY),
        (
            |it, context| {
                fundamental::by_parts(it, context, |rest| periodic::known(rest, context))
                    .map(Value::Finite)
            },
            "integration by parts",
        ),
    ];
    let infinite: [(Method, _); 1] =
        [(|it, context| transforms::known(it, context).map(Value::Finite), KNOWN)];
    let general: [(Method, _); 2] = [
        (fundamental::by_antiderivative, FUNDAMENTAL_THEOREM),
        (fundamental::by_comparison, "comparison with a power"),
    ];
    let special = if integral.is_bounded() { &finite[..] } else { &infinite };
    context.attempt(context.budget.remaining(), |context| {
        let context = &fundamental::where_it_exists(integral, &decaying(integral, context)?)?;
        general.iter().chain(special).find_map(|(method, rule)| {
            Some((context.attempt(METHOD_BUDGET, |context| method(integral, context))?, *rule))
        })
    })
}

/// Assumes that the exponentials of a Laplace transform or a bell curve die away at infinity,
/// since it diverges if they do not.
fn decaying<'a>(integral: &Integral, context: &Context<'a>) -> Option<Context<'a>> {
    let (x, mut context) = (&integral.variable, context.clone());
    let ends: Vec<_> =
        [&integral.low, &integral.high].into_iter().filter_map(infinite_sign).collect();
    if ends.is_empty() {
        return Some(context);
    }
    let is_bell = |atom: &Atom| matches!(atom, Atom::Exp(_)) && atom.mentions(x);
    let mut margins = Vec::new();
    for wave in waves(&context.terms(&integral.body)?, x, &context)? {
        for (bell, rest) in wave.amplitude.collected(is_bell) {
            if rest.partial_fractions(x, context.budget).is_none() && rest.powers_of(x).is_none() {
                return Some(context);
            }
            let exponents = bell.iter().filter_map(|(atom, multiple)| match atom {
                Atom::Exp(power) => Some(power.clone().scaled(multiple)),
                _ => None,
            });
            match context.terms(&Expr::sum(exponents))?.polynomial::<3>(x) {
                Some([_, _, curvature]) if !curvature.is_zero() => margins.push(-&curvature),
                Some(_) => margins.extend(ends.iter().map(|end| wave.rate.scaled(&(-end).into()))),
                None => return Some(context),
            }
        }
    }
    for margin in margins.iter().map(Terms::to_expr).filter(|margin| !margin.is_constant()) {
        if let Some(narrower) = context.converging_if_positive(&margin) {
            context = narrower;
        }
    }
    Some(context)
}

/// The integrand plus its mirror image about the middle of a bounded interval.
pub fn with_mirror_image(integral: &Integral) -> Expr {
    let Integral { body, variable, low, high } = integral;
    body.clone() + at(body, variable, &(low.clone() + high.clone() - Expr::variable(variable)))
}

fn by_symmetry(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    let inside = context.assuming(integral.inside());
    let doubled = context.terms(&with_mirror_image(integral))?;
    let middle = context.multiplied_out(&half(low.clone() + high.clone()))?;
    let constant = || {
        let height = if inside.is_zero(&doubled) { int(0) } else { at(body, variable, &middle) };
        let gap = &doubled - &context.terms(&height)?.scaled(&2.into());
        inside.is_zero(&gap).then(|| height * (high.clone() - low.clone()))
    };
    let simpler = || {
        let simpler = doubled.cancelled(context.budget)?;
        let is_new = simpler.ratio_to(&context.terms(body)?).is_none();
        let simpler = is_new.then(|| integral.with_body(half(simpler.to_expr())))?;
        let value = fundamental::by_antiderivative(&simpler, context).and_then(Value::finite);
        value.or_else(|| periodic::known(&simpler, context))
    };
    let value = constant().or_else(simpler)?;
    integral.converges(context).then_some(value)
}
