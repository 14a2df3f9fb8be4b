//! Commas, full stops and colons, which may end a statement or be part of an expression.

use super::item::Item;
use crate::notation::LinkKind;
use crate::notation::tokens::{Kind, Token};

/// Whether the token at `index`, outside all brackets and after `items`, ends a statement.
pub fn is_stop(tokens: &[Token], index: usize, items: &[Item]) -> bool {
    let token = &tokens[index];
    let next = tokens.get(index + 1);
    let is_last = next.is_none_or(|next| next.kind.ends_expression());
    match &token.kind {
        Kind::Semicolon => true,
        Kind::Comma => !is_decimal_comma(tokens, index),
        Kind::Point => {
            let is_far = |next: &Token| next.before.width > token.before.width.max(2);
            is_last || next.is_some_and(|next| matches!(next.kind, Kind::Close(_)) || is_far(next))
        }
        Kind::Colon => is_last || !may_divide(items),
        Kind::Unknown(mark) => {
            is_last
                && matches!(&**mark, r"\square" | r"\Box" | r"\qedsymbol")
                && matches!(items.last(), Some(Item::Math(_)))
        }
        _ => false,
    }
}

/// A colon divides in a side of an equation, but not after words or a condition.
fn may_divide(items: &[Item]) -> bool {
    matches!(
        items,
        [Item::Math(_)]
            | [.., Item::Row | Item::Tab | Item::Link(LinkKind::EQUAL, _), Item::Math(_)]
    )
}

/// The comma of `0,25`, as against those of `k = 0,1,2` and `a = 1,1 + b = 2`.
pub fn is_decimal_comma(tokens: &[Token], index: usize) -> bool {
    let is_digit = |token: &&Token| token.kind.is_digit();
    let (before, after) = (&tokens[..index], &tokens[index + 1..]);
    let (before, whole) = before.split_at(index - before.iter().rev().take_while(is_digit).count());
    let (places, after) = after.split_at(after.iter().take_while(is_digit).count());
    let (Some(first), Some(tenths)) = (whole.first(), places.first()) else { return false };
    let before = before.last().map(|token| &token.kind);
    if !tokens[index].is_attached()
        || !tenths.is_attached()
        || matches!(before, Some(Kind::Point | Kind::Caret))
    {
        return false;
    }
    let follows_item = before == Some(&Kind::Comma) && first.is_attached();
    if places.len() != 3 && (follows_item || starts_item(after)) {
        return false;
    }
    let is_half = whole.len() == 1 && first.kind == Kind::Digit(0) && tenths.kind == Kind::Digit(5);
    is_half
        || places.len() > 1
        || !(matches!(before, Some(Kind::Link(_))) && goes_on_to_link(after))
}

/// Whether a comma and one more number come next.
fn starts_item(tokens: &[Token]) -> bool {
    let [comma, next, ..] = tokens else { return false };
    comma.kind == Kind::Comma
        && next.is_attached()
        && matches!(next.kind, Kind::Digit(_) | Kind::Ellipsis)
}

/// Whether the rest of a left side comes next.
fn goes_on_to_link(tokens: &[Token]) -> bool {
    let end = tokens.iter().take(200).find(|token| token.kind.ends_expression());
    tokens.first().is_some_and(|next| next.kind.is_sign() || next.kind.is_function())
        && end.is_some_and(|end| matches!(end.kind, Kind::Link(_)))
}
