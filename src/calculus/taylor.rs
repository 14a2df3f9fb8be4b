//! Series that end in dots or in an order term: the printed terms must be the first terms.

use super::build::{at, int, is_dots, operation, varying_factors};
use super::context::Context;
use super::margin::margins;
use super::outcome::{Check, Remark};
use super::series::{Expander, Scale, Series, Side, with_longer_series};
use super::terms::{Atom, Terms};
use crate::decide::{self, Reason, Verdict};
use crate::expr::{Assumption, Expr, Function, Node, Operation, Operator, Rational, Symbol};
use crate::rewrite::tidy;

/// How many terms of an infinite sum are compared.
const TERMS_WRITTEN: i64 = 4;
/// The reciprocal of a distance from the centre of a series that counts as near.
const NEAR_CENTRE: i64 = 1 << 20;

/// Whether some terms of an expression are left out.
pub fn is_truncated(expr: &Expr) -> bool {
    expr.has_opaque() && expr.descendants().any(is_omission)
}

fn is_omission(expr: &Expr) -> bool {
    order_of(expr).is_some() || is_dots(expr) && expr.as_named().is_some()
}

/// What stands in `O(…)` or `o(…)`.
fn order_of(expr: &Expr) -> Option<Expr> {
    let operation = match expr.node() {
        Node::Negation(operand) => return order_of(operand),
        _ => expr.as_operation()?,
    };
    matches!(operation.operator, Operator::BigO | Operator::LittleO).then_some(operation.body)
}

/// The place around which a series is written.
pub struct Centre {
    pub side: Side,
    /// Whether no other reading is likely, so that a wrong term is a mistake.
    is_sure: bool,
}

pub fn check(left: &Expr, right: &Expr, context: &Context) -> Check {
    let found = centre(left, right, context).and_then(|centre| {
        let mut check = compare([left, right], &centre.side, context)?;
        let below = Side::new(&centre.side.variable, &centre.side.point, -1);
        if check.is_proved() && has_corner([left, right], &below, context) {
            check = compare([left, right], &below, context)?;
        }
        match check.is_proved() {
            true => covers_all_terms(left, right).then_some(check),
            false => centre.is_sure.then_some(check),
        }
    });
    found.unwrap_or_else(|| Check::unknown(Reason::Opaque))
}

/// Refutes an equality with an infinite sum of rising powers by one of its first terms.
pub fn refute_power_series(sides: &[Expr; 2], context: &Context) -> Option<Check> {
    let truncated = |side: &Expr| side.replace(&mut |part| first_terms(part, context));
    let [left, right] = sides.each_ref().map(truncated);
    let has_series = left != sides[0] || right != sides[1];
    has_series.then(|| check(&left, &right, context)).filter(Check::is_refuted)
}

/// A power series about 0 as its first terms and an order term.
fn first_terms(sum: &Expr, context: &Context) -> Option<Expr> {
    let Operation { operator: Operator::Sum([low, high]), variable: index, body } =
        sum.as_operation()?
    else {
        return None;
    };
    let low = context.terms(&low)?.as_integer().filter(|_| high.is_infinity())?;
    let letters = sum.variables();
    let x = letters.first().filter(|_| letters.len() == 1)?;
    // What is assumed of x must hold near the centre, or the sides need not agree there.
    let near = context.case(&[(x.clone(), int(1) / int(NEAR_CENTRE))])?;
    let is_left_open = |fact: &Assumption| !context.assumptions.contains(fact);
    let rises = |(atom, count): (&Atom, &Rational)| match atom {
        Atom::Power(base, exponent) if *exponent == Expr::variable(&index) => {
            let is_multiple = context.line(base, x).is_some_and(|[constant, _]| constant.is_zero());
            (is_multiple && count.is_positive()).then_some(true)
        }
        _ => (*atom == Atom::Plain(Expr::variable(x))).then_some(false),
    };
    let terms = context.terms(&body)?;
    let powers = terms.atoms().filter(|(atom, _)| atom.mentions(x)).map(rises);
    let is_power_series = terms.len() == 1 && powers.collect::<Option<Vec<_>>>()?.contains(&true);
    if !is_power_series || context.is_integer(x) || near.assumptions.iter().any(is_left_open) {
        return None;
    }
    let term = |expr: &Expr, step: i64| {
        context.multiplied_out(&at(expr, &index, &int(low.checked_add(step)?)))
    };
    let written = (0..TERMS_WRITTEN).map(|step| term(&body, step));
    let next = term(&varying_factors(&terms.to_expr(), x), TERMS_WRITTEN);
    let rest = next.map(|next| operation(Operator::BigO, x, next));
    written.chain([rest]).collect::<Option<Vec<_>>>().map(Expr::sum)
}

