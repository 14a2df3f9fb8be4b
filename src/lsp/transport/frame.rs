//! Splits the input into message bodies, and finds the next one after a broken frame.

use std::io::{self, BufRead, Read};

use serde::Deserialize;
use tower_lsp::jsonrpc::Id;
use tower_lsp::lsp_types::Url;

/// A longer message is skipped without being held in memory.
pub const MAX_MESSAGE_BYTES: u64 = 64 << 20;
const MAX_HEADER_BYTES: u64 = 4096;
const LENGTH_HEADER: &str = "content-length:";

#[derive(Debug, PartialEq)]
pub enum Frame {
    Body(Vec<u8>),
    /// Headers without a usable length.
    Unmeasured,
    Oversized(Envelope),
}

/// As much of a skipped message as is needed to answer it.
#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Envelope {
    pub id: Option<Id>,
    pub method: String,
    params: Params,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Params {
    text_document: Address,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
struct Address {
    uri: Option<Url>,
}

impl Envelope {
    pub fn document(&self) -> Option<&Url> {
        self.params.text_document.uri.as_ref()
    }
}

/// The next frame. The end of the input is an error like any other.
pub fn read(input: &mut impl BufRead) -> io::Result<Frame> {
    let Some(length) = read_headers(input)? else { return Ok(Frame::Unmeasured) };
    if length > MAX_MESSAGE_BYTES {
        return skim(input, length).map(Frame::Oversized);
    }
    let mut body = vec![0; length as usize];
    input.read_exact(&mut body)?;
    Ok(Frame::Body(body))
}

fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut begun = false;
    loop {
        let line = read_line_end(input)?.to_ascii_lowercase();
        if begun && line.trim().is_empty() {
            return Ok(length);
        }
        begun |= !line.trim().is_empty();
        // What was left unread of a broken frame stands in front of the next header.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        }
    }
}

/// Reads a line of any length, and keeps its end.
fn read_line_end(input: &mut impl BufRead) -> io::Result<String> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(MAX_HEADER_BYTES as usize));
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    Ok(String::from_utf8_lossy(&line).into_owned())
}

/// Stops where the JSON does, so that a false length cannot swallow the messages after it.
fn skim(input: &mut impl BufRead, length: u64) -> io::Result<Envelope> {
    if !input.fill_buf()?.starts_with(b"{") {
        return Ok(Envelope::default());
    }
    let mut json = serde_json::Deserializer::from_reader(input.take(length));
    Ok(Envelope::deserialize(&mut json).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The frames of `input`, which must be followed by a good one.
    fn frames_of(input: &str) -> Vec<Frame> {
        let input = format!("{input}Content-Length: 4\r\n\r\nlast");
        let mut rest = input.as_bytes();
        let mut frames: Vec<_> = std::iter::from_fn(|| read(&mut rest).ok()).collect();
        assert_eq!(frames.pop(), Some(Frame::Body("last".into())));
        frames
    }

    #[test]
    fn headers_are_read_leniently() {
        for headers in [
            "content-length:2\n\n",
            "\r\nContent-Type: text/plain\r\nContent-Length: 2\r\nX-Other: 1\r\n\r\n",
            &format!("{}Content-Length: 2\r\n\r\n", "x".repeat(8190)),
        ] {
            assert_eq!(frames_of(&format!("{headers}{{}}")), [Frame::Body("{}".into())]);
        }
    }

    #[test]
    fn a_broken_frame_costs_only_itself() {
        assert_eq!(frames_of("Content-Length: -1\r\n\r\n{}"), [Frame::Unmeasured]);
        assert_eq!(frames_of("Hello\r\n\r\n"), [Frame::Unmeasured]);
        assert_eq!(frames_of("Content-Length: 1\r\n\r\n{}"), [Frame::Body("{".into())]);
    }

    #[test]
    fn a_message_past_the_limit_is_not_held() {
        let is_held = |bytes: u64| {
            let input = format!("Content-Length: {bytes}\r\n\r\n") + &" ".repeat(bytes as usize);
            matches!(read(&mut input.as_bytes()), Ok(Frame::Body(_)))
        };
        assert_eq!([is_held(64 << 20), is_held((64 << 20) + 1)], [true, false]);
    }

    #[test]
    fn a_false_length_swallows_nothing() {
        let headers = "Content-Length: 99999999999\r\n\r\n";
        assert_eq!(frames_of(headers), [Frame::Oversized(Envelope::default())]);
        let envelope = Envelope { id: Some(Id::Number(7)), ..Envelope::default() };
        assert_eq!(frames_of(&format!(r#"{headers}{{"id":7}}"#)), [Frame::Oversized(envelope)]);
    }
}
