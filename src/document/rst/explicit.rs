//! Blocks that start with two dots: directives, footnotes, targets and comments.

use super::Scanner;
use crate::document::Span;
use crate::document::structure::{PassageKind, Region};

/// Directives whose content is code or data. That of any other is prose.
const CODE_DIRECTIVES: &str = "code code-block sourcecode literalinclude parsed-literal highlight \
    raw toctree index plot graphviz digraph tikz mermaid doctest testcode testoutput testsetup \
    ipython jupyter-execute activecode sagecellserver productionlist";

impl Scanner {
    /// Returns the end of the last line that it takes. Prose inside is left for later blocks.
    pub(super) fn explicit_markup(&mut self, first: usize, column: usize) -> usize {
        let (start, line_end) = (self.mask.skip_spaces(first + 2), self.mask.line_end(first));
        let line = self.mask.text(start..line_end);
        let name = line.split_once("::").map(|(name, _)| name.trim_end());
        match name.filter(|name| !name.is_empty() && !name.contains([' ', '|'])) {
            Some(name) => {
                let (name, rest) = (name.to_ascii_lowercase(), start + name.len() + "::".len());
                self.directive(&name, first, column, rest..line_end)
            }
            None if line.starts_with('[') => {
                self.begin(first, PassageKind::Paragraph);
                self.mask.erase(first..start);
                self.inline(start..line_end);
                line_end
            }
            // An empty comment only parts two blocks.
            None if line.is_empty() && self.mask.is_blank_from(line_end + 1) => {
                self.erase(first..line_end)
            }
            None => {
                let end = self.indented_end(first, column);
                self.structure.note_comment(start..end, self.mask.text(start..end));
                self.erase(first..end)
            }
        }
    }

    fn directive(&mut self, name: &str, first: usize, column: usize, argument: Span) -> usize {
        if CODE_DIRECTIVES.split(' ').any(|known| known == name) {
            return self.erase(first..self.indented_end(first, column));
        }
        let options_end = self.erase_options(argument.end, column);
        self.begin(first, PassageKind::Paragraph);
        match name {
            "math" => {
                let end = self.indented_end(first, column).max(options_end);
                let body = argument.start..end;
                self.structure.regions.extend(Region::parted_by_blank_lines(
                    first..end,
                    body,
                    &self.mask,
                ));
                return end;
            }
            "default-role" => self.is_math_default = self.mask.text(argument).trim() == "math",
            _ => {
                let division =
                    self.structure.divisions.open(name.trim_start_matches("proof:"), first);
                self.divisions.extend(division.map(|division| (column, division)));
                self.mask.erase(first..argument.start);
                let end = self.argument_end(argument.end, column);
                self.inline(argument.start..end);
                return end.max(options_end);
            }
        }
        options_end
    }

    /// The text of an admonition may start after its name, and run on.
    fn argument_end(&self, line_end: usize, column: usize) -> usize {
        let (next, indentation) = (line_end + 1, self.column(line_end + 1));
        let runs_on = !self.mask.is_blank_from(next) && indentation > column;
        if runs_on { self.paragraph_end(next, indentation) } else { line_end }
    }

    fn erase_options(&mut self, mut line_end: usize, column: usize) -> usize {
        while self.column(line_end + 1) > column
            && let Some(option) = crate::document::delimiters::option_line(&self.mask, line_end + 1)
        {
            line_end = self.erase(option);
        }
        line_end
    }
}
