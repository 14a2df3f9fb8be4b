//! Equalities up to a constant: the sides must have the same derivative.

use super::build::{at, half, has_infinity, int, less, operation};
use super::check::{antiderivatives, compare, equality};
use super::context::{Context, map_sides};
use super::derivative::derivative;
use super::outcome::{Check, Remark};
use super::scope::with_dependents;
use super::taylor;
use super::work::{value, with_antiderivatives};
use crate::decide::Reason;
use crate::expr::{Assumption, Expr, Node, Operator, Relation, Symbol};

/// Sides in one variable, after any change of variable that the assumptions state.
pub struct InOneVariable<'a> {
    pub sides: [Expr; 2],
    pub variable: Symbol,
    pub context: Context<'a>,
    /// The old variables in terms of the new one.
    changes: Vec<Expr>,
}

pub fn check(sides: [&Expr; 2], variable: &Symbol, context: &Context) -> Check {
    let Some(problem) = in_one_variable(sides, variable, context) else {
        return Check::unknown(Reason::Opaque);
    };
    let check = by_derivatives(&problem, &problem.context);
    if check.is_proved() || problem.changes.is_empty() {
        return check;
    }
    // A substitution such as x = a·sin θ is meant on a branch where it can be undone.
    let x = Expr::variable(&problem.variable);
    let letters = problem.changes.iter().flat_map(Expr::variables);
    let mut facts: Vec<_> = letters.map(|letter| less(int(0), Expr::variable(&letter))).collect();
    facts.extend(
        problem.changes.iter().any(Expr::has_trigonometry).then(|| less(x, half(Expr::pi()))),
    );
    let is_stated = |it: &Assumption| it.sides().any(|side| side.mentions(&problem.variable));
    match context
        .assumptions
        .iter()
        .filter(|it| !matches!(it, Assumption::Compare(_, Relation::Equal, _)))
        .any(is_stated)
    {
        true => check,
        false => by_derivatives(&problem, &problem.context.assuming(facts)),
    }
}

pub fn in_one_variable<'a>(
    sides: [&Expr; 2],
    variable: &Symbol,
    context: &Context<'a>,
) -> Option<InOneVariable<'a>> {
    let (variable, context) = (variable.clone(), context.clone());
    let mut problem =
        InOneVariable { sides: sides.map(Expr::clone), variable, context, changes: Vec::new() };
    while let Some((place, old, new, change)) = stated_change(&problem) {
        let rate = derivative(&change, &new)?;
        problem.sides = problem.sides.map(|side| changed(&side, &old, &new, &change, &rate));
        problem.context.assumptions.remove(place);
        for assumption in &mut problem.context.assumptions {
            *assumption = map_sides(assumption, |side| at(side, &old, &change));
        }
        problem.variable = new;
        problem.changes.push(change);
    }
    let is_own =
        problem.sides.iter().flat_map(antiderivatives).all(|it| it.variable == problem.variable);
    is_own.then_some(problem)
}

/// An assumed equation old = change(new) that links the variable to another letter in the sides.
fn stated_change(problem: &InOneVariable) -> Option<(usize, Symbol, Symbol, Expr)> {
    let occurs = |letter: &Symbol| problem.sides.iter().any(|side| side.mentions(letter));
    let integrated: Vec<_> =
        problem.sides.iter().flat_map(antiderivatives).map(|it| it.variable).collect();
    problem.context.assumptions.iter().enumerate().find_map(|(place, assumption)| {
        let Assumption::Compare(left, Relation::Equal, right) = assumption else { return None };
        let (old, change) =
            [(left, right), (right, left)].into_iter().find_map(|(one, other)| {
                match one.node() {
                    Node::Variable(old) if !other.mentions(old) && occurs(old) => {
                        Some((old, other))
                    }
                    _ => None,
                }
            })?;
        let is_angle = |letter: &Symbol| {
            change.any(|it| matches!(it, Node::Call(_, angle) if angle.mentions(letter)))
        };
        let new = match change.mentions(&problem.variable) {
            true => problem.variable.clone(),
            false if *old == problem.variable => {
                let letters = change.variables().into_iter().filter(occurs);
                let is_only = change.variables().len() == 1;
                letters
                    .filter(|it| is_only || integrated.contains(it) || is_angle(it))
                    .max_by_key(|it| integrated.contains(it))?
            }
            false => return None,
        };
        Some((place, old.clone(), new, change.clone()))
    })
}

fn changed(expr: &Expr, old: &Symbol, new: &Symbol, change: &Expr, rate: &Expr) -> Expr {
    expr.replace(&mut |part| match part.as_operation() {
        Some(own) if own.operator == Operator::Antiderivative => {
            let body = changed(&own.body, old, new, change, rate);
            Some(match own.variable == *old {
                true => operation(own.operator, new, body * rate.clone()),
                false => operation(own.operator, &own.variable, body),
            })
        }
        _ => (*part == Expr::variable(old)).then(|| change.clone()),
    })
}

/// The derivatives of the sides.
pub fn rates(problem: &InOneVariable, context: &Context) -> Option<[Expr; 2]> {
    let [left, right] = problem.sides.each_ref().map(|side| {
        let side = value(&with_dependents(side, &problem.variable, context)?, context).finite()?;
        context.note_defined(&side.replace(&mut |part| {
            part.as_operation().map(|it| it.body).filter(|it| !it.has_operation())
        }));
        let plain = side.as_operation().filter(|it| it.operator == Operator::Antiderivative);
        let rate = plain.map(|it| it.body).or_else(|| derivative(&side, &problem.variable))?;
        value(&rate, context).finite().filter(|rate| !has_infinity(rate) && !has_infinity(&side))
    });
    Some([left?, right?])
}

fn by_derivatives(problem: &InOneVariable, context: &Context) -> Check {
    let unknown = Check::unknown(Reason::Opaque);
    let Some(rates) = rates(problem, context) else { return unknown };
    if rates.iter().any(taylor::is_truncated) {
        return Some(taylor::check(&rates[0], &rates[1], context))
            .filter(Check::is_proved)
            .unwrap_or(unknown);
    }
    if rates.iter().any(Expr::has_operation) {
        // An inner antiderivative leaves its constant open, so only agreement says anything.
        let found = rates.each_ref().map(|rate| with_antiderivatives(rate, context));
        return Some(equality(found.each_ref(), context))
            .filter(Check::is_proved)
            .unwrap_or(unknown);
    }
    let check = compare(&rates, context);
    if check.is_refuted() && has_stray_letter(problem, &rates) {
        return unknown;
    }
    let is_integrand = problem
        .sides
        .each_ref()
        .map(|side| side.as_operation().is_some_and(|it| it.operator == Operator::Antiderivative));
    check.remarking(|| Some(Remark::Derivatives { sides: rates, is_integrand }))
}

/// Whether a result has a letter that its integral lacks: it may stand for a substitution that
/// was not stated.
fn has_stray_letter(problem: &InOneVariable, rates: &[Expr; 2]) -> bool {
    (0..2).any(|place| {
        let (own, other) = (&problem.sides[place], &problem.sides[1 - place]);
        let is_stray = |letter: &Symbol| {
            !other.mentions(letter)
                && (rates[place].mentions(letter) || !own.mentions(&problem.variable))
        };
        let is_source =
            antiderivatives(own).next().is_some() && antiderivatives(other).next().is_none();
        !is_source && own.variables().iter().filter(|it| **it != problem.variable).any(is_stray)
    })
}
