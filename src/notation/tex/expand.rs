//! Macro expansion. What an argument holds keeps its own place; a body takes that of the call.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::definition::{Definition, Macro, Meaning};
use super::lexer::{Lexeme, Lexer, Origin};
use super::table::Table;
use crate::notation::fault::{BASE_EXPANSION, MAX_DEPTH, MAX_EXPANSION};

/// How many more lexemes macros may add for each byte of a formula.
const ALLOWANCE_PER_BYTE: usize = 20;

/// A macro's shape, whether the author or a common package defined it.
#[derive(Clone, Copy, Default)]
struct Template<'a> {
    takes_star: bool,
    parameters: usize,
    default: Option<&'a str>,
    body: &'a str,
    is_primitive: bool,
}

/// The macros of a formula: those around it, and those that it has defined so far.
struct Meanings<'a> {
    outer: &'a Table<Macro>,
    own: FxHashMap<&'a str, Template<'a>>,
}

pub(super) fn expand_with<'a>(source: &'a str, macros: &'a Table<Macro>) -> Vec<Lexeme<'a>> {
    let mut meanings = Meanings { outer: macros, own: FxHashMap::default() };
    let mut lexer = Lexer::new(source);
    let mut expanded = Vec::with_capacity(source.len() / 2 + 4);
    let mut allowance = MAX_EXPANSION.min(BASE_EXPANSION + ALLOWANCE_PER_BYTE * source.len());
    while let Some(lexeme) = lexer.next() {
        let depth = match lexeme.origin {
            Origin::Typed if lexeme.is_command() => 0,
            Origin::Macro(depth) if lexeme.is_command() => depth,
            _ => {
                expanded.push(lexeme);
                continue;
            }
        };
        if let Some(template) = meanings.get(lexeme.text).or_else(|| package(lexeme.text)) {
            match template.call(&mut lexer, &lexeme, depth + 1, &mut allowance) {
                Ok(body) => lexer.put_back(body.into_iter()),
                Err(origin) => {
                    lexer.discard_pending();
                    let end = lexer.end.max(lexeme.end);
                    expanded.push(Lexeme { text: r"\undefined", origin, end, ..lexeme });
                }
            }
        } else if let Some((definition, length)) = definition_at(source, &lexeme) {
            meanings.define(&definition, &source[lexeme.start..lexeme.start + length]);
            lexer.jump(lexeme.start + length);
        } else {
            expanded.push(lexeme);
        }
    }
    expanded
}

fn definition_at(source: &str, lexeme: &Lexeme<'_>) -> Option<(Definition, usize)> {
    let is_candidate = lexeme.origin == Origin::Typed && Definition::starts(lexeme.text);
    is_candidate.then(|| Definition::read(&source[lexeme.start..]))?
}

impl<'a> Meanings<'a> {
    fn get(&self, name: &str) -> Option<Template<'a>> {
        self.own.get(name).copied().or_else(|| self.outer.get(name).map(Template::of))
    }

    /// Lexemes borrow their text, so each part of the definition is sought in what was `written`.
    fn define(&mut self, definition: &Definition, written: &'a str) {
        let borrow = |part: &str| written.find(part).map(|at| &written[at..at + part.len()]);
        let Some(name) = borrow(definition.name()) else { return };
        if !definition.takes_effect(self.get(name).is_some()) {
            return;
        }
        let primitive = |body| Template { body, is_primitive: true, ..Template::default() };
        let borrowed = |new: &Macro| {
            let default = new.default.as_deref().map_or(Some(None), |it| borrow(it).map(Some))?;
            let (body, takes_star, parameters) = (borrow(&new.body)?, false, new.parameters);
            Some(Template { takes_star, parameters, default, body, is_primitive: false })
        };
        let template = match &definition.meaning {
            Meaning::Macro(new) => {
                let same = self.outer.get(name).filter(|outer| *outer == new);
                same.map(Template::of).or_else(|| borrowed(new))
            }
            Meaning::SameAs(other) => {
                // The table around may already hold what this formula goes on to make of `other`.
                let kept = self.outer.get(name).filter(|it| it.is_primitive && it.body == *other);
                kept.map(Template::of)
                    .or_else(|| self.get(other))
                    .or_else(|| borrow(other).map(primitive))
            }
            Meaning::Expanded(_) => None,
        };
        self.own.insert(name, template.unwrap_or(primitive(r"\undefined")));
    }
}

