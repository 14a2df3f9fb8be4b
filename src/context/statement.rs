//! A statement in its place, and whether a binding is surely in force there.

use super::attempt::Attempt;
use super::binding::{Binding, Fact};
use super::chain::Chain;
use super::words::{Word, has, says};
use crate::document::{Document, Span};
use crate::expr::{Expr, Node};

/// A binding this close, in bytes, with no heading or item between, is in the same block of text.
const NEAR_BYTES: usize = 600;
/// More text than this between two formulas does more than join them.
const JOINING_BYTES: usize = 40;

pub struct Statement<'a> {
    pub document: &'a Document,
    pub chains: &'a [Chain<'a>],
    pub chain: usize,
    pub sides: Vec<&'a Expr>,
}

impl Statement<'_> {
    /// Whether every binding of `attempt` is surely in force. `has_confirmed` says whether one has
    /// proved a neighbour.
    pub fn is_surely_under(
        &self,
        attempt: &Attempt,
        has_confirmed: impl Fn(&Binding) -> bool,
    ) -> bool {
        let is_sure = |binding: &Binding| match &binding.fact {
            // A value may be one of several cases, unless the text gives it.
            Fact::Equation(sides) => {
                is_about_angles(sides)
                    && self.is_given(binding)
                    && (self.is_near(binding) || has_confirmed(binding))
            }
            Fact::Definition(definition) if definition.value.is_constant() => {
                !self.opens_case()
                    && (has_confirmed(binding) || (self.is_given(binding) && self.is_near(binding)))
            }
            _ if self.is_guessed(binding) => false,
            _ => self.is_near(binding) || has_confirmed(binding),
        };
        attempt.bindings().all(is_sure) && !self.may_have_lapsed(attempt)
    }

    /// Whether nothing speaks against the bindings of `attempt` being in force. A number that was
    /// put in far above belongs to another case.
    pub fn may_be_under(
        &self,
        attempt: &Attempt,
        has_confirmed: impl Fn(&Binding) -> bool,
    ) -> bool {
        let mut numbers = attempt.substituted.iter().filter(|it| it.is_number());
        let is_real = self.sides.iter().all(|it| !it.has_imaginary_unit() && it.has_operation());
        numbers.all(|it| self.is_near(it) || has_confirmed(it))
            && !(is_real && attempt.bindings().any(|it| self.is_guessed(it)))
            && !self.may_have_lapsed(attempt)
    }

    /// Whether only the letters themselves suggest it, as that z is x + iy.
    fn is_guessed(&self, binding: &Binding) -> bool {
        matches!(binding.fact, Fact::Derived(_)) && binding.span == self.chains[self.chain].span()
    }

    /// Whether a binding stands in its own sentence or the one that introduces it, or gives a number.
    pub fn is_said_of(&self, binding: &Binding) -> bool {
        self.prose().iter().take(2).any(|span| span.contains(&binding.span.start))
            || (binding.is_number() && self.is_given(binding) && self.is_near(binding))
    }

    /// The index of the chain that states a binding.
    pub(super) fn chain_of(&self, binding: &Binding) -> usize {
        self.chains.partition_point(|it| it.span().start < binding.span.start)
    }

    pub fn is_near(&self, binding: &Binding) -> bool {
        let own = self.chains[self.chain].span();
        let gap = binding.span.end.min(own.start)..own.start;
        let introduces = || self.prose().get(1).is_some_and(|it| it.contains(&binding.span.start));
        (gap.len() <= NEAR_BYTES && !self.document.has_division(&gap)) || introduces()
    }

    /// The stretches of prose that speak of it: its sentence, what introduces that, and so on.
    pub(super) fn prose(&self) -> Vec<Span> {
        let around = self.document.surroundings(self.chains[self.chain].first().region);
        let sentence = around.before.start..around.after.end;
        [sentence, around.introduction]
            .into_iter()
            .chain(around.background)
            .chain([around.heading])
            .collect()
    }

    /// Whether "let" or "suppose" brings a binding in, while this statement is drawn from it.
    pub(super) fn is_given(&self, binding: &Binding) -> bool {
        let before = self.document.region_at(binding.span.start).map(|region| {
            let around = self.document.surroundings(region);
            around.start()..around.before.end
        });
        before.is_some_and(|it| {
            says(self.document, &it, Word::Given) && !says(self.document, &it, Word::Solve)
        }) && !self.opens_case()
    }

    /// Whether "if" stands just before it, or it is one of some alternatives.
    fn opens_case(&self) -> bool {
        has(self.words_beside(self.chain)[0], Word::Given) || self.is_alternative(self.chain)
    }

    pub(super) fn is_alternative(&self, chain: usize) -> bool {
        let [before, after] = self.words_beside(chain);
        has(before, Word::Or) || (after.len() < JOINING_BYTES && has(after, Word::Or))
    }

    /// The text between a chain and those next to it, from the start of its sentence.
    pub(super) fn words_beside(&self, chain: usize) -> [&str; 2] {
        let span = |index: usize| self.chains.get(index).map(Chain::span);
        let own = self.chains[chain].span();
        let previous = chain.checked_sub(1).and_then(span);
        let start = previous.map_or_else(|| self.document.passage_start(own.start), |it| it.end);
        let end = span(chain + 1).map_or(own.end, |next| next.start);
        let text = |gap: Span| self.document.source(&(gap.start.min(gap.end)..gap.end));
        [text(start..own.start).rsplit(['.', '。']).next().unwrap_or_default(), text(own.end..end)]
    }
}

/// `\sin\alpha = \frac35` and `A + B = \pi` are given, but `\sin 0 + C = 3` is there to find C.
fn is_about_angles(sides: &[Expr; 2]) -> bool {
    let is_call = |part: &Expr| matches!(part.node(), Node::Call(..)) && part.has_variable();
    !sides.iter().any(Expr::has_trigonometry)
        || sides.iter().flat_map(Expr::descendants).any(is_call)
}
