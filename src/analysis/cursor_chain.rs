//! The chain under a cursor.

use std::sync::Arc;

use super::Equality;
use super::chain::Chain;
use super::checker::DocumentChecker;
use crate::document::{Place, Span};
use crate::expr::{Assumption, Expr, Relation};
use crate::goal;
use crate::notation::{LinkKind, Macros, Style};
use crate::settings::AngleUnit;

/// How many regions on either side show the habits of the author.
const STYLE_REACH: usize = 40;

/// A chain of any kind: with or without trigonometry, or a lone expression.
#[derive(Debug, Clone)]
pub struct CursorChain {
    pub place: Place,
    pub members: Vec<Member>,
    /// `links[i]` joins `members[i]` to `members[i + 1]`.
    pub links: Vec<Link>,
    /// The member under the cursor, or the nearest one.
    pub member: usize,
    /// From the settings, the comments and the text nearby.
    pub assumptions: Vec<Assumption>,
    pub macros: Arc<Macros>,
    pub style: Style,
    pub angles: AngleUnit,
    /// The text of `place.body` as it is read: with spaces for comments and quote marks.
    pub source: String,
}

#[derive(Debug, Clone)]
pub struct Member {
    /// It lies before `Place::outer` where the chain began in an earlier region.
    pub span: Span,
    /// `None` if it could not be read whole.
    pub expr: Option<Expr>,
    /// Its notation could have been read in another way.
    pub is_ambiguous: bool,
}

#[derive(Debug, Clone)]
pub struct Link {
    pub span: Span,
    /// `\equiv` counts as equal. `None` for `\approx`.
    pub relation: Option<Relation>,
    /// Present for `=`, `\equiv` and `\approx` between members that were read.
    pub equality: Option<Equality>,
}

impl CursorChain {
    /// What an expression here stands for, given the unit of its angles.
    pub(super) fn meaning(&self, written: &Expr) -> Expr {
        match self.angles {
            AngleUnit::Radians => written.clone(),
            AngleUnit::Degrees => goal::in_degrees(written),
        }
    }
}

impl DocumentChecker<'_> {
    /// `known` are the equalities of the whole document, in order.
    pub(super) fn chain_at(
        &self,
        region: usize,
        offset: usize,
        known: &[Equality],
    ) -> Option<CursorChain> {
        let (index, member) = self.nearest_member(region, offset)?;
        let chain = &self.chains[index];
        let place = self.document.place(region, chain.sides[member].span().start);
        let members = chain.sides.iter();
        Some(CursorChain {
            members: members
                .map(|side| Member {
                    span: side.span(),
                    expr: side.member.reading.clone().ok(),
                    is_ambiguous: !side.member.alternatives.is_empty(),
                })
                .collect(),
            links: (0..chain.links.len()).map(|link| self.link(chain, link, known)).collect(),
            member,
            assumptions: self.conditions_on(index),
            macros: self.document.macros(region).clone(),
            style: self.style(region),
            angles: if self.scopes.at(offset).in_degrees {
                AngleUnit::Degrees
            } else {
                AngleUnit::Radians
            },
            source: self.document.body(region).to_owned(),
            place,
        })
    }

    /// The indices of a chain and of its member. Of two that hold `offset`, the narrower wins.
    fn nearest_member(&self, region: usize, offset: usize) -> Option<(usize, usize)> {
        let members = self.chains.iter().enumerate().flat_map(|(index, chain)| {
            let sides = chain.sides.iter().enumerate().filter(|(_, side)| side.region == region);
            sides.map(move |(member, side)| (side.span(), index, member))
        });
        let distance =
            |span: &Span| span.start.saturating_sub(offset) + offset.saturating_sub(span.end);
        let nearest = members.min_by_key(|(span, ..)| (distance(span), span.len()));
        nearest.map(|(_, index, member)| (index, member))
    }

    fn link(&self, chain: &Chain, index: usize, known: &[Equality]) -> Link {
        let step = chain.step(index);
        let relation = match step.kind {
            LinkKind::Compare(relation) => Some(relation),
            LinkKind::Identical => Some(Relation::Equal),
            _ => None,
        };
        let found = known.binary_search_by_key(&step.span().start, |one| one.span.start);
        let equality = found.ok().map(|at| known[at].clone()).or_else(|| {
            let (_, judgement) = self.judge_as_written(step)?;

            Some(Equality {
                grounds: None,
                span: step.span(),
                judgement,
                claim: None,
                finding: None,
                uses: Vec::new(),
            })
        });
        Link { span: chain.links[index].1.clone(), relation, equality }
    }

    fn style(&self, region: usize) -> Style {
        let around = (1..=STYLE_REACH).flat_map(|by| [region.checked_sub(by), Some(region + by)]);
        let regions = std::iter::once(region).chain(around.flatten());
        let regions = regions.filter(|&near| near < self.document.regions.len());
        let style = Style::learn(
            regions.map(|near| self.document.body(near)),
            self.document.macros(region),
        );
        if self.document.regions[region].in_table_cell { style.without_bare_bars() } else { style }
    }
}
