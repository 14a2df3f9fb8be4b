//! Working shown one rule at a time, under the names that a teacher would use.

use super::build::{has_infinity, int, operation, signed_infinity};
use super::check::{antiderivatives, shortest};
use super::context::Context;
use super::derivative::{CONSTANT_MULTIPLE, apply_rule, derivative};
use super::integral::{self, FUNDAMENTAL_THEOREM, Integral};
use super::limit::{self, by_continuity};
use super::outcome::Value;
use super::work::{of_operation, range_of, value, with_antiderivatives, with_body_worked_out};
use super::{formal, indefinite, induction, taylor};
use crate::expr::{Assumption, Expr, Function, Node, Operation, Operator, Relation, Symbol};
use crate::rewrite::{self, Derivation, SimplifyOptions, Step, tidy};

const MAX_STEPS: usize = 24;
/// A limit that needs l'Hôpital's rule more often is shown by its series.
const MAX_LHOPITAL: usize = 3;
/// The most steps of algebra that are shown after the calculus.
const MAX_ALGEBRA_STEPS: usize = 10;
/// A larger integrand is not turned into a sum in a step of its own.
const MAX_REDUCED_SIZE: usize = 16;
const SIMPLIFY: &str = "simplify";

type Move = (Expr, &'static str);

fn step(rule: &'static str, result: Expr) -> Step {
    Step { rule, because: Vec::new(), result }
}

pub fn evaluate(expr: &Expr, context: &Context) -> Derivation {
    let (mut steps, mut current) = (Vec::new(), expr.clone());
    while let Some((next, rule)) = next_move(&current, context) {
        steps.push(step(rule, next.clone()));
        current = next;
        if steps.len() == MAX_STEPS {
            let rest = value(&current, context).finite().filter(|rest| *rest != current);
            steps.extend(rest.map(|rest| step("work out the rest", rest)));
            break;
        }
    }
    if let Some(last) = steps.last_mut().filter(|last| !has_infinity(&last.result)) {
        let short = shortest(&last.result, context);
        if short.size() < last.result.size() {
            steps.push(step(SIMPLIFY, short));
        } else {
            last.result = tidy(&last.result);
        }
    }
    let conditions = context.conditions.borrow();
    let not_zero = |it: &Expr| Assumption::Compare(tidy(it), Relation::NotEqual, int(0));
    let conditions =
        conditions.divisors.iter().map(not_zero).chain(conditions.ranges.iter().cloned());
    let mut derivation = Derivation::new(expr.clone(), steps);
    for condition in conditions {
        if !derivation.conditions.contains(&condition) {
            derivation.conditions.push(condition);
        }
    }
    derivation.stopped_early = context.budget.is_exhausted();
    derivation
}

/// Applies the first rule that fits, to every outermost operation that it fits.
fn next_move(expr: &Expr, context: &Context) -> Option<Move> {
    let mut chosen = None;
    let next = expr.replace(&mut |part| {
        let applied = part.as_operation()?;
        let found =
            one_move(&applied, context).filter(|(result, _)| !has_infinity(result) || part == expr);
        let fitting = found.filter(|(_, rule)| *chosen.get_or_insert(*rule) == *rule);
        Some(fitting.map_or_else(|| part.clone(), |(result, _)| result))
    });
    chosen.map(|rule| (flattened(&next), rule))
}

fn flattened(expr: &Expr) -> Expr {
    let expr = expr.map_children(flattened);
    match expr.node() {
        Node::Sum(terms) => Expr::sum(terms.iter().cloned()),
        Node::Product(factors) => Expr::product(factors.iter().cloned()),
        _ => expr,
    }
}

fn one_move(applied: &Operation, context: &Context) -> Option<Move> {
    let Operation { operator, variable, body } = applied;
    let again = |body| operation(operator.clone(), variable, body);
    if body.has_operation() && range_of(applied).is_none() {
        let inner = with_body_worked_out(applied, context).filter(|it| it.body != *body);
        if let Some(inner) = inner {
            let rule = next_move(body, &Context::new(&[], context.budget))
                .map_or("work out the inside", |(_, it)| it);
            let rule = if is_derivative(body) { "differentiate" } else { rule };
            return Some((
                Operation { body: shortest(&inner.body, context), ..inner }.into(),
                rule,
            ));
        }
    }
    if matches!(operator, Operator::Antiderivative | Operator::Integral(_))
        && let Some((sum, rule)) = as_sum_of_waves(body, variable, context)
    {
        return Some((again(sum), rule));
    }
    if *operator == Operator::Antiderivative {
        let found = with_antiderivatives(&again(body.clone()), context);
        return antiderivatives(&found)
            .next()
            .is_none()
            .then(|| (as_in_a_table(&found, context), "antiderivative"));
    }
    let (value, rule) = of_operation(applied, context)?;
    let result = match value {
        Value::Finite(result) => result,
        Value::Infinite(sign, _) => return Some((signed_infinity(sign), rule)),
        Value::Missing(_) => return None,
    };
    let detailed = match operator {
        Operator::Derivative(order) if order.is_number(1) => one_rule(body, variable),
        Operator::Derivative(order) => Some(tidy(&(order.clone() - int(1))))
            .filter(|it| it.as_rational().is_some_and(|it| it.is_positive()))
            .and_then(|lower| {
                Some((
                    operation(Operator::Derivative(lower), variable, derivative(body, variable)?),
                    "differentiate once",
                ))
            }),
        Operator::Integral(_) if rule == FUNDAMENTAL_THEOREM => {
            Integral::of(&again(body.clone())).and_then(|it| bar(&it, &result, context))
        }
        Operator::Limit(point, _) if rule == limit::SERIES => {
            lhopital(body, variable, point, MAX_LHOPITAL, context)
                .map(|it| (again(it), "l'Hôpital's rule"))
        }
        _ => None,
    };
    // Putting values in is worth seeing, and the raw form of a closed formula is not.
    let is_plain = matches!(operator, Operator::Between(_) | Operator::At(_))
        || rule == limit::SUBSTITUTION
        || result.has_operation()
        || range_of(applied).is_some_and(|it| it.count(context).is_some());
    detailed.or_else(|| Some((if is_plain { result } else { shortest(&result, context) }, rule)))
}

/// A product or power of sines and cosines as a sum, if one formula does it.
fn as_sum_of_waves(body: &Expr, variable: &Symbol, context: &Context) -> Option<Move> {
    let is_wave = |factor: &Expr| {
        let base = if let Node::Power(base, _) = factor.node() { base } else { factor };
        matches!(base.node(), Node::Call(Function::SIN | Function::COS, _))
    };
    let is_product = match body.node() {
        Node::Product(factors) => factors.iter().all(|it| is_wave(it) || !it.mentions(variable)),
        _ => is_wave(body),
    };
    (is_product && body.size() <= MAX_REDUCED_SIZE).then_some(())?;
    let sum = rewrite::reduce(body, &[], context.budget);
    let first = sum.steps.first().filter(|_| sum.steps.len() <= 2)?;
    Some((sum.result().clone(), first.rule))
}

/// Partial fractions give `ln|1 - sin x| + ln|1 + sin x|` where a table has `2 ln|cos x|`.
fn as_in_a_table(antiderivative: &Expr, context: &Context) -> Expr {
    let short = shortest(antiderivative, context);
    let is_logarithm = |it: &&Expr| matches!(it.node(), Node::Call(Function::Ln, _));
    if short.descendants().filter(is_logarithm).count() < 2 {
        return short;
    }
    let joined = rewrite::simplify(&short, &[], &SimplifyOptions::default(), context.budget);
    if joined.conditions.is_empty() { joined.result().clone() } else { short }
}

/// A constant factor, a sum and a polynomial get no step of their own.
fn one_rule(body: &Expr, variable: &Symbol) -> Option<Move> {
    let is_polynomial = |part: &Expr| {
        part.descendants().filter(|it| it.mentions(variable)).all(|it| match it.node() {
            Node::Power(base, exponent) => {
                matches!(base.node(), Node::Variable(_)) && !exponent.mentions(variable)
            }
            Node::Quotient(_, below) => !below.mentions(variable),
            Node::Product(factors) => {
                factors.iter().filter(|it| it.mentions(variable)).count() == 1
            }
            _ => matches!(it.node(), Node::Variable(_) | Node::Sum(_) | Node::Negation(_)),
        })
    };
    if is_polynomial(body) {
        return Some((derivative(body, variable)?, "power rule"));
    }
    let pending = |part: &Expr| match is_polynomial(part) {
        true => derivative(part, variable),
        false => Some(operation(Operator::Derivative(int(1)), variable, part.clone())),
    };
    let (result, rule) = apply_rule(body, variable, &pending)?;
    let inner: Vec<_> = result.descendants().filter_map(Expr::as_operation).collect();
    match &inner[..] {
        [only] if rule == CONSTANT_MULTIPLE || body.terms().len() > 1 => {
            let (inside, rule) = one_rule(&only.body, variable)?;
            Some((result.replace(&mut |part| part.as_operation().map(|_| inside.clone())), rule))
        }
        _ => Some((result, rule)),
    }
}

/// The evaluation bar of an antiderivative, if it has the value of the integral.
fn bar(whole: &Integral, result: &Expr, context: &Context) -> Option<Move> {
    let Integral { body, variable, low, high } = whole;
    let primitive = shortest(&integral::antiderivative(body, variable, context)?, context);
    let bar = operation(Operator::Between([low.clone(), high.clone()]), variable, primitive);
    context.proves(&value(&bar, context).finite()?, result).then_some((bar, FUNDAMENTAL_THEOREM))
}

/// The quotient of the derivatives for a form 0/0, if within `times` such steps the point can be
/// put in.
fn lhopital(
    body: &Expr,
    variable: &Symbol,
    point: &Expr,
    times: usize,
    context: &Context,
) -> Option<Expr> {
    let Node::Quotient(above, below) = body.node() else { return None };
    let vanishes = |part| {
        let there = by_continuity(part, variable, point, context).and_then(|it| context.terms(&it));
        there.is_some_and(|it| context.is_zero(&it))
    };
    if times == 0 || !vanishes(above) || !vanishes(below) {
        return None;
    }
    let next = derivative(above, variable)? / derivative(below, variable)?;
    let ends = by_continuity(&next, variable, point, context).is_some()
        || lhopital(&next, variable, point, times - 1, context).is_some();
    ends.then_some(next)
}

pub fn explain(left: &Expr, right: &Expr, context: &Context) -> Derivation {
    let at_once = |rule| Derivation::new(left.clone(), vec![step(rule, right.clone())]);
    if let Some(first) = antiderivatives(left).chain(antiderivatives(right)).next() {
        return by_differentiating([left, right], &first.variable, context)
            .unwrap_or_else(|| at_once("differentiate both sides"));
    }
    if taylor::is_truncated(left) || taylor::is_truncated(right) {
        return at_once("Taylor series");
    }
    if left.has_operation() && right.has_operation() {
        let formal =
            |from: &Expr| formal::step(from, right, context).filter(|it| *it != formal::BY_VALUE);
        let is_next =
            |(next, _): &Move| next == right || !is_derivative(left) && formal(next).is_some();
        if let Some(rule) =
            formal(left).or_else(|| Some(next_move(left, context).filter(is_next)?.1))
        {
            return at_once(rule);
        }
    }
    if induction::proves(left, right, context) {
        return at_once("induction");
    }
    let (start, end) = if left.has_operation() { (left, right) } else { (right, left) };
    let (mut derivation, backward) = (evaluate(start, context), evaluate(end, context));
    let meeting = backward.result().clone();
    if derivation.result().has_operation() || meeting.has_operation() {
        return at_once(formal::BY_VALUE);
    }
    arrive(&mut derivation, &meeting, context);
    let earlier = backward.steps.iter().rev().skip(1).map(|it| &it.result).chain([end]);
    let undone =
        backward.steps.iter().rev().zip(earlier).map(|(it, before)| step(it.rule, before.clone()));
    derivation.steps.extend(undone);
    derivation
}

fn is_derivative(expr: &Expr) -> bool {
    expr.descendants()
        .filter_map(Expr::as_operation)
        .all(|it| matches!(it.operator, Operator::Derivative(_)))
}

/// From the derivative of the result to the integrand.
fn by_differentiating(
    sides: [&Expr; 2],
    variable: &Symbol,
    context: &Context,
) -> Option<Derivation> {
    let problem = indefinite::in_one_variable(sides, variable, context)?;
    if problem.sides.each_ref() != sides {
        return Some(Derivation::new(
            sides[0].clone(),
            vec![step("substitution", sides[1].clone())],
        ));
    }
    let rates =
        indefinite::rates(&problem, context).filter(|it| !it.iter().any(Expr::has_operation))?;
    let place = usize::from(antiderivatives(sides[0]).next().is_some());
    let rule = ["differentiate the left side", "differentiate the right side"][place];
    let start = operation(Operator::Derivative(int(1)), variable, sides[place].clone());
    let mut derivation = evaluate(&start, context);
    if derivation.steps.is_empty() || sides[place].has_operation() {
        derivation = Derivation::new(start, vec![step(rule, rates[place].clone())]);
    }
    arrive(&mut derivation, &rates[1 - place], context);
    Some(derivation)
}

/// Adds the algebra that leads to the form that the author wrote.
fn arrive(derivation: &mut Derivation, target: &Expr, context: &Context) {
    // Named rules say more than "simplify", where they get there.
    if let [.., before, last] = &derivation.steps[..]
        && last.rule == SIMPLIFY
        && tidy(&before.result) != tidy(&last.result)
        && let Some(steps) = algebra(&before.result, target, context)
    {
        derivation.steps.pop();
        return derivation.steps.extend(steps);
    }
    let reached = derivation.result().clone();
    if reached == *target {
        return;
    }
    let is_respelled = |last: &&mut Step| {
        last.rule == SIMPLIFY && target.is_constant()
            || tidy(&reached) == tidy(target) && reached.size() <= target.size()
    };
    if let Some(last) = derivation.steps.last_mut().filter(is_respelled) {
        last.result = target.clone();
        return;
    }
    let steps = algebra(&reached, target, context);
    derivation.steps.extend(steps.unwrap_or_else(|| vec![step(SIMPLIFY, target.clone())]));
}

fn algebra(from: &Expr, to: &Expr, context: &Context) -> Option<Vec<Step>> {
    let proof = rewrite::prove(from, to, &context.assumptions, context.budget);
    let is_short = (1..=MAX_ALGEBRA_STEPS).contains(&proof.steps.len()) && !proof.stopped_early;
    (proof.start == *from && is_short).then_some(proof.steps)
}
