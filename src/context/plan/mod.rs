//! Which bindings to try on a statement that does not hold by itself, the fewest first.

mod hypotheses;
mod solution;

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::attempt::Attempt;
use super::binding::{Binding, Fact};
use super::environment::{Entry, Environment, View};
use super::implied;
use super::statement::Statement;
use super::words::WordSet;
use crate::document::Span;
use crate::elaborate::{self, Definition};
use crate::expr::{Expr, Node, Operator, Symbol};
use crate::goal;
use crate::notation::Special;

/// The most definitions that are put into one statement.
const MAX_DEFINITIONS: usize = 12;

/// How many of the names in a statement to replace by their definitions.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    /// Those that stand on one side only, and functions.
    Needed,
    /// Also those on both sides, unless that would fix them at one value.
    Symbolic,
    All,
}

struct Planner<'a> {
    statement: &'a Statement<'a>,
    view: View<'a>,
    afterthoughts: Vec<&'a Entry>,
    /// What definitions imply of other names in the statement.
    derived: Vec<Binding>,
    /// The nearest stretches of prose, with their words. Every attempt asks for them.
    sentences: OnceCell<Vec<(Span, WordSet)>>,
    /// The letters of the statement that may count something.
    counts: OnceCell<BTreeSet<Symbol>>,
}

impl Environment {
    /// The latest range of each of `letters`, and what the words near a statement say of them.
    pub fn conditions(&self, statement: &Statement, letters: &BTreeSet<Symbol>) -> Vec<Binding> {
        self.planner(statement).conditions(letters)
    }

    pub fn attempts(&self, statement: &Statement) -> Vec<Attempt> {
        let &[left, right] = &statement.sides[..] else { return Vec::new() };
        let mut attempts: Vec<Attempt> = Vec::new();
        let mut planner = self.planner(statement);
        planner.derived = planner.derive([left, right]);
        for attempt in planner.plan([left, right]) {
            let is_new = !attempts.iter().any(|it| it.bindings().eq(attempt.bindings()));
            if is_new && attempt.bindings().next().is_some() {
                attempts.push(attempt);
            }
        }
        attempts
    }

    fn planner<'a>(&'a self, statement: &'a Statement<'a>) -> Planner<'a> {
        let view = self.at(statement.chain);
        Planner {
            statement,
            view,
            afterthoughts: view.afterthoughts(statement.document, statement.chains),
            derived: Vec::new(),
            sentences: OnceCell::new(),
            counts: OnceCell::new(),
        }
    }
}

