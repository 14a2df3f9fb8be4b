//! A checker and language server for trigonometry in Markdown and LaTeX.

mod algebra;
mod analysis;
mod budget;
mod cli;
mod decide;
mod document;
mod expr;
mod lsp;
mod notation;
mod numeric;
mod rewrite;
mod settings;
mod solve;
