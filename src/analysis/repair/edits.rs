//! The small edits of a member's source that undo the usual slips.

use std::collections::BTreeSet;

use super::Nearness;
use crate::document::Span;
use crate::expr::{Expr, Function, Node, Ratio, Symbol};
use crate::notation::{Mark, MarkKind, Outline, Part, Style, to_unicode};

/// One candidate. Its title is made only if it turns out to be a repair.
pub(super) struct Edit<'a> {
    pub span: Span,
    pub text: String,
    pub nearness: Nearness,
    change: Change<'a>,
}

enum Change<'a> {
    Text,
    Function(Function, Function),
    Letter(&'a Symbol, &'a Symbol),
    Before(&'a Expr),
    Square(&'a Expr),
    Factor(Expr),
}

/// A member's source, and what its author writes elsewhere in the equality.
pub(super) struct Editor<'a> {
    pub source: &'a str,
    pub outline: &'a Outline,
    pub variables: &'a BTreeSet<Symbol>,
    pub style: &'a Style,
}

impl<'a> Editor<'a> {
    /// The likeliest slips first.
    pub fn small_edits(&self) -> Vec<Edit<'a>> {
        let mut edits: Vec<_> =
            self.outline.marks.iter().flat_map(|mark| self.changes(mark)).collect();
        let mut starts = BTreeSet::new();
        for part in self.outline.parts.iter().rev() {
            if starts.insert(part.span.start) {
                edits.extend(self.insertions(part));
            }
        }
        edits.extend(self.outline.parts.iter().filter_map(|part| self.squared(part)));
        edits
    }

    pub fn other_letters(&self) -> Vec<Edit<'a>> {
        let letters =
            self.outline.marks.iter().filter(|mark| matches!(mark.kind, MarkKind::Variable(_)));
        letters.flat_map(|mark| self.changes(mark)).collect()
    }

    pub fn other_functions(&self) -> Vec<Edit<'a>> {
        let marks = self.outline.marks.iter();
        let swaps = marks
            .flat_map(|mark| Ratio::ALL.map(|ratio| self.swapped(mark, ratio, Nearness::Function)));
        swaps.flatten().collect()
    }

    /// Multiplies a member that is a single term.
    pub fn times(&self, factor: Expr) -> Option<Edit<'a>> {
        let latex = crate::notation::to_latex(&factor, self.style);
        let sign = usize::from(self.source.starts_with('-'));
        let at = if factor.is_constant() { sign } else { self.source.len() };
        (self.outline.expr.terms().len() == 1)
            .then(|| self.edit(at..at, &latex, Nearness::Factor, Change::Factor(factor)))
    }

    fn changes(&self, mark: &'a Mark) -> Vec<Edit<'a>> {
        let old = &self.source[mark.span.clone()];
        let to = |text: &str| self.edit(mark.span.clone(), text, Nearness::Small, Change::Text);
        match &mark.kind {
            MarkKind::Plus => vec![to("-"), to("")],
            MarkKind::Minus if self.opens_group(mark.span.start) => vec![to("")],
            MarkKind::Minus => vec![to("+")],
            MarkKind::PlusMinus => vec![to(r"\mp")],
            MarkKind::MinusPlus => vec![to(r"\pm")],
            MarkKind::Exponent => vec![to("")],
            MarkKind::Number => other_numbers(old).iter().map(|number| to(number)).collect(),
            MarkKind::Function(Function::Trig(_, ratio) | Function::Inverse(_, ratio)) => {
                Vec::from_iter(self.swapped(mark, ratio.cofunction(), Nearness::Small))
            }
            MarkKind::Function(_) => Vec::new(),
            MarkKind::Variable(own) => {
                let others = self.variables.iter().filter(|other| *other != own);
                let renamed = |other: &'a Symbol| {
                    self.edit(
                        mark.span.clone(),
                        other.as_str(),
                        Nearness::Letter,
                        Change::Letter(own, other),
                    )
                };
                others.map(renamed).collect()
            }
        }
    }

    fn swapped(&self, mark: &Mark, ratio: Ratio, nearness: Nearness) -> Option<Edit<'a>> {
        let MarkKind::Function(old) = mark.kind else { return None };
        let new = match old {
            Function::Trig(family, _) => Function::Trig(family, ratio),
            Function::Inverse(family, _) => Function::Inverse(family, ratio),
            _ => return None,
        };
        let name = (new != old).then(|| self.style.function_name(new))?;
        Some(self.edit(mark.span.clone(), &name, nearness, Change::Function(old, new)))
    }

    /// A lost sign or factor before a part.
    fn insertions(&self, part: &'a Part) -> Vec<Edit<'a>> {
        let at = part.span.start;
        let (before, after) = (self.source[..at].trim_end(), &self.source[at..]);
        if after.starts_with(['-', '+'])
            || before.ends_with(|last: char| last.is_ascii_digit() || last == '^')
        {
            return Vec::new();
        }
        let is_factor =
            |whole: &Part| whole.span.start < at && whole.expr.factors()[1..].contains(&part.expr);
        let texts: &[&str] = match after.starts_with(|first: char| first.is_ascii_digit()) {
            _ if self.outline.parts.iter().any(is_factor) => &["+", "-"],
            true if self.opens_group(at) => &["-"],
            true => &[],
            false if self.opens_group(at) => &["-", "2", "3", "4"],
            false => &["2", "3", "4"],
        };
        let first = self.outline.parts.iter().find(|inner| inner.span.start == at).unwrap_or(part);
        texts
            .iter()
            .map(|text| self.edit(at..at, text, Nearness::Small, Change::Before(&first.expr)))
            .collect()
    }

    fn squared(&self, part: &'a Part) -> Option<Edit<'a>> {
        let name = self.outline.marks.iter().find(|mark| mark.span.start == part.span.start);
        let at = match part.expr.node() {
            Node::Call(Function::Trig(..), _) => name?.span.end,
            Node::Variable(_) => part.span.end,
            Node::Sum(_) if self.source[..part.span.end].ends_with(')') => part.span.end,
            Node::Sum(_) => part.span.end + self.source[part.span.end..].find(')')? + 1,
            _ => return None,
        };
        let is_free = !self.source[at..].trim_start().starts_with('^');
        is_free.then(|| self.edit(at..at, "^2", Nearness::Small, Change::Square(&part.expr)))
    }

    /// Whether no operand stands before `offset` in its group, so that a sign there is unary.
    fn opens_group(&self, offset: usize) -> bool {
        let before = self.source[..offset].trim_end_matches([' ', '\n', '~', '\\', ';', ',', '!']);
        before.is_empty() || before.ends_with(['(', '[', '{'])
    }

    /// Adds the spaces and braces that keep `text` apart from its neighbours.
    fn edit(&self, span: Span, text: &str, nearness: Nearness, change: Change<'a>) -> Edit<'a> {
        let (before, after) = (&self.source[..span.start], &self.source[span.end..]);
        let starts_with_letter =
            |text: &str| text.starts_with(|first: char| first.is_ascii_alphabetic());
        let mut text = text.to_owned();
        if before.ends_with(['^', '_']) && text.len() > 1 {
            text = format!("{{{text}}}");
        }
        if ends_in_command(before)
            && starts_with_letter(if text.is_empty() { after } else { &text })
        {
            text.insert(0, ' ');
        }
        if ends_in_command(&text) && starts_with_letter(after) {
            text.push(' ');
        }
        Edit { span, text, nearness, change }
    }
}

impl Edit<'_> {
    pub fn applied_to(&self, source: &str) -> String {
        [&source[..self.span.start], &self.text, &source[self.span.end..]].concat()
    }

    pub fn title(&self, source: &str) -> String {
        let letter = |symbol| to_unicode(&Expr::variable(symbol));
        let (old, new) = (plain(&source[self.span.clone()]), plain(&self.text));
        match &self.change {
            Change::Text if source[self.span.clone()].starts_with('^') => {
                format!("Remove the exponent {old}")
            }
            Change::Text if new.is_empty() => format!("Remove the {old}"),
            Change::Text => format!("Change {old} to {new}"),
            Change::Function(old, new) => format!("Change {} to {}", name(*old), name(*new)),
            Change::Letter(old, new) => format!("Change {} to {}", letter(old), letter(new)),
            Change::Before(part) => format!("Insert {new} before {}", to_unicode(part)),
            Change::Square(part) => format!("Square {}", to_unicode(part)),
            Change::Factor(factor) => format!("Multiply by {}", to_unicode(factor)),
        }
    }
}

/// Neighbours, doubles and halves of a whole number, and nothing in place of 1.
fn other_numbers(digits: &str) -> Vec<String> {
    let Ok(old) = digits.parse::<u32>().map(u64::from) else { return Vec::new() };
    let mut numbers =
        BTreeSet::from([old.saturating_sub(1), old + 1, old * 2, old.div_ceil(2), 1, 2]);
    numbers.extend(if old >= 30 && old.is_multiple_of(15) {
        [30, 45, 60, 90, 180, 360].as_slice()
    } else {
        &[]
    });
    numbers.remove(&old);
    let written = |number: &u64| {
        if *number == 1 { vec![String::new(), "1".to_owned()] } else { vec![number.to_string()] }
    };
    numbers.iter().rev().flat_map(written).collect()
}

fn ends_in_command(text: &str) -> bool {
    let rest = text.trim_end_matches(|last: char| last.is_ascii_alphabetic());
    rest.len() < text.len() && rest.ends_with('\\')
}

fn plain(text: &str) -> String {
    let bare = text.trim_matches([' ', '^', '{', '}']);
    bare.replace('-', "−").replace(r"\pm", "±").replace(r"\mp", "∓")
}

fn name(function: Function) -> String {
    let call = to_unicode(&Expr::call(function, Expr::variable(&Symbol::new("x"))));
    call.trim_end_matches([' ', 'x']).to_owned()
}
