//! The first pass over LaTeX: takes out the declarations, and erases what is never typeset.

use super::conditionals::{Conditionals, after_new_conditional};
use super::{groups, includes, verbatim};
use crate::document::Span;
use crate::document::delimiters::after_escape;
use crate::document::mask::Mask;
use crate::document::structure::{Declaration, Structure};
use crate::notation::Definition;

struct Reader<'a> {
    text: &'a str,
    mask: &'a mut Mask,
    structure: Structure,
    conditionals: Conditionals,
}

pub(super) fn read(text: &str, mask: &mut Mask) -> Structure {
    let (structure, conditionals) = Default::default();
    let mut reader = Reader { text, mask, structure, conditionals };
    let mut from = 0;
    while let Some(found) = memchr::memchr2(b'%', b'\\', reader.mask.rest(from)) {
        let at = from + found;
        from = if reader.mask.at(at) == b'%' { reader.comment(at) } else { reader.command(at) };
    }
    let structure = reader.structure;
    Structure { declarations: groups::scoped(mask, structure.declarations), ..structure }
}

impl Reader<'_> {
    fn comment(&mut self, start: usize) -> usize {
        let end = self.mask.line_end(start);
        let body = self.mask.skip(start, |byte| byte == b'%')..end;
        let text = &self.text[body.clone()];
        self.structure.note_comment(body, text);
        if let Some(root) = includes::named_root(text) {
            self.structure.declare(start, Declaration::Root(root.to_owned()));
        }
        // A line of comment alone must not become a blank line, which would end the paragraph.
        let mut before = self.text[..start].chars().rev();
        let is_alone =
            before.find(|it| !matches!(it, ' ' | '\t')).is_none_or(|it| matches!(it, '\n' | '\r'));
        self.mask.erase(start..end + usize::from(is_alone));
        end
    }

    fn command(&mut self, start: usize) -> usize {
        let command = self.mask.command(start);
        let name = &self.text[command.clone()];
        let hidden_end = match name {
            r"\" => return after_escape(self.mask, start),
            r"\newif" => return after_new_conditional(self.mask, command.end),
            r"\else" | r"\fi" => return self.conditionals.command(self.mask, command),
            _ if name.starts_with(r"\if") => return self.conditionals.command(self.mask, command),
            r"\end" => self.end_of_document(command.end),
            r"\endinput" if self.surely_acts(command.end) => {
                self.mask.erase(self.mask.line_end(start)..self.mask.len());
                None
            }
            r"\newenvironment" | r"\renewenvironment" => {
                self.environment_definition_end(&command, 3)
            }
            r"\NewDocumentEnvironment" => self.environment_definition_end(&command, 4),
            _ if Definition::starts(name) => self.definition(start),
            _ => {
                let declarations = includes::declarations(self.mask, command.clone());
                declarations.into_iter().for_each(|one| self.structure.declare(start, one));
                verbatim::end(self.mask, command.clone())
            }
        };
        hidden_end.inspect(|&end| self.mask.erase(start..end)).unwrap_or(command.end)
    }

    fn definition(&mut self, start: usize) -> Option<usize> {
        let (mut definition, length) = Definition::read(&self.text[start..])?;
        if self.conditionals.is_in_doubt() {
            definition.make_conditional();
        }
        self.structure
            .declarations
            .push((start..start + length, Declaration::Definition(definition)));
        Some(start + length)
    }

    fn environment_definition_end(&self, command: &Span, arguments: usize) -> Option<usize> {
        const MAX_CODE_BYTES: usize = 2_000;
        let blank = |from| self.mask.skip(from, |byte| byte.is_ascii_whitespace() || byte == b'*');
        let argument_end = |from: usize, _| {
            let open = blank(self.mask.skip_options(blank(self.mask.skip_options(blank(from)))));
            self.mask.group_end(open, MAX_CODE_BYTES)
        };
        (0..arguments).try_fold(command.end, argument_end)
    }

    fn end_of_document(&self, after_end: usize) -> Option<usize> {
        let argument = self.mask.plain_argument(after_end)?;
        let is_last = self.mask.bytes(argument.clone()) == b"document";
        (is_last && self.surely_acts(argument.end + 1)).then_some(self.mask.len())
    }

    /// Whether the command that ends at `end` stands in no branch, of either kind.
    fn surely_acts(&self, end: usize) -> bool {
        let next = self.mask.skip(end, |byte| byte.is_ascii_whitespace());
        !self.conditionals.is_in_doubt() && self.mask.at(next) != b'}'
    }
}
