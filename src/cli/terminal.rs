//! The standard streams. Nothing here panics when a reader has gone.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};

use annotate_snippets::Renderer;
use anstream::{AutoStream, ColorChoice};

use super::Status;

const ESCAPE: char = '\x1b';

/// Writes plain text or JSON to standard output, and says whether anyone is still reading.
pub fn print(bytes: &[u8]) -> io::Result<bool> {
    write(disarmed(&String::from_utf8_lossy(bytes), &[]).as_bytes())
}

/// The same for what a [`renderer`] made, which holds colours.
pub fn print_styled(text: &str) -> io::Result<bool> {
    write(disarmed(text, &[ESCAPE]).as_bytes())
}

/// The same for a diff, of which a program needs every byte.
pub fn print_exactly(bytes: &[u8]) -> io::Result<bool> {
    if io::stdout().is_terminal() {
        return print(String::from_utf8_lossy(bytes).replace("\r\n", "\n").as_bytes());
    }
    write(bytes)
}

fn write(bytes: &[u8]) -> io::Result<bool> {
    let mut output = AutoStream::new(io::stdout().lock(), ColorChoice::Always);
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(failure) if failure.kind() == ErrorKind::BrokenPipe => Ok(false),
        written => written.map(|()| true),
    }
}

/// Writes a line to standard error, without its colours unless that is a terminal.
pub fn tell(line: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(AutoStream::auto(io::stderr().lock()), "{}", disarmed(line, &[ESCAPE]));
}

pub fn warn(message: &str) {
    tell(&format!("warning: {}", printable(message)));
}

pub fn complain(failure: &impl Display) -> Status {
    tell(&format!("error: {}", printable(&failure.to_string())));
    Status::Trouble
}

/// A renderer for standard output, in colour if that is a terminal and `NO_COLOR` is not set.
pub fn renderer() -> Renderer {
    match AutoStream::choice(&io::stdout()) {
        ColorChoice::Never => Renderer::plain(),
        _ => Renderer::styled(),
    }
}

/// Outside text, without the characters that would steer a terminal or forge a line.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(is_unsafe) { text.replace(is_unsafe, "\u{FFFD}").into() } else { text.into() }
}

/// Spells such characters as JSON does, but for line feeds, tabs and those that are `allowed`.
pub fn disarmed<'a>(text: &'a str, allowed: &[char]) -> Cow<'a, str> {
    let is_armed = |it: char| is_unsafe(it) && !matches!(it, '\n' | '\t') && !allowed.contains(&it);
    if !text.contains(is_armed) {
        return text.into();
    }
    let spelt =
        |it: char| if is_armed(it) { format!("\\u{:04x}", u32::from(it)) } else { it.into() };
    text.chars().map(spelt).collect()
}

fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Runs `work` so that a bug in it costs only its own result.
pub fn shielded<T>(work: impl FnOnce() -> T) -> Result<T, &'static str> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .or(Err("trigls failed on this input, which is a bug in trigls"))
}

/// "1 file", "2 files".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
