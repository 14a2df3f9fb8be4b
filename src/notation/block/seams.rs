//! Cuts where only a small space or a line break keeps two things apart: `a = b \ c = d`, a
//! label such as `(2)`, and the variable of a quantifier.

use std::ops::Range;

use super::brackets::Role;
use super::item::Item;
use crate::notation::LinkKind;
use crate::notation::tokens::{Bracket, Kind, Token, ends_in_name_power};

/// The width of `\ `. Less than this is put between factors as often as between statements.
const WORD_SPACE: u8 = 3;

pub fn cut(tokens: &[Token], roles: &[Role], items: &[Item]) -> Vec<Item> {
    let usual = usual_width(tokens, items);
    let first = items.iter().find_map(|item| match item {
        Item::Math(stretch) => Some(&tokens[stretch.clone()]),
        _ => None,
    });
    let mut parted = Vec::with_capacity(items.len());
    for (position, item) in items.iter().enumerate() {
        let Item::Math(stretch) = item else {
            parted.push(item.clone());
            continue;
        };
        let math = &tokens[stretch.clone()];
        let is_untabbed = |item: &&Item| **item != Item::Tab;
        let before = items[..position].iter().rev().take(2).find(is_untabbed);
        let after = items[position + 1..].iter().take(2).find(is_untabbed);
        let length = match (before, after) {
            (Some(Item::Link(..)), Some(&Item::Link(kind, link))) => {
                seam(tokens, roles, stretch, kind, &tokens[link], usual)
                    .or_else(|| parallel_start(first, math))
            }
            (Some(&Item::Words(words)), _) if tokens[words].kind.is_quantifier() => {
                quantified(math)
            }
            (_, Some(Item::Link(..))) => opening_label(math),
            _ => closing_label(math).filter(|&start| {
                math[start].before.width >= WORD_SPACE.max(usual + 1)
                    || math[start].kind != Kind::Open(Bracket::Round)
            }),
        };
        match length {
            Some(length) => {
                let cut = stretch.start + length;
                let end = cut - usize::from(ends_sentence(&math[..length]));
                parted.extend([
                    Item::Math(stretch.start..end),
                    Item::Stop,
                    Item::Math(cut..stretch.end),
                ]);
            }
            None => parted.push(item.clone()),
        }
    }
    parted
}

/// Where a `(2)` starts that ends a member after a mere blank, and so may be a factor or a label.
pub fn possible_label(tokens: &[Token]) -> Option<usize> {
    closing_label(tokens).filter(|&start| !tokens[start].is_attached())
}

/// The length of a `4.` or a `(4)` that starts a member, and so may be a factor or the number of a
/// list item.
pub fn possible_number(tokens: &[Token]) -> Option<usize> {
    let is_bracketed = tokens.first()?.kind == Kind::Open(Bracket::Round);
    let (start, mark) =
        if is_bracketed { (1, Kind::Close(Bracket::Round)) } else { (0, Kind::Point) };
    let digits = tokens[start..].iter().take_while(|token| token.kind.is_digit()).count();
    let [end, next, ..] = &tokens[start + digits..] else { return None };
    let is_operand = !next.kind.is_digit() && !next.kind.is_operator() && next.kind != Kind::Caret;
    ((1..=2).contains(&digits) && end.kind == mark && is_operand).then_some(start + digits + 1)
}

/// Whether a whole member is a `(2)`, which stands for the formula with that number.
pub fn is_label(tokens: &[Token]) -> bool {
    let [first, digits @ .., last] = tokens else { return false };
    [&first.kind, &last.kind] == [&Kind::Open(Bracket::Round), &Kind::Close(Bracket::Round)]
        && matches!(digits.first().map(|it| &it.kind), Some(Kind::Digit(1..)))
        && digits.iter().all(|token| token.kind.is_digit())
}

/// The widest space that this author puts inside an expression, as the first one shows.
fn usual_width(tokens: &[Token], items: &[Item]) -> u8 {
    let first = items.windows(2).find_map(|pair| match pair {
        [Item::Math(stretch), Item::Link(..) | Item::Tab] => {
            Some(stretch.start + 1..stretch.end + 1)
        }
        _ => None,
    });
    tokens[first.unwrap_or_default()].iter().map(|token| token.before.width).max().unwrap_or(0)
}

