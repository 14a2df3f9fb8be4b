//! Brackets, and the vectors, intervals, matrices and norms that they make.

use super::{Doubt, Inside, Parsed, Parser, with_depths};
use crate::expr::Function;
use crate::notation::tokens::{Bracket, Kind, Token};
use crate::notation::{Form, Special, Syntax};

impl Parser<'_> {
    /// One operand in brackets, or a list of them.
    pub(super) fn bracketed(&mut self, bracket: Bracket) -> Parsed {
        let start = self.at;
        let dividers = self.dividers(bracket);
        self.at += 1;
        if dividers.is_empty() {
            let inside = self.enclosed(bracket)?;
            return match bracket {
                Bracket::Angle => Err(self.unsupported("a mean value")),
                _ => Ok(self.node(start, Form::Bracketed, [inside])),
            };
        }
        let mut entries = Vec::new();
        for end in dividers {
            entries.push(self.up_to(end)?);
            self.at += 1;
        }
        entries.push(self.within(Inside::Brackets, Self::fraction)?);
        let Some(&Kind::Close(closer)) = self.peek() else { return Err(self.unexpected("`)`")) };
        self.at += 1;
        let is_closed = [bracket, closer].map(|end| end != Bracket::Round);
        Ok(self.node(start, Form::List { is_closed }, entries))
    }

    /// The places of the commas that make a list of the bracket that comes next.
    fn dividers(&mut self, bracket: Bracket) -> Vec<usize> {
        if matches!(bracket, Bracket::Group | Bracket::Curly) {
            return Vec::new();
        }
        let (inside, first) = (self.inside(self.at), self.at + 1);
        let places = |kind: Kind| -> Vec<usize> {
            let top = with_depths(inside).enumerate().filter(|(_, (depth, _))| *depth == 0);
            top.filter(|(_, (_, token))| token.kind == kind).map(|(at, _)| first + at).collect()
        };
        let semicolons = places(Kind::Semicolon);
        if !semicolons.is_empty() {
            return semicolons;
        }
        let commas = places(Kind::Comma);
        let may_be_decimal = |&at: &usize| {
            let is_digit = |token: &Token| token.kind.is_digit();
            is_digit(&self.tokens[at - 1])
                && self.tokens.get(at + 1).is_some_and(|next| is_digit(next) && next.is_attached())
        };
        if commas.is_empty() || !commas.iter().all(may_be_decimal) {
            return commas;
        }
        // `(0,1)` alone is a point, `(1,0,0)` is one anywhere, and `(0,25 + x)` holds a number.
        let is_alone = inside.len() + 2 == self.tokens.len() || bracket == Bracket::Angle;
        let is_plain =
            inside.iter().all(|token| token.kind.is_digit() || token.kind == Kind::Comma);
        let is_likely = is_alone || (is_plain && commas.len() > 1);
        if self.decide(Doubt::ListComma, is_likely) { commas } else { Vec::new() }
    }

    /// An expression that ends before the token at `end`.
    pub(super) fn up_to(&mut self, end: usize) -> Parsed {
        let all = self.tokens;
        self.tokens = &all[..end.min(all.len())];
        let entry = self.within(Inside::Brackets, Self::fraction);
        self.tokens = all;
        match entry {
            Ok(_) if self.at < end => Err(self.unexpected("an operator")),
            entry => entry,
        }
    }

    pub(super) fn matrix(&mut self) -> Parsed {
        let start = self.at;
        self.at += 1;
        let (mut entries, mut columns, mut in_row) = (Vec::new(), None, 0);
        while self.peek() != Some(&Kind::Close(Bracket::Matrix)) {
            entries.push(self.within(Inside::Brackets, Self::fraction)?);
            in_row += 1;
            if self.eat(&Kind::NextCell) {
                continue;
            }
            if *columns.get_or_insert(in_row) != in_row {
                return Err(self.unsupported("a matrix whose rows differ in length"));
            }
            in_row = 0;
            if !self.eat(&Kind::NextRow) {
                break;
            }
            while self.eat(&Kind::NextRow) {}
        }
        let Some(columns) = columns.filter(|_| in_row == 0) else {
            return Err(self.unexpected("an entry"));
        };
        self.close(Bracket::Matrix, start)?;
        Ok(self.node(start, Form::Matrix { columns }, entries))
    }

    /// `|x|`, `\|v\|` or `||v||`.
    pub(super) fn barred(&mut self, bracket: Bracket) -> Parsed {
        let start = self.at;
        self.at += 1;
        let inside = self.enclosed(bracket)?;
        let form = match bracket {
            Bracket::Bar => Form::Call(Function::Abs),
            _ => Form::Special(Special::Norm),
        };
        Ok(self.node(start, form, [inside]))
    }

    /// Norms are never nested, so every other double bar opens one.
    pub(super) fn opens_norm(&self) -> bool {
        let before = self.tokens[..self.at].iter().rev().take(200);
        before.filter(|token| token.kind == Kind::DoubleBar).count() % 2 == 0
    }

    /// Takes the `^T` of a transpose or the `^*` of a conjugate.
    pub(super) fn eat_raised_mark(&mut self, base: &Syntax) -> Option<Special> {
        let length = self.argument_length(self.at + 1);
        let mark = match (length, self.ahead(1), self.ahead(2)) {
            (1, Some(mark), _) | (3, _, Some(mark)) => mark,
            _ => return None,
        };
        let is_array = || {
            base.any(|form| matches!(form, Form::Matrix { .. } | Form::List { .. } | Form::Name(_)))
        };
        let is_single = matches!(&base.form, Form::Letter(name) if name.as_str().starts_with(char::is_uppercase));
        let special = match mark {
            Kind::Times => Special::Conjugate,
            Kind::Transpose => Special::Transpose,
            _ if mark.is_letter("t") && matches!(base.form, Form::Matrix { .. }) => {
                Special::Transpose
            }
            _ if mark.is_letter("T") && (is_array() || is_single) => Special::Transpose,
            _ => return None,
        };
        self.at += 1 + length;
        Some(special)
    }
}
