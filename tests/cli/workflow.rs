//! An author's work on a project: includes, fixes, baselines, and each kind of file.

use std::fs;
use std::process::Command;

use encoding_rs::WINDOWS_1252;
use serde_json::{Value, json};

use super::{Outcome, Project, run};

const SLIP: &str = "We have $\\cos 2u = \\cos^2 u + \\sin^2 u$.\n";

fn mended(text: &str) -> String {
    text.replace("u + ", "u - ")
}

impl Project {
    fn records(&self, arguments: &[&str]) -> Outcome {
        self.run(&[&["check", "--format", "json"], arguments].concat())
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn no_path_means_the_current_folder_with_every_kind_of_file() {
    let notebook = json!({"cells": [{"cell_type": "markdown", "source": SLIP}]}).to_string();
    let pretext = r"<section><p>We have <m>\cos\pi = 1</m>.</p></section>";
    let project = Project::new(&[
        ("a.Rnw", SLIP),
        ("a.ipynb", &notebook),
        ("a.jmd", SLIP),
        ("a.ptx", pretext),
        ("a.rst", SLIP),
        ("a.xml", pretext),
        ("other.xml", &format!("<project>{SLIP}")),
    ]);
    project.write("binary.xml", &[0; 100]);
    let outcome = project.records(&[]);
    assert_eq!(outcome.field("file"), ["a.Rnw", "a.ipynb", "a.jmd", "a.ptx", "a.rst", "a.xml"]);
    assert!(outcome.stderr.starts_with("Checked 6 files"), "{}", outcome.stderr);
}

#[test]
fn a_named_file_brings_in_what_it_includes_once_with_its_macros() {
    let project = Project::new(&[
        ("root/main.tex", r"\def\nil{0}\usepackage{own}\input{../far/one}\input{../far/one}"),
        ("root/own.sty", SLIP),
        ("far/one.tex", r"$\cos\nil = 0$ \input{../far/two}"),
        ("far/two.tex", SLIP),
        (
            "book.ptx",
            r#"<pretext><xi:include href="p/info.xml"/><xi:include href="p/a.xml"/></pretext>"#,
        ),
        ("p/info.xml", r"<docinfo><macros>\def\nil{0}</macros></docinfo>"),
        ("p/a.xml", r"<section><p><m>\cos\nil = 0</m></p></section>"),
    ]);
    let files = |arguments: &[&str]| project.records(arguments).field("file");
    assert_eq!(files(&["root/main.tex"]), ["far/one.tex", "far/two.tex"]);
    assert_eq!(files(&["root/main.tex", "far/two.tex"]), ["far/one.tex", "far/two.tex"]);
    assert!(files(&["--no-follow", "root/main.tex"]).is_empty());
    assert_eq!([files(&["book.ptx"]), files(&["p"])], [["p/a.xml"], ["p/a.xml"]]);
}

#[test]
fn a_notebook_gives_one_finding_however_it_is_saved() {
    let cells = |source: Value| json!({"cells": [{"cell_type": "code", "source": ""}, {"cell_type": "markdown", "source": source}]});
    let lines = cells(json!(["é\n", "\n", SLIP]));
    let pretty = serde_json::to_string_pretty(&lines).unwrap();
    for saved in [
        cells(json!(format!("é\r\n\r\n{SLIP}"))).to_string(),
        lines.to_string().replace('é', r"\u00e9"),
        format!("\u{feff}{}", pretty.replace('\n', "\r\n")),
    ] {
        let project = Project::new(&[("a.ipynb", &saved)]);
        let [record] = &project.records(&[]).json_lines()[..] else { panic!("{saved}") };
        let offset = |field: &str| record[field].as_u64().unwrap() as usize;
        assert_eq!(&saved[offset("start")..offset("end")], r"\\cos 2u = \\cos^2 u + \\sin^2 u");
        assert_eq!(record["cell"], 2);
        project.run(&["check", "--fix"]);
        assert_eq!(project.read("a.ipynb"), mended(&saved).as_bytes());
    }
}

#[test]
fn a_broken_file_is_named_with_its_place_and_the_run_goes_on() {
    let project =
        Project::new(&[("a.ipynb", "{\n \"cells\": [,]}"), ("b.ptx", "\n<p>"), ("c.md", SLIP)]);
    let outcome = project.records(&[]);
    assert_eq!((outcome.status, outcome.field("file")), (2, vec![json!("c.md")]));
    assert!(outcome.stderr.contains("a.ipynb:2:12: ") && outcome.stderr.contains("b.ptx:2:1: "));
}

#[test]
fn git_applies_the_diff() {
    let apart = format!("{SLIP}{}{SLIP}\n{SLIP}{SLIP}", "\n".repeat(9));
    let files = [
        ("a.md", apart.as_str()),
        ("b c.md", SLIP.trim_end()),
        ("d/é.tex", &format!("\u{feff}{}", apart.replace('\n', "\r\n"))),
    ];
    let project = Project::new(&files);
    let outcome = project.run(&["check", "--diff"]);
    assert_eq!((outcome.status, project.read("a.md")), (1, apart.clone().into_bytes()));
    project.write("fixes.diff", outcome.stdout.as_bytes());
    let git =
        Command::new("git").args(["apply", "fixes.diff"]).current_dir(project.0.path()).output();
    assert!(git.unwrap().status.success(), "{}", outcome.stdout);
    for (name, text) in files {
        assert_eq!(project.read(name), mended(text).as_bytes(), "{name}");
    }
}

#[test]
fn a_fix_keeps_every_other_byte() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 5] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| [text.as_bytes(), b"\xff"].concat(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| WINDOWS_1252.encode(text).0.into(),
    ];
    for encode in encodings {
        let (project, text) = (Project::new(&[]), format!("Déjà vu, été.\n\n{SLIP}\n{SLIP}"));
        project.write("a.md", &encode(&text));
        let outcome = project.run(&["check", "--fix"]);
        assert_eq!((outcome.status, project.read("a.md")), (0, encode(&mended(&text))));
        assert!(outcome.stderr.ends_with("Made 2 fixes.\n"), "{}", outcome.stderr);
    }
}

