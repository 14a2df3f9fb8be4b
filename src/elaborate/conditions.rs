//! What inequalities and memberships say about the variables.

use crate::expr::{Assumption, Constant, Expr, Node, Relation, Symbol};
use crate::notation::{
    Block, Connective, FOR_ALL, LinkKind, Member, Special, Statement, SyntaxError,
};

/// The most names that can share one condition, as in `a, b, c > 0`.
const MAX_NAMES: usize = 12;

pub fn fill(statements: &mut [Statement]) {
    for index in 0..statements.len() {
        let own = own_conditions(&statements[index]);
        let mut conditions = own.or_else(|| enumeration(&statements[index..])).unwrap_or_default();
        conditions.extend(shared(&statements[..=index], &conditions));
        statements[index].conditions = conditions;
    }
}

/// Everything that a block says, equalities too; an error unless all of it is facts.
pub fn all_facts(block: &Block, length: usize) -> Result<Vec<Assumption>, SyntaxError> {
    let expected = |span| {
        SyntaxError::malformed(r"expected a condition, such as `x > 0` or `n \in \mathbb{Z}`", span)
    };
    if let Some(note) = block.notes.iter().find(|note| !matches!(&*note.text, "and" | FOR_ALL)) {
        return Err(expected(note.span.clone()));
    }
    let mut facts = Vec::new();
    let mut statements = block.statements.iter().peekable();
    statements.peek().ok_or_else(|| expected(0..length))?;
    while let Some(statement) = statements.next() {
        if let Some(link) = statement.leading.as_ref().or(statement.trailing.as_ref()) {
            return Err(SyntaxError::malformed(
                "expected an expression on both sides of this",
                link.span.clone(),
            ));
        }
        let is_listed = lone_variable(statement).is_some() && statements.peek().is_some();
        if !statement.conditions.is_empty() || is_listed || says_real(statement) {
            facts.extend_from_slice(&statement.conditions);
            continue;
        }
        if statement.links.is_empty() {
            statement.members[0].reading.clone()?;
            return Err(expected(statement.span.clone()));
        }
        for (left, link, right) in statement.steps() {
            let LinkKind::Compare(relation) = link.kind else {
                return Err(expected(statement.span.clone()));
            };
            facts.push(Assumption::Compare(
                left.reading.clone()?,
                relation,
                right.reading.clone()?,
            ));
        }
    }
    Ok(facts)
}

/// Where an assumption gives `e` or `i` a value or a bound, it is a letter like any other.
pub fn free_assumed_letters<'a>(
    facts: &mut [Assumption],
    exprs: impl Iterator<Item = &'a mut Expr>,
) {
    let is_assumed = |constant: &Expr| {
        facts.iter().any(|fact| match fact {
            // `x > e` speaks of x, but `e < 1` and `0 < e` can only speak of e.
            Assumption::Compare(left, _, right) => {
                (left == constant && right.is_constant())
                    || (right == constant && left.is_constant())
            }
            Assumption::Integer(_) => false,
        })
    };
    let letters = [(Constant::E, "e"), (Constant::I, "i")];
    let letters =
        letters.map(|(constant, name)| (Node::Constant(constant).into(), Symbol::new(name)));
    let letters: Vec<(Expr, Symbol)> =
        letters.into_iter().filter(|(it, _)| is_assumed(it)).collect();
    fn freed(expr: &Expr, letters: &[(Expr, Symbol)]) -> Expr {
        match letters.iter().find(|(constant, _)| constant == expr) {
            Some((_, name)) => Expr::variable(name),
            None => super::map_operands(expr, |operand| freed(operand, letters)),
        }
    }
    if letters.is_empty() {
        return;
    }
    exprs.for_each(|expr| *expr = freed(expr, &letters));
    for fact in facts {
        if let Assumption::Compare(left, _, right) = fact {
            (*left, *right) = (freed(left, &letters), freed(right, &letters));
        }
    }
}

/// `x \in \mathbb{R}`, which holds of every variable.
fn says_real(statement: &Statement) -> bool {
    let [_, Member { reading: Ok(set), .. }] = &statement.members[..] else { return false };
    statement.links[0].kind == LinkKind::In && number_set(set) == Some(("R", ""))
}

fn own_conditions(statement: &Statement) -> Option<Vec<Assumption>> {
    let mut conditions = Vec::new();
    for (left, link, right) in statement.steps() {
        let subject = left.reading.as_ref().ok()?;
        match link.kind {
            LinkKind::In => conditions.extend(membership(subject, right)?),
            LinkKind::Compare(Relation::Equal) => return None,
            LinkKind::Compare(relation) => {
                conditions.extend(comparison(subject, relation, right.reading.as_ref().ok()?));
            }
            _ => return None,
        }
    }
    Some(conditions)
}

/// `None` if a side is infinite, so that it says nothing.
fn comparison(left: &Expr, relation: Relation, right: &Expr) -> Option<Assumption> {
    let is_infinite = left.descendants().chain(right.descendants()).any(Expr::is_infinity);
    (!is_infinite).then(|| Assumption::Compare(left.clone(), relation, right.clone()))
}

