//! Shortening a finished chain.

use super::{ChainStep, FormChain};
use crate::rewrite::form::{Form, Term, has};
use crate::rewrite::table::Rule;

impl FormChain {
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
    pub fn merge_repeats(&mut self) {
        let mut kept: Vec<ChainStep> = Vec::new();
        for mut link in self.links.drain(..) {
            let before = kept.len().checked_sub(2).map_or(&self.start, |at| &kept[at].result);
            if let Some(last) = kept.last()
                && (last.rule, last.is_backward) == (link.rule, link.is_backward)
                && (matches!(
                    link.rule,
                    Rule::Expand
                        | Rule::Together
                        | Rule::Reduction
                        | Rule::SpecialValue
                        | Rule::Arithmetic
                        | Rule::LikeTerms
                ) || leaves_alone(before, &last.result, &link.result))
            {
                link.because.retain(|fact| !last.because.contains(fact));
                link.because.splice(..0, last.because.clone());
                kept.pop();
            }
            kept.push(link);
        }
        self.links = kept;
    }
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
