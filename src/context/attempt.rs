//! A choice of bindings to judge a statement under.

use super::binding::{Binding, Fact};
use crate::expr::{Assumption, Expr, Relation};
use crate::goal::Givens;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Attempt {
    /// Each is put in before those after it.
    pub substituted: Vec<Binding>,
    pub assumed: Vec<Binding>,
    /// The bindings leave no letter unexplained, so a failure under them would mean something.
    pub is_complete: bool,
    /// Nothing is made of a failure under it, as where it passes over a later definition.
    pub may_only_prove: bool,
}

impl Attempt {
    pub fn bindings(&self) -> impl Iterator<Item = &Binding> {
        self.substituted.iter().chain(&self.assumed)
    }

    /// `base` with these bindings added.
    pub fn givens(&self, base: &Givens) -> Givens {
        let facts: Vec<_> = self.assumed.iter().flat_map(Binding::assumptions).collect();
        let definitions = self.substituted.iter().filter_map(Binding::definition).cloned();
        let equation = self.differential_equation().cloned();
        Givens { definitions: definitions.collect(), equation, ..base.assuming(&facts) }
    }

    /// Whether it gives values, and not only ranges.
    pub fn binds(&self) -> bool {
        !self.substituted.is_empty()
            || self.assumes_equation()
            || self.differential_equation().is_some()
    }

    pub fn differential_equation(&self) -> Option<&[Expr; 2]> {
        self.assumed.iter().find_map(|binding| match &binding.fact {
            Fact::Differential(sides) => Some(sides),
            _ => None,
        })
    }

    pub fn assumes_equation(&self) -> bool {
        let is_equation =
            |fact: &Assumption| matches!(fact, Assumption::Compare(_, Relation::Equal, _));
        self.assumed.iter().any(|binding| binding.assumptions().iter().any(is_equation))
    }

    /// Without the binding at this index of [`Self::bindings`].
    pub fn without(&self, index: usize) -> Self {
        let mut attempt = self.clone();
        match index.checked_sub(self.substituted.len()) {
            Some(index) => attempt.assumed.remove(index),
            None => attempt.substituted.remove(index),
        };
        attempt
    }

    pub(super) fn with(&self, more: impl IntoIterator<Item = Binding>) -> Self {
        let mut attempt = self.clone();
        attempt.assumed.extend(more);
        attempt
    }
}
