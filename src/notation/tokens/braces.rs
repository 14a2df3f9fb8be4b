//! TeX's braces do not show, so those that hold no operand of their own are taken away:
//! `={}`, `{\sin}^2`, `\boxed{a = b}`, `a \color{red}{- b}`, `^{\circ}`.

use super::{Bracket, Kind, Token, ends_in_name_power};

struct Group {
    /// The index of its opening brace among the tokens kept.
    start: usize,
    is_argument: bool,
    /// How many more arguments are awaited outside it.
    awaited: u8,
    /// It holds a relation, a row or the like.
    is_divided: bool,
}

#[derive(Default)]
struct Dissolver {
    kept: Vec<Token>,
    /// Opening braces among those kept, to be dropped in one pass at the end.
    dissolved: Vec<usize>,
    groups: Vec<Group>,
    /// How many TeX arguments the latest command still takes.
    awaited: u8,
    /// Where the latest group that is no argument and keeps its braces starts and ends.
    last_kept: Option<(usize, usize)>,
    /// How many `\sqrt[` are open.
    root_indices: usize,
}

pub fn dissolve(tokens: Vec<Token>) -> Vec<Token> {
    let mut dissolver =
        Dissolver { kept: Vec::with_capacity(tokens.len()), ..Dissolver::default() };
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let closed =
            if token.kind == Kind::Close(Bracket::Group) { dissolver.groups.pop() } else { None };
        match closed {
            Some(group) => dissolver.close(&group, token, tokens.peek()),
            None => dissolver.keep(token),
        }
    }
    let Dissolver { mut kept, mut dissolved, .. } = dissolver;
    dissolved.sort_unstable();
    let mut dissolved = dissolved.into_iter().peekable();
    let mut indices = 0..;
    kept.retain(|_| indices.next().and_then(|index| dissolved.next_if_eq(&index)).is_none());
    with_leibniz_fractions(kept)
}

/// `{d \over dx}` as `\frac{d}{dx}`, which acts on what follows its braces.
fn with_leibniz_fractions(tokens: Vec<Token>) -> Vec<Token> {
    const LONGEST_NUMERATOR: usize = 16;
    let (open, close) = (Kind::Open(Bracket::Group), Kind::Close(Bracket::Group));
    if tokens.iter().all(|token| token.kind != Kind::Over) {
        return tokens;
    }
    let mut result: Vec<Token> = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate() {
        let is_leibniz =
            token.kind == Kind::Over && tokens.get(index + 1).is_some_and(|next| next.kind.is_d());
        let mut depth = 0;
        let opener = (0..result.len()).rev().take(LONGEST_NUMERATOR).find(|&at| {
            depth += i32::from(result[at].kind == close) - i32::from(result[at].kind == open);
            depth < 0
        });
        let is_own_group = |at: &usize| {
            let is_argument = result[..*at].last().is_some_and(|before| {
                matches!(before.kind, Kind::Caret | Kind::Underscore | Kind::Fraction | Kind::Root)
            });
            !is_argument && result.get(at + 1).is_some_and(|first| first.kind.is_d())
        };
        match opener.filter(|at| is_leibniz && is_own_group(at)) {
            Some(at) => {
                result.insert(at, Token { kind: Kind::Fraction, ..result[at].clone() });
                result
                    .extend([&close, &open].map(|it| Token { kind: it.clone(), ..token.clone() }));
            }
            None => result.push(token.clone()),
        }
    }
    result
}

impl Dissolver {
    fn keep(&mut self, token: Token) {
        let follows_root = self.kept.last().is_some_and(|last| last.kind == Kind::Root);
        let (is_argument, awaited) = (self.awaited > 0, self.awaited.saturating_sub(1));
        self.awaited = match token.kind {
            Kind::Fraction | Kind::Binomial | Kind::Unknown(_) => 2,
            Kind::Root | Kind::Conjugate | Kind::Caret | Kind::Underscore => 1,
            Kind::Open(Bracket::Group) => {
                self.groups.push(Group {
                    start: self.kept.len(),
                    is_argument,
                    awaited,
                    is_divided: false,
                });
                0
            }
            Kind::Open(Bracket::Square) if follows_root => {
                self.root_indices += 1;
                0
            }
            Kind::Close(Bracket::Square) if self.root_indices > 0 => {
                self.root_indices -= 1;
                1
            }
            Kind::Link(_) | Kind::Arrow(_) | Kind::Row | Kind::BeginSystem => {
                self.divide();
                0
            }
            _ => awaited,
        };
        self.kept.push(token);
        raise_mark(&mut self.kept);
    }

    fn divide(&mut self) {
        if let Some(group) = self.groups.last_mut() {
            group.is_divided = true;
        }
    }

