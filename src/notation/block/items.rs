//! The top level of a region: stretches of math, and whatever stands between them.

use std::ops::Range;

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    /// Opens an operand that the token at this index closes.
    Opens(usize),
    OpensAside,
    ClosesAside,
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
        let in_math = matches!(items.last(), Some(Item::Math(_)));
        let item = match roles[index] {
            Role::OpensAside => Some(Item::Lead(Connective::Aside)),
            Role::ClosesAside => Some(Item::EndAside),
            Role::Opens(_) => None,
            Role::Plain => divider(tokens, index, &items),
        };
        match (item, items.last_mut()) {
            (Some(item), _) => items.push(item),
            (None, Some(Item::Math(stretch))) if in_math => stretch.end = end,
            (None, _) => items.push(Item::Math(index..end)),
        }
        index = end;
    }
    part_neighbours(tokens, &roles, items)
}

/// Pairs the brackets. A pair with a relation or prose in it is no operand.
fn roles(tokens: &[Token]) -> Vec<Role> {
    let mut roles = vec![Role::Plain; tokens.len()];
    let mut open: Vec<(usize, Bracket, bool)> = Vec::new();
    let mut groups = 0;
    for (index, token) in tokens.iter().enumerate() {
        let is_divider = match &token.kind {
            &Kind::Open(bracket) => {
                groups += usize::from(bracket == Bracket::Group);
                open.push((index, bracket, false));
                false
            }
            Kind::Close(Bracket::Group) if groups > 0 => {
                groups -= 1;
                let opener = std::iter::from_fn(|| open.pop())
                    .find(|(_, bracket, _)| *bracket == Bracket::Group);
                opener.into_iter().for_each(|(opener, ..)| roles[opener] = Role::Opens(index));
                false
            }
            Kind::Close(_) => {
                match open.pop_if(|(_, bracket, _)| *bracket != Bracket::Group) {
                    Some((opener, bracket, is_divided))
                        if !is_divided || bracket == Bracket::Curly =>
                    {
                        roles[opener] = Role::Opens(index)
                    }
                    Some((opener, ..)) if stands_apart(tokens, opener, index) => {
                        (roles[opener], roles[index]) = (Role::OpensAside, Role::ClosesAside);
                    }
                    Some((opener, ..))
                        if !tokens[opener..index]
                            .iter()
                            .take(100)
                            .any(|token| token.kind == Kind::Row) =>
                    {
                        roles[opener] = Role::Opens(index);
                    }
                    _ => {}
                }
                false
            }
            kind => matches!(kind, Kind::Link(_) | Kind::Arrow(_) | Kind::Text(_)),
        };
        if let Some((.., is_divided)) = open.last_mut() {
            *is_divided |= is_divider;
        }
    }
    roles
}

fn stands_apart(tokens: &[Token], opener: usize, closer: usize) -> bool {
    let before = opener.checked_sub(1).map(|before| &tokens[before].kind);
    let after = tokens.get(closer + 1).map(|token| &token.kind);
    let is_awaited = before.is_some_and(|kind| {
        kind.is_operator() || kind.is_function() || matches!(kind, Kind::Link(_) | Kind::Caret)
    });
    let is_argument = tokens[opener].is_attached()
        && matches!(before, Some(Kind::Letter(_) | Kind::Name(_) | Kind::Text(_)))
        && matches!(after, Some(Kind::Link(_)));
    let is_last = after
        .is_none_or(|kind| ends_expression(kind) || matches!(kind, Kind::Point | Kind::Open(_)));
    !is_awaited && !is_argument && (is_last || before.is_none_or(ends_expression))
}

fn ends_expression(kind: &Kind) -> bool {
    kind.is_layout()
        || matches!(
            kind,
            Kind::Link(_)
                | Kind::Arrow(_)
                | Kind::Text(_)
                | Kind::Comma
                | Kind::Semicolon
                | Kind::EndSystem
        )
}

