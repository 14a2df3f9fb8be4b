//! The ranges, equations and laws of a triangle that may be assumed for a statement.

use std::collections::BTreeSet;

use super::Planner;
use crate::context::environment::Entry;
use crate::context::words::{Word, WordSet, says};
use crate::context::{Attempt, Binding, Fact, implied};
use crate::document::Span;
use crate::expr::{Assumption, Expr, Function, Node, Relation, Symbol};
use crate::{elaborate, goal};

/// The most equations that are assumed at once, and the most conditions.
const MAX_EQUATIONS: usize = 3;
const MAX_CONDITIONS: usize = 4;
/// Equations are not tried on a statement with more letters than this.
const MAX_TIED_LETTERS: usize = 7;

impl<'a> Planner<'a> {
    fn facts(&self, letters: &BTreeSet<Symbol>) -> impl Iterator<Item = &'a Entry> {
        let is_fact = |entry: &&Entry| {
            entry.binding.definition().is_none() && !entry.letters.is_disjoint(letters)
        };
        let later = self.afterthoughts.iter().copied().filter(is_fact);
        later.chain(self.view.facts(letters))
    }

    fn equations(&self, letters: &BTreeSet<Symbol>) -> impl Iterator<Item = &'a Entry> {
        self.facts(letters).filter(|it| matches!(it.binding.fact, Fact::Equation(_)))
    }

    /// The latest range of each letter, and what the words nearby say.
    pub(super) fn conditions(&self, letters: &BTreeSet<Symbol>) -> Vec<Binding> {
        let mut latest: Vec<&Entry> = Vec::new();
        let is_of_integer = |entry: &Entry| matches!(&entry.binding.fact, Fact::Conditions(facts) if facts.iter().any(|it| matches!(it, Assumption::Integer(_))));
        let conditions =
            self.facts(letters).filter(|it| matches!(it.binding.fact, Fact::Conditions(_)));
        // "If cos θ ≠ 0 … but if cos θ = 0 …"
        let is_revoked = |entry: &Entry| {
            let mut later = self.equations(letters).take_while(|it| it.chain > entry.chain);
            later.any(|it| match &it.binding.fact {
                Fact::Equation([left, right]) => {
                    entry.binding.assumptions()
                        == [Assumption::Compare(left.clone(), Relation::NotEqual, right.clone())]
                }
                _ => false,
            })
        };
        for condition in conditions.filter(|it| it.letters.is_subset(letters) && !is_revoked(it)) {
            let is_rival = |other: &&Entry| {
                other.letters == condition.letters
                    && is_of_integer(other) == is_of_integer(condition)
            };
            if latest.len() < MAX_CONDITIONS && !latest.iter().any(is_rival) {
                latest.push(condition);
            }
        }
        let mut chosen = Vec::from_iter(latest.iter().map(|entry| entry.binding.clone()));
        let (document, sides) = (self.statement.document, &self.statement.sides);
        let ends = sides.first().zip(sides.last());
        let counts =
            self.counts.get_or_init(|| ends.map(|(l, r)| goal::counts([l, r])).unwrap_or_default());
        // Words matter only to a count, or to a sign that a root or a given value leaves open.
        let has_branches = |side: &&Expr| {
            side.any(|node| {
                matches!(
                    node,
                    Node::Root(..) | Node::Call(Function::Abs | Function::Inverse(..), _)
                )
            })
        };
        if counts.is_empty()
            && !sides.is_empty()
            && !sides.iter().any(has_branches)
            && self.facts(letters).next().is_none()
        {
            return chosen;
        }
        let said = |sentence| implied::in_words(document, sentence, counts, letters);
        let read = |span: Span| (span.clone(), WordSet::in_span(document, &span));
        let sentences = || self.statement.prose().into_iter().take(3).map(read).collect();
        let is_bounded = |it: &Binding| latest.iter().any(|other| other.letters == it.letters());
        let said = (!letters.is_empty())
            .then(|| self.sentences.get_or_init(sentences).iter().find_map(said));
        chosen.extend(said.flatten().filter(|it| !is_bounded(it) || !counts.is_empty()));
        chosen
    }

    /// `base` with each of the latest equations on `letters`, and then with all of them.
    pub(super) fn with_equations(
        &self,
        base: &Attempt,
        letters: &BTreeSet<Symbol>,
    ) -> Vec<Attempt> {
        let mut equations: Vec<&Entry> = Vec::new();
        for equation in self.equations(letters).filter(|_| letters.len() <= MAX_TIED_LETTERS) {
            let own = &equation.letters;
            // Two values for one letter belong to two cases.
            let is_rival = |other: &&Entry| own.len() == 1 && other.letters == *own;
            let is_relevant = own.intersection(letters).count() * 2 > own.len() || own.len() == 2;
            if equations.len() < MAX_EQUATIONS && is_relevant && !equations.iter().any(is_rival) {
                equations.push(equation);
            }
        }
        // Alone, an equation in some other letter says only that this letter is real.
        let is_own = |it: &&&Entry| it.letters.difference(letters).all(goal::is_counting_letter);
        let mut choices = Vec::from_iter(equations.iter().filter(is_own).map(|&one| vec![one]));
        // The value that the text gives outlasts those that were drawn from it.
        let values = self.equations(letters).filter(|it| it.letters == *letters);
        let values = Vec::from_iter(values.take(2 * MAX_EQUATIONS).skip(1));
        let given = values.iter().find(|it| self.statement.is_given(&it.binding)).or(values.last());
        let is_new = |given: &&&Entry| equations.iter().all(|it| it.chain != given.chain);
        choices.extend(given.filter(is_new).map(|&given| vec![given]));
        choices.extend((equations.len() > 1).then_some(equations));
        let attempt = |equations: Vec<&Entry>| {
            let tied: BTreeSet<_> = equations.iter().flat_map(|it| it.letters.clone()).collect();
            let gives_values = equations.iter().all(|it| it.letters.len() == 1);
            let is_sum = || equations.iter().all(|it| ties_angles(&it.binding));
            let conditions = self.conditions(&(letters | &tied));
            Attempt {
                is_complete: tied == *letters && (gives_values || is_sum()),
                ..base.with(equations.iter().map(|it| it.binding.clone()).chain(conditions))
            }
        };
        choices.into_iter().map(attempt).collect()
    }

    pub(super) fn in_triangle(
        &self,
        sides: [&Expr; 2],
        letters: &BTreeSet<Symbol>,
    ) -> Vec<Attempt> {
        let Some(angles) = implied::triangle_angles(sides, letters) else { return Vec::new() };
        let (document, prose) = (self.statement.document, self.statement.prose());
        let draws = |span: &&Span| {
            says(document, span, Word::Triangle) || document.source(span).contains(r"\triangle")
        };
        // Sides a, b, c beside angles A, B, C speak of a triangle without the word.
        let own = self.statement.chains[self.statement.chain].span();
        let is_lettered = angles[0] == "A" && implied::has_length(letters) && letters.len() > 3;
        let named = prose.iter().find(draws);
        let Some(place) = named.or(is_lettered.then_some(&own)) else { return Vec::new() };
        let triangle = Attempt {
            assumed: vec![implied::triangle(angles, letters, place)],
            ..Attempt::default()
        };
        match prose.iter().find(|span| says(document, span, Word::RightAngle)) {
            Some(place) => {
                let right = angles.iter().rev().map(|angle| Attempt {
                    may_only_prove: true,
                    ..triangle.with([implied::right_angle(angle, place)])
                });
                [triangle.clone()].into_iter().chain(right).collect()
            }
            None => vec![Attempt { is_complete: letters.len() > 2 && named.is_some(), ..triangle }],
        }
    }
}

/// An equation that gives the sum of several angles, such as `A + B + C = \pi`.
fn ties_angles(binding: &Binding) -> bool {
    let Fact::Equation(sides) = &binding.fact else { return false };
    let is_linear =
        |side: &Expr| !side.has_trigonometry() && elaborate::names(side) == side.variables();
    binding.letters().len() > 1
        && sides.iter().all(is_linear)
        && sides.iter().any(|it| it.terms().len() > 1)
}
