//! Steps between definite integrals: linearity, symmetry, parts and substitution.

use super::{ATTEMPT_BUDGET, LINEARITY, MAX_JOINED, find_choice, linear_parts};
use crate::calculus::build::{at, half, has_unknown, infinite_sign, int, signed_infinity};
use crate::calculus::context::Context;
use crate::calculus::derivative::derivative;
use crate::calculus::integral::{self, Integral, inner_functions, inverse};
use crate::calculus::outcome::Value;
use crate::calculus::series::Side;
use crate::calculus::taylor::is_truncated;
use crate::expr::{Assumption, Expr, Family, Function, Node, Operation, Operator, Ratio, Relation};
use crate::numeric::{approximate, rough_order};

const SUBSTITUTION: &str = "substitution";
const BY_PARTS: &str = "integration by parts";

pub fn between_integrals(gap: &Expr, context: &Context) -> Option<&'static str> {
    let is_wanted = |it: &Operator| matches!(it, Operator::Integral(_) | Operator::Between(_));
    let (parts, rest) = linear_parts(gap, is_wanted, context)?;
    let has_bar = parts.iter().any(|(_, it)| matches!(it.operator, Operator::Between(_)));
    let letter = context.fresh(&[gap]);
    let integrals = parts.iter().map(|(coefficient, applied)| {
        let own = as_integral(applied, context)?;
        let body = coefficient.clone() * at(&own.body, &own.variable, &Expr::variable(&letter));
        Some(Integral { body, variable: letter.clone(), ..own })
    });
    let integrals = integrals.collect::<Option<Vec<_>>>()?;
    let is_alone = integrals.len() == 1;
    if is_alone && !has_unknown(&integrals[0].body) {
        return None;
    }
    let has_no_rest = context.proves(&rest, &int(0));
    integrals.iter().take(2).find_map(|target| {
        let options: Vec<_> = integrals.iter().map(|own| moved(own, target, context)).collect();
        let inside = match integral::orientation(target, context) {
            Some(1) => context.assuming(target.inside()),
            _ => context.clone(),
        };
        find_choice(&options, |chosen| {
            let rule = chosen.iter().map(|(_, rule)| *rule).find(|rule| *rule != LINEARITY);
            let plain = if integrals.len() == 2 { "same integrand" } else { LINEARITY };
            let rule = match (has_bar, integrals.len()) {
                (true, 2) => integral::FUNDAMENTAL_THEOREM,
                (true, _) => BY_PARTS,
                (false, _) => rule.unwrap_or(plain),
            };
            let joined = target.with_body(Expr::sum(chosen.into_iter().map(|(body, _)| body)));
            let vanishes = |body: &Expr| {
                has_no_rest
                    && inside
                        .attempt(ATTEMPT_BUDGET, |it| it.proves(body, &int(0)).then_some(()))
                        .is_some()
            };
            if vanishes(&joined.body) {
                return Some(rule);
            }
            if joined.is_bounded() && vanishes(&integral::with_mirror_image(&joined)) {
                return Some(integral::SYMMETRY);
            }
            if rule != plain && !has_bar {
                return None;
            }
            context.attempt(ATTEMPT_BUDGET, |context| {
                let body = context.terms(&joined.body)?.to_expr();
                let (total, _) = integral::definite(&joined.with_body(body), context)?;
                context.proves(&(total.finite()? + rest.clone()), &int(0)).then_some(BY_PARTS)
            })
        })
    })
}

/// A bar is the integral of the derivative, if its body is smooth between the bounds.
fn as_integral(applied: &Operation, context: &Context) -> Option<Integral> {
    let [low, high] = applied.operator.operands() else { return None };
    let (body, variable) = (applied.body.clone(), applied.variable.clone());
    let own = Integral { body, variable, low: low.clone(), high: high.clone() };
    if is_truncated(&own.body) {
        return None;
    }
    match applied.operator {
        Operator::Between(_) if is_smooth(&own.body, &own, context) => {
            Some(own.with_body(derivative(&own.body, &own.variable)?))
        }
        Operator::Between(_) => None,
        _ => Some(own),
    }
}

fn is_smooth(expr: &Expr, on: &Integral, context: &Context) -> bool {
    let ordered = || match integral::orientation(on, context)? {
        1 => Some(on.clone()),
        _ => Some(on.over(&on.high, &on.low)),
    };
    on.margins(expr).is_empty()
        || ordered().and_then(|on| on.smooth_pieces(expr, context)).is_some_and(|it| it.len() == 1)
}

fn are_same(left: &Expr, right: &Expr, context: &Context) -> bool {
    match (infinite_sign(left), infinite_sign(right)) {
        (None, None) => {
            context.terms(&(left.clone() - right.clone())).is_some_and(|it| context.is_zero(&it))
        }
        (left, right) => left == right,
    }
}

