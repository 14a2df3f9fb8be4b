//! One finding or equality with its place in a file. Its fields are the JSON.

use serde::Serialize;

use super::source::Source;
use crate::analysis::{Analysis, Code, Equality, Finding, Outcome, Severity, Span};

#[derive(Serialize)]
pub struct Record<'a> {
    pub file: &'a str,
    start: usize,
    end: usize,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
    pub verdict: &'static str,
    severity: Option<Severity>,
    code: Option<Code>,
    pub message: Option<String>,
    fixes: Vec<Edit<'a>>,
    #[serde(skip)]
    pub span: Span,
    #[serde(skip)]
    pub finding: Option<&'a Finding>,
}

#[derive(Serialize)]
struct Edit<'a> {
    title: &'a str,
    start: usize,
    end: usize,
    text: &'a str,
}

/// The findings in the order of the text; with `lists_all`, the other equalities too.
pub fn records<'a>(
    file: &'a str,
    source: &Source,
    analysis: &'a Analysis,
    lists_all: bool,
) -> Vec<Record<'a>> {
    let listed =
        analysis.equalities().iter().filter(|equality| lists_all || equality.finding.is_some());
    let equalities = listed.map(|equality| {
        let record = Record::new(file, source, &equality.span, equality.finding.as_ref());
        let message = record.message.clone().or_else(|| explanation(equality));
        Record { verdict: equality.judgement.outcome.name(), message, ..record }
    });
    let remarks = analysis
        .remarks()
        .iter()
        .map(|remark| Record::new(file, source, &remark.span, Some(remark)));
    let mut records: Vec<Record<'a>> = equalities.chain(remarks).collect();
    records.sort_by_key(|record| (record.start, record.end));
    records
}

impl<'a> Record<'a> {
    fn new(file: &'a str, source: &Source, span: &Span, finding: Option<&'a Finding>) -> Self {
        let (start, end) = (source.position(span.start), source.position(span.end));
        let fixes = finding.iter().flat_map(|finding| &finding.fixes).map(|fix| Edit {
            title: &fix.title,
            start: source.position(fix.span.start).byte,
            end: source.position(fix.span.end).byte,
            text: &fix.text,
        });
        Self {
            file,
            start: start.byte,
            end: end.byte,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            verdict: "unknown",
            severity: finding.map(|finding| finding.severity),
            code: finding.map(|finding| finding.code),
            message: finding.map(|finding| finding.message.clone()),
            fixes: fixes.collect(),
            span: span.clone(),
            finding,
        }
    }
}

/// How an equality without a finding was read, or why it has none.
fn explanation(equality: &Equality) -> Option<String> {
    match (&equality.judgement.outcome, equality.claim) {
        (Outcome::Unknown(reason), _) => Some(reason.to_string()),
        (Outcome::Refuted(_), Some(claim)) if !claim.is_claimed => {
            Some(format!("not flagged, because {}", claim.reason))
        }
        _ => equality
            .judgement
            .readings
            .iter()
            .map(ToString::to_string)
            .reduce(|all, next| format!("{all}, {next}")),
    }
}
