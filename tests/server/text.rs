//! The editor's side of positions and edits, written apart from the server's.

use std::ops::Range;

use serde_json::{Value, json};

pub const ENCODINGS: [&str; 3] = ["utf-8", "utf-16", "utf-32"];

pub fn position(text: &str, offset: usize, encoding: &str) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap_or_default();
    let character = match encoding {
        "utf-8" => line.len(),
        "utf-16" => line.encode_utf16().count(),
        _ => line.chars().count(),
    };
    json!({"line": before.matches('\n').count(), "character": character})
}

pub fn range(text: &str, span: Range<usize>, encoding: &str) -> Value {
    json!({"start": position(text, span.start, encoding), "end": position(text, span.end, encoding)})
}

/// Every offset at which a cursor can stand.
pub fn stops(text: &str) -> Vec<usize> {
    let splits_ending = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    (0..=text.len()).filter(|&at| text.is_char_boundary(at) && !splits_ending(at)).collect()
}

pub fn span(text: &str, range: &Value, encoding: &str) -> Range<usize> {
    let offset = |wanted: &Value| {
        let found = stops(text).into_iter().find(|&at| position(text, at, encoding) == *wanted);
        found.unwrap_or_else(|| panic!("{wanted} is not a position in {text:?}"))
    };
    offset(&range["start"])..offset(&range["end"])
}

/// The text after a code action.
pub fn applied(text: &str, action: &Value, uri: &str, encoding: &str) -> String {
    let mut edited = text.to_owned();
    for edit in action["edit"]["changes"][uri].as_array().expect("edits").iter().rev() {
        let new_text = edit["newText"].as_str().expect("text");
        edited.replace_range(span(text, &edit["range"], encoding), new_text);
    }
    edited
}
