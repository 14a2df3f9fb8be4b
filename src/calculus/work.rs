//! Works out the operations in an expression, from the inside out.

use super::build::{at, has_infinity, has_unknown, infinite_sign, int, operation};
use super::context::Context;
use super::derivative::derivative;
use super::integral::{self, Integral};
use super::limit::{from_side, limit};
use super::margin::{Margin, margins};
use super::outcome::{Remark, Value, Worked};
use super::scope::{renamed_apart, scope, with_dependents};
use super::series::Side;
use super::sum::{self, MAX_TERMS, Range};
use super::taylor::is_truncated;
use crate::expr::{Assumption, Expr, Node, Operation, Operator, Relation, Symbol};

/// The highest order of a derivative that is worked out.
pub const MAX_ORDER: i64 = 24;
const DERIVATIVE_COST: usize = 40;

/// The value of an expression. What cannot be worked out stays, and so does an antiderivative.
pub fn value(expr: &Expr, context: &Context) -> Value {
    if expr.is_infinity() {
        return Value::Infinite(1, None);
    }
    if let Some(applied) = expr.as_operation() {
        return match of_operation(&applied, context) {
            Some((Value::Finite(result), _))
                if result.has_operation() && result != *expr && is_unfolded(&applied) =>
            {
                value(&result, context)
            }
            Some((value, _)) => value,
            None => {
                Value::Finite(with_body_worked_out(&applied, context).unwrap_or(applied).into())
            }
        };
    }
    if !expr.has_operation() && !has_infinity(expr) {
        return Value::Finite(expr.clone());
    }
    let values: Vec<_> = expr.children().map(|child| value(child, context)).collect();
    if let Some(missing) = values.iter().find(|value| matches!(value, Value::Missing(_))) {
        return missing.clone();
    }
    with_one_infinity(expr, &values, context).unwrap_or_else(|| {
        let mut values = values.into_iter();
        Value::Finite(expr.map_children(|child| {
            values.next().and_then(Value::finite).unwrap_or_else(|| child.clone())
        }))
    })
}

/// Whether the result of an operation may hold operations that have not been looked at.
fn is_unfolded(applied: &Operation) -> bool {
    matches!(applied.operator, Operator::Sum(_) | Operator::Product(_) | Operator::Derivative(_))
}

/// The limit of a node as its one infinite operand grows, unless it is a form such as 0·∞ or 1^∞.
fn with_one_infinity(expr: &Expr, values: &[Value], context: &Context) -> Option<Value> {
    let mut infinite = values.iter().filter_map(|value| match value {
        Value::Infinite(sign, remark) => Some((*sign, remark)),
        _ => None,
    });
    let (sign, remark) = infinite.next().filter(|_| infinite.next().is_none())?;
    let mut others = values.iter().filter_map(|value| value.clone().finite());
    let is_determinate = others.all(|other| match expr.node() {
        _ if has_infinity(&other) || other.has_operation() => false,
        Node::Sum(_) => true,
        Node::Power(..) => context.sign(&other).and(context.sign(&(other - int(1)))).is_some(),
        _ => context.sign(&other).is_some(),
    });
    let (letter, mut values) = (context.fresh(&[expr]), values.iter().cloned());
    let large = int(sign) * Expr::variable(&letter);
    let body = expr
        .map_children(|_| values.next().and_then(Value::finite).unwrap_or_else(|| large.clone()));
    match from_side(&body, &Side::new(&letter, &Expr::infinity(), -1), context)
        .filter(|_| is_determinate)?
    {
        Value::Infinite(sign, _) => Some(Value::Infinite(sign, remark.clone())),
        value => Some(value),
    }
}