/// The length of a stretch between two relations up to the one place where a statement starts.
fn seam(
    tokens: &[Token],
    roles: &[Role],
    stretch: &Range<usize>,
    kind: LinkKind,
    link: &Token,
    usual: u8,
) -> Option<usize> {
    let step = |&index: &usize| {
        Some(if let Role::Opens(closer) = roles[index] { closer + 1 } else { index + 1 })
    };
    let top_level =
        std::iter::successors(Some(stretch.start), step).take_while(|&index| index < stretch.end);
    let usual = usual.max(link.before.width).max(tokens[stretch.start].before.width);
    let is_condition = !kind.is_equality() && kind != LinkKind::Approximate;
    let mut seams = top_level.skip(1).filter(|&index| {
        let Token { kind, before, .. } = &tokens[index];
        let is_spaced = before.width >= WORD_SPACE && before.width > usual;
        let is_new_line = before.breaks_line && before.width == 0 && !link.before.breaks_line;
        let starts = kind.is_function()
            || matches!(
                kind,
                Kind::Letter(_)
                    | Kind::Digit(_)
                    | Kind::Fraction
                    | Kind::Bar
                    | Kind::Open(Bracket::Round | Bracket::Bar)
            )
            || (is_condition && is_spaced && *kind == Kind::Minus);
        let so_far = &tokens[stretch.start..index];
        let is_sentence =
            before.is_blank && matches!(kind, Kind::Letter(_)) && ends_sentence(so_far);
        let is_differential = kind.is_letter("d") && index + 2 >= stretch.end;
        let follows_bounds =
            so_far.iter().rev().take(24).any(|it| matches!(it.kind, Kind::Binder(_)));
        let is_apart = (is_spaced || is_new_line) && !is_differential && !follows_bounds;
        is_sentence || (is_apart && starts && is_complete(so_far))
    });
    seams.next().filter(|_| seams.next().is_none()).map(|seam| seam - stretch.start)
}

/// Where `math` ends, after a small space, in the twin of the `first` member of its region, as
/// between the relations of `\sin 0 = 0\;\cos 0 = 1`.
fn parallel_start(first: Option<&[Token]>, math: &[Token]) -> Option<usize> {
    let (name, argument) = first?.split_first()?;
    let start = math.len().checked_sub(1 + argument.len()).filter(|&start| start > 0)?;
    let is_like_first = |call: &[Token]| {
        let kinds =
            |tokens: &'_ [Token]| tokens.iter().map(|it| it.kind.clone()).collect::<Vec<_>>();
        call[0].kind.is_function() && kinds(&call[1..]) == kinds(argument)
    };
    let is_twin = name.kind.is_function() && is_like_first(&math[start..]);
    let is_apart = math[start].before.width >= 2 && is_complete(&math[..start]);
    (is_twin && is_apart && !is_like_first(&math[..start])).then_some(start)
}

fn ends_sentence(tokens: &[Token]) -> bool {
    let [.., last, stop] = tokens else { return false };
    stop.kind == Kind::Point && stop.is_attached() && !last.kind.is_digit()
}

fn is_complete(tokens: &[Token]) -> bool {
    tokens.last().is_some_and(|last| last.kind.ends_operand())
        && !ends_in_name_power(tokens)
        && !ends_in_numerator(tokens)
}

fn ends_in_numerator(tokens: &[Token]) -> bool {
    let mut depth = 0;
    let opener = tokens.iter().rposition(|token| {
        depth += i32::from(token.kind == Kind::Close(Bracket::Group));
        depth -= i32::from(token.kind == Kind::Open(Bracket::Group));
        depth == 0
    });
    opener.is_some_and(|at| tokens[..at].last().is_some_and(|it| it.kind == Kind::Fraction))
}

/// The length of the variable in `\forall x\; \sin x = ...`.
fn quantified(tokens: &[Token]) -> Option<usize> {
    let [Token { kind: Kind::Letter(_), .. }, next, ..] = tokens else { return None };
    let length = 1 + usize::from(matches!(next.kind, Kind::Index(_)));
    tokens
        .get(length)
        .filter(|next| next.before.width > 0 || next.kind.is_function())
        .map(|_| length)
}

/// The length of `(2)`, `a)` or `3.` before a statement.
fn opening_label(tokens: &[Token]) -> Option<usize> {
    let is_bracketed = tokens.first()?.kind == Kind::Open(Bracket::Round);
    let start = usize::from(is_bracketed);
    let end = start + tokens[start..].iter().take(4).take_while(|token| is_in_label(token)).count();
    let next = tokens.get(end + 1)?;
    let is_label = match tokens[end].kind {
        Kind::Close(Bracket::Round) => !is_bracketed || next.before.width >= 2,
        Kind::Point => !is_bracketed && next.before.width >= 2,
        _ => false,
    };
    (is_label && end > start && !next.kind.is_operator()).then_some(end + 1)
}

/// Where a closing `(2)` starts, with any dots or dashes that lead to it.
fn closing_label(tokens: &[Token]) -> Option<usize> {
    let [rest @ .., Token { kind: Kind::Close(Bracket::Round), .. }] = tokens else { return None };
    let is_inside =
        |token: &&Token| is_in_label(token) || matches!(token.kind, Kind::Point | Kind::Times);
    let opener =
        rest.len().checked_sub(1 + rest.iter().rev().take(6).take_while(is_inside).count())?;
    let is_leader =
        |token: &&Token| matches!(token.kind, Kind::Ellipsis | Kind::Minus | Kind::Point);
    let start = opener - rest[..opener].iter().rev().take_while(is_leader).count();
    let is_operator = opener - start == 1 && rest[start].kind != Kind::Ellipsis;
    let is_label = rest[opener].kind == Kind::Open(Bracket::Round) && !is_operator;
    (is_label && start > 0 && is_complete(&rest[..start])).then_some(start)
}

fn is_in_label(token: &Token) -> bool {
    token.kind.is_digit()
        || ["a", "b", "c", "d", "e", "f", "i", "v"]
            .iter()
            .any(|letter| token.kind.is_letter(letter))
}
