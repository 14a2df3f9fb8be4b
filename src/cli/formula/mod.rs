//! The commands that work on one formula: prove, simplify, solve and their kin.

mod answer;
mod batch;
mod prove;
mod render;
mod rewriting;
mod solving;

use std::io;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::arguments::{AnswerFormat, FormulaArguments, Tuning};
use super::{Status, terminal};
use crate::elaborate::{free_assumed_letters, parse_assumptions, read_input};
use crate::expr::Assumption;
use crate::goal::solutions::Arrow;
use crate::notation::{Connective, Formula, Input, SyntaxError};
use crate::rewrite;
use crate::settings::Settings;
use answer::{Answer, Script};

#[derive(Clone, Copy)]
pub enum Operation<'a> {
    Prove,
    Simplify(&'a Tuning),
    Expand,
    Factor,
    Reduce,
    Canonical,
    Solve(Option<&'a str>),
}

/// What every formula of one run shares.
struct Task<'a> {
    operation: Operation<'a>,
    arguments: &'a FormulaArguments,
    settings: Settings,
    script: Script,
}

/// A formula that has been read, and how to answer it.
struct Question<'a> {
    input: &'a str,
    formulas: Vec<Formula>,
    /// What stands before each formula.
    connectives: Vec<Connective>,
    assumptions: Vec<Assumption>,
    script: &'a Script,
    wants_steps: bool,
}

/// A formula or an assumption, and why it cannot be read.
struct Unreadable<'a> {
    text: &'a str,
    fault: SyntaxError,
}

pub fn run(operation: Operation<'_>, arguments: &FormulaArguments) -> io::Result<Status> {
    let settings = Settings::default().for_folder(Path::new(".")).map_err(io::Error::other)?;
    let is_text = arguments.format == AnswerFormat::Text && !arguments.batch;
    let script = if is_text { Script::Unicode } else { Script::latex() };
    let task = Task { operation, arguments, settings, script };
    let Some(input) = &arguments.formula else { return batch::run(&task) };
    let outcome = terminal::shielded(|| task.answer(input, &[])).map_err(io::Error::other)?;
    let status = outcome.as_ref().map_or(Status::Trouble, Answer::status);
    let text = match (outcome, arguments.format) {
        (outcome, AnswerFormat::Json) => {
            serde_json::to_string(&outcome.unwrap_or_else(Unreadable::into_answer))?
        }
        (Ok(answer), AnswerFormat::Text) => render::text(&answer),
        (Ok(answer), AnswerFormat::Latex) => render::latex(&answer),
        (Err(unreadable), _) => {
            terminal::tell(&unreadable.pointed_at());
            return Ok(status);
        }
    };
    terminal::print((text + "\n").as_bytes())?;
    Ok(status)
}

impl Task<'_> {
    fn answer<'a>(
        &'a self,
        input: &'a str,
        assume: &'a [String],
    ) -> Result<Answer, Unreadable<'a>> {
        let at_input = |fault| Unreadable { text: input, fault };
        let mut assumptions = Vec::new();
        for text in self.arguments.assume.iter().chain(assume) {
            assumptions
                .extend(parse_assumptions(text).map_err(|fault| Unreadable { text, fault })?);
        }
        let Input { mut formulas, connectives, is_ambiguous } =
            read_input(input, &self.settings.macros).map_err(at_input)?;
        let sides = formulas.iter_mut().flat_map(|formula| &mut formula.sides);
        free_assumed_letters(&mut assumptions, sides);
        let question = Question {
            input,
            formulas,
            connectives,
            assumptions,
            script: &self.script,
            wants_steps: !self.arguments.no_steps,
        };
        let mut answer = match self.operation {
            Operation::Prove => prove::answer(&question),
            Operation::Solve(unknown) => solving::answer(&question, unknown),
            Operation::Simplify(tuning) => {
                let options = tuning.over(self.settings.simplify);
                rewriting::answer(&question, |expr, facts, budget| {
                    Ok(rewrite::simplify(expr, facts, &options, budget))
                })
            }
            Operation::Expand => rewriting::answer(&question, |expr, facts, budget| {
                Ok(rewrite::expand(expr, facts, budget))
            }),
            Operation::Factor => rewriting::answer(&question, |expr, facts, budget| {
                Ok(rewrite::factor(expr, facts, budget))
            }),
            Operation::Reduce => rewriting::answer(&question, |expr, facts, budget| {
                Ok(rewrite::reduce(expr, facts, budget))
            }),
            Operation::Canonical => rewriting::answer(&question, rewriting::canonical),
        }
        .map_err(at_input)?;
        answer.reading = is_ambiguous.then(|| question.spelt_out());
        if !question.wants_steps {
            answer.working = None;
        }
        Ok(answer)
    }
}

impl Question<'_> {
    /// The input as it was read.
    fn spelt_out(&self) -> String {
        let mut text = String::new();
        for (Formula { sides, links }, connective) in self.formulas.iter().zip(&self.connectives) {
            text += &match connective {
                Connective::Start => String::new(),
                Connective::Implies => format!(" {} ", self.script.arrow(Arrow::Implies)),
                Connective::Equivalent => format!(" {} ", self.script.arrow(Arrow::Equivalent)),
                _ => ", ".to_owned(),
            };
            let written = links.iter().map(|link| format!(" {} ", &self.input[link.span.clone()]));
            for (side, after) in sides.iter().zip(written.chain([String::new()])) {
                text.extend([self.script.spelt_out(side), after]);
            }
        }
        text
    }

    /// The input is readable, but not what this command takes.
    fn wrong_shape(&self, message: &str) -> SyntaxError {
        SyntaxError::malformed(message, 0..self.input.len())
    }
}

impl Unreadable<'_> {
    fn into_answer(self) -> Answer {
        let Self { text, fault } = self;
        let column = 1 + text[..fault.span.start].chars().count();
        Answer::failure(format!("{fault} (at character {column} of `{text:.60}`)"))
    }

    fn pointed_at(&self) -> String {
        let place = AnnotationKind::Primary.span(self.fault.span.clone());
        let snippet = Snippet::source(self.text).line_numbering(false).annotation(place);
        Renderer::styled()
            .render(&[Level::ERROR.primary_title(&self.fault.message).element(snippet)])
    }
}
