//! TeX's own layer: commands, groups and macros, with no idea of mathematics.

mod definition;
mod expand;
mod lexer;
mod macros;

pub use definition::Definition;
pub(super) use expand::expand;
pub(super) use lexer::{Lexeme, Origin};
pub use macros::Macros;
