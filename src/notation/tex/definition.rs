//! Reading `\newcommand`, `\def`, `\let`, `\DeclareMathOperator` and their kin.

use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Lexeme, Lexer, name_length};

/// Longer definitions lay out pages, not formulas. The bound also keeps unclosed ones cheap.
pub(super) const MAX_DEFINITION_BYTES: usize = 2_000;

/// Authors redefine these for their looks, often with TeX's internals, and keep their meaning.
const FIXED: [&str; 12] = [
    r"\left", r"\right", r"\frac", r"\dfrac", r"\sqrt", r"\sin", r"\cos", r"\tan", r"\begin",
    r"\end", r"\text", r"\\",
];

/// The commands of LaTeX itself that matter in a formula, and that `\providecommand` leaves alone.
const BUILT_IN: &str = "arccos arcsin arctan arg cosh cot coth csc deg det exp lg lim ln log max \
    min sec sinh tanh cdot circ div int pm mp prod sum times tfrac binom infty le leq ge geq ne neq \
    approx equiv alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta kappa lambda mu \
    nu xi pi rho sigma tau phi varphi chi psi omega Gamma Delta Theta Lambda Phi Psi Omega";

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Definition {
    /// With its backslash.
    pub(super) name: Arc<str>,
    pub(super) meaning: Meaning,
    pub(super) precedence: Precedence,
    /// It outlasts the group in which it is made.
    pub is_global: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Macro(Macro),
    /// The body is expanded when the definition is made.
    Expanded(Macro),
    /// Whatever this command means when the definition is made.
    SameAs(Arc<str>),
}

/// What a definition does to an earlier meaning of its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Precedence {
    Replaces,
    Yields,
    /// TeX may or may not act on it, so two meanings leave the name with none.
    Conditional,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Macro {
    /// A star may follow the name, and changes nothing of the meaning.
    pub takes_star: bool,
    pub parameters: usize,
    /// Makes the first parameter optional.
    pub default: Option<Arc<str>>,
    pub body: Arc<str>,
    /// The body is not expanded again.
    pub is_primitive: bool,
}

type Form = fn(&mut Lexer<'_>) -> Option<Meaning>;

impl Macro {
    pub fn primitive(name: &str) -> Self {
        Self { body: name.into(), is_primitive: true, ..Self::default() }
    }

    /// For a macro whose meaning cannot be told: a formula that uses it is not read.
    pub fn unknown() -> Self {
        Self::primitive(r"\undefined")
    }
}

impl Definition {
    /// Reads the definition with which `source` starts, and says how many bytes it takes.
    /// Of one that is too long, it takes only the name, whose meaning is then unknown.
    pub fn read(source: &str) -> Option<(Self, usize)> {
        let longest = MAX_DEFINITION_BYTES.min(source.len());
        let end = (0..=longest).rfind(|&end| source.is_char_boundary(end))?;
        let mut lexer = Lexer::new(&source[..end]);
        let has_prefix = lexer.eat(r"\global");
        let keyword = lexer.next_visible()?.text;
        let form = form(keyword)?;
        lexer.eat("*");
        let name = lexer.argument()?.into_iter().find(|lexeme| !lexeme.is_space())?;
        let name = Some(name).filter(Lexeme::is_command)?.text.into();
        let after_name = lexer.end;
        let (meaning, length) = match form(&mut lexer) {
            Some(meaning) => (meaning, lexer.end),
            None if lexer.end == end && end < source.len() => (unknown(), after_name),
            None => return None,
        };
        let precedence = match keyword {
            r"\providecommand" | r"\ProvideDocumentCommand" => Precedence::Yields,
            _ => Precedence::Replaces,
        };
        let is_global = has_prefix || matches!(keyword, r"\gdef" | r"\xdef");
        Some((Self { name, meaning, precedence, is_global }, length))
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
            precedence: Precedence::Replaces,
            is_global: false,
        })
    }

    /// Whether a definition may start with this command.
    pub fn starts(command: &str) -> bool {
        command == r"\global" || form(command).is_some()
    }

    /// With its backslash.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Marks it as standing in a branch that TeX may not take.
    pub fn make_conditional(&mut self) {
        if self.precedence == Precedence::Replaces {
            self.precedence = Precedence::Conditional;
        }
    }

    pub(super) fn takes_effect(&self, is_defined: bool) -> bool {
        let is_built_in = || BUILT_IN.split(' ').any(|name| name == &self.name[1..]);
        let yields = self.precedence == Precedence::Yields && (is_defined || is_built_in());
        !yields && !FIXED.contains(&self.name())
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
        r"\def" | r"\gdef" => plain,
        r"\edef" | r"\xdef" => expanded,
        r"\let" | r"\NewCommandCopy" | r"\LetLtxMacro" => copy,
        r"\DeclareMathOperator" => operator,
        r"\DeclarePairedDelimiter" => delimiters,
        r"\DeclarePairedDelimiterX" => delimiters_with_body,
        r"\NewDocumentCommand"
        | r"\RenewDocumentCommand"
        | r"\ProvideDocumentCommand"
        | r"\DeclareDocumentCommand" => document_command,
        _ => return None,
    })
}

