//! Words inside math: prose, upright names, and symbols with accents.

use std::ops::Range;

use super::scanner::{SHORT, Scanner};
use super::vocabulary::{self, Meaning, letter};
use super::{Kind, names};
use crate::expr::Symbol;

impl Scanner<'_> {
    /// `\text{...}`, whose prose may hold math between dollars.
    pub fn text(&mut self, first: usize) -> Option<()> {
        let content = self.argument()?;
        let is_switch = |index: &usize| matches!(self.lexemes[*index].text, "$" | r"\(" | r"\)");
        let switches: Vec<usize> = content.clone().filter(is_switch).collect();
        if switches.is_empty() {
            self.words(first, content);
            return Some(());
        }
        let after = self.at;
        let mut start = content.start;
        for (turn, end) in switches.into_iter().chain([content.end]).enumerate() {
            self.at = end + 1;
            if turn % 2 == 1 {
                self.math(start..end);
            } else if !self.prose(start..end).trim().is_empty() {
                self.push(Kind::Text(format!(" {} ", self.prose(start..end)).into()), start);
            }
            start = end + 1;
        }
        self.at = after;
        Some(())
    }

    pub fn interlude(&mut self, first: usize) -> Option<()> {
        let content = self.argument()?;
        self.push(Kind::Row, first);
        self.push(Kind::Text(format!(" {} ", self.prose(content)).into()), first);
        self.push(Kind::Row, first);
        Some(())
    }

    /// `\mathrm{...}`: a name, a word, or math in another font.
    pub fn upright(&mut self, first: usize) -> Option<()> {
        let start = self.at;
        let content = self.argument()?;
        if self.is_wordy(content.clone()) {
            self.words(first, content);
        } else {
            self.at = start;
            self.decorate(first);
        }
        Some(())
    }

    /// `{\rm cosec}`
    pub fn upright_switch(&mut self, first: usize) {
        let closer =
            (self.at..self.lexemes.len()).take(SHORT).find(|&at| self.lexemes[at].text == "}");
        let Some(content) = closer.map(|closer| self.at..closer) else { return };
        if self.is_wordy(content.clone()) {
            self.at = content.end;
            let start = content.clone().find(|&at| !self.lexemes[at].is_space());
            self.words(first, start.unwrap_or(content.start)..content.end);
        }
    }

    pub fn operator(&mut self, first: usize) -> Option<()> {
        self.eat("*");
        let content = self.argument()?;
        let name = self.plain_name(content.clone());
        if let Some(function) = names::capitalised_function(&name) {
            self.push(function, first);
        } else if name == r"\lim" {
            self.math(content);
        } else if name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            self.push(vocabulary::operator(&name), first);
        } else {
            self.group(first, content);
        }
        Some(())
    }

    /// `\vec v` is a symbol of its own, but `\boldsymbol{\sin x}` is only bold.
    pub fn accent(&mut self, first: usize) -> Option<()> {
        let command = match self.lexemes[first].text {
            r"\vb" => r"\mathbf",
            r"\va" | r"\vv" => r"\vec",
            r"\vu" => r"\hat",
            other => other,
        };
        self.eat_attached("*");
        let mut content = self.argument()?;
        let is_bare = content.end == self.at;
        if command.ends_with("angle") && is_bare {
            while self.peek().is_some_and(|next| next.is_letter() && next.text <= "Z") {
                self.at += 1;
            }
            content.end = self.at;
        }
        let name = self.accented_name(content.clone());
        // `\mathbf{\hat r}` is the unit vector, and not the vector itself.
        let is_unit = self.lexemes[content.clone()].first().is_some_and(|it| it.text == r"\hat");
        let command = if is_unit && name.len() == 1 { r"\hat" } else { command };
        let is_bold = matches!(command, r"\mathbf" | r"\bold" | r"\boldsymbol" | r"\bm" | r"\pmb");
        let is_symbol = names::greek_character(&name).is_some_and(|letter| letter != 'π')
            || (name.len() == 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic()));
        let is_points = !name.is_empty()
            && name.len() <= 3
            && name.bytes().all(|byte| byte.is_ascii_alphabetic());
        if is_bold
            && [r"\cdot", r"\times"].iter().any(|it| name.contains(it))
            && !name.contains(char::is_numeric)
        {
            // The letters of a bold product are vectors, which would lose their marks.
            return None;
        } else if is_bold && !is_symbol && name != "0" {
            self.group(first, content);
        } else if is_symbol || is_points || name == "0" {
            self.push(Kind::Name(Symbol::new(&format!("{command}{{{name}}}"))), first);
        } else if let Some((letter, index)) = name.split_once('_').filter(|_| name.len() < 12) {
            self.push(Kind::Name(Symbol::new(&format!("{command}{{{letter}}}_{index}"))), first);
        } else if matches!(command, r"\overline" | r"\bar") {
            self.push(Kind::Conjugate, first);
            self.group(first, content);
        } else {
            return None;
        }
        Some(())
    }

    /// The name under an accent. In `\hat{\mathbf\imath}` it is `i`.
    fn accented_name(&self, stretch: Range<usize>) -> String {
        let is_font = |at: &usize| {
            matches!(
                self.lexemes[*at].text,
                r"\mathbf" | r"\boldsymbol" | r"\bm" | r"\hat" | r"\vec"
            )
        };
        let start = stretch.clone().find(|at| !is_font(at)).unwrap_or(stretch.start);
        let is_hat = self.lexemes[stretch.start.saturating_sub(2)..start]
            .iter()
            .any(|it| it.text == r"\hat");
        let name = self.plain_name(if is_hat { start..stretch.end } else { stretch });
        name.replace(r"\imath", "i").replace(r"\jmath", "j")
    }

    /// Prose in a script other than Latin or Greek, typed straight into math.
    pub fn foreign_word(&mut self, first: usize) {
        let is_foreign = |next: char| {
            next.is_alphabetic() && !next.is_ascii() && vocabulary::character(next).is_none()
        };
        while self.peek().is_some_and(|next| next.text.starts_with(is_foreign)) {
            self.at += 1;
        }
        let word = self.spelling(first..self.at);
        // A lone letter may be a variable typed on the wrong keyboard.
        let is_letter = word.len() == 2 && word != "и";
        self.push(
            if is_letter { Kind::Unknown(word.into()) } else { Kind::Text(word.into()) },
            first,
        );
    }

    /// A stretch without its fonts, groups and spaces; empty if it is too involved to be a name.
    pub fn plain_name(&self, stretch: Range<usize>) -> String {
        let mut name = String::new();
        let mut after_command = false;
        let lexemes = if stretch.len() > SHORT { &[] } else { &self.lexemes[stretch] };
        for lexeme in lexemes {
            match lexeme.is_command().then(|| vocabulary::command(lexeme.text)) {
                Some(Meaning::Token(Kind::Fraction | Kind::Root) | Meaning::Accent) => {
                    return String::new();
                }
                Some(Meaning::Token(_)) => {}
                None if !lexeme.is_space() && !matches!(lexeme.text, "{" | "}" | "$" | "~") => {}
                _ => continue,
            }
            if after_command && lexeme.is_letter() {
                name.push(' ');
            }
            let greek = lexeme.text.chars().next().and_then(names::greek_command);
            name.push_str(greek.unwrap_or(lexeme.text));
            after_command = lexeme.is_command() || greek.is_some();
        }
        name
    }

    /// Whether a stretch is only letters and spaces, and not a formula such as `sin x`.
    fn is_wordy(&self, stretch: Range<usize>) -> bool {
        let is_plain = stretch.len() < SHORT
            && self.lexemes[stretch.clone()].iter().all(|lexeme| {
                lexeme.is_letter()
                    || (lexeme.text == "2" && self.spelling(stretch.clone()).ends_with("tan2"))
                    || lexeme.is_space()
                    || matches!(lexeme.text, "~" | r"\ " | r"\," | r"\;")
            });
        is_plain && !is_formula(&self.prose(stretch))
    }

    /// Text without math in it, which may still be a name or a formula in another font.
    fn words(&mut self, first: usize, content: Range<usize>) {
        let prose = self.prose(content.clone());
        let word = prose.trim();
        let is_padded = word.len() < prose.len();
        let is_ordinal = self.tokens.last().is_some_and(|token| token.kind == Kind::Caret);
        let is_letter = matches!(word.as_bytes(), [only] if only.is_ascii_alphabetic());
        let follows_number = self.tokens.last().is_some_and(|token| token.kind.is_digit());
        let is_unit =
            is_letter && follows_number && self.space.width > 0 && "msgNJVW".contains(word);
        if matches!(word, "atan2" | "arctan2") {
            return self.push(vocabulary::operator(word), first);
        }
        match names::capitalised_function(&word.replacen("arc ", "arc", 1)) {
            Some(function) if !is_ordinal && (!is_padded || self.argument_follows()) => {
                self.push(function, first)
            }
            _ if word == "d" => self.push(letter(word), first),
            _ if is_unit => self.word(&prose, first),
            _ if word.is_empty() => self.widen(2),
            _ if matches!(word, "." | "," | ";") => self.push(Kind::Semicolon, first),
            _ if is_formula(word) => self.group(first, content),
            _ if is_letter && !is_padded && !self.is_set_apart() => self.push(letter(word), first),
            _ => self.word(&prose, first),
        }
    }

    /// Prose, unless it is the unit of the angle before it.
    pub fn word(&mut self, prose: &str, first: usize) {
        let follows_operand = self.tokens.last().is_some_and(|last| last.kind.ends_operand());
        match prose.trim() {
            "rad" | "radian" | "radians" if follows_operand => {}
            "deg" | "degree" | "degrees" if follows_operand => self.push(Kind::Degree, first),
            name @ ("cis" | "Re" | "Im" | "lim" | "max" | "min" | "det" | "sinc") => {
                self.push(vocabulary::operator(name), first)
            }
            // A command that lost its backslash is no remark.
            "frac" | "dfrac" => self.push(Kind::Unknown(prose.into()), first),
            _ => self.push(Kind::Text(prose.into()), first),
        }
    }

    /// Whether what was just taken has wide spaces around it, as a word such as `e` or `si` has.
    pub fn is_set_apart(&self) -> bool {
        let follows_gap = self.tokens.last().is_some_and(|token| token.kind.is_layout());
        let next = || self.next_visible().map(|index| self.lexemes[index].text);
        (follows_gap || self.space.width >= 2)
            && matches!(next(), Some(r"\quad" | r"\qquad" | r"\ " | r"\;" | "~" | "&"))
    }

    /// The words of a stretch, without the commands that change only their looks.
    fn prose(&self, stretch: Range<usize>) -> String {
        let mut prose = String::new();
        for lexeme in &self.lexemes[stretch] {
            match lexeme.is_command().then(|| vocabulary::command(lexeme.text)) {
                Some(Meaning::Space(_) | Meaning::Token(Kind::Gap | Kind::Row)) => prose.push(' '),
                Some(Meaning::Token(Kind::Degree)) => prose.push('°'),
                Some(Meaning::Token(_)) => match names::greek_character(lexeme.text) {
                    Some(letter) => prose.push(letter),
                    None => prose.extend(lexeme.text.chars().filter(char::is_ascii_alphabetic)),
                },
                None if lexeme.is_space() || lexeme.text == "~" => prose.push(' '),
                None if !matches!(lexeme.text, "{" | "}" | "$") => prose.push_str(lexeme.text),
                _ => {}
            }
        }
        prose
    }
}

/// Math typed as text: `sin x`, `cos(2x)`, `30°`, `=`.
fn is_formula(text: &str) -> bool {
    let text = text.trim();
    let words = || text.split(|next: char| !next.is_alphabetic()).filter(|word| !word.is_empty());
    let is_call = words().next().is_some_and(|word| {
        word.len() < text.len() && text.starts_with(word) && names::function(word).is_some()
    });
    let has_only_symbols =
        words().all(|word| word.chars().count() == 1 || names::function(word).is_some());
    let is_arithmetic = !text.is_empty()
        && !text.ends_with('.')
        && text.chars().all(|next| next.is_ascii_digit() || "+-−=°.,".contains(next));
    let is_greek = text.chars().count() == 1
        && text.chars().any(|letter| names::greek_command(letter).is_some());
    (is_call && has_only_symbols) || is_arithmetic || is_greek
}
