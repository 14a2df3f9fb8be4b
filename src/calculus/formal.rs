//! Steps between integrals, sums or limits that hold whatever their values are.

use super::build::{
    at, half, has_infinity, has_unknown, infinite_sign, int, operation, signed_infinity,
};
use super::context::Context;
use super::derivative::derivative;
use super::integral::{self, Integral, inner_functions, inverse};
use super::outcome::Value;
use super::series::Side;
use super::sum::Range;
use super::taylor::is_truncated;
use super::terms::{Atom, Terms};
use super::work::{range_of, renamed_apart, value, with_body_worked_out, with_dependents};
use crate::expr::{
    Assumption, Expr, Family, Function, Node, Operation, Operator, Ratio, Rational, Relation,
    Symbol,
};
use crate::numeric::{approximate, rough_order};

/// The most operations that are joined into one, and the most ways of joining them that are tried.
const MAX_JOINED: usize = 6;
const MAX_WAYS: usize = 40;
const ATTEMPT_BUDGET: u64 = 300_000;

const SUBSTITUTION: &str = "substitution";
const LINEARITY: &str = "linearity";
const BY_PARTS: &str = "integration by parts";
pub const BY_VALUE: &str = "work out both sides";

/// The name of the step from one side to the other, if it is proved.
pub fn step(left: &Expr, right: &Expr, context: &Context) -> Option<&'static str> {
    let gap = prepared(&(left.clone() - right.clone()), context)?;
    let methods = [between_limits, between_integrals, between_sums, by_splitting];
    methods.iter().find_map(|method| context.attempt(4 * ATTEMPT_BUDGET, |it| method(&gap, it)))
}

/// Works out what lies inside the outermost integrals, sums and limits, and all derivatives.
fn prepared(expr: &Expr, context: &Context) -> Option<Expr> {
    let mut is_sound = true;
    let prepared = expr.replace(&mut |part| {
        let applied = part.as_operation()?;
        let ready = match applied.operator {
            Operator::Derivative(_) | Operator::At(_) => value(part, context).finite(),
            _ => with_dependents(&applied.body, &applied.variable, context).and_then(|body| {
                let worked = with_body_worked_out(&Operation { body, ..applied }, context)?;
                Some(renamed_apart(worked, context).into())
            }),
        };
        is_sound &= ready.is_some();
        ready
    });
    is_sound.then_some(prepared)
}

/// The operations in a linear combination, with their coefficients, and the rest.
pub fn linear_parts(
    expr: &Expr,
    is_wanted: impl Fn(&Operator) -> bool,
    context: &Context,
) -> Option<(Vec<(Expr, Operation)>, Expr)> {
    let wanted = |atom: &Atom| match atom {
        Atom::Plain(part) => part.as_operation().filter(|it| is_wanted(&it.operator)),
        _ => None,
    };
    let (mut parts, mut rest) = (Vec::new(), int(0));
    for (monomial, coefficient) in context.terms(expr)?.collected(|atom| wanted(atom).is_some()) {
        match Vec::from_iter(&monomial)[..] {
            [] => rest = coefficient.to_expr(),
            [(atom, power)] if power.is_one() => parts.push((coefficient.to_expr(), wanted(atom)?)),
            _ => return None,
        }
    }
    (1..=MAX_JOINED).contains(&parts.len()).then_some((parts, rest))
}

/// Limits at one point obey every identity that their bodies obey.
fn between_limits(gap: &Expr, context: &Context) -> Option<&'static str> {
    let limits: Vec<_> = gap.descendants().filter_map(Expr::as_operation).collect();
    let first = limits.first().filter(|it| matches!(it.operator, Operator::Limit(..)))?;
    if gap.any(|node| matches!(node, Node::Call(Function::Sign, _)))
        || limits.iter().any(|it| is_truncated(&it.body))
    {
        return None;
    }
    let letter = Expr::variable(&context.fresh(&[gap]));
    let opened = gap.replace(&mut |part| {
        let own = part.as_operation().filter(|own| own.operator == first.operator)?;
        Some(at(&own.body, &own.variable, &letter))
    });
    context.proves(&opened, &int(0)).then_some(if limits.len() > 2 {
        "limit laws"
    } else {
        "same function"
    })
}

/// Tries each choice of one option from every list.
fn find_choice<T: Clone, R>(
    options: &[Vec<T>],
    mut test: impl FnMut(Vec<T>) -> Option<R>,
) -> Option<R> {
    let ways = options.iter().fold(1, |ways: usize, list| ways.saturating_mul(list.len()));
    (0..ways.min(MAX_WAYS)).find_map(|mut way| {
        let pick = |list: &Vec<T>| {
            let picked = list[way % list.len()].clone();
            way /= list.len();
            picked
        };
        test(options.iter().map(pick).collect())
    })
}

fn between_integrals(gap: &Expr, context: &Context) -> Option<&'static str> {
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