fn command(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let parameters = parameter_count(lexer)?;
    let default = lexer.optional_argument().map(|default| text(&default).into());
    let body = text(&lexer.argument()?).into();
    Some(Meaning::Macro(Macro { parameters, default, body, ..Macro::default() }))
}

fn parameter_count(lexer: &mut Lexer<'_>) -> Option<usize> {
    let Some(count) = lexer.optional_argument() else { return Some(0) };
    text(&count).trim().parse().ok().filter(|&count| count <= 9)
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

fn expanded(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    Some(match plain(lexer)? {
        Meaning::Macro(meaning) => Meaning::Expanded(meaning),
        other => other,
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
    Some(delimited(1, &open, &close, "#1"))
}

fn delimiters_with_body(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let parameters = parameter_count(lexer)?;
    let (open, close) = (text(&lexer.argument()?), text(&lexer.argument()?));
    let body = text(&lexer.argument()?).replace(r"\delimsize", " ");
    Some(delimited(parameters, &open, &close, &body))
}

/// The size of the brackets is an optional first argument, which moves the others up by one.
fn delimited(parameters: usize, open: &str, close: &str, body: &str) -> Meaning {
    let renumbered = (1..=parameters).rev().fold(body.to_owned(), |body, number| {
        body.replace(&format!("#{number}"), &format!("#{}", number + 1))
    });
    Meaning::Macro(Macro {
        takes_star: true,
        parameters: parameters + 1,
        default: Some("".into()),
        body: format!(r"\left{open} {renumbered}\right{close}").into(),
        is_primitive: false,
    })
}

/// Of xparse's kinds of argument, `m` and a first `O{default}` are followed.
fn document_command(lexer: &mut Lexer<'_>) -> Option<Meaning> {
    let signature = text(&lexer.argument()?);
    let mut meaning = Macro { body: text(&lexer.argument()?).into(), ..Macro::default() };
    let mut kinds = Lexer::new(&signature);
    while let Some(kind) = kinds.next_visible() {
        match kind.text {
            "+" | "!" => continue,
            "m" => {}
            "O" if meaning.parameters == 0 => {
                meaning.default = Some(text(&kinds.argument()?).into());
            }
            _ => return Some(unknown()),
        }
        meaning.parameters += 1;
    }
    Some(Meaning::Macro(meaning))
}

fn unknown() -> Meaning {
    Meaning::Macro(Macro::unknown())
}

fn text(lexemes: &[Lexeme<'_>]) -> String {
    lexemes.iter().map(|lexeme| if lexeme.is_space() { " " } else { lexeme.text }).collect()
}
