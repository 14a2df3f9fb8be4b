//! A mutation fuzzer for everything that reads outside input, and for the fixes.
//!
//! `cargo run --profile fuzz --example fuzz -- TARGET SECONDS [SEED]`

mod inputs;
mod program;

use std::collections::BTreeSet;
use std::panic::{self, catch_unwind};
use std::process::{self, ExitCode};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use inputs::{Generator, Target};
use trigls::{Finding, Fix, Language};

const SLOW: Duration = Duration::from_secs(2);
/// An input that is still running after this long ends the run.
const HANG: Duration = Duration::from_secs(60);
const USAGE: &str = "usage: fuzz TARGET SECONDS [SEED]
targets: markdown latex notebook pretext rst macros formulas fixes baseline settings protocol";

/// Where the last panic was. The library catches those within a formula, so only a hook sees all.
static PANIC: Mutex<Option<String>> = Mutex::new(None);

fn main() -> ExitCode {
    if matches!(std::env::args().nth(1).as_deref(), Some("check" | "--stdio")) {
        return trigls::run();
    }
    let Some((target, duration, seed)) = arguments() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    panic::set_hook(Box::new(|info| {
        if let (Ok(mut last), Some(location)) = (PANIC.lock(), info.location()) {
            *last = Some(format!("panic at {location}"));
        }
    }));
    let (mut generator, start) = (Generator::new(target, seed), Instant::now());
    let (mut kinds, mut runs) = (BTreeSet::new(), 0_u64);
    let watchdog = watchdog();
    while start.elapsed() < duration {
        let text = generator.next();
        watchdog.send(text.clone()).ok();
        runs += 1;
        if let Some(kind) = fault(&text, target).filter(|it| kinds.insert(it.clone())) {
            println!("{kind}: {:?}", shrunk(&text, target, &kind));
        }
    }
    println!("{runs} inputs, {} kinds of fault", kinds.len());
    ExitCode::from(u8::from(!kinds.is_empty()))
}

/// Is told of each input, and shows the last if no other follows.
fn watchdog() -> SyncSender<String> {
    let (sender, inputs) = mpsc::sync_channel(1_000);
    thread::spawn(move || {
        let mut last = String::new();
        loop {
            match inputs.recv_timeout(HANG) {
                Ok(next) => last = next,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    println!("hang: {last:?}");
                    process::exit(1);
                }
            }
        }
    });
    sender
}

fn arguments() -> Option<(Target, Duration, u64)> {
    let mut words = std::env::args().skip(1);
    let target = Target::named(&words.next()?)?;
    let duration = Duration::from_secs(words.next()?.parse().ok()?);
    Some((target, duration, words.next().map_or(Some(1), |seed| seed.parse().ok())?))
}

fn fault(text: &str, target: Target) -> Option<String> {
    let broken = catch_unwind(|| match target {
        Target::Fixes => program::broken_by_fixes(text),
        Target::Baseline => program::broken_by_baseline(text),
        Target::Settings => program::broken_by_settings(text),
        Target::Protocol => program::broken_by_session(text),
        _ => broken_promise(text, target.language()),
    });
    let broken = broken.ok().flatten();
    PANIC.lock().ok()?.take().or(broken.map(str::to_owned))
}

fn broken_promise(text: &str, language: Language) -> Option<&'static str> {
    let start = Instant::now();
    let findings = trigls::check(text, language);
    if start.elapsed() > SLOW {
        return Some("slow");
    }
    let fixes = findings.iter().flat_map(|finding| finding.fixes.iter().chain(&finding.ignore));
    let mut spans = findings.iter().map(|finding| &finding.span).chain(fixes.map(|fix| &fix.span));
    if spans.any(|span| text.get(span.clone()).is_none()) {
        return Some("a span is out of range");
    }
    let finding = findings.first()?;
    let survives = |fix: &Fix| survives(finding, fix, text, language);
    (finding.fixes.iter().any(survives).then_some("a fix leaves its finding"))
        .or_else(|| finding.ignore.iter().any(survives).then_some("ignoring leaves the finding"))
}

/// Whether a finding still ends where this one did, once the fix is applied.
fn survives(finding: &Finding, fix: &Fix, text: &str, language: Language) -> bool {
    let mut edited = text.to_owned();
    edited.replace_range(fix.span.clone(), &fix.text);
    let end = finding.span.end + edited.len() - text.len();
    let is_same = |other: &Finding| other.code == finding.code && other.span.end == end;
    trigls::check(&edited, language).iter().any(is_same)
}

/// Deletes ever smaller pieces for as long as the same fault remains.
fn shrunk(text: &str, target: Target, kind: &str) -> String {
    let (mut letters, deadline) = (Vec::from_iter(text.chars()), Instant::now() + 10 * SLOW);
    for length in [256, 64, 16, 8, 4, 2, 1, 1] {
        let mut start = 0;
        while start + length <= letters.len() && Instant::now() < deadline {
            let shorter = [&letters[..start], &letters[start + length..]].concat();
            if fault(&String::from_iter(&shorter), target).as_deref() == Some(kind) {
                letters = shorter;
            } else {
                start += length;
            }
        }
    }
    String::from_iter(letters)
}
