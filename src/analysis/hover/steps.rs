//! The lines of a derivation or a solution, each with its reason.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::changes::changed_ranges;
use super::{MAX_FORMULA, shown};
use crate::analysis::cursor::shortened;
use crate::expr::Expr;
use crate::notation::{Style, assumptions_to_unicode, to_latex, to_unicode};
use crate::rewrite::{Derivation, Step, formulas_used, in_columns, meeting_point};
use crate::solve::{Render, Solution};

const MAX_ROWS: usize = 40;
/// In characters, with the reasons beside the formulas.
const MAX_TABLE_WIDTH: usize = 96;

pub struct StepTable {
    pub rows: Vec<Row>,
}

#[derive(Default)]
pub struct Row {
    /// Whether the row equals the one before.
    pub continues: bool,
    unicode: Marked,
    /// In standard LaTeX, without the author's macros.
    pub latex: Marked,
    pub reason: String,
    /// The general formulas that the step used.
    pub formulas: Vec<String>,
}

/// A formula, and the byte ranges of it that its step changed.
#[derive(Default)]
pub struct Marked {
    pub text: String,
    pub changes: Vec<Range<usize>>,
}

impl StepTable {
    pub fn of_derivation(derivation: &Derivation) -> Option<Self> {
        let Derivation { start, steps, .. } = derivation;
        (!steps.is_empty()).then(|| Self::of_steps(start, steps))
    }

    /// One table, or one for each side where both are better brought to one form.
    pub fn of_proof(proof: &Derivation) -> Vec<Self> {
        let names: Vec<_> =
            proof.steps.iter().map(|step| (step.rule, step.result.size())).collect();
        let Some(at) = meeting_point(&names) else {
            return Vec::from_iter(Self::of_derivation(proof));
        };
        let back = proof.clone().reversed();
        let other = Self::of_steps(&back.start, &back.steps[..back.steps.len() - at]);
        vec![Self::of_steps(&proof.start, &proof.steps[..at]), other]
    }

    fn of_steps(start: &Expr, steps: &[Step]) -> Self {
        let latex = |expr: &Expr| to_latex(expr, &Style::default());
        let first =
            Row { unicode: shown(start).into(), latex: latex(start).into(), ..Row::default() };
        let lines = [start].into_iter().chain(steps.iter().map(|step| &step.result));
        let rows = steps.iter().zip(lines).map(|(Step { rule, because, result }, before)| {
            let marked = |text: String, print: &dyn Fn(&Expr) -> String| Marked {
                changes: changed_ranges([before, result], &text, print),
                text,
            };
            let formula = |[left, right]: &[Expr; 2]| format!("{} = {}", shown(left), shown(right));
            Row {
                continues: true,
                unicode: marked(shown(result), &to_unicode),
                latex: marked(latex(result), &latex),
                reason: match because.as_slice() {
                    [] => (*rule).to_owned(),
                    facts => format!("{rule}, since {}", assumptions_to_unicode(facts)),
                },
                formulas: formulas_used(rule, before, result).iter().map(formula).collect(),
            }
        });
        Self::new([first].into_iter().chain(rows).collect())
    }

    pub fn of_solution(solution: &Solution) -> Option<Self> {
        let rows = solution.steps.iter().map(|step| Row {
            unicode: shortened(&Render::Unicode.statement(&step.result), MAX_FORMULA).into(),
            latex: Render::Latex(&Style::default()).statement(&step.result).into(),
            reason: step.rule.to_owned(),
            ..Row::default()
        });
        (!solution.steps.is_empty()).then(|| Self::new(rows.collect()))
    }

    /// Too many rows lose their middle, since the end says most.
    fn new(mut rows: Vec<Row>) -> Self {
        if rows.len() > MAX_ROWS {
            let hidden = MAX_ROWS - 2..rows.len() - 1;
            let gap = Row {
                continues: rows[hidden.start].continues,
                unicode: "⋯".to_owned().into(),
                latex: r"\cdots".to_owned().into(),
                reason: format!("{} more steps", hidden.len()),
                formulas: Vec::new(),
            };
            rows.splice(hidden, [gap]);
        }
        Self { rows }
    }

    pub fn is_chain(&self) -> bool {
        self.rows.iter().any(|row| row.continues)
    }

    /// For a font of fixed width. Under a row stand its marks and its formulas.
    pub fn lined_up(&self) -> String {
        let indent = if self.is_chain() { "  " } else { "" };
        let mut cells = Vec::new();
        for row in &self.rows {
            let sign = if row.continues { "= " } else { indent };
            cells.push((format!("{sign}{}", row.unicode.text), row.reason.clone()));
            let mut formulas = row.formulas.iter().map(|formula| format!("  {formula}"));
            if !row.unicode.changes.is_empty() {
                let marks = format!("{indent}{}", row.unicode.marks());
                cells.push((marks, formulas.next().unwrap_or_default()));
            }
            cells.extend(formulas.map(|formula| (String::new(), formula)));
        }
        let table = in_columns(&cells);
        if table.lines().all(|line| line.width() <= MAX_TABLE_WIDTH) {
            table
        } else {
            self.stacked()
        }
    }

    /// Each reason under its row, since a terminal would wrap a wider table.
    fn stacked(&self) -> String {
        let indent = if self.is_chain() { "  " } else { "" };
        let mut lines = Vec::new();
        for row in &self.rows {
            lines.push(format!(
                "{}{}",
                if row.continues { "= " } else { indent },
                row.unicode.text
            ));
            if !row.unicode.changes.is_empty() {
                lines.push(format!("{indent}{}", row.unicode.marks()));
            }
            lines.extend((!row.reason.is_empty()).then(|| format!("{indent}    {}", row.reason)));
            lines.extend(row.formulas.iter().map(|formula| format!("{indent}      {formula}")));
        }
        lines.join("\n")
    }

    /// The rows alone, as the description of an image.
    pub fn described(&self) -> String {
        let row = |row: &Row| {
            format!("{}{} {}", if row.continues { "= " } else { "" }, row.unicode.text, row.reason)
        };
        self.rows.iter().map(row).collect::<Vec<_>>().join(" ")
    }
}

impl Marked {
    /// A line to stand under the text.
    fn marks(&self) -> String {
        let mut marks = String::new();
        for Range { start, end } in &self.changes {
            marks += &" ".repeat(self.text[..*start].width().saturating_sub(marks.width()));
            marks += &"‾".repeat(self.text[*start..*end].width());
        }
        marks
    }
}

impl From<String> for Marked {
    fn from(text: String) -> Self {
        Self { text, changes: Vec::new() }
    }
}
