//! `trigls check`: finds the documents, analyses them in parallel, and reports in their order.

mod baseline;
mod checker;
mod diff;
mod edit;
mod github;
mod inputs;
mod progress;
mod record;
mod sarif;
mod source;
mod text;

use std::fs;
use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::Status;
use super::arguments::{CheckArguments, ReportFormat};
use super::terminal::{self, counted};
use crate::analysis::Summary;
use baseline::Baseline;
use checker::{Checker, Report};
use inputs::{Finder, Input, Origin};
use progress::Progress;

/// As much as a main thread gets, which the limits on nesting count on.
const STACK_BYTES: usize = 8 << 20;

pub fn run(arguments: &CheckArguments) -> io::Result<Status> {
    let read =
        |path| Baseline::read(path).map_err(|it| naming(path, "cannot read the baseline", &it));
    let baseline = arguments.baseline.as_deref().map(read).transpose()?;
    let (analyzer, files) = Default::default();
    let checker = Checker { arguments, baseline, analyzer, files };
    let mut finder = Finder::new(arguments);
    let mut reports = check_all(finder.named(arguments), &checker, &mut finder.troubles);
    if !arguments.no_follow {
        let included = included(&reports, &mut finder);
        reports.extend(check_all(included, &checker, &mut finder.troubles));
        reports.sort_by(|(one, _), (other, _)| one.path.cmp(&other.path));
    }
    let mut troubles = finder.troubles;
    troubles.extend(reports.iter().flat_map(|(_, report)| report.troubles.clone()));
    match &arguments.write_baseline {
        Some(path) => write_baseline(path, &reports)?,
        None => print(&reports, &troubles, arguments)?,
    }
    let is_flagged = reports.iter().any(|(_, report)| report.is_flagged);
    let status = if is_flagged { Status::Findings } else { Status::Success };
    let status = troubles.iter().map(terminal::complain).fold(status, Status::max);
    terminal::tell(&closing_summary(&reports, arguments));
    Ok(status)
}

/// The report on each input that is a document, and can be read.
fn check_all(
    inputs: Vec<Input>,
    checker: &Checker,
    troubles: &mut Vec<String>,
) -> Vec<(Input, Report)> {
    let progress = Progress::new(inputs.len());
    let check_one = |input| {
        let report = terminal::shielded(|| checker.check(input));
        progress.advance();
        report.map_err(io::Error::other)?
    };
    let pool =
        (inputs.len() > 1).then(|| rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build());
    let results: Vec<io::Result<_>> = match pool {
        Some(Ok(pool)) => {
            pool.install(|| inputs.par_iter().with_max_len(1).map(check_one).collect())
        }
        // A sandbox may allow no threads.
        _ => inputs.iter().map(check_one).collect(),
    };
    progress.finish();
    let mut reports = Vec::new();
    for (input, result) in inputs.into_iter().zip(results) {
        match result {
            Ok(report) => reports.extend(report.map(|report| (input, report))),
            Err(failure) => troubles.push(format!("cannot check {}: {failure}", input.name)),
        }
    }
    reports
}

/// The documents that the named files reach, and that have no report yet.
fn included(reports: &[(Input, Report)], finder: &mut Finder) -> Vec<Input> {
    let mut inputs = Vec::new();
    for (input, report) in reports.iter().filter(|(input, _)| input.origin == Origin::Named) {
        let Some(parent) = &input.path else { continue };
        let root = report.root.as_ref().unwrap_or(parent);
        inputs
            .extend(report.includes.iter().filter_map(|file| finder.included(file, parent, root)));
    }
    inputs
}

fn print(
    reports: &[(Input, Report)],
    troubles: &[String],
    arguments: &CheckArguments,
) -> io::Result<()> {
    let reports = reports.iter().map(|(_, report)| report);
    let entries: Vec<&str> =
        reports.clone().flat_map(|it| &it.entries).map(String::as_str).collect();
    match arguments.format {
        _ if arguments.diff => {
            terminal::print_exactly(&Vec::from_iter(reports.flat_map(|it| it.diff.clone())))
        }
        ReportFormat::Text => terminal::print_styled(&entries.concat()),
        ReportFormat::Sarif => terminal::print(sarif::log(&entries, troubles).as_bytes()),
        ReportFormat::Json | ReportFormat::Github => terminal::print(entries.concat().as_bytes()),
    }?;
    Ok(())
}

fn write_baseline(path: &Path, reports: &[(Input, Report)]) -> io::Result<()> {
    let mut baseline = Baseline::new(path);
    reports
        .iter()
        .for_each(|(input, report)| baseline.insert(&input.name, report.findings.clone()));
    fs::write(path, baseline.to_json()?)
        .map_err(|it| naming(path, "cannot write the baseline", &it))
}

fn naming(path: &Path, what: &str, failure: &io::Error) -> io::Error {
    io::Error::other(format!("{what} {}: {failure}", path.display()))
}

fn closing_summary(reports: &[(Input, Report)], arguments: &CheckArguments) -> String {
    let total = |count: fn(&Report) -> usize| reports.iter().map(|(_, report)| count(report)).sum();
    let mut summary = Summary::default();
    reports.iter().for_each(|(_, report)| summary += report.summary);
    let Summary { read, proved, flagged, not_understood, .. } = summary;
    let mut text = format!(
        "Checked {}: {} read, {proved} proved, {flagged} flagged, {not_understood} not understood.",
        counted(reports.len(), "file", "files"),
        counted(read, "equality", "equalities"),
    );
    let findings = |count| counted(total(count), "finding", "findings");
    if arguments.fix {
        text += &format!(" Made {}.", counted(total(|report| report.fixed), "fix", "fixes"));
    }
    if arguments.baseline.is_some() {
        text += &format!(" The baseline holds back {}.", findings(|report| report.known));
    }
    if arguments.write_baseline.is_some() {
        text += &format!(" Recorded {}.", findings(|report| report.findings.len()));
    }
    text
}