/// Commands of the packages physics, siunitx and mathtools that are other notation in disguise.
fn package(name: &str) -> Option<Template<'static>> {
    let (parameters, body) = match name {
        r"\abs" => (1, r"\left\lvert #1\right\rvert"),
        r"\pqty" | r"\bqty" | r"\Bqty" => (1, r"\left(#1\right)"),
        r"\ang" => (1, r"{#1}^\circ"),
        r"\SI" => (2, "{#1}#2"),
        r"\flatfrac" => (2, r"\frac{#1}{#2}"),
        r"\splitfrac" | r"\splitdfrac" => (2, "{#1#2}"),
        r"\mathchoice" => (4, "{#1}"),
        _ => return None,
    };
    Some(Template { takes_star: true, parameters, body, ..Template::default() })
}

impl<'a> Template<'a> {
    fn of(definition: &'a Macro) -> Self {
        Self {
            takes_star: definition.takes_star,
            parameters: definition.parameters,
            default: definition.default.as_deref(),
            body: &definition.body,
            is_primitive: definition.is_primitive,
        }
    }

    /// The body with its arguments in place, or the origin of the lexeme that stands for a failure.
    fn call(
        self,
        lexer: &mut Lexer<'a>,
        name: &Lexeme<'a>,
        depth: u8,
        allowance: &mut usize,
    ) -> Result<Vec<Lexeme<'a>>, Origin> {
        if usize::from(depth) > MAX_DEPTH {
            return Err(Origin::Overflow);
        }
        let origin = if self.is_primitive { Origin::Primitive } else { Origin::Macro(depth) };
        let arguments = self.arguments(lexer, name, origin).ok_or(Origin::Primitive)?;
        let site = name.start..lexer.end.max(name.end);
        let mut pay = |cost| {
            let left = allowance.checked_sub(cost);
            *allowance = left.unwrap_or(0);
            left.ok_or(Origin::Overflow)
        };
        pay(1 + self.body.len() / 4 + arguments.iter().map(Vec::len).sum::<usize>())?;
        let mut body = Vec::new();
        let mut template = placed(self.body, site.clone(), origin);
        while let Some(lexeme) = template.next() {
            if lexeme.text != "#" {
                body.push(lexeme);
                continue;
            }
            let number = template.next().and_then(|digit| digit.text.parse::<usize>().ok());
            let argument = number.and_then(|number| arguments.get(number.checked_sub(1)?));
            let argument = argument.ok_or(Origin::Primitive)?;
            pay(argument.len())?;
            body.extend_from_slice(argument);
        }
        cover(&mut body, &site, origin);
        Ok(body)
    }

    fn arguments(
        self,
        lexer: &mut Lexer<'a>,
        name: &Lexeme<'a>,
        origin: Origin,
    ) -> Option<Vec<Vec<Lexeme<'a>>>> {
        if self.takes_star {
            lexer.eat("*");
        }
        let mut arguments = Vec::new();
        if let Some(default) = self.default {
            let given = lexer.optional_argument();
            arguments.push(given.unwrap_or_else(|| placed(default, name.span(), origin).collect()));
        }
        while arguments.len() < self.parameters {
            arguments.push(lexer.argument()?);
        }
        Some(arguments)
    }
}

fn placed(text: &str, site: Range<usize>, origin: Origin) -> impl Iterator<Item = Lexeme<'_>> {
    Lexer::new(text).map(move |lexeme| Lexeme {
        start: site.start,
        end: site.end,
        origin,
        ..lexeme
    })
}

/// Stretches the ends of a body over the whole call, in case they come from an argument.
fn cover(body: &mut [Lexeme<'_>], site: &Range<usize>, origin: Origin) {
    if let Some(first) = body.iter_mut().find(|lexeme| !lexeme.is_space()) {
        (first.start, first.origin) = (site.start, origin);
    }
    if let Some(last) = body.iter_mut().rfind(|lexeme| !lexeme.is_space()) {
        (last.end, last.origin) = (site.end, origin);
    }
}
