//! Diagnostics, hovers, actions and hints, as they cross the wire.

use serde_json::{Value, json};

use crate::text::{ENCODINGS, applied, position, range, span};
use crate::{Client, FALSE, TRUE, URI, at, between, codes};

fn titled<'a>(actions: &'a [Value], opening: &str) -> &'a Value {
    let found =
        actions.iter().find(|it| it["title"].as_str().is_some_and(|it| it.starts_with(opening)));
    found.unwrap_or_else(|| panic!("no {opening:?} in {actions:#?}"))
}

#[test]
fn a_mistake_is_shown_explained_and_mended_in_every_encoding() {
    let text = format!("# θ\r\n\r\n😀 𝑥 so {FALSE} end\r\n");
    let cursor = text.find("= 2").unwrap() + 2;
    for encoding in ENCODINGS {
        let mut client = Client::start_in(encoding);
        client.open(URI, &text);
        let [warning] = &client.diagnostics(URI, 1)[..] else { panic!("not one warning") };
        assert_eq!((&warning["source"], &warning["severity"]), (&json!("trigls"), &json!(2)));
        assert!(text[span(&text, &warning["range"], encoding)].ends_with(r"2\sin x"));

        let hover = client.hover(URI, position(&text, cursor, encoding));
        assert_eq!(&text[span(&text, &hover["range"], encoding)], FALSE.trim_matches('$'));

        let actions = client.actions(URI, range(&text, cursor..cursor, encoding));
        let fix = &actions[0];
        assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &json!(true)));
        assert_eq!(fix["diagnostics"][0], *warning);
        assert_eq!(applied(&text, fix, URI, encoding), text.replace(FALSE, TRUE));

        let edit = &fix["edit"]["changes"][URI][0];
        client.change(URI, 2, json!([{"range": edit["range"], "text": edit["newText"]}]));
        assert!(client.diagnostics(URI, 2).is_empty());
        let end = text.replace(FALSE, TRUE).find("$ end").unwrap();
        assert_eq!(
            client.ticks(URI)[0]["position"],
            position(&text.replace(FALSE, TRUE), end, encoding)
        );
    }
}

#[test]
fn each_kind_of_mistake_has_its_code_and_an_equation_has_none() {
    let mut client = Client::start();
    for (text, expected) in [
        (FALSE, &["false-identity"][..]),
        (r"$\cos 2x = \cos^2 x - \sin^2 x = 1 + 2\sin^2 x$", &["false-step"]),
        (r"$\cos\frac{\pi}{3} = \frac{\sqrt3}{2}$", &["wrong-value"]),
        (r"$\sin x = \frac12$", &[]),
        (r"$\sin 2x = 2\sin\frac{$", &[]),
    ] {
        assert_eq!(codes(&client.check(text)), expected, "{text}");
    }
}

#[test]
fn every_operation_is_offered_and_can_be_asked_for_alone() {
    let mut client = Client::start();
    for (text, title, kind) in [
        (r"$\sin^2 x + \cos^2 x$", "Simplify", "simplify"),
        (r"$\sin(x + y)$", "Expand", "expand"),
        (r"$\sin x + \sin y$", "Factor", "factor"),
        (r"$\sin x\cos y$", "Reduce", "reduce"),
        (r"$\cos 2x + 2\sin^2 x = 1$", "Prove identity", "prove"),
        (r"$\sin x = \frac12$", "Solve", "solve"),
    ] {
        client.open(URI, text);
        let (cursor, kind) = (between(at(0, 3), at(0, 3)), format!("refactor.rewrite.{kind}"));
        let action = titled(&client.actions(URI, cursor.clone()), title).clone();
        assert_eq!(action["kind"], kind);
        assert_eq!(client.check(&applied(text, &action, URI, "utf-16")), [] as [Value; 0]);

        let context = json!({"diagnostics": [], "only": [kind]});
        let params = json!({"textDocument": {"uri": URI}, "range": cursor, "context": context});
        let alone = client.request("textDocument/codeAction", params);
        assert_eq!(alone[0], action);
        assert!(
            alone
                .as_array()
                .unwrap()
                .iter()
                .all(|it| it["kind"].as_str().unwrap().starts_with(&kind))
        );
    }
}

#[test]
fn a_hover_has_the_form_that_the_editor_asks_for() {
    let plain = json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}});
    for (capabilities, images, has_fence, has_image) in [
        (json!({}), false, true, false),
        (json!({}), true, false, true),
        (plain, true, false, false),
    ] {
        let options = json!({"hoverImages": images, "theme": "dark"});
        let params = json!({"capabilities": capabilities, "initializationOptions": options});
        let mut client = Client::start_with(params);
        client.open(URI, &format!("{TRUE} prose"));
        let hover = client.hover_text(URI, at(0, 3));
        assert!(hover.starts_with("✓ Identity, proved in "), "{hover}");
        assert_eq!((hover.contains("```"), hover.contains("data:image")), (has_fence, has_image));
        assert_eq!(client.hover(URI, at(0, 99)), Value::Null);
    }
}

#[test]
fn the_language_comes_from_the_extension_and_else_from_the_id() {
    let mut client = Client::start();
    // Only LaTeX takes this for a comment.
    let text = format!("50% {FALSE}");
    for (uri, id, findings) in [
        ("file:///missing/a%20b%5E.TEX", "markdown", 0),
        ("file:///missing/a.qmd", "latex", 1),
        ("untitled:Untitled-2", "plaintex", 0),
        ("vscode-notebook-cell:/missing/a.ipynb#W1sZmlsZQ%3D%3D", "markdown", 1),
    ] {
        let document = json!({"uri": uri, "languageId": id, "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        assert_eq!(client.diagnostics(uri, 1).len(), findings, "{uri}");
    }
}

#[test]
fn closing_a_document_clears_its_diagnostics() {
    let mut client = Client::start();
    client.open(URI, FALSE);
    client.diagnostics(URI, 1);
    client.close(URI);
    assert_eq!(client.receive(|_| true)["params"], json!({"uri": URI, "diagnostics": []}));
}

#[test]
fn a_warning_and_a_letter_lead_to_the_definition_that_was_used() {
    let definition = r"f(x) = x^2\sin x";
    let text = format!("Let ${definition}$.\nThen $f'(x) = 2x\\sin x - x^2\\cos x$.");
    for is_shown in [true, false] {
        let capabilities = json!({"publishDiagnostics": {"relatedInformation": is_shown}});
        let mut client = Client::start_able(json!({"textDocument": capabilities}));
        client.open(URI, &text);
        let target = client.definition(URI, at(1, 6));
        assert_eq!(&text[span(&text, &target["range"], "utf-16")], definition);
        let related = json!([{"location": target, "message": "using f(x) = x² sin x"}]);
        let expected = if is_shown { related } else { Value::Null };
        while client.diagnostics(URI, 1).first().is_none_or(|it| {
            assert_eq!(it["relatedInformation"], expected);
            false
        }) {}
    }
}
