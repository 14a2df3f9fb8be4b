//! What an edit must know of the spot where a formula stands.

use super::{Language, Span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub language: Language,
    pub layout: Layout,
    /// The math region with its delimiters.
    pub outer: Span,
    /// The region between its delimiters.
    pub body: Span,
    /// The innermost environment around the spot, such as `align*` or `aligned`.
    pub environment: Option<String>,
    /// In a row of a Markdown table, where neither `|` nor a line break may be written.
    pub in_table_cell: bool,
    /// What a new line must begin with to stay in the same quote or list item.
    pub line_prefix: String,
    pub line_ending: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Inline,
    Display,
}
