//! Signs that a binding in reach is not meant for a statement.

use super::attempt::Attempt;
use super::binding::{Binding, Fact};
use super::chain::Chain;
use super::statement::Statement;
use super::words::{Word, says};
use crate::elaborate::{Definition, names};
use crate::expr::{Assumption, Expr, Function, Node, Operator, Symbol};
use crate::goal::is_counting_letter;
use crate::notation::Special;

/// How many chains lie between the `v` and the `dv` of one integration by parts, at most.
const ONE_ROUND: usize = 2;

impl Statement<'_> {
    /// Whether the text gives a reason to doubt that a definition still holds here.
    pub(super) fn may_have_lapsed(&self, attempt: &Attempt) -> bool {
        attempt.assumed.iter().any(|it| self.is_one_of_cases(it))
            || attempt.substituted.iter().any(|binding| {
                let earlier = &self.chains[..self.chain];
                let index = earlier.partition_point(|it| it.span().start < binding.span.start);
                binding.definition().filter(|_| index < self.chain).is_some_and(|definition| {
                    self.is_alternative(index)
                        || is_implicit(definition)
                        || definition.ignores_parameter()
                        || self.is_defined_anew(definition, &earlier[index + 1..])
                        || self.is_listed(definition, index)
                        || self.is_solved_for(definition)
                        || self.is_defined_later(definition)
                        || self.leaves_range(definition, index)
                        || self.is_equation_for(binding)
                })
            })
    }

    /// Whether a proof under `attempt` may hold by chance. `\sin y = 0` is a new equation, even if
    /// a value from an earlier case solves it. And a distant `t = 0` makes too much true, though a
    /// coefficient that was found to be 0 stays so.
    pub fn is_proved_by_other_case(&self, attempt: &Attempt) -> bool {
        let is_earlier_value = |binding: &Binding| {
            let is_value = |it: &Definition| {
                matches!(it.subject.node(), Node::Variable(_))
                    && it.value.variables().iter().all(is_counting_letter)
            };
            binding.definition().is_some_and(is_value) && !self.is_near(binding)
        };
        let is_zero = |binding: &Binding| {
            binding.definition().is_some_and(|it| match it.value.node() {
                Node::Degrees(angle) => angle.is_number(0),
                _ => it.value.is_number(0),
            })
        };
        let values = &attempt.substituted;
        let is_solved = self.sides.last().is_some_and(|right| right.is_number(0))
            && !values.is_empty()
            && values.iter().all(is_earlier_value);
        // A proof on one of two ranges says nothing of the other.
        let is_one_of_two = |binding: &Binding| {
            let index = self.chains.partition_point(|it| it.span().start < binding.span.start);
            matches!(binding.fact, Fact::Conditions(_))
                && index < self.chains.len()
                && self.is_alternative(index)
        };
        // From afar, a zero serves only to work out a value.
        let is_bound = |letter: &Symbol| values.iter().any(|it| it.letters().contains(letter));
        let is_evaluation = self.sides.iter().any(|side| !side.has_variable())
            && self.sides.iter().flat_map(|side| side.variables()).all(|it| is_bound(&it));
        let is_stray_zero = |binding: &Binding| {
            is_zero(binding)
                && binding.definition().is_some_and(|it| it.is_of_name() && !it.is_of_function())
                && !is_coefficient(binding)
                && (is_earlier_value(binding) || !(is_evaluation || self.is_beside(binding)))
        };
        is_solved || attempt.assumed.iter().any(is_one_of_two) || values.iter().any(is_stray_zero)
    }

    /// Whether a binding is one of the last few formulas of the sentence that leads to the
    /// statement, or the first after it.
    fn is_beside(&self, binding: &Binding) -> bool {
        const REACH: usize = 4;
        let index = self.chains.partition_point(|it| it.span().start < binding.span.start);
        (self.chain.saturating_sub(REACH)..=self.chain + 1).contains(&index)
            && self.prose().iter().take(2).any(|span| span.contains(&binding.span.start))
    }

    /// Whether a range stands in another sentence, right after another range of the same letters.
    fn is_one_of_cases(&self, binding: &Binding) -> bool {
        const REACH: usize = 4;
        let index = self.chains.partition_point(|it| it.span().start < binding.span.start);
        let mut earlier =
            self.chains[..index].iter().rev().take(REACH).flat_map(Binding::stated_by);
        let is_range = |it: &Binding| matches!(it.fact, Fact::Conditions(_));
        is_range(binding)
            && !self.is_said_of(binding)
            && earlier.any(|it| {
                is_range(&it) && it.fact != binding.fact && it.letters() == binding.letters()
            })
    }

    /// Whether the statement gives a number to a function of the angle that `binding` fixes, as
    /// `2\cos x = 1` does. Unless it is said of that angle, it is the next equation to solve.
    fn is_equation_for(&self, binding: &Binding) -> bool {
        let &[left, right] = &self.sides[..] else { return false };
        let is_call_on_it = |part: &Expr| matches!(part.node(), Node::Call(Function::Trig(..), angle) if angle.variables() == binding.letters());
        binding.is_number()
            && !right.has_variable()
            && !right.has_trigonometry()
            && left.variables() == binding.letters()
            && left.descendants().any(is_call_on_it)
            && !self.is_said_of(binding)
    }

    /// Whether it is one of several values that a list gives the same letter. Rows that follow
    /// each other directly are steps, and no list.
    fn is_listed(&self, definition: &Definition, index: usize) -> bool {
        let follows_mark = |chain| {
            self.words_beside(chain)[0].replace(r"\,", "").replace(r"\;", "").contains([',', ';'])
        };
        let sentence = self.document.surroundings(self.chains[index].first().region).before;
        let is_rival = |other: usize| {
            let regions = [index, other].map(|it| self.chains[it].first().region);
            let is_joined = || says(self.document, &sentence, Word::And);
            self.gives_value(other, definition)
                && if regions[0] == regions[1] {
                    follows_mark(other.max(index))
                } else {
                    sentence.contains(&self.chains[other].span().start)
                        && definition.value.is_constant()
                        && is_joined()
                }
        };
        let earlier = (0..index).rev().take_while(|&other| {
            other + 1 == index || self.chains[other].span().start >= sentence.start
        });
        earlier.chain([self.chain]).any(is_rival)
    }

    /// Whether its formula goes on to give the letter another value, as the solution of this one.
    fn is_solved_for(&self, definition: &Definition) -> bool {
        let own = self.chains[self.chain].last().region;
        self.sides.iter().any(|side| side.is_constant())
            && self.chains.get(self.chain + 1).is_some_and(|next| next.first().region == own)
            && self.gives_value(self.chain + 1, definition)
    }

    /// Whether the statement is put, and its sentence goes on to define the letter from that, as in
    /// "put `v' = \cos x`, so `v = \sin x`".
    fn is_defined_later(&self, definition: &Definition) -> bool {
        let around = self.document.surroundings(self.chains[self.chain].first().region);
        let later = self.chains[self.chain + 1..].iter();
        let mut sentence = later.take_while(|it| it.span().start < around.after.end);
        says(self.document, &around.before, Word::Given)
            && sentence
                .any(|it| it.first().expr() == Some(&definition.subject) && !it.links.is_empty())
    }

    /// Whether a chain is a lone equality for the subject of `definition`.
    fn gives_value(&self, chain: usize, definition: &Definition) -> bool {
        let chain = &self.chains[chain];
        chain.links.len() == 1 && chain.first().expr() == Some(&definition.subject)
    }

    /// An equation in y gives y a new meaning. So do a definition that could not be read, and the
    /// `dv` of a second round by parts.
    fn is_defined_anew(&self, definition: &Definition, between: &[Chain]) -> bool {
        let is_unread = |chain: &Chain| {
            chain.first().expr() == Some(&definition.subject)
                && chain.steps().next().is_some_and(|it| it.equates() && it.right.expr().is_none())
        };
        if between.iter().any(is_unread) {
            return true;
        }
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
}

/// Whether it gives y′ by y, and so is a differential equation.
fn is_implicit(definition: &Definition) -> bool {
    let function = definition.subject.as_operation().map(|it| names(&it.body));
    let variable = definition.subject.variables();
    function.is_some_and(|it| !(&it - &variable).is_disjoint(&names(&definition.value)))
}

fn is_coefficient(binding: &Binding) -> bool {
    binding.letters().iter().all(|it| it.as_str().starts_with(['A', 'B', 'C', 'D', 'a', 'b', 'c']))
}
