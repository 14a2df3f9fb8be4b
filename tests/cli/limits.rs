//! The limits on formulas and on input, each at its bound and just past it.

use super::Project;

/// Markdown of a given size must be checked at `limit`, and be too large at one more.
#[track_caller]
fn check_bound(limit: usize, text: impl Fn(usize) -> String) {
    let is_too_large = |size| {
        let outcome = Project::new(&[("a.md", &text(size))]).run(&["check", "--format", "json"]);
        outcome.field("code").contains(&"too-large".into())
    };
    assert_eq!([is_too_large(limit), is_too_large(limit + 1)], [false, true]);
}

#[test]
fn bytes_of_a_region() {
    check_bound(256 << 10, |bytes| format!(r"$$\sin 0 = 0{}$$", " ".repeat(bytes - 10)));
}

#[test]
fn tokens_of_an_expression() {
    check_bound(20_000, |tokens| format!(r"$\sin{} = 1$", " x".repeat(tokens - 1)));
}

#[test]
fn nesting_of_brackets() {
    // The side itself is one level, and the function another.
    check_bound(100, |levels| {
        format!(r"$\sin x = {}\sin x{}$", "(".repeat(levels - 2), ")".repeat(levels - 2))
    });
}

#[test]
fn nesting_of_macros() {
    check_bound(100, |levels| {
        let name = |level| format!(r"\{}", "m".repeat(level));
        let calls = (1..levels).map(|level| format!(r"\def{}{{{}}}", name(level), name(level + 1)));
        format!(r"{}\def{}{{0}} $\sin\m = 0$", calls.collect::<String>(), name(levels))
    });
}

#[test]
fn digits_of_a_number() {
    check_bound(1_000, |digits| format!(r"$\sin 0 = 0\cdot {}$", "1".repeat(digits)));
}

#[test]
fn comments_in_force() {
    check_bound(64, |comments| "<!-- trigls: degrees -->\n".repeat(comments));
}

#[test]
fn a_file_past_the_limit_is_named() {
    let project = Project::new(&[]);
    let refusal = |bytes| {
        std::fs::File::create(project.0.path().join("a.md")).unwrap().set_len(bytes).unwrap();
        project.run(&["check", "a.md"]).stderr
    };
    assert!(refusal(256 << 20).contains("a.md: it is not a text file"));
    assert!(refusal((256 << 20) + 1).contains("a.md: it is longer than 256 MiB"));
}
