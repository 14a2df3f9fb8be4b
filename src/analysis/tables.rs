//! Tables of values. Each cell claims that the function of its row, at the angle of its column,
//! has that value, or the same with rows and columns exchanged.

use std::sync::Arc;

use super::checker::DocumentChecker;
use super::{Claim, Code, Equality, Finding, Fix, Judgement, Span, Use, sample};
use crate::budget::Budget;
use crate::decide::exact_value;
use crate::document::Table;
use crate::elaborate::read_member;
use crate::expr::{Assumption, Expr, Function, Node, Rational, Relation};
use crate::goal::{Question, has_decimal};
use crate::notation::{LinkKind, Macros, Member, Style, to_latex, to_unicode};

/// A table is taken for one of values if this many cells are right, and this many to each wrong one.
const MIN_RIGHT: usize = 4;
const RIGHT_TO_WRONG: usize = 3;
const MAX_CELLS: usize = 1_000;
const MAX_CELL_BYTES: usize = 200;
/// Tables for physics give sin 37° as 3/5.
const ROUNDING_GAP: f64 = 0.02;
const ALLOWANCE: u64 = Budget::STANDARD / 80;

struct Cell {
    /// Without the delimiters of its math.
    span: Span,
    member: Member,
    /// If it names a function, as `\sin` and `\cos\theta` do.
    function: Option<Function>,
}

/// A cell, and the labels that say what it is to be.
struct Entry<'a> {
    cell: &'a Cell,
    labels: [&'a Cell; 2],
    question: Question,
    judgement: Arc<Judgement>,
}

struct Reader<'a> {
    checker: &'a DocumentChecker<'a>,
    macros: &'a Macros,
}

/// A record for each cell of each table of values.
pub(super) fn cells(checker: &DocumentChecker) -> Vec<Equality> {
    let (document, span, none) = (checker.document, &checker.span, Macros::default());
    let region = document.regions_in(span).next();
    let reader = Reader { checker, macros: region.map_or(&none, |it| document.macros(it)) };
    document.tables(span).iter().flat_map(|table| reader.records(table)).collect()
}

