//! Broken input, bursts and slow formulas.

use serde_json::{Value, json};

use crate::{Client, FALSE, TRUE, URI, at, between, codes};

/// Past the allowance of the quick pass, and within that of the full one.
const SLOW_BUT_PROVABLE: usize = 6;

fn slow_formula(power: usize) -> String {
    let identity = r"(\sin a + B)^N (\sin a - B)^N = (\sin^2 a - B^2)^N";
    let identity = identity.replace('B', r"(\cos b + \cos c)");
    format!("${}$\n\n", identity.replace('N', &format!("{{{power}}}")))
}

/// Identities that each take most of their budget.
fn slow_formulas(count: usize) -> String {
    (20..20 + count).map(slow_formula).collect()
}

#[test]
fn a_bad_frame_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::start();
    let nested = "[".repeat(100_000);
    for (body, code) in [
        ("{not json", -32700),
        ("", -32700),
        (&nested, -32700),
        ("[1, 2]", -32600),
        (r#"{"hello": "world"}"#, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a", "method": "no/such"}"#, -32601),
        (r#"{"jsonrpc": "2.0", "id": "b", "method": "textDocument/hover", "params": 3}"#, -32602),
    ] {
        client.send_body(body.as_bytes());
        assert_eq!(
            client.receive(|it| it["error"].is_object())["error"]["code"],
            code,
            "{body:.20}"
        );
    }
    for garbage in [
        &b"Content-Length: many\r\n\r\n"[..],
        b"\xff\xfe\r\n\r\n",
        b"Content-Length: 99999999999\r\n\r\n",
    ] {
        client.write(garbage);
        assert_eq!(codes(&client.check(FALSE)), ["false-identity"]);
    }
}

#[test]
fn flawed_text_keeps_its_columns() {
    for flaw in [&br"\ud83d"[..], b"\xe9"] {
        let mut client = Client::start();
        let sound = client.check(&format!("x {FALSE}"));
        let document = json!({"uri": URI, "languageId": "markdown", "version": 1, "text": format!("@ {FALSE}")});
        let message = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": document}});
        let message = message.to_string();
        let (before, after) = message.split_once('@').unwrap();
        client.send_body(&[before.as_bytes(), flaw, after.as_bytes()].concat());
        assert_eq!(client.diagnostics(URI, 1), sound);
    }
}

#[test]
fn a_document_whose_edit_was_too_large_is_given_up_until_it_is_opened_again() {
    let mut client = Client::start();
    client.open(URI, FALSE);
    client.diagnostics(URI, 1);
    let text = "x".repeat(65 << 20);
    let params = format!(
        r#"{{"contentChanges": [{{"text": "{text}"}}], "textDocument": {{"uri": "{URI}", "version": 2}}}}"#
    );
    client.send_body(
        format!(r#"{{"method": "textDocument/didChange", "params": {params}}}"#).as_bytes(),
    );
    client.receive(|message| message["params"]["diagnostics"][0]["code"] == "too-large");
    assert_eq!(client.hover(URI, at(0, 3)), Value::Null);
    client.open(URI, FALSE);
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["false-identity"]);
}

#[test]
fn positions_out_of_range_are_clamped() {
    let mut client = Client::start_in("utf-16");
    client.open(URI, "$\\sin 2x = \r\n");
    let far = json!({"line": 0, "character": 1_u64 << 53});
    client.change(URI, 2, json!([{"range": between(at(7, 7), far), "text": r"2\sin x$"}]));
    assert_eq!(client.diagnostics(URI, 2), client.check(FALSE));
    assert_eq!(
        client.hover(URI, json!({"line": -1, "character": -1})),
        client.hover(URI, at(0, 0))
    );
    client.actions(URI, between(at(99, 99), at(0, 99)));
}

#[test]
fn a_file_that_is_not_open_has_no_answers() {
    let mut client = Client::start();
    client.change(URI, 2, json!([{"text": FALSE}]));
    client.close(URI);
    assert_eq!(client.hover(URI, at(0, 3)), Value::Null);
    assert!(client.actions(URI, between(at(0, 3), at(0, 3))).is_empty());
}

#[test]
fn a_burst_is_applied_in_order_while_the_editor_leaves_a_request_unanswered() {
    let mut client =
        Client::start_with(json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.configure(json!({"typingPause": 0}));
    let text = format!(r"{TRUE} and $\cos 0 = 2$, ").repeat(20);
    client.open(URI, "");
    for (typed, character) in text.chars().enumerate() {
        let end = at(0, typed as u64);
        client.change(
            URI,
            typed as i64 + 2,
            json!([{"range": between(end.clone(), end), "text": character}]),
        );
        if typed % 5 == 0 {
            client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
        }
    }
    let diagnostics = client.diagnostics(URI, text.len() as i64 + 1);
    assert!(client.unread.iter().filter_map(|it| it["params"]["version"].as_i64()).is_sorted());
    assert_eq!(diagnostics.len(), 20);
    assert_eq!(diagnostics, client.check(&text));
}

#[test]
fn a_request_sees_the_text_of_its_time() {
    let mut client = Client::start();
    client.open(URI, FALSE);
    let id = client
        .ask("textDocument/hover", json!({"textDocument": {"uri": URI}, "position": at(0, 3)}));
    client.change(URI, 2, json!([{"text": TRUE}]));
    assert!(client.hover_text(URI, at(0, 3)).starts_with('✓'));
    assert!(client.response(id)["result"]["contents"]["value"].as_str().unwrap().starts_with('✗'));
}

#[test]
fn slow_formulas_hold_up_neither_the_other_findings_nor_a_request() {
    let mut client = Client::start();
    client.open(URI, &format!("{FALSE}\n\n{}", slow_formulas(4)));
    assert!(codes(&client.diagnostics(URI, 1)).contains(&"false-identity"));
    assert!(client.hover_text(URI, at(0, 3)).starts_with('✗'));
    assert!(client.unread.is_empty(), "the slow formulas were done first");
}

#[test]
fn a_long_text_gets_all_its_findings_and_a_key_at_its_end_gets_its_own() {
    let section =
        |number| format!("# Part {number}\n\n{}\n\n{FALSE}\n\n", "Some words. ".repeat(3_000));
    let mut client = Client::start_in("utf-16");
    client.open(URI, &(1..=4).map(section).collect::<String>());
    client.await_codes(URI, &["false-identity"; 4]);
    client.change(URI, 2, json!([{"range": between(at(22, 6), at(22, 7)), "text": "1"}, {"range": between(at(22, 11), at(22, 12)), "text": "1"}]));
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["false-identity"; 3]);
}

#[test]
fn a_slow_formula_gets_its_tick_in_the_end() {
    let workspace = json!({"inlayHint": {"refreshSupport": true}});
    let mut client = Client::start_with(json!({"capabilities": {"workspace": workspace}}));
    client.open(URI, &slow_formula(SLOW_BUT_PROVABLE));
    client.diagnostics(URI, 1);
    while client.ticks(URI).is_empty() {
        client.receive(|message| message["method"] == "workspace/inlayHint/refresh");
    }
}

#[test]
fn hints_are_refreshed_after_an_edit_that_brings_a_slow_formula() {
    let mut client =
        Client::start_able(json!({"workspace": {"inlayHint": {"refreshSupport": true}}}));
    client.open(URI, "");
    client.diagnostics(URI, 1);
    client.change(URI, 2, json!([{"text": slow_formula(SLOW_BUT_PROVABLE)}]));
    client.receive(|message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(client.ticks(URI).len(), 1);
}

#[test]
fn an_editor_that_cannot_refresh_hints_gets_those_of_slow_formulas_at_once() {
    let mut client = Client::start();
    client.open(URI, &slow_formula(SLOW_BUT_PROVABLE));
    assert_eq!(client.ticks(URI).len(), 1);
}

#[test]
fn a_request_can_be_cancelled() {
    let mut client = Client::start();
    client.open(URI, &slow_formulas(4));
    let id = client
        .ask("textDocument/hover", json!({"textDocument": {"uri": URI}, "position": at(0, 3)}));
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

/// Linux says which threads of a process are at work.
#[cfg(target_os = "linux")]
#[test]
fn work_stops_when_nobody_waits_for_it() {
    let mut client = Client::start();
    client.open(URI, &slow_formulas(4));
    client.diagnostics(URI, 1);
    client.close(URI);
    let threads = format!("/proc/{}/task", client.process.id());
    let is_idle = || {
        std::thread::sleep(std::time::Duration::from_millis(20));
        let states = std::fs::read_dir(&threads).unwrap().map(|it| it.unwrap().path().join("stat"));
        !states.flat_map(std::fs::read_to_string).any(|state| state.contains(") R "))
    };
    assert!((0..150).any(|_| is_idle()));
}
