//! The commands of the physics and siunitx packages, as the tokens of what they print. So too a
//! few shorthands that authors keep in packages of their own, and nearly always define alike.

use std::ops::Range;

use super::scanner::Scanner;
use super::vocabulary::letter;
use super::{Bracket, Kind};

impl Scanner<'_> {
    pub fn package_command(&mut self, first: usize) -> Option<()> {
        self.eat_attached("*");
        match self.lexemes[first].text {
            r"\dv" | r"\odv" | r"\derivative" => self.derivative(first, &letter("d")),
            r"\pdv" | r"\partialderivative" => self.derivative(first, &Kind::Partial),
            r"\si" | r"\unit" => self.unit(first),
            r"\qty" | r"\SI" => self.quantity(first),
            r"\norm" => self.between(first, Bracket::DoubleBar),
            r"\lr" | r"\paren" | r"\parens" => self.between(first, Bracket::Round),
            r"\Abs" => self.between(first, Bracket::Bar),
            r"\inv" => self.reciprocal(first),
            r"\eval" => self.between(first, Bracket::Square),
            r"\order" => {
                self.push(letter("O"), first);
                self.between(first, Bracket::Round)
            }
            command => {
                let content = self.delimited("(", ")").or_else(|| self.delimited("[", "]"));
                let content = content.or_else(|| self.argument())?;
                self.matrix(first, content, (command == r"\vmqty").then_some(Bracket::Bar));
                Some(())
            }
        }
    }

    /// `\dv{x}`, `\dv[2]{f}{x}`, `\pdv{f}{x}{y}`
    fn derivative(&mut self, first: usize, d: &Kind) -> Option<()> {
        let order = self.delimited("[", "]");
        let mut variables = vec![self.argument()?];
        while variables.len() < 3 && self.peek().is_some_and(|next| next.text == "{") {
            variables.push(self.argument()?);
        }
        let body = (variables.len() > 1).then(|| variables.remove(0));
        for kind in [Kind::Fraction, Kind::Open(Bracket::Group), d.clone()] {
            self.push(kind, first);
        }
        body.into_iter().for_each(|body| self.math(body));
        self.push(Kind::Close(Bracket::Group), first);
        self.push(Kind::Open(Bracket::Group), first);
        for variable in variables {
            self.push(d.clone(), first);
            self.math(variable);
        }
        if let Some(order) = order {
            self.push(Kind::Caret, first);
            self.group(first, order);
        }
        self.push(Kind::Close(Bracket::Group), first);
        Some(())
    }

    /// In siunitx `\qty` takes a number and a unit. In physics it sizes the bracket after it.
    fn quantity(&mut self, first: usize) -> Option<()> {
        if self.lexemes[self.next_visible()?].text != "{" {
            self.decorate(first);
            return Some(());
        }
        let number = self.argument()?;
        if self.peek().is_none_or(|next| next.text != "{") {
            self.bracketed(first, number, Bracket::Round);
            return Some(());
        }
        self.decorate(first);
        self.math(number);
        self.unit(first)
    }

    /// `\inv{x}`. Without braces it is more often the exponent −1 of what comes before.
    fn reciprocal(&mut self, first: usize) -> Option<()> {
        self.peek().filter(|next| next.text == "{")?;
        self.push(Kind::Fraction, first);
        self.spell("1", first);
        let below = self.argument()?;
        self.group(first, below);
        Some(())
    }

    fn unit(&mut self, first: usize) -> Option<()> {
        self.skip_option(|_| true);
        let unit = self.argument().map(|unit| self.spelling(unit))?;
        self.word(&unit.replace('\\', ""), first);
        Some(())
    }

    fn between(&mut self, first: usize, bracket: Bracket) -> Option<()> {
        self.argument().map(|content| self.bracketed(first, content, bracket))
    }

    fn bracketed(&mut self, first: usize, content: Range<usize>, bracket: Bracket) {
        self.push(Kind::Open(bracket), first);
        self.math(content);
        self.push(Kind::Close(bracket), first);
    }

    /// Takes what stands between two delimiters, if the first comes next.
    fn delimited(&mut self, opener: &str, closer: &str) -> Option<Range<usize>> {
        let start = self.next_visible().filter(|&at| self.lexemes[at].text == opener)?;
        let mut depth = 0;
        let end = (start..self.end).take(1_000).find(|&at| {
            depth += i32::from(self.lexemes[at].text == opener);
            depth -= i32::from(self.lexemes[at].text == closer);
            depth == 0
        })?;
        self.at = end + 1;
        Some(start + 1..end)
    }
}
