//! The table of macros in force.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use super::definition::{Definition, MAX_DEFINITION_BYTES, Macro, Meaning, Precedence};
use super::expand::expand_with;
use super::lexer::Lexeme;
use super::table::Table;

/// The macros in force. Cheap to clone, to change and to hash.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Macros {
    /// The same for equal tables, in whatever order they were filled.
    fingerprint: u64,
    table: Table<Macro>,
}

impl Macros {
    pub fn define(&mut self, definition: &Definition) {
        let name = &definition.name;
        let old = self.table.get(name);
        if !definition.takes_effect(old.is_some()) {
            return;
        }
        let mut new = match &definition.meaning {
            Meaning::Macro(meaning) => meaning.clone(),
            Meaning::Expanded(meaning) => self.expanded(meaning),
            Meaning::SameAs(other) => {
                self.table.get(other).cloned().unwrap_or_else(|| Macro::primitive(other))
            }
        };
        if old == Some(&new) {
            return;
        }
        if let Some(old) = old {
            self.fingerprint ^= FxBuildHasher.hash_one((name, old));
            if definition.precedence == Precedence::Conditional {
                new = Macro::unknown();
            }
        }
        self.fingerprint ^= FxBuildHasher.hash_one((name, &new));
        self.table.insert(name.clone(), new);
    }

    pub fn defines(&self, command: &str) -> bool {
        self.table.get(command).is_some()
    }

    /// Whether the meaning of its name may have come from this definition.
    pub fn is_as_defined(&self, definition: &Definition) -> bool {
        match &definition.meaning {
            Meaning::Macro(meaning) => self.table.get(&definition.name) == Some(meaning),
            Meaning::Expanded(_) | Meaning::SameAs(_) => true,
        }
    }

    /// How many arguments a command takes, and its body, unless one of them is optional.
    pub fn signature(&self, command: &str) -> Option<(usize, &str)> {
        let meaning = self.table.get(command).filter(|meaning| meaning.default.is_none())?;
        Some((meaning.parameters, &meaning.body))
    }

    fn expanded(&self, meaning: &Macro) -> Macro {
        let mut body = String::new();
        for lexeme in expand(&meaning.body, self) {
            body += lexeme.text;
            body += if lexeme.is_command() { " " } else { "" };
        }
        if body.len() > MAX_DEFINITION_BYTES {
            return Macro::unknown();
        }
        Macro { body: body.into(), ..meaning.clone() }
    }
}

impl Hash for Macros {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}

/// The lexemes of `source`, without macros or their definitions.
pub fn expand<'a>(source: &'a str, macros: &'a Macros) -> Vec<Lexeme<'a>> {
    expand_with(source, &macros.table)
}
