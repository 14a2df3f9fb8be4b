//! Findings as workflow commands, which GitHub Actions shows on the lines of a pull request.

use super::record::Record;
use crate::analysis::Severity;
use crate::cli::terminal::printable;

pub fn annotation(record: &Record<'_>) -> String {
    let Some(finding) = record.finding else { return String::new() };
    let Record { line, column, end_line, end_column, .. } = record;
    let command = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "notice",
    };
    let file = escaped(record.file).replace(':', "%3A").replace(',', "%2C");
    // GitHub refuses columns on a range of several lines.
    let columns = if line == end_line {
        format!(",col={column},endColumn={end_column}")
    } else {
        String::new()
    };
    let fixes: String = finding.fixes.iter().map(|fix| format!("\nFix: {}", fix.title)).collect();
    let message = escaped(&(finding.message.clone() + &fixes));
    let place = format!("file={file},line={line},endLine={end_line}{columns}");
    format!("::{command} {place},title=trigls ({})::{message}\n", finding.code)
}

fn escaped(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}
