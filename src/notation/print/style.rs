//! An author's habits, learnt from their formulas so that an edit looks like their own.

use std::collections::BTreeMap;

use crate::expr::Function;
use crate::notation::Macros;
use crate::notation::tokens::{Bracket, Kind, Token, tokenize};

/// How much math is read to learn from.
const SAMPLE_BYTES: usize = 20_000;

/// An author's habits: function names, brackets, macros. The default is standard LaTeX.
///
/// Whatever is `None` has not been seen yet.
#[derive(Debug, Clone, Default)]
pub struct Style {
    functions: BTreeMap<Function, String>,
    letters: BTreeMap<String, String>,
    inverts_by_power: Option<bool>,
    omits_backslashes: Option<bool>,
    brackets_arguments: Option<bool>,
    braces_exponents: Option<bool>,
    sizes_tall_brackets: Option<bool>,
    sizes_low_brackets: Option<bool>,
    has_bare_bars: Option<bool>,
    fraction: Option<String>,
    degree: Option<String>,
    decimal_mark: Option<String>,
}

impl Style {
    /// The habits seen in some math. The earlier sources count first.
    pub fn learn<'a>(sources: impl IntoIterator<Item = &'a str>, macros: &Macros) -> Self {
        let mut style = Self::default();
        let mut bytes = 0;
        for source in sources {
            let tokens = tokenize(source, macros);
            for index in 0..tokens.len() {
                style.observe(source, &tokens[index..], macros);
            }
            bytes += source.len() + 1;
            if bytes > SAMPLE_BYTES {
                break;
            }
        }
        style
    }

    /// The same, but never writing a bare `|`, which would end a Markdown table cell.
    pub fn without_bare_bars(self) -> Self {
        Self { has_bare_bars: Some(false), ..self }
    }

    pub fn with_bracketed_arguments(self) -> Self {
        Self { brackets_arguments: Some(true), ..self }
    }

    /// A function's name as this author spells it.
    pub fn function_name(&self, function: Function) -> String {
        if let Some(spelling) = self.functions.get(&function) {
            return spelling.clone();
        }
        if let (Function::Inverse(family, ratio), Some(true)) = (function, self.inverts_by_power) {
            return self.function_name(Function::Trig(family, ratio)) + "^{-1}";
        }
        match function.name().to_owned() {
            name if self.omits_backslashes == Some(true) => name,
            name if is_standard_command(&name) => format!(r"\{name}"),
            name => format!(r"\operatorname{{{name}}}"),
        }
    }

    /// `latex` in round brackets, sized as this author would.
    pub fn bracketed(&self, latex: &str) -> String {
        if self.sizes(latex) { format!(r"\left({latex}\right)") } else { format!("({latex})") }
    }

    pub(super) fn between_bars(&self, latex: &str) -> String {
        match (self.sizes(latex), self.has_bare_bars == Some(true)) {
            (true, true) => format!(r"\left|{latex}\right|"),
            (false, true) => format!("|{latex}|"),
            (is_sized, false) => {
                let (left, right) = if is_sized { (r"\left", r"\right") } else { ("", "") };
                let space = if latex.starts_with('\\') { "" } else { " " };
                format!(r"{left}\lvert{space}{latex}{right}\rvert")
            }
        }
    }

    /// A letter with any subscript, given in standard LaTeX.
    pub(super) fn letter(&self, name: &str) -> String {
        let (stem, index) = name.split_at(name.find('_').unwrap_or(name.len()));
        [self.letters.get(stem).map_or(stem, String::as_str), index].concat()
    }

    pub(super) fn brackets_arguments(&self) -> bool {
        self.brackets_arguments == Some(true)
    }

    pub(super) fn braces_exponents(&self) -> bool {
        self.braces_exponents == Some(true)
    }

    pub(super) fn fraction(&self) -> &str {
        self.fraction.as_deref().unwrap_or(r"\frac")
    }

    pub(super) fn degree(&self) -> &str {
        self.degree.as_deref().unwrap_or(r"^\circ")
    }

    pub(super) fn decimal_mark(&self) -> &str {
        self.decimal_mark.as_deref().unwrap_or(".")
    }

    fn sizes(&self, latex: &str) -> bool {
        let low = self.sizes_low_brackets.unwrap_or(false);
        if latex.contains("frac") { self.sizes_tall_brackets.unwrap_or(true) } else { low }
    }

    /// Learns from the first of `tokens`.
    fn observe(&mut self, source: &str, tokens: &[Token], macros: &Macros) {
        let [token, rest @ ..] = tokens else { return };
        let spelling = source.get(token.span.clone()).unwrap_or_default();
        let next = rest.first().map(|next| &next.kind);
        // A macro with arguments, or one that holds more, is no spelling of this token.
        let stands_alone = || {
            let context = if token.kind == Kind::Degree { "1" } else { "" };
            let sample = format!("{context}{spelling} x");
            let is_plain =
                spelling.len() < 40 && !spelling.contains("color") && !spelling.contains("cancel");
            let read = if is_plain { tokenize(&sample, macros) } else { Vec::new() };
            matches!(read.get(context.len()..), Some([only, _]) if only.kind == token.kind)
        };
        match &token.kind {
            &Kind::Function(function) if stands_alone() => {
                self.observe_call(function, spelling, rest)
            }
            Kind::Letter(name) if !self.letters.contains_key(name.as_str()) && stands_alone() => {
                self.letters.insert(name.as_str().to_owned(), spelling.to_owned());
            }
            Kind::Degree if self.degree.is_none() && stands_alone() => {
                self.degree = Some(spelling.to_owned())
            }
            Kind::Fraction if matches!(spelling, r"\frac" | r"\dfrac" | r"\cfrac") => {
                self.fraction.get_or_insert_with(|| spelling.to_owned());
            }
            Kind::Point if next.is_some_and(Kind::is_digit) && matches!(spelling, "." | "{,}") => {
                self.decimal_mark.get_or_insert_with(|| spelling.to_owned());
            }
            Kind::Caret if token.is_typed => match rest {
                [Token { kind: Kind::Digit(_), .. }, ..] => {
                    first(&mut self.braces_exponents, false)
                }
                [
                    _,
                    Token { kind: Kind::Digit(_), .. },
                    Token { kind: Kind::Close(Bracket::Group), .. },
                    ..,
                ] => first(&mut self.braces_exponents, true),
                _ => {}
            },
            Kind::Open(Bracket::Round) if token.is_typed => {
                let mut inside = rest
                    .iter()
                    .take(50)
                    .take_while(|token| token.kind != Kind::Close(Bracket::Round));
                let is_tall = inside.any(|token| matches!(token.kind, Kind::Fraction | Kind::Over));
                let habit = if is_tall {
                    &mut self.sizes_tall_brackets
                } else {
                    &mut self.sizes_low_brackets
                };
                first(habit, spelling.starts_with(r"\left"));
            }
            Kind::Bar | Kind::Open(Bracket::Bar) if token.is_typed => {
                first(&mut self.has_bare_bars, spelling.ends_with('|'))
            }
            _ => {}
        }
    }

    fn observe_call(&mut self, function: Function, spelling: &str, rest: &[Token]) {
        self.functions.entry(function).or_insert_with(|| spelling.to_owned());
        first(&mut self.omits_backslashes, !spelling.contains('\\'));
        let kinds: Vec<&Kind> = rest.iter().take(10).map(|token| &token.kind).collect();
        let argument = match kinds[..] {
            [Kind::Caret, _, Kind::Minus, Kind::Digit(1), _, ref argument @ ..] => {
                first(&mut self.inverts_by_power, true);
                argument
            }
            [Kind::Caret, Kind::Open(_), _, _, ref argument @ ..]
            | [Kind::Caret, _, ref argument @ ..] => argument,
            ref argument => argument,
        };
        if matches!(function, Function::Inverse(..)) {
            first(&mut self.inverts_by_power, false);
        }
        match argument {
            [Kind::Open(Bracket::Round), Kind::Letter(_), Kind::Close(_), ..] => {
                first(&mut self.brackets_arguments, true)
            }
            [Kind::Letter(_) | Kind::Digit(_), ..] => first(&mut self.brackets_arguments, false),
            _ => {}
        }
    }
}

/// Keeps the first thing seen.
fn first(habit: &mut Option<bool>, seen: bool) {
    habit.get_or_insert(seen);
}

fn is_standard_command(name: &str) -> bool {
    matches!(
        name,
        "sin"
            | "cos"
            | "tan"
            | "cot"
            | "sec"
            | "csc"
            | "arcsin"
            | "arccos"
            | "arctan"
            | "sinh"
            | "cosh"
            | "tanh"
            | "coth"
            | "exp"
            | "ln"
            | "log"
    )
}
