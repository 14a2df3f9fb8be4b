//! Bytes to text, for files as people save them.

use std::io;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 1 << 18;

pub struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    /// The length of the byte-order mark, which is not in `text`.
    pub mark_bytes: usize,
}

pub fn decode(mut bytes: Vec<u8>) -> io::Result<Decoded> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark_bytes) = Encoding::for_bom(&bytes).unwrap_or_else(|| (detect(&bytes), 0));
    bytes.drain(..mark_bytes);
    let text = if encoding == UTF_8 {
        String::from_utf8(bytes).unwrap_or_else(|damaged| mended(damaged.as_bytes()))
    } else {
        encoding.decode_without_bom_handling(&bytes).0.into_owned()
    };
    if text.bytes().take(SAMPLE_BYTES).filter(|&byte| byte == 0).count()
        > 1 + text.len().min(SAMPLE_BYTES) / 1000
    {
        return Err(io::Error::other("it is not a text file"));
    }
    Ok(Decoded { text: with_line_feeds(text), encoding, mark_bytes })
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > sample.len() / 20 && odd > 10 * even => return UTF_16LE,
        (even, odd) if even > sample.len() / 20 && even > 10 * odd => return UTF_16BE,
        _ => {}
    }
    if is_mostly_utf8(bytes) {
        return UTF_8;
    }
    // A few signs such as `°` are too little to tell by, and mean the same in most code pages.
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let sample = &bytes[first.saturating_sub(16)..bytes.len().min(first + SAMPLE_BYTES)];
    if sample.iter().filter(|&&byte| byte >= 0xC0).count() < 3 {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether any invalid bytes are strays in UTF-8, and not the letters of a code page.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let wide = |text: &str| text.chars().filter(|character| !character.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| wide(chunk.valid())).sum();
    valid > 2 * bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>()
}

/// One `?` for each invalid byte, so that offsets stay as they are in the file.
fn mended(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()))
        .collect()
}

/// Turns a carriage return that ends a line by itself into a line feed.
fn with_line_feeds(text: String) -> String {
    if text.contains('\r') {
        text.split("\r\n")
            .map(|stretch| stretch.replace('\r', "\n"))
            .collect::<Vec<_>>()
            .join("\r\n")
    } else {
        text
    }
}
