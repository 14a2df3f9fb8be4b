//! Shortening a finished chain.

use super::{ChainStep, FormChain};
use crate::rewrite::form::{Base, Form, Term, has};
use crate::rewrite::table::Rule;

impl FormChain {
    /// The chain as it is shown.
    pub fn edited(mut self) -> Self {
        self.cut_detours();
        if self.links.iter().any(|link| !link.is_minor) {
            self.links.retain(|link| !link.is_minor);
        }
        self.merge_repeats();
        self.without_tidying_undone().reversed().without_tidying_undone().reversed()
    }

    /// An author's line is often a rule's outcome before it is tidied. Then the chain need not tidy
    /// that outcome, only to undo this at the end.
    fn without_tidying_undone(mut self) -> Self {
        if let [.., rule, tidying, undoing] = self.links.as_slice()
            && is_tidying(tidying.rule)
            && tidying.rule == undoing.rule
            && [rule, tidying, undoing].map(|it| it.is_backward) == [false, false, true]
            && rule.result.calls() == undoing.result.calls()
        {
            let (end, at) = (undoing.result.clone(), self.links.len() - 3);
            self.links.truncate(at + 1);
            self.links[at].result = end;
        }
        self
    }

    /// Leaves out any stretch that comes back to where it began.
    pub fn cut_detours(&mut self) {
        let mut kept: Vec<ChainStep> = Vec::new();
        for link in self.links.drain(..) {
            let is_same = |it: &Form| {
                *it == link.result && it.has(has::UNTIDY) == link.result.has(has::UNTIDY)
            };
            match kept.iter().position(|earlier| is_same(&earlier.result)) {
                _ if is_same(&self.start) => kept.clear(),
                Some(at) => kept.truncate(at + 1),
                None => kept.push(link),
            }
        }
        self.links = kept;
    }

    /// Makes one step of a rule used twice running, unless it works on its own outcome.
    fn merge_repeats(&mut self) {
        let mut kept: Vec<ChainStep> = Vec::new();
        for mut link in self.links.drain(..) {
            let before = kept.len().checked_sub(2).map_or(&self.start, |at| &kept[at].result);
            if let Some(last) = kept.last()
                && let Some((rule, is_backward)) = merged(before, last, &link)
            {
                link.because.retain(|fact| !last.because.contains(fact));
                link.because.splice(..0, last.because.clone());
                (link.rule, link.is_backward) = (rule, is_backward);
                kept.pop();
            }
            kept.push(link);
        }
        self.links = kept;
    }
}

/// The rule and direction of one step that can stand for two.
fn merged(before: &Form, first: &ChainStep, second: &ChainStep) -> Option<(Rule, bool)> {
    use Rule::*;
    let are_apart = || leaves_alone(before, &first.result, &second.result);
    let is_same_way = first.is_backward == second.is_backward;
    let is_single = match (first.rule, second.rule) {
        _ if first.is_minor && second.is_minor => true,
        (Distribute | Expand | Squares, Distribute | Expand)
            if is_same_way
                && first.rule != second.rule
                && (first.rule != Squares || (!first.is_backward && are_apart())) =>
        {
            return Some((Expand, first.is_backward));
        }
        // Adding up the numbers is part of multiplying out, unless nothing else is left.
        (Expand | Distribute, Arithmetic) => {
            is_same_way && !first.is_backward && second.result.is_sum()
        }
        // So is collecting terms on the other side of a bar.
        (LikeTerms, Expand | Distribute) => {
            let is_fraction =
                first.result.as_term().is_some() && first.result.has(has::DENOMINATOR);
            let is_beside = is_fraction && is_same_way && !first.is_backward && are_apart();
            return is_beside.then_some((second.rule, false));
        }
        (AngleAsSum, Period) if first.is_backward => return Some((Period, false)),
        (Reduction | Cofunction | Period | Parity, Reduction | Cofunction | Period | Parity)
            if first.rule != second.rule =>
        {
            return Some((Reduction, false));
        }
        (
            Quotient | Reciprocal | SinesAndCosines | ToRatios,
            Quotient | Reciprocal | SinesAndCosines | ToRatios,
        ) => {
            // A rule used in more places than the author did, and then undone in some of them.
            let is_partial = !is_same_way && !first.is_backward && {
                let [from, to] = [before, &second.result].map(|it| it.bases(is_other_ratio));
                from.iter().all(|it| to.contains(it)) || to.iter().all(|it| from.contains(it))
            };
            let step = match first.rule == second.rule {
                true => (first.rule, first.is_backward),
                false => (ToRatios, false),
            };
            return (is_partial || are_apart()).then_some(step);
        }
        (first, second) if first != second => false,
        (rule, _) if (is_tidying(rule) || rule == Undo) && !is_same_way => false,
        (Reduction | Cofunction | SpecialValue, _) => true,
        (Expand | Distribute | Arithmetic | LikeTerms, _) => is_same_way,
        (Pythagoras, _) if before.has(has::GROUP) != first.result.has(has::GROUP) => false,
        (Together, _) => !before.factors().any(|it| it.base.has(has::DENOMINATOR)) && are_apart(),
        _ => are_apart(),
    };
    is_single.then_some((first.rule, first.is_backward))
}

fn is_tidying(rule: Rule) -> bool {
    matches!(rule, Rule::Arithmetic | Rule::LikeTerms | Rule::Cancel | Rule::CollectAndCancel)
}

fn is_other_ratio(base: &Base) -> bool {
    base.trig().is_some_and(|call| !call.is_sine_or_cosine())
}

/// Whether the step from `second` to `third` keeps what the step from `first` brought in.
fn leaves_alone(first: &Form, second: &Form, third: &Form) -> bool {
    let [first, second, third] = [first, second, third].map(|form| {
        let mut terms = Vec::new();
        let is_innermost = |term: &&Term| term.features() & has::GROUP == 0;
        form.tidy()
            .visit(&mut |part| terms.extend(part.terms().iter().filter(is_innermost).cloned()));
        terms
    });
    second.iter().all(|term| first.iter().chain(&third).any(|it| it.is_like(term)))
}
