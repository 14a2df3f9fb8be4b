//! A document as the editor holds it: a text file, or the Markdown cells of a notebook.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::{
    Range, TextDocumentContentChangeEvent, TextDocumentItem, Url, VersionedTextDocumentIdentifier,
};

use super::stamps::identity;
use super::text::{Encoding, Text};
use crate::analysis::{Language, Span};

/// What stands between two cells in the text that is analysed.
const CELL_BREAK: &str = "\n\n";

/// Cheap to clone.
#[derive(Clone)]
pub struct EditorDocument {
    pub id: DocumentId,
    /// A text file is its own only part.
    pub parts: Vec<TextPart>,
    language_id: String,
    /// Its file, or the notebook that it is a cell of.
    pub path: Option<PathBuf>,
    /// The [`identity`] of the file that this is the whole of.
    pub file: Option<PathBuf>,
}

/// One file may be open both as a notebook and as its JSON.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DocumentId {
    Text(Url),
    Notebook(Url),
}

/// What the protocol calls a text document.
#[derive(Clone)]
pub struct TextPart {
    pub uri: Url,
    pub version: i32,
    pub text: Text,
}

impl TextPart {
    pub fn new(item: TextDocumentItem, encoding: Encoding) -> Self {
        Self { uri: item.uri, version: item.version, text: Text::new(&item.text, encoding) }
    }
}

impl DocumentId {
    pub fn uri(&self) -> &Url {
        match self {
            Self::Text(uri) | Self::Notebook(uri) => uri,
        }
    }
}

impl EditorDocument {
    pub fn text(item: TextDocumentItem, encoding: Encoding) -> Self {
        let (id, language_id) = (DocumentId::Text(item.uri.clone()), item.language_id.clone());
        Self::new(id, language_id, vec![TextPart::new(item, encoding)])
    }

    pub fn notebook(uri: Url, cells: Vec<TextPart>) -> Self {
        Self::new(DocumentId::Notebook(uri), "markdown".to_owned(), cells)
    }

    fn new(id: DocumentId, language_id: String, parts: Vec<TextPart>) -> Self {
        let is_file = id.uri().scheme() == "file";
        let has_path = is_file || id.uri().scheme() == "vscode-notebook-cell";
        let path = has_path.then(|| id.uri().to_file_path().ok()).flatten();
        let file = path.as_deref().filter(|_| is_file).map(identity);
        Self { id, parts, language_id, path, file }
    }

    pub fn edit(
        &mut self,
        target: &VersionedTextDocumentIdentifier,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        if let Some(part) = self.parts.iter_mut().find(|part| part.uri == target.uri) {
            part.version = target.version;
            changes.iter().for_each(|change| part.text.apply(change));
        }
    }

    /// The text that is analysed, which all spans refer to.
    pub fn contents(&self) -> String {
        let mut parts = self.parts.iter().map(|part| part.text.contents());
        let first = parts.next().unwrap_or_default();
        parts.fold(first, |contents, part| contents + CELL_BREAK + &part)
    }

    /// Editors disagree on language ids, so a known extension counts first. `None` for JSON and XML
    /// that hold no document.
    pub fn language(&self, contents: &str) -> Option<Language> {
        let (path, id) = (Path::new(self.id.uri().path()), self.language_id.as_str());
        match (Language::of_file(path, contents), id) {
            // An editor that shows a notebook as Markdown sends that, and not the JSON.
            (Some(Language::Notebook), _) if !contents.trim_start().starts_with('{') => {
                Some(Language::Markdown)
            }
            (Some(Language::Notebook), "markdown") => Some(Language::Markdown),
            (Some(language), _) => Some(language),
            (None, "markdown" | "quarto" | "rmd" | "mdx" | "juliamarkdown") => {
                Some(Language::Markdown)
            }
            (None, "latex" | "tex" | "plaintex" | "rnoweb" | "rsweave") => Some(Language::Latex),
            (None, "rst" | "restructuredtext") => Some(Language::RestructuredText),
            (None, "pretext") => Some(Language::Pretext),
            (None, "xml") => Language::of_file(Path::new("unnamed.xml"), contents),
            (None, "json") => None,
            (None, _) => Some(Language::of_text(contents)),
        }
    }

    pub fn has_part(&self, uri: &Url) -> bool {
        self.parts.iter().any(|part| part.uri == *uri)
    }

    pub fn span(&self, uri: &Url, range: Range) -> Option<Span> {
        let (start, part) = self.starts().find(|(_, part)| part.uri == *uri)?;
        let within = part.text.span(range);
        Some(start + within.start..start + within.end)
    }

    /// The part in which a span starts, and as much of the span as lies in it.
    pub fn range(&self, span: &Span) -> Option<(&TextPart, Range)> {
        let (start, part) = self.starts().take_while(|(start, _)| *start <= span.start).last()?;
        Some((part, part.text.range(&(span.start - start..span.end - start))))
    }

    fn starts(&self) -> impl Iterator<Item = (usize, &TextPart)> {
        self.parts.iter().scan(0, |next, part| {
            let start = *next;
            *next += part.text.len_bytes() + CELL_BREAK.len();
            Some((start, part))
        })
    }
}
