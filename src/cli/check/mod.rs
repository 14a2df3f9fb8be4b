//! `trigls check`: finds the documents, analyses them in parallel, and reports in their order.

mod documents;
mod github;
mod progress;
mod record;
mod sarif;
mod source;
mod text;

use std::io;

use rayon::prelude::*;

use super::Status;
use super::arguments::{CheckArguments, ReportFormat};
use super::terminal::{self, counted};
use crate::analysis::{Analyzer, Language, Request, Severity, Summary};
use documents::Document;
use progress::Progress;
use record::Record;

/// As much as a main thread gets, which the limits on nesting count on.
const STACK_BYTES: usize = 8 << 20;

/// What was found in one document.
struct Report {
    /// Each record in the format that was asked for.
    entries: Vec<String>,
    summary: Summary,
    status: Status,
}

pub fn run(arguments: &CheckArguments) -> io::Result<Status> {
    let (documents, mut troubles) = documents::find(arguments);
    let mut entries = Vec::new();
    let mut summary = Summary::default();
    let mut status = Status::Success;
    let mut checked = 0;
    for (document, report) in documents.iter().zip(check_all(&documents, arguments)) {
        match report {
            Ok(report) => {
                entries.extend(report.entries);
                summary += report.summary;
                status = status.max(report.status);
                checked += 1;
            }
            Err(failure) => troubles.push(format!("cannot check {}: {failure}", document.name)),
        }
    }
    let output = match arguments.format {
        ReportFormat::Sarif => sarif::log(&entries, &troubles),
        _ => entries.concat(),
    };
    terminal::print(output.as_bytes())?;
    let status = troubles.iter().map(terminal::complain).fold(status, Status::max);
    terminal::tell(&closing_summary(checked, summary));
    Ok(status)
}

fn check_all(documents: &[Document], arguments: &CheckArguments) -> Vec<io::Result<Report>> {
    let analyzer = Analyzer::default();
    let progress = Progress::new(documents.len());
    let check_one = |document| {
        let report = terminal::shielded(|| check(document, &analyzer, arguments));
        progress.advance();
        report.map_err(io::Error::other)?
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let reports = match pool {
        Ok(pool) => pool.install(|| documents.par_iter().with_max_len(1).map(check_one).collect()),
        // A sandbox may allow no threads.
        Err(_) => documents.iter().map(check_one).collect(),
    };
    progress.finish();
    reports
}

fn check(
    document: &Document,
    analyzer: &Analyzer,
    arguments: &CheckArguments,
) -> io::Result<Report> {
    let source = source::Source::new(crate::files::decode(document.read()?)?);
    let text = source.text();
    let path = document.path.as_deref();
    let language = path
        .and_then(|path| Language::of_file(path, text))
        .unwrap_or_else(|| Language::of_text(text));
    let analysis =
        analyzer.analyze(&Request { path, ..Request::new(text, language, &document.settings) });
    let lists_all =
        arguments.all && matches!(arguments.format, ReportFormat::Text | ReportFormat::Json);
    let renderer = terminal::renderer();
    let entry = |record: Record<'_>| match arguments.format {
        ReportFormat::Text => Ok(text::entry(&record, &source, &renderer)),
        ReportFormat::Json => serde_json::to_string(&record).map(|line| line + "\n"),
        ReportFormat::Github => Ok(github::annotation(&record)),
        ReportFormat::Sarif => Ok(sarif::result(&record, &source).to_string()),
    };
    let records = record::records(&document.name, &source, &analysis, lists_all);
    let is_flagged = analysis.findings().any(|finding| finding.severity >= Severity::Warning);
    Ok(Report {
        entries: records.into_iter().map(entry).collect::<Result<_, _>>()?,
        summary: analysis.summary(),
        status: if is_flagged { Status::Findings } else { Status::Success },
    })
}

fn closing_summary(files: usize, summary: Summary) -> String {
    let Summary { read, proved, flagged, not_understood } = summary;
    format!(
        "Checked {}: {} read, {proved} proved, {flagged} flagged, {not_understood} not understood.",
        counted(files, "file", "files"),
        counted(read, "equality", "equalities"),
    )
}
