//! The commands and their flags. The comments on them are the text of `--help`.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use crate::rewrite::{Measure, Method, SimplifyOptions, Transform};
use crate::settings::{Code, Scope};

const EXAMPLES: &str = r"Examples:
  trigls check notes/
  trigls prove '\frac{\sin 2x}{1 + \cos 2x} = \tan x'
  trigls simplify 'sqrt(1 - cos(x)^2)' --assume '0 < x < pi'

Exit status: 0 clean or proved; 1 warnings, refuted or unknown; 2 wrong usage or unreadable input.";

/// Checks the trigonometry in documents. With no command, it is a language server.
#[derive(Debug, Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// Run the language server on standard input and output (the default)
    #[arg(long)]
    pub stdio: bool,
    /// Some editors pass this to every server.
    #[arg(long = "clientProcessId", hide = true)]
    _client_process: Option<u32>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Find the mistakes in files and folders
    Check(CheckArguments),
    /// Prove an equality step by step, or give a counterexample
    Prove(FormulaArguments),
    /// Find the shortest form
    Simplify {
        #[command(flatten)]
        formula: FormulaArguments,
        #[command(flatten)]
        tuning: Tuning,
    },
    /// Take sums and multiples of angles apart
    Expand(FormulaArguments),
    /// Write as a product
    Factor(FormulaArguments),
    /// Turn products and powers into sums
    Reduce(FormulaArguments),
    /// Give the one form that all equal expressions share
    Canonical(FormulaArguments),
    /// Solve an equation or inequality exactly
    Solve {
        #[command(flatten)]
        arguments: FormulaArguments,
        /// The unknown; other letters are parameters [default: the one letter inside the functions]
        #[arg(long = "for", value_name = "LETTER")]
        unknown: Option<String>,
    },
    /// Say what a code means, with an example, and how to silence it
    Explain {
        #[arg(value_parser = code())]
        code: Code,
    },
    /// Print the script that completes commands and flags in a shell
    Completions { shell: Shell },
    /// Print the man page, or the JSON Schema of trigls.toml
    Generate { artifact: Artifact },
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum Artifact {
    Man,
    Schema,
}

#[derive(Debug, Args)]
pub struct CheckArguments {
    /// Files and folders; `-` is standard input
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Also list the equalities that have no finding, in text and json
    #[arg(long)]
    pub all: bool,
    /// Also list the equalities that were not understood, in text and json
    #[arg(long)]
    pub unread: bool,
    /// Do not check the files that a named file includes
    #[arg(long)]
    pub no_follow: bool,
    /// Print the likeliest fix of each finding as a unified diff
    #[arg(long, conflicts_with_all = ["fix", "format", "all", "unread"])]
    pub diff: bool,
    /// Apply each fix that is the one small edit that mends its formula
    #[arg(long)]
    pub fix: bool,
    /// Report only the findings that are not in this file
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record the findings in this file instead of reporting them
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["baseline", "diff", "format", "all", "unread"])]
    pub write_baseline: Option<PathBuf>,
    /// Which chains to check [default: trig]
    #[arg(long, value_enum)]
    pub scope: Option<Scope>,
    /// How to report
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    pub format: ReportFormat,
    /// Treat standard input as this file: its language, settings and macros
    #[arg(long, value_name = "PATH")]
    pub stdin_filename: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
    Github,
    Sarif,
}

#[derive(Debug, Args)]
pub struct FormulaArguments {
    /// LaTeX, or plain text such as `sin(x)^2 + 2*pi`
    #[arg(allow_hyphen_values = true, value_parser = formula)]
    #[arg(required_unless_present = "batch", conflicts_with = "batch")]
    pub formula: Option<String>,
    /// Take a condition for granted, such as `0 < x < \pi` or `n \in \mathbb{Z}`; repeatable
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    pub assume: Vec<String>,
    /// Give only the answer
    #[arg(long)]
    pub no_steps: bool,
    /// How to write the answer
    #[arg(long, value_enum, default_value_t = AnswerFormat::Text)]
    pub format: AnswerFormat,
    /// Answer one {"input": ..., "assume": [...]} a line from standard input, in json
    #[arg(long)]
    pub batch: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum AnswerFormat {
    Text,
    Latex,
    Json,
}

#[derive(Debug, Args)]
pub struct Tuning {
    /// A search over all transforms, or Fu's method alone [default: search]
    #[arg(long, value_parser = one_of::<Method>(Method::NAMES))]
    method: Option<Method>,
    /// What the search keeps small [default: size]
    #[arg(long, value_parser = one_of::<Measure>(Measure::NAMES))]
    measure: Option<Measure>,
    /// What the search may try, parted by commas [default: all]
    #[arg(long, value_delimiter = ',', value_parser = one_of::<Transform>(Transform::NAMES))]
    transforms: Option<Vec<Transform>>,
}

impl Tuning {
    /// The flags that were given, over the options from the settings.
    pub fn over(&self, options: SimplifyOptions) -> SimplifyOptions {
        SimplifyOptions {
            method: self.method.unwrap_or(options.method),
            measure: self.measure.unwrap_or(options.measure),
            transforms: self.transforms.clone().map_or(options.transforms, Into::into),
        }
    }
}

fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync + 'static> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

fn code() -> impl TypedValueParser<Value = Code> {
    let named = |name: String| Code::ALL.into_iter().find(|code| code.as_str() == name);
    PossibleValuesParser::new(Code::ALL.map(Code::as_str))
        .try_map(move |name| named(name).ok_or("there is no such code"))
}

/// A formula may begin with a minus, but a misspelt flag is no formula.
fn formula(text: &str) -> Result<String, &'static str> {
    let is_flag = text
        .strip_prefix("--")
        .is_some_and(|name| name.bytes().take_while(u8::is_ascii_lowercase).count() > 1);
    if is_flag { Err("there is no such flag") } else { Ok(text.to_owned()) }
}