fn between_sums(gap: &Expr, context: &Context) -> Option<&'static str> {
    let (parts, rest) = linear_parts(gap, |it| matches!(it, Operator::Sum(_)), context)?;
    let letter = context.fresh(&[gap]);
    let k = Expr::variable(&letter);
    let ranges = parts.iter().map(|(coefficient, applied)| {
        let own = range_of(applied).filter(|own| !is_truncated(&own.term))?;
        Some(Range { term: coefficient.clone() * own.at(&k), index: letter.clone(), ..own })
    });
    let ranges = ranges.collect::<Option<Vec<_>>>().filter(|ranges| ranges.len() > 1)?;
    let target = &ranges[0];
    let inside = context.assuming([Assumption::Integer(letter.clone())]);
    let mut options: Vec<_> = ranges.iter().map(|own| reindexed(own, target, context)).collect();
    options[0].truncate(1);
    find_choice(&options, |chosen| {
        let (terms, ends): (Vec<_>, Vec<_>) = chosen.into_iter().unzip();
        let is_equal = inside.proves(&Expr::sum(terms), &int(0))
            && context.proves(&(Expr::sum(ends) + rest.clone()), &int(0));
        is_equal.then_some("term by term")
    })
}

/// The terms that `own` may be given over the bounds of `target`, each with what is left over.
fn reindexed(own: &Range, target: &Range, context: &Context) -> Vec<(Expr, Expr)> {
    let k = Expr::variable(&own.index);
    let moved = |end: &Expr, by: &Expr| {
        if has_infinity(end) { end.clone() } else { end.clone() - by.clone() }
    };
    let mut shifts = vec![int(0), int(1), int(-1)];
    shifts.extend(
        context
            .multiplied_out(&(own.low.clone() - target.low.clone()))
            .filter(|it| !has_infinity(it)),
    );
    let shifted = |by: &Expr| {
        own.with_term(own.at(&(k.clone() + by.clone())))
            .over(moved(&own.low, by), moved(&own.high, by))
    };
    let mut versions: Vec<_> = shifts.iter().map(shifted).collect();
    if !has_infinity(&own.low) && !has_infinity(&own.high) {
        let axis = own.high.clone() + target.low.clone();
        let mirrored = own.with_term(own.at(&(axis.clone() - k.clone())));
        versions.push(mirrored.over(target.low.clone(), axis - own.low.clone()));
    }
    let fitted = |own: Range| {
        let beyond = |low: Expr, high: Expr, ends: [&Expr; 2]| match ends.map(infinite_sign) {
            [None, None] => own.over(low, high).written_out(context),
            [ours, theirs] => (ours == theirs).then(|| int(0)),
        };
        let before = beyond(own.low.clone(), target.low.clone() - int(1), [&own.low, &target.low])?;
        let after =
            beyond(target.high.clone() + int(1), own.high.clone(), [&own.high, &target.high])?;
        Some((own.term.clone(), before + after))
    };
    versions.into_iter().filter_map(fitted).collect()
}

/// Writes each integral and sum as differences of running totals, one for each kind of term.
/// Linearity and the joining of adjacent ranges are then plain algebra.
fn by_splitting(gap: &Expr, context: &Context) -> Option<&'static str> {
    let split = split(gap, 0, context);
    let rule = if split.has_operation() { LINEARITY } else { BY_VALUE };
    (split != *gap && context.proves(&split, &int(0))).then_some(rule)
}

fn split(expr: &Expr, depth: usize, context: &Context) -> Expr {
    expr.replace(&mut |part| {
        let applied = part.as_operation().filter(|it| !is_truncated(&it.body))?;
        let ([low, high], is_sum) = match &applied.operator {
            Operator::Integral(bounds) => (bounds.clone(), false),
            Operator::Sum([low, high]) if has_infinity(high) => ([low.clone(), high.clone()], true),
            Operator::Sum([low, high]) => ([low.clone(), high.clone() + int(1)], true),
            _ => return value(part, context).finite(),
        };
        let [letter, end] = ["variable", "end"].map(|name| Symbol::new(&format!("{name} {depth}")));
        let body = split(
            &at(&applied.body, &applied.variable, &Expr::variable(&letter)),
            depth + 1,
            context,
        );
        let collected = context.terms(&body)?.collected(|atom| atom.mentions(&letter));
        let terms = collected.into_iter().map(|(monomial, coefficient)| {
            let body = Terms::term(monomial, Rational::ONE).to_expr();
            let whole = operation(applied.operator.clone(), &letter, body.clone());
            let known = value(&whole, context).finite().filter(|it| !it.has_operation());
            let bounds = [int(0), Expr::variable(&end)];
            let total = operation(
                if is_sum { Operator::Sum(bounds) } else { Operator::Integral(bounds) },
                &letter,
                body,
            );
            coefficient.to_expr()
                * known.unwrap_or_else(|| at(&total, &end, &high) - at(&total, &end, &low))
        });
        Some(Expr::sum(terms))
    })
}
