//! Findings for a person, in the style of rustc.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};

use super::record::Record;
use super::source::Source;
use crate::analysis::{Finding, Fix, Severity, Span};
use crate::cli::terminal::printable;

/// How many characters of a long line are shown on each side of a finding.
const MARGIN: usize = 60;
/// A finding that covers more bytes than this is shown by its start.
const MAX_SHOWN_BYTES: usize = 1_500;

pub fn entry(record: &Record<'_>, source: &Source, renderer: &Renderer) -> String {
    let Some(finding) = record.finding else { return listed(record, source) };
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let title = level.primary_title(printable(&finding.message)).id(finding.code.as_str());
    let origin = Origin::path(printable(record.file)).line(record.line).char_column(record.column);
    let mut report = vec![title.element(origin).element(underlined(finding, source))];
    report.extend(finding.fixes.first().map(|fix| suggestion(fix, source)));
    renderer.render(&report) + "\n\n"
}

/// One line for an equality that has no finding.
fn listed(record: &Record<'_>, source: &Source) -> String {
    let Record { file, line, column, verdict, .. } = record;
    let words: Vec<&str> = source.text()[shown(&record.span, source)].split_whitespace().collect();
    let why = record.message.as_ref().map_or_else(String::new, |message| format!("  ({message})"));
    printable(&format!("{file}:{line}:{column}: {verdict}: {}{why}", words.join(" "))).into_owned()
        + "\n"
}

fn underlined<'a>(
    finding: &Finding,
    source: &'a Source,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let (snippet, span) = excerpt(&finding.span, source);
    snippet.annotation(AnnotationKind::Primary.span(span))
}

fn suggestion<'a>(fix: &'a Fix, source: &'a Source) -> Group<'a> {
    let (snippet, span) = excerpt(&fix.span, source);
    Level::HELP
        .secondary_title(printable(&fix.title))
        .element(snippet.patch(Patch::new(span, &fix.text)))
}

/// The lines around `span`, cut short if they are long, and the place of `span` in them.
fn excerpt<'a, T: Clone>(span: &Span, source: &'a Source) -> (Snippet<'a, T>, Span) {
    let span = shown(span, source);
    let in_line = |character: &char| !matches!(character, '\n' | '\r');
    let before = source.text()[..span.start].chars().rev().take(MARGIN).take_while(in_line);
    let after = source.text()[span.end..].chars().take(MARGIN).take_while(in_line);
    let start = span.start - before.map(char::len_utf8).sum::<usize>();
    let end = span.end + after.map(char::len_utf8).sum::<usize>();
    let snippet =
        Snippet::source(&source.text()[start..end]).line_start(source.position(start).line);
    (snippet, span.start - start..span.end - start)
}

fn shown(span: &Span, source: &Source) -> Span {
    let limit =
        (span.start + MAX_SHOWN_BYTES..span.end).find(|&end| source.text().is_char_boundary(end));
    span.start..limit.unwrap_or(span.end)
}
