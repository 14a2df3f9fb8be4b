//! Findings for a person, in the style of rustc.

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::record::{Record, UseRecord};
use super::source::Source;
use crate::analysis::{Fix, Severity, Span};
use crate::cli::terminal::printable;

/// How many characters of a long line are shown on each side of a fix.
const MARGIN: usize = 60;
/// A finding that covers more bytes than this is shown by its start.
const MAX_SHOWN_BYTES: usize = 1_500;
const ELLIPSIS: &str = "...";

pub fn entry(record: &Record<'_>, source: &Source, renderer: &Renderer) -> String {
    let Some(finding) = record.finding else { return listed(record, source) };
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let title = level.primary_title(printable(&finding.message)).id(finding.code.as_str());
    let is_line_whole = record.column <= MAX_SHOWN_BYTES;
    let margin = if is_line_whole { MAX_SHOWN_BYTES } else { MARGIN };
    let (snippet, span) = excerpt(&finding.span, margin, source);
    let file = printable(record.file);
    let snippet = snippet.annotation(AnnotationKind::Primary.span(span)).path(file.clone());
    let cell = record.cell.map(|cell| Level::NOTE.message(format!("in cell {cell}")));
    let mut report = vec![title.element(snippet).elements(cell)];
    report.extend(record.uses.iter().map(|used| premise(used, source)));
    report.extend(finding.fixes.first().map(|fix| suggestion(fix, source)));
    let rendered = renderer.render(&report) + "\n\n";
    if is_line_whole {
        return rendered;
    }
    // The renderer counts the column in what it is given, which is a line cut short.
    let place = |column| format!("{file}:{}:{column}", record.line);
    rendered.replacen(&place(ELLIPSIS.len() + MARGIN + 1), &place(record.column), 1)
}

/// One line for an equality that has no finding.
fn listed(record: &Record<'_>, source: &Source) -> String {
    let Record { file, line, column, verdict, .. } = record;
    let words: Vec<&str> = source.text()[shown(&record.span, source)].split_whitespace().collect();
    let why = record.message.as_ref().map_or_else(String::new, |message| format!("  ({message})"));
    let uses: String = record
        .uses
        .iter()
        .map(|used| format!("  (using {}, line {})", used.message, used.line))
        .collect();
    let token =
        record.token.as_ref().map(|it| format!("  (at `{}`, {}:{})", it.text, it.line, it.column));
    let token = token.unwrap_or_default();
    let entry = format!("{file}:{line}:{column}: {verdict}: {}{why}{token}{uses}", words.join(" "));
    printable(&entry).into_owned() + "\n"
}

/// A second label, on what the verdict took from the text.
fn premise<'a>(used: &UseRecord<'a>, source: &Source) -> Group<'a> {
    let (snippet, span) = excerpt(&used.span, MARGIN, source);
    let title = Level::NOTE.secondary_title(format!("this uses {}", printable(used.message)));
    title.element(snippet.annotation(AnnotationKind::Context.span(span).label("stated here")))
}

fn suggestion<'a>(fix: &'a Fix, source: &'a Source) -> Group<'a> {
    let (snippet, span) = excerpt(&fix.span, MARGIN, source);
    Level::HELP
        .secondary_title(printable(&fix.title))
        .element(snippet.patch(Patch::new(span, &fix.text)))
}

/// The lines of `span`, up to `margin` characters on each side, and the place of `span` in them.
fn excerpt<'a, T: Clone>(span: &Span, margin: usize, source: &Source) -> (Snippet<'a, T>, Span) {
    let (span, text) = (shown(span, source), source.text());
    let in_line = |character: &char| !matches!(character, '\n' | '\r');
    let before = text[..span.start].chars().rev().take(margin).take_while(in_line);
    let after = text[span.end..].chars().take(margin).take_while(in_line);
    let start = span.start - before.map(char::len_utf8).sum::<usize>();
    let end = span.end + after.map(char::len_utf8).sum::<usize>();
    let cut = |neighbour: Option<char>| neighbour.filter(in_line).map_or("", |_| ELLIPSIS);
    let (head, tail) = (cut(text[..start].chars().next_back()), cut(text[end..].chars().next()));
    // The renderer disarms the other control characters, and this one is as long as these.
    let lines = [head, &text[start..end], tail]
        .concat()
        .replace(|control| matches!(control, '\u{80}'..='\u{9F}'), "¿");
    let offset = head.len() + span.start - start;
    (Snippet::source(lines).line_start(source.position(start).line), offset..offset + span.len())
}

fn shown(span: &Span, source: &Source) -> Span {
    let limit =
        (span.start + MAX_SHOWN_BYTES..span.end).find(|&end| source.text().is_char_boundary(end));
    span.start..limit.unwrap_or(span.end)
}
