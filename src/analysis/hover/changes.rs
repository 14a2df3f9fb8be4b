//! Which part of a line a step changed.

use std::ops::Range;

use crate::expr::{Expr, Node};

/// The byte ranges of `text` that show what is new in `after`. `text` is `print(after)`.
///
/// There are none if all of the line is new, or if a part prints differently by itself.
pub fn changed_ranges(
    [before, after]: [&Expr; 2],
    text: &str,
    print: impl Fn(&Expr) -> String,
) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    compare(before, after, &mut parts);
    if parts.iter().all(|(_, is_new)| *is_new) {
        return Vec::new();
    }
    let (mut ranges, mut searched) = (Vec::new(), 0);
    for (part, is_new) in parts {
        let own = print(unsigned(part));
        let Some(at) = text[searched..].find(&own) else { return Vec::new() };
        searched += at + own.len();
        ranges.extend(is_new.then(|| searched - own.len()..searched));
    }
    ranges
}

/// Adds the parts of `after` in the order in which they are written, each with whether it is new.
fn compare<'a>(before: &Expr, after: &'a Expr, parts: &mut Vec<(&'a Expr, bool)>) {
    let (before, after) = (unsigned(before), unsigned(after));
    match (before.node(), after.node()) {
        _ if before == after => parts.push((after, false)),
        (Node::Sum(old), Node::Sum(new)) | (Node::Product(old), Node::Product(new)) => {
            let is_in =
                |part: &Expr, all: &[Expr]| all.iter().any(|it| unsigned(it) == unsigned(part));
            let gone: Vec<_> = old.iter().filter(|it| !is_in(it, new)).collect();
            let is_paired = gone.len() == new.iter().filter(|it| !is_in(it, old)).count();
            let mut gone = gone.into_iter().filter(|_| is_paired);
            for part in new {
                match (!is_in(part, old)).then(|| gone.next()) {
                    Some(Some(replaced)) => compare(replaced, part, parts),
                    outcome => parts.push((part, outcome.is_some())),
                }
            }
        }
        (Node::Quotient(..), Node::Quotient(..)) => {
            before.children().zip(after.children()).for_each(|(old, new)| compare(old, new, parts));
        }
        _ => parts.push((after, true)),
    }
}

fn unsigned(term: &Expr) -> &Expr {
    match term.node() {
        Node::Negation(operand) => operand,
        _ => term,
    }
}