/// The value of one operation, and the method that found it.
pub fn of_operation(applied: &Operation, context: &Context) -> Option<Worked> {
    let is_limit = matches!(applied.operator, Operator::Limit(..) | Operator::Derivative(_));
    if is_truncated(&applied.body) && !is_limit || applied.operator == Operator::Antiderivative {
        return None;
    }
    context.attempt_once(applied, |context| {
        let operator = applied.operator.map(|operand| match infinite_sign(operand) {
            Some(_) => operand.clone(),
            None => value(operand, context).finite().unwrap_or_else(|| operand.clone()),
        });
        let body = with_dependents(&applied.body, &applied.variable, context)?;
        let own = renamed_apart(Operation { operator, body, ..applied.clone() }, context);
        if let Some(range) = range_of(&own)
            .filter(|range| range.count(context).is_some_and(|it| (0..=MAX_TERMS).contains(&it)))
        {
            let terms = sum::without_zeroth_powers(&range.written_out(context)?, context);
            return Some((Value::Finite(terms), "write out the terms"));
        }
        let (value, rule) = apply(with_body_worked_out(&own, context)?, context)?;
        let named_back = |remark| match remark {
            Remark::Pole { point, .. } => {
                Remark::Pole { variable: applied.variable.clone(), point }
            }
            other => other,
        };
        let value = match value {
            Value::Infinite(sign, remark) => Value::Infinite(sign, remark.map(named_back)),
            Value::Missing(remark) => Value::Missing(named_back(remark)),
            finite => finite,
        };
        Some((value, rule))
    })
}

pub fn range_of(Operation { operator, variable, body }: &Operation) -> Option<Range> {
    let (Operator::Sum([low, high]) | Operator::Product([low, high])) = operator.clone() else {
        return None;
    };
    let is_product = matches!(operator, Operator::Product(_));
    Some(Range { term: body.clone(), index: variable.clone(), low, high, is_product })
}

fn apply(applied: Operation, context: &Context) -> Option<Worked> {
    let Operation { operator, variable, body } = &applied;
    match operator {
        Operator::Derivative(order) => {
            let order =
                context.terms(order)?.as_integer().filter(|it| (0..=MAX_ORDER).contains(it))?;
            context.note_defined(body);
            let once = |lower: Expr, done| {
                context.budget.spend(DERIVATIVE_COST * lower.size()).ok()?;
                // Like terms meet only once the brackets are open.
                let opened = (done > 0).then(|| context.multiplied_out(&lower)).flatten();
                derivative(
                    &opened.filter(|it| it.size() < 2 * lower.size()).unwrap_or(lower),
                    variable,
                )
            };
            Some((Value::Finite((0..order).try_fold(body.clone(), once)?), "differentiate"))
        }
        Operator::Integral([low, high]) => {
            let (variable, body, low, high) =
                (variable.clone(), body.clone(), low.clone(), high.clone());
            integral::definite(&Integral { body, variable, low, high }, context)
        }
        Operator::Limit(point, approach) => limit(body, variable, point, *approach, context)
            .or_else(|| {
                let area =
                    riemann_integral(body, variable, context).filter(|_| point.is_infinity())?;
                Some((value(&area, context), "Riemann sum"))
            }),
        Operator::Sum(_) | Operator::Product(_) => {
            let range =
                range_of(&applied).filter(|range| range.count(context).is_none_or(|it| it > 0))?;
            sum::closed_form(&range, context)
        }
        Operator::At(point) if infinite_sign(point).is_some() => {
            Some((from_side(body, &Side::new(variable, point, 1), context)?, PUT_IN))
        }
        Operator::At(point) => {
            let is_stuck =
                body.descendants().any(|it| it.as_operation().is_some() && it.mentions(variable));
            (!is_stuck).then(|| (Value::Finite(at(body, variable, point)), PUT_IN))
        }
        Operator::Between([low, high]) => {
            let bar = Integral {
                body: body.clone(),
                variable: variable.clone(),
                low: low.clone(),
                high: high.clone(),
            };
            Some((between(&bar, context)?, "put in the bounds"))
        }
        Operator::Antiderivative | Operator::BigO | Operator::LittleO => None,
    }
}

