//! LaTeX to expressions with source spans, and expressions to LaTeX and Unicode.
//!
//! Reading takes four passes, each linear in its input: [`tex`] expands macros, [`tokens`] gives
//! each meaning one token, [`block`] cuts a region into members, and [`parser`] reads each of them.

mod block;
mod fault;
mod formula;
mod outline;
mod parser;
mod print;
mod scripts;
mod statement;
#[cfg(test)]
mod tests;
mod tex;
mod tokens;

pub use block::{parse_assumptions, read_block, read_member};
pub use fault::{ErrorKind, SyntaxError};
#[cfg(test)]
pub use formula::parse_expression;
pub use formula::{Formula, parse_formulas};
pub use outline::{Mark, MarkKind, Outline, Part, outline};
pub use print::{
    Style, assumptions_to_latex, assumptions_to_unicode, relation_to_latex, relation_to_unicode,
    to_latex, to_unicode,
};
pub use statement::{Block, Connective, Link, LinkKind, Member, Note, Statement};
pub use tex::{Definition, Macros};
