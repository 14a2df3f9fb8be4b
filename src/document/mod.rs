//! Markdown and LaTeX to chains of equalities, with the prose around them.

mod language;
mod place;

pub use language::Language;
pub use place::{Layout, Place};

/// A range of bytes in the document's text.
pub type Span = std::ops::Range<usize>;

/// The text of a file that is open in an editor, which outranks the text on disk.
pub type Unsaved<'a> = &'a dyn Fn(&std::path::Path) -> Option<std::sync::Arc<str>>;
