//! A statement in its place, and whether a binding is surely in force there.

use super::attempt::Attempt;
use super::binding::{Binding, Fact};
use super::chain::Chain;
use super::words::{Word, has, says};
use crate::document::{Document, Span};
use crate::elaborate::{Definition, names};
use crate::expr::{Assumption, Expr, Node, Operator};
use crate::notation::Special;

/// A binding this close, in bytes, with no heading or item between, is in the same block of text.
const NEAR_BYTES: usize = 600;
/// More text than this between two formulas does more than join them.
const JOINING_BYTES: usize = 40;
/// How many chains lie between the `v` and the `dv` of one integration by parts, at most.
const ONE_ROUND: usize = 2;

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
            // Only the letters themselves suggest that z is x + iy.
            Fact::Derived(_) if binding.span == self.chains[self.chain].span() => false,
            _ => self.is_near(binding) || has_confirmed(binding),
        };
        attempt.bindings().all(is_sure) && !self.may_have_outlived(attempt)
    }

    /// Whether nothing speaks against the bindings of `attempt` being in force. A number that was
    /// put in far above belongs to another case.
    pub fn may_be_under(
        &self,
        attempt: &Attempt,
        has_confirmed: impl Fn(&Binding) -> bool,
    ) -> bool {
        let mut numbers = attempt.substituted.iter().filter(|it| it.is_number());
        numbers.all(|it| self.is_near(it) || has_confirmed(it)) && !self.may_have_outlived(attempt)
    }

    /// Whether the text gives a reason to doubt that a definition still holds here.
    fn may_have_outlived(&self, attempt: &Attempt) -> bool {
        attempt.substituted.iter().any(|binding| {
            let earlier = &self.chains[..self.chain];
            let index = earlier.partition_point(|it| it.span().start < binding.span.start);
            binding.definition().filter(|_| index < self.chain).is_some_and(|definition| {
                self.is_alternative(index)
                    || is_implicit(definition)
                    || definition.ignores_parameter()
                    || self.is_defined_anew(definition, &earlier[index + 1..])
                    || self.is_listed(definition, index)
                    || self.is_solved_for(definition)
                    || self.leaves_range(definition, index)
            })
        })
    }

    /// Whether it is one of several values that a list gives the same letter. Rows that follow
    /// each other directly are steps, and no list.
    fn is_listed(&self, definition: &Definition, index: usize) -> bool {
        let follows_mark = |chain| {
            self.words_beside(chain)[0].replace(r"\,", "").replace(r"\;", "").contains([',', ';'])
        };
        let is_rival = |other: usize| {
            let regions = [index, other].map(|it| self.chains[it].first().region);
            regions[0] == regions[1]
                && self.gives_value(other, definition)
                && follows_mark(other.max(index))
        };
        index.checked_sub(1).into_iter().chain([self.chain]).any(is_rival)
    }

    /// Whether its formula goes on to give the letter another value, as the solution of this one.
    fn is_solved_for(&self, definition: &Definition) -> bool {
        let own = self.chains[self.chain].last().region;
        self.sides.iter().any(|side| side.is_number(0))
            && self.chains.get(self.chain + 1).is_some_and(|next| next.first().region == own)
            && self.gives_value(self.chain + 1, definition)
    }

    /// Whether a chain is a lone equality for the subject of `definition`.
    fn gives_value(&self, chain: usize, definition: &Definition) -> bool {
        let chain = &self.chains[chain];
        chain.links.len() == 1 && chain.first().expr() == Some(&definition.subject)
    }

    /// An equation in y gives y a new meaning, and so does the `dv` of a second round by parts.
    fn is_defined_anew(&self, definition: &Definition, between: &[Chain]) -> bool {
        let Node::Variable(name) = definition.subject.node() else {
            return Special::Differential.occurs_in(&definition.subject)
                && *self.sides[0] == definition.subject
                && self.chains[self.chain].first().expr() == Some(self.sides[0])
                && !between.is_empty();
        };
        let is_equation = |chain: &Chain| {
            let ends = chain.first().expr().zip(chain.last().expr());
            !chain.is_checked
                && chain.links.len() == 1
                && ends.is_some_and(|(left, right)| {
                    left.terms().len() > 1
                        && left.mentions(name)
                        && right.is_constant()
                        && !left.has_opaque()
                })
        };
        let is_differential = matches!(Special::of(self.sides[0]), Some((Special::Differential, [own])) if *own == definition.subject);
        let is_repeated =
            || between.iter().any(|chain| chain.first().expr() == Some(self.sides[0]));
        let is_bounded = |chain: &Chain| {
            let mut bounded = chain.first().statement.conditions.iter().flat_map(Assumption::sides);
            bounded.any(|it| *it == definition.subject)
        };
        // "p = 1: … p ≥ 2: …"
        if definition.value.is_constant() {
            return between.iter().any(is_bounded);
        }
        (is_differential && (between.len() > ONE_ROUND || is_repeated()))
            || between.iter().any(is_equation)
    }

    /// Whether a function that was given on a range is integrated or taken to a limit, perhaps
    /// outside it.
    fn leaves_range(&self, definition: &Definition, index: usize) -> bool {
        let around = self.document.surroundings(self.chains[index].first().region);
        let is_range = |chain: &&Chain| {
            let bounded = chain.first().statement.conditions.iter().flat_map(Assumption::sides);
            (around.before.start..around.after.end).contains(&chain.span().start)
                && bounded.flat_map(Expr::variables).any(|it| definition.subject.mentions(&it))
        };
        let mut operations =
            self.sides.iter().flat_map(|it| it.descendants()).filter_map(Expr::as_operation);
        let mut beside = self.chains[index.saturating_sub(1)..self.chain].iter().take(3);
        definition.is_of_function()
            && operations.any(|it| !matches!(it.operator, Operator::Derivative(_)))
            && beside.any(|chain| is_range(&chain))
    }

    /// Whether a binding stands in its own sentence or the one that introduces it, or gives a number.
    pub(super) fn is_said_of(&self, binding: &Binding) -> bool {
        self.prose().iter().take(2).any(|span| span.contains(&binding.span.start))
            || (binding.is_number() && self.is_given(binding) && self.is_near(binding))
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

    fn is_alternative(&self, chain: usize) -> bool {
        let [before, after] = self.words_beside(chain);
        has(before, Word::Or) || (after.len() < JOINING_BYTES && has(after, Word::Or))
    }

    /// The text between a chain and those next to it, from the start of its sentence.
    fn words_beside(&self, chain: usize) -> [&str; 2] {
        let span = |index: usize| self.chains.get(index).map(Chain::span);
        let own = self.chains[chain].span();
        let previous = chain.checked_sub(1).and_then(span);
        let start = previous.map_or_else(|| self.document.passage_start(own.start), |it| it.end);
        let end = span(chain + 1).map_or(own.end, |next| next.start);
        let text = |gap: Span| self.document.source(&(gap.start.min(gap.end)..gap.end));
        [text(start..own.start).rsplit(['.', '。']).next().unwrap_or_default(), text(own.end..end)]
    }
}

/// Whether it gives y′ by y, and so is a differential equation.
fn is_implicit(definition: &Definition) -> bool {
    let function = definition.subject.as_operation().map(|it| names(&it.body));
    let variable = definition.subject.variables();
    function.is_some_and(|it| !(&it - &variable).is_disjoint(&names(&definition.value)))
}

/// `\sin\alpha = \frac35` and `A + B = \pi` are given, but `\sin 0 + C = 3` is there to find C.
fn is_about_angles(sides: &[Expr; 2]) -> bool {
    let is_call = |part: &Expr| matches!(part.node(), Node::Call(..)) && part.has_variable();
    !sides.iter().any(Expr::has_trigonometry)
        || sides.iter().flat_map(Expr::descendants).any(is_call)
}
