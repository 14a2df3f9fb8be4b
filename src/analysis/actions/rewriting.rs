//! Simplify, Expand, Factor and Reduce: in place of an expression, or after it.

use super::read_back::ReadBack;
use super::{Action, ActionKind, Edit, in_title};
use crate::analysis::cursor::CursorContext;
use crate::analysis::{Member, Span};
use crate::elaborate::read_member;
use crate::expr::{Assumption, Expr, Node, Relation, Symbol};
use crate::goal::integration_variable;
use crate::notation::{assumptions_to_unicode, to_latex, to_unicode};
use crate::rewrite::{self, Derivation};

/// What one operation makes of the member at the cursor, or of all that is selected.
pub struct Rewriting<'a> {
    cursor: &'a CursorContext<'a>,
    operation: ActionKind,
    /// Never empty.
    changes: Vec<MemberRewrite>,
}

struct MemberRewrite {
    member: usize,
    /// The member, or the selected part of it.
    span: Span,
    derivation: Derivation,
}

impl<'a> Rewriting<'a> {
    /// `None` if the operation changes nothing.
    pub fn new(cursor: &'a CursorContext<'a>, operation: ActionKind) -> Option<Self> {
        let changes = targets(cursor).into_iter().filter_map(|(member, span, written)| {
            let derivation = with_constant(derive(cursor, operation, &cursor.meaning(&written)));
            let changed = in_any_order(derivation.result()) != in_any_order(&derivation.start);
            changed.then_some(MemberRewrite { member, span, derivation })
        });
        let changes: Vec<_> = changes.collect();
        (!changes.is_empty()).then_some(Self { cursor, operation, changes })
    }

    /// Equal for two operations that differ at most in the order of terms and factors.
    pub fn results(&self) -> Vec<(usize, Expr)> {
        self.changes.iter().map(|it| (it.member, in_any_order(it.derivation.result()))).collect()
    }

    /// Replacing and appending. After a bare `=`, the author is waiting for the result.
    pub fn actions(&self, region: &ReadBack) -> Vec<Option<Action>> {
        let is_waiting = region.after(self.cursor.member().span.end).trim() == "=";
        let replaced = (!is_waiting).then(|| self.replace(region)).flatten();
        vec![replaced, self.append(region)]
    }

    fn replace(&self, region: &ReadBack) -> Option<Action> {
        (!self.says_a_thing_twice()).then_some(())?;
        let edits = self.changes.iter().map(|change| self.replacement(change, region));
        let results: Vec<_> =
            self.changes.iter().map(|it| to_unicode(it.derivation.result())).collect();
        let outcome = format!("to {}", in_title(&results.join(" and ")));
        self.action(&outcome, edits.collect::<Option<_>>()?, region)
    }

    fn append(&self, region: &ReadBack) -> Option<Action> {
        let [change] = self.changes.as_slice() else { return None };
        let whole = &self.cursor.chain.members[change.member].span;
        let result = if change.span == *whole {
            self.latex(change)
        } else {
            let Edit { span, text } = self.replacement(change, region)?;
            [region.source(whole.start..span.start)?, &text, region.source(span.end..whole.end)?]
                .concat()
        };
        if result.contains('\n') || !self.may_continue(change) {
            return None;
        }
        // The author may have typed the sign already, and stopped there.
        let rest = region.after(whole.end);
        let (at, text) = match rest.trim() {
            "=" => (whole.end + rest.trim_end().len(), format!(" {result}")),
            _ => (whole.end, format!(" = {result}")),
        };
        let shown = to_unicode(&read_member(&result, &self.cursor.chain.macros).reading.ok()?);
        let outcome = format!("and append = {}", in_title(&shown));
        let action =
            self.action(&outcome, vec![Edit::new(self.cursor.text, at..at, &text)], region)?;
        Some(Action { appends: true, ..action })
    }

    /// A part of a member may need a sign or brackets; reading it back tells which.
    fn replacement(&self, change: &MemberRewrite, region: &ReadBack) -> Option<Edit> {
        let CursorContext { text, chain, .. } = self.cursor;
        let latex = self.latex(change);
        let edit = |latex: &str| Edit::new(text, change.span.clone(), latex);
        if !region.is_bare(&change.span) {
            return None;
        } else if change.span == chain.members[change.member].span {
            return Some(edit(&latex));
        }
        let bracketed = chain.style.bracketed(&latex);
        let signed = [format!("+ {latex}"), format!("+ {bracketed}")];
        let has_sign = text[change.span.clone()].starts_with(['+', '-']);
        let forms =
            [latex].into_iter().chain(signed.into_iter().filter(|_| has_sign)).chain([bracketed]);
        forms.map(|form| edit(&form)).find(|edit| {
            !runs_together(text, edit)
                && region.keeps_meaning(std::slice::from_ref(edit), &chain.assumptions)
        })
    }

