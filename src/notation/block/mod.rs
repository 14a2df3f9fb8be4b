//! One math region to its statements.

mod brackets;
mod chains;
mod item;
mod items;
mod punctuation;
mod seams;

use super::parser::{parse, parse_every_way};
use super::tokens::{Kind, Token, significant_tokens, span_of, tokenize};
use super::{Block, Form, Macros, Member, Statement, Syntax, SyntaxError};
use chains::{Draft, Side};
pub use punctuation::is_decimal_comma;

/// Parses one math region: the text between its delimiters, or a whole `\begin...\end`.
pub fn parse_block(source: &str, macros: &Macros) -> Block<Syntax> {
    let tokens = tokenize(source, macros);
    let (drafts, notes) = chains::gather(&tokens, &items::itemize(&tokens));
    Block { statements: drafts.iter().map(statement).collect(), notes }
}

/// Parses the text of one [`Member`] as [`parse_block`] does.
pub fn parse_member(source: &str, macros: &Macros) -> Member<Syntax> {
    member(&significant_tokens(source, macros), 0)
}

fn statement(draft: &Draft) -> Statement<Syntax> {
    let mut members: Vec<_> =
        draft.members.iter().filter(|side| !side.tokens.is_empty()).map(doubted_member).collect();
    if let (Some(first), Some(Side { tokens, .. })) = (members.first_mut(), draft.members.first())
        && let Some(length) = seams::possible_number(tokens)
        && first.reading.is_ok()
        && draft.leading.is_none()
    {
        first.alternatives.extend(parse(&tokens[length..]));
    }
    let mut links = draft.links.clone();
    let trailing = if links.len() == members.len() { links.pop() } else { None };
    let start = members.iter().map(|member| member.span.start).min().unwrap_or(0);
    let end = members.iter().map(|member| member.span.end).max().unwrap_or(start);
    Statement {
        span: start..end,
        members,
        links,
        leading: draft.leading.clone(),
        trailing,
        connective: draft.connective,
        in_system: draft.in_system,
        conditions: Vec::new(),
    }
}

/// A member, which may also end earlier or later than it seems to.
fn doubted_member(side: &Side) -> Member<Syntax> {
    let mut member = member(&side.tokens, side.row);
    if let (Some(other), Ok(_)) = (&side.other_extent, &member.reading) {
        member.alternatives.extend(parse(other));
    }
    member
}

fn member(tokens: &[Token], row: usize) -> Member<Syntax> {
    let (mut reading, mut alternatives) = parse_every_way(tokens);
    if seams::is_label(tokens) {
        reading =
            Err(SyntaxError::unsupported("the number of a formula is not read", span_of(tokens)));
    }
    if let (Some(label), Ok(_)) = (seams::possible_label(tokens), &reading) {
        alternatives.extend(parse(&tokens[..label]));
    }
    let names_trigonometry = tokens.iter().any(|token| match token.kind {
        Kind::Function(function) => function.is_trigonometric(),
        Kind::Name(ref name) => {
            ["atan2}", "{sinc}", "{cis}"].iter().any(|it| name.as_str().ends_with(it))
        }
        _ => false,
    });
    let interval = reading.as_ref().ok().and_then(|list| match (&list.form, &list.operands[..]) {
        (Form::List { is_closed: [from, to] }, [lower, upper]) => {
            Some(Box::new([(lower.clone(), *from), (upper.clone(), *to)]))
        }
        _ => None,
    });
    Member { span: span_of(tokens), row, reading, alternatives, names_trigonometry, interval }
}
