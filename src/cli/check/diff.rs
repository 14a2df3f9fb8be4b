//! Edits as a unified diff of the stored bytes, which `git apply` and `patch` take.

use std::ops::Range;

use super::edit::{self, Edit};

const CONTEXT_LINES: usize = 3;

/// Where each line of a file starts, and then its end.
struct Lines<'a> {
    stored: &'a [u8],
    starts: Vec<usize>,
}

pub fn unified(name: &str, stored: &[u8], edits: &[Edit]) -> Vec<u8> {
    if edits.is_empty() {
        return Vec::new();
    }
    let lines = Lines::new(stored);
    let gap = |one: &Edit, next: &Edit| lines.of(next).start as isize - lines.of(one).end as isize;
    let mut diff = format!("--- {}\n+++ {}\n", header("a", name), header("b", name)).into_bytes();
    let mut shift = 0;
    for hunk in edits.chunk_by(|one, next| gap(one, next) <= 2 * CONTEXT_LINES as isize) {
        let start = lines.of_all(hunk).start.saturating_sub(CONTEXT_LINES);
        let end = lines.count().min(lines.of_all(hunk).end + CONTEXT_LINES);
        let (mut body, mut copied, mut new_count) = (Vec::new(), start, 0);
        for change in hunk.chunk_by(|one, next| gap(one, next) <= 0) {
            let old = lines.of_all(change);
            new_count += write_lines(&mut body, b' ', lines.text(copied..old.start));
            write_lines(&mut body, b'-', lines.text(old.clone()));
            copied = old.end;
            new_count +=
                write_lines(&mut body, b'+', &edit::apply(stored, lines.span(old), change));
        }
        new_count += write_lines(&mut body, b' ', lines.text(copied..end));
        let (old_count, new_start) = (end - start, (start + 1).saturating_add_signed(shift));
        diff.extend(format!("@@ -{},{old_count} +{new_start},{new_count} @@\n", start + 1).bytes());
        diff.extend(body);
        shift += new_count as isize - old_count as isize;
    }
    diff
}

impl<'a> Lines<'a> {
    fn new(stored: &'a [u8]) -> Self {
        let after_breaks = memchr::memchr_iter(b'\n', stored).map(|at| at + 1);
        let mut starts = Vec::from_iter([0].into_iter().chain(after_breaks).chain([stored.len()]));
        starts.dedup();
        Self { stored, starts }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The lines that an edit touches, counted from 0.
    fn of(&self, edit: &Edit) -> Range<usize> {
        let begun =
            |offset| self.starts.partition_point(|&start| start <= offset).min(self.count());
        begun(edit.span.start) - 1..begun(edit.span.end)
    }

    fn of_all(&self, edits: &[Edit]) -> Range<usize> {
        self.of(&edits[0]).start..self.of(&edits[edits.len() - 1]).end
    }

    fn span(&self, lines: Range<usize>) -> Range<usize> {
        self.starts[lines.start]..self.starts[lines.end]
    }

    fn text(&self, lines: Range<usize>) -> &'a [u8] {
        &self.stored[self.span(lines)]
    }
}

/// Returns how many lines `text` has.
fn write_lines(body: &mut Vec<u8>, sign: u8, text: &[u8]) -> usize {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    for line in lines.clone() {
        body.push(sign);
        body.extend(line);
        if !line.ends_with(b"\n") {
            body.extend(b"\n\\ No newline at end of file\n");
        }
    }
    lines.count()
}

/// A name as Git writes it: quoted if it holds odd characters, and ended by a tab if a space.
fn header(side: &str, name: &str) -> String {
    let is_odd = |character: char| character.is_control() || matches!(character, '"' | '\\');
    if !name.contains(is_odd) {
        return format!("{side}/{name}{}", if name.contains(' ') { "\t" } else { "" });
    }
    let spelt = name.bytes().map(|byte| match char::from(byte) {
        plain if plain.is_ascii() && !is_odd(plain) => plain.to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{side}/{}\"", spelt.collect::<String>())
}
