//! Whole documents, and what is made of each equality in them.
//!
//! In the data files, `=== name.md` starts a document, and lines that start with `-->` end it:
//! `--> proved quiet false-step` gives the fate of each equality in order, then of each remark;
//! `--> fix: …` and `--> says: …` give the next finding's first fix and part of its message.

mod editing;
mod projects;
mod rewrites;

use std::path::Path;

use super::*;
use crate::document::Place;

pub(super) const DATA: [&str; 7] = [
    include_str!("markdown.txt"),
    include_str!("latex.txt"),
    include_str!("claims.txt"),
    include_str!("readings.txt"),
    include_str!("repairs.txt"),
    include_str!("comments.txt"),
    include_str!("context.txt"),
];

struct Example {
    name: &'static str,
    text: &'static str,
    expectations: Vec<&'static str>,
}

fn examples(data: &'static str) -> impl Iterator<Item = Example> {
    data.split("\n=== ").skip(1).map(|entry| {
        let (name, rest) = entry.split_once('\n').unwrap();
        let mut parts = rest.split("\n-->");
        Example { name, text: parts.next().unwrap(), expectations: parts.map(str::trim).collect() }
    })
}

fn analyze_with(analyzer: &Analyzer, name: &str, text: &str) -> Analysis {
    let (path, settings) = (Path::new("/no/such/folder").join(name), Settings::default());
    let request = Request::new(text, Language::of_path(&path).unwrap(), &settings);
    analyzer.analyze(&Request { path: Some(&path), ..request })
}

fn analyze(name: &str, text: &str) -> Analysis {
    analyze_with(&Analyzer::default(), name, text)
}

fn fates(analysis: &Analysis) -> String {
    let fate = |equality: &Equality| match &equality.finding {
        Some(finding) => finding.code.as_str(),
        None if equality.holds() => equality.judgement.outcome.name(),
        None => "quiet",
    };
    let remarks = analysis.remarks().iter().map(|remark| remark.code.as_str());
    Vec::from_iter(analysis.equalities().iter().map(fate).chain(remarks)).join(" ")
}

fn applied(text: &str, fix: &Fix) -> String {
    [&text[..fix.span.start], &fix.text, &text[fix.span.end..]].concat()
}

fn faults(example: &Example) -> Vec<String> {
    let Example { name, text, expectations } = example;
    let analysis = analyze(name, text);
    let mut faults = Vec::new();
    for ending in ["\n", "\r\n", "\r"] {
        let found = fates(&analyze(name, &text.replace('\n', ending)));
        faults.extend((found != expectations[0]).then(|| format!("got `{found}` with {ending:?}")));
    }
    let wanted = |key| expectations.iter().filter_map(move |line| line.strip_prefix(key));
    let mut findings = analysis.findings();
    for title in wanted("fix: ") {
        let found = findings.next().and_then(|one| one.fixes.first()).map(|fix| fix.title.as_str());
        faults.extend((found.unwrap_or("none") != title).then(|| format!("the fix is {found:?}")));
    }
    let mut findings = analysis.findings();
    for part in wanted("says: ") {
        let found = findings.next().map_or("", |finding| &finding.message);
        faults.extend((!found.contains(part)).then(|| format!("it says `{found}`")));
    }
    faults.extend(idle_edits(example, &analysis));
    faults.into_iter().map(|fault| format!("{name}: {fault}")).collect()
}

/// Each fix must make its equality hold, and each "ignore" must silence it.
fn idle_edits(example: &Example, analysis: &Analysis) -> Vec<String> {
    let mut idle = Vec::new();
    for (index, equality) in analysis.equalities().iter().enumerate() {
        let Some(finding) = &equality.finding else { continue };
        let after =
            |fix| analyze(example.name, &applied(example.text, fix)).equalities.get(index).cloned();
        let fixes = finding.fixes.iter().filter(|fix| !after(fix).is_some_and(|it| it.holds()));
        let ignore =
            finding.ignore.iter().filter(|fix| after(fix).is_none_or(|it| it.finding.is_some()));
        idle.extend(fixes.chain(ignore).map(|fix| format!("`{}` does not settle it", fix.title)));
    }
    idle
}

