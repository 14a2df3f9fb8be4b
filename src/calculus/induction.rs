//! Statements about a sum, a product or a derivative in n, by induction.

use super::build::{at, at_most, has_infinity, int};
use super::context::Context;
use super::derivative::derivative;
use super::formal::linear_parts;
use super::margin::margins;
use super::work::{range_of, value};
use crate::expr::{Assumption, Expr, Operator, Symbol};

/// The first cases that an induction may start from.
const STARTS: std::ops::RangeInclusive<i64> = 0..=6;

pub fn proves(left: &Expr, right: &Expr, context: &Context) -> bool {
    by_induction(left, right, context).is_some()
}

fn by_induction(left: &Expr, right: &Expr, context: &Context) -> Option<()> {
    let counts = |operator: &Operator| {
        matches!(operator, Operator::Sum(_) | Operator::Product(_) | Operator::Derivative(_))
            && operator.operands().iter().any(|it| !it.variables().is_empty())
            && !operator.operands().iter().any(has_infinity)
    };
    let (parts, rest) = linear_parts(&(left.clone() - right.clone()), counts, context)?;
    let [(coefficient, applied)] = <[_; 1]>::try_from(parts).ok()?;
    let letter: Symbol = applied.operator.operands().iter().flat_map(Expr::variables).last()?;
    let n = Expr::variable(&letter);
    let claimed = value(&(-rest / coefficient), context).finite()?;
    let start = STARTS.rev().find(|start| context.is_not_negative(&(n.clone() - int(*start))))?;

    // The step must also pass through the values of n that the other assumptions leave out.
    let mut steps = context.clone();
    steps.assumptions.retain(|it| !it.sides().any(|side| side.mentions(&letter)));
    let first = steps.clone();
    steps.assumptions.extend([at_most(int(start), n.clone()), Assumption::Integer(letter.clone())]);
    let is_defined = margins(&claimed).iter().all(|margin| {
        margin.expr.variables().iter().any(|it| !steps.is_integer(it)) || margin.is_kept(&steps)
    });
    if !is_defined || applied.body.mentions(&letter) || claimed.has_operation() {
        return None;
    }
    let base = value(&at(&applied.clone().into(), &letter, &int(start)), &first).finite()?;
    let next = |expr: &Expr| at(expr, &letter, &(n.clone() + int(1)));
    let following = match range_of(&applied) {
        Some(range) => {
            let after =
                range.over(range.high.clone() + int(1), next(&range.high)).written_out(&steps)?;
            let before =
                range.over(next(&range.low), range.low.clone() - int(1)).written_out(&steps)?;
            if range.is_product {
                claimed.clone() * after * before
            } else {
                claimed.clone() + after + before
            }
        }
        None => {
            let order = &applied.operator.operands()[0];
            let stride = steps
                .terms(&(next(order) - order.clone()))?
                .as_integer()
                .filter(|it| STARTS.contains(it))?;
            (0..stride)
                .try_fold(claimed.clone(), |lower, _| derivative(&lower, &applied.variable))?
        }
    };
    let following = value(&following, &steps).finite()?;
    let at_start = first.multiplied_out(&at(&claimed, &letter, &int(start)))?;
    (first.proves(&base, &at_start) && steps.proves(&following, &next(&claimed))).then_some(())
}
