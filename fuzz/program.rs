//! The targets that go through the program, for which the fuzzer runs itself.

use std::fs::{self, File};
use std::io;
use std::process::{Command, Output};

use trigls::Language;

const DOCUMENT: (&str, &str) = ("a.md", r"$\cos 0 = 0$ and $\sin k\pi + \paren{\half} = 1$");
const CANNOT_RUN: &str = "the program cannot be run";

/// A fixed document must differ only inside the edits that were offered.
pub fn broken_by_fixes(text: &str) -> Option<&'static str> {
    let (broken, fixed) = match check(&[("a.md", text)], &["--fix"]) {
        Ok(outcome) => outcome,
        Err(_) => return Some(CANNOT_RUN),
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
    let outcome = check(&[DOCUMENT, ("known.json", baseline)], &["--baseline", "known.json"]);
    outcome.map_or(Some(CANNOT_RUN), |(broken, _)| broken)
}

pub fn broken_by_settings(settings: &str) -> Option<&'static str> {
    check(&[DOCUMENT, ("trigls.toml", settings)], &[])
        .map_or(Some(CANNOT_RUN), |(broken, _)| broken)
}

/// Whatever was sent before it, the server must answer the last request.
pub fn broken_by_session(session: &str) -> Option<&'static str> {
    const LAST: &str = r#"{"jsonrpc":"2.0","id":"last","method":"unknown"}"#;
    let frame = |line: &str| match line.starts_with('{') {
        true => format!("Content-Length: {}\r\n\r\n{line}", line.len()),
        false => format!("{line}\r\n"),
    };
    let serve = || {
        let folder = tempfile::tempdir()?;
        let input = folder.path().join("input");
        fs::write(&input, String::from_iter(session.lines().chain([LAST]).map(frame)))?;
        let mut command = Command::new(std::env::current_exe()?);
        command.arg("--stdio").current_dir(&folder).stdin(File::open(input)?).output()
    };
    let Ok(output) = serve() else { return Some(CANNOT_RUN) };
    // A false length may swallow the messages after it.
    let is_answered = String::from_utf8_lossy(&output.stdout).contains(r#""id":"last""#)
        || session.contains("Content-Length");
    crash(&output).or((!is_answered).then_some("the server stops answering"))
}

/// Checks a folder with these files. Returns any fault of the run, and `a.md` afterwards.
fn check(files: &[(&str, &str)], flags: &[&str]) -> io::Result<(Option<&'static str>, String)> {
    let folder = tempfile::tempdir()?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.path().join(name), text))?;
    let mut command = Command::new(std::env::current_exe()?);
    let output = command.arg("check").args(flags).current_dir(&folder).output()?;
    Ok((crash(&output), fs::read_to_string(folder.path().join("a.md"))?))
}

fn crash(output: &Output) -> Option<&'static str> {
    // The name of a temporary folder can spell the word too.
    let has_panicked = String::from_utf8_lossy(&output.stderr).contains(" panic");
    match output.status.code() {
        _ if has_panicked => Some("the program panics"),
        Some(0..=2) => None,
        Some(_) => Some("the program exits with another status"),
        None => Some("the program dies of a signal"),
    }
}