    fn close(&mut self, group: &Group, closer: Token, next: Option<&Token>) {
        self.awaited = group.awaited;
        let (outside, inside) = self.kept.split_at(group.start + 1);
        // The braces of an inner group may still wait to be dropped.
        let inside = &inside[usize::from(self.dissolved.last() == Some(&outside.len()))..];
        let before = outside.iter().rev().nth(1).map(|token| &token.kind);
        if before == Some(&Kind::Caret) && is_raised_mark(inside) {
            let is_double = inside.len() == 2;
            self.unwrap(group, &closer);
            if is_double {
                self.kept.remove(group.start - 1);
            }
        } else if before == Some(&Kind::Caret) && inside.is_empty() {
            // An optional exponent that a macro was not given.
            self.kept.truncate(group.start - 1);
        } else if group.is_argument {
            // MathType doubles the braces of `\frac{{dy}}{{dx}}`.
            if self.last_kept == Some((group.start + 1, self.kept.len()))
                && inside.get(1).is_some_and(|first| first.kind.is_d())
            {
                self.kept.pop();
                self.dissolved.push(group.start + 1);
            }
            self.kept.push(closer);
        } else if group.is_divided {
            self.dissolved.push(group.start);
            self.divide();
        } else if is_plain_letter(before, inside, next)
            || is_fragment(before, inside)
            || closes_late(before, inside)
        {
            self.unwrap(group, &closer);
        } else {
            self.kept.push(closer);
            self.last_kept = Some((group.start, self.kept.len()));
        }
    }

    /// Takes a group's braces away, and leaves its content covering their place.
    fn unwrap(&mut self, group: &Group, closer: &Token) {
        if let [opener, first, ..] = &mut self.kept[group.start..] {
            first.span.start = first.span.start.min(opener.span.start);
            first.before = opener.before;
        }
        if let Some(last) = self.kept.last_mut() {
            last.span.end = last.span.end.max(closer.span.end);
        }
        // Removal at once lets an outer group see its true content, and is cheap near the end.
        let is_short = self.kept.len() - group.start <= 3;
        if is_short && self.dissolved.last().is_none_or(|&last| last < group.start) {
            self.kept.remove(group.start);
            raise_mark(&mut self.kept);
        } else {
            self.dissolved.push(group.start);
        }
    }
}

/// `{\rm d}x` or `{\theta}_1`, but not `\sin{x}^2`, whose braces say where the argument ends.
fn is_plain_letter(before: Option<&Kind>, inside: &[Token], next: Option<&Token>) -> bool {
    let may_end_name = |kind: &Kind| {
        kind.is_function() || matches!(kind, Kind::Digit(_) | Kind::Close(Bracket::Group))
    };
    let has_index = next.is_some_and(|next| matches!(next.kind, Kind::Index(_)));
    // A macro for `f'` takes its argument outside its braces.
    let is_primed = match inside {
        [name, marks @ ..] if matches!(name.kind, Kind::Letter(_) | Kind::Name(_)) => {
            (1..=4).contains(&marks.len()) && marks.iter().all(|mark| mark.kind == Kind::Prime)
        }
        _ => false,
    };
    (is_primed || matches!(inside, [Token { kind: Kind::Letter(_), .. }]))
        && ((is_primed && !before.is_some_and(Kind::is_function))
            || has_index
            || !before.is_some_and(may_end_name))
}

/// `\cos{(a) - \cos(b)}` prints as two calls, so its author never saw the misplaced brace.
fn closes_late(before: Option<&Kind>, inside: &[Token]) -> bool {
    let mut depth = 0;
    let closer = inside.iter().take(200).position(|token| {
        depth += i32::from(matches!(token.kind, Kind::Open(_)));
        depth -= i32::from(matches!(token.kind, Kind::Close(_)));
        depth == 0
    });
    let rest = closer.map_or(&[][..], |closer| &inside[closer + 1..]);
    before.is_some_and(Kind::is_function)
        && inside.first().is_some_and(|first| first.kind == Kind::Open(Bracket::Round))
        && matches!(rest, [sign, name, ..] if sign.kind.is_sign() && name.kind.is_function())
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
    let is_lone = inside.len() == 1 && !matches!(first.kind, Kind::Digit(_) | Kind::Letter(_));
    let is_term = first.kind.is_sign()
        && (first.kind == Kind::Plus || before.is_some_and(Kind::ends_operand))
        && !inside.iter().take(200).any(|token| token.kind == Kind::Over);
    let starts_midway =
        is_term || matches!(first.kind, Kind::Caret | Kind::Times | Kind::Cross | Kind::Slash);
    let is_operator = matches!(first.kind, Kind::Binder(_) | Kind::EvaluationBar)
        && matches!(inside.get(1), Some(Token { kind: Kind::Underscore, .. }));
    is_lone
        || is_operator
        || starts_midway
        || last.kind.awaits_operand()
        || ends_in_name_power(inside)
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
