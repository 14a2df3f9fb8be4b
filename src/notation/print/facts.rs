//! Relations, and lists of assumptions.

use super::{Style, to_latex, to_unicode};
use crate::expr::{Assumption, Expr, Relation};

/// A list of facts, with bounds on one thing joined: `0 < x < \pi,\ n \in \mathbb{Z}`.
pub fn assumptions_to_latex(assumptions: &[Assumption], style: &Style) -> String {
    facts(assumptions, |expr| to_latex(expr, style), relation_to_latex, r"\in \mathbb{Z}")
        .join(r",\ ")
}

pub fn assumptions_to_unicode(assumptions: &[Assumption]) -> String {
    facts(assumptions, to_unicode, relation_to_unicode, "∈ ℤ").join(", ")
}

pub fn relation_to_latex(relation: Relation) -> &'static str {
    match relation {
        Relation::NotEqual => r"\ne",
        Relation::LessOrEqual => r"\le",
        Relation::GreaterOrEqual => r"\ge",
        _ => relation_to_unicode(relation),
    }
}

pub fn relation_to_unicode(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "=",
        Relation::NotEqual => "≠",
        Relation::Less => "<",
        Relation::LessOrEqual => "≤",
        Relation::Greater => ">",
        Relation::GreaterOrEqual => "≥",
    }
}

fn facts(
    assumptions: &[Assumption],
    write: impl Fn(&Expr) -> String,
    sign: fn(Relation) -> &'static str,
    integer: &str,
) -> Vec<String> {
    let mut facts = Vec::new();
    let mut rest = assumptions.iter().peekable();
    while let Some(assumption) = rest.next() {
        let interval = rest.peek().and_then(|next| interval(assumption, next));
        facts.push(match (assumption, interval) {
            (_, Some(((lower, from, middle), (_, to, upper)))) => {
                rest.next();
                format!(
                    "{} {} {} {} {}",
                    write(lower),
                    sign(from),
                    write(middle),
                    sign(to),
                    write(upper)
                )
            }
            (Assumption::Compare(left, relation, right), _) => {
                format!("{} {} {}", write(left), sign(*relation), write(right))
            }
            (Assumption::Integer(name), _) => format!("{} {integer}", write(&Expr::variable(name))),
        });
    }
    facts
}

/// An inequality with its lesser side first.
type Rising<'a> = (&'a Expr, Relation, &'a Expr);

/// The lower and the upper bound, if the two facts bound one thing.
fn interval<'a>(first: &'a Assumption, second: &'a Assumption) -> Option<(Rising<'a>, Rising<'a>)> {
    let (first, second) = (rising(first)?, rising(second)?);
    [(first, second), (second, first)]
        .into_iter()
        .find(|(lower, upper)| lower.2 == upper.0 && !upper.0.is_constant())
}

fn rising(assumption: &Assumption) -> Option<Rising<'_>> {
    let Assumption::Compare(left, relation, right) = assumption else { return None };
    match relation {
        Relation::Less | Relation::LessOrEqual => Some((left, *relation, right)),
        Relation::Greater | Relation::GreaterOrEqual => Some((right, relation.reversed(), left)),
        Relation::Equal | Relation::NotEqual => None,
    }
}
