//! What each element of PreTeXt is to a reader of formulas.

use crate::document::Layout;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The element that no other holds.
    Root,
    /// A part of the book, whose title is a heading.
    Section,
    Title,
    Item,
    /// Starts a paragraph, and so does its end.
    Block,
    TableCell,
    Math(Layout),
    Row,
    /// Prose between the rows of a display.
    Intertext,
    /// Code, a picture's source, or an entry of the index.
    Hidden,
    Macros,
    Include,
    /// Runs within a sentence, or is not known.
    Inline,
}

impl Role {
    pub fn of(name: &str) -> Self {
        match name {
            "m" => Self::Math(Layout::Inline),
            "me" | "men" | "md" | "mdn" => Self::Math(Layout::Display),
            "mrow" => Self::Row,
            "intertext" => Self::Intertext,
            "pretext" | "mathbook" => Self::Root,
            "book" | "article" | "slideshow" | "part" | "chapter" | "section" | "subsection"
            | "subsubsection" | "paragraphs" | "appendix" | "preface" | "exercises"
            | "subexercises" | "worksheet" | "handout" | "reading-questions" | "solutions"
            | "slide" | "frontmatter" | "backmatter" => Self::Section,
            "title" => Self::Title,
            "li" | "task" | "exercise" | "choice" | "row" => Self::Item,
            "cell" => Self::TableCell,
            "p" | "line" | "ol" | "ul" | "dl" | "caption" | "statement" | "introduction"
            | "conclusion" | "exercisegroup" | "answer" | "solution" | "hint" | "feedback"
            | "choices" | "example" | "activity" | "exploration" | "investigation" | "project"
            | "problem" | "question" | "theorem" | "lemma" | "corollary" | "proposition"
            | "identity" | "fact" | "claim" | "proof" | "definition" | "remark" | "note"
            | "observation" | "insight" | "warning" | "aside" | "assemblage" | "objectives"
            | "figure" | "table" | "tabular" | "sidebyside" | "webwork" | "docinfo" => Self::Block,
            "c"
            | "cd"
            | "code"
            | "pre"
            | "program"
            | "console"
            | "sage"
            | "latex-image"
            | "latex-image-preamble"
            | "asymptote"
            | "sageplot"
            | "prefigure"
            | "pg-code"
            | "setup"
            | "script"
            | "idx"
            | "index"
            | "notation"
            | "shortdescription" => Self::Hidden,
            "macros" => Self::Macros,
            "xi:include" => Self::Include,
            _ => Self::Inline,
        }
    }
}
