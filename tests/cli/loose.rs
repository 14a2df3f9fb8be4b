//! Random expressions, written as loosely as people write them. Each command's answer is checked
//! against the value of the tree that was printed, which this file computes by itself.

use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use super::Project;

const CASES: usize = 40;
/// A point within the assumptions, as `x` and `n`.
const X: f64 = 0.7;
const N: f64 = 3.0;
const ASSUMPTIONS: [&str; 2] = [r"0 < x < \frac{\pi}{2}", r"n \in \mathbb{Z}"];

/// Some LaTeX, and the value that its author means.
#[derive(Debug, Clone)]
struct Written(String, f64);

fn arguments() -> impl Strategy<Value = (&'static str, f64)> {
    select(vec![
        (" x", X),
        (" 2x", 2.0 * X),
        ("(x)", X),
        (" x/2", X / 2.0),
        (r"\frac x3", X / 3.0),
        (r"\pi x", PI * X),
        (r" 2\pi(1 - x)", 2.0 * PI * (1.0 - X)),
        (r"\frac{\pi}{6}(x - 2)", PI / 6.0 * (X - 2.0)),
        ("(n + 1)x", (N + 1.0) * X),
        (r"\frac{n\pi}{4}", N * PI / 4.0),
        (r"\left(x + n\pi\right)", X + N * PI),
        (r" 2\tan^{-1}x", 2.0 * X.atan()),
        (r" 2\cdot 15^\circ", PI / 6.0),
        (r"\pi/5", PI / 5.0),
    ])
}

fn calls() -> impl Strategy<Value = Written> {
    let sine: fn(f64) -> f64 = f64::sin;
    let functions = vec![
        (r"\sin", sine),
        (r"\cos", f64::cos),
        (r"\mathrm{sen}", sine),
        (r"\tan", f64::tan),
        (r"\cos^2", |angle| angle.cos().powi(2)),
    ];
    (select(functions), arguments()).prop_map(|((name, function), (argument, angle))| {
        Written(format!("{name}{argument}"), function(angle))
    })
}

fn expressions() -> impl Strategy<Value = Written> {
    (calls(), calls(), 0..5).prop_map(|(Written(one, a), Written(other, b), shape)| match shape {
        0 => Written(format!("{one} + {other}"), a + b),
        1 => Written(format!("2{one}{other}"), 2.0 * a * b),
        2 => Written(format!(r"\frac12{one} - {other}"), a / 2.0 - b),
        3 => Written(format!(r"\sqrt{{\left({one}\right)^2}}"), a.abs()),
        _ => Written(format!(r"\frac{{{one}}}{{2 + \left({other}\right)^2}}"), a / (2.0 + b * b)),
    })
}

fn batch(command: &str, inputs: impl Iterator<Item = String>, assume: &[&str]) -> Vec<Value> {
    let lines: String =
        inputs.map(|input| format!("{}\n", json!({"input": input, "assume": assume}))).collect();
    Project::new(&[]).feed(&[command, "--batch", "--no-steps"], lines.as_bytes()).json_lines()
}

/// Whether each text is within a millionth of its value at the point, by interval arithmetic.
fn are_close(pairs: &[(&str, f64)]) -> Vec<bool> {
    let at_point = [format!("x = {X}"), format!("n = {N}")];
    let claims = pairs
        .iter()
        .map(|(text, value)| format!(r"{:.7} < {text} < {:.7}", value - 1e-6, value + 1e-6));
    let answers = batch("prove", claims, &at_point.each_ref().map(String::as_str));
    assert_eq!(answers.len(), pairs.len());
    answers.iter().map(|answer| answer["verdict"] == "proved").collect()
}

#[test]
fn every_command_answers_for_what_the_author_meant() {
    let mut runner = TestRunner::deterministic();
    let written: Vec<_> =
        (0..CASES).map(|_| expressions().new_tree(&mut runner).unwrap().current()).collect();
    let spoiled: Vec<_> =
        written.iter().map(|Written(text, value)| (text.as_str(), value + 0.01)).collect();
    assert!(!are_close(&spoiled).contains(&true));
    for command in ["simplify", "expand", "factor", "reduce", "canonical"] {
        let answers = batch(command, written.iter().map(|it| it.0.clone()), &ASSUMPTIONS);
        assert!(answers.iter().all(|answer| answer["error"].is_null()), "{command}: {answers:?}");
        let answered = answers
            .iter()
            .zip(&written)
            .filter_map(|(it, input)| Some((it["result"].as_str()?, input)));
        let (pairs, inputs): (Vec<_>, Vec<_>) =
            answered.map(|(result, input)| ((result, input.1), input)).unzip();
        assert!(pairs.len() >= CASES / 4, "{command} answered only {}", pairs.len());
        for ((is_close, (result, _)), input) in
            are_close(&pairs).into_iter().zip(&pairs).zip(inputs)
        {
            assert!(is_close, "{command} {input:?} gave {result}");
        }
    }
}
