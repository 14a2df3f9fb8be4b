//! TeX's braces do not show, so those that hold no operand of their own are taken away:
//! `={}`, `{\sin}^2`, `\boxed{a = b}`, `a \color{red}{- b}`, `^{\circ}`.

use super::{Bracket, Kind, Token};

struct Group {
    /// The index of its opening brace among the tokens kept.
    start: usize,
    is_argument: bool,
    /// How many more arguments are awaited outside it.
    awaited: u8,
    /// It holds a relation, a row or the like.
    is_divided: bool,
}

pub fn dissolve(tokens: Vec<Token>) -> Vec<Token> {
    let mut kept: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut dissolved = Vec::new();
    let mut groups: Vec<Group> = Vec::new();
    let mut awaited = 0_u8;
    let mut open_indices = 0_usize;
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_argument = awaited > 0;
        awaited = match token.kind {
            Kind::Fraction | Kind::Unknown(_) => 2,
            Kind::Root | Kind::Caret | Kind::Underscore => 1,
            Kind::Open(Bracket::Square)
                if kept.last().is_some_and(|last| last.kind == Kind::Root) =>
            {
                open_indices += 1;
                0
            }
            Kind::Close(Bracket::Square) if open_indices > 0 => {
                open_indices -= 1;
                1
            }
            _ => awaited.saturating_sub(1),
        };
        match token.kind {
            Kind::Open(Bracket::Group) => {
                groups.push(Group { start: kept.len(), is_argument, awaited, is_divided: false });
                awaited = 0;
            }
            Kind::Close(Bracket::Group) => {
                if let Some(group) = groups.pop() {
                    awaited = group.awaited;
                    if group.is_divided && !group.is_argument {
                        dissolved.push(group.start);
                        groups.last_mut().into_iter().for_each(|outer| outer.is_divided = true);
                    } else {
                        close(&mut kept, &mut dissolved, &group, token, tokens.peek());
                    }
                    continue;
                }
            }
            Kind::Link(_) | Kind::Arrow(_) | Kind::Row | Kind::BeginSystem => {
                groups.last_mut().into_iter().for_each(|group| group.is_divided = true);
            }
            _ => {}
        }
        kept.push(token);
        raise_mark(&mut kept);
    }
    dissolved.sort_unstable();
    let mut dissolved = dissolved.into_iter().peekable();
    let mut indices = 0..;
    kept.retain(|_| indices.next().and_then(|index| dissolved.next_if_eq(&index)).is_none());
    kept
}

/// Closes a group, or takes it away and leaves its content covering its place.
fn close(
    kept: &mut Vec<Token>,
    dissolved: &mut Vec<usize>,
    group: &Group,
    closer: Token,
    next: Option<&Token>,
) {
    let (outside, inside) = kept.split_at(group.start + 1);
    let before = outside.iter().rev().nth(1).map(|token| &token.kind);
    let is_mark = matches!(before, Some(Kind::Caret)) && is_raised_mark(inside);
    // After a function the braces of `\sin{x}^2` say where its argument ends.
    let is_letter = matches!(inside, [Token { kind: Kind::Letter(_), .. }])
        && (matches!(next, Some(Token { kind: Kind::Index(_), .. }))
            || !before.is_some_and(|kind| {
                kind.is_function() || kind.ends_operand() && !matches!(kind, Kind::Letter(_))
            }));
    if !is_mark && (group.is_argument || !(is_letter || is_fragment(before, inside))) {
        return kept.push(closer);
    }
    let opener = kept[group.start].clone();
    if let Some(first) = kept.get_mut(group.start + 1) {
        first.span.start = first.span.start.min(opener.span.start);
        first.before = opener.before;
    }
    if let Some(last) = kept.last_mut() {
        last.span.end = last.span.end.max(closer.span.end);
    }
    if kept.len() - group.start > 3 || dissolved.last().is_some_and(|&last| last > group.start) {
        dissolved.push(group.start);
    } else {
        kept.remove(group.start);
        if is_mark && kept.len() - group.start == 2 {
            kept.remove(group.start - 1);
        }
        raise_mark(kept);
    }
}

fn is_raised_mark(inside: &[Token]) -> bool {
    match inside {
        [only] => {
            matches!(only.kind, Kind::Ring | Kind::Degree | Kind::Prime) || only.kind.is_letter("o")
        }
        [first, second] => first.kind == Kind::Prime && second.kind == Kind::Prime,
        _ => false,
    }
}

/// Whether the content of a group makes sense only together with what is around it.
fn is_fragment(before: Option<&Kind>, inside: &[Token]) -> bool {
    let (Some(first), Some(last)) = (inside.first(), inside.last()) else { return true };
    let is_bare_power = first.kind.is_function()
        && inside.get(1).is_some_and(|second| second.kind == Kind::Caret)
        && match &inside[2..] {
            [_] => true,
            [open, .., close] => {
                inside.len() <= 6
                    && open.kind == Kind::Open(Bracket::Group)
                    && close.kind == Kind::Close(Bracket::Group)
                    && inside[3..inside.len() - 1]
                        .iter()
                        .all(|token| token.kind.is_digit() || token.kind.is_sign())
            }
            [] => false,
        };
    let is_lone = inside.len() == 1 && !matches!(first.kind, Kind::Digit(_) | Kind::Letter(_));
    is_lone
        || is_bare_power
        || matches!(first.kind, Kind::Caret | Kind::Times | Kind::Slash)
        || (first.kind.is_sign()
            && before.is_some_and(Kind::ends_operand)
            && !inside.iter().take(200).any(|token| token.kind == Kind::Over))
        || last.kind.is_operator()
        || last.kind.is_function()
}

/// Joins a caret to the ring or prime that it raises.
fn raise_mark(kept: &mut Vec<Token>) {
    let [.., base, caret, mark] = kept.as_mut_slice() else { return };
    if caret.kind != Kind::Caret {
        return;
    }
    caret.kind = match &mark.kind {
        Kind::Ring | Kind::Degree => Kind::Degree,
        Kind::Prime => Kind::Prime,
        letter if letter.is_letter("o") && base.kind.is_digit() => Kind::Degree,
        _ => return,
    };
    caret.span.end = caret.span.end.max(mark.span.end);
    kept.pop();
}
