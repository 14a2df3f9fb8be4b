//! One math region to its statements.

mod brackets;
mod chains;
mod conditions;
mod items;
mod punctuation;
mod seams;

use super::parser::{parse, parse_every_way};
use super::tokens::{Kind, Token, span_of, tokenize};
use super::{Block, Macros, Member, Statement, SyntaxError};
use crate::expr::Assumption;
use chains::{Draft, Side};
pub use punctuation::is_decimal_comma;

/// Reads one math region: the text between its delimiters, or a whole `\begin...\end`.
pub fn read_block(source: &str, macros: &Macros) -> Block {
    let tokens = tokenize(source, macros);
    let (drafts, notes) = chains::gather(&tokens, &items::itemize(&tokens));
    let mut statements: Vec<Statement> = drafts.iter().map(statement).collect();
    conditions::fill(&mut statements, &drafts);
    Block { statements, notes }
}

/// Reads the text of one [`Member`] as [`read_block`] does; for trying out an edit of it.
pub fn read_member(source: &str, macros: &Macros) -> Member {
    member(&super::formula::significant_tokens(source, macros), 0)
}

/// Reads `0 < x < \pi`, `m, n \in \mathbb{Z}`, `A + B + C = \pi`, and lists of them.
pub fn parse_assumptions(source: &str) -> Result<Vec<Assumption>, SyntaxError> {
    conditions::all_facts(&read_block(source, &Macros::default()), source.len())
}

fn statement(draft: &Draft) -> Statement {
    let members: Vec<Member> =
        draft.members.iter().filter(|side| !side.tokens.is_empty()).map(doubted_member).collect();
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
fn doubted_member(side: &Side) -> Member {
    let mut member = member(&side.tokens, side.row);
    if let (Some(other), Ok(_)) = (&side.other_extent, &member.reading) {
        member.alternatives.extend(parse(other));
    }
    member
}

fn member(tokens: &[Token], row: usize) -> Member {
    let (reading, mut alternatives) = parse_every_way(tokens);
    if let (Some(label), Ok(_)) = (seams::possible_label(tokens), &reading) {
        alternatives.extend(parse(&tokens[..label]));
    }
    let names_trigonometry = tokens.iter().any(|token| match token.kind {
        Kind::Function(function) => function.is_trigonometric(),
        _ => false,
    });
    Member { span: span_of(tokens), row, reading, alternatives, names_trigonometry }
}
