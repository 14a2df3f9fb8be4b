//! Prove identity: writes the steps between two sides into the document, each with its rule.

use super::read_back::ReadBack;
use super::{Action, ActionKind, Edit};
use crate::analysis::cursor::{CursorContext, counted_steps};
use crate::analysis::{Judgement, Layout, Span};
use crate::expr::{Assumption, Expr, Relation};
use crate::notation::{Style, assumptions_to_latex, to_latex};
use crate::rewrite::Derivation;

const NEW_ROW: &str = r" \\";

/// The steps after the left side. The last is the right side as its author wrote it.
struct Proof<'a> {
    cursor: &'a CursorContext<'a>,
    region: &'a ReadBack<'a>,
    left: Span,
    relation: Span,
    right: Span,
    steps: Vec<ProofLine>,
}

struct ProofLine {
    formula: String,
    /// For math mode.
    reason: String,
}

pub fn action(cursor: &CursorContext, region: &ReadBack) -> Option<Action> {
    let index = cursor.link()?;
    let CursorContext { chain, .. } = cursor;
    let link = &chain.links[index];
    let judgement = &*link.equality.as_ref().filter(|it| it.is_proved())?.judgement;
    let (left, right) = (chain.members[index].span.clone(), chain.members[index + 1].span.clone());
    let mut steps = left_to_right(&cursor.proof(judgement), judgement, &chain.style);
    steps.last_mut()?.formula = one_line(region.source(right.clone())?);
    let proof = Proof { cursor, region, left, relation: link.span.clone(), right, steps };
    if proof.is_annotated() && proof.steps.len() == 1 {
        return None;
    }

    let layouts = [Proof::in_rows, Proof::in_own_environment, Proof::in_line];
    let mut edits = layouts.into_iter().filter_map(|layout| layout(&proof)).map(|edit| vec![edit]);
    Some(Action {
        operation: ActionKind::Prove,
        appends: false,
        title: format!("Prove identity in {}", counted_steps(proof.steps.len())),
        edits: edits.find(|edits| region.keeps_equalities(edits, &judgement.assumptions))?,
    })
}

/// The lines after the left side, wherever the derivation starts.
fn left_to_right(proof: &Derivation, judgement: &Judgement, style: &Style) -> Vec<ProofLine> {
    let Judgement { left, right, .. } = judgement;
    let line = |formula: &Expr, rule: &str, because: &[Assumption]| ProofLine {
        formula: to_latex(formula, style),
        reason: reason(rule, because, style),
    };
    let steps = proof.steps.iter();
    if proof.start == *left {
        steps.map(|step| line(&step.result, step.rule, &step.because)).collect()
    } else if proof.start == *right {
        let steps = proof.clone().reversed().steps;
        steps.iter().map(|step| line(&step.result, step.rule, &step.because)).collect()
    } else if !proof.result().is_number(0) {
        // It shows something else, such as that the derivatives agree.
        Vec::new()
    } else {
        // That `L - R` is 0 becomes `L = R + (L - R) = ... = R`.
        let plus_right = |difference: &Expr| right.clone() + difference.clone();
        let first = line(&plus_right(&proof.start), "add and subtract the right side", &[]);
        let rest = steps.map(|step| line(&plus_right(&step.result), step.rule, &step.because));
        [first].into_iter().chain(rest).collect()
    }
}

fn reason(rule: &str, because: &[Assumption], style: &Style) -> String {
    // An equality among the facts would be read as one more claim of the document.
    let is_equality =
        |fact: &&Assumption| matches!(fact, Assumption::Compare(_, Relation::Equal, _));
    let facts: Vec<_> = because.iter().filter(|fact| !is_equality(fact)).cloned().collect();
    if facts.is_empty() {
        format!(r"\text{{{rule}}}")
    } else {
        format!(r"\text{{{rule}, since }} {}", assumptions_to_latex(&facts, style))
    }
}

