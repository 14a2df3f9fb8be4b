//! An answer as text for a terminal, and as LaTeX for a document.

use super::answer::{Answer, Counterexample, Step, Verdict, Working};
use crate::cli::terminal::counted;
use crate::rewrite::{in_columns, meeting_point, reversed_name};

const STOPPED: &str = "The work limit was reached, and this is the best form found until then.";

/// The first line stands alone, and the steps follow.
pub fn text(answer: &Answer) -> String {
    let mut lines = Vec::from_iter(answer.claim.clone());
    lines.push(headline(answer));
    lines.extend(answer.reading.as_ref().map(|reading| format!("read as {reading}")));
    if let Some(conditions) = answer.conditions.as_ref().filter(|conditions| !conditions.is_empty())
    {
        lines.push(format!("where {}", conditions.join(", ")));
    }
    if let Some(working) = shown_working(answer) {
        lines.push(String::new());
        lines.push(lined_up(working, answer.verdict == Some(Verdict::Proved)));
    }
    let notes: Vec<&str> = answer
        .dropped
        .iter()
        .map(String::as_str)
        .chain(answer.stopped_early.then_some(STOPPED))
        .collect();
    lines.extend((!notes.is_empty()).then(|| format!("\n{}", notes.join("\n"))));
    lines.extend(answer.parts.iter().map(|part| format!("\n{}", text(part))));
    lines.join("\n")
}

/// Math for a display, with whatever is not mathematics in `\text` or a comment.
pub fn latex(answer: &Answer) -> String {
    if !answer.parts.is_empty() {
        return answer.parts.iter().map(latex).collect::<Vec<_>>().join("\n\n");
    }
    let mut lines = Vec::from_iter(answer.claim.as_ref().map(|claim| format!("% {claim}")));
    lines.push(match (shown_working(answer), &answer.result, &answer.counterexample) {
        (Some(working), ..) => aligned(working, answer.result.as_deref()),
        (_, Some(result), _) => result.clone(),
        (.., Some(Counterexample { point, left: Some(left), right: Some(right) }))
            if point.is_empty() =>
        {
            format!(r"\text{{False: }} {left} \ne {right}")
        }
        (.., Some(example @ Counterexample { left: Some(left), right: Some(right), .. })) => {
            format!(r"\text{{False at }} {}\colon\ {left} \ne {right}", point(example))
        }
        _ => format!(r"\text{{{}}}", headline(answer).trim_start_matches(['✓', '✗', '?', ' '])),
    });
    if let Some(conditions) = answer.conditions.as_ref().filter(|conditions| !conditions.is_empty())
    {
        lines.push(format!(r"\quad\text{{where }} {}", conditions.join(r",\ ")));
    }
    lines.extend(answer.reading.as_ref().map(|reading| format!("% read as {reading}")));
    lines.extend(answer.dropped.iter().map(|dropped| format!("% {dropped}")));
    lines.extend(answer.stopped_early.then(|| format!("% {STOPPED}")));
    lines.join("\n")
}

fn shown_working(answer: &Answer) -> Option<&Working> {
    answer.working.as_ref().filter(|working| !working.steps.is_empty())
}

fn headline(answer: &Answer) -> String {
    let reason = answer.reason.as_deref().unwrap_or_default();
    match (answer.verdict, &answer.counterexample, shown_working(answer)) {
        (Some(Verdict::Proved), _, Some(working)) => {
            format!("✓ Proved in {}", counted(working.steps.len(), "step", "steps"))
        }
        (Some(Verdict::Proved), ..) if reason.is_empty() => "✓ Proved".to_owned(),
        (Some(Verdict::Proved), ..) => format!("✓ Proved: {reason}"),
        (Some(Verdict::Rounded), ..) => "✓ Right to the digits shown".to_owned(),
        (_, Some(example @ Counterexample { left, right, .. }), _) => {
            let place = if example.point.is_empty() {
                String::new()
            } else {
                format!(" at {}", point(example))
            };
            let Some((left, right)) = left.as_ref().zip(right.as_ref()) else {
                return format!("✗ Refuted:{place} {reason}");
            };
            let why = if reason.is_empty() { String::new() } else { format!(" ({reason})") };
            format!("✗ Refuted:{place} the left side is {left} and the right side is {right}{why}")
        }
        (Some(_), ..) => format!("? Unknown: {reason}"),
        (None, ..) => answer.result.clone().unwrap_or_else(|| format!("? Cannot answer: {reason}")),
    }
}

fn point(example: &Counterexample) -> String {
    let values = example.point.iter().map(|(name, value)| format!("{name} = {value}"));
    values.collect::<Vec<_>>().join(", ")
}

/// A proof may be shown as both sides brought to one form.
fn lined_up(working: &Working, is_proof: bool) -> String {
    let Working { start, steps, is_chain } = working;
    let sign = if *is_chain { '=' } else { '→' };
    let first = |line: &str| (format!("  {line}"), String::new());
    let next = |line: &str, rule: &str, because: &Option<String>| {
        let since = because.as_ref().map_or_else(String::new, |facts| format!(", since {facts}"));
        (format!("{sign} {line}"), format!("{rule}{since}"))
    };
    let names: Vec<_> = steps.iter().map(|step| (step.rule, step.result.chars().count())).collect();
    let meeting = is_proof.then(|| meeting_point(&names)).flatten();
    let onward = steps[..meeting.unwrap_or(steps.len())].iter();
    let mut rows = vec![first(start)];
    rows.extend(onward.map(|step| next(&step.result, step.rule, &step.because)));
    if let Some((at, last)) = meeting.zip(steps.last()) {
        rows.extend([first(""), ("The other side comes to the same:".to_owned(), String::new())]);
        rows.push(first(&last.result));
        let undone = steps[at - 1..].windows(2).rev();
        rows.extend(
            undone.map(|it| next(&it[0].result, reversed_name(it[1].rule), &it[1].because)),
        );
    }
    in_columns(&rows)
}

fn aligned(working: &Working, result: Option<&str>) -> String {
    let sign = if working.is_chain { "&=" } else { "&" };
    let row = |Step { rule, result, because }: &Step| match because {
        Some(facts) => format!(r"  {sign} {result} && \text{{{rule}, since }} {facts}"),
        None => format!(r"  {sign} {result} && \text{{{rule}}}"),
    };
    let mut rows: Vec<String> = working.steps.iter().map(row).collect();
    let last = working.steps.last().map(|step| step.result.as_str());
    rows.extend(result.filter(|_| result != last).map(|result| format!("  {sign} {result}")));
    let start =
        if working.is_chain { working.start.clone() } else { format!(r"& {} \\", working.start) };
    format!("\\begin{{aligned}}\n  {start}\n{}\n\\end{{aligned}}", rows.join(" \\\\\n"))
}
