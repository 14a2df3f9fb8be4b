use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1252};
use serde_json::{Value, json};

use super::Project;

const TRUE: &str = "$\\sin^2 x + \\cos^2 x = 1$\n";
const FALSE: &str = "# Notes\n\nRecall $\\cos 2x = \\cos^2 x + \\sin^2 x$.\n";
const JSON: [&str; 4] = ["check", "--format", "json", "."];

#[test]
fn text_shows_the_place_the_fix_and_a_summary() {
    let outcome = Project::new(&[("a.md", FALSE), ("b.tex", TRUE)]).run(&["check", "."]);
    assert_eq!(outcome.status, 1);
    for expected in
        ["warning[false-identity]: ", "--> a.md:3:9", "^^^^^", "help: ", r"\cos^2 x - \sin^2 x"]
    {
        assert!(outcome.stdout.contains(expected), "{expected} is not in:\n{}", outcome.stdout);
    }
    assert_eq!(
        outcome.stderr,
        "Checked 2 files: 2 equalities read, 1 proved, 1 flagged, 0 not understood.\n"
    );
}

#[test]
fn a_clean_file_is_silent_unless_all_is_asked_for() {
    let project = Project::new(&[("a.md", TRUE)]);
    let outcome = project.run(&["check", "a.md"]);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (0, ""));
    let listed = project.run(&["check", "--all", "a.md"]).stdout;
    assert_eq!(listed, "a.md:1:2: proved: \\sin^2 x + \\cos^2 x = 1\n");
}

#[test]
fn folders_are_searched_in_order_without_what_is_ignored() {
    let project = Project::new(&[
        ("z.TEX", FALSE),
        ("b/cos^2 [draft] é.Rmd", FALSE),
        ("a.md", FALSE),
        ("a.txt", FALSE),
        ("build/a.md", FALSE),
        ("drafts/a.md", FALSE),
        (".gitignore", "build/"),
        ("trigls.toml", "exclude = ['drafts']"),
    ]);
    let outcome = project.run(&[&JSON[..], &["a.md", "drafts/a.md"]].concat());
    assert_eq!(outcome.field("file"), ["a.md", "b/cos^2 [draft] é.Rmd", "z.TEX"]);
}

#[test]
fn what_cannot_be_read_is_named_and_the_rest_is_checked() {
    let project =
        Project::new(&[("a.md", FALSE), ("b/b.md", FALSE), ("b/trigls.toml", "angle = 1")]);
    project.write("picture.md", &[0; 100]);
    let outcome = project.run(&[&JSON[..], &["missing.md"]].concat());
    assert_eq!((outcome.status, outcome.field("file")), (2, vec![json!("a.md")]));
    for expected in
        ["missing.md", "picture.md: it is not a text file", "trigls.toml:1: unknown field `angle`"]
    {
        assert!(outcome.stderr.contains(expected), "{}", outcome.stderr);
    }
}

#[test]
fn only_warnings_and_errors_fail_the_run() {
    for (level, status) in [("error", 1), ("information", 0)] {
        let settings = format!("severity.false-identity = '{level}'");
        let outcome = Project::new(&[("a.md", FALSE), ("trigls.toml", &settings)]).run(&JSON);
        assert_eq!((outcome.status, outcome.field("severity")), (status, vec![json!(level)]));
    }
}

#[test]
fn standard_input_can_take_a_name() {
    let project = Project::new(&[]);
    let text = b"a % $\\cos 0 = 2$\n";
    assert_eq!(project.feed(&["check", "--format", "json", "-"], text).field("file"), ["-"]);
    assert_eq!(project.feed(&["check", "-", "--stdin-filename", "a.tex"], text).status, 0);
}

#[test]
fn every_encoding_gives_the_same_finding_at_its_own_offsets() {
    type Encode = fn(&str) -> Vec<u8>;
    let cases: [(&str, &[u8], Encode); 9] = [
        ("📐 é", b"", |text| text.into()),
        ("📐 é", b"\xEF\xBB\xBF", |text| text.replace('\n', "\r\n").into()),
        ("📐 é", b"", |text| text.replace('\n', "\r").into()),
        ("📐 é", b"\xFF\xFE", |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("📐 é", b"", |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Größe:\u{A0}", b"", |text| WINDOWS_1252.encode(text).0.into()),
        ("Значение синуса прямого угла:", b"", |text| {
            WINDOWS_1251.encode(text).0.into()
        }),
        ("直角的正弦值是我们熟悉的结果", b"", |text| GBK.encode(text).0.into()),
        (&"é".repeat(600), b"", |text| text.into()),
    ];
    for (prose, mark, encode) in cases {
        let (before, formula) = (format!("one\n\n{prose} $"), "\\sin 90° = 0");
        let project = Project::new(&[]);
        project.write("a.md", &[mark, &encode(&format!("{before}{formula}$\n"))].concat());
        let finding = &project.run(&JSON).json_lines()[0];
        let start = mark.len() + encode(&before).len();
        let place = ["code", "line", "column", "start", "end"].map(|field| &finding[field]);
        let expected = json!([
            "wrong-value",
            3,
            prose.chars().count() + 3,
            start,
            start + encode(formula).len()
        ]);
        assert_eq!(json!(place), expected, "{prose}");
    }
}

#[test]
fn a_fix_applies_to_the_file_as_stored() {
    let mut text = format!("\u{FEFF}é {FALSE}");
    let project = Project::new(&[("a.md", &text)]);
    let fix = &project.run(&JSON).json_lines()[0]["fixes"][0];
    let offset = |field: &str| fix[field].as_u64().unwrap() as usize;
    text.replace_range(offset("start")..offset("end"), fix["text"].as_str().unwrap());
    project.write("a.md", text.as_bytes());
    assert_eq!(project.run(&[&JSON[..], &["--all"]].concat()).field("verdict"), ["proved"]);
}

#[test]
fn github_gets_one_escaped_command_for_each_finding() {
    let outcome = Project::new(&[("a, 100%.md", FALSE)]).run(&["check", "--format", "github", "."]);
    let expected = "::warning file=a%2C 100%25.md,line=3,endLine=3,col=9,endColumn=38,title=trigls (false-identity)::";
    assert!(outcome.stdout.starts_with(expected), "{}", outcome.stdout);
    assert_eq!(outcome.stdout.lines().count(), 1);
}

#[test]
fn sarif_is_one_log_with_rules_results_and_failures() {
    let outcome =
        Project::new(&[("a b.md", FALSE)]).run(&["check", "--format", "sarif", ".", "missing.md"]);
    let run = &serde_json::from_str::<Value>(&outcome.stdout).unwrap()["runs"][0];
    assert_eq!(run["results"][0]["ruleId"], run["tool"]["driver"]["rules"][0]["id"]);
    let location = json!({
        "artifactLocation": {"uri": "a%20b.md"},
        "region": {"startLine": 3, "startColumn": 9, "endLine": 3, "endColumn": 38},
    });
    assert_eq!(run["results"][0]["locations"][0]["physicalLocation"], location);
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
}

#[test]
fn a_document_cannot_steer_the_terminal() {
    let text = "\x1b[2J We have $\\cos\\pi = 1 \\label{\x1b[31m}$ and $\\cos 0 \\label{\x1b[1m} = 1$\u{9B}\n";
    let outcome = Project::new(&[("a.md", text)]).run(&["check", "--all", "."]);
    assert_eq!(outcome.status, 1);
    assert!(!outcome.stdout.contains(['\x1b', '\u{9B}']), "{:?}", outcome.stdout);
}
