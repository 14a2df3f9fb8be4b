//! Comments that speak to trigls, such as `% trigls: ignore`.

use super::Span;
use super::history::MacroHistory;
use crate::elaborate::read_block;
use crate::expr::Assumption;
use crate::notation::Macros;

pub(super) const PREFIX: &str = "trigls:";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Directive {
    /// From `trigls:` through its last word.
    pub span: Span,
    pub instruction: Result<Instruction, BadDirective>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Instruction {
    Ignore,
    Off,
    On,
    Identity,
    Degrees,
    Assume(Vec<Assumption>),
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum BadDirective {
    #[error("unknown instruction `{0}`: expected ignore, off, on, identity, degrees or assume")]
    Unknown(String),
    #[error("cannot read this assumption: {0}")]
    Assumption(String),
}

/// Reads each comment, which comes with the end of its block if it speaks of a whole one.
pub(super) fn read_all(
    text: &str,
    comments: impl Iterator<Item = (Span, Option<usize>)>,
    macros: &MacroHistory,
) -> Vec<Directive> {
    let mut directives = Vec::new();
    let mut is_on = true;
    for (comment, block_end) in comments {
        let macros = macros.at(comment.start);
        let Some(mut directive) = Directive::read(text, comment, macros) else { continue };
        match (&directive.instruction, block_end) {
            (Ok(Instruction::Off), _) => is_on = false,
            (Ok(Instruction::On), _) => is_on = true,
            (Ok(Instruction::Ignore), Some(end)) => {
                directive.instruction = Ok(Instruction::Off);
                let resume = Directive { span: end..end, instruction: Ok(Instruction::On) };
                directives.extend(is_on.then_some(resume));
            }
            _ => {}
        }
        directives.push(directive);
    }
    directives.sort_by_key(|directive| directive.span.start);
    directives
}

impl Directive {
    /// Reads the comment whose text is `text[comment]`, if it begins with `trigls:`.
    fn read(text: &str, comment: Span, macros: &Macros) -> Option<Self> {
        let whole = text[comment.clone()].trim_start();
        let start = comment.end - whole.len();
        let whole = whole.trim_end();
        let rest = whole.strip_prefix(PREFIX)?.trim_start();
        // What follows a plain instruction is the author's note on why.
        let word_end = rest.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(rest.len());
        let instruction = match rest.split_at(word_end) {
            ("ignore", _) => Ok(Instruction::Ignore),
            ("off", _) => Ok(Instruction::Off),
            ("on", _) => Ok(Instruction::On),
            ("identity", _) => Ok(Instruction::Identity),
            ("degrees", _) => Ok(Instruction::Degrees),
            ("assume", facts) => assumptions(facts, macros).map(Instruction::Assume),
            (word, _) => Err(BadDirective::Unknown(word.chars().take(40).collect())),
        };
        Some(Self { span: start..start + whole.len(), instruction })
    }
}

fn assumptions(source: &str, macros: &Macros) -> Result<Vec<Assumption>, BadDirective> {
    let source = source.replace('$', " ");
    let mut facts = Vec::new();
    for statement in read_block(&source, macros).statements {
        let stated = super::facts(&statement);
        if stated.is_empty() {
            let error = statement.members.iter().find_map(|member| member.reading.as_ref().err());
            let message = error.map_or("it states no relation".to_owned(), ToString::to_string);
            return Err(BadDirective::Assumption(message));
        }
        facts.extend(stated);
    }
    if facts.is_empty() {
        return Err(BadDirective::Assumption("it is empty".to_owned()));
    }
    Ok(facts)
}