/// Whether the sides may differ below the centre though they agree above it.
fn has_corner(sides: [&Expr; 2], below: &Side, context: &Context) -> bool {
    let is_corner = |node: &Node| {
        matches!(node, Node::Root(..) | Node::Call(Function::Abs | Function::Sign, _))
    };
    let is_defined = |side: &Expr| {
        let margins = margins(side).into_iter().filter(|margin| margin.must_be_positive);
        margins.into_iter().all(|margin| below.sign(&margin.expr, context) != Some(-1))
    };
    let is_below =
        context.is_not_negative(&(Expr::variable(&below.variable) - below.point.clone()));
    sides.iter().any(|side| side.any(is_corner)) && !is_below && sides.into_iter().all(is_defined)
}

/// A general term after the dots is not read, and of two series in a sum only the shorter is.
fn covers_all_terms(left: &Expr, right: &Expr) -> bool {
    let has_more = |part: &Expr| part.terms().iter().rev().skip(1).any(is_dots);
    let omissions = |side: &Expr| side.terms().iter().filter(|term| is_truncated(term)).count();
    !left.descendants().chain(right.descendants()).any(has_more)
        && (omissions(right) <= 1 || is_truncated(left))
}

/// The first variable and point for which the printed terms fall off.
pub fn centre(left: &Expr, right: &Expr, context: &Context) -> Option<Centre> {
    let is_open = |term: &Expr| is_dots(term) || order_of(term).is_some();
    let parts = || right.descendants().chain(left.descendants());
    let sums = parts().filter(|part| part.terms().len() > 1 && part.terms().iter().any(is_open));
    let mut sums: Vec<_> = sums.map(Expr::terms).collect();
    if sums.is_empty() {
        sums.push(std::slice::from_ref(parts().find(|part| order_of(part).is_some())?));
    }
    let printed = |terms: &&[Expr]| {
        let known = terms.iter().take_while(|term| !is_dots(term));
        known.map(|term| order_of(term).unwrap_or_else(|| term.clone())).collect::<Vec<_>>()
    };
    let has_order = sums.iter().copied().flatten().any(|term| order_of(term).is_some());
    let sums: Vec<_> = sums.iter().map(printed).collect();
    let last = sums[0].last()?;
    let candidates = last.variables().into_iter().flat_map(|variable| {
        let points = points(last, &variable, context);
        points.into_iter().map(move |point| Side::new(&variable, &point, 1))
    });
    let centres = candidates.filter_map(|side| {
        let mut is_sure = true;
        for terms in &sums {
            let firsts = terms.iter().map(|term| first_term(term, &side, context));
            let firsts: Vec<_> = firsts.collect::<Option<_>>()?;
            let order = |pair: &[(Scale, bool)]| pair[0].0.compare(&pair[1].0, context);
            let falls: Vec<_> = firsts.windows(2).map(order).collect::<Option<_>>()?;
            let is_plain = firsts.iter().all(|(_, is_power)| *is_power);
            let may_tie = has_order || is_plain;
            if falls.iter().any(|it| it.is_lt() || it.is_eq() && !may_tie)
                || falls.last().is_some_and(|it| it.is_eq())
            {
                return None;
            }
            let is_strict = falls.iter().all(|it| it.is_gt());
            is_sure &= !falls.is_empty() && (has_order || is_plain && is_strict);
        }
        Some(Centre { side, is_sure })
    });
    let mut centres: Vec<_> = centres.collect();
    // In sin ωt = ωt − (ωt)³/6 + … either letter will do. One that both sides have is the likeliest.
    let is_shared =
        |it: &Centre| left.mentions(&it.side.variable) && right.mentions(&it.side.variable);
    centres.sort_by_key(|centre| (!is_shared(centre), !centre.is_sure));
    let mut centre = centres.into_iter().next()?;
    centre.is_sure &= is_shared(&centre);
    Some(centre)
}

