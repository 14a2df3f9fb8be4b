//! Names and positions of the kinds that have broken other language servers.

use serde_json::json;

use crate::text::applied;
use crate::{Client, URI, at, between, codes};

#[test]
fn diagnostics_come_back_under_the_name_that_was_sent() {
    let mut client = Client::start();
    for uri in [
        "untitled:Draft-7",
        "file:///notes/week%203/unit%20circle.tex",
        "file:///notes/cos^2[draft].md",
    ] {
        client.open(uri, r"$\cos 0 = 0$");
        assert_eq!(codes(&client.diagnostics(uri, 1)), ["wrong-value"], "{uri}");
        let fix = &client.actions(uri, between(at(0, 9), at(0, 9)))[0];
        assert!(fix["edit"]["changes"][uri].is_array(), "{uri}");
    }
}

#[test]
fn columns_count_the_negotiated_unit() {
    for (encoding, text, line, [start, end]) in [
        ("utf-16", "📐 𝜃 é $\\cos 0 = 2$\n", 0, [9, 19]),
        ("utf-8", "📐 𝜃 é $\\cos 0 = 2$\n", 0, [14, 24]),
        ("utf-16", "one\r\ntwo\r\n\r\n$\\sin\\pi = 1$\r\n", 3, [1, 12]),
    ] {
        let diagnostics = Client::start_in(encoding).check(text);
        assert_eq!(diagnostics[0]["range"], between(at(line, start), at(line, end)), "{text}");
    }
}

#[test]
fn every_column_of_a_last_line_without_an_ending_gets_an_answer() {
    let text = r"$\tan\frac{\pi}{4} = 2$";
    let mut client = Client::start();
    client.open(URI, text);
    for column in 0..=text.len() as u64 + 1 {
        let is_inside = (1..text.len() as u64).contains(&column);
        assert!(client.hover(URI, at(0, column)) != json!(null) || !is_inside, "{column}");
        for action in client.actions(URI, between(at(0, column), at(0, column))) {
            assert_ne!(applied(text, &action, URI, "utf-16"), text, "{column}");
        }
    }
}
