//! Jupyter notebooks. The text is that of the Markdown cells, with a blank line after each.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::host::{CommentPlacement, Host, MarkupError, Scan};
use super::markdown::Markdown;
use super::mask::{Mask, text_start};
use super::source_map::SourceMap;
use super::structure::{PassageKind, Structure};

const CELL_SEPARATOR: &str = "\n\n";

pub(super) struct Notebook;

/// Outputs and attachments are skipped unread, however large.
#[derive(Deserialize)]
#[serde(expecting = "a notebook")]
struct Sheet<'a> {
    #[serde(borrow)]
    cells: Option<Vec<Cell<'a>>>,
    /// Format 3 keeps its cells here.
    #[serde(default)]
    worksheets: Vec<Sheet<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a cell")]
struct Cell<'a> {
    cell_type: String,
    /// A string, or a list of lines.
    #[serde(borrow)]
    source: Option<&'a RawValue>,
}

/// Decodes strings of the stored JSON, and keeps track of where each character came from.
struct Extractor<'a> {
    stored: &'a str,
    text: String,
    source_map: SourceMap,
}

impl Host for Notebook {
    fn scan(&self, stored: &str) -> Scan {
        let (text, source_map) = Default::default();
        let mut extractor = Extractor { stored, text, source_map };
        let (mut mask, mut structure) = (Mask::new(""), Structure::default());
        structure.begin(0, PassageKind::Paragraph, 0);
        let (cells, mut error) =
            cells(stored).map_or_else(|it| (vec![], Some(it)), |it| (it, None));
        for (number, cell) in (1..).zip(cells) {
            let Some(source) = cell.source.filter(|_| cell.cell_type == "markdown") else {
                continue;
            };
            let origin = extractor.text.len();
            let failure = extractor.cell(number, source).err();
            error = error.or(failure);
            // Each cell is rendered alone, so a fence that it leaves open ends with it.
            let scan = Markdown::Common.scan(&extractor.text[origin..]);
            mask.append(&scan.mask);
            structure.append(scan.structure, origin);
            extractor.text += CELL_SEPARATOR;
            mask.append(&Mask::new(CELL_SEPARATOR));
        }
        let Extractor { text, source_map, .. } = extractor;
        Scan { mask, structure, extracted: Some(text), source_map, error }
    }

    fn comment(&self, words: &str) -> (String, CommentPlacement) {
        Markdown::Common.comment(words)
    }
}

/// `text` as it stands inside a string of JSON.
pub(super) fn escape(text: &str) -> String {
    let quoted = serde_json::Value::from(text).to_string();
    quoted[1..quoted.len() - 1].to_owned()
}

fn cells(stored: &str) -> Result<Vec<Cell<'_>>, MarkupError> {
    let json = &stored[text_start(stored)..];
    if json.trim().is_empty() {
        return Ok(Vec::new());
    }
    let sheet: Sheet = serde_json::from_str(json).map_err(|failure| {
        let lines = json.split_inclusive('\n').take(failure.line().saturating_sub(1));
        let at = lines.map(str::len).sum::<usize>() + failure.column().saturating_sub(1);
        let at = (0..=at).rfind(|&at| json.is_char_boundary(at)).unwrap_or(0);
        let message = failure.to_string();
        let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
        let message = format!("the notebook cannot be read: {reason}");
        MarkupError { offset: stored.len() - json.len() + at, message }
    })?;
    let sheets =
        std::iter::once(sheet.cells).chain(sheet.worksheets.into_iter().map(|it| it.cells));
    let cells = sheets.flatten().reduce(|all, more| all.into_iter().chain(more).collect());
    cells.ok_or_else(|| MarkupError { offset: 0, message: "the notebook has no `cells`".into() })
}

impl Extractor<'_> {
    fn cell(&mut self, number: usize, source: &RawValue) -> Result<(), MarkupError> {
        let offset = self.offset_of(source);
        self.source_map.begin_cell(offset, number);
        let lines: Vec<&RawValue> = serde_json::from_str(source.get()).unwrap_or(vec![source]);
        if !lines.iter().all(|line| line.get().starts_with('"')) {
            let message = format!("the source of cell {number} is not text");
            return Err(MarkupError { offset, message });
        }
        lines.into_iter().for_each(|line| self.string(line));
        Ok(())
    }

    fn offset_of(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.stored.as_ptr().addr()
    }

    fn string(&mut self, literal: &RawValue) {
        let end = self.offset_of(literal) + literal.get().len() - 1;
        let mut rest = &self.stored[self.offset_of(literal) + 1..end];
        self.source_map.anchor(self.text.len(), end - rest.len());
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let (character, length) = unescape(escaped);
            self.text += plain;
            self.text.push(character);
            rest = escaped.get(length..).unwrap_or_default();
            self.source_map.anchor(self.text.len(), end - rest.len());
        }
        self.text += rest;
        self.source_map.anchor(self.text.len(), end);
    }
}

/// The character that is spelt after a backslash, and the length of that spelling.
fn unescape(escaped: &str) -> (char, usize) {
    let unit = |digits| u16::from_str_radix(escaped.get(digits)?, 16).ok();
    match escaped.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER) {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        'b' => ('\u{8}', 1),
        'f' => ('\u{c}', 1),
        'u' => {
            let second = unit(7..11).filter(|_| escaped.get(5..7) == Some(r"\u"));
            match char::decode_utf16(unit(1..5).into_iter().chain(second)).next() {
                Some(Ok(character)) => (character, 6 * character.len_utf16() - 1),
                _ => (char::REPLACEMENT_CHARACTER, 5),
            }
        }
        itself => (itself, 1),
    }
}