#[test]
fn only_the_one_small_edit_is_made() {
    let text = r"We have the identity $\sin 3u = \cos u + \tan^2 u + 7$.";
    let project = Project::new(&[("a.md", text)]);
    assert_eq!((project.run(&["check", "--fix"]).status, project.read("a.md")), (1, text.into()));
}

#[cfg(unix)]
#[test]
fn a_fix_keeps_modes_and_links_and_respects_a_read_only_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new(&[("real/a.txt", SLIP), ("locked.md", SLIP)]);
    let path = |name| project.0.path().join(name);
    symlink("real/a.txt", path("link.md")).unwrap();
    fs::set_permissions(path("real/a.txt"), fs::Permissions::from_mode(0o751)).unwrap();
    fs::set_permissions(path("locked.md"), fs::Permissions::from_mode(0o444)).unwrap();
    let outcome = project.run(&["check", "--fix"]);
    assert!(outcome.status == 2 && outcome.stderr.contains("cannot fix locked.md"));
    assert_eq!(
        [project.read("real/a.txt"), project.read("locked.md")],
        [mended(SLIP).as_bytes(), SLIP.as_bytes()]
    );
    assert!(path("link.md").is_symlink());
    assert_eq!(fs::metadata(path("real/a.txt")).unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn a_baseline_knows_moved_findings_and_no_more_of_them() {
    let project = Project::new(&[("notes/a.md", SLIP)]);
    assert_eq!(project.run(&["check", "--write-baseline", "known.json"]).status, 0);
    let moved = format!("# New\n\n{}", SLIP.replace(" = ", "\n="));
    project.write("notes/a.md", moved.as_bytes());
    let mut from_inside = project.command(&["check", "--fix", "--baseline", "../known.json"]);
    assert!(
        from_inside.current_dir(project.0.path().join("notes")).output().unwrap().status.success()
    );
    assert_eq!(project.read("notes/a.md"), moved.as_bytes());
    project.write("notes/a.md", format!("{moved}\n{SLIP}").as_bytes());
    project.write("b.md", SLIP.as_bytes());
    let outcome = project.records(&["--baseline", "known.json"]);
    assert_eq!((outcome.status, outcome.field("line")), (1, vec![json!(1), json!(6)]));
}

#[test]
fn a_baseline_that_cannot_be_read_stops_the_run() {
    for (text, reason) in
        [(r#"{"version": 2, "files": 0}"#, "only version 1"), ("{", "line 1"), ("{}", "`version`")]
    {
        let outcome = Project::new(&[("known.json", text)]).records(&["--baseline", "known.json"]);
        let is_named = outcome.stderr.contains("known.json") && outcome.stderr.contains(reason);
        assert!(outcome.status == 2 && is_named, "{}", outcome.stderr);
    }
}

#[test]
fn what_was_not_understood_is_listed_on_request() {
    let project = Project::new(&[("a.tex", "\n$\\sin u = \\cos u \\mystery$")]);
    assert!(project.records(&["--all"]).stdout.is_empty());
    let record = &project.records(&["--unread"]).json_lines()[0];
    let found = json!([
        record["verdict"],
        record["line"],
        record["token"]["text"],
        record["token"]["column"]
    ]);
    assert_eq!(found, json!(["unread", 2, r"\mystery", 18]));
}

#[test]
fn a_finding_names_what_it_used() {
    let project =
        Project::new(&[("a.md", "Let $g(t) = t\\cos t$.\nThen $g'(t) = \\cos t + t\\sin t$.\n")]);
    let used = &project.records(&[]).json_lines()[0]["uses"][0];
    assert_eq!(json!([used["line"], used["start"]]), json!([1, 5]));
    assert!(project.run(&["check"]).stdout.contains("stated here"));
}

#[test]
fn the_flag_for_scope_overrides_the_setting() {
    let project =
        Project::new(&[("a.md", "$(a+1)^2 = a^2 + 2a + 1$"), ("trigls.toml", "scope = 'all'")]);
    assert_eq!(project.records(&["--all"]).field("verdict"), ["proved"]);
    assert!(project.records(&["--all", "--scope", "trig"]).stdout.is_empty());
}

#[test]
fn a_missing_macro_file_is_named_once() {
    let project =
        Project::new(&[("a.md", ""), ("b.md", ""), ("trigls.toml", "macro-files = ['gone.tex']")]);
    let outcome = project.run(&["check"]);
    assert_eq!((outcome.status, outcome.stderr.matches("gone.tex").count()), (0, 1));
}

#[test]
fn a_finding_far_along_a_line_keeps_its_column() {
    let outcome = Project::new(&[("a.md", &("é ".repeat(1_000) + SLIP))]).run(&["check"]);
    assert!(
        outcome.stdout.contains("--> a.md:1:2010\n") && !outcome.stdout.contains(":::"),
        "{}",
        outcome.stdout
    );
}

#[test]
fn no_command_passes_control_characters_on() {
    let odd = "\\sin \u{9b}31m \x1b[2J u = 1";
    for arguments in [
        &["prove", odd][..],
        &["solve", "--format", "json", odd],
        &["explain", odd],
        &["check", odd],
    ] {
        let Outcome { stdout, stderr, .. } = run(arguments);
        let output = stdout + &stderr;
        assert!(!output.is_empty() && !output.contains(['\u{9b}', '\x1b']), "{output:?}");
    }
}

#[test]
fn the_program_describes_itself() {
    assert!(run(&["explain", "false-step"]).stdout.contains("false-step = \"off\""));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(run(&["completions", shell]).stdout.contains("write-baseline"), "{shell}");
    }
    assert!(run(&["generate", "man"]).stdout.contains(r"\-\-write\-baseline"));
    let schema = include_str!("../../trigls.schema.json");
    assert_eq!(run(&["generate", "schema"]).stdout, schema, "run `trigls generate schema` again");
}
