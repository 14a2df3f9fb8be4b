//! A best-first search over the forms that the moves lead to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::chain::{FormChain, tidied};
use super::context::{Change, RuleContext};
use super::cost;
use super::form::{Base, Form, Term, has};
use super::moves::{COMMON_MOVES, FURTHER_MOVES, Move, SHORTENING};
use super::options::Transforms;
use super::table::Rule;

/// What a form costs. The search goes on from the cheapest.
pub type Objective<'a> = &'a dyn Fn(&Form) -> u32;

pub struct FormSearch<'a> {
    cost: Objective<'a>,
    nodes: Vec<SearchNode>,
    index: FxHashMap<Form, usize>,
    open: BinaryHeap<Reverse<(u32, usize)>>,
    /// Forms above this size are dropped.
    largest: u32,
    best: usize,
    /// Each move is judged by where the shortening rules lead after it.
    looks_ahead: bool,
    /// Forms this far from the start are of no more use.
    pub horizon: u32,
}

struct SearchNode {
    form: Form,
    cost: u32,
    origin: Option<(usize, Change)>,
    /// What the steps to here cost a reader.
    distance: u32,
    is_shortened: bool,
    has_common_moves: bool,
}

impl<'a> FormSearch<'a> {
    pub fn new(start: &Form, cost: Objective<'a>) -> Self {
        let (form, origin) = (start.clone(), None);
        Self {
            cost,
            nodes: vec![SearchNode {
                form,
                cost: cost(start),
                origin,
                distance: 0,
                is_shortened: false,
                has_common_moves: false,
            }],
            index: FxHashMap::from_iter([(start.clone(), 0)]),
            open: BinaryHeap::from([Reverse((0, 0))]),
            largest: start.size().saturating_mul(3).saturating_add(60),
            best: 0,
            looks_ahead: false,
            horizon: u32::MAX,
        }
    }

