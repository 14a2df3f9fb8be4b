//! Erases what TeX never typesets as prose or math: comments, verbatim text and dead code.

use crate::document::delimiters::after_escape;
use crate::document::mask::Mask;
use crate::document::structure::{Declaration, Structure};

const VERBATIM_ENVIRONMENTS: [&str; 16] = [
    "verbatim",
    "Verbatim",
    "BVerbatim",
    "lstlisting",
    "minted",
    "alltt",
    "comment",
    "filecontents",
    "asy",
    "luacode",
    "pycode",
    "sagesilent",
    "sageblock",
    "gnuplot",
    "tcblisting",
    "CCSXML",
];

pub(super) fn erase(mask: &mut Mask, structure: &mut Structure) {
    let mut from = 0;
    while let Some(found) = memchr::memchr2(b'%', b'\\', mask.rest(from)) {
        let at = from + found;
        from = if mask.at(at) == b'%' {
            erase_comment(mask, at, structure)
        } else if let Some(end) = hidden_end(mask, at) {
            mask.erase(at..end);
            end
        } else {
            after_escape(mask, at)
        };
    }
}

fn erase_comment(mask: &mut Mask, start: usize, structure: &mut Structure) -> usize {
    let end = mask.line_end(start);
    let body = mask.skip(start, |byte| byte == b'%')..end;
    let text = mask.text(body.clone());
    structure.note_comment(body, text);
    if let Some(root) = named_root(text) {
        structure.preamble.push((start, Declaration::Root(root.to_owned())));
    }
    // A line of comment alone must not become a blank line, which would end the paragraph.
    let mut before = (0..start).rev().map(|at| mask.at(at));
    let is_alone = before.find(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|b| b == b'\n');
    mask.erase(start..end + usize::from(is_alone));
    end
}

/// The path in `!TEX root = main.tex`.
fn named_root(comment: &str) -> Option<&str> {
    let (key, path) = comment.trim_start().strip_prefix('!')?.split_once('=')?;
    let words = key.split_whitespace().map(str::to_ascii_lowercase);
    words.eq(["tex", "root"]).then(|| path.trim())
}

/// The end of the hidden text that the command at `start` opens.
fn hidden_end(mask: &Mask, start: usize) -> Option<usize> {
    if !matches!(mask.at(start + 1), b'b' | b'e' | b'h' | b'i' | b'l' | b'm' | b'u' | b'v') {
        return None;
    }
    let name = mask.command_name(start);
    let after = name.end;
    let argument = || mask.plain_argument(after);
    match mask.text(name) {
        "verb" => verbatim_end(mask, after + usize::from(mask.at(after) == b'*')),
        "lstinline" => verbatim_end(mask, mask.skip_options(after)),
        "mintinline" => verbatim_end(mask, argument()?.end + 1),
        "url" | "href" => Some(argument()?.end + 1),
        "iffalse" => dead_branch_end(mask, start, after),
        "end" => (mask.text(argument()?) == "document").then_some(mask.len()),
        "begin" => {
            let name = mask.text(argument()?);
            VERBATIM_ENVIRONMENTS.contains(&name.trim_end_matches('*')).then(|| {
                let closing = format!("\\end{{{name}}}");
                mask.find(after, &closing).map_or(mask.len(), |at| at + closing.len())
            })
        }
        _ => None,
    }
}

/// Inline verbatim text runs to the twin of its first character, or else to the end of the line.
fn verbatim_end(mask: &Mask, opening: usize) -> Option<usize> {
    let closing = match mask.at(opening) {
        b'{' => b'}',
        other => other,
    };
    let end = mask.skip(opening + 1, |byte| byte != closing && byte != b'\n');
    closing.is_ascii_graphic().then(|| end + usize::from(mask.at(end) == closing))
}

/// The offset after the `\else` or `\fi` that belongs to the `\iffalse` at `start`.
fn dead_branch_end(mask: &Mask, start: usize, mut from: usize) -> Option<usize> {
    // In `\let\ifdraft\iffalse` it is only named.
    if start > 0 && mask.at(start - 1).is_ascii_alphabetic() {
        return None;
    }
    let mut depth = 0_usize;
    while let Some(found) = memchr::memchr(b'\\', mask.rest(from)) {
        let name = mask.command_name(from + found);
        from = name.end;
        match mask.text(name) {
            "fi" | "else" if depth == 0 => return Some(from),
            "fi" => depth -= 1,
            "iff" | "ifthenelse" => {}
            name => depth += usize::from(name.starts_with("if")),
        }
    }
    Some(mask.len())
}
