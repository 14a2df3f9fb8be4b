//! A best-first search over the forms that the moves lead to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::chain::{FormChain, effort, tidied};
use super::context::{Change, RuleContext};
use super::form::{Form, has};
use super::moves::MOVES;
use super::options::Transforms;

/// What a form costs. The search goes on from the cheapest.
pub type Objective<'a> = &'a dyn Fn(&Form) -> u32;

pub struct FormSearch<'a> {
    cost: Objective<'a>,
    nodes: Vec<SearchNode>,
    index: FxHashMap<Form, usize>,
    open: BinaryHeap<Reverse<(u32, usize)>>,
    /// A larger form is no way to a smaller one.
    largest: u32,
    best: usize,
}

struct SearchNode {
    form: Form,
    cost: u32,
    origin: Option<(usize, Change)>,
    /// The effort of the steps to here. A repeat takes one less, and bookkeeping one more.
    distance: u32,
}

impl<'a> FormSearch<'a> {
    pub fn new(start: &Form, cost: Objective<'a>) -> Self {
        Self {
            cost,
            nodes: vec![SearchNode {
                form: start.clone(),
                cost: cost(start),
                origin: None,
                distance: 0,
            }],
            index: FxHashMap::from_iter([(start.clone(), 0)]),
            open: BinaryHeap::from([Reverse((0, 0))]),
            largest: start.size().saturating_mul(3).saturating_add(60),
            best: 0,
        }
    }

    pub fn start(&self) -> &Form {
        &self.nodes[0].form
    }

    /// The cheapest form so far, and of those the nearest.
    pub fn best(&self) -> &Form {
        &self.nodes[self.best].form
    }

    /// The forms found, in the order in which they were.
    pub fn forms(&self) -> impl ExactSizeIterator<Item = &Form> {
        self.nodes.iter().map(|node| &node.form)
    }

    pub fn distance_to(&self, form: &Form) -> Option<u32> {
        self.index.get(form).map(|&at| self.nodes[at].distance)
    }

    /// The steps to a form that was found.
    pub fn chain_to(&self, form: &Form) -> FormChain {
        let origin = |at: usize| self.nodes[at].origin.as_ref();
        let last = self.index.get(form).and_then(|&at| origin(at));
        let origins: Vec<_> = std::iter::successors(last, |(parent, _)| origin(*parent)).collect();
        let mut chain = FormChain::new(self.start());
        origins.into_iter().rev().for_each(|(_, change)| chain.push(change.clone()));
        chain
    }

    /// Goes on until `patience` rounds in a row bring nothing cheaper, or the cost is `enough`.
    pub fn run(&mut self, patience: usize, enough: u32, context: &RuleContext<'_>) {
        let mut idle = 0;
        while idle < patience && self.nodes[self.best].cost > enough {
            let before = self.nodes[self.best].cost;
            if !self.grow(context) {
                break;
            }
            idle = if self.nodes[self.best].cost < before { 0 } else { idle + 1 };
        }
    }

    /// Tries every move on the most promising form, if there is one and the budget allows.
    pub fn grow(&mut self, context: &RuleContext<'_>) -> bool {
        let Some(Reverse((_, parent))) = self.open.pop() else { return false };
        let form = self.nodes[parent].form.clone();
        if context.spend(MOVES.len() * form.size() as usize).is_none() {
            return false;
        }
        // A follow-up may belong to a transform that was left out.
        let is_unrestricted = context.transforms == Transforms::default();
        let mut changes = Vec::new();
        for chosen in MOVES {
            chosen.open(&form, context, &mut changes);
            for change in changes.drain(..) {
                let Some(mut at) = self.add(parent, change, context) else { continue };
                for rewrite in chosen.follow_ups.iter().filter(|_| is_unrestricted) {
                    let next = rewrite(&self.nodes[at].form, context);
                    at = next.and_then(|change| self.add(at, change, context)).unwrap_or(at);
                }
            }
        }
        true
    }

    fn add(&mut self, parent: usize, change: Change, context: &RuleContext<'_>) -> Option<usize> {
        context.spend(4 * change.shown.size() as usize)?;
        let (form, bookkeeping) = tidied(&change.shown, Some(change.rule));
        if form.size() > self.largest || form.has(has::DIVISION_BY_ZERO) {
            return None;
        }
        let repeats = self.nodes[parent].origin.as_ref().is_some_and(|it| it.1.rule == change.rule);
        let distance = self.nodes[parent].distance + effort(change.rule) - u32::from(repeats)
            + u32::from(bookkeeping.is_some());
        let origin = Some((parent, change));
        let at = *self.index.entry(form.clone()).or_insert(self.nodes.len());
        match self.nodes.get_mut(at) {
            Some(known) if distance < known.distance => {
                (known.origin, known.distance) = (origin, distance);
            }
            Some(_) => {}
            None => {
                let cost = (self.cost)(&form);
                self.open.push(Reverse((cost.saturating_add(distance * STEP_COST), at)));
                self.nodes.push(SearchNode { form, cost, origin, distance });
            }
        }
        let rank = |node: &SearchNode| (node.cost, node.distance);
        if rank(&self.nodes[at]) < rank(&self.nodes[self.best]) {
            self.best = at;
        }
        Some(at)
    }
}

/// The cost of one symbol.
pub const SYMBOL_COST: u32 = 16;

const STEP_COST: u32 = SYMBOL_COST / 4;

/// The size of a form, and between equal sizes its number of functions.
pub fn by_size(form: &Form) -> u32 {
    form.size().saturating_mul(SYMBOL_COST).saturating_add(form.calls().min(SYMBOL_COST - 1))
}