#[test]
fn documents_are_judged_as_their_data_says() {
    let faults: Vec<_> = DATA.into_iter().flat_map(examples).flat_map(|one| faults(&one)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_examples_hold_the_mistakes_that_they_own_to() {
    let notes = analyze("notes.md", include_str!("../../../examples/notes.md"));
    let worksheet = analyze("worksheet.tex", include_str!("../../../examples/worksheet.tex"));
    assert_eq!([notes.findings().count(), worksheet.findings().count()], [3, 2]);
}

#[test]
fn a_finding_spans_both_sides_and_a_later_step_is_underlined_alone() {
    let text = "é 📐 $\\cos 2x = 1 - 2\\sin^2 x = \\cos^2 x$";
    let analysis = analyze("a.md", text);
    let finding = analysis.findings().next().unwrap();
    assert_eq!(&text[finding.span.clone()], r"1 - 2\sin^2 x = \cos^2 x");
    assert_eq!(&text[finding.focus.clone()], r"\cos^2 x");
}

#[test]
fn the_summary_counts_only_chains_with_trigonometry() {
    let analysis = analyze("a.md", r"$\sin 0 = 0$, $\sin 0 = 1$, $\int \cos = \sin$, $1 = 2$");
    assert_eq!(analysis.summary(), Summary { read: 2, proved: 1, flagged: 1, not_understood: 1 });
}

#[test]
fn a_false_equality_that_is_not_flagged_says_why() {
    let analysis = analyze("a.md", r"Solve $\sin 2x = 2\sin x$.");
    let claim = Claim { is_claimed: false, reason: "the text asks to solve it" };
    assert_eq!(analysis.equalities()[0].claim, Some(claim));
}

#[test]
fn a_spot_knows_its_place_and_the_range_stated_for_it() {
    let text = "> 1. For $x > 0$, $$\\begin{aligned} a &= \\sqrt{x^2} \\end{aligned}$$\r\n";
    let chain =
        analyze("a.md", text).at(text.find("sqrt").unwrap(), &Cancellation::default()).unwrap();
    assert_eq!(&text[chain.members[chain.member].span.clone()], r"\sqrt{x^2}");
    assert_eq!(crate::notation::assumptions_to_unicode(&chain.assumptions), "x > 0");
    let Place { layout, environment, line_prefix, line_ending, .. } = chain.place;
    assert_eq!((layout, environment.as_deref()), (Layout::Display, Some("aligned")));
    assert_eq!((line_prefix.as_str(), line_ending), (">    ", "\r\n"));
}

#[test]
fn a_cancelled_analysis_is_incomplete_and_spoils_no_later_one() {
    let (analyzer, settings) = (Analyzer::default(), Settings::default());
    let request = || Request::new(r"$\cos 0 = 0$", Language::Markdown, &settings);
    let cancelled = request();
    cancelled.cancellation.cancel();
    assert!(!analyzer.analyze(&cancelled).is_complete());
    assert_eq!(fates(&analyzer.analyze(&request())), "wrong-value");
}

#[test]
fn a_formula_past_a_limit_costs_only_itself() {
    let nested = format!("\\sin{}x{} = 1", "(".repeat(50_000), ")".repeat(50_000));
    for formula in [&nested, r"\def\a{\a\a} \sin\a = 1", r"\sin(9^{9^{9^9}}) = 1"] {
        let found = fates(&analyze("a.tex", &format!("${formula}$\n\n$\\cos 0 = 0$")));
        assert!(found.contains("too-large") && found.contains("wrong-value"), "{found}");
    }
}

#[test]
fn notation_that_may_be_misread_gets_no_warning() {
    for text in
        [r"$(\cos t)^{(k)} = \cos(t + \frac{k\pi}{2})$", r"$\int_p^q \cos t\,dt = \sin\big|_p^q$"]
    {
        assert_eq!(analyze("a.md", text).findings().count(), 0, "{text}");
    }
}
