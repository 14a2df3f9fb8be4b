use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use super::{Project, run};

#[test]
fn the_first_line_and_the_status_give_the_answer() {
    for (arguments, status, expected) in [
        (&["prove", r"\tan x\cos x = \sin x"][..], 0, "✓ Proved"),
        (&["prove", r"-\sin x = \sin(-x)"], 0, "✓ Proved"),
        (&["prove", r"$\sin 2x \equiv 2\sin x\cos x$"], 0, "✓ Proved"),
        (&["prove", r"\cos(a \pm b) = \cos a\cos b \mp \sin a\sin b"], 0, "✓ Proved"),
        (&["prove", r"\cos(a \pm b) = \cos a\cos b \pm \sin a\sin b"], 1, "✗ Refuted"),
        (&["prove", r"\sin x = \pm\sqrt{1 - \cos^2 x}"], 0, "✓ Proved"),
        (
            &["prove", r"\sin 0 = 0 = \cos 0"],
            1,
            "✗ Refuted: the left side is 0 and the right side is 1",
        ),
        (&["prove", "f(x) = f(y)"], 1, "? Unknown"),
        (&["prove", "sqrt(x^2) = -x", "--assume", "-1 < x < 0"], 0, "✓ Proved"),
        (&["simplify", "sin(x)^2 + cos(x)^2 + 2*pi - 1"], 0, "2π"),
        (&["simplify", r"\{\sin 0, 1 - \sin^2 x < \cos 0\}"], 0, "0, cos²x < 1"),
        (&["expand", r"\sin 2x", "--format", "latex"], 0, r"2\sin x\cos x"),
        (&["factor", r"\sin 3x + \sin x"], 0, "2 sin 2x cos x"),
        (&["reduce", r"2\sin x\cos x"], 0, "sin 2x"),
        (&["canonical", r"\cos^2 x - \sin^2 x"], 0, "cos 2x"),
        (&["solve", r"\sin x = 2"], 0, "no solution"),
        (&["solve", r"\cos x = 0", "--assume", "0 < x < pi"], 0, "x = π/2\nwhere 0 < x < π"),
        (&["solve", r"\sin x = y"], 0, "(x = arcsin y + 2kπ or"),
        (&["solve", r"\sin x = \cos y"], 1, "? Cannot answer"),
    ] {
        let outcome = run(&[arguments, &["--no-steps"]].concat());
        assert!(outcome.stdout.starts_with(expected), "{arguments:?}: {}", outcome.stdout);
        assert_eq!(outcome.status, status, "{arguments:?}");
    }
}

#[test]
fn a_fault_is_pointed_at() {
    let outcome = run(&["simplify", r"\sin x + \foo x"]);
    assert_eq!((outcome.status, outcome.stdout.as_str()), (2, ""));
    assert!(outcome.stderr.contains("\\sin x + \\foo x\n |          ^^^^"), "{}", outcome.stderr);
    assert!(run(&["simplify", "x", "--assume", "x >"]).stderr.contains("| x >"));
    assert!(run(&["prove", r"\sin x"]).stderr.contains("expected an equality"));
}

#[test]
fn steps_are_written_in_each_format() {
    let formula = r"\sin 4x = 2\sin 2x\cos 2x";
    let answer = &run(&["prove", formula, "--format", "json"]).json_lines()[0];
    assert_eq!(answer["start"], r"\sin 4x");
    assert_eq!(answer["steps"][0]["result"], r"2\sin 2x\cos 2x");
    let rule = answer["steps"][0]["rule"].as_str().unwrap();
    let text = format!("✓ Proved in 1 step\n\n  sin 4x\n= 2 sin 2x cos 2x   {rule}\n");
    assert_eq!(run(&["prove", formula]).stdout, text);

    let latex = run(&["prove", formula, "--format", "latex"]).stdout;
    let document = format!("$$\n{latex}$$\n");
    let checked =
        Project::new(&[("a.md", &document)]).run(&["check", "--all", "--format", "json", "."]);
    assert_eq!(checked.field("verdict"), ["proved"]);
}

