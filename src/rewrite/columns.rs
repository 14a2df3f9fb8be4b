//! Steps as text in a font of fixed width: formulas in one column, and reasons in another.

use unicode_width::UnicodeWidthStr;

/// A longer formula does not push the other rows' reasons out of sight.
const MAX_ALIGNED_WIDTH: usize = 60;

/// One line for each formula and its reason, which may be empty.
pub fn in_columns(rows: &[(String, String)]) -> String {
    let explained = rows.iter().filter(|(_, reason)| !reason.is_empty());
    let widths = explained.map(|(formula, _)| formula.width());
    let column = widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0);
    let line = |(formula, reason): &(String, String)| {
        let padding = " ".repeat(column.saturating_sub(formula.width()));
        format!("{formula}{padding}   {reason}").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
