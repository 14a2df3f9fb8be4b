//! One question a line on standard input, one answer a line on standard output.

use std::io::{self, BufRead, BufReader, Read};

use serde::Deserialize;

use super::{Answer, Task, Unreadable};
use crate::cli::{Status, terminal};

const MAX_LINE_BYTES: u64 = 8 << 20;

#[derive(Deserialize)]
#[serde(expecting = r#"an object such as {"input": "\\sin x"}"#)]
struct Line {
    input: String,
    #[serde(default)]
    assume: Vec<String>,
}

pub fn run(task: &Task<'_>) -> io::Result<Status> {
    let mut input = BufReader::new(io::stdin().lock());
    let mut output = Vec::new();
    let mut line = Vec::new();
    let mut status = Status::Success;
    while input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? > 0 {
        let answer = if line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
            Answer::failure(format!("the line is past the limit of {MAX_LINE_BYTES} bytes"))
        } else {
            answer(task, &line)
        };
        line.clear();
        status = status.max(answer.status());
        serde_json::to_writer(&mut output, &answer)?;
        output.push(b'\n');
        // The caller may be waiting for this answer before it sends the next line.
        if !input.buffer().contains(&b'\n') {
            if !terminal::print(&output)? {
                break;
            }
            output.clear();
        }
    }
    Ok(status)
}

fn answer(task: &Task<'_>, line: &[u8]) -> Answer {
    let line = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line);
    match serde_json::from_slice::<Line>(line.trim_ascii_end()) {
        Ok(Line { input, assume }) => {
            let answer = || task.answer(&input, &assume).unwrap_or_else(Unreadable::into_answer);
            terminal::shielded(answer).unwrap_or_else(Answer::failure)
        }
        Err(fault) => Answer::failure(format!("the line is not a question in JSON: {fault}")),
    }
}
