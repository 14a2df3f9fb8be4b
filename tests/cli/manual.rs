//! The examples of the README and of every page of the manual, run as they are printed.

use std::fs;
use std::path::Path;

use serde_json::json;

use super::Project;

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// The name and the text of each page.
fn pages() -> impl Iterator<Item = (String, String)> {
    let docs = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap();
    let names = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let names = names.filter(|name| name.ends_with(".md")).chain(["README.md".to_owned()]);
    names.map(|name| (name.clone(), page(&name)))
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Standard output and standard error of a line of shell, with the program on the path.
#[cfg(unix)]
fn shell(project: &Project, line: &str) -> [String; 2] {
    let folder = Path::new(env!("CARGO_BIN_EXE_trigls")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut command = std::process::Command::new("bash");
    command.args(["-c", line]).current_dir(project.0.path()).env("PATH", path);
    let output = command.env_remove("CLICOLOR_FORCE").output().unwrap();
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

/// A page may leave out what goes to standard error.
#[cfg(unix)]
#[test]
fn each_session_is_what_the_program_prints() {
    let mut count = 0;
    for (name, text) in pages() {
        let project = Project::new(&[]);
        for block in blocks(&text, "console") {
            for entry in format!("\n{block}").split("\n$ ").skip(1) {
                let (line, shown) = entry.split_once('\n').unwrap_or((entry, ""));
                let [output, messages] = shell(&project, line);
                if shown.trim_end() != output.trim_end() {
                    assert_eq!(shown.trim_end(), (output + &messages).trim_end(), "{name}: {line}");
                }
                count += 1;
            }
        }
    }
    assert!(count >= 10, "{count}");
}

/// The cells under a heading, each with the cell after it.
fn column<'a>(page: &'a str, heading: &str) -> Vec<[&'a str; 2]> {
    let cells = |row: &'a str| Vec::from_iter(row.trim_matches('|').split(" | ").map(str::trim));
    let mut found = Vec::new();
    for table in page.split("\n\n").filter(|block| block.starts_with("| ")) {
        let mut rows = table.lines().map(cells);
        let Some(place) = rows.next().unwrap().iter().position(|it| *it == heading) else {
            continue;
        };
        found.extend(rows.skip(1).map(|row| [row[place], row.get(place + 1).unwrap_or(&"")]));
    }
    found
}

/// The question in a cell: a formula, and after it any that it assumes.
fn question(cell: &str) -> String {
    let formulas = Vec::from_iter(cell.split('`').skip(1).step_by(2));
    format!("{}\n", json!({"input": formulas[0], "assume": formulas[1..]}))
}

#[test]
fn the_statements_in_tables_get_the_verdict_of_their_column() {
    let text = page("docs/calculus.md") + "\n" + &page("docs/deciding.md");
    for (heading, verdict) in [("Proved", "proved"), ("Refuted", "refuted")] {
        let rows = column(&text, heading);
        let questions: String = rows.iter().map(|[cell, _]| question(cell)).collect();
        let outcome =
            Project::new(&[]).feed(&["prove", "--batch", "--no-steps"], questions.as_bytes());
        let answers = outcome.json_lines();
        assert!(answers.len() == rows.len() && !rows.is_empty());
        for ([cell, remark], answer) in rows.iter().zip(answers) {
            assert_eq!(answer["verdict"], verdict, "{cell}");
            assert!(remark.is_empty() || answer["reason"] == *remark, "{cell}: {answer}");
        }
    }
}

#[test]
fn the_sample_documents_are_right() {
    for (name, text) in pages() {
        for sample in blocks(&text, "markdown") {
            let outcome = Project::new(&[("a.md", sample)]).run(&["check"]);
            assert!(outcome.status == 0 && !outcome.stderr.contains(" 0 proved"), "{name}");
        }
    }
}

#[test]
fn the_sample_settings_take_effect() {
    let text = page("docs/configuration.md");
    let project = Project::new(&[
        ("trigls.toml", blocks(&text, "toml").next().unwrap()),
        ("preamble.tex", r"\def\angle{30}"),
        ("a.md", r"$\sin\angle = \half$ and $\sin\paren{180k} = 0$"),
        ("drafts/b.md", r"$\sin 0 = 1$"),
    ]);
    let outcome = project.run(&["check", "--all", "--format", "json"]);
    assert_eq!(outcome.field("verdict"), ["proved", "proved"]);

    project.write("trigls.toml", b"version = 1\nangles = 'grads'");
    let (_, message) = blocks(&text, "text").next().unwrap().split_once("trigls.toml").unwrap();
    assert!(project.run(&["check"]).stderr.contains(message));
}

#[cfg(unix)]
#[test]
fn the_sample_baseline_holds_back_a_finding() {
    let project = Project::new(&[("a.md", r"$\sin 0 = 1$")]);
    let script = blocks(&page("docs/command-line.md"), "sh").collect::<String>();
    let [output, messages] = shell(&project, &script);
    assert!(output.is_empty() && messages.contains("holds back 1 finding"), "{messages}");
}
