//! Where a macro is defined. Tables do not keep that, so it is sought when it is asked for.

use std::path::{Path, PathBuf};

use super::host::Host;
use super::structure::Declaration;
use super::{Document, Language, Span};
use crate::notation::Macros;

impl Document {
    /// The definition in force for the command at `offset` in a region: its file, unless that is
    /// this one, and its span in the text that `read` gives for that file.
    pub fn macro_definition(
        &self,
        offset: usize,
        read: impl Fn(&Path) -> Option<String>,
    ) -> Option<(Option<PathBuf>, Span)> {
        let region = self.region_at(offset).filter(|_| self.is_as_stored())?;
        let (name, macros) = (self.command_at(offset)?, self.macros(region));
        if !macros.defines(name) {
            return None;
        }
        let own = last_definition(self.host, &self.text, name, macros, offset);
        own.map(|span| (None, span)).or_else(|| {
            self.dependencies.iter().find_map(|path| {
                let host = Language::of_included(path)?.host(Some(path));
                let span = last_definition(host, &read(path)?, name, macros, usize::MAX)?;
                Some((Some(path.clone()), span))
            })
        })
    }

    /// The command that holds `offset`, or ends at it, with its backslash.
    fn command_at(&self, offset: usize) -> Option<&str> {
        let (before, after) = self.visible.split_at_checked(offset)?;
        let is_letter = |letter: char| letter.is_ascii_alphabetic();
        let start = match after.starts_with('\\') {
            true => offset,
            false => before.trim_end_matches(is_letter).strip_suffix('\\')?.len(),
        };
        let rest = self.visible[start + 1..].trim_start_matches(is_letter);
        Some(&self.visible[start..self.visible.len() - rest.len()])
    }
}

/// The last definition before `end` that gives `name` the meaning that it has in `macros`.
fn last_definition(
    host: &dyn Host,
    text: &str,
    name: &str,
    macros: &Macros,
    end: usize,
) -> Option<Span> {
    let declarations = host.scan(text).structure.declarations;
    declarations.into_iter().rev().find_map(|(span, declaration)| {
        let Declaration::Definition(definition) = declaration else { return None };
        (span.start < end && definition.name() == name && macros.is_as_defined(&definition))
            .then_some(span)
    })
}