impl Reader<'_> {
    fn records(&self, table: &Table) -> Vec<Equality> {
        let text = |cell: &Span| self.checker.document.source(cell);
        let has_sine = table
            .iter()
            .flatten()
            .any(|it| ["sin", "sen"].iter().any(|name| text(it).contains(name)));
        if !has_sine || table.iter().map(Vec::len).sum::<usize>() > MAX_CELLS {
            return Vec::new();
        }
        let rows = Vec::from_iter(
            table.iter().map(|row| Vec::from_iter(row.iter().map(|it| self.cell(it)))),
        );
        let by_rows = Vec::from_iter(rows.iter().map(Vec::from_iter));
        let width = rows.first().map_or(0, Vec::len);
        let by_columns =
            Vec::from_iter((0..width).map(|at| rows.iter().map_while(|row| row.get(at)).collect()));
        let is_of_values = |entries: &Vec<Entry>| {
            let right = entries.iter().filter(|it| it.judgement.outcome.holds()).count();
            right >= MIN_RIGHT.max(RIGHT_TO_WRONG * (entries.len() - right))
        };
        let entries =
            [by_rows, by_columns].iter().map(|lines| self.entries(lines)).find(is_of_values);
        entries.into_iter().flatten().map(|entry| self.record(entry)).collect()
    }

    fn cell(&self, whole: &Span) -> Cell {
        const MARKS: [char; 7] = [' ', '\t', '\r', '\n', '$', '*', '~'];
        let text = self.checker.document.source(whole);
        let inner =
            text.trim_start_matches(MARKS).trim_start_matches(r"\hline").trim_start_matches(MARKS);
        let inner = inner.strip_prefix(r"\(").unwrap_or(inner);
        let start = whole.end - inner.len();
        let inner = inner.trim_end_matches(MARKS).trim_end_matches(r"\)");
        let inner = if inner.len() > MAX_CELL_BYTES { "" } else { inner };
        let member = read_member(inner, self.macros);
        let called = |member: &Member| match member.reading.as_ref().ok()?.node() {
            Node::Call(function @ Function::Trig(..), angle) => {
                matches!(angle.node(), Node::Variable(_)).then_some(*function)
            }
            _ => None,
        };
        let function =
            called(&member).or_else(|| called(&read_member(&format!("{inner} x"), self.macros)));
        Cell { span: start..start + inner.len(), member, function }
    }

    /// The cells of each line that starts with a function, under the line that heads them.
    fn entries<'c>(&self, lines: &[Vec<&'c Cell>]) -> Vec<Entry<'c>> {
        let mut entries = Vec::new();
        let mut heads: &[&Cell] = &[];
        for line in lines {
            let Some((label, function)) = line.first().and_then(|it| Some((*it, it.function?)))
            else {
                heads = if line.iter().skip(1).any(|it| it.member.reading.is_ok()) {
                    line
                } else {
                    heads
                };
                continue;
            };
            let cells = line.iter().zip(heads).skip(1);
            entries
                .extend(cells.filter_map(|(cell, head)| self.entry(cell, [label, head], function)));
        }
        entries
    }

    /// `None` unless the cell is confirmed or plainly false.
    fn entry<'c>(
        &self,
        cell: &'c Cell,
        labels: [&'c Cell; 2],
        function: Function,
    ) -> Option<Entry<'c>> {
        let (head, value) =
            (labels[1].member.reading.as_ref().ok()?, cell.member.reading.as_ref().ok()?);
        let mut givens = self.checker.scopes.at(cell.span.start).clone();
        let meant = match (labels[1].function, head.children().next()) {
            // A table that gives each function by each other one leaves the signs to the quadrant.
            (Some(_), Some(angle)) => {
                let ends = [Expr::integer(0), angle.clone(), Expr::pi().scaled(&Rational::HALF)];
                let acute = ends
                    .windows(2)
                    .map(|it| Assumption::Compare(it[0].clone(), Relation::Less, it[1].clone()));
                givens = givens.assuming(&Vec::from_iter(acute));
                head.clone()
            }
            _ => Expr::call(function, head.clone()),
        };
        let strict = Question::strict([&meant, value], LinkKind::EQUAL, &givens)?;
        let question = Question { is_lenient: true, ..strict }.with_side(1, &cell.member)?;
        let judgement = self.checker.ask(&question)?;
        let sides = [&judgement.left, &judgement.right];
        let is_rough = || {
            let is_small = sample::values(sides, &[])
                .is_some_and(|[l, r]| (l - r).abs() < ROUNDING_GAP / 10.0);
            is_small || sample::relative_gap(sides).is_none_or(|gap| gap < ROUNDING_GAP)
        };
        let counts = judgement.outcome.holds() || (judgement.outcome.is_refuted() && !is_rough());
        counts.then(|| Entry { cell, labels, question, judgement: judgement.clone() })
    }

    fn record(&self, entry: Entry) -> Equality {
        let is_wrong = !entry.judgement.outcome.holds();
        let label = |cell: &Cell| Use {
            span: cell.span.clone(),
            message: format!("the label {}", self.checker.document.source(&cell.span)),
        };
        let mut uses = Vec::from(entry.labels.map(label));
        uses.sort_by_key(|used| used.span.start);
        let claim = Claim { is_claimed: true, reason: "it stands in a table of right values" };
        Equality {
            span: entry.cell.span.clone(),
            claim: is_wrong.then_some(claim),
            grounds: None,
            finding: is_wrong.then(|| self.finding(&entry)).flatten(),
            judgement: entry.judgement,
            uses,
        }
    }

    fn finding(&self, entry: &Entry) -> Option<Finding> {
        let (checker, Judgement { left, right, .. }) = (self.checker, &*entry.judgement);
        let message = format!("wrong value: {} is not {}", to_unicode(left), to_unicode(right));
        let finding =
            Finding::remark(Code::WrongValue, &entry.cell.span, message, checker.settings)?;
        let fixes = Vec::from_iter(self.fix(entry));
        (!checker.scopes.is_silenced(entry.cell.span.start)).then_some(Finding { fixes, ..finding })
    }

    /// The exact value, where the cell is math and holds one.
    fn fix(&self, Entry { cell, question, judgement, .. }: &Entry) -> Option<Fix> {
        let document = self.checker.document;
        document.region_at(cell.span.start).filter(|_| !has_decimal(&judgement.right))?;
        let value = exact_value(
            Some(&judgement.left).filter(|it| it.is_constant())?,
            &Budget::new(ALLOWANCE),
        )?;
        let text = to_latex(&value, &Style::learn([document.source(&cell.span)], self.macros));
        let mended = question.with_side(1, &read_member(&text, self.macros))?;
        let title = format!("Replace with {}", to_unicode(&value));
        let is_proved = self.checker.ask(&mended)?.outcome.holds();
        is_proved.then(|| Fix { title, span: cell.span.clone(), text, is_safe: false })
    }
}
