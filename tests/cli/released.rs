//! What version 0.1 promised to programs and configurations. Add to this file; never change it.

use serde_json::{Value, json};
use trigls::{Code, Finding, Fix, Language, Severity};

use super::Project;

const SLIP: &str = r"Recall $\cos 2x = \cos^2 x + \sin^2 x$.";

/// Every key of version 1.
const SETTINGS: &str = r#"
version = 1
exclude = ["drafts/"]
macro-files = ["preamble.tex"]
angles = "degrees"
assume = ['q \in \mathbb{Z}']
inlay-hints = false
hover-images = true

[macros]
half = '\frac{1}{2}'

[severity]
false-identity = "error"
false-step = "warning"
wrong-value = "information"
partly-true = "off"
unverified = "hint"
too-large = "hint"
bad-comment = "warning"

[simplify]
method = "search"
measure = "terms"
"#;

fn assert_holds(record: &Value, expected: &Value) {
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(record.get(field), Some(value), "{field} of {record}");
    }
}

#[test]
fn a_program_against_the_library() {
    let check: fn(&str, Language) -> Vec<Finding> = trigls::check;
    let Finding { code, severity, span, focus, message, fixes, ignore, .. } =
        check(SLIP, Language::Markdown).remove(0);
    assert_eq!(
        (code, severity, span, focus),
        (Code::FalseIdentity, Severity::Warning, 8..37, 8..37)
    );
    assert!(message.starts_with("not an identity") && ignore.is_some());
    let Fix { title, span, text, .. } = &fixes[0];
    assert_eq!((title.as_str(), span, text.as_str()), ("Change + to −", &(27..28), "-"));
    assert_eq!(check(SLIP, Language::Latex).len(), 1);

    let codes = [
        (Code::FalseIdentity, "false-identity", Severity::Warning),
        (Code::FalseStep, "false-step", Severity::Warning),
        (Code::WrongValue, "wrong-value", Severity::Warning),
        (Code::PartlyTrue, "partly-true", Severity::Information),
        (Code::Unverified, "unverified", Severity::Information),
        (Code::TooLarge, "too-large", Severity::Hint),
        (Code::BadComment, "bad-comment", Severity::Warning),
    ];
    for (code, name, severity) in codes {
        assert_eq!(
            (code.as_str(), code.to_string(), code.default_severity()),
            (name, name.into(), severity)
        );
        assert!(code.description().ends_with('.') && severity < Severity::Error);
    }
}

#[test]
fn the_fields_and_formats_of_check() {
    let project = Project::new(&[("a.md", SLIP)]);
    let outcome = project.run(&["check", "--all", "--format", "json", "a.md"]);
    let expected = json!({
        "file": "a.md", "start": 8, "end": 37, "line": 1, "column": 9, "end_line": 1, "end_column": 38,
        "verdict": "refuted", "severity": "warning", "code": "false-identity",
    });
    let record = &outcome.json_lines()[0];
    assert_holds(record, &expected);
    assert_holds(
        &record["fixes"][0],
        &json!({"title": "Change + to −", "start": 27, "end": 28, "text": "-"}),
    );
    assert!(record["message"].is_string());
    assert_eq!(outcome.status, 1);
    for (format, opening) in
        [("text", "warning[false-identity]"), ("github", "::warning"), ("sarif", "{")]
    {
        assert!(project.run(&["check", "--format", format, "a.md"]).stdout.starts_with(opening));
    }
    let piped = project
        .feed(&["check", "--format", "json", "--stdin-filename", "b.tex", "-"], SLIP.as_bytes());
    assert_eq!(piped.field("file"), ["b.tex"]);
    assert_eq!(project.run(&["check", "missing.md"]).status, 2);
}

#[test]
fn the_fields_of_the_formula_commands() {
    let project = Project::new(&[]);
    let refuted = json!({"point": {"x": r"\frac{\pi}{2}"}, "left": "0", "right": "2"});
    for (arguments, expected, status) in [
        (
            &["prove", r"\sin 2x = 2\sin x"][..],
            json!({"verdict": "refuted", "counterexample": refuted}),
            1,
        ),
        (
            &["prove", r"\tan x\cos x = \sin x"],
            json!({"verdict": "proved", "start": r"\tan x\cos x"}),
            0,
        ),
        (
            &["prove", r"\cos n\pi = (-1)^n", "--assume", r"n \in \mathbb{Z}"],
            json!({"verdict": "proved"}),
            0,
        ),
        (&["prove", r"\sin 30 = \frac12"], json!({"verdict": "refuted"}), 1),
        (&["prove", r"f(x) = \sin x"], json!({"verdict": "unknown"}), 1),
        (&["simplify", r"1 - \cos^2 x", "--method", "fu"], json!({"result": r"\sin^2 x"}), 0),
        (
            &["simplify", r"\cot x\sin x", "--measure", "size", "--no-steps"],
            json!({"result": r"\cos x"}),
            0,
        ),
        (&["expand", r"\sin 2x"], json!({"result": r"2\sin x\cos x"}), 0),
        (&["factor", r"\sin 3x + \sin x"], json!({"start": r"\sin 3x + \sin x"}), 0),
        (&["reduce", r"2\sin x\cos x"], json!({"result": r"\sin 2x"}), 0),
        (&["canonical", r"\sin^2 x + \cos^2 x"], json!({"result": "1"}), 0),
        (&["solve", r"\sin x = 0"], json!({"roots": ["0", r"\pi"]}), 0),
    ] {
        let outcome = project.run(&[arguments, &["--format", "json"]].concat());
        assert_holds(&outcome.json_lines()[0], &expected);
        assert_eq!(outcome.status, status, "{arguments:?}");
    }
    let both = project.run(&[
        "prove",
        r"\cos(a \pm b) = \cos a\cos b \mp \sin a\sin b",
        "--format",
        "json",
    ]);
    let parts = &both.json_lines()[0]["parts"];
    assert_holds(
        &parts[1],
        &json!({"claim": r"\cos(a - b) = \cos a\cos b + \sin a\sin b", "verdict": "proved"}),
    );
    assert!(parts[0]["steps"][0]["rule"].is_string() && parts[0]["steps"][0]["result"].is_string());
}

#[test]
fn settings_and_comments_of_version_1() {
    let notes = format!(
        "$\\sin 3 = \\cos 87$, $\\sin\\thirty = \\half$, $\\sin 180q = 0$\n\n{SLIP}\n\n\
         <!-- trigls: ignore -->\n{SLIP}\n\n<!-- trigls: off -->\n{SLIP}\n\n<!-- trigls: on -->\n\
         <!-- trigls: assume x > 0 -->\n<!-- trigls: identity -->\n$\\sinh|x| = \\sinh x$\n"
    );
    let files = [
        ("trigls.toml", SETTINGS),
        ("preamble.tex", r"\def\thirty{30}"),
        ("a.md", &notes),
        ("drafts/b.md", SLIP),
    ];
    let outcome = Project::new(&files).run(&["check", "--all", "--format", "json", "."]);
    assert_eq!(
        outcome.field("verdict"),
        ["proved", "proved", "proved", "refuted", "refuted", "refuted", "proved"]
    );
    assert_eq!(
        json!(outcome.field("severity")),
        json!([null, null, null, "error", null, null, null])
    );
}
