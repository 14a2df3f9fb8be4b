//! What inequalities and memberships say about the variables.

use super::chains::Draft;
use crate::expr::{Assumption, Expr, Head, Node, Relation};
use crate::notation::parser::parse;
use crate::notation::tokens::{Bracket, FOR_ALL, Kind, Token};
use crate::notation::{Block, Connective, LinkKind, Member, Statement, SyntaxError};

/// The most names that can share one condition, as in `a, b, c > 0`.
const MAX_NAMES: usize = 12;

pub fn fill(statements: &mut [Statement], drafts: &[Draft]) {
    for index in 0..statements.len() {
        let own = own_conditions(&statements[index], &drafts[index]);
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

/// `x \in \mathbb{R}`, which holds of every variable.
fn says_real(statement: &Statement) -> bool {
    let [_, Member { reading: Ok(set), .. }] = &statement.members[..] else { return false };
    let (Node::Opaque(Head::Name(name), _) | Node::Variable(name)) = set.node() else {
        return false;
    };
    statement.links[0].kind == LinkKind::In && set_letter(name.as_str()) == "R"
}

fn own_conditions(statement: &Statement, draft: &Draft) -> Option<Vec<Assumption>> {
    let mut conditions = Vec::new();
    for (index, (left, link, right)) in statement.steps().enumerate() {
        let (before, after) = (&draft.members[index].tokens, &draft.members[index + 1].tokens);
        match link.kind {
            LinkKind::In => conditions.extend(membership(left.reading.as_ref().ok()?, after)?),
            LinkKind::Compare(Relation::Equal) => return None,
            LinkKind::Compare(_) if is_infinite(before) || is_infinite(after) => {}
            LinkKind::Compare(relation) => {
                let (left, right) = (left.reading.as_ref().ok()?, right.reading.as_ref().ok()?);
                conditions.push(Assumption::Compare(left.clone(), relation, right.clone()));
            }
            _ => return None,
        }
    }
    Some(conditions)
}

fn is_infinite(tokens: &[Token]) -> bool {
    tokens.len() <= 2 && tokens.last().is_some_and(|last| last.kind == Kind::Infinity)
}

fn membership(subject: &Expr, set: &[Token]) -> Option<Vec<Assumption>> {
    let (first, rest) = set.split_first()?;
    match &first.kind {
        Kind::Name(name) | Kind::Letter(name) => {
            number_set(subject, set_letter(name.as_str()), rest)
        }
        Kind::Text(name) => number_set(subject, name, rest),
        _ => interval(subject, set),
    }
}

/// The `Z` of `\mathbb{Z}`.
fn set_letter(name: &str) -> &str {
    name.trim_end_matches('}').rsplit('{').next().unwrap_or(name)
}

fn number_set(subject: &Expr, letter: &str, scripts: &[Token]) -> Option<Vec<Assumption>> {
    let mut marks = scripts.iter().map(|token| &token.kind).filter(|kind| {
        !matches!(kind, Kind::Caret | Kind::Open(Bracket::Group) | Kind::Close(Bracket::Group))
    });
    let sign = match (marks.next(), letter) {
        (None, "N") => Some(Relation::GreaterOrEqual),
        (None, _) => None,
        (Some(Kind::Plus), _) | (Some(Kind::Times), "N") => Some(Relation::Greater),
        (Some(Kind::Times), _) => Some(Relation::NotEqual),
        (Some(Kind::Index(index)), _) if matches!(&**index, "_+" | "_{>0}") => {
            Some(Relation::Greater)
        }
        (Some(Kind::Index(index)), "N") if &**index == "_0" => Some(Relation::GreaterOrEqual),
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

/// `[0, \pi)`, `(0; \infty)`, `\langle 0, 1\rangle`
fn interval(subject: &Expr, set: &[Token]) -> Option<Vec<Assumption>> {
    let [open, inside @ .., close] = set else { return None };
    let (&Kind::Open(open), &Kind::Close(close)) = (&open.kind, &close.kind) else { return None };
    let relation = |bracket| match bracket {
        Bracket::Round => Some(Relation::Less),
        Bracket::Square | Bracket::Angle => Some(Relation::LessOrEqual),
        _ => None,
    };
    let (from, to) = (relation(open)?, relation(close)?);
    let find = |kind: Kind| inside.iter().position(|token| token.kind == kind);
    let comma = find(Kind::Semicolon).or_else(|| find(Kind::Comma))?;
    let (lower, upper) = (&inside[..comma], &inside[comma + 1..]);
    let mut bounds = Vec::new();
    if !is_infinite(lower) {
        bounds.push(Assumption::Compare(parse(lower).ok()?, from, subject.clone()));
    }
    if !is_infinite(upper) {
        bounds.push(Assumption::Compare(subject.clone(), to, parse(upper).ok()?));
    }
    Some(bounds)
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
