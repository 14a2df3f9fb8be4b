//! Every binding of a document, and where a reader would drop it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::binding::Binding;
use super::chain::Chain;
use super::part;
use super::words::{Word, has, opens_with};
use crate::document::{Document, Item, Span, words};
use crate::elaborate::{Definition, sources};
use crate::expr::{Expr, Node, Symbol};
use crate::notation::Connective;

/// How far a binding reaches at most, in chains. Definitions seldom lie past fifty lines back.
const MAX_REACH: usize = 300;
/// The same for an equation or a range, which a reader drops sooner than a name.
const MAX_FACT_REACH: usize = 60;
/// How many chains after a formula may define what it uses.
const MAX_LOOKAHEAD: usize = 8;
/// How much of a paragraph is read for a label such as "Example 2".
const LABEL_LENGTH: usize = 40;

pub struct Environment {
    /// In the order of the text.
    entries: Vec<Entry>,
    /// The indices of the entries that define each subject.
    definitions: FxHashMap<Expr, Vec<usize>>,
    /// For each chain, the index of the first chain of its exercise, example or section.
    subjects: Vec<usize>,
    /// For each chain.
    places: Vec<Place>,
}

/// Where a chain stands within its subject. Bullets list the parts of one thought, but numbered
/// items and labelled parts are often separate exercises.
#[derive(Default)]
struct Place {
    item: Option<Item>,
    /// The position of its part, where a label in the prose opens one.
    part: Option<usize>,
}

pub(super) struct Entry {
    pub binding: Binding,
    pub chain: usize,
    /// Those of `binding`, which every later statement asks for.
    pub letters: BTreeSet<Symbol>,
}

/// The bindings that are in force at one chain.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    environment: &'a Environment,
    chain: usize,
}

impl Environment {
    pub fn new(document: &Document, chains: &[Chain]) -> Self {
        let (entries, definitions, subjects, places) = Default::default();
        let mut environment = Self { entries, definitions, subjects, places };
        let (mut subject, mut end) = (0, chains.first().map_or(0, |first| first.span().start));
        for (index, chain) in chains.iter().enumerate() {
            let start = chain.span().start;
            if end < start && changes_subject(document, &(end..start)) {
                subject = index;
            }
            let lead = if index == 0 { document.passage_start(start) } else { end.min(start) };
            let bindings = Binding::stated_by(chain);
            let is_excepted =
                !bindings.is_empty() && ends_in_exception(document.source(&(lead..start)));
            let item = document.numbered_item_at(start);
            let same = environment.places.last().filter(|it| subject < index && it.item == item);
            let part = part::last_opened(document.source(&(lead..start)));
            let part = part.or(same.and_then(|place| place.part));
            end = end.max(start);
            environment.subjects.push(subject);
            environment.places.push(Place { item, part });
            for binding in bindings.into_iter().filter(|_| !is_excepted) {
                environment.add(Entry { letters: binding.letters(), binding, chain: index });
            }
        }
        environment
    }

    /// The index of the first chain of the exercise, example or section that holds `chain`.
    pub fn subject_start(&self, chain: usize) -> usize {
        self.subjects[chain]
    }

    /// The definition of `name` that is in force at a chain.
    pub fn definition_of(
        &self,
        name: &Symbol,
        document: &Document,
        chains: &[Chain],
        chain: usize,
    ) -> Option<&Binding> {
        let view = self.at(chain);
        let key = Expr::variable(name);
        let defines = |entry: &&Entry| entry.binding.definition().is_some_and(|it| it.key() == key);
        let later = view.afterthoughts(document, chains).into_iter().find(defines);
        later.or_else(|| view.definitions(&key).next()).map(|entry| &entry.binding)
    }

    /// Whether a chain applies a function, or takes a derivative, that is defined by trigonometry.
    pub fn leads_to_trigonometry(&self, chains: &[Chain], chain: usize) -> bool {
        let members = chains[chain].sides.iter().take(2).filter_map(|side| side.expr());
        let applied = members
            .flat_map(Expr::descendants)
            .filter(|part| matches!(part.node(), Node::Opaque(..)));
        let mut keys =
            applied.flat_map(|it| Definition::keys_in(it).into_iter().chain(sources(it)));
        keys.any(|key| {
            let latest = self
                .at(chain)
                .definitions(&key)
                .next()
                .and_then(|entry| entry.binding.definition());
            latest.is_some_and(|definition| definition.value.has_trigonometry())
        })
    }

    pub(super) fn at(&self, chain: usize) -> View<'_> {
        View { environment: self, chain }
    }

    fn add(&mut self, entry: Entry) {
        if let Some(definition) = entry.binding.definition() {
            self.definitions.entry(definition.key()).or_default().push(self.entries.len());
        }
        self.entries.push(entry);
    }
}

