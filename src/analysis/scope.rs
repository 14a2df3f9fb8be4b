//! What the settings and the `trigls:` comments say of each place in a document.

use super::Finding;
use super::chain::Chain;
use crate::document::{Document, Instruction, Span};
use crate::goal::Givens;
use crate::settings::{AngleUnit, Code, Scope, Settings};

/// The most `assume` and `degrees` comments in force at once.
const MAX_IN_FORCE: usize = 64;

pub(super) struct Scopes {
    /// Each scope with the offset from which it holds. The first holds from the start.
    scopes: Vec<(usize, Givens)>,
    /// Each offset at which checking is switched on or off.
    switches: Vec<(usize, bool)>,
    ignored: Vec<Span>,
    identities: Vec<Span>,
}

impl Scopes {
    /// Adds to `remarks` a finding for each comment that cannot be followed.
    pub fn new(
        document: &Document,
        chains: &[Chain],
        settings: &Settings,
        remarks: &mut Vec<Finding>,
    ) -> Self {
        let base = Givens {
            in_degrees: settings.angles == AngleUnit::Degrees,
            ..Givens::default().assuming(&settings.assumptions)
        };
        let (switches, ignored, identities) = Default::default();
        let mut scopes = Self { scopes: vec![(0, base)], switches, ignored, identities };
        let formulas =
            if document.directives.is_empty() { Vec::new() } else { formulas(chains, settings) };
        // Sections nest, so the comment that lapses first is always the last of these.
        let mut in_force: Vec<(usize, Givens)> = Vec::new();
        for directive in &document.directives {
            let at = directive.span.start;
            scopes.lapse(&mut in_force, at);
            let mut remark = |code, message| {
                remarks.extend(Finding::remark(code, &directive.span, message, settings));
            };
            match &directive.instruction {
                Err(problem) => remark(Code::BadComment, problem.to_string()),
                Ok(Instruction::Ignore) => {
                    cover(&mut scopes.ignored, next_formula(document, &formulas, at))
                }
                Ok(Instruction::Identity) => {
                    cover(&mut scopes.identities, next_formula(document, &formulas, at));
                }
                Ok(Instruction::Off) => scopes.switches.push((at, false)),
                Ok(Instruction::On) => scopes.switches.push((at, true)),
                Ok(_) if in_force.len() >= MAX_IN_FORCE => remark(
                    Code::TooLarge,
                    format!("this comment is past the limit of {MAX_IN_FORCE} in force at once"),
                ),
                Ok(instruction) => {
                    let outer = scopes.at(at).clone();
                    scopes.scopes.push((at, following(&outer, instruction)));
                    in_force.push((document.section_end(at), outer));
                }
            }
        }
        scopes.lapse(&mut in_force, usize::MAX);
        scopes
    }

    fn lapse(&mut self, in_force: &mut Vec<(usize, Givens)>, offset: usize) {
        while let Some((end, outer)) = in_force.pop_if(|(end, _)| *end <= offset) {
            let latest = self.scopes.last().map_or(0, |(from, _)| *from);
            self.scopes.push((end.max(latest), outer));
        }
    }

    pub fn at(&self, offset: usize) -> &Givens {
        &self.scopes[self.scopes.partition_point(|(from, _)| *from <= offset) - 1].1
    }

    pub fn is_silenced(&self, offset: usize) -> bool {
        let switches = &self.switches[..self.switches.partition_point(|(at, _)| *at <= offset)];
        switches.last().is_some_and(|(_, is_on)| !is_on) || covers(&self.ignored, offset)
    }

    pub fn is_identity(&self, offset: usize) -> bool {
        covers(&self.identities, offset)
    }
}

fn following(givens: &Givens, instruction: &Instruction) -> Givens {
    match instruction {
        Instruction::Assume(facts) => givens.assuming(facts),
        _ => Givens { in_degrees: true, ..givens.clone() },
    }
}

/// The right side of each step that may get a finding, with its region, in order.
fn formulas(chains: &[Chain], settings: &Settings) -> Vec<(Span, usize)> {
    let checked =
        chains.iter().filter(|chain| settings.scope == Scope::All || chain.has_trigonometry());
    let steps = checked.flat_map(Chain::steps).filter(|step| step.compares());
    let mut sides: Vec<_> = steps.map(|step| (step.right.span(), step.right.region)).collect();
    sides.sort_by_key(|(span, _)| span.start);
    sides
}

/// What a comment at `offset` speaks of: the next region with something to check or, from inside
/// a region, the next step.
fn next_formula(document: &Document, formulas: &[(Span, usize)], offset: usize) -> Option<Span> {
    let (side, region) = formulas.get(formulas.partition_point(|(span, _)| span.start < offset))?;
    let outer = &document.regions[*region].outer;
    Some(if outer.start < offset { side.clone() } else { outer.clone() })
}

/// Keeps the spans apart and in order.
fn cover(spans: &mut Vec<Span>, span: Option<Span>) {
    let is_new = |span: &Span| !covers(spans, span.start);
    spans.extend(span.filter(is_new));
}

fn covers(spans: &[Span], offset: usize) -> bool {
    let started = &spans[..spans.partition_point(|span| span.start <= offset)];
    started.last().is_some_and(|span| span.contains(&offset))
}
