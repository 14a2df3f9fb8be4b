//! The small edits of a member's source that undo the usual slips.

use std::collections::{BTreeMap, BTreeSet};

use super::change::{Change, Edit, letter, name, plain};
use crate::analysis::shape;
use crate::document::Span;
use crate::elaborate::{Outline, Part, deep_parts};
use crate::expr::{
    Constant, Expr, Family, Function, Node, Operation, Operator, Ratio, Rational, Symbol,
};
use crate::notation::{Mark, MarkKind, Style, to_latex, to_unicode};

/// What a step holds on either side, and so what a slip in it may have displaced.
pub(super) struct Vocabulary {
    pub letters: BTreeSet<Symbol>,
    /// The variables of its derivatives and limits.
    bound_letters: BTreeSet<Symbol>,
    functions: Vec<Function>,
    /// The usual factors, the step's own whole numbers, and `i` if it has one.
    factors: BTreeSet<String>,
    /// The usual bounds of an integral, and the step's own.
    bounds: BTreeSet<Expr>,
}

/// A member's source, and what its author writes elsewhere in the step.
pub(super) struct Editor<'a> {
    pub source: &'a str,
    pub outline: &'a Outline,
    pub vocabulary: &'a Vocabulary,
    pub style: &'a Style,
}

impl Vocabulary {
    pub fn of(sides: [&Expr; 2]) -> Self {
        let turns = [(0, 1), (1, 2), (1, 1), (2, 1)].map(|(n, d)| Rational::new(n, d));
        let mut words = Self {
            letters: BTreeSet::new(),
            bound_letters: BTreeSet::new(),
            functions: Vec::new(),
            factors: ["2", "3", "4"].map(str::to_owned).into(),
            bounds: turns.iter().map(|turn| Expr::pi().scaled(turn)).collect(),
        };
        let has_calculus = sides.into_iter().any(Expr::has_operation);
        for part in sides.into_iter().flat_map(deep_parts) {
            let is_named = |it: &Operation| {
                matches!(it.operator, Operator::Derivative(_) | Operator::Limit(..))
            };
            words.bound_letters.extend(part.as_operation().filter(is_named).map(|it| it.variable));
            match part.node() {
                Node::Variable(letter) => words.letters.extend([letter.clone()]),
                Node::Constant(Constant::I) => words.factors.extend(["i".to_owned()]),
                Node::Number(_) if has_calculus && !part.is_number(0) && !part.is_number(1) => {
                    words.factors.extend([to_unicode(&part)])
                }
                Node::Call(function @ Function::Trig(..), _)
                    if !words.functions.contains(function) =>
                {
                    words.functions.push(*function);
                }
                _ => words.bounds.extend(bounds_of(&part).into_iter().flatten()),
            }
        }
        words
    }
}

fn bounds_of(expr: &Expr) -> Option<[Expr; 2]> {
    match expr.as_operation()?.operator {
        Operator::Integral(bounds) | Operator::Between(bounds) => Some(bounds),
        _ => None,
    }
}

