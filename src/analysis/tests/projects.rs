//! Macros that come from other files.

use std::fs;

use tempfile::TempDir;

use super::*;

const USE: &str = r"$\sin\ang = 1$";
const RIGHT: &str = r"\newcommand{\ang}{\frac\pi2}";
const WRONG: &str = r"\newcommand{\ang}{\pi}";

fn project(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn analyze_in(analyzer: &Analyzer, path: &Path, text: &str, unsaved: Unsaved) -> Analysis {
    let settings = Settings::default();
    let request = Request::new(text, Language::Latex, &settings);
    analyzer.analyze(&Request { path: Some(path), unsaved, ..request })
}

#[track_caller]
fn check(document: &str, preamble: &str, others: &[(&str, &str)]) {
    let text = format!("{preamble}\n{USE}");
    let folder = project(&[others, &[(document, &text)]].concat());
    let analysis =
        analyze_in(&Analyzer::default(), &folder.path().join(document), &text, &|_| None);
    assert_eq!(fates(&analysis), "proved");
}

#[test]
fn from_included_files_and_local_packages() {
    check("a.tex", r"\input{defs}", &[("defs.tex", RIGHT)]);
    check("a.tex", r"\usepackage{amsmath, mine}", &[("mine.sty", RIGHT)]);
    check(
        "a.tex",
        r"\import{lib/}{outer}",
        &[("lib/outer.tex", r"\input{inner}"), ("lib/inner.tex", RIGHT)],
    );
}

#[test]
fn from_the_root_that_includes_the_file() {
    let root = r"\documentclass[a4paper,
        11pt]{book}\input{defs}\include{parts/one}\renewcommand{\ang}{0}";
    let other = format!(r"\documentclass{{book}}{WRONG}");
    check("parts/one.tex", "", &[("a.tex", &other), ("book.tex", root), ("defs.tex", RIGHT)]);
}

#[test]
fn from_a_root_that_the_file_names() {
    check("one.tex", "% !TEX root = far/main.tex", &[("far/main.tex", RIGHT)]);
    check("one.tex", r"\documentclass[far/main]{subfiles}", &[("far/main.tex", RIGHT)]);
}

#[test]
fn loops_missing_files_and_other_kinds_of_file_do_no_harm() {
    let looping = format!(r"\input{{a}}\input{{loop}}\input{{gone}}{RIGHT}");
    let preamble = r"\input{loop}\input{folder}\input{notes.txt}";
    check("a.tex", preamble, &[("loop.tex", &looping), ("folder.tex/x", ""), ("notes.txt", WRONG)]);
}

#[test]
fn a_changed_definition_is_seen_whether_or_not_it_is_saved() {
    let (folder, analyzer) = (project(&[("defs.tex", RIGHT)]), Analyzer::default());
    let (document, defs) = (folder.path().join("a.tex"), folder.path().join("defs.tex"));
    let run = |unsaved: Unsaved| {
        analyze_in(&analyzer, &document, &format!(r"\input{{defs}}{USE}"), unsaved)
    };
    assert_eq!(fates(&run(&|_| None)), "proved");
    assert!(run(&|_| None).dependencies().contains(&defs));
    assert_eq!(fates(&run(&|path| (path == defs).then(|| WRONG.into()))), "wrong-value");
    fs::write(&defs, WRONG).unwrap();
    assert_eq!(fates(&run(&|_| None)), "wrong-value");
}

#[test]
fn other_formats_are_judged_as_their_data_says() {
    let faults = Vec::from_iter(examples(include_str!("formats.txt")).flat_map(|one| faults(&one)));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_include_needs_no_braces_and_keeps_to_its_group() {
    check("a.tex", r"\input defs", &[("defs.tex", RIGHT)]);
    check("a.tex", r"{\input{b}}\input{b}{\input{c}}", &[("b.tex", RIGHT), ("c.tex", WRONG)]);
}

#[test]
fn shorthands_come_from_other_files_too() {
    let folder = project(&[("defs.tex", r"\def\be{\begin{equation}}\def\ee{\end{equation}}")]);
    let (path, text) = (folder.path().join("a.tex"), r"\input{defs} \be \cos 0 = 1 \ee");
    assert_eq!(fates(&analyze_in(&Analyzer::default(), &path, text, &|_| None)), "proved");
}

#[test]
fn a_change_before_a_chapter_reaches_it_through_a_root_that_was_read_before() {
    let root = r"\documentclass{book}\input{defs}\input{one}";
    let folder = project(&[("main.tex", root), ("defs.tex", RIGHT), ("one.tex", USE)]);
    let (analyzer, chapter) = (Analyzer::default(), folder.path().join("one.tex"));
    assert_eq!(fates(&analyze_in(&analyzer, &chapter, USE, &|_| None)), "proved");
    fs::write(folder.path().join("defs.tex"), WRONG).unwrap();
    assert_eq!(fates(&analyze_in(&analyzer, &chapter, USE, &|_| None)), "wrong-value");
}
