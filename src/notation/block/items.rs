//! The top level of a region: stretches of math, and whatever stands between them.

use std::ops::Range;

use super::brackets::{Role, roles};
use super::seams;
use crate::notation::tokens::{Bracket, Kind, Token, names};
use crate::notation::{Connective, LinkKind};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Item {
    /// These tokens, with nothing among them that could end an expression.
    Math(Range<usize>),
    Link(LinkKind, usize),
    /// The token of some prose.
    Words(usize),
    /// Punctuation that ends a statement.
    Stop,
    /// An arrow, or the bracket that opens an aside.
    Lead(Connective),
    EndAside,
    BeginSystem,
    EndSystem,
    Gap,
    Tab,
    Row,
}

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
    let next = tokens.get(index + 1);
    let is_last = next.is_none_or(|next| next.kind.ends_expression());
    let in_math = matches!(items.last(), Some(Item::Math(_)));
    Some(match &tokens[index].kind {
        &Kind::Link(kind) => Item::Link(kind, index),
        &Kind::Arrow(connective) => Item::Lead(connective),
        Kind::Text(text) if !is_operand(text, tokens, index) => Item::Words(index),
        Kind::Comma if !is_decimal_comma(tokens, index) => Item::Stop,
        Kind::Semicolon => Item::Stop,
        Kind::Point
            if is_last
                || next.is_some_and(|next| {
                    matches!(next.kind, Kind::Close(_)) || next.before.width > 2
                }) =>
        {
            Item::Stop
        }
        Kind::Colon
            if is_last
                || !in_math
                || !matches!(
                    items.iter().rev().nth(1),
                    None | Some(Item::Row | Item::Tab | Item::Link(LinkKind::EQUAL, _))
                ) =>
        {
            Item::Stop
        }
        Kind::Unknown(mark)
            if is_last && in_math && matches!(&**mark, r"\square" | r"\Box" | r"\qedsymbol") =>
        {
            Item::Stop
        }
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
            matches!(next.kind, Kind::Times | Kind::Slash | Kind::Caret | Kind::Index(_))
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

/// The comma of `0,25`, as against those of `k = 0,1,2` and `a = 1,1 + b = 2`.
fn is_decimal_comma(tokens: &[Token], index: usize) -> bool {
    let is_digit = |token: &&Token| token.kind.is_digit();
    let whole = tokens[..index].iter().rev().take_while(is_digit).count();
    let places = tokens[index + 1..].iter().take_while(is_digit).count();
    if whole == 0 || places == 0 || !tokens[index].is_attached() || !tokens[index + 1].is_attached()
    {
        return false;
    }
    let before = (index - whole).checked_sub(1).map(|before| &tokens[before].kind);
    let rest = &tokens[index + 1 + places..];
    let in_list = matches!(rest, [comma, next, ..] if comma.kind == Kind::Comma && next.is_attached() && matches!(next.kind, Kind::Digit(_) | Kind::Ellipsis));
    if matches!(before, Some(Kind::Point | Kind::Caret))
        || (places != 3
            && (in_list || (before == Some(&Kind::Comma) && tokens[index - whole].is_attached())))
    {
        return false;
    }
    let starts_statement = matches!(before, Some(Kind::Link(_)))
        && rest.first().is_some_and(|next| next.kind.is_sign() || next.kind.is_function())
        && matches!(
            rest.iter().take(200).find(|token| token.kind.ends_expression()),
            Some(Token { kind: Kind::Link(_), .. })
        );
    !starts_statement
        || places > 1
        || (whole == 1
            && tokens[index - 1].kind == Kind::Digit(0)
            && tokens[index + 1].kind == Kind::Digit(5))
}