/// Where a term may vanish.
fn points(term: &Expr, variable: &Symbol, context: &Context) -> Vec<Expr> {
    let zero = |part: &Expr| {
        let [constant, slope] = context.line(part, variable)?;
        Some((-&constant).over(&slope, context.budget)?.to_expr())
    };
    let shifts = term.descendants().filter(|part| part.terms().len() > 1).filter_map(zero);
    shifts.take(2).chain([int(0), Expr::infinity()]).collect()
}

/// The size of a term, and whether it is a single power.
fn first_term(term: &Expr, side: &Side, context: &Context) -> Option<(Scale, bool)> {
    // Authors write the terms that vanish too.
    let term = varying_factors(term, &side.variable);
    side.ask(&term, context, |on, series| {
        let series = on.trimmed(series);
        let is_power = series.terms.len() == 1 && series.remainder.is_none();
        let (scale, first) = series.terms.first()?;
        Some((scale.clone(), is_power && on.is_steady(first)))
    })
}

fn compare(sides: [&Expr; 2], side: &Side, context: &Context) -> Option<Check> {
    let local = sides.map(|expr| side.localised(expr));
    with_longer_series(context, |on| {
        let series = [on.expand(&local[0])?, on.expand(&local[1])?];
        let difference = on.trimmed(on.add(&series[0], &series[1].negated())?);
        if let Some((scale, _)) = difference.terms.first() {
            let source = usize::from(!is_truncated(sides[1]));
            return Some(wrong_term(&series, source, scale, side, on));
        }
        let remainder = difference.remainder.filter(|remainder| remainder.is_stated)?;
        // The right side must not say more than the left side shows.
        let is_shown =
            |scale: &Scale| on.compare(scale, &remainder.scale).is_some_and(|it| it.is_gt());
        let claims_more = is_truncated(sides[1])
            && (series[1].terms.iter().any(|(scale, _)| !is_shown(scale))
                || sides[1].descendants().any(|part| order_of(part).is_some())
                    && !sides[0].descendants().any(is_dots)
                    && series[1].remainder.as_ref().is_some_and(|it| it.scale != remainder.scale));
        Some((!claims_more).then_some(Check::PROVED))
    })?
}

/// `source` is the side that the other one expands.
fn wrong_term(
    series: &[Series; 2],
    source: usize,
    scale: &Scale,
    side: &Side,
    on: &Expander,
) -> Option<Check> {
    let coefficients = series.each_ref().map(|series| {
        let term = series.terms.iter().find(|(own, _)| own == scale);
        term.map_or_else(Terms::default, |(_, coefficient)| coefficient.clone())
    });
    if !coefficients.iter().all(|coefficient| on.is_steady(coefficient)) {
        return None;
    }
    let [left, right] = coefficients.each_ref().map(Terms::to_expr);
    let Context { assumptions, budget, .. } = on.context;
    let Verdict::Refuted(counterexample) = decide::decide(&left, &right, assumptions, budget)
    else {
        return None;
    };
    let power = tidy(&at(&on.write(scale), &on.variable, &side.distance()));
    let term = tidy(&(coefficients[source].to_expr() * power.clone()));
    Some(Check::refuted(counterexample.point, Remark::Term { power, term }))
}
