//! Reading `\newcommand`, `\def`, `\let`, `\DeclareMathOperator` and their kin.

use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Lexeme, Lexer, name_length};
use super::macros::Macro;

/// Longer definitions lay out pages, not formulas. The bound also keeps unclosed ones cheap.
const MAX_BYTES: usize = 2_000;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Definition {
    /// With its backslash.
    pub(super) name: Arc<str>,
    pub(super) meaning: Meaning,
    /// An earlier definition stands.
    pub(super) yields: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Macro(Macro),
    /// Whatever this command means when the definition is made.
    SameAs(Arc<str>),
}

type Form = fn(&mut Lexer<'_>) -> Option<Meaning>;

impl Definition {
    /// Reads the definition with which `source` starts, and says how many bytes it takes.
    /// Quick to say `None` at any other command.
    pub fn read(source: &str) -> Option<(Self, usize)> {
        let end = (0..=MAX_BYTES.min(source.len())).rfind(|&end| source.is_char_boundary(end))?;
        let mut lexer = Lexer::new(&source[..end]);
        let keyword = lexer.next()?.text;
        let form = form(keyword)?;
        lexer.eat("*");
        let name = lexer.argument()?.into_iter().find(|lexeme| !lexeme.is_space())?;
        let meaning = form(&mut lexer).filter(|_| name.is_command())?;
        let yields = matches!(keyword, r"\providecommand" | r"\ProvideDocumentCommand");
        Some((Self { name: name.text.into(), meaning, yields }, lexer.end))
    }

    /// Every definition in `source` outside `%` comments, with its span.
    pub fn find_all(source: &str) -> Vec<(Self, Range<usize>)> {
        let mut found = Vec::new();
        let mut lexer = Lexer::new(source);
        while let Some(Lexeme { start, .. }) = lexer.find(|lexeme| Self::starts(lexeme.text)) {
            if let Some((definition, length)) = Self::read(&source[start..]) {
                found.push((definition, start..start + length));
                lexer.jump(start + length);
            }
        }
        found
    }

    /// A macro given in settings: `half` or `\half`, and a body that may use `#1` to `#9`.
    pub fn new(name: &str, body: &str) -> Option<Self> {
        let name = name.strip_prefix('\\').unwrap_or(name);
        let numbers = body.split('#').skip(1).filter_map(|rest| rest.get(..1)?.parse().ok());
        let parameters = numbers.max().unwrap_or(0);
        (!name.is_empty() && name_length(name) == name.len()).then(|| Self {
            name: format!(r"\{name}").into(),
            meaning: Meaning::Macro(Macro { parameters, body: body.into(), ..Macro::default() }),
            yields: false,
        })
    }

    pub(super) fn starts(command: &str) -> bool {
        form(command).is_some()
    }
}

fn form(keyword: &str) -> Option<Form> {
    Some(match keyword {
        r"\newcommand"
        | r"\renewcommand"
        | r"\providecommand"
        | r"\DeclareRobustCommand"
        | r"\newrobustcmd"
        | r"\renewrobustcmd" => command,
        r"\def" | r"\gdef" | r"\edef" | r"\xdef" => plain,
        r"\let" | r"\NewCommandCopy" | r"\LetLtxMacro" => copy,
        r"\DeclareMathOperator" => operator,
        r"\DeclarePairedDelimiter" => delimiters,
        r"\NewDocumentCommand"
        | r"\RenewDocumentCommand"
        | r"\ProvideDocumentCommand"
        | r"\DeclareDocumentCommand" => document_command,
        _ => return None,
    })
}

fn command(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let parameters = match lexer.optional_argument() {
        Some(count) => text(&count).trim().parse().ok().filter(|&count| count <= 9)?,
        None => 0,
    };
    let default = lexer.optional_argument().map(|default| text(&default).into());
    let body = text(&lexer.argument()?).into();
    Some(Meaning::Macro(Macro { parameters, default, body, ..Macro::default() }))
}

fn plain(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let pattern = text(&lexer.until("{")?);
    let pattern = pattern.trim();
    let body = text(&lexer.until("}")?).into();
    Some(if pattern.len().is_multiple_of(2) && "#1#2#3#4#5#6#7#8#9".starts_with(pattern) {
        Meaning::Macro(Macro { parameters: pattern.len() / 2, body, ..Macro::default() })
    } else {
        unknown()
    })
}

fn copy(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    lexer.eat("=");
    Some(Meaning::SameAs(text(&lexer.argument()?).into()))
}

fn operator(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let body = format!(r"\operatorname{{{}}}", text(&lexer.argument()?)).into();
    Some(Meaning::Macro(Macro { body, ..Macro::default() }))
}

fn delimiters(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let (open, close) = (text(&lexer.argument()?), text(&lexer.argument()?));
    Some(Meaning::Macro(Macro {
        takes_star: true,
        parameters: 2,
        default: Some("".into()),
        body: format!(r"\left{open} #2\right{close}").into(),
        is_primitive: false,
    }))
}

fn document_command(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let signature = text(&lexer.argument()?).replace(' ', "");
    let body = text(&lexer.argument()?).into();
    let (default, rest) = match signature.strip_prefix("O{").and_then(|rest| rest.split_once('}')) {
        Some((default, rest)) => (Some(Arc::from(default)), rest),
        None => (None, signature.as_str()),
    };
    let parameters = rest.len() + usize::from(default.is_some());
    Some(if rest.bytes().all(|kind| kind == b'm') {
        Meaning::Macro(Macro { parameters, default, body, ..Macro::default() })
    } else {
        unknown()
    })
}

/// For a macro whose arguments cannot be told: a formula that uses it is not read.
fn unknown() -> Meaning {
    Meaning::Macro(Macro::primitive(r"\undefined"))
}

fn text(lexemes: &[Lexeme<'_>]) -> String {
    lexemes.iter().map(|lexeme| if lexeme.is_space() { " " } else { lexeme.text }).collect()
}
