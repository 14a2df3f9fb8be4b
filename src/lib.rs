//! A checker and language server for trigonometry in Markdown and LaTeX.
//!
//! ```
//! use trigls::{Code, Language};
//!
//! let mut notes = String::from(r"Recall that $\cos 2x = \cos^2 x + \sin^2 x$.");
//! let findings = trigls::check(&notes, Language::Markdown);
//! assert_eq!(findings[0].code, Code::FalseIdentity);
//!
//! let fix = &findings[0].fixes[0];
//! notes.replace_range(fix.span.clone(), &fix.text);
//! assert!(trigls::check(&notes, Language::Markdown).is_empty());
//! ```

// Hovers, rewrites and solving are reached only through the program.
#![cfg_attr(not(all(feature = "cli", feature = "lsp")), allow(dead_code, unused_imports))]

mod algebra;
mod analysis;
mod budget;
mod calculus;
#[cfg(feature = "cli")]
mod cli;
mod context;
mod decide;
mod document;
mod elaborate;
mod expr;
mod files;
mod goal;
#[cfg(feature = "lsp")]
mod lsp;
mod notation;
mod numeric;
mod rewrite;
mod settings;
mod solve;
#[cfg(test)]
mod testing;

pub use analysis::{Code, Finding, Fix, Language, Severity};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run;

/// What is wrong in a document, under the default settings, in the order of the text.
///
/// Spans are ranges of bytes in `text`. No file is read.
pub fn check(text: &str, language: Language) -> Vec<Finding> {
    let settings = settings::Settings::default();
    let request = analysis::Request::new(text, language, &settings);
    let analysis = analysis::Analyzer::default().analyze(&request);
    let mut findings: Vec<Finding> = analysis.findings().cloned().collect();
    findings.sort_by_key(|finding| finding.span.start);
    findings
}
