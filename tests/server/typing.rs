//! What is shown between the keys of a formula.

use serde_json::{Value, json};

use crate::{Client, FALSE, TRUE, URI, at, between, codes};

/// Longer than any test runs.
const ENDLESS_PAUSE: u32 = 3_600_000;

struct Typist {
    client: Client,
    version: i64,
}

impl Typist {
    fn new(text: &str, pause: u32) -> Self {
        let mut client = Client::start();
        client.configure(json!({"typingPause": pause}));
        client.open(URI, text);
        client.diagnostics(URI, 1);
        Self { client, version: 1 }
    }

    /// The diagnostics that are first shown after each key.
    fn type_at(&mut self, line: u64, column: u64, keys: &str) -> Vec<Vec<Value>> {
        let press = |(column, key): (u64, char)| {
            self.version += 1;
            let range = between(at(line, column), at(line, column));
            self.client.change(URI, self.version, json!([{"range": range, "text": key}]));
            self.client.diagnostics(URI, self.version)
        };
        (column..).zip(keys.chars()).map(press).collect()
    }
}

#[test]
fn a_true_formula_gets_no_warning_on_its_way() {
    let mut typist = Typist::new("So $ $", ENDLESS_PAUSE);
    assert!(typist.type_at(0, 4, TRUE.trim_matches('$')).iter().all(Vec::is_empty));
}

#[test]
fn a_false_formula_gets_its_warning_after_a_pause_or_a_save() {
    for pause in [50, ENDLESS_PAUSE] {
        let mut typist = Typist::new("So $ $", pause);
        assert!(typist.type_at(0, 4, FALSE.trim_matches('$')).last().unwrap().is_empty());
        let Typist { mut client, version } = typist;
        if pause == ENDLESS_PAUSE {
            client.notify("textDocument/didSave", json!({"textDocument": {"uri": URI}}));
        }
        assert_eq!(codes(&client.diagnostics(URI, version)), ["false-identity"]);
    }
}

#[test]
fn a_warning_nearby_stays_and_moves_with_its_text() {
    let mut typist = Typist::new(&format!(" and {FALSE}"), ENDLESS_PAUSE);
    let start = typist.client.check(&format!(" and {FALSE}"))[0]["range"]["start"]["character"]
        .as_u64()
        .unwrap();
    for (typed, shown) in (1..).zip(typist.type_at(0, 0, TRUE)) {
        let [warning] = &shown[..] else { panic!("{shown:?} after {typed} keys") };
        assert_eq!(warning["range"]["start"], at(0, start + typed));
    }
}

#[test]
fn a_warning_stays_while_its_formula_is_false_and_goes_when_that_is_continued() {
    let mut typist = Typist::new(FALSE, ENDLESS_PAUSE);
    assert_eq!(codes(&typist.type_at(0, 1, "3")[0]), ["false-identity"]);
    assert!(typist.type_at(0, FALSE.len() as u64, "^2").iter().all(Vec::is_empty));
}
