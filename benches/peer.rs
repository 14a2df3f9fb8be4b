//! Times verdicts and simplification beside Maxima, on the statements that Maxima can prove.
//!
//! Maxima's start-up and the loading of its packages are left out. The time of trigls is that of
//! a whole process, from start to exit.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

/// In calculator notation, which both programs read.
const IDENTITIES: &str = include_str!("identities.txt");
/// Maxima is given the easiest check: the derivative of an antiderivative, or the step of an induction.
const CALCULUS: &str = include_str!("calculus.txt");
const RUNS: usize = 5;

/// `prove` stops at the first command that gives 0. `shorten` runs them all, as a user in search
/// of the shortest form would.
const MAXIMA_SETUP: &str = "
    display2d: false$ ratprint: false$ pi: %pi$
    commands: [trigsimp, lambda([u], trigsimp(trigexpand(u))), lambda([u], ratsimp(trigreduce(u))),
        lambda([u], ratsimp(exponentialize(u))), trigrat]$
    prove(u) := catch((for command in commands do if errcatch(command(u)) = [0] then throw(true), false))$
    shorten(u) := (for command in commands do errcatch(command(u)), true)$
    report(job, u) := block([start: elapsed_run_time(), done: job(ev(u))],
        print(\"timed\", done, elapsed_run_time() - start))$
    shorten(tan(x + 1))$ integrate(1/(3 + sin(x)), x, 0, pi)$ limit(sin(x)/x, x, 0)$
";

fn main() {
    let sides = || IDENTITIES.lines().filter_map(|line| line.split_once('='));
    let differences = sides().map(|(left, right)| format!("({left}) - ({right})"));
    verdicts("verdicts", IDENTITIES.lines().zip(differences).collect());

    let statements = CALCULUS.lines().filter_map(|line| line.split_once(" | "));
    verdicts("calculus", statements.map(|(ours, theirs)| (ours, theirs.to_string())).collect());

    let left_sides: Vec<_> = sides().map(|(left, _)| left).collect();
    let theirs = maxima("shorten", left_sides.iter().map(|side| side.to_string()));
    let ours = trigls(&["simplify"], &left_sides, |answer| answer["result"].is_string());
    report("simplify", theirs.iter().flatten().sum(), ours);
}

/// Each statement comes with the expression that Maxima must bring to 0.
fn verdicts(job: &str, statements: Vec<(&str, String)>) {
    let proofs = maxima("prove", statements.iter().map(|(_, difference)| difference.clone()));
    let proved = statements.iter().zip(&proofs).filter(|(_, time)| time.is_some());
    let provable: Vec<_> = proved.map(|((statement, _), _)| *statement).collect();
    println!("Maxima proves {} of {}", provable.len(), proofs.len());
    let ours = trigls(&["prove", "--no-steps"], &provable, |answer| answer["verdict"] == "proved");
    report(job, proofs.iter().flatten().sum(), ours);
}

/// Processor seconds for each input, or `None` where the job failed.
fn maxima(job: &str, inputs: impl Iterator<Item = String>) -> Vec<Option<f64>> {
    let requests: String = inputs.map(|input| format!("report({job}, '({input}))$\n")).collect();
    let output = run("maxima", &["--very-quiet"], &format!("{MAXIMA_SETUP}{requests}"));
    let reports = output.lines().filter_map(|line| line.strip_prefix("timed ")?.split_once(' '));
    let seconds = |text: &str| text.trim().parse().expect("a time");
    let times: Vec<_> =
        reports.map(|(done, time)| (done == "true").then(|| seconds(time))).collect();
    assert_eq!(times.len(), requests.lines().count(), "{output}");
    times
}

/// The median of the seconds that a whole batch takes.
fn trigls(arguments: &[&str], inputs: &[&str], is_done: fn(&Value) -> bool) -> f64 {
    let requests: String =
        inputs.iter().map(|input| format!("{}\n", json!({"input": input}))).collect();
    let mut times = [(); RUNS].map(|()| {
        let start = Instant::now();
        let output =
            run(env!("CARGO_BIN_EXE_trigls"), &[arguments, &["--batch"]].concat(), &requests);
        let seconds = start.elapsed().as_secs_f64();
        let answers = output.lines().map(|line| serde_json::from_str(line).expect("JSON"));
        assert_eq!(answers.filter(is_done).count(), inputs.len(), "{output}");
        seconds
    });
    times.sort_by(f64::total_cmp);
    times[RUNS / 2]
}

fn run(program: &str, arguments: &[&str], input: &str) -> String {
    let child =
        Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    child.stdin.take().expect("a pipe").write_all(input.as_bytes()).expect("a reader");
    String::from_utf8_lossy(&child.wait_with_output().expect("an exit").stdout).into_owned()
}

fn report(job: &str, theirs: f64, ours: f64) {
    let ratio = theirs / ours;
    println!(
        "{job}: Maxima {:.0} ms, trigls {:.1} ms, {ratio:.0} times as fast",
        theirs * 1e3,
        ours * 1e3
    );
}
