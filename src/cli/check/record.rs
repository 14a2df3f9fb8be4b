//! One finding or equality with its place in a file. Its fields are the JSON.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::source::Source;
use crate::analysis::{Analysis, Code, Equality, Finding, Grounds, Outcome, Severity, Span, Use};

const MAX_TOKEN_CHARACTERS: usize = 80;

#[derive(Serialize)]
pub struct Record<'a> {
    pub file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<usize>,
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
    fixes: Vec<FixRecord<'a>>,
    pub uses: Vec<UseRecord<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<TokenRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    grounds: Option<Grounds>,
    #[serde(skip)]
    pub span: Span,
    #[serde(skip)]
    pub finding: Option<&'a Finding>,
}

#[derive(Serialize)]
struct FixRecord<'a> {
    title: &'a str,
    start: usize,
    end: usize,
    text: &'a str,
}

#[derive(Serialize)]
pub struct UseRecord<'a> {
    pub message: &'a str,
    start: usize,
    end: usize,
    pub line: usize,
    #[serde(skip)]
    pub span: Span,
}

/// Where the reading of an equality stopped.
#[derive(Serialize)]
pub struct TokenRecord {
    pub text: String,
    start: usize,
    end: usize,
    pub line: usize,
    pub column: usize,
}

/// What gets a record besides the findings, and which findings get none.
pub struct Listing<'a> {
    pub all: bool,
    pub unread: bool,
    pub known: &'a [&'a Finding],
}

/// The records of a document, in the order of its text.
pub fn records<'a>(
    file: &'a str,
    source: &Source,
    analysis: &'a Analysis,
    listing: &Listing,
) -> Vec<Record<'a>> {
    let known: FxHashSet<_> = listing.known.iter().map(|one| (one.code, &one.span)).collect();
    let is_new = |finding: &&Finding| !known.contains(&(finding.code, &finding.span));
    let record = |span: &Span, finding| Record {
        cell: analysis.document().cell_at(span.start),
        ..Record::new(file, source, span, finding)
    };
    let mut records = Vec::new();
    for equality in analysis.equalities() {
        let finding = equality.finding.as_ref().filter(is_new);
        if listing.all || finding.is_some() {
            records.push(Record {
                verdict: equality.judgement.outcome.name(),
                message: finding.map(|it| it.message.clone()).or_else(|| explanation(equality)),
                uses: equality.uses.iter().map(|used| UseRecord::new(used, source)).collect(),
                grounds: equality.grounds,
                ..record(&equality.span, finding)
            });
        }
    }
    records.extend(analysis.remarks().iter().filter(is_new).map(|it| record(&it.span, Some(it))));
    for unread in analysis.unread().iter().filter(|_| listing.unread) {
        let (start, end) = (source.position(unread.token.start), source.position(unread.token.end));
        let text = source.text()[unread.token.clone()].chars().take(MAX_TOKEN_CHARACTERS).collect();
        let token = Some(TokenRecord {
            text,
            start: start.byte,
            end: end.byte,
            line: start.line,
            column: start.column,
        });
        let message = Some(unread.message.clone());
        records.push(Record { verdict: "unread", message, token, ..record(&unread.span, None) });
    }
    records.sort_by_key(|record| (record.start, record.end));
    records
}

impl<'a> Record<'a> {
    fn new(file: &'a str, source: &Source, span: &Span, finding: Option<&'a Finding>) -> Self {
        let (start, end) = (source.position(span.start), source.position(span.end));
        let fixes = finding.iter().flat_map(|finding| &finding.fixes).map(|fix| FixRecord {
            title: &fix.title,
            start: source.position(fix.span.start).byte,
            end: source.position(fix.span.end).byte,
            text: &fix.text,
        });
        Self {
            file,
            cell: None,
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
            uses: Vec::new(),
            token: None,
            grounds: None,
            span: span.clone(),
            finding,
        }
    }
}

impl<'a> UseRecord<'a> {
    fn new(Use { span, message, .. }: &'a Use, source: &Source) -> Self {
        let (start, end) = (source.position(span.start), source.position(span.end));
        Self { message, start: start.byte, end: end.byte, line: start.line, span: span.clone() }
    }
}

/// How an equality that is listed without a finding was read, or why it has none.
fn explanation(equality: &Equality) -> Option<String> {
    match (&equality.judgement.outcome, equality.claim) {
        _ if equality.finding.is_some() => Some("its finding is in the baseline".to_owned()),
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
