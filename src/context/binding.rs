//! One thing that the text states, and its place.

use std::collections::BTreeSet;

use super::chain::{Chain, Side};
use crate::document::Span;
use crate::elaborate::{self, Definition};
use crate::expr::{Assumption, Expr, Function, Node, Relation, Symbol};
use crate::goal::seems_identity;
use crate::notation::{LinkKind, Special, assumptions_to_unicode, to_unicode};

/// A longer chain is a computation, and only its ends state anything.
const MAX_CONDITION_LINKS: usize = 16;
/// Working modulo a longer side costs much, and seldom proves anything.
const MAX_HYPOTHESIS_SIZE: usize = 40;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Binding {
    pub fact: Fact,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fact {
    /// `f(x) = x \sin x`, `u = \cos x`, `du = -\sin x\,dx`
    Definition(Definition),
    /// What a definition implies of another name, as that of f does of `f_x`.
    Derived(Definition),
    /// A differential equation, which the statement may solve.
    Differential([Expr; 2]),
    /// `\sin\alpha = \frac35`, `A + B + C = \pi`
    Equation([Expr; 2]),
    /// `0 < x < \pi`, `n \in \mathbb{Z}`
    Conditions(Vec<Assumption>),
    /// What words say, such as that ABC is a triangle, and how to name that.
    Implied(Vec<Assumption>, String),
}

impl Binding {
    /// What a chain states if it is taken as given.
    pub(super) fn stated_by(chain: &Chain) -> Vec<Self> {
        let (statement, span) = (chain.first().statement, chain.span());
        let binding = |fact| Self { fact, span: span.clone() };
        if !statement.conditions.is_empty() && chain.links.len() <= MAX_CONDITION_LINKS {
            // `|\arccos x| \le \pi` gives the range of a function, and is no condition on x.
            let is_arc = |node: &Node| matches!(node, Node::Call(Function::Inverse(..), _));
            let mut sides = statement.conditions.iter().flat_map(Assumption::sides);
            let is_condition = !sides.any(|side| side.any(is_arc));
            let conditions = is_condition.then(|| Fact::Conditions(statement.conditions.clone()));
            return conditions.into_iter().map(binding).collect();
        }
        let is_equality = |kind: &LinkKind| kind.is_equality() || *kind == LinkKind::Defines;
        let exact = chain.links.iter().take_while(|(kind, _)| is_equality(kind)).count();
        let is_rounded = chain.links.first().is_some_and(|(it, _)| *it == LinkKind::Approximate);
        let sides = &chain.sides[..=exact.max(is_rounded.into())];
        let read: Vec<&Expr> = sides.iter().filter_map(Side::expr).collect();
        let (&[first, .., last], true) = (&read[..], chain.first().expr().is_some()) else {
            return Vec::new();
        };
        // Later formulas go on from where a chain ends, but a decimal there has lost digits.
        let values = read[1..].iter().rev().filter(|value| !is_undetermined(value));
        let mut values = values.clone().filter(|it| !has_decimal(it)).chain(values);
        let forward = values.find_map(|value| Definition::new(first, value));
        let backward = || Definition::new(last, first).filter(|_| !is_undetermined(first));
        let fact = match forward.or_else(backward) {
            Some(definition) => Some(Fact::Definition(definition)),
            None => {
                is_hypothesis([first, last]).then(|| Fact::Equation([first.clone(), last.clone()]))
            }
        };
        // In `y = f(x) = \sin x` both names are defined.
        let second = read.get(1).filter(|_| read.len() > 2 && !is_undetermined(last));
        let second =
            second.and_then(|name| Definition::new(name, last)).filter(Definition::is_of_name);
        fact.into_iter().chain(second.map(Fact::Definition)).map(binding).collect()
    }

    pub fn definition(&self) -> Option<&Definition> {
        match &self.fact {
            Fact::Definition(definition) | Fact::Derived(definition) => Some(definition),
            _ => None,
        }
    }

    /// Whether it gives its subject a constant value.
    pub fn is_number(&self) -> bool {
        self.definition().is_some_and(|it| it.value.is_constant())
    }

    /// What the algebra is to assume, unless this is put in as a definition.
    pub fn assumptions(&self) -> Vec<Assumption> {
        let equation = |left: &Expr, right: &Expr| {
            vec![Assumption::Compare(left.clone(), Relation::Equal, right.clone())]
        };
        match &self.fact {
            Fact::Definition(it) | Fact::Derived(it) => equation(&it.subject, &it.value),
            Fact::Differential(_) => Vec::new(),
            Fact::Equation([left, right]) => equation(left, right),
            Fact::Conditions(facts) | Fact::Implied(facts, _) => facts.clone(),
        }
    }

    pub fn letters(&self) -> BTreeSet<Symbol> {
        let mut letters = BTreeSet::new();
        match &self.fact {
            Fact::Differential(_) => {}
            Fact::Definition(Definition { subject: left, value: right })
            | Fact::Derived(Definition { subject: left, value: right })
            | Fact::Equation([left, right]) => {
                [left, right].into_iter().for_each(|side| side.add_variables(&mut letters));
            }
            Fact::Conditions(facts) | Fact::Implied(facts, _) => {
                for fact in facts {
                    fact.sides().for_each(|side| side.add_variables(&mut letters));
                    if let Assumption::Integer(letter) = fact {
                        letters.insert(letter.clone());
                    }
                }
            }
        }
        letters
    }

    /// What it says, in plain text.
    pub fn describe(&self) -> String {
        match &self.fact {
            Fact::Definition(Definition { subject: left, value: right })
            | Fact::Derived(Definition { subject: left, value: right })
            | Fact::Differential([left, right])
            | Fact::Equation([left, right]) => {
                format!("{} = {}", to_unicode(left), to_unicode(right))
            }
            Fact::Conditions(facts) => assumptions_to_unicode(facts),
            Fact::Implied(_, name) => name.clone(),
        }
    }
}

/// Whether it stands for no one value, as `\pm 1`, the first terms of a series or some words do.
fn is_undetermined(value: &Expr) -> bool {
    let is_words =
        matches!(value.as_named(), Some((name, [])) if name.as_str().starts_with(r"\text"));
    value.any(|node| matches!(node, Node::PlusMinus(_)))
        || Special::Dots.occurs_in(value)
        || is_words
}

fn has_decimal(value: &Expr) -> bool {
    value.any(|node| matches!(node, Node::Decimal { .. }))
}

/// An equality with the same letters on both sides may be a false identity, which must not go on
/// to prove its own repetitions. One that ties letters or gives a value is a hypothesis.
fn is_hypothesis(sides: [&Expr; 2]) -> bool {
    let [left, right] = sides.map(elaborate::names);
    let is_plain = |side: &Expr| {
        !side.any(|node| matches!(node, Node::Opaque(..) | Node::PlusMinus(_)))
            && !side.has_imaginary_unit()
            && side.size() <= MAX_HYPOTHESIS_SIZE
    };
    // Nor does `\sin^2 x + \cos^2 x = 1` give a value.
    let says_nothing = || right.is_empty() && left.len() == 1 && seems_identity(sides);
    left != right && sides.into_iter().all(is_plain) && !says_nothing()
}
