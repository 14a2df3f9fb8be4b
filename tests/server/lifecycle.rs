//! Starting, and every way of stopping.

use serde_json::{Value, json};

use crate::{Client, FALSE, URI, at};

fn status(client: &mut Client) -> Option<i32> {
    client.process.wait().expect("a status").code()
}

#[test]
fn the_encoding_is_negotiated() {
    for (offered, options, chosen) in [
        (json!(null), json!(null), "utf-16"),
        (json!(["utf-7", "utf-32", "utf-8"]), json!({}), "utf-32"),
        (json!(["utf-8", "utf-16", "utf-32"]), json!([]), "utf-16"),
        (json!(["utf-8"]), json!([]), "utf-8"),
        (json!(null), json!({"positionEncoding": "utf-32"}), "utf-32"),
    ] {
        let capabilities = json!({"general": {"positionEncodings": offered}});
        let params = json!({"capabilities": capabilities, "initializationOptions": options});
        assert_eq!(Client::start_with(params).capabilities["positionEncoding"], chosen);
    }
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut client = Client::spawn();
    client.open(URI, FALSE);
    let id = client.ask("textDocument/hover", json!({}));
    assert_eq!(client.response(id)["error"]["code"], -32002);
}

#[test]
fn exit_ends_the_process_though_the_input_stays_open() {
    for (shuts_down, expected) in [(true, 0), (false, 1)] {
        let mut client = Client::start();
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        client.notify("exit", Value::Null);
        assert_eq!(status(&mut client), Some(expected));
    }
}

#[test]
fn the_end_of_the_input_ends_the_process_though_it_awaits_an_answer() {
    let mut client =
        Client::start_with(json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.receive(|message| message["method"] == "workspace/configuration");
    client.input = None;
    assert_eq!(status(&mut client), Some(1));
}

#[test]
fn a_request_just_before_the_end_is_answered() {
    let mut client = Client::start();
    client.open(URI, FALSE);
    client.diagnostics(URI, 1);
    let params = json!({"textDocument": {"uri": URI}, "position": at(0, 3)});
    let id = client.ask("textDocument/hover", params);
    client.input = None;
    assert!(client.response(id)["result"].is_object());
}

#[cfg(unix)]
#[test]
fn the_death_of_the_editor_ends_the_process() {
    let editor = Client::spawn();
    let mut client =
        Client::start_with(json!({"capabilities": {}, "processId": editor.process.id()}));
    client.check(FALSE);
    drop(editor);
    assert_eq!(status(&mut client), Some(1));
}
