//! The host languages.

use std::path::Path;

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
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "md" | "markdown" | "mdx" | "qmd" | "rmd" | "jmd" => Some(Self::Markdown),
            "tex" | "ltx" | "rnw" => Some(Self::Latex),
            _ => None,
        }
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
        if before_any_fence.any(is_latex) { Self::Latex } else { Self::Markdown }
    }
}