/// What a token outside all brackets stands for, unless it is part of an expression.
fn divider(tokens: &[Token], index: usize, items: &[Item]) -> Option<Item> {
    let next = tokens.get(index + 1);
    let is_last = next.is_none_or(|next| ends_expression(&next.kind));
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
    let is_awaited = before.is_some_and(|kind| {
        kind.is_operator() || kind.is_function() || matches!(kind, Kind::Link(_) | Kind::Caret)
    });
    let is_subject = matches!(beyond, Some(Kind::Link(_)))
        || next.is_some_and(|next| {
            matches!(next.kind, Kind::Times | Kind::Slash | Kind::Caret | Kind::Index(_))
        });
    let is_word = text.bytes().all(|byte| byte.is_ascii_alphabetic());
    let touches_next = next.is_some_and(|next| {
        next.before.width < 2
            && !ends_expression(&next.kind)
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
            rest.iter().take(200).find(|token| ends_expression(&token.kind)),
            Some(Token { kind: Kind::Link(_), .. })
        );
    !starts_statement
        || places > 1
        || (whole == 1
            && tokens[index - 1].kind == Kind::Digit(0)
            && tokens[index + 1].kind == Kind::Digit(5))
}

/// Parts what only a small space or a line break keeps apart: labels, and `a = b \ c = d`.
fn part_neighbours(tokens: &[Token], roles: &[Role], items: Vec<Item>) -> Vec<Item> {
    let mut parted = Vec::with_capacity(items.len());
    for (position, item) in items.iter().enumerate() {
        let Item::Math(stretch) = item else {
            parted.push(item.clone());
            continue;
        };
        let follows_link = items[..position]
            .iter()
            .rev()
            .take(3)
            .find(|item| !matches!(item, Item::Tab))
            .is_some_and(|item| matches!(item, Item::Link(..)));
        let next_link = match items.get(position + 1..).unwrap_or_default() {
            [Item::Link(kind, index), ..] | [Item::Tab, Item::Link(kind, index), ..] => {
                Some((*kind, *index))
            }
            _ => None,
        };
        let cut = match next_link {
            Some(link) if follows_link => seam(tokens, roles, stretch, link),
            Some(_) => opening_label(&tokens[stretch.clone()]).map(|length| stretch.start + length),
            None => closing_label(&tokens[stretch.clone()]).map(|start| stretch.start + start),
        };
        match cut {
            Some(cut) => parted.extend([
                Item::Math(stretch.start..cut),
                Item::Stop,
                Item::Math(cut..stretch.end),
            ]),
            None => parted.push(item.clone()),
        }
    }
    parted
}

/// The one place between two relations where a statement plainly ends and another starts.
fn seam(
    tokens: &[Token],
    roles: &[Role],
    stretch: &Range<usize>,
    (link, at_link): (LinkKind, usize),
) -> Option<usize> {
    let step = |&index: &usize| {
        Some(if let Role::Opens(closer) = roles[index] { closer + 1 } else { index + 1 })
            .filter(|&next| next < stretch.end)
    };
    let top_level = || std::iter::successors(Some(stretch.start), step).skip(1);
    let usual = tokens[at_link].before.width.max(tokens[stretch.start].before.width);
    let is_condition = !link.is_equality() && link != LinkKind::Approximate;
    let mut seams = top_level().filter(|&index| {
        let (token, space) = (&tokens[index].kind, tokens[index].before);
        let starts_operand = token.is_function()
            || matches!(
                token,
                Kind::Letter(_) | Kind::Digit(_) | Kind::Fraction | Kind::Open(Bracket::Round)
            )
            || (is_condition && *token == Kind::Minus);
        let is_spaced = space.width >= 2 && space.width > usual;
        let is_new_line =
            space.breaks_line && space.width == 0 && !tokens[at_link].before.breaks_line;
        let follows_name = index >= 3
            && tokens[index - 2].kind == Kind::Caret
            && tokens[index - 3].kind.is_function();
        (is_spaced || is_new_line)
            && starts_operand
            && tokens[index - 1].kind.ends_operand()
            && !follows_name
            && !is_second_argument(tokens, index)
    });
    seams.next().filter(|_| seams.next().is_none())
}

/// Whether the token follows a function's name and its exponent in braces, as in `\sin^{-1}\ x`.
fn is_second_argument(tokens: &[Token], index: usize) -> bool {
    let mut before = tokens[..index].iter().rev().take(8).map(|token| &token.kind);
    before.next() == Some(&Kind::Close(Bracket::Group))
        && before.find(|kind| !kind.is_digit() && !kind.is_sign())
            == Some(&Kind::Open(Bracket::Group))
        && before.next() == Some(&Kind::Caret)
        && before.next().is_some_and(Kind::is_function)
}

/// The length of `(2)`, `a)` or `3.` before a statement.
fn opening_label(tokens: &[Token]) -> Option<usize> {
    let is_bracketed = tokens.first()?.kind == Kind::Open(Bracket::Round);
    let start = usize::from(is_bracketed);
    let end = start
        + tokens[start..].iter().take(4).take_while(|token| is_label_character(token)).count();
    let (closer, next) = (&tokens.get(end)?.kind, tokens.get(end + 1)?);
    let is_closed =
        *closer == Kind::Close(Bracket::Round) || (!is_bracketed && *closer == Kind::Point);
    let is_spaced = next.before.width >= 2 || (!is_bracketed && *closer != Kind::Point);
    (end > start && is_closed && is_spaced && !next.kind.is_operator()).then_some(end + 1)
}

/// Where `\ (2)` or `\dots (2.1)` starts after a statement.
fn closing_label(tokens: &[Token]) -> Option<usize> {
    let (last, rest) = tokens.split_last()?;
    let is_inside = |token: &&Token| {
        is_label_character(token) || matches!(token.kind, Kind::Point | Kind::Times)
    };
    let opener =
        rest.len().checked_sub(1 + rest.iter().rev().take(6).take_while(is_inside).count())?;
    let is_leader =
        |token: &&Token| matches!(token.kind, Kind::Ellipsis | Kind::Minus | Kind::Point);
    let start = opener - rest[..opener].iter().rev().take_while(is_leader).count();
    let has_leader = opener - start > 1 || rest[start].kind == Kind::Ellipsis;
    let is_label =
        last.kind == Kind::Close(Bracket::Round) && rest[opener].kind == Kind::Open(Bracket::Round);
    let is_apart = has_leader || (start == opener && rest[opener].before.width >= 4);
    (is_label && is_apart && rest[..start].last()?.kind.ends_operand()).then_some(start)
}

fn is_label_character(token: &Token) -> bool {
    token.kind.is_digit()
        || ["a", "b", "c", "d", "e", "f", "i", "v"]
            .iter()
            .any(|letter| token.kind.is_letter(letter))
}
