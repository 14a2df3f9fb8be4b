//! Markdown and LaTeX to chains of equalities, with the prose around them.