/// The integrands that `own` may be given over the bounds of `target`, and the rule for each.
fn moved(own: &Integral, target: &Integral, context: &Context) -> Vec<(Expr, &'static str)> {
    let (variable, x) = (&own.variable, Expr::variable(&own.variable));
    let same = |left, right| are_same(left, right, context);
    let mut options = Vec::new();
    if same(&own.low, &target.low) && same(&own.high, &target.high) {
        options.push((own.body.clone(), LINEARITY));
        if own.body == target.body {
            return options;
        }
    }
    let middle = if own.is_bounded() { half(own.low.clone() + own.high.clone()) } else { int(0) };
    let is_whole =
        own.is_bounded() || infinite_sign(&own.low).and(infinite_sign(&own.high)).is_some();
    let halves = [[&own.low, &middle], [&middle, &own.high]];
    if is_whole
        && halves.iter().any(|[low, high]| same(low, &target.low) && same(high, &target.high))
    {
        let mirrored = at(&own.body, variable, &(int(2) * middle.clone() - x));
        options.push((own.body.clone() + mirrored, integral::SYMMETRY));
    }
    for change in changes(own, target, context) {
        let end = |side| match integral::value_at(&change, side, context)? {
            Value::Finite(value) => Some(value),
            Value::Infinite(sign, _) => Some(signed_infinity(sign)),
            Value::Missing(_) => None,
        };
        let direction = integral::orientation(target, context).unwrap_or(1);
        let sides =
            target.sides().map(|side| Side::new(variable, &side.point, side.direction * direction));
        let (Some(start), Some(end)) = (end(&sides[0]), end(&sides[1])) else { continue };
        let fits = |[low, high]: [&Expr; 2]| {
            are_same(&start, low, context) && are_same(&end, high, context)
        };
        let sign = [(1, [&own.low, &own.high]), (-1, [&own.high, &own.low])]
            .into_iter()
            .find(|(_, it)| fits(*it));
        if let (Some((sign, _)), Some(rate)) = (sign, derivative(&change, variable))
            && is_smooth(&change, target, context)
        {
            options.push((int(sign) * at(&own.body, variable, &change) * rate, SUBSTITUTION));
        }
    }
    options
}

/// Guesses at the variable of `own` as a function of that of `target`.
fn changes(own: &Integral, target: &Integral, context: &Context) -> Vec<Expr> {
    let (variable, x) = (&own.variable, Expr::variable(&own.variable));
    let mut shapes = vec![x.clone(), int(1) / x.clone()];
    for assumption in &context.assumptions {
        if let Assumption::Compare(left, Relation::Equal, right) = assumption
            && matches!(left.node(), Node::Variable(_))
        {
            shapes.extend(right.variables().iter().map(|letter| at(right, letter, &x)));
        }
    }
    shapes.extend(inner_functions(&target.body, variable));
    let inverses = inner_functions(&own.body, variable);
    shapes.extend(inverses.iter().filter_map(|inner| inverse(inner, variable, x.clone())));
    let ratios = [Ratio::Sin, Ratio::Cos, Ratio::Tan, Ratio::Sec];
    shapes
        .extend(ratios.map(|ratio| Expr::call(Function::Trig(Family::Circular, ratio), x.clone())));
    shapes.extend([Expr::call(Function::TAN, half(x.clone())), x.clone() * x.clone()]);
    let mut changes = Vec::new();
    let mut add = |change: Option<Expr>| {
        changes.extend(change.filter(|it| *it != x && !changes.contains(it)))
    };
    for shape in shapes.into_iter().filter(|shape| !has_unknown(shape)) {
        // A shape is also stretched to fit the bounds.
        let ends = [&target.low, &target.high].map(|end| context.terms(&at(&shape, variable, end)));
        if let ([Some(start), Some(end)], true) = (ends, own.is_bounded() && target.is_bounded()) {
            let (start, width) = (start.to_expr(), &end - &start);
            for (low, high) in [(&own.low, &own.high), (&own.high, &own.low)] {
                let stretched = low.clone()
                    + (high.clone() - low.clone()) * (shape.clone() - start.clone())
                        / width.to_expr();
                add((!context.is_zero(&width))
                    .then(|| context.multiplied_out(&stretched))
                    .flatten());
            }
        } else {
            add(Some(shape.clone()));
            add(Some(-shape.clone()));
            let scale = own
                .body
                .descendants()
                .filter(|it| matches!(it.node(), Node::Variable(_)) && **it != x);
            scale.take(1).for_each(|scale| add(Some(scale.clone() * shape.clone())));
        }
    }
    // Most guesses fail at the first float that is tried.
    let seems_to_fit = |change: &Expr| {
        let changed =
            derivative(change, variable).map(|rate| at(&own.body, variable, change) * rate);
        let inside = context.assuming(target.inside());
        changed.is_some_and(|changed| {
            let ratio = changed / target.body.clone();
            let values: Vec<_> = inside
                .samples(&[&ratio], 1)
                .iter()
                .filter_map(|it| approximate(&ratio, it))
                .collect();
            values.first().is_none_or(|it| rough_order(it.abs(), 1.0).is_eq())
        })
    };
    changes.sort_by_cached_key(|change| !seems_to_fit(change));
    changes.truncate(MAX_JOINED);
    changes
}
