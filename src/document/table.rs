//! Tables, in Markdown's pipes or in a LaTeX environment, as rows of cells.

use super::{Document, Span};

const ENVIRONMENTS: [&str; 3] = [r"\begin{tabular}", r"\begin{longtable}", r"\begin{array}"];

/// The place of each cell, row by row.
pub type Table = Vec<Vec<Span>>;

impl Document {
    /// The tables in `span` whose cells lie in plain rows and columns.
    pub fn tables(&self, span: &Span) -> Vec<Table> {
        let environments =
            ENVIRONMENTS.iter().flat_map(|name| self.written(span).match_indices(name));
        let bodies = environments
            .filter_map(|(at, name)| self.table_body(span.start + at + name.len()..span.end));
        let rows = |body: Span| {
            self.split(&body, r"\\").map(|row| self.split(&row, "&").collect()).collect()
        };
        bodies.map(rows).chain(self.pipe_tables(span)).collect()
    }

    /// What follows the specification of the columns, up to the end of the environment.
    fn table_body(&self, rest: Span) -> Option<Span> {
        let text = self.written(&rest);
        let text = &text[..text.find(r"\end{")?];
        let mut depth = 0;
        let specification = text.find(|next| {
            depth += i32::from(next == '{') - i32::from(next == '}');
            next == '}' && depth == 0
        })?;
        let is_plain = !text.contains(r"\begin{") && !text.contains(r"\multi");
        is_plain.then(|| rest.start + specification + 1..rest.start + text.len())
    }

    fn pipe_tables(&self, span: &Span) -> Vec<Table> {
        let is_rule = |line: &Span| self.written(line).chars().all(|it| "|-: \t\r>".contains(it));
        let cells = |line: &Span| {
            let text = self.written(line).trim_start_matches([' ', '\t', '>']);
            let start = line.end - text.strip_prefix('|').unwrap_or(text).len();
            self.split(&(start..line.end), "|").collect()
        };
        if !self.written(span).contains("--") {
            return Vec::new();
        }
        let lines =
            Vec::from_iter(self.split(span, if self.line_ending == "\r" { "\r" } else { "\n" }));
        let runs = lines.split(|line| !self.written(line).contains('|'));
        let tables = runs.filter(|run| run.get(1).is_some_and(is_rule));
        tables.map(|run| run.iter().filter(|line| !is_rule(line)).map(cells).collect()).collect()
    }

    fn split<'a>(&'a self, span: &Span, mark: &'a str) -> impl Iterator<Item = Span> + use<'a> {
        self.written(span).split(mark).scan(span.start, move |start, piece| {
            let own = *start..*start + piece.len();
            *start = own.end + mark.len();
            Some(own)
        })
    }
}
