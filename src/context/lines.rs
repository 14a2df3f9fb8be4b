//! The lines of a worked solution: equations, each drawn from the one before.

use std::ops::Range;

use super::chain::Chain;
use super::words::{Word, has};
use crate::document::{Document, Layout, Span, words};
use crate::expr::{Expr, Node};
use crate::goal::{self, solutions::Equation};
use crate::notation::{Connective, LinkKind};

/// More words than these between two equations may say anything.
const MAX_JOINING_WORDS: usize = 4;
const MAX_JOINING_BYTES: usize = 120;
const MAX_ALTERNATIVES: usize = 12;

/// An equation, or several that are joined by "or".
pub struct Line {
    pub alternatives: Vec<Equation>,
    pub chains: Range<usize>,
    pub span: Span,
    /// What ties it to the line before.
    pub join: Option<Join>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Join {
    Implies,
    Equivalent,
    /// "so", "hence"
    Word,
    /// It only stands below it.
    Stacked,
}

/// `is_identity` says which chains hold by themselves or are claimed to, and so are no equations.
pub fn lines(
    document: &Document,
    chains: &[Chain],
    is_identity: impl Fn(usize) -> bool,
) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    // The end of the last line, or of a condition after it, while nothing else has come between.
    let mut open: Option<usize> = None;
    for (index, chain) in chains.iter().enumerate() {
        let (span, statement) = (chain.span(), chain.first().statement);
        let gap = open.filter(|&end| end <= span.start).map(|end| end..span.start);
        let gap = gap.filter(|gap| gap.len() <= MAX_JOINING_BYTES && !document.has_division(gap));
        let between =
            gap.map(|gap| document.source(&gap)).filter(|it| prose_words(it) <= MAX_JOINING_WORDS);
        if !statement.conditions.is_empty()
            && chain.links.iter().all(|(kind, _)| *kind != LinkKind::EQUAL)
        {
            open = between.map(|_| span.end);
            continue;
        }
        let last = lines.last_mut().zip(between);
        if let Some((line, between)) = last
            && let Some(more) = further_alternatives(line, chain, between)
        {
            line.alternatives.extend(more);
            (line.chains.end, line.span.end, open) = (index + 1, span.end, Some(span.end));
            continue;
        }
        let alternatives = equation(chain).filter(|_| !is_identity(index));
        open = alternatives.is_some().then_some(span.end);
        let is_displayed = statement.connective == Connective::Row
            || document.regions[chain.first().region].layout != Layout::Inline;
        let join = between.and_then(|between| join(statement.connective, between));
        let join = join.filter(|&join| join != Join::Stacked || is_displayed);
        lines.extend(alternatives.map(|alternatives| Line {
            alternatives,
            chains: index..index + 1,
            span,
            join,
        }));
    }
    lines
}

/// The ends of a chain of equalities in plain letters, once for each choice of signs.
fn equation(chain: &Chain) -> Option<Vec<Equation>> {
    let exact = chain.links.iter().take_while(|(kind, _)| *kind == LinkKind::EQUAL).count();
    let sides = [chain.first().expr()?, chain.sides[exact].expr()?];
    let statement = chain.first().statement;
    let is_plain = sides.iter().all(|side| !side.any(|node| matches!(node, Node::Opaque(..))));
    let stands_alone = !statement.in_system && statement.connective != Connective::Aside;
    let has_unknown = !sides.iter().all(|side| side.variables().is_empty());
    (exact > 0 && is_plain && stands_alone && has_unknown).then(|| goal::each_sign(sides))
}

/// What `chain` adds to `line`, after "or" or in a list of values.
fn further_alternatives(line: &Line, chain: &Chain, between: &str) -> Option<Vec<Equation>> {
    let connective = chain.first().statement.connective;
    let is_list = goal::solutions::states_solutions(&line.alternatives)
        && (connective == Connective::Beside
            || between.contains([',', ';', '，'])
            || has(between, Word::And))
        && !has(between, Word::So);
    let is_drawn = matches!(connective, Connective::Implies | Connective::Equivalent);
    if is_drawn
        || line.alternatives.len() >= MAX_ALTERNATIVES
        || !(is_list || has(between, Word::Or))
    {
        return None;
    }
    let unknown = &line.alternatives[0][0];
    let more = match (&chain.links[..], chain.first().expr()) {
        // In "x = 24°, against 41° for glass" the second is no value of x.
        ([], Some(_)) if words(between).any(|it| !has(it, Word::And) && !has(it, Word::Or)) => {
            return None;
        }
        ([], Some(value)) => goal::each_sign([unknown, value]),
        _ => equation(chain)?,
    };
    let letters = |sides: &Equation| Vec::from_iter(sides.iter().flat_map(Expr::variables));
    let shares_letter =
        letters(&more[0]).iter().any(|it| letters(&line.alternatives[0]).contains(it));
    (shares_letter && (!is_list || more[0][0] == *unknown)).then_some(more)
}

fn join(connective: Connective, between: &str) -> Option<Join> {
    match connective {
        Connective::Implies => Some(Join::Implies),
        Connective::Equivalent => Some(Join::Equivalent),
        _ if has(between, Word::Given) || has(between, Word::And) && !has(between, Word::So) => {
            None
        }
        _ if has(between, Word::So) => Some(Join::Word),
        Connective::Row | Connective::Start
            if prose_words(between) == 0 && !between.contains([',', ';']) =>
        {
            Some(Join::Stacked)
        }
        _ => None,
    }
}

/// Counts words, but not the names of environments.
fn prose_words(between: &str) -> usize {
    let is_environment = |word: &str| {
        ["align", "equation", "gather", "eqnarray"].iter().any(|it| word.starts_with(it))
    };
    words(between).filter(|word| !is_environment(word)).count()
}
