//! Formulas that stand alone, as on a command line. Nothing in them is passed over as prose.

use super::block::is_decimal_comma;
use super::parser::parse_noting_doubt;
use super::tokens::{Bracket, Kind, Token, significant_tokens};
use super::{Connective, Link, LinkKind, Macros, Syntax, SyntaxError};
use crate::expr::Expr;

/// Formulas parted by commas, semicolons, arrows or the word "or".
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Input<T = Expr> {
    pub formulas: Vec<Formula<T>>,
    /// What stands before each formula. [`Connective::Words`] is "or".
    pub connectives: Vec<Connective>,
    /// Its symbols could have been grouped in another way.
    pub is_ambiguous: bool,
}

/// One expression, or several joined by relations.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Formula<T = Expr> {
    pub sides: Vec<T>,
    /// `links[i]` joins `sides[i]` to `sides[i + 1]`.
    pub links: Vec<Link>,
}

#[cfg(test)]
pub fn parse_alone(source: &str) -> Result<Syntax, SyntaxError> {
    super::parser::parse(&significant_tokens(source, &Macros::default()))
}

pub fn parse_input(source: &str, macros: &Macros) -> Result<Input<Syntax>, SyntaxError> {
    if let Some(at) = source.find('%') {
        return Err(SyntaxError::unsupported("`%` is not read", at..at + 1));
    }
    let tokens = significant_tokens(source, macros);
    let tokens = without_list_brackets(&tokens);
    let mut input =
        Input { formulas: Vec::new(), connectives: vec![Connective::Start], is_ambiguous: false };
    let (mut sides, mut links) = (Vec::new(), Vec::new());
    let mut start = 0;
    for end in dividers(tokens).chain([tokens.len()]) {
        let side = &tokens[start..end];
        let (syntax, is_ambiguous) = match (tokens.get(end), tokens[..start].last()) {
            (Some(divider), _) if side.is_empty() => return Err(missing(divider, "before")),
            (_, Some(divider)) if side.is_empty() => return Err(missing(divider, "after")),
            _ => parse_noting_doubt(side)?,
        };
        sides.push(syntax);
        input.is_ambiguous |= is_ambiguous;
        start = end + 1;
        if let Some(Token { kind: Kind::Link(kind), span, .. }) = tokens.get(end) {
            let is_cut = ends_in_cut_decimal(side)
                || ends_in_cut_decimal(
                    tokens[start..]
                        .split(|it| it.kind.ends_expression())
                        .next()
                        .unwrap_or_default(),
                );
            let kind = if is_cut && kind.is_equality() { LinkKind::Approximate } else { *kind };
            links.push(Link { kind, span: span.clone() });
            continue;
        }
        input.formulas.push(Formula { sides: sides.split_off(0), links: links.split_off(0) });
        input.connectives.extend(tokens.get(end).map(|divider| match divider.kind {
            Kind::Arrow(connective) => connective,
            Kind::Text(_) => Connective::Words,
            _ => Connective::Beside,
        }));
    }
    Ok(input)
}

/// The places of the tokens, outside all brackets, that part two expressions.
fn dividers(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    (0..tokens.len()).filter(move |&index| {
        let kind = &tokens[index].kind;
        depth += usize::from(matches!(kind, Kind::Open(_)));
        depth = depth.saturating_sub(usize::from(matches!(kind, Kind::Close(_))));
        depth == 0
            && match kind {
                Kind::Link(_) | Kind::Semicolon | Kind::Arrow(_) => true,
                Kind::Comma => !is_decimal_comma(tokens, index),
                Kind::Text(word) => word.trim() == "or",
                _ => false,
            }
    })
}

/// `0.84\ldots`, which says that more digits follow.
fn ends_in_cut_decimal(tokens: &[Token]) -> bool {
    matches!(tokens, [.., digit, dots] if digit.kind.is_digit() && dots.kind == Kind::Ellipsis)
}

/// The inside of `\{a, b\}` or `[a, b]`; anything else as it is.
fn without_list_brackets(tokens: &[Token]) -> &[Token] {
    let [Token { kind: Kind::Open(opener), .. }, inside @ .., last] = tokens else { return tokens };
    let mut depths = inside.iter().scan(0, |depth, token| {
        *depth += i32::from(matches!(token.kind, Kind::Open(_)))
            - i32::from(matches!(token.kind, Kind::Close(_)));
        Some(*depth)
    });
    let is_enclosed = last.kind == Kind::Close(*opener) && depths.all(|depth| depth >= 0);
    if is_enclosed && !matches!(opener, Bracket::Bar | Bracket::DoubleBar | Bracket::Matrix) {
        inside
    } else {
        tokens
    }
}

fn missing(divider: &Token, place: &str) -> SyntaxError {
    SyntaxError::malformed(format!("expected an expression {place} this"), divider.span.clone())
}
