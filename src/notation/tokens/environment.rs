//! Environments inside math: rows of a derivation, a system of cases, or a matrix.

use super::scanner::Scanner;
use super::{Bracket, Kind, span_of};

pub struct Environment {
    layout: Layout,
    /// The index of its first token.
    start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Rows,
    System,
    Matrix,
}

impl Scanner<'_> {
    pub fn begin(&mut self, first: usize) -> Option<()> {
        let name = self.argument().map(|name| self.plain_name(name))?;
        let name = name.trim_end_matches('*');
        self.skip_option(|position| matches!(position, "t" | "b" | "c" | "l" | "r"));
        if matches!(
            name,
            "array"
                | "tabular"
                | "alignat"
                | "alignedat"
                | "xalignat"
                | "subarray"
                | "IEEEeqnarray"
                | "numcases"
                | "empheq"
        ) {
            self.argument()?;
        }
        let opener = self.tokens.last().map(|token| &token.kind);
        let is_braced = matches!(opener, Some(Kind::Open(Bracket::Curly | Bracket::Square)));
        let is_bracketed =
            matches!(opener, Some(Kind::Open(Bracket::Round | Bracket::Bar) | Kind::Bar));
        let layout = if name.ends_with("cases") || is_braced {
            Layout::System
        } else if is_bracketed || (name.ends_with("matrix") && name != "matrix") {
            Layout::Matrix
        } else {
            Layout::Rows
        };
        if is_braced {
            self.tokens.pop();
        }
        self.environments.push(Environment { layout, start: self.tokens.len() });
        self.push(if layout == Layout::System { Kind::BeginSystem } else { Kind::Row }, first);
        Some(())
    }

    pub fn finish(&mut self, first: usize) -> Option<()> {
        self.argument()?;
        let Some(Environment { layout, start }) = self.environments.pop() else {
            self.push(Kind::Row, first);
            return Some(());
        };
        let resume = self.at;
        let is_braced = self.eat(r"\right") && (self.eat(r"\}") || self.eat(r"\rbrace"));
        if !is_braced {
            self.at = resume;
        }
        let is_system = layout == Layout::System || is_braced;
        self.push(if is_system { Kind::EndSystem } else { Kind::Row }, first);
        let start = start.min(self.tokens.len() - 1);
        if layout == Layout::Matrix || (is_system && self.after_link <= start) {
            let span = span_of(&self.tokens[start..]);
            self.tokens.truncate(start + 1);
            self.tokens[start].kind = Kind::Unknown(r"\begin".into());
            self.tokens[start].span = span;
        } else if is_system {
            self.tokens[start].kind = Kind::BeginSystem;
        }
        Some(())
    }
}
