//! The top level of a region: stretches of math, and whatever stands between them.

use super::brackets::{Role, roles};
use super::item::Item;
use super::punctuation::is_stop;
use super::seams;
use crate::notation::Connective;
use crate::notation::tokens::{Bracket, Kind, Token, names};

pub fn itemize(tokens: &[Token]) -> Vec<Item> {
    let roles = roles(tokens);
    let mut items = Vec::new();
    let mut index = 0;
    while index < tokens.len() {
        let end = match roles[index] {
            Role::Opens(closer) => closer + 1,
            _ => index + 1,
        };
        let item = match roles[index] {
            Role::OpensAside => Some(Item::Lead(Connective::Aside)),
            Role::ClosesAside => Some(Item::EndAside),
            Role::Opens(_) => None,
            Role::Plain => divider(tokens, index, &items),
        };
        match (item, items.last_mut()) {
            (Some(item), _) => items.push(item),
            (None, Some(Item::Math(stretch))) => stretch.end = end,
            (None, _) => items.push(Item::Math(index..end)),
        }
        index = end;
    }
    seams::cut(tokens, &roles, &items)
}

/// What a token outside all brackets stands for, unless it is part of an expression.
fn divider(tokens: &[Token], index: usize, items: &[Item]) -> Option<Item> {
    let in_math = matches!(items.last(), Some(Item::Math(_)));
    Some(match &tokens[index].kind {
        &Kind::Link(kind) => Item::Link(kind, index),
        &Kind::Arrow(connective) => Item::Lead(connective),
        Kind::Text(text) if !is_operand(text, tokens, index) => Item::Words(index),
        _ if is_stop(tokens, index, items) => Item::Stop,
        Kind::Open(Bracket::Curly) if !in_math => Item::BeginSystem,
        Kind::BeginSystem => Item::BeginSystem,
        Kind::EndSystem => Item::EndSystem,
        Kind::Gap => Item::Gap,
        Kind::Tab => Item::Tab,
        Kind::Row => Item::Row,
        _ => return None,
    })
}

/// Whether some text stands for a quantity, as in `\text{area} = ...` or `\text{Re}(z)`.
fn is_operand(text: &str, tokens: &[Token], index: usize) -> bool {
    let before = index.checked_sub(1).map(|before| &tokens[before].kind);
    let next = tokens.get(index + 1);
    let mut beyond = tokens[index + 1..].iter().take(4).map(|token| &token.kind);
    let beyond = beyond.find(|kind| !matches!(kind, Kind::Tab | Kind::Gap));
    if names::is_conjunction(text.trim()) || text.trim_start().starts_with(['(', '[']) {
        return false;
    }
    let is_awaited = before.is_some_and(Kind::awaits_operand);
    let is_subject = matches!(beyond, Some(Kind::Link(_)))
        || next.is_some_and(|next| {
            matches!(
                next.kind,
                Kind::Times | Kind::Cross | Kind::Slash | Kind::Caret | Kind::Index(_)
            )
        });
    let is_word = text.bytes().all(|byte| byte.is_ascii_alphabetic());
    let touches_next = next.is_some_and(|next| {
        next.before.width < 2
            && !next.kind.ends_expression()
            && !matches!(next.kind, Kind::Point | Kind::Colon | Kind::Close(_))
    });
    let touches_last = tokens[index].before.width == 0 && before.is_some_and(Kind::ends_operand);
    is_awaited || is_subject || (is_word && (touches_next || touches_last))
}
