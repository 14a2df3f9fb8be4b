//! A statement to judge, and what may be taken as given.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use crate::elaborate::Definition;
use crate::expr::{Assumption, Expr, Relation, Symbol};
use crate::notation::{LinkKind, Member};

/// The most pairs of readings of ambiguous notation that are tried.
const MAX_PAIRS: usize = 12;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Question {
    /// Every reading of each side, the likeliest first.
    pub sides: [SmallVec<[Expr; 2]>; 2],
    pub relation: Relation,
    /// The relation is `\approx`.
    pub is_approximate: bool,
    pub givens: Givens,
    /// The variable of an antiderivative elsewhere in the chain. The sides may then differ by a
    /// constant.
    pub integrated: Option<Symbol>,
    /// Conventions that a text may leave unsaid are tried too, such as degrees without the sign.
    pub is_lenient: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Givens {
    pub assumptions: Arc<[Assumption]>,
    /// Each is put in before those after it.
    pub definitions: Arc<[Definition]>,
    /// A differential equation. The statement is then judged as a solution of it.
    pub equation: Option<[Expr; 2]>,
    /// A plain number that stands as an angle counts degrees.
    pub in_degrees: bool,
}

impl Question {
    /// A step in a document. `None` unless both members were read whole and `link` claims something.
    pub fn new(members: [&Member; 2], link: LinkKind, givens: &Givens) -> Option<Self> {
        let [left, right] = members.map(|member| member.reading.as_ref().ok());
        let strict = Self::strict([left?, right?], link, givens)?;
        let sides = members.map(|member| member.readings().cloned().collect());
        Some(Self { sides, is_lenient: true, ..strict })
    }

    /// A statement that is to be taken as it is written.
    pub fn strict(sides: [&Expr; 2], link: LinkKind, givens: &Givens) -> Option<Self> {
        Some(Self {
            sides: sides.map(|side| smallvec![side.clone()]),
            relation: link.relation()?,
            is_approximate: link == LinkKind::Approximate,
            givens: givens.clone(),
            integrated: None,
            is_lenient: false,
        })
    }

    /// The same question with a new member on one side, if that was read whole.
    pub fn with_side(&self, side: usize, member: &Member) -> Option<Self> {
        member.reading.as_ref().ok()?;
        let mut changed = self.clone();
        changed.sides[side] = member.readings().cloned().collect();
        Some(changed)
    }

    /// The sides as they were most likely meant.
    pub fn likeliest(&self) -> [&Expr; 2] {
        [&self.sides[0][0], &self.sides[1][0]]
    }

    /// Each reading of the left side with each of the right, the likeliest pair first.
    pub fn pairs(&self) -> impl Iterator<Item = [&Expr; 2]> {
        let [lefts, rights] = &self.sides;
        let pairs =
            lefts.iter().flat_map(move |left| rights.iter().map(move |right| [left, right]));
        pairs.take(MAX_PAIRS)
    }
}

impl Givens {
    pub fn assuming(&self, facts: &[Assumption]) -> Self {
        let new = facts.iter().filter(|fact| !self.assumptions.contains(fact));
        Self { assumptions: self.assumptions.iter().chain(new).cloned().collect(), ..self.clone() }
    }
}
