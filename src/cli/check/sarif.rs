//! Findings in SARIF 2.1.0, the format of code-scanning services.

use std::path::Path;

use serde_json::{Value, json};

use super::record::Record;
use super::source::Source;
use crate::analysis::{Code, Fix, Severity, Span};
use crate::cli::explain;

/// The whole log, around results that are already JSON.
pub fn log(results: &[&str], troubles: &[String]) -> String {
    let rules = Code::ALL.map(|code| {
        json!({
            "id": code,
            "shortDescription": {"text": code.description()},
            "fullDescription": {"text": explain::details(code).replace('\n', " ")},
            "help": {"text": explain::explanation(code), "markdown": explain::explanation(code)},
            "defaultConfiguration": {"level": level(code.default_severity())},
        })
    });
    let tool =
        json!({"driver": {"name": "trigls", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let notifications: Vec<Value> = troubles
        .iter()
        .map(|trouble| json!({"level": "error", "message": message(trouble)}))
        .collect();
    let invocation = json!({
        "executionSuccessful": troubles.is_empty(),
        "toolExecutionNotifications": notifications,
    });
    let results = results.join(",\n");
    format!(
        r#"{{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{{
"tool":{tool},
"invocations":[{invocation}],
"columnKind":"unicodeCodePoints",
"results":[
{results}
]}}]}}
"#
    )
}

pub fn result(record: &Record<'_>, source: &Source) -> Value {
    let Some(finding) = record.finding else { return Value::Null };
    let artifact = json!({"uri": uri(record.file)});
    let location = json!({"artifactLocation": artifact, "region": region(&record.span, source)});
    let fix = |fix: &Fix| {
        let replacement = json!({
            "deletedRegion": region(&fix.span, source),
            "insertedContent": {"text": fix.text},
        });
        json!({
            "description": message(&fix.title),
            "artifactChanges": [{"artifactLocation": artifact, "replacements": [replacement]}],
        })
    };
    let related = record.uses.iter().enumerate().map(|(id, used)| {
        let location = json!({"artifactLocation": artifact, "region": region(&used.span, source)});
        json!({"id": id, "physicalLocation": location, "message": message(used.message)})
    });
    json!({
        "ruleId": finding.code,
        "level": level(finding.severity),
        "message": message(&finding.message),
        "locations": [{"physicalLocation": location}],
        "relatedLocations": related.collect::<Vec<_>>(),
        "fixes": finding.fixes.iter().map(fix).collect::<Vec<_>>(),
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    }
}

/// In a SARIF message, braces mark placeholders and square brackets mark links.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}").replace('[', r"\[").replace(']', r"\]");
    json!({"text": text})
}

fn region(span: &Span, source: &Source) -> Value {
    let (start, end) = (source.position(span.start), source.position(span.end));
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

fn uri(file: &str) -> String {
    let is_absolute = Path::new(file).is_absolute();
    let encoded = file.trim_start_matches('/').bytes().map(|byte| match byte {
        b':' if is_absolute => ":".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    });
    is_absolute.then(|| "file:///".to_owned()).into_iter().chain(encoded).collect()
}