#[test]
fn a_batch_has_one_answer_for_each_line() {
    let questions = [
        json!({"input": r"\sin(x + 2k\pi) = \sin x", "assume": [r"k \in \mathbb{Z}"]}).to_string(),
        json!({"input": r"\sin(x = 1"}).to_string(),
        "not json".to_owned(),
        json!({"input": r"\cos 0 = 2"}).to_string(),
    ];
    let outcome = Project::new(&[]).feed(&["prove", "--batch"], questions.join("\r\n").as_bytes());
    assert_eq!(json!(outcome.field("verdict")), json!(["proved", null, null, "refuted"]));
    let is_error: Vec<bool> = outcome.field("error").iter().map(|text| text.is_string()).collect();
    assert_eq!(is_error, [false, true, true, false]);
    assert_eq!(outcome.field("counterexample")[3], json!({"point": {}, "left": "1", "right": "2"}));
    assert_eq!(outcome.status, 1);
}

#[test]
fn a_batch_answers_before_the_next_line_comes() {
    let project = Project::new(&[]);
    let mut child = project.command(&["solve", "--batch"]).spawn().unwrap();
    writeln!(child.stdin.as_ref().unwrap(), "{}", json!({"input": r"2\cos x = 1"})).unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let answer: serde_json::Value = serde_json::from_str(&line).unwrap();
    assert_eq!(answer["roots"], json!([r"\frac{\pi}{3}", r"\frac{5\pi}{3}"]));
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_settings_give_macros_and_options_and_flags_override_them() {
    let settings = "macros.sq = '\\left(#1\\right)^2'\nsimplify.transforms = ['cancel']";
    let project = Project::new(&[("trigls.toml", settings)]);
    let command = ["simplify", r"\sq{\sin x} + \sq{\cos x}", "--no-steps"];
    assert_eq!(project.run(&command).stdout, "sin²x + cos²x\n");
    assert_eq!(
        project.run(&[&command[..], &["--transforms", "cancel,pythagoras"]].concat()).stdout,
        "1\n"
    );
}

#[test]
fn the_reading_is_shown_where_another_was_possible() {
    let reading = |command, input| run(&[command, input, "--format", "json"]).field("reading");
    assert_eq!(
        reading("prove", r"\cos 2\cdot 30^\circ = \frac12"),
        [r"\cos(2 \cdot 30^\circ) = \frac{1}{2}"]
    );
    assert_eq!(reading("simplify", r"\sin x/2"), [r"\sin\left(\frac{x}{2}\right)"]);
    assert_eq!(reading("solve", r"\sin x = 0"), [json!(null)]);
    assert!(run(&["solve", r"\sin x/2 = 1"]).stdout.contains("read as sin(x/2) = 1"));
}

#[test]
fn prove_takes_each_kind_of_statement() {
    for (input, assumption, verdict, status) in [
        (r"\sin 1 = 0.84\ldots", "x > 0", "rounded", 0),
        (r"\sin 1 = 0.84", "x > 0", "refuted", 1),
        (r"\cos i = 0", r"i = \frac\pi2", "proved", 0),
        (r"\arcsin e = \frac\pi6", r"e = \frac12", "proved", 0),
        (r"\sin x < x", "x > 0", "proved", 0),
        (r"\int\sin 2x\,dx = \sin^2 x + C = -\cos^2 x + C", "x > 0", "proved", 0),
        (r"\sin x = 0 \iff x = k\pi", r"k \in \mathbb{Z}", "proved", 0),
        (r"\sin 2x = \sin x \implies \cos x = \frac12", "y > 0", "refuted", 1),
    ] {
        let outcome = run(&["prove", input, "--assume", assumption, "--format", "json"]);
        assert_eq!(
            (outcome.field("verdict"), outcome.status),
            (vec![json!(verdict)], status),
            "{input}"
        );
    }
}
