//! Inputs that other tools are known to rewrite wrongly, taken through a document's actions.

use super::*;

/// The text after the Simplify action at the end of the last formula, if that is offered.
fn simplified(text: &str) -> Option<String> {
    let (analysis, settings) = (analyze("a.md", text), Settings::default());
    let (cursor, cancellation) = (text.rfind('$').unwrap(), Cancellation::default());
    let cursor = CursorContext::new(&analysis, text, &settings, cursor..cursor, &cancellation)?;
    let action = actions(&cursor, &[ActionKind::Simplify]).into_iter().find(|it| !it.appends)?;
    let edit = &action.edits[0];
    Some([&text[..edit.span.start], &edit.text, &text[edit.span.end..]].concat())
}

#[test]
fn a_principal_value_is_respected() {
    assert_eq!(simplified(r"$\arccos(\cos\frac{5\pi}{3})$").unwrap(), r"$\frac{\pi}{3}$");
    assert_eq!(simplified(r"$\arccos(\cos t)$"), None);
}

#[test]
fn a_table_cell_gets_no_bare_bar() {
    let edited = simplified("| formula |\n|---|\n| $\\sqrt{\\sin^2 m}$ |\n").unwrap();
    assert!(edited.replace(' ', "").ends_with("|$\\lvert\\sinm\\rvert$|\n"), "{edited}");
}

#[test]
fn a_root_and_surplus_powers_keep_their_value() {
    for formula in [r"\sqrt{\cos^2 b} - \cos b", r"\sin^2 a \cos^3 a \cos 2a"] {
        let result = simplified(&format!("${formula}$")).unwrap_or(format!("${formula}$"));
        assert_eq!(fates(&analyze("a.md", &format!("${formula} = {}", &result[1..]))), "proved");
    }
}