impl<'a> Editor<'a> {
    /// The likeliest slips first.
    pub fn small_edits(&self) -> Vec<Edit<'a>> {
        let Outline { marks, parts, .. } = self.outline;
        let mut edits: Vec<_> = marks.iter().flat_map(|mark| self.changes(mark)).collect();
        let mut starts = BTreeSet::new();
        for part in parts.iter().rev().filter(|part| starts.insert(part.span.start)) {
            edits.extend(self.insertions(part));
        }
        edits.extend(parts.iter().filter_map(|part| self.squared(part)));
        edits.extend(parts.iter().flat_map(|part| self.other_bounds(part)));
        edits.extend(parts.iter().flat_map(|part| self.other_variables(part)));
        edits.extend(self.losses());
        edits.sort_by_key(Edit::rarity);
        // These are few, so they are tried before the work can run out.
        self.renamings().into_iter().chain(self.repeated_signs()).chain(edits).collect()
    }

    pub fn other_letters(&self) -> Vec<Edit<'a>> {
        let letters =
            self.outline.marks.iter().filter(|mark| matches!(mark.kind, MarkKind::Variable(_)));
        letters.flat_map(|mark| self.changes(mark)).chain(self.losses()).collect()
    }

    pub fn other_functions(&self) -> Vec<Edit<'a>> {
        let swaps = |mark: &Mark| {
            let MarkKind::Function(old) = mark.kind else { return Vec::new() };
            let others = relatives(old).into_iter().filter(|new| *new != old);
            let name = |new| self.style.function_name(new);
            others
                .map(|new| self.edit(mark.span.clone(), &name(new), Change::Function(old, new)))
                .collect()
        };
        self.outline.marks.iter().flat_map(swaps).collect()
    }

    /// Multiplies a member that is a single term, but for a constant of integration.
    pub fn times(&self, factor: Expr) -> Option<Edit<'a>> {
        let terms = self.outline.expr.terms().len();
        let has_constant = terms == 2 && shape::adds_constant(&self.outline.expr);
        let sign = usize::from(self.source.starts_with('-'));
        let at = if has_constant || !factor.has_trigonometry() { sign } else { self.source.len() };
        let mut latex = to_latex(&factor, self.style);
        if self.source[at..].starts_with(|first: char| first.is_ascii_digit()) {
            latex.push_str(r" \cdot ");
        }
        if self.source == "1" && !factor.is_constant() {
            return Some(self.edit(0..1, &to_latex(&factor, self.style), Change::Factor(factor)));
        }
        // A wrong number is better replaced than multiplied by another.
        let is_term =
            terms == 1 && !(factor.is_constant() && self.outline.expr.as_rational().is_some());
        (is_term || has_constant).then(|| self.edit(at..at, &latex, Change::Factor(factor)))
    }

    fn changes(&self, mark: &'a Mark) -> Vec<Edit<'a>> {
        let to = |text: &str, change| self.edit(mark.span.clone(), text, change);
        match &mark.kind {
            MarkKind::Plus => vec![to("-", Change::Sign), to("", Change::Removal)],
            MarkKind::Minus if self.opens_group(mark.span.start) => vec![to("", Change::Sign)],
            MarkKind::Minus => vec![to("+", Change::Sign)],
            MarkKind::PlusMinus => vec![to(r"\mp", Change::Sign)],
            MarkKind::MinusPlus => vec![to(r"\pm", Change::Sign)],
            MarkKind::Exponent => vec![to("", Change::Removal)],
            MarkKind::Number => {
                let mut numbers = other_numbers(&self.source[mark.span.clone()]);
                // A factor of 0 would mend anything, so only a whole side or a bound may become 0.
                let is_script = self.source[..mark.span.start].trim_end_matches('{').ends_with('_');
                numbers.retain(|it| it != "0" || is_script || mark.span.len() == self.source.len());
                let change =
                    |text: &str| if text.is_empty() { Change::Removal } else { Change::Number };
                numbers.iter().map(|number| to(number, change(number))).collect()
            }
            &MarkKind::Function(old) => {
                let new = match old {
                    Function::Trig(family, ratio) => Function::Trig(family, ratio.cofunction()),
                    Function::Inverse(family, ratio) => {
                        Function::Inverse(family, ratio.cofunction())
                    }
                    _ => return Vec::new(),
                };
                vec![to(&self.style.function_name(new), Change::Cofunction(old, new))]
            }
            MarkKind::Variable(own) => {
                let others = self.vocabulary.letters.iter().filter(|other| *other != own);
                others.map(|other| to(other.as_str(), Change::Letter(own, other))).collect()
            }
        }
    }

    /// One letter for another throughout, as in an answer in x to a question in t.
    fn renamings(&self) -> Vec<Edit<'a>> {
        let letters = &self.vocabulary.letters;
        let pairs = letters.iter().flat_map(|old| letters.iter().map(move |new| (old, new)));
        let renamed = |(old, new): (&'a Symbol, &'a Symbol)| {
            let is_old = |mark: &&Mark| matches!(&mark.kind, MarkKind::Variable(it) if it == old);
            let marks = Vec::from_iter(self.outline.marks.iter().filter(is_old));
            self.at_each(&marks, new.as_str(), Change::EveryLetter(old, new))
        };
        pairs.filter(|(old, new)| old != new && letters.len() == 2).filter_map(renamed).collect()
    }

    /// The same sign in each copy of one sum of two terms, as in `\cos(a + b) + i\sin(a + b)`.
    fn repeated_signs(&self) -> Vec<Edit<'a>> {
        let mut copies = BTreeMap::<&Expr, Vec<&Mark>>::new();
        for mark in self
            .outline
            .marks
            .iter()
            .filter(|it| matches!(it.kind, MarkKind::Plus | MarkKind::Minus))
        {
            let holds =
                |it: &&Part| it.expr.terms().len() > 1 && it.span.contains(&mark.span.start);
            let sum = self.outline.parts.iter().find(holds).filter(|it| it.expr.terms().len() == 2);
            if let Some(sum) = sum.filter(|_| !self.opens_group(mark.span.start)) {
                copies.entry(&sum.expr).or_default().push(mark);
            }
        }
        let flipped = |(sum, marks): (&'a Expr, Vec<&Mark>)| {
            let sign = if marks[0].kind == MarkKind::Plus { "-" } else { "+" };
            self.at_each(&marks, sign, Change::EverySign(sum))
        };
        copies.into_iter().filter_map(flipped).collect()
    }

    /// One edit that puts `new` in the place of two or more marks.
    fn at_each(&self, marks: &[&Mark], new: &str, change: Change<'a>) -> Option<Edit<'a>> {
        let [first, .., last] = marks else { return None };
        let mut text = self.source[..last.span.end].to_owned();
        for mark in marks.iter().rev() {
            let one = self.edit(mark.span.clone(), new, Change::Sign);
            text.replace_range(one.span, &one.text);
        }
        let (span, text) = (first.span.start..last.span.end, text.split_off(first.span.start));
        Some(Edit { span, text, change })
    }

    fn other_bounds(&self, part: &'a Part) -> Vec<Edit<'a>> {
        let is_script =
            self.source[..part.span.start].trim_end_matches([' ', '{']).ends_with(['^', '_']);
        let mut bounds = self.outline.parts.iter().filter_map(|it| bounds_of(&it.expr)).flatten();
        if !is_script || !bounds.any(|bound| bound == part.expr) {
            return Vec::new();
        }
        let to = |new: &'a Expr| {
            let braces: usize = self.source[part.span.clone()].starts_with('{').into();
            let span = part.span.start + braces..part.span.end - braces;
            self.edit(span, &to_latex(new, self.style), Change::Bound(&part.expr, new))
        };
        self.vocabulary.bounds.iter().filter(|new| **new != part.expr).map(to).collect()
    }

    /// Another letter for the variable of a limit or a derivative, which has no mark of its own.
    fn other_variables(&self, part: &'a Part) -> Vec<Edit<'a>> {
        let Some(operation) = part.expr.as_operation() else { return Vec::new() };
        let Some(old) = self.vocabulary.bound_letters.get(&operation.variable) else {
            return Vec::new();
        };
        let places = self.source[part.span.clone()].match_indices(old.as_str());
        let places =
            places.map(|(at, text)| part.span.start + at..part.span.start + at + text.len());
        let is_own = |span: &Span| {
            let is_in_command =
                !old.as_str().starts_with('\\') && ends_in_command(&self.source[..span.end]);
            !is_in_command && self.outline.marks.iter().all(|mark| mark.span.start != span.start)
        };
        let Some(span) = places.into_iter().find(is_own) else { return Vec::new() };
        let others = self
            .vocabulary
            .letters
            .iter()
            .filter(|new| *new != old && operation.body.mentions(new));
        others.map(|new| self.edit(span.clone(), new.as_str(), Change::Letter(old, new))).collect()
    }

    /// A lost exponent after `^`, a lost argument between two functions, and a lost function
    /// before a member that is a bare letter.
    fn losses(&self) -> Vec<Edit<'a>> {
        let lost =
            |at: usize, text: &str, name: String| self.edit(at..at, text, Change::Lost(name));
        let mut edits = Vec::new();
        for pair in self.outline.marks.windows(2) {
            let (at, rest) = (pair[0].span.end, &self.source[pair[1].span.start..]);
            let is_adjacent =
                self.source.get(at..pair[1].span.start).is_some_and(|it| it.trim().is_empty());
            match (&pair[0].kind, &pair[1].kind) {
                (MarkKind::Function(_), MarkKind::Exponent)
                    if rest[1..].starts_with(['\\', '(']) =>
                {
                    edits.push(lost(pair[1].span.start + 1, "2", "exponent 2".to_owned()));
                }
                (MarkKind::Function(_), MarkKind::Function(_)) if is_adjacent => {
                    let letters = self.vocabulary.letters.iter();
                    edits.extend(letters.map(|it| lost(at, it.as_str(), letter(it))));
                }
                _ => {}
            }
        }
        let bare = self.source.trim_start_matches(['-', ' ']);
        if self.vocabulary.letters.iter().any(|letter| letter.as_str() == bare) {
            let (at, functions) =
                (self.source.len() - bare.len(), self.vocabulary.functions.iter());
            edits.extend(functions.map(|it| lost(at, &self.style.function_name(*it), name(*it))));
        }
        edits
    }

    /// A lost sign or factor before a part.
    fn insertions(&self, part: &'a Part) -> Vec<Edit<'a>> {
        // Before a brace, an insertion would become the argument of the command.
        let at = part.span.start + usize::from(self.source[part.span.clone()].starts_with('{'));
        let (before, after) = (self.source[..at].trim_end(), &self.source[at..]);
        // The `x` of `e^x` needs braces, to take anything before it.
        if before.ends_with("e^")
            && at == part.span.start
            && matches!(part.expr.node(), Node::Variable(_))
        {
            let texts =
                std::iter::once("-").chain(self.vocabulary.factors.iter().map(String::as_str));
            let raised = |text: &str| {
                let exponent = [text, &self.source[part.span.clone()]].concat();
                self.edit(part.span.clone(), &exponent, Change::InExponent(plain(text), &part.expr))
            };
            return texts.map(raised).collect();
        }
        if after.starts_with(['-', '+'])
            || before.ends_with(|last: char| last.is_ascii_digit() || last == '^')
        {
            return Vec::new();
        }
        let is_factor = |whole: &Part| {
            whole.span.start < part.span.start && whole.expr.factors()[1..].contains(&part.expr)
        };
        let texts = if self.outline.parts.iter().any(is_factor) {
            vec!["+", "-"]
        } else {
            let takes_factor = !after.starts_with(|first: char| first.is_ascii_digit());
            let factors =
                self.vocabulary.factors.iter().map(String::as_str).filter(|_| takes_factor);
            self.opens_group(at).then_some("-").into_iter().chain(factors).collect()
        };
        // The call and the power in `\sin^2 x` have one span, and the power is what the author sees.
        let parts = || self.outline.parts.iter();
        let innermost = parts().find(|inner| inner.span.start == part.span.start).unwrap_or(part);
        let first = parts().rfind(|outer| outer.span == innermost.span).unwrap_or(part);
        texts.iter().map(|text| self.edit(at..at, text, Change::Before(&first.expr))).collect()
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
        is_free.then(|| self.edit(at..at, "^2", Change::Square(&part.expr)))
    }

    /// Whether no operand stands before `offset` in its group, so that a sign there is unary.
    fn opens_group(&self, offset: usize) -> bool {
        let before = self.source[..offset].trim_end_matches([' ', '\n', '~', '\\', ';', ',', '!']);
        before.is_empty() || before.ends_with(['(', '[', '{'])
    }

    /// Adds the spaces and braces that keep `text` apart from its neighbours.
    fn edit(&self, span: Span, text: &str, change: Change<'a>) -> Edit<'a> {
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
        Edit { span, text, change }
    }
}

/// The functions of the same family, and the one of the other family that has the same ratio.
fn relatives(function: Function) -> Vec<Function> {
    let (make, family, ratio): (fn(Family, Ratio) -> Function, _, _) = match function {
        Function::Trig(family, ratio) => (Function::Trig, family, ratio),
        Function::Inverse(family, ratio) => (Function::Inverse, family, ratio),
        _ => return Vec::new(),
    };
    let twins = [Family::Circular, Family::Hyperbolic].map(|other| make(other, ratio));
    Ratio::ALL.into_iter().map(|other| make(family, other)).chain(twins).collect()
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

pub(super) fn ends_in_command(text: &str) -> bool {
    let rest = text.trim_end_matches(|last: char| last.is_ascii_alphabetic());
    rest.len() < text.len() && rest.ends_with('\\')
}
