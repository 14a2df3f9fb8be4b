//! The work on one document: its analysis, its fixes, and its part of the output.

use std::io;
use std::path::{Path, PathBuf};

use super::baseline::{Baseline, Entry};
use super::edit::{self, Edit};
use super::inputs::{Input, Origin, name_of, relative};
use super::record::{self, Listing, Record};
use super::source::Source;
use super::{diff, github, sarif, text};
use crate::analysis::{Analysis, Analyzer, Finding, Language, Request, Severity, Summary};
use crate::cli::arguments::{CheckArguments, ReportFormat};
use crate::cli::terminal;
use crate::files::{Snapshot, decode};

/// When the fixes of a file do not hold together, this many are tried one by one.
const MAX_SINGLE_FIXES: usize = 100;

pub struct Checker<'a> {
    pub arguments: &'a CheckArguments,
    pub baseline: Option<Baseline>,
    pub analyzer: Analyzer,
    pub files: Snapshot,
}

/// What was found in one document.
#[derive(Default)]
pub struct Report {
    /// Each record in the format that was asked for.
    pub entries: Vec<String>,
    pub diff: Vec<u8>,
    /// Every finding, if a baseline is to be written.
    pub findings: Vec<Entry>,
    pub summary: Summary,
    pub fixed: usize,
    /// How many findings the baseline held back.
    pub known: usize,
    /// Whether a warning or an error is reported.
    pub is_flagged: bool,
    pub troubles: Vec<String>,
    pub includes: Vec<PathBuf>,
    pub root: Option<PathBuf>,
}

/// One version of a document, analysed.
struct Checked {
    stored: Vec<u8>,
    source: Source,
    language: Language,
    analysis: Analysis,
}

impl Checker<'_> {
    /// `None` if the file turns out to be no document.
    pub fn check(&self, input: &Input) -> io::Result<Option<Report>> {
        let mut checked = match input.read().and_then(|stored| self.analyze(input, stored)) {
            Ok(Some(checked)) => checked,
            Err(failure) if !input.is_doubtful() => return Err(failure),
            Ok(None) | Err(_) => return Ok(None),
        };
        let mut report = Report::default();
        let document = checked.analysis.document();
        (report.includes, report.root) = (document.includes.clone(), document.root.clone());
        if let Some(error) = &document.markup_error {
            let place = checked.source.position(error.offset);
            report
                .troubles
                .push(format!("{}:{}:{}: {error}", input.name, place.line, place.column));
        } else if self.arguments.fix {
            match self.fix(input, &checked) {
                Ok(Some(fixed)) => (checked, report.fixed) = fixed,
                Ok(None) => {}
                Err(failure) => {
                    report.troubles.push(format!("cannot fix {}: {failure}", input.name))
                }
            }
        }
        self.fill(&mut report, input, &checked)?;
        Ok(Some(report))
    }

    fn analyze(&self, input: &Input, stored: Vec<u8>) -> io::Result<Option<Checked>> {
        let source = Source::new(decode(stored.clone())?);
        let Some(language) = input.language(source.text()) else { return Ok(None) };
        let root = match &input.origin {
            Origin::Included { root } => Some(root.as_path()),
            _ => None,
        };
        let request = Request::new(source.text(), language, &input.settings);
        let request = Request { path: input.path.as_deref(), root, files: &self.files, ..request };
        let analysis = self.analyzer.analyze(&request);
        Ok(Some(Checked { stored, source, language, analysis }))
    }

    /// The findings that the baseline does not know, and those that it does.
    fn sift<'a>(
        &self,
        input: &Input,
        checked: &'a Checked,
    ) -> (Vec<&'a Finding>, Vec<&'a Finding>) {
        let mut matcher = self.baseline.as_ref().map(|baseline| baseline.matcher(&input.name));
        checked.analysis.findings().partition(|finding| {
            !matcher
                .as_mut()
                .is_some_and(|knows| knows(&Entry::new(finding, checked.source.text())))
        })
    }

    fn fill(&self, report: &mut Report, input: &Input, checked: &Checked) -> io::Result<()> {
        let Checked { stored, source, analysis, .. } = checked;
        let (new, known) = self.sift(input, checked);
        (report.summary, report.known) = (analysis.summary(), known.len());
        if self.arguments.write_baseline.is_some() {
            report.findings =
                new.iter().map(|finding| Entry::new(finding, source.text())).collect();
            return Ok(());
        }
        report.is_flagged = new.iter().any(|finding| finding.severity >= Severity::Warning);
        if self.arguments.diff {
            let edits = edit::disjoint(new.iter().filter_map(|it| it.fixes.first()), source);
            if source.is_utf16() && !edits.is_empty() {
                report
                    .troubles
                    .push(format!("cannot show a diff of {}: it is in UTF-16", input.name));
            } else {
                let name = name_of(&relative(Path::new(&input.name), Path::new(".")));
                report.diff = diff::unified(&name, stored, &edits);
            }
            return Ok(());
        }
        let CheckArguments { format, all, unread, .. } = *self.arguments;
        let can_list = matches!(format, ReportFormat::Text | ReportFormat::Json);
        let listing = Listing { all: all && can_list, unread: unread && can_list, known: &known };
        let renderer = terminal::renderer();
        let entry = |record: Record<'_>| match format {
            ReportFormat::Text => Ok(text::entry(&record, source, &renderer)),
            ReportFormat::Json => serde_json::to_string(&record).map(|line| line + "\n"),
            ReportFormat::Github => Ok(github::annotation(&record)),
            ReportFormat::Sarif => Ok(sarif::result(&record, source).to_string()),
        };
        let records = record::records(&input.name, source, analysis, &listing);
        report.entries = records.into_iter().map(entry).collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Writes the file with its safe fixes. Returns the new version, and how many they were.
    fn fix(&self, input: &Input, checked: &Checked) -> io::Result<Option<(Checked, usize)>> {
        let (findings, _) = self.sift(input, checked);
        let fixes =
            findings.into_iter().filter_map(|it| it.fixes.first().filter(|fix| fix.is_safe));
        let edits = edit::disjoint(fixes, &checked.source);
        if edits.is_empty() {
            return Ok(None);
        }
        let path = input.path.as_deref().filter(|_| input.origin != Origin::StandardInput);
        let path = path.ok_or_else(|| io::Error::other("it is standard input; try `--diff`"))?;
        let fixed = self.try_edits(input, checked, &edits).or_else(|| {
            let (mut kept, mut best) = (Vec::new(), None);
            for edit in edits.iter().take(MAX_SINGLE_FIXES) {
                kept.push(edit.clone());
                match self.try_edits(input, checked, &kept) {
                    Some(fixed) => best = Some(fixed),
                    None => drop(kept.pop()),
                }
            }
            best
        });
        if let Some((new, _)) = &fixed {
            edit::replace_file(path, &checked.stored, &new.stored)?;
        }
        Ok(fixed)
    }

    /// The edited document and the number of edits, if each has one more statement proved.
    fn try_edits(&self, input: &Input, old: &Checked, edits: &[Edit]) -> Option<(Checked, usize)> {
        let new =
            self.analyze(input, edit::apply(&old.stored, 0..old.stored.len(), edits)).ok()??;
        let (before, after) = (old.analysis.summary(), new.analysis.summary());
        let is_better = after.proved >= before.proved + edits.len()
            && after.not_understood <= before.not_understood
            && new.language == old.language
            && new.analysis.document().markup_error.is_none();
        is_better.then_some((new, edits.len()))
    }
}
