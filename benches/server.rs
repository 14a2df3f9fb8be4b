//! Times the built server from outside, as an editor feels it.
//!
//! `cargo bench --bench server -- [FOLDER]` times hovers and actions on the documents in FOLDER,
//! which is `examples` by default.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/server/client.rs"]
mod client;

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use client::Client;

const URI: &str = "untitled:generated.md";
/// True for every whole number `N`, with `M` for `2N`, so that no two formulas need be the same.
const IDENTITIES: [&str; 6] = [
    r"\sin Mx = 2\sin Nx\cos Nx",
    r"\cos^4 Nt - \sin^4 Nt = \cos Mt",
    r"\frac{\sin Mx}{1 + \cos Mx} = \tan Nx",
    r"\sin(Na + b) + \sin(Na - b) = 2\sin Na\cos b",
    r"\tan N\theta + \cot N\theta = \frac{2}{\sin M\theta}",
    r"(\sin Nx + \cos Nx)^2 = 1 + \sin Mx",
];
const PROSE: &str = "The next result follows from the addition formulas, in the same way as the last \
    one did, and it will be of use in the chapter on integrals, where products become sums.";

fn main() {
    typing(4_500, 10_000);
    typing(450, 1_000);
    let folder = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    asking(Path::new(folder.as_deref().unwrap_or("examples")));
}

/// Opens a document of distinct identities, then types into a false one in its middle.
fn typing(identities: usize, keystrokes: i64) {
    let paragraph = |index: usize| {
        let multiple = 2 + index / IDENTITIES.len();
        let identity = IDENTITIES[index % IDENTITIES.len()].replace('N', &multiple.to_string());
        format!("{PROSE}\n${}$\n\n", identity.replace('M', &(2 * multiple).to_string()))
    };
    let mut paragraphs: Vec<_> = (0..identities).map(paragraph).collect();
    paragraphs.insert(identities / 2, "$10000\\sin x = \\sin 2x$\n\n".to_owned());
    let text = paragraphs.concat();
    println!("{} kB, {identities} identities", text.len() / 1000);

    let mut client = Client::start();
    let (opening, diagnostics) = timed(|| {
        client.open(URI, &text);
        client.diagnostics(URI, 1)
    });
    let range = json!({"start": at(0, 0), "end": at(3 * identities + 3, 0)});
    let params = json!({"textDocument": {"uri": URI}, "range": range});
    let proved = client.request("textDocument/inlayHint", params).as_array().map(Vec::len);
    assert_eq!((diagnostics.len(), proved), (1, Some(identities)), "the work was not all done");
    println!("  first diagnostics  {opening:.1?}");

    let line = 3 * (identities / 2);
    let number = json!({"start": at(line, 1), "end": at(line, 6)});
    let mut memory = Vec::new();
    let keystroke = |count: i64| {
        // Each edit makes a formula that no cache has seen.
        let change = json!([{"range": number, "text": (10_000 + count).to_string()}]);
        let (latency, diagnostics) = timed(|| {
            client.change(URI, count + 1, change);
            client.diagnostics(URI, count + 1)
        });
        assert_eq!(diagnostics.len(), 1);
        if count % (keystrokes / 5) == 0 {
            memory.extend(megabytes(&client, "VmRSS:"));
        }
        latency
    };
    report("keystroke", (1..=keystrokes).map(keystroke).collect());
    if let Some(peak) = megabytes(&client, "VmHWM:") {
        println!("  resident MB        {memory:?} after each fifth of the edits, {peak} at most");
    }
}

/// Asks for a hover, with images, and for the actions, in each side that holds trigonometry.
fn asking(folder: &Path) {
    let capabilities = json!({"general": {"positionEncodings": ["utf-8"]}});
    let options = json!({"hoverImages": true});
    let mut client =
        Client::start_with(json!({"capabilities": capabilities, "initializationOptions": options}));
    let (mut hovers, mut menus) = (Vec::new(), Vec::new());
    let folder = folder.canonicalize().expect("a folder");
    for file in ignore::Walk::new(&folder).flatten().map(ignore::DirEntry::into_path) {
        let extension = file.extension().and_then(|it| it.to_str()).unwrap_or_default();
        if !["md", "qmd", "tex"].contains(&extension) {
            continue;
        }
        let text = String::from_utf8_lossy(&std::fs::read(&file).expect("a file")).into_owned();
        let uri = String::from(Url::from_file_path(file).expect("an absolute path"));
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
