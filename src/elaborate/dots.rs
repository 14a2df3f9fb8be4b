//! What the dots in `\sin x + \sin 2x + \dots + \sin nx` stand for.
//!
//! The term after the dots suggests a general term, and the terms before them must bear it out.

use super::walk::operation;
use crate::expr::{Expr, Node, Operator, Symbol};
use crate::notation::Special;
use crate::numeric::approximate;

/// The indices at which the first written term is looked for.
const FIRST_INDICES: [i64; 4] = [1, 0, 2, 3];
/// How many terms may come before the pattern starts, as the ½ of a Dirichlet kernel does.
const MAX_LEADING_TERMS: usize = 2;
const MAX_PATTERNS: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Series {
    Sum,
    Product,
}

/// A general term in `index`, and the index at which it is the last written term.
struct Pattern {
    body: Expr,
    last: Expr,
}

/// `runs` are the terms or factors between one set of dots and the next.
pub(super) fn read(series: Series, runs: &[Vec<Expr>]) -> Option<Expr> {
    let join = |parts: Vec<Expr>| match series {
        Series::Sum => Expr::sum(parts),
        Series::Product => Expr::product(parts),
    };
    let trailing_off = |first: &[Expr]| {
        let dots = [Special::Dots.apply([])];
        (series == Series::Sum && !first.is_empty()).then(|| join([first, &dots].concat()))
    };
    match runs {
        [first, rest] if rest.is_empty() => trailing_off(first),
        [first, rest] => {
            let ((skipped, closed), used) = (0..rest.len().min(2)).rev().find_map(|at| {
                let (skipped, closed) = close(series, first, &rest[..=at], false)?;
                Some(((skipped, closed), at + 1))
            })?;
            Some(join([&first[..skipped], &[closed], &rest[used..]].concat()))
        }
        [first, general, rest] if rest.is_empty() && general.len() == 1 => {
            match close(series, first, general, true) {
                Some((skipped, closed)) => Some(join([&first[..skipped], &[closed]].concat())),
                None => trailing_off(first),
            }
        }
        _ => None,
    }
}

/// How many of `first` stand outside the pattern, and the operation that covers the others.
fn close(series: Series, first: &[Expr], last: &[Expr], is_endless: bool) -> Option<(usize, Expr)> {
    let written = || first.iter().chain(last);
    let mut letters = ["k", "j", "m", "r"].map(Symbol::new).into_iter();
    let index = letters.find(|letter| !written().any(|term| term.mentions(letter)))?;
    let (general, before) = last.split_last()?;
    let patterns = patterns(general, &index);
    let gives = |pattern: &Pattern, at: Expr, term: &Expr| {
        are_alike(&pattern.body.substitute(&[(index.clone(), at)]), term)
    };
    (0..=MAX_LEADING_TERMS.min(first.len().checked_sub(1)?)).find_map(|skipped| {
        let shown = &first[skipped..];
        let mut tries = patterns.iter().flat_map(|it| FIRST_INDICES.map(|from| (it, from)));
        let (pattern, from) = tries.find(|(pattern, from)| {
            // One term fits many patterns, unless a letter spells the pattern out.
            (shown.len() > 1 || (skipped == 0 && !pattern.last.is_constant()))
                && shown
                    .iter()
                    .zip(*from..)
                    .all(|(term, at)| gives(pattern, Expr::integer(at), term))
                && before
                    .iter()
                    .all(|it| gives(pattern, pattern.last.clone() - Expr::integer(1), it))
        })?;
        let bounds =
            [Expr::integer(from), if is_endless { Expr::infinity() } else { pattern.last.clone() }];
        let operator = if series == Series::Sum { Operator::Sum } else { Operator::Product };
        Some((skipped, operation(operator(bounds), &index, pattern.body.clone())))
    })
}

/// Each way to take a letter or a number of `general` for the index.
fn patterns(general: &Expr, index: &Symbol) -> Vec<Pattern> {
    let k = Expr::variable(index);
    let mut patterns = Vec::new();
    let mut leaves: Vec<_> =
        general.descendants().filter(|it| it.children().count() == 0).collect();
    leaves.sort_by_key(|leaf| (leaf.is_constant(), (*leaf).clone()));
    for alike in leaves.chunk_by(|one, other| one == other) {
        let leaf = alike[0];
        let with = |value: &Expr, only: Option<usize>| {
            let mut seen = 0..;
            general.replace(&mut |part| {
                (part == leaf && (seen.next() == only || only.is_none())).then(|| value.clone())
            })
        };
        match (leaf.node(), leaf.as_rational().and_then(|value| value.to_i64())) {
            (Node::Variable(_), _) => {
                let singly = (0..alike.len()).filter(|_| alike.len() > 1).map(Some);
                let bodies = [None].into_iter().chain(singly).map(|only| with(&k, only));
                patterns.extend(bodies.map(|body| Pattern { body, last: leaf.clone() }));
            }
            (_, Some(last @ 4..1_000_000)) => {
                for step in [1, 2, 5, 10] {
                    let shift = (step - last % step) % step;
                    let scaled = k.clone().scaled(&step.into());
                    let value = if shift == 0 { scaled } else { scaled - Expr::integer(shift) };
                    let last = Expr::integer((last + shift) / step);
                    patterns.push(Pattern { body: with(&value, None), last });
                }
            }
            _ => {}
        }
    }
    patterns.truncate(MAX_PATTERNS);
    patterns
}

/// Whether two terms agree at a point that is special in no way. This only chooses a reading.
fn are_alike(one: &Expr, other: &Expr) -> bool {
    let letters = (&one.variables() | &other.variables()).into_iter();
    let value = |(at, letter): (usize, Symbol)| {
        let is_count = matches!(letter.as_str(), "n" | "m" | "N" | "k");
        (letter, if is_count { 7.0 } else { 0.37 + 0.21 * at as f64 })
    };
    let point: Vec<_> = letters.enumerate().map(value).collect();
    let values = approximate(one, &point).zip(approximate(other, &point));
    values.is_some_and(|(one, other)| {
        (one - other).abs() <= 1e-10 * one.abs().max(other.abs()) + 1e-14
    })
}
