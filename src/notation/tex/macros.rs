//! The table of macros in force.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::definition::{Definition, Meaning};

/// The macros in force. Cheap to clone and to hash.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Macros {
    /// The same for equal tables, in whatever order they were filled.
    fingerprint: u64,
    table: Arc<FxHashMap<Arc<str>, Macro>>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Macro {
    /// A star may follow the name, and changes nothing of the meaning.
    pub takes_star: bool,
    pub parameters: usize,
    /// Makes the first parameter optional.
    pub default: Option<Arc<str>>,
    pub body: Arc<str>,
    /// The body is not expanded again.
    pub is_primitive: bool,
}

/// Authors redefine these for their looks, often with TeX's internals, and keep their meaning.
const FIXED: [&str; 12] = [
    r"\left", r"\right", r"\frac", r"\dfrac", r"\sqrt", r"\sin", r"\cos", r"\tan", r"\begin",
    r"\end", r"\text", r"\\",
];

impl Macros {
    pub fn define(&mut self, definition: &Definition) {
        let name = &definition.name;
        if FIXED.contains(&&**name) || (definition.yields && self.table.contains_key(name)) {
            return;
        }
        let meaning = match &definition.meaning {
            Meaning::Macro(meaning) => meaning.clone(),
            Meaning::SameAs(other) => self.get(other).cloned().unwrap_or(Macro::primitive(other)),
        };
        self.fingerprint ^= FxBuildHasher.hash_one((name, &meaning));
        if let Some(old) = Arc::make_mut(&mut self.table).insert(name.clone(), meaning) {
            self.fingerprint ^= FxBuildHasher.hash_one((name, &old));
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Macro> {
        self.table.get(name)
    }
}

impl Hash for Macros {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}

impl Macro {
    pub fn primitive(name: &str) -> Self {
        Self { body: name.into(), is_primitive: true, ..Self::default() }
    }
}