fn membership(subject: &Expr, set: &Member) -> Option<Vec<Assumption>> {
    if let Some([(lower, from), (upper, to)]) = set.interval.as_deref() {
        let relation =
            |is_closed: &bool| if *is_closed { Relation::LessOrEqual } else { Relation::Less };
        let bounds =
            [comparison(lower, relation(from), subject), comparison(subject, relation(to), upper)];
        return Some(bounds.into_iter().flatten().collect());
    }
    let set = set.reading.as_ref().ok()?;
    if let Some((letter, mark)) = number_set(set) {
        return in_number_set(subject, letter, mark);
    }
    // `x \in \pi\mathbb{Z} + 1` says that x = πk + 1 for some integer k.
    let mut sets = set.descendants().filter(|part| part.as_named().is_some());
    let (numbers, None) = (sets.next()?, sets.next()) else { return None };
    let ((letter, mark), name) = (number_set(numbers)?, subject.variables().pop_first()?);
    let count = Expr::variable(&Symbol::new(&format!("k_{{{}}}", name.as_str())));
    let value = set.replace(&mut |part| (part == numbers).then(|| count.clone()));
    let mut facts = in_number_set(&count, letter, mark)?;
    facts.push(Assumption::Compare(subject.clone(), Relation::Equal, value));
    Some(facts)
}

/// The `Z` of `\mathbb{Z}_+`, and the `+`.
fn number_set(set: &Expr) -> Option<(&str, &str)> {
    let name = match (set.node(), Special::of(set), set.as_named()) {
        (_, Some((Special::Conjugate, [starred])), _) => {
            return Some((number_set(starred)?.0, "*"));
        }
        (Node::Variable(name), ..) | (_, None, Some((name, []))) => name.as_str(),
        _ => return None,
    };
    let (name, mark) = name.split_once('_').unwrap_or((name, ""));
    Some((name.trim_end_matches('}').rsplit('{').next()?, mark))
}

fn in_number_set(subject: &Expr, letter: &str, mark: &str) -> Option<Vec<Assumption>> {
    let sign = match (mark, letter) {
        ("" | "0", "N") => Some(Relation::GreaterOrEqual),
        ("", _) => None,
        ("+" | "{>0}", _) | ("*", "N") => Some(Relation::Greater),
        ("*", _) => Some(Relation::NotEqual),
        _ => return None,
    };
    let whole = match (letter, subject.node()) {
        ("Z" | "N" | "I", Node::Variable(name)) => Some(Assumption::Integer(name.clone())),
        ("R", _) => None,
        _ => return None,
    };
    let sign = sign.map(|sign| Assumption::Compare(subject.clone(), sign, Expr::integer(0)));
    Some(whole.into_iter().chain(sign).collect())
}

/// `k = 0, \pm 1, \pm 2, \dots` says that `k` is an integer.
fn enumeration(statements: &[Statement]) -> Option<Vec<Assumption>> {
    let [first, second, ..] = statements else { return None };
    let is_whole = |member: &Member| {
        member.reading.as_ref().is_ok_and(|value| {
            !value.any(|node| {
                !matches!(node, Node::Number(_) | Node::Negation(_) | Node::PlusMinus(_))
            })
        })
    };
    let ([subject, start], [next]) = (&first.members[..], &second.members[..]) else { return None };
    let is_list = first.links[0].kind == LinkKind::EQUAL && second.connective == Connective::Beside;
    match variable(subject)?.node() {
        Node::Variable(name) if is_list && is_whole(start) && is_whole(next) => {
            Some(vec![Assumption::Integer(name.clone())])
        }
        _ => None,
    }
}

/// In `a, b > 0` and `0 < a, b < 1` the conditions of the last statement hold for every name.
fn shared(statements: &[Statement], conditions: &[Assumption]) -> Vec<Assumption> {
    let [earlier @ .., last] = statements else { return Vec::new() };
    let Some(subject) = variable(&last.members[0])
        .filter(|_| !conditions.is_empty() && last.connective == Connective::Beside)
    else {
        return Vec::new();
    };
    let mut names = Vec::new();
    let mut lower = None;
    for statement in earlier.iter().rev().take(MAX_NAMES) {
        if let Some(name) = lone_variable(statement) {
            names.push(name);
        } else if let (
            [bound, name],
            [Assumption::Compare(_, rising, _)],
            [Assumption::Compare(_, next, _)],
        ) = (&statement.members[..], &statement.conditions[..], conditions)
        {
            let is_rising =
                |relation: &Relation| matches!(relation, Relation::Less | Relation::LessOrEqual);
            if let (Some(name), Ok(bound)) = (variable(name), &bound.reading)
                && bound.is_constant()
                && is_rising(rising)
                && is_rising(next)
            {
                lower = Some((bound, *rising, names.len()));
                names.push(name);
            }
        }
        if statement.connective != Connective::Beside || !statement.links.is_empty() {
            break;
        }
    }
    let mut shared = Vec::new();
    if let Some((bound, relation, count)) = lower {
        let bounded = names[..count].iter().chain([&subject]);
        shared.extend(
            bounded.map(|name| Assumption::Compare(bound.clone(), relation, (*name).clone())),
        );
    }
    for name in names {
        shared.extend(conditions.iter().map(|condition| renamed(condition, subject, name)));
    }
    shared
}

fn renamed(condition: &Assumption, old: &Expr, new: &Expr) -> Assumption {
    let rename = |side: &Expr| if side == old { new.clone() } else { side.clone() };
    match (condition, new.node()) {
        (Assumption::Compare(left, relation, right), _) => {
            Assumption::Compare(rename(left), *relation, rename(right))
        }
        (Assumption::Integer(_), Node::Variable(name)) => Assumption::Integer(name.clone()),
        (Assumption::Integer(_), _) => condition.clone(),
    }
}

fn lone_variable(statement: &Statement) -> Option<&Expr> {
    variable(&statement.members[0])
        .filter(|_| statement.links.is_empty() && statement.leading.is_none())
}

fn variable(member: &Member) -> Option<&Expr> {
    member.reading.as_ref().ok().filter(|expr| matches!(expr.node(), Node::Variable(_)))
}
