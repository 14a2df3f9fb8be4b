//! Bindings that belong to one special case, and so prove nothing of a statement outside it.

use super::attempt::Attempt;
use super::binding::{Binding, Fact};
use super::statement::Statement;
use crate::expr::{Expr, Function, Node, Symbol};
use crate::goal::is_counting_letter;

/// How many chains before a statement a binding may stand, and still be beside it.
const BESIDE: usize = 4;

impl Statement<'_> {
    pub fn is_proved_by_other_case(&self, attempt: &Attempt) -> bool {
        let values = &attempt.substituted;
        // `\sin y = 0` is a new equation, even if a value from an earlier case solves it.
        let is_solved = self.sides.last().is_some_and(|right| right.is_number(0))
            && !values.is_empty()
            && values.iter().all(|it| self.is_earlier_value(it));
        // A proof on one of two ranges says nothing of the other.
        let is_one_of_two = |binding: &Binding| {
            let index = self.chain_of(binding);
            matches!(binding.fact, Fact::Conditions(_))
                && index < self.chains.len()
                && self.is_alternative(index)
        };
        is_solved
            || attempt.assumed.iter().any(is_one_of_two)
            || values.iter().any(|it| self.is_stray_zero(it, values) || self.fixes_shared_angle(it))
    }

    fn is_earlier_value(&self, binding: &Binding) -> bool {
        binding.definition().is_some_and(|it| {
            matches!(it.subject.node(), Node::Variable(_))
                && it.value.variables().iter().all(is_counting_letter)
                && !self.is_near(binding)
        })
    }

    /// A `t = 0` makes too much true, so from another sentence it serves only to work out a value.
    /// But a coefficient that was found to be 0 stays so.
    fn is_stray_zero(&self, binding: &Binding, all: &[Binding]) -> bool {
        let Some(definition) = binding.definition() else { return false };
        let is_zero = match definition.value.node() {
            Node::Degrees(angle) => angle.is_number(0),
            _ => definition.value.is_number(0),
        };
        let is_bound = |letter: Symbol| all.iter().any(|it| it.letters().contains(&letter));
        let is_evaluation = || {
            self.sides.iter().any(|side| !side.has_variable())
                && self.sides.iter().flat_map(|side| side.variables()).all(is_bound)
        };
        is_zero
            && definition.is_of_name()
            && !definition.is_of_function()
            && !is_coefficient(binding)
            && (self.is_earlier_value(binding) || !(is_evaluation() || self.is_beside(binding)))
    }

    /// After the case β = π/2, a formula with that angle on both sides is general again.
    fn fixes_shared_angle(&self, binding: &Binding) -> bool {
        let Some(Node::Variable(letter)) = binding.definition().map(|it| it.subject.node()) else {
            return false;
        };
        let is_angle = |node: &Node| matches!(node, Node::Call(Function::Trig(..), angle) if angle.mentions(letter));
        let varies = |side: &&Expr| side.any(is_angle) || side.has_opaque();
        binding.is_number()
            && self.sides.iter().all(|side| side.mentions(letter))
            && self.sides.iter().any(varies)
            && !self.is_beside(binding)
    }

    /// Whether a binding is one of the last few formulas of the sentence that leads to the
    /// statement, or the first after it.
    fn is_beside(&self, binding: &Binding) -> bool {
        (self.chain.saturating_sub(BESIDE)..=self.chain + 1).contains(&self.chain_of(binding))
            && self.prose().iter().take(2).any(|span| span.contains(&binding.span.start))
    }
}

fn is_coefficient(binding: &Binding) -> bool {
    binding.letters().iter().all(|it| it.as_str().starts_with(['A', 'B', 'C', 'D', 'a', 'b', 'c']))
}