/// The integral whose Riemann sums in `count` steps are `body`, if its integrand is continuous.
fn riemann_integral(body: &Expr, count: &Symbol, context: &Context) -> Option<Expr> {
    let [(whole, applied)] = <[_; 1]>::try_from(Vec::from_iter(
        body.descendants().filter_map(|it| Some((it, it.as_operation()?))),
    ))
    .ok()?;
    let range =
        range_of(&applied).filter(|range| !range.is_product && !has_unknown(&range.term))?;
    let weight = context.terms(&(body.clone() / whole.clone()))?.to_expr();
    let (n, x) = (Expr::variable(count), Expr::variable(&range.index));
    let height =
        context.terms(&(weight * n.clone() * range.at(&(n * x))))?.cancelled(context.budget)?;
    let height = Some(height.to_expr()).filter(|it| !it.mentions(count) && !it.has_operation())?;
    // The first and last terms may lie a step or two from the ends.
    let [low, high] = [&range.low, &range.high].map(|end| {
        let [offset, share] = context.line(end, count)?;
        offset.as_integer().and(share.as_rational()).map(|it| Expr::rational(&it))
    });
    let area = Integral { body: height, variable: range.index, low: low?, high: high? };
    let is_finite = |side: &Side| {
        integral::value_at(&area.body, side, context).and_then(Value::finite).is_some()
    };
    let is_continuous = integral::orientation(&area, context) == Some(1)
        && area.smooth_pieces(&area.body, context)?.len() == 1
        && area.sides().iter().all(is_finite);
    is_continuous
        .then(|| operation(Operator::Integral([area.low, area.high]), &area.variable, area.body))
}

const PUT_IN: &str = "put in the value";

/// At an end where the body has no value, a bar stands for the limit from inside.
fn between(bar: &Integral, context: &Context) -> Option<Value> {
    let Integral { body, variable, .. } = bar;
    let end = |point: &Expr, inward: i64| {
        let there = at(body, variable, point);
        let is_edge = |margin: &Margin| {
            context.terms(&at(&margin.expr, variable, point)).is_none_or(|it| context.is_zero(&it))
        };
        if !has_infinity(point) && (has_unknown(body) || !margins(body).iter().any(is_edge)) {
            return Some(Value::Finite(there));
        }
        let side = Side::new(variable, point, inward * integral::orientation(bar, context)?);
        from_side(body, &side, context)
    };
    match (end(&bar.high, -1)?, end(&bar.low, 1)?) {
        (Value::Finite(high), Value::Finite(low)) => Some(Value::Finite(high - low)),
        (Value::Infinite(sign, _), Value::Finite(_)) => Some(Value::Infinite(sign, None)),
        (Value::Finite(_), Value::Infinite(sign, _)) => Some(Value::Infinite(-sign, None)),
        _ => None,
    }
}

/// The same operation on the value of its body.
pub fn with_body_worked_out(applied: &Operation, context: &Context) -> Option<Operation> {
    if !applied.body.has_operation() {
        return Some(applied.clone());
    }
    let applied = renamed_apart(applied.clone(), context);
    let Operation { operator, variable, body } = &applied;
    let mut inner = context.inside(scope(&applied, context))?;
    inner.conditions = Default::default();
    inner.assumptions.retain(|it| {
        !matches!(it, Assumption::Compare(_, Relation::Equal, _))
            || !it.sides().any(|side| side.mentions(variable))
    });
    let body = value(body, &inner).finite()?;
    let mut found = inner.conditions.take();
    if let Operator::At(point) = operator {
        found = found.map(|expr| at(expr, variable, point));
    } else if !operator.keeps_variable() {
        // An integral or a limit does not see single points, and a sum does.
        let is_sum = range_of(&applied).is_some();
        let divisors = found.divisors.iter().filter(|_| is_sum);
        if found
            .ranges
            .iter()
            .flat_map(Assumption::sides)
            .chain(divisors)
            .any(|it| it.mentions(variable))
        {
            return None;
        }
        found.divisors.retain(|expr| !expr.mentions(variable));
        found.defined.retain(|expr| !expr.mentions(variable));
    }
    context.conditions.borrow_mut().extend(found);
    Some(Operation { body, ..applied })
}

/// Replaces each antiderivative by one that is found.
pub fn with_antiderivatives(expr: &Expr, context: &Context) -> Expr {
    expr.replace(&mut |part| {
        let Operation { operator, variable, body } = part.as_operation()?;
        let body = with_antiderivatives(&body, context);
        let found = (operator == Operator::Antiderivative && !is_truncated(&body)).then(|| {
            let body = value(&with_dependents(&body, &variable, context)?, context).finite()?;
            integral::antiderivative(&body, &variable, context)
        });
        Some(found.flatten().unwrap_or_else(|| operation(operator, &variable, body)))
    })
}