impl<'a> Planner<'a> {
    fn plan(&self, sides: [&Expr; 2]) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        let mut assuming = Vec::new();
        for depth in [Depth::Needed, Depth::Symbolic, Depth::All] {
            let (mut attempt, letters) = self.substitution(sides, depth, 0);
            if attempts
                .first()
                .is_some_and(|first: &Attempt| first.substituted == attempt.substituted)
            {
                continue;
            }
            attempt.is_complete &= depth == Depth::Needed;
            let conditioned = attempt.with(self.conditions(&letters));
            if depth != Depth::All {
                assuming.extend(self.with_equations(&attempt, &letters));
            }
            attempts.extend([attempt, conditioned]);
        }
        // A letter may have had two meanings, as y has in "y = sin x … y = 0".
        let (earlier, letters) = self.substitution(sides, Depth::Needed, 1);
        let earlier = earlier.with(self.conditions(&letters));
        attempts.push(Attempt { is_complete: false, may_only_prove: true, ..earlier });
        let letters = sides.into_iter().flat_map(Expr::variables).collect();
        assuming.extend(self.with_equations(&Attempt::default(), &letters));
        attempts.extend(assuming.into_iter().chain(self.in_triangle(sides, &letters)));
        attempts.extend(self.as_solution(sides));
        attempts
    }

    /// A definition for each part of `sides` that the text explains only through another name.
    fn derive(&self, sides: [&Expr; 2]) -> Vec<Binding> {
        let parts = BTreeSet::from_iter(sides.into_iter().flat_map(elaborate::deep_parts));
        let explained = parts.iter().filter_map(|part| {
            let sources = elaborate::sources(part);
            let source = sources.iter().find_map(|key| self.stated_definition(key, 0))?;
            let definition = source.definition()?.explaining(part)?;
            Some(Binding { fact: Fact::Derived(definition), span: source.span.clone() })
        });
        let span = self.statement.chains[self.statement.chain].span();
        let usual =
            implied::complex_letter(sides, &span).into_iter().chain(implied::period(sides, &span));
        let is_free = |it: &Binding| {
            it.definition().is_some_and(|it| self.stated_definition(&it.key(), 0).is_none())
        };
        explained.chain(usual.filter(is_free)).collect()
    }

    /// The latest that the text states or implies of `key`.
    fn definition(&self, key: &Expr, skipped: usize) -> Option<&Binding> {
        let defines = |it: &&Binding| it.definition().is_some_and(|it| it.key() == *key);
        let derived = self.derived.iter().find(defines);
        derived
            .into_iter()
            .chain(self.stated_definition(key, skipped))
            .max_by_key(|it| it.span.start)
    }

    /// The definition of `key`, passing over the `skipped` latest if there are that many more.
    fn stated_definition(&self, key: &Expr, skipped: usize) -> Option<&'a Binding> {
        let defines =
            |entry: &&&Entry| entry.binding.definition().is_some_and(|it| it.key() == *key);
        let later = self.afterthoughts.iter().find(defines).copied();
        let all = later.into_iter().chain(self.view.definitions(key));
        all.take(skipped + 1).last().map(|entry| &entry.binding)
    }

    /// The definitions to put in, and the letters that are left then.
    fn substitution(
        &self,
        sides: [&Expr; 2],
        depth: Depth,
        skipped: usize,
    ) -> (Attempt, BTreeSet<Symbol>) {
        let mut keys = sides.map(Definition::keys_in);
        let mut attempt = Attempt::default();
        let mut tried = BTreeSet::new();
        let is_primed =
            |part: &Expr| part.as_named().is_some_and(|(it, _)| it.as_str().contains('\''));
        let is_differentiated = sides
            .iter()
            .any(|side| side.descendants().any(is_primed) || Special::Differential.occurs_in(side));
        while attempt.substituted.len() < MAX_DEFINITIONS {
            let found =
                keys.iter().flatten().filter(|key| !tried.contains(*key)).filter_map(|key| {
                    let binding = self.definition(key, skipped)?;
                    let definition = binding.definition()?;
                    // "We have dealt with A = B" is a special case, and proves nothing after it.
                    let is_shared = keys.iter().all(|side| side.contains(key));
                    let is_case = matches!(definition.value.node(), Node::Variable(_))
                        || (is_shared
                            && definition.value.variables().iter().all(goal::is_counting_letter));
                    let is_wanted = match is_shared {
                        _ if definition.is_of_function() => true,
                        _ if is_case && !self.statement.is_said_of(binding) => false,
                        true if depth == Depth::Symbolic => !definition.value.is_constant(),
                        true => depth == Depth::All,
                        false => true,
                    };
                    // By r = x² + y² and x = r cos θ, the r of r′ would be a constant.
                    let is_circular =
                        is_differentiated && !definition.free_keys().is_disjoint(&tried);
                    (is_wanted && !is_circular).then_some((key.clone(), binding, definition))
                });
            // What was defined last may be defined by what came before it, so it goes first.
            let Some((key, binding, definition)) =
                found.max_by_key(|(_, it, definition)| (definition.is_of_name(), it.span.start))
            else {
                break;
            };
            for side in keys.iter_mut().filter(|side| side.contains(&key)) {
                // With a name go the unknowns that were built on it.
                side.retain(|other| {
                    *other != key
                        && !(is_compound(other)
                            && definition.is_of_name()
                            && Definition::keys_in(other).contains(&key))
                });
                side.extend(definition.free_keys());
            }
            tried.insert(key);
            attempt.substituted.push(binding.clone());
        }
        attempt.assumed.extend(self.changes_of_variable());
        let letters = keys.map(|side| {
            BTreeSet::from_iter(
                side.iter().filter(|key| !is_compound(key)).flat_map(Expr::variables),
            )
        });
        // A derivative may lose a letter, and an antiderivative gains a constant.
        let is_calculus =
            sides.iter().any(|side| side.any(|node| matches!(node, Node::Opaque(..))));
        let strays =
            letters[0].symmetric_difference(&letters[1]).filter(|it| !it.as_str().starts_with('C'));
        attempt.is_complete =
            strays.count() == 0 || (is_calculus && letters[1].is_subset(&letters[0]));
        (attempt, &letters[0] | &letters[1])
    }

    /// The substitutions that tie the variables of two definite integrals.
    fn changes_of_variable(&self) -> Vec<Binding> {
        let operations = self
            .statement
            .sides
            .iter()
            .flat_map(|side| Expr::descendants(side))
            .filter_map(Expr::as_operation);
        let integrals = operations
            .filter(|it| matches!(it.operator, Operator::Integral(_) | Operator::Between(_)));
        let variables: BTreeSet<_> = integrals.map(|integral| integral.variable).collect();
        let ties = |binding: &&Binding| binding.letters().intersection(&variables).count() > 1;
        let defined = variables.iter().filter_map(|it| self.definition(&Expr::variable(it), 0));
        defined.filter(ties).take(1).cloned().collect()
    }
}

fn is_compound(key: &Expr) -> bool {
    !matches!(key.node(), Node::Variable(_))
}
