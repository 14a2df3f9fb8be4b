//! What the scanners find, apart from any verdict.

mod commonmark;
mod damage;
mod limits;

use super::*;
use crate::files::Disk;

fn read_at(path: &Path, text: &str) -> Document {
    let (library, unsaved) = (&Library::default(), &|_: &Path| None);
    let files = Files { path: Some(path), root: None, system: &Disk, unsaved, library };
    Document::read(text, Language::of_file(path, text).unwrap(), &Settings::default(), files)
}

fn read(name: &str, text: &str) -> Document {
    read_at(&Path::new("/no/such/folder").join(name), text)
}

fn bodies(document: &Document) -> Vec<&str> {
    (0..document.regions.len()).map(|region| document.body(region).trim()).collect()
}

/// The name and the text of each document in a data file.
fn documents(data: &str) -> impl Iterator<Item = (&str, &str)> {
    data.split("\n=== ").skip(1).map(|entry| entry.split_once('\n').unwrap())
}

#[test]
fn math_is_found_where_a_reader_sees_it() {
    let mut faults = Vec::new();
    for (name, text) in documents(include_str!("regions.txt")) {
        for saved in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
            let document = read(name, &saved);
            if bodies(&document) != vec!["Y"; text.matches('Y').count()] {
                faults.push(format!("{name}: {:?}", bodies(&document)));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_host_gives_the_same_structure() {
    for (name, text) in documents(include_str!("structure.txt")) {
        let document = read(name, text);
        let starts: Vec<usize> = document.regions.iter().map(|it| it.outer.start).collect();
        let describe = |(region, &start): (usize, &usize)| {
            let kinds = document.divisions_at(start).map(|it| format!(" {:?}", it.kind));
            let kinds: String = kinds.filter(|kind| kind != " Choices").collect();
            let is_parted = region > 0 && document.has_division(&(starts[region - 1]..start));
            let option = if document.is_option(region) { " option" } else { "" };
            format!("{}{}{kinds}{option}", if is_parted { "| " } else { "" }, document.body(region))
        };
        let found: Vec<String> = starts.iter().enumerate().map(describe).collect();
        let expected =
            ["h", "| a", "| b Exercise", "c Solution Exercise", "| d option", "| e option"];
        assert_eq!(found, expected, "{name}");
        let heading = document.heading_at(starts[1]).unwrap();
        assert!(document.source(&heading).contains("Waves"), "{name}");
        assert!(!document.item_at(starts[4]).unwrap().span.contains(&starts[5]), "{name}");
    }
}

#[test]
fn only_pretext_is_taken_from_xml() {
    for (text, expected) in [
        ("<?xml version='1.0'?><!-- c --><pretext><book/></pretext>", true),
        ("<section><p>Text.</p></section>", true),
        ("<exercise><m>x</m></exercise>", true),
        ("<section xmlns='http://docbook.org/ns/docbook'><p>Text.</p></section>", false),
        ("<chapter><para>Text.</para></chapter>", false),
        ("<project><p>Text.</p></project>", false),
        ("<svg><m>x</m></svg>", false),
        ("", false),
    ] {
        assert_eq!(Language::of_file(Path::new("a.xml"), text).is_some(), expected, "{text}");
    }
}

#[test]
fn broken_markup_is_placed_and_the_rest_is_read() {
    for (name, text, at, reason, found) in [
        ("a.ptx", "<p><m>x < 1</m></p><p><m>Y</m></p>", "< 1", "starts no tag", 1),
        ("a.ptx", "<p><em><m>Y</m></p><p><m>Y</m></p>", "<em>", "never closed", 2),
        ("a.ptx", "<p><m>Y</m></b></p>", "</b>", "closes nothing", 1),
        ("a.ptx", "<p><m>Y</m> & so</p>", "& so", "starts no entity", 1),
        ("a.ptx", "<p><m>Y</m><!-- <m>N</m>", "<!--", "comment", 1),
        ("a.ipynb", "{\"cells\": [\n oops]}", "oops", "expected value", 0),
        ("a.ipynb", "{}", "{}", "no `cells`", 0),
        ("a.ipynb", r#"{"cells": [{"cell_type": "markdown", "source": 7}]}"#, "7", "cell 1", 0),
    ] {
        let document = read(name, text);
        let error = document.markup_error.as_ref().unwrap();
        assert!(
            text[error.offset..].starts_with(at) && error.message.contains(reason),
            "{error:?}"
        );
        assert_eq!(bodies(&document), vec!["Y"; found], "{text}");
    }
}

#[test]
fn declared_entities_are_never_expanded() {
    let text =
        r#"<!DOCTYPE p [<!ENTITY a "x"><!ENTITY b SYSTEM "b.txt">]><p><m>&a;&b;&#x3B8;</m></p>"#;
    assert_eq!(bodies(&read("a.ptx", text)), [r"\¿\¿θ"]);
}

#[test]
fn an_edit_is_spelt_for_its_host_and_breaks_no_markup() {
    let edit = |name, text: &str, old: &str, new| {
        let document = read(name, text);
        let start = document.visible.find(old).unwrap();
        let (span, new) = document.stored_edit(&(start..start + old.len()), new)?;
        Some([&text[..span.start], &new, &text[span.end..]].concat())
    };
    assert_eq!(edit("a.ptx", "<m>a &gt; b</m>", "a >", "a <").unwrap(), r"<m>a \lt  b</m>");
    assert_eq!(edit("a.ptx", "<m>a<!--c-->b</m>", "a        b", "x"), None);
    assert_eq!(edit("a.rst", "+---+\n| :math:`q` |\n+---+", "q", "2q"), None);
    let cell =
        |source| format!(r#"{{"cells": [{{"cell_type": "markdown", "source": {source}}}]}}"#);
    let lines = cell(r#"["\ud83d\udcd0 $a\n", "\\pi\n", "b$"]"#);
    let expected = cell(r#"["\ud83d\udcd0 $a\n", "\\tau\n", "b$"]"#);
    assert_eq!(edit("a.ipynb", &lines, "\\pi\n", "\\tau\n"), Some(expected));
}

#[test]
fn a_macro_leads_to_the_definition_in_force() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("defs.tex"),
        r"% \def\far{0}
\def\far{1}",
    )
    .unwrap();
    let text = r"\input{defs}\def\near{2}{\def\near{3}} $\near + \far + \pi$";
    let document = read_at(&folder.path().join("a.tex"), text);
    let find = |name| {
        let read = |path: &Path| std::fs::read_to_string(path).ok();
        let (file, span) = document.macro_definition(text.rfind(name).unwrap(), read)?;
        Some(file.map_or(text.to_owned(), |file| read(&file).unwrap())[span].to_owned())
    };
    assert_eq!(find("near").as_deref(), Some(r"\def\near{2}"));
    assert_eq!(find(r"\far").as_deref(), Some(r"\def\far{1}"));
    assert_eq!(find("pi"), None);
}

#[test]
fn a_comment_goes_before_the_directive_whose_first_line_holds_the_formula() {
    for opening in [".. note::", ".. [1]"] {
        let document = read("a.rst", &format!("Text.\n\n{opening} :math:`x`"));
        assert_eq!(document.comment_before(0, "ignore"), (7, ".. trigls: ignore\n\n".to_owned()));
    }
}

#[test]
fn a_new_conditional_without_a_name_hides_nothing() {
    assert_eq!(bodies(&read("a.tex", "\\newif% $x$\n$y$")), ["y"]);
}

#[test]
fn a_definition_in_an_inner_group_is_read_where_it_stands() {
    let document = read("a.tex", r"\def\u{0} \[ {\def\u{1} \u} \] \[ {\def\u{2}} \u \]");
    assert_eq!([0, 1].map(|region| document.body(region).contains(r"\def")), [true, false]);
}

#[test]
fn a_comment_does_not_pair_a_formula_with_a_price() {
    let mut text = r"For $5 we get $\sin x$.".to_owned();
    let (at, comment) = read("a.md", &text).comment_before(0, "ignore");
    text.insert_str(at, &comment);
    assert_eq!(bodies(&read("a.md", &text)), [r"\sin x"]);
}

#[test]
fn a_comment_on_a_table_stays_below_the_line_above_it() {
    assert_eq!(read("a.rst", " Text\n= =\n:math:`x`").comment_before(0, "ignore").0, 6);
}

#[test]
fn a_comment_goes_before_a_literal_that_opens_the_paragraph() {
    assert_eq!(read("a.rst", "``Y``,:math:`x`").comment_before(0, "ignore").0, 0);
}
