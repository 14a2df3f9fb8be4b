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
use crate::numeric::{FloatPoint, along, approximate, rough_order};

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
                    .then(|| context.attempt(METHOD_BUDGET, |it| by_point_symmetry(integral, it)));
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
    context.attempt(context.budget.remaining(), |context| {
        let context = &fundamental::where_it_exists(integral, &decaying(integral, context)?)?;
        let any = |method: fn(&Integral, &Context) -> Option<Value>, rule| {
            Some((context.attempt(METHOD_BUDGET, |context| method(integral, context))?, rule))
        };
        let finite = |method: fn(&Integral, &Context) -> Option<Expr>, rule| {
            Some((
                Value::Finite(context.attempt(METHOD_BUDGET, |context| method(integral, context))?),
                rule,
            ))
        };
        let general = || {
            any(fundamental::by_antiderivative, FUNDAMENTAL_THEOREM)
                .or_else(|| any(fundamental::by_comparison, "comparison with a power"))
        };
        // The search for an antiderivative is dear when it fails, so narrow methods come first.
        if !integral.is_bounded() {
            let is_plain =
                !integral.body.has_trigonometry() || integral.margins(&integral.body).is_empty();
            let known = || finite(transforms::known, KNOWN);
            return if is_plain { general().or_else(known) } else { known().or_else(general) };
        }
        finite(periodic::known, KNOWN)
            .or_else(|| finite(periodic::by_cauchy, KNOWN))
            .or_else(|| finite(periodic::by_wallis, "Wallis's formula"))
            .or_else(|| finite(by_point_symmetry, SYMMETRY))
            .or_else(general)
            .or_else(|| finite(by_folding, SYMMETRY))
            .or_else(|| finite(by_parts_to_a_logarithm, "integration by parts"))
    })
}

fn by_parts_to_a_logarithm(integral: &Integral, context: &Context) -> Option<Expr> {
    fundamental::by_parts(integral, context, |rest| periodic::known(rest, context))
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

/// For an integrand whose graph is symmetric about its point over the middle.
fn by_point_symmetry(integral: &Integral, context: &Context) -> Option<Expr> {
    let Integral { body, variable, low, high } = integral;
    let inside = context.assuming(integral.inside());
    if is_plainly_lopsided(integral, &inside) {
        return None;
    }
    let doubled = context.terms(&with_mirror_image(integral))?;
    let middle = context.multiplied_out(&half(low.clone() + high.clone()))?;
    let height = match doubled.cancelled(context.budget).filter(|it| !it.mentions(variable)) {
        Some(constant) => half(constant.to_expr()),
        None if inside.is_zero(&doubled) => int(0),
        None => Some(at(body, variable, &middle)).filter(|height| {
            context
                .terms(&(doubled.to_expr() - int(2) * height.clone()))
                .is_some_and(|it| inside.is_zero(&it))
        })?,
    };
    // If it is not negative, it lies between zero and twice its height.
    let is_bounded = || {
        inside.is_not_negative(body)
            && integral.smooth_pieces(body, context).is_some_and(|it| it.len() == 1)
    };
    (integral.converges(context) || is_bounded()).then(|| height * (high.clone() - low.clone()))
}

/// Whether floats show that the graph rises more on one side of the middle than on the other.
fn is_plainly_lopsided(
    Integral { body, variable, low, high }: &Integral,
    inside: &Context,
) -> bool {
    let rises = |point: &FloatPoint| {
        let (low, high) = (approximate(low, point)?, approximate(high, point)?);
        let mut height = along(body, point, point.iter().position(|(name, _)| name == variable)?);
        let mut at = |share: f64| height(low + share * (high - low));
        Some((at(0.37)? - at(0.11)?, at(1.0 - 0.11)? - at(1.0 - 0.37)?))
    };
    let points = inside.samples(&[body], 1);
    points.first().and_then(rises).is_some_and(|(left, right)| rough_order(left, right).is_ne())
}

/// The mean of an integrand and its mirror image may be simpler than either.
fn by_folding(integral: &Integral, context: &Context) -> Option<Expr> {
    let doubled = context.terms(&with_mirror_image(integral))?.cancelled(context.budget)?;
    let is_new = doubled.ratio_to(&context.terms(&integral.body)?).is_none();
    let is_simpler = is_new && doubled.to_expr().size() <= 2 * integral.body.size();
    let mean = is_simpler.then(|| integral.with_body(half(doubled.to_expr())))?;
    let value = periodic::known(&mean, context)
        .or_else(|| fundamental::by_antiderivative(&mean, context)?.finite())?;
    integral.converges(context).then_some(value)
}
