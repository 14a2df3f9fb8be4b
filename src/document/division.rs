//! The named parts of a text: exercises, examples, solutions and the like.

use super::{Edit, Span};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Division {
    pub kind: DivisionKind,
    pub span: Span,
    /// The index of the division that holds it.
    pub(super) parent: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum DivisionKind {
    Exercise,
    Example,
    /// Also an answer or a hint.
    Solution,
    Theorem,
    Proof,
    Definition,
    Remark,
    /// The options of a quiz.
    Choices,
}

impl DivisionKind {
    /// The kind of an environment, a directive, a class or an element with this name.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.trim_end_matches('*').to_ascii_lowercase();
        Some(match name.trim_start_matches("prf:").trim_start_matches("ad-") {
            "exercise" | "exer" | "exr" | "problem" | "prob" | "question" | "activity"
            | "exploration" | "investigation" | "aufgabe" | "exercice" | "ejercicio"
            | "exercicio" | "esercizio" | "zadanie" => Self::Exercise,
            "example" | "exm" | "exmp" | "examp" | "beispiel" | "exemple" | "ejemplo"
            | "exemplo" | "esempio" | "przyklad" => Self::Example,
            "solution" | "sol" | "soln" | "answer" | "hint" | "solutionorbox"
            | "solutionorlines" | "loesung" | "solucion" | "solucao" | "soluzione"
            | "rozwiazanie" => Self::Solution,
            "theorem" | "thm" | "lemma" | "lem" | "corollary" | "cor" | "proposition" | "prop"
            | "prp" | "identity" | "fact" | "claim" | "satz" | "theoreme" | "teorema"
            | "twierdzenie" => Self::Theorem,
            "proof" | "beweis" | "preuve" | "demonstration" | "dowod" => Self::Proof,
            "definition" | "def" | "defn" | "definicion" | "definicao" | "definizione"
            | "definicja" => Self::Definition,
            "remark" | "rem" | "note" | "observation" | "bemerkung" | "remarque" => Self::Remark,
            "choices" | "oneparchoices" | "checkboxes" | "oneparcheckboxes" | "multiplechoice"
            | "selectall" => Self::Choices,
            _ => return None,
        })
    }

    /// Whether it opens a subject of its own, as a solution or a proof does not.
    pub fn is_new_subject(self) -> bool {
        matches!(self, Self::Exercise | Self::Example | Self::Theorem | Self::Definition)
    }
}

/// The divisions of a text in the order of their starts.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Divisions {
    all: Vec<Division>,
    /// The indices of those that are open, the innermost last.
    open: Vec<usize>,
}

/// Deeper divisions are passed over, so that finding those around a place stays cheap.
const MAX_NESTING: usize = 32;

impl Divisions {
    /// Opens the division of this name, if there is such a kind. Returns what closes it.
    pub fn open(&mut self, name: &str, start: usize) -> Option<usize> {
        let kind = DivisionKind::named(name).filter(|_| self.open.len() < MAX_NESTING)?;
        let parent = self.open.last().copied();
        self.open.push(self.all.len());
        self.all.push(Division { kind, span: start..usize::MAX, parent });
        Some(self.all.len() - 1)
    }

    /// Closes a division, with any that were left open inside it.
    pub fn close(&mut self, division: usize, end: usize) {
        while let Some(index) = self.open.pop_if(|index| *index >= division) {
            self.all[index].span.end = end;
        }
    }

    /// Closes the innermost open division of the kind that has this name.
    pub fn close_named(&mut self, name: &str, end: usize) {
        let kind = (!self.open.is_empty()).then(|| DivisionKind::named(name)).flatten();
        if let Some(&index) = self.open.iter().rfind(|&&index| Some(self.all[index].kind) == kind) {
            self.close(index, end);
        }
    }

    /// Adds the closed divisions of a text that stands at `origin`.
    pub fn append(&mut self, other: Self, origin: usize) {
        let count = self.all.len();
        self.all.extend(other.all.into_iter().map(|Division { kind, span, parent }| Division {
            kind,
            span: origin + span.start..origin + span.end,
            parent: parent.map(|parent| parent + count),
        }));
    }

    pub fn moved(&self, edit: &Edit) -> Self {
        let moved = |one: &Division| Division { span: edit.moved_span(&one.span), ..*one };
        Self { all: self.all.iter().map(moved).collect(), open: self.open.clone() }
    }

    /// Those that hold `offset`, the innermost first.
    pub fn around(&self, offset: usize) -> impl Iterator<Item = &Division> {
        let begun = &self.all[..self.all.partition_point(|one| one.span.start <= offset)];
        let outward = std::iter::successors(begun.last(), |one| self.all.get(one.parent?));
        outward.filter(move |one| offset < one.span.end)
    }

    pub fn starting_in(&self, span: &Span) -> &[Division] {
        let first_from = |offset| self.all.partition_point(|one| one.span.start < offset);
        &self.all[first_from(span.start)..first_from(span.end.max(span.start))]
    }
}