impl Proof<'_> {
    /// More rows of the `align` or the like that the equality stands in.
    fn in_rows(&self) -> Option<Edit> {
        let environment = self.cursor.chain.place.environment.as_deref()?;
        let (joint, has_spare_column) = match environment.trim_end_matches('*') {
            "align" | "aligned" | "flalign" => ("&=", true),
            "split" => ("&=", false),
            "eqnarray" => ("&=&", false),
            _ => return None,
        };
        let (row_before, row_after) = self.row();
        let tabs = |source: &str| source.matches('&').count();
        let (opening, end) = (self.region.source(self.left.end..self.right.start)?, self.end());
        let goes_on = self
            .cursor
            .chain
            .links
            .iter()
            .any(|link| (end..end + row_after.len()).contains(&link.span.start));
        // The row may hold a second equation, or a reason already.
        let has_columns =
            tabs(row_before) > tabs(joint) || (tabs(row_after) > 0 && !self.is_annotated());
        if has_columns || !self.region.is_bare(&self.right) {
            return None;
        }

        // The new rows take no numbers, so that later equations keep theirs.
        let is_numbered = matches!(environment, "align" | "flalign" | "eqnarray");
        let unnumbered = if is_numbered { r" \nonumber" } else { "" };
        let new_row = format!("{unnumbered}{NEW_ROW}{}", self.new_line(self.indentation()));
        let mut rows = self.rows(has_spare_column);
        if self.is_annotated() {
            *rows.last_mut()? = self.last_formula()?;
        }
        let mut text = rows.join(&format!("{new_row}{joint} "));
        if goes_on {
            text += &format!("{new_row}&");
        }
        let starts_its_row = tabs(row_before) > 0 && tabs(opening) > 0;
        Some(if starts_its_row {
            self.edit(self.right.start..end, &text)
        } else if tabs(row_before) == 0 {
            self.edit(self.relation.start..end, &format!("{joint} {text}"))
        } else {
            let between = self.left.end..self.right.start;
            self.region.is_bare(&between).then_some(())?;
            self.edit(self.left.end..end, &format!("{new_row}{joint} {text}"))
        })
    }

    /// An `aligned` of its own, which holds the whole chain, so that the rest stays in line.
    fn in_own_environment(&self) -> Option<Edit> {
        let chain = &self.cursor.chain;
        let is_here = |span: &&Span| span.start >= chain.place.body.start;
        let members: Vec<_> = chain.members.iter().map(|it| &it.span).filter(is_here).collect();
        let links = chain.links.iter().map(|link| &link.span).filter(is_here);
        let start = members.first()?.start.min(links.clone().next()?.start);
        let last = members.last()?.end;
        let whole = start..if last == self.right.end { self.end() } else { last };
        let source = self.region.source(whole.clone())?;
        if source.contains('&') || source.contains(r"\\") || !self.region.is_bare(&whole) {
            return None;
        }

        let margin = self.indentation();
        let (outer, inner) = (self.new_line(margin), self.new_line(&format!("{margin}  ")));
        let mut rows = Vec::new();
        let mut links = links.peekable();
        let head = one_line(self.region.source(start..links.peek()?.start)?);
        while let Some(link) = links.next() {
            let end = links.peek().map_or(whole.end, |next| next.start);
            if *link == self.relation {
                rows.extend(self.rows(true).iter().map(|row| format!("&= {row}")));
            } else {
                rows.push(format!("&{}", one_line(self.region.source(link.start..end)?)));
            }
        }
        let rows = format!("{head} {}", rows.join(&format!("{NEW_ROW}{inner}")));
        let text = format!(r"\begin{{aligned}}{inner}{}{outer}\end{{aligned}}", rows.trim_start());
        Some(self.edit(whole, &text))
    }

    /// Where there is no room for rows, each rule stands over its equals sign.
    fn in_line(&self) -> Option<Edit> {
        let (last, steps) = self.steps.split_last()?;
        let sign = |line: &ProofLine| format!(r"\overset{{{}}}{{=}}", line.reason);
        let steps: String =
            steps.iter().map(|it| format!("{} {} ", sign(it), it.formula)).collect();
        let is_plain_sign = self.region.source(self.relation.clone())? == "=";
        is_plain_sign.then(|| self.edit(self.relation.clone(), &(steps + &sign(last))))
    }

    /// Each step with its reason, which stands in a column of its own if there is one to spare.
    fn rows(&self, has_spare_column: bool) -> Vec<String> {
        let gap = if has_spare_column { "&&" } else { r"\qquad" };
        let last = self.steps.len() - 1;
        let row = |(index, line): (usize, &ProofLine)| {
            let punctuation = if index == last { self.punctuation() } else { "" };
            format!("{}{punctuation} {gap} {}", line.formula, line.reason)
        };
        self.steps.iter().enumerate().map(row).collect()
    }

    fn last_formula(&self) -> Option<String> {
        Some(format!("{}{}", self.steps.last()?.formula, self.punctuation()))
    }

    /// The stop or comma after the right side, which belongs before the reason.
    fn punctuation(&self) -> &str {
        let rest = self.region.after(self.right.end);
        let mark = rest.trim_start_matches(' ').strip_prefix(['.', ',', ';']);
        mark.map_or("", |after| &rest[..rest.len() - after.len()])
    }

    fn end(&self) -> usize {
        self.right.end + self.punctuation().len()
    }

    /// The row of the right side: what stands before that side, and what stands after it.
    fn row(&self) -> (&str, &str) {
        let (before, after) = (self.region.before(self.right.start), self.region.after(self.end()));
        let start = [r"\\", r"\begin"].iter().filter_map(|it| before.rfind(it)).max().unwrap_or(0);
        let end = [r"\\", r"\end"].iter().filter_map(|it| after.find(it)).min();
        (&before[start..], &after[..end.unwrap_or(after.len())])
    }

    /// Whether words follow the right side on its row.
    fn is_annotated(&self) -> bool {
        let rest = self.row().1.trim_start_matches(['&', ' ']);
        let rest = rest.trim_start_matches(r"\qquad").trim_start_matches(r"\quad").trim_start();
        rest.starts_with(r"\text")
    }

    /// The white space, beyond any prefix of a quote or list, that opens the line of the relation.
    fn indentation(&self) -> &str {
        let before = &self.cursor.text[..self.relation.start];
        let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
        let line = line.strip_prefix(&self.cursor.chain.place.line_prefix).unwrap_or_default();
        &line[..line.len() - line.trim_start().len()]
    }

    /// A space where the line must not be broken.
    fn new_line(&self, indentation: &str) -> String {
        let place = &self.cursor.chain.place;
        if place.in_table_cell || place.layout == Layout::Inline {
            return " ".to_owned();
        }
        [place.line_ending, &place.line_prefix, indentation].concat()
    }

    fn edit(&self, span: Span, text: &str) -> Edit {
        Edit::new(self.cursor.text, span, text)
    }
}

fn one_line(source: &str) -> String {
    source.split_whitespace().collect::<Vec<_>>().join(" ")
}
