//! Which bindings to try on a statement that does not hold by itself, the fewest first.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::attempt::Attempt;
use super::binding::{Binding, Fact};
use super::chain::Chain;
use super::environment::{Entry, Environment, View};
use super::implied;
use super::statement::Statement;
use super::words::{Word, WordSet, says};
use crate::budget::Budget;
use crate::document::Span;
use crate::elaborate::{self, Definition};
use crate::expr::{Assumption, Expr, Function, Node, Operator, Relation, Symbol};
use crate::goal;
use crate::notation::Special;

/// The most definitions that are put into one statement.
const MAX_DEFINITIONS: usize = 12;
/// The most equations that are assumed at once, and the most conditions.
const MAX_EQUATIONS: usize = 3;
const MAX_CONDITIONS: usize = 4;
/// Equations are not tried on a statement with more letters than this.
const MAX_TIED_LETTERS: usize = 7;
/// How many chains may stand between a differential equation and its solution.
const MAX_SOLVING_CHAINS: usize = 24;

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

    /// The latest differential equation in what the statement defines, with what else it needs.
    fn as_solution(&self, [name, value]: [&Expr; 2]) -> Option<Attempt> {
        let solution =
            Definition::new(name, value).filter(|it| it.is_of_name() && value.has_variable())?;
        let equation_in = |chain: &Chain| {
            let step = chain
                .steps()
                .next()
                .filter(|it| it.kind.is_equality() && chain.links.len() == 1)?;
            let sides = [step.left.expr()?, step.right.expr()?];
            let is_differential =
                !sides.into_iter().flat_map(elaborate::deep_parts).any(|it| is_value_at_point(&it))
                    && sides.iter().any(|it| elaborate::differentiates(it, &solution));
            is_differential
                .then(|| (sides.map(|it| elaborate::with_partials(it, &solution)), chain.span()))
        };
        let Statement { chains, chain, .. } = *self.statement;
        let earlier = self.view.earlier_chains().take(MAX_SOLVING_CHAINS);
        let mut equations = earlier.filter_map(|index| equation_in(&chains[index]));
        let (equation, span) = equations.next()?;
        // The homogeneous equation is a step on the way to the one with a right side.
        let is_complementary = equation[1].is_number(0)
            && equations.any(|(other, _)| other[0] == equation[0] && !other[1].is_number(0));
        // "Is y = … a solution of y′ + y = 0?" has its own equation after it.
        let next =
            chains.get(chain + 1).filter(|it| self.statement.prose()[0].contains(&it.span().start));
        let has_own =
            next.and_then(equation_in).is_some_and(|([left, _], _)| left.terms().len() > 1);
        let key = solution.key();
        let whole = Expr::sum([equation[0].clone(), equation[1].clone(), value.clone()]);
        let solved = elaborate::substitute(&whole, &[solution], &Budget::default()).ok()?;
        // What is left of the unknown would be replaced by the equation itself.
        if Definition::keys_in(&solved).contains(&key) {
            return None;
        }
        let (attempt, _) = self.substitution([&solved, &Expr::integer(0)], Depth::Symbolic, 0);
        // `y'' + y = g(t)` also reads as a definition of g, by which anything would solve it.
        if attempt.bindings().any(|it| it.span == span) {
            return None;
        }
        // `y' = \cos x` is more often the derivative of the y before it than an equation for the next.
        let is_explicit = Definition::new(&equation[0], &equation[1]).is_some()
            && !elaborate::names(&equation[1]).iter().any(|it| Expr::variable(it) == key);
        let equation = Binding { fact: Fact::Differential(equation), span };
        Some(Attempt {
            is_complete: false,
            may_only_prove: is_explicit || is_complementary || has_own,
            ..attempt.with([equation])
        })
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
    fn conditions(&self, letters: &BTreeSet<Symbol>) -> Vec<Binding> {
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
    fn with_equations(&self, base: &Attempt, letters: &BTreeSet<Symbol>) -> Vec<Attempt> {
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

    fn in_triangle(&self, sides: [&Expr; 2], letters: &BTreeSet<Symbol>) -> Vec<Attempt> {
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

fn is_compound(key: &Expr) -> bool {
    !matches!(key.node(), Node::Variable(_))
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

/// The `y'(0)` or `y'(t_0)` of an initial condition or a Laplace transform. Neither is a
/// differential equation.
fn is_value_at_point(side: &Expr) -> bool {
    let is_point = |argument: &Expr| {
        argument.is_constant()
            || matches!(argument.node(), Node::Variable(it) if it.as_str().ends_with("_0"))
    };
    side.as_named().is_some_and(|(_, arguments)| arguments.iter().any(is_point))
}
