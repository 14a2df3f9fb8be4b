//! Formulas that stand alone, as on a command line. Nothing in them is passed over as prose.

use super::block::is_decimal_comma;
use super::parser::parse;
use super::tokens::{Bracket, Kind, Token, tokenize};
use super::{Link, Macros, SyntaxError};
use crate::expr::Expr;

/// One expression, or several joined by relations.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Formula {
    pub sides: Vec<Expr>,
    /// `links[i]` joins `sides[i]` to `sides[i + 1]`.
    pub links: Vec<Link>,
}

#[cfg(test)]
pub fn parse_expression(source: &str) -> Result<Expr, SyntaxError> {
    parse(&significant_tokens(source, &Macros::default()))
}

/// Reads a list of formulas, parted by commas or semicolons.
pub fn parse_formulas(source: &str, macros: &Macros) -> Result<Vec<Formula>, SyntaxError> {
    if let Some(at) = source.find('%') {
        return Err(SyntaxError::unsupported("`%` is not read", at..at + 1));
    }
    let tokens = significant_tokens(source, macros);
    let tokens = without_list_brackets(&tokens);
    let mut formulas = Vec::new();
    let mut formula = Formula { sides: Vec::new(), links: Vec::new() };
    let mut start = 0;
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            Kind::Link(_) | Kind::Comma | Kind::Semicolon
                if depth == 0
                    && !(token.kind == Kind::Comma && is_decimal_comma(tokens, index)) =>
            {
                formula.sides.push(side(&tokens[start..index], token, "before")?);
                start = index + 1;
                if let Kind::Link(kind) = token.kind {
                    formula.links.push(Link { kind, span: token.span.clone() });
                } else {
                    formulas.push(Formula {
                        sides: formula.sides.split_off(0),
                        links: formula.links.split_off(0),
                    });
                }
            }
            _ => {}
        }
    }
    formula.sides.push(match start.checked_sub(1) {
        Some(divider) => side(&tokens[start..], &tokens[divider], "after")?,
        None => parse(tokens)?,
    });
    formulas.push(formula);
    Ok(formulas)
}

/// The tokens of `source` without its layout or its closing punctuation.
pub(super) fn significant_tokens(source: &str, macros: &Macros) -> Vec<Token> {
    let mut tokens = tokenize(source, macros);
    tokens.retain(|token| !token.kind.is_layout());
    tokens.pop_if(|last| matches!(last.kind, Kind::Point | Kind::Comma | Kind::Semicolon));
    tokens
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
    if is_enclosed && *opener != Bracket::Bar { inside } else { tokens }
}

fn side(tokens: &[Token], divider: &Token, place: &str) -> Result<Expr, SyntaxError> {
    if tokens.is_empty() {
        return Err(SyntaxError::malformed(
            format!("expected an expression {place} this"),
            divider.span.clone(),
        ));
    }
    parse(tokens)
}
