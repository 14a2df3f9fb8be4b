//! The lines of a derivation or a solution, each with its reason.

use super::{MAX_FORMULA, shown};
use crate::analysis::cursor::shortened;
use crate::notation::{Style, assumptions_to_unicode, to_latex};
use crate::rewrite::{Derivation, in_columns};
use crate::solve::{Render, Solution};

const MAX_ROWS: usize = 40;

pub struct StepTable {
    pub rows: Vec<Row>,
}

pub struct Row {
    /// Whether the row equals the one before.
    pub continues: bool,
    unicode: String,
    /// In standard LaTeX, without the author's macros.
    pub latex: String,
    pub reason: String,
}

impl StepTable {
    pub fn of_derivation(derivation: &Derivation) -> Option<Self> {
        let row = |continues, expr, reason| Row {
            continues,
            unicode: shown(expr),
            latex: to_latex(expr, &Style::default()),
            reason,
        };
        let steps = derivation.steps.iter().map(|step| {
            let reason = match step.because.as_slice() {
                [] => step.rule.to_owned(),
                facts => format!("{}, since {}", step.rule, assumptions_to_unicode(facts)),
            };
            row(true, &step.result, reason)
        });
        let start = row(false, &derivation.start, String::new());
        (!derivation.steps.is_empty())
            .then(|| Self::new([start].into_iter().chain(steps).collect()))
    }

    pub fn of_solution(solution: &Solution) -> Option<Self> {
        let rows = solution.steps.iter().map(|step| Row {
            continues: false,
            unicode: shortened(&Render::Unicode.statement(&step.result), MAX_FORMULA),
            latex: Render::Latex(&Style::default()).statement(&step.result),
            reason: step.rule.to_owned(),
        });
        (!solution.steps.is_empty()).then(|| Self::new(rows.collect()))
    }

    /// Too many rows lose their middle, since the end says most.
    fn new(mut rows: Vec<Row>) -> Self {
        if rows.len() > MAX_ROWS {
            let hidden = MAX_ROWS - 2..rows.len() - 1;
            let gap = Row {
                continues: rows[hidden.start].continues,
                unicode: "⋯".to_owned(),
                latex: r"\cdots".to_owned(),
                reason: format!("{} more steps", hidden.len()),
            };
            rows.splice(hidden, [gap]);
        }
        Self { rows }
    }

    pub fn is_chain(&self) -> bool {
        self.rows.iter().any(|row| row.continues)
    }

    /// For a font of fixed width.
    pub fn lined_up(&self) -> String {
        let indent = if self.is_chain() { "  " } else { "" };
        let cells = |row: &Row| {
            let sign = if row.continues { "= " } else { indent };
            (format!("{sign}{}", row.unicode), row.reason.clone())
        };
        in_columns(&self.rows.iter().map(cells).collect::<Vec<_>>())
    }
}