impl<'a> View<'a> {
    /// The definitions of `key` before the chain, the latest first.
    pub fn definitions(self, key: &Expr) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let Environment { entries, definitions, .. } = self.environment;
        let all = definitions.get(key).map_or(&[][..], Vec::as_slice);
        let earlier = &all[..all.partition_point(|&index| entries[index].chain < self.chain)];
        self.in_force(earlier.iter().rev().map(|&index| &entries[index]), MAX_REACH)
    }

    /// The equations and conditions on any of `letters` before the chain, the latest first.
    pub fn facts(self, letters: &BTreeSet<Symbol>) -> impl Iterator<Item = &'a Entry> {
        let entries = &self.environment.entries;
        let earlier = &entries[..entries.partition_point(|entry| entry.chain < self.chain)];
        self.in_force(earlier.iter().rev(), MAX_FACT_REACH).filter(|entry| {
            entry.binding.definition().is_none() && !entry.letters.is_disjoint(letters)
        })
    }

    /// The indices of the chains before this one in its exercise, the latest first.
    pub fn earlier_chains(self) -> impl Iterator<Item = usize> {
        (self.environment.subjects[self.chain]..self.chain).rev()
    }

    /// What the rest of the chain's sentence adds: conditions, and definitions after "where" or
    /// between two of its regions.
    pub fn afterthoughts(self, document: &Document, chains: &[Chain]) -> Vec<&'a Entry> {
        let entries = &self.environment.entries;
        let later = &entries[entries.partition_point(|entry| entry.chain <= self.chain)..];
        let mut later =
            later.iter().take_while(|entry| entry.chain <= self.chain + MAX_LOOKAHEAD).peekable();
        let last = chains[self.chain].last();
        let Some(end) = later.peek().map(|_| document.surroundings(last.region).after.end) else {
            return Vec::new();
        };
        let is_introduced = |entry: &&Entry| {
            let first = chains[entry.chain].first();
            let gap = last.span().end.min(entry.binding.span.start)..entry.binding.span.start;
            let is_in_region = first.region == last.region;
            let is_aside = is_in_region && first.statement.connective == Connective::Aside;
            let interrupts = entry.binding.span.start < last.span().start && !is_in_region;
            is_aside || interrupts || has(document.source(&gap), Word::Where)
        };
        let is_condition =
            |entry: &&Entry| matches!(entry.binding.fact, super::Fact::Conditions(_));
        let is_drawn = |entry: &&Entry| {
            chains[entry.chain].first().statement.connective == Connective::Implies
        };
        // In "F where x > 0, and where x < 0, G" the second range is not that of F.
        let opens_clause = |entry: &&Entry| {
            let previous = chains[entry.chain - 1].span().end.min(entry.binding.span.start);
            let gap = document.source(&(previous..entry.binding.span.start));
            (has(gap, Word::And) || gap.contains(';')) && has(gap, Word::Where)
        };
        let sentence = later.take_while(|entry| {
            entry.binding.span.start < end && !is_drawn(entry) && !opens_clause(entry)
        });
        sentence.filter(|entry| is_condition(entry) || is_introduced(entry)).collect()
    }

    fn in_force(
        self,
        latest_first: impl Iterator<Item = &'a Entry>,
        reach: usize,
    ) -> impl Iterator<Item = &'a Entry> {
        let first = self.environment.subjects[self.chain].max(self.chain.saturating_sub(reach));
        let places = &self.environment.places;
        latest_first
            .take_while(move |entry| entry.chain >= first)
            .filter(move |entry| !places[entry.chain].is_sibling_of(&places[self.chain]))
    }
}

impl Place {
    /// Whether `later` is another item or part. The third of the answers takes up the third of the
    /// questions.
    fn is_sibling_of(&self, later: &Self) -> bool {
        let is_other_item = match (&self.item, &later.item) {
            (Some(item), Some(other)) => {
                item.span.end <= other.span.start && item.place != other.place
            }
            (Some(item), None) => {
                self.part.is_none() && later.part.is_some_and(|part| part != item.place.0)
            }
            (None, _) => false,
        };
        is_other_item || self.part.zip(later.part).is_some_and(|(own, other)| own != other)
    }
}

/// Whether the last words of `lead` leave out the case that follows, as "except" does.
fn ends_in_exception(lead: &str) -> bool {
    words(lead).rev().take(2).any(|word| has(word, Word::Except))
}

/// Whether the heading at `offset` starts afresh, as that of a solution does not.
pub fn opens_subject(document: &Document, offset: usize) -> bool {
    document.heading_at(offset).is_some_and(|it| !opens_with(document.source(&it), Word::Solution))
}

/// Whether a heading, an exercise or an example starts in `gap`. A solution carries its problem on.
fn changes_subject(document: &Document, gap: &Span) -> bool {
    if document.passage_start(gap.end) <= gap.start && !document.has_division(gap) {
        return false;
    }
    let heading = document.heading_at(gap.end).filter(|heading| heading.start >= gap.start);
    let is_labelled = |paragraph: &str| {
        let head = paragraph.trim_start_matches(['>', ' ', '\t', '\r']);
        let is_marked = head.starts_with(['*', '_', '\\', '<', '【'])
            || head.bytes().take(LABEL_LENGTH / 2).any(|it| it.is_ascii_digit());
        let head = head.char_indices().nth(LABEL_LENGTH).map_or(head, |(end, _)| &head[..end]);
        is_marked && opens_with(head, Word::Exercise)
    };
    heading.is_some_and(|heading| opens_subject(document, heading.start))
        || document
            .divisions_at(gap.end)
            .any(|it| it.kind.is_new_subject() && it.span.start >= gap.start)
        || document.commanded_divisions(gap).any(|kind| kind.is_new_subject())
        || document.source(gap).split('\n').skip(1).any(is_labelled)
}
