//! The command line: `check`, the formula commands, and the way into the language server.

mod arguments;
mod check;
mod explain;
mod formula;
mod generate;
mod terminal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use clap::Parser;

use crate::lsp;
use arguments::{Arguments, Command};
use formula::Operation;

/// How a run ends, from the best to the worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    /// Clean, or proved.
    Success = 0,
    /// Warnings, refuted, or unknown.
    Findings = 1,
    /// Wrong usage, or input that cannot be read.
    Trouble = 2,
}

/// Runs the `trigls` program on the arguments of this process.
pub fn run() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        // The message quotes the arguments.
        Err(failure) if failure.use_stderr() => {
            terminal::tell(terminal::disarmed(failure.to_string().trim_end(), &[]).as_ref());
            return ExitCode::from(Status::Trouble as u8);
        }
        Err(help) => help.exit(),
    };
    let Some(command) = arguments.command else {
        if !arguments.stdio && io::stdin().is_terminal() {
            terminal::tell(
                "trigls is waiting for an editor. See `trigls --help` for its commands.",
            );
        }
        return lsp::serve();
    };
    let outcome = match &command {
        Command::Check(arguments) => check::run(arguments),
        Command::Explain { code } => show(explain::explanation(*code).as_bytes()),
        Command::Completions { shell } => show(&generate::completions(*shell)),
        Command::Generate { artifact } => {
            generate::artifact(*artifact).and_then(|it| show(it.as_bytes()))
        }
        Command::Prove(arguments) => formula::run(Operation::Prove, arguments),
        Command::Simplify { formula, tuning } => formula::run(Operation::Simplify(tuning), formula),
        Command::Expand(arguments) => formula::run(Operation::Expand, arguments),
        Command::Factor(arguments) => formula::run(Operation::Factor, arguments),
        Command::Reduce(arguments) => formula::run(Operation::Reduce, arguments),
        Command::Canonical(arguments) => formula::run(Operation::Canonical, arguments),
        Command::Solve { arguments, unknown } => {
            formula::run(Operation::Solve(unknown.as_deref()), arguments)
        }
    };
    let status = outcome.unwrap_or_else(|failure| terminal::complain(&failure));
    ExitCode::from(status as u8)
}

fn show(text: &[u8]) -> io::Result<Status> {
    terminal::print(text).map(|_| Status::Success)
}
