//! Decodes a message body, mending what editors are known to get wrong.
//!
//! An edit must not be dropped for a flaw that can be mended: every later edit would then land in
//! the wrong place. Each repair keeps the length of the text as the editor counts it.

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::spelling::Spellings;

/// One unit long in every position encoding, legal in a JSON string, and without any meaning.
const INVALID_BYTE: u8 = 0x7f;
const ESCAPE_LENGTH: usize = r"\uFFFD".len();

#[derive(Debug, PartialEq)]
pub enum Message {
    /// A request or a notification.
    Call(Request),
    Reply(Response),
}

/// The message, or the answer that its sender is owed.
pub fn decode(mut body: Vec<u8>, spellings: &Spellings) -> Result<Message, Response> {
    replace_invalid_bytes(&mut body);
    replace_lone_surrogates(&mut body);
    let mut json: Value = serde_json::from_slice(&body)
        .map_err(|_| Response::from_error(Id::Null, Error::parse_error()))?;
    let id = json.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let message = if json.get("method").is_some() {
        mend_params(&mut json);
        spellings.adopt(&mut json);
        serde_json::from_value(json).map(Message::Call)
    } else {
        serde_json::from_value(json).map(Message::Reply)
    };
    message.map_err(|_| Response::from_error(id.unwrap_or(Id::Null), Error::invalid_request()))
}

fn replace_invalid_bytes(mut bytes: &mut [u8]) {
    while let Err(error) = std::str::from_utf8(bytes) {
        bytes = &mut bytes[error.valid_up_to()..];
        bytes[0] = INVALID_BYTE;
    }
}

fn replace_lone_surrogates(json: &mut [u8]) {
    let mut at = 0;
    while at < json.len() {
        if json[at] != b'\\' {
            at += 1;
            continue;
        }
        at += match (escaped_unit(json, at), escaped_unit(json, at + ESCAPE_LENGTH)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 2 * ESCAPE_LENGTH,
            (Some(0xd800..0xe000), _) => {
                json[at..at + ESCAPE_LENGTH].copy_from_slice(br"\uFFFD");
                ESCAPE_LENGTH
            }
            _ => 2,
        };
    }
}

fn escaped_unit(json: &[u8], at: usize) -> Option<u16> {
    let digits = json.get(at..at + ESCAPE_LENGTH)?.strip_prefix(br"\u")?;
    u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
}

fn mend_params(call: &mut Value) {
    let takes_none = matches!(call["method"].as_str(), Some("shutdown" | "exit"));
    match call.as_object_mut() {
        Some(fields) if takes_none => drop(fields.remove("params")),
        _ => clamp_positions(call),
    }
}

/// Some clients say "the end" with a number that does not fit the protocol's 32 bits.
fn clamp_positions(json: &mut Value) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (name, value) in fields {
                match (name.as_str(), value.as_f64()) {
                    ("line" | "character", Some(number)) => *value = (number as u32).into(),
                    _ => clamp_positions(value),
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn params(method: &str, params: &[u8]) -> Option<Value> {
        let head = format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":"#);
        match decode([head.as_bytes(), params, b"}"].concat(), &Spellings::default()) {
            Ok(Message::Call(call)) => call.params().cloned(),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn flawed_text_keeps_its_length() {
        for (sent, read) in [
            (&b"\"a\xe9\xffb\""[..], "a\x7f\x7fb"),
            (br#""\ud83d \ude00 \ud83d\ud83d\ude00""#, "\u{fffd} \u{fffd} \u{fffd}😀"),
            (br#""\\ud83d""#, r"\ud83d"),
        ] {
            assert_eq!(params("any", sent), Some(json!(read)));
        }
    }

    #[test]
    fn positions_are_clamped() {
        let clamped = json!([{"line": 0, "character": u32::MAX}]);
        assert_eq!(params("any", br#"[{"line": -1, "character": 1e18}]"#), Some(clamped));
    }

    #[test]
    fn shutdown_may_have_params() {
        assert_eq!(params("shutdown", b"null"), None);
    }

    #[test]
    fn anything_else_gets_an_error() {
        for (body, id, error) in [
            ("{", Id::Null, Error::parse_error()),
            ("[]", Id::Null, Error::invalid_request()),
            (r#"{"id": 3, "method": 4}"#, Id::Number(3), Error::invalid_request()),
        ] {
            assert_eq!(
                decode(body.into(), &Spellings::default()),
                Err(Response::from_error(id, error))
            );
        }
    }
}
