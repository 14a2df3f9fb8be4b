//! The targets that go through `trigls check`, for which the fuzzer runs itself.

use std::fs;
use std::io;
use std::process::Command;

use trigls::Language;

/// A fixed document must differ only inside the edits that were offered.
pub fn broken_by_fixes(text: &str) -> Option<&'static str> {
    let (broken, fixed) = match check(text, "", &["--fix"]) {
        Ok(outcome) => outcome,
        Err(_) => return Some("the program cannot be run"),
    };
    let findings = trigls::check(text, Language::Markdown);
    let mut edits = Vec::from_iter(findings.iter().filter_map(|finding| finding.fixes.first()));
    edits.sort_by_key(|edit| edit.span.start);
    // Each text that some choice of the edits so far gives, with how much of `text` it has used.
    let mut prefixes = vec![(String::new(), 0)];
    for edit in edits {
        let extended = prefixes.iter().filter_map(|(prefix, used)| {
            let longer = [prefix, text.get(*used..edit.span.start)?, &edit.text].concat();
            fixed.starts_with(&longer).then_some((longer, edit.span.end))
        });
        prefixes.extend(Vec::from_iter(extended));
    }
    let is_explained = prefixes.iter().any(|(prefix, used)| fixed[prefix.len()..] == text[*used..]);
    broken.or((!is_explained).then_some("a fix changes more than its edit"))
}

pub fn broken_by_baseline(baseline: &str) -> Option<&'static str> {
    let outcome = check(r"$\cos 0 = 0$", baseline, &["--baseline", "known.json"]);
    outcome.map_or(Some("the program cannot be run"), |(broken, _)| broken)
}

/// Checks one document. Returns any fault of the run, and the document afterwards.
fn check(text: &str, baseline: &str, flags: &[&str]) -> io::Result<(Option<&'static str>, String)> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    fs::write(path("a.md"), text)?;
    fs::write(path("known.json"), baseline)?;
    let mut command = Command::new(std::env::current_exe()?);
    let output = command.arg("check").args(flags).current_dir(&folder).output()?;
    let has_crashed = !matches!(output.status.code(), Some(0..=2))
        || String::from_utf8_lossy(&output.stderr).contains("panicked");
    Ok((has_crashed.then_some("the program crashes"), fs::read_to_string(path("a.md"))?))
}
