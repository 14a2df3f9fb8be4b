//! The command line, through the real binary.

#![cfg(test)]

mod check;
mod formulas;
mod limits;
mod loose;
mod manual;
mod released;
mod workflow;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// A folder to run in.
struct Project(TempDir);

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            project.write(name, text.as_bytes());
        }
        project
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_trigls"));
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        self.feed(arguments, b"")
    }

    fn feed(&self, arguments: &[&str], input: &[u8]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Outcome {
    fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of every line.
    fn field(&self, name: &str) -> Vec<Value> {
        self.json_lines().iter().map(|line| line[name].clone()).collect()
    }
}

fn run(arguments: &[&str]) -> Outcome {
    Project::new(&[]).run(arguments)
}

#[test]
fn wrong_usage_has_status_2() {
    for arguments in [
        &["check", "--fix", "--diff"][..],
        &["prove"],
        &["frobnicate"],
        &["simplify", "--no-step"],
        &["simplify", "x", "--batch"],
        &["simplify", "x", "--transforms", "magic"],
    ] {
        let outcome = run(arguments);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (2, ""), "{arguments:?}");
    }
}

#[test]
fn the_version_is_the_crate_s() {
    assert_eq!(run(&["--version"]).stdout, format!("trigls {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for (arguments, input) in [
        (&["check", "--all", "-"][..], "$\\sin 0 = 0$"),
        (&["prove", "--batch"], "{\"input\": \"x = x\"}\n"),
    ] {
        let project = Project::new(&[]);
        let mut child = project.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}
