//! Solutions as LaTeX and as Unicode text.

use super::{Dropped, Objection, Proposition, Solution, SolutionSet};
use crate::expr::{Assumption, Expr, Relation};
use crate::notation::{self, Style};

/// How to write a solution. LaTeX is for math mode, with its words in `\text`.
#[derive(Debug, Clone, Copy)]
pub enum Render<'a> {
    Latex(&'a Style),
    Unicode,
}

impl Render<'_> {
    /// `x = π/6 + 2kπ or x = 5π/6 + 2kπ, k ∈ ℤ`, `no solution`, `every x`, `0 < x ≤ π`.
    pub fn answer(self, solution: &Solution) -> String {
        let solutions = self.solutions(solution);
        if solution.provisos.is_empty() {
            return solutions;
        }
        let provisos = self.statement(&Proposition::conditions(&solution.provisos));
        solutions + &self.words(", provided ") + &provisos
    }

    fn solutions(self, solution: &Solution) -> String {
        if solution.set == SolutionSet::Everything {
            return self.words("every ") + &self.expr(&Expr::variable(&solution.unknown));
        }
        let answer = self.statement(&solution.answer);
        let members = solution.answer.members();
        if !members.iter().any(|member| member.mentions(&solution.counter)) {
            return answer;
        }
        let whole = [Assumption::Integer(solution.counter.clone())];
        match self {
            Self::Latex(style) => {
                format!(r"{answer},\ {}", notation::assumptions_to_latex(&whole, style))
            }
            Self::Unicode => format!("{answer}, {}", notation::assumptions_to_unicode(&whole)),
        }
    }

    /// `sin x = 0 or 2 cos x − 1 = 0`.
    pub fn statement(self, statement: &Proposition) -> String {
        match statement {
            Proposition::Chain(first, rest) => {
                let link = |(relation, member): &(Relation, Expr)| {
                    format!(" {} {}", self.relation(*relation), self.expr(member))
                };
                self.expr(first) + &rest.iter().map(link).collect::<String>()
            }
            Proposition::Rounded(inner) => self.rounded(inner),
            Proposition::Any(parts) if parts.is_empty() => self.words("no solution"),
            Proposition::All(parts) if parts.is_empty() => self.words("always true"),
            Proposition::Any(parts) => self.joined(parts, " or "),
            Proposition::All(parts) => self.joined(parts, " and "),
        }
    }

    /// `x = π/2 + kπ is dropped: tan x is undefined there`.
    pub fn dropped(self, dropped: &Dropped) -> String {
        let reason = match &dropped.objection {
            Objection::Undefined(part) => {
                self.words(" is dropped: ") + &self.expr(part) + &self.words(" is undefined there")
            }
            Objection::Extraneous => self.words(" is dropped: the sides differ there"),
        };
        self.statement(&dropped.points) + &reason
    }

    fn rounded(self, statement: &Proposition) -> String {
        match statement {
            Proposition::Chain(left, rest) if matches!(rest[..], [(Relation::Equal, _)]) => {
                let sign = if matches!(self, Self::Unicode) { "≈" } else { r"\approx" };
                format!("{} {sign} {}", self.expr(left), self.expr(&rest[0].1))
            }
            _ => self.statement(statement) + &self.words(" (rounded)"),
        }
    }

    fn joined(self, parts: &[Proposition], conjunction: &str) -> String {
        let part = |part: &Proposition| match part {
            Proposition::Any(inner) | Proposition::All(inner) if inner.len() > 1 => {
                self.bracketed(&self.statement(part))
            }
            _ => self.statement(part),
        };
        let separator = match self {
            Self::Latex(_) => format!(" {} ", self.words(conjunction)),
            Self::Unicode => conjunction.to_owned(),
        };
        parts.iter().map(part).collect::<Vec<_>>().join(&separator)
    }

    fn bracketed(self, text: &str) -> String {
        match self {
            Self::Latex(style) => style.bracketed(text),
            Self::Unicode => format!("({text})"),
        }
    }

    fn words(self, words: &str) -> String {
        match self {
            Self::Latex(_) => format!(r"\text{{{words}}}"),
            Self::Unicode => words.to_owned(),
        }
    }

    fn expr(self, expr: &Expr) -> String {
        match self {
            Self::Latex(style) => notation::to_latex(expr, style),
            Self::Unicode => notation::to_unicode(expr),
        }
    }

    fn relation(self, relation: Relation) -> &'static str {
        match self {
            Self::Latex(_) => notation::relation_to_latex(relation),
            Self::Unicode => notation::relation_to_unicode(relation),
        }
    }
}
