//! The kinds of document, and how each is told.

use std::path::Path;

use super::host::Host;
use super::latex::Latex;
use super::markdown::Markdown;
use super::notebook::Notebook;
use super::pretext::{self, Pretext};
use super::rst::RestructuredText;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    Markdown,
    Latex,
    /// A Jupyter notebook, as JSON.
    Notebook,
    Pretext,
    RestructuredText,
}

impl Language {
    /// The language of a document, by its extension in any letter case.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "md" | "markdown" | "mdx" | "qmd" | "rmd" | "jmd" => Some(Self::Markdown),
            "tex" | "ltx" | "rnw" => Some(Self::Latex),
            "ipynb" => Some(Self::Notebook),
            "ptx" => Some(Self::Pretext),
            "rst" => Some(Self::RestructuredText),
            _ => None,
        }
    }

    /// Whether [`Self::of_file`] could give a language, so that the file is worth reading.
    pub(crate) fn may_be_document(path: &Path) -> bool {
        Self::of_path(path).is_some() || extension(path) == "xml"
    }

    /// By the extension and, for XML, by the elements.
    pub(crate) fn of_file(path: &Path, text: &str) -> Option<Self> {
        let is_pretext = || extension(path) == "xml" && pretext::is_pretext(text);
        Self::of_path(path).or_else(|| is_pretext().then_some(Self::Pretext))
    }

    /// A guess for a text that has no name, such as standard input.
    pub(crate) fn of_text(text: &str) -> Self {
        const OPENINGS: [&str; 7] = [
            r"\documentclass",
            r"\begin{document}",
            r"\usepackage",
            r"\chapter",
            r"\section",
            r"\subsection",
            "% ",
        ];
        let is_latex = |line: &str| OPENINGS.iter().any(|opening| line.starts_with(opening));
        let mut before_any_fence = text.lines().take_while(|line| !line.starts_with("```"));
        match text.trim_start().as_bytes().first() {
            Some(b'{') if text.contains(r#""cell_type""#) => Self::Notebook,
            Some(b'<') if pretext::is_pretext(text) && text.contains("</m") => Self::Pretext,
            _ if before_any_fence.any(is_latex) => Self::Latex,
            _ => Self::Markdown,
        }
    }

    /// The host for this language, in the dialect that the extension of `path` names.
    pub(super) fn host(self, path: Option<&Path>) -> &'static dyn Host {
        match (self, path.map(extension).unwrap_or_default().as_str()) {
            (Self::Markdown, "mdx") => &Markdown::Mdx,
            (Self::Markdown, "jmd") => &Markdown::Julia,
            (Self::Markdown, _) => &Markdown::Common,
            (Self::Latex, "rnw") => &Latex::Sweave,
            (Self::Latex, _) => &Latex::Plain,
            (Self::Notebook, _) => &Notebook,
            (Self::Pretext, _) => &Pretext,
            (Self::RestructuredText, _) => &RestructuredText,
        }
    }

    /// The language of a file that a document may include. No other kind is ever opened.
    pub(super) fn of_included(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "tex" | "ltx" | "rnw" | "sty" | "cls" | "def" => Some(Self::Latex),
            "ptx" | "xml" => Some(Self::Pretext),
            _ => None,
        }
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
