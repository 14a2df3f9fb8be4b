//! Steps between sums: term by term, after a shift or a reversal of the index.

use super::{find_choice, linear_parts};
use crate::calculus::build::{has_infinity, infinite_sign, int};
use crate::calculus::context::Context;
use crate::calculus::sum::Range;
use crate::calculus::taylor::is_truncated;
use crate::calculus::work::range_of;
use crate::expr::{Assumption, Expr, Operator};

pub fn between_sums(gap: &Expr, context: &Context) -> Option<&'static str> {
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