    /// A search that takes longer over each round, and finds the way past a larger form.
    pub fn looking_ahead(start: &Form, cost: Objective<'a>) -> Self {
        Self { looks_ahead: true, ..Self::new(start, cost) }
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

    /// Goes on by the common moves alone, for as long as each round brings something cheaper.
    pub fn descend(&mut self, context: &RuleContext<'_>) {
        while !std::mem::replace(&mut self.nodes[self.best].has_common_moves, true)
            && self.try_moves(self.best, COMMON_MOVES, context)
        {}
    }

    /// Tries the moves on the most promising form, if there is one and the budget allows.
    pub fn grow(&mut self, context: &RuleContext<'_>) -> bool {
        let mut open = std::iter::from_fn(|| self.open.pop());
        let Some(entry) = open.find(|Reverse((_, at))| self.nodes[*at].distance < self.horizon)
        else {
            return false;
        };
        let (Reverse((_, parent)), least) = (entry, self.nodes[self.best].cost);
        if !std::mem::replace(&mut self.nodes[parent].has_common_moves, true) {
            if !self.try_moves(parent, COMMON_MOVES, context) {
                return false;
            }
            // While the common moves make progress, the others wait for the form's next turn.
            if !self.looks_ahead && self.nodes[self.best].cost < least {
                self.open.push(Reverse((self.priority(parent), parent)));
                return true;
            }
        }
        self.try_moves(parent, FURTHER_MOVES, context)
    }

    fn priority(&self, at: usize) -> u32 {
        let SearchNode { cost, distance, .. } = self.nodes[at];
        cost.saturating_add(if self.looks_ahead { distance } else { distance / 4 })
    }

    /// Whether the budget allowed it.
    fn try_moves(&mut self, parent: usize, moves: &[Move], context: &RuleContext<'_>) -> bool {
        let form = self.nodes[parent].form.clone();
        if context.spend(moves.len() * form.size() as usize).is_none() {
            return false;
        }
        // A follow-up may belong to a transform that was left out.
        let is_unrestricted = context.transforms == Transforms::default();
        let mut changes = Vec::new();
        for chosen in moves {
            chosen.apply(&form, context, &mut changes);
            for change in changes.drain(..) {
                let Some(mut at) = self.add(parent, change, context) else { continue };
                self.shorten(at, context);
                for rewrite in chosen.follow_ups.iter().filter(|_| is_unrestricted) {
                    if self.nodes[at].distance >= self.horizon {
                        break;
                    }
                    let next = rewrite(&self.nodes[at].form, context);
                    at = next.and_then(|change| self.add(at, change, context)).unwrap_or(at);
                    self.shorten(at, context);
                }
            }
        }
        true
    }

    /// Goes downhill from a form by the first shortening rule that helps, for as long as one does.
    fn shorten(&mut self, mut at: usize, context: &RuleContext<'_>) {
        while self.looks_ahead
            && self.nodes[at].distance < self.horizon
            && !std::mem::replace(&mut self.nodes[at].is_shortened, true)
        {
            let (form, cost) = (self.nodes[at].form.clone(), self.nodes[at].cost);
            if context.spend(SHORTENING.len() * form.size() as usize).is_none() {
                return;
            }
            let lower = SHORTENING.iter().find_map(|rewrite| {
                let next = self.add(at, rewrite(&form, context)?, context)?;
                (self.nodes[next].cost < cost).then_some(next)
            });
            at = lower.unwrap_or(at);
        }
    }

    fn add(&mut self, parent: usize, change: Change, context: &RuleContext<'_>) -> Option<usize> {
        let least_cost = cost::of_rule_used(change.rule, false) / 2;
        (self.nodes[parent].distance + least_cost < self.horizon).then_some(())?;
        context.spend(4 * change.shown.size() as usize)?;
        let (form, bookkeeping) = tidied(&change.shown, Some(change.rule));
        if form.size() > self.largest || form.has(has::DIVISION_BY_ZERO) {
            return None;
        }
        let lines = [
            change.preparation.as_ref().map(|(rule, line)| (*rule, line)),
            Some((change.rule, &change.shown)),
            bookkeeping.map(|rule| (rule, &form)),
        ];
        let cost: u32 =
            lines.iter().flatten().map(|(rule, it)| cost::of_step(*rule, false, it)).sum();
        // A rule used twice running is mostly shown as one step.
        let repeats = self.nodes[parent].origin.as_ref().is_some_and(|(_, last)| {
            last.rule == change.rule || (last.rule, change.rule) == (Rule::Squares, Rule::Expand)
        });
        let distance = self.nodes[parent].distance + if repeats { cost / 2 } else { cost };
        let origin = Some((parent, change));
        let at = *self.index.entry(form.clone()).or_insert(self.nodes.len());
        match self.nodes.get_mut(at) {
            Some(known) if distance < known.distance => {
                (known.origin, known.distance) = (origin, distance);
            }
            Some(_) => {}
            None => {
                let cost = (self.cost)(&form);
                self.nodes.push(SearchNode {
                    form,
                    cost,
                    origin,
                    distance,
                    is_shortened: false,
                    has_common_moves: false,
                });
                self.open.push(Reverse((self.priority(at), at)));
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

/// The plus and minus signs outside angles.
pub fn additions(form: &Form) -> u32 {
    let inner = form.factors().filter_map(|factor| factor.base.group());
    form.terms().len().saturating_sub(1) as u32 + inner.map(additions).sum::<u32>()
}

/// A sum in brackets, with only a number before it, is still a sum.
pub fn is_sum(form: &Form) -> bool {
    let rest = |term: &Term| term.split(|factor| factor.base.surd().is_none()).0;
    form.as_term()
        .map_or(form.is_sum(), |term| rest(term).only_base().and_then(Base::group).is_some())
}

/// Size, and more for each plus or minus sign, for being a sum, and for dividing.
pub fn as_a_product(form: &Form) -> u32 {
    let faults = additions(form)
        + 3 * u32::from(is_sum(form))
        + 2 * u32::from(form.has(has::DENOMINATOR | has::OTHER_RATIO));
    faults.saturating_mul(5 * SYMBOL_COST).saturating_add(by_size(form))
}

/// The size of a form, and between equal sizes its number of functions.
pub fn by_size(form: &Form) -> u32 {
    form.size().saturating_mul(SYMBOL_COST).saturating_add(form.calls().min(SYMBOL_COST - 1))
}
