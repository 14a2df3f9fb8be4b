//! Times the built server from outside, as an editor feels it.
//!
//! `cargo bench --bench server -- [PATH...]` types into each file that is named, and times hovers and
//! actions on the documents in each folder. With no path it makes a book, at two sizes, and asks
//! about `examples`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/server/client.rs"]
mod client;

use std::ops::Range;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use client::Client;

/// A section of a book: mostly prose, definitions, and equations that are no identities. `#N` is a
/// whole number and `#M` its double, so that no two sections have the same formulas.
const SECTION: &str = include_str!("section.md");
/// The formula that is typed into. Its five digits change with every key. Without words of its own
/// it would go by the sentence before it, which may make it an equation to solve.
const PROBE: &str = "\n\nFor all angles we have the identity\n$10000\\sin x = \\sin 2x$.\n\n";
const KEYSTROKES: i64 = 1_000;
const SECTIONS_PER_CHAPTER: usize = 5;

fn main() {
    let paths: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    if paths.is_empty() {
        for sections in [55, 550] {
            typing("untitled:book.md", &book(0..sections));
            opening_project(sections);
        }
        asking(Path::new("examples"));
    }
    for path in paths.iter().map(Path::new) {
        if path.is_dir() {
            asking(path);
        } else {
            let path = path.canonicalize().expect("a file");
            typing(&uri_of(&path), &contents(&path));
        }
    }
}

fn book(sections: Range<usize>) -> String {
    let section = |index: usize| {
        SECTION.replace("#N", &(index + 2).to_string()).replace("#M", &(2 * index + 4).to_string())
    };
    sections.map(section).collect()
}

/// Opens a document, and types into a false formula that is put between its middle paragraphs.
fn typing(uri: &str, text: &str) {
    let breaks: Vec<_> = text.match_indices("\n\n").map(|(offset, _)| offset).collect();
    let (before, after) = text.split_at(breaks.get(breaks.len() / 2).copied().unwrap_or(0));
    let text = [before, PROBE, after].concat();
    println!("{uri}, {} kB", text.len() / 1000);

    let mut client = Client::start();
    // Every key then gets all its findings at once.
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"trigls": {"typingPause": 0}}}),
    );
    let start = Instant::now();
    client.open(uri, &text);
    let (first, opening) = (client.diagnostics(uri, 1).len(), start.elapsed());
    // An editor that cannot refresh its hints gets them only with the last verdict.
    let range = json!({"start": at(0, 0), "end": at(text.lines().count(), 0)});
    let hints = client
        .request("textDocument/inlayHint", json!({"textDocument": {"uri": uri}, "range": range}));
    let proved = hints.as_array().map_or(0, Vec::len);
    println!("  first diagnostics  {opening:.1?}, {first} of them");
    println!("  all verdicts       {:.1?}, {proved} proved", start.elapsed());

    let line = before.matches('\n').count() + 3;
    let number = json!({"start": at(line, 1), "end": at(line, 6)});
    let (mut memory, mut flagged) = (Vec::new(), 0);
    let keystroke = |count: i64| {
        // Each edit makes a formula that no cache has seen.
        let change = json!([{"range": number, "text": (10_000 + count).to_string()}]);
        let (latency, diagnostics) = timed(|| {
            client.change(uri, count + 1, change);
            client.diagnostics(uri, count + 1)
        });
        flagged += usize::from(diagnostics.iter().any(|it| it["range"]["start"]["line"] == line));
        if count % (KEYSTROKES / 5) == 0 {
            memory.extend(megabytes(&client, "VmRSS:"));
        }
        latency
    };
    report("keystroke", (1..=KEYSTROKES).map(keystroke).collect());
    println!("  the typed formula  was flagged after {flagged} keys");
    if let Some(peak) = megabytes(&client, "VmHWM:") {
        println!("  resident MB        {memory:?} after each fifth of the edits, {peak} at most");
    }
}

/// Opens a folder of chapters, and waits until all have been checked.
fn opening_project(sections: usize) {
    let folder = tempfile::tempdir().expect("a folder");
    let write =
        |name: &str, text: &str| std::fs::write(folder.path().join(name), text).expect("room");
    write("trigls.toml", "");
    for first in (0..sections).step_by(SECTIONS_PER_CHAPTER) {
        write(&format!("{first}.md"), &book(first..first + SECTIONS_PER_CHAPTER));
    }
    let capabilities = json!({"window": {"workDoneProgress": true}});
    let (time, client) = timed(|| {
        let mut client = Client::start_with(
            json!({"capabilities": capabilities, "rootUri": uri_of(folder.path())}),
        );
        let creation = client.receive(|it| it["method"] == "window/workDoneProgress/create");
        client.send(json!({"id": creation["id"], "result": null}));
        client.receive(|it| it["params"]["value"]["kind"] == "end");
        client
    });
    let peak = megabytes(&client, "VmHWM:").map(|peak| format!(", {peak} MB at most"));
    println!(
        "  as {} closed files  {time:.1?}{}",
        sections / SECTIONS_PER_CHAPTER,
        peak.unwrap_or_default()
    );
}

fn uri_of(path: &Path) -> String {
    Url::from_file_path(path).expect("an absolute path").into()
}

fn contents(file: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(file).expect("a file")).replace("\r\n", "\n")
}

/// Asks for a hover, with images, and for the actions, in each side that holds trigonometry.
fn asking(folder: &Path) {
    let mut client = Client::start_able(json!({"general": {"positionEncodings": ["utf-8"]}}));
    let settings = json!({"hoverImages": true, "workspaceDiagnostics": false});
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"trigls": settings}}));
    let (mut hovers, mut menus) = (Vec::new(), Vec::new());
    let folder = folder.canonicalize().expect("a folder");
    for file in ignore::Walk::new(&folder).flatten().map(ignore::DirEntry::into_path) {
        let extension = file.extension().and_then(|it| it.to_str()).unwrap_or_default();
        if !["md", "qmd", "tex", "rst", "ptx"].contains(&extension) {
            continue;
        }
        let (text, uri) = (contents(&file), uri_of(&file));
        client.open(&uri, &text);
        client.diagnostics(&uri, 1);
        for cursor in text.lines().enumerate().flat_map(|(line, text)| cursors(line, text)) {
            hovers.push(timed(|| client.hover(&uri, cursor.clone())).0);
            menus.push(timed(|| client.actions(&uri, json!({"start": cursor, "end": cursor}))).0);
        }
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }
    println!("{}", folder.display());
    report("hover", hovers);
    report("actions", menus);
}

fn cursors(line: usize, text: &str) -> Vec<Value> {
    let functions = [r"\sin", r"\cos", r"\tan", r"\cot", r"\sec", r"\csc", r"\arc"];
    let mut start = 0;
    let sides = text.split_inclusive(['$', '=']).filter_map(|side| {
        let first = functions.iter().filter_map(|name| side.find(name)).min().map(|it| start + it);
        start += side.len();
        first.map(|column| at(line, column + 1))
    });
    sides.collect()
}

fn at(line: usize, character: usize) -> Value {
    json!({"line": line, "character": character})
}

fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let outcome = work();
    (start.elapsed(), outcome)
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let Some(worst) = times.last() else { return };
    let (count, median, most) =
        (times.len(), times[times.len() / 2], times[times.len() * 95 / 100]);
    println!("  {what:<18} median {median:.1?}, 95% {most:.1?}, worst {worst:.1?}, of {count}");
}

/// `None` where the system is not Linux.
fn megabytes(client: &Client, field: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.process.id())).ok()?;
    let kilobytes = status.split_once(field)?.1.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? * 1024 / 1_000_000)
}