    /// One more step must not turn an equation into a chain with a false step, or say a thing twice.
    fn may_continue(&self, change: &MemberRewrite) -> bool {
        let chain = &self.cursor.chain;
        let is_sound = |index: usize| {
            chain.links[index]
                .equality
                .as_ref()
                .is_none_or(|it| it.holds() || it.judgement.relation != Relation::Equal)
                || self.cursor.names_a_value(index)
        };
        let result = in_any_order(change.derivation.result());
        let is_said =
            |member: &Member| member.expr.as_ref().is_some_and(|it| in_any_order(it) == result);
        (0..chain.links.len()).all(is_sound) && !chain.members.iter().any(is_said)
    }

    /// Whether replacing would leave two neighbouring members the same, as in `1 = 1`.
    fn says_a_thing_twice(&self) -> bool {
        let members = self.cursor.chain.members.iter().enumerate().map(|(index, member)| {
            let is_whole = |it: &&MemberRewrite| it.member == index && it.span == member.span;
            let new = self.changes.iter().find(is_whole).map(|it| it.derivation.result());
            (new.is_some(), new.or(member.expr.as_ref()).map(in_any_order))
        });
        let members: Vec<_> = members.collect();
        members.windows(2).any(|pair| (pair[0].0 || pair[1].0) && pair[0].1 == pair[1].1)
    }

    fn latex(&self, change: &MemberRewrite) -> String {
        to_latex(change.derivation.result(), &self.cursor.chain.style)
    }

    fn action(&self, outcome: &str, edits: Vec<Edit>, region: &ReadBack) -> Option<Action> {
        let mut title = format!("{} {outcome}", self.operation.name());
        let conditions = self.changes.iter().flat_map(|change| &change.derivation.conditions);
        let conditions: Vec<Assumption> = conditions.cloned().collect();
        if !conditions.is_empty() {
            title += &format!(", where {}", in_title(&assumptions_to_unicode(&conditions)));
        }
        let action = Action { operation: self.operation, appends: false, title, edits };
        region.keeps_meaning(&action.edits, &self.cursor.chain.assumptions).then_some(action)
    }
}

/// Each expression to rewrite, with the index of its member and its span.
fn targets(cursor: &CursorContext) -> Vec<(usize, Span, Expr)> {
    let CursorContext { text, chain, selection, .. } = cursor;
    let whole = |index: usize| {
        let member = &chain.members[index];
        Some((index, member.span.clone(), member.expr.clone()?))
    };
    let around = &cursor.member().span;
    let is_inside = around.start <= selection.start && selection.end <= around.end;
    if !cursor.has_selection() {
        return whole(chain.member).into_iter().collect();
    } else if is_inside {
        let part = read_member(&text[selection.clone()], &chain.macros).reading.ok();
        let part = part.map(|part| (chain.member, selection.clone(), part));
        return part.or_else(|| whole(chain.member)).into_iter().collect();
    }
    let is_selected = |span: &Span| span.start < selection.end && selection.start < span.end;
    let is_here = |span: &Span| span.start >= chain.place.body.start;
    let members = (0..chain.members.len()).filter_map(whole);
    members.filter(|(_, span, _)| is_selected(span) && is_here(span)).collect()
}

fn derive(cursor: &CursorContext, operation: ActionKind, expr: &Expr) -> Derivation {
    let transform = match operation {
        // Calculus is worked out once, by Simplify.
        _ if operation != ActionKind::Simplify && expr.has_operation() => {
            return Derivation::new(expr.clone(), Vec::new());
        }
        ActionKind::Expand => rewrite::expand,
        ActionKind::Factor => rewrite::factor,
        ActionKind::Reduce => rewrite::reduce,
        _ => return cursor.simplify(expr),
    };
    cursor.rewrite(expr, transform)
}

/// Adds `+ C` where an antiderivative has been worked out and there is no such letter yet.
fn with_constant(mut derivation: Derivation) -> Derivation {
    let constant = Symbol::new("C");
    let is_needed = integration_variable(&derivation.start).is_some()
        && integration_variable(derivation.result()).is_none()
        && !derivation.start.mentions(&constant);
    if let Some(last) = derivation.steps.last_mut().filter(|_| is_needed) {
        last.result = last.result.clone() + Expr::variable(&constant);
    }
    derivation
}

/// Whether a number would come to stand right after another factor, as in `x 1`. It reads as a
/// product, but nobody writes it.
fn runs_together(document: &str, edit: &Edit) -> bool {
    let before = document[..edit.span.start].trim_end();
    let name = before.trim_end_matches(|it: char| it.is_ascii_alphabetic());
    edit.text.trim_start().starts_with(|it: char| it.is_ascii_digit())
        && before.ends_with(|it: char| it.is_alphanumeric() || it == ')')
        && !name.ends_with('\\')
}

/// The same for two expressions that differ only in the order of their terms and factors.
fn in_any_order(expr: &Expr) -> Expr {
    let inside = expr.map_children(in_any_order);
    let sorted = |operands: &[Expr]| {
        let mut operands = operands.to_vec();
        operands.sort();
        operands
    };
    match inside.node() {
        Node::Sum(terms) => Expr::sum(sorted(terms)),
        Node::Product(factors) => Expr::product(sorted(factors)),
        _ => inside,
    }
}
