//! Each limit on documents and included files, at its bound and just past it.

use std::fs;

use super::*;

/// `holds` must be true of `limit`, and false of one more.
#[track_caller]
fn check_bound(limit: usize, holds: impl Fn(usize) -> bool) {
    assert_eq!((holds(limit), holds(limit + 1)), (true, false));
}

/// Whether the last formula knows `\w`, with these files beside the document.
fn knows_macro(path: &str, text: &str, files: impl Iterator<Item = (String, String)>) -> bool {
    let folder = tempfile::tempdir().unwrap();
    files.for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let document = read_at(&folder.path().join(path), &format!(r"{text} $\w$"));
    document.macros(document.regions.len() - 1).signature(r"\w") == Some((0, "x"))
}

fn file(name: &str, text: &str) -> std::iter::Once<(String, String)> {
    std::iter::once((name.to_owned(), text.to_owned()))
}

/// `start`, then a comment that makes it so long.
fn padded(start: &str, bytes: usize) -> String {
    format!("{start}%{}", "-".repeat(bytes - start.len() - 1))
}

#[test]
fn bytes_of_a_document() {
    check_bound(32 << 20, |bytes| {
        let document = read("a.tex", &padded("$x$", bytes));
        assert_eq!(document.regions.len() + document.passed_limits.len(), 1);
        document.passed_limits.is_empty()
    });
}

#[test]
fn the_outputs_of_a_notebook_do_not_count() {
    let output = "A".repeat(33 << 20);
    let text =
        format!(r#"{{"cells": [{{"cell_type": "markdown", "source": "$x$", "a": "{output}"}}]}}"#);
    assert_eq!(bodies(&read("a.ipynb", &text)), ["x"]);
}

#[test]
fn changes_to_the_macros() {
    check_bound(50_000, |changes| {
        let text: String = (0..changes).map(|number| format!(r"\def\w{{{number}}}.")).collect();
        read("a.tex", &text).passed_limits.is_empty()
    });
}

#[test]
fn bytes_of_a_definition() {
    let body = |bytes: usize| "y".repeat(bytes - r"\def\w{}".len());
    let meaning = |bytes| {
        let document = read("a.tex", &format!(r"\def\w{{x}} \def\w{{{}}} $\w$", body(bytes)));
        document.macros(0).signature(r"\w").unwrap().1.to_owned()
    };
    assert_eq!([meaning(2_000), meaning(2_001)], [body(2_000), r"\undefined".to_owned()]);
}

#[test]
fn bytes_of_a_hidden_argument() {
    check_bound(20_000, |bytes| {
        let text = format!(r"\def\skip#1{{}} \skip{{$x${}}}", "-".repeat(bytes - "{$x$}".len()));
        read("a.tex", &text).regions.is_empty()
    });
}

#[test]
fn nesting_of_groups() {
    check_bound(255, |depth| {
        let (open, close) = ("{".repeat(depth - 1), "}".repeat(depth - 1));
        read("a.tex", &format!(r"{open}\def\w{{x}}{{}} $\w$ {close}")).macros(0).defines(r"\w")
    });
}

#[test]
fn nesting_of_lists_and_quotes() {
    check_bound(64, |depth| {
        read("a.md", &format!("{} ~~~ $x$", ">".repeat(depth))).regions.is_empty()
    });
}

#[test]
fn bytes_of_a_code_span() {
    check_bound(3_999, |bytes| {
        read("a.md", &format!("`$x${}`", "-".repeat(bytes - 3))).regions.is_empty()
    });
}

#[test]
fn bytes_of_an_included_file() {
    check_bound(32 << 20, |bytes| {
        knows_macro("a.tex", r"\input{b}", file("b.tex", &padded(r"\def\w{x}", bytes)))
    });
}

#[test]
fn depth_of_includes() {
    check_bound(16, |depth| {
        let links = (1..depth).map(|at| (format!("{at}.tex"), format!(r"\input{{{}}}", at + 1)));
        knows_macro("a.tex", r"\input{1}", links.chain(file(&format!("{depth}.tex"), r"\def\w{x}")))
    });
}

#[test]
fn paths_tried() {
    check_bound(20_000, |paths| {
        let text = r"\input{gone}".repeat(paths - 1) + r"\input{b}";
        knows_macro("a.tex", &text, file("b.tex", r"\def\w{x}"))
    });
}

#[test]
fn search_for_the_root() {
    let root = || file("z.tex", r"\documentclass{book}\def\w{x}");
    check_bound(3, |folders| knows_macro(&("a/".repeat(folders) + "a.tex"), "", root()));
    check_bound(100, |files| {
        let others = (1..files).map(|number| (format!("{number}.tex"), String::new()));
        knows_macro("a/a.tex", "", others.chain(root()))
    });
}

#[test]
fn kinds_of_included_file() {
    let is_read =
        |name| knows_macro("a.tex", &format!(r"\input{{{name}}}"), file(name, r"\def\w{x}"));
    assert!(["b.tex", "b.ltx", "b.Rnw", "b.sty", "b.cls", "b.def"].into_iter().all(is_read));
    assert!(!["b.txt", "b.md"].into_iter().any(is_read));
}
