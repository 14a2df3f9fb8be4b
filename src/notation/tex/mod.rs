//! TeX's own layer: commands, groups and macros, with no idea of mathematics.

mod definition;
mod expand;
mod lexer;
mod macros;
mod table;

pub use definition::Definition;
pub(super) use lexer::{Lexeme, Origin};
pub use macros::Macros;
pub(super) use macros::expand;
