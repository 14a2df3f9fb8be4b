//! `\wedge` joins statements, but is also the product of two forms or, in French, of two vectors.

use super::{Kind, Token};

pub const WEDGE: &str = r"\wedge";

/// Makes "and" of the wedges in a region, unless one of them seems to be a product.
pub fn read_conjunctions(tokens: &mut [Token]) {
    let is_wedge = |token: &Token| matches!(&token.kind, Kind::Unknown(name) if &**name == WEDGE);
    if tokens.iter().any(is_wedge) && tokens.split(is_wedge).all(is_statement) {
        let wedges = tokens.iter_mut().filter(|token| is_wedge(token));
        wedges.for_each(|token| token.kind = Kind::Text("and".into()));
    }
}

fn is_statement(tokens: &[Token]) -> bool {
    let starts_with_form =
        matches!(tokens, [d, name, ..] if d.kind.is_d() && matches!(name.kind, Kind::Letter(_)));
    let ends_in_vector = tokens.last().is_some_and(
        |last| matches!(&last.kind, Kind::Name(name) if !name.as_str().starts_with(r"\mathbb")),
    );
    tokens.iter().any(|token| matches!(token.kind, Kind::Link(_)))
        && !starts_with_form
        && !ends_in_vector
}
