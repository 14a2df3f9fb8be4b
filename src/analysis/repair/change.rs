//! One edit of a member's source: what kind of slip it undoes, and its title.

use super::Nearness;
use crate::document::Span;
use crate::expr::{Expr, Function, Symbol};
use crate::notation::to_unicode;

/// One candidate. Its title is made only if it turns out to be a repair.
pub(super) struct Edit<'a> {
    pub span: Span,
    pub text: String,
    pub change: Change<'a>,
}

pub(super) enum Change<'a> {
    Sign,
    Number,
    Removal,
    Cofunction(Function, Function),
    Function(Function, Function),
    Letter(&'a Symbol, &'a Symbol),
    EveryLetter(&'a Symbol, &'a Symbol),
    EverySign(&'a Expr),
    Bound(&'a Expr, &'a Expr),
    Before(&'a Expr),
    InExponent(String, &'a Expr),
    Square(&'a Expr),
    /// Something whose loss left other notation, such as the 2 of `\cos^2\theta`.
    Lost(String),
    Factor(Expr),
}

impl Edit<'_> {
    pub fn applied_to(&self, source: &str) -> String {
        [&source[..self.span.start], &self.text, &source[self.span.end..]].concat()
    }

    pub fn nearness(&self) -> Nearness {
        match self.change {
            Change::Letter(..) | Change::EveryLetter(..) => Nearness::Letter,
            Change::Function(..) => Nearness::Function,
            Change::Factor(_) => Nearness::Factor,
            _ => Nearness::Small,
        }
    }

    /// How unusual the slip is that it undoes, from 0.
    pub fn rarity(&self) -> u8 {
        match self.change {
            Change::Sign if !self.text.is_empty() => 0,
            Change::Lost(_) | Change::Cofunction(..) => 1,
            Change::Number => 2,
            Change::Sign | Change::Letter(..) => 3,
            Change::Before(_) | Change::InExponent(..) | Change::Square(_) | Change::Bound(..) => 4,
            Change::Removal | Change::Factor(_) | Change::EverySign(_) => 5,
            Change::Function(..) | Change::EveryLetter(..) => 6,
        }
    }

    pub fn title(&self, source: &str) -> String {
        let (old, new) = (plain(&source[self.span.clone()]), plain(&self.text));
        match &self.change {
            Change::Removal if source[self.span.clone()].starts_with('^') => {
                format!("Remove the exponent {old}")
            }
            Change::Sign | Change::Number if !new.is_empty() => format!("Change {old} to {new}"),
            Change::Sign | Change::Number | Change::Removal => format!("Remove the {old}"),
            Change::Cofunction(old, new) | Change::Function(old, new) => {
                format!("Change {} to {}", name(*old), name(*new))
            }
            Change::Letter(old, new) => format!("Change {} to {}", letter(old), letter(new)),
            Change::EveryLetter(old, new) => {
                format!("Change each {} to {}", letter(old), letter(new))
            }
            Change::EverySign(sum) => format!("Change the sign in each {}", to_unicode(sum)),
            Change::Bound(old, new) => {
                format!("Change the bound {} to {}", to_unicode(old), to_unicode(new))
            }
            Change::Before(part) => format!("Insert {new} before {}", to_unicode(part)),
            Change::InExponent(new, part) => format!("Insert {new} before {}", to_unicode(part)),
            Change::Square(part) => format!("Square {}", to_unicode(part)),
            Change::Lost(name) => format!("Insert the missing {name}"),
            Change::Factor(factor) => format!("Multiply by {}", to_unicode(factor)),
        }
    }
}

pub(super) fn letter(symbol: &Symbol) -> String {
    to_unicode(&Expr::variable(symbol))
}

pub(super) fn plain(text: &str) -> String {
    let bare = text.trim_matches([' ', '^', '{', '}']);
    bare.replace('-', "−").replace(r"\pm", "±").replace(r"\mp", "∓")
}

pub(super) fn name(function: Function) -> String {
    let call = to_unicode(&Expr::call(function, Expr::variable(&Symbol::new("x"))));
    call.trim_end_matches([' ', 'x']).to_owned()
}
